//! The checker page as one file: its fixed markup, its scripts, its engine and its bundle.

use std::path::Path;

use base64ct::{Base64, Encoding};
use maud::{Markup, PreEscaped, html};

use crate::diagnostic::Error;
use crate::html::Page;
use crate::profile::{self, Profile, builtin};
use crate::report::terminal::plain;
use crate::source::NoFiles;
use crate::text::series;
use crate::workspace::bundle::Bundle;

/// Each after those that it imports.
const SCRIPTS: [&str; 8] = [
    include_str!("script/dom.js"),
    include_str!("script/engine.js"),
    include_str!("script/history.js"),
    include_str!("script/choosing.js"),
    include_str!("script/session.js"),
    include_str!("script/editor.js"),
    include_str!("script/results.js"),
    include_str!("script/main.js"),
];
const WORKER_SCRIPTS: [&str; 2] = [
    include_str!("worker/wasi.js"),
    include_str!("worker/main.js"),
];
const STYLES: [&str; 3] = [
    include_str!("../html/base.css"),
    include_str!("../html/report.css"),
    include_str!("checker.css"),
];
const LICENCES: &str = include_str!("../../../NOTICE");

/// `profiles` are those of the bundle. `engine` is packed by gzip.
pub fn page(bundle: &Bundle, profiles: &[Profile], engine: &[u8]) -> Result<String, Error> {
    let rules =
        (bundle.to_zip()).map_err(|why| Error::new(format!("the page cannot be made: {why}")))?;
    let standard = (!bundle.manifest.leaves_choice()).then(|| {
        let own = bundle.manifest.schemas.xml_model == Some(true);
        let own = own.then(|| "the schemas that each file names".to_owned());
        series(profiles.iter().map(label).chain(own), "and")
    });
    let data = |id, bytes: &[u8]| html! { script id=(id) type="application/octet-stream" { (PreEscaped(Base64::encode_string(bytes))) } };
    let body = html! {
        main {
            (introduction(standard.as_deref())?)
            (workbench())
            footer {
                p { "Made with teiproof " (bundle.manifest.teiproof) ". This page is one file: it loads nothing and sends nothing." }
                details { summary { "Credits and licences" } pre { (LICENCES) } }
            }
        }
        (editor())
        (data("worker-data", joined(&WORKER_SCRIPTS).as_bytes()))
        (data("bundle-data", &rules))
        (data("engine-data", engine))
    };
    let against = standard.map(|it| format!(": {it}")).unwrap_or_default();
    let page = Page {
        title: &format!("Check your TEI files{against}"),
        body,
        styles: &STYLES,
        script: Some(&joined(&SCRIPTS)),
    };
    Ok(page.render_with_engine())
}

/// Modules as one script, since a page that loads nothing can import nothing. So each import
/// stands on a line of its own, and no two modules declare the same name.
fn joined(modules: &[&str]) -> String {
    let lines = modules.iter().flat_map(|it| it.lines());
    let lines = lines.filter(|line| !line.starts_with("import "));
    Vec::from_iter(lines.map(|line| line.strip_prefix("export ").unwrap_or(line))).join("\n")
}

fn label(profile: &Profile) -> String {
    let version = profile.version().map(|it| format!(" {it}"));
    let name = format!("{}{}", profile.name(), version.unwrap_or_default());
    let label = profile.title().map(|title| format!("{title} ({name})"));
    plain(&label.unwrap_or(name)).into_owned()
}

/// With no `standard`, the reader chooses one.
fn introduction(standard: Option<&str>) -> Result<Markup, Error> {
    let names = builtin::names().filter(|_| standard.is_none());
    let choices = names.map(|name| profile::load(name, Path::new(""), &NoFiles));
    let choices: Vec<_> = choices.collect::<Result<_, _>>()?;
    Ok(html! {
        header {
            h1 { "Check your TEI files" }
            @if let Some(standard) = standard {
                p { "This page checks them against " b { (standard) } ", and helps you to mend them." }
            } @else {
                label.field {
                    "Check against "
                    select id="profile" autocomplete="off" {
                        @for choice in &choices {
                            option value=(choice.name()) selected[choice.name() == "tei"] { (label(choice)) }
                        }
                    }
                }
            }
        }
        noscript { p.alert { "This page needs JavaScript. Save it, and open the saved file in Chrome, Edge or Firefox." } }
        section id="drop" aria-label="Your files" {
            p.invitation { "Drop files, a folder or a zip here" }
            p.buttons {
                button.primary id="choose-files" type="button" { "Choose files" }
                button id="choose-folder" type="button" { "Choose a folder" }
            }
            input id="file-input" type="file" multiple hidden;
            input id="folder-input" type="file" webkitdirectory;
            p.quiet { "Nothing leaves your computer, even if your browser speaks of uploading. Your own files are never changed, and the page works offline." }
        }
    })
}

/// The script fills and shows these.
fn workbench() -> Markup {
    html! {
        div id="working" hidden {
            progress id="progress" aria-labelledby="progress-text" {}
            span id="progress-text" {}
            button id="stop" type="button" { "Stop" }
        }
        p.alert id="problem" role="alert" hidden {}
        p id="again" hidden { button id="check-again" type="button" { "Check again" } }
        div id="verdict" tabindex="-1" {}
        div id="actions" role="group" aria-label="Actions" hidden {
            button.primary id="repair-all" type="button" { "Make all safe repairs" }
            button id="undo" type="button" { "Undo" }
            button id="download" type="button" { "Download mended files" }
            button id="save-report" type="button" { "Save the report" }
            button id="save-table" type="button" { "Save as a table" }
            button id="start-again" type="button" { "Start again" }
            p id="notice" role="status" {}
        }
        div id="files" {}
        div id="remarks" {}
    }
}

fn editor() -> Markup {
    html! {
        dialog id="editor" aria-labelledby="editor-name" {
            div.editor-head {
                h2 id="editor-name" {}
                button id="editor-undo" type="button" { "Undo" }
                button id="editor-download" type="button" { "Download" }
                button.primary id="editor-close" type="button" { "Back to all files" }
                p id="editor-status" role="status" {}
                p.alert id="editor-problem" role="alert" hidden {}
            }
            div id="source" {
                pre id="line-numbers" aria-hidden="true" {}
                div id="current-line" hidden {}
                textarea id="text" aria-labelledby="editor-name" wrap="off" spellcheck="false"
                    autocomplete="off" autocapitalize="off" autocorrect="off" {}
            }
            div id="editor-findings" role="region" aria-label="Findings in this file" tabindex="0" {}
        }
    }
}
