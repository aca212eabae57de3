//! The engine through its requests, with a host in memory. tests/web drives the page itself.

use std::io;
use std::sync::{Arc, Mutex};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use super::host::{Blob, Host};
use super::session::Session;
use super::{request, typing};
use crate::diagnostic::Piece;
use crate::workspace::bundle::{Bundle, zipped};

const LETTER: &str = "<TEI xmlns='http://www.tei-c.org/ns/1.0'>\r\n<teiHeader><fileDesc>\r\n\
    <titleStmt><title>Café</title></titleStmt>\n<publicationStmt><p>None</p></publicationStmt>\r\n\
    <sourceDesc><p>None</p></sourceDesc>\r\n</fileDesc></teiHeader>\r\n<text><body><p/></body></text></TEI>";

#[derive(Default)]
struct Blobs(Mutex<Vec<Vec<u8>>>);

impl Host for Blobs {
    fn read(&self, blob: Blob) -> io::Result<Vec<u8>> {
        Ok(self.0.lock().unwrap()[blob.blob as usize].clone())
    }

    fn keep(&self, bytes: &[u8]) -> Blob {
        let mut all = self.0.lock().unwrap();
        all.push(bytes.to_vec());
        Blob {
            blob: all.len() as u32 - 1,
            size: bytes.len() as u64,
        }
    }

    fn progress(&self, _: usize, _: usize, _: &str) {}
}

struct Page(Option<Session>, Arc<Blobs>);

impl Page {
    fn with(files: &[(&str, &[u8])], too_hard: &[&str]) -> Self {
        let blobs = Arc::new(Blobs::default());
        let files = files
            .iter()
            .map(|(path, bytes)| json!({ "path": path, "content": blobs.keep(bytes) }));
        let load = json!({
            "command": "load", "bundle": blobs.keep(&Bundle::default().to_zip().unwrap()), "profile": "tei",
            "files": Vec::from_iter(files), "changes": [], "too_hard": too_hard,
        });
        let mut page = Self(None, blobs);
        page.ask(load);
        page
    }

    fn reply(&mut self, request: Value) -> Value {
        request::answer(&mut self.0, self.1.clone(), request.to_string().as_bytes())
    }

    fn ask(&mut self, request: Value) -> Value {
        let mut reply = self.reply(request);
        assert_eq!(reply["error"], Value::Null);
        reply["answer"].take()
    }

    fn bytes(&self, blob: &Value) -> Vec<u8> {
        self.1
            .read(serde_json::from_value(blob.clone()).unwrap())
            .unwrap()
    }

    /// Makes the changes that a request gives, and gives the bytes of the first.
    fn change(&mut self, request: Value) -> Vec<u8> {
        let changes = self.ask(request)["changes"].take();
        self.ask(json!({ "command": "change", "changes": changes }));
        self.bytes(&changes[0]["content"])
    }

    fn type_in(&mut self, path: &str, from: &str, to: &str) -> Vec<u8> {
        let opened = self.ask(json!({ "command": "open", "path": path }));
        let text = opened["text"].as_str().unwrap().replace(from, to);
        self.change(json!({ "command": "edit", "path": path, "text": text }))
    }

    fn table(&mut self) -> String {
        let blob = self.ask(json!({ "command": "report", "format": "csv" }));
        String::from_utf8(self.bytes(&blob)).unwrap()
    }
}

#[test]
fn typing_keeps_the_encoding_and_every_line_end() {
    let text = format!("<?xml version='1.0' encoding='ISO-8859-1'?>\r\n{LETTER}");
    let latin = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let mut page = Page::with(&[("a.xml", &latin(&text))], &[]);
    let typed = page.type_in("a.xml", "<p>None</p></source", "<p>Brontë’s</p>\n</source");
    assert_eq!(
        typed,
        latin(&text.replace("<p>None</p></source", "<p>Brontë&#x2019;s</p>\r\n</source"))
    );
}

#[test]
fn a_file_with_bytes_that_cannot_be_shown_is_not_edited() {
    let mut page = Page::with(&[("a.xml", b"<TEI>Caf\xe9</TEI>")], &[]);
    let opened = page.ask(json!({ "command": "open", "path": "a.xml" }));
    assert!(opened["locked"].as_str().unwrap().contains("would be lost"));
    let reply = page.reply(json!({ "command": "edit", "path": "a.xml", "text": "<TEI/>" }));
    assert!(reply["error"].is_string());
}

#[test]
fn a_change_to_a_part_in_a_zip_is_seen_by_its_whole_and_can_be_undone() {
    let include =
        "<include xmlns='http://www.w3.org/2001/XInclude' href='title.txt' parse='text'/>";
    let whole = LETTER.replace(
        "<title>Café</title>",
        "<include xmlns='http://www.w3.org/2001/XInclude' href='t.inc'/>",
    );
    let part = format!("<title xmlns='http://www.tei-c.org/ns/1.0'>{include}</title>");
    let members = [
        ("a.xml", whole.as_bytes()),
        ("t.inc", part.as_bytes()),
        ("title.txt", b"Tides"),
    ];
    let mut page = Page::with(&[("all.zip", &zipped(members.into_iter()).unwrap())], &[]);
    assert!(page.table().contains(r#""all.zip/a.xml","pass""#));
    let typed = page.type_in("all.zip/t.inc", "<title ", "<title colour='red' ");
    assert!(page.table().contains(r#""all.zip/a.xml","fail""#));

    let files = json!([{ "path": "all.zip/t.inc", "content": page.1.keep(&typed) }]);
    let zip = page.ask(json!({ "command": "zip", "files": files }));
    let mut zip = zip::ZipArchive::new(io::Cursor::new(page.bytes(&zip))).unwrap();
    assert!(zip.by_name("all/t.inc").is_ok());
    page.ask(
        json!({ "command": "change", "changes": [{ "path": "all.zip/t.inc", "content": null }] }),
    );
    assert!(page.table().contains(r#""all.zip/a.xml","pass""#));
}

#[test]
fn a_repair_that_was_offered_for_other_text_is_refused() {
    let faulty = LETTER.replace("<title>", "<title level='M'>");
    let mut page = Page::with(&[("a.xml", faulty.as_bytes())], &[]);
    let shown = json!({ "files": 1, "findings": { "a.xml": 1 } });
    let results = page.ask(json!({ "command": "results", "shown": shown }));
    let (_, rest) = results["files"]
        .as_str()
        .unwrap()
        .split_once("data-finding=\"")
        .unwrap();
    let repair = json!({ "command": "repair", "finding": rest.split('"').next() });
    assert_eq!(
        page.change(repair.clone()),
        faulty.replace("'M'", "'m'").as_bytes()
    );
    assert!(
        page.reply(repair)["error"]
            .as_str()
            .unwrap()
            .contains("has changed")
    );
}

#[test]
fn what_cannot_be_read_is_listed_and_the_rest_is_checked() {
    let letter = LETTER.as_bytes();
    let mut page = Page::with(
        &[("a.xml", letter), ("b.xml", letter), ("c.zip", b"no zip")],
        &["b.xml"],
    );
    let table = page.table();
    for row in [
        r#""a.xml","pass""#,
        r#""b.xml","error""#,
        r#""c.zip","error""#,
    ] {
        assert!(table.contains(row), "{row}\n{table}");
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn edits_give_the_typed_text(text in "(a|é|𝔘|\n|\r\n){0,12}", typed in "(a|é|b|\n){0,12}") {
        let mut edited = text.clone();
        for edit in typing::edits(&text, &typed).into_iter().rev() {
            let [Piece::New(new)] = &edit.with[..] else { unreachable!() };
            edited.replace_range(edit.range, new);
        }
        prop_assert_eq!(typing::as_shown(&edited), typed);
        prop_assert!(typing::edits(&text, &typing::as_shown(&text)).is_empty());
    }
}
