//! The 8-bit CPUs' multiply and divide routines, run on the simulator and compared with the host.
//!
//! With `--nocapture`, each routine's size and mean time are shown, both including the harness.

use std::sync::atomic::AtomicBool;

use crosspas_backends::assemble;
use crosspas_linker::{Cpu, Image, LinkOptions, Object, link};
use crosspas_simulator::{Device, Halt, Machine, MemoryHost, Stop};

/// Where the harness keeps the registers that carry operands and results: D or A:B, then X.
const REGISTERS: usize = 0x8000;
const STACK: usize = 0x9000;

struct Routine {
    name: &'static str,
    /// The sizes in bytes of the left and right operands, and of the product or remainder.
    sizes: [usize; 3],
    signed: bool,
}

const fn routine(name: &'static str, sizes: [usize; 3], signed: bool) -> Routine {
    Routine { name, sizes, signed }
}

const ROUTINES: [Routine; 12] = [
    routine("__mul8", [1, 1, 1], false),
    routine("__mul8x8", [1, 1, 2], false),
    routine("__mul16", [2, 2, 2], true),
    routine("__umul16x16", [2, 2, 4], false),
    routine("__smul16x16", [2, 2, 4], true),
    routine("__mul32", [4, 4, 4], true),
    routine("__udiv8", [1, 1, 1], false),
    routine("__udiv16by8", [2, 1, 1], false),
    routine("__udiv16", [2, 2, 2], false),
    routine("__sdiv16", [2, 2, 2], true),
    routine("__udiv32", [4, 4, 4], false),
    routine("__sdiv32", [4, 4, 4], true),
];

/// The addresses of a routine's operands and results.
struct Convention {
    left: usize,
    right: usize,
    product: usize,
    remainder: usize,
}

impl Routine {
    fn convention(&self, cpu: Cpu, scratch: usize) -> Convention {
        let (left, right, product) = (scratch, scratch + 4, scratch + 8);
        let usual = Convention { left, right, product, remainder: product };
        let in_d = Convention { left: REGISTERS, product: REGISTERS, ..usual };
        match (cpu, self.name) {
            (Cpu::M6800, "__mul16" | "__udiv16" | "__sdiv16" | "__udiv16by8") => in_d,
            (Cpu::M6809, "__mul16" | "__udiv16" | "__sdiv16") => {
                Convention { right: REGISTERS + 2, remainder: REGISTERS + 2, ..in_d }
            }
            _ => usual,
        }
    }

    /// A program that calls the routine once, and the stack that the library declares.
    fn program(&self, cpu: Cpu, small: bool) -> (Image, usize) {
        let name = self.name;
        let (high, low, index) = (REGISTERS, REGISTERS + 1, REGISTERS + 2);
        let body = match cpu {
            Cpu::Mos6502 => format!("jsr {name}\n lda #0\n sta $FF02"),
            Cpu::M6800 => format!(
                "lds #{STACK}-1\n ldaa {high}\n ldab {low}\n jsr {name}
                 staa {high}\n stab {low}\n clra\n staa $FF02"
            ),
            _ => format!(
                "lds #{STACK}\n ldd {high}\n ldx {index}\n jsr {name}
                 std {high}\n stx {index}\n clra\n sta $FF02"
            ),
        };
        let text =
            format!(" xdef __start\n xref {name},__scratch\n__start: {body}\n fdb __scratch");
        let harness = assemble("harness", &text, cpu).unwrap();
        let library: Vec<_> = (crosspas_rtlib::assembly(cpu, small).iter())
            .map(|file| {
                assemble(file.name, file.text, cpu).unwrap_or_else(|error| panic!("{error}"))
            })
            .collect();
        let is_arithmetic = |object: &&Object| {
            ["multiply.s", "divide.s", "small.s", "shared.s"]
                .iter()
                .any(|file| object.name.ends_with(file))
        };
        let stack: u32 =
            library.iter().filter(is_arithmetic).map(|object| object.stack.bytes).sum();
        let options =
            LinkOptions::new(cpu, crosspas_rtlib::Platform::simulator(cpu).memory.clone());
        (link(&[harness], &library, &options).unwrap(), stack as usize)
    }

    /// Every pair of bytes; otherwise edge values, then random ones of every length and both signs.
    fn operands(&self) -> Vec<(i64, i64)> {
        let mut pairs = Vec::new();
        let mut cross = |values: &[i64]| {
            pairs.extend(values.iter().flat_map(|&a| values.iter().map(move |&b| (a, b))));
        };
        if self.sizes[0] == 1 {
            cross(&Vec::from_iter(0..256));
            return pairs;
        }
        let powers = (0..=8 * self.sizes[0]).map(|bit| 1_i64 << bit);
        cross(&Vec::from_iter(powers.flat_map(|power| [power - 1, power, power + 1, -power])));
        let mut state = 0x2545_F491_4F6C_DD1D_u64;
        let mut random = |size: usize| {
            state ^= state << 13;
            state ^= state >> 7;
            state ^= state << 17;
            let magnitude = (state >> (63 - state % (8 * size as u64))) as i64;
            if state & 0x300 == 0 { -magnitude } else { magnitude }
        };
        pairs.extend((0..20_000).map(|_| (random(self.sizes[0]), random(self.sizes[1]))));
        pairs
    }
}

fn wrap(value: i64, size: usize, signed: bool) -> i64 {
    let spare = 64 - 8 * size;
    if signed { value << spare >> spare } else { ((value << spare) as u64 >> spare) as i64 }
}

fn encode(cpu: Cpu, value: i64, size: usize) -> Vec<u8> {
    let mut bytes = value.to_le_bytes()[..size].to_vec();
    if cpu.is_big_endian() {
        bytes.reverse();
    }
    bytes
}

fn check(cpu: Cpu, routine: &Routine, small: bool) {
    let (image, stack) = routine.program(cpu, small);
    let scratch = image.symbols().find(|&(name, _)| name == "__scratch").unwrap().1 as usize;
    let at = routine.convention(cpu, scratch);
    let mut host = MemoryHost::with_input("");
    let core = match cpu {
        Cpu::Mos6502 => crosspas_simulator::Cpu::Mos6502,
        Cpu::M6800 => crosspas_simulator::Cpu::M6800,
        _ => crosspas_simulator::Cpu::M6809,
    };
    let mut machine = Machine::new(core, Device::new(&mut host, &[]));
    for segment in &image.segments {
        machine.load(segment.address, &segment.bytes).unwrap();
    }
    let kept = |machine: &Machine| ["y", "u"].map(|name| machine.register(name).unwrap());
    let kept_before = (cpu == Cpu::M6809).then(|| kept(&machine));
    let before = machine.memory().to_vec();

    let [left_size, right_size, result_size] = routine.sizes;
    let operands = routine.operands();
    for &(left, right) in &operands {
        let left = wrap(left, left_size, routine.signed);
        let right = wrap(right, right_size, routine.signed);
        machine.load(scratch as u32, &[(left ^ right ^ 0xA5) as u8; 16]).unwrap();
        machine.load(at.left as u32, &encode(cpu, left, left_size)).unwrap();
        machine.load(at.right as u32, &encode(cpu, right, right_size)).unwrap();
        machine.start_at(image.entry);
        let stop = machine.run(machine.cycles() + 9000, &AtomicBool::new(false));
        assert_eq!(stop, Stop::Halt(Halt::Exit(0)), "{} of {left}, {right}", routine.name);
        let expect = |address: usize, value, size| {
            let found = &machine.memory()[address..address + size];
            assert_eq!(found, encode(cpu, value, size), "{} of {left}, {right}", routine.name);
        };
        if routine.name.contains("mul") {
            expect(at.product, left * right, result_size);
        } else if right != 0 {
            expect(at.left, left / right, left_size);
            expect(at.remainder, left % right, result_size);
        }
    }

    assert!(kept_before.is_none_or(|registers| registers == kept(&machine)));
    let stack = if cpu == Cpu::Mos6502 { 0x100..0x200 } else { STACK - 2 - stack..STACK };
    let may_change = [scratch..scratch + 16, REGISTERS..REGISTERS + 4, stack];
    for (address, (old, new)) in before.iter().zip(machine.memory()).enumerate() {
        let allowed = old == new || may_change.iter().any(|range| range.contains(&address));
        assert!(allowed, "{} changed ${address:04X}", routine.name);
    }
    let mean = machine.cycles() / operands.len() as u64;
    let goal = if small { "-Os" } else { "-O2" };
    println!("{cpu} {goal} {}: {} bytes, {mean} cycles", routine.name, image.size());
}

fn check_all(cpu: Cpu) {
    // The 6809 multiplies bytes with an instruction.
    let exists = |routine: &&Routine| cpu != Cpu::M6809 || !routine.name.starts_with("__mul8");
    for routine in ROUTINES.iter().filter(exists) {
        check(cpu, routine, false);
        check(cpu, routine, true);
    }
}

#[test]
fn mos6502() {
    check_all(Cpu::Mos6502);
}

#[test]
fn m6800() {
    check_all(Cpu::M6800);
}

#[test]
fn m6809() {
    check_all(Cpu::M6809);
}
