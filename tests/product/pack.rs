//! `teiproof pack`, with a stand-in for the engine. `tests/web` tries the page itself.

use std::io::Write;

use crate::support::{Outcome, P5, Project, command};

const HOUSE: &str = "teiproof: 1\nprofile: house\nextends: [tei]\nschema: {builtin: p5, schematron: rules/house.sch}\n";
const SCHEMA: &str = "<schema xmlns='http://purl.oclc.org/dsdl/schematron' queryBinding='xslt2'><pattern>\
    <rule context='*:title'><assert test=\"doc('open.xml')/*\">Closed.</assert></rule></pattern></schema>";

fn engine_of(release: &str) -> Vec<u8> {
    let builder = flate2::GzBuilder::new().filename(format!("teiproof-{release}-engine.wasm"));
    let mut packer = builder.write(Vec::new(), flate2::Compression::fast());
    packer.write_all(b"\0asm").unwrap();
    packer.finish().unwrap()
}

fn house() -> Project {
    Project::new()
        .with("engine.gz", engine_of(env!("CARGO_PKG_VERSION")))
        .with("house.yaml", HOUSE)
        .with("rules/house.sch", SCHEMA)
        .with("rules/open.xml", "<open/>")
        .with("rules/unused.xml", "<unused/>")
}

fn pack(project: &Project, options: &[&str]) -> Outcome {
    let mut command = command(&project.path(""));
    let command = command.env("TEIPROOF_ENGINE", "engine.gz").arg("pack");
    command.args(options).output().unwrap().into()
}

#[test]
fn a_page_holds_the_files_that_the_profile_needs_and_is_the_same_each_time() {
    let project = house();
    let text = pack(&project, &["-p", "house.yaml", "--out", "a.html"])
        .exits(0)
        .stdout;
    assert!(
        text.ends_with("It checks against house, and holds 3 files for that.\n"),
        "{text}"
    );
    pack(&project, &["-p", "house.yaml", "--out", "b.html"]).exits(0);
    let page = project.read("a.html");
    assert!(page == project.read("b.html") && page.contains("default-src 'none'"));
    assert!(!page.contains(project.path("").to_str().unwrap()));
    let text = pack(&project, &["--out", "c.html"]).exits(0).stdout;
    assert!(text.contains("offers the built-in profiles"), "{text}");
}

#[test]
fn without_its_own_engine_it_writes_nothing() {
    let project = house().with("engine.gz", engine_of("0.0.1"));
    let refusal = |cause: &str| {
        let text = pack(&project, &["--out", "a.html"]).exits(2).stderr;
        assert!(
            text.contains(cause) && !project.path("a.html").exists(),
            "{text}"
        );
    };
    refusal("is not the engine of this release");
    project.write("engine.gz", "");
    refusal("is not the engine of this release");
    std::fs::remove_file(project.path("engine.gz")).unwrap();
    refusal("scripts/build-web");
}

#[test]
fn what_a_page_cannot_hold_is_said() {
    let configuration = "teiproof: 1\nprofile: house.yaml\nexclude: [old]\nxml-model: true\n";
    let project = (house().with("teiproof.yaml", configuration)).with(
        "rules/house.sch",
        SCHEMA.replace("open.xml", "https://example.org/open.xml"),
    );
    let text = pack(&project, &["--out", "a.html"]).exits(0).stderr;
    assert!(text.contains("leaves out `exclude`"), "{text}");
    assert!(text.contains("holds no schema that files name"), "{text}");
    assert!(
        text.contains("cannot read https://example.org/open.xml"),
        "{text}"
    );
}

#[test]
fn it_replaces_no_file_that_is_needed() {
    let project = house().with("a.xml", P5);
    for name in [
        "a.xml",
        "house.yaml",
        "rules/house.sch",
        "rules/open.xml",
        "engine.gz",
    ] {
        let before = std::fs::read(project.path(name)).unwrap();
        pack(&project, &["-p", "house.yaml", "--out", name]).exits(2);
        assert_eq!(std::fs::read(project.path(name)).unwrap(), before, "{name}");
    }
}
