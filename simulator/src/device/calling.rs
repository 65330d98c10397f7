//! One program runs another, whose console is two of the caller's files.

use std::io;

use super::{CONSOLE, Device, Status};
use crate::Host;

/// Runs the programs that a program calls. The simulator knows no format of image itself.
pub trait Launcher {
    /// Runs an image to its end, and gives its exit status.
    fn run(&self, image: &[u8], host: &mut dyn Host, arguments: &[String]) -> Result<u8, Status>;
}

impl<'host> Device<'host> {
    /// Without one of these, no file is a program.
    pub fn with_launcher(self, launcher: &'host dyn Launcher) -> Self {
        Self { launcher: Some(launcher), ..self }
    }

    /// The name holds the program's and then its arguments, each ending at a zero byte.
    pub(super) fn call(&mut self, input: u8, output: u8) -> Result<u8, Status> {
        let words = self.take_name()?;
        let mut words = words.split_terminator('\0').map(str::to_owned);
        // The program may open what its caller has written so far.
        self.files.save_all(self.host).map_err(|error| error.cause)?;
        let image = self.host.load(&words.next().ok_or(Status::NotFound)?)?;
        let launcher = self.launcher.ok_or(Status::NotProgram)?;
        let host = &mut Redirection { caller: self, input, output };
        launcher.run(&image, host, &words.collect::<Vec<_>>())
    }
}

/// The world of a called program.
struct Redirection<'a, 'host> {
    caller: &'a mut Device<'host>,
    input: u8,
    output: u8,
}

impl Host for Redirection<'_, '_> {
    fn read_console(&mut self) -> Option<u8> {
        match self.input {
            CONSOLE => self.caller.peek_console().map(|_| self.caller.read_console()),
            handle => self.caller.files.read(handle).ok(),
        }
    }

    fn is_interrupted(&self) -> bool {
        self.caller.host.is_interrupted()
    }

    fn write_console(&mut self, byte: u8) -> io::Result<()> {
        match self.output {
            CONSOLE => self.caller.host.write_console(byte),
            handle => {
                self.caller.write_file(handle, byte).map_err(|_| io::ErrorKind::WriteZero.into())
            }
        }
    }

    fn flush_console(&mut self) -> io::Result<()> {
        self.caller.host.flush_console()
    }

    fn write_error(&mut self, byte: u8) -> io::Result<()> {
        self.caller.host.write_error(byte)
    }

    fn load(&mut self, name: &str) -> io::Result<Vec<u8>> {
        self.caller.host.load(name)
    }

    fn store(&mut self, name: &str, contents: &[u8]) -> io::Result<()> {
        self.caller.host.store(name, contents)
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        self.caller.host.remove(name)
    }
}
