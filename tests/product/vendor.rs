//! `teiproof vendor`, against a server on loopback.

use std::fs;

use crate::server::{Answer, Server};
use crate::support::{Outcome, P5, Project, run_in};

const RNG: &str = r#"xmlns="http://relaxng.org/ns/structure/1.0" ns="http://www.tei-c.org/ns/1.0""#;
const SCH: &str = "http://purl.oclc.org/dsdl/schematron";
const PUBLISHER: &str = r#"<publisher xmlns="http://www.tei-c.org/ns/1.0">Harbour Press</publisher>
"#;

fn including(address: &str) -> String {
    let include = format!(r#"<include xmlns="http://www.w3.org/2001/XInclude" href="{address}"/>"#);
    P5.replace("<publisher>Harbour Press</publisher>", &include)
}

fn naming(attributes: &str) -> String {
    P5.replace("<TEI ", &format!("<?xml-model {attributes}?>\n<TEI "))
}

#[track_caller]
fn says(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

/// A project whose one file includes its publisher from the server, and has a copy of that.
fn vendored() -> (Server, Project) {
    let server = Server::start();
    let address = server.file("parts/publisher.xml", PUBLISHER);
    let project = Project::new().with("texts/a.xml", including(&address));
    project.check(&[]).exits(1);
    server.vendor(&project, &["--yes"]).exits(0);
    assert_eq!(server.requests(), ["parts/publisher.xml"]);
    (server, project)
}

#[test]
fn every_command_finds_the_copies_and_none_is_an_input() {
    let (server, project) = vendored();
    assert_eq!(project.check(&[]).exits(0).statuses(), ["pass texts/a.xml"]);
    run_in(&project.path("texts"), &["check"]).exits(0);
    says(
        &project.run(&["extract", "texts/a.xml"]).exits(0).stdout,
        "Harbour Press",
    );
    says(
        &server.vendor(&project, &[]).exits(0).stdout,
        "1 of 1 file from the web copied",
    );
    assert_eq!(server.requests(), [""; 0]);
    let catalog = project.read("teiproof-vendor/catalog.xml");
    // The catalog serves by itself, as it must for other programs.
    fs::remove_file(project.path("teiproof-vendor/lock.json")).unwrap();
    project.check(&["texts"]).exits(1);
    project
        .check(&["texts", "--catalog", "teiproof-vendor/catalog.xml"])
        .exits(0);
    says(&catalog, "<system systemId=");
}

#[test]
fn it_asks_first_and_listing_downloads_nothing() {
    let server = Server::start();
    let address = server.file("p.xml", PUBLISHER);
    let project = Project::new().with("a.xml", including(&address));
    let answering = |answer: &str| -> Outcome {
        let mut command = server.vendor_command(&project, &[]);
        command.write_stdin(answer).output().unwrap().into()
    };
    says(
        &server.vendor(&project, &["--list"]).exits(0).stdout,
        &format!("missing {address}"),
    );
    says(&answering("").exits(2).stderr, "--yes");
    says(&answering("n\n").exits(2).stdout, &address);
    assert_eq!(server.requests(), [""; 0]);
    assert!(!project.path("teiproof-vendor").exists());
    answering("Y\r\n").exits(0);
    says(
        &server.vendor(&project, &["--list"]).exits(0).stdout,
        &format!("copied  {address}"),
    );
}

#[test]
fn it_asks_again_only_for_another_server() {
    let (first, second) = (Server::start(), Server::start());
    let grammar = |href: &str| format!(r#"<grammar {RNG}><include href="{href}"/></grammar>"#);
    first.file("b.rng", grammar(&second.address("c.rng")));
    let address = first.file("a.rng", grammar("b.rng"));
    let project = Project::new().with("a.xml", naming(&format!("href='{address}'")));
    let output = first
        .vendor_command(&project, &[])
        .write_stdin("y\nn\n")
        .output();
    Outcome::from(output.unwrap()).exits(2);
    assert_eq!(first.requests(), ["a.rng", "b.rng"]);
    assert_eq!(second.requests(), [""; 0]);
}

#[test]
fn includes_are_followed_from_where_a_redirect_leads() {
    let server = Server::start();
    let latest = server.answer(
        "latest/main.rng",
        Answer::Redirect("/9.1/x/main.rng".into()),
    );
    let main = format!(r#"<grammar {RNG}><include href="../modules/header one.rng"/></grammar>"#);
    server.file("9.1/x/main.rng", main);
    let start =
        r#"<start><element name="teiHeader"><externalRef href="empty.rng"/></element></start>"#;
    server.file(
        "9.1/modules/header%20one.rng",
        format!("<grammar {RNG}>{start}</grammar>"),
    );
    server.file("9.1/modules/empty.rng", format!("<empty {RNG}/>"));
    let profile = format!("teiproof: 1\nprofile: own\nschema: {{relaxng: '{latest}'}}\n");
    let project = (Project::new()
        .with("in/a.xml", P5)
        .with("own.yaml", profile))
    .with("teiproof.yaml", "teiproof: 1\nprofile: own.yaml\n");
    project.check(&[]).exits(2);
    server.vendor(&project, &["--yes"]).exits(0);
    assert!(
        project
            .path(&server.copy("modules/header one.rng"))
            .exists()
    );
    assert_eq!(
        project.check(&[]).exits(1).findings()[0]["rule"],
        "own/schema"
    );
    project.run(&["profile", "show"]).exits(0);
    project.run(&["certify", "in", "--out", "c.json"]).exits(1);
    says(
        &project.run(&["verify", "c.json", "in"]).exits(1).stdout,
        "own",
    );
}

#[test]
fn what_schematron_reads_is_needed_only_where_it_is_run() {
    let server = Server::start();
    let people = server.file("people.xml", "<list/>");
    server.file("s/terms.xml", "<list/>");
    let pattern = format!(
        r#"<pattern xmlns="{SCH}"><let name="people" value="'{people}'"/><rule context="*">
        <assert test="doc($people) and document('terms.xml') or doc-available('gone.xml')"/></rule></pattern>"#
    );
    let address = server.file("s/a.rng", format!("<grammar {RNG}>{pattern}</grammar>"));
    let project = Project::new().with("a.xml", naming(&format!("href='{address}'")));
    server.vendor(&project, &["--yes"]).exits(0);
    assert_eq!(server.requests(), ["s/a.rng"]);
    project.write(
        "b.xml",
        naming(&format!("href='{address}' schematypens='{SCH}'")),
    );
    says(
        &server.vendor(&project, &["--yes"]).exits(0).stderr,
        "gone.xml was not copied",
    );
    assert_eq!(
        server.requests(),
        ["people.xml", "s/gone.xml", "s/terms.xml"]
    );
}

#[test]
fn a_dtd_and_its_entities_are_copied_but_not_what_is_built_in() {
    let server = Server::start();
    let dtd = server.file("d/own.dtd", "<!ENTITY % names SYSTEM 'names.ent'>%names;");
    server.file("d/names.ent", "<!ENTITY press SYSTEM 'press.txt'>");
    server.file("d/press.txt", "Harbour Press");
    let with_doctype =
        |address: &str| P5.replace("<TEI ", &format!("<!DOCTYPE TEI SYSTEM '{address}'><TEI "));
    let tei_all = "http://www.tei-c.org/release/xml/tei/custom/schema/relaxng/tei_all.rng";
    let project = Project::new()
        .with(
            "a.xml",
            with_doctype(&dtd).replace("Harbour Press", "&press;"),
        )
        .with("b.xml", with_doctype(&server.address("tei2.dtd")))
        .with(
            "page.xml",
            format!("<!DOCTYPE a SYSTEM '{}'><a/>", server.address("a.dtd")),
        );
    server.vendor(&project, &["--yes"]).exits(0);
    assert_eq!(
        server.requests(),
        ["d/own.dtd", "d/names.ent", "d/press.txt"]
    );
    project.check(&[]).exits(0);

    project.write("c.xml", naming(&format!("href='{tei_all}'")));
    assert!(
        !server
            .vendor(&project, &["--list"])
            .exits(0)
            .stdout
            .contains(tei_all)
    );
    says(
        &server
            .vendor(&project, &["--list", "--tei"])
            .exits(0)
            .stdout,
        tei_all,
    );
}

#[test]
fn each_failure_is_named_and_loses_no_other_file() {
    let server = Server::start();
    let raw = |head: &str, body: &[u8]| {
        Answer::Raw([format!("HTTP/1.1 {head}\r\n\r\n").as_bytes(), body].concat())
    };
    let page = "\u{feff}<!-- x -->\n<!DOCTYPE HTML><title>Sign in</title>";
    let cases = [
        (
            "page.xml",
            Answer::File(page.into()),
            "it is a web page (HTML)",
        ),
        ("empty.xml", Answer::File(Vec::new()), "it is empty"),
        (
            "text.rng",
            Answer::File("404: Not Found".into()),
            "it is not XML",
        ),
        (
            "gone.xml",
            raw("410 Gone", b"<a/>"),
            "the server answers with HTTP status 410",
        ),
        (
            "choice.xml",
            raw("300 Choices", b"<a/>"),
            "the server answers with HTTP status 300",
        ),
        (
            "cut.xml",
            raw("200 OK\r\nContent-Length: 99", b"<a/>"),
            "curl says",
        ),
        (
            "big.xml",
            Answer::File(vec![b'a'; 2 << 20]),
            "it is larger than 1 MiB",
        ),
        (
            "unsized.xml",
            raw("200 OK", &vec![b'a'; 3 << 20]),
            "it is larger than 1 MiB",
        ),
        (
            "ftp.xml",
            Answer::Redirect(server.address("x").replace("http", "ftp")),
            "it redirects to an address that is neither",
        ),
        (
            "loop.xml",
            Answer::Redirect("/loop.xml".into()),
            "curl says",
        ),
    ];
    let project = Project::new().with("good.xml", including(&server.file("z.xml", PUBLISHER)));
    // If curl read this, every copy would start with the server's headers.
    project.write(".curlrc", "include\n");
    let mut expected = Vec::new();
    for (name, answer, why) in cases {
        let address = server.answer(name, answer);
        project.write(&format!("{name}.xml"), including(&address));
        expected.push(format!("{address} was not copied: {why}"));
    }
    project.write(
        "other.xml",
        including(&server.address("y").replace("http", "ftp")),
    );
    expected.push("only http and https".to_owned());
    let outcome = server
        .vendor(&project, &["--yes", "--max-size", "1"])
        .exits(2);
    expected.iter().for_each(|part| says(&outcome.stderr, part));
    assert_eq!(
        fs::read_dir(project.path(&server.copy("")))
            .unwrap()
            .count(),
        1
    );
    project.check(&["good.xml"]).exits(0);
}

#[test]
fn a_silent_server_and_a_lack_of_curl_are_named() {
    let server = Server::start();
    let project = Project::new().with("a.xml", including(&server.answer("a", Answer::Silence)));
    let outcome = server.vendor(&project, &["--yes", "--timeout", "1"]);
    says(&outcome.exits(2).stderr, "within 1 s");
    let output = server
        .vendor_command(&project, &["--yes"])
        .env("PATH", project.path(""))
        .output();
    says(
        &Outcome::from(output.unwrap()).exits(2).stderr,
        "Install curl",
    );
    assert!(!project.path("teiproof-vendor").exists());
}

#[test]
fn an_edited_copy_is_noticed_and_never_replaced() {
    let (server, project) = vendored();
    let copy = server.copy("parts/publisher.xml");
    project.write(&copy, PUBLISHER.replace('\n', "\r\n"));
    project.check(&[]).exits(0);
    let edited = PUBLISHER.replace("Harbour", "Dock");
    project.write(&copy, &edited);
    for command in ["check", "extract", "fix"] {
        says(
            &project.run(&[command, "texts"]).exits(2).stderr,
            "has been edited",
        );
    }
    says(
        &server
            .vendor(&project, &["--update", "--yes"])
            .exits(2)
            .stderr,
        "has been edited",
    );
    let adding = |file: &str| format!("{}={file}", server.address("parts/publisher.xml"));
    server
        .vendor(&project, &["--add", &adding("texts/a.xml")])
        .exits(2);
    server.vendor(&project, &["--add", &adding(&copy)]).exits(0);
    server.vendor(&project, &["--update", "--yes"]).exits(0);
    assert_eq!(project.read(&copy), edited);
    project.check(&[]).exits(0);
}

#[test]
fn update_shows_what_has_changed() {
    let (server, project) = vendored();
    let copy = server.copy("parts/publisher.xml");
    says(
        &server
            .vendor(&project, &["--update", "--yes"])
            .exits(0)
            .stdout,
        "Unchanged",
    );
    server.file("parts/publisher.xml", "<html>Down for repairs</html>");
    server.vendor(&project, &["--update", "--yes"]).exits(2);
    assert_eq!(project.read(&copy), PUBLISHER);
    server.file("parts/publisher.xml", PUBLISHER.replace("Harbour", "Dock"));
    let said = server
        .vendor(&project, &["--update", "--yes"])
        .exits(0)
        .stdout;
    says(&said, "(1 line added, 1 removed)");
    says(
        &said,
        &format!("| +{}", PUBLISHER.replace("Harbour", "Dock")),
    );
    project.check(&[]).exits(0);
}

#[test]
fn a_deleted_copy_comes_back_as_it_was_or_is_forgotten() {
    let (server, project) = vendored();
    let delete = || fs::remove_file(project.path(&server.copy("parts/publisher.xml"))).unwrap();
    delete();
    says(&project.check(&[]).exits(2).stderr, "Run `teiproof vendor`");
    server.vendor(&project, &["--yes"]).exits(0);
    delete();
    server.file("parts/publisher.xml", "<other/>");
    says(
        &server.vendor(&project, &["--yes"]).exits(2).stderr,
        "--update",
    );
    project.write("texts/a.xml", P5);
    server.vendor(&project, &[]).exits(0);
    project.check(&[]).exits(0);
}

#[test]
fn added_files_need_no_server_and_like_names_stay_apart() {
    let server = Server::start();
    let project = Project::new().with("page.txt", "<!doctype html>");
    project.write(&server.copy("p.xml"), "mine");
    for (index, path) in ["p.xml", "P.xml", "p.xml?v=1", "p.xml/q"]
        .iter()
        .enumerate()
    {
        project.write(
            "a=b.txt",
            PUBLISHER.replace("Harbour", &format!("No{index}")),
        );
        project.write(&format!("{index}.xml"), including(&server.address(path)));
        server
            .vendor(
                &project,
                &["--add", &format!("{}=a=b.txt", server.address(path))],
            )
            .exits(0);
    }
    for index in 0..4 {
        says(
            &project
                .run(&["extract", &format!("{index}.xml")])
                .exits(0)
                .stdout,
            &format!("No{index} Press"),
        );
    }
    assert_eq!(project.read(&server.copy("p.xml")), "mine");
    for (pair, why) in [
        (&*format!("{}=page.txt", server.address("a")), "web page"),
        ("a.rng=0.xml", "not a web address"),
        ("a.rng", "URL=FILE"),
    ] {
        says(
            &server.vendor(&project, &["--add", pair]).exits(2).stderr,
            why,
        );
    }
    assert_eq!(server.requests(), [""; 0]);
}

#[test]
fn fix_leaves_a_copy_alone() {
    let server = Server::start();
    let date = r#"<date xmlns="http://www.tei-c.org/ns/1.0" when="1923-5-4"/>"#;
    let text = including(&server.file("d.xml", date));
    let project = Project::new().with(
        "a.xml",
        text.replace("<include", "<publisher>H</publisher><include"),
    );
    server.vendor(&project, &["--yes"]).exits(0);
    says(
        &project.run(&["fix", "."]).exits(2).stderr,
        "it is a copy of a file on the web",
    );
    assert_eq!(project.read(&server.copy("d.xml")), date);
}

#[test]
fn a_lock_file_cannot_lead_out_of_its_folder() {
    let (server, project) = vendored();
    let lock = project.read("teiproof-vendor/lock.json");
    project.write(
        "teiproof-vendor/lock.json",
        lock.replace("\"127.0.0.1_", "\"../127.0.0.1_"),
    );
    says(
        &project.check(&[]).exits(2).stderr,
        "no path inside its folder",
    );
    project.write(
        "teiproof-vendor/lock.json",
        lock.replace("\"version\": 1", "\"version\": 2"),
    );
    says(
        &project.check(&[]).exits(2).stderr,
        "install a newer teiproof",
    );
    project.write("teiproof-vendor/lock.json", lock);
    #[cfg(unix)]
    {
        let parts = project.path(&server.copy("parts"));
        fs::remove_dir_all(&parts).unwrap();
        std::os::unix::fs::symlink(project.path("texts"), parts).unwrap();
        says(
            &server.vendor(&project, &["--yes"]).exits(2).stderr,
            "a link leads",
        );
        assert!(!project.path("texts/publisher.xml").exists());
    }
}

#[test]
fn a_compact_schema_and_a_profiles_schematron_run_from_their_copies() {
    let server = Server::start();
    let any = "any = (text | attribute * { text } | element * { any })*";
    server.file("s/any.rnc", any);
    let compact = "default namespace = 'http://www.tei-c.org/ns/1.0'\ninclude 'any.rnc'\n\
        start = element TEI { element teiHeader { any }, element text { empty } }";
    let grammar = server.file("s/own.rnc", compact);
    server.file("s/publishers.xml", "<list>Dock Press</list>");
    let rules = format!(
        r#"<schema xmlns="{SCH}" queryBinding="xslt2"><pattern><rule context="*:publisher">
        <assert id="known" test=". = doc('publishers.xml')">Unknown.</assert></rule></pattern></schema>"#
    );
    let rules = server.file("s/rules.sch", rules);
    let project = Project::new()
        .with("a.xml", naming(&format!("href='{grammar}'")))
        .with(
            "teiproof.yaml",
            "teiproof: 1\nprofile: house.yaml\nxml-model: true\n",
        )
        .with(
            "house.yaml",
            format!("teiproof: 1\nprofile: house\nschema: {{schematron: '{rules}'}}\n"),
        );
    server.vendor(&project, &["--yes"]).exits(0);
    let findings = project.check(&[]).exits(1).findings();
    assert_eq!(
        (&findings[0]["message"], &findings[1]["rule"]),
        (&"Unknown.".into(), &"own/schema".into())
    );
}

#[test]
fn a_profile_on_the_web_serves_certify_and_init() {
    let server = Server::start();
    let address = server.file(
        "house.yaml",
        "teiproof: 1\nprofile: house\nextends: [tei]\n",
    );
    let project = Project::new()
        .with(
            "teiproof.yaml",
            format!("teiproof: 1\nprofile: ['{address}']\n"),
        )
        .with("in/a.xml", P5);
    server.vendor(&project, &["--yes"]).exits(0);
    let issued = project.run(&["certify", "in", "--out", "c.json"]).exits(0);
    says(&issued.stdout, "conforms to house");
    project.run(&["verify", "c.json", "in"]).exits(0);
    project
        .run(&["init", "-p", &address, "--new-profile", "mine"])
        .exits(0);
    project
        .run(&["profile", "show", "profiles/mine.yaml"])
        .exits(0);
}
