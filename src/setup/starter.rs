//! `init`: the configuration, profile, suite and CI job with which a project starts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::schemas::SchemaSurvey;
use crate::diagnostic::Error;
use crate::grammar::Release;
use crate::profile::builtin;
use crate::source::path_text;
use crate::text::counted;
use crate::workspace::Workspace;
use crate::workspace::files::{CONFIGURATION_FILE, Files, web_address};
use crate::workspace::paths::Anchor;

const REPOSITORY: &str = env!("CARGO_PKG_REPOSITORY");
const VERSION: &str = env!("CARGO_PKG_VERSION");
const PROFILES: &str = "profiles";
const SUITE: &str = "header-tests";

const FURTHER_KEYS: &str = "
# exclude: [drafts, \"*.old.xml\"]

# overrides:
#   tei-p5/pointer: required

# To fail only on new findings, run `teiproof init --baseline`, which adds:
# baseline: teiproof-baseline.json

# waivers:
#   - rule: tei-p5/identifier
#     paths: [letters/1901.xml]
#     reason: The ISBN is misprinted in the book itself.
#     expires: 2031-06-30
";

/// A CI service that a job can be written for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Service {
    Github,
    Gitlab,
}

/// Files to be made, by their paths from the working folder, and what the user should know.
#[derive(Default)]
pub struct Starter {
    system: Files,
    pub files: Vec<(PathBuf, String)>,
    pub remarks: Vec<String>,
    /// The profiles.
    usual: Vec<String>,
    xml_model: bool,
    /// Whether some file on the web has no copy yet.
    lacks_copies: bool,
    /// A profile of the house's under which the samples of a suite are valid.
    house: Option<String>,
}

/// Plain where that is safe. A JSON string is a YAML one too.
fn scalar(text: &str) -> String {
    let is_safe = |c: char| c.is_ascii_alphanumeric() || "-_./@".contains(c);
    if text.starts_with(|c: char| c.is_ascii_alphabetic() || "./".contains(c))
        && text.chars().all(is_safe)
    {
        text.to_owned()
    } else {
        serde_json::Value::from(text).to_string()
    }
}

fn list<'t>(items: impl IntoIterator<Item = &'t String>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| scalar(item)).collect();
    items.join(", ")
}

fn pinned(name: &str) -> String {
    format!("{name}@{}", Release::default().number())
}

/// As a file in a folder of ours must write it.
fn from_below(spec: &str) -> String {
    let is_built_in = builtin::names().any(|name| spec.split('@').next() == Some(name));
    if is_built_in || Path::new(spec).is_absolute() || web_address(spec).is_some() {
        spec.to_owned()
    } else {
        format!("../{spec}")
    }
}

impl Starter {
    /// Under these profiles, each pinned to today's release of TEI if it can be.
    pub fn under(named: &[String], workspace: &Workspace) -> Self {
        let can_pin = |spec: &String| workspace.access().load_profile(spec).is_ok();
        let pin = |spec: &String| Some(pinned(spec)).filter(can_pin).unwrap_or(spec.clone());
        Self {
            system: workspace.files().clone(),
            usual: named.iter().map(pin).collect(),
            ..Self::default()
        }
    }

    fn exists(&self, path: &Path) -> bool {
        self.system.file_type(path).is_ok()
    }

    /// Under `tei`, and the schemas that the files name.
    pub fn learning_from(workspace: &Workspace) -> Result<Self, Error> {
        let survey = SchemaSurvey::of(workspace)?;
        let mut remarks = vec![format!("Found {}.", counted(survey.files, "TEI file"))];
        if survey.naming > 0 {
            let files = counted(survey.naming, "file");
            remarks.push(format!(
                "Turned on xml-model, for the schemas named in {files}."
            ));
        }
        for (fault, count) in &survey.faults {
            remarks.push(format!("In {}, {fault}.", counted(*count, "file")));
        }
        if !survey.lacking.is_empty() {
            remarks.push("`teiproof vendor` would download:".to_owned());
            remarks.extend(survey.lacking.iter().map(|it| format!("  {}", it.address)));
        }
        Ok(Self {
            remarks,
            xml_model: survey.naming > 0,
            lacks_copies: !survey.lacking.is_empty(),
            ..Self::under(&["tei".to_owned()], workspace)
        })
    }

    /// The commands that come next.
    pub fn next_steps(&self, offers_baseline: bool) -> String {
        let vendor = if self.lacks_copies {
            "`teiproof vendor`, and then "
        } else {
            ""
        };
        let mut text = format!("Now run {vendor}`teiproof check`.\n");
        if offers_baseline {
            text += "To fail only on new findings after that, run `teiproof init --baseline`.\n";
        }
        text
    }

    /// A profile of the house's own, which extends the usual ones and takes their place.
    pub fn add_profile(&mut self, name: &str) -> Result<String, Error> {
        let is_plain = |c: char| c.is_alphanumeric() || c == '-';
        if is_reserved(name) || !name.chars().all(is_plain) {
            return Err(
                Error::new(format!("`{name}` cannot be a new profile's name"))
                    .help("use letters, digits and hyphens, and no built-in name: acme-press, say"),
            );
        }
        let parents: Vec<_> = self.usual.iter().map(|spec| from_below(spec)).collect();
        let text = (include_str!("templates/profile.yaml").replace("@NAME@", &scalar(name)))
            .replace("@PARENTS@", &list(&parents));
        let path = format!("{PROFILES}/{name}.yaml");
        self.files.push((path.clone().into(), text));
        let takes_samples =
            |spec: &String| matches!(spec.split('@').next(), Some("tei" | "tei-p5"));
        self.house = parents.iter().all(takes_samples).then(|| path.clone());
        self.usual = vec![path.clone()];
        Ok(path)
    }

    pub fn add_configuration(&mut self) {
        let mut text = format!(
            "# What `teiproof check` does, here and in any folder below.\nteiproof: 1\n\ninputs: [.]\nprofile: [{}]\n",
            list(&self.usual)
        );
        if self.xml_model {
            text +=
                "\n# Each file is checked against the schemas that it names.\nxml-model: true\n";
        }
        self.files
            .insert(0, (CONFIGURATION_FILE.into(), text + FURTHER_KEYS));
    }

    pub fn add_suite(&mut self) {
        let profile = self.house.as_deref().map_or(pinned("tei"), from_below);
        let suite = include_str!("templates/suite.yaml").replace("@PROFILE@", &scalar(&profile));
        let sample = |title| include_str!("templates/sample.xml").replace("@TITLE@", title);
        let files = BTreeMap::from([
            ("complete.sample", sample("Tide tables")),
            ("empty-title.sample", sample("")),
            ("headers.suite.yaml", suite),
        ]);
        (self.files).extend(
            files
                .into_iter()
                .map(|(name, text)| (Path::new(SUITE).join(name), text)),
        );
    }

    /// At the top of the repository, where the service looks for it.
    pub fn add_job(&mut self, service: Service) {
        let working = self.system.working_folder();
        let top = working.ancestors().find(|it| self.exists(&it.join(".git")));
        let top = Anchor::beside(&top.unwrap_or(&working).join(".git"), &self.system);
        let configuration = top.name(CONFIGURATION_FILE);
        let (path, text) = match service {
            Service::Github => {
                let action = REPOSITORY.splitn(4, '/').last().unwrap_or(REPOSITORY);
                let text = include_str!("templates/github.yaml").replace("@ACTION@", action);
                let path = top.path(".github/workflows/teiproof.yml");
                (
                    path,
                    text.replace("@CONFIGURATION@", &scalar(&configuration)),
                )
            }
            Service::Gitlab => {
                let option = match scalar(&configuration) == configuration {
                    true => format!("--config {configuration}"),
                    false => format!("--config './{}'", configuration.replace('\'', r"'\''")),
                };
                let command = format!(
                    "teiproof check {option} --report junit=teiproof-junit.xml \
                     --report gitlab=teiproof-quality.json --report html=teiproof.html"
                );
                let mut path = top.path(".gitlab-ci.yml");
                if self.exists(&path) {
                    let advice =
                        "Add `- local: .gitlab/teiproof.yml` under `include` in .gitlab-ci.yml.";
                    self.remarks.push(advice.to_owned());
                    path = top.path(".gitlab/teiproof.yml");
                }
                let text =
                    include_str!("templates/gitlab.yaml").replace("@REPOSITORY@", REPOSITORY);
                (path, text.replace("@COMMAND@", &scalar(&command)))
            }
        };
        if REPOSITORY.contains("/OWNER/") {
            let path = path_text(&path);
            (self.remarks).push(format!(
                "In {path}, put the owner of teiproof's repository in place of OWNER."
            ));
        }
        self.files.push((path, text.replace("@VERSION@", VERSION)));
    }
}

fn is_reserved(name: &str) -> bool {
    name.is_empty() || name == "xml" || builtin::names().any(|known| known == name)
}
