//! What is particular to Windows. `TEIPROOF` names a command that runs the Windows program under
//! wine, as `scripts/check-windows` sets it. The program of this system is the other side.

// Shared with the product tests, which use the parts that these do not.
#[path = "product/support.rs"]
pub mod support;

use std::process::Command;

use support::{Outcome, P5, Project, binary};

const HOUSE: &str = "teiproof: 1\nprofile: house\nextends: [tei]\nrules:\n  \
    size: {level: recommended, then: [{has: fileDesc/extent}]}\n";

fn faulty() -> String {
    P5.replace("<publisher>", "<idno>1</idno><publisher>")
}

fn crlf(text: &str) -> String {
    text.replace('\n', "\r\n")
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

fn on_windows(project: &Project, line: &str) -> Outcome {
    assert_ne!(
        binary(),
        env!("CARGO_BIN_EXE_teiproof"),
        "run scripts/check-windows"
    );
    project.run(&words(line))
}

fn on_linux(project: &Project, line: &str) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_teiproof"));
    let command = command.args(words(line)).current_dir(project.path(""));
    command.output().unwrap().into()
}

fn edition() -> Project {
    let including = P5.replace(
        "<publisher>Harbour Press</publisher>",
        "<include xmlns='http://www.w3.org/2001/XInclude' href='parts/Press.part'/>",
    );
    Project::new()
        .with("house.yaml", HOUSE)
        .with("Briefe/März/a.xml", faulty())
        .with("Briefe/b.xml", including)
        .with(
            "Briefe/parts/Press.part",
            "<publisher xmlns='http://www.tei-c.org/ns/1.0'>P</publisher>",
        )
}

#[test]
fn every_way_to_spell_a_path_gives_the_report_of_linux() {
    let project = edition();
    let expected = on_linux(&project, "check Briefe --format json").exits(1);
    for spelling in ["Briefe", r"Briefe\", "BRIEFE", r"Briefe\*.xml Briefe\März"] {
        let outcome = on_windows(&project, &format!("check {spelling} --format json")).exits(1);
        let sorted = |it: &Outcome| std::collections::BTreeSet::from_iter(it.statuses());
        assert_eq!(sorted(&outcome), sorted(&expected), "{spelling}");
        assert_eq!(outcome.findings(), expected.findings(), "{spelling}");
    }
    let absolute = format!("Z:{}", project.path("Briefe/März").display());
    let outcome = on_windows(
        &project,
        &format!("check {} --format json", absolute.replace('/', r"\")),
    );
    assert_eq!(
        outcome.exits(1).statuses(),
        [format!("fail {absolute}/a.xml")]
    );
}

#[test]
fn a_pattern_that_matches_nothing_is_no_pass() {
    on_windows(&edition(), r"check Briefe\*.tei").exits(2);
}

#[test]
fn a_reference_in_the_wrong_case_fails_as_on_linux() {
    let project = edition();
    project.write(
        "Briefe/b.xml",
        project
            .read("Briefe/b.xml")
            .replace("Press.part", "press.part"),
    );
    let line = "check Briefe/b.xml --format json";
    let expected = on_linux(&project, line).exits(1).places();
    assert_eq!(on_windows(&project, line).exits(1).places(), expected);
}

#[test]
fn a_baseline_holds_on_the_other_system_and_with_other_line_ends() {
    let project = edition();
    on_windows(
        &project,
        r"check .\briefe -p house.yaml --write-baseline windows.json",
    )
    .exits(0);
    on_linux(
        &project,
        "check Briefe -p house.yaml --write-baseline linux.json",
    )
    .exits(0);
    assert_eq!(project.read("windows.json"), project.read("linux.json"));
    project.write("Briefe/März/a.xml", crlf(&faulty()));
    let gate = "check Briefe -p house.yaml --fail-on warning --baseline";
    on_linux(&project, &format!("{gate} windows.json")).exits(0);
    on_windows(&project, &format!("{gate} linux.json")).exits(0);
    project.write("Briefe/März/c.xml", faulty().replace("Tide", "Moon"));
    on_windows(&project, &format!("{gate} linux.json")).exits(1);
}

#[test]
fn a_certificate_holds_on_the_other_system() {
    let project = edition().with("Briefe/März/a.xml", P5);
    on_linux(&project, "certify Briefe -p house.yaml --out linux.json").exits(0);
    project.write("house.yaml", crlf(HOUSE));
    on_windows(&project, "certify BRIEFE -p house.yaml --out windows.json").exits(0);
    assert!(project.read("windows.json").contains("\"März/a.xml\""));
    on_windows(&project, "verify linux.json Briefe").exits(0);
    project.write("house.yaml", HOUSE);
    on_linux(&project, "verify windows.json Briefe").exits(0);
    project.write("Briefe/März/a.xml", P5.replace("Tide", "Moon"));
    on_windows(&project, "verify linux.json Briefe").exits(1);
}

#[test]
fn a_repair_keeps_the_line_ends() {
    let project = Project::new()
        .with("a.xml", crlf(&faulty()))
        .with("b.xml", faulty());
    on_windows(&project, "fix *.xml").exits(0);
    assert_ne!(project.read("b.xml"), faulty());
    assert_eq!(project.read("a.xml"), crlf(&project.read("b.xml")));
}

fn exporters(cases: &[&str]) -> Project {
    let cases = cases.iter().map(|it| format!("  - {{{it}}}\n"));
    let suite = format!(
        "teiproof: 1\nprofile: tei-p5\ncases:\n{}",
        String::from_iter(cases)
    );
    Project::new()
        .with("a.suite.yaml", crlf(&suite))
        .with("in/a b.src", P5)
}

#[test]
fn exporters_are_programs_or_batch_files() {
    let project = exporters(&[
        "name: file, inputs: in/*.src, run: [./export.cmd, '{input}', '{output}'], golden: golden/a.xml",
        "name: no ending, inputs: in/*.src, run: [./export, '{input}', '{output}']",
        "name: refusal, run: [cmd, /c, 'exit 3'], exit: 3",
    ]);
    project.write(
        "export.cmd",
        crlf("@echo off\ncopy /b \"%~f1\" \"%~f2\" >nul\n"),
    );
    on_windows(&project, "test a.suite.yaml").exits(1);
    on_windows(&project, "test a.suite.yaml --accept").exits(0);
    project.write("golden/a.xml", crlf(&project.read("golden/a.xml")));
    let text = on_windows(&project, "test a.suite.yaml").exits(0).stdout;
    assert!(text.contains("3 passed"), "{text}");
}

#[test]
fn an_exporter_that_hangs_is_ended_with_all_that_it_started() {
    let project = exporters(&["name: slow, run: [./outer.cmd], timeout: 3s"])
        .with("outer.cmd", crlf("@echo off\ncmd /c inner.cmd\n"))
        .with(
            "inner.cmd",
            crlf("@echo off\n:again\necho .>>beats\ngoto again\n"),
        );
    let outcome = on_windows(&project, "test a.suite.yaml");
    assert_ne!(outcome.code, 0);
    assert!(outcome.stdout.contains("3s"), "{outcome:?}");
    let beats = project.read("beats");
    on_windows(&project, "check in/*.src").exits(0);
    assert_eq!(project.read("beats"), beats);
}

#[test]
fn the_program_holds_the_engine_of_the_checker_page() {
    let project = edition();
    on_windows(&project, r"pack -p .\house.yaml --out page.html").exits(0);
    assert!(project.read("page.html").len() > 1_000_000);
}
