//! What each CPU's instructions do to the stack pointer and to the flow of control. They are read
//! as the disassembler writes them.

use crosspas_linker::Cpu;

use super::tracker::{POINTER, Tracker};
use crate::Instruction;

/// Where control goes. A target that is absent comes from a pointer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Next,
    Branch(u32),
    Jump(Option<u32>),
    Call(Option<u32>),
    Return,
    ReturnFromInterrupt,
    /// A call of the system through a vector.
    Trap,
}

/// What the CPU pushes when it takes an interrupt or a trap.
pub fn interrupt_bytes(cpu: Cpu) -> i32 {
    match cpu {
        Cpu::Mos6502 => 3,
        Cpu::M6800 => 7,
        Cpu::M6809 => 12,
        Cpu::M68000 => 6,
    }
}

/// Obeys the instruction at `here`, but for the return address of a call or a return.
pub fn obey(cpu: Cpu, instruction: &Instruction, here: u32, stack: &mut Tracker) -> Flow {
    let (name, size) = instruction.mnemonic.split_once('.').unwrap_or((&instruction.mnemonic, "w"));
    let operands = instruction.operands.as_str();
    match cpu {
        Cpu::Mos6502 => mos6502(name, operands, stack),
        Cpu::M6800 => m6800(name, operands, stack),
        Cpu::M6809 => m6809(name, operands, stack),
        Cpu::M68000 => m68000(name, if size == "l" { 4 } else { 2 }, operands, stack),
    }
    let target = |operand| address(operand, here).map(|target| target % cpu.address_space());
    match name {
        "rts" | "rtr" => Flow::Return,
        "puls" if operands.ends_with("pc") => Flow::Return,
        "rti" | "rte" => Flow::ReturnFromInterrupt,
        "jmp" | "bra" | "lbra" => Flow::Jump(target(operands)),
        "tfr" | "exg" | "pulu" if operands.ends_with("pc") => Flow::Jump(None),
        "jsr" | "bsr" | "lbsr" => Flow::Call(target(operands)),
        "brk" | "swi" | "swi2" | "swi3" | "trap" => Flow::Trap,
        "brn" | "lbrn" => Flow::Next,
        _ => {
            let is_branch = ["b", "lb", "db"].iter().any(|start| name.starts_with(start));
            let last =
                operands.rsplit(',').next().filter(|last| is_branch && last.starts_with('*'));
            last.and_then(target).map_or(Flow::Next, Flow::Branch)
        }
    }
}

fn number(text: &str) -> Option<i32> {
    let text = text.trim_start_matches(['<', '>']).trim_start_matches("a:");
    match text.strip_prefix('$') {
        Some(digits) => u32::from_str_radix(digits, 16).ok().map(|value| value as i32),
        None => text.parse().ok(),
    }
}

fn immediate(operand: &str) -> Option<i32> {
    number(operand.strip_prefix('#')?)
}

/// The address that an operand names outright, or by its distance from the instruction.
fn address(operand: &str, here: u32) -> Option<u32> {
    let absolute =
        || operand.strip_suffix(").w").or(operand.strip_suffix(").l"))?.strip_prefix('(');
    let relative = || operand.strip_suffix(",pcr").or(operand.strip_suffix("(pc)"));
    let text = absolute().or_else(relative).unwrap_or(operand).trim_start_matches(['<', '>']);
    match text.strip_prefix('*') {
        Some(distance) => Some(here.wrapping_add_signed(distance.parse().ok()?)),
        None => number(text).map(|value| value as u32),
    }
}

/// One name for a place in memory, however it is addressed.
fn cell(operand: &str) -> String {
    number(operand).map_or(operand.to_owned(), |address| address.to_string())
}

/// The loads and stores of whole registers on the 8-bit CPUs.
fn load_or_store(name: &str, operand: &str, stack: &mut Tracker) {
    match name.split_at_checked(2) {
        Some(("ld", register)) => stack.copy(eight_bit_register(register), &cell(operand)),
        Some(("st", register)) => stack.copy(&cell(operand), eight_bit_register(register)),
        _ => {}
    }
}

fn eight_bit_register(name: &str) -> &str {
    if name == "s" { POINTER } else { name }
}

fn mos6502(name: &str, operand: &str, stack: &mut Tracker) {
    match name {
        "pha" | "php" => stack.push(1),
        "pla" | "plp" => stack.push(-1),
        "tsx" => stack.copy("x", POINTER),
        "txs" => stack.copy(POINTER, "x"),
        "txa" | "tya" | "tax" | "tay" => stack.copy(&name[2..], &name[1..2]),
        "inx" => stack.add("x", Some(1)),
        "dex" => stack.add("x", Some(-1)),
        "adc" => stack.add("a", immediate(operand).map(|bytes| (bytes as i8).into())),
        "sbc" => stack.add("a", immediate(operand).map(|bytes| -bytes)),
        "and" | "ora" | "eor" => stack.add("a", None),
        _ => load_or_store(name, operand, stack),
    }
}

/// The 6800 adds to its stack pointer a byte at a time in memory. Either byte stands for the word.
fn m6800(name: &str, operand: &str, stack: &mut Tracker) {
    let word = |stack: &Tracker| {
        let before = number(operand).map(|address| (address - 1).to_string());
        before.filter(|before| stack.holds(before)).unwrap_or_else(|| cell(operand))
    };
    let accumulator = &name[name.len() - 1..];
    match name {
        "psha" | "pshb" | "des" => stack.push(1),
        "pula" | "pulb" | "ins" => stack.push(-1),
        "tsx" => stack.assign("x", POINTER, Some(1)),
        "txs" => stack.assign(POINTER, "x", Some(-1)),
        "inx" => stack.add("x", Some(1)),
        "dex" => stack.add("x", Some(-1)),
        "ldaa" | "ldab" => stack.copy(accumulator, &word(stack)),
        "staa" | "stab" => stack.copy(&word(stack), accumulator),
        "adda" | "addb" => stack.add(accumulator, immediate(operand)),
        "suba" | "subb" => stack.add(accumulator, immediate(operand).map(|bytes| -bytes)),
        "sbca" | "sbcb" => stack.add(accumulator, immediate(operand).map(|pages| -256 * pages)),
        "adca" | "adcb" => {
            stack.add(accumulator, immediate(operand).map(|pages| 256 * pages));
            stack.wrap(accumulator);
        }
        _ => load_or_store(name, operand, stack),
    }
}

fn m6809(name: &str, operands: &str, stack: &mut Tracker) {
    let listed = || {
        let bytes = |register| match register {
            "cc" | "a" | "b" | "dp" => 1,
            "pc" if name == "puls" => 0,
            "#0" => 0,
            _ => 2,
        };
        operands.split(',').map(bytes).sum::<i32>()
    };
    let (first, second) = operands.split_once(',').unwrap_or((operands, ""));
    let [from, to] = [first, second].map(eight_bit_register);
    match second.trim_end_matches(']') {
        "-s" => stack.push(1),
        "--s" => stack.push(2),
        "s+" => stack.push(-1),
        "s++" => stack.push(-2),
        _ => {}
    }
    match name {
        "pshs" => stack.push(listed()),
        "puls" => stack.push(-listed()),
        "tfr" => stack.copy(to, from),
        "exg" => {
            stack.copy("exg", from);
            stack.copy(from, to);
            stack.copy(to, "exg");
        }
        "leas" | "leau" | "leax" | "leay" => {
            let offset = if first.is_empty() { Some(0) } else { number(first) };
            stack.assign(eight_bit_register(&name[3..]), to, offset);
        }
        "addd" => stack.add("d", immediate(operands).map(|bytes| (bytes as i16).into())),
        "subd" => stack.add("d", immediate(operands).map(|bytes| -bytes)),
        _ => load_or_store(name, operands, stack),
    }
}

/// `size` is that of an operand on the stack, where a byte takes a word.
fn m68000(name: &str, size: i32, operands: &str, stack: &mut Tracker) {
    let mut open = false;
    let between = operands.split_once(|character| {
        open = character == '(' || open && character != ')';
        character == ',' && !open
    });
    let (from, to) = between.unwrap_or(("", operands));
    let [from, to] = [from, to].map(|operand| if operand == "a7" { POINTER } else { operand });
    let count = match name {
        "movem" => registers_in(if to == "-(sp)" { from } else { to }),
        _ => 1,
    };
    for operand in [from, to] {
        match operand {
            "-(sp)" => stack.push(size * count),
            "(sp)+" => stack.push(-size * count),
            _ => {}
        }
    }
    let constant = immediate(from).map(|it| if size == 2 { (it as i16).into() } else { it });
    match name {
        "pea" => stack.push(4),
        "rtr" => stack.push(-2),
        "link" => {
            stack.push(4);
            stack.copy(from, POINTER);
            stack.add(POINTER, immediate(to));
        }
        "unlk" => stack.assign(POINTER, to, Some(4)),
        "lea" => {
            let (offset, base) = from.trim_end_matches(')').split_once('(').unwrap_or_default();
            let (base, index) = base.split_once(',').unwrap_or((base, ""));
            let offset = if offset.is_empty() { Some(0) } else { number(offset) };
            stack.assign(to, base, offset.filter(|_| index.is_empty()));
        }
        "move" | "movea" | "moveq" => stack.copy(to, from),
        "add" | "adda" | "addi" | "addq" => stack.add(to, constant),
        "sub" | "suba" | "subi" | "subq" => stack.add(to, constant.map(i32::wrapping_neg)),
        "and" | "andi" | "exg" => stack.add(to, None),
        _ => {}
    }
}

/// How many there are in a list such as `d2-d4/a2`.
fn registers_in(list: &str) -> i32 {
    let count = |run: &str| match run.as_bytes() {
        [_, first, b'-', _, last] => i32::from(*last) - i32::from(*first) + 1,
        _ => 1,
    };
    list.split('/').map(count).sum()
}
