//! From a schema's elements to a [`Program`], refusing whatever could not run.

mod declarations;
mod instructions;
mod quick_fixes;
mod scope;

use rustc_hash::{FxHashMap, FxHashSet};
use scope::Scope;

use super::Assertion;
use super::expand::Expanded;
use super::gather::{Gathered, SchemaFile};
use super::markup::{Attribute, Element, Result, Vocabulary};
use super::program::{Block, Instruction, Program, Rule, RulePattern, Test, Value};
use crate::diagnostic::Detail;
use crate::text::tokens;
use crate::xpath::standard::{Dialect, StaticContext};

/// The state of compiling one schema.
struct Compiler<'g> {
    root: &'g Element,
    files: &'g [SchemaFile],
    program: Program,
    assertions: Vec<Assertion>,
    /// The indexes of named templates, by expanded name.
    templates: FxHashMap<String, usize>,
    /// The words of all expressions so far, where some declaration waits to be mentioned.
    mentioned: Option<FxHashSet<String>>,
}

pub fn compile(
    schema: &Gathered,
    expanded: &Expanded<'_>,
    files: &[SchemaFile],
) -> Result<(Program, Vec<Assertion>)> {
    let dialect = dialect(schema)?;
    let namespaces = namespaces(schema, dialect)?;
    let mut scope = Scope::new(namespaces.clone());
    let mut compiler = Compiler {
        root: &schema.root,
        files,
        program: Program {
            dialect,
            namespaces,
            patterns: Vec::new(),
            rules: Vec::new(),
            tests: Vec::new(),
            variables: Vec::new(),
            global_count: 0,
            functions: Vec::new(),
            templates: Vec::new(),
            keys: FxHashMap::default(),
            reads_files: false,
        },
        assertions: Vec::new(),
        templates: FxHashMap::default(),
        mentioned: None,
    };
    let declared = compiler.declare(schema, expanded, &mut scope)?;
    for (index, pattern) in expanded.patterns.iter().enumerate() {
        compiler.pattern(pattern, &declared.scope_of(Some(index), &scope))?;
    }
    compiler.define(declared, &scope)?;
    Ok((compiler.program, compiler.assertions))
}

fn dialect(schema: &Gathered) -> Result<Dialect> {
    let Some(binding) = schema.root.attribute("queryBinding") else {
        return Ok(match schema.cannot_name_binding() {
            true => Dialect::Standard,
            false => Dialect::Compatible,
        });
    };
    match &*binding.word().to_ascii_lowercase() {
        "" | "xslt" | "xslt1" | "xslt1.1" | "xpath" | "xpath1" | "exslt" => Ok(Dialect::Compatible),
        "xslt2" | "xslt3" | "xpath2" | "xpath3" | "xpath31" => Ok(Dialect::Standard),
        other => Err((binding
            .site
            .error(format!("the query language `{other}` cannot be run")))
        .help("if the expressions are XPath, write queryBinding=\"xslt2\"".to_owned())),
    }
}

fn namespaces(schema: &Gathered, dialect: Dialect) -> Result<StaticContext> {
    let mut context = StaticContext::new(dialect);
    for (prefix, uri) in &schema.prefixes {
        context.declare_namespace(prefix, uri);
    }
    for ns in schema.root.subtree().into_iter().filter(|it| it.is("ns")) {
        context.declare_namespace(ns.required("prefix")?.word(), ns.required("uri")?.word());
    }
    Ok(context)
}

fn is_variable(element: &Element) -> bool {
    element.is("let") || matches!(element.kind(), (Vocabulary::Xslt, "variable" | "param"))
}

impl Compiler<'_> {
    fn pattern(&mut self, pattern: &Element, scope: &Scope) -> Result<()> {
        let documents = self.optional(pattern.attribute("documents"), scope)?;
        self.program.reads_files |= documents.is_some();
        self.program.patterns.push(RulePattern {
            is_exclusive: !pattern.is("group"),
            documents,
        });
        (pattern.children_named("rule")).try_for_each(|rule| self.rule(rule, pattern, scope))
    }

    fn rule(&mut self, rule: &Element, pattern: &Element, outer: &Scope) -> Result<()> {
        let written_context = rule.required("context")?;
        let context = self.match_pattern(written_context, outer)?;
        if let Some(later) = rule.attribute("visit-each") {
            return Err(later.site.error("visit-each cannot be run"));
        }
        // Schematron 1.5 has its keys in rules.
        for key in rule.children_named("key") {
            let nodes = key.attribute("match").unwrap_or(written_context);
            let nodes = self.match_pattern(nodes, outer)?;
            let value = Value {
                source: self.select(key.required("path")?, outer)?,
                ..Value::default()
            };
            let name = outer.expand(key.required("name")?)?;
            self.program
                .keys
                .entry(name)
                .or_default()
                .push((nodes, value));
        }
        let (mut scope, mut variables) = (outer.clone(), Vec::new());
        let mut names = FxHashSet::default();
        for variable in rule.children().filter(|it| is_variable(it)) {
            let name = variable.required("name")?;
            if variable.is("let") && !names.insert(scope.expand(name)?) {
                return Err(declarations::defined_twice(name));
            }
            variables.push(self.local_variable(variable, &mut scope)?);
        }
        let first = self.program.tests.len();
        for assertion in rule.children().filter(|it| it.is_assertion()) {
            (self.assertions).push(Assertion::new(assertion, rule, pattern)?);
            let test = self.test(assertion, rule, &scope)?;
            self.program.tests.push(test);
        }
        self.program.rules.push(Rule {
            pattern: self.program.patterns.len() - 1,
            context,
            variables,
            tests: first..self.program.tests.len(),
        });
        Ok(())
    }

    fn test(&mut self, assertion: &Element, rule: &Element, scope: &Scope) -> Result<Test> {
        let subject = assertion.attribute("subject").or(rule.attribute("subject"));
        let of_message = scope.for_message();
        Ok(Test {
            test: self.expression(assertion.required("test")?, scope)?,
            fires_on: assertion.is("report"),
            subject: self.optional(subject, scope)?,
            message: self.block(assertion, &of_message)?,
            diagnostics: self.details(assertion, ["diagnostics", "diagnostic"], &of_message)?,
            properties: self.details(assertion, ["properties", "property"], &of_message)?,
            fixes: self.quick_fixes(assertion, rule, scope),
        })
    }

    /// The diagnostics or the properties that an assertion names. They see its variables.
    fn details(
        &mut self,
        assertion: &Element,
        [list, kind]: [&'static str; 2],
        scope: &Scope,
    ) -> Result<Vec<(Detail, Block)>> {
        let Some(named) = assertion.attribute(list) else {
            return Ok(Vec::new());
        };
        let all = (self.root.children_named(list)).flat_map(|it| it.children_named(kind));
        let defined = |id| Some((id, all.clone().find(|it| it.id() == Some(id))?));
        let compile = |(id, element): (&str, &Element)| {
            let detail = Detail {
                id: id.to_owned(),
                language: element.language().map(str::to_owned),
                role: element.word("role").map(str::to_owned),
                scheme: element.word("scheme").map(str::to_owned),
                ..Detail::default()
            };
            Ok((detail, self.block(element, scope)?))
        };
        tokens(&named.value)
            .filter_map(defined)
            .map(compile)
            .collect()
    }

    fn select(&mut self, written: &Attribute, scope: &Scope) -> Result<Block> {
        Ok(Instruction::Select(self.expression(written, scope)?).into())
    }
}
