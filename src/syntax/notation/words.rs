//! The words of the other notations, recognised by logos.
//!
//! A word's text is its plain spelling, so the grammars know `->` and never `→`, `⟶` or `−>`.

use logos::{Lexer, Logos};
use unicode_normalization::UnicodeNormalization;

use crate::source::Span;
use crate::syntax::foreign;
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::{Name, Node};

/// A kind of word. Which names are keywords depends on the language.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// `x`, `T1`, `let`
    #[regex("[a-zA-Z_]", rest_of_name)]
    Name,
    /// `'a`, `''a`, `?1`
    #[regex(r"(''?|[’‘′])[a-zα-ω𝑎-𝑧_]|\?[a-zA-Z0-9]", rest_of_name)]
    TypeVariable,
    /// `1`, `'c'`, `"text"`
    #[regex(r"[0-9][0-9a-zA-Z_]*|'([^'\\\n]|\\[^\n][a-zA-Z0-9]*)'")]
    #[token("\"", rest_of_string)]
    Literal,
    /// `1.5`, `1e~3`
    #[regex(r"[0-9]+\.[0-9]+|[0-9]+(\.[0-9]*)?[eE][-+~]?[0-9]+", priority = 9)]
    Real,
    /// An operator, a bracket or any other character.
    #[regex(r"[!#$%&*+./<=>?@^|~:−–-]+")]
    #[regex(r"[^\n]", priority = 0)]
    Sign,
}

/// What stands between a word and the one before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gap {
    /// Nothing, as before the bracket of `List[A]`.
    None,
    /// Spaces or a comment.
    Space,
    /// A line break.
    Line,
}

/// A word, and where it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    /// What kind of word it is.
    pub kind: Kind,
    /// Its plain spelling. A type variable has no quote.
    pub text: Name,
    /// Where it is.
    pub span: Span,
    /// What stands before it.
    pub gap: Gap,
}

impl Word {
    /// Whether this is one of some names and signs, which are given with spaces between them.
    pub fn is(&self, choices: &str) -> bool {
        self.kind != Kind::TypeVariable && is_among(&self.text, choices)
    }

    /// Whether this is a name that starts with a capital.
    pub fn is_capital(&self) -> bool {
        self.kind == Kind::Name && self.text.starts_with(char::is_uppercase)
    }

    /// The word as a name in a tree.
    pub fn name(&self) -> Node<Name> {
        Node::new(self.text.clone(), self.span)
    }
}

/// Whether a text is one of some choices, which are given with spaces between them.
pub fn is_among(text: &str, choices: &str) -> bool {
    choices.split_ascii_whitespace().any(|choice| choice == text)
}

/// How a comment opens and closes. Any but a comment to the end of the line may hold others.
pub type Comment = (&'static str, &'static str);

/// The words of a text.
pub fn lex(text: &str, comments: &[Comment]) -> Vec<Word> {
    let mut lexer = Kind::lexer(text);
    let mut words = Vec::new();
    loop {
        let rest = lexer.remainder();
        let blank = &rest[..blank_length(rest, comments)];
        let gap = match blank {
            "" if !words.is_empty() => Gap::None,
            _ if blank.contains('\n') => Gap::Line,
            _ => Gap::Space,
        };
        lexer.bump(blank.len());

        if let Some((open, _)) = comments.iter().find(|it| lexer.remainder().starts_with(it.0)) {
            // This comment is never closed, so its opening sign is left for a parser to stop at.
            let start = text.len() - lexer.remainder().len();
            let span = Span::new(start..start + open.len());
            words.push(Word { kind: Kind::Sign, text: Name::new(open), span, gap });
            return words;
        }
        let Some(kind) = lexer.next() else { return words };
        let mut kind = kind.unwrap_or(Kind::Sign);
        if kind == Kind::Sign && lexer.slice().starts_with(is_letter) {
            rest_of_name(&mut lexer);
            kind = Kind::Name;
        }
        let text = plain_spelling(kind, lexer.slice());
        match text.as_str() {
            "_" | "∅" => kind = Kind::Sign,
            "not" if kind == Kind::Sign => kind = Kind::Name,
            _ => {}
        }
        words.push(Word { kind, text, span: Span::new(lexer.span()), gap });
    }
}

/// The bytes of white space and comments at the start of a text.
fn blank_length(text: &str, comments: &[Comment]) -> usize {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    let mut rest = text.trim_start_matches(is_blank);
    while let Some(after) = comments.iter().find_map(|&comment| after_comment(rest, comment)) {
        rest = after.trim_start_matches(is_blank);
    }
    text.len() - rest.len()
}

/// What follows the comment at the start of a text. There is none if it is never closed.
fn after_comment(text: &str, (open, close): Comment) -> Option<&str> {
    let mut rest = text.strip_prefix(open)?;
    if close == "\n" {
        return Some(&rest[rest.find('\n').unwrap_or(rest.len())..]);
    }
    let mut depth = 1;
    while depth > 0 {
        if let Some(after) = rest.strip_prefix(close) {
            (depth, rest) = (depth - 1, after);
        } else if let Some(after) = rest.strip_prefix(open) {
            (depth, rest) = (depth + 1, after);
        } else {
            rest = &rest[rest.chars().next()?.len_utf8()..];
        }
    }
    Some(rest)
}

/// A lambda is not a letter, so that `λx` is two words.
fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !matches!(c, 'λ' | '𝜆' | '𝛌')
}

fn rest_of_name(lexer: &mut Lexer<Kind>) {
    let rest = lexer.remainder();
    let after = rest.trim_start_matches(|c| is_letter(c) || c.is_numeric() || "_'′’″".contains(c));
    lexer.bump(rest.len() - after.strip_prefix('?').unwrap_or(after).len());
}

/// Strings are written as in MinHS, so its lexer finds their end.
fn rest_of_string(lexer: &mut Lexer<Kind>) -> bool {
    tokens(&lexer.source()[lexer.span().start..]).next().is_some_and(|(token, span)| {
        lexer.bump(span.range().end - 1);
        token == Token::Text
    })
}

/// A word as it was typed, before it was typeset.
fn plain_spelling(kind: Kind, text: &str) -> Name {
    let plain = match text {
        _ if kind == Kind::TypeVariable => {
            // Standard ML's `''a` is not the same variable as `'a`.
            let prime = if text.starts_with("''") { "'" } else { "" };
            let name = text.trim_start_matches(['\'', '’', '‘', '′']);
            return format!("{}{prime}", plain_spelling(Kind::Name, name)).into();
        }
        "𝜆" | "𝛌" => "λ",
        "→" => "->",
        "⇒" | "⟹" => "=>",
        "↦" | "|->" | "⟼" | "≔" => ":=",
        "⊢" | "├" | "⊦" => "|-",
        "∶" => ":",
        "∀" => "forall",
        "×" | "⨯" => "*",
        "≟" | "≈" | "≃" | "=?" | "?=" => "~",
        "□" | "☐" | "?" if kind == Kind::Sign => "_",
        "⟨" => "(",
        "⟩" => ")",
        "◦" => "○",
        "Ø" | "ø" | "•" => "∅",
        "∘" => text,
        _ if kind == Kind::Literal || text.is_ascii() => text,
        // A bold letter on its own is a different variable from the plain one.
        _ if matches!(text.parse(), Ok('𝐀'..='𝐳')) => text,
        _ => return text.chars().map(plain_character).collect::<String>().into(),
    };
    plain.into()
}

fn plain_character(c: char) -> String {
    match c {
        // These are italics, bold and ligatures. Blackboard bold is left, since `𝔹` names a type.
        '𝐀'..='𝔷' | '𝕬'..='𝟿' | 'ℎ' | 'ﬀ'..='ﬆ' => c.nfkc().collect(),
        '″' => "''".into(),
        _ => foreign::typeset(c).map_or(c.into(), |typeset| typeset.plain[0].into()),
    }
}
