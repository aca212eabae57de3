//! Tests of comparing, on documents in memory.

use super::*;
use crate::source::{Input, NoFiles};
use crate::tei::{self, Document};
use crate::yaml;

fn read(text: &str) -> Document {
    let input = Input::from_bytes("a.xml", text);
    tei::read(&input, &NoFiles, &tei::Options::default()).unwrap()
}

fn p5(content: &str) -> String {
    format!(
        "<teiHeader xmlns='{}'>{content}</teiHeader>",
        tei::NAMESPACE
    )
}

fn comparer(options: &str) -> Comparer {
    let (options, _) = yaml::load_unversioned(&Input::from_bytes("o.yaml", options)).unwrap();
    Comparer::new(&options).unwrap()
}

/// Also checks that each side's canonical form is stable, and has no difference from it.
fn difference(options: &str, old: &str, new: &str) -> Difference {
    let comparer = comparer(options);
    let documents = [read(old), read(new)];
    let [old, new] = [0, 1].map(|side| comparer.canonical(&documents[side]).unwrap());
    for original in [&old, &new] {
        let stored = read(&original.to_xml());
        let stored = comparer.canonical(&stored).unwrap();
        assert_eq!(stored.to_xml(), original.to_xml());
        assert_eq!(compare(&stored, original), Difference::default());
    }
    let difference = compare(&old, &new);
    assert_eq!(difference.is_empty(), difference.hunks.is_empty());
    assert_eq!(difference.is_empty(), compare(&new, &old).is_empty());
    difference
}

fn changes_with(options: &str, old: &str, new: &str) -> Vec<String> {
    let changes = difference(options, &p5(old), &p5(new)).changes;
    let line = |c: &Change| format!("{} {}", c.kind, c.path.replace("/teiHeader/", ""));
    changes.iter().map(line).collect()
}

fn changes(old: &str, new: &str) -> Vec<String> {
    changes_with("{}", old, new)
}

#[test]
fn spelling_and_layout_are_no_difference() {
    for (old, new) in [
        (
            "<fileDesc><a/><b/></fileDesc>",
            "\n <fileDesc> <a/> <b></b>\n</fileDesc>",
        ),
        ("<title>a b</title>", "<title>\n  a\n\t b\n</title>"),
        (
            "<title>a b</title>",
            "<title>a <!-- c --> <![CDATA[b]]></title>",
        ),
        (
            "<title n='é'>é</title>",
            "<title n='e&#x301;'>e<!---->&#x301;</title>",
        ),
        ("<p n='1' rend='a b'/>", "<p rend=\"a\n  b\" n=\"1\"> </p>"),
        ("<ptr target='#a #b'/>", "<ptr target='#a\n    #b'/>"),
        (
            "<x:a xmlns:x='u' x:n='1'/>",
            "<a xmlns='u' xmlns:y='u' y:n='1'/>",
        ),
        ("<p>a <hi>b</hi> c</p>", "<p>a <hi>\n b\n</hi> c</p>"),
        ("<p><hi>b</hi></p>", "<p>\n<hi> b </hi>\n</p>"),
        ("<p>a<note>b</note></p>", "<p>a<note>\n b\n</note></p>"),
        (
            "<note><p>a</p><p>b</p></note>",
            "<note><p>a</p> <p>b</p></note>",
        ),
        (
            "<p>a<choice><sic>b</sic><corr>c</corr></choice></p>",
            "<p>a<choice>\n<sic>b</sic>\n<corr>c</corr>\n</choice></p>",
        ),
        (
            "<author><forename>A</forename><surname>B</surname></author>",
            "<author>\n<forename>A</forename>\n<surname>B</surname>\n</author>",
        ),
        (
            "<author><forename>A</forename> <surname>B</surname></author>",
            "<author>\n<forename>A</forename>\n<surname>B</surname>\n</author>",
        ),
    ] {
        assert_eq!(changes(old, new), [""; 0], "{old} and {new}");
    }
}

#[test]
fn white_space_that_parts_words_is_a_difference() {
    for (old, new) in [
        ("<p>a b</p>", "<p>ab</p>"),
        ("<p>a b</p>", "<p>a\u{a0}b</p>"),
        ("<p>a <!---->b</p>", "<p>a<!-- -->b</p>"),
        ("<p>a <hi>b</hi></p>", "<p>a<hi>b</hi></p>"),
        ("<p>a<hi> b</hi></p>", "<p>a<hi>b</hi></p>"),
        ("<p>a<hi> </hi>b</p>", "<p>a<hi/>b</p>"),
        (
            "<p><hi>a</hi> <hi>b</hi></p>",
            "<p><hi>a</hi><hi>b</hi></p>",
        ),
        (
            "<p>\n<hi>a</hi>\n<hi>b</hi>\n</p>",
            "<p><hi>a</hi><hi>b</hi></p>",
        ),
        (
            "<p><name>a</name> <name>b</name></p>",
            "<p><name>a</name><name>b</name></p>",
        ),
        (
            "<p><name>a</name>\n<name>b</name></p>",
            "<p><name>a</name><name>b</name></p>",
        ),
        (
            "<p><name>a </name><name>b</name></p>",
            "<p><name>a</name><name>b</name></p>",
        ),
        (
            "<p>a<choice><sic> b</sic></choice></p>",
            "<p>a<choice><sic>b</sic></choice></p>",
        ),
        (
            "<p xml:space='preserve'>a  b</p>",
            "<p xml:space='preserve'>a b</p>",
        ),
        (
            "<p xml:space='preserve'><hi>a\n</hi></p>",
            "<p xml:space='preserve'><hi>a</hi></p>",
        ),
        ("<p n='a  b'/>", "<p n='a b'/>"),
    ] {
        assert_eq!(changes(old, new).len(), 1, "{old} and {new}");
    }
}

#[test]
fn each_kind_of_change_has_its_path() {
    let old = "<a n='1' m='1'>x</a><b/><c><d>y</d></c><e/><f/><g/><?p 1?>";
    let new = "<g/><a n='2' o='1'>z</a><c/><e><d>y</d></e><f/><h/><?p 2?>";
    let expected = [
        "moved g",
        "attribute a/@m",
        "attribute a/@n",
        "attribute a/@o",
        "text a",
        "removed b",
        "moved e/d",
        "added h",
        "text processing-instruction('p')",
    ];
    assert_eq!(changes(old, new), expected);
    assert_eq!(changes("<a/>", "<a xmlns=''/>"), ["added a", "removed a"]);
    assert_eq!(
        changes("<p>a <hi>b</hi> c</p>", "<p>a c</p>"),
        ["removed p/hi"]
    );
    assert_eq!(changes("<p>a <lb/>b</p>", "<p>a b<lb/></p>"), ["text p"]);
}

fn authors(numbers: impl Iterator<Item = usize>, id: &str) -> String {
    let author =
        |(at, n)| format!("<author xml:id='{id}{at}' corresp='#{id}{at}'>Name {n}</author>");
    numbers.enumerate().map(author).collect()
}

#[test]
fn one_author_among_fifty_is_one_change_even_if_ids_shift() {
    let old = authors(0..50, "a");
    let new = authors((0..20).chain([99]).chain(20..50), "b");
    assert_eq!(
        changes_with("renumber-ids: true", &old, &new),
        ["added author[21]"]
    );
    assert_eq!(
        changes_with("renumber-ids: '^[ab]'", &new, &old),
        ["removed author[21]"]
    );
}

#[test]
fn an_edited_sibling_is_told_from_an_inserted_one() {
    let old = "<p>one two three</p><p>four five six</p>";
    let new = "<p>quite new</p><p>one two 3</p><p>four five 6</p>";
    assert_eq!(changes(old, new), ["added p[1]", "text p[2]", "text p[3]"]);
}

#[test]
fn renumbering_keeps_what_pointers_mean() {
    let with = |ids: [&str; 3]| {
        let [a, b, target] = ids;
        format!("<p xml:id='{a}'>1</p><p xml:id='{b}'>2</p><ptr target='#{target} x.xml#a'/>")
    };
    let changes = |new| changes_with("renumber-ids: true", &with(["a", "b", "a"]), &with(new));
    assert_eq!(changes(["b", "a", "b"]), [""; 0]);
    assert_eq!(changes(["b", "a", "a"]), ["attribute ptr/@target"]);
    assert_ne!(changes(["x", "y", "id-1"]), [""; 0]);

    let p4 = |id: &str, code: &str| {
        format!(
            "<teiHeader><language id='{code}'/><p id='{id}' n='a'/><ptr target='{id}'/></teiHeader>"
        )
    };
    let count = |new: String| {
        difference("renumber-ids: true", &p4("a", "en"), &new)
            .changes
            .len()
    };
    assert_eq!((count(p4("b", "en")), count(p4("a", "fr"))), (0, 1));
}

#[test]
fn renumbering_follows_pointers_into_the_text() {
    let with = |[a, b, target]: [&str; 3]| {
        let header = p5(&format!(
            "<p xml:id='h{a}'/><ptr target='#{target} #h{a}'/>"
        ));
        let text = format!("<text><p xml:id='{a}'/><p xml:id='{b}'/></text>");
        format!("<TEI xmlns='{}'>{header}{text}</TEI>", tei::NAMESPACE)
    };
    let count = |options, new| {
        difference(options, &with(["a", "b", "b"]), &with(new))
            .changes
            .len()
    };
    assert_eq!(count("renumber-ids: true", ["x", "y", "y"]), 0);
    assert_eq!(count("renumber-ids: true", ["x", "y", "x"]), 1);
    assert_eq!(count("renumber-ids: true", ["x", "y", "b"]), 1);
    assert_eq!(count("renumber-ids: '^h'", ["x", "y", "y"]), 1);
}

#[test]
fn unordered_lists_still_count_their_items() {
    let list = |items: &str| {
        let terms: String = items.chars().map(|c| format!("<term>{c}</term>")).collect();
        format!("<keywords>{terms}</keywords>")
    };
    let changes = |old, new| changes_with("unordered: keywords", &list(old), &list(new));
    assert_eq!(changes("abc", "cab"), [""; 0]);
    assert_eq!(changes("abc", "caba"), ["added keywords/term[4]"]);

    let old =
        "<p xml:id='a'>1</p><p xml:id='b'>2</p><list><ptr target='#a'/><ptr target='#b'/></list>";
    let new =
        "<p xml:id='y'>1</p><p xml:id='x'>2</p><list><ptr target='#x'/><ptr target='#y'/></list>";
    assert_eq!(
        changes_with("{unordered: list, renumber-ids: true}", old, new),
        [""; 0]
    );
}

#[test]
fn a_mask_hides_values_but_not_absence() {
    let options = "mask: [date, p/@n, p/text()]";
    let old = "<date when='1'>a</date><p n='1'>a<hi>b</hi></p>";
    assert_eq!(
        changes_with(options, old, "<date>b</date><p n='2'>c<hi>b</hi></p>"),
        [""; 0]
    );
    let expected = ["removed date", "attribute p/@n", "text p/hi"];
    assert_eq!(changes_with(options, old, "<p>c<hi>d</hi></p>"), expected);
}

#[test]
fn patterns_mask_what_they_name_and_no_more() {
    let masked = |pattern: &str, text: &str| {
        let document = read(&p5(&format!("<p>{text}</p>")));
        let comparer = comparer(&format!("mask: [{{pattern: '{pattern}'}}]"));
        let xml = comparer.canonical(&document).unwrap().to_xml();
        let line = xml.lines().nth(1).unwrap();
        line.trim().replace("<p>", "").replace("</p>", "")
    };
    for date in [
        "2024-02-29",
        "2024-02-29T12:30:05.123+01:00",
        "2024-02-29 12:30:05Z",
        "20240229T123005Z",
        "29 February 2024",
        "Feb. 29th, 2024",
        "Thu, 29 Feb 2024 12:30:05 GMT",
        "Thu Feb 29 12:30:05 UTC 2024",
        "29.2.2024",
    ] {
        assert_eq!(
            masked("date", &format!("on {date}.")),
            "on [date].",
            "{date}"
        );
    }
    let facts = "1851, ISSN 1234-5678, 10.1163/1.2, 20.500.12345/6, CC BY 4.0";
    for name in ["date", "uuid", "version"] {
        assert_eq!(masked(name, facts), facts);
    }
    let versions = masked("version", "3.1.11.1, v1.2, version 2.0-rc1, 1.0.0+a1.");
    assert_eq!(
        versions,
        "[version], v[version], version [version], [version]."
    );
    assert_eq!(
        masked("uuid", "urn:uuid:123e4567-E89B-12d3-a456-426614174000"),
        "urn:uuid:[uuid]"
    );
    assert_eq!(masked("[a-z]+", "A b [date]"), "A [masked] [date]");

    let scoped = "mask: [{pattern: '[0-9]+', in: a}]";
    let changes = changes_with(scoped, "<a n='1'>1</a><b>1</b>", "<a n='2'>2</a><b>2</b>");
    assert_eq!(changes, ["text b"]);
}

#[test]
fn options_without_effect_are_named() {
    let comparer = comparer("{mask: [a, a/b, c, {pattern: uuid}], unordered: p}");
    comparer
        .canonical(&read(&p5("<a><b/></a><p>x</p>")))
        .unwrap();
    let idle = comparer.unused_options();
    assert_eq!(
        idle[..2],
        [
            "the mask `c` matched nothing",
            "the mask `uuid` matched nothing"
        ]
    );
    assert!(idle.len() == 3 && idle[2].contains("`p`"));
}

#[test]
fn what_was_not_read_whole_is_refused() {
    let include = "<include xmlns='http://www.w3.org/2001/XInclude' href='gone.xml'>";
    for text in [
        "<teiHeader>".to_owned(),
        "<html/>".to_owned(),
        "<TEI.2><text/></TEI.2>".to_owned(),
        "<!DOCTYPE teiHeader SYSTEM 'x.dtd'><teiHeader>&mine;</teiHeader>".to_owned(),
        p5(&format!("{include}</include>")),
        p5(&format!("{include}<fallback/></include>")),
    ] {
        assert!(
            Comparer::default().canonical(&read(&text)).is_err(),
            "{text}"
        );
    }
    assert!(comparer("mask: .").canonical(&read(&p5(""))).is_err());
}

#[test]
fn the_version_and_what_a_header_inherits_count() {
    let within = |attributes: &str| {
        format!(
            "<TEI xmlns='{}' {attributes}><teiHeader/></TEI>",
            tei::NAMESPACE
        )
    };
    let paths = |old: &str, new: &str| -> Vec<String> {
        let changes = difference("{}", old, new).changes;
        changes.into_iter().map(|change| change.path).collect()
    };
    assert_eq!(
        paths(&within("xml:lang='en'"), &within("xml:lang='fr'")),
        ["/TEI/@xml:lang"]
    );
    assert_eq!(paths(&within("n='1'"), &p5("")), [""; 0]);
    assert_eq!(paths("<teiHeader/>", &p5("")), ["/teiHeader/@xmlns"]);
}

#[test]
fn the_headers_of_a_corpus_are_stored_together() {
    let corpus = |titles: &[&str]| {
        let member = |title| {
            format!("<TEI><teiHeader><title>{title}</title><date>{title}</date></teiHeader></TEI>")
        };
        let members: String = titles.iter().map(member).collect();
        format!(
            "<teiCorpus xmlns='{}'><teiHeader/>{members}</teiCorpus>",
            tei::NAMESPACE
        )
    };
    let changes = difference(
        "mask: //date",
        &corpus(&["a", "c"]),
        &corpus(&["a", "b", "c"]),
    )
    .changes;
    let added = changes[0].new.as_ref().unwrap();
    assert_eq!(
        (changes.len(), &*added.path),
        (1, "/teiCorpus/TEI[2]/teiHeader")
    );
    assert_eq!(
        added.value,
        "<teiHeader><title>b</title><date>[masked]</date></teiHeader>"
    );
}

#[test]
fn the_unified_diff_marks_words_and_hides_layout() {
    let old = p5("<author><name>A</name><name>B</name></author><title>The old Whale</title>");
    let new = p5("<author>\n<name>A</name>\n<name>B</name></author><title>The white Whale</title>");
    let hunks = difference("{}", &old, &new).hunks;
    let changed = hunks[0]
        .lines
        .iter()
        .filter(|line| line.sign != Sign::Context);
    let spans: Vec<_> = changed.map(Line::spans).collect();
    let line = |word| {
        [
            (false, "  <title>The "),
            (true, word),
            (false, " Whale</title>"),
        ]
    };
    assert_eq!(spans, [line("old"), line("white")]);
    assert_eq!(hunks[0].heading(), "@@ -3,5 +3,5 @@");
}
