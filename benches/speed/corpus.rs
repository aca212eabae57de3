//! The files to measure on: the P5 documents of a folder, and their headers.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::measure::Run;

const NAMESPACE: &str = "http://www.tei-c.org/ns/1.0";
const FILES_IN_A_FOLDER: usize = 1000;

pub struct Corpus {
    /// Those that can be read without another file, so that each program has the same work.
    pub documents: Vec<PathBuf>,
    /// Each in a file of its own.
    pub headers: Vec<PathBuf>,
}

impl Corpus {
    pub fn of(folder: &Path, scratch: &Path) -> io::Result<Self> {
        let documents = documents_in(folder)?;
        let (copied, extracted) = (scratch.join("documents"), scratch.join("headers"));
        copies(&documents, documents.len(), &copied)?;
        Run::teiproof(scratch)
            .with(["extract", "documents", "--out-dir", "headers"])
            .output()?;
        let mut headers = Vec::new();
        for part in fs::read_dir(extracted)? {
            for entry in fs::read_dir(part?.path())? {
                headers.push(entry?.path());
            }
        }
        headers.sort();
        Ok(Self { documents, headers })
    }

    pub fn header_of_median_size(&self) -> &Path {
        let mut headers: Vec<_> = self.headers.iter().collect();
        headers.sort_by_key(|path| size(path));
        headers[headers.len() / 2]
    }
}

/// The P5 documents that need no other file.
pub fn documents_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let report = report(&Run::teiproof(folder).with(["check", "--no-config"]))?;
    let mut documents = Vec::new();
    for file in report["files"].as_array().into_iter().flatten() {
        let path = folder.join(file["path"].as_str().unwrap_or_default());
        let mut findings = file["findings"].as_array().into_iter().flatten();
        let is_of_reading = |it: &Value| it["rule"].as_str().unwrap_or("").starts_with("xml/");
        // A member of an archive is no file, and so is left out too.
        let bytes = fs::read(&path).unwrap_or_default();
        let holds = |text: &str| memchr::memmem::find(&bytes, text.as_bytes()).is_some();
        if file["headers"] != 0
            && !findings.any(is_of_reading)
            && holds(NAMESPACE)
            && !holds("<!DOCTYPE")
            && !holds(":include ")
        {
            documents.push(path);
        }
    }
    if documents.is_empty() {
        return Err(io::Error::other("the folder has no P5 that stands alone"));
    }
    Ok(documents)
}

pub fn size(path: &Path) -> u64 {
    path.metadata().map_or(0, |it| it.len())
}

/// Fills a folder with `count` files, going round `sources`. Gives their paths inside it.
pub fn copies(sources: &[PathBuf], count: usize, folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut names = Vec::new();
    for (index, source) in sources.iter().cycle().take(count).enumerate() {
        let part = PathBuf::from(format!("{:03}", index / FILES_IN_A_FOLDER));
        fs::create_dir_all(folder.join(&part))?;
        let name = part.join(format!("{index:06}.xml"));
        fs::write(folder.join(&name), fs::read(source)?)?;
        names.push(name);
    }
    Ok(names)
}

/// What a run of `teiproof check` reports as JSON.
pub fn report(check: &Run) -> io::Result<Value> {
    let output = check.clone().with(["--format", "json"]).output()?;
    serde_json::from_slice(&output.stdout)
        .map_err(|_| io::Error::other(String::from_utf8_lossy(&output.stderr).into_owned()))
}
