//! How programs are run, and how they can go wrong.

use std::process::{Command, Stdio};
use std::time::Duration;

use super::{suite, test, verdicts};
use crate::support::{P5, Project};

fn project(cases: &[&str]) -> Project {
    Project::new()
        .with("sub/in/a.src", P5)
        .with("sub/in/b.src", P5.replace("Tide tables", "Charts"))
        .with("sub/a.suite.yaml", suite("profile: tei-p5", cases))
}

#[test]
fn output_comes_by_any_way() {
    let project = project(&[
        "name: argument, inputs: in/a.src, run: [cat, '{input}']",
        "name: stdin, inputs: in/a.src, run: [cat]",
        "name: file, inputs: in/a.src, run: [cp, '{input}', '{output}']",
        "name: env, inputs: in/a.src, run: [sh, -c, 'cat $D/$N'], env: {D: in, N: '{name}'}",
        "name: alone, run: [cat, in/a.src]",
        "name: script, run: [./export]",
        "name: paired, inputs: in/*.src, run: [cp, '{inputs}', '{output-dir}'], output: '{name}'",
        "name: folder, run: [cp, -R, site/., '{output-dir}']",
        "name: exists, output: site/**/c.xml",
        "name: of each, inputs: in/*, output: 'in/{stem}.src'",
    ]);
    project.write("sub/site/deep/c.xml", P5);
    project.write("sub/site/map.xml", "<urlset/>");
    project.write("sub/export", "#!/bin/sh\ncat in/a.src\n");
    assert!(
        Command::new("chmod")
            .arg("+x")
            .arg(project.path("sub/export"))
            .status()
            .unwrap()
            .success()
    );
    let outcome = test(&project, &["-j", "4"]).exits(0);
    let names = [
        "argument: in/a.src",
        "stdin: in/a.src",
        "file: in/a.src",
        "env: in/a.src",
        "alone",
        "script",
        "paired: in/a.src",
        "paired: in/b.src",
        "folder: deep/c.xml",
        "exists: site/deep/c.xml",
        "of each: in/a.src",
        "of each: in/b.src",
    ];
    assert_eq!(
        verdicts(&outcome),
        names.map(|name| format!("{name}: pass"))
    );
    assert_eq!(outcome.stdout, test(&project, &["-j", "1"]).stdout);
    for name in ["folder: deep/c.xml", "paired: in/b.src"] {
        assert_eq!(
            verdicts(&test(&project, &["-k", name])),
            [format!("{name}: pass")]
        );
    }
}

#[test]
fn no_case_passes_by_doing_nothing() {
    let outcome = test(
        &project(&[
            "name: silent, run: ['true'], expect: [xml/well-formed]",
            "name: blank, run: [echo]",
            "name: no file, run: ['true', '{output}']",
            "name: empty file, run: [touch, '{output}']",
            "name: pipe, run: [mkfifo, '{output}']",
            "name: empty folder, run: ['true', '{output-dir}']",
            "name: half, inputs: in/*, run: [cp, in/a.src, '{output-dir}'], output: '{name}'",
            "name: not TEI, run: [echo, <html/>]",
            "name: no input, inputs: in/*.md, run: [cat], known-failure: any",
            "name: no output, output: out/*.xml",
            "name: lost, inputs: in/a.src, output: 'out/{stem}.xml'",
            "name: idle, run: [cat, in/a.src], rules: {r: {given: revisionDesc, then: {has: change}}}",
            "name: crash, run: [sh, -c, 'cat in/a.src; exit 3']",
            "name: killed, run: [sh, -c, 'kill -9 $$'], exit: non-zero",
            "name: flood, run: ['yes'], max-output: 1M",
            "name: flooded file, run: [cp, in/a.src, '{output}'], max-output: 100",
        ]),
        &[],
    );
    let wanted = [
        "silent: error no-output",
        "blank: error no-output",
        "no file: error no-output",
        "empty file: error no-output",
        "pipe: error no-output",
        "empty folder: error no-output",
        "half: in/a.src: pass",
        "half: in/b.src: error no-output",
        "not TEI: fail findings",
        "no input: fail nothing-tested",
        "no output: fail nothing-tested",
        "lost: in/a.src: error no-output",
        "idle: fail nothing-tested",
        "crash: error crash",
        "killed: error crash",
        "flood: error flood",
        "flooded file: error flood",
    ];
    assert_eq!(verdicts(&outcome.exits(1)), wanted);
}

#[test]
fn no_file_of_a_batch_goes_unmentioned() {
    let copy = "run: [cp, -R, site/., '{output-dir}']";
    let publisher = "<publisher>Harbour Press</publisher>";
    let include = "<include xmlns='http://www.w3.org/2001/XInclude' href='part.xml'/>";
    let project = project(&[
        &format!("name: open, {copy}"),
        &format!("name: paired, {copy}, inputs: in/a.src, output: '{{stem}}.xml'"),
    ])
    .with("sub/site/a.xml", P5.replace(publisher, include))
    .with(
        "sub/site/part.xml",
        "<publisher xmlns='http://www.tei-c.org/ns/1.0'>H</publisher>",
    )
    .with("sub/site/bad.xml", P5.replace(publisher, ""))
    .with("sub/site/index.xml", P5)
    .with("sub/site/map.xml", "<urlset/>")
    .with(
        "sub/site/page.xml",
        "<html><body>Server error</body></html>",
    );
    let outcome = test(&project, &[]).exits(1);
    let wanted = [
        "open: a.xml: pass",
        "open: bad.xml: fail findings",
        "open: index.xml: pass",
        "open: page.xml: fail findings",
        "paired: in/a.src: pass",
        "paired: bad.xml: fail findings",
        "paired: index.xml: pass",
        "paired: page.xml: fail findings",
    ];
    assert_eq!(verdicts(&outcome), wanted);
    let remarks = outcome.json()["suites"][0]["remarks"].to_string();
    let times = ["map.xml", "index.xml", "part.xml"].map(|it| remarks.matches(it).count());
    assert_eq!(times, [2, 1, 0], "{remarks}");
}

#[test]
fn a_missing_program_is_no_refusal_and_no_known_failure() {
    let project =
        project(&["name: a, run: [no-such-exporter], exit: non-zero, known-failure: any"]);
    assert_eq!(
        verdicts(&test(&project, &[]).exits(2)),
        ["a: error missing-program"]
    );
}

#[test]
fn a_crash_shows_the_tail_of_standard_error() {
    let project = project(&["name: a, run: [sh, -c, 'seq 100 >&2; echo ::error::x >&2; exit 3']"]);
    let text = project.run(&["test"]).exits(1).stdout;
    assert!(
        text.contains("exit code 3") && text.contains("stderr: 100\n"),
        "{text}"
    );
    assert!(!text.contains("stderr: 50\n") && !text.lines().any(|it| it.trim().starts_with("::")));
}

#[test]
fn negative_cases_and_known_failures() {
    let refuse = "run: [sh, -c, 'echo no title >&2; exit 3']";
    let project = project(&[
        &format!("name: code, {refuse}, exit: 3, stderr: no title"),
        &format!("name: any, {refuse}, exit: non-zero"),
        &format!("name: other code, {refuse}, exit: 4"),
        &format!("name: other words, {refuse}, exit: 3, stderr: no date"),
        &format!("name: output too, {refuse}, exit: 3, expect: []"),
        &format!("name: known, {refuse}, known-failure: not yet"),
        "name: accepts, run: [cat, in/a.src], exit: non-zero",
        "name: mended, run: [cat, in/a.src], known-failure: not yet",
        "name: finding, run: [sed, /publisher/d, in/a.src], expect: [tei-p5/schema], profile: p.yaml",
    ]);
    project.write("sub/p.yaml", "teiproof: 1\nprofile: p\nextends: tei-p5\n");
    let wanted = [
        "code: pass",
        "any: pass",
        "other code: fail refusal",
        "other words: fail refusal",
        "output too: error no-output",
        "known: known-failure crash",
        "accepts: fail refusal",
        "mended: fail unexpected-pass",
        "finding: pass",
    ];
    assert_eq!(verdicts(&test(&project, &[]).exits(1)), wanted);
}

#[test]
fn a_file_name_is_never_an_option_and_never_split() {
    let names = [
        "--version.src",
        "a b; touch hit.src",
        "$(touch hit).src",
        "{output}.src",
        "é'\".src",
    ];
    let project = project(&["name: a, inputs: '*.src', run: [cat, '{input}']"]);
    names
        .iter()
        .for_each(|name| project.write(&format!("sub/{name}"), P5));
    assert_eq!(
        test(&project, &[]).exits(0).json()["summary"]["passed"],
        names.len()
    );
    assert!(!project.path("sub/hit").exists() && !project.path("sub/hit.src").exists());
}

#[test]
fn own_rules_can_use_values_from_the_input() {
    let rules = "from-input: {title: '<title>(.*)</title>'}, \
                 rules: {title: {then: {select: .//title, count: 1, equals: $title}}}";
    let project = project(&[&format!(
        "name: a, inputs: in/*, run: [cat, in/a.src], {rules}"
    )]);
    project.write("sub/in/c.src", "no title");
    let outcome = test(&project, &[]).exits(1);
    let wanted = [
        "a: in/a.src: pass",
        "a: in/b.src: fail findings",
        "a: in/c.src: fail nothing-tested",
    ];
    assert_eq!(verdicts(&outcome), wanted);
    let finding = &outcome.json()["suites"][0]["cases"][1]["unexpected"][0];
    assert_eq!(
        [&finding["rule"], &finding["file"]],
        ["case/title", "<output>/b.xml"]
    );
}

/// A program whose child would live for ten minutes, and says who it is.
const LINGERING: &str = "run: [sh, -c, 'sleep 600 & echo $! > pid.new; mv pid.new pid; wait']";

fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..1200).any(|_| {
        std::thread::sleep(Duration::from_millis(25));
        holds()
    })
}

/// Or is dead, and waits only for a parent to notice.
fn has_ended(project: &Project) -> bool {
    let pid = project.read("sub/pid");
    let status = std::fs::read_to_string(format!("/proc/{}/stat", pid.trim())).unwrap_or_default();
    let pid = rustix::process::Pid::from_raw(pid.trim().parse().unwrap()).unwrap();
    status.contains(") Z ") || rustix::process::test_kill_process(pid).is_err()
}

#[test]
fn a_time_out_ends_the_whole_process_group() {
    let project = project(&[&format!("name: a, {LINGERING}, timeout: 2s")]);
    assert_eq!(
        verdicts(&test(&project, &[]).exits(1)),
        ["a: error timeout"]
    );
    assert!(eventually(|| has_ended(&project)));
}

#[test]
fn a_child_that_keeps_the_pipe_does_not_hold_up_the_case() {
    let project = project(&["name: a, run: [sh, -c, 'sleep 600 & echo $! > pid; cat in/a.src']"]);
    test(&project, &[]).exits(0);
    assert!(eventually(|| has_ended(&project)));
}

#[test]
fn an_interrupt_ends_exporters_and_removes_their_output() {
    let project = project(&[&format!("name: a, {LINGERING}")]);
    std::fs::create_dir(project.path("tmp")).unwrap();
    let mut child = Command::new(crate::support::binary())
        .args(["test", "sub"])
        .current_dir(project.path(""))
        .env("TMPDIR", project.path("tmp"))
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let has_started = eventually(|| project.path("sub/pid").exists());
    let pid = rustix::process::Pid::from_child(&child);
    rustix::process::kill_process(pid, rustix::process::Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(has_started && eventually(|| has_ended(&project)));
    assert_eq!(std::fs::read_dir(project.path("tmp")).unwrap().count(), 0);
}
