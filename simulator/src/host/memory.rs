//! A host that keeps the console and the files in memory, for tests.

use std::collections::{BTreeMap, VecDeque};
use std::io;

use super::Host;

/// A console and files that exist only in this value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MemoryHost {
    /// Console input that is still to be read.
    pub input: VecDeque<u8>,
    /// Console output so far.
    pub output: Vec<u8>,
    /// Standard error so far.
    pub errors: Vec<u8>,
    /// The time, which stands still.
    pub now: u64,
    /// Files by name.
    pub files: BTreeMap<String, Vec<u8>>,
}

impl MemoryHost {
    /// A host with the given console input and no files.
    pub fn with_input(input: impl Into<Vec<u8>>) -> Self {
        Self { input: input.into().into(), ..Self::default() }
    }
}

impl Host for MemoryHost {
    fn read_console(&mut self) -> Option<u8> {
        self.input.pop_front()
    }

    fn write_console(&mut self, byte: u8) -> io::Result<()> {
        self.output.push(byte);
        Ok(())
    }

    fn flush_console(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn write_error(&mut self, byte: u8) -> io::Result<()> {
        self.errors.push(byte);
        Ok(())
    }

    fn now(&mut self) -> u64 {
        self.now
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        self.files.remove(name).map(drop).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn load(&mut self, name: &str) -> io::Result<Vec<u8>> {
        self.files.get(name).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn store(&mut self, name: &str, contents: &[u8]) -> io::Result<()> {
        self.files.insert(name.to_owned(), contents.to_vec());
        Ok(())
    }
}
