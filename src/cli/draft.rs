//! `teiproof profile draft`.

use std::path::{Path, PathBuf};

use super::options::ReadingOptions;
use super::survey::Corpus;
use super::{output, warnings};
use crate::batch::survey::keep_sound_parts;
use crate::diagnostic::Error;
use crate::profile::builtin;
use crate::report::terminal::plain;
use crate::source::path_text;
use crate::survey::Population;
use crate::survey::draft::{Agreement, Draft, MIN_HEADERS};
use crate::text::counted;
use crate::workspace::Outcome;
use crate::workspace::files::{Files, OutputKind, Outputs};

/// The name of a draft whose file gives it none.
const DEFAULT_NAME: &str = "house";

/// The arguments of `profile draft`.
#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders or archives
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Write to this file, and not to standard output; it gives the profile its name
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// How many headers in a hundred must agree, for a rule to be written
    #[arg(long, value_name = "PERCENT", default_value_t = 95, value_parser = clap::value_parser!(u8).range(51..=100))]
    agreement: u8,
    #[command(flatten)]
    reading: ReadingOptions,
}

pub fn run(arguments: Arguments, files: &Files) -> Result<Outcome, Error> {
    let corpus = Corpus::find(&arguments.paths, &arguments.reading, files)?;
    let mut outputs = Outputs::new(files, &corpus.inputs.entries);
    let out = (arguments.out.as_ref()).map(|path| outputs.reserve(path, OutputKind::Document));
    let out = out.transpose()?;

    let reading = corpus.read(Population::Texts, 0);
    let (headers, of_corpora) = (reading.tally.header_count(), reading.tally.passed_over());
    let mut left_out = corpus.left_out(&reading);
    left_out.extend((of_corpora > 0).then(|| counted(of_corpora, "corpus header")));
    if !left_out.is_empty() {
        output::remark(&format!(
            "Not drafted from: {}.",
            plain(&left_out.join("; "))
        ));
    }
    if headers < MIN_HEADERS {
        let message = format!(
            "nothing was drafted: it takes {MIN_HEADERS} headers to see what they share, and these files have {headers}"
        );
        return Err(Error::new(message).help("Name more files, or start from `teiproof init`."));
    }
    let name = profile_name(arguments.out.as_deref());
    let mut draft = Draft::new(name, &reading.tally, Agreement(arguments.agreement));
    let dropped = keep_sound_parts(&mut draft)?;
    warnings::show(&Vec::from_iter(
        dropped
            .iter()
            .map(|it| format!("the draft leaves out {it}")),
    ));

    let text = draft.to_string();
    match &out {
        Some(out) => out.write(text.as_bytes())?,
        None => output::print_bytes(text.as_bytes())?,
    }
    if let Some(out) = out {
        let (rules, headers) = (
            counted(draft.rules.len(), "rule"),
            counted(headers, "header"),
        );
        let path = path_text(out.path());
        output::remark(&format!(
            "Drafted {rules} from {headers}. Read {} before you rely on it.",
            plain(&path)
        ));
    }
    Ok(reading.outcome())
}

/// The file's name, as far as a rule's id can hold it.
fn profile_name(out: Option<&Path>) -> String {
    let stem = out
        .and_then(Path::file_stem)
        .unwrap_or_default()
        .to_string_lossy();
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    match Vec::from_iter(words.filter(|it| !it.is_empty())).join("-") {
        name if name.is_empty() => DEFAULT_NAME.to_owned(),
        name if builtin::is_named(&name) || name == "xml" => format!("{name}-{DEFAULT_NAME}"),
        name => name,
    }
}
