//! Stands in for the stages that are not written yet. Each goes when the real one arrives.

use crosspas_backends::generator;
use crosspas_ir::Module;
use crosspas_linker::{Cpu, Object};

#[derive(Debug, thiserror::Error)]
#[error("there is no assembler yet")]
pub struct AssemblyErrors;

pub fn assemble(_: &str, _: &str, _: Cpu) -> Result<Object, AssemblyErrors> {
    Err(AssemblyErrors)
}

pub fn generate(_: &Module, _: Cpu, _: &generator::Options) -> String {
    " there is no code generator yet\n".to_owned()
}
