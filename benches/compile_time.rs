//! Times the compiler itself, on the small benchmark programs and on one of over 5,000 lines, and
//! shows how its time and memory grow with the number of live variables.

mod crowds;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use crosspas_linker::Cpu;
use crowds::Shape;
use wait4::Wait4;

const APPLICATION: &str = include_str!("programs/applications/toolchain.pas");
const COPIES: usize = 4;
const RUNS: usize = 5;
/// Each number of live variables is compared with ten times as many.
const CROWDS: [usize; 2] = [50, 100];

/// The least of each figure in several runs.
#[derive(Clone, Copy, Default)]
struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    megabytes: f64,
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (large, text) = (folder.path().join("large.pas"), large_program()?);
    fs::write(&large, &text)?;
    let large_name = format!("{} lines", text.lines().count());
    let mut small = Vec::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs").read_dir()? {
        small.extend(Some(entry?.path()).filter(|path| path.extension() == Some("pas".as_ref())));
    }
    for cpu in Cpu::ALL {
        let costs = small.iter().map(|source| measure(source, cpu, "-O2", folder.path()));
        let costs: Vec<Cost> = costs.collect::<Result<_>>()?;
        let slowest = costs.into_iter().max_by(|a, b| a.seconds.total_cmp(&b.seconds));
        report(cpu, "slowest small", "-O2", slowest.context("there are no benchmark programs")?);
        for level in ["-O2", "-O0"] {
            report(cpu, &large_name, level, measure(&large, cpu, level, folder.path())?);
        }
    }
    for shape in Shape::ALL {
        for (cpu, level) in
            Cpu::ALL.iter().flat_map(|&cpu| ["-O2", "-Os", "-O0"].map(|it| (cpu, it)))
        {
            CROWDS.iter().try_for_each(|&count| growth(shape, count, cpu, level, folder.path()))?;
        }
    }
    Ok(())
}

fn growth(shape: Shape, count: usize, cpu: Cpu, level: &str, folder: &Path) -> Result<()> {
    let cost = |count| {
        let source = folder.join("crowd.pas");
        fs::write(&source, shape.program(count))?;
        measure(&source, cpu, level, folder)
    };
    let (few, many) = (cost(count)?, cost(10 * count)?);
    report(cpu, &format!("{} {shape:?}", 10 * count), level, many);
    let (time, memory) = (many.cpu_seconds / few.cpu_seconds, many.megabytes / few.megabytes);
    println!("      {time:.1} times the CPU and {memory:.1} times the memory of {count}");
    Ok(())
}

fn report(cpu: Cpu, program: &str, level: &str, Cost { seconds, cpu_seconds, megabytes }: Cost) {
    let cpu = cpu.to_string();
    println!(
        "{cpu:5} {program:14} {level} {seconds:.3} s ({cpu_seconds:.3} s of CPU) {megabytes:.0} MB"
    );
}

/// Copies of the largest application, each as a procedure.
fn large_program() -> Result<String> {
    let (_, block) = APPLICATION.split_once("(input, output);").context("it has no heading")?;
    let block = block.trim_end().trim_end_matches('.');
    let copies: String =
        (0..COPIES).map(|copy| format!("procedure copy{copy};{block};\n")).collect();
    let calls: String = (0..COPIES).map(|copy| format!("copy{copy}; ")).collect();
    Ok(format!("program large(input, output);\n{copies}begin {calls}end.\n"))
}

/// The large program outgrows an 8-bit CPU's memory, which the linker finds as its last step.
fn measure(source: &Path, cpu: Cpu, level: &str, folder: &Path) -> Result<Cost> {
    let mut least: Option<Cost> = None;
    for _ in 0..RUNS {
        let errors = folder.join("errors");
        let mut command = Command::new(env!("CARGO_BIN_EXE_crosspas"));
        command.arg("build").arg(source).args(["--target", &cpu.to_string(), level, "-o"]);
        command.arg(folder.join("image")).stdout(Stdio::null()).stderr(fs::File::create(&errors)?);
        let start = Instant::now();
        let ended = command.spawn()?.wait4()?;
        let cost = Cost {
            seconds: start.elapsed().as_secs_f64(),
            cpu_seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
            megabytes: ended.rusage.maxrss as f64 / f64::from(1 << 20),
        };
        let errors = fs::read_to_string(errors)?;
        ensure!(ended.status.success() || errors.contains("bytes too large"), "{errors}");
        least = Some(least.map_or(cost, |least| Cost {
            seconds: least.seconds.min(cost.seconds),
            cpu_seconds: least.cpu_seconds.min(cost.cpu_seconds),
            megabytes: least.megabytes.min(cost.megabytes),
        }));
    }
    Ok(least.unwrap_or_default())
}
