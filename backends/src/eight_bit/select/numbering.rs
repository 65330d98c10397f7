//! Names the contents of each byte that a block touches, so that the search can tell when a
//! register already holds what a step wants.

use crosspas_ir::{Block, Table};
use rustc_hash::FxHashMap;

use super::leaving::Leaving;
use crate::eight_bit::liveness::Liveness;
use crate::eight_bit::operand::{Area, Byte, Location};
use crate::eight_bit::program::Program;
use crate::eight_bit::routine::{Kind, Operator, Routine, Step};
use crate::generator::Set;

/// A numbered byte value, plus a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Content(u32);

// Number 0 is zero, so that the contents with it are the plain numbers. 1 and 2 are the stack's.
const FIRST_ADDRESS_HALF: u32 = 3;
const FIRST_POOL_BYTE: u32 = 0x10_0000;
const FIRST_COMPUTED: u32 = 0x20_0000;

impl Content {
    pub const UNKNOWN: Content = Content(u32::MAX);
    /// The low and high bytes of the stack pointer.
    pub const STACK: [Content; 2] = [Content::numbered(1), Content::numbered(2)];

    const fn numbered(number: u32) -> Content {
        Content(number << 8)
    }

    pub fn of_number(number: u8) -> Content {
        Content(number.into())
    }

    /// What a byte of the pool holds when the block starts.
    pub fn on_entry(offset: u16) -> Content {
        Content::numbered(FIRST_POOL_BYTE + u32::from(offset))
    }

    /// The byte of the pool that held this, or this less a constant, when the block started.
    pub fn origin(self) -> Option<u16> {
        self.number().checked_sub(FIRST_POOL_BYTE)?.try_into().ok()
    }

    pub fn plus(self, amount: u8) -> Content {
        match self {
            Content::UNKNOWN => self,
            _ => Content(self.0 & !0xFF | u32::from((self.0 as u8).wrapping_add(amount))),
        }
    }

    fn number(self) -> u32 {
        self.0 >> 8
    }

    pub fn as_number(self) -> Option<u8> {
        u8::try_from(self.0).ok()
    }

    /// Whether the content means the same in every block.
    pub fn is_constant(self) -> bool {
        self.number() < FIRST_POOL_BYTE
    }
}

#[derive(Default)]
pub struct StepContents {
    /// What is known of the bytes of a checked value. It has no say in the code.
    pub witnessed: Vec<(Byte, Content)>,
    /// What each byte that the step reads holds before it, and each that it writes after it.
    pub before: Vec<(Byte, Content)>,
    pub after: Vec<(Byte, Content)>,
    /// The bytes of the pool that the step touches and nothing later reads.
    pub dead: Vec<u16>,
}

#[derive(Default)]
pub struct BlockContents {
    pub steps: Vec<StepContents>,
    pub on_exit: Leaving,
    /// By the number of the content.
    wanted: FxHashMap<u32, Wanted>,
}

#[derive(Default)]
struct Wanted {
    /// The position of the last step that reads it.
    last_read: Option<usize>,
    on_exit: bool,
}

/// The content that a list gives for a byte.
pub fn look_up(contents: &[(Byte, Content)], byte: Byte) -> Option<Content> {
    contents.iter().find(|known| known.0 == byte).map(|known| known.1)
}

impl BlockContents {
    pub fn is_wanted_after(&self, content: Content, position: usize) -> bool {
        let wanted = self.wanted.get(&content.number());
        wanted.is_some_and(|wanted| wanted.on_exit || wanted.last_read > Some(position))
            || content.origin().is_some_and(|offset| self.on_exit.passes(offset))
    }

    pub fn is_read(&self, content: Content) -> bool {
        self.wanted.get(&content.number()).is_some_and(|wanted| wanted.last_read.is_some())
    }
}

pub struct Numbering {
    pub blocks: Table<Block, BlockContents>,
    address_halves: FxHashMap<Byte, Content>,
}

impl Numbering {
    pub fn new(
        program: &Program,
        routine: &Routine,
        order: &[Block],
        liveness: &Liveness,
    ) -> Numbering {
        let blocks = routine.blocks.ids().map(|_| BlockContents::default()).collect();
        let mut numbering = Numbering { blocks, address_halves: FxHashMap::default() };
        for &block in order {
            let live_out = liveness.live_out(routine, block);
            let mut live = live_out.clone();
            let mut steps = Vec::new();
            for step in routine.blocks[block].steps.iter().rev() {
                let touched =
                    step.written().chain(routine.read_by(step)).filter_map(Byte::pool_offset);
                let dead = touched.filter(|&offset| !live.contains(offset.into())).collect();
                steps.push(StepContents { dead, ..StepContents::default() });
                liveness.step_back(routine, step, &mut live);
            }
            steps.reverse();
            let mut memory = Memory {
                program,
                address_halves: &mut numbering.address_halves,
                known: FxHashMap::default(),
                next: FIRST_COMPUTED,
            };
            numbering.blocks[block] =
                memory.number_block(routine, block, steps, live_out, &liveness.live_in[block]);
        }
        numbering
    }

    pub fn constant(&self, byte: Byte) -> Option<Content> {
        match byte {
            Byte::Number(number) => Some(Content::of_number(number)),
            _ => self.address_halves.get(&byte).copied(),
        }
    }
}

/// What memory is known to hold at one point in a block.
struct Memory<'a> {
    program: &'a Program<'a>,
    address_halves: &'a mut FxHashMap<Byte, Content>,
    known: FxHashMap<Byte, Content>,
    next: u32,
}

impl Memory<'_> {
    fn number_block(
        &mut self,
        routine: &Routine,
        block: Block,
        mut steps: Vec<StepContents>,
        mut live_out: Set,
        live_in: &Set,
    ) -> BlockContents {
        let mut named = Set::default();
        for step in &routine.blocks[block].steps {
            let bytes = step
                .written()
                .chain(routine.read_by(step))
                .chain(step.witnessed(routine).flatten());
            bytes.filter_map(Byte::pool_offset).for_each(|offset| named.insert(offset.into()));
        }
        let among = |live: &Set| -> Vec<u16> {
            named
                .iter()
                .filter(|&offset| live.contains(offset))
                .map(|offset| offset as u16)
                .collect()
        };
        let on_entry = |offset: u16| (Byte::in_pool(offset), Content::on_entry(offset));
        self.known.extend(among(live_in).into_iter().map(on_entry));
        let mut wanted: FxHashMap<u32, Wanted> = FxHashMap::default();
        for (position, step) in routine.blocks[block].steps.iter().enumerate() {
            self.number_step(routine, step, &mut steps[position]);
            for (_, content) in &steps[position].before {
                wanted.entry(content.number()).or_default().last_read = Some(position);
            }
        }
        let mut held = Vec::new();
        for offset in among(&live_out) {
            let content = self.read(Byte::in_pool(offset));
            wanted.entry(content.number()).or_default().on_exit = true;
            held.push((offset, content));
            live_out.remove(offset.into());
        }
        BlockContents { steps, on_exit: Leaving::new(held, live_out), wanted }
    }

    fn number_step(&mut self, routine: &Routine, step: &Step, contents: &mut StepContents) {
        let is_volatile = step.kind == Kind::VolatileMove;
        if is_volatile {
            self.forget_all_but_homes();
        }
        let known = |byte| Some((byte, *self.known.get(&byte)?));
        contents.witnessed = step.witnessed(routine).flatten().filter_map(known).collect();
        for byte in routine.read_by(step).chain(displacement_halves(routine, step)) {
            if contents.before.iter().all(|known| known.0 != byte) {
                contents.before.push((byte, self.read(byte)));
            }
        }
        for (position, byte) in step.written().enumerate() {
            let result = self.result(step, position);
            contents.after.push((byte, result));
        }
        if step.call().is_some() {
            self.forget_all_but_homes();
        } else if step.written().any(|byte| matches!(byte, Byte::Through(..))) {
            self.forget_exposed();
        }
        self.known.extend(contents.after.iter().copied());
        if is_volatile {
            self.forget_all_but_homes();
        }
        // Dead bytes need not be written, and calls and patterns may use them.
        for (byte, _) in contents.before.iter().chain(&contents.after) {
            let dead = byte.pool_offset().is_some_and(|offset| contents.dead.contains(&offset));
            if dead || matches!(byte, Byte::Through(..)) {
                self.known.remove(byte);
            }
        }
    }

    fn result(&mut self, step: &Step, position: usize) -> Content {
        match (&step.kind, &step.inputs[..]) {
            (Kind::Move | Kind::VolatileMove, [from]) => self.read(from[position]),
            (
                Kind::Arithmetic(operator @ (Operator::Add | Operator::Subtract), _),
                [left, right],
            ) if position == 0
                && let Byte::Number(amount) = right[0] =>
            {
                let added = if *operator == Operator::Add { amount } else { amount.wrapping_neg() };
                self.read(left[0]).plus(added)
            }
            _ => self.fresh(),
        }
    }

    fn forget_all_but_homes(&mut self) {
        self.known.retain(|byte, _| {
            matches!(byte, Byte::Memory(Location { area: Area::Pool | Area::Saves, .. }))
        });
    }

    fn forget_exposed(&mut self) {
        let program = self.program;
        self.known
            .retain(|byte, _| matches!(byte, Byte::Memory(at) if !program.is_exposed(at.area)));
    }

    fn fresh(&mut self) -> Content {
        self.next += 1;
        Content::numbered(self.next)
    }

    fn read(&mut self, byte: Byte) -> Content {
        match byte {
            Byte::Number(number) => Content::of_number(number),
            Byte::Low(_) | Byte::High(_) => {
                let next = Content::numbered(FIRST_ADDRESS_HALF + self.address_halves.len() as u32);
                *self.address_halves.entry(byte).or_insert(next)
            }
            _ => self.known.get(&byte).copied().unwrap_or_else(|| {
                let content = self.fresh();
                self.known.insert(byte, content);
                content
            }),
        }
    }
}

/// A pattern may put the fixed part of an address in a register.
fn displacement_halves(routine: &Routine, step: &Step) -> impl Iterator<Item = Byte> {
    step.named().flat_map(|byte| match byte {
        Byte::Through(id, offset) => {
            routine.addresses[id].displacement.plus(offset.into()).address()
        }
        _ => Default::default(),
    })
}
