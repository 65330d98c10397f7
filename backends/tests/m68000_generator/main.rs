//! The 68000 code generator against the IR interpreter, on the simulator.

mod operations;
mod random;
mod structure;

use std::sync::atomic::AtomicBool;

use crosspas_backends::generator::{Goal, Options};
use crosspas_backends::{assemble, generate};
use crosspas_ir::{Module, Target, interpreter, verify_legalised};
use crosspas_linker::{Cpu, LinkOptions, link};
use crosspas_simulator::{Device, Halt, Machine, MemoryHost, Stop};

const WHOLE: Options =
    Options { goal: Goal::Speed, checks: false, whole_program: true, direct_bytes: 0x7C00 };

/// What a program printed, and the code of the fault that stopped it.
type Behaviour = (Vec<u8>, Option<u8>);

fn interpret(module: &Module) -> Behaviour {
    verify_legalised(module).unwrap_or_else(|error| panic!("{error}"));
    let mut output = Vec::new();
    let options = interpreter::Options { check_facts: true, ..Default::default() };
    match interpreter::run(module, &mut output, &options).stop {
        interpreter::Stop::Halted => (output, None),
        interpreter::Stop::Fault(fault) => (output, Some(fault.code())),
        other => panic!("{other:?} in\n{module}"),
    }
}

fn simulate(text: &str) -> Result<Behaviour, String> {
    let cpu = Cpu::M68000;
    let platform = crosspas_rtlib::Platform::simulator(cpu);
    let object = |name, text| assemble(name, text, cpu).map_err(|errors| errors.to_string());
    let library =
        crosspas_rtlib::assembly(cpu, false).into_iter().map(|it| object(it.name, it.text));
    let start_up = platform.assembly.iter().map(|it| object(&it.name, &it.text));
    let library: Vec<_> = start_up.chain(library).collect::<Result<_, _>>()?;
    let options = LinkOptions::new(cpu, platform.memory.clone());
    let image = link(&[object("test", text)?], &library, &options).map_err(|it| it.to_string())?;

    let mut host = MemoryHost::default();
    let mut machine = Machine::new(crosspas_simulator::Cpu::M68000, Device::new(&mut host, &[]));
    for segment in &image.segments {
        machine.load(segment.address, &segment.bytes).unwrap();
    }
    machine.start_at(image.entry);
    let fault = match machine.run(500_000_000, &AtomicBool::new(false)) {
        Stop::Halt(Halt::Exit(_)) => None,
        Stop::Halt(Halt::Fault(code)) => Some(code),
        other => return Err(format!("{other} at {:X}", machine.pc())),
    };
    machine.finish().unwrap();
    Ok((host.output, fault))
}

/// `M68000_SEEDS=FIRST..LAST` runs other programs than the usual ones.
#[test]
fn random_ir_behaves_as_on_the_interpreter() {
    let seeds = std::env::var("M68000_SEEDS").unwrap_or_else(|_| "0..300".to_owned());
    let (first, last) = seeds.split_once("..").expect("a range");
    for seed in first.parse().unwrap()..last.parse::<u64>().unwrap() {
        println!("seed {seed}");
        let module = structure::program(seed);
        let options = Options {
            goal: [Goal::Speed, Goal::Size, Goal::Speed, Goal::Size, Goal::Quick]
                [seed as usize % 5],
            checks: seed % 2 == 0,
            whole_program: seed % 3 != 0,
            // With little room, some programs turn out too large for short addresses.
            direct_bytes: [0, WHOLE.direct_bytes, 5000][seed as usize % 3],
        };
        let text = generate(&module, Cpu::M68000, &options);
        let (found, expected) = (simulate(&text), Ok(interpret(&module)));
        assert!(found == expected, "{module}\n{text}\n{found:?}\n{expected:?}");
    }
}

#[test]
fn assembly_can_rely_on_the_standard_convention() {
    let mut routine = String::from(
        "export function @spread(%a: i8, %p: address, %b: i16, %c: i32, %d: i8, %q: address, \
            %r: address, %e: i16) -> i16 {\n",
    );
    // Enough values are live at once to need every register.
    for number in 0..16 {
        routine += &format!("%v{number} = load volatile i16 %r\n");
    }
    routine += "%s0 = add i16 %b, %e\n";
    for number in 0..16 {
        routine += &format!("%s{} = add i16 %s{number}, %v{number}\n", number + 1);
    }
    routine += "store i8 %a to %p\n store i8 %d to %q\n store i32 %c to %r\n return %s16\n}";
    let module = crosspas_ir::parse(&routine, Target::M68000).unwrap();
    let caller = "
        section caller,code
        xdef    __main
__main: movem.l (kept).l,d3-d7/a2-a6
        move.w  #$0100,-(sp)
        pea     (results+2).l
        move.b  #$22,-(sp)
        moveq   #$11,d0
        move.w  #$0200,d1
        move.l  #$33445566,d2
        lea     (results).l,a0
        lea     (results+1).l,a1
        jsr     (spread).l
        move.w  d0,(results+6).l
        movem.l d3-d7/a2-a6,(results+8).l
        lea     (results).l,a0
        moveq   #47,d0
.print: move.b  (a0)+,($FFFFFF00).w
        dbra    d0,.print
        clr.b   ($FFFFFF02).w
kept:   dc.l    -3,-4,-5,-6,-7,-10,-11,-12,-13,-14
results: dc.w   0,3
        ds.b    44
";
    let kept = [-3, -4, -5, -6, -7, -10, -11, -12, -13, -14].map(i32::to_be_bytes).concat();
    let expected = [&[0x11, 0x22, 0x33, 0x44, 0x55, 0x66, 0x03, 0x30], &kept[..]].concat();
    for goal in [Goal::Quick, Goal::Speed, Goal::Size] {
        let options = Options { goal, whole_program: false, direct_bytes: 0, ..WHOLE };
        let text = generate(&module, Cpu::M68000, &options) + caller;
        assert_eq!(simulate(&text), Ok((expected.clone(), None)), "{text}");
    }
}

#[test]
fn output_is_written_to_be_read() {
    let text = r#"
        global @table size 200 align 2
        function @sum(%count: i16 in 1..100) -> i16 {
            jump b1(1, 0, @table)
        b1(%i: i16 in 1..100, %total: i16, %item: address):
            %1 = load i16 %item
            %2 = checked.s add i16 %total, %1
            %3 = offset %item, 2
            %4 = add i16 %i, 1
            branch i16 %i <s %count then b1(%4, %2, %3) else b2
        b2:
            return %2
        }
        export function @__main() {
            %1 = call i16 @sum(100)
            %2 = truncate i16 %1 to i8
            store volatile i8 %2 to 0xFFFFFF02
            unreachable
        }"#;
    let module = crosspas_ir::parse(text, Target::M68000).unwrap();
    insta::assert_snapshot!(generate(&module, Cpu::M68000, &WHOLE));
}
