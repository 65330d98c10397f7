//! Finds which of the library's state an operation of the program reads and writes.
//!
//! The library's routines are general: `str` and `write` both end in `putchar`, and only a test of
//! its file keeps `str` from the console. So each call is followed with what is known of its
//! arguments and of the flags that it sets, and a branch that those settle goes only one way.

use std::collections::{BTreeMap, BTreeSet};

use crosspas_ir::evaluate::{self, Bits};
use crosspas_ir::{
    BinaryOp, Body, Callee, Condition, Conversion, Flow, FunctionId, GlobalId, Linkage, Module, Op,
    Table, Terminator, Test, Type, Value,
};
use rustc_hash::FxHashMap;

use crate::analysis::{Effects, Root, operations, touches};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum State {
    Variable(GlobalId),
    /// Whatever the platform keeps at fixed addresses or in its machine code.
    Machine,
}

/// Each with whether it is written.
pub type Uses = BTreeSet<(State, bool)>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Known {
    Number(Bits),
    /// The address of a variable of the library.
    At(GlobalId),
    Inside(GlobalId),
    /// An address in any other variable.
    Elsewhere,
    Nothing,
}

/// The variables of one byte whose values are known.
type Flags = BTreeMap<GlobalId, Bits>;

type Call = (FunctionId, Vec<Known>, Flags);

pub struct Explorer<'a> {
    module: &'a Module,
    of_library: &'a Table<GlobalId, bool>,
    changing: Table<GlobalId, bool>,
    /// What the calls from the program use.
    summaries: FxHashMap<(FunctionId, Vec<Known>), Uses>,
    /// These two are of the operation in hand. A call gives its result, and the flags after it.
    uses: Uses,
    followed: FxHashMap<Call, (Known, Flags)>,
}

/// The globals that anything may write.
pub fn changing_globals(module: &Module) -> Table<GlobalId, bool> {
    let mut changing = Effects::escaped_globals(module);
    for (_, body) in module.bodies() {
        let order = Flow::order_of(body);
        for touch in operations(body, &order).flat_map(|it| touches(body, &module.target, it)) {
            if let Root::Global(global) = touch.location.root {
                changing[global] |= touch.writes;
            }
        }
    }
    changing
}

impl<'a> Explorer<'a> {
    pub fn new(module: &'a Module, of_library: &'a Table<GlobalId, bool>) -> Explorer<'a> {
        let (summaries, uses, followed) = Default::default();
        let changing = changing_globals(module);
        Explorer { module, of_library, changing, summaries, uses, followed }
    }

    /// For an operation of a function that is not the library's.
    pub fn uses_of(&mut self, body: &Body, operation: Value) -> Uses {
        let Op::Call { callee: Callee::Direct(callee), ref arguments } = body[operation].op else {
            let accesses = touches(body, &self.module.target, operation);
            let used = accesses.filter_map(|touch| match touch.location.root {
                Root::Global(id) if self.is_state(id) => Some((State::Variable(id), touch.writes)),
                _ => None,
            });
            return used.collect();
        };
        if !self.module.functions[callee].library {
            return Uses::new();
        }
        let address =
            |&argument: &Value| match (self.constant(body, argument), Root::of(body, argument)) {
                (Some(at @ Known::At(_)), _) => at,
                (_, Root::Global(global)) if self.is_state(global) => Known::Inside(global),
                (_, Root::Global(_) | Root::Slot(_) | Root::Fixed)
                    if body[argument].ty == Type::Address =>
                {
                    Known::Elsewhere
                }
                _ => Known::Nothing,
            };
        let key = (callee, Vec::from_iter(arguments.iter().map(address)));
        if !self.summaries.contains_key(&key) {
            self.followed.clear();
            self.call(callee, key.1.clone(), &mut Flags::new());
            self.summaries.insert(key.clone(), std::mem::take(&mut self.uses));
        }
        self.summaries[&key].clone()
    }

    fn is_state(&self, id: GlobalId) -> bool {
        let global = &self.module.globals[id];
        self.of_library[id] && !global.constant && !global.local
    }

    fn constant(&self, body: &Body, value: Value) -> Option<Known> {
        Some(match body[value].op {
            Op::Integer(number) => Known::Number(number as Bits),
            Op::Global(global, 0) if self.is_state(global) => Known::At(global),
            Op::Global(global, _) if self.is_state(global) => Known::Inside(global),
            Op::Global(..) | Op::Slot(..) => Known::Elsewhere,
            ref op if op.is_constant() => Known::Nothing,
            _ => return None,
        })
    }

    fn call(&mut self, id: FunctionId, mut arguments: Vec<Known>, flags: &mut Flags) -> Known {
        let function = &self.module.functions[id];
        let Some(body) = &function.body else {
            self.uses.extend((!function.primitive).then_some((State::Machine, true)));
            arguments.into_iter().for_each(|argument| self.lose(argument, flags));
            return Known::Nothing;
        };
        // Numbers would make too many different calls.
        let numbers = arguments.iter_mut().filter(|it| matches!(it, Known::Number(_)));
        numbers.for_each(|number| *number = Known::Nothing);
        let key = (id, arguments, std::mem::take(flags));
        if !self.followed.contains_key(&key) {
            self.followed.insert(key.clone(), (Known::Nothing, Flags::new()));
            let outcome = self.follow(body, &key.1, key.2.clone());
            self.followed.insert(key.clone(), outcome);
        }
        let (result, after) = self.followed[&key].clone();
        *flags = after;
        result
    }

    /// Visits a block again whenever less is known at its start, or of a value.
    fn follow(&mut self, body: &Body, arguments: &[Known], flags: Flags) -> (Known, Flags) {
        let mut values: Table<Value, _> =
            body.values.ids().map(|it| self.constant(body, it)).collect();
        body.parameters().iter().zip(arguments).for_each(|(&it, &known)| values[it] = Some(known));
        let mut starts = body.blocks.table(None);
        starts[body.entry()] = Some(flags);
        let (order, mut result, mut end) = (Flow::order_of(body), None, None);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in &order {
                let Some(mut flags) = starts[block].clone() else { continue };
                for &value in &body[block].operations {
                    let known = self.step(body, value, &values, &mut flags);
                    changed |= self.meet(&mut values[value], known, &mut flags);
                }
                let terminator = &body[block].terminator;
                let edges = match terminator {
                    Terminator::Branch { test, then, otherwise } => {
                        match self.decide(body, *test, &values, &mut flags) {
                            Some(holds) => vec![if holds { then } else { otherwise }],
                            None => vec![then, otherwise],
                        }
                    }
                    _ => terminator.edges().collect(),
                };
                for edge in edges {
                    for (parameter, argument) in body.bindings(edge) {
                        let known = values[argument].unwrap_or(Known::Nothing);
                        changed |= self.meet(&mut values[parameter], known, &mut flags);
                    }
                    changed |= meet_flags(&mut starts[edge.block], &flags);
                }
                if let Terminator::Return(value) = *terminator {
                    let known = value.and_then(|it| values[it]).unwrap_or(Known::Nothing);
                    self.meet(&mut result, known, &mut flags);
                    meet_flags(&mut end, &flags);
                }
            }
        }
        (result.unwrap_or(Known::Nothing), end.unwrap_or_default())
    }

    /// Keeps only what holds of both, and says whether that is news.
    fn meet(&mut self, old: &mut Option<Known>, new: Known, flags: &mut Flags) -> bool {
        let both = match (old.unwrap_or(new), new) {
            (old, new) if old == new => new,
            (Known::At(a) | Known::Inside(a), Known::At(b) | Known::Inside(b)) if a == b => {
                Known::Inside(a)
            }
            (old, new) => {
                [old, new].into_iter().for_each(|known| self.lose(known, flags));
                Known::Nothing
            }
        };
        old.replace(both) != Some(both)
    }

    /// An address that cannot be followed any further may be written through.
    fn lose(&mut self, known: Known, flags: &mut Flags) {
        if let Known::At(global) | Known::Inside(global) = known
            && self.module.globals[global].linkage != Linkage::Imported
        {
            self.access(known, true, flags);
        }
    }

    fn access(&mut self, address: Known, writes: bool, flags: &mut Flags) {
        if let Known::At(global) | Known::Inside(global) = address {
            self.uses.insert((State::Variable(global), writes));
            flags.retain(|&flag, _| !writes || flag != global);
        }
    }

    fn step(
        &mut self,
        body: &Body,
        value: Value,
        values: &Table<Value, Option<Known>>,
        flags: &mut Flags,
    ) -> Known {
        let (module, ty) = (self.module, body[value].ty);
        let known = |operand: Value| values[operand].unwrap_or(Known::Nothing);
        for touch in touches(body, &module.target, value) {
            self.access(known(touch.address), touch.writes, flags);
            if touch.location.root == Root::Fixed {
                // Reading a register may change it.
                self.uses.insert((State::Machine, true));
            }
        }
        let flag = |address: Value| match known(address) {
            Known::At(global) if module.globals[global].size == 1 => Some(global),
            _ => None,
        };
        match body[value].op {
            Op::Load { address, .. } if let Some(global) = flag(address) => {
                let initial = module.globals[global].initialiser.as_ref();
                let lasting =
                    initial.filter(|_| !self.changing[global]).map(|it| it.bytes[0].into());
                return flags
                    .get(&global)
                    .copied()
                    .or(lasting)
                    .map_or(Known::Nothing, Known::Number);
            }
            Op::Store { address, value, .. } => match (flag(address), known(value)) {
                (Some(global), Known::Number(bits)) => _ = flags.insert(global, bits),
                (_, stored) => self.lose(stored, flags),
            },
            Op::Offset(base, _) => match known(base) {
                Known::At(global) | Known::Inside(global) => return Known::Inside(global),
                Known::Elsewhere => return Known::Elsewhere,
                Known::Number(_) | Known::Nothing => {}
            },
            Op::Compare(test) if let Some(holds) = self.decide(body, test, values, flags) => {
                return Known::Number(holds.into());
            }
            Op::Binary(op @ (BinaryOp::And | BinaryOp::Or | BinaryOp::Xor), left, right) => {
                match (known(left), known(right)) {
                    (Known::Number(left), Known::Number(right)) => {
                        return Known::Number(evaluate::binary(op, ty, left, right));
                    }
                    (Known::Number(0), _) | (_, Known::Number(0)) if op == BinaryOp::And => {
                        return Known::Number(0);
                    }
                    _ => {}
                }
            }
            Op::Convert(Conversion::Reinterpret, address) => self.lose(known(address), flags),
            Op::Call { callee: Callee::Direct(callee), ref arguments } => {
                return self.call(callee, arguments.iter().map(|&it| known(it)).collect(), flags);
            }
            _ => {}
        }
        Known::Nothing
    }

    fn decide(
        &mut self,
        body: &Body,
        Test { condition, left, right }: Test,
        values: &Table<Value, Option<Known>>,
        flags: &mut Flags,
    ) -> Option<bool> {
        use Known::{At, Elsewhere, Inside, Nothing, Number};
        let is_same = match (values[left]?, values[right]?) {
            (Number(a), Number(b)) => return Some(evaluate::holds(condition, body[left].ty, a, b)),
            (At(a), At(b)) => a == b,
            (At(a) | Inside(a), At(b) | Inside(b)) if a != b => false,
            (At(_) | Inside(_), Elsewhere | Number(_)) => false,
            (Elsewhere | Number(_), At(_) | Inside(_)) => false,
            // A file that may be `input` is used as `input` is.
            (Nothing, other) | (other, Nothing) => {
                self.lose(other, flags);
                return None;
            }
            _ => return None,
        };
        let is_equality = matches!(condition, Condition::Equal | Condition::NotEqual);
        (is_equality && body[left].ty == Type::Address)
            .then_some(is_same == (condition == Condition::Equal))
    }
}

fn meet_flags(old: &mut Option<Flags>, new: &Flags) -> bool {
    let before = old.as_ref().map(Flags::len);
    let both = old.get_or_insert_with(|| new.clone());
    both.retain(|flag, bits| new.get(flag) == Some(bits));
    before != Some(both.len())
}
