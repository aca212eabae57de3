//! What the page's script may ask, and the shapes of the answers.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::host::{Blob, Host};
use super::session::{Edited, Session};
use crate::diagnostic::Error;
use crate::report::checker::results::{self, Shown};
use crate::report::{Format, RenderOptions};
use crate::text::capitalised;

/// One request. None changes a file but `change`: the script keeps the history, and so decides.
#[derive(Deserialize)]
#[serde(tag = "command", rename_all = "kebab-case")]
enum Request {
    Load(Load),
    Change {
        changes: Vec<PageFile>,
    },
    /// The paths of the few files that are unfolded at first.
    Worst,
    Results {
        shown: Shown,
    },
    Open {
        path: String,
    },
    /// `text` is the whole file, with a line feed at each line's end.
    Edit {
        path: String,
        text: String,
    },
    Repair {
        finding: String,
    },
    RepairAll,
    /// It brings the contents, since the engine does not hold a file that was too hard for it.
    Zip {
        files: Vec<PageFile>,
    },
    Report {
        format: SavedFormat,
    },
}

/// All that an engine starts from.
#[derive(Deserialize)]
pub(super) struct Load {
    pub bundle: Blob,
    /// One of the built-in profiles, where the bundle leaves the choice.
    pub profile: Option<String>,
    pub files: Vec<PageFile>,
    pub changes: Vec<PageFile>,
    /// The files that have made an earlier engine fail.
    pub too_hard: Vec<String>,
}

/// A chosen file has no content if the browser cannot open it; a change, if it is undone.
#[derive(Serialize, Deserialize)]
pub(super) struct PageFile {
    pub path: String,
    pub content: Option<Blob>,
}

/// The forms in which the page saves its report.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum SavedFormat {
    Html,
    Csv,
}

/// `{"answer": …}`, or `{"error": …}` with a sentence for the reader.
#[cfg_attr(
    not(any(target_family = "wasm", test)),
    expect(dead_code, reason = "only the browser asks")
)]
pub(super) fn answer(session: &mut Option<Session>, host: Arc<dyn Host>, request: &[u8]) -> Value {
    let request = serde_json::from_slice(request).map_err(|it| Error::new(it.to_string()));
    match request.and_then(|it| serve(session, host, it)) {
        Ok(answer) => json!({ "answer": answer }),
        Err(error) => json!({ "error": format!("{}.", capitalised(&error.message)) }),
    }
}

fn serve(
    session: &mut Option<Session>,
    host: Arc<dyn Host>,
    request: Request,
) -> Result<Value, Error> {
    let kept = |files: Vec<Edited>| {
        Vec::from_iter(files.into_iter().map(|(path, bytes)| PageFile {
            path,
            content: Some(host.keep(&bytes)),
        }))
    };
    Ok(match (request, session) {
        (Request::Load(load), session) => {
            *session = Some(Session::new(load, host)?);
            Value::Null
        }
        (_, None) => return Err(Error::new("no files are loaded")),
        (Request::Change { changes }, Some(session)) => json!(session.change(changes)?),
        (Request::Worst, Some(session)) => json!(session.worst()?),
        (Request::Results { shown }, Some(session)) => json!(session.results(&shown)?),
        (Request::Open { path }, Some(session)) => json!(session.open(&path)?),
        (Request::Edit { path, text }, Some(session)) => {
            let (edited, text) = session.edit(path, &text)?;
            json!({ "changes": kept(vec![edited]), "text": text })
        }
        (Request::Repair { finding }, Some(session)) => {
            json!({ "changes": kept(vec![session.repair(&finding)?]), "message": "The repair is made." })
        }
        (Request::RepairAll, Some(session)) => {
            let (edited, message) = session.repair_all()?;
            json!({ "changes": kept(edited), "message": message })
        }
        (Request::Zip { files }, Some(session)) => json!(host.keep(&session.zip(&files)?)),
        (Request::Report { format }, Some(session)) => {
            let text = match format {
                SavedFormat::Html => results::saved(session.report()?),
                SavedFormat::Csv => Format::Csv.render(session.report()?, RenderOptions::default()),
            };
            json!(host.keep(text.as_bytes()))
        }
    })
}
