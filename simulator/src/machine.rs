//! One CPU with its memory and I/O page, or on a board: loading, running, and looking inside.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::bus::Bus;
use crate::cpu::{Processor, Wait};
use crate::device::OutputError;
use crate::trace::Trace;
use crate::{Access, Board, Cpu, Device, Exception, Host, Interrupt, Moment, Stop};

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
    cpu: Cpu,
    processor: Box<dyn Processor>,
    bus: Bus<'host>,
    trace: Trace,
    /// The instruction that is waiting for an interrupt, with its address.
    waiting: Option<(u32, Wait)>,
    /// The address of the instruction that stopped the machine, if one did.
    stopped_at: Option<u32>,
}

impl<'host> Machine<'host> {
    /// A machine as it is after reset, with nothing loaded. The program must set its own stack.
    pub fn new(cpu: Cpu, device: Device<'host>) -> Self {
        Self::with_bus(cpu, Bus::new(cpu.address_space(), device))
    }

    /// The same with a board's memory and chip. The device is only the chip's terminal.
    pub fn on_board(cpu: Cpu, board: Board, device: Device<'host>) -> Self {
        Self::with_bus(cpu, Bus::of_board(cpu.address_space(), board, device))
    }

    fn with_bus(cpu: Cpu, bus: Bus<'host>) -> Self {
        let processor = cpu.processor();
        Self { cpu, processor, bus, trace: Trace::new(), waiting: None, stopped_at: None }
    }

    /// Copies bytes into RAM, ROM or the vectors.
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

    /// The byte that the routine which has just been called was given.
    pub fn byte_argument(&self) -> u8 {
        self.register(self.cpu.byte_register()).expect("the CPU has this register") as u8
    }

    /// Returns from the routine that has just been called, as if it had done its work.
    pub fn leave_routine(&mut self, result: u8) {
        self.set_register(self.cpu.byte_register(), result.into())
            .expect("the CPU has this register");
        self.processor.leave_routine(&mut self.bus);
        self.trace.calls.return_to(self.pc());
        self.stopped_at = None;
    }

    /// Makes the machine stop whenever it arrives at an address.
    pub fn break_at(&mut self, address: u32) {
        self.trace.breakpoints.add(address);
    }

    /// Starts to record the CPU's accesses at these addresses, in place of any that were watched.
    pub fn watch(&mut self, addresses: Range<u32>) {
        self.bus.watch(addresses);
    }

    /// What a chip at the watched addresses would have seen so far, dummy cycles included.
    pub fn accesses(&self) -> &[Access] {
        &self.bus.accesses
    }

    /// Interrupts before the next instruction, and says whether the mask allowed that.
    pub fn interrupt(&mut self, line: Interrupt) -> Result<bool, Stop> {
        let address = self.pc();
        let Some(cycles) = self.processor.interrupt(&mut self.bus, line)? else { return Ok(false) };
        self.bus.cycles += u64::from(cycles);
        self.trace.calls.call(self.waiting.take().map_or(address, |(site, _)| site), address);
        self.bus.stop.take().map_or(Ok(true), Err)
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
        self.bus.wiring.iter_mut().for_each(|wiring| wiring.finish(&mut self.bus.device));
        self.bus.device.finish()
    }

    pub(crate) fn device(&mut self) -> &mut Device<'host> {
        &mut self.bus.device
    }

    pub fn host(&mut self) -> &mut dyn Host {
        self.bus.device.host()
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
        let here = self.stopped_at.or(self.waiting.map(|(address, _)| address));
        std::iter::once(here.unwrap_or(self.pc())).chain(self.trace.calls.sites()).collect()
    }

    /// How many calls and interrupts are active.
    pub fn depth(&self) -> usize {
        self.trace.calls.depth()
    }

    /// The last few instructions that were begun, the latest first.
    pub fn recent(&self) -> Vec<Moment> {
        self.trace.recent(self.processor.recorded_names())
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
        let mut stopped = None;
        while stopped.is_none() && self.cycles() < cycles {
            stopped = match self.bus.wiring {
                Some(_) => self.step_on_board(),
                None => self.processor.run_until(cycles, &mut self.bus, &mut self.trace),
            };
        }
        self.stopped_at = stopped.map(|(address, _)| address);
        stopped.map(|(_, stop)| stop)
    }

    /// Takes an interrupt, waits for one, or else executes an instruction.
    fn step_on_board(&mut self) -> Option<(u32, Stop)> {
        let Bus { wiring, device, cycles, .. } = &mut self.bus;
        if let Some(line) = wiring.as_mut()?.request(device, *cycles) {
            match self.interrupt(line) {
                Ok(true) => return None,
                Ok(false) => _ = self.waiting.take_if(|(_, wait)| wait.ends_when_masked),
                Err(stop) => return Some((self.pc(), stop)),
            }
        }
        const NO_INTERRUPT: Stop = Stop::Exception(Exception::Wait);
        if let Some((address, _)) = self.waiting {
            let next = self.bus.wiring.as_ref()?.next_event();
            self.bus.cycles = next.map_or(self.cycles(), |time| time.max(self.cycles() + 1));
            return next.is_none().then_some((address, NO_INTERRUPT));
        }
        match self.processor.run_until(self.cycles() + 1, &mut self.bus, &mut self.trace) {
            Some((address, NO_INTERRUPT)) => {
                let wait = self.processor.begin_wait(&mut self.bus);
                self.bus.cycles += u64::from(wait.cycles);
                self.waiting = Some((address, wait));
                None
            }
            stopped => stopped,
        }
    }
}
