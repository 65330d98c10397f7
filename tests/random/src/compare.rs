//! Runs a program at each stage of the compiler, and compares it with the oracle's prediction.

use std::fmt;
use std::sync::atomic::AtomicBool;

use crosspas::{Compiler, Ending, Error, Input, Inputs, Layout, Outcome, Run};
use crosspas_ir::Offence;
use crosspas_linker::Cpu;
use crosspas_simulator::MemoryHost;

use crate::case::{Case, Form, Source};
use crate::oracle::TOO_LONG;
use crate::toolchain::Flags;
use crate::{Prediction, Program};

/// A program that takes more steps than this is not worth the time.
const MOST_STEPS: u64 = 1_000_000;

/// Enough for a statement on long strings or on doubles to be common.
const MOST_STEPS_A_STATEMENT: u64 = 1_000;

/// Enough for the slowest operation, a division of doubles on the 6800, to be common.
const MOST_CYCLES_A_STEP: u64 = 3_000;

/// The options that differ between the builds of one program.
#[derive(Clone, Debug, PartialEq)]
pub struct Build {
    pub cpu: Cpu,
    pub level: &'static str,
    pub checks: bool,
    pub verify: bool,
    pub disabled_pass: Option<&'static str>,
}

/// The first stage whose result was seen to be wrong. Only the general programs are run as IR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    FrontEnd,
    Optimiser,
    CodeGenerator,
}

/// A build that went wrong.
#[derive(Clone, Debug)]
pub struct Finding {
    pub build: Build,
    pub stage: Stage,
    /// What sort of thing went wrong. Reducing the program keeps this the same.
    pub symptom: &'static str,
    pub detail: String,
}

/// All that can be seen of a run.
#[derive(Clone, Debug, PartialEq)]
pub struct Behaviour {
    output: String,
    pub ending: Ending,
    /// For a failed check, its line and those of the active calls.
    lines: Vec<u32>,
}

/// What a program should do, and in how many steps.
pub struct Reference {
    pub behaviour: Behaviour,
    steps: u64,
    offence: Option<Offence>,
}

impl Build {
    /// Consecutive seeds take each CPU through every level, with checks on and off.
    pub fn rotated(seed: u64, turn: usize) -> Build {
        let phase = seed.wrapping_add(turn as u64);
        Build {
            cpu: Cpu::ALL[turn],
            level: ["-O2", "-Os", "-O0", "-O2", "-Os"][(phase % 5) as usize],
            checks: phase.is_multiple_of(2),
            verify: phase.is_multiple_of(17),
            disabled_pass: None,
        }
    }

    /// As they are given to the command, without the target.
    pub fn options(&self) -> String {
        let checks = if self.checks { "on" } else { "off" };
        let verify = if self.verify { " --verify" } else { "" };
        let disabled =
            self.disabled_pass.map(|pass| format!(" --disable-pass {pass}")).unwrap_or_default();
        format!("{} --checks {checks}{verify}{disabled}", self.level)
    }

    pub fn flags(&self, program: &Program) -> String {
        format!("--target {} {} {}", self.cpu, self.options(), widths(program))
    }

    fn unoptimised(&self) -> Build {
        Build { level: "-O0", ..self.clone() }
    }

    pub(crate) fn finding(&self, stage: Stage, symptom: &'static str, detail: String) -> Finding {
        Finding { build: self.clone(), stage, symptom, detail }
    }

    /// Gives `work` a compiler, and blames `stage` for any error or panic.
    fn attempt<T>(
        &self,
        program: &Program,
        stage: Stage,
        work: impl FnOnce(&mut Compiler, Inputs, &Layout) -> Result<T, Error>,
    ) -> Result<T, Finding> {
        let flags = Flags::of(&self.flags(program));
        let source = Input { name: "random.pas".into(), bytes: program.text.clone().into() };
        let inputs = Inputs { pascal: vec![source], ..Inputs::default() };
        let result = flags.attempt(&[], |compiler| work(compiler, inputs, &flags.layout));
        result.map_err(|(symptom, detail)| self.finding(stage, symptom, detail))
    }
}

fn widths(program: &Program) -> String {
    format!("--integer {} --real {}", program.integer_bits, program.real_bits)
}

/// The program as a test of machine code alone, for a compiler whose stages cannot be seen. None
/// if it takes too long, or fails a check that the build lacks.
pub fn as_case(program: Program, build: &Build) -> Option<Case> {
    let Prediction { output, fault, statements, .. } = program.predict().ok()?;
    (statements <= MOST_STEPS / 10 && (build.checks || fault.is_none())).then(|| Case {
        options: widths(&program),
        sources: vec![Source { name: "main.pas".into(), text: program.text, form: Form::Source }],
        system: None,
        board: None,
        devices: None,
        interrupts: None,
        input: "",
        output,
        ending: fault.map_or(Ending::Exit(0), Ending::Fault),
        bursts: Vec::new(),
        most_cycles: (statements + 1_000) * 10 * MOST_CYCLES_A_STEP,
        parts: program.parts,
    })
}

fn observe(
    limit: u64,
    run: impl FnOnce(Run) -> Result<Outcome, Error>,
) -> Result<Reference, Error> {
    let mut host = MemoryHost::default();
    let Outcome { ending, trace, cycles, offence } =
        run(Run { host: &mut host, arguments: &[], max_cycles: limit })?;
    let lines =
        trace.iter().filter(|_| ending != Ending::Exit(0)).map(|frame| frame.line).collect();
    let output = String::from_utf8_lossy(&host.output).into_owned();
    Ok(Reference { behaviour: Behaviour { output, ending, lines }, steps: cycles, offence })
}

fn interpret_as_lowered(
    program: &Program,
    build: &Build,
    limit: u64,
) -> Result<Reference, Finding> {
    build.unoptimised().attempt(program, Stage::FrontEnd, |compiler, inputs, _| {
        let module = compiler.interpretable(&inputs)?;
        observe(limit, |run| crosspas::interpret(&module, run, true))
    })
}

impl Reference {
    /// Runs the IR straight from the front end, with checks on, and compares it with the oracle.
    /// None if it agrees, but takes too long to be run in the other ways.
    pub fn new(program: &Program, cpu: Cpu) -> Result<Option<Reference>, Finding> {
        let build = Build { cpu, level: "-O0", checks: true, verify: false, disabled_pass: None };
        let prediction = program.predict();
        if prediction.as_ref().is_err_and(|cause| cause == TOO_LONG) {
            return Ok(None);
        }
        let Prediction { output, fault, lines, statements } = prediction
            .map_err(|cause| build.finding(Stage::FrontEnd, "a mistake of the generator", cause))?;
        let limit = MOST_STEPS + statements * MOST_STEPS_A_STATEMENT;
        let lowered = interpret_as_lowered(program, &build, limit)?;
        let ending = fault.map_or(Ending::Exit(0), Ending::Fault);
        let reference = Reference { behaviour: Behaviour { output, ending, lines }, ..lowered };
        reference.judge(&lowered, &build, Stage::FrontEnd)?;
        Ok(Some(reference).filter(|it| it.steps <= MOST_STEPS))
    }

    /// A program that fails a check has no meaning without it.
    pub fn suits(&self, build: &Build) -> bool {
        build.checks || self.behaviour.ending == Ending::Exit(0)
    }

    /// Runs the optimised IR on the interpreter, then the machine code on the simulator.
    pub fn compare(&self, program: &Program, build: &Build) -> Result<(), Finding> {
        let limit = (self.steps + 1_000) * MOST_CYCLES_A_STEP;
        let optimised = build.attempt(program, Stage::Optimiser, |compiler, mut inputs, _| {
            let module = compiler.whole_program(&mut inputs)?;
            let legal = crosspas_ir::verify_legalised(&module);
            legal.map_err(|cause| Error::Internal("the final IR is wrong", cause.to_string()))?;
            let complete = compiler.without_primitives(module.clone())?;
            Ok((observe(limit / 10, |run| crosspas::interpret(&complete, run, true))?, module))
        });
        let judged = optimised
            .and_then(|(seen, module)| self.judge(&seen, build, Stage::Optimiser).map(|()| module));
        let module = judged.or_else(|finding| {
            self.judge(&interpret_as_lowered(program, build, limit)?, build, Stage::FrontEnd)?;
            Err(finding)
        })?;
        let seen = build.attempt(program, Stage::CodeGenerator, |compiler, inputs, layout| {
            let image = compiler.link(&module, inputs, layout)?;
            observe(limit, |run| crosspas::simulate(&image, run, &AtomicBool::new(false)))
        })?;
        self.judge(&seen, build, Stage::CodeGenerator)
    }

    fn judge(&self, seen: &Reference, build: &Build, stage: Stage) -> Result<(), Finding> {
        // Optimised code may have lost the value, but must not report another.
        let is_known = |offence: &Offence| offence.value.is_some();
        if self.behaviour == seen.behaviour
            && seen.offence.filter(is_known).is_some_and(|it| Some(it) != self.offence)
        {
            let detail = format!("expected: {:?}\nfound:    {:?}", self.offence, seen.offence);
            return Err(build.finding(stage, "a wrong value for a fault", detail));
        }
        let (expected, seen) = (&self.behaviour, &seen.behaviour);
        let symptom = match &seen.ending {
            _ if expected == seen => return Ok(()),
            Ending::Crash(_) => "a crash",
            _ if expected.ending == seen.ending && expected.output == seen.output => {
                "wrong lines for a fault"
            }
            _ => "wrong behaviour",
        };
        Err(build.finding(stage, symptom, format!("expected: {expected}\nfound:    {seen}")))
    }
}

impl fmt::Display for Behaviour {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MOST_SHOWN: usize = 200;
        write!(f, "{:?} at lines {:?} after ", self.ending, self.lines)?;
        write!(f, "{:?}", self.output.chars().take(MOST_SHOWN).collect::<String>())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Build { cpu, level, checks, .. } = self.build;
        let stage = match self.stage {
            Stage::FrontEnd => "lowered IR",
            Stage::Optimiser => "optimised IR",
            Stage::CodeGenerator => "machine code",
        };
        let checks = if checks { "on" } else { "off" };
        write!(f, "{} in the {stage} ({cpu} {level}, checks {checks})", self.symptom)
    }
}
