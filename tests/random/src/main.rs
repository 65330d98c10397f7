//! The command that runs a long batch.

use std::fs;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering};

use clap::Parser;
use crosspas::Settings;
use crosspas_linker::Cpu;
use crosspas_random::{Family, Finding, Net, Tally, Toolchain};

/// Compares what random Pascal programs do on the simulated CPUs with what they should do.
#[derive(Parser)]
struct Arguments {
    /// The first seed
    #[arg(long, default_value_t = 0)]
    seed: u64,

    /// How many programs to test
    #[arg(long, default_value_t = 1000)]
    count: u64,

    /// Write programs of one family [default: a mix of all, by seed]
    #[arg(long)]
    family: Option<Family>,

    /// Build with this crosspas executable, such as an earlier release
    #[arg(long, value_name = "FILE", value_parser = |path: &str| fs::canonicalize(path))]
    compiler: Option<PathBuf>,

    /// The CPUs to test [default: all]
    #[arg(long, value_name = "CPU", value_delimiter = ',', value_parser = Settings::target_parser())]
    target: Vec<Cpu>,

    /// Test each program on only this many of those CPUs, in rotation
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u8).range(1..))]
    cpus_each: u8,

    /// How many programs to test at once [default: one for each core]
    #[arg(long)]
    jobs: Option<usize>,

    /// Stop after this many programs have gone wrong
    #[arg(long, default_value_t = 5)]
    most_findings: u64,

    /// Where to write the reduced programs
    #[arg(long, value_name = "FOLDER", default_value = "target/random")]
    findings: PathBuf,

    /// Only list the seeds that go wrong
    #[arg(long)]
    no_reduce: bool,

    /// Print the program for the seed, and test nothing
    #[arg(long)]
    print: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let is_wanted = |cpu: &Cpu| arguments.target.is_empty() || arguments.target.contains(cpu);
    let net = Net {
        family: arguments.family,
        cpus: Cpu::ALL.into_iter().filter(is_wanted).collect(),
        cpus_each: arguments.cpus_each.into(),
        toolchain: arguments.compiler.clone().map_or(Toolchain::Own, Toolchain::Executable),
    };
    if arguments.print {
        print!("{}", net.text(arguments.seed));
        return ExitCode::SUCCESS;
    }
    let jobs = arguments
        .jobs
        .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    let findings = AtomicU64::new(0);
    let seeds = arguments.seed..arguments.seed.saturating_add(arguments.count);
    let tally = net.run(seeds, jobs, &|seed, finding| {
        record(&arguments, &net, seed, finding);
        let is_enough = findings.fetch_add(1, Ordering::Relaxed) + 1 >= arguments.most_findings;
        if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let Tally { agreed, failed_a_check, too_long, differed } = tally;
    println!(
        "{agreed} agreed ({failed_a_check} by failing the same check), {too_long} ran too long, {differed} differed"
    );
    if differed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn record(arguments: &Arguments, net: &Net, seed: u64, finding: Finding) {
    println!("seed {seed}, {:?}: {finding}", net.family_of(seed));
    if arguments.no_reduce {
        return;
    }
    let path = arguments.findings.join(format!("{seed}.pas"));
    match fs::create_dir_all(&arguments.findings)
        .and_then(|()| fs::write(&path, net.report(seed, finding)))
    {
        Ok(()) => println!("seed {seed}: reduced to {}", path.display()),
        Err(error) => eprintln!("cannot write {}: {error}", path.display()),
    }
}
