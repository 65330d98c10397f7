//! The real host: standard input and output, and the files that a program is allowed to reach.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, IsTerminal, Read, Stdin, Stdout, Write};
use std::path::PathBuf;

use super::{FILE_SPACE, Host};

/// This process's console, the files under one folder, and the files that the user named.
pub struct SystemHost {
    folder: PathBuf,
    named_files: Vec<String>,
    input: BufReader<Stdin>,
    output: BufWriter<Stdout>,
    /// Someone is watching, so a line is delivered as soon as it ends.
    output_is_terminal: bool,
}

impl SystemHost {
    /// A host confined to `folder`, but for `named_files`, which may lie anywhere.
    pub fn new(folder: impl Into<PathBuf>, named_files: &[String]) -> Self {
        Self {
            folder: folder.into(),
            named_files: named_files.to_vec(),
            input: BufReader::new(io::stdin()),
            output: BufWriter::new(io::stdout()),
            output_is_terminal: io::stdout().is_terminal(),
        }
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
        if self.input.buffer().is_empty() {
            // The read may block, so the prompt must be seen first. If that fails the output stays
            // in its buffer, and a later write or flush reports it.
            self.output.flush().ok();
        }
        self.input.by_ref().bytes().next()?.ok()
    }

    fn write_console(&mut self, byte: u8) -> io::Result<()> {
        self.output.write_all(&[byte])?;
        if byte == b'\n' && self.output_is_terminal { self.output.flush() } else { Ok(()) }
    }

    fn flush_console(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn write_error(&mut self, byte: u8) -> io::Result<()> {
        // On a terminal the two streams must appear in the order of writing.
        self.output.flush().ok();
        io::stderr().write_all(&[byte])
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
        File::open(self.resolve(name)?)?.take(FILE_SPACE as u64 + 1).read_to_end(&mut contents)?;
        Ok(contents)
    }

    fn store(&mut self, name: &str, contents: &[u8]) -> io::Result<()> {
        fs::write(self.resolve(name)?, contents)
    }
}
