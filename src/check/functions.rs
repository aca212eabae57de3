//! The extension functions that a profile's XPath may call.

use std::cell::{Cell, OnceCell, RefCell};
use std::ffi::OsStr;
use std::path::{Component, Path};

use rustc_hash::FxHashMap;

use super::filled::is_filled;
use super::pointer::{Pointers, Target};
use super::validation::grammar_of;
use crate::formats::{Date, Format};
use crate::grammar::{AttributeRole, Builtin, Grammar, Symbol};
use crate::profile::program::Program;
use crate::profile::raw::{Resolves, RuleScope};
use crate::profile::{Function, Profile, SchemaSource};
use crate::source::SourceId;
use crate::tei::{Header, IdUse, Version};
use crate::text::{collapse, tokens};
use crate::xml::{Kind, Node, XML_NAMESPACE};
use crate::xpath::{ExtensionFunctions, Item, Value, composed};

/// What a profile's grammars say of each attribute on each element. Asking them is slow.
pub(super) type KnownRoles = RefCell<FxHashMap<(Version, Symbol, Symbol), AttributeRole>>;

/// Evaluates the extension functions for one header and one profile.
pub(super) struct ProfileFunctions<'a, 't> {
    header: Header<'t>,
    profile: &'a Profile,
    known_roles: &'a KnownRoles,
    scope: RuleScope,
    pointers: &'a Pointers<'a, 't>,
    /// That of the rule which is running.
    program: Cell<Option<&'a Program>>,
    roles: OnceCell<Vec<(Node<'t>, AttributeRole)>>,
}

impl<'a, 't> ProfileFunctions<'a, 't> {
    pub fn new(
        header: Header<'t>,
        profile: &'a Profile,
        known_roles: &'a KnownRoles,
        scope: RuleScope,
        pointers: &'a Pointers<'a, 't>,
    ) -> Self {
        Self {
            header,
            profile,
            known_roles,
            scope,
            pointers,
            program: Cell::new(None),
            roles: OnceCell::new(),
        }
    }

    pub fn set_program(&self, program: &'a Program) {
        self.program.set(Some(program));
    }

    fn attributes(&self, wanted: &[AttributeRole]) -> Value<'t> {
        let roles = self.roles.get_or_init(|| {
            let grammar = grammar_of(self.profile, self.header.version());
            typed_attributes(self.header, &grammar, self.known_roles)
        });
        nodes((roles.iter().filter(|it| wanted.contains(&it.1))).map(|it| it.0))
    }

    /// Only what a path can see: whether more was kept depends on other rules and options.
    fn visible(&self, found: IdUse<'t>) -> Option<Node<'t>> {
        let own = self.header.node();
        let node = own.tree().node(found.node?);
        let in_text = || own.parent().is_some_and(|holder| holder.contains(node));
        (found.header.is_some()
            || node.contains(own)
            || self.scope == RuleScope::Document && in_text())
        .then_some(node)
    }

    fn each_word(
        &self,
        items: &[Item<'t>],
        find: impl Fn(&str, Node<'t>) -> Option<IdUse<'t>>,
    ) -> Value<'t> {
        let mut found = Vec::new();
        for item in items {
            let text = item.text();
            found.extend(tokens(&text).filter_map(|word| self.visible(find(word, item.node())?)));
        }
        nodes(found)
    }

    fn path(&self) -> &'t Path {
        self.header.document().sources().path(SourceId::default())
    }

    fn folder_name(&self) -> String {
        let path = self.path();
        // `a.xml` and `../a.xml` do not say what their folder is called.
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let mut folders = Vec::new();
        for part in absolute.parent().into_iter().flat_map(Path::components) {
            match part {
                Component::Normal(name) => folders.push(name),
                Component::ParentDir => drop(folders.pop()),
                _ => {}
            }
        }
        name(folders.pop())
    }

    /// Empty unless the grammar in force is a built-in P5.
    fn release(&self) -> &'static str {
        let schema = self.profile.schema_for(self.header.version());
        match schema.map(|it| &it.source) {
            Some(SchemaSource::Builtin(Builtin::P5(release))) => release.number(),
            _ => "",
        }
    }

    fn lookup(&self, vocabulary: &str, term: &str, column: &str) -> String {
        let program = self.program.get();
        let vocabularies = program.map_or(&[][..], |it| &it.uses.vocabularies);
        let found = vocabularies.iter().find(|(name, _)| name == vocabulary);
        let cell = found.and_then(|(_, terms)| terms.cell(&collapse(term), column));
        cell.unwrap_or_default().to_owned()
    }
}

impl<'t> ExtensionFunctions<'t> for ProfileFunctions<'_, 't> {
    fn call(
        &self,
        function: &str,
        arguments: &[Value<'t>],
        _: &Item<'t>,
    ) -> Result<Value<'t>, String> {
        use {Function::*, Value::Nodes, Value::String as Text};
        let header = self.header;
        let wrong = || format!("`{function}()` cannot take these arguments");
        Ok(
            match (Function::named(function).ok_or_else(wrong)?, arguments) {
                (Filled, [Nodes(items)]) => {
                    Nodes(items.iter().filter(|it| is_filled(it)).cloned().collect())
                }
                (Header, []) => nodes([header.node()]),
                (Headers, []) => nodes(header.corpus_headers().chain([header]).map(|it| it.node())),
                (Members, []) => nodes(header.members().map(|it| it.node())),
                (Follow, [Nodes(items)]) => self.each_word(items, |pointer, origin| {
                    match self.pointers.follow(pointer, origin, Resolves::Local) {
                        Target::Here(found) => Some(found),
                        _ => None,
                    }
                }),
                (Id, [Nodes(items)]) => self.each_word(items, |id, _| self.pointers.find_id(id)),
                (PointerAttributes, []) => {
                    self.attributes(&[AttributeRole::Pointer, AttributeRole::IdRef])
                }
                (DateAttributes, []) => self.attributes(&[AttributeRole::Date]),
                (DeepEqual, [Nodes(one), Nodes(others)]) => {
                    let equals = |it: &Item<'t>| deep_equal(one[0].node(), it.node());
                    Value::Boolean(!one.is_empty() && others.iter().any(equals))
                }
                (HasFormat, [Text(value), Text(format)]) => {
                    Value::Boolean(has_format(value, format).ok_or_else(wrong)?)
                }
                (Lookup, [Text(vocabulary), Text(term), Text(column)]) => {
                    Text(self.lookup(vocabulary, term, column))
                }
                (FileName, []) => Text(name(self.path().file_name())),
                (FileStem, []) => {
                    let file = name(self.path().file_name());
                    let unzipped = file.strip_suffix(".gz").unwrap_or(&file);
                    Text(name(Path::new(unzipped).file_stem()))
                }
                (FolderName, []) => Text(self.folder_name()),
                (HasText, []) => Value::Boolean(header.text().is_some()),
                (TextHas, [Text(element)]) => {
                    Value::Boolean(header.text().is_some_and(|it| it.has_element(element)))
                }
                (TextValues, [Text(attribute)]) => {
                    let attribute = attribute.trim_start_matches('@');
                    let values = header.text().map(|it| it.values(attribute));
                    let token = |it: &crate::tei::TextValue| Item::Token {
                        text: it.value.as_str().into(),
                        origin: header.node(),
                    };
                    Nodes(values.unwrap_or_default().iter().map(token).collect())
                }
                (TeiRelease, []) => Text(self.release().to_owned()),
                (WholeDocument, []) => Value::Boolean(header.document().is_text_validated()),
                (DaysUntil, [Text(date)]) => {
                    let days = Date::w3c(date).map(Date::days_from_today);
                    Value::Number(days.map_or(f64::NAN, |days| days as f64))
                }
                _ => return Err(wrong()),
            },
        )
    }

    fn test(&self, function: &str, [value, format]: [&str; 2]) -> Option<bool> {
        (function == "has-format").then(|| has_format(value, format))?
    }
}

fn has_format(value: &str, format: &str) -> Option<bool> {
    // The built-in profiles ask this of every value.
    let format = match format {
        "no-template-text" => Format::NoTemplateText,
        _ => Format::from_name(format)?,
    };
    Some(format.check(value).is_ok())
}

fn nodes<'t>(nodes: impl IntoIterator<Item = Node<'t>>) -> Value<'t> {
    Value::Nodes(nodes.into_iter().map(Item::from).collect())
}

fn name(part: Option<&OsStr>) -> String {
    part.unwrap_or_default().to_string_lossy().into_owned()
}

/// The attributes of the header's TEI elements that are pointers or dates.
fn typed_attributes<'t>(
    header: Header<'t>,
    grammar: &Grammar,
    lasting: &KnownRoles,
) -> Vec<(Node<'t>, AttributeRole)> {
    let namespace = header.version().namespace();
    let role_of = |element: Node<'_>, attribute: Node<'_>| {
        let ask = || grammar.attribute_role(element.local_name(), attribute.local_name());
        match [element, attribute].map(|it| grammar.symbol_of(it.name())) {
            [Some(element), Some(attribute)] => *(lasting.borrow_mut())
                .entry((header.version(), element, attribute))
                .or_insert_with(ask),
            _ => ask(),
        }
    };
    let mut known = FxHashMap::default();
    (header.node().subtree())
        .filter(|node| node.kind() == Kind::Attribute && node.namespace().is_empty())
        .filter_map(|attribute| {
            let element = attribute
                .parent()
                .filter(|it| it.namespace() == namespace)?;
            let role = *known
                .entry((element.name_id(), attribute.name_id()))
                .or_insert_with(|| role_of(element, attribute));
            (role != AttributeRole::Other).then_some((attribute, role))
        })
        .collect()
}

/// Ids are left out: they must differ, even between copies.
fn deep_equal<'t>(a: Node<'t>, b: Node<'t>) -> bool {
    fn attributes(element: Node<'_>) -> Vec<(&str, &str, String)> {
        let is_id =
            |it: &Node<'_>| it.local_name() == "id" && matches!(it.namespace(), "" | XML_NAMESPACE);
        let mut all: Vec<_> = (element.attributes().filter(|it| !is_id(it)))
            .map(|it| (it.namespace(), it.local_name(), words(it)))
            .collect();
        all.sort_unstable();
        all
    }
    fn words(node: Node<'_>) -> String {
        tokens(&composed(&node.text())).collect()
    }
    let outline = |it: Node<'t>| {
        (
            it.local_name(),
            it.namespace(),
            it.elements().count(),
            attributes(it),
        )
    };
    let outlines = |top: Node<'t>| top.subtree().filter(|it| it.is_element()).map(outline);
    outlines(a).eq(outlines(b)) && words(a) == words(b)
}
