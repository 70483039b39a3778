//! Whether what has been typed so far is a whole entry, or more lines should follow.

use super::layout::{Indentation, lay_out};
use super::parse::{Signatures, parse_program};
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
    let expression = lexemes
        .iter()
        .position(|lexeme| lexeme.token == Token::Turnstile)
        .map_or(0, |at| lexemes[at].span.end);
    let parsed =
        parse_program(&Source::new("", &text[expression as usize..]), Signatures::MayStandAlone);
    if parsed.is_cut_short {
        Progress::Unfinished
    } else if parsed.diagnostics.iter().all(|diagnostic| diagnostic.code != Code::Syntax)
        && ends_in_block(text, &lexemes)
    {
        Progress::InBlock
    } else {
        Progress::Complete
    }
}

fn ends_in_block(text: &str, lexemes: &[Lexeme]) -> bool {
    let laid = lay_out(lexemes, Indentation::Matters);
    let Some(item) = laid.items.last().map(|item| &laid.lexemes[item.clone()]) else {
        return false;
    };
    let is_one_line = item.iter().skip(1).all(|lexeme| !lexeme.starts_line);
    let is_open_let = matches!(item[0].token, Token::Let | Token::LetRec)
        && item.iter().all(|lexeme| lexeme.token != Token::In);
    if item[0].token == Token::Data
        || (is_open_let && !is_one_line)
        || lexemes.last().is_some_and(|last| last.token == Token::Semicolon)
    {
        return !is_one_line;
    }
    // What stands outside every bracket and block that has been closed.
    let written = item.len() - item.iter().rev().take_while(|lexeme| lexeme.is_implied()).count();
    let (mut outside, mut opened_at) = (Vec::new(), Vec::new());
    for lexeme in &item[..written] {
        match lexeme.token {
            token if token.opens() => opened_at.push(
                outside.len() - usize::from(token == Token::OpenBlock && !outside.is_empty()),
            ),
            token if token.closes() => outside.truncate(opened_at.pop().unwrap_or(0)),
            _ => outside.push(lexeme),
        }
    }
    let has = |token| outside.iter().any(|lexeme| lexeme.token == token);
    // `case x of A -> 1; B -> 2` on one line is plainly meant to be all there is.
    let looks_final = has(Token::Semicolon)
        || outside.iter().any(|lexeme| &text[lexeme.span.range()] == "otherwise");
    (has(Token::Of) || has(Token::Where) || has(Token::Bar)) && !(is_one_line && looks_final)
}

/// Whether a line can only be the continuation of an earlier one.
pub fn continues(line: &str) -> bool {
    let first =
        super::token::tokens(line).map(|(token, _)| token).find(|token| *token != Token::Comment);
    first.is_some_and(|token| {
        !token.can_start_item() && !matches!(token, Token::Minus | Token::Colon | Token::OpenBlock)
    })
}
