//! Algebra, value numbering and control flow.

use super::*;

#[test]
fn equal_expressions_are_computed_once() {
    let text = "export function @f(%a: i16, %b: i16) -> i16 {
        %x = multiply i16 %a, %b; %y = multiply i16 %b, %a; %z = xor i16 %x, %y
        %r = add i16 %z, %x; return %r; }";
    let listing = optimised(text, Target::M6809, &pairs(EDGES));
    assert_count(&listing, " = ", 1);
}

#[test]
fn constants_multiply_and_divide_without_a_call() {
    for operation in [
        "multiply i16 %a, 10",
        "multiply i16 %a, -7",
        "quotient.s i16 %a, 2",
        "quotient.s i16 %a, 8",
        "remainder.s i16 %a, 4",
        "modulo i16 %a, 16",
    ] {
        let text =
            format!("export function @f(%a: i16) -> i16 {{; %r = {operation}; return %r; }}");
        let listing = optimised(&text, Target::MOS6502, &edges());
        ["multiply", "quotient", "remainder"]
            .iter()
            .for_each(|name| assert_count(&listing, name, 0));
    }
}

#[test]
fn division_becomes_multiplication_where_that_is_cheap() {
    let text = "export function @f(%a: i16) -> i16 {
        %q = quotient.u i16 %a, 10; %r = remainder.u i16 %a, 10; %s = xor i16 %q, %r; return %s; }";
    let inputs = each((0..65536).step_by(251).chain([9, 10, 65529, 65530, 65535]));
    assert_count(&optimised(text, Target::M6809, &inputs), "quotient", 0);
}

#[test]
fn a_flag_becomes_control_flow() {
    let text = "export function @f(%a: i16, %b: i16) -> i16 {
        branch i16 %a <s 0 then b2(0) else b1
        b1:; %c = compare i16 %a <s %b; jump b2(%c)
        b2(%flag: i8):; branch i8 %flag <> 0 then b3 else b4
        b3:; return %a
        b4:; return %b; }";
    assert_count(&optimised(text, Target::M6809, &pairs(EDGES)), "i8", 0);
}

#[test]
fn tests_of_extended_values_keep_their_meaning() {
    for extension in ["s", "u"] {
        for test in ["<s", "<=s", ">u", ">=u", "="] {
            for number in [-129, -128, -1, 0, 127, 128, 255, 256] {
                let text = format!("export function @f(%a: i8) -> i8 {{
                    %w = extend.{extension} i8 %a to i16; %c = compare i16 %w {test} {number}; return %c; }}");
                optimised_with(
                    &text,
                    Target::MOS6502,
                    Options::default(),
                    &each([0, 1, 127, 128, 129, 255]),
                );
            }
        }
    }
}

#[test]
fn a_tail_call_becomes_a_jump_unless_calls_are_kept() {
    let text = "export function @f(%a: i16, %b: i16) -> i16 {
        branch i16 %b = 0 then b1 else b2
        b1:; return %a
        b2:; %m = remainder.u i16 %a, %b; %r = call i16 @f(%b, %m); return %r; }";
    assert_count(&optimised(text, Target::M6809, &pairs(EDGES)), "call", 0);
    let options = Options { keep_calls: true, ..Options::default() };
    assert_count(&optimised_with(text, Target::M6809, options, &pairs(EDGES)), "call", 1);
}

#[test]
fn an_address_is_rebuilt_from_values_of_two_threaded_blocks() {
    let text = r#"export global @t size 8 align 2 = "abcdefgh"
        export function @f(%a: i16, %b: i16) -> i16 {; branch i16 %a <s 0 then b1 else b2
        b1:; store volatile i8 1 to @t+7; jump b3(4)
        b2:; %low = and i16 %a, 3; jump b3(%low)
        b3(%index: i16):; branch i16 %index <u 4 then b4 else b5
        b4:; store volatile i8 2 to @t+7; jump b6(%b)
        b5:; store volatile i8 3 to @t+7; jump b6(0)
        b6(%flag: i16):; %wide = WIDEN %index; %at = offset @t, %wide; branch i16 %flag = 0 then b7 else b8
        b7:; store volatile i8 4 to @t+7; jump b8
        b8:; %byte = load i8 %at; %r = extend.u i8 %byte to i16; return %r; }"#;
    let listing = optimised(text, Target::M6809, &pairs(&[-1, 0, 2]));
    assert!(listing.contains("@t"), "{listing}");
}

#[test]
fn offsets_that_wrap_to_one_address_are_equal() {
    let text = "export global @a size 40000
        export function @f() -> i8 {; %half = offset @a, 20000; %near = offset %half, 20000
        %far = offset @a, 40000; %r = compare address %near = %far; return %r; }";
    optimised(text, Target::M6809, &[vec![]]);
}
