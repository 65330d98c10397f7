//! The debugger's commands that only look at the program.

use crosspas_backends::disassemble;
use crosspas_frontend::{InspectError, View};
use crosspas_ir::Module;
use crosspas_linker::Place;

use super::position::{Active, Scope};
use super::{Answer, DebugError, Debugger, address, count};

const LINES_AROUND: u32 = 5;
const USUAL_BYTES: u32 = 64;
const ROW_BYTES: usize = 16;
const INSTRUCTIONS_SHOWN: usize = 10;

pub fn values(view: &View, names: Vec<&str>) -> String {
    let row = |name| match view.show(name) {
        Ok(value) => format!("{name} = {value}\n"),
        Err(InspectError::NotInMemory(_)) => format!("{name} is not kept in memory\n"),
        Err(cause) => format!("{name}: {cause}\n"),
    };
    names.into_iter().map(row).collect()
}

fn describe(Place { file, line, routine, .. }: &Place) -> String {
    format!("{file}:{line}, in {routine}\n")
}

impl<'a> Debugger<'a, '_> {
    fn routines(&self) -> Vec<Active<'a>> {
        self.position.routines(&self.session.machine)
    }

    /// That of the chosen routine, or else the first of the program's body.
    pub(super) fn current_line(&self) -> (&'a str, u32) {
        let is_main = |label: &(&str, _)| label.0 == Module::MAIN;
        let main = self
            .position
            .atlas
            .stretches
            .iter()
            .filter(|it| it.label.as_ref().is_some_and(is_main));
        let first = || main.filter_map(|it| it.lines().next_back()).min_by_key(|place| place.line);
        let place = self.routines().get(self.chosen).map(|active| active.place).or_else(first);
        place.map_or(("", 1), |place| (&place.file, place.line))
    }

    /// The chosen routine and its line.
    pub(super) fn whereabouts(&self) -> String {
        match self.routines().get(self.chosen) {
            Some(Active { place, .. }) => {
                describe(place) + &self.sources.quote(&place.file, place.line)
            }
            None => format!(
                "in {}\n",
                self.position.here().label.as_ref().map_or("no routine", |it| it.0)
            ),
        }
    }

    pub(super) fn backtrace(&self) -> Answer {
        let routines = self.routines();
        let (mut text, mut number) = (String::new(), 0);
        for same in routines.chunk_by(|first, second| first.place == second.place) {
            let numbers = match same.len() {
                1 => format!("#{number}"),
                count => format!("#{number}..{}", number + count - 1),
            };
            text += &format!("{numbers} {}", describe(same[0].place));
            number += same.len();
        }
        if routines.is_empty() { Err(DebugError::NoScope) } else { Ok(text) }
    }

    pub(super) fn choose(&mut self, number: i64) -> Answer {
        let chosen = usize::try_from(number).ok().filter(|&it| it < self.routines().len());
        self.chosen = chosen.ok_or(DebugError::NoSuch("frame", number))?;
        Ok(format!("#{number} {}", self.whereabouts()))
    }

    pub(super) fn in_scope(&self, work: impl FnOnce(&View) -> Answer) -> Answer {
        let (all, inspector) = (self.routines(), self.inspector.ok_or(DebugError::NoScope)?);
        let routines = all.get(self.chosen..).unwrap_or_default();
        let routine = routines.first().and_then(|it| it.routine(inspector));
        let scope =
            Scope { session: &*self.session, position: &self.position, inspector, routines };
        work(&inspector.view(routine.ok_or(DebugError::NoScope)?, &scope))
    }

    pub(super) fn list(&self, line: &str) -> Answer {
        let (file, current) = self.current_line();
        let middle = count(line, current)?;
        let numbers = middle.saturating_sub(LINES_AROUND)..=middle.saturating_add(LINES_AROUND);
        let text: String = numbers.map(|number| self.sources.quote(file, number)).collect();
        if text.is_empty() { Err(DebugError::NoSuch("line", middle.into())) } else { Ok(text) }
    }

    pub(super) fn registers(&self) -> String {
        let machine = &self.session.machine;
        let all = [("pc", machine.pc())].into_iter().chain(machine.registers());
        let words: Vec<_> = all.map(|(name, value)| format!("{name}=${value:02X}")).collect();
        let rows: String = words.chunks(10).map(|row| row.join(" ") + "\n").collect();
        format!("{rows}cycles: {}\n", machine.cycles())
    }

    pub(super) fn memory(&self, words: &str) -> Answer {
        let (start, length) = words.split_once(' ').unwrap_or((words, ""));
        let start = address(start, self.session.image)? as usize;
        let rest = &self.session.machine.memory()[start..];
        let bytes = &rest[..rest.len().min(count(length.trim(), USUAL_BYTES)? as usize)];
        let row = |(bytes, address): (&[u8], usize)| {
            let letter = |&byte: &u8| if matches!(byte, b' '..=b'~') { byte.into() } else { '.' };
            let letters: String = bytes.iter().map(letter).collect();
            format!("{address:04X}  {:<width$} {letters}\n", hex(bytes), width = 3 * ROW_BYTES)
        };
        Ok(bytes.chunks(ROW_BYTES).zip((start..).step_by(ROW_BYTES)).map(row).collect())
    }

    pub(super) fn disassemble(&self, start: &str) -> Answer {
        let start = match start {
            "" => self.session.machine.pc(),
            _ => address(start, self.session.image)?,
        };
        Ok(self.instructions(start, INSTRUCTIONS_SHOWN))
    }

    pub(super) fn instructions(&self, mut address: u32, count: usize) -> String {
        let (mut text, cpu) = (String::new(), self.session.image.cpu);
        for _ in 0..count {
            let rest = self.session.machine.memory().get(address as usize..).unwrap_or_default();
            let Some(instruction) = disassemble(cpu, rest) else {
                return text + &format!("{address:04X}  no instruction\n");
            };
            text +=
                &format!("{address:04X}  {:<18} {instruction}\n", hex(&rest[..instruction.length]));
            address += instruction.length as u32;
        }
        text
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X} ")).collect()
}
