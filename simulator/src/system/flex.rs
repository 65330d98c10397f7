//! FLEX: its console routines, and the functions of its file system on the host's files.
//!
//! A text has the host's line ends. Any other file is padded to whole sectors, as on a disk.

use std::collections::BTreeMap;

use super::guest::{CARRY, Guest, ZERO};
use super::terminal::{RETURN, Terminal};
use super::{Calls, SystemError, command_line};
use crate::{Cpu, Halt, Machine, Stop};

// From the start of FLEX.
const LINE_BUFFER: u32 = 0x0080;
const COMMAND_END: u32 = 0x0C02;
const WORK_DRIVE: u32 = 0x0C0C;
const DATE: u32 = 0x0C0E;
const LINE_POINTER: u32 = 0x0C14;
const MEMEND: u32 = 0x0C2B;
const ENTRIES: std::ops::Range<u32> = 0x0D00..0x0D51;
const WARMS: u32 = 0x0D03;
const GETCHR: u32 = 0x0D15;
const PUTCHR: u32 = 0x0D18;
const PSTRNG: u32 = 0x0D1E;
const PCRLF: u32 = 0x0D24;
const NXTCH: u32 = 0x0D27;
const FMS: u32 = 0x1406;

/// `swi`, `rts` and `nop`, in the place of a jump.
const ENTRY: [u8; 3] = [0x3F, 0x39, 0x12];
const EOT: u8 = 4;

// From the start of a file control block.
const ERROR: u32 = 1;
const NAME: u32 = 4;
const SECTORS: u32 = 21;
const RANDOM: u32 = 23;
const RECORD: u32 = 32;
const RANDOM_INDEX: u32 = 35;
const UNPACKED: u32 = 59;

const SECTOR_BYTES: usize = 252;
/// The most that a disk holds.
const LARGEST_FILE: usize = 0xFF00 * SECTOR_BYTES;

enum Error {
    BadFunction = 1,
    Exists = 3,
    NotFound = 4,
    DiskFull = 7,
    EndOfFile = 8,
    WriteFault = 10,
    WrongState = 18,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Read,
    Write,
    Update,
}

struct File {
    name: String,
    mode: Mode,
    bytes: Vec<u8>,
    position: usize,
    changed: bool,
}

pub struct Flex {
    base: u32,
    terminal: Terminal,
    arguments: Vec<String>,
    /// By the address of the control block.
    open: BTreeMap<u32, File>,
}

impl Flex {
    pub fn install(
        cpu: Cpu,
        machine: &mut Machine,
        arguments: &[String],
    ) -> Result<Flex, SystemError> {
        let base = if cpu == Cpu::M6800 { 0xA000 } else { 0xC000 };
        machine.load(base + ENTRIES.start, &ENTRY.repeat(ENTRIES.len() / ENTRY.len()))?;
        machine.load(base + FMS - 6, &ENTRY.repeat(3))?;
        machine.load(base + LINE_BUFFER, &command_line(arguments, 127)?)?;
        machine.load(base + LINE_POINTER, &((base + LINE_BUFFER) as u16).to_be_bytes())?;
        machine.load(base + MEMEND, &((base - 1) as u16).to_be_bytes())?;
        machine.load(base + COMMAND_END, b":")?;
        machine.load(base + WORK_DRIVE, &[0])?;
        machine.load(base + DATE, &[0; 3])?;
        let (terminal, open) = (Terminal::after_return(), BTreeMap::new());
        Ok(Flex { base, terminal, arguments: arguments.to_vec(), open })
    }

    /// A run of blanks counts as one, and the end of the command is never passed.
    fn next_character(&self, guest: &mut Guest) -> Result<(), Stop> {
        let place = guest.word(self.base + LINE_POINTER);
        let character = guest.byte(place);
        let passed = match character {
            b' ' => guest.bytes_from(place).take_while(|&it| it == b' ').count() as u32,
            RETURN => 0,
            _ => (character != guest.byte(self.base + COMMAND_END)).into(),
        };
        guest.set_register("a", character);
        guest.set_flag("cc", CARRY, !character.is_ascii_alphanumeric());
        guest.store_word(self.base + LINE_POINTER, place + passed)
    }

    fn name(&self, guest: &mut Guest, block: u32) -> String {
        let name = guest.padded_name(block + NAME, 8, 3);
        guest.host_name(name, &self.arguments)
    }

    /// The outer error stops the machine, and the inner is for the program.
    fn file_function(&mut self, guest: &mut Guest, block: u32) -> Result<Result<(), Error>, Stop> {
        let function = guest.byte(block);
        Ok(match function {
            1 | 2 | 3 | 19 => return self.open(guest, block, function),
            4 => self.close(guest, block),
            12 => {
                let name = self.name(guest, block);
                guest.host().remove(&name).map_err(|_| Error::NotFound)
            }
            0 | 15 | 17 | 18 => match self.open.get_mut(&block) {
                Some(file) => return file.transfer(guest, block, function),
                None => Err(Error::WrongState),
            },
            23.. => Err(Error::BadFunction),
            _ => return Err(Stop::Unserved(function.into())),
        })
    }

    fn open(
        &mut self,
        guest: &mut Guest,
        block: u32,
        function: u8,
    ) -> Result<Result<(), Error>, Stop> {
        let name = self.name(guest, block);
        let (mode, bytes) = match (function, guest.host().load(&name)) {
            (2, Ok(_)) => return Ok(Err(Error::Exists)),
            (2, _) if guest.host().store(&name, &[]).is_ok() => (Mode::Write, Vec::new()),
            (2, _) => return Ok(Err(Error::WriteFault)),
            (1, Ok(bytes)) => (Mode::Read, bytes),
            (3, Ok(bytes)) => (Mode::Update, padded(bytes)),
            (_, Ok(bytes)) => (Mode::Write, padded(bytes)),
            (_, Err(_)) => return Ok(Err(Error::NotFound)),
        };
        if bytes.len() > LARGEST_FILE {
            return Ok(Err(Error::DiskFull));
        }
        guest.store_word(block + SECTORS, bytes.len().div_ceil(SECTOR_BYTES) as u32)?;
        guest.store(block + RANDOM, &[0])?;
        guest.store_word(block + RECORD, 0)?;
        guest.store(block + UNPACKED, &[0])?;
        guest.store(block, &[0])?;
        self.open.insert(block, File { name, mode, bytes, position: 0, changed: false });
        Ok(Ok(()))
    }

    fn close(&mut self, guest: &mut Guest, block: u32) -> Result<(), Error> {
        let File { name, bytes, changed, .. } =
            self.open.remove(&block).ok_or(Error::WrongState)?;
        let bytes = if guest.byte(block + UNPACKED) == 0 { bytes } else { padded(bytes) };
        if changed {
            guest.host().store(&name, &bytes).map_err(|_| Error::WriteFault)
        } else {
            Ok(())
        }
    }
}

fn padded(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(SECTOR_BYTES), 0);
    bytes
}

impl File {
    fn transfer(
        &mut self,
        guest: &mut Guest,
        block: u32,
        function: u8,
    ) -> Result<Result<(), Error>, Stop> {
        let (is_text, data) = (guest.byte(block + UNPACKED) == 0, guest.register("a") as u8);
        let record = guest.word(block + RECORD) as usize;
        let index = usize::from(guest.byte(block + RANDOM_INDEX)).checked_sub(4);
        let place = record.checked_sub(1).zip(index).map(|(it, index)| it * SECTOR_BYTES + index);
        let records = self.bytes.len().div_ceil(SECTOR_BYTES);
        let byte = match (function, self.mode, place.filter(|&it| it < self.bytes.len())) {
            (0, Mode::Write, _) => self.append(data, is_text),
            (0, _, _) => self.next(is_text).ok_or(Error::EndOfFile),
            (15, Mode::Update, _) if record < records => {
                guest.store_word(block + RECORD, record as u32 + 1)?;
                Ok(data)
            }
            (17, Mode::Update, Some(place)) => Ok(self.bytes[place]),
            (18, Mode::Update, Some(place)) => {
                (self.bytes[place], self.changed) = (data, true);
                Ok(data)
            }
            (_, Mode::Update, _) => Err(Error::EndOfFile),
            _ => Err(Error::WrongState),
        };
        Ok(byte.map(|byte| guest.set_register("a", byte)))
    }

    fn append(&mut self, data: u8, is_text: bool) -> Result<u8, Error> {
        match data {
            _ if self.bytes.len() >= LARGEST_FILE => return Err(Error::DiskFull),
            0 if is_text => {}
            RETURN if is_text => self.bytes.push(b'\n'),
            _ => self.bytes.push(data),
        }
        self.changed = true;
        Ok(data)
    }

    fn next(&mut self, is_text: bool) -> Option<u8> {
        if !is_text {
            let end = self.bytes.len().next_multiple_of(SECTOR_BYTES);
            let byte = (self.position < end).then(|| self.bytes.get(self.position).copied())?;
            self.position += 1;
            return byte.or(Some(0));
        }
        loop {
            let (&byte, rest) = self.bytes.get(self.position..)?.split_first()?;
            self.position += 1;
            match byte {
                0 => {}
                RETURN if rest.starts_with(b"\n") => {}
                b'\n' => return Some(RETURN),
                _ => return Some(byte),
            }
        }
    }
}

impl Calls for Flex {
    fn call(&mut self, guest: &mut Guest) -> Result<(), Stop> {
        let (address, index) = (guest.machine.pc(), guest.register("x"));
        match address.wrapping_sub(self.base) {
            // FLEX has no exit status, but the library leaves one there.
            WARMS => return Err(Stop::Halt(Halt::Exit(guest.register("b") as u8))),
            GETCHR => {
                let key = self.terminal.key(guest)?;
                guest.set_register("a", key);
            }
            PUTCHR => guest.write_console(&[guest.register("a") as u8])?,
            PCRLF => self.terminal.new_line(guest)?,
            NXTCH => self.next_character(guest)?,
            PSTRNG => {
                self.terminal.new_line(guest)?;
                guest.write_console(&guest.text(index, EOT))?;
            }
            FMS => {
                let error = self.file_function(guest, index)?.err().map_or(0, |it| it as u8);
                guest.store(index + ERROR, &[error])?;
                guest.set_flag("cc", ZERO, error == 0);
            }
            _ => return Err(Stop::Unserved(address)),
        }
        guest.skip(1);
        Ok(())
    }
}
