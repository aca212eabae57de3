//! The life of the server, its notifications, and the publishing of diagnostics.

use std::collections::BTreeMap;
use std::io::{self, Write};

use gen_lsp_types::{
    Diagnostic, DidCloseTextDocumentParams, DidOpenTextDocumentParams, DidSaveTextDocumentParams,
    MessageType, PublishDiagnosticsParams, ShowMessageParams, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use serde::Serialize;
use serde_json::{Value, from_value, json};

use super::buffers::Buffers;
use super::client::Client;
use super::requests::{Requests, diagnostic};
use super::transport::{Inbox, Incoming, Malformed};
use crate::editor::Session;
use crate::source::path_of_uri;
use crate::workspace::Outcome;

const PANICKED: &str = "teiproof failed, and shows no findings until the next change. \
    This is a fault in teiproof, so please report it.";

/// How far the protocol has come.
#[derive(Clone, Copy)]
enum Stage {
    Starting,
    Running(Client),
    ShutDown,
    Ended(Outcome),
}

/// The diagnostics of each URI, with the version of its text if it is open.
type Published = BTreeMap<String, (Option<i32>, Vec<Diagnostic>)>;

/// Why a request gets no result.
type RequestError = (ErrorCode, String);

/// Turns messages into calls on a session.
pub struct Server {
    pub session: Session,
    stage: Stage,
    buffers: Buffers,
    published: Published,
    /// The session may have been updated for a request, with nothing published since.
    needs_publishing: bool,
    /// The request in hand.
    unanswered: Option<RequestId>,
    outbox: Vec<Value>,
}

impl Server {
    pub fn new(session: Session) -> Self {
        Self {
            session,
            stage: Stage::Starting,
            buffers: Buffers::default(),
            published: Published::new(),
            needs_publishing: false,
            unanswered: None,
            outbox: Vec::new(),
        }
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.stage, Stage::Ended(_))
    }

    /// The protocol asks for a failure unless the editor has said `shutdown`.
    pub fn outcome(&self) -> Outcome {
        match self.stage {
            Stage::Ended(outcome) => outcome,
            Stage::ShutDown => Outcome::Passed,
            Stage::Starting | Stage::Running(_) => Outcome::Failed,
        }
    }

    pub fn has_problems_due(&mut self) -> bool {
        self.needs_publishing |= self.session.is_outdated();
        self.needs_publishing && matches!(self.stage, Stage::Running(_))
    }

    pub fn handle(&mut self, incoming: Incoming, inbox: &Inbox) {
        self.needs_publishing |= self.session.is_outdated();
        match incoming {
            Err(Malformed { id, code, reason }) => self.respond(id, Err((code, reason))),
            Ok(Message::Request(request)) => {
                let id = json!(request.id);
                self.unanswered = Some(request.id.clone());
                let result = match inbox.holds_cancellation_of(&request.id) {
                    true => Err((ErrorCode::RequestCanceled, "cancelled".to_owned())),
                    false => self.answer(request),
                };
                self.unanswered = None;
                self.respond(id, result);
            }
            Ok(Message::Notification(notification)) => {
                let method = notification.method.clone();
                if let Err(why) = self.handle_notification(notification) {
                    let message = format!("{method} was passed over: {why}");
                    self.tell("window/logMessage", message);
                }
            }
            // The server asks nothing.
            Ok(Message::Response(_)) => {}
        }
    }

    /// Carries on after a panic.
    pub fn recover(&mut self) {
        if let Some(id) = self.unanswered.take() {
            self.respond(
                json!(id),
                Err((ErrorCode::InternalError, PANICKED.to_owned())),
            );
        }
        self.session.reset();
        self.needs_publishing = true;
        self.tell("window/showMessage", PANICKED.to_owned());
    }

    pub fn send_to(&mut self, output: &mut dyn Write) -> io::Result<()> {
        for mut message in self.outbox.drain(..) {
            message["jsonrpc"] = "2.0".into();
            let text = message.to_string();
            write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
        }
        output.flush()
    }

    /// Sends the diagnostics of each file whose text or diagnostics have changed.
    pub fn publish(&mut self) {
        self.needs_publishing = false;
        let Stage::Running(client) = self.stage else {
            return;
        };
        let open = self.buffers.versions();
        let mut now: Published =
            (open.map(|(uri, it)| (uri.to_owned(), (Some(it), Vec::new())))).collect();
        for (path, problems) in self.session.problems() {
            let Some(first) = problems.first() else {
                continue;
            };
            let diagnostics: Vec<_> = (problems.iter())
                .map(|it| diagnostic(it, client, &self.buffers))
                .collect();
            for (uri, version) in self.buffers.showing(path, &first.place.text) {
                now.insert(uri.0, (version, diagnostics.clone()));
            }
        }
        let before = std::mem::take(&mut self.published);
        let cleared = (None, Vec::new());
        let gone = before.keys().filter(|uri| !now.contains_key(*uri));
        let changed = now.iter().filter(|(uri, it)| before.get(*uri) != Some(it));
        for (uri, (version, diagnostics)) in gone.map(|uri| (uri, &cleared)).chain(changed) {
            let parameters = PublishDiagnosticsParams {
                uri: Uri(uri.clone()),
                version: *version,
                diagnostics: diagnostics.clone(),
            };
            self.notify("textDocument/publishDiagnostics", parameters);
        }
        self.published = now;
    }

    fn answer(&mut self, Request { method, params, .. }: Request) -> Result<Value, RequestError> {
        let refuse = |code, reason: &str| Err((code, reason.to_owned()));
        let client = match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => return Ok(self.initialize(&params)),
            (Stage::Starting, _) => {
                return refuse(
                    ErrorCode::ServerNotInitialized,
                    "`initialize` must come first",
                );
            }
            (Stage::Running(_), "shutdown") => {
                self.stage = Stage::ShutDown;
                return Ok(Value::Null);
            }
            (Stage::Running(client), other) if other != "initialize" => client,
            _ => return refuse(ErrorCode::InvalidRequest, "it is too late for this request"),
        };
        let requests = Requests {
            client,
            buffers: &self.buffers,
            session: &mut self.session,
        };
        let result = match method.as_str() {
            "textDocument/codeAction" => {
                from_value(params).map(|it| json!(requests.code_actions(it)))
            }
            "textDocument/completion" => {
                from_value(params).map(|it| json!(requests.completion(it)))
            }
            "textDocument/hover" => from_value(params).map(|it| json!(requests.hover(it))),
            "textDocument/definition" => {
                from_value(params).map(|it| json!(requests.definition(it)))
            }
            _ => {
                return refuse(
                    ErrorCode::MethodNotFound,
                    &format!("there is no method {method}"),
                );
            }
        };
        self.needs_publishing = true;
        result.map_err(|why| (ErrorCode::InvalidParams, why.to_string()))
    }

    fn initialize(&mut self, parameters: &Value) -> Value {
        let folders = parameters["workspaceFolders"]
            .as_array()
            .into_iter()
            .flatten();
        let uris = folders.map(|it| &it["uri"]).chain([&parameters["rootUri"]]);
        let folders: Vec<_> = uris.filter_map(|it| path_of_uri(it.as_str()?)).collect();
        self.session.set_folders(&folders);
        self.buffers.untitled_folder = folders.into_iter().next().unwrap_or_default();
        let client = Client::new(parameters);
        self.stage = Stage::Running(client);
        client.initialize_result()
    }

    fn handle_notification(
        &mut self,
        Notification { method, params }: Notification,
    ) -> serde_json::Result<()> {
        if method == "exit" {
            self.stage = Stage::Ended(self.outcome());
        }
        let Stage::Running(client) = self.stage else {
            return Ok(());
        };
        let (buffers, session) = (&mut self.buffers, &mut self.session);
        match method.as_str() {
            "textDocument/didOpen" => {
                let opened: DidOpenTextDocumentParams = from_value(params)?;
                self.published.remove(&opened.text_document.uri.0);
                buffers.open(opened.text_document, session);
            }
            "textDocument/didChange" => buffers.change(from_value(params)?, client.unit, session),
            "textDocument/didSave" => {
                let saved: DidSaveTextDocumentParams = from_value(params)?;
                buffers.save(&saved.text_document.uri, session);
            }
            "textDocument/didClose" => {
                let closed: DidCloseTextDocumentParams = from_value(params)?;
                buffers.close(&closed.text_document.uri, session);
            }
            "workspace/didChangeWatchedFiles" => session.poll(),
            _ => {}
        }
        Ok(())
    }

    fn respond(&mut self, id: Value, result: Result<Value, RequestError>) {
        self.outbox.push(match result {
            Ok(result) => json!({ "id": id, "result": result }),
            Err((code, message)) => {
                json!({ "id": id, "error": { "code": code as i32, "message": message } })
            }
        });
    }

    fn notify(&mut self, method: &str, parameters: impl Serialize) {
        (self.outbox).push(json!({ "method": method, "params": parameters }));
    }

    fn tell(&mut self, method: &str, message: String) {
        let kind = MessageType::Error;
        self.notify(method, ShowMessageParams { kind, message });
    }
}
