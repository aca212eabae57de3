//! XInclude: the stage between the parser's events and the node filter.

use std::rc::Rc;

use super::{DocumentReader, no_default_namespace};
use crate::diagnostic::{Diagnostic, ReadingRule};
use crate::source::{ResolveError, SourceId, Span, Text, path_text};
use crate::xml::dtd::Dtd;
use crate::xml::read::files::{Includes, PARSE_COST, REFERENCE_COST, XPointerTarget};
use crate::xml::read::listener::{KeepAll, Unread};
use crate::xml::read::node_filter::NodeFilter;
use crate::xml::read::stop::{Flow, Stop};
use crate::xml::read::tag::{Attribute, AttributeLayout, Tag};
use crate::xml::read::text_fragment::TextFragment;
use crate::xml::read::{base, characters, xpointer};
use crate::xml::{Binding, Gap, Kind, Node, Origin, XML_NAMESPACE};

/// The second is that of a draft, which libxml2 still takes.
const NAMESPACES: [&str; 2] = [
    "http://www.w3.org/2001/XInclude",
    "http://www.w3.org/2003/XInclude",
];

/// The state of XInclude processing.
pub(super) struct Inclusion {
    includes: Includes,
    open: Vec<IncludeRole>,
    /// Each `xml:base` in scope in the document being read, outermost first.
    bases: Vec<XmlBase>,
}

/// The `xml:base` of an element.
struct XmlBase {
    /// `None` for an ancestor of the part that an xpointer selects, which is not itself open.
    depth: Option<usize>,
    source: SourceId,
    address: String,
}

/// What an open element is to XInclude.
enum IncludeRole {
    /// An element that reaches the node filter.
    Passed,
    /// An include with no fallback so far, and what it lacks if it has failed.
    Include(Option<Box<Unread>>),
    /// An include whose fallback has been met.
    AfterFallback,
    /// A fallback whose content is used.
    Fallback,
    Ignored,
}

impl Inclusion {
    pub fn new(includes: Includes) -> Self {
        Self {
            includes,
            open: Vec::new(),
            bases: Vec::new(),
        }
    }

    fn is_passing(&self) -> bool {
        matches!(
            self.open.last(),
            None | Some(IncludeRole::Passed | IncludeRole::Fallback)
        )
    }

    /// `href` as seen from its file, after every `xml:base` around it there.
    fn rebase(&self, href: &str, source: SourceId) -> String {
        let bases = self.bases.iter().rev();
        bases
            .take_while(|base| base.source == source)
            .fold(href.to_owned(), |target, base| {
                base::join(&base.address, &target)
            })
    }
}

/// What an include element asks for.
struct IncludeRequest<'t> {
    href: &'t str,
    /// Its `xpointer` or `fragid`.
    pointer: Option<&'t str>,
    /// Set for plain text.
    encoding: Option<&'t str>,
}

impl<'t> IncludeRequest<'t> {
    fn of(tag: &'t Tag<'_>) -> Result<Self, Stop> {
        let attribute = |name| tag.attribute("", name);
        let refuse = |message: &str| Err(invalid_include(tag.span, message));
        // XInclude 1.1 also takes media types.
        let as_text = match attribute("parse") {
            None | Some("xml" | "application/xml" | "text/xml") => false,
            Some(kind) if kind.contains('/') && kind.ends_with("+xml") => false,
            Some(kind) if kind == "text" || kind.starts_with("text/") => true,
            Some(other) => {
                return refuse(&format!(
                    "an include takes parse=\"xml\" or parse=\"text\", not \"{other}\""
                ));
            }
        };
        if as_text && attribute("xpointer").is_some() {
            return refuse("an include with parse=\"text\" cannot have an xpointer");
        }
        for name in ["accept", "accept-language"] {
            if attribute(name).is_some_and(|value| value.contains(|c| !matches!(c, ' '..='~'))) {
                return refuse(&format!("an include's {name} takes only printable ASCII"));
            }
        }
        let href = attribute("href").unwrap_or_default();
        let pointer = attribute("xpointer").or(attribute("fragid"));
        if href.is_empty() && pointer.is_none() && !as_text {
            return refuse("an include needs an href that names a file");
        }
        Ok(Self {
            href,
            pointer,
            encoding: as_text.then(|| attribute("encoding").unwrap_or("UTF-8")),
        })
    }
}

fn invalid_include(span: Span, message: impl Into<String>) -> Stop {
    Diagnostic {
        help: Some("See XInclude 1.0, section 3.".to_owned()),
        ..Diagnostic::new(ReadingRule::WellFormed, span, message)
    }
    .into()
}

/// `address` is `href` after `xml:base`.
fn unreadable_file(span: Span, href: &str, address: &str, error: ResolveError) -> Unread {
    let message = if address == href {
        format!("the included file {href} cannot be read: {error}")
    } else {
        format!(
            "xml:base makes the included file {href} into {address}, which cannot be read: {error}"
        )
    };
    let help = match href.split_once('#') {
        Some((file, id)) => Some(format!(
            "To include a part of a file, write href=\"{file}\" xpointer=\"{id}\"."
        )),
        None if address != href && error == ResolveError::Remote => {
            Some("Take the xml:base away, or map the address to a file with --catalog.".to_owned())
        }
        None => None,
    };
    Unread::new(span, href, message).help(help).because(error)
}

impl DocumentReader<'_, '_> {
    pub(super) fn pass_start(&mut self, tag: &Tag<'_>) -> Flow {
        let inclusion = &mut self.inclusion;
        if let Some(address) = tag.attribute(XML_NAMESPACE, "base") {
            inclusion.bases.push(XmlBase {
                depth: Some(inclusion.open.len()),
                source: tag.span.source,
                address: address.to_owned(),
            });
        }
        let is_xinclude =
            inclusion.includes == Includes::Follow && NAMESPACES.contains(&tag.name.namespace);
        let refuse = |message: &str| Err(invalid_include(tag.span, message));
        let xinclude_name = is_xinclude.then_some(tag.name.local);
        let role = match (inclusion.open.last_mut(), xinclude_name) {
            (Some(IncludeRole::AfterFallback), Some("fallback")) => {
                return refuse("an include cannot have a second fallback");
            }
            (Some(parent @ IncludeRole::Include(_)), Some("fallback")) => {
                match std::mem::replace(parent, IncludeRole::AfterFallback) {
                    IncludeRole::Include(Some(unread)) => self.fall_back(*unread)?,
                    _ => IncludeRole::Ignored,
                }
            }
            (Some(IncludeRole::Include(_) | IncludeRole::AfterFallback), Some(other)) => {
                return refuse(&format!(
                    "an include can hold a fallback, but no <{other}> of XInclude"
                ));
            }
            (
                Some(IncludeRole::Include(_) | IncludeRole::AfterFallback | IncludeRole::Ignored),
                _,
            ) => IncludeRole::Ignored,
            (_, Some("include")) => IncludeRole::Include(self.include(tag)?.map(Box::new)),
            (_, Some("fallback")) => return refuse("a fallback must stand directly in an include"),
            (Some(IncludeRole::Fallback), Some(other)) => {
                return refuse(&format!(
                    "a fallback can hold an include, but no <{other}> of XInclude"
                ));
            }
            _ => {
                self.node_filter.start(tag)?;
                IncludeRole::Passed
            }
        };
        self.inclusion.open.push(role);
        Ok(())
    }

    fn fall_back(&mut self, unread: Unread) -> Result<IncludeRole, Stop> {
        // This is a mistake in the include and no missing file, so a fallback does not cover it.
        if unread.subject.contains('#') {
            let message = "an include's href cannot have a #; name the part with xpointer";
            return Err(invalid_include(unread.span, message));
        }
        let message = format!("{}; its fallback was checked in its place", unread.message);
        self.node_filter.unread(Unread {
            gap: Gap::Fallback,
            message,
            ..unread
        });
        Ok(IncludeRole::Fallback)
    }

    pub(super) fn pass_end(&mut self, end: usize) -> Flow {
        let role = self.inclusion.open.pop();
        let depth = self.inclusion.open.len();
        self.inclusion
            .bases
            .pop_if(|base| base.depth == Some(depth));
        match role {
            Some(IncludeRole::Passed) => return self.node_filter.end(end),
            Some(IncludeRole::Include(Some(unread))) => self.node_filter.unread(*unread),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn pass_text(&mut self, text: &str, span: Span, origin: Origin) -> Flow {
        if self.inclusion.is_passing() {
            self.node_filter.text(text, span, origin)
        } else {
            Ok(())
        }
    }

    pub(super) fn pass_misc(
        &mut self,
        kind: Kind,
        target: &str,
        value: &str,
        span: Span,
        origin: Origin,
    ) -> Flow {
        if self.inclusion.is_passing() {
            self.node_filter.misc(kind, target, value, span, origin)
        } else {
            Ok(())
        }
    }

    pub(super) fn pass_unread(&mut self, unread: Unread) {
        if !matches!(self.inclusion.open.last(), Some(IncludeRole::Ignored)) {
            self.node_filter.unread(unread);
        }
    }

    /// Reads what an include names, or says what it lacks.
    fn include(&mut self, tag: &Tag<'_>) -> Result<Option<Unread>, Stop> {
        let span = tag.span;
        let IncludeRequest {
            href,
            pointer,
            encoding,
        } = IncludeRequest::of(tag)?;
        self.files.reached(span);
        self.files.spend(REFERENCE_COST, span)?;
        let lacking = |message, help: &str| {
            let unread = Unread::new(span, href, message).help(help.to_owned());
            Ok(Some(unread.because(ResolveError::Missing)))
        };

        let address = self.inclusion.rebase(href, span.source);
        let source = match href {
            "" => Ok(span.source),
            _ => self.files.resolve(span.source, &address, None, encoding),
        };
        let source = match source {
            Ok(source) => source,
            Err(error) => {
                return Ok(Some(unreadable_file(span, href, &address, error)));
            }
        };
        if encoding.is_some() {
            let fragment = pointer.and_then(TextFragment::parse);
            if let (Some(pointer), None) = (pointer, &fragment) {
                let message = format!("the fragid \"{pointer}\" names no part of the text {href}");
                let help = "Write line=FROM,TO or char=FROM,TO, counting from 0.";
                return lacking(message, help);
            }
            return self.include_text(source, fragment, span).map(|()| None);
        }
        self.enter_part(source, pointer, span)?;
        let outer_bases = std::mem::take(&mut self.inclusion.bases);
        let problem = match pointer {
            None => self.read_document(source, span).1.map(|()| None)?,
            Some(pointer) => self.include_part(source, pointer, span)?,
        };
        self.inclusion.bases = outer_bases;
        self.leave_part();
        let Some(problem) = problem else {
            return Ok(None);
        };
        let file = path_text(self.files.sources.path(source));
        let message = format!(
            "the xpointer \"{}\" {problem} in {file}",
            pointer.unwrap_or_default()
        );
        let help = "An xpointer is an xml:id, or element(id/1/2), or xpointer(XPATH).";
        lacking(message, help)
    }

    fn include_text(
        &mut self,
        source: SourceId,
        mut fragment: Option<TextFragment>,
        at: Span,
    ) -> Flow {
        let mut chunk_start = 0;
        let mut pass = |reader: &mut Self, chunk: &str| {
            let range = fragment
                .as_mut()
                .map_or(0..chunk.len(), |it| it.select(chunk));
            let (offset, text) = (chunk_start + range.start, &chunk[range]);
            chunk_start += chunk.len();
            let span = Span::new(source, offset..offset + text.len());
            if let Some(index) = text.find(|character| !characters::is_allowed(character)) {
                let span = Span::new(source, offset + index..offset + index + 1);
                let message =
                    "this included text has a control character, which XML does not allow";
                return Err(invalid_include(span, message));
            }
            reader.files.spend(chunk.len(), at)?;
            reader.pass_text(text, span, Origin::Entity)
        };
        match self.files.open_plain(source, at)? {
            Text::Held(text) => pass(self, &text),
            Text::Streamed(mut stream) => loop {
                let mut chunk = String::new();
                stream
                    .next_chunk(&mut chunk)
                    .map_err(|error| Stop::Io(source, error))?;
                match stream.first_bad() {
                    Some(offset) => return Err(self.files.bad_bytes(source, offset).into()),
                    None if chunk.is_empty() => return Ok(()),
                    None => pass(self, &chunk)?,
                }
            },
        }
    }

    /// Gives the reason if the pointer leads nowhere.
    fn include_part(
        &mut self,
        source: SourceId,
        pointer: &str,
        at: Span,
    ) -> Result<Option<String>, Stop> {
        // Includes in the target are followed as its nodes pass, so that those in parts that
        // nobody wants cost nothing. Only a pointer that misses may need them followed first.
        let mut problem = String::new();
        for includes in [Includes::Keep, Includes::Follow] {
            let target = self.target(source, includes, at)?;
            let (follow, budget) = (self.files.follow_pointer, self.files.limits.rule_work);
            match xpointer::select(pointer, &target.tree, &target.ids, follow, budget) {
                Ok(nodes) => {
                    for node in nodes {
                        self.inclusion.bases = bases_above(node);
                        self.replay(node, &target, true, at)?;
                    }
                    return Ok(None);
                }
                Err(reason) => problem = reason,
            }
            let mut namespaces = target.tree.names().iter().map(|name| &*name.namespace);
            if source == at.source || !namespaces.any(|it| NAMESPACES.contains(&it)) {
                break;
            }
        }
        Ok(Some(problem))
    }

    /// Reads a document for an xpointer, once.
    fn target(
        &mut self,
        source: SourceId,
        includes: Includes,
        at: Span,
    ) -> Result<Rc<XPointerTarget>, Stop> {
        if let Some(target) = self.files.targets.get(&(source, includes)) {
            return Ok(target.clone());
        }
        self.files.spend(PARSE_COST, at)?;
        // What the target includes is not thereby part of the document.
        let repeats = std::mem::take(&mut self.files.repeats);
        let mut listener = KeepAll::default();
        let node_filter = NodeFilter::new(&mut listener, self.files.limits);
        let mut reader = DocumentReader::new(self.files, node_filter, includes);
        reader.declarations = Some(Dtd::default());
        reader.read_document(source, at).1?;
        let dtd = reader.declarations.unwrap_or_default();
        let tree = reader.node_filter.finish();
        self.files.repeats = repeats;
        listener.unread.sort_by_key(|(element, _)| *element);
        let target = Rc::new(XPointerTarget {
            ids: xpointer::Ids::of(&tree, &dtd),
            tree,
            unread: listener.unread,
        });
        self.files
            .targets
            .insert((source, includes), target.clone());
        Ok(target)
    }

    /// Passes on a node of `target`, as if the parser had just reported it.
    fn replay(&mut self, node: Node<'_>, target: &XPointerTarget, is_top: bool, at: Span) -> Flow {
        let (value, span, origin) = (node.value(), node.span(), node.origin());
        self.files.spend(REFERENCE_COST + value.len(), at)?;
        match node.kind() {
            Kind::Text => return self.pass_text(value, span, origin),
            Kind::Comment | Kind::Instruction => {
                return self.pass_misc(node.kind(), node.local_name(), value, span, origin);
            }
            Kind::Attribute => {
                let message = "this xpointer selects an attribute, which cannot be included";
                return Err(invalid_include(at, message));
            }
            Kind::Document => {
                return node
                    .children()
                    .try_for_each(|child| self.replay(child, target, true, at));
            }
            Kind::Element => {}
        }
        let attributes: Vec<_> = node
            .attributes()
            .map(|attribute| Attribute {
                name: attribute.name().into(),
                value: attribute.value().into(),
            })
            .collect();
        let lengths = attributes.iter().map(|attribute| attribute.value.len());
        self.files.spend(lengths.sum(), at)?;
        let spans: Vec<_> = node.attributes().map(Node::span).collect();
        let bindings = if is_top {
            bindings_in_scope(node)
        } else {
            node.bindings().to_vec()
        };
        self.pass_start(&Tag {
            name: node.name().into(),
            attributes: &attributes,
            bindings: &bindings,
            span,
            origin,
            layout: AttributeLayout::Known(&spans),
        })?;
        let here = Some(node.id());
        let first = target.unread.partition_point(|(at, _)| *at < here);
        let end = target.unread.partition_point(|(at, _)| *at <= here);
        for (_, unread) in &target.unread[first..end] {
            self.pass_unread(unread.clone());
        }
        node.children()
            .try_for_each(|child| self.replay(child, target, false, at))?;
        self.pass_end(node.extent().end)
    }
}

fn bases_above(node: Node<'_>) -> Vec<XmlBase> {
    let base = |element: Node<'_>| {
        let attribute = element.attribute_node(XML_NAMESPACE, "base")?;
        Some(XmlBase {
            depth: None,
            source: element.span().source,
            address: attribute.value().to_owned(),
        })
    };
    let mut bases: Vec<_> = node.ancestors().filter_map(base).collect();
    bases.reverse();
    bases
}

fn bindings_in_scope(element: Node<'_>) -> Vec<Binding> {
    let no_default = no_default_namespace();
    let mut bindings: Vec<Binding> = Vec::new();
    let elements = std::iter::once(element).chain(element.ancestors());
    for binding in elements.flat_map(Node::bindings).chain([&no_default]) {
        if bindings.iter().all(|inner| inner.prefix != binding.prefix) {
            bindings.push(binding.clone());
        }
    }
    bindings
}
