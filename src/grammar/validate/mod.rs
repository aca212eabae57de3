//! Validation by pattern derivatives, and the explanation of each violation.
//!
//! `walk` gives the verdict, exactly and quickly. Only for an invalid element does `explain` set
//! out to say why; it may guess, so it can add to a rejection but never take one back.
//!
//! A *leaf* is a pattern for one element, attribute or text. A *state* is the pattern that the rest
//! of an element must match. A *definition* is one `element` pattern; a name may have several.

mod advice;
mod allowed;
mod attributes;
mod children;
mod derivatives;
mod explain;
mod extensions;
mod known_repairs;
mod releases;
mod repair;
mod sequence;
mod strays;
#[cfg(test)]
mod tests;
mod value;
mod violation;
mod vocabulary;
mod walk;
mod wording;

use std::sync::Arc;

pub use self::allowed::{Allowed, AllowedName};
use self::explain::{Depth, DerivativeCache, Explainer};
use self::releases::ReleaseCaches;
pub use self::violation::{Basis, ChildPosition, Concern, Violation, ViolationKind};
use super::model::{Grammar, Start};
use super::slice::{Slices, Verdict};
use crate::source::Limits;
use crate::xml::Node;

/// libxml2 can take very long to refuse a large input, and cannot be interrupted. Once the walk
/// has refused one with more nodes than this, libxml2 could change nothing and is not asked.
const MAX_NODES_TO_CONFIRM: usize = 2000;

/// The verdict would take more steps than [`Limits::grammar_work`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct WorkExceeded;

/// Validates elements against one grammar. One for each worker: its caches make it grow faster.
pub struct Validator {
    grammar: Arc<Grammar>,
    cache: DerivativeCache,
    slices: Slices,
    releases: ReleaseCaches,
}

/// What the walk makes of an element.
struct Outcome {
    is_valid: bool,
    violations: Vec<Violation>,
}

impl Validator {
    pub fn new(grammar: Arc<Grammar>) -> Self {
        Self {
            slices: Slices::new(grammar.clone()),
            grammar,
            cache: DerivativeCache::default(),
            releases: ReleaseCaches::default(),
        }
    }

    /// Every violation in an element, in document order.
    ///
    /// No violation means that both validators accept it, or else that all its violations may be due
    /// to content that could not be read: see [`Node::gap`].
    pub fn validate(
        &mut self,
        element: Node<'_>,
        start: Start,
        limits: &Limits,
    ) -> Result<Vec<Violation>, WorkExceeded> {
        let Outcome {
            is_valid,
            mut violations,
        } = self.walk(element, start, limits.grammar_work)?;
        let is_small = || element.subtree().nth(MAX_NODES_TO_CONFIRM).is_none();
        let difference = if is_valid {
            match self.slices.validate(element, start) {
                Verdict::Valid | Verdict::Abstained => None,
                Verdict::Invalid => Some("libxml2 refuses it, but teiproof finds no fault".into()),
                Verdict::Failed(reason) => Some(format!("libxml2 gave no verdict: {reason}")),
            }
        } else if let Some(faulty) = smallest_faulty(&violations, element).filter(|_| is_small()) {
            let accepts = !self.slices.refuses_anywhere(faulty)
                && self.slices.validate(element, start) == Verdict::Valid;
            accepts.then(|| "libxml2 accepts it, but teiproof finds faults".to_owned())
        } else {
            None
        };
        self.releases
            .annotate(&self.grammar, element.tree(), &mut violations, limits);
        (self.releases).list_fitting(&self.grammar, element, start, &mut violations, limits);
        extensions::mark(&self.grammar, element.tree(), &mut violations);
        if let Some(difference) = difference {
            let name = element.name();
            let message = format!("the two validators disagree about <{name}>: {difference}");
            let help = "This is a fault in teiproof. Please report it, with the file.";
            let kind = ViolationKind::Disagreement;
            violations.push(Violation::of_whole(element, kind, message, help));
        }
        Ok(violations)
    }

    /// The violations in an element's own attributes and in the names of its children, by any
    /// definition of its name. For an element around headers that are validated one by one.
    pub fn validate_shallow(
        &mut self,
        element: Node<'_>,
        limits: &Limits,
    ) -> Result<Vec<Violation>, WorkExceeded> {
        let work = limits.grammar_work;
        let mut explainer = Explainer::new(&self.grammar, &mut self.cache, work, Depth::Shallow);
        if !explainer.explain_by_name(element) {
            explainer.unknown(element, element);
        }
        let violations = explainer.finish(element);
        let is_spent = explainer.walk.derivatives.is_spent();
        self.cache.trim(is_spent);
        (!is_spent).then_some(violations).ok_or(WorkExceeded)
    }

    fn walk(
        &mut self,
        element: Node<'_>,
        start: Start,
        work: u64,
    ) -> Result<Outcome, WorkExceeded> {
        let start = self.grammar.start_at(element, start);
        let mut explainer = Explainer::new(&self.grammar, &mut self.cache, work, Depth::All);
        let is_valid = explainer.walk.accepts(start, element);
        if explainer.walk.derivatives.is_spent() {
            self.cache.trim(true);
            return Err(WorkExceeded);
        }
        let (mut violations, mut is_spent) = (Vec::new(), false);
        if !is_valid {
            explainer.explain_root(start, element);
            violations = explainer.finish(element);
            is_spent = explainer.walk.derivatives.is_spent();
            if is_spent || (violations.is_empty() && !explainer.excused) {
                violations.push(unexplained(element, explainer.title, is_spent));
            }
        }
        self.cache.trim(is_spent);
        Ok(Outcome {
            is_valid,
            violations,
        })
    }
}

fn unexplained(element: Node, title: &str, is_spent: bool) -> Violation {
    let help = match is_spent {
        true => {
            "The search for faults reached the limit `grammar-work`. Mend those that are listed, or raise it."
        }
        false => {
            "No single part of it could be blamed. See whether the schema allows any such element."
        }
    };
    let message = format!(
        "<{}> does not follow {title}, in ways that are not listed",
        element.name()
    );
    Violation::of_whole(element, ViolationKind::Unexplained, message, help)
}

/// The smallest element in which libxml2 should find a fault too.
fn smallest_faulty<'t>(violations: &[Violation], top: Node<'t>) -> Option<Node<'t>> {
    let seen = violations.iter().filter(|it| is_seen_by_libxml2(it));
    let elements = seen.map(|it| top.tree().node(it.element));
    let inside = elements.map(|it| if top.contains(it) { it } else { top });
    inside.min_by_key(|it| it.content().end.index() - it.id().index())
}

/// libxml2 is given looser datatypes, and no namespace declarations.
fn is_seen_by_libxml2(violation: &Violation) -> bool {
    match &violation.kind {
        ViolationKind::BadValue { .. } | ViolationKind::Unexplained => false,
        ViolationKind::AttributeNotAllowed { name, .. } => !name.starts_with("xmlns"),
        ViolationKind::MissingAttribute { names } => {
            !names.iter().any(|it| it.starts_with("xmlns"))
        }
        _ => true,
    }
}
