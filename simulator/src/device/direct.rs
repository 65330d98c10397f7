//! The device's files for a system that serves calls, which has no use for the registers.

use super::{CONSOLE, Device, Files, Status};

impl Device<'_> {
    pub(crate) fn files(&mut self) -> &mut Files {
        &mut self.files
    }

    pub(crate) fn open_file(&mut self, name: String, create: bool) -> Result<u8, Status> {
        self.files.open(self.host, name, create)
    }

    pub(crate) fn close_file(&mut self, handle: u8) -> Result<(), Status> {
        self.files.close(self.host, handle)
    }

    /// Each of the words ends at a zero byte. Without a file, the program has the console.
    pub(crate) fn run_program(
        &mut self,
        words: Vec<u8>,
        input: Option<u8>,
        output: Option<u8>,
    ) -> Result<u8, Status> {
        self.name = words;
        self.call(input.unwrap_or(CONSOLE), output.unwrap_or(CONSOLE))
    }
}
