//! One walk over the code, noting what each routine calls, uses, changes and jumps to.

use std::collections::BTreeMap;

use super::boundary::Boundary;
use crate::tree::*;

#[derive(Default)]
pub struct Survey<'a> {
    /// Every routine and module body that is being lowered.
    pub routines: BTreeMap<RoutineId, Activity>,
    /// The routines that are passed as arguments.
    pub passed: Vec<RoutineId>,
    /// Each place that a reference is pointed at. `None` is a parameter of a routine parameter.
    pub bindings: Vec<(Option<VariableId>, &'a Expression)>,
    /// A pointer may point at something that is not of its target's type.
    pub pointers_pun: bool,
    /// Every expression, but for an `@` that is converted and for what pointers are compared as.
    pub expressions: Vec<&'a Expression>,
    pub callees: Vec<Callee>,
    pub library_calls: Vec<&'a LibraryCall>,
    /// The routines whose addresses machine code is given, and the variables that it names.
    pub entered: Vec<RoutineId>,
    pub in_assembly: Vec<VariableId>,
    /// The types of the pointers that `new` and `dispose` are given.
    pub allocated: Vec<TypeId>,
    pub disposes: bool,
}

/// What the statements of one routine do.
#[derive(Default)]
pub struct Activity {
    pub calls: Vec<RoutineId>,
    /// It calls a routine parameter.
    pub calls_indirectly: bool,
    pub passes: Vec<RoutineId>,
    /// The variables of enclosing routines that it uses.
    pub outer: Vec<VariableId>,
    /// The variables of activations that its inline assembly names.
    pub in_assembly: Vec<VariableId>,
    pub gotos: Vec<LabelId>,
    /// It may change an array, record or set that is not its own.
    pub changes_structures: bool,
}

impl<'a> Survey<'a> {
    pub fn new(tree: &'a Tree, modules: &[ModuleId], boundary: &Boundary) -> Survey<'a> {
        let mut survey = Survey::default();
        for module in modules.iter().map(|&module| &tree[module]) {
            for &routine in module.routines.iter().chain([&module.body]) {
                if let Some(body) = &tree[routine].body {
                    let activity = Walk::over(tree, boundary, &mut survey, routine, [body]);
                    survey.routines.insert(routine, activity);
                }
            }
        }
        survey
    }
}

/// What some of the statements of a routine do.
pub fn activity_of(tree: &Tree, routine: RoutineId, statements: &[Statement]) -> Activity {
    Walk::over(tree, &Boundary::default(), &mut Survey::default(), routine, statements)
}

struct Walk<'a, 's> {
    tree: &'a Tree,
    boundary: &'s Boundary,
    survey: &'s mut Survey<'a>,
    routine: RoutineId,
    activity: Activity,
}

impl<'a, 's> Walk<'a, 's> {
    fn over(
        tree: &'a Tree,
        boundary: &'s Boundary,
        survey: &'s mut Survey<'a>,
        routine: RoutineId,
        statements: impl IntoIterator<Item = &'a Statement>,
    ) -> Activity {
        let mut walk = Walk { tree, boundary, survey, routine, activity: Activity::default() };
        statements.into_iter().for_each(|statement| walk.statement(statement));
        walk.activity
    }

    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Sequence(statements) => {
                statements.iter().for_each(|statement| self.statement(statement));
            }
            StatementKind::Assign { target, value } => {
                self.change(target);
                self.expression(value);
            }
            StatementKind::Call(call) => self.call(call),
            StatementKind::Standard(procedure) => self.standard(procedure),
            StatementKind::If { condition, then, otherwise } => {
                self.expression(condition);
                self.statement(then);
                otherwise.iter().for_each(|otherwise| self.statement(otherwise));
            }
            StatementKind::Case { selector, arms, otherwise } => {
                self.expression(selector);
                arms.iter().for_each(|arm| self.statement(&arm.body));
                otherwise.iter().for_each(|otherwise| self.statement(otherwise));
            }
            StatementKind::While { condition, body }
            | StatementKind::Repeat { body, condition } => {
                self.expression(condition);
                self.statement(body);
            }
            StatementKind::For(header) => {
                self.variable(header.variable);
                self.expression(&header.first);
                self.expression(&header.last);
                self.statement(&header.body);
            }
            StatementKind::Bind { alias, place } => {
                self.survey.bindings.push((Some(*alias), place));
                self.expression(place);
            }
            StatementKind::Labelled { statement, .. } => self.statement(statement),
            StatementKind::Assembly(lines) => self.assembly(lines),
            StatementKind::Goto(label) => self.activity.gotos.push(*label),
            StatementKind::Break(_) | StatementKind::Continue | StatementKind::Exit => {}
        }
    }

    fn assembly(&mut self, lines: &[AssemblyLine]) {
        self.activity.changes_structures = true;
        self.survey.pointers_pun = true;
        for word in lines.iter().flat_map(|line| &line.words) {
            match *word {
                AssemblyWord::Variable(variable, _) => {
                    self.variable(variable);
                    self.survey.in_assembly.push(variable);
                    self.activity.in_assembly.extend(self.tree[variable].owner.map(|_| variable));
                }
                AssemblyWord::Routine(routine) => {
                    self.survey.entered.push(self.boundary.definition(routine));
                    self.activity.calls.push(self.boundary.definition(routine));
                }
                AssemblyWord::Text(_) | AssemblyWord::Label(_) => {}
            }
        }
    }

    fn standard(&mut self, procedure: &'a StandardProcedure) {
        match procedure {
            StandardProcedure::Breakpoint => {}
            StandardProcedure::File { file, .. } => self.change(file),
            StandardProcedure::Write { file, value, width, decimals } => {
                self.expression(file);
                self.expression(value);
                width.iter().chain(decimals).for_each(|format| self.expression(format));
            }
            StandardProcedure::New { pointer, .. } => {
                self.survey.allocated.push(pointer.ty);
                self.change(pointer);
            }
            StandardProcedure::Dispose { pointer, .. } => {
                self.survey.allocated.push(pointer.ty);
                self.survey.disposes = true;
                self.activity.changes_structures = true;
                self.expression(pointer);
            }
            StandardProcedure::Transfer { unpacked, start, packed, .. } => {
                self.change(unpacked);
                self.expression(start);
                self.change(packed);
            }
            StandardProcedure::Halt(status) => self.expression(status),
            StandardProcedure::Fail(_) => {}
            StandardProcedure::Library(call) => self.library(call),
        }
    }

    fn library(&mut self, call: &'a LibraryCall) {
        self.survey.library_calls.push(call);
        for operand in &call.operands {
            match operand {
                Operand::Value(value) | Operand::Source(value) => self.expression(value),
                Operand::Target(place) => self.change(place),
                Operand::Block(values) => values.iter().for_each(|value| self.expression(value)),
            }
        }
    }

    fn change(&mut self, place: &'a Expression) {
        self.activity.changes_structures |= self.may_be_outer_structure(place);
        self.expression(place);
    }

    /// Whether the place may be all or part of a structure that is not this routine's own.
    fn may_be_outer_structure(&self, place: &Expression) -> bool {
        match &place.kind {
            ExpressionKind::Index { array: whole, .. }
            | ExpressionKind::Field { record: whole, .. }
            | ExpressionKind::Buffer(whole) => self.may_be_outer_structure(whole),
            ExpressionKind::Variable(id) => {
                let variable = &self.tree[*id];
                let simple = matches!(
                    self.tree[variable.ty].kind,
                    TypeKind::Ordinal { .. } | TypeKind::Real | TypeKind::Pointer(_)
                );
                match variable.storage {
                    Storage::Reference | Storage::Absolute(_) => true,
                    Storage::Console => false,
                    _ => !simple && variable.owner != Some(self.routine),
                }
            }
            _ => true,
        }
    }

    fn variable(&mut self, id: VariableId) {
        let variable = &self.tree[id];
        if variable.owner.is_some_and(|owner| owner != self.routine) {
            self.activity.outer.push(id);
        }
        let mut ty = variable.ty;
        while let TypeKind::ConformantArray { low, high, element, .. } = self.tree[ty].kind {
            self.variable(low);
            self.variable(high);
            ty = element;
        }
    }

    fn call(&mut self, call: &'a Call) {
        self.survey.callees.push(call.callee);
        let formals = match call.callee {
            Callee::Routine(routine) => {
                let routine = self.boundary.definition(routine);
                self.activity.calls.push(routine);
                self.tree[routine].signature.parameters.as_slice()
            }
            Callee::Parameter(variable) => {
                self.activity.calls_indirectly = true;
                self.variable(variable);
                &[]
            }
        };
        for (position, argument) in call.arguments.iter().enumerate() {
            match argument {
                Argument::Value(value) => self.expression(value),
                Argument::Reference(place) | Argument::Copy(place) => {
                    self.survey.bindings.push((formals.get(position).copied(), place));
                    self.expression(place);
                }
                Argument::Routine(Callee::Parameter(variable)) => self.variable(*variable),
                Argument::Routine(Callee::Routine(routine)) => {
                    let routine = self.boundary.definition(*routine);
                    self.activity.passes.push(routine);
                    self.survey.passed.push(routine);
                }
            }
        }
    }

    fn expression(&mut self, expression: &'a Expression) {
        self.survey.expressions.push(expression);
        self.operands(expression);
    }

    /// A comparison gives no pointer a value, whatever its operands are converted to.
    fn compared(&mut self, operand: &'a Expression) {
        match operand.kind {
            ExpressionKind::Constant(_)
            | ExpressionKind::Convert { .. }
            | ExpressionKind::Address(_) => self.operands(operand),
            _ => self.expression(operand),
        }
    }

    fn operands(&mut self, expression: &'a Expression) {
        match &expression.kind {
            ExpressionKind::Constant(_) => {}
            ExpressionKind::Entry(routine) => {
                self.survey.entered.push(self.boundary.definition(*routine));
                self.survey.passed.push(self.boundary.definition(*routine))
            }
            ExpressionKind::Variable(variable) => self.variable(*variable),
            ExpressionKind::Call(call) => self.call(call),
            ExpressionKind::Library(call) => self.library(call),
            ExpressionKind::Address(place) => {
                self.survey.pointers_pun = true;
                self.expression(place);
            }
            ExpressionKind::Convert { operand, .. } => {
                self.survey.pointers_pun |= self.is_pun(operand.ty, expression.ty);
                match operand.kind {
                    ExpressionKind::Address(_) => self.operands(operand),
                    _ => self.expression(operand),
                }
            }
            ExpressionKind::Standard { function: StandardFunction::Read, argument } => {
                self.change(argument);
            }
            ExpressionKind::Field { record: operand, .. }
            | ExpressionKind::Dereference(operand)
            | ExpressionKind::Memory(operand)
            | ExpressionKind::Buffer(operand)
            | ExpressionKind::Standard { argument: operand, .. }
            | ExpressionKind::Unary { operand, .. } => self.expression(operand),
            ExpressionKind::Offset { pointer, bytes } => {
                self.survey.pointers_pun = true;
                self.expression(pointer);
                self.expression(bytes);
            }
            ExpressionKind::Compare { left, right, .. } => {
                self.compared(left);
                self.compared(right);
            }
            ExpressionKind::Index { array: left, index: right }
            | ExpressionKind::Binary { left, right, .. }
            | ExpressionKind::In { element: left, set: right } => {
                self.expression(left);
                self.expression(right);
            }
            ExpressionKind::Set(members) => {
                for member in members {
                    self.expression(&member.first);
                    member.last.iter().for_each(|last| self.expression(last));
                }
            }
        }
    }

    /// Whether a conversion gives a pointer another type of target.
    fn is_pun(&self, from: TypeId, to: TypeId) -> bool {
        match (&self.tree[from].kind, &self.tree[to].kind) {
            (TypeKind::Pointer(old), TypeKind::Pointer(new)) => from != TypeId::NIL && old != new,
            _ => false,
        }
    }
}
