//! `teiproof extract`.

mod to_p5;

use crate::support::{P5, Project, p4};

const TEI: &str = r#"xmlns="http://www.tei-c.org/ns/1.0""#;

fn header_of(document: &str) -> &str {
    let end = "</teiHeader>";
    &document[document.find("<teiHeader").unwrap()..document.find(end).unwrap() + end.len()]
}

fn corpus() -> String {
    let declarations = "<encodingDesc><classDecl><taxonomy><category xml:id='sea'><catDesc>Sea</catDesc>\
                        </category></taxonomy></classDecl></encodingDesc></teiHeader>";
    let classes =
        "<profileDesc><textClass><catRef target='#sea'/></textClass></profileDesc></teiHeader>";
    let [own, member] =
        [declarations, classes].map(|end| header_of(P5).replace("</teiHeader>", end));
    let member = format!("<TEI>{member}<text><body><p>Secret.</p></body></text></TEI>");
    format!("<teiCorpus {TEI}>{own}{member}{member}</teiCorpus>")
}

fn files_in(project: &Project, folder: &str) -> Vec<String> {
    let listing = std::fs::read_dir(project.path(folder)).unwrap();
    let mut names: Vec<_> = listing
        .map(|e| e.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn a_header_comes_out_in_utf8_with_everything_resolved() {
    let document = P5
        .replace(
            "UTF-8\"?>",
            "ISO-8859-1\"?><!DOCTYPE TEI [<!ENTITY us '<name>Harbour</name>'>]>",
        )
        .replace(
            "<TEI ",
            "<TEI xml:lang='en' xmlns:xi='http://www.w3.org/2001/XInclude' ",
        )
        .replace("Harbour Press", "&us; Press<!-- since 1890 -->")
        .replace("<p>Born digital.</p>", "<xi:include href='source.xml'/>");
    let latin1: Vec<u8> = document.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let project = Project::new()
        .with("a.xml", latin1)
        .with("source.xml", format!("<p {TEI}>A log.</p>"));
    let outcome = project.run(&["extract", "a.xml"]).exits(0);
    let header = header_of(P5)
        .replace("<teiHeader>", &format!("<teiHeader {TEI} xml:lang=\"en\">"))
        .replace(
            "Harbour Press",
            "<name>Harbour</name> Press<!-- since 1890 -->",
        )
        .replace("Born digital.", "A log.");
    assert_eq!(
        outcome.stdout,
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{header}\n")
    );
    assert_eq!(outcome.stderr, "");
    project.write("alone.xml", outcome.stdout);
    project.run(&["diff", "a.xml", "alone.xml"]).exits(0);
}

#[test]
fn several_headers_on_standard_output_are_one_document() {
    let project = Project::new().with("a.xml", corpus()).with("b.xml", p4());
    project.write(
        "all.xml",
        project.run(&["extract", "a.xml", "b.xml"]).exits(0).stdout,
    );
    let report = project
        .run(&["check", "all.xml", "--format", "json"])
        .json();
    assert_eq!(report["summary"]["headers"], 4);
}

#[test]
fn files_of_one_name_never_overwrite_each_other() {
    let project = Project::new()
        .with("d/sub/x.xml", P5)
        .with("d/corpus.xml", corpus());
    let inputs = ["a/x.xml", "b/x.xml", "b/X.tei", "c/x-2.xml"];
    for input in inputs {
        project.write(input, P5.replace("1923", input));
    }
    project
        .run(&[&["extract", "d", "--out-dir", "out"], &inputs[..]].concat())
        .exits(0);
    for (input, output) in inputs.iter().zip(["x", "x-2", "X-3", "x-2-2"]) {
        assert!(project.read(&format!("out/{output}.xml")).contains(input));
    }
    assert_eq!(files_in(&project, "out/sub"), ["x.xml"]);
    assert!(project.read("out/corpus.3.xml").contains("catRef"));
}

#[test]
fn no_text_is_ever_overwritten() {
    let project = Project::new()
        .with("a.xml", P5)
        .with("texts/a.xml", P5)
        .with("texts/c.xml", corpus());
    for place in [
        ["--out-dir", "."],
        ["--out-dir", "texts"],
        ["--ihs", "a.xml"],
        ["--ihs", "texts/c.xml"],
    ] {
        project
            .run(&["extract", "a.xml", place[0], place[1]])
            .exits(2);
    }
    let texts = ["a.xml", "texts/a.xml", "texts/c.xml"].map(|file| project.read(file));
    assert_eq!(texts, [P5, P5, &corpus()]);
}

#[test]
fn a_second_run_does_not_take_in_the_first() {
    for (text, options) in [
        (P5, &["--out-dir", "out"][..]),
        (P5, &["--ihs", "out/a.xml"]),
        (&p4(), &["--ihs", "out/a.xml", "--entities"]),
    ] {
        let project = Project::new().with("a.xml", text);
        let run = || {
            project.run(&[&["extract", "."], options].concat()).exits(0);
            (files_in(&project, "out"), project.read("out/a.xml"))
        };
        assert_eq!(run(), run());
    }
}

#[test]
fn an_earlier_header_is_replaced_only_by_one_of_the_same_work() {
    let header = |title: &str, source: &str| {
        format!(
            "<teiHeader xmlns='http://www.tei-c.org/ns/1.0'><fileDesc><titleStmt><title>{title}</title>\
         </titleStmt><sourceDesc><p>{source}</p></sourceDesc></fileDesc></teiHeader>"
        )
    };
    let project = Project::new();
    for (title, source, code) in [
        ("Tides", "A log", 0),
        ("Tides", "A book", 0),
        ("Ebb", "A book", 0),
        ("Stars", "A chart", 2),
    ] {
        project.write("a.xml", header(title, source));
        project
            .run(&["extract", "a.xml", "--out-dir", "out"])
            .exits(code);
        assert_eq!(project.read("out/a.xml").contains(title), code == 0);
    }
}

#[test]
fn a_p4_set_names_the_least_dtd_that_will_do() {
    let named = p4().replace(
        "Harbour Press",
        "<orgName corresp='t'>Harbour Press</orgName>",
    );
    let project = Project::new()
        .with("plain.xml", p4())
        .with("named.xml", named.replace("<title>", "<title id='t'>"));
    let set = |file| {
        project
            .run(&["extract", file, "--ihs", "-"])
            .exits(0)
            .stdout
    };
    assert!(set("plain.xml").contains("\"teishd2.dtd\" [\n<!ENTITY % TEI.XML \"INCLUDE\">\n]>"));
    let set = set("named.xml");
    let selected = set
        .lines()
        .filter_map(|line| line.strip_prefix("<!ENTITY % TEI."));
    let selected: Vec<_> = selected.flat_map(|line| line.split(' ').next()).collect();
    assert_eq!(selected, ["XML", "linking", "names.dates", "prose"]);
    assert!(set.contains("\"tei2.dtd\""));
}

#[test]
fn a_p4_set_of_entities_reads_back_as_its_headers() {
    let project = Project::new()
        .with("in/a.xml", p4())
        .with("in/b.xml", p4().replace("1923", "1924"));
    project
        .run(&["extract", "in", "--ihs", "out/my set#1.xml", "--entities"])
        .exits(0);
    assert_eq!(
        files_in(&project, "out"),
        ["my set#1-01.hdr", "my set#1-02.hdr", "my set#1.xml"]
    );
    project
        .run(&["extract", "in", "--ihs", "inline.xml"])
        .exits(0);
    project
        .run(&["diff", "inline.xml", "out/my set#1.xml"])
        .exits(0);
    let report = project
        .run(&["check", "out", "--format", "json"])
        .exits(0)
        .json();
    assert_eq!(report["summary"]["headers"], 2);
}

#[test]
fn a_p5_set_is_a_valid_corpus_without_the_texts() {
    let project = Project::new()
        .with("in/a.xml", corpus())
        .with("in/b.xml", corpus())
        .with("in/c.xml", P5);
    let outcome = project.run(&["extract", "in", "--ihs", "set.xml"]).exits(0);
    assert_eq!(
        outcome.stderr,
        "Extracted 7 headers from 3 files; 1 id renamed.\n"
    );
    let set = project.read("set.xml");
    assert_eq!(
        (set.matches("\"#sea-2\"").count(), set.contains("Secret")),
        (2, false)
    );
    let checked = project.run(&["check", "set.xml", "--whole-document", "--format", "json"]);
    assert_eq!(checked.exits(0).json()["summary"]["headers"], 8);
}

#[test]
fn a_set_has_one_version() {
    let project = Project::new().with("a.xml", P5).with("b.xml", p4());
    let outcome = project.run(&["extract", ".", "--ihs", "set.xml"]).exits(2);
    assert!(outcome.stderr.contains("both P4 and P5") && !project.path("set.xml").exists());
    project
        .run(&["extract", "a.xml", "--ihs", "set.xml", "--entities"])
        .exits(2);
}

#[test]
fn merging_the_corpus_header_mends_dangling_pointers() {
    let project = Project::new().with("c.xml", corpus());
    let plain = project
        .run(&["extract", "c.xml", "--out-dir", "out"])
        .exits(0);
    assert_eq!(
        plain
            .stderr
            .matches("target=\"#sea\" is left dangling")
            .count(),
        2
    );
    let merged = project
        .run(&["extract", "c.xml", "--out-dir", "out", "--merge-corpus"])
        .exits(0);
    assert!(!merged.stderr.contains("dangling"));
    assert!(
        project
            .read("out/c.2.xml")
            .contains("<catDesc>Sea</catDesc>")
    );
    project.run(&["check", "out"]).exits(0);
}

#[test]
fn a_bad_file_fails_the_run_and_the_rest_are_written() {
    let unresolved = p4()
        .replace("<TEI.2>", "<!DOCTYPE TEI.2 SYSTEM 'house.dtd'><TEI.2>")
        .replace("Harbour", "&house;");
    let project = Project::new()
        .with("in/broken.xml", P5.replace("</title>", ""))
        .with("in/good.xml", P5)
        .with("in/other/pom.xml", "<project/>")
        .with("in/unresolved.xml", unresolved);
    let outcome = project.run(&["extract", "in", "--out-dir", "out"]).exits(1);
    assert!(outcome.stderr.contains("broken.xml") && outcome.stderr.contains("&house;"));
    assert_eq!(files_in(&project, "out"), ["good.xml"]);
    project.run(&["extract", "in/other"]).exits(2);
    assert!(
        project
            .run(&["extract", "in/good.xml", "gone.xml"])
            .exits(2)
            .stdout
            .contains("Tide")
    );
}

#[test]
fn an_included_member_is_extracted_once() {
    let include = "<include xmlns='http://www.w3.org/2001/XInclude' href='member.xml'/>";
    let corpus = format!("<teiCorpus {TEI}>{}{include}</teiCorpus>", header_of(P5));
    let project = Project::new()
        .with("in/corpus.xml", corpus)
        .with("in/member.xml", P5);
    project.run(&["extract", "in", "--out-dir", "out"]).exits(0);
    assert_eq!(files_in(&project, "out"), ["corpus.1.xml", "corpus.2.xml"]);
}

/// The most memory that the command has used by the time it has printed half of `length` bytes.
#[cfg(target_os = "linux")]
fn peak_memory_while_printing(project: &Project, arguments: &[&str], length: usize) -> usize {
    use std::io::Read;
    use std::process::{Command, Stdio};

    let mut child = Command::new(crate::support::binary())
        .current_dir(project.path(""))
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut stdout = child.stdout.take().unwrap();
    let read = std::io::copy(
        &mut (&mut stdout).take(length as u64 / 2),
        &mut std::io::sink(),
    );
    assert_eq!(read.unwrap(), length as u64 / 2);
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    drop(stdout);
    assert!(child.wait().unwrap().success());
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    peak.unwrap()
        .trim_end_matches("kB")
        .trim()
        .parse::<usize>()
        .unwrap()
        * 1024
}

#[test]
#[cfg(target_os = "linux")]
fn merged_members_are_not_held_all_at_once() {
    const DESCRIPTION: usize = 100_000;
    let peak = |members: usize, form: &[&str]| {
        let member = format!("<TEI>{}</TEI>", header_of(P5));
        let corpus = corpus()
            .replace("Sea<", &format!("{}<", "s".repeat(DESCRIPTION)))
            .replace("</teiCorpus>", &(member.repeat(members) + "</teiCorpus>"));
        let project = Project::new().with("corpus.xml", corpus);
        let arguments = [&["extract", "corpus.xml", "--merge-corpus"], form].concat();
        peak_memory_while_printing(&project, &arguments, members * DESCRIPTION)
    };
    for form in [&[][..], &["--ihs", "-"]] {
        let (few, many) = (peak(10, form), peak(410, form));
        assert!(
            many < few + 200 * DESCRIPTION,
            "{form:?}: {few} bytes, then {many}"
        );
    }
}
