//! Programs under `run`, whose system calls the simulator serves.

use super::{FAILING, FILES_ARGUMENTS, text};
use crate::Folder;

const WITH_DISKS: [&str; 5] = ["6800-flex", "6809-flex", "6800-mdos", "6809-mdos", "68000-cromix"];

fn all() -> impl Iterator<Item = &'static str> {
    WITH_DISKS.into_iter().chain(["6502-aim65"])
}

#[test]
fn consoles_carry_only_the_programs_own_text() {
    let folder = Folder::of("tests/platforms/console");
    let input = text("tests/platforms/console.in");
    for target in all() {
        for input in [&input, input.trim_end(), &input.replace('\n', "\r\n")] {
            let output = folder.ask(&format!("run p.pas --target {target}"), input);
            assert_eq!(output.expect(0, target), text("tests/platforms/console.out"), "{target}");
        }
    }
}

#[test]
fn files_and_arguments_work_on_every_system_with_disks() {
    for (target, level) in WITH_DISKS.into_iter().zip(["-Os", "-O2", "-O0", "-Os", "-O2"]) {
        let folder = Folder::of("tests/platforms/files");
        let line = format!("run p.pas --target {target} {level} -- {FILES_ARGUMENTS}");
        assert_eq!(folder.succeeds(&line).output, text("tests/platforms/files.out"), "{target}");
        assert_eq!(folder.contents(), "given.tx open.tx p.pas pairs.da", "{target}");
        folder.has_files("\n");
    }
}

#[test]
fn random_files_are_changed_in_place_and_grow() {
    for target in ["6800-flex", "6809-flex", "68000-cromix"] {
        let folder = Folder::of("tests/platforms/lucidata/random");
        let line = format!("run p.pas --dialect lucidata --target {target} -- cells.dat");
        assert_eq!(folder.succeeds(&line).output, text("tests/platforms/lucidata/random.out"));
        assert_eq!(folder.read("cells.dat")[1198..1200], 599u16.to_be_bytes());
    }
}

#[test]
fn a_run_time_error_names_its_line_and_files_are_closed() {
    for target in all() {
        let folder = Folder::new().with("p.pas", FAILING);
        let answer = folder.ask(&format!("run p.pas --target {target}"), "");
        assert!(answer.errors.contains("p.pas:6: run-time error: division by zero"), "{answer:?}");
        assert_eq!(answer.expect(70, target), "before");
        if WITH_DISKS.contains(&target) {
            assert_eq!(folder.read("log.tx"), b"kept\n");
            folder.ask(&format!("run p.pas --target {target} -- stop"), "").expect(3, target);
        }
    }
}

#[test]
fn a_goto_closes_the_files_of_each_routine_that_it_ends() {
    let source = "program p; label 8, 9; var g: text; s: string;
        procedure leave; begin if s = 'a' then goto 8 else goto 9 end;
        procedure save(procedure next); var f: text;
        begin assign(f, 'saved.tx'); rewrite(f); writeln(f, s); next end;
        begin
          s := 'a'; save(leave);
          8: assign(g, 'saved.tx'); reset(g); readln(g, s); close(g); write(s);
          s := 'b'; save(leave);
          9: reset(g); readln(g, s); write(s)
        end.";
    for target in WITH_DISKS {
        let folder = Folder::new().with("p.pas", source);
        assert_eq!(folder.succeeds(&format!("run p.pas --target {target}")).output, "ab");
    }
}

#[test]
fn flex_takes_its_own_names_and_refuses_others() {
    let source = "program p; var f: text; n: integer;
        begin
          for n := 1 to paramcount do
          begin assign(f, paramstr(n)); {$I-} rewrite(f); write(ioresult) end
        end.";
    let folder = Folder::new().with("p.pas", source);
    let good = "a 1.b.dat,c-1.1 Mixed.Txt";
    let bad = "ninechars e.four 4.f dir/g h..i j.k.l 1 a-name-that-is-far-too-long";
    let line = format!("run p.pas --target 6809-flex -- {good} {bad} : next");
    assert_eq!(folder.succeeds(&line).output, "000022222222");
    assert_eq!(folder.contents(), "Mixed.Txt a.txt b.dat c-1.txt p.pas");
    let line = format!("run p.pas --target 6809-flex -- {}", "long ".repeat(26));
    folder.fails(&line, 1, "longer than the 127 characters");
}

#[test]
fn a_file_in_capitals_keeps_its_name_when_it_is_written_again() {
    let source =
        "program p; var f: text; begin assign(f, 'log.tx'); rewrite(f); writeln(f, 'new') end.";
    for target in ["6809-flex", "6800-mdos"] {
        let folder = Folder::new().with("p.pas", source).with("LOG.TX", "old\n");
        folder.succeeds(&format!("run p.pas --target {target}"));
        assert_eq!(folder.contents(), "LOG.TX p.pas", "{target}");
        assert_eq!(folder.text("LOG.TX"), "new\n", "{target}");
    }
}

#[test]
fn mdos_takes_resource_names() {
    for target in ["6800-mdos", "6809-mdos"] {
        let folder = Folder::of("tests/motorola/files");
        let output =
            folder.succeeds(&format!("run p.pas --dialect motorola --target {target}")).output;
        assert_eq!(output, text("tests/motorola/files.out"));
        assert_eq!(folder.contents(), "data.bn other.sa p.pas");
    }
}

#[test]
fn a_cromix_program_calls_another_with_its_files() {
    let caller = "program p; type word = string[9]; var source, sink: text; line: string[40];
          words: array [1..1] of ^word;
        begin
          rewrite(source, 'source'); writeln(source, 'ADA'); writeln(source, '6 7');
          close(source, lock); reset(source, 'source'); rewrite(sink, 'sink');
          new(words[1]); words[1]^ := 'word';
          writeln(call('child', source, sink, words, 1):2, call('source', source, sink, words, 0):2,
            call('absent', source, sink, words, 0):2);
          close(sink, lock); reset(sink, 'sink'); readln(sink, line); writeln(line)
        end.";
    let child = "program child; var name: string; a, b: integer;
        begin readln(name); read(a, b); writeln(name, ' ', paramstr(1)); halt(a * b) end.";
    let folder = Folder::new().with("p.pas", caller).with("child.pas", child);
    folder.succeeds("build child.pas --target 68000-cromix -o child");
    let output = folder.succeeds("run p.pas --dialect cromemco --target 68000-cromix").output;
    assert_eq!(output, "42 3 5\nADA word\n");
}

#[test]
fn a_program_in_ram_starts_afresh_each_time() {
    let source = "program p; const runs: integer = 0;
        procedure restart; external name '__start';
        begin inc(runs); write(runs); if not eof then restart end.";
    let answer = Folder::new().with("p.pas", source).ask("run p.pas --target 6502-aim65", "\n\n");
    assert_eq!(answer.expect(0, "aim65"), "111");
}

#[test]
fn a_call_that_is_not_imitated_is_named() {
    let source = "program p; procedure rpterr; external; begin rpterr end.";
    let line = "run p.pas --target 6809-flex --symbol rpterr=$CD3F";
    Folder::new().with("p.pas", source).fails(line, 70, "the simulator lacks system call $CD3F");
}

#[test]
fn the_samples_run_on_their_machines() {
    let folder = Folder::of("samples/flex/seek").with("notes.txt", text("samples/flex/seek.in"));
    let output = folder.succeeds("run p.pas --target 6800-flex -Os -- th?*er notes found").output;
    assert_eq!(output, text("samples/flex/seek.out"));
    assert!(folder.read("found.txt").starts_with(b"The weather is fine\n"));

    let line = "run p.pas --target 6502-aim65 -Os";
    let answer = Folder::of("samples/reversi").ask(line, &text("samples/reversi.in"));
    assert_eq!(answer.expect(0, line), text("samples/reversi.out"));
}

/// Calls the program as BASIC does, and shows its output if page zero and the stack are unharmed.
const COLOR_BASIC: &str = " xdef basic\n xref __start\n org $A000\n fdb polcat,chrout
 section basic,code
basic: lds #$7F00\n ldx #0
.fill: stx ,x\n leax 2,x\n cmpx #$68\n bne .fill
 jsr __start\n ldb #1\n ldx #0
.same: cmpx ,x\n bne .end\n leax 2,x\n cmpx #$68\n bne .same
 cmps #$7F00\n bne .end\n clrb
.end: stb $FF02
polcat: lda $FF00\n rts
chrout: sta $FF00\n rts";

#[test]
fn the_color_computer_gets_back_what_basic_needs() {
    let description = "summary = 'with no ROM'\nfiles-from = 'coco'\nformat = 'bin'
        system = 'simulator'\nrestartable = true
        cpu.6809 = { page-zero = [2, 0x67], memory = [0x2700, 0x7DFF] }";
    let folder = Folder::of("tests/platforms/console")
        .with("own/platform.toml", description)
        .with("basic.s", COLOR_BASIC);
    let answer = folder.ask("run p.pas basic.s --platform own --entry basic", "a\r6 7\r\x03");
    assert_eq!(answer.expect(0, "coco"), "NAME? A\rHELLO, A!\r6 7\r6 * 7 = 42\r0 MORE\r");
}
