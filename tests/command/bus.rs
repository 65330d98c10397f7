//! A chip's registers see the bus accesses that the source asks for, and no others.

use std::sync::atomic::AtomicBool;

use crosspas::{Ending, Run, Session};
use crosspas_simulator::{Access, MemoryHost};

use crate::in_process::build;
use crate::{CPUS, Folder};

/// It starts a page below the first register, where a dummy read that lacks a carry would land.
const WINDOW: std::ops::Range<u32> = 0x7000..0x7800;
/// Where the programs put what they have read.
const SINK: u32 = 0x7100;
const OPTIONS: [&str; 4] = ["-O0", "-O2", "-O2 --checks off", "-Os --checks off"];

/// The program cannot know `i`, `j`, `p` or `q`, which come from `seed`.
const PROGRAM: &str = "program bus;
    type cell = TYPE;
      row = array [0..99] of cell; volatile;
      chip = record gap: array [1..6] of byte; near: cell; items: row; far: cell end;
      cellp = ^cell; chipp = ^chip; link = ^node;
      node = record gap: word; next: link end; volatile;
    var window: array [1..$800] of byte absolute $7000; seed: word absolute $7800;
      sink: cell absolute $7100; fixed: cell absolute $7110; low: byte absolute $7100;
      few: array [0..7] of cell absolute $7120; volatile;
      many: row absolute $71F0;
      i: byte; j: 0..7; p: cellp; q: chipp; n: link; own: cell;
    ROUTINES
    begin
      i := seed; j := seed and 7; p := cellp(seed + STRADDLE); q := chipp(seed + $71D3);
      own := seed;
      BODY
    end.";
const SEED: u32 = 41;

/// What a statement does to its register `R`, given what `R` held: an access at a time.
#[derive(Clone, Copy)]
enum Step {
    Read,
    Write(fn(u64) -> u64),
    Sink(fn(u64) -> u64),
    /// A write of only the first byte there.
    Low(fn(u64) -> u64),
}
use Step::*;

type Uses = &'static [(&'static str, &'static [Step])];

const ANY_USES: Uses = &[
    ("sink := R", &[Read, Sink(|old| old)]),
    ("if R = 0 then", &[Read]),
    ("R := R", &[Read, Write(|old| old)]),
    ("R := 0; R := 0", &[Write(|_| 0), Write(|_| 0)]),
    ("if R = 0 then low := 1", &[Read, Low(|_| 1)]),
];

const INTEGER_USES: Uses = &[
    ("R := own", &[Write(|_| SEED.into())]),
    ("R := R + 1", &[Read, Write(|old| old + 1)]),
    ("R := R + own", &[Read, Write(|old| old + u64::from(SEED))]),
    ("R := R or 128", &[Read, Write(|old| old | 128)]),
    ("R := R shr 1", &[Read, Write(|old| old >> 1)]),
    ("low := R and 15", &[Read, Low(|old| old & 15)]),
    ("low := (R shr 8) and 255", &[Read, Low(|old| old >> 8)]),
    ("if odd(R) then low := 1 else low := 0", &[Read, Low(|old| old & 1)]),
    ("low := ord(R > 50)", &[Read, Low(|old| (old > 50).into())]),
    ("sink := R - R", &[Read, Read, Sink(|_| 0)]),
    ("sink := R * 0", &[Read, Sink(|_| 0)]),
    ("R := own - 1", &[Write(|_| u64::from(SEED) - 1)]),
];

/// What the registers should hold, and the accesses that they should have seen.
struct Model {
    cpu: &'static str,
    memory: Vec<u8>,
    accesses: Vec<Access>,
}

impl Model {
    fn new(cpu: &'static str) -> Model {
        // As part of an integer or a real, each is ordinary.
        let memory = WINDOW.map(|address| 0x31 + (address % 13) as u8).collect();
        Model { cpu, memory, accesses: Vec::new() }
    }

    /// The addresses of a value from the lowest up, each with the shift of its byte.
    fn bytes(&self, start: u32, size: u32) -> Vec<(u32, u32)> {
        let significance = |at| if self.cpu == "6502" { at } else { size - 1 - at };
        (0..size).map(|at| (start + at, 8 * significance(at))).collect()
    }

    fn read(&mut self, start: u32, size: u32) -> u64 {
        self.bytes(start, size).into_iter().fold(0, |value, (address, shift)| {
            let byte = self.memory[(address - WINDOW.start) as usize];
            self.accesses.push(Access::Read(address, byte));
            value | u64::from(byte) << shift
        })
    }

    fn write(&mut self, start: u32, size: u32, value: u64) {
        for (address, shift) in self.bytes(start, size) {
            self.memory[(address - WINDOW.start) as usize] = (value >> shift) as u8;
            self.accesses.push(Access::Write(address, (value >> shift) as u8));
        }
    }

    fn follow(&mut self, steps: &[Step], address: u32, size: u32) {
        let mut old = 0;
        for step in steps {
            match step {
                Read => old = self.read(address, size),
                Write(new) => self.write(address, size, new(old)),
                Sink(new) => self.write(SINK, size, new(old)),
                Low(new) => self.write(SINK, 1, new(old)),
            }
        }
    }

    /// Where `p` points: as near the end of a page as the CPU allows.
    fn straddle(&self) -> u32 {
        if self.cpu == "68000" { 0x71FE } else { 0x71FF }
    }

    /// Compares the accesses with those of the program at each level.
    fn check(&self, ty: &str, routines: &str, body: &str) {
        let source =
            PROGRAM.replace("TYPE", ty).replace("ROUTINES", routines).replace("BODY", body);
        let source = source.replace("STRADDLE", &(self.straddle() - SEED).to_string());
        for options in OPTIONS {
            let options = format!("--target {} {options}", self.cpu);
            let (ending, seen) = self.run(&source, &options);
            assert_eq!(ending, Ending::Exit(0), "{ty} {options}");
            let same = seen.iter().zip(&self.accesses).take_while(|(a, b)| a == b).count();
            let next = |all: &[Access]| all[same..].iter().take(8).copied().collect::<Vec<_>>();
            let (seen, wanted) = (next(&seen), next(&self.accesses));
            assert!(seen == wanted, "{ty} {options}, after {same}: {seen:X?}, not {wanted:X?}");
        }
    }

    fn run(&self, source: &str, options: &str) -> (Ending, Vec<Access>) {
        let (image, platform) = build(source, options, None);
        let run = Run { host: &mut MemoryHost::default(), arguments: &[], max_cycles: 1 << 24 };
        let watch = |session: &mut Session| {
            session.machine.load(WINDOW.start, &Model::new(self.cpu).memory).unwrap();
            for (address, shift) in self.bytes(WINDOW.end, 2) {
                session.machine.load(address, &[(SEED >> shift) as u8]).unwrap();
            }
            session.machine.watch(WINDOW);
            (session.run_to_end().ending, session.machine.accesses().to_vec())
        };
        Session::open(&image, &platform, run, &AtomicBool::new(false), watch).unwrap()
    }
}

/// Puts each use to a register that is reached in each way.
fn check_uses(ty: &str, size: u32, uses: &[Uses]) {
    for cpu in CPUS {
        let mut model = Model::new(cpu);
        let near = 0x71D3 + SEED + 6;
        let places = [
            ("fixed", 0x7110),
            ("few[j]", 0x7120 + size * (SEED & 7)),
            ("many[i]", 0x71F0 + size * SEED),
            ("p^", model.straddle()),
            ("q^.near", near),
            ("q^.items[i]", near + size * (1 + SEED)),
            ("q^.far", near + size * 101),
            ("given", 0x71F0 + size * 3),
        ];
        let (mut routines, mut body) = (String::new(), String::new());
        for (number, (place, address)) in places.into_iter().enumerate() {
            routines += &format!("procedure use{number}(var given: cell); begin\n");
            for (statement, steps) in uses.iter().copied().flatten() {
                routines += &format!("{};\n", statement.replace('R', place));
                model.follow(steps, address, size);
            }
            routines += &format!("if seed = 0 then use{number}(own) end;\n");
            body += &format!("use{number}(many[3]);\n");
        }
        model.check(ty, &routines, &body);
    }
}

#[test]
fn a_byte_gets_just_its_own_accesses() {
    check_uses("byte", 1, &[INTEGER_USES, ANY_USES]);
}

#[test]
fn a_word_is_taken_whole_from_its_lowest_address_up() {
    check_uses("word", 2, &[ANY_USES, INTEGER_USES]);
}

#[test]
fn so_is_a_long_word() {
    check_uses("longint", 4, &[ANY_USES, INTEGER_USES]);
}

#[test]
fn so_is_a_real() {
    check_uses("single", 4, &[ANY_USES]);
    check_uses("double", 8, &[ANY_USES]);
}

#[test]
fn loops_and_chains_of_pointers_keep_the_order() {
    let body = "for i := 9 downto 0 do many[i] := own;
        for i := 0 to 9 do many[i] := 0;
        for i := 6 downto 0 do q^.items[i] := many[i + 10];
        n := link(p); n^.next := n;
        for i := 1 to 3 do n := n^.next";
    for cpu in CPUS {
        let mut model = Model::new(cpu);
        (0..10).rev().for_each(|i| model.write(0x71F0 + 4 * i, 4, SEED.into()));
        (0..10).for_each(|i| model.write(0x71F0 + 4 * i, 4, 0));
        for i in (0..7).rev() {
            let value = model.read(0x71F0 + 4 * (i + 10), 4);
            model.write(0x71D3 + SEED + 10 + 4 * i, 4, value);
        }
        let (node, size) = (model.straddle(), if cpu == "68000" { 4 } else { 2 });
        model.write(node + 2, size, node.into());
        (0..3).for_each(|_| _ = model.read(node + 2, size));
        model.check("longint", "", body);
    }
}

#[test]
fn a_register_is_read_even_if_the_next_check_fails() {
    let source = "program late;
        var port: word absolute $7100; sink: word absolute $7102; seed: word absolute $7800;
          i: integer; j: 0..7; w: word;
        begin i := seed; w := port; j := i; sink := w xor j end.";
    for cpu in CPUS {
        let mut model = Model::new(cpu);
        model.read(0x7100, 2);
        let (ending, seen) = model.run(source, &format!("--target {cpu} -O2"));
        assert!(matches!(ending, Ending::Fault(_)), "{cpu}");
        assert_eq!(seen, model.accesses, "{cpu}");
    }
}

#[test]
fn a_screen_keeps_its_fast_forms_unless_it_is_declared_volatile() {
    let source = "program fast;
        var screen: array [0..199] of longint absolute $7000; WORD
          text: array [0..199] of byte absolute $7400; WORD
          seed: byte absolute $7800; i: byte;
        begin i := seed; text[i] := text[i] xor 1; for i := 199 downto 0 do screen[i] := 1 end.";
    for (word, is_fast) in [("", true), ("volatile;", false)] {
        let source = source.replace("WORD", word);
        let folder = Folder::new().with("fast.pas", source);
        for (cpu, form) in
            [("6502", "sta $7400,"), ("68000", "eori.b #1,29696("), ("68000", ",-(a")]
        {
            let line = format!("build fast.pas --target {cpu} --checks off --emit asm -o -");
            let code =
                folder.succeeds(&line).output.split_whitespace().collect::<Vec<_>>().join(" ");
            assert_eq!(code.contains(form), is_fast, "{form} in {code}");
        }
    }
}

/// Sending through a `var` parameter must leave a received character waiting. `STORE` may do it.
const SENDER: &str = "program sender;
    type acia = record status, data: byte end;
    var port: acia absolute $A000; other: acia absolute $B800; never: byte absolute $7000;
    procedure send(var chip: acia; depth: byte);
    begin
      while chip.status and 2 = 0 do;
      STORE;
      if depth > 0 then send(other, depth - 1)
    end;
    begin
      never := 0;
      while port.status and 1 = 0 do;
      send(port, never);
      write(port.status and 1)
    end.";

#[test]
fn a_board_shows_the_dummy_read_that_the_compiler_avoids() {
    let indexed = "asm\n lda #62\n ldx #1\n sta $A000,x\n end";
    for (store, output) in [("chip.data := 62", ">1"), (indexed, ">0")] {
        let folder = Folder::new().with("sender.pas", SENDER.replace("STORE", store));
        let answer = folder.ask("run sender.pas --board searle-6502 -Os", "x");
        assert_eq!(answer.output, output, "{}", answer.errors);
    }
}
