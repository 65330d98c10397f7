//! The typed SSA IR: what the front end writes, the optimiser rewrites and the back ends read.
//!
//! A [`Module`] holds functions and globals. A [`Function`] is a graph of blocks; each block
//! takes parameters in place of phi nodes, runs a list of operations and ends in a
//! [`Terminator`]. An operation and its result are the same [`Value`].

mod arena;
mod assembly;
mod call_graph;
mod dominators;
pub mod evaluate;
mod fault;
mod flow;
mod function;
pub mod interpreter;
mod loops;
mod merge;
mod module;
mod operation;
mod parallel;
mod partition;
mod subject;
mod target;
mod terminator;
mod text;
mod types;
mod verify;

pub use arena::{Arena, Id, Table};
pub use assembly::{Assembly, AssemblyLine, Piece};
pub use call_graph::{CallGraph, strong_components};
pub use dominators::Dominators;
pub use fault::Fault;
pub use flow::{Blocks, Flow};
pub use function::{
    Block, BlockData, Body, Convention, Function, Signature, Slot, SlotData, Value, ValueData,
};
pub use loops::{Loop, LoopId, Loops};
pub use merge::MergeError;
pub use module::{
    FileId, FunctionId, Global, GlobalId, Initialiser, Linkage, Module, Place, PlaceId, Pointee,
};
pub use operation::{
    Access, BinaryOp, Callee, Condition, Conversion, Op, Signedness, Test, UnaryOp,
};
pub use parallel::map_in_parallel;
pub use partition::Partition;
pub use subject::{Offence, Subject};
pub use target::Target;
pub use terminator::{Case, Edge, Terminator};
pub use text::{ParseError, parse};
pub use types::{Range, Type};
pub use verify::{VerifyError, verify, verify_body, verify_legalised};
