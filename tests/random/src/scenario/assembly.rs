//! Assembly that works on the program's bytes, for each CPU.

use crosspas_linker::Cpu;

use super::Writer;
use super::model::Code;
use crate::generator::text::{Lines, enclosed};

/// `@` stands for an operand, and `;` parts instructions.
pub struct Instructions {
    pub load: &'static str,
    pub load_zero: &'static str,
    pub store: &'static str,
    pub compare: &'static str,
    flip: &'static str,
    increment: &'static str,
    reserve: &'static str,
    /// What starts and ends a handler that uses only these instructions.
    pub enter: &'static str,
    pub leave: &'static str,
    pub unmask: &'static str,
    pub mask: &'static str,
}

const M6800: Instructions = Instructions {
    load: "ldaa @",
    load_zero: "clra",
    store: "staa @",
    compare: "cmpa #@",
    flip: "eora #@",
    increment: "inc @",
    reserve: "rmb @",
    enter: "nop",
    leave: "rti",
    unmask: "cli",
    mask: "sei",
};

const MOS6502: Instructions = Instructions {
    load: "lda @",
    load_zero: "lda #0",
    store: "sta @",
    compare: "cmp #@",
    flip: "eor #@",
    enter: "pha",
    leave: "pla;rti",
    ..M6800
};

const M68000: Instructions = Instructions {
    load: "move.b @,d0",
    load_zero: "moveq #0,d0",
    store: "move.b d0,@",
    compare: "cmp.b #@,d0",
    flip: "eor.b #@,d0",
    increment: "addq.b #1,@",
    reserve: "ds.b @",
    enter: "move.l d0,-(sp)",
    leave: "move.l (sp)+,d0;rte",
    unmask: "move #$2000,sr",
    mask: "move #$2700,sr",
};

pub fn spell(template: &str, operand: impl ToString) -> Lines {
    template.split(';').map(|it| format!("  {}", it.replace('@', &operand.to_string()))).collect()
}

impl Writer {
    pub(super) fn instructions(&self) -> &'static Instructions {
        match self.cpu {
            Cpu::Mos6502 => &MOS6502,
            Cpu::M6800 | Cpu::M6809 => &M6800,
            Cpu::M68000 => &M68000,
        }
    }

    /// Changes a byte variable of a scope up to `ceiling`. `prefix` makes its name a symbol.
    pub(super) fn byte_operation(&mut self, ceiling: usize, prefix: &str) -> Code {
        let (byte, cpu) = (self.type_named("byte"), self.instructions());
        let variable = |it: &mut Self| {
            let level = it.some_level(ceiling);
            let place = it.variable(level, &byte);
            let symbol = format!("{prefix}{}", place.text);
            it.symbols.extend((!prefix.is_empty()).then(|| symbol.clone()));
            (place, symbol)
        };
        let (to, target) = variable(self);
        let (lines, result) = if self.dice.chance(50) {
            let value = to.clone().read();
            (spell(cpu.increment, target), value.clone().map(String::new(), value.range, |n| n + 1))
        } else {
            let ((from, source), bits) = (variable(self), self.dice.between(1, 255));
            let lines = [spell(cpu.load, source), spell(cpu.flip, bits), spell(cpu.store, target)];
            let value = from.read();
            (lines.concat(), value.clone().map(String::new(), value.range, move |n| n ^ bits))
        };
        Code { lines, ..to.assign(result) }
    }

    /// Sizes are often near the reach of a branch.
    fn padding(&mut self) -> Code {
        let (near, far) = (self.dice.between(40, 140), self.dice.between(16_000, 20_000));
        let huge = if self.cpu == Cpu::M68000 { far } else { far / 20 };
        let size = 2 * self.dice.pick(&[2, near / 2, near, near, 200, huge]);
        let (label, reserve) = (self.name("over"), self.instructions().reserve);
        let lines = [spell("jra @", &label), spell(reserve, size), vec![format!("{label}: nop")]];
        Code::new(lines.concat(), |_| Ok(()))
    }

    pub(super) fn asm_block(&mut self) -> Option<Code> {
        let pieces = (0..self.dice.between(1, 3)).map(|_| match self.dice.chance(35) {
            true if self.style.handler.is_none() => self.padding(),
            _ => self.byte_operation(self.top(), ""),
        });
        let Code { lines, run } = Code::sequence(pieces.collect::<Vec<_>>());
        Some(Code { lines: enclosed("asm", lines, "end;"), run })
    }
}
