//! The verdict as a small SVG image, for a web page or a README.

use super::label;
use crate::certificate::{Certificate, Verdict};
use crate::report::terminal::plain;

/// The text is stretched to this, so that it fits in any font.
const CHARACTER_WIDTH: usize = 7;
const PADDING: usize = 8;

pub fn render(certificate: &Certificate) -> String {
    let profile = certificate
        .judged_tiers()
        .last()
        .map(label)
        .unwrap_or_default();
    let (verdict, colour) = match certificate.verdict {
        Verdict::Conforms if certificate.waivers.is_empty() => ("conforms", "#1d6b42"),
        Verdict::Conforms => ("conforms, with waivers", "#7d5400"),
        Verdict::DoesNotConform => ("does not conform", "#a82a22"),
    };
    let [left, right] = [&*profile, verdict].map(|text| text.chars().count() * CHARACTER_WIDTH);
    let (split, width) = (left + 2 * PADDING, left + right + 4 * PADDING);
    let profile = maud::html! { (plain(&profile)) }.into_string();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="22" role="img">
  <title>TEI headers, {profile}: {verdict}</title>
  <rect width="{width}" height="22" rx="4" fill="#41464e"/>
  <path d="M{split} 0H{}a4 4 0 0 1 4 4v14a4 4 0 0 1-4 4H{split}z" fill="{colour}"/>
  <g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="12">
    <text x="{PADDING}" y="15" textLength="{left}" lengthAdjust="spacingAndGlyphs">{profile}</text>
    <text x="{}" y="15" textLength="{right}" lengthAdjust="spacingAndGlyphs">{verdict}</text>
  </g>
</svg>
"##,
        width - 4,
        split + PADDING,
    )
}
