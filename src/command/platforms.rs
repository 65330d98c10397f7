//! `crosspas targets`, and reading a platform from the user's own folder.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use crosspas::{Input, Settings, Target};
use crosspas_frontend::decode;
use crosspas_linker::Format;
use crosspas_rtlib::{File, Folder, Platform};

use super::Usage;
use super::files::Files;

pub fn targets() -> String {
    let row = |target: &str, format: &str, runs: &str, services: &str, machine: &str| {
        format!("{target:<14}{format:<8}{runs:<5}{services:<44}{machine}\n")
    };
    let mut text = row("target", "format", "run", "beyond a console", "machine");
    for Target(platform) in Target::all() {
        let services: Vec<_> = platform.services.iter().map(|service| service.name()).collect();
        let runs = if platform.system.is_some() { "yes" } else { "no" };
        let (target, format) = (platform.target(), platform.format.name());
        text += &row(&target, format, runs, &services.join(" "), &platform.summary);
    }
    format!("{text}\nformats: {}\n", Format::all().map(Format::name).collect::<Vec<_>>().join(" "))
}

/// Reads the folder of `--platform`, if there is one. Without a target, its first CPU is taken.
pub fn with_own_platform(mut settings: Settings, files: &Files) -> Result<Settings> {
    let Some(path) = &settings.platform_folder else { return Ok(settings) };
    let platforms = read_folder(path, files)?.platforms()?;
    let cpus: Vec<_> = platforms.iter().map(|platform| platform.cpu.name()).collect();
    let is_chosen = |platform: &Platform| {
        settings.target.as_ref().is_none_or(|target| target.0.cpu == platform.cpu)
    };
    let Some(platform) = platforms.into_iter().find(is_chosen) else {
        let (path, cpus, cpu) = (path.display(), cpus.join(" and "), settings.cpu());
        bail!(Usage(format!("the platform in {path} is for the {cpus}, not the {cpu}")));
    };
    settings.own_platform = Some(Arc::new(platform));
    Ok(settings)
}

fn read_folder(path: &Path, files: &Files) -> Result<Folder> {
    let failure = || format!("cannot read the platform in {}", path.display());
    let mut paths = Vec::new();
    for entry in fs::read_dir(path).with_context(failure)? {
        paths.push(entry.with_context(failure)?.path());
    }
    paths.retain(|it| it.extension().is_some_and(|it| Folder::EXTENSIONS.iter().any(|e| it == *e)));
    paths.sort();
    let read = |path: &Path| -> Result<File> {
        let Input { name, bytes } = files.read(path)?;
        Ok(File { name, text: decode(&bytes) })
    };
    let real_path = path.canonicalize().with_context(failure)?;
    Ok(Folder {
        path: path.display().to_string(),
        name: real_path.file_name().unwrap_or_default().display().to_string(),
        files: paths.iter().map(|path| read(path)).collect::<Result<_>>()?,
    })
}
