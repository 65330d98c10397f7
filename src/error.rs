//! Why a program could not be built or started.

use crosspas_ir::Module;
use crosspas_linker::LinkError;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The diagnostics are in [`Compiler::messages`](crate::Compiler::messages).
    #[error("the source has errors")]
    Source,
    #[error(transparent)]
    Optimiser(#[from] crosspas_optimiser::Error),
    #[error(transparent)]
    Assembly(#[from] crosspas_backends::AssemblyErrors),
    #[error(transparent)]
    Link(LinkError),
    #[error(transparent)]
    Load(#[from] crosspas_simulator::MachineError),
    #[error(transparent)]
    System(#[from] crosspas_simulator::SystemError),
    #[error(transparent)]
    Output(#[from] crosspas_simulator::device::OutputError),
    #[error(transparent)]
    Object(#[from] crosspas_linker::ObjectError),
    #[error("there is no program among the inputs")]
    NoProgram,
    #[error("both {0} and {1} are programs")]
    TwoPrograms(String, String),
    /// Objects and sources that cannot be used, or not together.
    #[error("{0}")]
    Unfit(String),
    /// A fault in crosspas: what went wrong, and the details.
    #[error("internal error: {0}\n{1}")]
    Internal(&'static str, String),
}

impl From<LinkError> for Error {
    fn from(error: LinkError) -> Error {
        match &error {
            LinkError::Undefined(uses) if uses.iter().any(|(symbol, _)| symbol == Module::MAIN) => {
                Error::NoProgram
            }
            _ => Error::Link(error),
        }
    }
}
