//! Checks a syntax tree against the rules of its dialect, and builds the checked tree.
//!
//! Whatever has an error gets the type [`TypeId::ERROR`], about which nothing more is said.

mod assembly;
mod block_files;
mod calls;
mod compatible;
mod conventions;
mod conversions;
mod declarations;
mod describe;
mod expressions;
mod file_processor;
mod files;
mod fold;
mod initial;
mod labels;
mod layout;
mod library;
mod machine;
mod mentions;
mod modules;
mod operators;
mod predeclared;
mod records;
mod routines;
mod scope;
mod segments;
mod sets;
mod standard_functions;
mod standard_procedures;
mod statements;
mod strings;
mod subprograms;
mod text_items;
mod threats;
mod types;
mod ucsd;
mod usage;
mod values;

use crate::dialect::Extension;
use crate::names::{Name, Names};
use crate::parser::Parse;
use crate::report::Report;
use crate::tree::*;
use crate::{Mistake, Options, SourceMap, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// What the checker knows beyond the tree, and keeps from one module to the next.
#[derive(Debug, Default)]
pub struct Environment {
    pub names: Names,
    /// The unit being checked is only an interface, whose routines have no blocks.
    pub interface_only: bool,
    /// Present if a cross-reference is wanted.
    pub mentions: Option<crate::cross_reference::Mentions>,
    /// By name, and by whether they belong to the run-time library.
    units: FxHashMap<(Name, bool), modules::Unit>,
    sections: FxHashMap<Callee, Rc<[routines::Section]>>,
    fields: FxHashMap<(TypeId, Name), FieldId>,
    variant_parts: FxHashMap<TypeId, Rc<records::VariantPart>>,
    /// The names of the values of each enumerated type.
    enumerations: FxHashMap<TypeId, Vec<Span>>,
    /// The routine parameters whose own parameters no use has shown yet.
    open_routines: FxHashSet<VariableId>,
    /// The `string` types, by capacity.
    varying_types: FxHashMap<u8, TypeId>,
    shared: subprograms::Shared,
    /// The types of string constants, by length.
    string_types: FxHashMap<usize, TypeId>,
    set_types: sets::SetTypes,
    word_types: layout::WordTypes,
    block_files: block_files::BlockFiles,
}

/// Gives no module if it, or anything reported before, has an error.
pub fn check(
    parse: &Parse,
    options: &Options,
    sources: &SourceMap,
    tree: &mut Tree,
    environment: &mut Environment,
    report: &mut Report,
) -> Option<ModuleId> {
    let on = options.checks;
    let mut checker = Checker {
        options,
        sources,
        tree,
        environment,
        report,
        scopes: scope::Scopes::default(),
        blocks: Vec::new(),
        variables: Vec::new(),
        absolute_variables: Vec::new(),
        routines: Vec::new(),
        usage: usage::Usage::default(),
        threats: threats::Threats::default(),
        labels: labels::Labels::default(),
        entries: values::Entries::default(),
        program_parameters: Vec::new(),
        pointers: None,
        undeclared: FxHashSet::default(),
        checks: Checks::all(on),
        loop_depth: 0,
        shared_variables: Vec::new(),
        in_subprogram: matches!(parse.module.kind, crate::syntax::ModuleKind::Subprogram),
        in_interface: false,
        exports_sets: false,
        in_unit: matches!(parse.module.kind, crate::syntax::ModuleKind::Unit { .. }),
        in_constant: false,
        missing_unit: false,
        missing_statements: !parse.is_whole,
    };
    checker.module(&parse.module)
}

struct Checker<'a> {
    options: &'a Options,
    sources: &'a SourceMap,
    tree: &'a mut Tree,
    environment: &'a mut Environment,
    report: &'a mut Report,
    scopes: scope::Scopes,
    /// The module's body, then each routine on the way to the current one.
    blocks: Vec<Block>,
    /// For [`Module::variables`].
    variables: Vec<VariableId>,
    /// For [`Module::absolute_variables`].
    absolute_variables: Vec<VariableId>,
    /// For [`Module::routines`].
    routines: Vec<RoutineId>,
    usage: usage::Usage,
    threats: threats::Threats,
    labels: labels::Labels,
    entries: values::Entries,
    program_parameters: Vec<Name>,
    /// Within a `type` part, the pointer types whose targets are looked up at its end.
    pointers: Option<Vec<(TypeId, crate::syntax::Identifier)>>,
    /// Names already reported as undeclared.
    undeclared: FxHashSet<Name>,
    /// Those of the current statement.
    checks: Checks,
    loop_depth: usize,
    /// For [`Module::shared_variables`].
    shared_variables: Vec<VariableId>,
    in_subprogram: bool,
    in_interface: bool,
    /// Its interface, or that of a unit that it uses, declares a set of more than a byte.
    exports_sets: bool,
    in_unit: bool,
    in_constant: bool,
    /// A unit could not be used, so an undeclared name may be its own.
    missing_unit: bool,
    /// An error hid some statements, so what seems to be missing may be in them.
    missing_statements: bool,
}

/// A block that is being checked.
struct Block {
    routine: RoutineId,
    /// Routines declared here whose own blocks are still to come.
    forward: FxHashMap<RoutineId, scope::Bindings>,
}

impl Checker<'_> {
    fn has(&self, extension: Extension) -> bool {
        self.options.dialect.has(extension)
    }

    /// The routine or module body whose block is being checked.
    fn current(&self) -> RoutineId {
        self.blocks[self.blocks.len() - 1].routine
    }

    /// The current routine, unless this is the outermost level.
    fn owner(&self) -> Option<RoutineId> {
        (self.blocks.len() > 1).then(|| self.current())
    }

    fn text(&self, name: Name) -> &str {
        self.environment.names.text(name)
    }

    /// Source text, as a message quotes it.
    fn quote(&self, span: Span) -> String {
        format!("`{}`", self.sources.text(span))
    }

    /// Reports an error, and gives the expression that stands for it.
    fn fail(&mut self, span: Span, message: impl Into<String>) -> Expression {
        self.fail_as(Mistake::Other, span, message)
    }

    fn fail_as(&mut self, mistake: Mistake, span: Span, message: impl Into<String>) -> Expression {
        self.report.mistake(mistake, span, message);
        Expression::error(span)
    }

    fn statement_at(&self, span: Span, kind: StatementKind) -> Statement {
        Statement { kind, span, checks: self.checks }
    }
}

/// The empty statement, which also stands for one with an error.
const NOTHING: StatementKind = StatementKind::Sequence(Vec::new());

impl Expression {
    fn new(kind: ExpressionKind, ty: TypeId, span: Span) -> Expression {
        Expression { kind, ty, span }
    }

    fn constant(value: Constant, ty: TypeId, span: Span) -> Expression {
        Expression::new(ExpressionKind::Constant(value), ty, span)
    }

    fn error(span: Span) -> Expression {
        Expression::constant(Constant::Nil, TypeId::ERROR, span)
    }

    fn is_error(&self) -> bool {
        self.ty == TypeId::ERROR
    }

    fn real(&self) -> Option<f64> {
        match self.kind {
            ExpressionKind::Constant(Constant::Real(value)) => Some(value),
            _ => None,
        }
    }

    fn converted(self, conversion: Conversion, ty: TypeId) -> Expression {
        let span = self.span;
        Expression::new(ExpressionKind::Convert { conversion, operand: Box::new(self) }, ty, span)
    }

    fn applied(self, function: StandardFunction, ty: TypeId, span: Span) -> Expression {
        Expression::new(ExpressionKind::Standard { function, argument: Box::new(self) }, ty, span)
    }
}

impl Environment {
    /// Where the values of an enumerated type are declared.
    pub fn values_of(&self, ty: TypeId) -> &[Span] {
        self.enumerations.get(&ty).map_or(&[], Vec::as_slice)
    }
}
