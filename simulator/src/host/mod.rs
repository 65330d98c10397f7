//! The world outside the simulated machine: a console and named files.

mod keyboard;
mod memory;
mod system;
mod text;

use std::io;

pub use memory::MemoryHost;
pub use system::{SystemHost, Unopened};
pub(crate) use text::plain_text;

/// The most bytes that a program's open files may hold between them.
pub(crate) const FILE_SPACE: usize = 256 << 20;

/// What a [`Device`](crate::Device) needs from outside. Files travel whole.
pub trait Host {
    /// The next byte of console input, or `None` at its end.
    fn read_console(&mut self) -> Option<u8>;

    /// Whether the console can be read without waiting.
    fn console_is_ready(&mut self) -> bool {
        true
    }

    /// Whether the user has asked for the program to be stopped. A read may then have given up.
    fn is_interrupted(&self) -> bool {
        false
    }

    /// Writes one byte of console output, perhaps to a buffer.
    fn write_console(&mut self, byte: u8) -> io::Result<()>;

    /// Writes text that is not the program's among its output.
    fn interject(&mut self, text: &str) -> io::Result<()> {
        text.bytes().try_for_each(|byte| self.write_console(byte))
    }

    /// Delivers any buffered console output.
    fn flush_console(&mut self) -> io::Result<()>;

    /// Writes one byte to standard error.
    fn write_error(&mut self, byte: u8) -> io::Result<()>;

    /// Seconds since 1970 began, in UTC.
    fn now(&mut self) -> u64;

    /// Whether the host will run this command once the program has stopped.
    fn succeed_with(&mut self, _command: &str) -> bool {
        false
    }

    /// Removes a file.
    fn remove(&mut self, name: &str) -> io::Result<()>;

    /// The contents of a file.
    fn load(&mut self, name: &str) -> io::Result<Vec<u8>>;

    /// Creates a file, or replaces its contents.
    fn store(&mut self, name: &str, contents: &[u8]) -> io::Result<()>;
}
