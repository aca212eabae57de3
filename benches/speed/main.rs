//! Measures teiproof beside Jing, xmllint and Saxon. `docs/performance.md` gives the method.

mod corpus;
mod generate;
mod measure;
mod schematron;
mod trials;
mod typing;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use trials::{Bench, Trial};

const HEADING: &str = "| work | teiproof | against | result | goal |\n|---|---|---|---|---|";

#[derive(Parser)]
#[command(name = "scripts/benchmark")]
struct Options {
    /// A folder of TEI P5 [default: a generated corpus]
    folder: Option<PathBuf>,
    /// tei_all.rng, for Jing and for typing; without it, neither is measured
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// A folder of manuscript descriptions; without it, the trials on them take FOLDER
    #[arg(long, value_name = "DIR")]
    manuscripts: Option<PathBuf>,
    /// The static program of a release, to time on one header as well
    #[arg(long, value_name = "FILE")]
    shipped: Option<PathBuf>,
    /// Measure only the Schematron of this schema, on the files in ../docs, beside Saxon; may be repeated
    #[arg(long, value_name = "FILE", conflicts_with_all = ["folder", "schema", "only"])]
    schematron: Vec<PathBuf>,
    /// Only these trials
    #[arg(long, value_delimiter = ',')]
    only: Vec<Trial>,
    /// Where to keep the inputs, for a profiler [default: a temporary folder]
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// `cargo bench` passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> std::io::Result<()> {
    let options = Options::parse();
    let temporary = tempfile::tempdir()?;
    let scratch = options.keep.as_deref().unwrap_or(temporary.path());
    if !options.schematron.is_empty() {
        std::fs::create_dir_all(scratch)?;
        let scratch = scratch.canonicalize()?;
        println!("{HEADING}");
        return (options.schematron.iter()).try_for_each(|it| schematron::run(it, &scratch));
    }
    let mut bench = Bench::prepare(
        scratch,
        options.folder.as_deref(),
        options.schema.as_deref(),
    )?;
    bench.manuscripts = options.manuscripts.map(std::fs::canonicalize).transpose()?;
    bench.shipped = options.shipped.map(std::fs::canonicalize).transpose()?;
    println!("{}\n", bench.description()?);
    println!("{HEADING}");
    for trial in Trial::value_variants() {
        if options.only.is_empty() || options.only.contains(trial) {
            bench.run(*trial)?;
        }
    }
    Ok(())
}
