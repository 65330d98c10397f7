//! The symbol table, with local labels and equates that refer forwards.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Position;
use super::value::{Base, Failure, Value};
use super::{Assembler, Expression, Fallible};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SymbolId(u32);

pub(super) struct Symbol {
    pub name: Rc<str>,
    pub meaning: Meaning,
    /// Where it was defined.
    pub position: Position,
    /// Where it was named by `xdef`.
    pub exported: Option<Position>,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Undefined,
    /// Named by `xref`. A definition in this source takes its place.
    External {
        direct: bool,
    },
    Label(Value),
    Equated(Value),
    /// Equated to an expression that has no value yet.
    Waiting(Expression),
    /// Given its value by `set`, which may give it another.
    Variable(Value),
}

impl Symbol {
    pub fn value(&self) -> Option<Value> {
        match self.meaning {
            Meaning::Label(value) | Meaning::Equated(value) | Meaning::Variable(value) => {
                Some(value)
            }
            _ => None,
        }
    }
}

/// Whether the name means something only between two ordinary labels.
pub(super) fn is_local(name: &str) -> bool {
    matches!(name.as_bytes(), [b'.' | b'@' | b'0'..=b'9', ..])
}

#[derive(Default)]
pub(super) struct Symbols {
    all: Vec<Symbol>,
    ordinary: FxHashMap<Rc<str>, SymbolId>,
    /// The local names met since the last ordinary label.
    local: FxHashMap<Rc<str>, SymbolId>,
}

impl Symbols {
    pub fn intern(&mut self, name: &str) -> SymbolId {
        let names = if is_local(name) { &mut self.local } else { &mut self.ordinary };
        if let Some(&symbol) = names.get(name) {
            return symbol;
        }
        let symbol = SymbolId(self.all.len() as u32);
        let name: Rc<str> = name.into();
        names.insert(name.clone(), symbol);
        let position = Position::default();
        self.all.push(Symbol { name, meaning: Meaning::Undefined, position, exported: None });
        symbol
    }

    /// Every symbol, in order of first mention.
    pub fn ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.all.len() as u32).map(SymbolId)
    }
}

impl Index<SymbolId> for Symbols {
    type Output = Symbol;

    fn index(&self, symbol: SymbolId) -> &Symbol {
        &self.all[symbol.0 as usize]
    }
}

impl IndexMut<SymbolId> for Symbols {
    fn index_mut(&mut self, symbol: SymbolId) -> &mut Symbol {
        &mut self.all[symbol.0 as usize]
    }
}

impl Assembler {
    pub(super) fn define(&mut self, name: &str, meaning: Meaning) -> Fallible {
        let id = self.symbols.intern(name);
        let symbol = &mut self.symbols[id];
        match (symbol.meaning, meaning) {
            (Meaning::Undefined | Meaning::External { .. }, _)
            | (Meaning::Variable(_), Meaning::Variable(_)) => {
                (symbol.meaning, symbol.position) = (meaning, self.position);
                Ok(())
            }
            _ => {
                let (file, line) = (self.errors.file(symbol.position), symbol.position.line);
                Err(format!("`{name}` is already defined, at {file}:{line}"))
            }
        }
    }

    pub(super) fn define_label(&mut self, name: &str) -> Fallible {
        if !is_local(name) {
            self.symbols.local = FxHashMap::default();
        }
        self.list_label(name);
        let here = self.label_location();
        self.define(name, Meaning::Label(here))
    }

    pub(super) fn equate(&mut self, name: &str, expression: Expression) -> Fallible {
        let meaning = match self.evaluate(expression) {
            // An external may yet turn out to be defined here.
            Ok(Value { base: Base::External(_), .. }) | Err(_) => Meaning::Waiting(expression),
            Ok(value) => Meaning::Equated(value),
        };
        self.define(name, meaning)
    }

    pub(super) fn import(&mut self, name: &str, direct: bool) {
        let symbol = self.symbols.intern(name);
        match &mut self.symbols[symbol].meaning {
            meaning @ Meaning::Undefined => *meaning = Meaning::External { direct },
            Meaning::External { direct: already } => *already |= direct,
            _ => {}
        }
    }

    pub(super) fn export(&mut self, name: &str) {
        let symbol = self.symbols.intern(name);
        self.symbols[symbol].exported = Some(self.position);
    }

    /// Tries to give a waiting symbol its value, and says whether it could.
    pub(super) fn settle_now(&mut self, symbol: SymbolId) -> bool {
        self.settle(symbol, &mut FxHashSet::default());
        self.symbols[symbol].value().is_some()
    }

    /// Gives a value to every waiting symbol that can have one.
    pub(super) fn settle_all(&mut self) {
        let mut tried = FxHashSet::default();
        for symbol in self.symbols.ids() {
            self.settle(symbol, &mut tried);
        }
    }

    /// Motorola gave system constants names such as `.OPEN`, so a local name that is missing from
    /// its own scope stands for the constant of that name, if the source has just one.
    pub(super) fn borrow_local_constants(&mut self) {
        let mut constants = FxHashMap::<Rc<str>, Option<Value>>::default();
        let mut missing = Vec::new();
        for id in self.symbols.ids().filter(|&id| is_local(&self.symbols[id].name)) {
            let symbol = &self.symbols[id];
            if let Meaning::Undefined = symbol.meaning {
                missing.push(id);
                continue;
            }
            let constant = symbol.value().filter(|value| value.base == Base::Zero);
            constants
                .entry(symbol.name.clone())
                .and_modify(|only| *only = None)
                .or_insert(constant);
        }
        for id in missing {
            if let Some(&Some(value)) = constants.get(&self.symbols[id].name) {
                self.symbols[id].meaning = Meaning::Equated(value);
            }
        }
    }

    /// Works depth first, on a stack of its own since a chain of equates may be of any length.
    fn settle(&mut self, symbol: SymbolId, tried: &mut FxHashSet<SymbolId>) {
        if !matches!(self.symbols[symbol].meaning, Meaning::Waiting(_)) || !tried.insert(symbol) {
            return;
        }
        let mut stack = vec![symbol];
        while let Some(symbol) = stack.pop() {
            let Meaning::Waiting(expression) = self.symbols[symbol].meaning else { continue };
            match self.evaluate(expression) {
                Ok(value) => self.symbols[symbol].meaning = Meaning::Equated(value),
                Err(Failure::Waiting(needed)) if tried.insert(needed) => {
                    stack.extend([symbol, needed]);
                }
                Err(_) => {}
            }
        }
    }
}
