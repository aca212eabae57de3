//! The elements and attributes that a house uses where TEI does not allow them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::rule::Support;
use crate::grammar::Outline;
use crate::survey::Tally;
use crate::survey::observation::{Step, StepKind};
use crate::survey::tally::PathTally;
use crate::tei::Version;
use crate::text::nearest;
use crate::xml::Name;

/// One entry of `schema.allow`.
#[derive(Clone)]
pub struct Extension {
    pub element: String,
    /// The child's name, or the attribute's with `@`.
    pub name: String,
    pub(super) foreign: Option<Name>,
    pub(super) support: Support,
}

/// The uses of one name in one element that the grammar refuses.
#[derive(Default)]
struct Uses {
    headers: BTreeSet<u32>,
    foreign: Option<Name>,
    /// It is close to a name that the element takes.
    may_be_typo: bool,
}

/// Those that are habits, and not the mistakes of a few headers.
pub(super) fn find(tally: &Tally) -> Vec<Extension> {
    let mut refused = BTreeMap::<(&str, &str), Uses>::new();
    for version in BTreeSet::from_iter(tally.headers.iter().map(|it| it.version)) {
        collect_refused(tally, version, &mut refused);
    }
    let of = tally.headers.len();
    let extension = |((element, name), uses): ((&str, &str), Uses)| {
        let agreeing = uses.headers.len();
        let is_widespread = agreeing >= 3 && agreeing * 10 >= of && !uses.may_be_typo;
        let is_habit =
            agreeing >= 2 && (uses.foreign.is_some() || agreeing * 2 >= of || is_widespread);
        is_habit.then(|| Extension {
            element: element.to_owned(),
            name: name.to_owned(),
            foreign: uses.foreign,
            support: Support { agreeing, of },
        })
    };
    refused.into_iter().filter_map(extension).collect()
}

fn collect_refused<'t>(
    tally: &'t Tally,
    version: Version,
    refused: &mut BTreeMap<(&'t str, &'t str), Uses>,
) {
    let grammar = version.grammar();
    let elements = tally
        .paths
        .iter()
        .filter(|it| it.step.kind == StepKind::Element);
    let names = BTreeSet::from_iter(elements.map(|it| &*it.step.name).chain(["teiHeader"]));
    let outlines: HashMap<_, _> = (names.into_iter())
        .filter_map(|name| Some((name, grammar.outline(name)?)))
        .collect();
    // An element that the grammar does not define may hold anything, once it is allowed.
    let is_defined =
        |path: &PathTally| path.step.foreign.is_none() && outlines.contains_key(&*path.step.name);
    for path in tally
        .paths
        .iter()
        .filter(|it| tally.ancestry(it).skip(1).all(is_defined))
    {
        let element = tally.parent(path).map_or("teiHeader", |it| &it.step.name);
        let Some(outline) = outlines.get(element).filter(|it| !takes(it, &path.step)) else {
            continue;
        };
        // An element in no namespace is a mistake, and no profile can name it.
        if path
            .step
            .foreign
            .as_ref()
            .is_some_and(|it| it.namespace.is_empty())
        {
            continue;
        }
        let headers = path.places.iter().map(|it| it.header);
        let uses = refused.entry((element, &path.step.name)).or_default();
        uses.headers
            .extend(headers.filter(|it| tally.headers[*it as usize].version == version));
        uses.foreign.clone_from(&path.step.foreign);
        uses.may_be_typo = match path.step.name.strip_prefix('@') {
            Some(name) => nearest(name, outline.attributes.keys()).is_some(),
            None => {
                !outlines.contains_key(&*path.step.name)
                    && nearest(&path.step.name, &outline.children).is_some()
            }
        };
    }
}

fn takes(outline: &Outline, step: &Step) -> bool {
    let name = &step.name;
    match step.kind {
        StepKind::TypedIdentifier => true,
        StepKind::Attribute => {
            outline.has_other_attributes || outline.attributes.contains_key(&name[1..])
        }
        // TEI's `egXML` has a namespace of its own.
        StepKind::Element => {
            let local = name.rsplit(':').next().unwrap_or(name);
            let is_tei = step.foreign.is_none() || local == "egXML";
            outline.has_other_children || is_tei && outline.children.contains(local)
        }
    }
}
