//! The documented opcodes of the 6800.

use crate::opcode_table::opcode_table;

/// An addressing mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mode {
    /// `inx`, `clra`
    Inherent,
    /// `ldaa #1`, `ldx #1`
    Immediate,
    /// `ldaa $12`
    Direct,
    /// `ldaa 1,x`
    Indexed,
    /// `ldaa $1234`
    Extended,
    /// `bne label`
    Relative,
}

impl Mode {
    pub const ALL: &[Mode] = &[
        Mode::Inherent,
        Mode::Immediate,
        Mode::Direct,
        Mode::Indexed,
        Mode::Extended,
        Mode::Relative,
    ];
}

opcode_table! {
    (Immediate Direct Indexed Extended) {
        Adca [0x89 2 2] [0x99 3 2] [0xA9 5 2] [0xB9 4 3]
        Adcb [0xC9 2 2] [0xD9 3 2] [0xE9 5 2] [0xF9 4 3]
        Adda [0x8B 2 2] [0x9B 3 2] [0xAB 5 2] [0xBB 4 3]
        Addb [0xCB 2 2] [0xDB 3 2] [0xEB 5 2] [0xFB 4 3]
        Anda [0x84 2 2] [0x94 3 2] [0xA4 5 2] [0xB4 4 3]
        Andb [0xC4 2 2] [0xD4 3 2] [0xE4 5 2] [0xF4 4 3]
        Bita [0x85 2 2] [0x95 3 2] [0xA5 5 2] [0xB5 4 3]
        Bitb [0xC5 2 2] [0xD5 3 2] [0xE5 5 2] [0xF5 4 3]
        Cmpa [0x81 2 2] [0x91 3 2] [0xA1 5 2] [0xB1 4 3]
        Cmpb [0xC1 2 2] [0xD1 3 2] [0xE1 5 2] [0xF1 4 3]
        Cpx  [0x8C 3 3] [0x9C 4 2] [0xAC 6 2] [0xBC 5 3]
        Eora [0x88 2 2] [0x98 3 2] [0xA8 5 2] [0xB8 4 3]
        Eorb [0xC8 2 2] [0xD8 3 2] [0xE8 5 2] [0xF8 4 3]
        Ldaa [0x86 2 2] [0x96 3 2] [0xA6 5 2] [0xB6 4 3]
        Ldab [0xC6 2 2] [0xD6 3 2] [0xE6 5 2] [0xF6 4 3]
        Lds  [0x8E 3 3] [0x9E 4 2] [0xAE 6 2] [0xBE 5 3]
        Ldx  [0xCE 3 3] [0xDE 4 2] [0xEE 6 2] [0xFE 5 3]
        Oraa [0x8A 2 2] [0x9A 3 2] [0xAA 5 2] [0xBA 4 3]
        Orab [0xCA 2 2] [0xDA 3 2] [0xEA 5 2] [0xFA 4 3]
        Sbca [0x82 2 2] [0x92 3 2] [0xA2 5 2] [0xB2 4 3]
        Sbcb [0xC2 2 2] [0xD2 3 2] [0xE2 5 2] [0xF2 4 3]
        Staa []         [0x97 4 2] [0xA7 6 2] [0xB7 5 3]
        Stab []         [0xD7 4 2] [0xE7 6 2] [0xF7 5 3]
        Sts  []         [0x9F 5 2] [0xAF 7 2] [0xBF 6 3]
        Stx  []         [0xDF 5 2] [0xEF 7 2] [0xFF 6 3]
        Suba [0x80 2 2] [0x90 3 2] [0xA0 5 2] [0xB0 4 3]
        Subb [0xC0 2 2] [0xD0 3 2] [0xE0 5 2] [0xF0 4 3]
    }
    (Indexed Extended) {
        Asl [0x68 7 2] [0x78 6 3]
        Asr [0x67 7 2] [0x77 6 3]
        Clr [0x6F 7 2] [0x7F 6 3]
        Com [0x63 7 2] [0x73 6 3]
        Dec [0x6A 7 2] [0x7A 6 3]
        Inc [0x6C 7 2] [0x7C 6 3]
        Jmp [0x6E 4 2] [0x7E 3 3]
        Jsr [0xAD 8 2] [0xBD 9 3]
        Lsr [0x64 7 2] [0x74 6 3]
        Neg [0x60 7 2] [0x70 6 3]
        Rol [0x69 7 2] [0x79 6 3]
        Ror [0x66 7 2] [0x76 6 3]
        Tst [0x6D 7 2] [0x7D 6 3]
    }
    (Relative) {
        Bcc [0x24 4 2]  Bcs [0x25 4 2]  Beq [0x27 4 2]  Bge [0x2C 4 2]
        Bgt [0x2E 4 2]  Bhi [0x22 4 2]  Ble [0x2F 4 2]  Bls [0x23 4 2]
        Blt [0x2D 4 2]  Bmi [0x2B 4 2]  Bne [0x26 4 2]  Bpl [0x2A 4 2]
        Bra [0x20 4 2]  Bsr [0x8D 8 2]  Bvc [0x28 4 2]  Bvs [0x29 4 2]
    }
    (Inherent) {
        Aba  [0x1B 2 1]   Asla [0x48 2 1]   Aslb [0x58 2 1]   Asra [0x47 2 1]
        Asrb [0x57 2 1]   Cba  [0x11 2 1]   Clc  [0x0C 2 1]   Cli  [0x0E 2 1]
        Clra [0x4F 2 1]   Clrb [0x5F 2 1]   Clv  [0x0A 2 1]   Coma [0x43 2 1]
        Comb [0x53 2 1]   Daa  [0x19 2 1]   Deca [0x4A 2 1]   Decb [0x5A 2 1]
        Des  [0x34 4 1]   Dex  [0x09 4 1]   Inca [0x4C 2 1]   Incb [0x5C 2 1]
        Ins  [0x31 4 1]   Inx  [0x08 4 1]   Lsra [0x44 2 1]   Lsrb [0x54 2 1]
        Nega [0x40 2 1]   Negb [0x50 2 1]   Nop  [0x01 2 1]   Psha [0x36 4 1]
        Pshb [0x37 4 1]   Pula [0x32 4 1]   Pulb [0x33 4 1]   Rola [0x49 2 1]
        Rolb [0x59 2 1]   Rora [0x46 2 1]   Rorb [0x56 2 1]   Rti  [0x3B 10 1]
        Rts  [0x39 5 1]   Sba  [0x10 2 1]   Sec  [0x0D 2 1]   Sei  [0x0F 2 1]
        Sev  [0x0B 2 1]   Swi  [0x3F 12 1]  Tab  [0x16 2 1]   Tap  [0x06 2 1]
        Tba  [0x17 2 1]   Tpa  [0x07 2 1]   Tsta [0x4D 2 1]   Tstb [0x5D 2 1]
        Tsx  [0x30 4 1]   Txs  [0x35 4 1]   Wai  [0x3E 9 1]
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_documented_opcode_appears_once() {
        let mut codes: Vec<u16> = super::opcodes().map(|(_, _, opcode)| opcode.code).collect();
        assert_eq!(codes.len(), 197);
        codes.sort_unstable();
        codes.dedup();
        assert_eq!(codes.len(), 197);
    }
}
