//! Numbers, characters and strings: reading them from source, and writing them back.

use std::fmt;

use num_bigint::BigInt;

use crate::limits;

/// A constant written in the program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    /// `42`
    Int(BigInt),
    /// `'c'`
    Char(char),
    /// `"text"`
    Text(Box<str>),
}

/// Why a literal that the lexer recognised has no value.
#[derive(Debug, PartialEq)]
pub enum Fault {
    /// More digits than the limit.
    TooLong,
    /// A backslash that starts no escape, and the character after it.
    Escape(char),
    /// Single quotes round more than one character.
    NotOneCharacter,
}

const ESCAPES: [(char, char); 8] = [
    ('n', '\n'),
    ('t', '\t'),
    ('r', '\r'),
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('v', '\x0b'),
    ('\\', '\\'),
];

/// What is wrong with the text of a literal, if anything.
pub fn fault(text: &str) -> Option<Fault> {
    if text.starts_with(['"', '\'']) {
        read(text).err()
    } else {
        (text.len() > limits::NUMBER_DIGITS).then_some(Fault::TooLong)
    }
}

/// The value of a token that is a number, a character or a string.
pub fn read(text: &str) -> Result<Literal, Fault> {
    let between_quotes = || unescape(&text[1..text.len() - 1]);
    match text.as_bytes() {
        [b'"', ..] => Ok(Literal::Text(between_quotes()?.into())),
        [b'\'', ..] => {
            between_quotes()?.parse().map(Literal::Char).map_err(|_| Fault::NotOneCharacter)
        }
        [b'0', b'x' | b'X', ..] => number(&text[2..], 16),
        [b'0', b'o' | b'O', ..] => number(&text[2..], 8),
        _ => number(text, 10),
    }
}

fn number(digits: &str, radix: u32) -> Result<Literal, Fault> {
    // Most numbers fit in a word, and are much quicker to read as one.
    let small = i64::from_str_radix(digits, radix).ok().map(BigInt::from);
    let value = small.or_else(|| BigInt::parse_bytes(digits.as_bytes(), radix));
    value.map(Literal::Int).ok_or(Fault::TooLong)
}

fn unescape(mut rest: &str) -> Result<String, Fault> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        text += plain;
        let first = escape.chars().next().ok_or(Fault::Escape(' '))?;
        rest = &escape[first.len_utf8()..];
        let (digits, radix) = match first {
            '0'..='9' => (escape, 10),
            'x' => (rest, 16),
            'o' => (rest, 8),
            '&' => continue,
            '\'' | '"' => {
                text.push(first);
                continue;
            }
            _ => {
                let known = ESCAPES.iter().find(|(letter, _)| *letter == first);
                let (_, meaning) = known.ok_or(Fault::Escape(first))?;
                text.push(*meaning);
                continue;
            }
        };
        rest = digits.trim_start_matches(|c: char| c.is_digit(radix));
        let code = u32::from_str_radix(&digits[..digits.len() - rest.len()], radix).ok();
        text.push(code.and_then(char::from_u32).ok_or(Fault::Escape(first))?);
    }
    Ok(text + rest)
}

/// Writes characters as they would be typed between two `quote`s.
pub struct Escaper {
    quote: char,
    after_code: bool,
}

impl Escaper {
    /// For the inside of a literal delimited by `quote`.
    pub fn new(quote: char) -> Escaper {
        Escaper { quote, after_code: false }
    }

    /// Appends one character.
    pub fn push(&mut self, c: char, out: &mut String) {
        // As in Haskell, `\&` keeps a digit from joining the code before it.
        if std::mem::take(&mut self.after_code) && c.is_ascii_digit() {
            out.push_str("\\&");
        }
        if let Some((letter, _)) = ESCAPES.iter().find(|(_, meaning)| *meaning == c) {
            out.extend(['\\', *letter]);
        } else if c == self.quote {
            out.extend(['\\', c]);
        } else if crate::diagnostic::is_hidden(c) {
            out.push_str(&format!("\\{}", c as u32));
            self.after_code = true;
        } else {
            out.push(c);
        }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (quote, contents) = match self {
            Literal::Int(number) => return write!(out, "{number}"),
            Literal::Char(c) => ('\'', c.to_string()),
            Literal::Text(text) => ('"', text.to_string()),
        };
        let (mut escaper, mut escaped) = (Escaper::new(quote), String::new());
        for c in contents.chars() {
            escaper.push(c, &mut escaped);
        }
        write!(out, "{quote}{escaped}{quote}")
    }
}
