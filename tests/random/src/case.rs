//! A program with all that it must do, and how that is tested on its machine code.

use std::sync::atomic::AtomicBool;

use crosspas::{Ending, Error, Platform, Run, Session};
use crosspas_linker::{Cpu, Image};
use crosspas_simulator::{Access, Interrupt, MemoryHost, Stop};

use crate::compare::Build;
use crate::devices::Devices;
use crate::generator::PartId;
use crate::generator::dice::Dice;
use crate::toolchain::Toolchain;
use crate::{Finding, Stage};

pub const BOARD_FILE: &str = "board.toml";

/// After this many interrupts they come seldom, so that a slow handler cannot hold up the test.
const FREQUENT_INTERRUPTS: u32 = 150;

pub struct Case {
    /// Each comes after the units that it uses.
    pub sources: Vec<Source>,
    /// The platform, if it is not the simulator's own machine or a board.
    pub system: Option<&'static str>,
    pub board: Option<String>,
    pub options: String,
    pub devices: Option<Devices>,
    /// The seed for the moments at which the program is interrupted.
    pub interrupts: Option<u64>,
    pub input: &'static str,
    pub output: String,
    pub ending: Ending,
    /// The bus cycles of each access to the devices.
    pub bursts: Vec<Vec<Access>>,
    pub most_cycles: u64,
    pub parts: Vec<PartId>,
}

pub struct Source {
    pub name: String,
    pub text: String,
    pub form: Form,
}

/// How a source reaches the linker.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Source,
    Object,
    /// An object that is compiled with `--no-source`.
    Closed,
}

impl Source {
    pub fn new(name: &str, lines: &[String], form: Form) -> Source {
        Source { name: name.into(), text: lines.join("\n") + "\n", form }
    }

    /// The name of what is linked.
    pub fn product(&self) -> String {
        if self.form == Form::Source { self.name.clone() } else { self.name.replace(".pas", ".o") }
    }
}

impl Case {
    /// The name and the text of every file.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        let sources = self.sources.iter().map(|it| (&it.name[..], &it.text[..]));
        sources.chain(self.board.as_deref().map(|text| (BOARD_FILE, text)))
    }

    pub fn flags_to_compile(&self, source: &Source, build: &Build) -> String {
        let secrecy = if source.form == Form::Closed { " --no-source" } else { "" };
        format!("{}{secrecy}", self.flags(build))
    }

    pub fn flags_to_link(&self, build: &Build) -> String {
        let board = self.board.as_ref().map(|_| format!(" --board {BOARD_FILE}"));
        let top = self.devices.map(|it| format!(" --top {}", it.base.min(0x9000) - 1));
        format!("{}{}", self.flags(build), board.or(top).unwrap_or_default())
    }

    fn flags(&self, build: &Build) -> String {
        let system = self.system.map(|name| format!("-{name}")).unwrap_or_default();
        format!("--target {}{system} {} {}", build.cpu, build.options(), self.options)
    }

    /// The arguments of each `crosspas` command that makes an object, and then of `last`.
    pub fn commands(&self, build: &Build, last: &str) -> Vec<String> {
        let compiled = self.sources.iter().filter(|it| it.form != Form::Source);
        let compile =
            |it: &Source| format!("compile {} {}", it.name, self.flags_to_compile(it, build));
        let products: Vec<_> = self.sources.iter().map(Source::product).collect();
        let last = format!("{last} {} {}", products.join(" "), self.flags_to_link(build));
        compiled.map(compile).chain([last]).collect()
    }

    pub fn test(&self, build: &Build, toolchain: &Toolchain) -> Result<(), Finding> {
        let finding = |symptom, detail| build.finding(Stage::CodeGenerator, symptom, detail);
        let (image, platform) = toolchain.build(self, build)?;
        let mut host = MemoryHost::with_input(self.input);
        let (ending, accesses) = self
            .run(&image, &platform, &mut host)
            .map_err(|error| finding("an error", error.to_string()))?;
        if let Some(devices) = self.devices.filter(|_| !matches!(ending, Ending::Crash(_))) {
            devices
                .compare(&self.bursts, &accesses)
                .map_err(|it| finding("wrong bus cycles", it))?;
        }
        let output = String::from_utf8_lossy(&host.output);
        let symptom = match ending {
            Ending::Crash(_) => "a crash",
            Ending::CycleLimit => "an endless loop",
            _ if ending != self.ending => "a wrong ending",
            _ if output != self.output => "wrong output",
            _ => return Ok(()),
        };
        let same = self.output.lines().zip(output.lines()).take_while(|(a, b)| a == b).count();
        let [expected, found] =
            [(&self.ending, &self.output[..]), (&ending, &output[..])].map(|(ending, text)| {
                format!("{:?}, {ending:?}", text.lines().skip(same).take(4).collect::<Vec<_>>())
            });
        Err(finding(
            symptom,
            format!("after {same} lines\nexpected: {expected}\nfound:    {found}"),
        ))
    }

    fn run(
        &self,
        image: &Image,
        platform: &Platform,
        host: &mut MemoryHost,
    ) -> Result<(Ending, Vec<Access>), Error> {
        let run = Run { host, arguments: &[], max_cycles: self.most_cycles };
        Session::open(image, platform, run, &AtomicBool::new(false), |session| {
            let stop = match (self.devices, self.interrupts) {
                (Some(devices), _) => run_with_devices(session, devices),
                (_, Some(seed)) => run_with_interrupts(session, seed),
                _ => return (session.run_to_end().ending, Vec::new()),
            };
            (session.outcome(stop).ending, session.machine.accesses().to_vec())
        })
    }
}

fn run_with_devices(session: &mut Session, devices: Devices) -> Stop {
    devices.attach(&mut session.machine);
    let mut answered = 0;
    loop {
        match session.step() {
            Some(stop) => return stop,
            None => devices.answer(&mut session.machine, &mut answered),
        }
    }
}

fn run_with_interrupts(session: &mut Session, seed: u64) -> Stop {
    let line = if session.image.cpu == Cpu::M68000 { Interrupt::Level(5) } else { Interrupt::Irq };
    let (mut dice, mut count) = (Dice::new(seed), 0);
    let longest_gap = dice.pick(&[10, 60, 300]);
    loop {
        let depth = session.machine.depth();
        match session.machine.interrupt(line) {
            Ok(is_taken) => count += u32::from(is_taken),
            Err(stop) => return stop,
        }
        let mut gap =
            dice.between(1, if count < FREQUENT_INTERRUPTS { longest_gap } else { 3_000 });
        let mut has_returned = false;
        while gap > 0 {
            has_returned |= session.machine.depth() <= depth;
            gap -= i64::from(has_returned);
            if let Some(stop) = session.step() {
                return stop;
            }
        }
    }
}
