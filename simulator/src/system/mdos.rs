//! MDOS: its console calls, and its records in the host's files.
//!
//! An ASCII record is a line. The host keeps only the data of binary records.

use std::collections::BTreeMap;

use super::guest::{Answer, CARRY, Guest};
use super::names::Names;
use super::terminal::{RETURN, Terminal};
use super::{Calls, SystemError, command_line};
use crate::host::{FILE_SPACE, plain_text};
use crate::{Halt, Machine, Stop};

const COMMAND_LINE: u16 = 0xAE;
const LONGEST_COMMAND: usize = 79;
const COMMAND_POINTER: u32 = 0xFE;
const END_OF_RAM: u32 = 0x010A;

const RESRV: u8 = 0x00;
const RELES: u8 = 0x01;
const OPEN: u8 = 0x02;
const CLOSE: u8 = 0x03;
const GETRC: u8 = 0x04;
const PUTRC: u8 = 0x05;
const PUTLS: u8 = 0x08;
const KEYIN: u8 = 0x09;
const DSPLY: u8 = 0x0A;
const DSPLX: u8 = 0x0B;
const DSPLZ: u8 = 0x0C;
const MDENT: u8 = 0x1A;

// From the start of an I/O control block.
const MODE: u32 = 1;
const NEXT: u32 = 2;
const FIRST: u32 = 4;
const LAST: u32 = 6;
const DEVICE: u32 = 8;
const NAME: u32 = 11;
const FLAGS: u32 = 23;
const SECTOR: u32 = 31;

// Of its mode and its flags.
const DIRECTION: u8 = 3;
const INPUT: u8 = 1;
const OUTPUT: u8 = 2;
const TRUNCATE: u8 = 8;
const FORMAT: u8 = 7;
const ASCII_RECORDS: u8 = 5;

const SUFFIX_LETTERS: usize = 2;
const LONGEST_BINARY_RECORD: usize = 254;
const SECTOR_BYTES: usize = 128;
const EOT: u8 = 4;

enum Error {
    NoDevice = 1,
    NotReady = 4,
    Exists = 6,
    NotFound = 7,
    NotOpen = 8,
    EndOfFile = 9,
    Overflow = 13,
    DiskFull = 18,
}

struct File {
    /// The printer has none, and writes to the console.
    name: Option<String>,
    direction: u8,
    is_text: bool,
    bytes: Vec<u8>,
    position: usize,
}

pub struct Mdos {
    terminal: Terminal,
    names: Names,
    /// By the address of the control block.
    open: BTreeMap<u32, File>,
}

impl Mdos {
    pub fn install(machine: &mut Machine, arguments: &[String]) -> Result<Mdos, SystemError> {
        machine.load(COMMAND_LINE.into(), &command_line(arguments, LONGEST_COMMAND)?)?;
        machine.load(COMMAND_POINTER, &COMMAND_LINE.to_be_bytes())?;
        machine.load(END_OF_RAM, &0xDFFF_u16.to_be_bytes())?;
        let (terminal, open) = Default::default();
        Ok(Mdos { terminal, names: Names::new(arguments, SUFFIX_LETTERS), open })
    }

    fn open(&mut self, guest: &mut Guest, block: u32) -> Result<(), Error> {
        let direction = guest.byte(block + MODE) & DIRECTION;
        let name = match &(guest.word(block + DEVICE) as u16).to_be_bytes() {
            b"DK" => Some(self.names.on_host(guest, block + NAME)),
            b"LP" if direction == OUTPUT => None,
            _ => return Err(Error::NoDevice),
        };
        let mut bytes = Vec::new();
        if let Some(name) = &name {
            match (direction, guest.host().load(name)) {
                (OUTPUT, Ok(_)) => return Err(Error::Exists),
                (OUTPUT, _) => guest.host().store(name, &[]).map_err(|_| Error::NotReady)?,
                (_, loaded) => bytes = loaded.map_err(|_| Error::NotFound)?,
            }
        }
        let is_text = guest.byte(block + FLAGS) & FORMAT == ASCII_RECORDS;
        let bytes = if is_text { plain_text(&bytes) } else { bytes };
        self.open.insert(block, File { name, direction, is_text, bytes, position: 0 });
        Ok(())
    }

    fn close(&mut self, guest: &mut Guest, block: u32) -> Result<(), Error> {
        let file = self.open.remove(&block).ok_or(Error::NotOpen)?;
        let is_cut = file.direction != INPUT && guest.byte(block + MODE) & TRUNCATE != 0;
        let done = match &file.name {
            Some(name) if file.direction == OUTPUT => guest.host().store(name, &file.bytes),
            Some(name) if is_cut && file.position == 0 => guest.host().remove(name),
            _ => Ok(()),
        };
        done.map_err(|_| Error::NotReady)
    }

    fn file_call(&mut self, guest: &mut Guest, number: u8, block: u32) -> Answer<Error> {
        let first = guest.word(block + FIRST);
        let room = (guest.word(block + LAST) + 1).saturating_sub(first) as usize;
        match (number, self.open.get_mut(&block)) {
            (RESRV | RELES, _) => Ok(Ok(())),
            (OPEN, _) => Ok(self.open(guest, block)),
            (CLOSE, _) => Ok(self.close(guest, block)),
            (GETRC, Some(file)) if file.direction != OUTPUT => match file.next_record(room) {
                Ok(record) => {
                    guest.store(first, &record)?;
                    guest.store_word(block + NEXT, first + record.len() as u32 - 1).map(Ok)
                }
                Err(error) => Ok(Err(error)),
            },
            (PUTRC, Some(file)) if file.direction == OUTPUT => {
                let record = guest.bytes_from(first).take(room).collect();
                file.put_record(guest, record)
            }
            // The host has no sectors, so only an empty one can be written.
            (PUTLS, Some(_)) => {
                let mut sector = guest.bytes_from(guest.word(block + SECTOR)).take(SECTOR_BYTES);
                if sector.all(|it| it == 0) {
                    Ok(Ok(()))
                } else {
                    Err(Stop::Unserved(PUTLS.into()))
                }
            }
            _ => Ok(Err(Error::NotOpen)),
        }
    }
}

impl File {
    fn next_record(&mut self, room: usize) -> Result<Vec<u8>, Error> {
        let rest = self.bytes.get(self.position..).filter(|rest| !rest.is_empty());
        let rest = rest.ok_or(Error::EndOfFile)?;
        let (record, taken) = if self.is_text {
            let line = rest.split(|&byte| byte == b'\n').next().unwrap_or(rest);
            ([line.strip_suffix(b"\r").unwrap_or(line), &[RETURN]].concat(), line.len() + 1)
        } else {
            let count = rest.len().min(LONGEST_BINARY_RECORD);
            (rest[..count].to_vec(), count)
        };
        self.position += taken;
        if record.len() > room { Err(Error::Overflow) } else { Ok(record) }
    }

    fn put_record(&mut self, guest: &mut Guest, mut record: Vec<u8>) -> Answer<Error> {
        if self.is_text {
            record.truncate(record.iter().take_while(|&&byte| byte != RETURN).count());
            record.push(b'\n');
        }
        match self.name {
            None => guest.write_console(&record)?,
            Some(_) if self.bytes.len() > FILE_SPACE => return Ok(Err(Error::DiskFull)),
            Some(_) => self.bytes.extend(record),
        }
        Ok(Ok(()))
    }
}

impl Calls for Mdos {
    fn call(&mut self, guest: &mut Guest) -> Result<(), Stop> {
        let (index, b) = (guest.register("x"), guest.register("b") as u8);
        match guest.byte(guest.machine.pc() + 1) {
            // MDOS has no exit status, but the library leaves one there.
            MDENT => return Err(Stop::Halt(Halt::Exit(b))),
            KEYIN => {
                let line = self.terminal.line(guest, b.saturating_sub(1).into())?;
                guest.store(index, &[&line[..], &[RETURN]].concat())?;
                guest.set_register("b", line.len() as u8);
            }
            DSPLZ => guest.write_console(&guest.text(index, EOT))?,
            number @ (DSPLY | DSPLX) => {
                guest.write_console(
                    &guest.text(index, if number == DSPLY { RETURN } else { EOT }),
                )?;
                self.terminal.new_line(guest)?;
            }
            number @ (RESRV..=PUTRC | PUTLS) => {
                let status = self.file_call(guest, number, index)?.err().map_or(0, |it| it as u8);
                guest.store(index, &[status])?;
                guest.set_register("b", status);
                guest.set_flag("cc", CARRY, status != 0);
            }
            number => return Err(Stop::Unserved(number.into())),
        }
        guest.skip(2);
        Ok(())
    }
}
