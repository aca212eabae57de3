//! A report in words for the checker page, whose reader has no command line and no configuration.

use crate::diagnostic::ReadingRule;
use crate::gate::Report;

const UNRESOLVED: &str = "If the file lies on your computer, choose the whole folder that holds it together with this one. If it lies on the web, this page cannot fetch it: ask whoever sent you the page.";
const LIMIT: &str =
    "If the file is sound, tell whoever sent you this page: they can raise the limit.";

/// Takes out all advice that only someone at a command line can follow.
pub fn without_commands(report: &mut Report) {
    for rule in &mut report.rules {
        if rule.id == ReadingRule::Unresolved {
            rule.help = Some(UNRESOLVED.to_owned());
        } else if rule.id == ReadingRule::Limit {
            rule.help = Some(LIMIT.to_owned());
        }
    }
    let remarks = report.remarks.iter_mut().map(|it| &mut it.message);
    remarks.chain(&mut report.not_checked).for_each(cut);
    for finding in report.files.iter_mut().flat_map(|it| &mut it.findings) {
        // With none of its own, a finding has its rule's.
        if let Some(help) = finding.help.take_if(|it| first_command(it).is_some()) {
            let mut help = help.to_string();
            cut(&mut help);
            finding.help = (!help.is_empty()).then(|| help.into());
        }
    }
}

/// Drops each bracket that names a command, and then all from the first clause that does.
fn cut(text: &mut String) {
    while let Some(at) = first_command(text) {
        let (before, after) = text.split_at(at);
        let opening = before.rfind(" (").filter(|it| !before[*it..].contains(')'));
        if let Some((start, length)) = opening.zip(after.find(')')) {
            text.replace_range(start..=at + length, "");
        } else {
            let sentence = before.rfind(". ").map(|it| it + 1);
            let clause = before.rfind(": ").max(before.rfind("; "));
            text.truncate(sentence.max(clause).unwrap_or(0));
        }
    }
}

fn first_command(text: &str) -> Option<usize> {
    let is_option = |at: &usize| {
        text[..*at].ends_with([' ', '(', '`'])
            && text[at + 2..].starts_with(|it: char| it.is_ascii_lowercase())
    };
    let option = text.match_indices("--").map(|it| it.0).find(is_option);
    let others = ["`teiproof ", "teiproof.yaml"].map(|it| text.find(it));
    others.into_iter().chain([option]).flatten().min()
}

#[cfg(test)]
mod tests {
    use super::cut;

    #[test]
    fn advice_for_the_command_line_is_cut_and_the_rest_stays() {
        for (text, left) in [
            ("the text (see --whole-document)", "the text"),
            ("2 schemas (run `teiproof vendor`): a, b", "2 schemas: a, b"),
            (
                "additions (a, b): apply it with --schema",
                "additions (a, b)",
            ),
            ("Look first. Or map it with --catalog.", "Look first."),
            ("Name its folder with --allow-dir.", ""),
            (
                "Write --05 for May, or <!--this-->.",
                "Write --05 for May, or <!--this-->.",
            ),
        ] {
            let mut text = text.to_owned();
            cut(&mut text);
            assert_eq!(text, left);
        }
    }
}
