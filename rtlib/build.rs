//! Embeds every file under `platform/`, so that a new platform is only a new folder.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=platform");
    let mut rows = String::new();
    for folder in entries(Path::new("platform"))?.iter().filter(|path| path.is_dir()) {
        for file in entries(folder)?.iter().filter(|path| path.is_file()) {
            let [folder, file] = [folder, file].map(|it| it.file_name().unwrap_or_default());
            let (folder, file) = (folder.display().to_string(), file.display().to_string());
            let path = format!("/platform/{folder}/{file}");
            let text = format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))");
            rows += &format!("({folder:?}, {file:?}, {text}),\n");
        }
    }
    let output = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&output).join("platform_files.rs"), format!("&[\n{rows}]"))
}

/// In order of name, and without the hidden files that editors leave.
fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}
