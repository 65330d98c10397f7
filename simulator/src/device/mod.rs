//! The I/O page: byte-wide registers for the console, files, arguments, the clock and stopping.

mod calendar;
mod calling;
mod direct;
mod files;

use std::io;

use crate::Host;
pub use calling::Launcher;
use files::Files;
pub use files::Status;

/// The number of bytes in the I/O page, which starts at address -256.
pub(crate) const PAGE_SIZE: u8 = 0xF0;

/// The offsets of the registers within the page.
pub mod register {
    pub const CONSOLE_DATA: u8 = 0;
    pub const CONSOLE_AT_END: u8 = 1;
    pub const EXIT: u8 = 2;
    pub const FAULT: u8 = 3;
    pub const FILE_HANDLE: u8 = 4;
    pub const FILE_DATA: u8 = 5;
    pub const FILE_AT_END: u8 = 6;
    pub const FILE_COMMAND: u8 = 7;
    pub const FILE_STATUS: u8 = 8;
    pub const FILE_NAME: u8 = 9;
    pub const ARGUMENT: u8 = 10;
    pub const ARGUMENT_DATA: u8 = 11;
    /// The first and least significant of four bytes.
    pub const CLOCK: u8 = 12;
    pub const CLOCK_LAST: u8 = 15;
    /// The first and least significant of four bytes.
    pub const POSITION: u8 = 16;
    pub const POSITION_LAST: u8 = 19;
    /// The first of the year since 1900, the month, the day, the hour and the minute.
    pub const CALENDAR: u8 = 20;
    pub const CALENDAR_LAST: u8 = 24;
}

/// What may be written to [`register::FILE_COMMAND`].
pub mod command {
    pub const OPEN: u8 = 1;
    pub const CREATE: u8 = 2;
    pub const REWIND: u8 = 3;
    pub const REWRITE: u8 = 4;
    pub const CLOSE: u8 = 5;
    pub const SEEK: u8 = 6;
    pub const TELL: u8 = 7;
    pub const TRUNCATE: u8 = 8;
    pub const REMOVE: u8 = 9;
    pub const OPEN_ERRORS: u8 = 10;
    pub const CALL: u8 = 11;
    pub const CHAIN: u8 = 12;
    pub const OPEN_TEXT: u8 = 13;
}

/// The handle that stands for the console.
const CONSOLE: u8 = 0;

/// Why a write to the device ends the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The program ended with this status.
    Exit(u8),
    /// The program reported the run-time error with this code.
    Fault(u8),
    /// Console output cannot be delivered, as when a pipe's reader has gone.
    ConsoleFailed(io::ErrorKind),
}

/// Output that could not be delivered when the program ended.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {name}: {cause}")]
pub struct OutputError {
    pub name: String,
    pub cause: io::Error,
}

/// The state behind the I/O page.
pub struct Device<'host> {
    host: &'host mut dyn Host,
    /// The next byte of console input once it has been fetched; `Some(None)` is the end.
    lookahead: Option<Option<u8>>,
    files: Files,
    handle: u8,
    status: Status,
    name: Vec<u8>,
    arguments: Vec<String>,
    argument_bytes: std::vec::IntoIter<u8>,
    clock: u64,
    latched_clock: u32,
    position: [u8; 4],
    latched_calendar: [u8; 5],
    launcher: Option<&'host dyn Launcher>,
}

impl<'host> Device<'host> {
    /// A device for a program with these command-line arguments (without its own name).
    pub fn new(host: &'host mut dyn Host, arguments: &[String]) -> Self {
        Self {
            host,
            lookahead: None,
            files: Files::default(),
            handle: CONSOLE,
            status: Status::Ok,
            name: Vec::new(),
            arguments: arguments.to_vec(),
            argument_bytes: Vec::new().into_iter(),
            clock: 0,
            latched_clock: 0,
            position: [0; 4],
            latched_calendar: [0; 5],
            launcher: None,
        }
    }

    pub fn host(&mut self) -> &mut dyn Host {
        self.host
    }

    /// Whether the console can be read without waiting.
    pub(crate) fn console_is_ready(&mut self) -> bool {
        self.lookahead.is_some() || self.host.console_is_ready()
    }

    /// Sets the time that the clock registers show.
    pub fn set_clock(&mut self, cycles: u64) {
        self.clock = cycles;
    }

    /// Reads a register. One that cannot be read gives zero.
    pub fn read(&mut self, offset: u8) -> u8 {
        use register::*;
        match offset {
            CONSOLE_DATA => self.read_console().unwrap_or(0),
            CONSOLE_AT_END => self.peek_console().is_none().into(),
            FILE_HANDLE => self.handle,
            FILE_DATA if self.handle == CONSOLE => self.read(CONSOLE_DATA),
            FILE_DATA => self.attempt(|device| device.files.read(device.handle)).unwrap_or(0),
            FILE_AT_END if self.handle == CONSOLE => self.read(CONSOLE_AT_END),
            FILE_AT_END => self.files.at_end(self.handle).into(),
            FILE_STATUS => std::mem::replace(&mut self.status, Status::Ok) as u8,
            ARGUMENT => self.arguments.len().try_into().unwrap_or(u8::MAX),
            ARGUMENT_DATA => self.argument_bytes.next().unwrap_or(0),
            CALENDAR..=CALENDAR_LAST => self.read_calendar(offset - CALENDAR),
            CLOCK..=CLOCK_LAST => self.read_clock(offset - CLOCK),
            POSITION..=POSITION_LAST => self.position[usize::from(offset - POSITION)],
            _ => 0,
        }
    }

    /// Writes a register, which may end the program. One that cannot be written ignores it.
    #[must_use]
    pub fn write(&mut self, offset: u8, value: u8) -> Option<Halt> {
        use register::*;
        match offset {
            CONSOLE_DATA => return self.write_console(value),
            EXIT => return Some(Halt::Exit(value)),
            FAULT => return Some(Halt::Fault(value)),
            FILE_HANDLE => self.handle = value,
            FILE_DATA if self.handle == CONSOLE => return self.write_console(value),
            FILE_DATA => _ = self.attempt(|device| device.write_file(device.handle, value)),
            FILE_COMMAND => _ = self.attempt(|device| device.obey(value)),
            FILE_NAME if self.name.len() <= files::LONGEST_NAME => self.name.push(value),
            ARGUMENT => self.select_argument(value),
            POSITION..=POSITION_LAST => self.position[usize::from(offset - POSITION)] = value,
            _ => {}
        }
        None
    }

    /// Delivers what the program wrote to the console and to files that it left open.
    pub fn finish(&mut self) -> Result<(), OutputError> {
        let files = self.files.save_all(self.host);
        let console = self.host.flush_console();
        files.and(console.map_err(|cause| OutputError { name: "standard output".into(), cause }))
    }

    fn peek_console(&mut self) -> Option<u8> {
        *self.lookahead.get_or_insert_with(|| self.host.read_console())
    }

    /// Gives nothing at the end of the input.
    pub(crate) fn read_console(&mut self) -> Option<u8> {
        self.peek_console().inspect(|_| self.lookahead = None)
    }

    pub(crate) fn write_console(&mut self, byte: u8) -> Option<Halt> {
        self.host.write_console(byte).err().map(|error| Halt::ConsoleFailed(error.kind()))
    }

    fn write_file(&mut self, handle: u8, byte: u8) -> Result<(), Status> {
        match self.files.is_error_stream(handle) {
            true => Ok(self.host.write_error(byte)?),
            false => self.files.write(handle, byte),
        }
    }

    /// The name that has been spelt, which is then cleared.
    fn take_name(&mut self) -> Result<String, Status> {
        let name = String::from_utf8(std::mem::take(&mut self.name)).ok();
        name.filter(|name| name.len() <= files::LONGEST_NAME).ok_or(Status::Failed)
    }

    fn select_opened(&mut self, opened: Result<u8, Status>) -> Result<(), Status> {
        self.handle = opened.unwrap_or(files::NO_FILE);
        opened.map(drop)
    }

    fn read_clock(&mut self, byte: u8) -> u8 {
        if byte == 0 {
            self.latched_clock = self.clock as u32;
        }
        self.latched_clock.to_le_bytes()[usize::from(byte)]
    }

    fn read_calendar(&mut self, field: u8) -> u8 {
        if field == 0 {
            self.latched_calendar = calendar::fields(self.host.now());
        }
        self.latched_calendar[usize::from(field)]
    }

    fn select_argument(&mut self, number: u8) {
        let argument = usize::from(number).checked_sub(1).and_then(|at| self.arguments.get(at));
        self.argument_bytes = argument.cloned().unwrap_or_default().into_bytes().into_iter();
    }

    /// Runs a file operation, keeping its error for the status register.
    fn attempt<T>(&mut self, operation: impl FnOnce(&mut Self) -> Result<T, Status>) -> Option<T> {
        operation(self).inspect_err(|&status| self.status = status).ok()
    }

    fn obey(&mut self, code: u8) -> Result<(), Status> {
        match code {
            command::OPEN | command::CREATE => {
                let (name, create) = (self.take_name(), code == command::CREATE);
                let opened = name.and_then(|name| self.files.open(self.host, name, create));
                self.select_opened(opened)
            }
            command::OPEN_TEXT => {
                self.obey(command::OPEN)?;
                self.files.take_as_text(self.handle)
            }
            command::OPEN_ERRORS => {
                let opened = self.files.open_error_stream();
                self.select_opened(opened)
            }
            command::REMOVE => {
                let name = self.take_name()?;
                Ok(self.host.remove(&name)?)
            }
            command::CHAIN => {
                self.position[0] = self.chain()?;
                Ok(())
            }
            command::CALL => {
                self.position[0] = self.call(self.position[0], self.position[1])?;
                Ok(())
            }
            command::REWIND | command::REWRITE | command::CLOSE if self.handle == CONSOLE => Ok(()),
            command::REWIND => self.files.seek(self.handle, 0),
            command::SEEK => self.files.seek(self.handle, u32::from_le_bytes(self.position)),
            command::TELL => {
                self.position = self.files.position(self.handle)?.to_le_bytes();
                Ok(())
            }
            command::REWRITE => {
                self.files.seek(self.handle, 0)?;
                self.files.truncate(self.handle)
            }
            command::TRUNCATE => self.files.truncate(self.handle),
            command::CLOSE => self.files.close(self.host, self.handle),
            _ => Err(Status::Failed),
        }
    }
}
