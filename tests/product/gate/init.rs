use std::path::Path;
use std::process::Command;

use super::*;
use crate::support::{Project, p4, repository, run_in};

fn asking_for(address: &str) -> String {
    P5.replace("<TEI ", &format!("<?xml-model href=\"{address}\"?>\n<TEI "))
}

fn yaml(text: &str) -> serde_yaml::Value {
    serde_yaml::from_str(text).unwrap()
}

/// A header that must be empty.
const SCHEMA: &str = r#"<element name="TEI" ns="http://www.tei-c.org/ns/1.0" xmlns="http://relaxng.org/ns/structure/1.0">
<element name="teiHeader"><empty/></element></element>"#;

#[test]
fn all_that_it_writes_works_at_once() {
    let project = Project::new().with("a.xml", P5).with("old/b.xml", p4());
    project
        .run(&["init", "--new-profile", "acme", "--suite", "--ci", "gitlab"])
        .exits(0);
    assert!(
        project
            .read("profiles/acme.yaml")
            .contains("extends: [tei@4.")
    );
    let outcome = project.check(&[]).exits(0);
    assert_eq!(
        counting(&outcome),
        ["acme/terms-of-use a.xml", "acme/terms-of-use old/b.xml"]
    );
    assert_eq!(remarks(&outcome), NONE);
    project.run(&["test"]).exits(0);
    project
        .run(&["profile", "test", "profiles/acme.yaml"])
        .exits(0);

    let job = &yaml(&project.read(".gitlab-ci.yml"))["teiproof"];
    let words: Vec<_> = job["script"][0]
        .as_str()
        .unwrap()
        .split(' ')
        .skip(1)
        .collect();
    project.run(&words).exits(0);
    for report in job["artifacts"]["reports"].as_mapping().unwrap().values() {
        assert!(project.path(report.as_str().unwrap()).exists());
    }
}

#[test]
fn the_keys_in_its_comments_are_right() {
    let project = Project::new().with("a.xml", P5);
    project.run(&["init"]).exits(0);
    let text = project.read("teiproof.yaml");
    let lines = text
        .lines()
        .filter(|line| !line.starts_with("# What") && !line.starts_with("# To"));
    let lines: Vec<_> = lines.map(|line| line.trim_start_matches("# ")).collect();
    project.write("teiproof.yaml", lines.join("\n").replace("2031", "9999"));
    let outcome = project
        .check(&["--write-baseline", "teiproof-baseline.json"])
        .exits(0);
    assert_eq!(outcome.json()["waivers"][0]["rule"], "tei-p5/identifier");
}

#[test]
fn it_turns_on_xml_model_and_says_what_is_lacking() {
    let web = "https://example.invalid/epidoc.rng";
    let project = (Project::new().with("schema/My House.rng", SCHEMA))
        .with("a/1.xml", P5)
        .with("a/2.xml", asking_for(web))
        .with("a/3.xml", asking_for("gone.sch"))
        .with("own/deep/4.xml", asking_for("../../schema/My%20House.rng"));
    let said = project.run(&["init"]).exits(0).stdout;
    assert_eq!(
        Vec::from_iter(said.lines().skip(1).take(6)),
        [
            "Found 4 TEI files.",
            "Turned on xml-model, for the schemas named in 3 files.",
            "In 1 file, the schema gone.sch cannot be read: there is no such file.",
            "`teiproof vendor` would download:",
            &format!("  {web}"),
            "Now run `teiproof vendor`, and then `teiproof check`.",
        ]
    );
    let mut found = counting(&project.check(&[]).exits(1));
    found.dedup();
    assert_eq!(
        found,
        [
            "xml/unresolved a/2.xml",
            "xml/unresolved a/3.xml",
            "My-House/schema own/deep/4.xml"
        ]
    );
    refuses(
        project.run(&["init", "--baseline"]),
        "Run `teiproof vendor`",
    );
    assert!(!project.path("teiproof-baseline.json").exists());
}

#[test]
fn a_baseline_takes_one_step() {
    let faulty = P5.replace("date>", "dat>");
    for configuration in [None, Some("teiproof: 1\r\nexclude:\r\n  - old # mine")] {
        let project = Project::new().with("a.xml", &faulty).with("old/b.xml", P5);
        configuration.inspect(|it| project.write("teiproof.yaml", it));
        project.run(&["init", "--baseline"]).exits(0);
        let written = project.read("teiproof.yaml");
        assert!(written.starts_with(configuration.unwrap_or_default()));
        assert!(!written.contains("xml-model"));
        project.check(&[]).exits(0);
        project.write("c.xml", &faulty);
        assert_eq!(counting(&project.check(&[])), ["tei-p5/schema c.xml"]);
        refuses(project.run(&["init", "--baseline"]), "a baseline already");
    }
    let project = Project::new()
        .with("a.xml", P5)
        .with("teiproof.yaml", "{teiproof: 1}");
    refuses(project.run(&["init", "--baseline"]), "cannot be added");
    assert_eq!(project.read("teiproof.yaml"), "{teiproof: 1}");
}

#[test]
fn a_named_profile_is_pinned_where_it_can_be() {
    let project = Project::new().with("house.yaml", HOUSE);
    refuses(project.run(&["init", "-p", "none"]), "no profile called");
    project
        .run(&["init", "-p", "tei-p5", "-p", "tei-p4", "-p", "house.yaml"])
        .exits(0);
    assert!(
        project
            .read("teiproof.yaml")
            .contains("[tei-p5@4.12.0, tei-p4, house.yaml]")
    );
}

#[test]
fn it_never_overwrites() {
    let project = Project::new().with("header-tests/complete.sample", "mine");
    refuses(project.run(&["init", "--suite"]), "nothing was written");
    assert!(!project.path("teiproof.yaml").exists());
    refuses(project.run(&["init", "--new-profile", "tei"]), "cannot be");

    let project = project
        .with("teiproof.yaml", "mine")
        .with(".gitlab-ci.yml", "mine");
    refuses(project.run(&["init"]), "there already");
    project.run(&["init", "--ci", "gitlab"]).exits(0);
    assert!(project.path(".gitlab/teiproof.yml").exists());
    assert_eq!(
        project.read("teiproof.yaml") + &project.read(".gitlab-ci.yml"),
        "minemine"
    );
}

#[test]
fn a_job_goes_to_the_top_of_the_repository() {
    let project = Project::new().with("edition/a.xml", P5);
    git::commit(&project.path(""));
    run_in(&project.path("edition"), &["init", "--ci", "github"]).exits(0);
    let workflow = yaml(&project.read(".github/workflows/teiproof.yml"));
    let step = &workflow["jobs"]["teiproof"]["steps"][1];
    assert!(
        step["uses"]
            .as_str()
            .unwrap()
            .ends_with(concat!("/teiproof@v", env!("CARGO_PKG_VERSION")))
    );
    assert_eq!(step["with"]["config"], "edition/teiproof.yaml");
}

#[test]
fn the_jobs_run_whatever_the_folder_is_called() {
    let binary = Path::new(crate::support::binary());
    for folder in ["éditions", "my tei", "-l'an $X"] {
        let project = Project::new().with(&format!("{folder}/a.xml"), P5.replace("date>", "dat>"));
        git::commit(&project.path(""));
        let inside = project.path(folder);
        run_in(&inside, &["init", "--ci", "github"]).exits(0);
        run_in(&inside, &["init", "--ci", "gitlab"]).exits(0);
        run_in(&inside, &["check", "--write-baseline", "known.json"]);
        let configuration = format!("{folder}/teiproof.yaml");
        project.write(
            &configuration,
            project.read(&configuration) + "baseline: known.json\n",
        );

        // The action finds its release installed already.
        let release = format!("teiproof-0-{}-linux", std::env::consts::ARCH);
        let bin = project.path(&format!(".temp/teiproof-release/{release}/bin"));
        std::fs::create_dir_all(&bin).unwrap();
        std::os::unix::fs::symlink(binary, bin.join("teiproof")).unwrap();
        let workflow = yaml(&project.read(".github/workflows/teiproof.yml"));
        let given = &workflow["jobs"]["teiproof"]["steps"][1]["with"];
        let input = |name| given[name].as_str().unwrap_or_default();
        let action = Command::new(repository().join("scripts/run-action"))
            .current_dir(project.path(""))
            .envs(["paths", "args", "config", "sarif"].map(|it| (it.to_uppercase(), input(it))))
            .env("VERSION", "0")
            .env("RUNNER_TEMP", project.path(".temp"))
            .env("GITHUB_STEP_SUMMARY", project.path(".temp/summary"))
            .output();
        Outcome::from(action.unwrap()).exits(0);
        let sarif = &yaml(&project.read(input("sarif")))["runs"][0];
        assert_eq!(sarif["results"], yaml("[]"));
        assert!(
            project
                .read(input("sarif"))
                .contains("Left out: 1 finding under")
        );

        let job = &yaml(&project.read(".gitlab-ci.yml"))["teiproof"];
        assert!(job["before_script"][1].as_str().unwrap().ends_with(" git"));
        let script = Command::new("/bin/sh")
            .args(["-c", job["script"][0].as_str().unwrap()])
            .current_dir(project.path(""))
            .env("PATH", &bin)
            .output();
        Outcome::from(script.unwrap()).exits(0);
    }
}
