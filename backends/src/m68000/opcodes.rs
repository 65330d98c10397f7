//! The instructions of the 68000: one row for each pattern of operands.

use std::sync::LazyLock;

use crate::assembler::Size;

/// An addressing mode. The order is that of the modes' encodings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    DataRegister,
    AddressRegister,
    Indirect,
    Increment,
    Decrement,
    Displacement,
    Indexed,
    AbsoluteWord,
    AbsoluteLong,
    PcDisplacement,
    PcIndexed,
    Immediate,
}

impl Mode {
    pub const ALL: [Mode; 12] = [
        Mode::DataRegister,
        Mode::AddressRegister,
        Mode::Indirect,
        Mode::Increment,
        Mode::Decrement,
        Mode::Displacement,
        Mode::Indexed,
        Mode::AbsoluteWord,
        Mode::AbsoluteLong,
        Mode::PcDisplacement,
        Mode::PcIndexed,
        Mode::Immediate,
    ];

    /// The six bits of an effective address.
    pub fn bits(self, register: u8) -> u16 {
        match self as u16 {
            mode @ 0..7 => mode << 3 | u16::from(register),
            mode => 0o70 | (mode - 7),
        }
    }
}

/// A set of addressing modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modes(u16);

impl Modes {
    const fn of(mode: Mode) -> Modes {
        Modes(1 << mode as u16)
    }

    const fn with(self, mode: Mode) -> Modes {
        Modes(self.0 | Modes::of(mode).0)
    }

    const fn without(self, mode: Mode) -> Modes {
        Modes(self.0 & !Modes::of(mode).0)
    }

    const fn alterable(self) -> Modes {
        self.without(Mode::PcDisplacement).without(Mode::PcIndexed).without(Mode::Immediate)
    }

    pub fn contains(self, mode: Mode) -> bool {
        self.0 & Modes::of(mode).0 != 0
    }
}

const ALL: Modes = Modes(0xFFF);
const DATA: Modes = ALL.without(Mode::AddressRegister);
const MEMORY: Modes = DATA.without(Mode::DataRegister);
const CONTROL: Modes =
    MEMORY.without(Mode::Increment).without(Mode::Decrement).without(Mode::Immediate);

/// What an operand may be, and where it is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// An effective address in bits 0 to 5.
    Address(Modes),
    /// An effective address in bits 6 to 11, with its halves exchanged.
    Destination(Modes),
    /// One mode, with its register at this bit.
    Register(Mode, u8),
    /// A constant of the operation's size.
    Immediate,
    BitNumber,
    /// A signed word.
    FrameSize,
    /// 1 to 8, in bits 9 to 11.
    Quick,
    /// A signed byte in the opcode.
    QuickByte,
    Vector,
    /// The registers of `movem`, in the word after the opcode.
    List,
    /// A label at a word's distance.
    Target,
    /// A label at a byte's or a word's distance.
    Branch,
    Special(Special),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Special {
    Ccr,
    Sr,
    Usp,
}

pub(crate) const SPECIALS: [(&str, Special); 3] =
    [("ccr", Special::Ccr), ("sr", Special::Sr), ("usp", Special::Usp)];

/// The sizes that an instruction has, each with the bits that select it. The first is the default.
pub(crate) type Sizes = &'static [(Size, u16)];

const NONE: Sizes = &[];
const B: Sizes = &[(Size::Byte, 0)];
const W: Sizes = &[(Size::Word, 0)];
const L: Sizes = &[(Size::Long, 0)];
const BWL: Sizes = &[(Size::Word, 0x40), (Size::Byte, 0), (Size::Long, 0x80)];
const WL: Sizes = &[(Size::Word, 0x40), (Size::Long, 0x80)];
const WL6: Sizes = &[(Size::Word, 0), (Size::Long, 0x40)];
const WL8: Sizes = &[(Size::Word, 0), (Size::Long, 0x100)];
const MOVE: Sizes = &[(Size::Word, 0x3000), (Size::Byte, 0x1000), (Size::Long, 0x2000)];
const MOVEA: Sizes = &[(Size::Word, 0x3000), (Size::Long, 0x2000)];

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub name: String,
    pub code: u16,
    pub sizes: Sizes,
    pub slots: Vec<Slot>,
}

/// The conditions, in order of encoding.
pub(crate) const CONDITIONS: [&str; 16] =
    ["t", "f", "hi", "ls", "cc", "cs", "ne", "eq", "vc", "vs", "pl", "mi", "ge", "lt", "gt", "le"];

pub(crate) static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let mut table = Table(Vec::new());
    table.moves();
    table.arithmetic();
    table.logic();
    table.shifts_and_bits();
    table.control();
    table.0
});

const D0: Slot = Slot::Register(Mode::DataRegister, 0);
const D9: Slot = Slot::Register(Mode::DataRegister, 9);
const A0: Slot = Slot::Register(Mode::AddressRegister, 0);
const A9: Slot = Slot::Register(Mode::AddressRegister, 9);
const DECREMENTS: [Slot; 2] =
    [Slot::Register(Mode::Decrement, 0), Slot::Register(Mode::Decrement, 9)];
const ANY: Slot = Slot::Address(ALL);
const SOURCE: Slot = Slot::Address(DATA);
const ALTERED: Slot = Slot::Address(DATA.alterable());
const ALTERED_MEMORY: Slot = Slot::Address(MEMORY.alterable());
const PLACE: Slot = Slot::Address(CONTROL);
const CCR: Slot = Slot::Special(Special::Ccr);
const SR: Slot = Slot::Special(Special::Sr);
const USP: Slot = Slot::Special(Special::Usp);

struct Table(Vec<Row>);

impl Table {
    fn row(&mut self, name: impl Into<String>, code: u16, sizes: Sizes, slots: &[Slot]) {
        self.0.push(Row { name: name.into(), code, sizes, slots: slots.to_vec() });
    }

    fn moves(&mut self) {
        let peripheral = Slot::Register(Mode::Displacement, 0);
        let saved = Slot::Address(CONTROL.alterable().with(Mode::Decrement));
        let restored = Slot::Address(CONTROL.with(Mode::Increment));
        self.row("move", 0x0000, MOVE, &[ANY, Slot::Destination(DATA.alterable())]);
        self.row("move", 0x40C0, W, &[SR, ALTERED]);
        self.row("move", 0x44C0, W, &[SOURCE, CCR]);
        self.row("move", 0x46C0, W, &[SOURCE, SR]);
        self.row("move", 0x4E60, L, &[A0, USP]);
        self.row("move", 0x4E68, L, &[USP, A0]);
        self.row("movea", 0x0040, MOVEA, &[ANY, A9]);
        self.row("moveq", 0x7000, L, &[Slot::QuickByte, D9]);
        self.row("movem", 0x4880, WL6, &[Slot::List, saved]);
        self.row("movem", 0x4C80, WL6, &[restored, Slot::List]);
        self.row("movep", 0x0108, WL6, &[peripheral, D9]);
        self.row("movep", 0x0188, WL6, &[D9, peripheral]);
        self.row("lea", 0x41C0, L, &[PLACE, A9]);
        self.row("pea", 0x4840, L, &[PLACE]);
        self.row("exg", 0xC140, L, &[D9, D0]);
        self.row("exg", 0xC148, L, &[A9, A0]);
        self.row("exg", 0xC188, L, &[D9, A0]);
        self.row("exg", 0xC188, L, &[A0, D9]);
        self.row("swap", 0x4840, W, &[D0]);
        self.row("ext", 0x4880, WL6, &[D0]);
        self.row("link", 0x4E50, W, &[A0, Slot::FrameSize]);
        self.row("unlk", 0x4E58, NONE, &[A0]);
    }

    fn arithmetic(&mut self) {
        for (name, code, immediate, quick) in
            [("add", 0xD000, 0x0600, 0x5000), ("sub", 0x9000, 0x0400, 0x5100)]
        {
            self.row(format!("{name}i"), immediate, BWL, &[Slot::Immediate, ALTERED]);
            self.row(name, code, BWL, &[ANY, D9]);
            self.row(name, code | 0x100, BWL, &[D9, ALTERED_MEMORY]);
            self.row(format!("{name}a"), code | 0xC0, WL8, &[ANY, A9]);
            self.row(format!("{name}q"), quick, BWL, &[Slot::Quick, ALTERED]);
            self.row(format!("{name}q"), quick | 8, WL, &[Slot::Quick, A0]);
            self.row(format!("{name}x"), code | 0x100, BWL, &[D0, D9]);
            self.row(format!("{name}x"), code | 0x108, BWL, &DECREMENTS);
        }
        let increments = [Slot::Register(Mode::Increment, 0), Slot::Register(Mode::Increment, 9)];
        self.row("cmpi", 0x0C00, BWL, &[Slot::Immediate, ALTERED]);
        self.row("cmp", 0xB000, BWL, &[ANY, D9]);
        self.row("cmpa", 0xB0C0, WL8, &[ANY, A9]);
        self.row("cmpm", 0xB108, BWL, &increments);
        for (name, code) in [("negx", 0x4000), ("clr", 0x4200), ("neg", 0x4400), ("tst", 0x4A00)] {
            self.row(name, code, BWL, &[ALTERED]);
        }
        for (name, code) in [("divu", 0x80C0), ("divs", 0x81C0), ("mulu", 0xC0C0), ("muls", 0xC1C0)]
        {
            self.row(name, code, W, &[SOURCE, D9]);
        }
        for (name, code) in [("abcd", 0xC100), ("sbcd", 0x8100)] {
            self.row(name, code, B, &[D0, D9]);
            self.row(name, code | 8, B, &DECREMENTS);
        }
        self.row("nbcd", 0x4800, B, &[ALTERED]);
    }

    fn logic(&mut self) {
        for (name, code) in [("ori", 0x0000), ("andi", 0x0200), ("eori", 0x0A00)] {
            self.row(name, code, BWL, &[Slot::Immediate, ALTERED]);
            self.row(name, code | 0x3C, B, &[Slot::Immediate, CCR]);
            self.row(name, code | 0x7C, W, &[Slot::Immediate, SR]);
        }
        for (name, code) in [("or", 0x8000), ("and", 0xC000)] {
            self.row(name, code, BWL, &[SOURCE, D9]);
            self.row(name, code | 0x100, BWL, &[D9, ALTERED_MEMORY]);
        }
        self.row("eor", 0xB100, BWL, &[D9, ALTERED]);
        self.row("not", 0x4600, BWL, &[ALTERED]);
        self.row("tas", 0x4AC0, B, &[ALTERED]);
    }

    fn shifts_and_bits(&mut self) {
        for (kind, stem) in (0..).zip(["as", "ls", "rox", "ro"]) {
            for (direction, code) in [('r', 0xE000), ('l', 0xE100)] {
                let name = format!("{stem}{direction}");
                self.row(&name, code | kind << 3, BWL, &[Slot::Quick, D0]);
                self.row(&name, code | kind << 3 | 0x20, BWL, &[D9, D0]);
                self.row(&name, code | kind << 9 | 0xC0, W, &[ALTERED_MEMORY]);
            }
        }
        for (kind, name) in (0..).zip(["btst", "bchg", "bclr", "bset"]) {
            let memory = if kind == 0 { MEMORY } else { MEMORY.alterable() };
            let addressed = Slot::Address(memory.without(Mode::Immediate));
            self.row(name, 0x0100 | kind << 6, L, &[D9, D0]);
            self.row(name, 0x0100 | kind << 6, B, &[D9, Slot::Address(memory)]);
            self.row(name, 0x0800 | kind << 6, L, &[Slot::BitNumber, D0]);
            self.row(name, 0x0800 | kind << 6, B, &[Slot::BitNumber, addressed]);
        }
    }

    fn control(&mut self) {
        for (number, condition) in (0..).zip(CONDITIONS) {
            let branch = ["ra", "sr"].get(usize::from(number)).unwrap_or(&condition);
            self.row(format!("b{branch}"), 0x6000 | number << 8, NONE, &[Slot::Branch]);
            self.row(format!("db{condition}"), 0x50C8 | number << 8, W, &[D0, Slot::Target]);
            self.row(format!("s{condition}"), 0x50C0 | number << 8, B, &[ALTERED]);
        }
        self.row("jmp", 0x4EC0, NONE, &[PLACE]);
        self.row("jsr", 0x4E80, NONE, &[PLACE]);
        self.row("chk", 0x4180, W, &[SOURCE, D9]);
        self.row("trap", 0x4E40, NONE, &[Slot::Vector]);
        self.row("stop", 0x4E72, NONE, &[Slot::Immediate]);
        self.row("illegal", 0x4AFC, NONE, &[]);
        self.row("reset", 0x4E70, NONE, &[]);
        self.row("nop", 0x4E71, NONE, &[]);
        self.row("rte", 0x4E73, NONE, &[]);
        self.row("rts", 0x4E75, NONE, &[]);
        self.row("trapv", 0x4E76, NONE, &[]);
        self.row("rtr", 0x4E77, NONE, &[]);
    }
}
