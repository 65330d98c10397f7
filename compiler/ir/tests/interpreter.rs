//! The interpreter, on small modules in the text form.

use crosspas_ir::interpreter::{Error, Options, Outcome, Stop, call};
use crosspas_ir::{Fault, Module, Target, parse, verify};

const OPTIONS: Options = Options { step_limit: 10_000_000, check_facts: true };

fn module(text: &str, target: Target) -> Module {
    let module = parse(&text.replace(';', "\n"), target).unwrap();
    verify(&module).unwrap();
    module
}

fn run(module: &Module, arguments: &[u64]) -> Outcome {
    call(module, &mut Vec::new(), &OPTIONS, "f", arguments)
}

fn stop(text: &str, target: Target, arguments: &[u64]) -> Stop {
    run(&module(text, target), arguments).stop
}

#[test]
fn memory_has_the_byte_order_and_alignment_of_the_target() {
    let first_byte = "function @f() -> i8 {; slot $x size 4 align 2
        store i32 0x11223344 to $x; %b = load untyped i8 $x; return %b; }";
    assert_eq!(stop(first_byte, Target::MOS6502, &[]), Stop::Returned(0x44));
    assert_eq!(stop(first_byte, Target::M68000, &[]), Stop::Returned(0x11));
    let odd = "function @f() -> i16 {; %w = load i16 0x1001; return %w; }";
    assert_eq!(stop(odd, Target::M6809, &[]), Stop::Returned(0xA5A5));
    assert_eq!(stop(odd, Target::M68000, &[]), Error::Misaligned(0x1001).into());
}

#[test]
fn block_parameters_are_set_all_at_once() {
    let swaps = "function @f(%n: i8) -> i16 {; jump loop(%n, 1, 2)
        loop(%i: i8, %a: i16, %b: i16):; %j = subtract i8 %i, 1
        branch i8 %i <> 0 then loop(%j, %b, %a) else done
        done:; %d = subtract i16 %a, %b; return %d; }";
    assert_eq!(stop(swaps, Target::M6809, &[2]), Stop::Returned(0xFFFF));
    assert_eq!(stop(swaps, Target::M6809, &[3]), Stop::Returned(1));
}

#[test]
fn each_activation_has_its_own_slots_until_the_stack_overflows() {
    let sum = "function @f(%n: i32) -> i32 {; slot $x size 4 align 2; store i32 %n to $x
        switch i32 %n [0: done] else more; done:; return 0
        more:; %m = add i32 %n, -1; %r = call i32 *@f(%m); %k = load i32 $x
        %s = add i32 %r, %k; return %s; }";
    for target in [Target::MOS6502, Target::M68000] {
        assert_eq!(stop(sum, target, &[1000]), Stop::Returned(500_500));
        assert_eq!(stop(sum, target, &[1 << 30]), Stop::Fault(Fault::Stack));
    }
}

#[test]
fn the_heap_lies_between_the_globals_and_the_stack() {
    let text = "global @big size 40000; import global @__heap_start size 0
        import global @__heap_end size 0
        function @f() {; slot $x size 20000
        check address @big+40000 <=u @__heap_start else range
        check address @__heap_start+4000 <u @__heap_end else heap
        check address @__heap_end <=u $x else index; return; }";
    assert_eq!(stop(text, Target::M6800, &[]), Stop::Returned(0));
}

#[test]
fn the_last_page_is_the_ports() {
    let text = r#"constant global @text size 2 = "hi"
        function @f() {; slot $x size 3; fill $x, 33, 3; copy $x, @text, 2
        %a = load i8 $x+1; %b = load i8 $x+2
        store volatile i8 %a to -256; store volatile i8 %b to -256; store volatile i8 0 to -254
        unreachable; }"#;
    for target in [Target::MOS6502, Target::M68000] {
        let mut output = Vec::new();
        assert_eq!(call(&module(text, target), &mut output, &OPTIONS, "f", &[]).stop, Stop::Halted);
        assert_eq!(output, b"i!");
    }
}

#[test]
fn a_fault_is_traced_through_calls_and_inlined_calls() {
    let text = r#"place !1 "a.pas":1 "f"; place !2 "a.pas":2 "g"; place !3 "a.pas":3 "h" from !2
        function @g(%n: i8) {; %m = checked.u add i8 %n, 1 !3; return; }
        function @f(%n: i8) {; call @g(%n) !1; return; }"#;
    let module = module(text, Target::M6809);
    let outcome = run(&module, &[255]);
    let lines: Vec<_> = outcome.trace.iter().map(|&place| module.places[place].line).collect();
    assert_eq!((outcome.stop, lines), (Stop::Fault(Fault::Overflow), vec![3, 2, 1]));
}

#[test]
fn false_facts_are_reported_where_they_are_relied_on() {
    let text =
        "function @f(%n: i16 in -9..9) {; assume i16 %n in -20..5; %m = not i16 %n; return; }";
    let message = |n: i64| match stop(text, Target::M6809, &[n as u64]) {
        Stop::Error(error) => error.to_string(),
        other => format!("{other:?}"),
    };
    assert_eq!(message(-9), "Returned(0)");
    assert!(message(6).contains("`assume i16 %n.0 in -20..5`"));
    assert_eq!(
        message(-10),
        "in @f, `%m.1 = not i16 %n.0` relies on the range -9..9, but the value is -10"
    );
}

#[test]
fn a_divisor_is_taken_not_to_be_zero() {
    for (operation, good, bad) in
        [("quotient.s", 0xFFFF, 0), ("remainder.u", 1, 0), ("modulo", 1, 0xFFFF)]
    {
        let text = format!("function @f(%n: i16) {{; %q = {operation} i16 7, %n; return; }}");
        assert_eq!(stop(&text, Target::M6809, &[good]), Stop::Returned(0));
        assert!(matches!(stop(&text, Target::M6809, &[bad]), Stop::Error(Error::FalseFact { .. })));
    }
}

#[test]
fn what_no_correct_program_does_is_an_error() {
    for (body, expected) in [
        ("jump a; a:; jump a", Stop::StepLimit),
        ("call @missing(); return", Error::Undefined("missing".into()).into()),
        ("call *0x200(1:i8); return", Error::BadCall(0x200).into()),
        ("copy 0x1000, 0x1001, 2; return", Error::Overlap.into()),
        ("fill 0xFE00, 0, 257; return", Error::NoMemory(0xFF00).into()),
        ("table i8 1 [a]; a:; return", Error::BadTableIndex(1).into()),
        ("unreachable", Error::Unreachable("f".into()).into()),
    ] {
        let text = format!("import function @missing(); function @f() {{; {body}; }}");
        assert_eq!(stop(&text, Target::M6809, &[]), expected);
    }
}

#[test]
fn a_run_may_end_in_assembly_that_makes_no_code() {
    let text = "function @nothing() assembly {; }; function @f() {; call @nothing(); return; }";
    let options = Options { step_limit: 1, ..OPTIONS };
    let outcome = call(&module(text, Target::M6809), &mut Vec::new(), &options, "f", &[]);
    assert_eq!(outcome.stop, Stop::StepLimit);
}
