//! The program's open files. Each is held in memory, and goes back to the host when it is closed.

use std::io;

use super::OutputError;
use crate::host::{FILE_SPACE, Host, plain_text};

/// The handle after a failed open. No file ever has it.
pub(super) const NO_FILE: u8 = u8::MAX;

/// The most bytes in a file's name.
pub(super) const LONGEST_NAME: usize = 4096;

/// The values of the file status register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Ok = 0,
    NotFound = 1,
    Denied = 2,
    TooManyFiles = 3,
    NotOpen = 4,
    PastEnd = 5,
    Full = 6,
    Failed = 7,
    NotProgram = 8,
    TooManyPrograms = 9,
}

impl From<io::Error> for Status {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::NotFound,
            io::ErrorKind::PermissionDenied => Self::Denied,
            io::ErrorKind::StorageFull => Self::Full,
            _ => Self::Failed,
        }
    }
}

#[derive(Default)]
struct File {
    /// Empty for a scratch file.
    name: String,
    contents: Vec<u8>,
    position: usize,
    changed: bool,
    /// What is written to it goes to standard error.
    is_error_stream: bool,
}

impl File {
    fn save(&mut self, host: &mut dyn Host) -> io::Result<()> {
        if self.changed && !self.name.is_empty() {
            host.store(&self.name, &self.contents)?;
            self.changed = false;
        }
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Files {
    /// The file with handle `n` is in slot `n - 1`.
    slots: Vec<Option<File>>,
    /// The total length of their contents.
    used_space: usize,
}

impl Files {
    /// Opens a file at its start, empty if `create` is set, and gives its handle.
    pub fn open(&mut self, host: &mut dyn Host, name: String, create: bool) -> Result<u8, Status> {
        let mut file = File { name, ..File::default() };
        let slot = self.free_slot()?;
        if !file.name.is_empty() {
            // What another handle has written to the same file comes first.
            for other in self.slots.iter_mut().flatten().filter(|other| other.name == file.name) {
                other.save(host)?;
            }
            if create {
                host.store(&file.name, &[])?;
            } else {
                file.contents = host.load(&file.name)?;
            }
        }
        if self.used_space + file.contents.len() > FILE_SPACE {
            return Err(Status::Full);
        }
        self.used_space += file.contents.len();
        self.slots[slot] = Some(file);
        Ok(slot as u8 + 1)
    }

    /// Hides the byte-order mark of a file that has just been opened.
    pub fn take_as_text(&mut self, handle: u8) -> Result<(), Status> {
        let text = plain_text(&self.file(handle)?.contents);
        let used_space = self.used_space - self.file(handle)?.contents.len() + text.len();
        if used_space > FILE_SPACE {
            return Err(Status::Full);
        }
        (self.file(handle)?.contents, self.used_space) = (text, used_space);
        Ok(())
    }

    pub fn open_error_stream(&mut self) -> Result<u8, Status> {
        let slot = self.free_slot()?;
        self.slots[slot] = Some(File { is_error_stream: true, ..File::default() });
        Ok(slot as u8 + 1)
    }

    pub fn is_error_stream(&mut self, handle: u8) -> bool {
        self.file(handle).is_ok_and(|file| file.is_error_stream)
    }

    pub fn close(&mut self, host: &mut dyn Host, handle: u8) -> Result<(), Status> {
        let mut file = self.slot(handle).and_then(Option::take).ok_or(Status::NotOpen)?;
        self.used_space -= file.contents.len();
        Ok(file.save(host)?)
    }

    pub fn seek(&mut self, handle: u8, position: u32) -> Result<(), Status> {
        let file = self.file(handle)?;
        if position as usize > file.contents.len() {
            return Err(Status::PastEnd);
        }
        file.position = position as usize;
        Ok(())
    }

    pub fn position(&mut self, handle: u8) -> Result<u32, Status> {
        Ok(self.file(handle)?.position as u32)
    }

    pub fn length(&mut self, handle: u8) -> Result<u32, Status> {
        Ok(self.file(handle)?.contents.len() as u32)
    }

    /// Drops what follows the position.
    pub fn truncate(&mut self, handle: u8) -> Result<(), Status> {
        let file = self.file(handle)?;
        file.changed = true;
        self.used_space -= file.contents.split_off(file.position).len();
        Ok(())
    }

    pub fn at_end(&mut self, handle: u8) -> bool {
        !self.file(handle).is_ok_and(|file| file.position < file.contents.len())
    }

    pub fn read(&mut self, handle: u8) -> Result<u8, Status> {
        let file = self.file(handle)?;
        let byte = *file.contents.get(file.position).ok_or(Status::PastEnd)?;
        file.position += 1;
        Ok(byte)
    }

    pub fn write(&mut self, handle: u8, byte: u8) -> Result<(), Status> {
        let is_full = self.used_space == FILE_SPACE;
        let file = self.file(handle)?;
        let grows = file.position == file.contents.len();
        match grows {
            true if is_full => return Err(Status::Full),
            true => file.contents.push(byte),
            false => file.contents[file.position] = byte,
        }
        file.position += 1;
        file.changed = true;
        self.used_space += usize::from(grows);
        Ok(())
    }

    /// Saves every file that it can, and reports the first that it cannot.
    pub fn save_all(&mut self, host: &mut dyn Host) -> Result<(), OutputError> {
        let mut outcome = Ok(());
        for file in self.slots.iter_mut().flatten() {
            let saved = file.save(host);
            outcome =
                outcome.and(saved.map_err(|cause| OutputError { name: file.name.clone(), cause }));
        }
        outcome
    }

    fn free_slot(&mut self) -> Result<usize, Status> {
        if let Some(slot) = self.slots.iter().position(Option::is_none) {
            return Ok(slot);
        }
        if self.slots.len() + 1 == usize::from(NO_FILE) {
            return Err(Status::TooManyFiles);
        }
        self.slots.push(None);
        Ok(self.slots.len() - 1)
    }

    fn slot(&mut self, handle: u8) -> Option<&mut Option<File>> {
        self.slots.get_mut(usize::from(handle).checked_sub(1)?)
    }

    fn file(&mut self, handle: u8) -> Result<&mut File, Status> {
        self.slot(handle).and_then(Option::as_mut).ok_or(Status::NotOpen)
    }
}
