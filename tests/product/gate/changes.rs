mod repositories;
mod skimming;

use std::fs;

use super::git::{commit, git};
use super::*;
use crate::support::{Project, run_in};

const SINCE: [&str; 2] = ["--changed-since", "main"];

/// On a branch, with one old fault.
fn branched(project: Project) -> Project {
    let project = (project
        .with("house.yaml", HOUSE)
        .with("teiproof.yaml", CONFIGURATION))
    .with("old.xml", faulty("Old"))
    .with("sub/a.xml", sound("A"));
    commit(&project.path(""));
    git(&project.path(""), &["checkout", "-q", "-b", "work"]);
    project
}

#[test]
fn committed_edited_and_untracked_files_are_judged() {
    let project = branched(Project::new());
    leaves_unchecked(
        &project.check(&SINCE).exits(0),
        "2 files unchanged since main",
    );
    project.write("é \"b\".xml", sound("B"));
    commit(&project.path(""));
    project.write("sub/a.xml", sound("A2"));
    project.write("new.xml", faulty("New"));
    let statuses = project.check(&SINCE).exits(1).statuses();
    assert_eq!(
        statuses,
        ["fail new.xml", "pass sub/a.xml", "pass é \"b\".xml"]
    );
    let below = run_in(
        &project.path("sub"),
        &["check", "--format=json", "--changed-since=main"],
    );
    assert_eq!(below.exits(1).statuses().len(), 3);
}

#[test]
fn what_only_the_other_branch_changed_is_left_out() {
    let project = branched(Project::new());
    git(&project.path(""), &["checkout", "-q", "main"]);
    project.write("old.xml", faulty("Older"));
    commit(&project.path(""));
    git(&project.path(""), &["checkout", "-q", "work"]);
    project.check(&SINCE).exits(0);
    git(
        &project.path(""),
        &["update-index", "--assume-unchanged", "old.xml"],
    );
    project.check(&SINCE).exits(1);
}

#[test]
fn a_changed_or_deleted_part_brings_in_the_file_that_includes_it() {
    let project = branched(
        Project::new()
            .with("all.xml", corpus(&["m.part"]))
            .with("m.part", sound("M")),
    );
    project.write("m.part", faulty("M"));
    assert_eq!(project.check(&SINCE).statuses(), ["fail all.xml"]);
    fs::remove_file(project.path("m.part")).unwrap();
    assert_eq!(counting(&project.check(&SINCE)), ["xml/unresolved all.xml"]);
}

#[test]
fn rules_across_files_see_the_unchanged() {
    let project = branched(Project::new()).with("b.xml", with_doi("B", "A"));
    let outcome = project.check(&SINCE).exits(1);
    assert_eq!(counting(&outcome), ["house/own-doi b.xml"]);
    assert_eq!(outcome.findings()[0]["related"][0]["file"], "sub/a.xml");
}

#[test]
fn a_change_to_what_all_files_depend_on_brings_in_all() {
    let pointing = sound("P").replace("<publisher>", r#"<publisher ref="org:press">"#).replace(
        "</fileDesc>",
        r#"</fileDesc><encodingDesc><listPrefixDef><prefixDef ident="org" matchPattern="(.+)" replacementPattern="orgs.list#$1"/></listPrefixDef></encodingDesc>"#,
    );
    let project = branched(
        Project::new()
            .with("p.xml", pointing)
            .with("orgs.list", r#"<org xml:id="press"/>"#),
    );
    for name in ["house.yaml", "teiproof.yaml", "orgs.list"] {
        let before = project.read(name);
        project.write(name, format!("{before}\n"));
        assert!(remarks(&project.check(&SINCE).exits(1))[0].starts_with("all files are checked"));
        project.write(name, before);
        project.check(&SINCE).exits(0);
    }
    fs::remove_file(project.path("teiproof.yaml")).unwrap();
    assert_eq!(project.check(&SINCE).statuses().len(), 3);
}

#[test]
fn what_git_cannot_answer_is_refused() {
    let project = branched(Project::new());
    refuses(
        project.check(&["--changed-since", "mian"]),
        "git knows no commit `mian`",
    );
    refuses(project.check(&["--changed-since=--stat"]), "takes a branch");
    refuses(
        project.check(&["--changed-since", "main", "missing.xml"]),
        "no such file",
    );
    refuses(
        Project::new().with("a.xml", P5).check(&SINCE),
        "git repository",
    );

    commit(&project.path(""));
    let (clone, origin) = (
        Project::new(),
        format!("file://{}", project.path("").display()),
    );
    git(
        &clone.path(""),
        &[
            "clone",
            "-q",
            "--depth=1",
            "--no-single-branch",
            &origin,
            ".",
        ],
    );
    refuses(clone.check(&["--changed-since", "HEAD~1"]), "shallow clone");
    refuses(
        clone.check(&["--changed-since", "origin/main"]),
        "fetch-depth: 0",
    );
}

#[test]
fn a_changed_gitignore_brings_in_every_file() {
    let project = branched(Project::new());
    project.write(".gitignore", "*.bak");
    commit(&project.path(""));
    project.check(&SINCE).exits(1);
}

#[test]
fn a_file_that_leaves_its_corpus_is_judged_alone() {
    // Its pointer leads into the corpus header.
    let member = sound("M").replace("<publisher>", r##"<publisher ref="#press">"##);
    let whole = |members| corpus(members).replace("<publisher>", r#"<publisher xml:id="press">"#);
    let inner = |members| corpus(members).replace("Corpus<", "Inner<");
    let project = branched(
        Project::new()
            .with("top/all.xml", whole(&["../inner.part", "../stays.xml"]))
            .with("inner.part", inner(&["m.xml"]))
            .with("stays.xml", sound("Stays"))
            .with("m.xml", member),
    );
    let statuses = || {
        project
            .check(&[&SINCE[..], &["--fail-on=warning"]].concat())
            .statuses()
    };
    let restore = || git(&project.path(""), &["checkout", "-q", "main", "--", "."]);

    project.write("top/all.xml", project.read("top/all.xml") + "\n");
    assert_eq!(statuses(), ["pass top/all.xml"]);
    project.write("top/all.xml", whole(&["../stays.xml"]));
    assert_eq!(statuses(), ["fail m.xml", "pass top/all.xml"]);
    restore();
    project.write("inner.part", sound("Inner"));
    assert_eq!(statuses(), ["fail m.xml", "pass top/all.xml"]);
    restore();
    git(&project.path(""), &["rm", "-q", "top/all.xml"]);
    assert_eq!(statuses(), ["fail m.xml", "pass stays.xml"]);
}

#[test]
fn a_change_to_a_file_that_a_rule_reads_has_the_headers_checked() {
    let profile = "teiproof: 1\nprofile: listed\nrules:\n  r: {then: [assert: \"doc('open.list')/*/@n = 'yes'\"]}\n";
    let project = Project::new()
        .with("listed.yaml", profile)
        .with("open.list", "<list n='yes'/>");
    let project = branched(project);
    let check = || project.check(&["old.xml", "-p", "listed.yaml", "--changed-since", "main"]);
    check().exits(0);
    project.write("open.list", "<list n='no'/>");
    assert_eq!(check().exits(1).statuses(), ["fail old.xml"]);
}

#[test]
fn a_file_that_names_a_deleted_one_is_judged() {
    let naming = sound("B").replace("<title>", "<title facs='scans/title%20page.jpg'>");
    let project =
        branched((Project::new().with("b.xml", naming)).with("scans/title page.jpg", "1"));
    assert_eq!(project.check(&SINCE).exits(0).statuses(), NONE);
    fs::remove_file(project.path("scans/title page.jpg")).unwrap();
    let outcome = project.check(&SINCE).exits(0);
    assert_eq!(outcome.statuses(), ["pass b.xml"]);
    assert_eq!(outcome.findings()[0]["rule"], "tei-p5/local-file");
}

#[test]
fn a_file_that_includes_a_link_to_a_deleted_one_is_judged() {
    let project =
        (Project::new().with("all.xml", corpus(&["link.part"]))).with("m.part", sound("M"));
    std::os::unix::fs::symlink("m.part", project.path("link.part")).unwrap();
    let project = branched(project);
    project.check(&SINCE).exits(0);
    fs::remove_file(project.path("m.part")).unwrap();
    assert_eq!(counting(&project.check(&SINCE)), ["xml/unresolved all.xml"]);
}
