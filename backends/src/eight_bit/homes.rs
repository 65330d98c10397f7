//! Gives each variable a home in the pool, clear of what the routines it outlives overwrite.

use std::ops::Range;

use crosspas_ir::{Block, Id, Table};
use fixedbitset::FixedBitSet;

use super::cpu::Addressing;
use super::interference::{Interference, first_fit};
use super::liveness::{Liveness, variable_key};
use super::operand::{
    Area, Byte, Location, SPARE_POINTER, TEMPORARY_BYTES, Variable, distinct_variables,
};
use super::program::Program;
use super::routine::{Routine, Step};
use super::summary::Changes;
use crate::generator::{Set, Shape};

pub struct Homes {
    pub offsets: Table<Variable, u16>,
    /// The variables that are live into each block, for naming what its first instructions touch.
    pub live_in: Table<Block, Set>,
}

/// Variables that share a home.
#[derive(Default)]
struct Web {
    size: usize,
    weight: f32,
    home: Option<usize>,
    members: Vec<Variable>,
    neighbours: Set,
    /// The sum of its members' numbers of neighbours.
    degree: usize,
    overwritten: Changes,
}

impl Web {
    /// Its bytes of the pool, which are none until it has a home.
    fn bytes(&self) -> Range<usize> {
        self.home.map_or(0..0, |home| home..home + self.size)
    }
}

struct Webs {
    leaders: Table<Variable, Variable>,
    /// The bytes of each variable's web.
    homes: Table<Variable, Range<usize>>,
    webs: Table<Variable, Web>,
}

/// Replaces every variable in the routine by its home.
pub fn assign_homes(program: &Program, routine: &mut Routine, shape: &Shape) -> Homes {
    let mut graph = Interference::new(routine, shape);
    let mut webs = Webs::new(program, routine, &mut graph);
    for &(_, first, second) in &graph.affinities {
        webs.try_to_merge(first, second);
    }
    let offsets = webs.colour();
    webs.share_names(routine);

    let live_in = Liveness::new(routine, &shape.flow, variable_key).live_in;
    for &block in &shape.flow.order {
        for mut step in std::mem::take(&mut routine.blocks[block].steps) {
            move_in(routine, &mut step, &offsets);
            if program.cpu.addressing == Addressing::ByteIndex {
                let copies = bring_pointers_to_page_zero(program, routine, &mut step);
                routine.blocks[block].steps.extend(copies);
            }
            routine.blocks[block].steps.extend((!step.is_idle()).then_some(step));
        }
    }
    Homes { offsets, live_in }
}

fn move_in(routine: &mut Routine, step: &mut Step, offsets: &Table<Variable, u16>) {
    step.mentions = distinct_variables(step.written());
    step.mentions.extend(distinct_variables(routine.read_by(step)));
    let home = |byte: Byte| match byte {
        Byte::Memory(Location { area: Area::Variable(variable), offset }) => {
            Byte::Memory(Location::new(Area::Pool, offset + i32::from(offsets[variable])))
        }
        _ => byte,
    };
    routine.map_reads(step, home);
    step.outputs.iter_mut().flatten().for_each(|byte| *byte = home(*byte));
}

/// The lowest spare pointer goes last, as an indirect jump or call may be using it.
fn bring_pointers_to_page_zero(
    program: &Program,
    routine: &mut Routine,
    step: &mut Step,
) -> Vec<Step> {
    let mut far: Vec<[Byte; 2]> = Vec::new();
    let spare = |number: usize| {
        [0, 1].map(|byte| Byte::Memory(SPARE_POINTER.plus(4 - 2 * number as i32 + byte)))
    };
    routine.map_addresses(step, |address| {
        if let Some(pointer @ [Byte::Memory(location), _]) = address.pointer
            && !program.is_direct(location)
        {
            if !far.contains(&pointer) {
                far.push(pointer);
            }
            address.pointer = far.iter().position(|&other| other == pointer).map(spare);
        }
    });
    let copy = |(number, pointer): (usize, [Byte; 2])| {
        Step::moving(spare(number).into_iter().collect(), pointer.into_iter().collect())
            .at(step.place)
    };
    far.into_iter().enumerate().map(copy).collect()
}

impl Webs {
    fn new(program: &Program, routine: &Routine, graph: &mut Interference) -> Webs {
        let web = |variable: Variable| {
            let data = &routine.variables[variable];
            Web {
                size: data.size,
                weight: graph.weights[variable],
                home: data.fixed.map(usize::from),
                members: vec![variable],
                degree: graph.neighbours[variable].len(),
                neighbours: std::mem::take(&mut graph.neighbours[variable]),
                overwritten: Changes::default(),
            }
        };
        let mut webs: Table<Variable, Web> = routine.variables.ids().map(web).collect();
        for (&callee, crossing) in &graph.crossing {
            let changes = program.changes(callee);
            crossing.iter().for_each(|it| webs[Variable::new(it)].overwritten.add(&changes));
        }
        Webs {
            leaders: routine.variables.ids().collect(),
            homes: webs.items().iter().map(Web::bytes).collect(),
            webs,
        }
    }

    fn leader(&self, mut variable: Variable) -> Variable {
        while self.leaders[variable] != variable {
            variable = self.leaders[variable];
        }
        variable
    }

    /// The bytes of the pool that a web cannot have.
    fn taken(&self, web: &Web) -> FixedBitSet {
        let mut taken = web.overwritten.pool.clone();
        for other in web.neighbours.iter() {
            self.homes[Variable::new(other)].clone().for_each(|byte| taken.grow_and_insert(byte));
        }
        taken
    }

    fn settle(&mut self, leader: Variable, home: usize) {
        let web = &mut self.webs[leader];
        web.home = Some(home);
        web.members.iter().for_each(|&member| self.homes[member] = web.bytes());
    }

    fn try_to_merge(&mut self, first: Variable, second: Variable) {
        let (mut small, mut large) = (self.leader(first), self.leader(second));
        if self.webs[small].degree > self.webs[large].degree {
            (small, large) = (large, small);
        }
        let (a, b) = (&self.webs[small], &self.webs[large]);
        let fits = |web: &Web, home: usize| {
            let taken = self.taken(web);
            home >= TEMPORARY_BYTES.into()
                && !(home..home + web.size).any(|byte| taken.contains(byte))
        };
        let possible = small != large
            && a.members.iter().all(|member| !b.neighbours.contains(member.index()))
            && match (a.home, b.home) {
                (Some(first), Some(second)) => first == second,
                (Some(home), None) => fits(b, home),
                (None, Some(home)) => fits(a, home),
                (None, None) => true,
            };
        if possible {
            let absorbed = std::mem::take(&mut self.webs[small]);
            self.leaders[small] = large;
            let web = &mut self.webs[large];
            web.weight += absorbed.weight;
            web.degree += absorbed.degree;
            web.members.extend(absorbed.members);
            web.neighbours.add(&absorbed.neighbours);
            web.overwritten.add(&absorbed.overwritten);
            if let Some(home) = web.home.or(absorbed.home) {
                self.settle(large, home);
            }
        }
    }

    /// Names each variable that has no name after one that shares its home.
    fn share_names(&self, routine: &mut Routine) {
        let mut names = routine.variables.table(None);
        for (variable, data) in routine.variables.iter().filter(|(_, data)| data.name.is_some()) {
            names[self.leader(variable)].get_or_insert(&data.name);
        }
        let shared = |variable| names[self.leader(variable)].cloned().flatten();
        let shared: Vec<_> = routine.variables.ids().map(shared).collect();
        for (data, name) in routine.variables.items_mut().iter_mut().zip(shared) {
            data.name = data.name.take().or(name);
        }
    }

    /// The busiest webs go first, and so lowest, which is page zero.
    fn colour(&mut self) -> Table<Variable, u16> {
        let mut order: Vec<Variable> = self.webs.ids().collect();
        order.retain(|&leader| self.webs[leader].weight > 0.0 && self.webs[leader].home.is_none());
        order.sort_by(|&first, &second| {
            self.webs[second].weight.total_cmp(&self.webs[first].weight)
        });
        for leader in order {
            let taken = self.taken(&self.webs[leader]);
            let size = self.webs[leader].size;
            self.settle(
                leader,
                first_fit(TEMPORARY_BYTES.into(), size, |byte| taken.contains(byte)),
            );
        }
        self.homes.items().iter().map(|bytes| bytes.start as u16).collect()
    }
}
