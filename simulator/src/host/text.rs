//! Text that starts with a byte-order mark, as the plain bytes that a program expects.

const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy)]
enum Encoding {
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

/// Drops the mark, and turns UTF-16 into UTF-8. Text without a mark passes unchanged.
#[derive(Default)]
pub struct Decoder {
    encoding: Option<Encoding>,
    /// What may be the start of a mark, or is part of a character.
    held: Vec<u8>,
}

/// The whole of a file that a program reads as text.
pub fn plain_text(bytes: &[u8]) -> Vec<u8> {
    let mut decoder = Decoder::default();
    [decoder.decode(bytes), decoder.release()].concat()
}

impl Decoder {
    /// Takes the next piece of the text, and gives as much as is now certain.
    pub fn decode(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.held.extend(bytes);
        if self.encoding.is_none() {
            let Some((encoding, mark)) = detect(&self.held) else { return Vec::new() };
            self.encoding = Some(encoding);
            self.held.drain(..mark);
        }
        let Some(Encoding::Utf16(unit)) = self.encoding else {
            return std::mem::take(&mut self.held);
        };
        let mut units: Vec<u16> =
            self.held.chunks_exact(2).map(|it| unit([it[0], it[1]])).collect();
        units.pop_if(|last| (0xD800..0xDC00).contains(last));
        self.held.drain(..2 * units.len());
        String::from_utf16_lossy(&units).into()
    }

    /// Gives up waiting for the rest of what might have been a mark.
    pub fn release(&mut self) -> Vec<u8> {
        if self.encoding.is_some() || self.held.is_empty() {
            return Vec::new();
        }
        self.encoding = Some(Encoding::Bytes);
        std::mem::take(&mut self.held)
    }
}

/// The encoding and the length of its mark, or none if it is too soon to tell. A character below
/// 256 must follow a mark of UTF-16, since two bytes alone may well be data.
fn detect(start: &[u8]) -> Option<(Encoding, usize)> {
    match start {
        [0xFF, 0xFE, 1..=255, 0, ..] => Some((Encoding::Utf16(u16::from_le_bytes), 2)),
        [0xFE, 0xFF, 0, 1..=255, ..] => Some((Encoding::Utf16(u16::from_be_bytes), 2)),
        _ if start.starts_with(UTF_8_MARK) => Some((Encoding::Bytes, UTF_8_MARK.len())),
        _ if UTF_8_MARK.starts_with(start) => None,
        [0xFE | 0xFF] | [0xFF, 0xFE] | [0xFE, 0xFF] | [0xFF, 0xFE, _] | [0xFE, 0xFF, _] => None,
        _ => Some((Encoding::Bytes, 0)),
    }
}

#[cfg(test)]
mod tests {
    use super::{Decoder, plain_text};

    #[test]
    fn text_may_come_a_byte_at_a_time() {
        let (text, marked) = ("1 é 𝄞\n", "\u{FEFF}1 é 𝄞\n");
        let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
        for form in [Vec::from(marked), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            let mut decoder = Decoder::default();
            let decoded = form.chunks(1).flat_map(|byte| decoder.decode(byte));
            assert_eq!(Vec::from_iter(decoded), text.as_bytes());
        }
    }

    #[test]
    fn what_only_resembles_a_mark_is_kept() {
        let forms: [&[u8]; 5] = [b"", b"\xEF\xBB", b"\xFF", b"\xFF\xFE\xFD\xFC", b"a\xEF\xBB\xBF"];
        forms.into_iter().for_each(|form| assert_eq!(plain_text(form), form));
    }
}
