//! Tests of extracting, on documents in memory.

use super::*;
use crate::grammar::{Builtin, Grammar, Start, Validator};
use crate::source::{Input, Limits, NoFiles};
use crate::tei::{self, Document, NAMESPACE};

const FILE: &str = "<fileDesc><titleStmt><title>T</title></titleStmt>\
    <publicationStmt><p/></publicationStmt><sourceDesc><p/></sourceDesc></fileDesc>";

fn read(text: &str) -> Document {
    let text = text
        .replace("NS", &format!("xmlns='{NAMESPACE}'"))
        .replace("FILE", FILE);
    let input = Input::from_bytes("a.xml", text);
    let document = tei::read(&input, &NoFiles, &tei::Options::default()).unwrap();
    assert_eq!(document.diagnostics(), []);
    document
}

fn short(xml: &str) -> String {
    let xml = xml.replace(&format!(" xmlns=\"{NAMESPACE}\""), "");
    xml.replace(FILE, "FILE").replace('"', "'")
}

fn contents(extraction: &Extraction) -> Vec<independent::IndependentHeader> {
    let contents = extraction.contents();
    contents.map(|(_, content)| content.into_owned()).collect()
}

/// The headers under their new names, and how many ids were renamed.
fn renamed(documents: &[Extraction]) -> (Vec<String>, usize) {
    let renaming = renaming::Renaming::new(documents);
    let headers = renaming.headers().map(|xml| short(&xml)).collect();
    (headers, renaming.renamed_ids)
}

fn dangling(extraction: &Extraction, is_set: bool) -> Vec<&str> {
    extraction.dangling(is_set).map(|(_, why)| why).collect()
}

/// The last header, merged; it must be valid, and need nothing else.
fn merged(text: &str, grammar: &str) -> String {
    let extraction = extract(read(text), CorpusMode::Merge);
    assert_eq!(dangling(&extraction, false), [""; 0]);
    let member = contents(&extraction).pop().unwrap();
    let alone = read(&member.to_xml());
    let mut validator = Validator::new(Grammar::builtin(grammar.parse::<Builtin>().unwrap()));
    let node = alone.headers().next().unwrap().node();
    let violations = validator
        .validate(node, Start::Header, &Limits::default())
        .unwrap();
    assert!(violations.is_empty(), "{violations:?}");
    short(&member.xml)
}

#[test]
fn a_header_keeps_what_it_inherits_if_that_is_valid() {
    let alone = |root: &str| {
        let document = read(&format!(
            "<TEI NS {root}><teiHeader><!--c--></teiHeader></TEI>"
        ));
        short(&contents(&extract(document, CorpusMode::Leave))[0].xml)
    };
    let expected = "<teiHeader xmlns:a='u' xml:lang='cy'><!--c--></teiHeader>";
    assert_eq!(alone("xml:lang='cy' xmlns:a='u' n='1'"), expected);
    assert_eq!(alone("xml:lang='en_GB'"), "<teiHeader><!--c--></teiHeader>");
}

#[test]
fn a_member_overrides_its_corpus_but_gets_what_it_points_at() {
    let corpus = "<teiCorpus NS><teiHeader xml:lang='de'>FILE<encodingDesc>\
        <projectDesc><p>corpus</p></projectDesc><samplingDecl><p>all</p></samplingDecl>\
        <editorialDecl><correction><p>corpus</p></correction><hyphenation><p>h</p></hyphenation></editorialDecl>\
        <tagsDecl><rendition xml:id='b'/><namespace name='u'><tagUsage gi='p'/></namespace></tagsDecl>\
        <refsDecl xml:id='r1'><p/></refsDecl><refsDecl xml:id='r2'><p/></refsDecl></encodingDesc>\
        <profileDesc><langUsage><language ident='de'/></langUsage></profileDesc></teiHeader>\
        <TEI xml:lang='de'><teiHeader>FILE<encodingDesc xml:lang='en'><projectDesc><p corresp='#r2'/></projectDesc>\
        <editorialDecl><correction><p>own</p></correction></editorialDecl><refsDecl><p/></refsDecl></encodingDesc>\
        <revisionDesc><change/></revisionDesc></teiHeader></TEI></teiCorpus>";
    let expected = "<teiHeader xml:lang='de'>FILE<encodingDesc xml:lang='en'>\
        <projectDesc><p corresp='#r2'/></projectDesc><samplingDecl xml:lang='de'><p>all</p></samplingDecl>\
        <editorialDecl><correction><p>own</p></correction><hyphenation xml:lang='de'><p>h</p></hyphenation></editorialDecl>\
        <tagsDecl xml:lang='de'><rendition xml:id='b'/></tagsDecl>\
        <refsDecl><p/></refsDecl><refsDecl xml:id='r2' xml:lang='de'><p/></refsDecl></encodingDesc>\
        <profileDesc><langUsage><language ident='de'/></langUsage></profileDesc>\
        <revisionDesc><change/></revisionDesc></teiHeader>";
    assert_eq!(merged(corpus, "p5"), expected);
}

#[test]
fn the_nearest_corpus_wins() {
    let header = |who| {
        format!(
            "<teiHeader>FILE<encodingDesc><projectDesc><p>{who}</p></projectDesc></encodingDesc></teiHeader>"
        )
    };
    let (outer, inner) = (header("outer"), header("inner"));
    let corpus = format!(
        "<teiCorpus NS>{outer}<teiCorpus>{inner}<TEI><teiHeader>FILE</teiHeader></TEI></teiCorpus></teiCorpus>"
    );
    assert_eq!(merged(&corpus, "p5"), inner);
}

#[test]
fn a_p4_merge_keeps_the_order_of_the_dtd() {
    let corpus = "<teiCorpus.2><teiHeader>FILE<encodingDesc><projectDesc><p/></projectDesc>\
        <tagsDecl><rendition id='b'/></tagsDecl><classDecl><taxonomy id='t'><bibl/></taxonomy></classDecl></encodingDesc>\
        <profileDesc><creation/><langUsage><language id='la'/></langUsage></profileDesc></teiHeader>\
        <TEI.2 lang='la'><teiHeader>FILE<encodingDesc><tagsDecl><tagUsage gi='hi' render='b'/></tagsDecl><p/></encodingDesc>\
        <profileDesc><langUsage><language id='en'/></langUsage><textClass/></profileDesc></teiHeader></TEI.2></teiCorpus.2>";
    let expected = "<teiHeader lang='la'>FILE<encodingDesc><projectDesc><p/></projectDesc>\
        <tagsDecl><rendition id='b'/><tagUsage gi='hi' render='b'/></tagsDecl>\
        <classDecl><taxonomy id='t'><bibl/></taxonomy></classDecl><p/></encodingDesc>\
        <profileDesc><creation/><langUsage><language id='en'/></langUsage><langUsage><language id='la'/></langUsage>\
        <textClass/></profileDesc></teiHeader>";
    assert_eq!(merged(corpus, "p4"), expected);
}

const POINTING: &str = "<teiCorpus NS><teiHeader><p xml:id='c'/>\
    <prefixDef ident='x' matchPattern='(.+)' replacementPattern='#$1'/></teiHeader>\
    <TEI><teiHeader><p xml:id='a' n='#a' corresp='q?a&amp;b #a  #c x:a #t #none b.xml#a'/></teiHeader>\
    <text xml:id='t'/></TEI></teiCorpus>";

#[test]
fn dangling_pointers_say_where_their_targets_stayed() {
    let extraction = extract(read(POINTING), CorpusMode::Leave);
    let expected = [
        "corresp=\"#c\" is left dangling: that id is in the corpus header",
        "corresp=\"x:a\" is left dangling: its prefix is declared in the corpus header",
        "corresp=\"#t\" is left dangling: that id is outside the header",
        "corresp=\"#none\" is left dangling: the document has no such id",
    ];
    assert_eq!(dangling(&extraction, false), expected);
    assert_eq!(dangling(&extraction, true), expected[2..]);
}

#[test]
fn pointers_follow_renamed_ids_and_never_find_a_stranger() {
    let stranger = "<teiHeader NS><p xml:id='t' corresp='#t'/><p xml:id='a-2'/></teiHeader>";
    let documents =
        [stranger, POINTING, POINTING].map(|text| extract(read(text), CorpusMode::Leave));
    let (headers, renamed_ids) = renamed(&documents);
    let first = "<teiHeader><p xml:id='t-2' corresp='#t-2'/><p xml:id='a-2'/></teiHeader>";
    let last = "<teiHeader><p xml:id='a-3' n='#a' corresp='q?a&amp;b #a-3  #c-2 #a-3 #t #none b.xml#a'/></teiHeader>";
    assert_eq!([0, 4].map(|at| &headers[at]), [first, last]);
    assert_eq!(renamed_ids, 3);
}

#[test]
fn an_id_that_one_header_has_twice_is_renamed_too() {
    let text = "<teiHeader><p id='a'/><p id='a' next='a'/></teiHeader>";
    let (headers, _) = renamed(&[extract(read(text), CorpusMode::Leave)]);
    assert_eq!(headers[0], text.replace("id='a' next", "id='a-2' next"));
}

#[test]
fn a_renamed_language_still_has_its_code() {
    let text = "<TEI.2 lang='fr'><teiHeader><language id='fr'/><title lang='fr' n='fr'/></teiHeader></TEI.2>";
    let documents = [text; 2].map(|text| extract(read(text), CorpusMode::Leave));
    let expected =
        "<teiHeader lang='fr-x-2'><language id='fr-x-2'/><title lang='fr-x-2' n='fr'/></teiHeader>";
    assert_eq!(renamed(&documents).0[1], expected);
    let language = crate::formats::language::Language::from_tag("fr-x-2");
    assert_eq!(language.unwrap().bibliographic, "fre");
}

#[test]
fn a_language_and_an_id_never_get_the_same_new_name() {
    let text = "<teiHeader><language id='fr'/><p id='fr-x'/></teiHeader>";
    let documents = [text; 2].map(|text| extract(read(text), CorpusMode::Leave));
    let expected = "<teiHeader><language id='fr-x-2'/><p id='fr-x-3'/></teiHeader>";
    assert_eq!(renamed(&documents), (vec![text.into(), expected.into()], 2));
}

#[test]
fn a_pointer_to_a_later_member_follows_its_new_id() {
    let text = "<teiCorpus NS><teiHeader/><TEI><teiHeader corresp='#b'/></TEI>\
        <TEI><teiHeader xml:id='b'/></TEI></teiCorpus>";
    let (headers, _) = renamed(&[text; 2].map(|text| extract(read(text), CorpusMode::Merge)));
    assert_eq!(
        headers[4..],
        ["<teiHeader corresp='#b-2'/>", "<teiHeader xml:id='b-2'/>"]
    );
}

#[test]
fn unparsed_entities_travel_with_their_headers() {
    let documents = ["a.png", "b.png", "a.png"].map(|file| {
        let text = format!(
            "<!DOCTYPE teiHeader [<!ENTITY seal SYSTEM '{file}' NDATA png><!ENTITY other SYSTEM 'o' NDATA png>]>\
             <teiHeader><figure entity='seal'/></teiHeader>"
        );
        extract(read(&text), CorpusMode::Leave)
    });
    let mut xml = Vec::new();
    set(&documents, Packing::Inline)
        .unwrap()
        .write(&mut xml)
        .unwrap();
    insta::assert_snapshot!(String::from_utf8(xml).unwrap(), @r#"
    <?xml version="1.0" encoding="UTF-8"?>
    <!DOCTYPE ihs PUBLIC "-//TEI P4//DTD Main Document Type//EN" "tei2.dtd" [
    <!ENTITY % TEI.XML "INCLUDE">
    <!ENTITY % TEI.figures "INCLUDE">
    <!ENTITY % TEI.prose "INCLUDE">
    <!ELEMENT ihs (teiHeader+)>
    <!NOTATION png SYSTEM "png">
    <!ENTITY seal SYSTEM "a.png" NDATA png>
    <!ENTITY seal-2 SYSTEM "b.png" NDATA png>
    ]>
    <ihs>
    <teiHeader><figure entity="seal"/></teiHeader>
    <teiHeader><figure entity="seal-2"/></teiHeader>
    <teiHeader><figure entity="seal"/></teiHeader>
    </ihs>
    "#);
    let alone = contents(&documents[1])[0].to_xml();
    assert!(
        alone.contains("<!ENTITY seal SYSTEM \"b.png\" NDATA png>") && !alone.contains("other")
    );
}
