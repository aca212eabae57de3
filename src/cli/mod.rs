//! The command line: one file for each command. This is the only code that prints or exits.

mod certify;
mod check;
mod completions;
mod diff;
mod draft;
mod explain;
mod export;
mod extract;
mod fix;
mod gating;
mod init;
mod lsp;
mod merge;
mod options;
mod output;
mod pack;
mod profile;
mod reporting;
mod survey;
mod test;
mod values;
mod vendor;
mod verify;
mod warnings;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::diagnostic::Error;
use crate::workspace;
use crate::workspace::Outcome;
use crate::workspace::files::Files;

const EXIT_CODES: &str = "\
Exit codes:
  0  All passed
  1  Something failed
  2  The job could not be done in full, or nothing was checked";

/// The shell's code for a process ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// Checks TEI headers against TEI's grammar and a house's own rules
#[derive(Parser)]
#[command(name = "teiproof", bin_name = "teiproof", version, after_help = EXIT_CODES, max_term_width = 100)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

/// A command and its arguments.
#[derive(Subcommand)]
enum Command {
    /// Apply profiles to files, folders and archives
    Check(check::Arguments),
    /// Run suites of conformance cases and exporter cases
    Test(test::Arguments),
    /// Compare two headers, or two folders of them, by meaning
    Diff(diff::Arguments),
    /// Apply safe repairs in place
    Fix(fix::Arguments),
    /// Write headers as files that stand alone
    Extract(extract::Arguments),
    /// Write catalogue records: MARC 21, Dublin Core or a codebook
    Export(export::Arguments),
    /// Issue a certificate for a submission
    Certify(certify::Arguments),
    /// Check a certificate against the files
    Verify(verify::Arguments),
    /// Join the JSON reports of shards
    Merge(merge::Arguments),
    /// Say what the headers hold: paths, values, variants and template text
    Survey(survey::Arguments),
    /// List, inspect, draft, test and document profiles
    Profile(profile::Arguments),
    /// Say what a rule asks, why, and how to meet it
    Explain(explain::Arguments),
    /// Write a teiproof.yaml, and on request a profile, a suite or a CI job
    Init(init::Arguments),
    /// Keep local copies of the schemas and other files that are named by web address
    Vendor(vendor::Arguments),
    /// Write a page that checks files in a browser, offline
    Pack(pack::Arguments),
    /// Run a language server for an editor, on standard input and output
    Lsp(lsp::Arguments),
    /// Print shell completions or the manual page
    Completions(completions::Arguments),
}

impl Command {
    fn run(self, files: &Files) -> Result<Outcome, Error> {
        match self {
            Self::Check(arguments) => check::run(arguments, files),
            Self::Test(arguments) => test::run(arguments, files),
            Self::Diff(arguments) => diff::run(arguments, files),
            Self::Fix(arguments) => fix::run(arguments, files),
            Self::Extract(arguments) => extract::run(arguments, files),
            Self::Export(arguments) => export::run(arguments, files),
            Self::Certify(arguments) => certify::run(arguments, files),
            Self::Verify(arguments) => verify::run(arguments, files),
            Self::Merge(arguments) => merge::run(arguments, files),
            Self::Survey(arguments) => survey::run(arguments, files),
            Self::Profile(arguments) => profile::run(arguments, files),
            Self::Explain(arguments) => explain::run(arguments, files),
            Self::Init(arguments) => init::run(arguments, files),
            Self::Vendor(arguments) => vendor::run(arguments, files),
            Self::Pack(arguments) => pack::run(arguments, files),
            Self::Lsp(arguments) => lsp::run(arguments),
            Self::Completions(arguments) => completions::run(arguments),
        }
    }
}

/// Runs the `teiproof` command with the arguments of this process.
pub fn main() -> ExitCode {
    // On Windows no shell expands `*.xml`.
    let command = CommandLine::parse_from(wild::args_os()).command;
    crate::xml::share_allocator();
    // Without the handler Ctrl-C still ends the process; it may only leave a temporary file.
    let _ = ctrlc::set_handler(|| {
        crate::suite::end_exporters();
        crate::source::file_system::finish_writes();
        std::process::exit(INTERRUPTED);
    });
    let result = workspace::threads::on_large_stack(|| command.run(&Files::default()));
    let panicked = |_| {
        Err(Error::new(
            "this is a fault in teiproof, so please report it",
        ))
    };
    let result = result.and_then(|joined| joined.unwrap_or_else(panicked));
    ExitCode::from(
        match result.unwrap_or_else(|error| output::show_error(&error)) {
            Outcome::Passed => 0,
            Outcome::Failed => 1,
            Outcome::Incomplete => 2,
        },
    )
}
