use std::sync::Arc;

use super::compiled::CompiledSlice;
use super::normal::normalize;
use super::usage::NameTable;
use super::{MAX_OWN_SLICES, Slices, Verdict};
use crate::grammar::builder::Builder;
use crate::grammar::builtin::{Builtin, Release};
use crate::grammar::determinism::{Strictness, ambiguity};
use crate::grammar::model::{Grammar, Start};
use crate::grammar::testing::relaxng_with;
use crate::xml::{self, Tree};

fn builtin(name: &str) -> Arc<Grammar> {
    Grammar::builtin(name.parse().unwrap())
}

fn header(more: &str) -> String {
    format!(
        "<teiHeader xmlns='http://www.tei-c.org/ns/1.0'><fileDesc><titleStmt><title/></titleStmt>\
         <publicationStmt><p/></publicationStmt><sourceDesc><p/></sourceDesc></fileDesc>{more}\
         </teiHeader>"
    )
}

fn validate(slices: &mut Slices, text: &str) -> Verdict {
    slices.validate(xml::parse_str(text).unwrap().root().unwrap(), Start::Header)
}

fn is_easy(grammar: &Grammar, tree: &Tree) -> bool {
    let (mut names, root) = (NameTable::default(), tree.root().unwrap());
    let survey = names.survey(grammar, root);
    let usage = names.usage(survey.pairs.iter().copied());
    CompiledSlice::new(grammar, grammar.start(Start::Header), &names, &usage)
        .is_easy_for(root, &survey)
}

#[test]
fn content_that_collapses_is_invalid() {
    let mut slices = Slices::new(builtin("p5"));
    assert_eq!(validate(&mut slices, &header("")), Verdict::Valid);
    let hollow = header("").replace("<publicationStmt><p/>", "<publicationStmt>");
    assert_eq!(validate(&mut slices, &hollow), Verdict::Invalid);
}

#[test]
fn long_lists_are_matched_by_automata() {
    let lists = [
        (
            "<profileDesc><particDesc><listPerson>",
            "<person/><org/><relation/>",
            "<head/>",
            "</listPerson></particDesc></profileDesc>",
        ),
        (
            "<revisionDesc>",
            "<change when='2001'/>",
            "<list><item/></list>",
            "</revisionDesc>",
        ),
        (
            "<encodingDesc><classDecl><taxonomy>",
            "<category><catDesc/></category>",
            "<bibl/>",
            "</taxonomy></classDecl></encodingDesc>",
        ),
        (
            "<xenoData>",
            "<x:a xmlns:x='u' b=''>c</x:a>",
            "d",
            "</xenoData>",
        ),
    ];
    let grammar = builtin("p5");
    let mut slices = Slices::new(grammar.clone());
    for (open, item, diagnostic, close) in lists {
        for (diagnostic, verdict) in [("", Verdict::Valid), (diagnostic, Verdict::Invalid)] {
            let tree = xml::parse_str(&header(
                &[open, &item.repeat(2000), diagnostic, close].concat(),
            ))
            .unwrap();
            assert!(is_easy(&grammar, &tree), "{item}{diagnostic}");
            assert_eq!(
                slices.validate(tree.root().unwrap(), Start::Header),
                verdict,
                "{item}{diagnostic}"
            );
        }
    }
}

#[test]
fn many_optional_attributes_do_not_multiply_states() {
    let names = "ana change copyOf corresp exclude facs n next prev rend rendition resp sameAs \
        select source style synch when from to notBefore notAfter who type subtype status target";
    let attributes: String = names
        .split(' ')
        .map(|name| format!(" {name}='1'"))
        .collect();
    let text = header(&format!(
        "<revisionDesc><change{attributes}/></revisionDesc>"
    ));
    let grammar = builtin("p5");
    assert!(is_easy(&grammar, &xml::parse_str(&text).unwrap()));
    assert_eq!(validate(&mut Slices::new(grammar), &text), Verdict::Valid);
}

#[test]
fn closed_lists_reach_libxml2_and_other_datatypes_do_not() {
    let mut slices = Slices::new(builtin("p5"));
    let titled = |attribute| header("").replace("<title/>", &format!("<title {attribute}/>"));
    assert_eq!(
        validate(&mut slices, &titled("level=' m '")),
        Verdict::Valid
    );
    assert_eq!(
        validate(&mut slices, &titled("level='book'")),
        Verdict::Invalid
    );
    assert_eq!(
        validate(&mut slices, &titled("ref='?a[]=1'")),
        Verdict::Valid
    );
}

#[test]
fn libxml2_is_not_asked_where_it_would_backtrack_for_long() {
    for content in ["<oneOrMore>{a+}{a}</oneOrMore>", "{a+}{a+}"] {
        let content = content.replace("{a+}", "<oneOrMore>{a}</oneOrMore>");
        let schema = format!(
            "<grammar {{RNG}}><define name='a'><element name='a'><empty/></element></define>\
             <start><element name='teiHeader'>{}</element></start></grammar>",
            content.replace("{a}", "<ref name='a'/>")
        );
        let mut slices = Slices::new(Arc::new(relaxng_with(&schema, &[]).unwrap()));
        let list = |length| format!("<teiHeader>{}</teiHeader>", "<a/>".repeat(length));
        assert_eq!(validate(&mut slices, &list(1)), Verdict::Invalid);
        assert_eq!(validate(&mut slices, &list(20)), Verdict::Valid);
        assert_eq!(validate(&mut slices, &list(1000)), Verdict::Abstained);
    }
}

#[test]
fn foreign_names_of_any_script_or_number_are_no_fault() {
    let mut slices = Slices::new(builtin("p5"));
    let foreign = |content: &str| {
        header(&format!(
            "<xenoData><r xmlns=\"a'&lt;&#10;*|\">{content}</r></xenoData>"
        ))
    };
    assert_eq!(
        validate(&mut slices, &foreign("<é é=''/><n xmlns=''/>")),
        Verdict::Valid
    );
    // Only newer versions of libxml2 know this letter.
    let ethiopic = validate(&mut slices, &foreign("<ሀ/>"));
    assert!(
        matches!(ethiopic, Verdict::Valid | Verdict::Abstained),
        "{ethiopic:?}"
    );
    let many: String = (0..500).map(|number| format!("<n{number}/>")).collect();
    assert_eq!(validate(&mut slices, &foreign(&many)), Verdict::Abstained);
}

#[test]
fn a_joint_slice_serves_new_combinations_and_the_cache_is_bounded() {
    let mut slices = Slices::new(builtin("p5"));
    let names = ["hi", "date", "name", "term", "foreign", "emph", "q", "note"];
    for subset in (0..256usize).rev() {
        let chosen = names
            .iter()
            .enumerate()
            .filter(|(bit, _)| subset >> bit & 1 == 1);
        let children: String = chosen.map(|(_, name)| format!("<{name}/>")).collect();
        let text = header(&format!("<encodingDesc><p>{children}</p></encodingDesc>"));
        assert_eq!(validate(&mut slices, &text), Verdict::Valid);
    }
    let own = |slices: &Slices| {
        slices
            .by_start
            .values()
            .map(|cache| cache.own.len())
            .sum::<usize>()
    };
    assert!(own(&slices) < 5, "{} slices were compiled", own(&slices));
    for number in 0..2 * MAX_OWN_SLICES {
        assert_eq!(
            validate(&mut slices, &header(&format!("<n{number}/>"))),
            Verdict::Invalid
        );
    }
    assert!(own(&slices) <= MAX_OWN_SLICES);
}

#[test]
fn a_kept_verdict_holds_only_for_the_same_shapes() {
    let titled = |title: &str| header("").replace("<title/>", title);
    let cases = [
        ("<title level='m'>One</title>", Verdict::Valid),
        ("<title level='m'>Another</title>", Verdict::Valid),
        ("<title level='book'>One</title>", Verdict::Invalid),
        ("<title levle='m'>One</title>", Verdict::Invalid),
        ("<title level='m'>One</title>stray", Verdict::Invalid),
        ("<title level='m'>One</title> <!-- fine -->", Verdict::Valid),
        ("<title/><author/>", Verdict::Valid),
        ("<author/><title/>", Verdict::Invalid),
        ("<title xmlns='u'/>", Verdict::Invalid),
        ("<title><fileDesc/></title>", Verdict::Invalid),
    ];
    let mut slices = Slices::new(builtin("p5"));
    for (title, verdict) in cases.iter().cycle().take(3 * cases.len()) {
        assert_eq!(validate(&mut slices, &titled(title)), *verdict, "{title}");
    }
    // With its slices gone, it still knows them all.
    slices.by_start.clear();
    for (title, verdict) in &cases[..2] {
        assert_eq!(validate(&mut slices, &titled(title)), *verdict);
    }
    assert!(slices.by_start.is_empty());
    let file = "<fileDesc xmlns='http://www.tei-c.org/ns/1.0'><titleStmt><title/></titleStmt>\
                <publicationStmt><p/></publicationStmt><sourceDesc><p/></sourceDesc></fileDesc>";
    assert_eq!(validate(&mut slices, file), Verdict::Invalid);
}

/// Otherwise a long list of children would be left to our own walk alone.
#[test]
fn no_builtin_content_makes_libxml2_backtrack() {
    for which in Release::all().map(Builtin::P5).chain([Builtin::Lex0]) {
        let grammar = Grammar::builtin(which);
        let mut builder = Builder::extending((*grammar).clone());
        for (_, element) in grammar.elements() {
            let content = normalize(&mut builder, element.content);
            let clash = ambiguity(builder.grammar(), content, Strictness::OneWay, &|leaf| leaf);
            assert_eq!(clash, None, "{which}: {:?}", element.name);
        }
    }
}

#[test]
fn the_known_wrong_refusals_of_libxml2_do_not_count() {
    let empty = |name| format!("<element name='{name}'><empty/></element>");
    let (a, b) = (empty("a"), empty("b"));
    let other_b = "<element name='b'><attribute name='y'><value>1</value></attribute></element>";
    let cases = [
        (
            format!("<element name='b'><choice>{b}{other_b}</choice></element>"),
            "<b><b y='1'/></b>",
        ),
        (
            format!("<oneOrMore><interleave>{a}{b}</interleave></oneOrMore>"),
            "<a/><b/><b/><a/>",
        ),
    ];
    for (pattern, content) in cases {
        let schema = format!("<element name='teiHeader' {{RNG}}>{pattern}</element>");
        let mut slices = Slices::new(Arc::new(relaxng_with(&schema, &[]).unwrap()));
        let verdict = validate(&mut slices, &format!("<teiHeader>{content}</teiHeader>"));
        assert!(
            matches!(verdict, Verdict::Valid | Verdict::Abstained),
            "{verdict:?}"
        );
    }
}
