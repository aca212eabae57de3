//! A compiled schema. Its parts refer to each other by their indexes in [`Program`].

use rustc_hash::FxHashMap;

use crate::diagnostic::Detail;
use crate::xml::Name;
use crate::xpath::standard::{Dialect, Expression, Pattern, SequenceType, StaticContext};

/// An index into [`Program::variables`].
pub type VariableId = usize;

/// All that running a schema needs.
pub struct Program {
    pub dialect: Dialect,
    /// For the names that are worked out while it runs.
    pub namespaces: StaticContext,
    pub patterns: Vec<RulePattern>,
    /// Those of one pattern stand together, in order.
    pub rules: Vec<Rule>,
    /// One for each assertion.
    pub tests: Vec<Test>,
    /// The global ones come first.
    pub variables: Vec<Value>,
    pub global_count: usize,
    /// By the id that XPath knows each by.
    pub functions: Vec<Function>,
    pub templates: Vec<Routine>,
    /// By expanded name.
    pub keys: FxHashMap<String, Vec<(Pattern, Value)>>,
    /// Whether it may read a file other than the one that it checks.
    pub reads_files: bool,
}

/// A `pattern` or a `group`.
pub struct RulePattern {
    /// In a `pattern`, only the first rule that matches a node fires on it.
    pub is_exclusive: bool,
    /// The addresses of the documents that it is about, if not about the checked one.
    pub documents: Option<Expression>,
}

/// A `rule`.
pub struct Rule {
    pub pattern: usize,
    pub context: Pattern,
    pub variables: Vec<VariableId>,
    pub tests: std::ops::Range<usize>,
}

/// What an assertion evaluates.
pub struct Test {
    pub test: Expression,
    /// The result that makes a finding.
    pub fires_on: bool,
    pub subject: Option<Expression>,
    pub message: Block,
    /// Each without its text.
    pub diagnostics: Vec<(Detail, Block)>,
    pub properties: Vec<(Detail, Block)>,
    /// Best first.
    pub fixes: Vec<QuickFix>,
}

/// What a function of the schema's does.
pub enum Function {
    Key,
    /// With the address that its relative ones start from.
    Document(String),
    RegexGroup,
    CurrentGroup,
    CurrentGroupingKey,
    Written(Routine),
}

/// An `xsl:function` or a named `xsl:template`.
#[derive(Default)]
pub struct Routine {
    /// By expanded name.
    pub parameters: Vec<(String, VariableId)>,
    pub body: Value,
}

/// A value that is given by `select`, or else by content.
#[derive(Default)]
pub struct Value {
    pub source: Block,
    pub form: Form,
}

/// What becomes of the items of a [`Value`].
#[derive(Default)]
pub enum Form {
    #[default]
    Sequence,
    /// They are the content of a new document.
    Document,
    Typed {
        wanted: SequenceType,
        /// It takes no nodes, so text need not become one first.
        is_atomic: bool,
    },
}

/// What XSLT calls a sequence constructor. Its variables are worked out when they are first used.
#[derive(Default)]
pub struct Block {
    pub variables: Vec<VariableId>,
    pub instructions: Vec<Instruction>,
}

/// One step of a [`Block`].
pub enum Instruction {
    Text(String),
    Select(Expression),
    /// The items' strings, with a separator between them.
    ValueOf(Block, Option<Block>),
    /// The first branch whose condition holds, or that has none.
    Choose(Vec<(Option<Expression>, Block)>),
    Loop(Box<Loop>),
    Analyze(Box<Analysis>),
    Call(usize, Vec<(String, Value)>),
    Try(Block, Block),
    /// Fails, with this message.
    Stop(Block),
    Element(NewName, Block),
    Attribute(NewName, Block),
    Document(Block),
}

/// `xsl:for-each`, `xsl:for-each-group` or `xsl:perform-sort`.
pub struct Loop {
    pub items: Block,
    pub grouping: Option<Grouping>,
    pub order: Vec<SortKey>,
    /// Without one, the items themselves are the result.
    pub body: Option<Block>,
}

/// The key that items are grouped by.
pub enum Grouping {
    By(Expression),
    Adjacent(Expression),
}

/// An `xsl:sort`.
pub struct SortKey {
    pub key: Expression,
    pub is_descending: bool,
}

/// An `xsl:analyze-string`.
pub struct Analysis {
    pub text: Expression,
    pub regex: Regex,
    pub matching: Block,
    pub other: Block,
}

/// A regular expression whose parts are worked out while the schema runs.
pub struct Regex {
    pub source: Block,
    pub flags: Block,
}

/// The name of a node that is built.
pub enum NewName {
    Fixed(Name),
    Computed {
        name: Block,
        /// For an attribute with no prefix it is empty; for an element, the default around it.
        unprefixed: String,
        namespace: Option<Block>,
    },
}

/// An `sqf:fix`.
pub struct QuickFix {
    pub title: Block,
    pub variables: Vec<VariableId>,
    pub condition: Option<Expression>,
    pub activities: Vec<Activity>,
}

/// What a quick fix does to each of some nodes.
pub struct Activity {
    pub condition: Option<Expression>,
    /// Without it, the context node.
    pub nodes: Option<Expression>,
    pub action: Action,
}

/// A change to one node. Its block gives what is new.
pub enum Action {
    Delete,
    Add(Position, Block),
    Replace(Block),
    ReplaceText(Regex, Block),
}

/// Where new content goes, seen from a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Before,
    After,
    FirstChild,
    LastChild,
    Instead,
}

impl From<Instruction> for Block {
    fn from(only: Instruction) -> Self {
        Self {
            variables: Vec::new(),
            instructions: vec![only],
        }
    }
}
