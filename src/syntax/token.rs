//! The words of MinHS, recognised by logos.

use std::ops::Range;

use logos::{Lexer, Logos};

use super::literal;
use crate::source::Span;

/// A kind of word. The text of a name or a literal stays in the source.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\f]+")]
#[logos(skip(r"[\u{a0}\u{2000}-\u{200b}\u{202f}\u{3000}\u{feff}]", blanks))]
#[logos(subpattern ascii = r"[a-zA-Z0-9_']*")]
#[allow(missing_docs, reason = "the pattern above a variant says what it is")]
pub enum Token {
    // A name cannot start with λ, so that `λx` is a lambda.
    #[regex(r"[\p{L}_&&[^\p{Lu}\p{Lt}λ]](?&ascii)", rest_of_name)]
    Name,
    #[regex(r"[\p{Lu}\p{Lt}](?&ascii)", rest_of_name)]
    Capital,
    /// `'a` as the course writes it, or `?1` as traces do.
    #[regex(r"'[a-zα-ω_][a-zA-Z0-9_']*|\?[0-9]+", priority = 1)]
    TypeVariable,
    #[regex(r"[0-9]+|0[xX][0-9a-fA-F]+|0[oO][0-7]+")]
    Int,
    #[regex(r"'([^'\\\n]|\\[^\n][a-zA-Z0-9]*)'", priority = 5)]
    Char,
    #[token("\"", rest_of_string)]
    Text,

    #[token("let")]
    Let,
    #[token("letrec")]
    LetRec,
    #[token("in")]
    In,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("case")]
    Case,
    #[token("of")]
    Of,
    #[token("recfun")]
    #[token("letfun")]
    Recfun,
    #[token("where")]
    Where,
    #[token("data")]
    Data,
    /// `type`, where it starts a synonym. The lexer makes it a name, and `contextual.rs` marks it.
    Type,
    #[token("deriving")]
    Deriving,
    #[token("forall")]
    #[token("∀")]
    Forall,

    #[token("(")]
    OpenRound,
    #[token(")")]
    CloseRound,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("{")]
    OpenBlock,
    #[token("}")]
    CloseBlock,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("_", priority = 5)]
    Underscore,
    #[token("\\")]
    #[token("λ")]
    Lambda,
    #[token("->")]
    #[token("→")]
    Arrow,
    #[token("=")]
    Equals,
    #[token("|")]
    Bar,
    #[token("@")]
    At,
    #[token("::")]
    HasType,
    #[token("..")]
    UpTo,
    #[token("|-")]
    #[token("⊢")]
    Turnstile,

    // Operators that also mean something in a type or a pattern.
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    #[token("×")]
    Star,
    #[token(".")]
    Dot,
    #[token(":")]
    Colon,
    #[regex(r"[!#$%&*+./<=>?@^|~:-]+", priority = 1)]
    #[token("\\\\")]
    #[token("↦")]
    Operator,
    #[token("`", rest_of_backquoted)]
    Backquoted,

    #[regex(r"--[!#$%&*+./<=>?@^|~:-]*", rest_of_line, priority = 5)]
    #[token("{-", rest_of_comment)]
    Comment,
    /// A whole import or fixity declaration, which `contextual.rs` makes of several tokens.
    Directive,
    /// A number that is not an `Int`, or anything else that is not MinHS.
    #[regex(r"[0-9]+[._eE][0-9][0-9_]*|0[bB][01]+")]
    #[token("'")]
    Invalid,
}

impl Token {
    /// Whether this can stand between two expressions.
    pub fn is_operator(self) -> bool {
        use Token::*;
        matches!(self, Plus | Minus | Star | Dot | Colon | Operator | Backquoted)
    }

    /// Whether this is a reserved word. Their variants stand together, from `Let` to `Forall`.
    pub fn is_keyword(self) -> bool {
        (Token::Let as u8..=Token::Forall as u8).contains(&(self as u8))
    }

    /// Whether this is a number, a character or a string.
    pub fn is_literal(self) -> bool {
        matches!(self, Token::Int | Token::Char | Token::Text)
    }

    /// Whether this is an expression or a pattern all by itself.
    pub fn is_atom(self) -> bool {
        self.is_literal() || matches!(self, Token::Name | Token::Capital | Token::Underscore)
    }

    /// Whether an argument or a parameter that needs no more brackets can begin with this.
    pub fn starts_atom(self) -> bool {
        self.is_atom() || matches!(self, Token::OpenRound | Token::OpenSquare)
    }

    /// Whether this begins an expression that reaches as far right as it can.
    pub fn starts_open_ended(self) -> bool {
        use Token::*;
        matches!(self, Lambda | Let | LetRec | If | Case | Recfun)
    }

    /// Whether this is a bracket of any shape that opens.
    pub fn opens(self) -> bool {
        matches!(self, Token::OpenRound | Token::OpenSquare | Token::OpenBlock)
    }

    /// Whether this is a bracket of any shape that closes.
    pub fn closes(self) -> bool {
        matches!(self, Token::CloseRound | Token::CloseSquare | Token::CloseBlock)
    }

    /// Whether a definition, an alternative or an expression can begin with this.
    pub fn can_start_item(self) -> bool {
        use Token::*;
        self.starts_atom()
            || self.starts_open_ended()
            || matches!(self, Data | Type | Directive | Invalid)
    }

    /// Whether a definition, an alternative or an expression can end with this.
    pub fn can_end_item(self) -> bool {
        self.is_atom()
            || self.closes()
            || matches!(self, Token::TypeVariable | Token::Directive | Token::Invalid)
    }
}

/// One letter of a name.
#[derive(Logos)]
enum Letter {
    #[regex(r"[\p{L}\p{N}\p{M}_']")]
    Any,
}

// Loops over characters outside ASCII are written as callbacks. As patterns they would be slow to
// compile, and a debug build would recurse once for each character.

/// Takes the rest of a run of white space that starts with an unusual kind.
fn blanks(lexer: &mut Lexer<Token>) {
    let is_blank = |c: char| {
        c.is_ascii_whitespace()
            || matches!(c, '\u{a0}' | '\u{202f}' | '\u{3000}' | '\u{feff}')
            || ('\u{2000}'..='\u{200b}').contains(&c)
    };
    let rest = lexer.remainder();
    lexer.bump(rest.len() - rest.trim_start_matches(is_blank).len());
}

/// How many bytes at the start of a text could continue a name: letters, and then perhaps `?`.
fn length_of_name(text: &str) -> usize {
    let letters =
        Letter::lexer(text).spanned().map_while(|(letter, range)| letter.ok().map(|_| range.end));
    let end = letters.last().unwrap_or(0);
    end + usize::from(text[end..].starts_with('?'))
}

/// Takes what follows the ASCII letters of a name, which is seldom anything.
fn rest_of_name(lexer: &mut Lexer<Token>) {
    if lexer.remainder().as_bytes().first().is_some_and(|&next| !next.is_ascii() || next == b'?') {
        lexer.bump(length_of_name(lexer.remainder()));
    }
}

/// Takes a name and its closing backquote, and says whether both were there.
fn rest_of_backquoted(lexer: &mut Lexer<Token>) -> bool {
    let rest = lexer.remainder();
    let length = if rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        length_of_name(rest)
    } else {
        0
    };
    let is_closed = length > 0 && rest[length..].starts_with('`');
    lexer.bump(length + usize::from(is_closed));
    is_closed
}

fn rest_of_line(lexer: &mut Lexer<Token>) {
    lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
}

/// Takes the rest of a string, or else of the line, and says whether the string was closed.
fn rest_of_string(lexer: &mut Lexer<Token>) -> bool {
    let mut escaped = false;
    let rest = lexer.remainder();
    let end = rest.bytes().position(|byte| {
        let stops = byte == b'\n' || (byte == b'"' && !escaped);
        escaped = byte == b'\\' && !escaped;
        stops
    });
    let end = end.unwrap_or(rest.len());
    let closed = rest[end..].starts_with('"');
    lexer.bump(end + usize::from(closed));
    closed
}

/// Takes the rest of a comment, which may hold others, and says whether it was closed.
fn rest_of_comment(lexer: &mut Lexer<Token>) -> bool {
    let rest = lexer.remainder().as_bytes();
    let mut depth = 1;
    let mut at = 0;
    while depth > 0 && at < rest.len() {
        (depth, at) = match &rest[at..] {
            [b'{', b'-', ..] => (depth + 1, at + 2),
            [b'-', b'}', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    lexer.bump(at);
    depth == 0
}

/// A token and where it stands.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    /// The kind of word.
    pub token: Token,
    /// Its text. The braces and semicolons that layout implies have an empty span.
    pub span: Span,
    /// How far it is from the left margin, with tab stops every eight columns.
    pub column: u32,
    /// Whether it is the first token on its line.
    pub starts_line: bool,
}

impl Lexeme {
    /// Whether layout put this token in, rather than the user.
    pub fn is_implied(&self) -> bool {
        self.span.start == self.span.end
    }

    /// A token that nobody wrote, to stand just after this one.
    pub fn followed_by(self, token: Token) -> Lexeme {
        Lexeme { token, span: self.span.after(), starts_line: false, ..self }
    }
}

/// Every token of a text, comments included. What is not MinHS becomes `Token::Invalid`.
pub fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
    let mut lexer = Token::lexer(text);
    if text.starts_with("#!") {
        lexer.bump(text.find('\n').unwrap_or(text.len()));
    }
    std::iter::from_fn(move || next_token(&mut lexer))
}

// Kept out of line, so that the whole lexer is not compiled again into each user of `tokens`.
#[inline(never)]
fn next_token(lexer: &mut logos::Lexer<Token>) -> Option<(Token, Span)> {
    let token = match lexer.next()? {
        // `in?` and `leté` are names, although they start with a keyword.
        Ok(token)
            if (token.is_keyword() || token == Token::Underscore)
                && lexer.slice().is_ascii()
                && length_of_name(lexer.remainder()) > 0 =>
        {
            lexer.bump(length_of_name(lexer.remainder()));
            Token::Name
        }
        Ok(token) if !token.is_literal() || literal::fault(lexer.slice()).is_none() => token,
        _ => Token::Invalid,
    };
    Some((token, Span::new(lexer.span())))
}

/// The tokens of a text that are not comments, with their columns.
pub fn lex(text: &str) -> Vec<Lexeme> {
    lex_range(text, 0..text.len())
}

/// The same for a range of a text's bytes. Spans and columns are those of the whole text.
pub fn lex_range(text: &str, range: Range<usize>) -> Vec<Lexeme> {
    let mut lexemes = Vec::new();
    let mut counted_to = text[..range.start].rfind('\n').map_or(0, |newline| newline + 1);
    let mut column = 0;
    for (token, span) in tokens(&text[range.clone()]) {
        if token == Token::Comment {
            continue;
        }
        let start = range.start + span.range().start;
        let mut starts_line = lexemes.is_empty();
        for byte in &text.as_bytes()[counted_to..start] {
            match byte {
                b' '..0x80 => column += 1,
                b'\n' => (column, starts_line) = (0, true),
                b'\t' => column = (column / 8 + 1) * 8,
                // The later bytes of a character take no column of their own.
                0x80..0xc0 => {}
                _ => column += 1,
            }
        }
        counted_to = start;
        let span = Span::new(start..range.start + span.range().end);
        lexemes.push(Lexeme { token, span, column, starts_line });
    }
    lexemes
}
