//! One test program: what its comments and the files beside it expect, and whether that happens.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Parser;
use crosspas::{Compiler, Ending, Error, Input, Inputs, Layout, Outcome, Platform, Run, Settings};
use crosspas_frontend::{Dialect, decode};
use crosspas_linker::Cpu;
use crosspas_rtlib::File;
use crosspas_rtlib::board::Board;
use crosspas_simulator::MemoryHost;

use crate::way::{Configuration, Way};

/// Far more than any case needs, so that wrong code fails rather than hangs.
const MAX_CYCLES: u64 = 1_000_000_000;

#[derive(Parser)]
#[command(no_binary_name = true, args_override_self = true)]
struct Flags {
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    layout: Layout,
}

pub struct Case {
    path: PathBuf,
    source: String,
}

impl Case {
    /// A source with no program heading and no expectation is a unit, or a part that others include.
    pub fn read(path: &Path) -> Option<Case> {
        let source = decode(&fs::read(path).unwrap());
        let case = Case { path: path.to_owned(), source };
        let is_program =
            case.source.lines().any(|line| line.to_lowercase().starts_with("program "));
        let is_case =
            is_program || case.beside("out").is_some() || !case.remark("expect").is_empty();
        (is_case && case.remark("only") != "command").then_some(case)
    }

    pub fn name(&self) -> String {
        let path = self.path.strip_prefix("tests").unwrap_or(&self.path);
        path.with_extension("").display().to_string()
    }

    pub fn must_not_compile(&self) -> bool {
        self.remark("expect").starts_with("compile error")
    }

    pub fn runs_on(&self, configuration: &Configuration) -> bool {
        let only = self.remark("only");
        let is_chosen =
            only.is_empty() || only.split_whitespace().any(|word| word == configuration.engine());
        let minds_checks = self.remark("expect").starts_with("run-time error")
            || self.remark("flags").contains("--checks");
        let is_excepted = self
            .remark("except")
            .split_whitespace()
            .any(|word| configuration.name().contains(word));
        is_chosen
            && !is_excepted
            && !(configuration.way == Way::Unchecked && minds_checks)
            && self.suits_machine(configuration)
    }

    /// A case whose flags name a board or a target runs only on that machine's CPU.
    fn suits_machine(&self, configuration: &Configuration) -> bool {
        let names_machine =
            ["--board", "--target"].iter().any(|it| self.remark("flags").contains(it));
        let suits = |flags: Flags| {
            configuration.way != Way::Interpreted && flags.settings.cpu() == configuration.cpu
        };
        // Wrong flags are left for the run to report.
        !names_machine || self.flags(configuration).map_or(true, suits)
    }

    /// The text of the comment `(* key: text *)`, or nothing.
    fn remark(&self, key: &str) -> &str {
        let rest = self.source.split_once(&format!("(* {key}: "));
        rest.and_then(|(_, rest)| rest.split_once(" *)")).map_or("", |(text, _)| text)
    }

    fn beside(&self, extension: &str) -> Option<Vec<u8>> {
        fs::read(self.path.with_extension(extension)).ok()
    }

    /// A case in a folder that is named after a dialect is in that dialect.
    fn flags(&self, configuration: &Configuration) -> Result<Flags, String> {
        let dialect = Dialect::ALL
            .iter()
            .find(|dialect| self.path.iter().any(|folder| folder == dialect.name));
        let mut words = vec!["--verify", "--target", configuration.cpu.name(), configuration.level];
        words.extend(dialect.iter().flat_map(|dialect| ["--dialect", dialect.name]));
        words.extend(configuration.way.flags());
        words.extend(self.remark("flags").split_whitespace());
        let mut flags = Flags::try_parse_from(words).map_err(|error| error.to_string())?;
        flags.layout.runs_in_place = true;
        if let Some(board) = &flags.settings.board {
            flags.settings.own_platform = Some(Arc::new(self.board(board)?));
        }
        Ok(flags)
    }

    /// A built-in board, or one whose file is beside the case.
    fn board(&self, name: &Path) -> Result<Platform, String> {
        let file = match Board::built_in().into_iter().find(|it| Path::new(&it.0) == name) {
            Some((_, file)) => file,
            None => {
                let Input { name, bytes } = read(&self.path.with_file_name(name))?;
                File { name, text: decode(&bytes) }
            }
        };
        Board::platform(&file).map_err(|error| error.to_string())
    }

    fn inputs(&self, cpu: Cpu) -> Result<Inputs, String> {
        let mut inputs = Inputs { pascal: vec![read(&self.path)?], ..Inputs::default() };
        for other in self.remark("link").split_whitespace() {
            let list =
                if other.ends_with(".s") { &mut inputs.assembly } else { &mut inputs.pascal };
            list.push(read(&self.path.with_file_name(other.replace("CPU", cpu.name())))?);
        }
        Ok(inputs)
    }

    pub fn run(&self, configuration: &Configuration) -> Result<(), String> {
        let Flags { settings, layout } = self.flags(configuration)?;
        let inputs = self.inputs(configuration.cpu)?;
        let mut host = MemoryHost::with_input(self.beside("in").unwrap_or_default());
        let arguments: Vec<_> =
            self.remark("arguments").split_whitespace().map(String::from).collect();
        let run = Run { host: &mut host, arguments: &arguments, max_cycles: MAX_CYCLES };
        let mut includes =
            |name: &str, includer: &str| read(&Path::new(includer).with_file_name(name));
        let mut compiler = Compiler::new(&settings, &mut includes);
        let outcome = configuration.way.execute(
            &mut compiler,
            inputs,
            &layout,
            run,
            self.remark("unset").is_empty(),
        );
        match outcome {
            Ok(outcome) => self.judge_run(&outcome, &host.output),
            Err(Error::Source) if self.must_not_compile() => self.judge_report(&compiler.messages),
            Err(error) => Err(format!("{}{error}", compiler.messages)),
        }
    }

    fn judge_run(&self, outcome: &Outcome, output: &[u8]) -> Result<(), String> {
        let expect = self.remark("expect");
        let as_expected = match &outcome.ending {
            Ending::Exit(0) => expect.is_empty(),
            Ending::Exit(status) => expect == format!("exit status {status}"),
            Ending::Fault(_) => expect.starts_with("run-time error"),
            _ => false,
        };
        let difference = difference(&self.beside("out").unwrap_or_default(), output);
        if !as_expected || !difference.is_empty() {
            let expect = if expect.is_empty() { "success" } else { expect };
            let status = outcome.ending.status();
            return Err(format!(
                "expected {expect}; the exit status is {status}\n{outcome}{difference}"
            ));
        }
        self.judge_report(outcome.to_string().lines().next().unwrap_or_default())
    }

    /// Whether a report of an error has the expected line and words.
    fn judge_report(&self, report: &str) -> Result<(), String> {
        let file = self.path.display();
        let place = self
            .remark("expect")
            .split_once(" at line ")
            .map(|(_, line)| format!("{file}:{line}:"));
        let wanted = [place.as_deref().unwrap_or_default(), self.remark("message")];
        match wanted.iter().find(|text| !report.contains(*text)) {
            Some(text) => Err(format!("the report does not say `{text}`:\n{report}")),
            None => Ok(()),
        }
    }
}

fn read(path: &Path) -> Result<Input, String> {
    let name = path.display().to_string();
    let bytes = fs::read(path).map_err(|cause| format!("cannot read {name}: {cause}"))?;
    Ok(Input { name, bytes })
}

/// The first line at which the output is wrong, or nothing.
fn difference(expected: &[u8], printed: &[u8]) -> String {
    let lines = |text: &[u8]| -> Vec<String> {
        text.split_inclusive(|&byte| byte == b'\n')
            .map(|line| line.escape_ascii().to_string())
            .collect()
    };
    let (expected, printed) = (lines(expected), lines(printed));
    let wrong = (0..expected.len().max(printed.len()))
        .find(|&index| expected.get(index) != printed.get(index));
    wrong.map_or_else(String::new, |index| {
        let [expected, printed] =
            [&expected, &printed].map(|lines| lines.get(index).map_or("(nothing)", String::as_str));
        format!("at line {} of the output\nexpected: {expected}\n printed: {printed}", index + 1)
    })
}
