//! Sets our cycles and bytes beside other compilers' on the benchmark programs, as ratios of ours to
//! the best of theirs. docs/performance.md gives the method.

mod measure;

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use clap::Parser;
use crosspas_linker::Cpu;
use measure::{Cost, Costs, SUITES};

const PEERS: [&str; 2] = [include_str!("peers.tsv"), include_str!("twins.tsv")];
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

fn main() -> Result<()> {
    let Arguments { peers, cpus, .. } = Arguments::parse();
    let mut summary = Vec::new();
    for (suite, folder) in SUITES {
        for cpu in Cpu::ALL.into_iter().filter(|cpu| cpus.is_empty() || cpus.contains(cpu)) {
            let best = best_of_peers(cpu, &peers)?;
            let mut counted = Vec::new();
            for (program, path) in measure::programs(folder)? {
                let theirs = best.get(program.as_str());
                if theirs.is_some() || peers.is_empty() {
                    let ratios = compare(cpu, &program, &measure::costs(cpu, &path)?, theirs);
                    counted.extend((program != EMPTY).then_some(ratios));
                }
            }
            if !counted.is_empty() {
                let [speed, size, checks] = [0, 1, 2].map(|kind| {
                    shown(geometric_mean(counted.iter().filter_map(|ratios| ratios[kind])))
                });
                summary
                    .push(format!("{cpu:>5} {suite}: speed {speed} size {size} checks {checks}"));
            }
        }
    }
    ensure!(!summary.is_empty(), "there are no figures for those peers on those CPUs");
    println!("{}", summary.join("\n"));
    Ok(())
}

/// The fewest cycles and the fewest bytes for each program, whichever peers they come from.
fn best_of_peers(cpu: Cpu, peers: &[String]) -> Result<BTreeMap<&'static str, Cost>> {
    let mut best = BTreeMap::<_, Cost>::new();
    for row in PEERS.iter().flat_map(|table| table.lines().skip(1)) {
        let [row_cpu, peer, _version, _goal, _flags, program, cycles, bytes] =
            row.split('\t').collect::<Vec<_>>()[..]
        else {
            bail!("a row of peers' figures has the wrong number of columns: {row}");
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

/// Prints a row, and returns its ratios: speed and size if there is a peer, and the cost of checks.
fn compare(cpu: Cpu, program: &str, ours: &Costs, theirs: Option<&Cost>) -> [Option<f64>; 3] {
    let (fast, small) = (ours.fast.cycles, ours.small.bytes);
    let ratios = [
        (fast, theirs.map(|cost| cost.cycles)),
        (small, theirs.map(|cost| cost.bytes)),
        (ours.safe.cycles, Some(fast)),
    ];
    let ratios = ratios.map(|(ours, base)| Some(ours as f64 / base? as f64));
    let [speed, size, checks] = ratios.map(shown);
    println!(
        "{cpu:>5} {program:<10} {fast:>10} cycles {speed} {small:>6} bytes {size}   checks on {checks}"
    );
    ratios
}

fn shown(ratio: Option<f64>) -> String {
    ratio.map_or("   -".to_owned(), |ratio| format!("{ratio:.2}"))
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<_> = values.map(f64::ln).collect();
    let count = logarithms.len() as f64;
    (count > 0.0).then(|| (logarithms.iter().sum::<f64>() / count).exp())
}
