//! The code round an interrupt handler whose callees keep variables in globals.

use crosspas_ir::Global;

use crate::generator::Writer;

/// More than the wrapper takes for itself, and for each global.
const MOST_BYTES: u32 = 40;

/// Stacks the memory, calls the code that follows, restores the memory and ends the interrupt.
/// Writes nothing if there is no such memory. Returns the most bytes that this takes.
pub fn preserve(writer: &mut Writer, memory: &[&Global]) -> u32 {
    if memory.is_empty() {
        return 0;
    }
    writer.lines("move.l a0,-(sp)");
    for (number, Global { name, size, .. }) in memory.iter().enumerate() {
        writer.lines(&format!("lea ({name}).l,a0 / .save{number}: / move.b (a0)+,-(sp)"));
        writer.lines(&format!("cmpa.l #{name}+{size},a0 / bne.s .save{number}"));
    }
    writer.lines("jbsr .body");
    for (number, Global { name, size, .. }) in memory.iter().enumerate().rev() {
        writer.lines(&format!("lea ({name}+{size}).l,a0 / .restore{number}: / move.b (sp)+,-(a0)"));
        writer.lines(&format!("cmpa.l #{name},a0 / bne.s .restore{number}"));
    }
    writer.lines("movea.l (sp)+,a0 / rte / .body:");
    MOST_BYTES * (1 + memory.len() as u32)
}
