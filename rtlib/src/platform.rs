//! A platform: the memory, start-up code, I/O and image format of one machine with one CPU.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use crosspas_linker::{Cpu, Format, MemoryMap};

use crate::board::Board;
use crate::description::{PlatformError, Service, describe};

/// The folder, name and text of each file under `platform/`.
const EMBEDDED: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/platform_files.rs"));

/// The folder of the files that any platform may include.
const SHARED: &str = "shared";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Platform {
    pub name: String,
    pub cpu: Cpu,
    /// The machine, in a few words.
    pub summary: String,
    pub memory: MemoryMap,
    /// If set, `memory` is only a bound: a program takes this much more than it is known to need,
    /// for its heap and stack.
    pub spare: Option<u32>,
    /// Whether a program may be started again without being loaded again.
    pub restartable: bool,
    pub format: Format,
    /// That of an image in `format`.
    pub extension: String,
    /// What the simulator must imitate to run an image, if it can.
    pub system: Option<String>,
    /// What `--board` says, for the platform that takes it.
    pub board: Option<Board>,
    pub services: BTreeSet<Service>,
    /// Symbols for `{$IFDEF}` in the library.
    pub defines: Vec<String>,
    /// Absolute symbols for the linker.
    pub symbols: Vec<(String, u32)>,
    /// The unit `platform`.
    pub unit: File,
    /// Each is linked if something refers to it. One defines `__start` and `__fault`.
    pub assembly: Vec<File>,
    /// What the unit and the assembly may include. Of two with one name, the first counts.
    pub includes: Vec<File>,
}

/// A source file of a platform.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// The path that diagnostics and line tables give.
    pub name: String,
    pub text: String,
}

/// The files that make a platform, for each of its CPUs.
#[derive(Clone, Debug)]
pub struct Folder {
    pub path: String,
    /// The name of the platform.
    pub name: String,
    pub files: Vec<File>,
}

impl Platform {
    /// The name of the platform that a target has if it names only a CPU.
    pub const SIMULATOR: &str = "simulator";

    /// Those that come with crosspas, by name and then by CPU.
    pub fn built_in() -> &'static [Arc<Platform>] {
        static ALL: LazyLock<Vec<Arc<Platform>>> = LazyLock::new(|| {
            let names: BTreeSet<_> = EMBEDDED.iter().map(|&(folder, ..)| folder).collect();
            let folders = names.into_iter().filter_map(Folder::built_in);
            let platforms = folders.flat_map(|folder| {
                folder.platforms().unwrap_or_else(|error| panic!("a built-in platform: {error}"))
            });
            platforms.map(Arc::new).collect()
        });
        &ALL
    }

    pub fn find(cpu: Cpu, name: &str) -> Option<Arc<Platform>> {
        Platform::built_in().iter().find(|it| it.cpu == cpu && it.name == name).cloned()
    }

    pub fn simulator(cpu: Cpu) -> Arc<Platform> {
        Platform::find(cpu, Platform::SIMULATOR).expect("the simulator has every CPU")
    }

    /// What `--target` calls it.
    pub fn target(&self) -> String {
        match self.name == Platform::SIMULATOR {
            true => self.cpu.to_string(),
            false => format!("{}-{}", self.cpu, self.name),
        }
    }

    /// The extension for an image in any format.
    pub fn extension_of(&self, format: Format) -> &str {
        if format == self.format { &self.extension } else { format.name() }
    }

    pub fn include(&self, name: &str) -> Option<&File> {
        find(&self.includes, name)
    }
}

impl Folder {
    /// The extensions of the files that count.
    pub const EXTENSIONS: [&str; 4] = ["toml", "pas", "s", "inc"];

    pub(crate) fn built_in(name: &str) -> Option<Folder> {
        let (path, files) = (format!("rtlib/platform/{name}"), embedded(name));
        (name != SHARED && !files.is_empty()).then(|| Folder { path, name: name.into(), files })
    }

    /// One for each CPU that the description has.
    pub fn platforms(&self) -> Result<Vec<Platform>, PlatformError> {
        describe(self, &embedded(SHARED))
    }
}

fn embedded(wanted: &str) -> Vec<File> {
    let rows = EMBEDDED.iter().filter(|&&(folder, ..)| folder == wanted);
    let file = |&(folder, name, text): &(&str, &str, &str)| File {
        name: format!("rtlib/platform/{folder}/{name}"),
        text: text.to_owned(),
    };
    rows.map(file).collect()
}

pub(crate) fn find<'a>(files: &'a [File], name: &str) -> Option<&'a File> {
    files.iter().find(|file| file.name.rsplit(['/', '\\']).next() == Some(name))
}
