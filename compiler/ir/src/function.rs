//! Functions, and the blocks, values and frame slots that their bodies are made of.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Arena, Assembly, Callee, Edge, Id, Linkage, Op, PlaceId, Pointee, Range, Subject, Terminator,
    Type, id,
};

id!(pub Value);
id!(pub Block);
id!(pub Slot);

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// The symbol, which no other function or global of the module has.
    pub name: String,
    pub signature: Signature,
    pub linkage: Linkage,
    /// Part of the run-time library, which calls no code but its own.
    pub library: bool,
    /// An import from the library's assembly. It always returns, takes little stack, and touches
    /// no memory but its own and what its parameters point to.
    pub primitive: bool,
    /// The heading in the source.
    pub place: Option<PlaceId>,
    pub convention: Convention,
    /// The section that its code goes in, if the source names one.
    pub section: Option<String>,
    /// None if the function is defined elsewhere, or in assembly.
    pub body: Option<Body>,
    /// A function that has this is private, takes and gives nothing, and is only called directly.
    pub assembly: Option<Assembly>,
}

/// How a function is entered and left. Only an imported one can be `C` or `Stack`, and only on a
/// target with stack conventions. With `double`, it gives eight bytes, which the caller puts at
/// the address in the first parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    Standard,
    /// A handler: no code calls it, and it preserves everything.
    Interrupt,
    /// The caller pushes the parameters from right to left, and removes them.
    C {
        double: bool,
    },
    /// The caller makes room for the result and pushes the parameters from left to right.
    /// The callee removes them.
    Stack {
        double: bool,
    },
}

impl Function {
    /// A function that is defined elsewhere, and follows the standard convention.
    pub fn imported(name: String, signature: Signature, library: bool) -> Function {
        Function {
            name,
            signature,
            linkage: Linkage::Imported,
            library,
            primitive: false,
            place: None,
            convention: Convention::Standard,
            section: None,
            body: None,
            assembly: None,
        }
    }

    pub fn is_handler(&self) -> bool {
        self.convention == Convention::Interrupt
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub parameters: Vec<Type>,
    pub result: Type,
}

impl Signature {
    pub const PROCEDURE: Signature = Signature { parameters: Vec::new(), result: Type::Void };
}

/// Values that no block lists, and blocks that the entry does not reach, are garbage.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    pub blocks: Arena<Block, BlockData>,
    pub values: Arena<Value, ValueData>,
    pub slots: Arena<Slot, SlotData>,
    constants: FxHashMap<(Type, Op), Value>,
    /// The volatile loads and stores that need not be exact. A pass that forgets one costs only time.
    loose: FxHashSet<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct BlockData {
    pub parameters: Vec<Value>,
    pub operations: Vec<Value>,
    pub terminator: Terminator,
    /// Where the terminator comes from.
    pub place: Option<PlaceId>,
    /// If it fails for a range check that could never pass, what that was about.
    pub subject: Option<Box<Subject>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ValueData {
    pub op: Op,
    pub ty: Type,
    /// Holds of the value wherever it is used. The front end takes it from the declared types
    /// of parameters, loads and results; range analysis narrows it for the back ends.
    pub range: Option<Range>,
    /// The Pascal variable that holds this value, for people who read the output.
    pub name: Option<Arc<str>>,
    pub place: Option<PlaceId>,
    /// What a check is about, if it comes from a range in the source.
    pub subject: Option<Box<Subject>>,
}

/// Memory that lasts as long as one activation. It starts out undefined.
#[derive(Clone, Debug, PartialEq)]
pub struct SlotData {
    pub name: Option<Arc<str>>,
    pub size: u32,
    pub alignment: u32,
}

impl BlockData {
    /// What the block defines: its parameters, then its operations.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.parameters.iter().chain(&self.operations).copied()
    }
}

impl SlotData {
    /// The name for a slot that a debugger knows by a number. Such a slot stays in memory.
    pub fn watched_name(number: u32) -> String {
        format!("#{number}")
    }

    pub fn watched(&self) -> Option<u32> {
        self.name.as_deref()?.strip_prefix('#')?.parse().ok()
    }
}

impl Body {
    /// A body whose entry block has these parameters and ends in `Unreachable`.
    pub fn new(parameters: &[Type]) -> Body {
        let mut body = Body {
            blocks: Arena::default(),
            values: Arena::default(),
            slots: Arena::default(),
            constants: FxHashMap::default(),
            loose: FxHashSet::default(),
        };
        let entry = body.add_block();
        for &ty in parameters {
            body.add_parameter(entry, ty);
        }
        body
    }

    /// The first block. No edge leads to it.
    pub fn entry(&self) -> Block {
        Block::new(0)
    }

    pub fn parameters(&self) -> &[Value] {
        &self.blocks[self.entry()].parameters
    }

    /// Each parameter of the block that an edge leads to, with its argument.
    pub fn bindings(&self, edge: &Edge) -> impl Iterator<Item = (Value, Value)> {
        self[edge.block].parameters.iter().copied().zip(edge.arguments.iter().copied())
    }

    /// What an edge passes for a parameter of its block. Any other value stands for itself.
    pub fn passed_by(&self, edge: &Edge, value: Value) -> Value {
        let binding = self.bindings(edge).find(|&(parameter, _)| parameter == value);
        binding.map_or(value, |(_, argument)| argument)
    }

    /// The signature that a call with these arguments and this type of result needs.
    pub fn signature_for(&self, arguments: &[Value], result: Type) -> Signature {
        Signature { parameters: arguments.iter().map(|&it| self[it].ty).collect(), result }
    }

    pub fn add_block(&mut self) -> Block {
        self.blocks.push(BlockData {
            parameters: Vec::new(),
            operations: Vec::new(),
            terminator: Terminator::Unreachable,
            place: None,
            subject: None,
        })
    }

    pub fn add_parameter(&mut self, block: Block, ty: Type) -> Value {
        let parameter = self.add_value(Op::Parameter, ty, None);
        self.blocks[block].parameters.push(parameter);
        parameter
    }

    /// Makes a value for the caller to put in a block.
    pub fn add_value(&mut self, op: Op, ty: Type, place: Option<PlaceId>) -> Value {
        self.values.push(ValueData { op, ty, range: None, name: None, place, subject: None })
    }

    pub fn append(&mut self, block: Block, op: Op, ty: Type, place: Option<PlaceId>) -> Value {
        let value = self.add_value(op, ty, place);
        self.blocks[block].operations.push(value);
        value
    }

    /// The one value for this constant, so that equal constants are equal values.
    /// Nothing may change a constant in place.
    pub fn constant(&mut self, op: Op, ty: Type) -> Value {
        debug_assert!(op.is_constant());
        let values = &mut self.values;
        *self.constants.entry((ty, op)).or_insert_with_key(|(_, op)| {
            let op = op.clone();
            values.push(ValueData { op, ty, range: None, name: None, place: None, subject: None })
        })
    }

    pub(crate) fn find_constant(&self, op: Op, ty: Type) -> Option<Value> {
        self.constants.get(&(ty, op)).copied()
    }

    /// Renumbers the symbols, no two to the same. Only garbage may name one that `new` drops.
    pub(crate) fn map_symbols(&mut self, new: impl Fn(Pointee) -> Option<Pointee>) {
        let renumbered = |op: &Op| op.symbol().map(&new);
        for data in self.values.items_mut() {
            match (renumbered(&data.op), &mut data.op) {
                (None, _) => {}
                (Some(Some(Pointee::Function(id))), Op::Call { callee, .. }) => {
                    *callee = Callee::Direct(id);
                }
                (Some(pointee), op) => *op = pointee.map_or(Op::Undefined, Op::from),
            }
        }
        let constants = std::mem::take(&mut self.constants).into_iter();
        let kept = constants.filter(|((_, op), _)| renumbered(op) != Some(None));
        self.constants =
            kept.map(|((ty, _), value)| ((ty, self[value].op.clone()), value)).collect();
    }

    /// The constant with the low bits of `number`. For an `Address`, the caller first cuts
    /// `number` to the target's width.
    pub fn integer(&mut self, ty: Type, number: i64) -> Value {
        self.constant(Op::Integer(ty.unsigned(number)), ty)
    }

    /// The bits of an integer constant or a fixed address, read without a sign.
    pub fn as_integer(&self, value: Value) -> Option<i64> {
        match self.values[value].op {
            Op::Integer(number) => Some(number),
            _ => None,
        }
    }

    /// Whether an operation may reach a chip's register, so that it must make its own bus cycles
    /// and no others: no dummy read nearby, and the bytes of a word from the lowest address up.
    /// Every volatile load and store is exact until it is loosened.
    pub fn is_exact(&self, value: Value) -> bool {
        self[value].op.is_volatile() && !self.is_loose(value)
    }

    /// Whether an operation is volatile, but reaches memory, which extra reads do not harm.
    pub fn is_loose(&self, value: Value) -> bool {
        self[value].op.is_volatile() && self.loose.contains(&value)
    }

    /// Lets a volatile load or store use any instruction.
    pub fn loosen(&mut self, value: Value) {
        self.loose.insert(value);
    }

    /// Makes a value like one of this body's, for the caller to put in a block.
    pub fn duplicate(&mut self, value: Value) -> Value {
        let copy = self.values.push(self[value].clone());
        if self.is_loose(value) {
            self.loosen(copy);
        }
        copy
    }

    /// Tells the subject of a check, if it has one, what its operand can be.
    pub fn narrow_subject(&mut self, check: Value, known: Range) {
        let Some(ty) = self[check].op.checked_operand().map(|it| self[it].ty) else { return };
        if let Some(subject) = &mut self[check].subject {
            **subject = subject.within(ty, known);
        }
    }

    /// What is known of an integer value without any analysis.
    pub fn range_of(&self, value: Value) -> Range {
        let data = &self.values[value];
        match data.op {
            Op::Integer(number) => Range::new(number, number),
            Op::Compare(_) => Range::new(0, 1),
            _ => data.range.unwrap_or_else(|| Range::all_unsigned(data.ty)),
        }
    }
}

impl Index<Value> for Body {
    type Output = ValueData;

    fn index(&self, value: Value) -> &ValueData {
        &self.values[value]
    }
}

impl IndexMut<Value> for Body {
    fn index_mut(&mut self, value: Value) -> &mut ValueData {
        &mut self.values[value]
    }
}

impl Index<Block> for Body {
    type Output = BlockData;

    fn index(&self, block: Block) -> &BlockData {
        &self.blocks[block]
    }
}

impl IndexMut<Block> for Body {
    fn index_mut(&mut self, block: Block) -> &mut BlockData {
        &mut self.blocks[block]
    }
}
