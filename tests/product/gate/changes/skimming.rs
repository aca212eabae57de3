//! With no rule across files, unchanged files are not checked. No change may slip by for that.

use super::*;

const ENTITY: &str = "?><!DOCTYPE TEI [<!ENTITY press SYSTEM 'press.ent'>]>";
const PREFIX: &str = "</fileDesc><encodingDesc><listPrefixDef><prefixDef ident='org' \
    matchPattern='(.+)' replacementPattern='orgs.list#$1'/></listPrefixDef></encodingDesc>";

fn utf_16(text: &str) -> Vec<u8> {
    let marked = format!("\u{feff}{}", text.replace("UTF-8", "UTF-16"));
    marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn invalid() -> String {
    P5.replace("<date>", "<dte/><date>")
}

/// Each file but `old.xml` passes, and draws on one other in its own way.
fn collection() -> Project {
    let prefixed = corpus(&["prefixed.part"]).replace("<include xmlns=", "<xi:include xmlns:xi=");
    let project = Project::new()
        .with("a.xml", P5)
        .with("old.xml", invalid())
        .with("plain.xml", corpus(&["plain.part"]))
        .with("prefixed.xml", prefixed)
        .with("wide.xml", utf_16(&corpus(&["wide.part"])))
        .with(
            "entity.xml",
            P5.replace("?>", ENTITY).replace("Harbour Press", "&press;"),
        )
        .with("press.ent", "Harbour Press")
        .with(
            "pointing.xml",
            P5.replace("<publisher>", "<publisher ref='org:press'>")
                .replace("</fileDesc>", PREFIX),
        )
        .with("orgs.list", "<org xml:id='press'/>")
        .with(
            "naming.xml",
            P5.replace("<title>", "<title facs='title%20page.jpg'>"),
        )
        .with("title page.jpg", "1");
    for part in ["plain.part", "prefixed.part", "wide.part"] {
        project.write(part, P5);
    }
    commit(&project.path(""));
    project
}

fn judged(project: &Project, more: &[&str]) -> Vec<String> {
    project
        .check(&[&[".", "--fail-on=warning"], &SINCE[..], more].concat())
        .statuses()
}

#[test]
fn each_way_to_draw_on_a_changed_file_is_seen() {
    let project = collection();
    assert_eq!(judged(&project, &[]), NONE);
    let changes = [
        ("plain.part", invalid(), "fail plain.xml"),
        ("prefixed.part", invalid(), "fail prefixed.xml"),
        ("wide.part", invalid(), "fail wide.xml"),
        ("press.ent", "<dte/>".to_owned(), "fail entity.xml"),
    ];
    for (name, text, expected) in changes {
        let before = project.read(name);
        project.write(name, text);
        assert_eq!(judged(&project, &[]), [expected]);
        project.write(name, before);
    }
    fs::remove_file(project.path("title page.jpg")).unwrap();
    assert_eq!(judged(&project, &[]), ["fail naming.xml"]);
    project.write("title page.jpg", "1");
    project.write("orgs.list", "<org xml:id='gone'/>");
    let all = project.check(&[".", "--fail-on=warning"]).statuses();
    assert!(all.contains(&"fail pointing.xml".to_owned()));
    assert_eq!(judged(&project, &[]), all);
}

#[test]
fn a_change_to_what_schematron_reads_is_seen() {
    let lookups = [
        "doc('open.list')/*/@n = 'yes'",
        "function-lookup(xs:QName('fn:doc'), 1)('open.list')/*/@n = 'yes'",
    ];
    for test in lookups {
        let schema = format!(
            "<schema xmlns='http://purl.oclc.org/dsdl/schematron' queryBinding='xslt3'>\
             <ns prefix='fn' uri='http://www.w3.org/2005/xpath-functions'/>\
             <pattern><rule context='*:title'><assert test=\"{test}\">Closed.</assert></rule></pattern></schema>"
        );
        let project = (Project::new().with("a.xml", P5).with("house.sch", schema))
            .with("open.list", "<list n='yes'/>");
        commit(&project.path(""));
        assert_eq!(judged(&project, &["--schema", "house.sch"]), NONE);
        project.write("open.list", "<list n='no'/>");
        assert_eq!(
            judged(&project, &["--schema", "house.sch"]),
            ["fail a.xml"],
            "{test}"
        );
    }
}

#[test]
fn a_change_to_the_schema_that_a_file_names_is_seen() {
    let model = "?><?xml-model href='house.sch'?>";
    let schema = |test: &str| {
        format!(
            "<schema xmlns='http://purl.oclc.org/dsdl/schematron'><pattern><rule context='/*/*/*'>\
             <assert test='{test}'>No.</assert></rule></pattern></schema>"
        )
    };
    let project =
        (Project::new().with("a.xml", P5.replace("?>", model))).with("house.sch", schema("true()"));
    commit(&project.path(""));
    assert_eq!(judged(&project, &["--xml-model"]), NONE);
    project.write("house.sch", schema("false()"));
    assert_eq!(judged(&project, &["--xml-model"]), ["fail a.xml"]);
}

#[test]
fn the_default_profile_does_not_check_an_unchanged_file() {
    let project = Project::new()
        .with("a.xml", P5)
        .with("b.xml", P5)
        .with("c.xml", P5);
    commit(&project.path(""));
    project.write("a.xml", invalid());
    let timings = project
        .check(&[".", "--changed-since", "main", "--timings"])
        .exits(1)
        .stderr;
    let line = timings
        .lines()
        .find(|it| it.ends_with("tei-p5/schema"))
        .unwrap();
    assert_eq!(line.split_whitespace().nth(2), Some("1"), "{timings}");
}

#[test]
fn a_deleted_file_is_missed_however_a_rule_comes_by_its_name() {
    let tests = [
        "{select: .//publisher, value: \"concat(., '.pdf')\", resolves: file}",
        "{select: \"text-values('facs')\", resolves: file}",
    ];
    for test in tests {
        let profile = format!(
            "teiproof: 1\nprofile: files\nrules:\n  r: {{level: required, then: [{test}]}}\n"
        );
        let text = P5
            .replace("Harbour Press", "Press")
            .replace("<body>", "<body facs='Press.pdf'>");
        let project = (Project::new()
            .with("files.yaml", profile)
            .with("Press.pdf", "1"))
        .with("a.xml", P5.replace("Harbour Press", "Kept"))
        .with("Kept.pdf", "1")
        .with("b.xml", text);
        commit(&project.path(""));
        assert_eq!(judged(&project, &["-p", "files.yaml"]), NONE);
        fs::remove_file(project.path("Press.pdf")).unwrap();
        assert_eq!(
            judged(&project, &["-p", "files.yaml"]),
            ["fail b.xml"],
            "{test}"
        );
    }
}

#[test]
fn the_word_for_a_header_is_no_header() {
    let project = Project::new().with("a.xml", "<t xmlns='u'><!-- <teiHeader> --></t>");
    commit(&project.path(""));
    project.check(&[".", "--changed-since", "main"]).exits(2);
}
