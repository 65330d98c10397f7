//! Splits a program into tokens.

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// A name or a reserved word in lower case, or a sign such as `:=`.
    Word(String),
    Integer(i64),
    Real(f64),
    Text(Vec<u8>),
}

/// Each token with its line. No comment may run over the end of a line.
pub fn tokens(text: &str) -> Result<Vec<(Token, u32)>, String> {
    let mut tokens = Vec::new();
    for (mut rest, line) in text.lines().map(str::trim_start).zip(1..) {
        while !rest.is_empty() {
            let (token, length) =
                first_token(rest).ok_or_else(|| format!("line {line}: cannot read `{rest}`"))?;
            tokens.extend(token.map(|token| (token, line)));
            rest = rest[length..].trim_start();
        }
    }
    Ok(tokens)
}

/// The token that starts the text, or none for a comment, and its length.
fn first_token(text: &str) -> Option<(Option<Token>, usize)> {
    let word = |length| Some((Token::Word(text.get(..length)?.to_lowercase()), length));
    let (token, length) = match text.as_bytes() {
        [b'{', ..] => return Some((None, text.find('}')? + 1)),
        [b'\'', rest @ ..] => {
            let length = text[1..].find('\'')?;
            (Token::Text(rest[..length].to_vec()), length + 2)
        }
        [b'0'..=b'9', ..] => number(text)?,
        [first, ..] if first.is_ascii_alphabetic() => {
            word(text.bytes().take_while(u8::is_ascii_alphanumeric).count())?
        }
        [b':' | b'<' | b'>', b'=', ..] | [b'<', b'>', ..] | [b'.', b'.', ..] => word(2)?,
        _ => word(1)?,
    };
    Some((Some(token), length))
}

fn number(text: &str) -> Option<(Token, usize)> {
    let digits = |start: usize| text[start..].bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(0);
    let mut length = whole;
    for mark in [".", "e-", "e"] {
        if text[length..].starts_with(mark) && digits(length + mark.len()) > 0 {
            length += mark.len() + digits(length + mark.len());
        }
    }
    let token = match length == whole {
        true => Token::Integer(text[..length].parse().ok()?),
        false => Token::Real(text[..length].parse().ok()?),
    };
    Some((token, length))
}
