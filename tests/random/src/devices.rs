//! The chips that a program may talk to: registers, which must see exactly the bus cycles that the
//! source asks for, and a screen, which may also be read more often and in any order.

use std::ops::Range;

use crosspas_simulator::{Access, Machine};

/// Where the registers and the screen start. Each is a few bytes before the end of a page, since
/// the 6502 makes other cycles when it crosses one.
const REGISTERS: u32 = 0x0F8;
const SCREEN: u32 = 0x5F8;

/// From here on, stray reads do no harm.
const MEMORY: u32 = 0x400;

/// Memory that is not watched, where a program may leave pointers.
const SLOTS: u32 = 0x800;

#[derive(Clone, Copy, Debug)]
pub struct Devices {
    pub base: u32,
}

impl Devices {
    pub fn registers(self) -> u32 {
        self.base + REGISTERS
    }

    pub fn screen(self) -> u32 {
        self.base + SCREEN
    }

    pub fn slot(self, number: u32) -> u32 {
        self.base + SLOTS + 4 * (number % 512)
    }

    fn watched(self) -> Range<u32> {
        self.base..self.base + SLOTS
    }

    fn is_memory(self, address: u32) -> bool {
        address >= self.base + MEMORY
    }

    pub fn first_byte(address: u32) -> u8 {
        (address.wrapping_mul(0x9E37_79B9) >> 24) as u8
    }

    /// Reading a register changes it, so that its low bits take every value in turn.
    pub fn after_reading(self, address: u32, byte: u8) -> u8 {
        if self.is_memory(address) { byte } else { byte.wrapping_mul(5).wrapping_add(1) }
    }

    pub fn attach(self, machine: &mut Machine) {
        let bytes: Vec<_> = self.watched().map(Devices::first_byte).collect();
        machine.load(self.base, &bytes).expect("the devices are in memory");
        machine.watch(self.watched());
    }

    /// Answers the accesses after the first `answered`, and counts them in.
    pub fn answer(self, machine: &mut Machine, answered: &mut usize) {
        while let Some(&access) = machine.accesses().get(*answered) {
            let (address, byte) = match access {
                Access::Read(address, byte) => (address, self.after_reading(address, byte)),
                Access::Write(address, byte) => (address, byte),
            };
            machine.load(address, &[byte]).expect("the devices are in memory");
            *answered += 1;
        }
    }

    /// Says where `seen` departs from the `bursts`, each of which is one access of the source.
    pub fn compare(self, bursts: &[Vec<Access>], seen: &[Access]) -> Result<(), String> {
        let is_harmless = |it: &Access| matches!(*it, Access::Read(at, _) if self.is_memory(at));
        let mut rest = seen.iter().enumerate();
        let departure = |index: usize, wanted: &[Access]| {
            let (earlier, later) = seen.split_at(index);
            let (earlier, later) =
                (&earlier[index.saturating_sub(4)..], &later[..later.len().min(4)]);
            format!("after {earlier:X?}\nexpected: {wanted:X?}\nfound:    {later:X?}")
        };
        for burst in bursts {
            let mut wanted = burst.clone();
            while let Some(&(Access::Read(first, _) | Access::Write(first, _))) = wanted.first() {
                let (index, access) = rest.next().ok_or_else(|| departure(seen.len(), &wanted))?;
                let choices = if self.is_memory(first) { &wanted[..] } else { &wanted[..1] };
                match choices.iter().position(|it| it == access) {
                    Some(position) => _ = wanted.remove(position),
                    None if is_harmless(access) => {}
                    None => return Err(departure(index, &wanted)),
                }
            }
        }
        rest.find(|(_, it)| !is_harmless(it))
            .map_or(Ok(()), |(index, _)| Err(departure(index, &[])))
    }
}

#[cfg(test)]
mod tests {
    use super::Access::{Read, Write};
    use super::*;

    fn agrees(start: u32, seen: &[Access]) -> bool {
        let bursts = [vec![Write(start, 1), Write(start + 1, 2)], vec![Read(start, 1)]];
        Devices { base: 0 }.compare(&bursts, seen).is_ok()
    }

    #[test]
    fn a_screen_may_have_more_reads_and_its_bytes_in_any_order() {
        for (at, is_screen) in [(REGISTERS, false), (SCREEN, true)] {
            let (first, second, read) = (Write(at, 1), Write(at + 1, 2), Read(at, 1));
            assert!(agrees(at, &[first, second, read]));
            assert_eq!(agrees(at, &[second, first, read]), is_screen);
            assert_eq!(agrees(at, &[read, first, second, read, read]), is_screen);
            assert!(!agrees(at, &[first, read, second]));
            assert!(!agrees(at, &[first, second]));
            assert!(!agrees(at, &[first, second, read, first]));
        }
    }
}
