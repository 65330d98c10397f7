//! Range analysis, and what it removes and narrows.

use super::*;

#[test]
fn checks_of_a_counter_go_and_it_becomes_a_byte() {
    let text = "export function @f(%s: i16) -> i16 {; jump b1(0, %s)
        b1(%i: i16, %t: i16):; check i16 %i in 0..100 else index
        %u = multiply i16 %t, %t; %v = xor i16 %u, %i; branch i16 %i <s 100 then b2 else b3
        b2:; %n = checked.s add i16 %i, 1; jump b1(%n, %v)
        b3:; return %v; }";
    let listing = optimised(text, Target::MOS6502, &edges());
    assert_count(&listing, "check", 0);
    assert_count(&listing, "branch i8", 1);
}

#[test]
fn a_check_that_can_fail_stays() {
    let text = "export function @f(%n: i16) -> i16 {; branch i16 %n <s 0 then b3(0) else b1(0)
        b1(%i: i16):; check i16 %i in 0..127 else index; branch i16 %i <s %n then b2 else b3(%i)
        b2:; %j = add i16 %i, 1; jump b1(%j)
        b3(%r: i16):; %s = checked.s add i16 %r, 32700; return %s; }";
    assert_count(&optimised(text, Target::MOS6502, &edges()), "else index", 1);
}

#[test]
fn two_checks_on_different_paths_stay_two() {
    let text = "export function @f(%a: i16, %b: i16) -> i16 {; branch i16 %b = 0 then b1 else b2
        b1:; check i16 %a in 1..7 else range; jump b3
        b2:; check i16 %a in 1..7 else range; jump b3
        b3:; return %a; }";
    assert_count(&optimised(text, Target::M6809, &pairs(EDGES)), "check", 2);
}

#[test]
fn ranges_pass_through_recursion() {
    let text = "function @down(%row: i16) -> i16 {; check i16 %row in 0..7 else index
        branch i16 %row = 7 then b1 else b2
        b1:; return 1
        b2:; %n = checked.s add i16 %row, 1; %a = call i16 @down(%n); %b = call i16 @down(%n)
        %r = add i16 %a, %b; return %r; }
        export function @f() -> i16 {; %r = call i16 @down(0); return %r; }";
    let listing = optimised(text, Target::MOS6502, &[vec![]]);
    assert_count(&listing, "check", 0);
    assert!(listing.contains("@down(%row.0: i8"), "{listing}");
}

#[test]
fn ranges_pass_through_arrays_and_var_parameters() {
    let text = |mask: i32| {
        format!("global @t size 4 align 2; global @u size 4 align 2
        function @square(%p: address, %n: i16) -> i16 {{
        branch i16 %n = 0 then b1 else b2
        b1:; %x = load i16 %p; %r = checked.s multiply i16 %x, %x; return %r
        b2:; %m = shift_right.u i16 %n, 8; %s = call i16 @square(%p, %m); %v = xor i16 %s, 1; return %v; }}
        export function @f(%a: i16) -> i16 {{
        %small = and i16 %a, 127; store i16 %small to @t; %other = and i16 %a, {mask}; store i16 %other to @u
        %x = call i16 @square(@t, %a); %y = call i16 @square(@u, %a); %r = subtract i16 %x, %y; return %r; }}")
    };
    assert_count(&optimised(&text(63), Target::M6809, &edges()), "overflow", 0);
    assert!(optimised(&text(255), Target::M6809, &edges()).contains("overflow"));
}

#[test]
fn only_the_bytes_that_are_read_are_computed() {
    let text = "export function @f(%a: i32, %b: i32) -> i8 {
        %x = multiply i32 %a, %b; %y = subtract i32 %x, %a; %r = truncate i32 %y to i8; return %r; }";
    assert_count(&optimised(text, Target::MOS6502, &pairs(EDGES)), "multiply i8", 1);
}

#[test]
fn a_pointer_is_checked_once_in_each_round() {
    let text = "export function @g(%p: address) -> i16 {; jump b1(%p, 0)
        b1(%q: address, %n: i16):; branch address %q <> 0 then b2 else b3
        b2:; check address %q <> 0 else nil_pointer; %r = load address %q; %m = add i16 %n, 1; jump b1(%r, %m)
        b3:; return %n; }
        export global @cell size 4 align 2
        export function @f() -> i16 {; store address 0 to @cell; %r = call i16 @g(@cell); return %r; }";
    assert_count(&optimised(text, Target::M6809, &[vec![]]), "check", 0);
}

#[test]
fn a_sum_is_bounded_by_the_trips_of_its_loops() {
    let text = |amount: i32| {
        format!(
            "export function @f(%a: i16) -> i16 {{; jump b1(0, 7)
            b1(%i: i16, %outer: i16):; jump b2(0, %outer)
            b2(%j: i16, %sum: i16):; branch i16 %j <s %a then b3 else b4(%sum)
            b3:; %more = checked.s add i16 %sum, {amount}; jump b4(%more)
            b4(%new: i16):; %k = add i16 %j, 3; branch i16 %k <s 60 then b2(%k, %new) else b5
            b5:; %n = add i16 %i, 1; branch i16 %n <s 21 then b1(%n, %new) else b6
            b6:; return %new; }}"
        )
    };
    // 420 additions of 78 reach 32767 exactly.
    assert_count(&optimised(&text(70), Target::M6809, &edges()), "checked", 0);
    optimised(&text(78), Target::M6809, &edges());
    assert!(optimised(&text(79), Target::M6809, &edges()).contains("checked"));
    assert!(optimised(&text(-79), Target::M6809, &edges()).contains("checked"));
}

#[test]
fn a_counter_that_wraps_does_not_bound_a_sum() {
    let text = "export function @f(%a: i16) -> i16 {; %end = truncate i16 %a to i8; jump b1(0, 0)
        b1(%i: i8, %sum: i16):; %more = checked.s add i16 %sum, 200; %n = add i8 %i, 101
        branch i8 %n <> %end then b1(%n, %more) else b2
        b2:; return %more; }";
    assert!(optimised(text, Target::M6809, &edges()).contains("checked"));
}

#[test]
fn a_promise_about_a_word_stays_true_when_only_its_low_byte_is_computed() {
    let text = "export function @f(%a: i16 in -1000..1000) -> i8 {
        %w = extend.s i16 %a to i32; %x = multiply i32 %w, 3; assume i32 %x in 0..200
        %t = truncate i32 %x to i16; assume i16 %t in 0..200
        %r = compare i16 %t <s 150; return %r; }";
    optimised(text, Target::MOS6502, &each([0, 42, 43, 50, 66]));
}
