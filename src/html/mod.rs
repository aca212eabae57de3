//! The shell of every HTML page: one file, with a content security policy that lets it load nothing.
//!
//! Markup is built with `maud`, which escapes all that is spliced into it.

use base64ct::{Base64, Encoding};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use sha2::{Digest, Sha256};

/// A whole page. Its policy allows this style and this script alone, so no `style` attribute and
/// no event handler.
pub struct Page<'a> {
    pub title: &'a str,
    pub body: Markup,
    /// Style sheets, in the order in which they apply.
    pub styles: &'a [&'static str],
    pub script: Option<&'a str>,
}

impl Page<'_> {
    pub fn render(&self) -> String {
        self.render_allowing("")
    }

    /// Its script may also run WebAssembly in a worker of its own making.
    pub fn render_with_engine(&self) -> String {
        self.render_allowing(" 'wasm-unsafe-eval'; worker-src blob:")
    }

    /// `further` follows the script's hash in the policy.
    fn render_allowing(&self, further: &str) -> String {
        // A browser hashes what it has parsed, with line feeds, however git checked our files out.
        let style = self.styles.concat().replace('\r', "");
        let script = self.script.map(|script| script.replace('\r', ""));
        let page = html! {
            (DOCTYPE) "\n"
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content={
                        "default-src 'none'; base-uri 'none'; form-action 'none'; "
                        "style-src " (hash_source(&style))
                        @if let Some(script) = &script { "; script-src " (hash_source(script)) (further) }
                    };
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta name="color-scheme" content="light dark";
                    title { (self.title) }
                    style { (PreEscaped(&style)) }
                }
                body {
                    (self.body)
                    @if let Some(script) = &script { script type="module" { (PreEscaped(script)) } }
                }
            }
            "\n"
        };
        page.into_string()
    }
}

/// How a policy names the one inline style or script that it allows.
fn hash_source(code: &str) -> String {
    format!("'sha256-{}'", Base64::encode_string(&Sha256::digest(code)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_policy_has_the_hash_of_the_script_as_a_browser_reads_it() {
        let page = Page {
            title: "</title>",
            body: html! {},
            styles: &[],
            script: Some("a<b\r\n"),
        };
        let page = page.render();
        for part in [
            "style-src 'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='",
            "script-src 'sha256-TXWVrYd+5NHdP/zNns+9qgjRl4MopAD4NWRTgm/uUro='",
            "<title>&lt;/title&gt;</title>",
            "<script type=\"module\">a<b\n</script>",
        ] {
            assert!(page.contains(part), "{part}\n{page}");
        }
    }
}
