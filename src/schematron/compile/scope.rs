//! What holds at one place in a schema, and the expressions that stand there.

use std::borrow::Cow;
use std::sync::Arc;

use super::Compiler;
use crate::schematron::markup::{Attribute, Element, Result, SchemaError, Site, Vocabulary, XSLT};
use crate::schematron::program::Form;
use crate::text::{collapse, is_space, shortened};
use crate::xpath::standard::{
    Expression, Pattern, SequenceType, StaticContext, SyntaxError, Variable,
};

/// Cheap to clone.
#[derive(Clone)]
pub(super) struct Scope {
    context: Arc<StaticContext>,
    space: KeptSpace,
    /// Whether `{…}` in text is an expression.
    pub expands_text: bool,
}

/// Which of the texts that are only white space count.
#[derive(Clone, Copy)]
enum KeptSpace {
    None,
    /// In a message. Processors that compile to XSLT drop the others too.
    WithinLine,
    All,
}

impl Scope {
    pub fn new(context: StaticContext) -> Self {
        Self {
            context: context.into(),
            space: KeptSpace::None,
            expands_text: false,
        }
    }

    pub fn change(&mut self) -> &mut StaticContext {
        Arc::make_mut(&mut self.context)
    }

    pub fn define(&mut self, name: &str, variable: Variable) {
        self.change().define(name, variable);
    }

    pub fn for_message(&self) -> Self {
        Self {
            space: KeptSpace::WithinLine,
            ..self.clone()
        }
    }

    /// Whether a text only sets the elements around it apart.
    pub fn is_layout(&self, text: &str) -> bool {
        text.chars().all(is_space)
            && match self.space {
                KeptSpace::None => true,
                KeptSpace::WithinLine => text.contains('\n'),
                KeptSpace::All => false,
            }
    }

    /// With what an XSLT element sets for itself and its content.
    pub fn inside(&self, element: &Element) -> Self {
        let mut scope = self.clone();
        let namespace = match element.vocabulary {
            Vocabulary::Xslt | Vocabulary::QuickFix => {
                scope.space = match element.kind() {
                    (Vocabulary::Xslt, "text") => KeptSpace::All,
                    _ => KeptSpace::None,
                };
                ""
            }
            _ => XSLT,
        };
        for attribute in &element.attributes {
            if attribute.name.is(namespace, "xpath-default-namespace") {
                scope.change().set_default_namespace(attribute.word());
            } else if attribute.name.is(namespace, "expand-text") {
                scope.expands_text = attribute.is_yes();
            }
        }
        scope
    }

    /// A name as one string, whatever its prefix.
    pub fn expand(&self, name: &Attribute) -> Result<String> {
        (self.context.expand(name.word())).map_err(|it| schema_error(it, name.word(), name.site))
    }

    /// The namespace and the local part of a name.
    pub fn resolve<'a>(&self, name: &'a Attribute) -> Result<(Arc<str>, &'a str)> {
        (self.context.resolve(name.word())).map_err(|it| schema_error(it, name.word(), name.site))
    }

    pub fn sequence_type(&self, text: &str, site: Site) -> Result<SequenceType> {
        (self.context.sequence_type(text)).map_err(|it| schema_error(it, text, site))
    }

    /// What an element's `as` asks for, if it has one.
    pub fn declared_form(&self, element: &Element) -> Result<Option<Form>> {
        let Some(written) = element.attribute("as") else {
            return Ok(None);
        };
        let wanted = self.sequence_type(&written.value, written.site)?;
        let atomic = self.sequence_type(ANY_ATOMIC, written.site)?;
        let is_atomic = wanted.is_subtype_of(&atomic);
        Ok(Some(Form::Typed { wanted, is_atomic }))
    }
}

const UNKNOWN_PREFIX: &str = "XPST0081";
const ANY_ATOMIC: &str = "Q{http://www.w3.org/2001/XMLSchema}anyAtomicType*";

/// An attribute's value lies anywhere in its span, so the message quotes the place.
fn schema_error(error: SyntaxError, text: &str, site: Site) -> SchemaError {
    let place = text
        .get(error.range.start..)
        .filter(|it| !it.trim().is_empty());
    let message = match place {
        Some(rest) => format!("{}, at `{}`", error.message, shortened(&collapse(rest), 30)),
        None => error.message,
    };
    let help = match error.code {
        UNKNOWN_PREFIX => {
            Some("declare it in the schema, with <ns prefix=\"…\" uri=\"…\"/>".to_owned())
        }
        _ => error.help,
    };
    site.error(message).help(help)
}

impl Compiler<'_> {
    /// The addresses in an included file start at that file.
    fn context_at<'s>(
        &mut self,
        text: &str,
        site: Site,
        scope: &'s Scope,
    ) -> Cow<'s, StaticContext> {
        if let Some(mentioned) = &mut self.mentioned {
            let words = text.split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c));
            mentioned.extend(words.map(str::to_owned));
        }
        let mut context = Cow::Borrowed(&*scope.context);
        if site.file > 0 {
            self.set_base(site.file, context.to_mut());
        }
        context
    }

    pub(super) fn parse(&mut self, text: &str, site: Site, scope: &Scope) -> Result<Expression> {
        let context = self.context_at(text, site, scope);
        let parsed =
            Expression::parse(text, &context).map_err(|it| schema_error(it, text, site))?;
        self.program.reads_files |= parsed.may_read_files();
        Ok(parsed)
    }

    pub(super) fn expression(&mut self, written: &Attribute, scope: &Scope) -> Result<Expression> {
        self.parse(&written.value, written.site, scope)
    }

    pub(super) fn optional(
        &mut self,
        written: Option<&Attribute>,
        scope: &Scope,
    ) -> Result<Option<Expression>> {
        written.map(|it| self.expression(it, scope)).transpose()
    }

    pub(super) fn match_pattern(&mut self, written: &Attribute, scope: &Scope) -> Result<Pattern> {
        let Attribute { value, site, .. } = written;
        let context = self.context_at(value, *site, scope);
        let parsed =
            Pattern::parse(value, &context).map_err(|it| schema_error(it, value, *site))?;
        self.program.reads_files |= parsed.expression().may_read_files();
        Ok(parsed)
    }
}
