//! The host's console as a terminal with a return key. The host has shown what was typed already.

use super::guest::Guest;
use crate::Stop;

pub const RETURN: u8 = b'\r';
/// Ctrl-Z, which a program takes for the end of its input.
const END_OF_INPUT: u8 = 0x1A;

#[derive(Default)]
pub struct Terminal {
    /// The last byte of input, if a key has been read.
    last: Option<u8>,
    /// The program has yet to answer a return with a new line.
    owes_line: bool,
}

impl Terminal {
    /// For a system that starts a program before it has ended the command's line.
    pub fn after_return() -> Terminal {
        Terminal { last: None, owes_line: true }
    }

    /// LF, CR LF and CR are each a return, and so is the end of an unfinished line.
    pub fn key(&mut self, guest: &mut Guest) -> Result<u8, Stop> {
        let mut byte = guest.read_console()?;
        if self.last == Some(RETURN) && byte == Some(b'\n') {
            (self.last, byte) = (None, guest.read_console()?);
        }
        let is_in_line = !matches!(self.last, None | Some(RETURN | b'\n'));
        self.last = byte;
        let key = match byte {
            Some(b'\n') => RETURN,
            Some(key) => key,
            None if is_in_line => RETURN,
            None => END_OF_INPUT,
        };
        self.owes_line = key == RETURN;
        Ok(key)
    }

    /// At most `room` characters, without the return. The rest are left for the next line.
    pub fn line(&mut self, guest: &mut Guest, room: usize) -> Result<Vec<u8>, Stop> {
        let mut line = Vec::new();
        while line.len() < room && line != [END_OF_INPUT] {
            match self.key(guest)? {
                RETURN => break,
                key => line.push(key),
            }
        }
        self.owes_line = false;
        Ok(line)
    }

    pub fn new_line(&mut self, guest: &mut Guest) -> Result<(), Stop> {
        if std::mem::take(&mut self.owes_line) { Ok(()) } else { guest.write_console(b"\n") }
    }
}
