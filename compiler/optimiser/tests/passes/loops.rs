//! Counted loops, walking pointers, hoisting and idioms.

use super::*;

/// `for i := first to last` or `downto`, as the front end writes it, round a body that turns `%s`
/// into `%t`. `@a` holds 400 different words beforehand.
fn for_loop(first: &str, last: &str, step: i32, body: &str) -> String {
    let (beyond, before) = if step > 0 { (">s", "<s") } else { ("<s", ">s") };
    let words: String = (0..800).map(|byte| format!("\\{:02X}", byte * 7 % 251)).collect();
    format!(
        "export global @a size 800 align 2 = \"{words}\"; export global @b size 800 align 2
        export function @f(%x: i16, %y: i16) -> i16 {{
        branch i16 {first} {beyond} {last} then b3(1) else b1({first}, 1)
        b1(%i: i16, %s: i16):; {body}; branch i16 %i {before} {last} then b2 else b3(%t)
        b2:; %n = add i16 %i, {step}; jump b1(%n, %t)
        b3(%r: i16):; %low = load i16 @a+2; %high = load i16 @a+598; %both = xor i16 %low, %high
        %all = add i16 %r, %both; return %all; }}"
    )
}

const ELEMENT: &str =
    "assume i16 %i in 0..399; %w = WIDEN %i; %k = multiply WORD %w, 2; %e = offset @a, %k";

#[test]
fn counters_stop_at_the_ends_of_their_type() {
    let bounds = [-32768, -32767, -1, 0, 1, 255, 256, 32766, 32767];
    let near: Vec<_> =
        pairs(&bounds).into_iter().filter(|it| (it[0] - it[1]).abs() < 300).collect();
    for step in [1, -1] {
        for body in ["%t = add i16 %s, %i", "%t = multiply i16 %s, 3"] {
            optimised(&for_loop("%x", "%y", step, body), Target::M6809, &near);
            for pair in &near {
                let text = for_loop(&format!("{}:i16", pair[0]), &pair[1].to_string(), step, body);
                optimised_with(&text, Target::MOS6502, Options::default(), &[vec![0, 0]]);
            }
        }
    }
}

#[test]
fn an_index_becomes_a_pointer() {
    for step in [1, -1] {
        let body = format!("{ELEMENT}; %v = load i16 %e; %t = subtract i16 %v, %s");
        let listing =
            optimised(&for_loop("%x", "%y", step, &body), Target::M6809, &pairs(&[0, 1, 200, 399]));
        assert_count(&listing, ": address", 1);
        assert!(listing.rfind("shift_left") < listing.find(": address"), "{listing}");
    }
}

#[test]
fn a_loop_that_clears_an_array_becomes_a_fill() {
    let body = format!("{ELEMENT}; store i16 0 to %e; %t = add i16 %s, 0");
    for (first, last, step) in [("2:i16", "299", 1), ("298:i16", "1", -1)] {
        let listing = optimised(&for_loop(first, last, step, &body), Target::M68000, &[vec![0, 0]]);
        assert_count(&listing, "fill", 1);
    }
}

#[test]
fn an_overlapping_move_is_not_a_copy() {
    let body = format!(
        "{ELEMENT}; %v = load i16 %e; %o = offset %e, 2; store i16 %v to %o; %t = add i16 %s, 0"
    );
    assert_count(
        &optimised(&for_loop("0:i16", "350", 1, &body), Target::M68000, &[vec![0, 0]]),
        "copy",
        0,
    );
}

#[test]
fn a_division_is_not_hoisted_above_its_guard() {
    let text = "export function @f(%x: i16, %y: i16) -> i16 {; jump b1(%x, 0)
        b1(%i: i16, %s: i16):; branch i16 %y = 0 then b3(%s) else b2
        b2:; %q = quotient.s i16 %x, %y; %t = add i16 %s, %q; jump b3(%t)
        b3(%r: i16):; %j = shift_right.u i16 %i, 1; branch i16 %j <> 0 then b1(%j, %r) else b4
        b4:; return %r; }";
    let listing = optimised(text, Target::M68000, &pairs(EDGES));
    assert!(listing.find("branch") < listing.find("quotient"), "{listing}");
}

#[test]
fn a_load_is_hoisted_above_its_guard_only_from_inside_its_variable() {
    for (offset, is_hoisted) in [(6, true), (8, false)] {
        let text = format!(
            "export global @a size 8 align 2
            export function @f(%x: i16) -> i16 {{; jump b1(%x, 0)
            b1(%i: i16, %s: i16):; branch i16 %i = 9 then b3(%s) else b2
            b2:; %v = load i16 @a+{offset}; %t = add i16 %s, %v; %j = shift_right.u i16 %i, 1
            branch i16 %j <> 0 then b1(%j, %t) else b3(%t)
            b3(%r: i16):; return %r; }}"
        );
        let listing = optimised(&text, Target::M68000, &each([9]));
        assert_eq!(listing.find("load") < listing.find("branch"), is_hoisted, "{listing}");
    }
}

#[test]
fn a_global_is_stored_once_after_its_loop() {
    let body = "%v = load i16 @b; %u = add i16 %v, %i; store i16 %u to @b; %t = xor i16 %s, %u";
    let listing = optimised(&for_loop("%x", "%y", 1, body), Target::M68000, &pairs(&[0, 5, 90]));
    assert!(listing.rfind("branch") < listing.find("store"), "{listing}");
}

#[test]
fn a_cycle_with_two_ways_in_is_left_correct() {
    let text = "export global @g size 2 align 2
        export function @f(%a: i16) -> i16 {; store i16 1 to @g; branch i16 %a <s 2 then b1(0) else b2(3)
        b1(%i: i16):; %v = load i16 @g; %w = add i16 %v, %i; store i16 %w to @g; %j = add i16 %i, 2; jump b2(%j)
        b2(%k: i16):; %r = load i16 @g; %l = add i16 %k, 1; branch i16 %l <s 300 then b1(%l) else b3
        b3:; return %r; }";
    optimised(text, Target::MOS6502, &edges());
}

#[test]
fn counters_that_keep_step_become_one() {
    let text = |step: i32| {
        format!(
            "export function @f(%a: i16) -> i16 {{; jump b1(%a, %a, 0)
            b1(%i: i16, %j: i16, %s: i16):; %x = xor i16 %s, %j; %m = add i16 %i, 4099; %n = add i16 %j, {step}
            branch i16 %m >u 9000 then b1(%m, %n, %x) else b2
            b2:; return %x; }}"
        )
    };
    assert_count(&optimised(&text(4099), Target::M6809, &edges()), "add", 1);
    assert_count(&optimised(&text(4100), Target::M6809, &edges()), "add", 2);
}

#[test]
fn pointers_into_an_imported_array_are_not_ordered() {
    let text = |linkage: &str| {
        format!(
            "{linkage} global @a size 40 align 2
            export function @f(%x: i16 in 0..19, %y: i16 in 0..19) -> i16 {{; jump b1(%x, 0)
            b1(%i: i16, %s: i16):; %w = WIDEN %i; %k = multiply WORD %w, 2; %e = offset @a, %k
            %v = load i16 %e; %t = add i16 %s, %v; %n = add i16 %i, 2
            branch i16 %n <s %y then b1(%n, %t) else b2
            b2:; return %t; }}"
        )
    };
    assert_count(&optimised(&text("export"), Target::M68000, &[]), "branch address", 1);
    assert_count(&optimised(&text("import"), Target::M68000, &[]), "branch address", 0);
}
