//! Random programs: branches, tables, loops and calls, with enough values live to force spills.

use crosspas_ir::Signedness::{Signed, Unsigned};
use crosspas_ir::{
    Access, BinaryOp, Body, Callee, Condition, Edge, Function, FunctionId, Global, Id, Initialiser,
    Linkage, Module, Op, Signature, SlotData, Target, Terminator, Test, Type, Value,
};

use crate::operations::{Builder, INTEGERS, ROOM};
use crate::random::Random;

const TYPES: [Type; 5] = [Type::I8, Type::I16, Type::I16, Type::I32, Type::Address];
const ARRAY_BYTES: i64 = 2 * ROOM;

pub fn program(seed: u64) -> Module {
    let random = &mut Random::new(seed);
    let mut module = Module::new(Target::M68000);
    let bytes = (0..ARRAY_BYTES).map(|_| random.number() as u8).collect();
    let initialiser = Some(Initialiser { bytes, addresses: Vec::new() });
    for (name, initialiser) in [("filled", initialiser), ("blank", None)] {
        let (name, linkage, size) = (name.to_owned(), Linkage::Private, ARRAY_BYTES as u32);
        module.globals.push(Global {
            local: false,
            name,
            linkage,
            size,
            alignment: 2,
            constant: false,
            initialiser,
        });
    }
    let count = random.below(5);
    for number in 0..count {
        // The first parameter bounds the depth of recursion.
        let most = random.pick(&[3, 6, 18]);
        let others: Vec<_> = (0..random.below(most)).map(|_| random.pick(&TYPES)).collect();
        let signature = Signature {
            parameters: [vec![Type::I8], others].concat(),
            result: random.pick(&INTEGERS),
        };
        let linkage = if random.one_in(4) { Linkage::Exported } else { Linkage::Private };
        define(&mut module, random, format!("routine{number}"), signature, linkage);
    }
    let signature = Signature { parameters: Vec::new(), result: Type::Void };
    define(&mut module, random, Module::MAIN.to_owned(), signature, Linkage::Exported);
    module
}

fn define(
    module: &mut Module,
    random: &mut Random,
    name: String,
    signature: Signature,
    linkage: Linkage,
) {
    let body = Body::new(&signature.parameters);
    let (block, pool, result) = (body.entry(), body.parameters().to_vec(), signature.result);
    let function = Function { linkage, ..Function::imported(name, signature, false) };
    let id = module.functions.push(function);
    let mut routine =
        Routine { builder: Builder { random, body, block, pool }, module, id, calls: 0 };
    routine.start(result == Type::Void);
    routine.statements(3);
    routine.finish(result);
    module.functions[id].body = Some(routine.builder.body);
}

struct Routine<'a> {
    builder: Builder<'a>,
    module: &'a Module,
    id: FunctionId,
    calls: u32,
}

impl Routine<'_> {
    /// Puts some addresses in the pool, after giving what they point at a value.
    fn start(&mut self, is_main: bool) {
        let b = &mut self.builder;
        let [from, blank] =
            [0, 1].map(|index| b.body.constant(Op::Global(Id::new(index), 0), Type::Address));
        b.pool.extend([from, blank]);
        let mut unset = if is_main { vec![blank] } else { Vec::new() };
        for _ in 0..b.random.pick(&[0, 0, 0, 1, 2]) {
            let gap = b.random.pick(&[0, 0, 200, 40_000]);
            let slot = b.body.slots.push(SlotData {
                name: None,
                size: (gap + ARRAY_BYTES) as u32,
                alignment: 2,
            });
            unset.push(b.body.constant(Op::Slot(slot, gap as i32), Type::Address));
        }
        let size = b.body.integer(Type::I32, ARRAY_BYTES);
        for to in unset {
            b.add(Op::Copy { to, from, size, aligned: true }, Type::Void);
            b.pool.push(to);
        }
        let base = b.operand(Type::Address);
        if b.body[base].op.is_constant() {
            let index = b.small(Type::I32, 0, 126);
            let moved = b.add(Op::Offset(base, index), Type::Address);
            b.pool.push(moved);
        }
    }

    fn finish(&mut self, result: Type) {
        self.print_some();
        if result == Type::Void {
            for index in 0..2 {
                self.print_array(index);
            }
            let zero = self.builder.body.integer(Type::I8, 0);
            return self.builder.output(2, zero);
        }
        let called = if self.builder.random.one_in(3) { self.call() } else { None };
        let b = &mut self.builder;
        let value =
            called.map(|it| b.resize(it, result, Signed)).unwrap_or_else(|| b.expression(result));
        b.body[b.block].terminator = Terminator::Return(Some(value));
    }

    fn print_some(&mut self) {
        let odds = self.builder.random.pick(&[1, 2, 6]);
        for value in self.builder.pool.clone() {
            if self.builder.random.one_in(odds) {
                self.builder.print(value);
            }
        }
    }

    fn print_array(&mut self, index: usize) {
        let b = &mut self.builder;
        let [start, end] = [0, ARRAY_BYTES as i32]
            .map(|at| b.body.constant(Op::Global(Id::new(index), at), Type::Address));
        let (repeat, after) = (b.body.add_block(), b.body.add_block());
        b.body[b.block].terminator =
            Terminator::Jump(Edge { block: repeat, arguments: vec![start] });
        b.block = repeat;
        let pointer = b.body.add_parameter(repeat, Type::Address);
        b.print(pointer);
        let next = b.offset(pointer, 1);
        let (test, then) = (
            Test::new(Condition::NotEqual, next, end),
            Edge { block: repeat, arguments: vec![next] },
        );
        b.body[repeat].terminator = Terminator::Branch { test, then, otherwise: after.into() };
        b.block = after;
    }

    fn statements(&mut self, depth: u32) {
        let most = self.builder.random.pick(&[2, 4, 4 + 5 * depth as usize]);
        for _ in 0..self.builder.random.below(most) {
            match self.builder.random.below(12) {
                0 if depth > 0 => self.choice(depth - 1),
                1 if depth > 0 => self.repetition(depth - 1),
                2 => {
                    let result = self.call();
                    self.builder.pool.extend(result);
                }
                _ => self.builder.simple_statement(),
            }
        }
    }

    fn operands(&mut self, types: &[Type]) -> Vec<Value> {
        types.iter().map(|&ty| self.builder.operand(ty)).collect()
    }

    fn some_types(&mut self) -> Vec<Type> {
        let random = &mut self.builder.random;
        let most = random.pick(&[2, 4, 12]);
        (0..random.below(most)).map(|_| random.pick(&TYPES)).collect()
    }

    fn choice(&mut self, depth: u32) {
        let (types, b) = (self.some_types(), &mut self.builder);
        let arms: Vec<_> = (0..b.random.pick(&[2, 2, 2, 3])).map(|_| b.body.add_block()).collect();
        let terminator = match arms[..] {
            [then, otherwise] => Terminator::Branch {
                test: b.test(),
                then: then.into(),
                otherwise: otherwise.into(),
            },
            _ => {
                let ty = b.random.pick(&INTEGERS[..2]);
                Terminator::Table {
                    index: b.small(ty, 0, 3),
                    edges: [0, 1, 2, 1].map(|arm| arms[arm].into()).into(),
                }
            }
        };
        b.body[b.block].terminator = terminator;
        let (join, outer) = (b.body.add_block(), b.pool.len());
        for arm in arms {
            self.builder.block = arm;
            self.statements(depth);
            let (arguments, b) = (self.operands(&types), &mut self.builder);
            b.body[b.block].terminator = Terminator::Jump(Edge { block: join, arguments });
            b.pool.truncate(outer);
        }
        let b = &mut self.builder;
        b.pool.extend(types.iter().map(|&ty| b.body.add_parameter(join, ty)));
        b.block = join;
    }

    /// A loop with a counter and a walking pointer, which go either way.
    fn repetition(&mut self, depth: u32) {
        let types = self.some_types();
        let (mut arguments, b) = (self.operands(&types), &mut self.builder);
        let (ty, unit, step) =
            (b.random.pick(&INTEGERS), b.random.pick(&INTEGERS), b.random.pick(&[1, 1, -1, 3]));
        let first = b.random.between(4, 20);
        let start = b.body.integer(ty, first);
        let bound = match step {
            1 if b.random.one_in(2) => b.small(ty, first + 1, 3),
            _ => b.body.integer(ty, first + step * b.random.between(1, 3)),
        };
        let base = b.operand(Type::Address);
        arguments.extend([start, b.offset(base, 80)]);
        let (header, after) = (b.body.add_block(), b.body.add_block());
        b.body[b.block].terminator = Terminator::Jump(Edge { block: header, arguments });
        b.block = header;
        b.pool.extend(types.iter().map(|&ty| b.body.add_parameter(header, ty)));
        let [counter, pointer] = [ty, Type::Address].map(|ty| b.body.add_parameter(header, ty));
        b.pool.extend(b.random.one_in(2).then_some(counter));
        self.access_near(pointer, unit);
        self.statements(depth);
        self.access_near(pointer, unit);

        let b = &mut self.builder;
        let stepped = b.offset(pointer, step * i64::from(unit.bits() / 8));
        let address = b.random.pick(&[pointer, stepped]);
        let loaded = b.add(Op::Load { address, access: Access::Untyped }, unit);
        b.pool.push(loaded);
        let next = b.with_constant(BinaryOp::Add, counter, step);
        let sign = b.random.pick(&[Signed, Unsigned]);
        let condition = b.random.pick(&[
            Condition::NotEqual,
            Condition::Less(sign),
            Condition::LessOrEqual(sign),
        ]);
        let test = Test::new(
            if step > 0 { condition } else { condition.swapped() },
            b.random.pick(&[counter, next]),
            bound,
        );
        let (mut arguments, b) = (self.operands(&types), &mut self.builder);
        for (argument, &parameter) in arguments.iter_mut().zip(&b.body[header].parameters.clone()) {
            if b.body[parameter].ty != Type::Address && b.random.one_in(3) {
                let (op, number) =
                    (b.random.pick(&[BinaryOp::Add, BinaryOp::Subtract]), b.random.number());
                *argument = b.with_constant(op, parameter, number);
            }
        }
        arguments.extend([next, stepped]);
        b.body[b.block].terminator = Terminator::Branch {
            test,
            then: Edge { block: header, arguments },
            otherwise: after.into(),
        };
        b.block = after;
        let last = b.random.pick(&[pointer, stepped]);
        self.access_near(last, unit);
    }

    /// Sometimes reads or writes an element next to the one that a pointer is at.
    fn access_near(&mut self, pointer: Value, ty: Type) {
        let b = &mut self.builder;
        let bytes = b.random.between(-1, 1) * i64::from(ty.bits() / 8);
        let address = b.offset(pointer, bytes);
        match b.random.below(4) {
            0 => {
                let loaded = b.add(Op::Load { address, access: Access::Untyped }, ty);
                b.pool.push(loaded);
            }
            1 => {
                let value = b.operand(ty);
                b.store(address, value);
            }
            2 if b.random.one_in(4) => b.print(address),
            _ => {}
        }
    }

    /// Calls an earlier routine, or this one if its first parameter allows.
    fn call(&mut self) -> Option<Value> {
        self.calls += 1;
        let id = FunctionId::new(self.builder.random.below(self.id.index() + 1));
        let signature = &self.module.functions[id].signature;
        let (_, types) = signature.parameters.split_first().filter(|_| self.calls <= 4)?;
        let (mut arguments, b) = (self.operands(types), &mut self.builder);
        let callee = match b.random.one_in(8) {
            true => Callee::Indirect(b.body.constant(Op::Function(id), Type::Address)),
            false => Callee::Direct(id),
        };
        let zero = b.body.integer(Type::I8, 0);
        if id != self.id {
            arguments.insert(0, b.body.integer(Type::I8, b.body.parameters().is_empty().into()));
            return Some(b.add(Op::Call { callee, arguments }, signature.result));
        }
        let (deeper, join, depth) =
            (b.body.add_block(), b.body.add_block(), b.body.parameters()[0]);
        let then = Edge { block: join, arguments: vec![b.operand(signature.result)] };
        let test = Test::new(Condition::Equal, depth, zero);
        b.body[b.block].terminator = Terminator::Branch { test, then, otherwise: deeper.into() };
        b.block = deeper;
        arguments.insert(0, b.with_constant(BinaryOp::Subtract, depth, 1));
        let result = b.add(Op::Call { callee, arguments }, signature.result);
        b.body[deeper].terminator = Terminator::Jump(Edge { block: join, arguments: vec![result] });
        b.block = join;
        Some(b.body.add_parameter(join, signature.result))
    }
}
