//! What holds for any element of a schema, whatever it means.

use super::{NAMESPACE, Result, SchemaError, Site};
use crate::datatypes::xsd::uri;
use crate::text::{is_space, nearest};
use crate::xml::{Kind, Node};

pub const PATTERNS: [&str; 19] = [
    "attribute",
    "choice",
    "data",
    "element",
    "empty",
    "externalRef",
    "grammar",
    "group",
    "interleave",
    "list",
    "mixed",
    "notAllowed",
    "oneOrMore",
    "optional",
    "parentRef",
    "ref",
    "text",
    "value",
    "zeroOrMore",
];

/// A mistyped attribute would otherwise change a schema's meaning in silence.
pub fn check_markup(node: Node<'_>, site: Site) -> Result<()> {
    let kind = node.local_name();
    let own: &[&str] = match kind {
        "element" | "attribute" | "ref" | "parentRef" | "param" => &["name"],
        "define" => &["name", "combine"],
        "start" => &["combine"],
        "data" | "value" => &["type"],
        "include" | "externalRef" => &["href"],
        // Whoever reads an unknown element says that it is unknown.
        _ if !PATTERNS.contains(&kind) && node.attribute("name").is_some() => return Ok(()),
        _ => &[],
    };
    let known = || own.iter().copied().chain(["ns", "datatypeLibrary"]);
    for attribute in node.attributes().filter(|a| a.namespace().is_empty()) {
        let name = attribute.local_name();
        if !known().any(|known| known == name) {
            let help = nearest(name, known()).map(|known| format!("did you mean {known}?"));
            return Err(site.error_with(format!("<{kind}> takes no {name} attribute"), help));
        }
    }
    if let Some(attribute) = node.attributes().find(|it| it.namespace() == NAMESPACE) {
        let message = format!("<{kind}> takes no {} attribute", attribute.name());
        let help = "the attributes of RELAX NG have no prefix".to_owned();
        return Err(site.error_with(message, Some(help)));
    }
    if let Some(library) = node.attribute("datatypeLibrary")
        && !library.is_empty()
        && !uri::is_absolute(library)
    {
        let message = format!("the datatype library `{library}` is not an absolute URI without #");
        return Err(site.error(message));
    }
    let is_text = |child: Node<'_>| child.kind() == Kind::Text && !trim(child.value()).is_empty();
    match kind {
        "value" | "param" | "name" if node.elements().next().is_some() => {
            Err(site.error(format!("<{kind}> can hold only text")))
        }
        "value" | "param" | "name" => Ok(()),
        _ if node.children().any(is_text) => Err(site.error(format!("<{kind}> cannot hold text"))),
        _ => Ok(()),
    }
}

/// Elements of other namespaces are annotations.
pub fn children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.elements()
        .filter(|child| child.namespace() == NAMESPACE)
}

pub fn trim(text: &str) -> &str {
    text.trim_matches(is_space)
}

pub fn misplaced(node: Node<'_>, parent: Node<'_>, site: Site) -> SchemaError {
    let (node, parent) = (node.local_name(), parent.local_name());
    site.error(format!("<{node}> cannot stand here in <{parent}>"))
}

pub fn no_pattern(node: Node<'_>, site: Site) -> SchemaError {
    let help = "write <empty/> in it for no content".to_owned();
    let message = format!("<{}> holds no pattern", node.local_name());
    site.error_with(message, Some(help))
}
