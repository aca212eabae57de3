//! Catalogue records and codebooks from headers.
//!
//! A [`Mapping`] says which parts of a header go where. `reading` turns those parts into words,
//! and `marc` adds what the MARC format itself prescribes.

mod codebook;
mod dublin_core;
mod functions;
mod gather;
mod isbd;
mod left_out;
mod mapping;
mod marc;
mod reading;
mod values;

use std::borrow::Cow;

pub use left_out::LeftOut;
pub use mapping::{Mapping, RawMapping, builtin_names, load};

use self::functions::MappingFunctions;
use self::gather::Gatherer;
use self::marc::iso2709::{self, FIELD_LIMIT, RECORD_LIMIT};
use self::marc::{Tag, marcxml, mnemonic};
use self::reading::ElementReader;
use crate::tei::{Document, Header};
use crate::xml::write::DECLARATION;
use crate::xpath::{EvaluationError, Evaluator, NoEnvironment, TreeView};

pub const DEFAULT_MAPPING: &str = "marc21";

/// A kind of record, or the codebook.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExportFormat {
    Marcxml,
    Marc,
    Mrk,
    Dc,
    Codebook,
}

/// What to export, and how.
#[derive(Debug, Clone)]
pub struct ExportOptions {
    pub form: ExportFormat,
    /// The address of the page that records refer to.
    pub codebook: Option<String>,
    pub lists_left_out: bool,
    pub today: jiff::civil::Date,
    /// XPath operations for one record.
    pub work_limit: u64,
}

/// The record or the codebook article of one header.
#[derive(Debug)]
pub struct ExportEntry {
    text: String,
    /// Its line in a codebook's table of contents.
    link: Option<codebook::Link>,
    pub left_out: Vec<LeftOut>,
}

/// Why a header gives no record.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ExportError {
    #[error(
        "field {tag} is {length} bytes long and cannot be divided; ISO 2709 allows {FIELD_LIMIT}"
    )]
    LongField { tag: Tag, length: usize },
    #[error(
        "the record is {length} bytes long, {share} of them in fields {tag}; ISO 2709 allows {RECORD_LIMIT}"
    )]
    LongRecord {
        length: usize,
        tag: Tag,
        share: usize,
    },
    #[error("the mapping gives a field {} (`{}`) and a field {} (`{}`), and MARC allows only one", first.0, first.1, second.0, second.1)]
    Repeated {
        first: (Tag, String),
        second: (Tag, String),
    },
    #[error("the mapping gives it no title, and MARC requires a field 245")]
    NoTitle,
    #[error("`{rule}` of the mapping fails: {error}")]
    Rule {
        rule: String,
        error: EvaluationError,
    },
}

impl ExportError {
    fn of_rule(rule: &str, error: EvaluationError) -> Self {
        Self::Rule {
            rule: rule.to_owned(),
            error,
        }
    }

    pub fn help(&self) -> Option<&'static str> {
        match self {
            Self::LongField { .. } => Some("MARCXML has no such limit: use --to marcxml"),
            Self::LongRecord { .. } => Some(
                "use --to marcxml, which has no such limit, or leave the long descriptions to a codebook with --codebook",
            ),
            Self::Repeated { .. } => Some("turn one of them off, or give it a `when`"),
            Self::NoTitle => {
                Some("extend a built-in mapping, or give `$a` of your 245 a `default`")
            }
            Self::Rule { .. } => None,
        }
    }
}

/// An entry for each of `headers`, which are those of `document`. `path` names its file.
pub fn entries<'d>(
    mapping: &Mapping,
    settings: &ExportOptions,
    path: &str,
    document: &'d Document,
    headers: &[Header<'d>],
) -> Vec<Result<ExportEntry, ExportError>> {
    let view = TreeView::new(document.tree());
    let entry = |&header| entry(mapping, settings, path, &view, header);
    headers.iter().map(entry).collect()
}

fn entry<'d>(
    mapping: &Mapping,
    settings: &ExportOptions,
    path: &str,
    view: &TreeView<'d>,
    header: Header<'d>,
) -> Result<ExportEntry, ExportError> {
    let record_id = record_id(path, header);
    let functions = MappingFunctions {
        mapping,
        header,
        settings,
        record_id: &record_id,
    };
    let namespace = header.version().namespace();
    let mut gatherer = Gatherer {
        evaluator: Evaluator::new(view, namespace, &functions, &NoEnvironment),
        reader: ElementReader::new(&mapping.conventions, header),
        header,
        language: None,
    };
    gatherer.evaluator.set_budget(settings.work_limit);
    gatherer.language = marc::language(&mapping.fixed_field, &mut gatherer)
        .map_err(|error| ExportError::of_rule("fixed-field", error))?;
    let mut link = None;
    let mut record = || marc::record(mapping, &mut gatherer, settings.today);
    let text = match settings.form {
        ExportFormat::Marcxml => marcxml::write(&record()?),
        ExportFormat::Marc => iso2709::write(&record()?)?,
        ExportFormat::Mrk => mnemonic::write(&record()?),
        ExportFormat::Dc => dublin_core::record(mapping, &mut gatherer)?,
        ExportFormat::Codebook => {
            let link = link.insert(codebook::Link::to(path, header, &mut gatherer.reader));
            codebook::article(link, path, header, &mut gatherer.reader)
        }
    };
    let left_out = if settings.lists_left_out {
        left_out::list(header.node(), &mut gatherer.reader)
    } else {
        Vec::new()
    };
    Ok(ExportEntry {
        text,
        link,
        left_out,
    })
}

/// The file's path, and from its second header on also the header's number.
fn record_id(path: &str, header: Header<'_>) -> String {
    let path = path.strip_prefix("./").unwrap_or(path);
    match header.number() {
        1 => path.to_owned(),
        number => format!("{path}:{number}"),
    }
}

/// Entries of one form as one file.
pub fn assemble(form: ExportFormat, entries: &[ExportEntry]) -> String {
    let (mut whole, end) = match form {
        ExportFormat::Marcxml => ([DECLARATION, marcxml::START].concat(), marcxml::END),
        ExportFormat::Marc | ExportFormat::Mrk => (String::new(), ""),
        ExportFormat::Dc if entries.len() == 1 => (DECLARATION.to_owned(), ""),
        ExportFormat::Dc => ([DECLARATION, "<records>\n"].concat(), "</records>\n"),
        ExportFormat::Codebook => {
            let links = Vec::from_iter(entries.iter().filter_map(|entry| entry.link.as_ref()));
            (codebook::start(&links), codebook::END)
        }
    };
    whole.extend(entries.iter().map(|entry| entry.text.as_str()));
    whole + end
}

/// A control character could end a field or steer a terminal. It is spelt out as MARC spells a
/// character that it cannot carry.
fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let mut printable = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        match character {
            '\t' | '\n' | '\r' => printable.push(' '),
            _ if is_unsafe(character) => printable += &format!("&#x{:04X};", u32::from(character)),
            _ => printable.push(character),
        }
    }
    printable.into()
}
