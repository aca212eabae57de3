//! Problems, fixes, completions and targets, in the protocol's types.

use std::ops::Range;
use std::rc::Rc;

use gen_lsp_types::{
    Code, CodeAction, CodeActionKind, CodeActionParams, CompletionItem, CompletionItemKind,
    CompletionItemTextEdit, CompletionList, Contents, Diagnostic, DiagnosticRelatedInformation,
    DiagnosticSeverity, DocumentChange, Edit, Hover, InsertTextFormat, Location, MarkupContent,
    MarkupKind, Message, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit,
    TextDocumentIdentifier, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};

use super::buffers::{Buffer, Buffers};
use super::client::{Client, FIX_ALL};
use crate::diagnostic::{RuleInfo, Safety, Severity};
use crate::editor::{Completion, CompletionKind, FileRange, Problem, QuickFix, Session};
use crate::text::{capitalised, collapse};

pub fn diagnostic(problem: &Problem, client: Client, buffers: &Buffers) -> Diagnostic {
    let related = (problem.related.iter()).map(|(place, label)| DiagnosticRelatedInformation {
        location: location(place, client, buffers),
        message: label.clone(),
    });
    let message = match &problem.help {
        Some(help) => format!("{}\n{}", problem.message, help.trim_end()),
        None => problem.message.clone(),
    };
    Diagnostic {
        range: client.range(&problem.place.text, &problem.place.range),
        severity: Some(match problem.severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
            Severity::Note => DiagnosticSeverity::Information,
        }),
        code: problem.code.clone().map(Code::String),
        source: Some("teiproof".to_owned()),
        message: Message::String(message),
        related_information: (!problem.related.is_empty()).then(|| related.collect()),
        ..Diagnostic::default()
    }
}

fn location(place: &FileRange, client: Client, buffers: &Buffers) -> Location {
    Location {
        uri: buffers.uri_of(&place.path, &place.text).0,
        range: client.range(&place.text, &place.range),
    }
}

/// Answers one request. There is no answer for a document that is not open.
pub struct Requests<'a> {
    pub client: Client,
    pub buffers: &'a Buffers,
    pub session: &'a mut Session,
}

impl<'a> Requests<'a> {
    pub fn code_actions(mut self, request: CodeActionParams) -> Option<Vec<CodeAction>> {
        let buffer = (self.buffers).activate(&request.text_document.uri, self.session)?;
        let [start, end] =
            [request.range.start, request.range.end].map(|it| self.client.offset(&buffer.text, it));
        // A kind stands for all those below it.
        let only =
            (request.context.only).map(|kinds| Vec::from_iter(kinds.into_iter().map(String::from)));
        let is_named = |kind: &str| {
            let covers = |it: &String| format!("{kind}.").starts_with(&format!("{it}."));
            only.iter().flatten().any(covers)
        };
        let mut actions = Vec::new();
        let mut problems = self.problems_at(buffer, start..end);
        problems.retain(|_| only.is_none() || is_named("quickfix"));
        let fixes = || {
            problems
                .iter()
                .filter_map(|it| Some((it, it.fix.as_ref()?)))
        };
        for (problem, fix) in fixes() {
            actions.push(CodeAction {
                diagnostics: Some(vec![diagnostic(problem, self.client, self.buffers)]),
                is_preferred: Some(fix.safety == Safety::Safe),
                ..self.action(fix, CodeActionKind::QuickFix)
            });
        }
        // An editor's light bulb lists quick fixes only, so there "fix all" has to be one.
        let kind = match is_named(FIX_ALL) {
            true => Some(CodeActionKind::Custom(FIX_ALL.into())),
            false => {
                (fixes().any(|it| it.1.safety == Safety::Safe)).then_some(CodeActionKind::QuickFix)
            }
        };
        if let Some(kind) = kind
            && let Some(fix) = self.session.fix_all(&buffer.path)
        {
            actions.push(self.action(&fix, kind));
        }
        Some(actions)
    }

    pub fn completion(mut self, request: TextDocumentPositionParams) -> Option<CompletionList> {
        let (buffer, offset) = self.cursor(&request)?;
        let completions = self.session.complete(&buffer.path, offset)?;
        let range = self.client.range(&buffer.text, &completions.typed);
        let item = |(index, completion): (usize, Completion)| {
            let (before, after) = &completion.markup;
            let is_snippet = self.client.takes_snippets && !after.is_empty();
            let new_text = match is_snippet {
                true => format!("{}$0{}", in_snippet(before), in_snippet(after)),
                false => format!("{before}{after}"),
            };
            CompletionItem {
                label: completion.label,
                kind: Some(match completion.kind {
                    CompletionKind::Element => CompletionItemKind::Class,
                    CompletionKind::Attribute => CompletionItemKind::Property,
                    CompletionKind::Value => CompletionItemKind::EnumMember,
                    CompletionKind::Pointer => CompletionItemKind::Reference,
                }),
                detail: completion.detail,
                sort_text: Some(format!("{index:05}")),
                insert_text_format: is_snippet.then_some(InsertTextFormat::Snippet),
                text_edit: Some(CompletionItemTextEdit::TextEdit(TextEdit {
                    range,
                    new_text,
                })),
                ..CompletionItem::default()
            }
        };
        Some(CompletionList {
            is_incomplete: completions.is_incomplete,
            items: completions
                .items
                .into_iter()
                .enumerate()
                .map(item)
                .collect(),
            ..CompletionList::default()
        })
    }

    pub fn hover(mut self, request: TextDocumentPositionParams) -> Option<Hover> {
        let (buffer, offset) = self.cursor(&request)?;
        let mut problems = self.problems_at(buffer, offset..offset);
        problems.retain(|it| it.rule.is_some());
        problems.sort_by(|a, b| (a.severity, &a.code).cmp(&(b.severity, &b.code)));
        problems.dedup_by(|a, b| a.code == b.code);
        let narrowest = problems
            .iter()
            .map(|it| &it.place.range)
            .min_by_key(|it| it.len())?;
        let kind = match self.client.takes_markdown {
            true => MarkupKind::Markdown,
            false => MarkupKind::PlainText,
        };
        let rules = problems.iter().filter_map(|it| it.rule.as_ref());
        let value = Vec::from_iter(rules.map(|it| description(it, &kind))).join("\n\n---\n\n");
        Some(Hover {
            range: Some(self.client.range(&buffer.text, narrowest)),
            contents: Contents::MarkupContent(MarkupContent { kind, value }),
        })
    }

    pub fn definition(mut self, request: TextDocumentPositionParams) -> Option<Location> {
        let (buffer, offset) = self.cursor(&request)?;
        let target = self.session.target(&buffer.path, offset)?;
        Some(location(&target, self.client, self.buffers))
    }

    fn cursor(&mut self, request: &TextDocumentPositionParams) -> Option<(&'a Buffer, usize)> {
        let buffer = (self.buffers).activate(&request.text_document.uri, self.session)?;
        Some((buffer, self.client.offset(&buffer.text, request.position)))
    }

    fn problems_at(&mut self, buffer: &Buffer, range: Range<usize>) -> Vec<Rc<Problem>> {
        self.session.update();
        let all = self
            .session
            .problems()
            .get(&buffer.path)
            .into_iter()
            .flatten();
        let meets = |it: &&Rc<Problem>| {
            it.place.range.start <= range.end && range.start <= it.place.range.end
        };
        all.filter(meets).cloned().collect()
    }

    fn action(&self, fix: &QuickFix, kind: CodeActionKind) -> CodeAction {
        let (uri, version) = self.buffers.uri_of(&fix.path, &fix.text);
        let edits = fix.edits.iter().map(|(range, new)| TextEdit {
            range: self.client.range(&fix.text, range),
            new_text: new.clone(),
        });
        let mut edit = WorkspaceEdit::default();
        if self.client.takes_versioned_edits {
            edit.document_changes =
                Some(vec![DocumentChange::TextDocumentEdit(TextDocumentEdit {
                    text_document: OptionalVersionedTextDocumentIdentifier {
                        version,
                        text_document_identifier: TextDocumentIdentifier { uri },
                    },
                    edits: edits.map(Edit::TextEdit).collect(),
                })]);
        } else {
            edit.changes = Some([(uri, edits.collect())].into());
        }
        let caution = match fix.safety {
            Safety::Safe => "",
            Safety::Unsafe => " (check the result)",
        };
        CodeAction {
            title: capitalised(&fix.title) + caution,
            kind: Some(kind),
            edit: Some(edit),
            ..CodeAction::default()
        }
    }
}

fn in_snippet(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$")
}

/// The help is left out, since the diagnostic has it. A profile's words stay text:
/// none of them becomes a link, an image or a tag.
fn description(rule: &RuleInfo, kind: &MarkupKind) -> String {
    let is_markdown = *kind == MarkupKind::Markdown;
    let plain = |text: &str| {
        let mut plain = String::new();
        for character in collapse(text).chars() {
            plain.extend((is_markdown && "\\`*_[]<>&#|~$".contains(character)).then_some('\\'));
            plain.push(character);
        }
        plain
    };
    let strong = if is_markdown { "**" } else { "" };
    let paragraphs = [
        (rule.title.as_deref()).map(|it| format!("{strong}{}{strong}", plain(it))),
        Some(format!("Rule {}, {}", plain(rule.id.as_str()), rule.level)),
        (rule.source.as_deref()).map(|it| format!("Source: {}", plain(it))),
    ];
    Vec::from_iter(paragraphs.into_iter().flatten()).join("\n\n")
}
