//! Reads the vocabularies that a profile names, from YAML, CSV, text and XML files.

use std::path::Path;
use std::sync::Arc;

use super::{Vocabulary, headings, xml};
use crate::diagnostic::Error;
use crate::formats::table;
use crate::profile::{Layer, Warning, WarningKind, escapes, raw};
use crate::source::{Input, Location, Resolver, decode_text, path_text};
use crate::text::did_you_mean;
use crate::yaml::{self, Cursor};

/// The vocabularies of one profile file.
#[derive(Default)]
pub struct LayerVocabularies {
    /// One for each entry of its `vocabularies`.
    pub lists: Vec<Arc<Vocabulary>>,
    /// Likely mistakes in their files.
    pub warnings: Vec<Warning>,
}

impl LayerVocabularies {
    pub fn read(layer: &Layer, resolver: &dyn Resolver) -> Result<Self, Error> {
        let mut all = Self::default();
        let section = layer.key("vocabularies");
        for (name, raw, at) in section.entries(&layer.written.vocabularies) {
            let list = read((name, raw), layer, resolver, at, &mut all.warnings)?;
            all.lists.push(Arc::new(list));
        }
        Ok(all)
    }
}

fn read(
    (name, raw): (&str, &raw::Vocabulary),
    layer: &Layer,
    resolver: &dyn Resolver,
    at: Cursor<'_>,
    warnings: &mut Vec<Warning>,
) -> Result<Vocabulary, Error> {
    let open = |file: &str| {
        (layer.resolve(file, resolver))
            .map_err(|why| at.error(format!("the vocabulary `{file}` cannot be read: {why}")))
    };
    let mut from_file = |file: &str, column: Option<&str>| {
        let input = open(file)?;
        let (vocabulary, content) = read_file(&input, column).map_err(|error| at.adopt(error))?;
        match content {
            FileContent::Yaml(positions) => {
                warnings.extend(escapes::below(positions.at(&[]), None))
            }
            FileContent::Lines(text) => warnings.extend(lint_line_list(file, &text, at)),
            FileContent::Table(table) if column.is_none() => {
                warnings.extend(lint_heading(
                    name,
                    file,
                    &table,
                    layer.positions().text(),
                    at,
                ));
            }
            FileContent::Table(_) => {}
        }
        match vocabulary.rows.is_empty() {
            true => Err(at.error(format!("the vocabulary `{file}` has no terms"))),
            false => Ok(vocabulary),
        }
    };
    match raw {
        raw::Vocabulary::File(file) => from_file(file, None),
        raw::Vocabulary::List(terms) => Ok(Vocabulary::of(terms)),
        raw::Vocabulary::Map(map) => match (&map.file, &map.terms, &map.add, &map.column, &map.select) {
(Some(file), None, None, column, None) => from_file(file, column.as_deref()),
(Some(file), None, None, None, Some(select)) => xml::read(&open(file)?, select, layer, resolver, at.key("select")),
(None, Some(terms), None, None, None) | (None, None, Some(terms), None, None) => Ok(terms.into()),
_ => Err(at.error("a vocabulary has one of `file` (with `column` or `select`, if need be), `terms` and `add`")),
},
    }
}

/// What a vocabulary's file was read as.
enum FileContent {
    Yaml(yaml::Positions),
    Lines(String),
    Table(table::Table),
}

/// A warning if a file that is read as one term a line is something else.
fn lint_line_list(file: &str, text: &str, at: Cursor<'_>) -> Option<Warning> {
    let text = text.trim();
    let lines = || {
        let lines = text.split(['\r', '\n']).map(str::trim);
        lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
    };
    let is_xml = text.starts_with('<') && ["<?xml", "</", "/>"].iter().any(|it| text.contains(it));
    let is_json =
        text.starts_with(['[', '{']) && serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok();
    let one_a_line = "save the terms as a text file with one on each line, or as CSV";
    let (kind, what, help) = if is_xml {
        let help =
            "say where its terms stand, as in `{file: people.xml, select: //person/@xml:id}`";
        (WarningKind::CannotFail, "is XML", help)
    } else if is_json {
        (WarningKind::CannotFail, "is JSON", one_a_line)
    } else if text.starts_with("{\\rtf") {
        (WarningKind::CannotFail, "is rich text", one_a_line)
    } else if lines().all(|line| line.contains('\t')) {
        let help = "give it a heading row, and a name that ends in `.tsv`";
        (WarningKind::Suspicious, "seems to be a table", help)
    } else if lines().count() == 1 && lines().all(|it| it.matches([',', ';']).count() > 1) {
        (
            WarningKind::Suspicious,
            "seems to have all its terms on one line",
            one_a_line,
        )
    } else if lines().all(|line| line.starts_with("- ")) {
        let help = "take away the dashes, or give it a name that ends in `.yaml`";
        (WarningKind::Suspicious, "has a dash before each term", help)
    } else {
        return None;
    };
    Some(Warning {
        kind,
        rule: None,
        location: at.location(),
        message: format!("`{file}` {what}, but each whole line of it is taken for a term"),
        help: Some(help.to_owned()),
    })
}

/// A warning if the first row of a table may be a term. `profile` is the text that names it.
fn lint_heading(
    name: &str,
    file: &str,
    table: &table::Table,
    profile: &str,
    at: Cursor<'_>,
) -> Option<Warning> {
    let is_used = |column: &str| {
        let mentions = [
            format!("'{column}')"),
            format!("\"{column}\")"),
            format!("column: {column}"),
        ];
        !column.is_empty() && mentions.iter().any(|it| profile.contains(it))
    };
    let stem = Path::new(file).file_stem().and_then(|it| it.to_str());
    if headings::is_heading(table, &[name, stem.unwrap_or(name)], is_used) {
        return None;
    }
    let first = table.heading.cells.first()?;
    Some(Warning {
        kind: WarningKind::Suspicious,
        rule: None,
        location: at.location(),
        message: format!(
            "the first row of `{file}` is read as its heading, so \"{first}\" is not a term"
        ),
        help: Some(format!(
            "put a heading row such as `term` above it; if it is the heading, write `{{file: {file}, column: '{}'}}`",
            first.replace('\'', "''")
        )),
    })
}

fn read_file(input: &Input, column: Option<&str>) -> Result<(Vocabulary, FileContent), Error> {
    let name = path_text(&input.path);
    let ending = input.path.extension().unwrap_or_default();
    let ending = ending.to_string_lossy().to_lowercase();
    let is_table = matches!(ending.as_str(), "csv" | "tsv");
    if column.is_some() && !is_table {
        return Err(Error::new("only a CSV or TSV file has a `column`"));
    }
    if matches!(ending.as_str(), "yaml" | "yml") {
        // A bare list will do as well.
        return match yaml::load_unversioned::<Vec<String>>(input) {
            Ok((terms, positions)) => Ok((Vocabulary::of(terms), FileContent::Yaml(positions))),
            Err(_) => {
                let (file, positions) = yaml::load::<raw::VocabularyFile>(input)?;
                Ok(((&file.terms).into(), FileContent::Yaml(positions)))
            }
        };
    }
    if matches!(ending.as_str(), "xls" | "xlsx" | "ods") {
        return Err(
            Error::new(format!("`{name}` is a spreadsheet")).help("save it as CSV, in UTF-8")
        );
    }
    let unreadable = |why: String| Error::new(format!("`{name}` cannot be read: {why}"));
    let bytes = input.bytes().map_err(|it| unreadable(it.to_string()))?;
    let text = decode_text(&bytes).map_err(|it| unreadable(it.to_string()))?;
    let (vocabulary, content) = match is_table {
        true => read_table(&name, &text, column)?,
        false => (
            Vocabulary::of(table::read_lines(&text)),
            FileContent::Lines(text),
        ),
    };
    Ok((vocabulary.with_plain_spellings(), content))
}

fn read_table(
    name: &str,
    text: &str,
    column: Option<&str>,
) -> Result<(Vocabulary, FileContent), Error> {
    let table = table::read_csv(text).map_err(|error| {
        Error::new(error.message).at(Location::in_text(name, text, error.range))
    })?;
    let columns = &table.heading.cells;
    let key = match column {
        None => 0,
        Some(column) => columns.iter().position(|it| it == column).ok_or_else(|| {
            Error::new(format!("`{name}` has no column `{column}`"))
                .maybe_help(did_you_mean(column, columns))
        })?,
    };
    let mut vocabulary = Vocabulary::default();
    for row in &table.rows {
        if let Some(term) = row.cells.get(key).filter(|it| !it.is_empty()).cloned() {
            vocabulary.push(
                &term,
                columns.iter().cloned().zip(row.cells.clone()).collect(),
            );
        }
    }
    Ok((vocabulary, FileContent::Table(table)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(name: &str, text: &str, column: Option<&str>) -> Result<Vocabulary, Error> {
        read_file(&Input::from_bytes(name, text), column).map(|it| it.0)
    }

    #[test]
    fn tables_read_alike_however_a_spreadsheet_saved_them() {
        for text in [
            "term,uri\n\"Law, civil\",u1\nHistory,u2\n",
            "\u{feff}term;uri\r\nLaw, civil;u1\r\n;\r\nHistory ;u2",
            "term\turi\rLaw, civil\tu1\rHistory\tu2\r",
            "sep=;\r\nterm;uri\r\nLaw, civil;u1\r\nHistory;u2;;\r\n",
        ] {
            let vocabulary = read("a.CSV", text, None).unwrap();
            let terms: Vec<_> = vocabulary.terms().collect();
            assert_eq!(terms, ["Law, civil", "History"], "{text:?}");
            assert_eq!(vocabulary.cell("History", "uri"), Some("u2"));
        }
    }

    #[test]
    fn a_broken_row_is_refused_at_its_line() {
        let error = read("a.csv", "term,uri\r\nHistory,u\r\nLaw, civil,u\r\n", None).unwrap_err();
        assert_eq!(error.location.as_ref().unwrap().line, 3);
    }

    #[test]
    fn terms_may_stand_in_any_column() {
        let vocabulary = read("a.csv", "id,label\n1,Law\n", Some("label")).unwrap();
        assert_eq!(vocabulary.cell("Law", "id"), Some("1"));
        let error = read("a.csv", "id,label\n", Some("lable")).unwrap_err();
        assert_eq!(error.help.as_deref(), Some("did you mean `label`?"));
    }

    #[test]
    fn a_term_also_matches_as_it_looks() {
        let text = "term,uri\nCivil\u{a0}law,u1\n\u{200b}Art,u2\n";
        let vocabulary = read("a.csv", text, None).unwrap();
        for (term, uri) in [("Civil law", "u1"), ("Civil\u{a0}law", "u1"), ("Art", "u2")] {
            assert_eq!(vocabulary.cell(term, "uri"), Some(uri));
        }
    }

    #[test]
    fn text_files_skip_comments_and_compose_accents() {
        let vocabulary = read("a.txt", "# genres\r\n\r\n poe\u{301}sie \r\n", None).unwrap();
        assert_eq!(vocabulary.terms().collect::<Vec<_>>(), ["poésie"]);
    }
}
