//! Cutting a grammar down to the names that an input uses.
//!
//! An input that has no `<b>` in any `<a>` is valid exactly if it is valid once `b` is struck from
//! the content of `a`. The slice is a grammar itself, without wildcards or `NotAllowed`. Of all
//! datatypes it keeps only closed lists of tokens: libxml2 validates others differently than we do.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::normal::normalize;
use super::usage::{NameKey, NameTable, Usage, UsedNames};
use crate::grammar::builder::Builder;
use crate::grammar::model::{ElementId, Grammar, NameClass, Pattern, PatternId};
use crate::text::collapse;

/// An element of the whole grammar, under one of the names that it matches.
pub type Origin = (ElementId, NameKey);

/// A grammar cut down to some names.
pub struct Slice {
    /// Its start is the same for a header and for a document.
    pub grammar: Grammar,
    /// For each of its elements.
    pub origins: Vec<Origin>,
}

/// `None` if no input with this usage can be valid.
pub fn cut(whole: &Grammar, start: PatternId, names: &NameTable, usage: &Usage) -> Option<Slice> {
    let mut collapsed = FxHashSet::default();
    loop {
        let mut cutter = Cutter {
            whole,
            names,
            builder: Builder::new(whole.language()),
            origins: Vec::new(),
            elements: FxHashMap::default(),
            collapsed: &collapsed,
        };
        let roots = UsedNames {
            children: usage.roots.clone(),
            attributes: Vec::new(),
        };
        let start = cutter.pattern(start, &roots);
        if start == PatternId::NOT_ALLOWED {
            return None;
        }
        let newly_collapsed = cutter.contents(usage);
        if newly_collapsed.is_empty() {
            return Some(Slice {
                grammar: cutter.builder.finish(start, start),
                origins: cutter.origins,
            });
        }
        collapsed.extend(newly_collapsed);
    }
}

/// One round of copying the patterns that are used into a new grammar.
struct Cutter<'c> {
    whole: &'c Grammar,
    names: &'c NameTable,
    builder: Builder,
    origins: Vec<Origin>,
    elements: FxHashMap<Origin, PatternId>,
    /// Elements whose content an earlier round found to be impossible.
    collapsed: &'c FxHashSet<Origin>,
}

impl Cutter<'_> {
    /// Fills in each element that is reached, and gives those that nothing can match.
    fn contents(&mut self, usage: &Usage) -> Vec<Origin> {
        let (nothing, mut collapsed) = (UsedNames::default(), Vec::new());
        let mut next = 0;
        while let Some(&(original, key)) = self.origins.get(next) {
            let used = usage.elements.get(&key).unwrap_or(&nothing);
            let content = self.pattern(self.whole.element(original).content, used);
            if content == PatternId::NOT_ALLOWED {
                collapsed.push((original, key));
            }
            let content = normalize(&mut self.builder, content);
            self.builder.definition(ElementId(next as u32)).content = content;
            next += 1;
        }
        collapsed
    }

    fn pattern(&mut self, id: PatternId, used: &UsedNames) -> PatternId {
        let whole = self.whole;
        let pattern = whole.pattern(id);
        let mut parts = Vec::new();
        for &part in pattern.parts() {
            match (self.pattern(part, used), pattern) {
                (PatternId::NOT_ALLOWED, Pattern::Choice(_)) => {}
                (PatternId::NOT_ALLOWED, _) => return PatternId::NOT_ALLOWED,
                (PatternId::EMPTY, Pattern::Group(_)) => {}
                (part, _) => parts.push(part),
            }
        }
        match pattern {
            Pattern::Empty | Pattern::NotAllowed | Pattern::Text => return id,
            Pattern::Data { .. } | Pattern::Value { .. } | Pattern::List(_) => {
                return PatternId::TEXT;
            }
            Pattern::Group(_) => return self.builder.group(&parts),
            Pattern::Interleave(_) => return self.builder.interleave(&parts),
            Pattern::OneOrMore(_) => return self.builder.one_or_more(parts[0]),
            Pattern::Choice(_) => {}
            Pattern::Element(element) => {
                for key in matching(self.names, &whole.element(*element).name, &used.children) {
                    parts.push(self.element((*element, key)));
                }
            }
            Pattern::Attribute { name, value } => {
                for key in matching(self.names, name, &used.attributes) {
                    let value = self.closed_list(*value).unwrap_or(PatternId::TEXT);
                    let name = self.name(key);
                    parts.push(self.builder.attribute(name, value));
                }
            }
        }
        match parts[..] {
            [] => PatternId::NOT_ALLOWED,
            [only] => only,
            _ => self.builder.choice(&parts),
        }
    }

    fn name(&mut self, key: NameKey) -> NameClass {
        let spelling = self.names.spelling(key);
        self.builder.name(&spelling.namespace, &spelling.local)
    }

    fn element(&mut self, origin: Origin) -> PatternId {
        if self.collapsed.contains(&origin) {
            return PatternId::NOT_ALLOWED;
        }
        if let Some(&known) = self.elements.get(&origin) {
            return known;
        }
        let name = self.name(origin.1);
        let element = self.builder.declare(name);
        let pattern = self.builder.element(element);
        self.origins.push(origin);
        self.elements.insert(origin, pattern);
        pattern
    }

    fn closed_list(&mut self, value: PatternId) -> Option<PatternId> {
        let mut tokens = Vec::new();
        list_tokens(self.whole, value, &mut tokens)?;
        let datatype = self.builder.datatype("", "token", &[]).ok()?;
        Some(self.builder.one_of(datatype, &tokens))
    }
}

fn matching<'m>(
    names: &'m NameTable,
    class: &'m NameClass,
    keys: &'m [NameKey],
) -> impl Iterator<Item = NameKey> + 'm {
    keys.iter().copied().filter(|&key| {
        let spelling = names.spelling(key);
        class.contains(&spelling.namespace, spelling.symbol)
    })
}

/// Whether a slice keeps the values of this pattern.
pub fn is_closed_list(whole: &Grammar, value: PatternId) -> bool {
    list_tokens(whole, value, &mut Vec::new()).is_some()
}

/// Adds the values of a closed list of tokens. `None` for any other pattern.
fn list_tokens<'g>(whole: &'g Grammar, id: PatternId, list: &mut Vec<Cow<'g, str>>) -> Option<()> {
    match whole.pattern(id) {
        Pattern::Choice(_) => (whole.parts(id)).try_for_each(|it| list_tokens(whole, it, list)),
        Pattern::Value { datatype, value } if whole.datatype(*datatype).name() == "token" => {
            let token = collapse(value);
            (!token.is_empty()).then(|| list.push(token))
        }
        _ => None,
    }
}
