//! The shape shared by the opcode tables of the 8-bit CPUs.

/// One instruction in one addressing mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opcode {
    /// The operation code; on the 6809 a page prefix is its high byte.
    pub code: u16,
    /// The length of the whole instruction.
    pub bytes: u8,
    /// The least time that it takes.
    pub cycles: u8,
}

/// Defines `Mnemonic`, `lookup` and `opcodes` from a table laid out like a data sheet.
///
/// Each group names its columns, which are variants of the caller's `Mode`. A cell is
/// `[code cycles bytes]`, or `[]` where the instruction lacks that mode.
macro_rules! opcode_table {
    ($( ($($mode:ident)+) { $( $mnemonic:ident $([$($cell:literal)*])+ )+ } )+) => {
        pub use $crate::opcode_table::Opcode;

        /// An instruction's name. It displays in lower case.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Mnemonic { $($($mnemonic,)+)+ }

        impl Mnemonic {
            pub const ALL: &[Mnemonic] = &[$($(Mnemonic::$mnemonic,)+)+];
        }

        impl std::fmt::Display for Mnemonic {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                const NAMES: &[&str] = &[$($(stringify!($mnemonic),)+)+];
                formatter.pad(&NAMES[*self as usize].to_ascii_lowercase())
            }
        }

        static TABLE: [[Option<Opcode>; Mode::ALL.len()]; Mnemonic::ALL.len()] = {
            let mut table = [[None; Mode::ALL.len()]; Mnemonic::ALL.len()];
            $(
                let columns = &[$(Mode::$mode as usize),+];
                $(
                    table[Mnemonic::$mnemonic as usize] =
                        $crate::opcode_table::row(columns, &[$(&[$($cell),*]),+]);
                )+
            )+
            table
        };

        /// The instruction's encoding and cost in that mode, if it has the mode.
        #[inline]
        pub fn lookup(mnemonic: Mnemonic, mode: Mode) -> Option<Opcode> {
            TABLE[mnemonic as usize][mode as usize]
        }

        /// Every documented opcode.
        pub fn opcodes() -> impl Iterator<Item = (Mnemonic, Mode, Opcode)> {
            Mnemonic::ALL.iter().flat_map(|&mnemonic| {
                Mode::ALL.iter().filter_map(move |&mode| Some((mnemonic, mode, lookup(mnemonic, mode)?)))
            })
        }
    };
}

pub(crate) use opcode_table;

/// Spreads a row's cells over all the modes.
pub(crate) const fn row<const MODES: usize>(
    columns: &[usize],
    cells: &[&[u16]],
) -> [Option<Opcode>; MODES] {
    assert!(columns.len() == cells.len(), "a row has one cell for each column");
    let mut row = [None; MODES];
    let mut index = 0;
    while index < cells.len() {
        if let [code, cycles, bytes] = *cells[index] {
            row[columns[index]] = Some(Opcode { code, bytes: bytes as u8, cycles: cycles as u8 });
        }
        index += 1;
    }
    row
}
