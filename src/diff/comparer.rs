//! Compiles the options of a comparison, and applies them to a document in their order.

use std::sync::atomic::{AtomicBool, Ordering};

use super::canonical::{Canonical, Canonicaliser, CompiledOption, Effect, error_at};
use super::node::IdMode;
use super::options::{Extent, FormRelease, Options, Renumbering};
use super::patterns::ValueMask;
use super::{ids, qnames, selection};
use crate::datatypes::Pattern;
use crate::diagnostic::{Diagnostic, Error, Level, ReadingRule};
use crate::source::{Limits, Span};
use crate::tei::{self, Document, Header};
use crate::xpath::{Expression, StaticContext};
use crate::yaml::{PathSegment, TextOr};

/// Options made ready for use. Threads can share it.
#[derive(Default)]
pub struct Comparer {
    extent: Extent,
    paths: Vec<Expression>,
    options: Vec<CompiledOption>,
}

impl Comparer {
    /// The error says which option is wrong.
    pub fn new(options: &Options) -> Result<Self, (Vec<PathSegment>, Error)> {
        let mut scope = StaticContext::for_profile(&[]);
        for (prefix, uri) in options.namespaces.iter() {
            scope.declare_namespace(prefix, uri);
        }
        let unusable = |pattern: &str, reason: String| {
            Error::new(format!("the pattern `{pattern}` cannot be used: {reason}"))
        };
        let mut comparer = Self {
            extent: options.compare,
            ..Self::default()
        };
        for (index, mask) in options.mask.iter().enumerate() {
            let at = |error| (vec!["mask".into(), index.into()], error);
            let (effect, path, name) = match mask {
                TextOr::Text(path) => (Effect::Mask, Some(path), path),
                TextOr::Other(mask) => {
                    let values = ValueMask::new(&mask.pattern);
                    let values = values.map_err(|reason| at(unusable(&mask.pattern, reason)))?;
                    let effect = Effect::MaskValues(values);
                    (effect, mask.within.as_ref(), &mask.pattern)
                }
            };
            let unused_warning = format!("the mask `{name}` matched nothing");
            comparer
                .add(effect, path, &scope, unused_warning)
                .map_err(at)?;
        }
        for (index, path) in options.unordered.iter().enumerate() {
            let unused_warning = format!(
                "the unordered list `{path}` matched no element that holds only other elements"
            );
            let added = comparer.add(Effect::Unorder, Some(path), &scope, unused_warning);
            added.map_err(|error| (vec!["unordered".into(), index.into()], error))?;
        }
        let at = |error| (vec!["renumber-ids".into()], error);
        let pattern = match &options.renumber_ids {
            Renumbering::None => return Ok(comparer),
            Renumbering::All => None,
            Renumbering::Matching(pattern) => {
                Some(Pattern::new(pattern).map_err(|reason| at(unusable(pattern, reason)))?)
            }
        };
        let unused_warning = "there was no id to renumber".to_owned();
        let added = comparer.add(Effect::Renumber(pattern), None, &scope, unused_warning);
        added.map_err(at)?;
        Ok(comparer)
    }

    fn add(
        &mut self,
        effect: Effect,
        path: Option<&String>,
        scope: &StaticContext,
        unused_warning: String,
    ) -> Result<(), Error> {
        self.options.push(CompiledOption {
            effect,
            path: path.map(|_| self.paths.len()),
            unused_warning,
            is_used: AtomicBool::new(false),
        });
        if let Some(path) = path {
            let parsed = Expression::parse(path, scope)
                .and_then(|parsed| parsed.require_nodes().map(|()| parsed));
            self.paths.push(parsed.map_err(|error| {
                Error::new(format!("the path `{path}` cannot be used: {error}"))
                    .maybe_help(error.help)
            })?);
        }
        Ok(())
    }

    pub fn extent(&self) -> Extent {
        self.extent
    }

    /// How a document must be read, to be compared.
    pub fn reading_options(&self, limits: Limits) -> tei::Options {
        let is_whole = self.extent == Extent::WholeDocument;
        let mut options = tei::Options {
            limits,
            validates_text: is_whole,
            ..tei::Options::default()
        };
        options.needs.whole_document = is_whole;
        options
    }

    /// The includes in what is compared that could not be read, and have a fallback in their place.
    pub fn fallbacks<'d>(
        &self,
        document: &'d Document,
    ) -> impl Iterator<Item = &'d Diagnostic> + use<'d> {
        let lacks_text = self.extent == Extent::WholeDocument && document.has_unread_text();
        document.diagnostics().iter().filter(move |diagnostic| {
            diagnostic.rule == ReadingRule::Unresolved
                && (diagnostic.header.is_some() || lacks_text)
                && diagnostic.level != Level::Required
        })
    }

    /// A sentence for each option that has had no effect on any document so far.
    pub fn unused_options(&self) -> Vec<String> {
        let options = self.options.iter();
        let unused = options.filter(|option| !option.is_used.load(Ordering::Relaxed));
        unused.map(|option| option.unused_warning.clone()).collect()
    }

    /// Refuses a document that has no header, or one that was not read whole.
    pub fn canonical<'d>(&self, document: &'d Document) -> Result<Canonical<'d>, Error> {
        match self.fallbacks(document).next() {
            Some(diagnostic) => Err(diagnostic_error(document, diagnostic)),
            None => self.canonical_with_fallbacks(document),
        }
    }

    /// Lets an XInclude's fallback stand for what is missing. The caller tells of
    /// [`Self::fallbacks`].
    pub fn canonical_with_fallbacks<'d>(
        &self,
        document: &'d Document,
    ) -> Result<Canonical<'d>, Error> {
        self.canonical_as(document, FormRelease::Current)
    }

    pub(super) fn canonical_as<'d>(
        &self,
        document: &'d Document,
        form: FormRelease,
    ) -> Result<Canonical<'d>, Error> {
        let version = require_header(document)?.version();
        let selections = selection::select(&self.paths, document, self.extent)?;
        let canonicaliser = Canonicaliser {
            options: &self.options,
            selections: &selections,
            document,
            form,
        };
        let mut nodes = match self.extent {
            Extent::Headers => {
                let headers = document
                    .headers()
                    .map(|header| canonicaliser.header(header));
                headers.collect::<Result<_, _>>()?
            }
            Extent::WholeDocument => canonicaliser.whole_document(version)?,
        };
        let mut is_renumbered = false;
        for option in &self.options {
            if let Effect::Renumber(pattern) = &option.effect {
                let is_wanted = |id: &str| pattern.as_ref().is_none_or(|p| p.is_match(id));
                if self.extent == Extent::Headers {
                    option.used_if(ids::label_outer_targets(&mut nodes, document, is_wanted));
                }
                is_renumbered = option.used_if(ids::mark(&mut nodes, is_wanted));
            }
        }
        for node in &mut nodes {
            canonicaliser.mask_values(node);
            if form == FormRelease::Current {
                node.each_mut(&mut qnames::expand);
            }
            node.sort(IdMode::Ignore);
        }
        if is_renumbered {
            ids::renumber(&mut nodes, &Default::default(), &Default::default());
            nodes.iter_mut().for_each(|node| node.sort(IdMode::Compare));
        }
        nodes
            .iter_mut()
            .for_each(|node| node.rehash(IdMode::Compare));
        Ok(Canonical {
            nodes,
            extent: self.extent,
            is_renumbered,
        })
    }
}

fn diagnostic_error(document: &Document, diagnostic: &Diagnostic) -> Error {
    error_at(document, diagnostic.span, &diagnostic.message).maybe_help(diagnostic.help.clone())
}

/// Gives the first header.
fn require_header(document: &Document) -> Result<Header<'_>, Error> {
    let mut diagnostics = document.diagnostics().iter();
    match diagnostics.find(|diagnostic| diagnostic.level == Level::Required) {
        Some(diagnostic) => Err(diagnostic_error(document, diagnostic)),
        None => (document.headers().next())
            .ok_or_else(|| error_at(document, Span::default(), "there is no header")),
    }
}
