//! Whether what has been typed so far is a whole entry, or more lines should follow.

use super::layout::{Indentation, lay_out};
use super::parse::{Signatures, parse_program};
use super::scan::words;
use super::token::{Lexeme, Token, lex};
use crate::diagnostic::Code;
use crate::source::Source;

/// How far an entry has got.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// It is whole, or wrong in a way that no further line can mend.
    Complete,
    /// It stops in the middle.
    Unfinished,
    /// It is whole, but ends in a block that could take more items.
    InBlock,
}

/// How far `text` has got.
pub fn progress(text: &str) -> Progress {
    let lexemes = lex(text);
    // In `x :: Int |- x +`, only what follows the turnstile can be a program.
    let turnstile = lexemes.iter().find(|lexeme| lexeme.token == Token::Turnstile);
    let program = &text[turnstile.map_or(0, |turnstile| turnstile.span.range().end)..];
    let parsed = parse_program(&Source::new("", program), Signatures::MayStandAlone);
    let has_syntax_error = parsed.diagnostics.iter().any(|it| it.code == Code::Syntax);
    if parsed.is_cut_short {
        Progress::Unfinished
    } else if !has_syntax_error && ends_in_block(text, &lexemes) {
        Progress::InBlock
    } else {
        Progress::Complete
    }
}

/// Whether the last item could take another alternative, guard, binding or constructor.
fn ends_in_block(text: &str, lexemes: &[Lexeme]) -> bool {
    let laid = lay_out(lexemes, Indentation::Matters);
    let Some(item) = laid.items.last().map(|item| &laid.lexemes[item.clone()]) else {
        return false;
    };
    let is_one_line = item.iter().skip(1).all(|lexeme| !lexeme.starts_line);
    let is_let_without_in = matches!(item[0].token, Token::Let | Token::LetRec)
        && item.iter().all(|lexeme| lexeme.token != Token::In);
    let ends_in_semicolon = lexemes.last().is_some_and(|last| last.token == Token::Semicolon);
    // These go on only if their writer has begun to spread them over lines.
    if item[0].token == Token::Data || ends_in_semicolon || (is_let_without_in && !is_one_line) {
        return !is_one_line;
    }

    let open = still_open(item);
    let has = |token| open.iter().any(|lexeme| lexeme.token == token);
    // `case x of A -> 1; B -> 2` on one line is plainly meant to be all there is.
    let looks_final =
        has(Token::Semicolon) || open.iter().any(|it| &text[it.span.range()] == "otherwise");
    (has(Token::Of) || has(Token::Where) || has(Token::Bar)) && !(is_one_line && looks_final)
}

/// The tokens of an item that are outside every bracket and block which closes before its last
/// written token. A closed block takes its keyword, such as `of`, with it.
fn still_open(item: &[Lexeme]) -> Vec<Lexeme> {
    let written = item.iter().rposition(|lexeme| !lexeme.is_implied()).map_or(0, |last| last + 1);
    let mut open = Vec::new();
    // For each bracket that is open, how many tokens stay when it closes.
    let mut kept = Vec::new();
    for &lexeme in &item[..written] {
        match lexeme.token {
            Token::OpenBlock => kept.push(open.len().saturating_sub(1)),
            token if token.opens() => kept.push(open.len()),
            token if token.closes() => open.truncate(kept.pop().unwrap_or(0)),
            _ => open.push(lexeme),
        }
    }
    open
}

/// Whether a line can only be the continuation of an earlier one, as `| otherwise = 0` is.
pub fn continues(line: &str) -> bool {
    words(line).next().is_some_and(|(first, _)| {
        !first.can_start_item() && !matches!(first, Token::Minus | Token::Colon | Token::OpenBlock)
    })
}
