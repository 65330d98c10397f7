//! Debian builds libgcc for the 68020, as position-independent code. Its arithmetic is plain 68000
//! assembly all the same, apart from how it calls and how it finds one variable.

use crate::ORIGIN;

const LONG_CALL: [u8; 2] = [0x61, 0xFF];
const ABSOLUTE_CALL: [u8; 2] = [0x4E, 0xB9];
/// Memory that no twin uses, for the modes and flags of floating point. They must start as zeros.
pub const FLAGS: u8 = 0x40;
pub const FLAGS_BYTES: usize = 16;
/// The length of `movea.l #table,aN; lea (pc,aN.l),aN; movea.l (entry.l,aN),aN`.
const LOOKUP_BYTES: usize = 18;

/// Rewrites the code from `start` on for the 68000.
pub fn adapt(image: &mut [u8], start: usize) {
    for at in (start..image.len()).step_by(2) {
        match image[at..] {
            [first, second, a, b, c, d, ..] if [first, second] == LONG_CALL => {
                let target =
                    (ORIGIN + at as u32 + 2).wrapping_add(u32::from_be_bytes([a, b, c, d]));
                image[at..][..2].copy_from_slice(&ABSOLUTE_CALL);
                image[at + 2..][..4].copy_from_slice(&target.to_be_bytes());
            }
            [load, 0x7C, _, _, _, _, _, 0xFB, _, 0xFA, _, _, 0x01, 0x70, ..] => {
                // `movea.w #FLAGS,aN`, and a branch over the rest.
                let replacement = [load | 0x10, 0x7C, 0, FLAGS, 0x60, LOOKUP_BYTES as u8 - 6];
                image[at..][..replacement.len()].copy_from_slice(&replacement);
            }
            _ => {}
        }
    }
}
