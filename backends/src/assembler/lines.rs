//! Splits source into lines, whichever of LF, CR LF and CR ends them.

pub(super) struct Lines<'a> {
    rest: &'a str,
    /// The number of the line last given.
    pub number: u32,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let rest = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\x1A', '\0']);
        Lines { rest, number: 0 }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let bytes = self.rest.as_bytes();
        if bytes.is_empty() {
            return None;
        }
        let mut length = 0;
        while length < bytes.len() && bytes[length] != b'\n' && bytes[length] != b'\r' {
            length += 1;
        }
        let ending = match bytes[length..] {
            [] => 0,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        let line = &self.rest[..length];
        self.rest = &self.rest[length + ending..];
        self.number += 1;
        Some(line)
    }
}
