//! Reading a schema's files into a [`Schema`].

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::markup::{PATTERNS, check_markup, children, misplaced, no_pattern, trim};
use super::names::NameClassReader;
use super::schema::{
    Combine, Definition, Expression, ExpressionKind, Operator, START, Schema, title,
};
use super::{
    FROM_ODD, MAX_NESTING, NAMESPACE, Result, SchemaError, Site, file, refuse_other_languages,
};
use crate::datatypes::xsd::expand_qname;
use crate::diagnostic::Error;
use crate::grammar::builder::Builder;
use crate::grammar::model::{DatatypeId, Language, PatternId};
use crate::source::{Input, Location, Reference, Resolver, Sources, path_text};
use crate::text::{did_you_mean, is_ncname, nearest};
use crate::xml::{Node, with_base};

const MAX_FILES: usize = 1000;

const SCHEMATRON: [&str; 2] = [
    "http://purl.oclc.org/dsdl/schematron",
    "http://www.ascc.net/xml/schematron",
];

/// What a node inherits from those around it.
#[derive(Clone, Copy)]
struct Inherited<'c> {
    file: usize,
    input: &'c Input,
    ns: &'c str,
    library: &'c str,
    nesting: usize,
}

impl<'c> Inherited<'c> {
    fn site(self, node: Node<'_>) -> Site {
        Site::of(self.file, node)
    }

    fn enter(self, node: Node<'c>) -> Result<Self> {
        if self.nesting >= MAX_NESTING {
            let message = format!("patterns are nested more than {MAX_NESTING} deep");
            return Err(self.site(node).error(message));
        }
        check_markup(node, self.site(node))?;
        Ok(Self {
            ns: node.attribute("ns").unwrap_or(self.ns),
            library: node.attribute("datatypeLibrary").unwrap_or(self.library),
            nesting: self.nesting + 1,
            ..self
        })
    }

    fn required(self, node: Node<'c>, attribute: &str) -> Result<&'c str> {
        let missing = || format!("<{}> has no {attribute} attribute", node.local_name());
        let value = node.attribute(attribute).map(trim);
        value.ok_or_else(|| self.site(node).error(missing()))
    }

    fn pattern_name(self, node: Node<'c>) -> Result<&'c str> {
        match self.required(node, "name")? {
            name if is_ncname(name) => Ok(name),
            name => Err(self.site(node).error(format!("`{name}` is not a name"))),
        }
    }
}

/// The definitions that one `include` replaces, and whether its file had each.
type Overrides = FxHashMap<String, (Site, bool)>;

/// The named patterns of one `<grammar>`.
#[derive(Default)]
struct GrammarScope {
    definitions: FxHashMap<String, usize>,
    /// Of the includes that are being read, outermost first.
    overrides: Vec<Overrides>,
}

/// Turns the elements of a schema's files into expressions.
struct SchemaReader<'r> {
    resolver: &'r dyn Resolver,
    files: &'r mut Vec<Sources>,
    open_files: Vec<PathBuf>,
    builder: Builder,
    definitions: Vec<Definition>,
    /// Grammars inside one another, outermost first.
    scopes: Vec<GrammarScope>,
    schematron_count: usize,
}

pub fn read(input: &Input, resolver: &dyn Resolver, files: &mut Vec<Sources>) -> Result<Schema> {
    let mut reader = SchemaReader {
        resolver,
        files,
        open_files: Vec::new(),
        builder: Builder::new(Language::RelaxNg),
        definitions: Vec::new(),
        scopes: Vec::new(),
        schematron_count: 0,
    };
    let start = reader.in_file(input, "", 0, SchemaReader::pattern)?;
    Ok(Schema {
        builder: reader.builder,
        start,
        definitions: reader.definitions,
        schematron_count: reader.schematron_count,
    })
}

impl SchemaReader<'_> {
    fn in_file<T>(
        &mut self,
        input: &Input,
        ns: &str,
        nesting: usize,
        read: impl for<'c> FnOnce(&mut Self, Node<'c>, Inherited<'c>) -> Result<T>,
    ) -> Result<T> {
        refuse_other_languages(&input.path).map_err(SchemaError::Located)?;
        let name = path_text(&input.path);
        let (tree, sources) = file::read(input, self.resolver, ns).map_err(|error| {
            let is_dtd = name.to_ascii_lowercase().ends_with(".dtd");
            SchemaError::Located(match is_dtd {
                true => error.help("a DTD is named by `dtd:`, not by `relaxng:`"),
                false => error,
            })
        })?;
        let file = self.files.len();
        self.files.push(sources);
        let context = Inherited {
            file,
            input,
            ns,
            library: "",
            nesting,
        };
        let Some(root) = tree.root() else {
            let error = Error::new("the schema is empty").at(Location::file(name));
            return Err(SchemaError::Located(error));
        };
        if root.namespace() != NAMESPACE {
            let help = match root.local_name() {
                "TEI" | "schemaSpec" => format!("if it is an ODD, {FROM_ODD}"),
                _ => format!("the root of a schema is <grammar xmlns=\"{NAMESPACE}\">"),
            };
            let message = format!("<{}> is not RELAX NG", root.name());
            return Err(context.site(root).error_with(message, Some(help)));
        }
        let is_assertion = |node: &Node<'_>| {
            matches!(node.local_name(), "assert" | "report")
                && SCHEMATRON.contains(&node.namespace())
        };
        self.schematron_count += root.subtree().filter(is_assertion).count();
        self.open_files.push(input.path.clone());
        let result = read(self, root, context);
        self.open_files.pop();
        result
    }

    /// The file that an `include` or an `externalRef` names.
    fn referenced<'c>(&self, node: Node<'c>, context: Inherited<'c>) -> Result<Input> {
        let site = context.site(node);
        let target = with_base(node, context.required(node, "href")?);
        if target.contains('#') {
            let message = format!("{target} has a #, but only a whole file can be included");
            return Err(site.error_with(message, Some("in a file's name, write # as %23".into())));
        }
        if self.files.len() >= MAX_FILES {
            return Err(site.error(format!("the schema reads more than {MAX_FILES} files")));
        }
        let reference = Reference {
            from: &context.input.path,
            target: &target,
            public_id: None,
        };
        match self.resolver.resolve(reference) {
            Err(reason) => Err(site.error(format!("{target} cannot be read: {reason}"))),
            Ok(input) if self.open_files.contains(&input.path) => {
                Err(site.error(format!("{target} includes itself")))
            }
            Ok(input) => Ok(input),
        }
    }

    fn pattern<'c>(&mut self, node: Node<'c>, outer: Inherited<'c>) -> Result<Expression> {
        let context = outer.enter(node)?;
        let site = context.site(node);
        let mut operands = children(node);
        let operator = match node.local_name() {
            "element" | "attribute" => self.named(node, &mut operands, context)?,
            "group" => Operator::Group,
            "choice" => Operator::Choice,
            "interleave" => Operator::Interleave,
            "optional" => Operator::Optional,
            "zeroOrMore" => Operator::ZeroOrMore,
            "oneOrMore" => Operator::OneOrMore,
            "list" => Operator::List,
            "mixed" => Operator::Mixed,
            _ => {
                let kind = self.other_pattern(node, context)?;
                return Ok(Expression { site, kind });
            }
        };
        let mut parts = self.patterns(operands, context)?;
        match (&operator, parts.len()) {
            (Operator::Attribute(_), 0) => parts.push(Expression {
                site,
                kind: ExpressionKind::Leaf(PatternId::TEXT),
            }),
            (Operator::Attribute(_), 2..) => {
                return Err(site.error("<attribute> holds more than one pattern"));
            }
            (_, 0) => return Err(no_pattern(node, site)),
            _ => {}
        }
        let kind = ExpressionKind::Compound(operator, parts);
        Ok(Expression { site, kind })
    }

    fn patterns<'c>(
        &mut self,
        nodes: impl Iterator<Item = Node<'c>>,
        context: Inherited<'c>,
    ) -> Result<Vec<Expression>> {
        nodes.map(|node| self.pattern(node, context)).collect()
    }

    /// An element or an attribute. Takes its name class from `operands` if it stands there.
    fn named<'c>(
        &mut self,
        node: Node<'c>,
        operands: &mut impl Iterator<Item = Node<'c>>,
        context: Inherited<'c>,
    ) -> Result<Operator> {
        let is_attribute = node.local_name() == "attribute";
        let mut reader = NameClassReader {
            builder: &mut self.builder,
            file: context.file,
            is_attribute,
        };
        let name = match node.attribute("name") {
            Some(name) if is_attribute => {
                reader.qualified(node, name, node.attribute("ns").unwrap_or(""))?
            }
            Some(name) => reader.qualified(node, name, context.ns)?,
            None => {
                let nameless = || format!("<{}> has no name", node.local_name());
                let class = operands.next();
                let class = class.ok_or_else(|| context.site(node).error(nameless()))?;
                reader.class(class, context.ns)?
            }
        };
        Ok(match is_attribute {
            true => Operator::Attribute(name),
            false => Operator::Element(name),
        })
    }

    fn other_pattern<'c>(
        &mut self,
        node: Node<'c>,
        context: Inherited<'c>,
    ) -> Result<ExpressionKind> {
        let site = context.site(node);
        let tag = node.local_name();
        let kind = match tag {
            "data" => return self.data(node, context),
            "grammar" => return self.grammar(node, context).map(ExpressionKind::Reference),
            "empty" => ExpressionKind::Leaf(PatternId::EMPTY),
            "text" => ExpressionKind::Leaf(PatternId::TEXT),
            "notAllowed" => ExpressionKind::Leaf(PatternId::NOT_ALLOWED),
            "value" => ExpressionKind::Leaf(self.value(node, context)?),
            "ref" | "parentRef" => {
                let outward = if tag == "ref" { 1 } else { 2 };
                let stray = || site.error(format!("<{tag}> has no <grammar> to refer to"));
                let scope = self.scopes.len().checked_sub(outward).ok_or_else(stray)?;
                ExpressionKind::Reference(self.mention(scope, context.pattern_name(node)?, site))
            }
            "externalRef" => {
                let input = self.referenced(node, context)?;
                let pattern = self.in_file(&input, context.ns, context.nesting, Self::pattern)?;
                ExpressionKind::Compound(Operator::Group, vec![pattern])
            }
            _ => {
                let help = nearest(tag, PATTERNS).map(|known| format!("did you mean <{known}>?"));
                return Err(site.error_with(format!("<{tag}> is not a RELAX NG pattern"), help));
            }
        };
        match children(node).next() {
            Some(child) => Err(misplaced(child, node, context.site(child))),
            None => Ok(kind),
        }
    }

    fn datatype(
        &mut self,
        (library, name): (&str, &str),
        params: &[(&str, &str)],
        site: Site,
    ) -> Result<DatatypeId> {
        let datatype = self.builder.datatype(library, name, params);
        let datatype = datatype.map_err(|reason| site.error(reason))?;
        let verified = self.builder.grammar().datatype(datatype).verify();
        verified.map_err(|reason| site.error(reason))?;
        Ok(datatype)
    }

    fn value<'c>(&mut self, node: Node<'c>, context: Inherited<'c>) -> Result<PatternId> {
        let site = context.site(node);
        let named = node
            .attribute("type")
            .map(|name| (context.library, trim(name)));
        let id = self.datatype(named.unwrap_or(("", "token")), &[], site)?;
        let (text, datatype) = (node.text(), self.builder.grammar().datatype(id));
        if !datatype.allows(&text) {
            let message = format!("the value \"{text}\" must be {}", datatype.describe());
            return Err(site.error(message));
        }
        if !datatype.is_qname() {
            return Ok(self.builder.value(id, &text));
        }
        let name = expand_qname(&text, context.ns, |prefix| node.resolve_prefix(prefix));
        let undeclared = || site.error(format!("the prefix of `{}` is not declared", trim(&text)));
        Ok(self.builder.value(id, &name.ok_or_else(undeclared)?))
    }

    fn data<'c>(&mut self, node: Node<'c>, context: Inherited<'c>) -> Result<ExpressionKind> {
        let mut params = Vec::new();
        let mut except = None;
        for child in children(node) {
            let inner = context.enter(child)?;
            match child.local_name() {
                "param" if except.is_none() => {
                    params.push((inner.required(child, "name")?, child.text()));
                }
                "except" if except.is_none() => except = Some(self.body(child, inner)?),
                _ => return Err(misplaced(child, node, inner.site(child))),
            }
        }
        let params: Vec<_> = params.iter().map(|(name, text)| (*name, &**text)).collect();
        let name = (context.library, context.required(node, "type")?);
        let datatype = self.datatype(name, &params, context.site(node))?;
        Ok(match except {
            Some(except) => ExpressionKind::Compound(Operator::DataExcept(datatype), except),
            None => ExpressionKind::Leaf(self.builder.data(datatype, None)),
        })
    }

    fn body<'c>(&mut self, node: Node<'c>, context: Inherited<'c>) -> Result<Vec<Expression>> {
        match self.patterns(children(node), context)? {
            parts if parts.is_empty() => Err(no_pattern(node, context.site(node))),
            parts => Ok(parts),
        }
    }

    fn mention(&mut self, scope: usize, name: &str, site: Site) -> usize {
        let known = &mut self.scopes[scope].definitions;
        if let Some(&index) = known.get(name) {
            return index;
        }
        known.insert(name.to_owned(), self.definitions.len());
        self.definitions.push(Definition {
            name: name.to_owned(),
            bodies: Vec::new(),
            combine: None,
            has_plain_body: false,
            first_mention: site,
        });
        self.definitions.len() - 1
    }

    /// Gives the definition that is the grammar's start.
    fn grammar<'c>(&mut self, node: Node<'c>, context: Inherited<'c>) -> Result<usize> {
        self.scopes.push(GrammarScope::default());
        let start = self.mention(self.scopes.len() - 1, START, context.site(node));
        self.components(node, context)?;
        let scope = self.scopes.pop().unwrap_or_default();
        let is_defined = |index: usize| !self.definitions[index].bodies.is_empty();
        let indices = || scope.definitions.values().copied();
        let Some(missing) = indices().filter(|&index| !is_defined(index)).min() else {
            return Ok(start);
        };
        let definition = &self.definitions[missing];
        let (name, first_mention) = (&definition.name, definition.first_mention);
        if missing == start {
            return Err(first_mention.error("<grammar> has no <start>"));
        }
        let mut defined: Vec<_> = indices().filter(|&i| i != start && is_defined(i)).collect();
        defined.sort_unstable();
        let defined = defined.iter().map(|&index| &self.definitions[index].name);
        let help = did_you_mean(name, defined);
        Err(first_mention.error_with(format!("the pattern `{name}` is not defined"), help))
    }

    fn components<'c>(&mut self, parent: Node<'c>, outer: Inherited<'c>) -> Result<()> {
        for node in children(parent) {
            let context = outer.enter(node)?;
            match node.local_name() {
                "start" => self.define(START, node, context)?,
                "define" => self.define(context.pattern_name(node)?, node, context)?,
                "div" => self.components(node, context)?,
                "include" => self.include(node, context)?,
                _ => return Err(misplaced(node, parent, context.site(node))),
            }
        }
        Ok(())
    }

    fn define<'c>(&mut self, name: &str, node: Node<'c>, context: Inherited<'c>) -> Result<()> {
        let site = context.site(node);
        let scope = self.scopes.len() - 1;
        let mut includes = self.scopes[scope].overrides.iter_mut().rev();
        if let Some((_, found)) = includes.find_map(|overrides| overrides.get_mut(name)) {
            *found = true;
            return Ok(());
        }
        let index = self.mention(scope, name, site);
        let parts = self.body(node, context)?;
        if name == START && parts.len() > 1 {
            return Err(site.error("<start> holds more than one pattern"));
        }
        let combine = match node.attribute("combine").map(trim) {
            None => None,
            Some("choice") => Some(Combine::Choice),
            Some("interleave") => Some(Combine::Interleave),
            Some(other) => {
                return Err(site.error(format!(
                    "combine must be \"choice\" or \"interleave\", not \"{other}\""
                )));
            }
        };
        let definition = &mut self.definitions[index];
        if combine.is_none() && std::mem::replace(&mut definition.has_plain_body, true) {
            let help = "to extend it, add combine=\"choice\" (in the compact syntax, write |=); \
                to replace it, move it inside the include";
            let message = format!("{} is defined twice", title(name));
            return Err(site.error_with(message, Some(help.to_owned())));
        }
        if combine.is_some() && definition.combine.is_some_and(|old| Some(old) != combine) {
            let message = "is combined both by choice and by interleave";
            return Err(site.error(format!("{} {message}", title(name))));
        }
        definition.combine = definition.combine.or(combine);
        let kind = ExpressionKind::Compound(Operator::Group, parts);
        definition.bodies.push(Expression { site, kind });
        Ok(())
    }

    fn included_grammar<'c>(&mut self, root: Node<'c>, outer: Inherited<'c>) -> Result<()> {
        if root.local_name() != "grammar" {
            let message = "an included file must be a <grammar>";
            return Err(outer.site(root).error(message));
        }
        self.components(root, outer.enter(root)?)
    }

    fn include<'c>(&mut self, node: Node<'c>, context: Inherited<'c>) -> Result<()> {
        let input = self.referenced(node, context)?;
        let mut overrides = Overrides::default();
        collect_overrides(node, context, &mut overrides)?;
        let scope = self.scopes.len() - 1;
        self.scopes[scope].overrides.push(overrides);
        self.in_file(&input, context.ns, context.nesting, Self::included_grammar)?;
        let overrides = self.scopes[scope].overrides.pop().unwrap_or_default();
        let idle = overrides.iter().filter(|(_, (_, found))| !found);
        if let Some((name, (site, _))) = idle.min_by_key(|(_, (site, _))| site.span) {
            let file = path_text(&input.path);
            let message = format!("{} replaces nothing in {file}", title(name));
            let help = "move a new definition out of <include>".to_owned();
            return Err(site.error_with(message, Some(help)));
        }
        self.components(node, context)
    }
}

fn collect_overrides<'c>(
    parent: Node<'c>,
    context: Inherited<'c>,
    overrides: &mut Overrides,
) -> Result<()> {
    for node in children(parent) {
        let name = match node.local_name() {
            "start" => START,
            "define" => context.pattern_name(node)?,
            "div" => {
                collect_overrides(node, context.enter(node)?, overrides)?;
                continue;
            }
            _ => return Err(misplaced(node, parent, context.site(node))),
        };
        overrides.insert(name.to_owned(), (context.site(node), false));
    }
    Ok(())
}
