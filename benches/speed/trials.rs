//! What is measured, and against which goal. Each trial prints its rows of the table.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::corpus::{self, Corpus, copies, size};
use crate::generate::{self, Ending, Filling};
use crate::measure::{Clock, Run, race, race_by};

const MANY: usize = 10_000;
const DOCUMENT_BYTES: u64 = 200_000_000;
const TEXT_BYTES: usize = 500_000_000;
const CATALOGUE: usize = 15_000;
const P5: &[&str] = &["tei-p5"];
/// The official schema in the scratch folder, and the same made to start at `teiHeader`.
const WHOLE: &str = "tei.rng";
const HEADER: &str = "header.rng";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Trial {
    OneHeader,
    ManyHeaders,
    Manuscripts,
    ChangedFiles,
    Documents,
    Jobs,
    LongHeader,
    LongText,
    ManyFiles,
    Survey,
    Typing,
}

#[derive(Clone, Copy)]
pub enum Goal {
    /// Our speed, as a multiple of the other's.
    AsFast(f64),
    /// Our time, as a multiple of the other's.
    AsLong(f64),
}

pub struct Bench {
    scratch: PathBuf,
    corpus: Corpus,
    /// The official schema, made to start at `teiHeader`.
    schema: Option<PathBuf>,
    pub manuscripts: Option<PathBuf>,
    pub shipped: Option<PathBuf>,
}

impl Bench {
    pub fn prepare(
        scratch: &Path,
        folder: Option<&Path>,
        schema: Option<&Path>,
    ) -> io::Result<Self> {
        fs::create_dir_all(scratch)?;
        let scratch = scratch.canonicalize()?;
        let generated = scratch.join("generated");
        if folder.is_none() {
            generate::corpus(&generated)?;
        }
        let start = |schema: &Path| {
            fs::write(scratch.join(WHOLE), fs::read(schema)?)?;
            let path = scratch.join(HEADER);
            let text = "<grammar xmlns='http://relaxng.org/ns/structure/1.0'><include href='tei.rng'>\
                <start><ref name='teiHeader'/></start></include></grammar>";
            fs::write(&path, text).map(|()| path)
        };
        Ok(Self {
            corpus: Corpus::of(folder.unwrap_or(&generated), &scratch)?,
            schema: schema.map(start).transpose()?,
            scratch,
            manuscripts: None,
            shipped: None,
        })
    }

    pub fn description(&self) -> io::Result<String> {
        let Corpus { documents, headers } = &self.corpus;
        let mean = |paths: &[PathBuf]| total_size(paths) / paths.len() as u64;
        Ok(format!(
            "{} documents (mean {} bytes) with {} headers (mean {} bytes, median {}); {} cores",
            documents.len(),
            mean(documents),
            headers.len(),
            mean(headers),
            size(self.corpus.header_of_median_size()),
            std::thread::available_parallelism()?,
        ))
    }

    pub fn run(&self, trial: Trial) -> io::Result<()> {
        match trial {
            Trial::OneHeader => self.one_header(),
            Trial::ManyHeaders => self.many_headers(),
            Trial::Manuscripts => self.whole_manuscripts(),
            Trial::ChangedFiles => self.changed_files(),
            Trial::Documents => self.documents(),
            Trial::Jobs => self.jobs(),
            Trial::LongHeader => self.long_header(),
            Trial::LongText => self.long_text(),
            Trial::ManyFiles => self.many_files(),
            Trial::Survey => self.survey(),
            Trial::Typing => self.typing(),
        }
    }

    /// A check that is seen to reach so many headers, lest it be quick by doing nothing.
    fn check(&self, path: &Path, profiles: &[&str], headers: usize) -> io::Result<Run> {
        let run = Run::teiproof(&self.scratch)
            .with(["check", "--no-config", "--no-ignore"])
            .with(profiles.iter().flat_map(|name| ["--profile", name]))
            .with([path]);
        let summary = &corpus::report(&run)?["summary"];
        if summary["headers"].as_u64() < Some(headers as u64) {
            return Err(io::Error::other(format!("too few headers: {summary}")));
        }
        Ok(run)
    }

    /// A folder of so many headers, and their paths inside it.
    fn headers(&self, count: usize) -> io::Result<(PathBuf, Vec<PathBuf>)> {
        let folder = self.scratch.join(format!("headers-{count}"));
        let names = copies(&self.corpus.headers, count, &folder)?;
        Ok((folder, names))
    }

    fn against_jing(
        &self,
        work: &str,
        ours: &Run,
        (folder, files): (&Path, &[PathBuf]),
        (grammar, goal): (&str, Goal),
    ) -> io::Result<()> {
        let Some(schema) = self.schema.as_ref().map(|it| it.with_file_name(grammar)) else {
            let [time] = race([ours])?;
            let time = seconds(time);
            println!("| {work} | {time} | Jing needs `--schema` | not measured | {goal} |");
            return Ok(());
        };
        // `-i` spares Jing the ids, so that it has only the grammar to check.
        let jing = Run::new("jing", folder).with(["-i"]).with([schema]);
        let loaded = jing.output()?;
        if !loaded.status.success() {
            let reason = String::from_utf8_lossy(&loaded.stdout);
            return Err(io::Error::other(format!("Jing refuses it: {reason}")));
        }
        compare(work, ours, ("Jing", &jing.with(files)), goal)
    }

    fn one_header(&self) -> io::Result<()> {
        let header = [self.corpus.header_of_median_size().to_owned()];
        let files = (&*self.scratch, &header[..]);
        for (profiles, factor) in [(P5, 70.0), (&["independent-header", "brill"], 30.0)] {
            let work = format!("One header, `{}`", profiles.join("` and `"));
            let ours = self.check(&header[0], profiles, 1)?;
            self.against_jing(&work, &ours, files, (HEADER, Goal::AsFast(factor)))?;
        }
        if let Some(program) = &self.shipped {
            let ours = self.check(&header[0], P5, 1)?.by(program);
            let work = "One header, `tei-p5`, the static program";
            self.against_jing(work, &ours, files, (HEADER, Goal::AsFast(100.0)))?;
        }
        Ok(())
    }

    fn many_headers(&self) -> io::Result<()> {
        let (folder, names) = self.headers(MANY)?;
        let ours = self.check(&folder, P5, MANY)?.with(["--jobs", "2"]);
        let work = format!("{MANY} headers, `tei-p5`, `--jobs 2`");
        self.against_jing(&work, &ours, (&folder, &names), (HEADER, Goal::AsFast(5.0)))
    }

    fn descriptions(&self) -> io::Result<Vec<PathBuf>> {
        match &self.manuscripts {
            Some(folder) => corpus::documents_in(folder),
            None => Ok(self.corpus.documents.clone()),
        }
    }

    /// Explaining faults takes time, so the valid ones are also measured alone.
    fn whole_manuscripts(&self) -> io::Result<()> {
        let (all, mut valid) = (self.descriptions()?, Vec::new());
        for path in &all {
            let check = self.check(path, P5, 1)?.with(["--whole-document"]);
            valid.extend(check.output()?.status.success().then(|| path.clone()));
        }
        for (kind, sources) in [("all", &all), ("valid", &valid)] {
            let folder = self.scratch.join(format!("manuscripts-{kind}"));
            let names = copies(sources, MANY, &folder)?;
            let ours = self
                .check(&folder, P5, MANY)?
                .with(["--whole-document", "--jobs", "2"]);
            let work = format!(
                "{MANY} manuscript descriptions ({kind} {}), `--whole-document`, `--jobs 2`",
                sources.len()
            );
            self.against_jing(&work, &ours, (&folder, &names), (WHOLE, Goal::AsFast(4.0)))?;
        }
        Ok(())
    }

    fn changed_files(&self) -> io::Result<()> {
        let folder = self.scratch.join("repository");
        let names = copies(&self.descriptions()?, CATALOGUE, &folder)?;
        let script = "git init --quiet && git add --all && git -c user.name=Benchmark \
            -c user.email=benchmark@example.invalid -c gc.auto=0 commit --quiet --allow-empty --message Start \
            && echo >>\"$0\" && sleep 1 && git status";
        let made = Run::new("sh", &folder)
            .with(["-c", script])
            .with(&names[..1])
            .output()?;
        let all = Run::teiproof(&folder).with(["check", "--no-config", "."]);
        let changed = all.clone().with(["--changed-since", "HEAD"]);
        if !made.status.success()
            || corpus::report(&changed)?["summary"]["unchanged"] != CATALOGUE - 1
        {
            return Err(io::Error::other("git does not show one changed file"));
        }
        let work = format!("`--changed-since`, one of {CATALOGUE} manuscript descriptions, `tei`");
        compare(&work, &changed, ("the whole run", &all), Goal::AsFast(10.0))
    }

    fn survey(&self) -> io::Result<()> {
        let (folder, _) = self.headers(MANY)?;
        let check = self.check(&folder, P5, MANY)?;
        for format in ["text", "html"] {
            let survey = Run::teiproof(&self.scratch)
                .with(["survey", "--no-config", "--no-ignore", "--format", format])
                .with([&folder]);
            if !survey.output()?.status.success() {
                return Err(io::Error::other("the survey failed"));
            }
            let work = format!("{MANY} headers, `survey --format {format}`");
            compare(&work, &survey, ("`check`", &check), Goal::AsFast(1.0))?;
        }
        Ok(())
    }

    fn documents(&self) -> io::Result<()> {
        let documents = &self.corpus.documents;
        let rounds = DOCUMENT_BYTES.div_ceil(total_size(documents));
        let count = (rounds as usize * documents.len()).min(MANY);
        let folder = self.scratch.join("many-documents");
        let names = copies(documents, count, &folder)?;
        let xmllint = Run::new("xmllint", &folder).with(["--noout"]).with(&names);
        let bytes: u64 = names.iter().map(|name| size(&folder.join(name))).sum();
        for jobs in ["2", "1"] {
            let ours = self.check(&folder, P5, count)?.with(["--jobs", jobs]);
            let megabytes = bytes / 1_000_000;
            let work = format!("{count} documents ({megabytes} MB), `tei-p5`, `--jobs {jobs}`");
            let peer = ("`xmllint --noout`", &xmllint);
            compare(&work, &ours, peer, Goal::AsFast(1.0))?;
        }
        Ok(())
    }

    fn jobs(&self) -> io::Result<()> {
        let check = self.check(&self.headers(MANY)?.0, P5, MANY)?;
        let [two, one] = ["2", "1"].map(|jobs| check.clone().with(["--jobs", jobs]));
        let work = format!("{MANY} headers, `tei-p5`, `--jobs 2`");
        compare(&work, &two, ("`--jobs 1`", &one), Goal::AsFast(1.8))
    }

    fn long_header(&self) -> io::Result<()> {
        for filling in [Filling::Persons, Filling::Changes, Filling::Categories] {
            for (ending, state) in [(Ending::Valid, "valid"), (Ending::Faulty, "faulty")] {
                let noun = filling.noun();
                let check = |count: usize| {
                    let path = self.scratch.join(format!("{count}-{noun}-{state}.xml"));
                    fs::write(&path, generate::long_header(filling, count, ending))?;
                    let run = self.check(&path, P5, 1)?;
                    if run.output()?.status.success() != matches!(ending, Ending::Valid) {
                        return Err(io::Error::other(format!("{path:?} is not {state}")));
                    }
                    Ok(run)
                };
                let work = format!("One header of 50000 {noun}, {state}");
                let (long, short) = (check(50_000)?, check(5_000)?);
                compare(&work, &long, ("5000", &short), Goal::AsLong(15.0))?;
            }
        }
        Ok(())
    }

    fn long_text(&self) -> io::Result<()> {
        let path = self.scratch.join("long-text.xml");
        generate::long_text(TEXT_BYTES, &path)?;
        let check = self.check(&path, &["brill"], 1)?;
        let ([time], memory) = (race([&check])?, check.peak_memory()?);
        println!(
            "| A text of 500 MB, `brill` | {} | | {memory:.0} MB of memory{} | under 100 MB |",
            seconds(time),
            shortfall(memory < 100.0)
        );
        Ok(())
    }

    fn typing(&self) -> io::Result<()> {
        if self.schema.is_none() {
            println!("| A keystroke in the editor | | It needs `--schema` | not measured | |");
            return Ok(());
        }
        crate::typing::run(&self.scratch, &self.scratch.join(WHOLE))
    }

    fn many_files(&self) -> io::Result<()> {
        let check = |count| self.check(&self.headers(count)?.0, P5, count);
        let (more, fewer) = (check(10 * MANY)?, check(MANY)?);
        let work = format!("{} headers, `tei-p5`", 10 * MANY);
        compare(
            &work,
            &more,
            (&MANY.to_string(), &fewer),
            Goal::AsLong(11.0),
        )?;
        let summary = &corpus::report(&more)?["summary"];
        let counts = ["errors", "warnings", "notes"].map(|it| summary[it].as_u64());
        let findings: u64 = counts.into_iter().flatten().sum();
        for format in ["text", "json"] {
            let memory = more.clone().with(["--format", format]).peak_memory()?;
            println!(
                "| The same, with {findings} findings, `--format {format}` | | | {memory:.0} MB of memory{} | under 300 MB |",
                shortfall(memory < 300.0)
            );
        }
        Ok(())
    }
}

fn compare(work: &str, ours: &Run, other: (&str, &Run), goal: Goal) -> io::Result<()> {
    compare_by(Clock::Wall, work, ours, other, goal)
}

pub fn compare_by(
    clock: Clock,
    work: &str,
    ours: &Run,
    (name, other): (&str, &Run),
    goal: Goal,
) -> io::Result<()> {
    let [ours, other] = race_by(clock, [ours, other])?;
    let (ratio, unit, is_met) = match goal {
        Goal::AsFast(least) => (other / ours, "as fast", other / ours >= least),
        Goal::AsLong(most) => (ours / other, "as long", ours / other <= most),
    };
    println!(
        "| {work} | {} | {name}: {} | {ratio:.2} times {unit}{} | {goal} |",
        seconds(ours),
        seconds(other),
        shortfall(is_met)
    );
    Ok(())
}

impl std::fmt::Display for Goal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::AsFast(least) => write!(f, "at least {least}"),
            Self::AsLong(most) => write!(f, "at most {most}"),
        }
    }
}

pub fn shortfall(is_met: bool) -> &'static str {
    if is_met { "" } else { " (**missed**)" }
}

fn seconds(time: f64) -> String {
    if time < 1.0 {
        format!("{:.1} ms", time * 1000.0)
    } else {
        format!("{time:.2} s")
    }
}

fn total_size(paths: &[PathBuf]) -> u64 {
    paths.iter().map(|path| size(path)).sum()
}
