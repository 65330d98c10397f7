//! Runs decoded functions, on a call stack of its own.

use std::rc::Rc;

use super::audit::Auditor;
use super::bus::Bus;
use super::decode::decode;
use super::layout::Layout;
use super::memory::UNDEFINED;
use super::origins::plain;
use super::steps::{Call, Code, Comparison, Register, Step};
use super::{Breach, Error, Options, Outcome, Ports, Stop};
use crate::evaluate::{self, Bits};
use crate::text::BodyPrinter;
use crate::{Body, Fault, FunctionId, Module, Offence, PlaceId, Table, Type};

/// The stack overflows here too, so that endless recursion does not exhaust the host.
const MOST_REGISTERS: usize = 1 << 23;

/// How many steps may pass before an interruption is looked for.
const SLICE: u64 = 1 << 16;

pub(super) struct Machine<'a> {
    module: &'a Module,
    options: Options,
    layout: Layout,
    bus: Bus<'a>,
    decoded: Table<FunctionId, Option<Rc<Code>>>,
    /// Those of every activation, one after another.
    registers: Vec<Bits>,
    activations: Vec<Activation>,
    steps: u64,
}

struct Activation {
    code: Rc<Code>,
    /// The step after the one that is running.
    next: usize,
    first_register: usize,
    frame: Bits,
    /// The caller's register for the result.
    result: usize,
}

/// Why an activation has stopped running.
enum Transfer<'code> {
    Call(FunctionId, &'code Call),
    Return(Bits),
}

impl<'a> Machine<'a> {
    pub fn new(
        module: &'a Module,
        ports: &'a mut dyn Ports,
        options: Options,
        audits: bool,
    ) -> Result<Self, Error> {
        let layout = Layout::new(module)?;
        let auditor = audits.then(|| Auditor::new(module, &layout));
        Ok(Machine {
            module,
            options,
            bus: Bus { memory: layout.load(module)?, ports, auditor, breach: None },
            layout,
            decoded: module.functions.table(None),
            registers: Vec::new(),
            activations: Vec::new(),
            steps: 0,
        })
    }

    pub fn run(mut self, function: FunctionId, arguments: &[Bits]) -> (Outcome, Option<Breach>) {
        let stop =
            self.call_from_host(function, arguments).map_or_else(|stop| stop, Stop::Returned);
        let places = self.activations.iter().rev().map(|activation| self.place(activation));
        let callers = |place| std::iter::successors(place, |&id| self.module.places[id].caller);
        let offence = matches!(stop, Stop::Fault(_)).then(|| self.offence()).flatten();
        let trace = places.flat_map(callers).collect();
        let breach = self.bus.breach.zip(self.activations.last()).map(|(cause, activation)| {
            let (function, line) = quote(self.module, &activation.code, activation.next - 1);
            Breach { function, line, cause }
        });
        (Outcome { stop, trace, steps: self.steps, offence }, breach)
    }

    /// What the step that has just failed found, if it is a range check.
    fn offence(&self) -> Option<Offence> {
        let Activation { code, next, first_register, .. } = self.activations.last()?;
        let (body, step) = (body_of(self.module, code), next.checked_sub(1)?);
        let (block, value) = code.origins[step];
        let subject = value.map_or(&body[block].subject, |it| &body[it].subject).as_deref()?;
        Some(match code.steps[step] {
            Step::CheckRange(left, ty, ..) | Step::Check(Comparison { left, ty, .. }, _) => {
                let bits = self.registers[first_register + left as usize];
                subject.offence(bits as i64, self.module.target.size_of(ty))
            }
            _ => subject.offence(0, 0),
        })
    }

    fn call_from_host(&mut self, function: FunctionId, arguments: &[Bits]) -> Result<Bits, Stop> {
        let types = &self.module.functions[function].signature.parameters;
        let masks = types.iter().map(|&ty| self.module.target.mask_of(ty));
        self.registers = arguments.iter().zip(masks).map(|(bits, mask)| bits & mask).collect();
        let result_type = self.module.functions[function].signature.result;
        let arguments = (0..self.registers.len() as Register).collect();
        self.enter(function, &Call { result: 0, arguments })?;
        loop {
            let activation = &self.activations[self.activations.len() - 1];
            let (code, first) = (Rc::clone(&activation.code), activation.first_register);
            let (mut next, result) = (activation.next, activation.result);
            let transfer = self.execute(&code, first, &mut next);
            self.activations.last_mut().expect("it is still active").next = next;
            match transfer? {
                Transfer::Call(function, call) => self.enter(function, call)?,
                Transfer::Return(bits) => {
                    self.activations.pop();
                    if let Some(auditor) = &mut self.bus.auditor {
                        auditor.variables.leave(code.slot_offsets.len());
                    }
                    if self.activations.is_empty() {
                        return Ok(bits & self.module.target.mask_of(result_type));
                    }
                    self.registers[result] = bits;
                }
            }
        }
    }

    fn code(&mut self, function: FunctionId) -> Result<Rc<Code>, Error> {
        if let Some(code) = &self.decoded[function] {
            return Ok(Rc::clone(code));
        }
        let code = decode(self.module, &self.layout, function, self.options.check_facts)?;
        Ok(Rc::clone(self.decoded[function].insert(Rc::new(code))))
    }

    fn enter(&mut self, function: FunctionId, call: &Call) -> Result<(), Stop> {
        let code = self.code(function)?;
        let (theirs, first, above) = match self.activations.last() {
            Some(caller) => (
                caller.first_register,
                caller.first_register + caller.code.register_count,
                caller.frame,
            ),
            None => (0, self.registers.len(), self.layout.stack_top),
        };
        let end = first + code.register_count;
        if above - self.layout.stack_limit < code.frame_size || end > MOST_REGISTERS {
            return Err(Stop::Fault(Fault::Stack));
        }
        if self.registers.len() < end {
            self.registers.resize(end, 0);
        }
        let frame = above - code.frame_size;
        let (older, own) = self.registers.split_at_mut(first);
        own[..code.constants.len()].copy_from_slice(&code.constants);
        let mask = self.module.target.mask_of(Type::Address);
        for &(register, _) in &code.slots {
            own[register as usize] = own[register as usize].wrapping_add(frame) & mask;
        }
        if let Some(auditor) = &mut self.bus.auditor {
            auditor.enter(&code, frame, own);
        }
        for (&parameter, &argument) in code.parameters.iter().zip(&call.arguments) {
            own[parameter as usize] = older[theirs + argument as usize];
        }
        let result = theirs + call.result as usize;
        self.activations.push(Activation { code, next: 0, first_register: first, frame, result });
        Ok(())
    }

    /// Runs the newest activation until it calls or returns.
    fn execute<'code>(
        &mut self,
        code: &'code Code,
        first_register: usize,
        next: &mut usize,
    ) -> Result<Transfer<'code>, Stop> {
        let mut registers = Registers(&mut self.registers[first_register..]);
        let (bus, steps) = (&mut self.bus, code.steps.as_slice());
        while self.steps < self.options.step_limit {
            if self.steps.is_multiple_of(SLICE) && bus.ports.is_interrupted() {
                return Err(Stop::Interrupted);
            }
            self.steps += 1;
            let step = &steps[*next];
            *next += 1;
            match *step {
                Step::Move(to, from) => registers[to] = registers[from],
                Step::Add(to, a, b, mask) => registers[to] = (registers[a] + registers[b]) & mask,
                Step::Offset(to, a, b, mask) => {
                    let base = registers[a];
                    registers[to] = base & !mask | base.wrapping_add(registers[b]) & mask;
                }
                Step::Expose(to, a) => registers[to] = bus.expose(registers[a]),
                Step::Unary(to, op, ty, a) => registers[to] = evaluate::unary(op, ty, registers[a]),
                Step::Binary(to, op, ty, a, b) => {
                    registers[to] = evaluate::binary(op, ty, registers[a], registers[b]);
                }
                Step::Checked(to, op, sign, ty, a, b) => {
                    let result = evaluate::checked(op, sign, ty, registers[a], registers[b]);
                    registers[to] = result.map_err(Stop::Fault)?;
                }
                Step::Compare(to, comparison) => registers[to] = registers.hold(comparison).into(),
                Step::Convert(to, how, from, ty, a) => {
                    registers[to] = evaluate::convert(how, from, ty, registers[a]);
                }
                Step::Load { value, address, scalar } => {
                    registers[value] = bus.load(registers[address], scalar, self.steps)?;
                }
                Step::Store { value, address, scalar } => {
                    bus.store(registers[address], scalar, registers[value])?;
                }
                Step::Copy { to, from, size, aligned } => {
                    bus.copy(registers[to], registers[from], registers[size], aligned)?;
                }
                Step::Fill { to, byte, size, aligned } => {
                    let byte = registers[byte] as u8;
                    bus.fill(registers[to], byte, registers[size], aligned)?;
                }
                Step::Call(function, ref call) => return Ok(Transfer::Call(function, call)),
                Step::CallIndirect(address, ref call, ref signature) => {
                    let address = plain(registers[address]);
                    let function = Layout::function_at(self.module, address)
                        .filter(|&id| self.module.functions[id].signature == **signature)
                        .ok_or(Error::BadCall(address))?;
                    return Ok(Transfer::Call(function, call));
                }
                Step::Check(comparison, _) if registers.hold(comparison) => {}
                Step::CheckRange(a, ty, range, _)
                    if evaluate::in_range(range, ty, registers[a]) => {}
                Step::Check(_, fault) | Step::CheckRange(.., Some(fault)) | Step::Fail(fault) => {
                    return Err(Stop::Fault(fault));
                }
                // A loop may cache a variable that was never set, and put it back.
                Step::CheckRange(a, ty, _, None)
                    if registers[a] == UNDEFINED & self.module.target.mask_of(ty)
                        && matches!(code.steps[*next], Step::Store { value, .. } if value == a) => {
                }
                Step::CheckRange(a, ty, range, None) => {
                    let found = ty.signed(registers[a] as i64);
                    let (function, line) = quote(self.module, code, *next - 1);
                    return Err(Error::FalseFact { function, line, range, found }.into());
                }
                Step::Jump(label) => *next = label as usize,
                Step::Branch(comparison, then, otherwise) => {
                    *next = if registers.hold(comparison) { then } else { otherwise } as usize;
                }
                Step::Switch(a, ty, ref cases) => {
                    let (ranges, labels) = &**cases;
                    let case = ranges
                        .iter()
                        .position(|&range| evaluate::in_range(range, ty, registers[a]));
                    *next = labels[case.unwrap_or(ranges.len())] as usize;
                }
                Step::Table(index, ref labels) => {
                    let label = labels.get(registers[index] as usize);
                    *next = *label.ok_or(Error::BadTableIndex(registers[index]))? as usize;
                }
                Step::Return(value) => {
                    return Ok(Transfer::Return(value.map_or(0, |a| registers[a])));
                }
                Step::Unreachable => {
                    let name = self.module.functions[code.function].name.clone();
                    return Err(Error::Unreachable(name).into());
                }
            }
        }
        Err(Stop::StepLimit)
    }

    /// None in assembly that makes no code, which has no body.
    fn place(&self, activation: &Activation) -> Option<PlaceId> {
        let function = &self.module.functions[activation.code.function];
        let body = function.body.as_ref()?;
        let (block, value) = activation.code.origins[activation.next.saturating_sub(1)];
        let place = value.map_or(body[block].place, |value| body[value].place);
        place.or(function.place)
    }
}

fn body_of<'a>(module: &'a Module, code: &Code) -> &'a Body {
    module.functions[code.function].body.as_ref().expect("only a body has checks and facts")
}

/// The name of a function, and the text that one of its steps comes from.
fn quote(module: &Module, code: &Code, step: usize) -> (String, String) {
    let (function, body) = (&module.functions[code.function], body_of(module, code));
    let printer = BodyPrinter::new(module, body, function.signature.result);
    let line = match code.origins[step] {
        (_, Some(value)) => printer.definition(value),
        (block, None) => printer.terminator(&body[block].terminator),
    };
    (function.name.clone(), line)
}

/// The registers of one activation.
struct Registers<'a>(&'a mut [Bits]);

impl Registers<'_> {
    #[inline(always)]
    fn hold(&self, Comparison { condition, ty, left, right }: Comparison) -> bool {
        match ty {
            Type::Address => condition.holds(plain(self[left]), plain(self[right])),
            _ => evaluate::holds(condition, ty, self[left], self[right]),
        }
    }
}

impl std::ops::Index<Register> for Registers<'_> {
    type Output = Bits;

    #[inline(always)]
    fn index(&self, register: Register) -> &Bits {
        &self.0[register as usize]
    }
}

impl std::ops::IndexMut<Register> for Registers<'_> {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut Bits {
        &mut self.0[register as usize]
    }
}
