//! Runs the examples of a profile's rules: one case for each rule.

use super::coverage::own_rules;
use super::result::{CaseResult, Problem, ProblemKind, SuiteReport, SuiteResult};
use super::task::Filter;
use crate::check::try_example;
use crate::diagnostic::Error;
use crate::profile::raw::Test;
use crate::profile::{Expectation, Origin, Profile, Rule, RuleExample, RuleKind, Warning};
use crate::source::path_text;
use crate::text::counted;
use crate::workspace::threads;

pub fn test_examples(profiles: &[Profile], filter: &Filter) -> SuiteReport {
    let (mut inherited, mut manual) = (0, 0);
    let mut suites = Vec::new();
    for profile in profiles {
        let mut rules = own_rules(profile);
        inherited += profile.all_rules().count() - rules.len();
        manual += rules
            .iter()
            .filter(|it| it.kind() == RuleKind::Manual)
            .count();
        rules.retain(|rule| rule.kind() == RuleKind::Tested || rule.examples().next().is_some());
        rules.retain(|rule| filter.takes(rule.id.as_str()));
        let test = |(): &mut (), rule: &&Rule| test_rule(profile, rule);
        let mut cases = threads::map_in_order(&rules, threads::default_jobs(), || (), test);
        cases.extend(cases_of_other_warnings(profile, &rules, filter));
        suites.push(SuiteResult {
            name: profile.name().to_owned(),
            path: match profile.layers().last().map(|layer| &layer.origin) {
                Some(Origin::File(path)) => path_text(path),
                _ => format!("profiles/{}.yaml", profile.name()),
            },
            description: profile.title().map(str::to_owned),
            cases,
            remarks: Vec::new(),
        });
    }
    let mut report = SuiteReport::new(suites);
    if inherited > 0 {
        let line = "the rules that come from built-in parents";
        report.not_checked.push(line.to_owned());
    }
    if profiles.iter().any(Profile::runs_schematron) {
        let line = "Schematron, which has no examples (test it with a suite)";
        report.not_checked.push(line.to_owned());
    }
    if manual > 0 {
        let rules = counted(manual, "rule");
        report
            .not_checked
            .push(format!("{rules} that only a person can judge"));
    }
    report
}

/// A failed case for each warning that is about none of the rules that are `tested`.
fn cases_of_other_warnings(
    profile: &Profile,
    tested: &[&Rule],
    filter: &Filter,
) -> Vec<CaseResult> {
    let mut cases = Vec::new();
    for warning in profile.warnings() {
        let rule = warning.rule.as_ref();
        let has_case = tested.iter().any(|it| Some(&it.id) == rule);
        if !has_case && rule.is_none_or(|id| filter.takes(id.as_str())) {
            let name = rule.map_or(profile.name(), |id| id.as_str());
            let mut case = CaseResult::new(name, [problem_of(warning)]);
            case.settle();
            cases.push(case);
        }
    }
    cases
}

fn problem_of(warning: &Warning) -> Problem {
    let error = Error::new(warning.message.clone())
        .at(warning.location.clone())
        .maybe_help(warning.help.clone());
    ProblemKind::Example.of(&error)
}

fn test_rule(profile: &Profile, rule: &Rule) -> CaseResult {
    let wrong = rule.examples().filter_map(|it| verdict(profile, &it));
    let warnings = profile.warnings().iter();
    let warnings = warnings.filter(|it| it.rule.as_ref() == Some(&rule.id));
    let problems = warnings
        .map(problem_of)
        .chain(wrong)
        .chain(lack_of_examples(rule));
    let mut result = CaseResult::new(rule.id.as_str(), problems);
    if rule.layer.name() == profile.name() {
        result.line = Some(rule.location().line);
    }
    result.settle();
    result
}

fn verdict(profile: &Profile, example: &RuleExample<'_>) -> Option<Problem> {
    let diagnostics = match try_example(profile, example) {
        Ok(diagnostics) => diagnostics,
        Err(error) => return Some(ProblemKind::Example.of(&error)),
    };
    let error = match (example.expectation, diagnostics.first()) {
        (Expectation::Pass, Some(diagnostic)) => Error::new(format!(
            "this example should pass, but {}",
            diagnostic.message
        )),
        (Expectation::Fail, None) => {
            Error::new("this example should fail, but the rule finds no fault").help(
                "A rule is silent where `given` finds nothing or `when` is false, and a value \
                 test is silent where `select` finds nothing.",
            )
        }
        _ => return None,
    };
    Some(ProblemKind::Example.of(&error.at(example.location())))
}

/// Examples for a version that the profile does not take count, though they are not run.
fn lack_of_examples(rule: &Rule) -> Option<Problem> {
    let written = rule.written().filter(|_| rule.kind() == RuleKind::Tested)?;
    // A rule that counts every header has no header to fail.
    let counts_all = |test: &Test| {
        test.across
            .as_ref()
            .is_some_and(|it| it.condition.is_none())
    };
    let examples = Some(&written.examples).filter(|_| !written.then.iter().all(counts_all))?;
    let (lacking, keys) = match (examples.pass.is_empty(), examples.fail.is_empty()) {
        (true, true) => ("examples", "a `pass` and a `fail` fragment"),
        (true, false) => ("passing example", "a `pass` fragment"),
        (false, true) => ("failing example", "a `fail` fragment"),
        (false, false) => return None,
    };
    let error = Error::new(format!("this rule has no {lacking}"))
        .at(rule.layer.locate_rule(rule.name()))
        .help(format!("Add {keys} under `examples`."));
    Some(ProblemKind::Example.of(&error))
}
