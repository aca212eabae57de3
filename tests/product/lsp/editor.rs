//! A small client of the protocol. It counts columns in UTF-16, by code of its own.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Project;

/// Only against a hang.
const PATIENCE: Duration = Duration::from_secs(90);

pub struct Editor {
    server: Child,
    messages: Receiver<Value>,
    root: String,
    last_id: u64,
    texts: BTreeMap<String, (u64, String)>,
    /// The last `publishDiagnostics` of each URI.
    published: BTreeMap<String, Value>,
    pub publications: usize,
}

impl Editor {
    /// Before `initialize`. The server's working folder is not the project's.
    pub fn spawn(project: &Project) -> Self {
        let mut server = Command::new(crate::support::binary())
            .arg("lsp")
            .env_remove("XML_CATALOG_FILES")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut read = || {
                let mut header = String::new();
                (0..2)
                    .try_for_each(|_| output.read_line(&mut header).map(drop))
                    .ok()?;
                let mut body = vec![
                    0;
                    header
                        .strip_prefix("Content-Length:")?
                        .trim()
                        .parse()
                        .ok()?
                ];
                output.read_exact(&mut body).ok()?;
                serde_json::from_slice(&body).ok()
            };
            std::iter::from_fn(&mut read).try_for_each(|it| sender.send(it))
        });
        Self {
            server,
            messages,
            root: format!(
                "file://{}",
                project.path("").canonicalize().unwrap().display()
            ),
            last_id: 0,
            texts: BTreeMap::new(),
            published: BTreeMap::new(),
            publications: 0,
        }
    }

    pub fn start(project: &Project) -> Self {
        Self::with_capabilities(project, json!({}))
    }

    pub fn with_capabilities(project: &Project, capabilities: Value) -> Self {
        let mut editor = Self::spawn(project);
        editor.request(
            "initialize",
            json!({"rootUri": editor.root, "capabilities": capabilities}),
        );
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        match name.contains(':') {
            true => name.to_owned(),
            false => format!(
                "{}/{}",
                self.root,
                name.replace('%', "%25").replace(' ', "%20")
            ),
        }
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        let input = self.server.stdin.as_mut().unwrap();
        input.write_all(bytes.as_ref()).unwrap();
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.write(frame(
            json!({"jsonrpc": "2.0", "method": method, "params": parameters}),
        ));
    }

    pub fn receive(&mut self, awaited: &str) -> Value {
        let message = (self.messages.recv_timeout(PATIENCE)).unwrap_or_else(|why| {
            panic!("{why}, while waiting for {awaited}: {:#?}", self.published)
        });
        assert_ne!(message["method"], "window/showMessage", "{message}");
        if message["method"] == "textDocument/publishDiagnostics" {
            let uri = message["params"]["uri"].as_str().unwrap();
            self.published
                .insert(uri.to_owned(), message["params"].clone());
            self.publications += 1;
        }
        message
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.last_id += 1;
        let id = self.last_id;
        self.write(frame(
            json!({"jsonrpc": "2.0", "id": id, "method": method, "params": parameters}),
        ));
        let mut messages = std::iter::repeat_with(|| self.receive(method));
        messages.find(|it| it["id"] == id).unwrap()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({"uri": self.uri(name), "languageId": "xml", "version": 1, "text": text});
        self.published.remove(&self.uri(name));
        self.texts.insert(name.to_owned(), (1, text.to_owned()));
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Replaces the first `old` by an incremental change.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let uri = self.uri(name);
        let (version, text) = self.texts.get_mut(name).unwrap();
        let start = text
            .find(old)
            .unwrap_or_else(|| panic!("{old} is not in {text}"));
        let range =
            json!({"start": position(text, start), "end": position(text, start + old.len())});
        text.replace_range(start..start + old.len(), new);
        *version += 1;
        let change = json!({
            "textDocument": {"uri": uri, "version": version},
            "contentChanges": [{"range": range, "text": new}],
        });
        self.notify("textDocument/didChange", change);
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify(
            "textDocument/didClose",
            json!({"textDocument": {"uri": self.uri(name)}}),
        );
    }

    pub fn text(&self, name: &str) -> &str {
        &self.texts[name].1
    }

    /// Those of the file's present version, once they are published.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let version = json!(self.texts.get(name).map(|it| it.0));
        loop {
            match self.published.get(&self.uri(name)) {
                Some(last) if last["version"] == version => {
                    return last["diagnostics"].as_array().unwrap().clone();
                }
                _ => drop(self.receive(name)),
            }
        }
    }

    /// Each diagnostic as `code:line`, with lines counted from 1.
    pub fn shown(&mut self, name: &str) -> Vec<String> {
        let brief = |it: &Value| {
            let line = it["range"]["start"]["line"].as_u64().unwrap() + 1;
            format!("{}:{line}", it["code"].as_str().unwrap_or_default())
        };
        self.diagnostics(name).iter().map(brief).collect()
    }

    /// For what follows from a change to another file.
    pub fn wait_until_shown(&mut self, name: &str, expected: &[&str]) {
        while self.shown(name) != expected {
            self.receive(&format!("{expected:?} in {name}"));
        }
    }

    /// The result of a request with the cursor at the end of the first `before`.
    pub fn ask(&mut self, method: &str, name: &str, before: &str) -> Value {
        let text = self.text(name);
        let at = position(text, text.find(before).unwrap() + before.len());
        let parameters = json!({
            "textDocument": {"uri": self.uri(name)},
            "position": at,
            "range": {"start": at, "end": at},
            "context": {"diagnostics": [], "triggerKind": 1},
        });
        let response = self.request(&format!("textDocument/{method}"), parameters);
        assert!(response.get("error").is_none(), "{response}");
        response["result"].clone()
    }

    pub fn exit_code(mut self) -> Option<i32> {
        self.server.stdin.take();
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

pub fn frame(body: impl ToString) -> String {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn position(text: &str, offset: usize) -> Value {
    let lines: Vec<_> = text[..offset].split('\n').collect();
    json!({"line": lines.len() - 1, "character": lines.last().unwrap().encode_utf16().count()})
}

pub fn bytes_of(text: &str, range: &Value) -> std::ops::Range<usize> {
    let mut offsets = (0..=text.len()).filter(|it| text.is_char_boundary(*it));
    let start = offsets
        .clone()
        .find(|it| position(text, *it) == range["start"]);
    start.unwrap()
        ..offsets
            .find(|it| position(text, *it) == range["end"])
            .unwrap()
}

/// The text after a list of `TextEdit`s.
pub fn edited(text: &str, edits: &Value) -> String {
    let mut result = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        result.replace_range(
            bytes_of(text, &edit["range"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    result
}
