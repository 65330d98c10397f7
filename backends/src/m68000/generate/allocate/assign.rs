//! Gives each virtual register the cheapest place that is still free, the most deserving first.

use crosspas_ir::{Id, Table};

use super::costs::Costs;
use crate::generator::{Goal, Shape};
use crate::m68000::generate::code::{Class, Code, Constraint, Op, Register, Registers};
use crate::m68000::generate::liveness::{Intervals, Occupancy, Segment};
use crate::m68000::generate::price::Price;

/// A push and a pop, less their transfers.
const SAVING: Price = Price::new(8, 5);
/// One more register in the `movem` at each end of a routine.
const PRESERVING: Price = Price::new(16, 1);
/// Enough to steer clear of a register that another value has a use for, all else being equal.
const WANTED: f32 = 0.005;

pub struct Assignment {
    /// None for a virtual register that is to live in memory.
    pub registers: Table<Register, Option<Register>>,
    /// The virtual registers whose real register some call changes while they are live.
    pub endangered: Vec<Register>,
    /// Who holds each real register when.
    pub occupancy: Vec<Occupancy>,
}

pub fn assign(
    code: &Code,
    shape: &Shape,
    intervals: &Intervals,
    costs: &Costs,
    preserved: Registers,
    goal: Goal,
) -> Assignment {
    let real =
        |index| Occupancy::of(&intervals.segments[Register::new(index)], Register::new(index));
    let mut assigner = Assigner {
        code,
        intervals,
        costs,
        goal,
        calls: Calls::new(code, shape, intervals),
        partners: code.registers.table(Vec::new()),
        wishes: vec![Occupancy::default(); Register::REAL_COUNT],
        unsaved: preserved - code.changed(),
        assignment: Assignment {
            registers: code.registers.ids().map(|it| it.is_real().then_some(it)).collect(),
            endangered: Vec::new(),
            occupancy: (0..Register::REAL_COUNT).map(real).collect(),
        },
    };
    for &(from, to, saving) in &costs.copies {
        assigner.partners[from].push((to, saving));
        assigner.partners[to].push((from, saving));
    }
    Registers::ALL.iter().for_each(|real| assigner.note_wishes(real, real));

    let mut queue: Vec<_> =
        intervals.virtual_registers().map(|it| (assigner.priority(it), it)).collect();
    queue.sort_by(|first, second| second.0.total_cmp(&first.0));
    queue.into_iter().for_each(|(_, register)| assigner.place(register));
    assigner.assignment
}

struct Assigner<'a> {
    code: &'a Code,
    intervals: &'a Intervals,
    costs: &'a Costs,
    goal: Goal,
    calls: Calls,
    /// The registers that each is moved to or from, and what sharing a place with them saves.
    partners: Table<Register, Vec<(Register, f32)>>,
    /// For each real register, when some value that has no place yet would like it.
    wishes: Vec<Occupancy>,
    /// The registers that would have to be saved on entry if they were used.
    unsaved: Registers,
    assignment: Assignment,
}

impl Assigner<'_> {
    /// What a register saves, set against how long it keeps others out.
    fn priority(&self, register: Register) -> f32 {
        let costs = self.costs.classes[register];
        let length: u32 =
            self.intervals.segments[register].iter().map(|it| it.end - it.start).sum();
        (costs[Class::Memory] - costs.least_in_register()) / (length as f32).sqrt()
    }

    fn place(&mut self, register: Register) {
        let variable = &self.code.registers[register];
        if variable.constraint == Constraint::Only(Class::Memory) {
            return;
        }
        let segments = &self.intervals.segments[register];
        let costs = self.costs.classes[register];
        let crossings = self.calls.crossed_by(segments);
        let offers = self.offers(register, &crossings);

        // A value that is saved round calls is still in a register before and between them,
        // so that is tried before the whole of it is left in memory.
        let may_split = variable.home.is_none() && crossings.iter().any(|it| it.count > 0);
        let mut least = if may_split { f32::INFINITY } else { costs[Class::Memory] };
        let mut best = None;
        for real in Registers::ALL.iter() {
            let mut offer = offers[real.index()];
            if offer < least && self.assignment.occupancy[real.index()].is_free(segments) {
                if self.is_wanted_by_another(real, register) {
                    offer += WANTED;
                }
                if offer < least {
                    (least, best) = (offer, Some(real));
                }
            }
        }
        let Some(real) = best else {
            assert!(variable.allows(Class::Memory), "no register is left for a temporary");
            return;
        };
        self.assignment.registers[register] = Some(real);
        self.assignment.occupancy[real.index()].add(segments, register);
        self.unsaved = self.unsaved - real;
        self.note_wishes(register, real);
        if crossings[real.index()].count > 0 {
            self.assignment.endangered.push(register);
        }
    }

    /// What it would cost to have a virtual register in each real one.
    fn offers(
        &self,
        register: Register,
        crossings: &[Crossings; Register::REAL_COUNT],
    ) -> [f32; Register::REAL_COUNT] {
        let (variable, costs) = (&self.code.registers[register], self.costs.classes[register]);
        let mut offers = [0.0; Register::REAL_COUNT];
        for &(partner, saving) in &self.partners[register] {
            if let Some(real) = self.assignment.registers[partner] {
                offers[real.index()] -= saving;
            }
        }
        for real in Registers::ALL.iter() {
            let Crossings { count, frequency } = crossings[real.index()];
            let saving = SAVING + Price::transfer(variable.size) * 2;
            let cost = match count {
                0 => 0.0,
                _ if variable.home.is_some() => f32::INFINITY,
                _ => count as f32 * saving.weigh(self.goal, (frequency / f64::from(count)) as f32),
            };
            let preserving = PRESERVING * i32::from(self.unsaved.contains(real));
            offers[real.index()] += costs[real.class()] + cost + preserving.weigh(self.goal, 1.0);
        }
        offers
    }

    fn is_wanted_by_another(&self, real: Register, register: Register) -> bool {
        let wishes = &self.wishes[real.index()];
        let mut owners =
            self.intervals.segments[register].iter().filter_map(|it| wishes.owner_within(it));
        owners.any(|owner| owner != register && self.assignment.registers[owner].is_none())
    }

    /// Notes that the partners of a register would like the real one that it is in.
    fn note_wishes(&mut self, register: Register, real: Register) {
        for &(partner, _) in &self.partners[register] {
            let (segments, wishes) =
                (&self.intervals.segments[partner], &mut self.wishes[real.index()]);
            if self.assignment.registers[partner].is_none() && wishes.is_free(segments) {
                wishes.add(segments, partner);
            }
        }
    }
}

/// Calls that change one real register.
#[derive(Clone, Copy, Default)]
struct Crossings {
    count: u32,
    frequency: f64,
}

/// The calls of a routine in order, with running totals for each real register.
struct Calls {
    points: Vec<u32>,
    totals: Vec<[Crossings; Register::REAL_COUNT]>,
}

impl Calls {
    fn new(code: &Code, shape: &Shape, intervals: &Intervals) -> Calls {
        let mut total = [Crossings::default(); Register::REAL_COUNT];
        let mut calls = Calls { points: Vec::new(), totals: vec![total] };
        for &block in &intervals.order {
            for (index, instruction) in code.blocks[block].instructions.iter().enumerate() {
                let Op::Call(call) = instruction.op else { continue };
                for real in call.clobbers.iter() {
                    total[real.index()].count += 1;
                    total[real.index()].frequency += f64::from(shape.frequencies[block]);
                }
                calls.points.push(intervals.writing_point(block, index));
                calls.totals.push(total);
            }
        }
        calls
    }

    fn crossed_by(&self, segments: &[Segment]) -> [Crossings; Register::REAL_COUNT] {
        let mut crossed = [Crossings::default(); Register::REAL_COUNT];
        for segment in segments {
            let [first, last] = [segment.start, segment.end]
                .map(|end| self.points.partition_point(|&point| point < end));
            if first < last {
                for (real, sum) in crossed.iter_mut().enumerate() {
                    sum.count += self.totals[last][real].count - self.totals[first][real].count;
                    sum.frequency +=
                        self.totals[last][real].frequency - self.totals[first][real].frequency;
                }
            }
        }
        crossed
    }
}
