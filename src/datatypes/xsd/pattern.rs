//! The `pattern` facet: parsed on first use, and shared by all datatypes that spell it alike.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look};

use super::pattern_syntax;
use crate::datatypes::automaton::{Automaton, TOO_LARGE};
use crate::text::characters::contains;

/// A regular expression of XML Schema, which must match a whole value.
#[derive(Debug)]
pub struct XsdPattern {
    pub source: String,
    matcher: OnceLock<Result<Matcher, String>>,
}

/// The quickest way to match one pattern.
#[derive(Debug)]
enum Matcher {
    RepeatedClass(RepeatedClass),
    General(Box<Automaton>),
}

/// One class of characters, repeated. Most patterns of TEI are this, and it needs no automaton.
#[derive(Debug)]
pub struct RepeatedClass {
    pub class: ClassUnicode,
    pub min: usize,
    pub max: Option<usize>,
    /// A bit for each ASCII character of the class.
    ascii: u128,
}

impl RepeatedClass {
    fn matches(&self, text: &str) -> bool {
        let is_member = |c: char| match c.is_ascii() {
            true => self.ascii >> c as u32 & 1 == 1,
            false => contains(&self.class, c),
        };
        let length = text
            .chars()
            .try_fold(0, |length, c| is_member(c).then_some(length + 1));
        length.is_some_and(|it| (self.min..=self.max.unwrap_or(usize::MAX)).contains(&it))
    }
}

impl XsdPattern {
    pub fn shared(source: &str) -> Arc<Self> {
        static KNOWN: Mutex<BTreeMap<String, Arc<XsdPattern>>> = Mutex::new(BTreeMap::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let new = || {
            Arc::new(Self {
                source: source.to_owned(),
                matcher: OnceLock::new(),
            })
        };
        known.entry(source.to_owned()).or_insert_with(new).clone()
    }

    pub fn verify(&self) -> Result<(), String> {
        let reason = match self.matcher() {
            Err(reason) => reason,
            Ok(Matcher::General(automaton)) if !automaton.fits() => TOO_LARGE,
            Ok(_) => return Ok(()),
        };
        Err(format!(
            "the pattern `{}` cannot be used: {reason}",
            self.source
        ))
    }

    /// A broken pattern matches nothing, so it can pass nothing.
    pub fn matches(&self, text: &str) -> bool {
        match self.matcher() {
            Ok(Matcher::RepeatedClass(repeated)) => repeated.matches(text),
            Ok(Matcher::General(automaton)) => {
                let regex = automaton.for_text(text);
                regex.is_some_and(|regex| regex.is_match(text))
            }
            Err(_) => false,
        }
    }

    pub fn as_repeated_class(&self) -> Option<&RepeatedClass> {
        match self.matcher() {
            Ok(Matcher::RepeatedClass(repeated)) => Some(repeated),
            _ => None,
        }
    }

    fn matcher(&self) -> &Result<Matcher, String> {
        self.matcher
            .get_or_init(|| pattern_syntax::parse(&self.source).map(Matcher::new))
    }
}

impl Matcher {
    fn new(expression: Hir) -> Self {
        if let HirKind::Repetition(repeat) = expression.kind()
            && let HirKind::Class(Class::Unicode(class)) = repeat.sub.kind()
        {
            return Self::RepeatedClass(RepeatedClass {
                class: class.clone(),
                ascii: (0..128u8)
                    .filter(|it| contains(class, char::from(*it)))
                    .map(|it| 1 << it)
                    .sum(),
                min: repeat.min as usize,
                max: repeat.max.map(|max| max as usize),
            });
        }
        let whole = vec![Hir::look(Look::Start), expression, Hir::look(Look::End)];
        Self::General(Box::new(Automaton::new(Hir::concat(whole))))
    }
}
