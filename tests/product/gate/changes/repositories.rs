//! Ignored files, submodules, linked worktrees and hooks, with git itself as the reference.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::time::SystemTime;

use super::*;
use crate::support::command;

fn add_submodule(project: &Project, origin: &Project, path: &str) {
    commit(&origin.path(""));
    let origin = origin.path("").display().to_string();
    let add = ["-c", "protocol.file.allow=always", "submodule", "add", "-f"];
    git(&project.path(""), &[&add[..], &[&origin, path]].concat());
    commit(&project.path(""));
}

/// Makes git compare the file's content.
fn touch(project: &Project, name: &str) {
    let file = File::open(project.path(name)).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
}

#[test]
fn gitignore_does_not_hide_a_tracked_file() {
    let project =
        (Project::new().with("a.xml", P5).with("kept.gen.xml", P5)).with("build/deep/kept.xml", P5);
    commit(&project.path(""));
    project.write(".gitignore", "build/\n*.gen.xml\n");
    add_submodule(&project, &Project::new().with("m.xml", P5), "build/module");
    let tracked = [
        "pass a.xml",
        "pass build/deep/kept.xml",
        "pass build/module/m.xml",
        "pass kept.gen.xml",
    ];
    project.write("build/module/.gitignore", "*.xml");
    for name in ["new.gen.xml", "build/deep/new.xml", "build/module/new.xml"] {
        project.write(name, "<ill-formed");
    }
    let outcome = project.check(&[]).exits(0);
    assert_eq!(outcome.statuses(), tracked);
    assert_eq!(outcome.json()["summary"]["ignored"], 3);

    let other = Project::new();
    let linked = other.path("linked");
    git(
        &project.path(""),
        &["worktree", "add", linked.to_str().unwrap()],
    );
    other.write("linked/new.gen.xml", "<ill-formed");
    assert_eq!(other.check(&[]).exits(0).json()["summary"]["passed"], 3);
}

#[test]
fn where_git_cannot_be_asked_ignored_files_are_checked_and_the_report_says_why() {
    let project = Project::new().with("a.xml", P5).with(".gitignore", "b.xml");
    commit(&project.path(""));
    let without_git = || {
        let mut check = command(&project.path(""));
        let check = check
            .args(["check", "--format=json"])
            .env("PATH", "/nowhere");
        Outcome::from(check.output().unwrap())
    };
    assert_eq!(remarks(&without_git().exits(0)), NONE);
    project.write("b.xml", "<ill-formed");
    assert!(remarks(&without_git().exits(1))[0].contains("git cannot be run"));
}

#[test]
fn a_repository_cannot_make_us_run_its_programs_and_its_index_is_left_alone() {
    let project = branched(Project::new().with(".gitignore", "built.xml"));
    project.write("built.xml", P5);
    let (program, trace) = (".git/hooks/post-index-change", project.path(".git/ran"));
    project.write(
        program,
        format!("#!/bin/sh\ntouch '{}'\ncat\n", trace.display()),
    );
    let program = project.path(program);
    fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
    let index = || fs::read(project.path(".git/index")).unwrap();
    let before = index();
    project.write(".git/info/attributes", "*.xml filter=own");
    for key in ["core.fsmonitor", "filter.own.clean"] {
        git(
            &project.path(""),
            &["config", key, program.to_str().unwrap()],
        );
    }
    git(
        &project.path(""),
        &["config", "filter.own.required", "true"],
    );
    touch(&project, "old.xml");
    assert_eq!(project.check(&SINCE).exits(0).statuses(), NONE);
    assert!(!trace.exists());
    assert_eq!(index(), before);
}

#[test]
fn only_the_changed_files_of_a_submodule_are_judged() {
    let origin = (Project::new().with("old.xml", faulty("Theirs")))
        .with("a.xml", sound("MA"))
        .with("b.xml", sound("MB"));
    let project = Project::new();
    commit(&project.path(""));
    add_submodule(&project, &origin, "module");
    let project = branched(project);
    assert_eq!(project.check(&SINCE).exits(0).statuses(), NONE);
    project.write("module/a.xml", sound("MA2"));
    commit(&project.path("module"));
    commit(&project.path(""));
    project.write("module/b.xml", sound("MB2"));
    project.write("module/c.xml", sound("MC"));
    assert_eq!(
        project.check(&SINCE).exits(0).statuses(),
        [
            "pass module/a.xml",
            "pass module/b.xml",
            "pass module/c.xml"
        ]
    );
    add_submodule(&project, &origin, "new");
    assert!(
        project
            .check(&SINCE)
            .statuses()
            .contains(&"fail new/old.xml".to_owned())
    );
}

#[test]
fn a_hook_in_a_linked_worktree_may_run_from_any_folder() {
    let (project, other) = (branched(Project::new()), Project::new());
    let linked = other.path("linked");
    git(
        &project.path(""),
        &["worktree", "add", linked.to_str().unwrap()],
    );
    let binary = crate::support::binary();
    let check = "check --changed-since main --report json=../../report.json";
    let hook = ".git/hooks/pre-commit";
    project.write(hook, format!("#!/bin/sh\ncd sub && '{binary}' {check}\n"));
    fs::set_permissions(project.path(hook), fs::Permissions::from_mode(0o755)).unwrap();
    other.write("linked/sub/b.xml", sound("B"));
    commit(&linked);
    let report: serde_json::Value = serde_json::from_str(&other.read("report.json")).unwrap();
    let summary = &report["summary"];
    assert_eq!([&summary["passed"], &summary["unchanged"]], [1, 2]);
}
