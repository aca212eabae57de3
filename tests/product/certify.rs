//! `teiproof certify` and `teiproof verify`.

use serde_json::Value;
use sha2::{Digest, Sha256};
use ssh_key::private::Ed25519Keypair;
use ssh_key::{LineEnding, PrivateKey};

use crate::reading::faulty;
use crate::support::{Outcome, P5, Project};

const GOLD: &str = "teiproof: 1\nprofile: gold\nversion: '2'\nextends: [tei]\nrules:\n  extent: {title: It has a size, then: [{has: fileDesc/extent}]}\n";
const JUDGED: &str = "teiproof: 1\nprofile: judged\nextends: [tei]\nrules:\n  rights: {level: manual}\n  series: {level: manual}\n";
const PART: &str = "<publisher xmlns='http://www.tei-c.org/ns/1.0'>Harbour Press</publisher>";

fn including(href: &str) -> String {
    P5.replace(
        "<publisher>Harbour Press</publisher>",
        &format!("<include xmlns='http://www.w3.org/2001/XInclude' href='{href}'/>"),
    )
}

fn sound() -> Project {
    Project::new()
        .with("in/a.xml", including("parts/p.part"))
        .with("in/parts/p.part", PART)
        .with("in/b.xml", P5)
}

fn certify(project: &Project, options: &[&str]) -> Outcome {
    project.run(&[&["certify", "in", "--out", "c.json"], options].concat())
}

fn verify(project: &Project, options: &[&str]) -> Outcome {
    project.run(&[&["verify", "c.json", "in"], options].concat())
}

fn stored(project: &Project) -> Value {
    serde_json::from_str(&project.read("c.json")).unwrap()
}

fn edit(project: &Project, change: impl FnOnce(&mut Value)) {
    let mut statement = stored(project);
    change(&mut statement["predicate"]);
    project.write("c.json", statement.to_string());
}

/// Writes a private key and a list that trusts it.
fn add_key(project: &Project, name: &str, seed: u8) {
    let key = PrivateKey::from(Ed25519Keypair::from_seed(&[seed; 32]));
    project.write(name, key.to_openssh(LineEnding::LF).unwrap().as_bytes());
    project.write(
        &format!("{name}.signers"),
        format!(
            "# Ours\r\noffice@example.org {}\r\n",
            key.public_key().to_openssh().unwrap()
        ),
    );
}

#[test]
fn a_certificate_lists_every_file_read_and_the_outcome_of_each_rule() {
    let project = sound().with("in/scan.png", "not read");
    certify(&project, &[]).exits(0);
    let statement = stored(&project);
    assert_eq!(statement["_type"], "https://in-toto.io/Statement/v1");
    let subjects = statement["subject"].as_array().unwrap();
    assert_eq!(
        subjects
            .iter()
            .map(|file| &file["name"])
            .collect::<Vec<_>>(),
        ["a.xml", "b.xml", "parts/p.part"]
    );
    assert_eq!(
        subjects[2]["digest"]["sha256"],
        Sha256::digest(PART)
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect::<String>()
    );
    let certificate = &statement["predicate"];
    assert_eq!(
        (&certificate["verdict"], &certificate["headers"]),
        (&"conforms".into(), &2.into())
    );
    assert!(certificate["libxml2"].as_str().unwrap().starts_with("2."));
    let rules = certificate["profiles"][0]["rules"].as_array().unwrap();
    let outcome = |id| &rules.iter().find(|rule| rule["id"] == id).unwrap()["outcome"];
    assert_eq!(
        [outcome("tei-p5/schema"), outcome("tei-p4/schema")],
        ["passed", "not-applicable"]
    );
    assert!(verify(&project, &[]).exits(0).stdout.contains("unsigned"));
}

#[test]
fn an_error_an_unreadable_file_or_no_header_never_conforms() {
    for (name, content, code) in [
        ("in/c.xml", faulty(), 1),
        ("in/c.xml", "<TEI".into(), 1),
        ("in/c.zip", "damaged".into(), 2),
    ] {
        let project = sound().with(name, content);
        certify(&project, &[]).exits(code);
        assert_eq!(stored(&project)["predicate"]["verdict"], "does-not-conform");
        verify(&project, &[]).exits(code);
    }
    let project = Project::new().with("in/a.xml", "<other/>");
    assert!(
        certify(&project, &[])
            .exits(2)
            .stdout
            .contains("at least one TEI header")
    );
    assert_eq!(stored(&project)["predicate"]["verdict"], "does-not-conform");
    certify(&sound(), &["--header-only"]).exits(2);
}

#[test]
fn nothing_inside_the_submission_sets_the_terms_and_nothing_outside_is_read() {
    let lenient = "teiproof: 1\nexclude: [c.xml]\noverrides: {tei-p5/schema: off}\nwaivers: [{rule: tei-p5/schema, paths: [c.xml], reason: x}]\n";
    let project = sound()
        .with("in/c.xml", faulty())
        .with("in/.gitignore", "c.xml")
        .with("in/teiproof.yaml", lenient);
    certify(&project, &[]).exits(1);
    certify(&project, &["--config", "in/teiproof.yaml"]).exits(2);
    crate::support::run_in(&project.path("in"), &["certify", ".", "--out", "../c.json"]).exits(1);

    let project = Project::new()
        .with(".git/HEAD", "")
        .with("p.part", PART)
        .with("in/a.xml", including("../p.part"));
    project.check(&["in"]).exits(0);
    assert!(
        certify(&project, &[])
            .exits(1)
            .stdout
            .contains("xml/unresolved")
    );
}

#[test]
fn the_highest_tier_is_named_with_what_the_next_needs() {
    let project = sound().with("gold.yaml", GOLD);
    let text = certify(
        &project,
        &["-p", "tei", "-p", "gold.yaml", "--report", "json=r.json"],
    )
    .exits(0)
    .stdout;
    assert!(
        text.starts_with("Certified: in conforms to tei (")
            && text.contains(
                "To meet gold 2, it needs:\n  - It has a size (gold/extent): 2 findings in 2 files"
            ),
        "{text}"
    );
    assert!(
        stored(&project)["predicate"]["tier"] == "tei"
            && project.read("r.json").contains("has no <extent>")
    );
    verify(&project, &[]).exits(0);
    certify(&project, &["-p", "gold.yaml", "-p", "tei"]).exits(1);
}

#[test]
fn your_own_waivers_are_recorded_and_applied_again() {
    let waiver = |rule, expires| {
        format!(
            "teiproof: 1\nwaivers: [{{rule: {rule}, paths: [in/c.xml], reason: Agreed, expires: {expires}}}]\n"
        )
    };
    let project = sound()
        .with("in/c.xml", faulty())
        .with("teiproof.yaml", waiver("tei-p5/schema", "2999-01-01"));
    assert!(
        certify(&project, &["--badge", "b.svg"])
            .exits(0)
            .stdout
            .contains("Waived: tei-p5/schema in 1 file: Agreed")
    );
    assert!(project.read("b.svg").contains("with waivers"));
    assert_eq!(
        stored(&project)["predicate"]["waivers"][0]["files"],
        serde_json::json!(["c.xml"])
    );
    verify(&project, &["--no-config"]).exits(0);
    project.write("teiproof.yaml", waiver("tei-p5/schema", "2001-01-01"));
    certify(&project, &[]).exits(1);
    project.write("teiproof.yaml", waiver("xml/well-formed", "2999-01-01"));
    project.write("in/c.xml", "<TEI");
    certify(&project, &[]).exits(1);
}

#[test]
fn manual_rules_are_open_or_answered_by_someone() {
    let project = sound().with("judged.yaml", JUDGED);
    let answer = |text: &str| {
        project.write("answers.yaml", format!("teiproof: 1\nanswers:\n  {text}\n"));
        certify(
            &project,
            &["-p", "judged.yaml", "--answers", "answers.yaml"],
        )
    };
    assert!(
        answer("judged/rights: {met: yes, by: The office}")
            .exits(0)
            .stdout
            .contains("Open: 1 manual rule")
    );
    let manual = &stored(&project)["predicate"]["profiles"][0]["manual"];
    assert_eq!(
        (&manual[0]["answer"]["by"], &manual[1]["answer"]),
        (&"The office".into(), &Value::Null)
    );
    verify(&project, &[]).exits(0);
    answer("judged/rights: {met: no, by: The office}").exits(1);
    for (text, words) in [
        ("judged/right: {met: yes, by: x}", "judged/rights"),
        ("judged/rights: {met: yes, by: ' '}", "who answered"),
        ("tei-p5/schema: {met: yes, by: x}", "not a manual rule"),
    ] {
        assert!(answer(text).exits(2).stderr.contains(words), "{text}");
    }
}

#[test]
fn verify_names_each_file_changed_added_or_missing() {
    let project = sound();
    certify(&project, &[]).exits(0);
    project.write("in/parts/p.part", PART.replace("Harbour", "Quay"));
    std::fs::rename(project.path("in/b.xml"), project.path("in/c.xml")).unwrap();
    let text = verify(&project, &[]).exits(1).stdout;
    assert!(
        text.contains("  - missing: b.xml\n  - added: c.xml\n  - changed: parts/p.part\n"),
        "{text}"
    );
}

#[test]
fn a_forged_verdict_or_another_profile_is_found_out() {
    let project = sound().with("gold.yaml", GOLD);
    certify(&project, &["-p", "gold.yaml"]).exits(1);
    edit(&project, |certificate| {
        (certificate["verdict"], certificate["tier"]) = ("conforms".into(), "gold".into())
    });
    assert!(
        verify(&project, &[])
            .exits(1)
            .stdout
            .contains("is now \"does not conform\"")
    );
    project.write("gold.yaml", GOLD.replace("fileDesc/extent", "fileDesc"));
    assert!(
        verify(&project, &[])
            .exits(1)
            .stdout
            .contains("the profile gold is not the one")
    );
    edit(&project, |certificate| {
        certificate["profiles"] = Value::Array(Vec::new())
    });
    verify(&project, &[]).exits(1);
}

#[test]
fn a_release_that_judges_differently_says_so() {
    let project = sound().with("in/c.xml", faulty());
    certify(&project, &[]).exits(1);
    edit(&project, |certificate| {
        (
            certificate["teiproof"],
            certificate["verdict"],
            certificate["tier"],
        ) = ("0.0.1".into(), "conforms".into(), "tei".into());
        certificate["profiles"][0]["rules"] = Value::Array(Vec::new());
    });
    let text = verify(&project, &[]).exits(1).stdout;
    assert!(
        text.contains("issued by teiproof 0.0.1")
            && text.contains("judges them differently")
            && text.contains("tei-p5/schema had 0"),
        "{text}"
    );
    edit(&project, |certificate| certificate["version"] = 2.into());
    assert!(
        verify(&project, &[])
            .exits(2)
            .stderr
            .contains("newer teiproof")
    );
}

#[test]
fn only_an_intact_signature_of_an_allowed_signer_is_trusted() {
    let project = sound();
    add_key(&project, "ours", 1);
    add_key(&project, "theirs", 2);
    certify(&project, &[]).exits(0);
    assert!(
        verify(&project, &["--signers", "ours.signers"])
            .exits(1)
            .stdout
            .contains("unsigned")
    );
    certify(&project, &["--sign", "ours"]).exits(0);
    assert!(
        verify(&project, &["--signers", "ours.signers"])
            .exits(0)
            .stdout
            .contains("signed by office@example.org")
    );
    assert!(
        verify(&project, &["--signers", "theirs.signers"])
            .exits(1)
            .stdout
            .contains("not among the allowed")
    );
    assert!(
        verify(&project, &[])
            .exits(0)
            .stdout
            .contains("was not checked")
    );
    edit(&project, |certificate| {
        certificate["submission"] = "another".into()
    });
    assert!(
        verify(&project, &[])
            .exits(1)
            .stdout
            .contains("does not fit")
    );
}

#[test]
fn the_page_says_whether_the_certificate_is_signed_and_by_what_key() {
    let project = sound();
    add_key(&project, "ours", 1);
    certify(&project, &["--page", "c.html"]).exits(0);
    assert!(project.read("c.html").contains("<strong>Unsigned</strong>"));
    certify(&project, &["--page", "c.html", "--sign", "ours"]).exits(0);
    let key = PrivateKey::from_openssh(project.read("ours")).unwrap();
    let fingerprint = key.fingerprint(ssh_key::HashAlg::Sha256);
    let page = project.read("c.html");
    assert!(page.contains(&format!("Signed with the key <code>{fingerprint}</code>")));
    assert!(!page.contains("Unsigned"));
}

#[test]
fn the_page_has_the_open_rules_of_each_tier_and_the_expiry_of_each_waiver() {
    let project = sound()
        .with("in/c.xml", faulty())
        .with("judged.yaml", JUDGED)
        .with(
            "teiproof.yaml",
            "teiproof: 1\nwaivers: [{rule: tei-p5/schema, paths: [in/c.xml], reason: Agreed, expires: 2999-01-01}]\n",
        );
    let options = ["-p", "judged.yaml", "-p", "tei", "--page", "c.html"];
    let text = certify(&project, &options).exits(0).stdout;
    assert!(text.contains("Open: 2 manual rules"), "{text}");
    let page = project.read("c.html");
    for words in [
        "<strong>judged</strong> (2 open manual rules)",
        "<strong>tei</strong>",
        "1 waiver, 2 open manual rules",
        "<h3>judged</h3><ul><li>judged/rights: open</li>",
        "Agreed (expires 2999-01-01)",
        "The rules of judged",
    ] {
        assert!(page.contains(words), "{words}\n{page}");
    }
}

#[test]
fn names_stay_text_on_the_page_and_the_badge_and_no_input_is_replaced() {
    let project = sound().with(
        "p.yaml",
        "teiproof: 1\nprofile: p\nversion: '</svg>&'\ntitle: </script><b>\nextends: [tei]\n",
    );
    certify(
        &project,
        &["-p", "p.yaml", "--page", "c.html", "--badge", "b.svg"],
    )
    .exits(0);
    assert!(
        project.read("c.html").contains("&lt;/script&gt;&lt;b&gt;")
            && !project.read("c.html").contains("<b>")
    );
    assert_eq!(project.read("b.svg").matches("</svg>").count(), 1);
    project
        .run(&["certify", "in", "--out", "in/b.xml"])
        .exits(2);
    assert_eq!(project.read("in/b.xml"), P5);
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_utf8_stay_apart() {
    use std::os::unix::ffi::OsStrExt;
    let project = sound();
    let [first, second] = [b"M\xe4rz.xml", b"M\xf6rz.xml"]
        .map(|name| project.path("in").join(std::ffi::OsStr::from_bytes(name)));
    for path in [&first, &second] {
        std::fs::write(path, P5).unwrap();
    }
    certify(&project, &[]).exits(0);
    std::fs::write(first, P5.replace("Tide", "Sea")).unwrap();
    assert!(
        verify(&project, &[])
            .exits(1)
            .stdout
            .contains("changed: M\\xE4rz.xml")
    );
}

#[test]
fn verify_takes_no_profile_from_the_partner_nor_a_changed_one_from_any_release() {
    let project = sound()
        .with("in/judged.yaml", JUDGED)
        .with("judged.yaml", JUDGED);
    assert!(
        certify(&project, &["-p", "in/judged.yaml"])
            .exits(0)
            .stdout
            .contains("1 file of other kinds")
    );
    assert!(
        verify(&project, &[])
            .exits(2)
            .stderr
            .contains("lies in the submission")
    );
    edit(&project, |certificate| {
        certificate["teiproof"] = "0.0.1".into()
    });
    verify(&project, &["-p", "judged.yaml"]).exits(0);
    project.write("judged.yaml", JUDGED.replace("series", "sources"));
    verify(&project, &["-p", "judged.yaml"]).exits(1);
}

#[test]
fn your_configuration_holds_for_a_single_file_beside_it() {
    let project = Project::new()
        .with("teiproof.yaml", "teiproof: 1\nwhole-document: true\n")
        .with("a.xml", P5.replace("<body>", "<body><bogus/>"));
    project
        .run(&[
            "certify",
            "a.xml",
            "--out",
            "c.json",
            "--config=teiproof.yaml",
        ])
        .exits(1);
}

#[test]
fn a_configuration_beside_a_single_file_counts_only_if_named() {
    let waiver = "teiproof: 1\nwaivers: [{rule: tei-p5/schema, paths: '*.xml', reason: Mine}]\n";
    let project = Project::new()
        .with("in/a.xml", P5.replace("<date>", "<odd/><date>"))
        .with("in/teiproof.yaml", waiver);
    let certify = |options: &[&str]| {
        let arguments = [&["certify", "a.xml", "--out", "../c.json"], options].concat();
        crate::support::run_in(&project.path("in"), &arguments)
    };
    assert!(
        certify(&[])
            .exits(2)
            .stderr
            .contains("may be the partner's")
    );
    certify(&["--no-config"]).exits(1);
    project
        .run(&["certify", "in/a.xml", "--out", "c.json"])
        .exits(1);
    certify(&["--config", "teiproof.yaml"]).exits(0);
}

#[test]
fn the_reports_of_a_certificate_know_its_answers() {
    let project = sound().with("judged.yaml", JUDGED);
    let answered = |answers: &str, options: &[&str]| {
        project.write("a.yaml", format!("teiproof: 1\nanswers: {{{answers}}}\n"));
        certify(
            &project,
            &[&["-p", "judged.yaml", "--answers", "a.yaml"], options].concat(),
        )
    };
    let no = "judged/rights: {met: no, by: The office}";
    for format in ["concise", "html", "junit", "markdown", "json"] {
        let text = answered(no, &["--format", format]).exits(1).stdout;
        assert!(
            text.contains("is not met, in the judgement of The office"),
            "{text}"
        );
        assert!(text.contains("1 rule that only a person"), "{text}");
        assert!(!text.contains("Passed"), "{text}");
    }
    let both = "judged/rights: {met: yes, by: A}, judged/series: {met: not-applicable, by: B}";
    let text = answered(both, &[]).exits(0).stdout + &project.read("c.json");
    assert!(!text.contains("only a person"), "{text}");
}

#[test]
fn a_report_replaces_no_certificate_and_no_file_of_the_submission() {
    let project = sound();
    let whole_path = format!("json={}", project.path("c.json").display());
    for report in ["json=c.json", &whole_path, "junit=in/parts/p.part"] {
        certify(&project, &["--report", report]).exits(2);
        assert!(!project.path("c.json").exists());
    }
    assert_eq!(project.read("in/parts/p.part"), PART);
}

#[test]
fn a_profile_in_the_submission_is_refused_however_the_certificate_spells_it() {
    let project = sound().with("in/our rules.yaml", JUDGED);
    let absolute = project.path("in/our rules.yaml").display().to_string();
    let address = absolute.replace('\\', "/").replace(' ', "%20");
    let address = format!("file:///{}", address.trim_start_matches('/'));
    for spelling in ["in/our rules.yaml", "in/our%20rules.yaml", &address] {
        certify(&project, &["-p", spelling]).exits(0);
        let refused = verify(&project, &[]).exits(2);
        assert!(
            refused.stderr.contains("may be the partner's"),
            "{refused:?}"
        );
        verify(&project, &["-p", spelling]).exits(0);
    }
}

#[test]
fn other_line_ends_leave_a_profile_the_same_and_are_named_in_a_submission() {
    let project = sound().with(
        "judged.yaml",
        GOLD.replace("title:", "level: recommended, title:"),
    );
    certify(&project, &["-p", "judged.yaml"]).exits(0);
    project.write(
        "judged.yaml",
        project.read("judged.yaml").replace('\n', "\r\n"),
    );
    verify(&project, &[]).exits(0);
    project.write("in/b.xml", P5.replace('\n', "\r\n"));
    let text = verify(&project, &[]).exits(1).stdout;
    assert!(text.contains("only in its line ends"), "{text}");
}
