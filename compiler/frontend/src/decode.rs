//! Turns the bytes of a source file, as people have them, into text with `\n` line ends.

const CONTROL_Z: char = '\u{1a}';

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Latin-1. Lines may end in
/// LF, CR LF or CR. NUL and Ctrl-Z padding at the end is dropped.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => decode_eight_bit(rest),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        // Source opens with ASCII, so without a mark its zero bytes give UTF-16 away.
        [1..=127, 0, 1..=255, 0, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, 0, 1..=255, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => decode_eight_bit(bytes),
    };
    let text = text.trim_end_matches(['\0', CONTROL_Z]);
    // CR CR LF is what a CR LF file becomes when it is converted a second time.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// Takes each byte that is not part of a UTF-8 sequence as Latin-1.
fn decode_eight_bit(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_form_gives_the_same_text() {
        let text = "ab é\nc\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let forms: [&[u8]; 9] = [
            text.as_bytes(),
            b"\xEF\xBB\xBFab \xC3\xA9\r\nc\r\n",
            b"ab \xE9\rc\r\0\0\0",
            b"ab \xE9\r\nc\r\n\x1A",
            b"ab \xE9\r\r\nc\r\r\n",
            &little,
            &big,
            &[b"\xFF\xFE", &little[..]].concat(),
            &[b"\xFE\xFF", &big[..]].concat(),
        ];
        for form in forms {
            assert_eq!(decode(form), text, "{form:?}");
        }
    }
}
