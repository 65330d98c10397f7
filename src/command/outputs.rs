//! Writes a command's outputs, so that if one fails none is replaced.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::{Builder, TempPath};

/// A file that has been written, but under another name.
struct Draft {
    temporary: TempPath,
    real_path: PathBuf,
}

/// A file that has its new contents, and the file that it took the place of.
struct Replaced {
    real_path: PathBuf,
    old: Option<TempPath>,
}

/// `inputs` are the real paths of the files that must stay as they are.
pub fn write<'a>(
    outputs: impl Iterator<Item = &'a (PathBuf, Vec<u8>)>,
    inputs: &[PathBuf],
) -> Result<()> {
    let failure = |path: &Path| format!("cannot write {}", path.display());
    let (mut drafts, mut streams) = (Vec::<(&Path, Draft)>::new(), Vec::new());
    for (path, bytes) in outputs {
        let mut prepare = || -> Result<()> {
            if let Some(stream) = open_stream(path)? {
                streams.push((path, stream, bytes));
                return Ok(());
            }
            let real_path = real_path(path)?;
            ensure!(!inputs.contains(&real_path), "it is one of the inputs");
            let is_twin = drafts.iter().any(|(_, other)| other.real_path == real_path);
            ensure!(!is_twin, "it is named for two outputs");
            drafts.push((path, Draft::new(real_path, bytes)?));
            Ok(())
        };
        prepare().with_context(|| failure(path))?;
    }
    // What goes to a stream cannot be taken back, and may take long, so files wait for that.
    for (path, mut stream, bytes) in streams {
        match stream.write_all(bytes).and_then(|()| stream.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
            result => result.with_context(|| failure(path))?,
        }
    }
    let (count, mut done) = (drafts.len(), Vec::new());
    for (path, draft) in drafts {
        match draft.publish(done.len() + 1 < count) {
            Ok(replaced) => done.push(replaced),
            Err(error) => {
                done.into_iter().for_each(Replaced::undo);
                return Err(error).with_context(|| failure(path));
            }
        }
    }
    Ok(())
}

/// Standard output, a device or a pipe, which must not be replaced.
fn open_stream(path: &Path) -> io::Result<Option<Box<dyn Write>>> {
    Ok(if path == Path::new("-") {
        Some(Box::new(io::stdout()))
    } else if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        Some(Box::new(File::options().write(true).open(path)?))
    } else {
        None
    })
}

/// Going by the real path keeps a symbolic link, and sees through other names for one file.
fn real_path(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|missing| {
        let path = std::path::absolute(path)?;
        match (path.parent(), path.file_name()) {
            _ if path.to_string_lossy().ends_with(std::path::is_separator) => Err(missing),
            (Some(folder), Some(name)) => Ok(folder.canonicalize()?.join(name)),
            _ => Err(missing),
        }
    })
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

impl Draft {
    fn new(real_path: PathBuf, bytes: &[u8]) -> io::Result<Draft> {
        let mut file = Builder::new().make_in(folder_of(&real_path), |it| create_new(it, bytes))?;
        file.as_file_mut().write_all(bytes)?;
        if let Ok(existing) = fs::metadata(&real_path) {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Draft { temporary: file.into_temp_path(), real_path })
    }

    fn publish(self, may_be_undone: bool) -> io::Result<Replaced> {
        let Draft { temporary, real_path } = self;
        // Some file systems have no hard links.
        let keep = |name: &Path| match fs::hard_link(&real_path, name) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                fs::copy(&real_path, name).map(drop)
            }
            result => result,
        };
        let old = match may_be_undone && real_path.symlink_metadata().is_ok() {
            true => Some(Builder::new().make_in(folder_of(&real_path), keep)?.into_temp_path()),
            false => None,
        };
        temporary.persist(&real_path)?;
        Ok(Replaced { real_path, old })
    }
}

impl Replaced {
    /// The error that is being reported matters more than a failure here.
    fn undo(self) {
        match self.old {
            Some(old) => drop(old.persist(self.real_path)),
            None => drop(fs::remove_file(self.real_path)),
        }
    }
}

/// An ELF image gets permission to be run, as it does from other linkers.
fn create_new(path: &Path, contents: &[u8]) -> io::Result<File> {
    let is_program = contents.starts_with(b"\x7FELF") && contents.get(16..18) == Some(&[0, 2]);
    let mut options = File::options();
    if is_program {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o777);
    }
    options.write(true).create_new(true).open(path)
}
