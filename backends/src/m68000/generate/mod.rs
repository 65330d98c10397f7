//! The 68000 code generator. Routines are compiled callees first, so that a caller knows where
//! each private callee wants its parameters and which registers it changes.

mod allocate;
mod code;
mod convention;
mod frame;
mod improve;
mod liveness;
mod prepare;
mod price;
mod reach;
mod select;
mod stack;
mod witness;
mod write;

use crosspas_ir::{Block, Body, CallGraph, FunctionId, Module, Table};

use crate::generator::{Options, Shape, compile_callees_first, has_unseen_callers};
use code::{Code, Instruction, Op, Registers};
use convention::{Convention, Location};
use frame::{Frame, Prologue};
use reach::Reach;
use stack::StackUse;

/// The assembly text for a legalised module.
pub fn generate(module: &Module, options: &Options) -> String {
    let calls = CallGraph::new(module);
    let mut reach = Reach::new(module, options);
    loop {
        let mut program = Program::new(module, options, &calls, reach);
        let mut routines =
            compile_callees_first(module, &calls, &mut program, Program::compile, Program::publish);
        program.stack.set_margins(&mut routines);
        let (text, code_bytes) = write::write(&program, &routines);
        if program.reach.has_room_for(&text, code_bytes) {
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
    stack: StackUse<'m>,
}

/// A function as finished code.
struct Routine {
    function: FunctionId,
    code: Code,
    shape: Shape,
    order: Vec<Block>,
    frame_bytes: u32,
    /// The number of each watched slot, and its offset from the return address.
    watched: Vec<(u32, i32)>,
    returns: bool,
}

impl<'m> Program<'m> {
    fn new(
        module: &'m Module,
        options: &'m Options,
        calls: &'m CallGraph,
        reach: Reach<'m>,
    ) -> Self {
        let convention = |id| match &module.functions[id] {
            function if !is_private(module, calls, id) => Convention::declared(function),
            function if calls.is_recursive(id) => Convention::recursive(&function.signature),
            function => Convention::open(&function.signature),
        };
        let conventions = module.functions.ids().map(convention).collect();
        Program { module, options, calls, reach, conventions, stack: StackUse::new(module, calls) }
    }

    /// Notes what callers need to know of functions that may call each other.
    fn publish(&mut self, members: &[FunctionId], routines: &[Routine]) {
        self.stack.publish(members, routines);
        let changed = routines.iter().fold(Registers::NONE, |set, it| set | self.changed_by(it));
        for routine in routines {
            if is_private(self.module, self.calls, routine.function) {
                self.settle_convention(routine, changed);
            }
        }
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
        improve::improve(&mut code, &shape, &self.reach, goal);
        let functions = &self.module.functions;
        if !self.options.checks && frame.is_private() && !functions[function].is_handler() {
            improve::make_tail_calls(&mut code, preserved, |id| functions[id].assembly.is_none());
        }
        let checks_stack = self.options.checks && self.calls.is_recursive(function);
        let prologue = Prologue { saved: code.changed() & preserved, checks_stack };
        let frame_bytes = frame.lay_out(&mut code, &shape, prologue, goal) as u32;
        let (order, shape) = improve::finish(&mut code, self.options);
        let watched = frame.watched(&body, prologue);
        Routine { function, code, shape, order, watched, frame_bytes, returns }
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
}

/// Whether every call of a function is a direct one from this module.
fn is_private(module: &Module, calls: &CallGraph, function: FunctionId) -> bool {
    module.functions[function].body.is_some() && !has_unseen_callers(module, calls, function)
}
