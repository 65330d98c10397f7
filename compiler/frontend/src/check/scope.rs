//! What names mean, and the rules on where they may be declared and used.

use rustc_hash::FxHashMap;

use super::Checker;
use super::expressions::Invocation;
use super::period::cromemco::Supplied;
use super::standard::extension_with;
use crate::dialect::{Extension, Restriction};
use crate::names::Name;
use crate::syntax::Identifier;
use crate::tree::*;
use crate::{Mistake, Span};

#[derive(Clone, Debug)]
pub enum Symbol {
    Error,
    Constant(Constant, TypeId),
    Type(TypeId),
    Variable(VariableId),
    Supplied(Supplied),
    /// A bound of a conformant array: a value that is neither a constant nor a variable.
    Bound(VariableId),
    /// A field of the record of the `with` statement whose scope has this depth.
    WithField(usize, FieldId),
    /// A field, within the declaration of its record.
    Field,
    Routine(Callee),
    Label(LabelId),
    /// A standard function, as the code that checks a call of it.
    Function(fn(&mut Checker, Invocation) -> Option<Expression>),
    Procedure(fn(&mut Checker, Invocation) -> Option<StatementKind>),
}

impl Symbol {
    pub fn description(&self, tree: &Tree) -> &'static str {
        match self {
            Symbol::Error => "an error",
            Symbol::Constant(..) => "a constant",
            Symbol::Type(_) => "a type",
            Symbol::Variable(_) | Symbol::Supplied(_) => "a variable",
            Symbol::Bound(_) => "the bound of a conformant array",
            Symbol::WithField(..) | Symbol::Field => "a field",
            Symbol::Routine(callee) if tree.signature(*callee).result.is_some() => "a function",
            Symbol::Routine(_) => "a procedure",
            Symbol::Label(_) => "a label",
            Symbol::Function(_) => "a standard function",
            Symbol::Procedure(_) => "a standard procedure",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub symbol: Symbol,
    /// None if it is predeclared.
    pub declared: Option<Span>,
    /// The time and place of the latest use.
    pub last_use: Option<(u64, Span)>,
    /// Never using it deserves a warning.
    pub needs_use: bool,
}

pub type Bindings = FxHashMap<Name, Binding>;

pub enum Region {
    Block,
    Parameters,
    Record,
    With(Expression),
}

struct Scope {
    region: Region,
    bindings: Bindings,
    opened: u64,
}

#[derive(Default)]
pub struct Scopes {
    stack: Vec<Scope>,
    /// Counts uses of names, to tell which came after a scope was opened.
    clock: u64,
}

impl Scopes {
    pub fn open(&mut self, region: Region, bindings: Bindings) {
        self.stack.push(Scope { region, bindings, opened: self.clock });
    }

    pub fn close(&mut self) -> Bindings {
        self.stack.pop().map(|scope| scope.bindings).unwrap_or_default()
    }

    pub fn innermost(&mut self) -> &mut Bindings {
        self.at_depth(self.stack.len() - 1)
    }

    pub fn at_depth(&mut self, depth: usize) -> &mut Bindings {
        &mut self.stack[depth].bindings
    }

    pub fn with_record(&self, depth: usize) -> Option<&Expression> {
        match &self.stack[depth].region {
            Region::With(record) => Some(record),
            _ => None,
        }
    }
}

impl Checker<'_> {
    /// Declares a name in the innermost scope.
    pub fn declare(&mut self, name: Identifier, symbol: Symbol) {
        let depth = self.scopes.stack.len() - 1;
        let needs_use = matches!(self.scopes.stack[depth].region, Region::Block);
        self.declare_at(depth, name, symbol, needs_use && !self.in_interface && !self.is_shared());
    }

    /// Declares a value of an enumerated type, which belongs to the block even inside a record.
    pub fn declare_in_block(&mut self, name: Identifier, symbol: Symbol) {
        let depth =
            self.scopes.stack.iter().rposition(|scope| matches!(scope.region, Region::Block));
        self.declare_at(depth.unwrap_or_default(), name, symbol, false);
    }

    fn declare_at(&mut self, depth: usize, name: Identifier, symbol: Symbol, needs_use: bool) {
        let text = self.environment.names.text(name.name);
        if self.report.enforced().is_some_and(|original| original.reserved.contains(&text)) {
            let feature = format!("declaring `{text}`");
            self.report.refuse_strictly(Mistake::MissingIdentifier, &feature, name.span);
        }
        if let Some(earlier) = self.scopes.stack[depth].bindings.get_mut(&name.name) {
            // Its uses may mean either declaration.
            earlier.symbol = Symbol::Error;
            let first = earlier.declared;
            return self.report_duplicate(name, first);
        }
        let (outer, inner) = self.scopes.stack.split_at(depth);
        let hidden = outer.iter().rev().find_map(|scope| scope.bindings.get(&name.name));
        if let Some((time, used)) = hidden.and_then(|binding| binding.last_use)
            && time >= inner[0].opened
            && !self.has(Extension::RelaxedRules)
        {
            self.report_early_use(used, name.span);
        }
        if self.environment.mentions.is_some() && !matches!(symbol, Symbol::Field) {
            self.mention_declaration(name, self.kind_of(&symbol), None);
        }
        let binding = Binding { symbol, declared: Some(name.span), last_use: None, needs_use };
        self.scopes.stack[depth].bindings.insert(name.name, binding);
    }

    pub fn report_duplicate(&mut self, name: Identifier, first: Option<Span>) {
        let message = format!("{} is declared twice", self.quote(name.span));
        let error = self.report.mistake(Mistake::Redeclared, name.span, message);
        if let Some(first) = first {
            error.relate(first, "first declared here");
        }
    }

    fn report_early_use(&mut self, used: Span, declared: Span) {
        let message = format!("{} is used before its declaration in this scope", self.quote(used));
        self.report.error(used, message).relate(declared, "declared here");
    }

    /// The depth of the scope that gives a name its meaning, and that meaning.
    fn find(&self, name: Name) -> Option<(usize, Symbol)> {
        self.scopes.stack.iter().enumerate().rev().find_map(|(depth, scope)| {
            let symbol = match &scope.region {
                // Any name might be one of its fields.
                Region::With(record) if record.is_error() => Symbol::Error,
                Region::With(record) => {
                    Symbol::WithField(depth, *self.environment.fields.get(&(record.ty, name))?)
                }
                _ => scope.bindings.get(&name)?.symbol.clone(),
            };
            Some((depth, symbol))
        })
    }

    /// The parts of what was taken for `unit.name`, if a declaration hides the unit's name.
    pub fn hidden_qualifier(&self, name: Identifier) -> Option<[Identifier; 2]> {
        let (first, last) = self.text(name.name).split_once('.')?;
        let Span { start, end } = name.span;
        let part = |text, start, end| {
            Some(Identifier { name: self.environment.names.get(text)?, span: Span { start, end } })
        };
        let first = part(first, start, start + first.len() as u32)?;
        let last = part(last, end - last.len() as u32, end)?;
        self.find(first.name).filter(|&(depth, _)| depth > 0).map(|_| [first, last])
    }

    /// What a name means, without counting that as a use of it.
    pub fn peek(&self, name: Identifier) -> Option<Symbol> {
        let name = self.hidden_qualifier(name).map_or(name, |[record, _]| record);
        self.find(name.name).map(|(_, symbol)| symbol)
    }

    /// Where what a name means is declared.
    pub fn declaration_of(&self, name: Identifier) -> Option<Span> {
        let (depth, _) = self.find(name.name)?;
        self.scopes.stack[depth].bindings.get(&name.name)?.declared
    }

    /// Whether a name is that of a type that is declared `volatile`.
    pub fn names_volatile(&self, name: Identifier) -> bool {
        self.declaration_of(name).is_some_and(|it| self.environment.volatile_types.contains(&it))
    }

    pub fn resolve(&mut self, name: Identifier) -> Symbol {
        let Some((depth, symbol)) = self.find(name.name) else {
            self.report_undeclared(name);
            return Symbol::Error;
        };
        let (dialect, text) = (self.options.dialect, self.environment.names.text(name.name));
        let mut lacking =
            self.report.enforced().into_iter().flat_map(|original| original.undeclared);
        if let Some(word) = lacking.find(|word| depth == 0 && dialect.significant(word) == text) {
            self.report.refuse_strictly(Mistake::Unsupported, &format!("`{word}`"), name.span);
        }
        let mut declared = None;
        if let Some(binding) = self.scopes.stack[depth].bindings.get_mut(&name.name) {
            (binding.last_use, declared) = (Some((self.scopes.clock, name.span)), binding.declared);
            self.scopes.clock += 1;
        }
        self.mention(name, &symbol, declared);
        symbol
    }

    pub fn resolve_type(&mut self, name: Identifier) -> TypeId {
        if self.text(name.name) == "string" {
            self.report.restrict(Restriction::UnsizedStrings, name.span);
        }
        self.type_named(name)
    }

    /// The same, where `string` may stand without a length of its own.
    pub fn type_named(&mut self, name: Identifier) -> TypeId {
        match self.resolve(name) {
            Symbol::Type(ty) => ty,
            other => {
                self.report_kind(Mistake::NotType, name, &other, "a type");
                TypeId::ERROR
            }
        }
    }

    /// Reports that a name does not denote the kind of thing that is wanted.
    pub fn report_kind(
        &mut self,
        mistake: Mistake,
        name: Identifier,
        symbol: &Symbol,
        wanted: &str,
    ) {
        if !matches!(symbol, Symbol::Error) {
            let found = symbol.description(self.tree);
            let message = format!("{} is {found}, not {wanted}", self.quote(name.span));
            let is_array = matches!(symbol, &Symbol::Variable(it) if self.array_parts(self.tree[it].ty).is_some());
            let error = self.report.mistake(mistake, name.span, message);
            if mistake == Mistake::NotFunction && is_array {
                error.help("an index goes between `[` and `]`");
            }
        }
    }

    fn report_undeclared(&mut self, name: Identifier) {
        if self.missing_unit || self.report.is_full() || !self.undeclared.insert(name.name) {
            return;
        }
        let text = self.text(name.name);
        if let Some(extension) = extension_with(text) {
            return self.report.require(extension, name.span);
        }
        let in_heading = || Some("name it in the program heading".to_owned());
        let routine = &self.tree[self.current()];
        let (mistake, help) = match text {
            "input" => (Mistake::UndeclaredInput, in_heading()),
            "output" => (Mistake::UndeclaredOutput, in_heading()),
            "result" | "return" if routine.result.is_some() => {
                let help = format!(
                    "a function gives what is assigned to its name, {}",
                    self.quote(routine.span)
                );
                (Mistake::Undeclared, Some(help))
            }
            _ => (Mistake::Undeclared, suggestion(text, self.visible_names())),
        };
        let message = format!("{} is not declared", self.quote(name.span));
        self.report.mistake(mistake, name.span, message).help = help;
    }

    fn visible_names(&self) -> impl Iterator<Item = &str> {
        self.scopes.stack.iter().flat_map(|scope| {
            let names = scope.bindings.keys().map(|&name| self.text(name));
            let record =
                if let Region::With(record) = &scope.region { Some(record.ty) } else { None };
            names.chain(record.into_iter().flat_map(|record| self.field_names(record)))
        })
    }
}

/// Proposes the candidate that is nearest to a misspelt name, if any is near enough.
pub fn suggestion<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    const LONGEST: usize = 40;
    const MOST_CANDIDATES: usize = 5000;
    let allowed = (name.len() / 3).min(3);
    let (_, nearest) = candidates
        .filter(|candidate| {
            name.len() <= LONGEST && candidate.len().abs_diff(name.len()) <= allowed
        })
        .take(MOST_CANDIDATES)
        .map(|candidate| (strsim::osa_distance(name, candidate), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()?;
    Some(format!("did you mean `{nearest}`?"))
}
