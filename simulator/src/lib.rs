//! Four cycle-exact CPUs and one simple machine around them. See `docs/simulator.md`.

pub mod device;
mod host;

pub use device::{Device, Halt};
pub use host::{Host, MemoryHost, SystemHost};
