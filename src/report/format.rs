//! The formats of a check's report.

use std::io;

use super::fix_preview::Tool;
use super::partners::Addressee;
use super::{
    Checkout, Detail, concise, csv, github, gitlab, html, json, junit, markdown, oxygen, sarif,
    svrl, terminal, text,
};
use crate::gate::Report;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
/// A format of a check's report.
pub enum Format {
    #[default]
    Text,
    Concise,
    Json,
    Junit,
    JunitStrict,
    Sarif,
    Github,
    Gitlab,
    Markdown,
    Html,
    Csv,
    Svrl,
    Oxygen,
}

/// What a user can choose about the look of a report.
#[derive(Debug, Clone, Copy, Default)]
pub struct RenderOptions<'a> {
    pub detail: Detail,
    pub junit_cases: junit::Cases,
    pub omits_suppressed_from_sarif: bool,
    /// Without one, the formats for CI keep the paths as they are.
    pub checkout: Option<&'a Checkout>,
    pub addressee: Option<Addressee<'a>>,
}

impl Format {
    /// Whether its text has colours, which must be stripped for anything but a terminal.
    pub fn is_coloured(self) -> bool {
        matches!(self, Self::Text | Self::Concise)
    }

    /// Whether it needs a [`Checkout`], as its paths do not start at the working folder.
    pub fn is_for_ci(self) -> bool {
        !matches!(
            self,
            Self::Text | Self::Concise | Self::Json | Self::Html | Self::Csv | Self::Svrl
        )
    }

    /// Without colours.
    pub fn write(
        self,
        report: &Report,
        options: RenderOptions<'_>,
        out: &mut dyn io::Write,
    ) -> io::Result<()> {
        if self == Self::Json {
            return json::write_report(report, out);
        }
        let text = self.render(report, options);
        match self.is_coloured() {
            true => out.write_all(terminal::without_colour(&text).as_bytes()),
            false => out.write_all(text.as_bytes()),
        }
    }

    pub fn render(self, report: &Report, options: RenderOptions<'_>) -> String {
        let unknown = Checkout::default();
        let checkout = options.checkout.unwrap_or(&unknown);
        let suites = || junit::suites(report, options.junit_cases, checkout);
        match self {
            Self::Text => text::render(report, options.detail, options.addressee),
            Self::Concise => concise::render(report),
            Self::Json => json::report(report),
            Self::Junit => junit::write(&suites()),
            Self::JunitStrict => junit::write_strict(&suites()),
            Self::Sarif => sarif::render(report, options.omits_suppressed_from_sarif, checkout),
            Self::Github => github::render(report, options.detail, checkout),
            Self::Gitlab => gitlab::render(report, checkout),
            Self::Markdown => markdown::render(report, options.detail, checkout, options.addressee),
            Self::Html => html::render(report, options.detail, options.addressee, Tool::Command),
            Self::Oxygen => oxygen::render(report, options.detail, checkout),
            Self::Csv => csv::render(report),
            Self::Svrl => svrl::render(report),
        }
    }
}
