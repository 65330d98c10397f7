//! Which accesses lowering proves ordinary, and which volatile ones must be exact.

use crosspas_frontend::{Dialect, Extent, Options};
use crosspas_ir::{Access, Module, Op, Target};

use crate::check_for;

#[derive(Debug, PartialEq)]
enum Kind {
    Ordinary,
    Loose,
    Exact,
}

const TYPES: &str = "type register = byte; volatile;
    bytes = array [0..9] of byte; chip = record status, data: byte; more: bytes end;
    pbyte = ^byte; pchip = ^chip; link = ^node; node = record data: byte; next: link end;";

fn lowered(program: &str, options: &Options) -> Module {
    let (frontend, checked) = check_for(Target::MOS6502, format!("program p; {program}."), options);
    let module = checked.module.unwrap_or_else(|| panic!("{program}: {:?}", checked.diagnostics));
    frontend.lower(&[module], Extent::Program { wanted: &[] })
}

/// How the program's only store of the number 77 is made.
fn store(program: &str) -> Kind {
    let module = lowered(&format!("{TYPES} {program}"), &Options::default());
    let mut stores = module.bodies().flat_map(|(_, body)| {
        let is_marked =
            |op: &Op| matches!(*op, Op::Store { value, .. } if body.as_integer(value) == Some(77));
        let marked = body.values.iter().filter(move |(_, data)| is_marked(&data.op));
        marked.map(|(store, _)| match (body.is_exact(store), body.is_loose(store)) {
            (true, _) => Kind::Exact,
            (_, true) => Kind::Loose,
            _ => Kind::Ordinary,
        })
    });
    stores.next().expect(program)
}

fn all_are(kind: Kind, programs: &[&str]) {
    programs.iter().for_each(|program| assert_eq!(store(program), kind, "{program}"));
}

#[test]
fn variables_and_the_heap_stay_ordinary() {
    all_are(
        Kind::Ordinary,
        &[
            "var p: pbyte; begin new(p); p^ := 77; p := nil end",
            "var p: pbyte; a: bytes; begin p := @a; inc(p); if p <> nil then p^ := 77 end",
            "var p: pbyte; c: pchip; begin c := pchip($A000); c^.data := 1; new(p); p^ := 77 end",
            "var p: link; any: pointer; begin new(p); any := p; p := any; p^.next^.data := 77 end",
            "var p: link; begin new(p); fillchar(p^, sizeof(p^), 0); p^.next^.data := 77 end",
            "var p: link; last: ^link; begin new(p); last := @p^.next; last^^.data := 77 end",
            "const p: link = nil; begin new(p); p^.data := 77 end",
            "var p: link; v: record case k: Boolean of true: (n: word); false: (p: link) end;
             begin new(p); v.k := false; v.p := p; v.p^.data := 77 end",
            "var r: record a: register; b: byte end; begin r.b := 77 end",
            "var p: link; begin new(p); fillchar(p^.data, 1, 9); p^.next^.data := 77 end",
            "var p: link; begin new(p); if word(p) > word(p^.next) then p^.next^.data := 77 end",
            "var r: record a: byte; volatile; b, volatile: byte end; begin r.b := 77 end",
            "var r: register; procedure q(v: register); begin v := 77 end; begin q(r) end",
        ],
    );
}

#[test]
fn arrays_and_linked_records_may_use_any_instruction() {
    all_are(
        Kind::Loose,
        &[
            "var a: bytes absolute $400; begin a[1] := 77 end",
            "begin pchip($A000)^.more[1] := 77 end",
            "begin link($A000)^.data := 77 end",
            "var a: bytes absolute $400; procedure q(var b: byte); begin b := 77 end; begin q(a[1]) end",
            "var a: bytes absolute $400; p: pbyte; begin p := @a[0]; p^ := 77 end",
        ],
    );
}

#[test]
fn whatever_may_be_a_register_is_exact() {
    all_are(
        Kind::Exact,
        &[
            "var c: chip absolute $A000; begin with c do data := 77 end",
            "var a: bytes absolute $400; volatile; begin a[1] := 77 end",
            "var a: array [0..1, 0..1] of register absolute $400; begin a[1][0] := 77 end",
            "var a: bytes; volatile; procedure q(var b: bytes); begin b[1] := 77 end; begin q(a) end",
            "var b: byte; procedure q(var r: register); begin r := 77 end; begin q(b) end",
            "var r: ^register; p: pbyte; begin new(r); p := pbyte(r); p^ := 77 end",
            "var p: pbyte; external; begin p^ := 77 end",
            "function f: pbyte; external; begin f^ := 77 end",
            "var p: pbyte; procedure q(var p: pbyte); external; begin q(p); p^ := 77 end",
            "var p: pbyte; r: record p: pbyte end; procedure q(p: pointer); external;
             begin q(@r); r.p^ := 77 end",
            "var p: pbyte; begin asm stx p end; p^ := 77 end",
            "procedure q(var b: byte); begin b := 77 end; begin asm jsr q end end",
            "var v: record case Boolean of true: (n: word); false: (p: pbyte) end;
             begin new(v.p); v.p^ := 77 end",
            "var r: record a: word; b: byte; volatile end; begin r.b := 77 end",
        ],
    );
}

#[test]
fn volatile_components_stay_so_when_seen_as_another_type() {
    all_are(
        Kind::Exact,
        &[
            "var a: array [0..9] of register;
             procedure q(var b: array [l..h: integer] of byte); begin b[1] := 77 end; begin q(a) end",
            "var a: array [0..9] of register absolute $A000; p: ^bytes; begin p := @a; p^[1] := 77 end",
            "var r: ^chip; s: record a: register end; any: pointer; begin any := @s; r := any; r^.status := 77 end",
        ],
    );
}

#[test]
fn a_pointer_that_can_be_written_as_another_type_is_not_trusted() {
    all_are(
        Kind::Exact,
        &[
            "var p: pbyte; q: ^pointer; begin q := @p; q^ := pointer($A000); p^ := 77 end",
            "var p: pbyte; n: word; begin n := word(@p); pchip(n)^.data := $A0; p^ := 77 end",
            "type holder = record p: pbyte end; pholder = ^holder; var h: holder;
             procedure q(h: pholder); external; begin q(@h); h.p^ := 77 end",
            "type holder = record p: pbyte end;
             var h: holder; v: record case Boolean of true: (h: ^holder); false: (n: ^word) end;
             begin v.h := @h; v.n^ := $A000; h.p^ := 77 end",
            "var r: record first: char; p: pbyte end; a: bytes;
             procedure q(var c: char); begin move(a, c, 3) end; begin q(r.first); r.p^ := 77 end",
            "var p: pbyte; begin fillchar(p, sizeof(p), 0); inc(p, $A000); p^ := 77 end",
        ],
    );
}

#[test]
fn the_loads_that_lowering_adds_are_volatile_too() {
    let programs = [
        ("cromemco", "var p: ^string; c: char; begin p := pointer(4096); c := p^[1] end"),
        (
            "modern",
            "var a: array [0..9] of byte; volatile;
             procedure q(var m, n: array [l..h: integer] of byte); begin m := n end; begin q(a, a) end",
        ),
        (
            "rc8000",
            "type small = 0..9; wide = 0..99;
             var v: record case Boolean of true: (n: integer); false: (p: ^small) end;
             procedure q(var w: wide); begin end; begin q(v.p^) end",
        ),
        (
            "motorola",
            "type tagged = record case k: Boolean of true: (i: integer); false: () end;
             var v: record case Boolean of true: (n: integer); false: (p: ^tagged) end;
             begin v.p^.i := 1 end",
        ),
    ];
    for (dialect, program) in programs {
        let dialect = Dialect::ALL.iter().find(|it| it.name == dialect).unwrap();
        let module = lowered(program, &Options { dialect, ..Options::default() });
        let values = module.bodies().flat_map(|(_, body)| body.values.iter());
        let is_volatile_load = |op: &Op| matches!(op, Op::Load { access: Access::Volatile, .. });
        let loads = values.filter(|(_, data)| is_volatile_load(&data.op)).count();
        assert_eq!(loads, 1 + usize::from(dialect.name == "cromemco"), "{program}");
    }
}
