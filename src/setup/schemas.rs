//! What the TEI files of a folder say of their schemas.

use std::collections::BTreeMap;

use super::vendor::{Need, Scope};
use crate::diagnostic::Error;
use crate::workspace::xml_model::{SchemaStatus, XmlModel};
use crate::workspace::{Worker, Workspace, files::Entry};

/// The schemas that the files of a folder name.
#[derive(Default)]
pub(super) struct SchemaSurvey {
    pub files: usize,
    /// Those that name a schema.
    pub naming: usize,
    /// Why a schema cannot be applied, though not for want of a copy; with how many files name it.
    pub faults: BTreeMap<String, usize>,
    /// The files on the web that have no copy.
    pub lacking: Vec<Need>,
}

/// Whether a file names a schema, and its faults.
type FileSurvey = (bool, Vec<String>);

impl SchemaSurvey {
    pub fn of(workspace: &Workspace) -> Result<Self, Error> {
        let mut inputs = workspace.discover(&workspace.roots());
        inputs.drop_links(workspace.files(), |_| ());
        let xml_model = XmlModel::default();
        let files = workspace.for_each_document(&inputs.entries, &|| (), |worker, entry| {
            let survey = worker.guarded(|worker| survey_file(worker, entry, &xml_model));
            survey.ok().flatten()
        });
        let mut survey = Self {
            lacking: lacking_copies(workspace)?,
            ..Self::default()
        };
        for (names_a_schema, faults) in files.into_iter().flatten() {
            survey.files += 1;
            survey.naming += usize::from(names_a_schema);
            for fault in faults {
                *survey.faults.entry(fault).or_default() += 1;
            }
        }
        Ok(survey)
    }
}

/// The files that `vendor` would download first.
pub(super) fn lacking_copies(workspace: &Workspace) -> Result<Vec<Need>, Error> {
    let needs = Scope::new(workspace, &[], &[])?.search(workspace, &|| ());
    let copies = &workspace.access().copies;
    let needs = needs.all.into_values();
    Ok(needs
        .filter(|it| copies.get(&it.address).is_none() && !it.is_optional())
        .collect())
}

/// `None` for a file with no header that can be read.
fn survey_file(worker: &Worker, entry: &Entry, xml_model: &XmlModel) -> Option<FileSurvey> {
    let document = worker
        .read_start(entry)
        .filter(|it| it.headers().len() > 0)?;
    let schemas = xml_model.schemas_of(entry, &document, worker.access());
    let names_a_schema = (schemas.uses.iter()).any(|it| it.status != SchemaStatus::Default);
    let faults = schemas.diagnostics.into_iter();
    let faults = faults.filter(|it| !schemas.uncopied.contains(&it.subject));
    Some((names_a_schema, faults.map(|it| it.message).collect()))
}
