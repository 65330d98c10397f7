//! Inline assembly: each block becomes a function whose text names globals.

use std::collections::BTreeMap;

use crosspas_ir::{self as ir, GlobalId, Linkage, Op, Piece, Pointee, Value};

use super::emitter::Emitter;
use super::frame::Resident;
use crate::tree::*;

/// A global that holds a variable of the stack while a block runs.
struct Stand {
    global: GlobalId,
    home: Value,
    /// What the global held before, if the block may run inside itself.
    earlier: Option<Value>,
}

impl Emitter<'_, '_> {
    pub fn assembly(&mut self, lines: &[AssemblyLine]) {
        let words = || lines.iter().flat_map(|line| &line.words);
        let calls = words().any(|word| matches!(word, AssemblyWord::Routine(_)));
        let name = format!(
            "{}..asm{}",
            self.symbols.symbol(self.routine),
            self.symbols.module.functions.len()
        );
        let library = self.symbols.module_of(self.routine).options.library;
        let function = self.symbols.declare(&name, &ir::Signature::PROCEDURE, library);
        let mut stands = BTreeMap::new();
        let lines = lines.iter().map(|line| {
            let location = self.symbols.sources.locate(line.span);
            let pieces =
                line.words.iter().map(|word| self.piece(word, calls, &mut stands)).collect();
            ir::AssemblyLine { origin: format!("{}:{}", location.file, location.line), pieces }
        });
        let assembly = ir::Assembly { lines: lines.collect() };
        let declared = &mut self.symbols.module.functions[function];
        (declared.linkage, declared.assembly) = (Linkage::Private, Some(assembly));
        self.effect(Op::Call { callee: ir::Callee::Direct(function), arguments: Vec::new() });

        for (&variable, stand) in &stands {
            let address = self.global_address(stand.global);
            self.move_variable(variable, stand.home, address);
            stand.earlier.into_iter().for_each(|it| self.move_variable(variable, address, it));
        }
        for word in words().filter(|_| self.full_checks).collect::<Vec<_>>() {
            if let AssemblyWord::Variable(variable, _) = *word {
                let address = self.variable_address(variable);
                self.mark_defined(address, self.tree[variable].ty);
            }
        }
    }

    fn piece(
        &mut self,
        word: &AssemblyWord,
        calls: bool,
        stands: &mut BTreeMap<VariableId, Stand>,
    ) -> Piece {
        match *word {
            AssemblyWord::Text(ref text) => Piece::Text(text.clone()),
            AssemblyWord::Label(ref label) => Piece::Label(label.clone()),
            AssemblyWord::Routine(routine) => {
                Piece::Address(Pointee::Function(self.symbols.entry(routine)))
            }
            AssemblyWord::Variable(variable, offset) => {
                let home = match self.tree[variable].storage {
                    Storage::Reference => self.home(Resident::Variable(variable)),
                    _ => self.variable_address(variable),
                };
                let global = match self.body[home].op {
                    Op::Global(global, _) => global,
                    _ => {
                        stands
                            .entry(variable)
                            .or_insert_with(|| self.stand_in(variable, home, calls))
                            .global
                    }
                };
                Piece::Address(Pointee::Global(global, offset as i32))
            }
        }
    }

    fn stand_in(&mut self, variable: VariableId, home: Value, calls: bool) -> Stand {
        let (size, alignment) = Resident::Variable(variable).layout(self.tree);
        let name =
            format!("{}.{}..asm", self.symbols.symbol(self.routine), self.tree[variable].name);
        let global = self.symbols.global(&name, Linkage::Private, (size, alignment));
        self.symbols.module.globals[global].local = true;
        let address = self.global_address(global);
        let earlier = calls.then(|| self.temporary(size, alignment));
        earlier.into_iter().for_each(|earlier| self.move_variable(variable, earlier, address));
        self.move_variable(variable, address, home);
        Stand { global, home, earlier }
    }

    fn move_variable(&mut self, variable: VariableId, to: Value, from: Value) {
        let (size, alignment) = Resident::Variable(variable).layout(self.tree);
        let size = self.size(size);
        self.effect(Op::Copy { to, from, size, aligned: alignment == self.tree.target.alignment });
    }
}
