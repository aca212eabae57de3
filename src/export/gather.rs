//! Runs a mapping's expressions on one header, and gives the values that they find.

use rustc_hash::FxHashSet;

use super::isbd;
use super::mapping::{Choice, Style, ValueRule, ValueSource};
use super::marc::filing;
use super::reading::{ElementReader, Heading, Subject, Years, declared_language};
use crate::tei::Header;
use crate::text::collapse;
use crate::xml::{Node, write};
use crate::xpath::{EvaluationError, Evaluator, Expression, Item, composed};

/// The result of anything that evaluates XPath.
pub type Gathered<T> = Result<T, EvaluationError>;

/// A value that a mapping's expression found, in words.
pub struct MappedValue<'t> {
    pub text: String,
    pub node: Node<'t>,
    pub parts: ValueParts,
}

/// The parts of a value, for a field that has subfields for them.
pub enum ValueParts {
    Plain,
    Heading(Heading),
    Subject(Subject),
}

/// Evaluates a mapping's expressions on one header.
pub struct Gatherer<'e, 't> {
    pub evaluator: Evaluator<'e, 't>,
    pub reader: ElementReader<'e, 't>,
    pub header: Header<'t>,
    /// The MARC code of the record's language.
    pub language: Option<&'static str>,
}

impl<'t> Gatherer<'_, 't> {
    pub fn top(&self) -> Item<'t> {
        self.header.node().into()
    }

    /// The header, and with `inherit` the corpus headers above it.
    pub fn scopes(&self, inherit: bool) -> Vec<Item<'t>> {
        let above = self.header.corpus_headers().filter(|_| inherit);
        std::iter::once(self.header)
            .chain(above)
            .map(|header| header.node().into())
            .collect()
    }

    pub fn holds(&mut self, condition: Option<&Expression>, context: &Item<'t>) -> Gathered<bool> {
        condition.map_or(Ok(true), |it| self.evaluator.test(it, context))
    }

    pub fn choose<T: Copy>(
        &mut self,
        choice: &Choice<T>,
        context: &Item<'t>,
    ) -> Gathered<Option<T>> {
        for (value, condition) in &choice.0 {
            if self.holds(condition.as_ref(), context)? {
                return Ok(Some(*value));
            }
        }
        Ok(None)
    }

    /// The distinct values that are not empty, without the part's default.
    pub fn values(
        &mut self,
        part: &ValueRule,
        context: &Item<'t>,
    ) -> Gathered<Vec<MappedValue<'t>>> {
        let items = match &part.source {
            ValueSource::Constant(text) => return Ok(vec![plain(text.clone(), context.node())]),
            ValueSource::Context => vec![context.clone()],
            ValueSource::Select(expression) => self.evaluator.select(expression, context)?,
        };
        let (mut values, mut seen) = (Vec::new(), FxHashSet::default());
        for item in &items {
            let before = self.reader.used.len();
            let value = self.read(item, part.style);
            if value.text.is_empty() {
                self.reader.used.truncate(before);
            } else if seen.insert(value.text.clone()) {
                values.push(value);
                if part.first {
                    break;
                }
            }
        }
        if let (Some(mark), [first, _, ..]) = (&part.join, &values[..]) {
            let text = isbd::joined(values.iter().map(|value| &value.text), mark);
            values = vec![plain(text, first.node)];
        }
        if !part.prefix.is_empty() || !part.suffix.is_empty() {
            for value in &mut values {
                let text = format!("{}{}{}", part.prefix, value.text, part.suffix);
                *value = plain(text, value.node);
            }
        }
        Ok(values)
    }

    /// The languages that a title may be in. One that it states itself rules out the others.
    pub fn languages_of(&self, title: Node<'_>) -> Vec<&'static str> {
        if let Some(own) = declared_language(title) {
            return vec![own];
        }
        let inherited = title.ancestors().find_map(declared_language);
        // The title of a Latin text is often in the editor's language.
        inherited
            .into_iter()
            .chain(self.language)
            .filter(|code| filing::has_articles(code))
            .collect()
    }

    /// Records an item's node as exported, unless it has child elements, which the item may omit.
    pub fn mark(&mut self, item: &Item<'t>) {
        if item.node().elements().next().is_none() {
            self.reader.mark(item.node());
        }
    }

    pub fn years(&mut self, item: &Item<'t>) -> Option<Years> {
        match item {
            Item::Node(node) => self.reader.years(*node),
            Item::Token { text, .. } => Years::of_text(text),
        }
    }

    fn read(&mut self, item: &Item<'t>, style: Style) -> MappedValue<'t> {
        let node = item.node();
        let text = match item {
            Item::Node(_) if style == Style::Heading => {
                return heading(self.reader.heading(node).unwrap_or_default(), node);
            }
            Item::Node(_) => self.read_node(node, style),
            Item::Token { text, .. } => {
                self.mark(item);
                composed(&collapse(text)).into_owned()
            }
        };
        let text = match style {
            Style::TitleProper => isbd::divide_title(&text).0.to_owned(),
            Style::OtherTitle => isbd::divide_title(&text).1.to_owned(),
            Style::FilingTitle => filing::without_article(&text, &self.languages_of(node)),
            Style::Year => self.years(item).map_or(text, |years| years.to_string()),
            Style::Heading => return heading(self.reader.heading_of_text(&text), node),
            Style::Subject => {
                let subject = Subject::parse(&text);
                let (text, parts) = (subject.to_text(), ValueParts::Subject(subject));
                return MappedValue { text, node, parts };
            }
            _ => text,
        };
        plain(text, node)
    }

    fn read_node(&mut self, node: Node<'t>, style: Style) -> String {
        let reader = &mut self.reader;
        match style {
            Style::Text | Style::Heading => reader.text(node),
            Style::Title
            | Style::TitleProper
            | Style::OtherTitle
            | Style::FilingTitle
            | Style::Year
            | Style::Subject => reader.title(node),
            Style::Name => reader.name(node),
            Style::DirectName => reader.direct_name(node),
            Style::Responsibility => reader.responsibility(node),
            Style::Role => reader.role(node),
            Style::Date => reader.date(node),
            Style::Citation => reader.citation(node),
            Style::Imprint => reader.imprint(node),
            Style::Identifier => reader.identifier(node),
            Style::Language => reader.language_name(node),
            Style::Tags => {
                reader.mark(node);
                collapse(&write::to_string(node, self.header.version().namespace())).into_owned()
            }
        }
    }
}

pub fn plain(text: String, node: Node<'_>) -> MappedValue<'_> {
    let parts = ValueParts::Plain;
    MappedValue { text, node, parts }
}

pub fn heading(heading: Heading, node: Node<'_>) -> MappedValue<'_> {
    let (text, parts) = (heading.to_text(), ValueParts::Heading(heading));
    MappedValue { text, node, parts }
}
