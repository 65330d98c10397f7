//! One CPU with its memory and I/O page: loading, running, and looking inside.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::bus::Bus;
use crate::call_stack::CallStack;
use crate::cpu::Processor;
use crate::device::OutputError;
use crate::{Cpu, Device, Stop};

/// How many cycles may pass before the interrupt flag is looked at again.
const SLICE: u64 = 1 << 16;

/// A request that does not suit this machine.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum MachineError {
    #[error("{length} bytes at ${address:X} do not fit in the simulator's memory")]
    OutsideMemory { address: u32, length: usize },
    #[error("this CPU has no register called {0}")]
    UnknownRegister(String),
}

pub struct Machine<'host> {
    processor: Box<dyn Processor>,
    bus: Bus<'host>,
    calls: CallStack,
    /// The address of the instruction that stopped the machine, if one did.
    stopped_at: Option<u32>,
}

impl<'host> Machine<'host> {
    /// A machine as it is after reset, with nothing loaded. The program must set its own stack.
    pub fn new(cpu: Cpu, device: Device<'host>) -> Self {
        Self {
            processor: cpu.processor(),
            bus: Bus::new(cpu.address_space(), device),
            calls: CallStack::new(),
            stopped_at: None,
        }
    }

    /// Copies bytes into RAM or the vectors.
    pub fn load(&mut self, address: u32, bytes: &[u8]) -> Result<(), MachineError> {
        let io_page = self.bus.io_page();
        let (start, end) = (address as usize, address as usize + bytes.len());
        let clear_of_io = end <= io_page.start as usize || address >= io_page.end;
        let target = self.bus.memory.get_mut(start..end).filter(|_| clear_of_io);
        let outside = MachineError::OutsideMemory { address, length: bytes.len() };
        target.ok_or(outside)?.copy_from_slice(bytes);
        Ok(())
    }

    /// Sets the address of the next instruction.
    pub fn start_at(&mut self, address: u32) {
        self.processor.set_pc(address);
        self.stopped_at = None;
    }

    /// Runs until the program stops, `interrupted` is set, or [`Self::cycles`] reaches `max_cycles`.
    pub fn run(&mut self, max_cycles: u64, interrupted: &AtomicBool) -> Stop {
        loop {
            if self.cycles() >= max_cycles {
                return Stop::CycleLimit;
            }
            if interrupted.load(Ordering::Relaxed) {
                return Stop::Interrupted;
            }
            if let Some(stop) = self.run_until(max_cycles.min(self.cycles() + SLICE)) {
                return stop;
            }
        }
    }

    /// Executes one instruction, and says why if the machine stopped there.
    pub fn step(&mut self) -> Option<Stop> {
        self.run_until(self.cycles() + 1)
    }

    /// Delivers the program's output, whatever stopped it.
    pub fn finish(mut self) -> Result<(), OutputError> {
        self.bus.device.finish()
    }

    /// Cycles from the first instruction to the end of the latest.
    pub fn cycles(&self) -> u64 {
        self.bus.cycles
    }

    /// The address of the next instruction.
    pub fn pc(&self) -> u32 {
        self.processor.pc()
    }

    /// The address of the instruction that stopped the machine (or else of the next one), then
    /// that of each active call instruction, innermost first.
    pub fn backtrace(&self) -> Vec<u32> {
        std::iter::once(self.stopped_at.unwrap_or(self.pc())).chain(self.calls.sites()).collect()
    }

    /// The whole address space. The bytes under the I/O page mean nothing.
    pub fn memory(&self) -> &[u8] {
        &self.bus.memory
    }

    /// Every register but the program counter, by its customary name in lower case.
    pub fn registers(&self) -> Vec<(&'static str, u32)> {
        self.processor.registers()
    }

    pub fn register(&self, name: &str) -> Result<u32, MachineError> {
        Ok(self.processor.registers()[self.register_index(name)?].1)
    }

    /// Sets a register to as many low bits of `value` as it has.
    pub fn set_register(&mut self, name: &str, value: u32) -> Result<(), MachineError> {
        let index = self.register_index(name)?;
        self.processor.set_register(index, value);
        Ok(())
    }

    fn register_index(&self, name: &str) -> Result<usize, MachineError> {
        let index = self.registers().iter().position(|&(known, _)| known == name);
        index.ok_or_else(|| MachineError::UnknownRegister(name.to_owned()))
    }

    fn run_until(&mut self, cycles: u64) -> Option<Stop> {
        let stopped = self.processor.run_until(cycles, &mut self.bus, &mut self.calls);
        self.stopped_at = stopped.map(|(address, _)| address);
        stopped.map(|(_, stop)| stop)
    }
}
