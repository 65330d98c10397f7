//! Four cycle-exact CPUs and one simple machine around them. See `docs/simulator.md`.

mod board;
mod bus;
mod call_stack;
mod cpu;
pub mod device;
mod host;
mod machine;
mod stop;
mod system;
mod trace;

pub use board::{Board, Chip, END_OF_INPUT, Interrupt, Serial};
pub use bus::Access;
pub use cpu::Cpu;
pub use device::{Device, Halt};
pub use host::{Host, MemoryHost, SystemHost, Unopened};
pub use machine::{Machine, MachineError};
pub use stop::{Exception, Stop};
pub use system::{System, SystemError, load_cromix};
pub use trace::Moment;
