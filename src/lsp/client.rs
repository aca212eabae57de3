//! What the editor can do, and what the server tells it that it can.

use std::ops::Range;

use gen_lsp_types::Position;
use serde_json::{Value, json};

use crate::editor::{ColumnUnit, Text};

pub const FIX_ALL: &str = "source.fixAll.teiproof";

/// The capabilities of an editor that the server makes use of.
#[derive(Clone, Copy)]
pub struct Client {
    pub unit: ColumnUnit,
    pub takes_snippets: bool,
    pub takes_markdown: bool,
    pub takes_versioned_edits: bool,
}

impl Client {
    /// From the parameters of `initialize`. Whatever is missing or odd there counts as a no.
    pub fn new(parameters: &Value) -> Self {
        let capabilities = &parameters["capabilities"];
        let lists =
            |list: &Value, word| list.as_array().is_some_and(|it| it.contains(&json!(word)));
        let document = &capabilities["textDocument"];
        Self {
            unit: match lists(&capabilities["general"]["positionEncodings"], "utf-8") {
                true => ColumnUnit::Utf8,
                false => ColumnUnit::Utf16,
            },
            takes_snippets: document["completion"]["completionItem"]["snippetSupport"] == true,
            takes_markdown: lists(&document["hover"]["contentFormat"], "markdown"),
            takes_versioned_edits: capabilities["workspace"]["workspaceEdit"]["documentChanges"]
                == true,
        }
    }

    /// The result of `initialize`.
    pub fn initialize_result(self) -> Value {
        const INCREMENTAL: u8 = 2;
        json!({
            "capabilities": {
                "positionEncoding": if self.unit == ColumnUnit::Utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
                "codeActionProvider": { "codeActionKinds": ["quickfix", FIX_ALL] },
                "completionProvider": { "triggerCharacters": ["<", "/", "\"", "'", "#", ":"] },
                "hoverProvider": true,
                "definitionProvider": true,
            },
            "serverInfo": { "name": "teiproof", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    pub fn offset(self, text: &Text, position: Position) -> usize {
        text.offset(
            position.line as usize,
            position.character as usize,
            self.unit,
        )
    }

    pub fn range(self, text: &Text, range: &Range<usize>) -> gen_lsp_types::Range {
        let [start, end] = [range.start, range.end].map(|offset| {
            let (line, column) = text.position(offset, self.unit);
            Position {
                line: line as u32,
                character: column as u32,
            }
        });
        gen_lsp_types::Range { start, end }
    }
}
