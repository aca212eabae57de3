//! A closed pipe, a full disk, an unwritable report and Ctrl-C.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use super::faulty;
use crate::support::{Outcome, P5, Project};

fn teiproof(project: &Project, arguments: &[&str]) -> Command {
    let mut command = Command::new(crate::support::binary());
    command
        .current_dir(project.path(""))
        .args(arguments)
        .stderr(Stdio::piped());
    command
}

#[test]
fn a_closed_pipe_changes_neither_the_verdict_nor_the_reports() {
    let project = Project::new().with("a.xml", faulty());
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = teiproof(&project, &["check", "a.xml", "--report", "json=r.json"])
        .stdout(writer)
        .output()
        .unwrap();
    assert_eq!(Outcome::from(output).exits(1).stderr, "");
    assert!(project.read("r.json").contains("tei-p5/schema"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_exit_2() {
    let project = Project::new().with("a.xml", P5);
    let output = teiproof(&project, &["check", "a.xml"])
        .stdout(fs::File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert!(
        Outcome::from(output)
            .exits(2)
            .stderr
            .contains("cannot be written")
    );
}

#[test]
fn a_write_that_fails_half_way_leaves_the_old_report() {
    let project = Project::new()
        .with("a.xml", faulty())
        .with("out/r.json", "old");
    // The shell's limit on the size of files stands in for a disk that fills up.
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" check a.xml --report json=out/r.json";
    let output = Command::new("sh")
        .args(["-c", script, crate::support::binary()])
        .current_dir(project.path(""))
        .output();
    assert!(
        Outcome::from(output.unwrap())
            .exits(2)
            .stderr
            .contains("out/r.json cannot be written")
    );
    assert_eq!(
        (
            project.read("out/r.json"),
            fs::read_dir(project.path("out")).unwrap().count()
        ),
        ("old".to_owned(), 1)
    );
}

#[test]
fn an_unwritable_report_does_not_stop_the_others() {
    let project = Project::new().with("a.xml", P5);
    let outcome = project
        .run(&[
            "check",
            "a.xml",
            "--report",
            "json=a.xml/r.json",
            "--report",
            "json=r.json",
        ])
        .exits(2);
    assert!(
        outcome.stderr.contains("a.xml/r.json cannot be written")
            && outcome.stdout.contains("1 of 1 file passed")
    );
    assert!(project.read("r.json").contains("\"pass\""));
}

#[test]
fn ctrl_c_leaves_no_file() {
    let project = Project::new();
    let mut child = teiproof(&project, &["check", "-", "--report", "json=r.json"])
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    // More than a pipe holds, so this returns only once teiproof is at work.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&[b' '; 1 << 20]).unwrap();
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 0);
}

#[test]
fn no_output_replaces_a_document_a_profile_or_a_key() {
    let precious = [
        ("old.txt", &P5[..120]),
        ("p.yaml", "# Ours\nteiproof: 1\n"),
        ("key", "-----BEGIN OPENSSH PRIVATE KEY-----\n"),
    ];
    for (name, content) in precious {
        let project = Project::new()
            .with("in/a.xml", faulty())
            .with(name, content);
        let report = format!("json={name}");
        for arguments in [
            &["check", "in", "--report", &report][..],
            &["export", "in", "--to", "dc", "--out", name],
            &["certify", "in", "--out", name],
        ] {
            assert!(
                project
                    .run(arguments)
                    .exits(2)
                    .stderr
                    .contains("is not replaced")
            );
            assert_eq!(project.read(name), content);
        }
    }
}
