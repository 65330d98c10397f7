//! Relaxed jumps take the shortest form that reaches.

use crosspas_linker::Cpu;

use crate::{bytes, check, refuse};

fn size_forwards(cpu: Cpu, jump: &str, gap: usize) -> usize {
    bytes(cpu, &format!(" {jump} target\n rmb {gap}\ntarget:")).len() - gap
}

fn size_backwards(cpu: Cpu, jump: &str, gap: usize) -> usize {
    bytes(cpu, &format!("target: rmb {gap}\n {jump} target")).len() - gap
}

#[test]
fn jumps_grow_exactly_at_the_edge_of_reach() {
    for (cpu, jump, long) in [
        (Cpu::Mos6502, "jeq", 5),
        (Cpu::M6800, "jgt", 5),
        (Cpu::M6800, "jbsr", 3),
        (Cpu::M6809, "jlo", 4),
        (Cpu::M6809, "jra", 3),
    ] {
        assert_eq!([127, 128].map(|gap| size_forwards(cpu, jump, gap)), [2, long]);
        assert_eq!([126, 127].map(|gap| size_backwards(cpu, jump, gap)), [2, long]);
    }
    let forwards = [0, 2, 126, 128, 32764, 32766].map(|gap| size_forwards(Cpu::M68000, "jne", gap));
    assert_eq!(forwards, [4, 2, 2, 4, 4, 8]);
    let backwards = [126, 128, 32766, 32768].map(|gap| size_backwards(Cpu::M68000, "jra", gap));
    assert_eq!(backwards, [2, 4, 4, 6]);
    assert_eq!([32766, 32768].map(|gap| size_backwards(Cpu::M68000, "dbra d0,", gap)), [4, 12]);
}

#[test]
fn long_forms() {
    check(Cpu::Mos6502, &[(" jcc $1234 \\  jra $1234", "B0034C3412 4C3412")]);
    check(Cpu::M6800, &[(" jle $1234 \\  jbsr $1234", "2E037E1234 BD1234")]);
    check(Cpu::M6809, &[(" org 0 \\  jle $1234 \\  jbsr $1234", "102F1230 BD1234")]);
    check(
        Cpu::M68000,
        &[(
            " jhi 4 \\  jbsr 4 \\  dbra d1,4",
            "63064EF900000004 4EB900000004 51C9000460064EF900000004",
        )],
    );
    refuse(Cpu::M6800, &[(" beq far \\  rmb 128 \\ far:", "1: the target is 128 bytes away")]);
}

#[test]
fn alignment_and_differences_follow_the_jumps() {
    let source =
        "start: jeq last \\  fcb last-start \\  align 4 \\ last: fcb size \\ size equ *-start";
    check(Cpu::M6809, &[(source, "2702 04 00 05")]);
}

/// Each jump spans the next and only just reaches, and the last does not.
#[test]
fn a_long_chain_of_growth_settles() {
    let count = 20_000;
    let mut source = String::new();
    for index in 0..count {
        source += &format!(" jeq after{}\nafter{index}: rmb 125\n", index + 1);
    }
    source += &format!(" rmb 3\nafter{count}:");
    assert_eq!(bytes(Cpu::M6809, &source).len(), count * (4 + 125) + 3);
}
