//! The coded positions of the leader and of field 008.

use crate::export::gather::{Gathered, Gatherer};
use crate::export::mapping::{FixedField, Leader};
use crate::export::reading::{Years, language_code};
use crate::xpath::EvaluationError;

pub(super) fn leader_codes(
    leader: &Leader,
    gatherer: &mut Gatherer<'_, '_>,
) -> Gathered<[char; 4]> {
    let top = gatherer.top();
    let mut code = |choice, default| Ok(gatherer.choose(choice, &top)?.unwrap_or(default));
    Ok([
        code(&leader.r#type, 'a')?,
        code(&leader.level, 'm')?,
        code(&leader.encoding_level, 'u')?,
        code(&leader.form, 'i')?,
    ])
}

pub fn language(
    fixed: &FixedField,
    gatherer: &mut Gatherer<'_, '_>,
) -> Gathered<Option<&'static str>> {
    let Some(expression) = &fixed.language else {
        return Ok(None);
    };
    let items = gatherer.evaluator.select(expression, &gatherer.top())?;
    Ok(items.first().and_then(|item| {
        let code = language_code(&item.text())?;
        gatherer.mark(item);
        Some(code)
    }))
}

pub(super) fn field(
    fixed: &FixedField,
    gatherer: &mut Gatherer<'_, '_>,
    today: jiff::civil::Date,
) -> Gathered<String> {
    let dates = match &fixed.date {
        Some(expression) => gatherer.evaluator.select(expression, &gatherer.top())?,
        None => Vec::new(),
    };
    let year = |year: Option<u16>, unknown: &str| {
        year.map_or(unknown.to_owned(), |year| format!("{year:04}"))
    };
    let dates = match dates.iter().find_map(|date| gatherer.years(date)) {
        Some(Years::Single(year)) => format!("s{year:04}    "),
        Some(Years::Range(first, last)) => format!("m{first:04}{}", year(last, "9999")),
        Some(Years::Within(first, last)) => {
            format!("q{}{}", year(first, "uuuu"), year(last, "uuuu"))
        }
        None => "nuuuuuuuu".to_owned(),
    };
    let place = match &fixed.place {
        Some(expression) => gatherer.evaluator.string(expression, &gatherer.top())?,
        None => String::new(),
    };
    let place = match place.trim() {
        "" => "xx",
        code if matches!(code.len(), 2 | 3) && code.bytes().all(|it| it.is_ascii_lowercase()) => {
            code
        }
        other => {
            return Err(EvaluationError::new(
                "FORG0001",
                format!("`{other}` is no MARC country code, such as `gw` or `enk`"),
            ));
        }
    };
    // The record is not modified, and comes from no national agency.
    Ok(format!(
        "{}{dates}{place:<3}{}{} d",
        today.strftime("%y%m%d"),
        fixed.material,
        gatherer.language.unwrap_or("und"),
    ))
}
