//! The real host: standard input and output, and the files that a program is allowed to reach.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Read, Stdout, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, UNIX_EPOCH};

use super::keyboard::Keyboard;
use super::{FILE_SPACE, Host};

/// Input from a file or a pipe comes within this time, so a program that polls runs the same way
/// each time. A wait for the keyboard is looked up from as often.
const PATIENCE: Duration = Duration::from_millis(100);
/// Keeps a program that polls an idle keyboard from taking a whole processor.
const PAUSE: Duration = Duration::from_micros(50);

/// This process's console, the files under one folder, and the files that the user named.
pub struct SystemHost {
    folder: PathBuf,
    named_files: Vec<String>,
    input: Keyboard,
    interrupt: Option<&'static AtomicBool>,
    output: BufWriter<Stdout>,
    /// Someone is watching, so a line is delivered as soon as it ends.
    output_is_terminal: bool,
    line_is_unfinished: bool,
    unopened: Option<Unopened>,
}

/// A file that could not be read or made.
pub struct Unopened {
    pub name: String,
    /// It was to be read, and is not there.
    pub is_missing: bool,
}

impl SystemHost {
    /// A host confined to `folder`, but for `named_files`, which may lie anywhere.
    pub fn new(folder: impl Into<PathBuf>, named_files: &[String]) -> Self {
        Self {
            folder: folder.into(),
            named_files: named_files.to_vec(),
            input: Keyboard::default(),
            interrupt: None,
            output: BufWriter::new(io::stdout()),
            line_is_unfinished: false,
            output_is_terminal: io::stdout().is_terminal(),
            unopened: None,
        }
    }

    /// Makes it stop waiting for input when a flag is set.
    pub fn interrupted_by(self, flag: &'static AtomicBool) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Gives the program these bytes in place of standard input.
    pub fn replace_input(&mut self, bytes: Vec<u8>) {
        self.input = Keyboard::of(bytes);
    }

    fn wait_for_input(&mut self, patience: Duration) {
        // The prompt must be seen first. If that fails the output stays in its buffer, and a later
        // write or flush reports it.
        self.output.flush().ok();
        self.input.wait(patience);
    }

    /// The file of the latest load or store, if that failed.
    pub fn unopened(&self) -> Option<&Unopened> {
        self.unopened.as_ref()
    }

    fn note<T>(&mut self, name: &str, is_load: bool, result: io::Result<T>) -> io::Result<T> {
        self.unopened = result.as_ref().err().map(|error| Unopened {
            name: name.to_owned(),
            is_missing: is_load && error.kind() == io::ErrorKind::NotFound,
        });
        result
    }

    /// Where `name` leads once links and `..` are followed, if the program may go there.
    fn resolve(&self, name: &str) -> io::Result<PathBuf> {
        let path = self.folder.join(name);
        if self.named_files.iter().any(|named| named == name) {
            return Ok(path);
        }
        let real_path = match (path.symlink_metadata(), path.parent(), path.file_name()) {
            (Err(_), Some(parent), Some(new_file)) => parent.canonicalize()?.join(new_file),
            _ => path.canonicalize()?,
        };
        if real_path.starts_with(self.folder.canonicalize()?) {
            Ok(real_path)
        } else {
            Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is outside the current folder"))
        }
    }
}

impl Host for SystemHost {
    fn read_console(&mut self) -> Option<u8> {
        while !self.input.is_ready() && !self.is_interrupted() {
            self.wait_for_input(PATIENCE);
        }
        self.input.take()
    }

    fn console_is_ready(&mut self) -> bool {
        if !self.input.is_ready() {
            self.wait_for_input(if self.input.is_overdue() { PAUSE } else { PATIENCE });
        }
        self.input.is_ready()
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    fn write_console(&mut self, byte: u8) -> io::Result<()> {
        self.line_is_unfinished = byte != b'\n';
        self.output.write_all(&[byte])?;
        if byte == b'\n' && self.output_is_terminal { self.output.flush() } else { Ok(()) }
    }

    /// It starts on a line of its own.
    fn interject(&mut self, text: &str) -> io::Result<()> {
        if !text.is_empty() && std::mem::take(&mut self.line_is_unfinished) {
            self.output.write_all(b"\n")?;
        }
        self.output.write_all(text.as_bytes())
    }

    fn flush_console(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn write_error(&mut self, byte: u8) -> io::Result<()> {
        // On a terminal the two streams must appear in the order of writing.
        self.output.flush().ok();
        io::stderr().write_all(&[byte])
    }

    fn now(&mut self) -> u64 {
        UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs())
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        // It is the name that goes, not what a link leads to, so its folder must be in reach too.
        self.resolve(name)?;
        let path = self.folder.join(name);
        let folder = path.parent().unwrap_or(&self.folder).canonicalize()?;
        let is_named = self.named_files.iter().any(|named| named == name);
        match is_named || folder.starts_with(self.folder.canonicalize()?) {
            true => fs::remove_file(path),
            false => Err(io::ErrorKind::PermissionDenied.into()),
        }
    }

    fn load(&mut self, name: &str) -> io::Result<Vec<u8>> {
        let mut contents = Vec::new();
        // One byte past the limit is enough for the device to refuse the file.
        let file = self.resolve(name).and_then(File::open);
        self.note(name, true, file)?.take(FILE_SPACE as u64 + 1).read_to_end(&mut contents)?;
        Ok(contents)
    }

    fn store(&mut self, name: &str, contents: &[u8]) -> io::Result<()> {
        let written = self.resolve(name).and_then(|path| fs::write(path, contents));
        self.note(name, false, written)
    }
}
