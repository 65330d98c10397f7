//! Turns slots that are only loaded and stored whole into SSA values, by the method of Cytron
//! and others: block parameters on the iterated dominance frontier of the stores.

use std::mem::take;

use crosspas_ir::{Block, Body, Dominators, Flow, Op, Slot, SlotData, Table, Target, Type, Value};

use crate::analysis::{Root, Visit, for_each_escape, touches, walk};
use crate::edit::{Builder, Substitution, isolate_table_edges};
use crate::pass::Context;

/// A body may have this many arguments on its edges, and some more for each operation. Without a
/// limit, a `case` whose arms each set a different variable would pass every one from every arm.
const FREE_ARGUMENTS: usize = 4096;
const ARGUMENTS_FOR_AN_OPERATION: usize = 2;

#[derive(Clone, Default)]
struct Variable {
    ty: Option<Type>,
    pinned: bool,
    touches: usize,
    stored_in: Vec<Block>,
    /// Whether some block loads it before storing it.
    crosses_blocks: bool,
}

pub fn promote(body: &mut Body, context: &Context) -> bool {
    promote_slots(body, context.target())
}

pub fn promote_slots(body: &mut Body, target: &Target) -> bool {
    if body.slots.is_empty() {
        return false;
    }
    let flow = Flow::new(body);
    let variables = find_variables(body, target, &flow);
    let mut types: Table<Slot, Option<Type>> =
        variables.items().iter().map(|variable| variable.ty.filter(|_| !variable.pinned)).collect();
    if types.items().iter().all(Option::is_none) {
        return false;
    }
    let dominators = Dominators::new(&flow);
    let needs = place_joins(&variables, &flow, &dominators);
    too_costly(body, &flow, &variables, &needs).for_each(|slot| types[slot] = None);
    let mut joins = body.blocks.table(Vec::new());
    for slot in types.ids().filter(|&slot| types[slot].is_some()) {
        needs[slot].iter().for_each(|&join| joins[join].push(slot));
    }
    let current = types.table(None);
    let mut renamer =
        Renamer { body, types, joins, current, log: Vec::new(), loads: Substitution::default() };
    renamer.run(&dominators);
    isolate_table_edges(body);
    true
}

fn find_variables(body: &Body, target: &Target, flow: &Flow) -> Table<Slot, Variable> {
    let start =
        |slot: &SlotData| Variable { pinned: slot.watched().is_some(), ..Variable::default() };
    let mut variables: Table<Slot, _> = body.slots.items().iter().map(start).collect();
    for_each_escape(body, &flow.order, |root| {
        if let Root::Slot(slot) = root {
            variables[slot].pinned = true;
        }
    });
    for &block in &flow.order {
        for touch in body[block].operations.iter().flat_map(|&value| touches(body, target, value)) {
            let Root::Slot(slot) = touch.location.root else { continue };
            let variable = &mut variables[slot];
            variable.touches += 1;
            match touch.scalar {
                Some(ty) if body[touch.address].op == Op::Slot(slot, 0) => {
                    variable.pinned |= !same_bits(target, *variable.ty.get_or_insert(ty), ty);
                }
                _ => variable.pinned = true,
            }
            if variable.stored_in.last() != Some(&block) {
                if touch.writes {
                    variable.stored_in.push(block);
                } else {
                    variable.crosses_blocks = true;
                }
            }
        }
    }
    variables
}

/// Whether `Reinterpret`, if anything, turns one type into the other.
pub fn same_bits(target: &Target, first: Type, second: Type) -> bool {
    let one_integer = first.is_integer() || second.is_integer();
    first == second || (one_integer && target.size_of(first) == target.size_of(second))
}

fn dominance_frontiers(flow: &Flow, dominators: &Dominators) -> Table<Block, Vec<Block>> {
    let mut frontiers = flow.predecessors.table(Vec::new());
    for &block in &flow.order {
        for &from in &flow.predecessors[block] {
            let mut runner = Some(from);
            while let Some(inner) = runner
                && runner != dominators.parents[block]
                && frontiers[inner].last() != Some(&block)
            {
                frontiers[inner].push(block);
                runner = dominators.parents[inner];
            }
        }
    }
    frontiers
}

/// The blocks that need a parameter for each slot.
fn place_joins(
    variables: &Table<Slot, Variable>,
    flow: &Flow,
    dominators: &Dominators,
) -> Table<Slot, Vec<Block>> {
    let frontiers = dominance_frontiers(flow, dominators);
    let (mut joins, mut last) = (variables.table(Vec::new()), frontiers.table(None));
    for (slot, variable) in variables.iter() {
        if variable.pinned || !variable.crosses_blocks {
            continue;
        }
        let mut work = variable.stored_in.clone();
        while let Some(block) = work.pop() {
            for &join in &frontiers[block] {
                if last[join].replace(slot) != Some(slot) {
                    joins[slot].push(join);
                    work.push(join);
                }
            }
        }
    }
    joins
}

/// The slots that there are no arguments left for, once those that need the fewest for each load
/// and store have had theirs.
fn too_costly(
    body: &Body,
    flow: &Flow,
    variables: &Table<Slot, Variable>,
    joins: &Table<Slot, Vec<Block>>,
) -> impl Iterator<Item = Slot> {
    let sum =
        |count: &dyn Fn(Block) -> usize| flow.order.iter().map(|&it| count(it)).sum::<usize>();
    let edges = |block: Block| flow.predecessors[block].len();
    let allowed =
        FREE_ARGUMENTS + ARGUMENTS_FOR_AN_OPERATION * sum(&|it| body[it].operations.len());
    let mut left = allowed.saturating_sub(sum(&|it| body[it].parameters.len() * edges(it)));
    let cost = |(slot, joins): (Slot, &Vec<Block>)| (slot, joins.iter().map(|&it| edges(it)).sum());
    let mut costs: Vec<(Slot, usize)> = joins.iter().map(cost).collect();
    costs.sort_by_key(|&(slot, cost)| cost / variables[slot].touches.max(1));
    costs.into_iter().filter_map(move |(slot, cost)| {
        let rest = left.checked_sub(cost);
        left = rest.unwrap_or(left);
        rest.is_none().then_some(slot)
    })
}

struct Renamer<'a> {
    body: &'a mut Body,
    types: Table<Slot, Option<Type>>,
    joins: Table<Block, Vec<Slot>>,
    current: Table<Slot, Option<Value>>,
    /// What to restore in `current` on leaving a subtree.
    log: Vec<(Slot, Option<Value>)>,
    loads: Substitution,
}

impl Renamer<'_> {
    fn run(&mut self, dominators: &Dominators) {
        let mut marks = Vec::new();
        for visit in walk(dominators) {
            if let Visit::Enter(block) = visit {
                marks.push(self.log.len());
                self.rename(block);
            } else if let Some(mark) = marks.pop() {
                self.log.drain(mark..).rev().for_each(|(slot, old)| self.current[slot] = old);
            }
        }
        self.loads.apply(self.body);
    }

    fn rename(&mut self, block: Block) {
        for slot in self.joins[block].clone() {
            let parameter = self.body.add_parameter(block, self.type_of(slot));
            self.set(slot, parameter);
        }
        for operation in take(&mut self.body[block].operations) {
            let (ty, place) = (self.body[operation].ty, self.body[operation].place);
            match self.body[operation].op {
                Op::Load { address, .. } if let Some(slot) = self.promoted(address) => {
                    let value = self.get(slot);
                    let value = Builder { body: self.body, block, place }.reinterpret(value, ty);
                    self.loads.replace(operation, value);
                }
                Op::Store { address, value, .. } if let Some(slot) = self.promoted(address) => {
                    let (value, ty) = (self.loads.resolve(value), self.type_of(slot));
                    let value = Builder { body: self.body, block, place }.reinterpret(value, ty);
                    self.set(slot, value);
                }
                _ => self.body[block].operations.push(operation),
            }
        }
        let mut terminator = self.body[block].terminator.clone();
        for edge in terminator.edges_mut() {
            for index in 0..self.joins[edge.block].len() {
                edge.arguments.push(self.get(self.joins[edge.block][index]));
            }
        }
        self.body[block].terminator = terminator;
    }

    fn promoted(&self, address: Value) -> Option<Slot> {
        match self.body[address].op {
            Op::Slot(slot, _) if self.types[slot].is_some() => Some(slot),
            _ => None,
        }
    }

    fn type_of(&self, slot: Slot) -> Type {
        self.types[slot].expect("a promoted slot has a type")
    }

    fn get(&mut self, slot: Slot) -> Value {
        let ty = self.type_of(slot);
        self.current[slot].unwrap_or_else(|| self.body.constant(Op::Undefined, ty))
    }

    fn set(&mut self, slot: Slot, value: Value) {
        self.log.push((slot, self.current[slot].replace(value)));
        let data = &mut self.body.values[value];
        if data.name.is_none() && !data.op.is_constant() {
            data.name = self.body.slots[slot].name.clone();
        }
    }
}
