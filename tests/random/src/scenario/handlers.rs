//! Interrupt handlers. Their effect must not depend on when they run, so one does only two things:
//! work of its own, whose result is always the same, and jobs that the program waits for.

use crosspas_ir::Range;
use crosspas_linker::Cpu;

use super::Writer;
use super::assembly::spell;
use super::model::{CELL, Code, Value, contents};
use super::routines::Routine;
use super::scopes::{Context, Licence, Scope};
use crate::generator::text::{Lines, enclosed, governed, indented};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Handler {
    /// `interrupt 'irq'`.
    Named,
    /// `interrupt`, whose address the program stores in the vector.
    Stored,
    /// The same, but all its work is done by an `asm` block.
    Inline,
    /// An object of its own, which names the variables of a unit.
    Linked,
}

impl Writer {
    fn is_assembly_handler(&self) -> bool {
        matches!(self.style.handler, Some(Handler::Inline | Handler::Linked))
    }

    fn prefix(&self) -> &'static str {
        if self.style.handler == Some(Handler::Linked) { "u0." } else { "" }
    }

    /// The vector is in RAM, where the program can set it.
    fn vector(&self) -> u32 {
        if self.cpu == Cpu::M68000 { 0x74 } else { 0x7000 }
    }

    pub(super) fn board(&self) -> String {
        let memory = "rom = [0x7800, 0xFFFF]\nram = [0, 0x6FFF]";
        let serial = "chip = \"6850\"\naddress = 0x7400\nbaud = 1_000_000\necho = false";
        let (cpu, vector) = (self.cpu, self.vector());
        format!("cpu = \"{cpu}\"\n{memory}\n[vectors]\nirq = {vector}\n[serial]\n{serial}\n")
    }

    /// Asks the handler for a job, and waits until it is done.
    pub(super) fn request(&mut self) -> Option<Code> {
        (self.context.licence == Licence::Free).then_some(())?;
        let level = if self.is_assembly_handler() { 0 } else { self.module() };
        let context = Context { licence: Licence::Handler, fuel: 1, ..Context::default() };
        let job = self.at_level(level, context, |it| {
            if it.is_assembly_handler() {
                let count = it.dice.between(1, 3);
                Code::sequence(
                    (0..count).map(|_| it.byte_operation(0, it.prefix())).collect::<Vec<_>>(),
                )
            } else {
                it.procedure_of(|it| it.block(3))
            }
        });
        self.jobs.push(job.lines);
        let wait = self.dice.pick(&[
            "while job <> 0 do;",
            "repeat until job = 0;",
            "repeat if zero > 0 then writeln until job = 0;",
        ]);
        Some(Code { lines: vec![format!("job := {}; {wait}", self.jobs.len())], run: job.run })
    }

    /// A call of a new procedure with that body.
    fn procedure_of(&mut self, body: impl FnOnce(&mut Self) -> Code) -> Code {
        self.scopes.push(Scope::new(self.context.clone()));
        let body = self.with_preparation(body);
        let scope = self.scopes.pop().expect("it was pushed");
        let (name, mut block) = (self.name("p"), indented(scope.declarative_part()));
        let Code { lines, run } =
            Code::sequence([scope.prologue, vec![body], scope.epilogue].concat());
        block.extend(enclosed("begin", lines, "end;"));
        let level = self.top();
        self.scopes[level].routines.push(Routine::special(
            &name,
            format!("procedure {name};"),
            block,
        ));
        Code { lines: vec![format!("{name};")], run }
    }

    /// Declares the handler, and has it serve interrupts during the program's body.
    pub(super) fn interrupted(&mut self, handler: Handler, body: Code) -> Code {
        self.scopes[0].declarations.push("var job: byte;".into());
        self.scopes[0].prologue.push(Code::inert("job := 0;".into()));
        let cpu = self.instructions();
        let mut start = vec![format!("asm {} end;", cpu.unmask)];
        let mut end =
            vec![Code::inert(format!("job := 255; while job <> 0 do; asm {} end;", cpu.mask))];
        let statements = match handler {
            Handler::Linked => Lines::new(),
            Handler::Inline => enclosed("asm", self.jobs_in_assembly(), "end;"),
            Handler::Named | Handler::Stored => {
                let (work, result) = self.background();
                end.push(result);
                let jobs = (1..).zip(&self.jobs).map(|(job, call)| format!("{job}: {}", call[0]));
                let case = enclosed("case job of", jobs.collect(), "255: end;");
                [work, governed("if job <> 0 then", [case, vec!["job := 0;".into()]].concat())]
                    .concat()
            }
        };
        let level = self.top();
        if matches!(handler, Handler::Stored | Handler::Inline) {
            let vector = format!("var vector: pointer absolute {};", self.vector());
            self.scopes[level].declarations.push(vector);
            start.insert(0, "vector := @serve;".into());
        }
        if handler != Handler::Linked {
            let name = if handler == Handler::Named { " 'irq'" } else { "" };
            let heading = format!("procedure serve; interrupt{name};");
            let block = enclosed("begin", statements, "end;");
            self.scopes[level].routines.push(Routine::special("serve", heading, block));
        }
        Code::sequence([Code::new(start, |_| Ok(())), body].into_iter().chain(end))
    }

    /// What the handler does each time, and what shows the bits of all its results.
    fn background(&mut self) -> (Lines, Code) {
        let level = self.top();
        let context =
            Context { licence: Licence::Closed, floor: level + 1, fuel: 2, ..Context::default() };
        let cell = self.allocate(CELL);
        let work = self.at_level(level, context, |it| {
            it.procedure_of(|it| {
                let (block, checksum) = (it.block(3), it.checksum());
                let sum = &checksum.text;
                let gather = format!("some := some or {sum}; every := every and {sum};");
                Code::sequence([block, checksum.read().kept_in(cell, gather)])
            })
        });
        self.scopes[level].declarations.push("var some, every: word;".into());
        self.scopes[level].prologue.push(Code::inert("some := 0; every := $FFFF;".into()));
        let show = ["some", "every"].map(|name| {
            self.show(Value { text: name.into(), range: Range::new(0, 0xFFFF), of: contents(cell) })
        });
        let once = Code { lines: Lines::new(), run: work.run };
        (work.lines, Code::sequence([once].into_iter().chain(show)))
    }

    fn jobs_in_assembly(&self) -> Lines {
        let (cpu, job) = (self.instructions(), format!("{}job", self.prefix()));
        let mut lines = [spell(cpu.load, &job), spell("jeq idle", "")].concat();
        for (number, work) in (1..).zip(&self.jobs) {
            let next = format!("next{number}");
            lines
                .extend([spell(cpu.compare, number), spell("jne @", &next), work.clone()].concat());
            lines.extend(["  jra done".into(), format!("{next}: nop")]);
        }
        let done = [vec!["done: nop".into()], spell(cpu.load_zero, ""), spell(cpu.store, job)];
        [lines, done.concat(), vec!["idle: nop".into()]].concat()
    }

    pub(super) fn linked_handler(&self) -> Lines {
        let cpu = self.instructions();
        let names = self.symbols.iter().map(|symbol| format!("  xref {symbol}")).collect();
        let start =
            ["  xref u0.job", "  xdef __vector.irq", "  section serve,code", "__vector.irq:"];
        let start = start.map(String::from).to_vec();
        [names, start, spell(cpu.enter, ""), self.jobs_in_assembly(), spell(cpu.leave, "")].concat()
    }
}
