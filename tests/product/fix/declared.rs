//! The repairs that profiles declare.

use super::{DATE, assert_unsafe, fixed, fixed_in, sample, with_parts};
use crate::support::{P5, Project};

const HOUSE: &[&str] = &["-p", "house.yaml"];

/// A project whose profile has one rule, with this one test.
fn house(given: &str, test: &str) -> Project {
    let profile = format!(
        "teiproof: 1\nprofile: house\nextends: [tei-p5]\n\
         vocabularies: {{places: {{terms: {{Leyden: {{now: Leiden}}}}}}}}\n\
         rules:\n  one:\n    given: {given}\n    then: [{test}]\n\
         \x20 modern: {{level: optional, then: [{{select: .//pubPlace, none-of: $places}}]}}\n"
    );
    Project::new().with("house.yaml", profile)
}

#[test]
fn each_kind_of_change_is_made() {
    let cases = [
        (
            "{select: date, has: '@when', repair: {set-attributes: {when: '{.}'}}}",
            DATE,
            r#"<date when="1923">1923</date>"#,
        ),
        (
            "{select: date/@n, count: 0, repair: {rename: type}}",
            "<date n='x'/>",
            "<date type='x'/>",
        ),
        (
            "{select: date/@n, none-of: [x], repair: {set: \"<&'>\"}}",
            "<date n='x'/>",
            "<date n='&lt;&amp;&apos;&gt;'/>",
        ),
        (
            "{select: date/@n, count: 0, repair: {move-to: ../../idno}}",
            "<date n='&#65;'/><idno />",
            "<date/><idno n='&#65;' />",
        ),
        (
            "{select: pubPlace, none-of: $places, repair: {map: {vocabulary: places, column: now}}}",
            "<pubPlace> Leyden </pubPlace>",
            "<pubPlace> Leiden </pubPlace>",
        ),
        (
            "{select: date/@rend, tokens: true, one-of: [bold, red], repair: {take: suggestion}}",
            "<date rend='Bold RED'/>",
            "<date rend='bold red'/>",
        ),
        (
            "{select: date/@n, count: 0, repair: {remove: true}}",
            "<date\n  n='x' when='1923'/>",
            "<date when='1923'/>",
        ),
        (
            "{select: idno, count: 0, repair: {remove: true}}",
            "<date/> <!-- old -->\r\n  <idno>1</idno>\r\n  <date/><idno/>",
            "<date/> <!-- old -->\r\n  <date/>",
        ),
        (
            "{select: .//hi, count: 0, repair: {unwrap: true}}",
            "<date>1 <hi rend='b'>M&#97;y <hi>19</hi><!-- c -->23</hi><hi/></date>",
            "<date>1 M&#97;y 19<!-- c -->23</date>",
        ),
        (
            "{select: idno, count: 0, repair: {replace: '<ptr target=\"urn:{@type}:{.}\"/><date>{value} &amp; <hi>é</hi></date>'}}",
            "<idno type='a'>1&lt;</idno>",
            r#"<ptr target="urn:a:1&lt;"/>
        <date>1&lt; &amp; <hi>é</hi></date>"#,
        ),
        (
            "{select: date/hi, count: 0, repair: {wrap: seg}}",
            "<date><t:hi xmlns:t='http://www.tei-c.org/ns/1.0'/></date>",
            "<date><seg><t:hi xmlns:t='http://www.tei-c.org/ns/1.0'/></seg></date>",
        ),
        (
            "{select: pubPlace, has: placeName, repair: {at: node(), wrap: placeName}}",
            "<pubPlace> St <hi>Malo</hi>, F </pubPlace>",
            "<pubPlace> <placeName>St <hi>Malo</hi>, F</placeName> </pubPlace>",
        ),
        (
            "{select: pubPlace/idno, count: 0, repair: {move-to: ../..}}",
            "<pubPlace>Caen<idno>1</idno></pubPlace>",
            "<idno>1</idno>\n        <pubPlace>Caen</pubPlace>",
        ),
    ];
    for (test, before, after) in cases {
        let project = house("fileDesc/publicationStmt", test);
        let result = fixed_in(&project, &sample(DATE, before), HOUSE);
        assert_eq!(result, sample(DATE, after), "{test}");
    }
}

#[test]
fn an_element_is_inserted_where_the_grammar_allows_it() {
    let test =
        "{has: editionStmt, repair: {insert: <editionStmt><edition>First</edition></editionStmt>}}";
    let edition = "\n      <editionStmt>\n        <edition>First</edition>\n      </editionStmt>";
    let expected = sample("</titleStmt>", &format!("</titleStmt>{edition}"));
    for end in ["\n", "\r\n"] {
        let result = fixed_in(&house("fileDesc", test), &P5.replace('\n', end), HOUSE);
        assert_eq!(result, expected.replace('\n', end));
    }
}

#[test]
fn no_fact_is_invented_and_no_error_is_brought() {
    let lacking = "{has: '@when', repair: {set-attributes: {when: '{@n}'}}}";
    assert_eq!(fixed_in(&house(".//date", lacking), P5, HOUSE), P5);

    let project = house(
        ".//date",
        "{has: '@when', repair: {set-attributes: {when: '{.}'}}}",
    );
    let dates = |first: &str| sample(DATE, &format!("<date>soon</date>{first}"));
    let result = fixed_in(&project, &dates(DATE), HOUSE);
    assert_eq!(result, dates(r#"<date when="1923">1923</date>"#));
    let told = project.run(&["fix", "-p", "house.yaml", "a.xml"]).exits(1);
    assert!(
        told.stdout.contains(r#"did not add when="soon""#),
        "{told:?}"
    );
}

#[test]
fn a_repair_that_is_dropped_says_why() {
    let statement = "<publisher>Harbour Press</publisher>\n        <date>1923</date>";
    let cases = [
        (
            "{has: availability, repair: {insert: <availability><p>Free.</p></availability>}}",
            "<p/>",
            "add <availability> to <publicationStmt>, because the grammar does not allow <availability> beside <p>",
        ),
        (
            "{has: .//hi, repair: {insert: <hi>a</hi>}}",
            "<p/>",
            "because the grammar does not allow <hi> in <publicationStmt>",
        ),
        (
            "{select: p, has: '@n', repair: {set-attributes: {n: '{@rend}'}}}",
            "<p/>",
            "set @n on <p>, because `@rend` finds nothing",
        ),
        (
            "{select: p, one-of: [b], repair: {set: b}}",
            "<p><hi>a</hi></p>",
            "because <p> holds markup",
        ),
        (
            "{select: p, one-of: [b], repair: {set: b}}",
            "<p>&eacute;</p>",
            "because an entity reference would be lost",
        ),
        (
            "{select: p/hi, count: 0, repair: {remove: true}}",
            "<p>&hi;</p>",
            "because that comes from an entity",
        ),
        (
            "{select: p/@n, count: 0, repair: {rename: rend}}",
            "<p n='a' rend='b'/>",
            "because <p> has @rend already",
        ),
        (
            "{select: p/@n, count: 0, repair: {unwrap: true}}",
            "<p n='a'/>",
            "because that cannot be done to @n",
        ),
        (
            "{select: p, count: 0, repair: {at: header(), remove: true}}",
            "<p/>",
            "because that cannot be done to <teiHeader>",
        ),
        (
            "{select: p, count: 0, repair: {at: header()/.., unwrap: true}}",
            "<p/>",
            "because that stands outside the header",
        ),
        (
            "{select: p/hi, count: 0, repair: {unwrap: true}}",
            "<p><hi xmlns:t='http://www.tei-c.org/ns/1.0'><t:lb/></hi></p>",
            "because <hi> declares a namespace",
        ),
        (
            "{select: p, count: 0, repair: {remove: true}}",
            "<p/>",
            "remove <p> from <publicationStmt>, because then <publicationStmt> is missing",
        ),
    ];
    let doctype = "<!DOCTYPE TEI [<!ENTITY eacute 'é'><!ENTITY hi '<hi/>'>]><TEI";
    for (test, content, words) in cases {
        let document = sample(statement, content).replacen("<TEI", doctype, 1);
        let project = house("fileDesc/publicationStmt", test).with("a.xml", &document);
        let told = project.run(&["fix", "-p", "house.yaml", "a.xml"]).exits(1);
        assert!(told.stdout.contains(words), "{told:?}");
        assert_eq!(project.read("a.xml"), document);
    }
}

#[test]
fn the_loss_of_an_id_is_unsafe() {
    let project = house(".", "{select: .//idno, count: 0, repair: {remove: true}}");
    let before = sample(DATE, &format!("{DATE}<idno xml:id='a'/>"));
    assert_eq!(fixed_in(&project, &before, HOUSE), before);
    assert_eq!(
        fixed_in(&project, &before, &[HOUSE, &["--unsafe"]].concat()),
        P5
    );
}

#[test]
fn a_profile_repairs_what_the_grammar_refuses() {
    let profile = |entry: &str| {
        let text =
            format!("teiproof: 1\nprofile: house\nextends: [tei]\ngrammar-repairs:\n  {entry}\n");
        Project::new().with("house.yaml", text)
    };
    let project = profile("year: {rename: date}");
    assert_eq!(
        fixed_in(&project, &sample(DATE, "<year>1923</year>"), HOUSE),
        P5
    );

    // It comes before the built-in one.
    let project = profile("teiHeader/@type: {rename: n}");
    let header = |name| sample("<teiHeader>", &format!("<teiHeader {name}='text'>"));
    assert_eq!(fixed_in(&project, &header("type"), HOUSE), header("n"));

    for (entry, words) in [
        ("a/b/c: {remove: true}", "names no element or attribute"),
        (
            "year: {when: text-has('p'), remove: true}",
            "only the repair of a rule",
        ),
    ] {
        let told = profile(entry)
            .run(&["fix", "-p", "house.yaml", "."])
            .exits(2);
        assert!(told.stderr.contains(words), "{told:?}");
    }
}

#[test]
fn a_broken_repair_is_refused_at_load() {
    let cases = [
        ("{title: x}", "changes nothing"),
        ("{insert: <pubPlase/>}", "pubPlace"),
        ("{insert: <p>}", "one element of XML"),
        ("{take: suggestion}", "makes no suggestion"),
        ("{sort: true}", "`sorted` or `order`"),
        ("{rename: 'a b'}", "not a name"),
        ("{set: a, move-to: ..}", "at once"),
        ("{set: '{reason}'}", "can be filled"),
        ("{map: {vocabulary: places, column: new}}", "no column"),
        ("{remove: true, set: a}", "at once"),
        ("{unwrap: true, wrap: p}", "at once"),
        ("{wrap: '<p>'}", "not a name"),
        ("{wrap: pubPlase}", "pubPlace"),
        ("{replace: ''}", "remove: true"),
        ("{replace: <p>}", "takes XML"),
        ("{replace: '<p n=\"ééé\">é {é/}</p>'}", "error"),
        ("{set: a, also: {set: b, safety: unsafe}}", "whole repair"),
    ];
    for (repair, words) in cases {
        let project = house("fileDesc", &format!("{{has: extent, repair: {repair}}}"));
        project.write("a.xml", P5);
        let told = project
            .run(&["fix", "-p", "house.yaml", "a.xml"])
            .exits(2)
            .stderr;
        assert!(
            told.contains(words) && told.contains("house.yaml:8"),
            "{told}"
        );
    }
}

#[test]
fn issb_becomes_what_its_number_is() {
    let options = &["-p", "brill", "--select", "brill/idno-type"];
    let idno =
        |kind: &str, number: &str| sample(DATE, &format!("<idno type='{kind}'>{number}</idno>"));
    for (kind, number) in [("ISSN", "0317-8471"), ("ISBN", "978-0-306-40615-7")] {
        assert_eq!(fixed(&idno("ISSB", number), options), idno(kind, number));
    }
    assert_unsafe(&idno("ISSB", ""), &idno("ISSN", ""), options);
    assert_unsafe(&idno("ISSB", "12345"), &idno("ISSB", "12345"), options);
}

#[test]
fn a_misplaced_scheme_is_one_finding_with_a_repair() {
    let classed = |outer: &str, inner: &str| {
        let keywords = format!("<keywords{inner}><term>Law</term></keywords>");
        with_parts(&format!(
            "<profileDesc><textClass{outer}>{keywords}</textClass></profileDesc>"
        ))
    };
    let (before, after) = (
        classed(" scheme='brill:subject'", ""),
        classed("", " scheme='brill:subject'"),
    );
    let options = [
        "-p",
        "brill",
        "--select",
        "tei-p5/schema,brill/keywords-class",
    ];
    let project = Project::new().with("a.xml", &before);
    let findings = project.check(&options).findings();
    assert_eq!(findings.len(), 1, "{findings:?}");
    assert_eq!(findings[0]["rule"], "tei-p5/schema");
    assert_eq!(fixed(&before, &options), after);
    assert_eq!(
        fixed(&before, &["-p", "brill", "--select", "tei-p5/schema"]),
        before
    );
}

#[test]
fn the_style_declaration_is_added() {
    let style = r#"<styleDefDecl scheme="css" schemeVersion="3.0"/>"#;
    let added = format!("\n    <encodingDesc>\n      {style}\n    </encodingDesc>");
    let later = "\n    <profileDesc/>\n    <revisionDesc><change/></revisionDesc>";
    for before in [later.to_owned(), format!("\n    <encodingDesc/>{later}")] {
        let result = fixed(&with_parts(&before), &["-p", "brill"]);
        assert_eq!(result, with_parts(&format!("{added}{later}")));
    }
}

#[test]
fn subjects_change_together_and_only_on_request() {
    let options = &[
        "-p",
        "brill-recommended",
        "--select",
        "brill-recommended/lcsh-subjects",
    ];
    let classed = |scheme: &str, terms: &str| {
        let keywords = format!("<keywords scheme='{scheme}'>{terms}</keywords>");
        with_parts(&format!(
            "<profileDesc><textClass>{keywords}</textClass></profileDesc>"
        ))
    };
    let (lcsh, own) = ("http://id.loc.gov/authorities/subjects", "brill:subject");
    let terms = "<term>African Studies</term><term>Classical Studies</term>";
    let headings = format!(
        r#"<term ref="{lcsh}/sh85001531">Africa</term><term ref="{lcsh}/sh85026704">Classical languages</term>"#
    );
    assert_unsafe(&classed(own, terms), &classed(lcsh, &headings), options);
    let partly = classed(own, &format!("{terms}<term>Tides</term>"));
    assert_unsafe(&partly, &partly, options);
}

#[test]
fn changes_are_put_newest_first_if_all_are_dated() {
    let options = &[
        "-p",
        "independent-header",
        "--select",
        "independent-header/revision-order",
    ];
    let log = |numbers: &[usize]| {
        let dates = [
            " when='2001'",
            " when='2002-03-01'",
            " when='2002-03-01'",
            " when='2003'",
            "",
        ];
        let change = |n: &usize| format!("\n<!-- {n} -->\n<change{}>{n}</change>", dates[*n]);
        let changes: String = numbers.iter().map(change).collect();
        with_parts(&format!("<revisionDesc>{changes}\n</revisionDesc>"))
    };
    assert_eq!(fixed(&log(&[0, 1, 2, 3]), options), log(&[3, 2, 1, 0]));
    assert_eq!(fixed(&log(&[1, 2, 0, 3]), options), log(&[3, 1, 2, 0]));
    assert_eq!(fixed(&log(&[0, 4, 3]), options), log(&[0, 4, 3]));
}

#[test]
fn a_repair_may_not_add_to_the_children_that_are_missing_already() {
    let (start, end) = (P5.find("<titleStmt>"), P5.find("<publicationStmt>"));
    let document = sample(&P5[start.unwrap()..end.unwrap()], "");
    let test = "{select: publicationStmt, count: 0, repair: {remove: true}}";
    let project = house("fileDesc", test).with("a.xml", &document);
    let told = project
        .run(&["fix", "-p", "house.yaml", "--unsafe", "a.xml"])
        .exits(1);
    assert!(told.stdout.contains("because then <fileDesc>"), "{told:?}");
    assert_eq!(project.read("a.xml"), document);
}
