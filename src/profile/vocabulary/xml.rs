//! Reads the terms of a vocabulary from an XML file, such as a list of persons.

use super::Vocabulary;
use crate::diagnostic::Error;
use crate::profile::Layer;
use crate::source::{Input, Limits, Resolver, path_text};
use crate::tei::NAMESPACE;
use crate::text::collapse;
use crate::xml::{self, Tree};
use crate::xpath::{
    Evaluator, Expression, NoEnvironment, NoExtensions, StaticContext, SyntaxError, TreeView,
};
use crate::yaml::Cursor;

/// `at` is where `select` stands.
pub(super) fn read(
    input: &Input,
    select: &str,
    layer: &Layer,
    resolver: &dyn Resolver,
    at: Cursor<'_>,
) -> Result<Vocabulary, Error> {
    let mut scope = StaticContext::for_profile(&[]);
    for (prefix, uri) in layer.written.namespaces.iter() {
        scope.declare_namespace(prefix, uri);
    }
    let refusal = |error: SyntaxError| {
        at.error_within(error.range, error.message)
            .maybe_help(error.help)
    };
    let expression = Expression::parse(select, &scope).map_err(refusal)?;
    expression.require_nodes().map_err(refusal)?;

    let (tree, _) = xml::parse(input, resolver).map_err(|error| at.adopt(error))?;
    let view = TreeView::new(&tree);
    let mut evaluator = Evaluator::new(
        &view,
        default_namespace(&tree),
        &NoExtensions,
        &NoEnvironment,
    );
    evaluator.set_budget(Limits::default().rule_work);
    let items = (evaluator.select(&expression, &tree.document().into()))
        .map_err(|why| at.error(format!("`{select}` cannot be applied: {why}")))?;
    let terms = items.iter().map(|item| collapse(&item.text()).into_owned());
    let vocabulary = Vocabulary::of(terms.filter(|term| !term.is_empty()));
    if vocabulary.rows.is_empty() {
        return Err(at
            .error(format!(
                "`{select}` finds no term in `{}`",
                path_text(&input.path)
            ))
            .help("the path starts above the file's root, as in `//person/@xml:id`"));
    }
    Ok(vocabulary.with_plain_spellings())
}

/// TEI's, if the file has any of it; otherwise that of its root.
fn default_namespace(tree: &Tree) -> &str {
    match tree
        .names()
        .iter()
        .any(|name| &*name.namespace == NAMESPACE)
    {
        true => NAMESPACE,
        false => tree.root().map_or("", |root| root.namespace()),
    }
}
