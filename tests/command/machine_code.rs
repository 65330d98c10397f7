//! Inline assembly, interrupt handlers, and objects from gcc.

use std::process::Command;

use crate::{CPUS, Folder};

#[test]
fn a_mistake_in_inline_assembly_names_its_line_of_pascal() {
    let source = "program p;\nbegin\n  asm\n    nop\n    frob 3\n  end\nend.\n";
    let folder = Folder::new().with("p.pas", source);
    for cpu in CPUS {
        for command in ["build", "compile", "check"] {
            folder.fails(&format!("{command} p.pas --target {cpu}"), 1, "p.pas:5: ");
        }
    }
    folder.fails(
        "run p.pas --interpret",
        70,
        "p.pas:4: the interpreter cannot run inline assembly",
    );
}

#[test]
fn a_handler_cannot_change_a_value_parameter() {
    let source = "program p; type row = array [1..3] of integer; var g: row;
        procedure tick; interrupt 'irq'; begin g[1] := g[1] + 1 end;
        function sum(x: row; n: integer): integer;
        var i, s: integer; begin s := 0; for i := 1 to n do s := s + x[1]; sum := s end;
        begin g[1] := 1; read(g[2]); write(sum(g, g[2])) end.";
    let ir = Folder::new().with("p.pas", source).succeeds("build p.pas -O0 --emit ir -o -").output;
    let sum = ir.split("function @p.sum").nth(1).unwrap().split("\n}").next().unwrap();
    assert!(sum.contains("copy"), "{sum}");
}

#[test]
fn what_a_handler_shares_is_volatile() {
    let source = "program p;
        type pair = record low, high: longint end;
        var ready: boolean; clock, seen: pair; private: integer;
        procedure tick; interrupt 'irq'; begin ready := true; clock.low := clock.low + 1 end;
        procedure wait(var flag: boolean); begin while not flag do private := private + 1 end;
        begin
          ready := false; private := 0; wait(ready);
          repeat seen := clock until seen.low > 5;
          write(private)
        end.";
    let ir = Folder::new().with("p.pas", source).succeeds("build p.pas --emit ir -o -").output;
    let main = ir.split("function @__main").nth(1).unwrap().split("\n}").next().unwrap();
    let accesses = |name| main.lines().filter(move |line| line.contains(name));
    assert!(accesses("load volatile i8 @p.ready").count() > 0, "{main}");
    assert!(accesses("@p.ready").all(|line| line.contains("volatile")), "{main}");
    assert!(accesses("@p.private").all(|line| !line.contains("volatile")), "{main}");
    let is_fenced = accesses("@__barrier").count() >= 2;
    assert!(is_fenced || accesses("@p.clock").all(|line| line.contains("volatile")), "{main}");
}

#[test]
#[ignore = "needs m68k-linux-gnu-gcc"]
fn c_from_gcc_links_in() {
    let c = "struct block { int cells[40]; };
        static int calls; int Limit = 9; extern int tentative; int tentative;
        int Scale(signed char a, unsigned short b, int c) { return a * c + b / Limit + c % Limit + ++calls + tentative++; }
        unsigned Split(unsigned a, unsigned b) { return a / b * 1000 + a % b; }
        int *Copy(struct block *to, struct block *from) { *to = *from; *from = (struct block){0}; return &to->cells[39]; }
        double Second(double a, double b) { return b; }
        int Length(const char *text) { int n = 0; while (*text++) n++; return n; }";
    let pascal = "program p;
        type block = array [1..40] of longint; text8 = packed array [1..8] of char; cell = ^longint;
        var a, b: block; i: integer; Limit: longint; cexternal;
        function Scale(a: shortint; b: word; c: longint): longint; cexternal;
        function Split(a, b: longword): longword; cexternal;
        function Copy(var target, source: block): cell; cexternal;
        function Second(a, b: double): double; cexternal;
        function Length(s: text8): longint; cexternal;
        begin
          for i := 1 to 40 do a[i] := i;
          Limit := Limit + 1;
          write(Scale(-3, 60000, -100003), ' '); writeln(Scale(0, 0, 0), ' ', Split(4000000, 77777));
          writeln(Copy(b, a)^, ' ', b[7], ' ', a[7], ' ', Second(1, 2.5):0:1, ' ', Length('hello'#0'..'))
        end.";
    let folder = Folder::new().with("c.c", c).with("p.pas", pascal);
    for flags in [["-O0", "-fcommon"], ["-O2", "-fno-tree-loop-distribute-patterns"]] {
        let mut gcc = Command::new("m68k-linux-gnu-gcc");
        gcc.args(["-m68000", "-c", "c.c"]).args(flags).current_dir(&folder.0);
        assert!(gcc.status().unwrap().success());
        for level in ["-O0", "-O2"] {
            let answer = folder.succeeds(&format!("run p.pas c.o --target 68000 {level}"));
            assert_eq!(answer.output, "306007 3 84373\n40 7 0 2.5 5\n");
        }
    }
}

#[test]
fn a_routine_that_is_called_back_keeps_clear_of_its_callers_variables() {
    let unit = "unit u; interface var n: integer; procedure back; implementation
        procedure back; var own: array [0..9] of byte; i: integer;
        begin for i := 0 to 9 do own[i] := 200 + n; n := own[n] end; end.";
    let program = "program p; uses u; procedure relay; external;
        procedure outer; var kept: array [0..9] of byte; i: integer;
        begin for i := 0 to 9 do kept[i] := i + n; relay; write(kept[n - 200], ' ', n) end;
        begin n := 2; outer end.";
    let relay = " xref u.back\n xdef relay\n section relay,code\nrelay: jmp u.back\n";
    let folder = Folder::new().with("u.pas", unit).with("p.pas", program).with("relay.s", relay);
    for cpu in CPUS {
        let answer = folder.succeeds(&format!("run p.pas relay.s --target {cpu} -O0"));
        assert_eq!(answer.output, "4 202", "{cpu}");
    }
}

#[test]
fn a_block_that_outgrows_memory_is_reported_as_that() {
    let source = "program vast; begin while not eof do begin readln; asm rmb 70000 end end end.";
    let folder = Folder::new().with("vast.pas", source);
    for cpu in ["6502", "6800", "6809"] {
        folder.fails(&format!("build vast.pas --target {cpu}"), 1, "bytes too large");
    }
}
