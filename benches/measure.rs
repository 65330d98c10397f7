//! Finds the benchmark programs and measures them, for the comparison and for the snapshot test.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use crosspas_linker::Cpu;

/// Each suite's name and folder.
pub const SUITES: [(&str, &str); 2] =
    [("kernels", "benches/programs"), ("applications", "benches/programs/applications")];

#[derive(Clone, Copy)]
pub struct Cost {
    pub cycles: u64,
    pub bytes: u64,
}

/// What one program costs on one CPU.
pub struct Costs {
    /// At `-O2` with checks off.
    pub fast: Cost,
    /// At `-O2` with checks on.
    pub safe: Cost,
    /// At `-Os` with checks off.
    pub small: Cost,
}

/// The programs in a folder, in order, each with its name.
pub fn programs(folder: &str) -> Result<Vec<(String, PathBuf)>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".pas"));
        found.extend(name.map(|name| (name.to_owned(), path.clone())));
    }
    found.sort();
    Ok(found)
}

pub fn costs(cpu: Cpu, program: &Path) -> Result<Costs> {
    Ok(Costs {
        fast: measure(cpu, program, "-O2", "off")?,
        safe: measure(cpu, program, "-O2", "on")?,
        small: measure(cpu, program, "-Os", "off")?,
    })
}

fn measure(cpu: Cpu, program: &Path, level: &str, checks: &str) -> Result<Cost> {
    let ran = Command::new(env!("CARGO_BIN_EXE_crosspas"))
        .args(["run", "--stats", "--target", cpu.name(), level, "--checks", checks])
        .arg(program)
        .stdin(File::open(program.with_extension("in")).map_or(Stdio::null(), Stdio::from))
        .output()?;
    let report = String::from_utf8_lossy(&ran.stderr);
    let is_right = ran.status.success() && ran.stdout == fs::read(program.with_extension("out"))?;
    ensure!(
        is_right,
        "{} on the {cpu} at {level} with checks {checks} gives a wrong result\n{report}",
        program.display()
    );
    let figure = |label| {
        let digits = report.lines().find_map(|line| line.strip_prefix(label));
        digits
            .and_then(|digits| digits.parse().ok())
            .with_context(|| format!("no `{label}` in {report}"))
    };
    Ok(Cost { cycles: figure("cycles: ")?, bytes: figure("bytes: ")? })
}
