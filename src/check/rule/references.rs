//! Tests of pointers and ids.

use super::RuleRun;
use super::failure::Failure;
use super::tested_value::{TestedValue, relating, suggesting};
use super::values::suggest;
use crate::check::candidate::Cause;
use crate::check::nodes::{element_of, id_namespace, is_in_header, with_corpus};
use crate::check::pointer::{Target, has_scheme};
use crate::check::wording::{FIRST_USE, quoted};
use crate::profile::raw::Resolves;
use crate::tei::Version;
use crate::text::series;
use crate::xml::Node;

/// Projects keep labels such as `per.00340` or `pos.noun` in pointers, so a dot is no sign of a file.
#[rustfmt::skip]
const FILE_ENDINGS: &[&str] = &[
    "bib", "css", "csv", "doc", "docx", "dtd", "epub", "gif", "gz", "htm", "html", "jp2",
    "jpeg", "jpg", "js", "json", "md", "mei", "mp3", "mp4", "odd", "odt", "ogg", "pdf",
    "png", "rdf", "rnc", "rng", "rtf", "sch", "svg", "tei", "tif", "tiff", "tsv", "ttl",
    "txt", "wav", "webm", "webp", "xhtml", "xls", "xlsx", "xml", "xsd", "xsl", "xslt", "zip",
];

fn looks_like_a_file(address: &str) -> bool {
    let path = address.split(['#', '?']).next().unwrap_or_default();
    let is_known = |ending: &str| {
        FILE_ENDINGS
            .iter()
            .any(|it| it.eq_ignore_ascii_case(ending))
    };
    path.rsplit_once('.')
        .is_some_and(|(stem, ending)| !stem.is_empty() && is_known(ending))
}

impl<'t> RuleRun<'_, '_, 't> {
    /// Fails an id that lacks its `#`, and the name of a file that is not there.
    pub(super) fn names_a_file(&self, one: &TestedValue<'_, 't>) -> Option<Failure<'t>> {
        let value = one.text.as_str();
        if self.header.version() == Version::P4 || value.starts_with('#') || has_scheme(value) {
            return None;
        }
        // An element that names its own id means a record of that name elsewhere.
        let own = element_of(one.node).id();
        let meant = self
            .pointers
            .find_id(value)
            .filter(|it| it.node != Some(own));
        if looks_like_a_file(value) {
            let file = self.pointers.absent_file(value, one.node)?;
            let reason = match file == value {
                true => "names a file that is not there".to_owned(),
                false => format!("names the file {}, and that is not there", quoted(&file)),
            };
            let mut failure = one.failure(reason, Cause::SideFile(file));
            if value.starts_with("www.") {
                failure.details.suggestion = Some(format!("https://{value}"));
            }
            return Some(failure);
        }
        let meant = meant?;
        self.pointers.absent_file(value, one.node)?;
        let failure = one.fail(format!(
            "lacks the # that a pointer to the id of <{}> needs",
            meant.element
        ));
        suggesting(failure, Some(format!("#{value}")))
    }

    pub(super) fn resolves(
        &mut self,
        one: &TestedValue<'_, 't>,
        reach: Resolves,
        targets: &[String],
    ) -> Option<Failure<'t>> {
        let (pointers, value) = (self.pointers, one.text.as_str());
        let is_p5 = self.header.version() == Version::P5;
        let document = self.header.document();
        let wanted = || series(targets.iter().map(|it| format!("<{it}>")), "or");
        let wrong_kind = |element: &str| {
            if targets.is_empty() || targets.iter().any(|it| it == element) {
                return None;
            }
            one.fail(format!("points to <{element}>, not to {}", wanted()))
        };
        let looks_like_id = !value.contains(['#', '/', ':']);
        match pointers.follow(value, one.node, reach) {
            Target::Unknown => None,
            Target::Here(found) => {
                relating(wrong_kind(found.element), found.span, "it points here")
            }
            Target::Beside(element, ..) => wrong_kind(&element),
            Target::File if targets.is_empty() => None,
            Target::File => one.fail(format!("points to a file, not to {}", wanted())),
            Target::Broken(reason) => one.fail(reason),
            Target::Unreadable { .. } if looks_like_id && pointers.find_id(value).is_some() => {
                let failure = one.fail("names a file, for it has no #");
                suggesting(failure, Some(format!("#{value}")))
            }
            Target::Unreadable { .. } if looks_like_id && !value.contains('.') => {
                Some(one.failure(
                    "points to nothing: a pointer to an id starts with #",
                    Cause::Dangling,
                ))
            }
            Target::Unreadable { file, why } => {
                let reason = format!("leads to {file}, and that cannot be read: {why}");
                Some(one.failure(reason, Cause::SideFile(file)))
            }
            Target::NoId(id) if id.is_empty() => one.fail("points to nothing: no id follows the #"),
            Target::NoId(_) if document.is_partial() => None,
            Target::NoId(id) => {
                let reason = format!("points to nothing: no element has the id {}", quoted(&id));
                let mut failure = one.failure(reason, Cause::Dangling);
                if document.has_unread_text() {
                    failure.details.caveat =
                        Some("the target may lie in a part that could not be read");
                }
                let nearest = || match value.strip_prefix('#') {
                    Some(id) if !is_p5 && pointers.find_id(id).is_some() => Some(id.to_owned()),
                    Some(_) if is_p5 => pointers.nearest_id(&id).map(|it| format!("#{it}")),
                    _ if is_p5 => None,
                    _ => pointers.nearest_id(&id).map(str::to_owned),
                };
                suggesting(Some(failure), suggest(&mut self.suggestions_left, nearest))
            }
        }
    }

    /// Each later use in a header fails. The first fails only if no later use will.
    pub(super) fn unique_id(&self, one: &TestedValue<'_, 't>) -> Option<Failure<'t>> {
        let own = element_of(one.node);
        let raw = if one.is_part || one.node.is_element() {
            &one.text
        } else {
            one.node.value().trim_ascii()
        };
        let mut uses = self.header.ids(raw).peekable();
        let is_first = uses.peek()?.node == Some(own.id());
        let mut others = uses.filter(|it| it.node != Some(own.id()));
        let other = others.next()?;
        if is_first && (other.header.is_some() || others.any(|it| it.header.is_some())) {
            return None;
        }
        let reason = format!("is also the id of <{}>", other.element);
        let label = if is_first {
            "used again here"
        } else {
            FIRST_USE
        };
        relating(one.fail(reason), other.span, label)
    }

    pub(super) fn stays_in_header(&self, one: &TestedValue<'_, 't>) -> Option<Failure<'t>> {
        let Target::Here(found) = self.pointers.follow(&one.text, one.node, Resolves::Local) else {
            return None;
        };
        let mut own = with_corpus(self.header);
        let location = match found.header {
            None => "outside the header",
            Some(number) if own.any(|it| it.number() == number) => return None,
            Some(_) => "in another header",
        };
        let reason = format!("points to <{}> {location}", found.element);
        relating(one.fail(reason), found.span, "it points here")
    }

    /// Where the text is validated: each id that it repeats, and that no header has first.
    pub(super) fn repeated_ids_of_text(&self) -> Vec<Failure<'t>> {
        let document = self.header.document();
        if !document.is_text_validated() || !self.header.is_first_in_scope() {
            return Vec::new();
        }
        let (tree, version) = (document.tree(), self.header.version());
        // An example may well repeat an id, and has a namespace of its own.
        let is_tei = |element: &Node<'t>| {
            element.is_element()
                && (element.namespace() == version.namespace() || element.local_name() == "egXML")
        };
        let repeat = |element: Node<'t>| {
            let node = element.attribute_node(id_namespace(version), "id")?;
            let text = node.value().trim_ascii();
            let first = (self.header.ids(text))
                .find(|it| it.node.is_some_and(|it| is_tei(&tree.node(it))))?;
            if first.node == Some(element.id())
                || first.header.is_some()
                || is_in_header(element, version)
            {
                return None;
            }
            let reason = format!("is also the id of <{}>", first.element);
            relating(
                TestedValue::new(node, text).fail(reason),
                first.span,
                FIRST_USE,
            )
        };
        let elements = self.header.scope_root().subtree().filter(is_tei);
        elements.filter_map(repeat).collect()
    }
}
