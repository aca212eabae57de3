//! Compiles messages with `{…}` in them.

use super::Compiler;
use crate::diagnostic::Error;
use crate::profile::program::{Template, TemplatePart};
use crate::xpath::Expression;
use crate::yaml::Cursor;

impl Compiler<'_> {
    pub(super) fn template(&mut self, raw: &str, at: Cursor<'_>) -> Result<Template, Error> {
        let raw = raw.trim_end();
        let (mut parts, mut text, mut done) = (Vec::new(), String::new(), 0);
        while let Some(found) = raw[done..].find(['{', '}']) {
            let brace = done + found;
            let rest = &raw[brace..];
            text += &raw[done..brace];
            if rest.starts_with("{{") || rest.starts_with('}') {
                text += &rest[..1];
                let is_doubled = rest[1..].starts_with(&rest[..1]);
                done = brace + 1 + usize::from(is_doubled);
                continue;
            }
            let end = closing_brace(rest).ok_or_else(|| {
                at.error_within(brace..brace + 1, "this `{` is not closed")
                    .help("write `{{` for a brace")
            })?;
            parts.push(TemplatePart::Text(std::mem::take(&mut text)));
            parts.push(self.placeholder(&rest[1..end], brace + 1, at)?);
            done = brace + end + 1;
        }
        parts.push(TemplatePart::Text(text + &raw[done..]));
        Ok(Template(parts))
    }

    fn placeholder(
        &mut self,
        text: &str,
        offset: usize,
        at: Cursor<'_>,
    ) -> Result<TemplatePart, Error> {
        Ok(match text.trim() {
            "value" => TemplatePart::Value,
            "suggestion" => TemplatePart::Suggestion,
            "reason" => TemplatePart::Reason,
            "missing" => TemplatePart::Missing,
            "count" => TemplatePart::Count,
            _ if let Some(expression) = self.deferred(text) => TemplatePart::XPath(expression),
            _ => {
                let scope = &self.env.variables.scope;
                let expression = Expression::parse(text, scope).map_err(|mut error| {
                    error.range = offset + error.range.start..offset + error.range.end;
                    super::syntax_error(error, at)
                })?;
                if let Some(known) = self.env.known {
                    known.check(&expression, &self.context, &self.versions, offset, at)?;
                }
                TemplatePart::XPath(self.record_uses(expression, at)?)
            }
        })
    }
}

/// The first `}` outside quotes.
fn closing_brace(text: &str) -> Option<usize> {
    let mut quote = None;
    text.find(|c| {
        match (quote, c) {
            (None, '}') => return true,
            (None, '\'' | '"') => quote = Some(c),
            (Some(open), _) if open == c => quote = None,
            _ => {}
        }
        false
    })
}
