//! Reads a schema's files into one `<schema>` element, with every include in its place.

use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::markup::{
    Attribute, Content, Element, RELAX_NG, Result, SchemaError, Site, VERSION_1_5, Vocabulary, XSLT,
};
use crate::diagnostic::Error;
use crate::grammar::read_schema_file;
use crate::source::{Input, Location, Reference, Resolver, Sources, path_text};
use crate::xml::{self, Keep, Kind, Node, Tag, Tree, XML_NAMESPACE, with_base};

const MAX_FILES: usize = 1000;
/// Of elements and includes inside one another, across files.
pub const MAX_NESTING: usize = 200;
/// With every include, abstract rule and abstract pattern written out.
pub const MAX_ELEMENTS: usize = 500_000;

/// One of the files that a schema is made of.
pub struct SchemaFile {
    pub input: Input,
    /// What the relative addresses in its expressions start from.
    pub address: String,
    pub sources: Sources,
}

/// A schema as one element.
pub struct Gathered {
    pub root: Element,
    /// Whether it was drawn from the annotations of a grammar.
    pub is_embedded: bool,
    /// Each prefix that an `xmlns` declares on or around its elements. The first one counts.
    pub prefixes: FxHashMap<String, String>,
}

impl Gathered {
    /// Whether it predates `queryBinding`, or has no place for one.
    pub fn cannot_name_binding(&self) -> bool {
        self.is_embedded || &*self.root.name.namespace == VERSION_1_5
    }
}

/// Follows includes, and copies what they lead to.
struct Gatherer<'g> {
    resolver: &'g dyn Resolver,
    files: &'g mut Vec<SchemaFile>,
    /// Each file is read once, however often it is included.
    trees: FxHashMap<PathBuf, (usize, Rc<Tree>)>,
    /// The included elements that are being copied, outermost first.
    open: Vec<Site>,
    prefixes: FxHashMap<String, String>,
    elements: usize,
}

/// Adds each file that it reads to `files`, which locate its errors.
pub fn gather(
    input: &Input,
    resolver: &dyn Resolver,
    files: &mut Vec<SchemaFile>,
) -> Result<Gathered> {
    let mut gatherer = Gatherer {
        resolver,
        files,
        trees: FxHashMap::default(),
        open: Vec::new(),
        prefixes: FxHashMap::default(),
        elements: 0,
    };
    let (file, tree) = gatherer.read(input)?;
    let top = root_of(&tree, input)?;
    let is_embedded = top.namespace() == RELAX_NG;
    let mut root = Element::tag_of(top, file);
    if is_embedded {
        root.attributes.clear();
        gatherer.annotations(top, file, 0, &mut root.content)?;
    } else if root.is("schema") {
        root = gatherer.copy(top, file, 0)?;
    } else {
        let help = match root.vocabulary {
            Vocabulary::Schematron => "name the schema that includes this file",
            _ if matches!(top.local_name(), "TEI" | "schemaSpec") => {
                "if it is an ODD, turn it into RELAX NG with Roma (https://roma.tei-c.org/), and name the .rng file"
            }
            _ => "its root must be <schema xmlns=\"http://purl.oclc.org/dsdl/schematron\">",
        };
        let message = format!(
            "<{}> is neither a Schematron schema nor RELAX NG",
            top.name()
        );
        return Err(root.site.error(message).help(help.to_owned()));
    }
    Ok(Gathered {
        root,
        is_embedded,
        prefixes: gatherer.prefixes,
    })
}

/// A file of which this is not true may still be XML, as in UTF-16.
fn is_plainly_xml(input: &Input) -> bool {
    (input.bytes()).is_ok_and(|bytes| bytes.trim_ascii_start().starts_with(b"<"))
}

/// Nearly all of a grammar is patterns and their documentation, which need not become a tree.
fn without_patterns(tag: &Tag<'_>, is_root: bool) -> Keep {
    let is_pattern = tag.name.namespace == RELAX_NG;
    let sets_scope = || {
        (!tag.bindings.is_empty() && tag.name.local != "documentation")
            || tag.attribute(XML_NAMESPACE, "base").is_some()
    };
    match Vocabulary::of(tag.name.namespace) {
        _ if is_pattern && (is_root || matches!(tag.name.local, "include" | "externalRef")) => {
            Keep::Tag
        }
        Vocabulary::Other if !is_root && sets_scope() => Keep::TagIfAncestor,
        Vocabulary::Other if !is_root => Keep::Nothing,
        _ => Keep::Everything,
    }
}

fn root_of<'t>(tree: &'t Tree, input: &Input) -> Result<Node<'t>> {
    tree.root().ok_or_else(|| {
        let file = Location::file(path_text(&input.path));
        SchemaError::Located(Error::new("the schema is empty").at(file))
    })
}

fn site_of(node: Node<'_>, file: usize) -> Site {
    let span = node.span();
    Site { file, span }
}

impl Gatherer<'_> {
    fn read(&mut self, input: &Input) -> Result<(usize, Rc<Tree>)> {
        if let Some(known) = self.trees.get(&input.path) {
            return Ok(known.clone());
        }
        let parsed = match is_plainly_xml(input) {
            true => xml::parse_parts(input, self.resolver, without_patterns),
            false => read_schema_file(input, self.resolver),
        };
        let (tree, sources) = parsed.map_err(SchemaError::Located)?;
        let read = (self.files.len(), Rc::new(tree));
        self.files.push(SchemaFile {
            input: input.clone(),
            address: self.resolver.address_of(&input.path),
            sources,
        });
        self.trees.insert(input.path.clone(), read.clone());
        Ok(read)
    }

    /// The file that `node` names by `href`.
    fn resolve(&self, node: Node<'_>, file: usize, href: &str) -> Result<Input> {
        let site = site_of(node, file);
        if self.files.len() >= MAX_FILES {
            return Err(site.error(format!("the schema reads more than {MAX_FILES} files")));
        }
        let target = with_base(node, href);
        let reference = Reference {
            from: self.files[file].sources.path(site.span.source),
            target: &target,
            public_id: None,
        };
        self.resolver.resolve(reference).map_err(|why| {
            let error = site.error(format!("{target} cannot be read: {why}"));
            error.help(super::data::advice(&why).map(str::to_owned))
        })
    }

    /// The outermost Schematron, XSLT and quick fixes in a grammar and in the files that it includes.
    fn annotations(
        &mut self,
        pattern: Node<'_>,
        file: usize,
        nesting: usize,
        found: &mut Vec<Content>,
    ) -> Result<()> {
        check_nesting(pattern, file, nesting)?;
        if let ("include" | "externalRef", RELAX_NG, Some(href)) = (
            pattern.local_name(),
            pattern.namespace(),
            pattern.attribute("href"),
        ) {
            let input = self.resolve(pattern, file, href.trim())?;
            if !self.trees.contains_key(&input.path) {
                let (file, tree) = self.read(&input)?;
                self.annotations(root_of(&tree, &input)?, file, nesting + 1, found)?;
            }
        }
        for child in pattern.elements() {
            match Vocabulary::of(child.namespace()) {
                Vocabulary::Other | Vocabulary::XInclude => {
                    self.annotations(child, file, nesting + 1, found)?
                }
                _ => {
                    child.ancestors().for_each(|it| self.note_prefixes(it));
                    self.add(child, file, nesting + 1, found)?;
                }
            }
        }
        Ok(())
    }

    fn note_prefixes(&mut self, node: Node<'_>) {
        for binding in node.bindings() {
            if !binding.prefix.is_empty() && !self.prefixes.contains_key(&*binding.prefix) {
                (self.prefixes).insert(binding.prefix.to_string(), binding.namespace.to_string());
            }
        }
    }

    fn copy(&mut self, node: Node<'_>, file: usize, nesting: usize) -> Result<Element> {
        self.note_prefixes(node);
        let mut element = Element::tag_of(node, file);
        self.add_children(node, file, nesting, &mut element.content)?;
        Ok(element)
    }

    fn add_children(
        &mut self,
        parent: Node<'_>,
        file: usize,
        nesting: usize,
        content: &mut Vec<Content>,
    ) -> Result<()> {
        for child in parent.children() {
            match (child.kind(), content.last_mut()) {
                (Kind::Element, _) => self.add(child, file, nesting + 1, content)?,
                (Kind::Text, Some(Content::Text(text))) => text.push_str(child.value()),
                (Kind::Text, _) => content.push(Content::Text(child.value().to_owned())),
                _ => {}
            }
        }
        Ok(())
    }

    /// Adds an element, or what it stands for.
    fn add(
        &mut self,
        node: Node<'_>,
        file: usize,
        nesting: usize,
        content: &mut Vec<Content>,
    ) -> Result<()> {
        check_nesting(node, file, nesting)?;
        self.elements += 1;
        if self.elements > MAX_ELEMENTS {
            return Err(too_large(site_of(node, file)));
        }
        use Vocabulary::*;
        match (Vocabulary::of(node.namespace()), node.local_name()) {
            (Schematron | XInclude, "include") | (Xslt, "include" | "import") => {
                self.include(node, file, nesting, content)
            }
            (Schematron, "extends") if node.attribute("href").is_some() => {
                self.include(node, file, nesting, content)
            }
            // One schema or stylesheet inside another is a part of it.
            (Schematron, "schema" | "library") | (Xslt, "stylesheet" | "transform") => {
                let whole = self.copy(node, file, nesting)?;
                let is_inherited = |it: &&Attribute| {
                    matches!(&*it.name.local, "xpath-default-namespace" | "expand-text")
                };
                for mut part in whole.content {
                    if let Content::Element(part) = &mut part {
                        (part.attributes)
                            .splice(..0, whole.attributes.iter().filter(is_inherited).cloned());
                    }
                    content.push(part);
                }
                Ok(())
            }
            _ => {
                content.push(Content::Element(self.copy(node, file, nesting)?));
                Ok(())
            }
        }
    }

    fn include(
        &mut self,
        node: Node<'_>,
        from: usize,
        nesting: usize,
        content: &mut Vec<Content>,
    ) -> Result<()> {
        let site = site_of(node, from);
        let pointer = node.attribute("xpointer");
        let Some(href) = node.attribute("href").or(pointer.map(|_| "")) else {
            return Err(site.error(format!("<{}> has no href attribute", node.name())));
        };
        let (address, id) = match href.trim().split_once('#') {
            Some((address, id)) => (address, Some(id)),
            None => (href.trim(), pointer),
        };
        let input = match address {
            "" => self.files[from].input.clone(),
            _ => self.resolve(node, from, address)?,
        };
        let (file, tree) = self.read(&input)?;
        let root = root_of(&tree, &input)?;
        let target = match id {
            Some(id) => root.subtree().find(|it| has_id(*it, id)).ok_or_else(|| {
                let file = path_text(&input.path);
                site.error(format!("{file} has no element with the id `{id}`"))
            })?,
            None => root,
        };
        if self.open.contains(&site_of(target, file)) {
            return Err(site.error(format!("{href} includes itself")));
        }
        let is_plain = Vocabulary::of(target.namespace()) == Vocabulary::Other;
        if is_plain && (node.namespace() == XSLT || has_rules(target)) {
            return Err(site.error(format!(
                "{href} cannot be included: its <{}> is neither Schematron nor XSLT",
                target.name()
            )));
        }
        target.ancestors().for_each(|it| self.note_prefixes(it));
        self.open.push(site_of(target, file));
        if node.local_name() == "extends" {
            self.note_prefixes(target);
            self.add_children(target, file, nesting + 1, content)?;
        } else {
            self.add(target, file, nesting + 1, content)?;
        }
        self.open.pop();
        Ok(())
    }
}

/// Whether it was meant as Schematron, as when its namespace is lacking.
fn has_rules(node: Node<'_>) -> bool {
    let is_assertion = |it: Node<'_>| matches!(it.local_name(), "assert" | "report");
    node.subtree().any(|it| it.is_element() && is_assertion(it))
}

fn has_id(node: Node<'_>, id: &str) -> bool {
    let own = (node.attribute_node("", "id")).or(node.attribute_node(XML_NAMESPACE, "id"));
    own.is_some_and(|it| it.value().trim() == id)
}

fn check_nesting(node: Node<'_>, file: usize, nesting: usize) -> Result<()> {
    if nesting > MAX_NESTING {
        let message = format!("elements and includes are nested more than {MAX_NESTING} deep");
        return Err(site_of(node, file).error(message));
    }
    Ok(())
}

pub fn too_large(site: Site) -> SchemaError {
    site.error(format!(
        "written out, the schema has more than {MAX_ELEMENTS} elements"
    ))
}
