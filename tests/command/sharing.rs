//! Variables that machine code, a chip or a handler may use at any moment.

use crate::{CPUS, Folder};

const BOARD: &str = "--board eater-6502";

/// Takes the character that has arrived, and then runs some more lines.
fn handler(symbol: &str, lines: &str) -> String {
    format!(
        " xdef __vector.irq\n xref {symbol}\n section irq,code
__vector.irq: bit $5001\n bit $5000\n{lines}\n rti\n"
    )
}

/// Sees that `main.pas` ends its wait once a key is pressed, in whatever form it and `flags.pas`
/// are linked.
fn wakes(folder: &Folder, assembly: &str) {
    let run = |inputs: &str| {
        let line = format!("run {inputs} {assembly} {BOARD} --max-cycles 1000000");
        let answer = folder.ask(&line, "aaaa");
        assert_eq!((answer.status, &*answer.output), (0, "key\n"), "{line}: {}", answer.errors);
    };
    ["-O0", "-O2", "-Os"].iter().for_each(|level| run(&format!("main.pas flags.pas {level}")));
    for source in ["flags.pas", "main.pas"] {
        folder.succeeds(&format!("compile {source} --no-source --target 6502"));
    }
    ["main.o flags.o", "main.o flags.o --keep-code", "main.pas flags.o --keep-code"]
        .into_iter()
        .for_each(run);
}

fn program(declarations: &str, wait: &str) -> String {
    format!(
        "program main; uses flags;
        var command: byte absolute $5002; {declarations}
        begin command := 9; {wait}; writeln('key') end."
    )
}

#[test]
fn a_wait_sees_what_a_handler_in_assembly_sets() {
    let unit = "unit flags; interface var got: byte; procedure wait;
        implementation procedure wait; begin while got = 0 do end; end.";
    let folder = Folder::new().with("flags.pas", unit);
    let mut folder = folder.with("irq.s", handler("flags.got", " inc flags.got"));
    for wait in ["while got = 0 do", "wait"] {
        folder = folder.with("main.pas", program("", &format!("got := 0; asm cli end; {wait}")));
        wakes(&folder, "irq.s");
    }
}

#[test]
fn a_wait_sees_what_assembly_sets_through_an_address_that_it_has_kept() {
    let unit = "unit flags; interface var place: ^byte; implementation end.";
    let lines = " pha\n tya\n pha\n lda flags.place\n sta kept\n lda flags.place+1\n sta kept+1
 ldy #0\n lda #1\n sta (kept),y\n pla\n tay\n pla\n rti\n section kept,direct\nkept: rmb 2
 section rest,code";
    let wait = "procedure wait; var flag: byte;
        begin flag := 0; place := @flag; asm cli end; while flag = 0 do; asm sei end end;";
    let folder = Folder::new().with("flags.pas", unit).with("main.pas", program(wait, "wait"));
    wakes(&folder.with("irq.s", handler("flags.place", lines)), "irq.s");
}

#[test]
fn a_wait_sees_what_a_handler_sets_in_another_unit() {
    let unit = "unit flags; interface procedure note; procedure clear; procedure wait;
        implementation var got: byte;
        procedure note; begin got := 1 end;
        procedure clear; begin got := 0 end;
        procedure wait; begin while got = 0 do end;
        end.";
    let serve = "status: byte absolute $5001; data: byte absolute $5000; junk: byte;
        procedure serve; interrupt 'irq'; begin junk := status; junk := data; note end;";
    let main = program(serve, "clear; asm cli end; wait");
    wakes(&Folder::new().with("flags.pas", unit).with("main.pas", main), "");
}

/// Runs some statements, which a handler with others interrupts once they unmask it.
fn is_served(declarations: &str, in_handler: &str, statements: &str) {
    let source = format!(
        "program p; type cell = ^byte;
        var command: byte absolute $5002; status: byte absolute $5001; data: byte absolute $5000;
          one: byte absolute $3000; junk, flag: byte; place: cell; {declarations}
        procedure serve; interrupt 'irq';
        begin junk := status; junk := data; command := 11; {in_handler} end;
        begin command := 9; one := 1; flag := 0; {statements}; writeln('key') end."
    );
    let folder = Folder::new().with("p.pas", &source);
    for options in ["-O2 --checks off", "-Os", "-O0"] {
        let answer =
            folder.ask(&format!("run p.pas {BOARD} --max-cycles 200000 {options}"), "aaaa");
        assert_eq!((answer.status, &*answer.output), (0, "key\n"), "{options}: {source}");
    }
}

#[test]
fn a_wait_sees_what_a_handler_sets_through_an_address_that_was_read_as_a_number() {
    let declarations = "number: word; pair: record first: word; second: cell end;
        both: array [1..2] of record size: word; case boolean of true: (p: cell); false: (n: word) end;
        procedure take(var n: word); begin number := n end;
        procedure aim(var p: cell); begin p := @flag end;";
    for statements in [
        "both[1].p := @flag; take(both[1].n)",
        "aim(both[1].p); number := both[1].n",
        "both[one + 1].p := @flag; number := both[2].n",
        "pair.second := @flag; move(pair.second, pair.first, 2); number := pair.first",
    ] {
        let wait = format!("{statements}; asm cli end; while flag = 0 do");
        is_served(declarations, "cell(number)^ := 1", &wait);
    }
}

#[test]
fn a_handler_sets_a_variable_of_a_routine_that_it_also_calls() {
    for wait in ["while own = 0 do", "idle"] {
        let routine = format!(
            "procedure both(waits: byte); var own: byte;
              procedure idle; begin while own = 0 do end;
            begin
              own := 0;
              if waits = 1 then begin place := @own; asm cli end; {wait} end
            end;"
        );
        is_served(&routine, "place^ := 1; both(one - 1)", "both(one)");
    }
}

#[test]
fn the_heap_may_be_shared_while_the_interrupt_is_masked() {
    let statements = "for i := 1 to 20 do
        begin
          new(mine); mine^ := 0;
          if i = 1 then first := mine;
          if i = 10 then begin asm cli end; while flag = 0 do; asm sei end end
        end;
        if (first^ <> 0) or (place^ <> 7) then write('lost')";
    is_served("first, mine: cell; i: byte;", "new(place); place^ := 7; flag := 1", statements);
}

#[test]
fn a_wait_sees_what_a_nested_routine_sets_once_machine_code_has_it() {
    let source = "program p; procedure later(procedure callback); external;
        procedure wait; var done: byte;
          procedure finish; begin done := 1 end;
        begin done := 0; later(finish); while done = 0 do end;
        begin wait end.";
    let folder = Folder::new().with("p.pas", source);
    for cpu in CPUS {
        let ir = folder.succeeds(&format!("build p.pas --target {cpu} --emit ir -o -")).output;
        assert!(ir.contains("load volatile i8"), "{cpu}: {ir}");
        // Assembly that passes no static link still works where the CPU has static frames.
        assert_eq!(ir.contains("global @p.wait.done"), cpu != "68000", "{cpu}: {ir}");
    }
}

/// Whether a wait for `first^.flag` by way of a `var` parameter, one for the second node of a list,
/// and one for `plain`, read memory each time round after some statements.
fn volatile_waits(statements: &str) -> [bool; 3] {
    let source = format!(
        "program p;
        type cell = ^byte; link = ^node; node = record next: link; flag: byte end;
          request = record size: word; place: cell end;
        var first, list: link; spare: cell; plain, other: byte; port: byte absolute $4000;
          both: record case boolean of true: (flag: cell); false: (low, high: byte) end;
          order: request; chip: request absolute $4010;
          outside: cell; external; count: byte; external;
        procedure start(var memory: byte); external;
        procedure give(n: byte); external;
        procedure later(procedure callback); external;
        procedure relay(var memory: byte); begin start(memory) end;
        procedure clear(var memory: byte); begin memory := 0 end;
        procedure copy(var memory: byte); begin other := memory end;
        procedure apply(procedure action(var memory: byte)); begin action(plain) end;
        procedure finish; begin plain := 1 end;
        procedure one(var flag: byte); begin while flag = 0 do end;
        procedure two; begin while list^.next^.flag = 0 do end;
        procedure three; begin while plain = 0 do end;
        begin new(first); new(list); new(list^.next); {statements}; one(first^.flag); two; three end."
    );
    let folder = Folder::new().with("p.pas", source);
    let ir = folder.succeeds("build p.pas -O0 --target 6809 --emit ir -o -").output;
    ["one", "two", "three"].map(|name| {
        let rest = ir.split(&format!("function @p.{name}(")).nth(1).unwrap();
        rest.split("\n}").next().unwrap().contains("load volatile i8")
    })
}

#[test]
fn only_what_machine_code_can_reach_is_volatile() {
    for (statements, expected) in [
        (
            "asm inc other end; start(other); clear(other); clear(plain); clear(first^.flag)",
            [false; 3],
        ),
        ("asm nop end; count := list^.flag; give(list^.next^.flag); port := plain", [false; 3]),
        ("asm nop end; copy(list^.flag); port := other", [false; 3]),
        ("asm inc plain end", [false, false, true]),
        ("relay(plain)", [false, false, true]),
        ("apply(relay)", [false, false, true]),
        ("apply(start)", [false, false, true]),
        ("apply(clear)", [false; 3]),
        ("later(finish)", [false, false, true]),
        ("port := hi(word(@plain))", [false, false, true]),
        ("order.place := @plain; chip := order", [false, false, true]),
        ("start(first^.flag)", [true, false, false]),
        ("both.flag := @first^.flag; port := both.low", [true, false, false]),
        ("spare := @first^.flag; outside := spare", [true, false, false]),
        ("outside := @list^.flag", [false, true, false]),
    ] {
        assert_eq!(volatile_waits(statements), expected, "{statements}");
    }
}

#[test]
fn a_value_parameter_is_copied_if_machine_code_may_change_its_argument() {
    for (declarations, statement, is_copied) in [
        ("", "asm inc n end", false),
        ("procedure give(n: byte); external;", "give(n)", false),
        ("", "asm inc g end", true),
        ("procedure start(var memory: row); external;", "start(g)", true),
        ("var port: word absolute $4000;", "port := word(@g)", true),
        ("var port: pointer absolute $4000;", "port := @g", true),
        ("procedure bump; begin inc(g[1]) end;", "asm jsr bump end", true),
    ] {
        let source = format!(
            "program p; type row = array [1..9] of byte; var g: row; n: byte; {declarations}
            function twice(x: row): byte; begin twice := x[n] + x[n] end;
            begin n := 1; g[1] := 1; {statement}; write(twice(g)) end."
        );
        let folder = Folder::new().with("p.pas", source);
        let ir = folder.succeeds("build p.pas -O0 --target 6809 --emit ir -o -").output;
        let twice = ir.split("function @p.twice").nth(1).unwrap().split("\n}").next().unwrap();
        assert_eq!(twice.contains("copy"), is_copied, "{statement}: {twice}");
    }
}
