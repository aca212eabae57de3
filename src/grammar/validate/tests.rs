//! The walk against the rules of RELAX NG applied naively, on random grammars and documents.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::violation::Suggestion;
use super::{Basis, ChildPosition, Concern, Validator, ViolationKind, WorkExceeded};
use crate::grammar::Builtin;
use crate::grammar::builder::Builder;
use crate::grammar::model::{Grammar, Language, NameClass, Pattern, PatternId, Start};
use crate::source::Limits;
use crate::text::{is_blank, tokens};
use crate::xml;
use crate::xml::{Kind, Node};

const NAMES: [&str; 3] = ["a", "b", "c"];
const VALUES: [&str; 5] = ["", "x", "y", "x y", " x "];
/// More than there are names, so that a name has several; the last is a wildcard.
const DEFINITIONS: usize = 5;

#[derive(Debug, Clone)]
enum Shape {
    Text,
    Element(usize),
    Attribute(usize, usize),
    Optional(Box<Shape>),
    Repeated(Box<Shape>),
    Choice(Vec<Shape>),
    Group(Vec<Shape>),
    Interleave(Vec<Shape>),
}

fn shape() -> impl Strategy<Value = Shape> {
    let leaf = prop_oneof![
        1 => Just(Shape::Text),
        4 => (0..DEFINITIONS).prop_map(Shape::Element),
        2 => (0..=NAMES.len(), 0..4_usize).prop_map(|(name, value)| Shape::Attribute(name, value)),
    ];
    leaf.prop_recursive(3, 10, 3, |inner| {
        let several = || prop::collection::vec(inner.clone(), 2..4);
        prop_oneof![
            3 => inner.clone().prop_map(|it| Shape::Optional(it.into())),
            1 => inner.clone().prop_map(|it| Shape::Repeated(it.into())),
            2 => several().prop_map(Shape::Choice),
            2 => several().prop_map(Shape::Group),
            1 => several().prop_map(Shape::Interleave),
        ]
    })
}

fn name_class(builder: &mut Builder, index: usize) -> NameClass {
    match NAMES.get(index) {
        Some(name) => builder.name("", name),
        None => NameClass::Any {
            except: Some(Arc::new(builder.name("", NAMES[0]))),
        },
    }
}

fn value_pattern(builder: &mut Builder, index: usize) -> PatternId {
    let token = builder.datatype("", "token", &[]).unwrap();
    let x = builder.value(token, "x");
    match index {
        0 => PatternId::TEXT,
        1 => x,
        2 => builder.data(token, Some(x)),
        _ => {
            let y = builder.value(token, "y");
            let more = builder.zero_or_more(y);
            let items = builder.group(&[x, more]);
            builder.list(items)
        }
    }
}

fn build(builder: &mut Builder, shape: &Shape, elements: &[PatternId]) -> PatternId {
    let mut all =
        |shapes: &[Shape]| Vec::from_iter(shapes.iter().map(|it| build(builder, it, elements)));
    let parts = match shape {
        Shape::Optional(part) | Shape::Repeated(part) => all(std::slice::from_ref(part)),
        Shape::Choice(parts) | Shape::Group(parts) | Shape::Interleave(parts) => all(parts),
        _ => Vec::new(),
    };
    match *shape {
        Shape::Text => PatternId::TEXT,
        Shape::Element(index) => elements[index],
        Shape::Attribute(name, value) => {
            let (name, value) = (name_class(builder, name), value_pattern(builder, value));
            builder.attribute(name, value)
        }
        Shape::Optional(_) => builder.optional(parts[0]),
        Shape::Repeated(_) => builder.one_or_more(parts[0]),
        Shape::Choice(_) => builder.choice(&parts),
        Shape::Group(_) => builder.group(&parts),
        Shape::Interleave(_) => builder.interleave(&parts),
    }
}

/// Each element may hold a value instead of its shape, so that each can match something.
fn grammar(contents: &[(Shape, usize)]) -> Grammar {
    let mut builder = Builder::new(Language::RelaxNg);
    let definitions = [0, 0, 1, 2, 3].map(|name| {
        let name = name_class(&mut builder, name);
        builder.declare(name)
    });
    let elements = definitions.map(|definition| builder.element(definition));
    for (definition, (shape, value)) in definitions.into_iter().zip(contents) {
        let options = [
            build(&mut builder, shape, &elements),
            value_pattern(&mut builder, *value),
        ];
        builder.definition(definition).content = builder.choice(&options);
    }
    let start = builder.choice(&elements[..2]);
    builder.finish(start, start)
}

fn document() -> impl Strategy<Value = String> {
    let attributes = || {
        let all = prop::collection::btree_map(0..NAMES.len(), 0..VALUES.len(), 0..3);
        prop::option::weighted(0.3, all).prop_map(|all| {
            let all = all.into_iter().flatten();
            String::from_iter(
                all.map(|(name, value)| format!(" {}='{}'", NAMES[name], VALUES[value])),
            )
        })
    };
    let element = move |name: BoxedStrategy<usize>, inner: BoxedStrategy<String>| {
        (name, attributes(), prop::collection::vec(inner, 0..4)).prop_map(
            |(name, attributes, content)| {
                format!("<{0}{attributes}>{1}</{0}>", NAMES[name], content.concat())
            },
        )
    };
    let leaf = prop::sample::select(
        &[
            "x", " ", "y", "<!---->", "<a>x</a>", "<b>x</b>", "<c>x</c>", "<b/>",
        ][..],
    );
    let inner = leaf.prop_map(str::to_owned);
    let inner = inner.prop_recursive(2, 6, 3, move |inner| {
        element((0..NAMES.len()).boxed(), inner)
    });
    element(Just(0).boxed(), inner.boxed())
}

#[derive(Clone)]
enum Piece<'t> {
    Attribute(Node<'t>),
    Element(Node<'t>),
    Text(String),
}

/// Section 6 of the RELAX NG specification, by trying every way to share the pieces out.
fn matches(grammar: &Grammar, id: PatternId, pieces: &[Piece]) -> bool {
    let is_named =
        |class: &NameClass, node: &Node| class.contains("", grammar.symbol_of(node.name()));
    let weakly = |id, attributes: &[Piece], text: &str| {
        matches(
            grammar,
            id,
            &[attributes, &[Piece::Text(text.to_owned())]].concat(),
        ) || (is_blank(text) && matches(grammar, id, attributes))
    };
    match (grammar.pattern(id), pieces) {
        (Pattern::Empty, _) => pieces.is_empty(),
        (Pattern::Text, _) => pieces.iter().all(|piece| matches!(piece, Piece::Text(_))),
        (Pattern::Choice(parts), _) => parts.iter().any(|&part| matches(grammar, part, pieces)),
        (Pattern::Group(parts), _) => all_match(grammar, parts, true, pieces),
        (Pattern::Interleave(parts), _) => all_match(grammar, parts, false, pieces),
        (&Pattern::OneOrMore(part), _) => {
            matches(grammar, part, pieces)
                || divisions(pieces, true).any(|(first, rest)| {
                    !first.is_empty()
                        && !rest.is_empty()
                        && matches(grammar, part, &first)
                        && matches(grammar, id, &rest)
                })
        }
        (&Pattern::List(items), [Piece::Text(text)]) => {
            let tokens = Vec::from_iter(tokens(text).map(|token| Piece::Text(token.to_owned())));
            matches(grammar, items, &tokens)
        }
        (Pattern::Value { value, .. }, [Piece::Text(text)]) => text.trim() == &**value,
        (Pattern::Data { except, .. }, [Piece::Text(_)]) => {
            !except.is_some_and(|it| matches(grammar, it, pieces))
        }
        (Pattern::Attribute { name, value }, [Piece::Attribute(node)]) => {
            is_named(name, node) && weakly(*value, &[], node.value())
        }
        (&Pattern::Element(element), [Piece::Element(node)]) => {
            let element = grammar.element(element);
            let mut pieces = Vec::from_iter(node.attributes().map(Piece::Attribute));
            if !is_named(&element.name, node) {
                return false;
            }
            if node.elements().next().is_none() {
                return weakly(element.content, &pieces, &node.text());
            }
            for child in node.children() {
                match (child.kind(), pieces.last_mut()) {
                    (Kind::Element, _) => pieces.push(Piece::Element(child)),
                    (Kind::Text, Some(Piece::Text(text))) => *text += child.value(),
                    (Kind::Text, _) => pieces.push(Piece::Text(child.value().to_owned())),
                    _ => {}
                }
            }
            pieces.retain(|piece| !matches!(piece, Piece::Text(text) if is_blank(text)));
            matches(grammar, element.content, &pieces)
        }
        _ => false,
    }
}

fn all_match(grammar: &Grammar, parts: &[PatternId], in_order: bool, pieces: &[Piece]) -> bool {
    let Some((&part, others)) = parts.split_first() else {
        return pieces.is_empty();
    };
    divisions(pieces, in_order).any(|(first, rest)| {
        matches(grammar, part, &first) && all_match(grammar, others, in_order, &rest)
    })
}

fn divisions<'t>(
    pieces: &[Piece<'t>],
    in_order: bool,
) -> impl Iterator<Item = (Vec<Piece<'t>>, Vec<Piece<'t>>)> {
    (0..1_u32 << pieces.len()).filter_map(move |mask| {
        let (mut first, mut rest) = (Vec::new(), Vec::new());
        let is_child = |piece: &Piece| !matches!(piece, Piece::Attribute(_));
        for (index, piece) in pieces.iter().enumerate() {
            if mask >> index & 1 == 0 {
                rest.push(piece.clone());
            } else if in_order && is_child(piece) && rest.iter().any(is_child) {
                return None;
            } else {
                first.push(piece.clone());
            }
        }
        Some((first, rest))
    })
}

#[test]
fn the_walk_follows_the_specification_and_explains_every_refusal() {
    let mut runner = proptest::test_runner::TestRunner::new(Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    let contents = prop::collection::vec((shape(), 1..4_usize), DEFINITIONS);
    let documents = prop::collection::vec(document(), 25);
    let counts = [const { std::cell::Cell::new(0) }; 2];
    let result = runner.run(&(contents, documents), |(contents, documents)| {
        let grammar = Arc::new(grammar(&contents));
        let mut validator = Validator::new(grammar.clone());
        for document in documents {
            let tree = xml::parse_str(&document).unwrap();
            let root = tree.root().unwrap();
            let expected = matches(
                &grammar,
                grammar.start(Start::Document),
                &[Piece::Element(root)],
            );
            let outcome = validator.walk(root, Start::Document, u64::MAX).unwrap();
            prop_assert_eq!(outcome.is_valid, expected, "{}", document);
            prop_assert_eq!(outcome.violations.is_empty(), expected, "{}", document);
            let is_vague = outcome
                .violations
                .iter()
                .any(|it| it.kind == ViolationKind::Unexplained);
            prop_assert!(!is_vague, "{}", document);
            // What it has kept from other documents changes nothing.
            let afresh = Validator::new(grammar.clone()).walk(root, Start::Document, u64::MAX);
            prop_assert_eq!(
                &outcome.violations,
                &afresh.unwrap().violations,
                "{}",
                document
            );
            counts[usize::from(expected)].update(|count| count + 1);
        }
        Ok(())
    });
    result.unwrap();
    assert!(counts.iter().all(|count| count.get() > 500), "{counts:?}");
}

/// `a` holds `a*` in either of two definitions, and each may end with a `b` or a `c` of its own.
fn ambiguous() -> Validator {
    let mut builder = Builder::new(Language::RelaxNg);
    let definitions = ["a", "a", "b", "c"].map(|name| {
        let name = builder.name("", name);
        builder.declare(name)
    });
    let elements = definitions.map(|definition| builder.element(definition));
    let either = builder.choice(&elements[..2]);
    let inner = builder.zero_or_more(either);
    for index in 0..2 {
        let end = builder.optional(elements[index + 2]);
        builder.definition(definitions[index]).content = builder.group(&[inner, end]);
        builder.definition(definitions[index + 2]).content = PatternId::EMPTY;
    }
    Validator::new(Arc::new(builder.finish(either, either)))
}

fn kinds(
    validator: &mut Validator,
    document: &str,
    work: u64,
) -> Result<Vec<ViolationKind>, WorkExceeded> {
    let tree = xml::parse_str(document).unwrap();
    let outcome = validator.walk(tree.root().unwrap(), Start::Document, work)?;
    Ok(outcome.violations.into_iter().map(|it| it.kind).collect())
}

#[test]
fn nested_definitions_of_one_name_take_linear_work() {
    let nested = |middle| format!("{}{middle}{}", "<a>".repeat(100), "</a>".repeat(100));
    assert_eq!(kinds(&mut ambiguous(), &nested("<c/>"), 10_000), Ok(vec![]));
    let kinds = kinds(&mut ambiguous(), &nested("<b/><c/>"), 500_000).unwrap();
    assert!(
        matches!(kinds[..], [ViolationKind::NotAllowed { .. }]),
        "{kinds:?}"
    );
}

#[test]
fn running_out_of_work_never_passes_and_spoils_nothing() {
    let mut validator = ambiguous();
    let (valid, invalid) = ("<a><a/><a><c/></a><b/></a>", "<a><a><b/><b/></a><z/></a>");
    let full = kinds(&mut ambiguous(), invalid, u64::MAX).unwrap();
    assert_eq!(full.len(), 2);
    let (mut refused, mut cut_short) = (0, 0);
    for work in (0..8000).step_by(13) {
        validator.cache.trim(true);
        match kinds(&mut validator, invalid, work) {
            Err(WorkExceeded) => refused += 1,
            Ok(kinds) if kinds == full => {}
            Ok(kinds) => {
                assert_eq!(kinds.last(), Some(&ViolationKind::Unexplained));
                cut_short += 1;
            }
        }
        assert_eq!(kinds(&mut validator, valid, u64::MAX), Ok(vec![]));
        assert_eq!(kinds(&mut validator, invalid, u64::MAX).unwrap(), full);
    }
    assert!(refused > 0 && cut_short > 0);
}

/// The bounds are on counted work, so they hold on any machine.
#[test]
fn fifty_thousand_siblings_take_linear_work() {
    let mut validator = Validator::new(Grammar::builtin(Builtin::P5(Default::default())));
    let mut count = |first: &str, each: &str, times: usize, work: u64| {
        let header = format!(
            "<teiHeader xmlns='http://www.tei-c.org/ns/1.0'><fileDesc><titleStmt><title/></titleStmt>\
             <publicationStmt><p/></publicationStmt><sourceDesc><listPerson>{first}{}</listPerson>\
             </sourceDesc></fileDesc></teiHeader>",
            each.repeat(times)
        );
        let tree = xml::parse_str(&header).unwrap();
        let outcome = validator
            .walk(tree.root().unwrap(), Start::Header, work)
            .unwrap();
        assert!(
            outcome
                .violations
                .iter()
                .all(|it| it.kind != ViolationKind::Unexplained)
        );
        outcome.violations.len()
    };
    let allowed = Limits::default().grammar_work;
    assert_eq!(count("", "<person sex='F'/>", 50_000, 1_000_000), 0);
    // A tenth of the siblings, within a tenth of the limit.
    assert_eq!(
        count("<person/><head/>", "<person/>", 5000, allowed / 100),
        1
    );
    assert_eq!(count("", "<Person/>", 5000, allowed / 10), 5000);
    assert_eq!(
        count("", "<person colour='red'/><title/>", 5000, allowed / 10),
        10_000
    );
}

#[test]
fn violations_say_enough_to_mend_the_fault() {
    let tree = xml::parse_str(
        "<teiHeader xmlns='http://www.tei-c.org/ns/1.0'><fileDesc>\
           <titleStmt><author/><title ID='t'/></titleStmt>\
           <sourceDesc>See <hi>this</hi>.<p><date when='18 May 1901'/></p></sourceDesc>\
         </fileDesc></teiHeader>",
    )
    .unwrap();
    let root = tree.root().unwrap();
    let named = |name| root.subtree().find(|it| it.local_name() == name).unwrap();
    let mut validator = Validator::new(Grammar::builtin(Builtin::P5(Default::default())));
    let violations = validator
        .validate(root, Start::Header, &Limits::default())
        .unwrap();
    let [missing, order, attribute, text, value] = &violations[..] else {
        panic!("{violations:#?}");
    };

    assert_eq!(missing.concerns(), [Concern::Child("publicationStmt")]);
    assert!(
        matches!(missing.kind, ViolationKind::Missing { position, .. } if position == ChildPosition::After(named("titleStmt").id()))
    );
    assert_eq!(order.node, named("author").id());
    assert!(
        matches!(order.kind, ViolationKind::OutOfOrder { position, .. } if position == ChildPosition::After(named("title").id()))
    );
    assert_eq!(attribute.element, named("title").id());
    assert_eq!(
        attribute.concerns(),
        [Concern::Attribute("ID"), Concern::Attribute("xml:id")]
    );
    let stray = ViolationKind::StrayText {
        nodes: named("sourceDesc")
            .children()
            .take(3)
            .map(Node::id)
            .collect(),
        wrapper: Some("p".to_owned()),
    };
    assert_eq!(text.kind, stray);
    let ViolationKind::BadValue {
        expected,
        suggestion,
        ..
    } = &value.kind
    else {
        panic!("{value:#?}");
    };
    assert!(expected.datatypes.contains(&"date"));
    let respelt = Suggestion {
        text: "1901-05-18".to_owned(),
        basis: Basis::SameValue,
    };
    assert_eq!(*suggestion, Some(respelt));
}

#[test]
fn a_shallow_check_does_not_look_into_children() {
    let mut validator = Validator::new(Grammar::builtin(Builtin::P4));
    let mut subjects = |document| {
        let tree = xml::parse_str(document).unwrap();
        let violations = validator.validate_shallow(tree.root().unwrap(), &Limits::default());
        Vec::from_iter(violations.unwrap().into_iter().map(|it| it.subject))
    };
    assert_eq!(
        subjects("<ihs><teiHeader><odd/></teiHeader></ihs>"),
        [""; 0]
    );
    assert_eq!(subjects("<ihs/>"), ["missing teiHeader"]);
    assert_eq!(
        subjects("<ihs odd='1'><teiHeader/><p/></ihs>"),
        ["attribute odd", "element p"]
    );
}

#[test]
fn the_same_children_with_other_contents_get_their_own_repair() {
    let header = |inside: &str| {
        format!(
            "<teiHeader xmlns='http://www.tei-c.org/ns/1.0'><fileDesc><titleStmt><title/></titleStmt>\
             <publicationStmt><p/></publicationStmt><note>{inside}</note></fileDesc></teiHeader>"
        )
    };
    let grammar = Grammar::builtin("p5".parse().unwrap());
    let messages = |validator: &mut Validator, inside: &str| {
        let tree = xml::parse_str(&header(inside)).unwrap();
        let found = validator.validate(tree.root().unwrap(), Start::Header, &Limits::default());
        Vec::from_iter(found.unwrap().into_iter().map(|it| it.message))
    };
    let mut used = Validator::new(grammar.clone());
    let [prose, list] =
        ["Words.", "<bibl/>"].map(|it| messages(&mut Validator::new(grammar.clone()), it));
    assert_ne!(prose, list);
    for _ in 0..2 {
        assert_eq!(messages(&mut used, "Words."), prose);
        assert_eq!(messages(&mut used, "<bibl/>"), list);
    }
}
