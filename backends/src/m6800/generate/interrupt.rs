//! The code round an interrupt handler on the 6800, which has stacked every register by itself.

use crate::eight_bit::interrupt::Preserved;
use crate::generator::Writer;

/// Up to this many bytes are pushed one by one, and more in a loop.
const MOST_UNROLLED: u32 = 8;

pub fn enter(writer: &mut Writer, preserved: &Preserved) {
    for (number, span) in preserved.memory.iter().enumerate() {
        let (label, start, end) =
            (format!(".Save{number}"), span.at(0), span.at(span.length as i32));
        if span.length > MOST_UNROLLED {
            writer.lines(&format!(
                "ldx #{start} / {label}: / ldaa 0,x / psha / inx / cpx #{end} / bne {label}"
            ));
        } else {
            (0..span.length as i32)
                .for_each(|at| writer.lines(&format!("ldaa {} / psha", span.at(at))));
        }
    }
}

pub fn leave(writer: &mut Writer, preserved: &Preserved) {
    for (number, span) in preserved.memory.iter().enumerate().rev() {
        let (label, start, end) =
            (format!(".Restore{number}"), span.at(0), span.at(span.length as i32));
        if span.length > MOST_UNROLLED {
            writer.lines(&format!(
                "ldx #{end} / {label}: / dex / pula / staa 0,x / cpx #{start} / bne {label}"
            ));
        } else {
            (0..span.length as i32)
                .rev()
                .for_each(|at| writer.lines(&format!("pula / staa {}", span.at(at))));
        }
    }
    writer.lines("rti");
}
