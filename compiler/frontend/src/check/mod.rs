//! Checks a syntax tree against the rules of its dialect, and builds the checked tree.
//!
//! Whatever has an error gets the type [`TypeId::ERROR`], about which nothing more is said.
//! A method that gives `None` has reported why, or has met such a type.
//!
//! | module | checks |
//! |---|---|
//! | `declarations`, `statements`, `expressions` | the language proper |
//! | `standard` | the predeclared names of ISO 7185 and of the default dialect |
//! | `period` | what only one period dialect has |

mod declarations;
mod describe;
mod expressions;
mod mentions;
mod nodes;
mod period;
mod scope;
mod standard;
mod statements;
mod types;
mod usage;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cross_reference::Mentions;
use crate::dialect::Extension;
use crate::names::{Name, Names};
use crate::parser::Parse;
use crate::report::Report;
use crate::syntax;
use crate::tree::*;
use crate::{Mistake, Options, SourceMap, Span};
use declarations::{Section, Unit, VariantPart};
use period::{cromemco, motorola, rc8000};

/// What the checker knows beyond the tree, and keeps from one module to the next.
#[derive(Debug, Default)]
pub struct Environment {
    pub names: Names,
    /// The unit being checked is only an interface, whose routines have no blocks.
    pub interface_only: bool,
    /// Present if a cross-reference is wanted.
    pub mentions: Option<Mentions>,
    /// By name, and by whether they belong to the run-time library.
    units: FxHashMap<(Name, bool), Unit>,
    sections: FxHashMap<Callee, Rc<[Section]>>,
    fields: FxHashMap<(TypeId, Name), FieldId>,
    variant_parts: FxHashMap<TypeId, Rc<VariantPart>>,
    /// The names of the values of each enumerated type.
    enumerations: FxHashMap<TypeId, Vec<Span>>,
    /// The routine parameters whose own parameters no use has shown yet.
    open_routines: FxHashSet<VariableId>,
    /// Where the constants that are negative only as bits are written, or declared.
    bit_constants: FxHashSet<Span>,
    /// The names of the types that are declared `volatile`, where they are declared.
    volatile_types: FxHashSet<Span>,
    /// The `string` types, by capacity.
    varying_types: FxHashMap<u8, TypeId>,
    shared: motorola::Shared,
    /// The types of string constants, by length.
    string_types: FxHashMap<usize, TypeId>,
    set_types: expressions::SetTypes,
    word_types: cromemco::WordTypes,
    block_files: cromemco::BlockFiles,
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
        threats: statements::Threats::default(),
        labels: statements::Labels::default(),
        entries: rc8000::Entries::default(),
        program_parameters: Vec::new(),
        pointers: None,
        undeclared: FxHashSet::default(),
        checks: Checks::all(options.checks),
        loop_depth: 0,
        shared_variables: Vec::new(),
        in_subprogram: matches!(parse.module.kind, syntax::ModuleKind::Subprogram),
        in_interface: false,
        exports_sets: false,
        in_unit: matches!(parse.module.kind, syntax::ModuleKind::Unit { .. }),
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
    threats: statements::Threats,
    labels: statements::Labels,
    entries: rc8000::Entries,
    program_parameters: Vec<Name>,
    /// Within a `type` part, the pointer types whose targets are looked up at its end.
    pointers: Option<Vec<(TypeId, syntax::Identifier)>>,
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

    /// Reports an error, and gives the type that stands for it.
    fn fail_type(&mut self, mistake: Mistake, span: Span, message: impl Into<String>) -> TypeId {
        self.fail_as(mistake, span, message).ty
    }

    fn statement_at(&self, span: Span, kind: StatementKind) -> Statement {
        Statement { kind, span, checks: self.checks }
    }
}

impl Environment {
    /// Where the values of an enumerated type are declared.
    pub fn values_of(&self, ty: TypeId) -> &[Span] {
        self.enumerations.get(&ty).map_or(&[], Vec::as_slice)
    }
}
