//! Sets our cycles and bytes beside other compilers' on the benchmark programs, as ratios of ours to
//! the best of theirs. docs/performance.md gives the method.

use std::collections::BTreeMap;
use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use crosspas_linker::Cpu;

const PEERS: &str = include_str!("peers.tsv");
/// It shows the fixed cost, and is left out of the means.
const EMPTY: &str = "empty";

#[derive(Parser)]
struct Arguments {
    /// Compare with these compilers only
    #[arg(long = "peer", value_name = "NAME", value_delimiter = ',')]
    peers: Vec<String>,
    /// Measure these CPUs only
    #[arg(long = "target", value_name = "CPU", value_delimiter = ',')]
    cpus: Vec<Cpu>,
    /// Cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy)]
struct Cost {
    cycles: u64,
    bytes: u64,
}

fn main() -> Result<()> {
    let Arguments { peers, cpus, .. } = Arguments::parse();
    let mut summary = Vec::new();
    for cpu in Cpu::ALL.into_iter().filter(|cpu| cpus.is_empty() || cpus.contains(cpu)) {
        let mut counted = Vec::new();
        for (program, theirs) in best_of_peers(cpu, &peers)? {
            let ratios = compare(cpu, program, theirs)?;
            counted.extend((program != EMPTY).then_some(ratios));
        }
        if !counted.is_empty() {
            let [speed, size, checks] =
                [0, 1, 2].map(|kind| geometric_mean(counted.iter().map(|ratios| ratios[kind])));
            summary.push(format!("{cpu} speed {speed:.2} size {size:.2} checks {checks:.2}"));
        }
    }
    ensure!(!summary.is_empty(), "benches/peers.tsv has no figures for those peers on those CPUs");
    println!("{}", summary.join("; "));
    Ok(())
}

/// The fewest cycles and the fewest bytes for each program, whichever peers they come from.
fn best_of_peers(cpu: Cpu, peers: &[String]) -> Result<BTreeMap<&'static str, Cost>> {
    let mut best = BTreeMap::<_, Cost>::new();
    for row in PEERS.lines().skip(1) {
        let [row_cpu, peer, _version, _goal, _flags, program, cycles, bytes] =
            row.split('\t').collect::<Vec<_>>()[..]
        else {
            bail!("a row of peers.tsv has the wrong number of columns: {row}");
        };
        if row_cpu == cpu.name() && (peers.is_empty() || peers.iter().any(|name| name == peer)) {
            let cost = Cost { cycles: cycles.parse()?, bytes: bytes.parse()? };
            let best = best.entry(program).or_insert(cost);
            *best =
                Cost { cycles: best.cycles.min(cost.cycles), bytes: best.bytes.min(cost.bytes) };
        }
    }
    Ok(best)
}

/// Prints a row, and returns its ratios: speed, size, and the cost of checks.
fn compare(cpu: Cpu, program: &str, theirs: Cost) -> Result<[f64; 3]> {
    let fast = measure(cpu, program, "-O2", "off")?.cycles;
    let safe = measure(cpu, program, "-O2", "on")?.cycles;
    let small = measure(cpu, program, "-Os", "off")?.bytes;
    let ratios = [(fast, theirs.cycles), (small, theirs.bytes), (safe, fast)]
        .map(|(ours, base)| ours as f64 / base as f64);
    let [speed, size, checks] = ratios;
    println!(
        "{cpu:>5} {program:<10} {fast:>10} cycles {speed:.2} {small:>6} bytes {size:.2}   checks on {checks:.2}"
    );
    Ok(ratios)
}

fn measure(cpu: Cpu, program: &str, level: &str, checks: &str) -> Result<Cost> {
    let stem = format!("benches/programs/{program}");
    let ran = Command::new(env!("CARGO_BIN_EXE_crosspas"))
        .args([
            "run",
            &format!("{stem}.pas"),
            "--target",
            cpu.name(),
            level,
            "--checks",
            checks,
            "--stats",
        ])
        .stdin(Stdio::null())
        .output()?;
    let report = String::from_utf8_lossy(&ran.stderr);
    let is_right = ran.status.success() && ran.stdout == fs::read(format!("{stem}.out"))?;
    ensure!(
        is_right,
        "{program} on the {cpu} at {level} with checks {checks} gives a wrong result\n{report}"
    );
    let figure = |label| {
        let digits = report.lines().find_map(|line| line.strip_prefix(label));
        digits
            .and_then(|digits| digits.parse().ok())
            .with_context(|| format!("no `{label}` in {report}"))
    };
    Ok(Cost { cycles: figure("cycles: ")?, bytes: figure("bytes: ")? })
}

fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}
