//! `teiproof pack`.

use std::path::PathBuf;

use super::options::{Profiles, ReadingOptions, Schemas, XmlModelOptions};
use super::{output, warnings};
use crate::diagnostic::Error;
use crate::report::checker;
use crate::report::terminal::plain;
use crate::setup::pack;
use crate::source::path_text;
use crate::text::{counted, series};
use crate::workspace::files::{Files, OutputKind, Outputs};
use crate::workspace::{Extent, Options, Outcome};

/// Many mail servers refuse much more, once it is encoded.
const MAX_TO_MAIL: usize = 8_000_000;

/// The arguments of `pack`.
#[derive(clap::Args)]
pub struct Arguments {
    /// The page to write
    #[arg(short, long, value_name = "FILE.html")]
    out: PathBuf,
    #[command(flatten)]
    profiles: Profiles,
    #[command(flatten)]
    schemas: Schemas,
    #[command(flatten)]
    xml_model: XmlModelOptions,
    /// Validate the text against the grammar too
    #[arg(long)]
    whole_document: bool,
    /// A further file or folder for the page to hold, where rules work out its name; may be repeated
    #[arg(long, value_name = "PATH")]
    include: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadingOptions,
}

pub fn run(arguments: Arguments, files: &Files) -> Result<Outcome, Error> {
    let page = Outputs::new(files, &[]).reserve(&arguments.out, OutputKind::Document)?;
    let options = Options {
        profiles: arguments.profiles.profiles,
        schemas: arguments.xml_model.beside(&arguments.schemas),
        extent: arguments.whole_document.then_some(Extent::WholeDocument),
        ..Options::default()
    };
    let packed = pack::gather(
        arguments.reading.settings(files)?,
        options,
        &arguments.include,
    )?;
    warnings::show_of_profiles(&packed.profiles);
    let html = checker::page(&packed.bundle, &packed.profiles, &pack::engine(files)?)?;
    page.write(html.as_bytes())?;

    let too_large =
        (html.len() > MAX_TO_MAIL).then(|| "the page may be too large to mail".to_owned());
    warnings::show(&Vec::from_iter(
        packed.warnings.into_iter().chain(too_large),
    ));
    let standard = match packed.bundle.manifest.leaves_choice() {
        true => "offers the built-in profiles".to_owned(),
        false => format!(
            "checks against {}, and holds {} for that",
            series(packed.profiles.iter().map(|it| it.name()), "and"),
            counted(packed.bundle.files.len(), "file"),
        ),
    };
    let (path, megabytes) = (path_text(page.path()), html.len() as f64 / 1e6);
    let line = format!("Wrote {path} ({megabytes:.1} MB). It {standard}.");
    output::print(&format!("{}\n", plain(&line)))?;
    Ok(Outcome::Passed)
}
