//! Reads the inputs, and knows them so as never to write over one.

use std::cell::{Cell, RefCell};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use crosspas::{Input, Inputs};
use crosspas_frontend::Listing;
use crosspas_linker::{Object, read_library, read_object};

use super::{depend, outputs};

/// The largest input, in megabytes.
const SIZE_LIMIT: u64 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Pascal,
    Assembly,
    Object,
    Library,
}

impl Kind {
    pub fn of(path: &Path) -> Kind {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("s" | "asm") => Kind::Assembly,
            Some("o" | "obj") => Kind::Object,
            Some("a" | "lib") => Kind::Library,
            _ => Kind::Pascal,
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Kind::Pascal => "a Pascal source",
            Kind::Assembly => "an assembly source",
            Kind::Object => "an object",
            Kind::Library => "a library",
        }
    }
}

/// The file system, as one command uses it.
#[derive(Default)]
pub struct Files {
    /// The real path of every input so far.
    inputs: RefCell<Vec<PathBuf>>,
    /// The same files, as they were named and first read.
    contents: RefCell<Vec<Input>>,
    is_settled: Cell<bool>,
    /// The listings that sources have asked for, which go with the next outputs.
    listings: RefCell<Vec<(PathBuf, Vec<u8>)>>,
}

impl Files {
    pub fn read(&self, path: &Path) -> Result<Input> {
        let name = path.display().to_string();
        let known = self.contents.borrow().iter().find(|input| input.name == name).cloned();
        if self.is_settled.get() {
            ensure!(known.is_some() || path.is_file(), "{name} is not a file");
            if let Some(known) = known {
                return Ok(known);
            }
        }
        let input = Input { bytes: read_all_of(&name, File::open(path))?, name };
        self.inputs.borrow_mut().extend(path.canonicalize());
        self.contents.borrow_mut().extend(known.is_none().then(|| input.clone()));
        Ok(input)
    }

    /// From now on no input is read twice, and no pipe at all. A program that has run may have
    /// overwritten its own source, and its report must not wait.
    pub fn settle(&self) {
        self.is_settled.set(true);
    }

    pub fn read_standard_input(&self) -> Result<Input> {
        let name = "standard input".to_owned();
        Ok(Input { bytes: read_all_of(&name, Ok(io::stdin()))?, name })
    }

    /// Reads a file that another includes, from beside that one.
    pub fn include(&self, name: &str, includer: &str) -> Result<Input, String> {
        self.read(&Path::new(includer).with_file_name(name)).map_err(|error| format!("{error:#}"))
    }

    /// A name with no extension gets the first of these that gives a file, or else the very first.
    pub fn complete(name: &str, extensions: &[&str]) -> PathBuf {
        let path = Path::new(name);
        if path.extension().is_some() {
            return path.to_owned();
        }
        let mut candidates = extensions.iter().map(|extension| path.with_extension(extension));
        candidates.find(|path| path.is_file()).unwrap_or_else(|| path.with_extension(extensions[0]))
    }

    /// An object, or the members of a library, whatever the file's extension.
    pub fn read_modules(&self, path: &Path) -> Result<Vec<Object>> {
        let Input { name, bytes } = self.read(path)?;
        let modules = match bytes.starts_with(b"!<arch>") {
            true => read_library(&name, &bytes),
            false => read_object(&name, &bytes).map(|object| vec![object]),
        };
        modules.context(name)
    }

    /// A rule for make that `target` needs every input.
    pub fn rule(&self, target: &Path) -> Result<String> {
        let contents = self.contents.borrow();
        depend::rule(
            &target.to_string_lossy(),
            &Vec::from_iter(contents.iter().map(|it| &*it.name)),
        )
    }

    pub fn read_all(&self, paths: &[PathBuf]) -> Result<Inputs> {
        let mut inputs = Inputs::default();
        for path in paths {
            let input = self.read(path)?;
            let Input { name, bytes } = &input;
            match Kind::of(path) {
                Kind::Pascal => inputs.pascal.push(input),
                Kind::Assembly => inputs.assembly.push(input),
                Kind::Object => {
                    inputs.objects.push(read_object(name, bytes).context(name.clone())?)
                }
                Kind::Library => {
                    inputs.library.extend(read_library(name, bytes).context(name.clone())?)
                }
            }
        }
        Ok(inputs)
    }

    /// Writes all of these files and the listings, or replaces none. `-` is standard output.
    pub fn write(&self, files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
        outputs::write(self.listings.take().iter().chain(files), &self.inputs.borrow())
    }

    /// The source chose the name, so this replaces nothing but another listing.
    pub fn add_listing(&self, Listing { name, text }: &Listing) -> Result<()> {
        if let Ok(existing) = fs::symlink_metadata(name) {
            let is_listing = existing.is_file()
                && fs::read(name).is_ok_and(|old| old.starts_with(Listing::TITLE.as_bytes()));
            ensure!(
                is_listing,
                "cannot write the listing {name}: another kind of file has that name"
            );
        }
        let mut listings = self.listings.borrow_mut();
        listings.retain(|(other, _)| other != Path::new(name));
        listings.push((name.into(), text.clone().into()));
        Ok(())
    }
}

fn read_all_of(name: &str, source: io::Result<impl Read>) -> Result<Vec<u8>> {
    let (mut bytes, limit) = (Vec::new(), SIZE_LIMIT << 20);
    source
        .and_then(|source| source.take(limit + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {name}"))?;
    ensure!(bytes.len() as u64 <= limit, "{name} is larger than the limit of {SIZE_LIMIT} MB");
    Ok(bytes)
}
