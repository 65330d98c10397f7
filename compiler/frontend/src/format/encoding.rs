//! Turns text back into bytes of the form in which its source came.

use crate::decode;

type Encoder = fn(&str) -> Vec<u8>;

/// With each, the byte-order mark that it may have.
const ENCODERS: [(Encoder, &[u8]); 4] = [
    (|text| text.into(), b"\xEF\xBB\xBF"),
    (|text| text.chars().map(|it| u8::try_from(it).unwrap_or(b'?')).collect(), b""),
    (|text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(), b"\xFF\xFE"),
    (|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(), b"\xFE\xFF"),
];

/// Keeps the encoding, the mark, the line ends and any padding of `original`. One that mixes
/// encodings or line ends becomes UTF-8 with LF.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let before = decode(original);
    if before == text {
        return original.to_vec();
    }
    for (encode, mark) in ENCODERS {
        let (mark, rest) =
            original.split_at(if original.starts_with(mark) { mark.len() } else { 0 });
        for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
            let Some(padding) = rest.strip_prefix(&*encode(&before.replace('\n', ending))) else {
                continue;
            };
            let bytes = [mark, &encode(&text.replace('\n', ending)), padding].concat();
            if decode(&bytes) == text {
                return bytes;
            }
        }
    }
    text.into()
}
