//! Promotion, forwarding and dead stores.

use super::*;

#[test]
fn the_fields_of_a_copied_record_become_values() {
    let text = "export function @f(%a: i16, %b: i16) -> i16 {
        slot $p size 4 align 2; slot $q size 4 align 2
        store i16 %a to $p; store i16 %b to $p+2; copy aligned $q, $p, 4
        %x = load i16 $q; %y = load i16 $q+2; %r = subtract i16 %x, %y; return %r; }";
    assert_count(&optimised(text, Target::M68000, &pairs(EDGES)), "slot", 0);
}

#[test]
fn a_store_through_a_pointer_may_change_an_escaped_global_alone() {
    let text = "export global @open size 2 align 2; global @closed size 2 align 2
        export function @set(%a: i16) {; store i16 %a to @closed; return; }
        export function @g(%p: address) -> i16 {
        %a = load i16 @open; %b = load i16 @closed; store i16 5 to %p
        %c = load i16 @open; %d = load i16 @closed
        %s = add i16 %a, %c; %t = multiply i16 %b, %d; %r = add i16 %s, %t; return %r; }
        export function @f(%a: i16) -> i16 {
        store i16 %a to @open; call @set(%a); %r = call i16 @g(@open); return %r; }";
    let listing = optimised(text, Target::M6809, &edges());
    assert_count(&listing, "load i16 @open", 2);
    assert_count(&listing, "load i16 @closed", 1);
}

#[test]
fn an_overwritten_store_goes_but_a_volatile_one_stays() {
    let text = "export global @g size 1 align 1
        export function @f(%a: i8) {
        store i8 1 to @g; store i8 %a to @g
        store volatile i8 %a to 0xFF00; store volatile i8 %a to 0xFF00; return; }";
    let listing = optimised_with(text, Target::M6809, Options::default(), &each([65]));
    assert_count(&listing, "to @g", 1);
    assert_count(&listing, "volatile", 2);
}

#[test]
fn a_value_parameter_is_copied_only_if_a_side_changes() {
    let text = |change: &str| {
        format!("export global @t size 20 align 2
        export function @g(%p: address, %i: i16 in 0..19) -> i8 {{
        slot $s size 20 align 2; copy aligned $s, %p, 20; {change}
        %w = WIDEN %i; %e = offset $s, %w; %r = load i8 %e; return %r; }}
        export function @f(%i: i16) -> i8 {{; fill @t, 3, 20; %r = call i8 @g(@t, %i); return %r; }}")
    };
    let inputs = each([0, 4, 19]);
    assert_count(&optimised(&text(""), Target::M6809, &inputs), "copy", 0);
    for change in ["store i8 9 to @t+4", "store i8 9 to $s+4"] {
        assert_count(&optimised(&text(change), Target::M6809, &inputs), "copy", 1);
    }
}

#[test]
fn a_record_of_bytes_is_not_cleared_by_words() {
    let text = "export global @g size 4 align 1
        export function @f(%a: i8) -> i8 {; slot $pad size 1 align 1; slot $r size 4 align 1
        store volatile i8 %a to $pad; fill $r, 0, 4; store i8 %a to $r; copy @g, $r, 4
        %b = load i8 @g+3; return %b; }";
    assert_count(&optimised(text, Target::M68000, &each([7])), "store untyped i16", 0);
}

#[test]
fn a_copy_stays_if_its_address_may_be_kept_or_compared() {
    let text = |user: &str| {
        format!(
            "export global @t size 20 align 2; export global @kept size 4 align 2
            export function @use(%p: address, %n: i16) -> i8 {{; branch i16 %n = 0 then b2 else b1
            b1:; %m = shift_right.u i16 %n, 1; %x = call i8 @use(%p, %m); %y = not i8 %x; return %y
            b2:; {user}; return %r; }}
            export function @f(%n: i16) -> i8 {{; fill @t, 3, 20
            %r = call i8 @g(%n); return %r; }}
            export function @g(%n: i16) -> i8 {{; slot $s size 20 align 2; copy aligned $s, @t, 20
            %r = call i8 @use($s, %n); return %r; }}"
        )
    };
    for (user, stays) in [
        ("%r = load i8 %p", false),
        ("%c = compare address %p = @t; %v = load i8 %p; %r = add i8 %c, %v", true),
        ("store address %p to @kept; %r = load i8 %p", true),
        ("%r = load volatile i8 %p", true),
    ] {
        let listing = optimised(&text(user), Target::M6809, &each([0, 1]));
        assert_eq!(listing.contains("copy"), stays, "{listing}");
    }
}
