//! The functions of FLEX's File Management System, on the host's files.
//!
//! A text has the host's line ends. Any other file is padded to whole sectors, as on a disk.

use std::collections::BTreeMap;

use crate::Stop;
use crate::host::plain_text;
use crate::system::guest::{Answer, Guest};
use crate::system::names::Names;
use crate::system::terminal::RETURN;

// The functions.
const NEXT_BYTE: u8 = 0;
const OPEN_TO_READ: u8 = 1;
const OPEN_TO_WRITE: u8 = 2;
const OPEN_TO_UPDATE: u8 = 3;
const CLOSE: u8 = 4;
const DELETE: u8 = 12;
const NEXT_SECTOR: u8 = 15;
const GET_RANDOM: u8 = 17;
const PUT_RANDOM: u8 = 18;
const OPEN_TO_APPEND: u8 = 19;
const LAST_FUNCTION: u8 = 22;

// From the start of a file control block.
const NAME: u32 = 4;
const SECTORS: u32 = 21;
const RANDOM: u32 = 23;
const RECORD: u32 = 32;
const RANDOM_INDEX: u32 = 35;
const UNPACKED: u32 = 59;

const EXTENSION_LETTERS: usize = 3;
/// A sector starts with a link and its number in the file.
const SECTOR_HEADER: usize = 4;
const SECTOR_BYTES: usize = 252;
/// The most that a disk holds.
const LARGEST_FILE: usize = 0xFF00 * SECTOR_BYTES;

pub enum Error {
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

pub struct FileSystem {
    names: Names,
    /// By the address of the control block.
    open: BTreeMap<u32, File>,
}

impl FileSystem {
    pub fn new(arguments: &[String]) -> FileSystem {
        FileSystem { names: Names::new(arguments, EXTENSION_LETTERS), open: BTreeMap::new() }
    }

    /// Does the function that a control block asks for.
    pub fn serve(&mut self, guest: &mut Guest, block: u32) -> Answer<Error> {
        let function = guest.byte(block);
        Ok(match function {
            OPEN_TO_READ | OPEN_TO_WRITE | OPEN_TO_UPDATE | OPEN_TO_APPEND => {
                return self.open(guest, block, function);
            }
            CLOSE => self.close(guest, block),
            DELETE => {
                let name = self.names.on_host(guest, block + NAME);
                guest.host().remove(&name).map_err(|_| Error::NotFound)
            }
            NEXT_BYTE | NEXT_SECTOR | GET_RANDOM | PUT_RANDOM => match self.open.get_mut(&block) {
                Some(file) => return file.transfer(guest, block, function),
                None => Err(Error::WrongState),
            },
            _ if function > LAST_FUNCTION => Err(Error::BadFunction),
            _ => return Err(Stop::Unserved(function.into())),
        })
    }

    fn open(&mut self, guest: &mut Guest, block: u32, function: u8) -> Answer<Error> {
        let name = self.names.on_host(guest, block + NAME);
        let (mode, bytes) = match (function, guest.host().load(&name)) {
            (OPEN_TO_WRITE, Ok(_)) => return Ok(Err(Error::Exists)),
            (OPEN_TO_WRITE, _) if guest.host().store(&name, &[]).is_ok() => {
                (Mode::Write, Vec::new())
            }
            (OPEN_TO_WRITE, _) => return Ok(Err(Error::WriteFault)),
            (OPEN_TO_READ, Ok(bytes)) => (Mode::Read, bytes),
            (OPEN_TO_UPDATE, Ok(bytes)) => (Mode::Update, padded(bytes)),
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
        guest.store(block, &[NEXT_BYTE])?;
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
    fn transfer(&mut self, guest: &mut Guest, block: u32, function: u8) -> Answer<Error> {
        let (is_text, data) = (guest.byte(block + UNPACKED) == 0, guest.register("a") as u8);
        let record = guest.word(block + RECORD) as usize;
        let index = usize::from(guest.byte(block + RANDOM_INDEX)).checked_sub(SECTOR_HEADER);
        let place = record.checked_sub(1).zip(index).map(|(it, index)| it * SECTOR_BYTES + index);
        let records = self.bytes.len().div_ceil(SECTOR_BYTES);
        let byte = match (function, self.mode, place.filter(|&it| it < self.bytes.len())) {
            (NEXT_BYTE, Mode::Write, _) => self.append(data, is_text),
            (NEXT_BYTE, _, _) => self.next(is_text).ok_or(Error::EndOfFile),
            (NEXT_SECTOR, Mode::Update, _) if record < records => {
                guest.store_word(block + RECORD, record as u32 + 1)?;
                Ok(data)
            }
            (GET_RANDOM, Mode::Update, Some(place)) => Ok(self.bytes[place]),
            (PUT_RANDOM, Mode::Update, Some(place)) => {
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
        // FLEX learns what kind of file it has only after opening it.
        if self.position == 0 && self.mode == Mode::Read {
            self.bytes = plain_text(&self.bytes);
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
