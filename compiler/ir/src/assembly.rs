//! Inline assembly, which the IR carries without reading it.

use crate::{Function, Linkage, Module, Pointee, Signature};

/// The text that takes the place of each call of its function. It may change the registers that
/// the CPU's convention does not preserve and any that it names, read and write all memory that
/// has escaped, and call the functions that it names.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Assembly {
    pub lines: Vec<AssemblyLine>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct AssemblyLine {
    /// `FILE:LINE`, for the assembler's errors.
    pub origin: String,
    /// A label that comes first is defined by the line.
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    /// A label of the block, which each copy of the block spells differently.
    Label(String),
    Address(Pointee),
}

impl Assembly {
    /// Starts a line that names things but makes no code.
    pub const COMMENT: &str = ";";

    /// The lines that are not comments.
    pub fn code(&self) -> impl Iterator<Item = &AssemblyLine> {
        let is_comment =
            |piece: &Piece| matches!(piece, Piece::Text(text) if text == Self::COMMENT);
        self.lines.iter().filter(move |line| !line.pieces.first().is_some_and(is_comment))
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.lines.iter().flat_map(|line| &line.pieces)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.pieces().filter_map(|piece| match piece {
            Piece::Text(text) => Some(text.as_str()),
            _ => None,
        })
    }

    pub(crate) fn pointees_mut(&mut self) -> impl Iterator<Item = &mut Pointee> {
        self.lines.iter_mut().flat_map(|line| &mut line.pieces).filter_map(|piece| match piece {
            Piece::Address(pointee) => Some(pointee),
            _ => None,
        })
    }
}

impl Function {
    /// Assembly that makes no code. No access to memory that has escaped, or that a pointer leads
    /// to, is cached, dropped or moved across a call of it.
    pub fn barrier(name: String) -> Function {
        let pieces = vec![Piece::Text(Assembly::COMMENT.into())];
        let assembly =
            Some(Assembly { lines: vec![AssemblyLine { origin: String::new(), pieces }] });
        let heading = Function::imported(name, Signature::PROCEDURE, false);
        Function { linkage: Linkage::Private, assembly, ..heading }
    }

    /// What the function's assembly names, if it has any.
    pub fn named_by_assembly(&self) -> impl Iterator<Item = Pointee> {
        self.assembly.iter().flat_map(Assembly::pieces).filter_map(|piece| match piece {
            Piece::Address(pointee) => Some(*pointee),
            _ => None,
        })
    }
}

impl Module {
    /// The symbols that are named outside any body: by initialisers and by inline assembly.
    pub fn named_outside_bodies(&self) -> impl Iterator<Item = Pointee> {
        let initialisers = self.globals.items().iter().flat_map(|global| &global.initialiser);
        let in_data = initialisers.flat_map(|data| &data.addresses).map(|&(_, pointee)| pointee);
        in_data.chain(self.functions.items().iter().flat_map(Function::named_by_assembly))
    }
}
