//! The console routines of the AIM 65's monitor.

use super::Calls;
use super::guest::Guest;
use super::terminal::Terminal;
use crate::{Halt, Machine, MachineError, Stop};

const MONITOR: std::ops::Range<u32> = 0xE000..0xFF00;
const BRK: u8 = 0x00;
const RTS: u8 = 0x60;

const COMIN: u32 = 0xE1A1;
const READ: u32 = 0xE93C;
const REDOUT: u32 = 0xE973;
const OUTPUT: u32 = 0xE97A;
const INALL: u32 = 0xE993;
const OUTALL: u32 = 0xE9BC;
const CRLF: u32 = 0xE9F0;

pub struct Aim65(Terminal);

impl Aim65 {
    pub fn install(machine: &mut Machine) -> Result<Aim65, MachineError> {
        machine.load(MONITOR.start, &vec![BRK; MONITOR.len()])?;
        for entry in [READ, REDOUT, OUTPUT, INALL, OUTALL, CRLF] {
            machine.load(entry + 1, &[RTS])?;
        }
        Ok(Aim65(Terminal::default()))
    }
}

impl Calls for Aim65 {
    fn call(&mut self, guest: &mut Guest) -> Result<(), Stop> {
        let accumulator = guest.register("a") as u8;
        match guest.machine.pc() {
            COMIN => return Err(Stop::Halt(Halt::Exit(accumulator))),
            READ | REDOUT | INALL => {
                let key = self.0.key(guest)?;
                guest.set_register("a", key);
            }
            OUTPUT | OUTALL => guest.write_console(&[accumulator])?,
            CRLF => self.0.new_line(guest)?,
            address => return Err(Stop::Unserved(address)),
        }
        guest.skip(1);
        Ok(())
    }
}
