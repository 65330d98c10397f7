//! What patterns write instructions through. It keeps the cost and the registers' contents.
//!
//! A pattern is straight-line code that calls [`Emitter::choose`] wherever there is more than one
//! way on. The search runs it once for each combination of answers. An instruction that the CPU
//! lacks, or that would spoil a locked register, rejects that run, so patterns may simply try.

use arrayvec::ArrayVec;

use super::leaving::Leaving;
use super::numbering::{Content, StepContents, look_up};
use super::state::{Contents, Registers, State, Tested, Unpaid};
use super::{Context, Weights};
use crate::eight_bit::cpu::Cpu;
use crate::eight_bit::instruction::{Action, Argument, Flag, Instruction, Label};
use crate::eight_bit::operand::{Area, Byte, Location};
use crate::eight_bit::register::{LANES, Lanes, Register};
use crate::eight_bit::routine::Step;

/// This run of the pattern is impossible, or already costs too much.
#[derive(Debug)]
pub struct Rejected;

pub type Outcome<T = ()> = Result<T, Rejected>;

/// Where the last step of a block goes to reach its first and second successors.
pub const EXITS: [Label; 2] = [Label(0), Label(1)];

/// The answers that a pattern has been given so far, each with the number that it could have had.
#[derive(Default)]
pub struct Choices {
    answers: Vec<(usize, usize)>,
    asked: usize,
}

impl Choices {
    /// Moves to the next combination, if there is one.
    pub fn advance(&mut self) -> bool {
        self.answers.truncate(std::mem::take(&mut self.asked));
        while let Some((answer, count)) = self.answers.pop() {
            if answer + 1 < count {
                self.answers.push((answer + 1, count));
                return true;
            }
        }
        false
    }
}

pub struct Emitter<'a> {
    pub context: &'a Context<'a>,
    pub cpu: &'static Cpu,
    pub step: &'a Step,
    pub(super) contents: &'a StepContents,
    /// What the pool holds at the end of the block, if this is its last step.
    pub(super) on_exit: Option<&'a Leaving>,
    pub(super) state: State,
    pub(super) cost: f32,
    pub(super) budget: f32,
    pub(super) weights: Weights,
    pub(super) code: &'a mut Vec<Instruction>,
    pub(super) choices: &'a mut Choices,
    /// The registers on the jumps made so far to each label.
    pub(super) labels: ArrayVec<Option<Registers>, 10>,
    pub(super) locked: Lanes,
    /// The register whose new value the zero flag describes, and whether the sign does too.
    pub(super) flags_from: Option<(Register, bool)>,
    pub(super) reachable: bool,
}

impl Emitter<'_> {
    /// One of the numbers below `count`.
    pub fn choose(&mut self, count: usize) -> usize {
        if count < 2 {
            return 0;
        }
        let choices = &mut *self.choices;
        if choices.asked == choices.answers.len() {
            choices.answers.push((0, count));
        }
        choices.asked += 1;
        choices.answers[choices.asked - 1].0
    }

    pub fn either(&mut self) -> bool {
        self.choose(2) == 1
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> Outcome<T> {
        options.get(self.choose(options.len())).copied().ok_or(Rejected)
    }

    /// Rejects the run unless the pattern applies.
    pub fn require(&self, applies: bool) -> Outcome {
        if applies { Ok(()) } else { Err(Rejected) }
    }

    /// What a byte holds before the step.
    pub fn content(&self, byte: Byte) -> Content {
        if let Byte::Number(number) = byte {
            return Content::of_number(number);
        }
        look_up(&self.contents.before, byte)
            .or_else(|| self.on_exit?.content(byte.pool_offset()?))
            .or_else(|| self.context.numbering.constant(byte))
            .unwrap_or(Content::UNKNOWN)
    }

    pub fn contents(&self, bytes: &[Byte]) -> Contents {
        bytes.iter().map(|&byte| self.content(byte)).collect()
    }

    /// What a byte of the output holds after the step.
    pub fn result(&self, byte: Byte) -> Content {
        look_up(&self.contents.after, byte).unwrap_or(Content::UNKNOWN)
    }

    /// Whether nothing after the step reads this byte.
    pub fn is_dead(&self, byte: Byte) -> bool {
        byte.pool_offset().is_some_and(|offset| self.contents.dead.contains(&offset))
    }

    pub fn registers(&self) -> &Registers {
        &self.state.registers
    }

    pub fn holds(&self, register: Register, bytes: &[Byte]) -> bool {
        self.state.registers.holds(register, &self.contents(bytes))
    }

    pub fn lane_holds(&self, lane: usize, byte: Byte) -> bool {
        let content = self.state.registers.lanes[lane];
        let witnessed = self.contents.witnessed.contains(&(byte, content));
        content != Content::UNKNOWN && (witnessed || content == self.content(byte))
    }

    /// The first of the registers that holds these bytes.
    pub fn holder(&self, registers: &[Register], bytes: &[Byte]) -> Option<Register> {
        let contents = self.contents(bytes);
        registers.iter().copied().find(|&register| self.state.registers.holds(register, &contents))
    }

    /// Records what a register has been given.
    pub fn assign(&mut self, register: Register, contents: &[Content]) {
        for (&lane, &content) in register.lane_numbers().iter().zip(contents) {
            self.state.registers.lanes[lane] = content;
        }
        if let Some((source, sign)) =
            self.flags_from.filter(|from| from.0.lanes().meets(register.lanes()))
        {
            self.note_tested(&self.state.registers.contents(source), sign);
        }
    }

    /// Records that the flags describe these contents.
    pub fn note_tested(&mut self, contents: &[Content], sign: bool) {
        let tested = Tested { low: contents[0], high: contents.get(1).copied(), sign };
        self.state.registers.tested = (!contents.contains(&Content::UNKNOWN)).then_some(tested);
    }

    pub fn note_carry(&mut self, carry: bool) {
        self.state.registers.carry = Some(carry);
    }

    /// Forgets every register that holds these contents.
    fn forget(&mut self, contents: &[Content]) {
        let stale = self.state.registers.lanes.iter_mut().filter(|lane| contents.contains(lane));
        stale.for_each(|lane| *lane = Content::UNKNOWN);
    }

    /// Keeps later loads from changing these registers or flags, until the step ends.
    pub fn lock(&mut self, lanes: Lanes) {
        self.locked |= lanes;
    }

    pub fn keeping<T>(
        &mut self,
        lanes: Lanes,
        action: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let before = self.locked;
        self.locked |= lanes;
        let outcome = action(self);
        self.locked = before;
        outcome
    }

    pub fn is_locked(&self, lanes: Lanes) -> bool {
        self.locked.meets(lanes)
    }

    /// Charges the time of what follows by the chance that it runs.
    pub fn with_chance(
        &mut self,
        chance: f32,
        action: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let before = self.weights;
        self.weights.cycle *= chance;
        let outcome = action(self);
        self.weights = before;
        outcome
    }

    pub fn has(&self, action: Action, register: Option<Register>, argument: Argument) -> bool {
        self.context.program.opcode(&Instruction::new(action, register, argument)).is_some()
    }

    /// Emits an instruction that gets something ready, and so must respect the locks.
    pub fn prepare(&mut self, action: Action, register: Register, argument: Argument) -> Outcome {
        self.add(Instruction::new(action, Some(register), argument), self.locked)
    }

    /// Emits an instruction that does the step's work.
    pub fn emit(
        &mut self,
        action: Action,
        register: Option<Register>,
        argument: Argument,
    ) -> Outcome {
        self.add(Instruction::new(action, register, argument), Lanes::NONE)
    }

    /// The same, for an instruction that has no argument.
    pub fn operate(&mut self, action: Action, register: Register) -> Outcome {
        self.emit(action, Some(register), Argument::None)
    }

    fn price(&self, instruction: &Instruction) -> Outcome<f32> {
        if !instruction.makes_code() {
            return Ok(0.0);
        }
        let opcode = self.context.program.opcode(instruction).ok_or(Rejected)?;
        Ok(self.weights.cost(opcode.cycles.into(), opcode.bytes.into()))
    }

    fn add(&mut self, instruction: Instruction, locked: Lanes) -> Outcome {
        self.cost += self.price(&instruction)?;
        let effects = self.cpu.effects(&instruction);
        self.require(!effects.writes.meets(locked))?;
        let [read, _] = instruction.pool_accesses(effects);
        if !read.is_empty() {
            self.pay(|unpaid| read.contains(&unpaid.offset.into()));
        }
        self.require(self.cost <= self.budget)?;
        self.overwrite(effects.writes);
        if effects.writes.meets(Lanes::ZERO)
            && let Some(register) =
                instruction.register.filter(|own| effects.writes.meets(own.lanes()))
        {
            self.flags_from = Some((register, effects.writes.meets(Lanes::NEGATIVE)));
        }
        self.reachable = instruction.falls_through();
        self.code.push(instruction);
        Ok(())
    }

    fn overwrite(&mut self, lanes: Lanes) {
        let registers = &mut self.state.registers;
        for lane in (0..LANES).filter(|&lane| lanes.has_lane(lane)) {
            registers.lanes[lane] = Content::UNKNOWN;
        }
        if lanes.meets(Lanes::ZERO | Lanes::NEGATIVE) {
            registers.tested = None;
        }
        if lanes.meets(Lanes::CARRY) {
            registers.carry = None;
        }
        self.flags_from = self.flags_from.filter(|from| !lanes.meets(from.0.lanes() | Lanes::ZERO));
        if lanes.meets(Lanes::STACK) {
            self.forget(&Content::STACK);
        }
    }

    pub(super) fn pay(&mut self, is_due: impl Fn(&Unpaid) -> bool) {
        self.state.unpaid.retain(|unpaid| {
            let due = is_due(unpaid);
            self.cost += if due { unpaid.cost } else { 0.0 };
            !due
        });
    }

    /// Stores a register in its home without charge. The store may be removed later, so the
    /// flags are known afterwards only if it would leave them as they are.
    pub(super) fn store_at_home(
        &mut self,
        register: Register,
        start: u16,
        offsets: &[u16],
    ) -> Outcome {
        let home = Argument::Memory(Location::new(Area::Pool, start.into()));
        let instruction = Instruction::new(Action::Store, Some(register), home);
        let cost = self.price(&instruction)? / offsets.len() as f32;
        let contents = self.state.registers.contents(register);
        let same =
            |tested: Tested| (tested.low, tested.high) == (contents[0], contents.get(1).copied());
        if !self.state.registers.tested.is_some_and(same) {
            self.overwrite(self.cpu.flags_written(&instruction));
        }
        self.state.unpaid.retain(|unpaid| !offsets.contains(&unpaid.offset));
        for (&offset, content) in offsets.iter().zip(contents) {
            if self.state.unpaid.try_push(Unpaid { offset, content, cost }).is_err() {
                self.cost += cost;
            }
        }
        self.code.push(instruction);
        Ok(())
    }

    pub fn new_label(&mut self) -> Label {
        self.labels.push(None);
        Label(self.labels.len() as u32 - 1)
    }

    pub fn branch(&mut self, flag: Flag, label: Label) -> Outcome {
        self.emit(Action::Branch(flag), None, Argument::Label(label))?;
        let mut taken = self.state.registers;
        if let Flag::CarryClear | Flag::CarrySet = flag {
            taken.carry = Some(flag == Flag::CarrySet);
            self.note_carry(flag != Flag::CarrySet);
        }
        self.arrive(label, taken);
        Ok(())
    }

    /// A jump that costs nothing, because laying out the code usually removes it.
    pub fn jump(&mut self, label: Label) {
        self.code.push(Instruction::with_label(Action::Jump, label));
        self.arrive(label, self.state.registers);
        self.reachable = false;
    }

    pub fn arrive(&mut self, label: Label, registers: Registers) {
        self.labels[label.0 as usize].get_or_insert(registers).meet(&registers);
    }

    /// Places a label that only earlier instructions go to.
    pub fn place(&mut self, label: Label) {
        if self.reachable {
            self.arrive(label, self.state.registers);
        }
        self.state.registers = self.labels[label.0 as usize].unwrap_or(Registers::UNKNOWN);
        self.flags_from = None;
        self.reachable = true;
        self.code.push(Instruction::with_label(Action::Label, label));
    }
}
