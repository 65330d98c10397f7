//! The 68000 code generator. Routines are compiled callees first, so that a caller knows where
//! each private callee wants its parameters and which registers it changes.

mod allocate;
mod code;
mod convention;
mod frame;
mod improve;
mod liveness;
mod partition;
mod prepare;
mod price;
mod reach;
mod select;
mod write;

use crosspas_ir::{Block, Body, CallGraph, FunctionId, Linkage, Module, Table};

use crate::generator::{Options, Shape};
use code::{Code, Instruction, Op, Registers};
use convention::{Convention, Location, SCRATCH};
use frame::{Frame, Prologue, RETURN_ADDRESS_BYTES};
use reach::Reach;

/// The stack that a call of run-time assembly may take, or that of a failed check.
const RUN_TIME_STACK_BYTES: u32 = 16;
/// What a test of the stack leaves for a routine of another object, whose need is not known.
const IMPORTED_STACK_BYTES: u32 = 512;

/// The assembly text for a legalised module.
pub fn generate(module: &Module, options: &Options) -> String {
    let calls = CallGraph::new(module);
    let mut reach = Reach::new(module, options);
    loop {
        let mut program = Program::new(module, options, &calls, reach);
        let routines: Vec<_> =
            calls.components.iter().flat_map(|it| program.compile_together(it)).collect();
        let (text, code_bytes) = write::write(&program, &routines);
        if program.reach.has_room_for(code_bytes) {
            return text;
        }
        reach = program.reach.without_code();
    }
}

/// What routines need to know about each other.
struct Program<'m> {
    module: &'m Module,
    options: &'m Options,
    calls: &'m CallGraph,
    reach: Reach<'m>,
    conventions: Table<FunctionId, Convention>,
    /// The stack that a call of each function takes, without going deeper into any recursion.
    stack_bytes: Table<FunctionId, u32>,
}

/// A function as finished code.
struct Routine {
    function: FunctionId,
    code: Code,
    shape: Shape,
    order: Vec<Block>,
    frame_bytes: u32,
    returns: bool,
}

impl<'m> Program<'m> {
    fn new(
        module: &'m Module,
        options: &'m Options,
        calls: &'m CallGraph,
        reach: Reach<'m>,
    ) -> Self {
        let convention = |id| match &module.functions[id].signature {
            signature if !is_private(module, calls, id) => Convention::standard(signature),
            signature if calls.is_recursive(id) => Convention::recursive(signature),
            signature => Convention::open(signature),
        };
        let conventions = module.functions.ids().map(convention).collect();
        let stack_bytes = module.functions.table(IMPORTED_STACK_BYTES);
        Program { module, options, calls, reach, conventions, stack_bytes }
    }

    /// Compiles functions that may call each other, and notes what their callers need to know.
    fn compile_together(&mut self, members: &[FunctionId]) -> Vec<Routine> {
        let defined =
            members.iter().filter_map(|&id| Some((id, self.module.functions[id].body.as_ref()?)));
        let mut routines: Vec<_> = defined.map(|(id, body)| self.compile(id, body)).collect();
        let changed = routines.iter().fold(Registers::NONE, |set, it| set | self.changed_by(it));
        for routine in &routines {
            if is_private(self.module, self.calls, routine.function) {
                self.settle_convention(routine, changed);
            }
            let outside = self
                .callees(routine.function)
                .filter(|&it| !self.calls.same_component(it, routine.function));
            self.stack_bytes[routine.function] = self.stack_with(routine, outside);
        }
        for routine in &mut routines {
            let margin = self.stack_with(routine, self.callees(routine.function));
            frame::set_stack_margin(&mut routine.code, margin);
        }
        routines
    }

    fn compile(&self, function: FunctionId, body: &Body) -> Routine {
        let goal = self.options.goal;
        let body = prepare::prepare(self.module, body, goal);
        let mut code = select::select(self, function, &body);
        let (shape, frame) = (code.shape(), Frame::new(&body, &code));
        let returns = code.instructions().any(|it| matches!(it.op, Op::Return(_)));
        let preserved =
            if returns { self.conventions[function].preserved() } else { Registers::NONE };

        allocate::allocate(&mut code, &shape, &frame, preserved, goal);
        improve::improve(&mut code, &shape, &self.reach, SCRATCH, goal);
        if !self.options.checks && frame.is_private() {
            improve::make_tail_calls(&mut code, preserved);
        }
        let checks_stack = self.options.checks && self.calls.is_recursive(function);
        let prologue = Prologue { saved: code.changed() & preserved, checks_stack };
        let frame_bytes = frame.lay_out(&mut code, &shape, prologue, goal) as u32;
        let (order, shape) = improve::finish(&mut code, self.options);
        Routine { function, code, shape, order, frame_bytes, returns }
    }

    /// Records the registers that a private routine has turned out to use.
    fn settle_convention(&mut self, routine: &Routine, changed: Registers) {
        let convention = &mut self.conventions[routine.function];
        for location in convention.parameters.iter_mut().filter(|it| **it == Location::Open) {
            *location = Location::Unused;
        }
        for instruction in routine.code.instructions() {
            if let (Op::Parameter(number), Some(register)) =
                (instruction.op, instruction.destination.register())
            {
                convention.parameters[number as usize] = Location::Register(register);
            }
        }
        convention.clobbers = convention.result.into_iter().collect::<Registers>() | changed;
    }

    /// The registers that a routine changes, leaving aside calls of those compiled with it.
    fn changed_by(&self, routine: &Routine) -> Registers {
        let counts = |instruction: &&Instruction| match instruction.callee() {
            Some(callee) if is_private(self.module, self.calls, callee) => {
                !self.calls.same_component(callee, routine.function)
            }
            _ => true,
        };
        code::changed_by(routine.code.instructions().filter(counts))
    }

    fn callees(&self, function: FunctionId) -> impl Iterator<Item = FunctionId> + use<'m> {
        self.calls.callees[function].iter().copied()
    }

    /// The stack that a call of a routine takes if it calls some of `callees`.
    fn stack_with(&self, routine: &Routine, callees: impl Iterator<Item = FunctionId>) -> u32 {
        let deepest =
            callees.map(|callee| self.stack_bytes[callee]).fold(RUN_TIME_STACK_BYTES, u32::max);
        (RETURN_ADDRESS_BYTES as u32 + routine.frame_bytes + deepest).min(1 << 30)
    }

    /// The least stack that the module needs, and whether it may need any amount more.
    fn stack_need(&self, routines: &[Routine]) -> (u32, bool) {
        let functions = || routines.iter().map(|routine| routine.function);
        let bytes = routines.iter().map(|it| self.stack_with(it, self.callees(it.function))).max();
        (bytes.unwrap_or(0), functions().any(|id| self.calls.is_recursive(id)))
    }
}

/// Whether every call of a function is a direct one from this module.
fn is_private(module: &Module, calls: &CallGraph, function: FunctionId) -> bool {
    module.functions[function].linkage == Linkage::Private && !calls.address_taken[function]
}
