//! What users stored with an earlier release opens in this one. The samples are never edited.

use std::path::PathBuf;

use crate::support::{Outcome, repository, run_in};

fn version_1() -> PathBuf {
    repository().join("tests/stored/1")
}

fn run(command: &str) -> Outcome {
    run_in(&version_1(), &command.split(' ').collect::<Vec<_>>())
}

#[test]
fn a_configuration_with_its_profile_vocabulary_and_baseline() {
    let findings = run("check --format json").exits(0).findings();
    assert_eq!(
        (findings.len(), &findings[0]["suppressed"]),
        (1, &"baseline".into())
    );
    run("check --no-baseline").exits(1);
    run("profile test rules.yaml").exits(0);
}

#[test]
fn a_suite_with_its_golden() {
    assert!(
        run("test house.suite.yaml")
            .exits(0)
            .stdout
            .contains("2 passed")
    );
}

#[test]
fn the_reports_of_shards() {
    let merged = run("merge shard-1.json shard-2.json --format json").exits(1);
    assert_eq!(
        merged.places(),
        ["error tei-p5/schema entries/draft.xml:10:9"]
    );
}

#[test]
fn a_signed_certificate_and_its_answers() {
    let text = run("verify certificate.json entries --signers signers")
        .exits(0)
        .stdout;
    assert!(text.contains("signed by office@example.org"), "{text}");
    run("certify entries -p rules.yaml --answers answers.yaml --out /dev/null").exits(0);
}

#[test]
fn a_mapping() {
    assert!(
        run("export entries/letters.xml --to mrk --mapping mapping.yaml")
            .exits(0)
            .stdout
            .contains("=945")
    );
}

#[test]
fn copies_of_files_on_the_web() {
    let statuses = run("check --config web/teiproof.yaml --format json")
        .exits(0)
        .statuses();
    assert_eq!(statuses, ["pass web/book.xml"]);
}

/// The samples with Schematron, `xml-model`, tests across headers and whole documents.
fn run_in_edition(command: &str) -> Outcome {
    let folder = version_1().join("edition");
    run_in(&folder, &command.split(' ').collect::<Vec<_>>())
}

#[test]
fn a_baseline_and_shards_with_findings_of_schematron() {
    let places = [
        "error titles/assert-7d2e61 letters/faulty.xml:5:18",
        "error edition/schema letters/faulty.xml:6:24",
        "error edition/when letters/faulty.xml:6:56",
    ];
    assert_eq!(
        run_in_edition("check --format json").exits(0).places(),
        places
    );
    run_in_edition("check --no-baseline").exits(1);
    let merged = run_in_edition("merge shard-1.json shard-2.json --format json").exits(1);
    assert_eq!(merged.places(), places);
}

#[test]
fn a_certificate_under_schematron() {
    run_in_edition("verify certificate.json submission").exits(0);
}

#[test]
fn a_golden_of_a_whole_document() {
    run_in_edition("test edition.suite.yaml").exits(0);
}

#[test]
fn a_value_map_and_repairs_for_the_grammar() {
    let mapped = run_in_edition("fix letters/sound.xml --map map.csv --diff").stdout;
    assert!(mapped.contains("<publisher>The Harbour Press<"), "{mapped}");
    let renamed = run_in_edition("fix letters/faulty.xml --diff").stdout;
    assert!(
        renamed.contains("+      <publicationStmt><publisher>"),
        "{renamed}"
    );
}

#[test]
fn a_mapping_that_chooses_readings() {
    let record = run_in_edition("export letters/sound.xml --to mrk --mapping diplomatic.yaml");
    assert!(record.exits(0).stdout.contains("To the habour master"));
}
