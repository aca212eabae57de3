//! Texts with places for a file's name, such as `golden/{stem}.xml`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::paths::Matched;
use crate::diagnostic::Error;
use crate::source::path_text;
use crate::text::nearest;

/// A placeholder such as `{input}`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Slot {
    Input,
    Inputs,
    Name,
    Stem,
    /// Below the pattern's fixed folder, without the ending.
    Path,
    Output,
    OutputDir,
}

impl Slot {
    pub const NAMING: [Self; 3] = [Self::Name, Self::Stem, Self::Path];
    pub const OF_ONE_INPUT: [Self; 4] = [Self::Input, Self::Name, Self::Stem, Self::Path];
    pub const ALL: [Self; 7] = [
        Self::Input,
        Self::Inputs,
        Self::Name,
        Self::Stem,
        Self::Path,
        Self::Output,
        Self::OutputDir,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Inputs => "inputs",
            Self::Name => "name",
            Self::Stem => "stem",
            Self::Path => "path",
            Self::Output => "output",
            Self::OutputDir => "output-dir",
        }
    }

    fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|slot| slot.word() == word)
    }
}

/// Literal text, or a placeholder.
#[derive(Debug, Clone, PartialEq, Eq)]
enum TemplatePiece {
    Text(String),
    Slot(Slot),
}

/// A word of a command, or a path, with placeholders.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Template(Vec<TemplatePiece>);

/// What the slots stand for.
#[derive(Clone, Copy, Default)]
pub(super) struct Filling<'a> {
    pub file: Option<&'a Matched>,
    pub output: Option<&'a Path>,
}

impl Template {
    /// Other braces stay as they are, for the sake of awk and JSON; `{{input}}` is `{input}`.
    pub fn parse(text: &str, allowed: &[Slot]) -> Result<Self, Error> {
        let (mut pieces, mut rest) = (Vec::new(), text);
        while let Some((before, after)) = rest.split_once('{') {
            pieces.push(TemplatePiece::Text(before.to_owned()));
            let doubled = after.strip_prefix('{').and_then(|it| it.split_once("}}"));
            let (word, tail) = after.split_once('}').unwrap_or_default();
            if let Some((word, tail)) = doubled.filter(|it| Slot::named(it.0).is_some()) {
                pieces.push(TemplatePiece::Text(format!("{{{word}}}")));
                rest = tail;
            } else if let Some(slot) = Slot::named(word) {
                if !allowed.contains(&slot) {
                    let words: Vec<_> = allowed
                        .iter()
                        .map(|it| format!("{{{}}}", it.word()))
                        .collect();
                    return Err(Error::new(format!("`{{{word}}}` has no meaning here"))
                        .help(format!("these have: {}", words.join(", "))));
                }
                pieces.push(TemplatePiece::Slot(slot));
                rest = tail;
            } else if let Some(meant) =
                nearest(word, Slot::ALL.map(Slot::word)).filter(|_| !before.ends_with('$'))
            {
                return Err(Error::new(format!("`{{{word}}}` stands for nothing"))
                    .help(format!("did you mean `{{{meant}}}`?")));
            } else {
                pieces.push(TemplatePiece::Text("{".to_owned()));
                rest = after;
            }
        }
        pieces.push(TemplatePiece::Text(rest.to_owned()));
        pieces.retain(|piece| !matches!(piece, TemplatePiece::Text(text) if text.is_empty()));
        Ok(Self(pieces))
    }

    pub fn has(&self, slots: &[Slot]) -> bool {
        (self.0.iter())
            .any(|piece| matches!(piece, TemplatePiece::Slot(slot) if slots.contains(slot)))
    }

    pub fn is_only(&self, slot: Slot) -> bool {
        self.0 == [TemplatePiece::Slot(slot)]
    }

    /// In one pass, so that braces in a file's name stay as they are.
    pub fn fill(&self, filling: Filling<'_>) -> OsString {
        let mut filled = OsString::new();
        for piece in &self.0 {
            match piece {
                TemplatePiece::Text(text) => filled.push(text),
                TemplatePiece::Slot(slot) => filled.push(filling.value(*slot).unwrap_or_default()),
            }
        }
        filled
    }

    pub fn path_for(&self, file: Option<&Matched>) -> PathBuf {
        self.fill(Filling { file, output: None }).into()
    }

    /// Refuses to let a file's name begin an option, or name a file of options.
    pub fn argument(&self, filling: Filling<'_>) -> Result<OsString, String> {
        let filled = self.fill(filling);
        match (self.0.first(), filled.as_encoded_bytes().first()) {
            (Some(TemplatePiece::Slot(_)), Some(b'-' | b'+' | b'@')) => Err(format!(
                "the program could take the name `{}` for an option",
                path_text(&filled)
            )),
            _ => Ok(filled),
        }
    }

    /// The folder that it spells out, and a pattern for all that it can name below that.
    pub fn as_pattern(&self) -> (PathBuf, String) {
        let (first, others) = match self.0.split_first() {
            Some((TemplatePiece::Text(first), others)) => (first.as_str(), others),
            _ => ("", &self.0[..]),
        };
        let (folder, start) = first.split_at(first.rfind('/').map_or(0, |slash| slash + 1));
        let mut pattern = globset::escape(start);
        for piece in others {
            match piece {
                TemplatePiece::Text(text) => pattern += &globset::escape(text),
                TemplatePiece::Slot(Slot::Path) if pattern.is_empty() => pattern += "**/*",
                TemplatePiece::Slot(_) if pattern.ends_with('*') => {}
                TemplatePiece::Slot(_) => pattern += "*",
            }
        }
        (folder.into(), pattern)
    }
}

impl Filling<'_> {
    fn value(self, slot: Slot) -> Option<PathBuf> {
        Some(match slot {
            Slot::Input | Slot::Inputs => as_operand(&self.file?.path),
            Slot::Name => self.file?.path.file_name()?.into(),
            Slot::Stem => self.file?.path.file_stem()?.into(),
            Slot::Path => self.file?.below.with_extension(""),
            Slot::Output | Slot::OutputDir => self.output?.into(),
        })
    }
}

/// With `./` in front, unless no program could take it for an option, a setting or an address.
fn as_operand(path: &Path) -> PathBuf {
    let first = path.iter().next().unwrap_or_default().as_encoded_bytes();
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"._-/".contains(byte);
    if first.iter().all(is_plain) && !first.starts_with(b"-") {
        path.to_owned()
    } else {
        Path::new(".").join(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn argument(template: &str, file: &str) -> Result<String, String> {
        let template = Template::parse(template, &Slot::ALL).map_err(|it| it.to_string())?;
        let filling = Filling {
            file: Some(&Matched::file(file)),
            output: None,
        };
        Ok(template.argument(filling)?.into_string().unwrap())
    }

    #[test]
    fn a_name_stays_a_name() {
        for (template, file, filled) in [
            ("{input}", "in/a b.md", "in/a b.md"),
            ("{input}", "/in/a.md", "/in/a.md"),
            ("{input}", "--help", "./--help"),
            ("{input}", "@list", "./@list"),
            ("{input}", "a=b.md", "./a=b.md"),
            ("{input}", "http:/a.md", "./http:/a.md"),
            ("--id={stem}", "-a.md", "--id=-a"),
            ("{stem}.{name}", "{input}.md", "{input}.{input}.md"),
            (
                "{print} {{input}} {\"a\":{\"b\":\"{stem}\"}}",
                "x.md",
                "{print} {input} {\"a\":{\"b\":\"x\"}}",
            ),
        ] {
            assert_eq!(argument(template, file).as_deref(), Ok(filled));
        }
        assert!(argument("{stem}", "-o.md").unwrap_err().contains("option"));
        assert!(
            argument("{ouput}", "a.md")
                .unwrap_err()
                .contains("did you mean `{output}`")
        );
    }
}
