//! A scratch project, and the binary run inside it.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{fs, process};

use serde_json::Value;

/// A valid P5 document. Tests make their faults with `str::replace`.
pub const P5: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>Tide tables of the Baie d'Écalgrain</title>
      </titleStmt>
      <publicationStmt>
        <publisher>Harbour Press</publisher>
        <date>1923</date>
      </publicationStmt>
      <sourceDesc>
        <p>Born digital.</p>
      </sourceDesc>
    </fileDesc>
  </teiHeader>
  <text><body><p>High water.</p></body></text>
</TEI>
"#;

/// The same document in P4.
pub fn p4() -> String {
    P5.replace(r#"<TEI xmlns="http://www.tei-c.org/ns/1.0">"#, "<TEI.2>")
        .replace("</TEI>", "</TEI.2>")
}

/// The root of this repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The program under test. `TEIPROOF` names another, such as a shipped one; its name is `teiproof`.
pub fn binary() -> &'static str {
    static OTHER: LazyLock<Option<String>> = LazyLock::new(|| std::env::var("TEIPROOF").ok());
    OTHER.as_deref().unwrap_or(env!("CARGO_BIN_EXE_teiproof"))
}

pub struct Project(tempfile::TempDir);

impl Default for Project {
    fn default() -> Self {
        Self::new()
    }
}

impl Project {
    pub fn new() -> Self {
        // The default prefix starts with a dot, and hidden folders are never read.
        Self(
            tempfile::Builder::new()
                .prefix("teiproof-")
                .tempdir()
                .unwrap(),
        )
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        run_in(self.0.path(), arguments)
    }
}

/// The binary, ready to run in `folder` with nothing inherited that changes its output.
pub fn command(folder: &Path) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(binary());
    command.current_dir(folder);
    for variable in ["XML_CATALOG_FILES", "CLICOLOR_FORCE", "NO_COLOR"] {
        command.env_remove(variable);
    }
    command
}

pub fn run_in(folder: &Path, arguments: &[&str]) -> Outcome {
    command(folder).args(arguments).output().unwrap().into()
}

#[derive(Debug)]
pub struct Outcome {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<process::Output> for Outcome {
    fn from(output: process::Output) -> Self {
        Self {
            code: output.status.code().expect("ended by a signal"),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Outcome {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Every finding of a JSON report.
    #[track_caller]
    pub fn findings(&self) -> Vec<Value> {
        let report = self.json();
        let files = report["files"].as_array().unwrap();
        files
            .iter()
            .flat_map(|file| file["findings"].as_array().unwrap().clone())
            .collect()
    }
}

impl Project {
    /// `teiproof check` with a JSON report.
    pub fn check(&self, arguments: &[&str]) -> Outcome {
        self.run(&[&["check", "--format", "json"], arguments].concat())
    }
}

impl Outcome {
    /// Each finding of a JSON report as `severity rule file:line:column`.
    #[track_caller]
    pub fn places(&self) -> Vec<String> {
        let place = |finding: &Value| {
            let [severity, rule, file] =
                ["severity", "rule", "file"].map(|key| finding[key].as_str().unwrap());
            format!(
                "{severity} {rule} {file}:{}:{}",
                finding["line"], finding["column"]
            )
        };
        self.findings().iter().map(place).collect()
    }

    /// Each file of a JSON report as `status path`.
    #[track_caller]
    pub fn statuses(&self) -> Vec<String> {
        let status = |file: &Value| {
            format!(
                "{} {}",
                file["status"].as_str().unwrap(),
                file["path"].as_str().unwrap()
            )
        };
        self.json()["files"]
            .as_array()
            .unwrap()
            .iter()
            .map(status)
            .collect()
    }
}

/// Each way to have a file written. `{}` is `out/a.xml`; they run in [`Project::for_writers`].
pub const WRITERS: &[&str] = &[
    "check in --report json={}",
    "check in --report html={}",
    "check in --write-baseline {}",
    "merge whole.json --report junit={}",
    "test one.suite.yaml --report junit={}",
    "profile test house.yaml --report json={}",
    "profile docs house.yaml --out {}",
    "export in --to marcxml --out {}",
    "export in --to marc --out {}",
    "export in --to codebook --out {}",
    "survey in --out {}",
    "extract in --ihs {}",
    "extract in --out-dir out",
    "certify in --out {}",
    "certify in --out c.json --page {}",
    "certify in --out c.json --badge {}",
    "certify in --out c.json --report sarif={}",
];

impl Project {
    pub fn for_writers() -> Self {
        let rule = "{level: required, then: [{select: fileDesc, count: 1}], examples: \
            {pass: ['<teiHeader><fileDesc/></teiHeader>'], fail: ['<teiHeader/>']}}";
        let suite = "teiproof: 1\ncases:\n  - {name: one, header: in/a.xml}\n";
        let project = Self::new()
            .with("in/a.xml", P5)
            .with("one.suite.yaml", suite)
            .with(
                "house.yaml",
                format!("teiproof: 1\nprofile: house\nrules:\n  file: {rule}\n"),
            );
        project
            .check(&["in", "--report", "json=whole.json"])
            .exits(0);
        project
    }

    /// Runs one of the [`WRITERS`], with `content` in the way of its output.
    pub fn run_writer(&self, writer: &str, content: &[u8]) -> Outcome {
        self.write("out/a.xml", content);
        self.run(&Vec::from_iter(
            writer.replace("{}", "out/a.xml").split(' '),
        ))
    }

    #[track_caller]
    pub fn assert_spares(&self, writer: &str, content: &[u8]) {
        let outcome = self.run_writer(writer, content);
        let start = String::from_utf8_lossy(&content[..content.len().min(200)]);
        let is_spared = fs::read(self.path("out/a.xml")).unwrap() == content;
        assert!(is_spared, "`{writer}` replaced {start}");
        assert_eq!(
            (outcome.code, &*outcome.stdout),
            (2, ""),
            "{writer}: {start}"
        );
        assert!(
            outcome.stderr.contains("out/a.xml"),
            "{writer}: {outcome:?}"
        );
    }
}
