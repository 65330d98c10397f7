//! Inlining, signatures and globals.

use super::*;

#[test]
fn a_static_link_vanishes() {
    let text = "function @inner(%link: address, %n: i16) {; branch i16 %n = 0 then b2 else b1
        b1:; %m = shift_right.u i16 %n, 1; call @inner(%link, %m)
        %field = offset %link, 2; %v = load i16 %field; %w = add i16 %v, %n; store i16 %w to %field; jump b2
        b2:; return; }
        export function @f(%a: i16) -> i16 {; slot $frame size 4 align 2
        store i16 0 to $frame+2; call @inner($frame, %a); %r = load i16 $frame+2; return %r; }";
    let listing = optimised(text, Target::M6809, &edges());
    assert_count(&listing, "address", 0);
}

#[test]
fn the_frame_of_a_recursive_function_stays_its_own() {
    let text = "function @add(%p: address, %n: i16) {; branch i16 %n = 0 then b2 else b1
        b1:; %m = shift_right.u i16 %n, 4; call @add(%p, %m); %v = load i16 %p; %w = add i16 %v, %n; store i16 %w to %p; jump b2
        b2:; return; }
        export function @f(%a: i16) -> i16 {; slot $own size 2 align 2; store i16 1 to $own; call @add($own, %a)
        branch i16 %a = 0 then b2(0) else b1
        b1:; %h = shift_right.u i16 %a, 3; %inner = call i16 @f(%h); jump b2(%inner)
        b2(%x: i16):; %y = load i16 $own; %r = add i16 %x, %y; return %r; }";
    assert_count(&optimised(text, Target::M6809, &edges()), "global", 0);
}

#[test]
fn unread_and_constant_globals_go_but_one_that_carries_a_value_stays() {
    let text = "global @unread size 2 align 2; global @five size 2 align 2; global @count size 1 align 1 = \"\\03\"
        export function @set() {; store i16 5 to @five; return; }
        export function @next() -> i8 {; %c = load i8 @count; %d = multiply i8 %c, %c; store i8 %d to @count; return %d; }
        export function @f(%a: i16) -> i16 {; store i16 %a to @unread; call @set(); %x = call i8 @next(); %y = call i8 @next()
        %w = extend.u i8 %y to i16; %v = load i16 @five; %r = add i16 %v, %w; return %r; }";
    assert_count(&optimised(text, Target::M6809, &each([0])), "global", 1);
}

#[test]
fn an_inlined_check_knows_its_caller() {
    let text = "place !0 \"p.pas\":3 \"inner\"; place !1 \"p.pas\":9 \"outer\"
        function @inner(%a: i16) {; check i16 %a in 1..7 else range !0; return; }
        export function @f(%a: i16) {; call @inner(%a) !1; return; }";
    let module =
        optimise(module(text, Target::M6809), &Module::new(Target::M6809), &Options::default())
            .unwrap()
            .module;
    assert_eq!(module.functions.len(), 1);
    let outcome = interpreter::call(&module, &mut Vec::new(), &Default::default(), "f", &[8]);
    let lines: Vec<u32> = outcome.trace.iter().map(|&place| module.places[place].line).collect();
    assert_eq!(lines, [3, 9]);
}

#[test]
fn a_base_case_is_tested_by_the_callers() {
    let text = "function @fib(%n: i16) -> i16 {; branch i16 %n <s 2 then b1 else b2
        b1:; return %n
        b2:; %p = add i16 %n, -1; %a = call i16 @fib(%p); %q = add i16 %n, -2; %b = call i16 @fib(%q)
        %r = add i16 %a, %b; return %r; }
        export function @f(%n: i16) -> i16 {; %r = call i16 @fib(%n); return %r; }";
    assert_count(&optimised(text, Target::M6809, &each(-2..12)), "branch", 3);
}

#[test]
fn a_copy_that_runs_off_an_array_says_nothing_of_its_index() {
    let text = "global @a size 16
        export function @set(%i: i16 in 0..3) {; %k = multiply i16 %i, 4; %e = offset @a, %k
        store i8 7 to %e; return; }
        export function @get(%to: address, %i: i16 in 0..3) -> i8 {
        %k = multiply i16 %i, 4; %e = offset @a, %k; copy %to, %e, 8
        %last = compare i16 %i = 3; return %last; }";
    let listing = optimised_with(text, Target::MOS6502, Options::default(), &[]);
    assert!(listing.contains("@a.byte3"), "{listing}");
    assert_count(&listing, "compare", 1);
}
