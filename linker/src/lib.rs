//! Relocatable objects, the linker that joins them into an image, and the image formats.

mod cpu;
mod model;

pub use cpu::{Cpu, UnknownCpu};
pub use model::{
    Definition, LineEntry, Object, Place, Relocation, RelocationKind, RelocationTarget, Section,
    SectionKind, StackNeed, Symbol,
};
