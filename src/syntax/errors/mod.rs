//! Syntax errors in words: what was being read, what it needed next, and where it began.

mod declarations;
mod foreign;
mod haskell;
mod keywords;
mod meant;
mod qualified;
mod signs;
mod site;

pub use meant::names_meant;
pub use qualified::{imported_qualifier, qualified_name};

use super::foreign::{Typeset, typeset};
use super::grammar::{Stuck, Wanted};
use super::literal::{self, Fault};
use super::token::{Lexeme, Token};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, Edit, is_hidden};
use crate::limits::{self, with_commas};
use crate::source::{Source, Span};

/// A mistake that shows in the tokens alone.
pub fn before_parsing(source: &Source, item: &[Lexeme]) -> Option<Diagnostic> {
    match item.iter().find(|lexeme| lexeme.token == Token::Invalid) {
        Some(invalid) => Some(invalid_token(source, item, invalid.span)),
        None => foreign::let_rec(source, item).or_else(|| foreign::declaration(source, item)),
    }
}

fn invalid_token(source: &Source, item: &[Lexeme], span: Span) -> Diagnostic {
    let error = |message: &str| Diagnostic::new(Code::Syntax, source, span, message);
    let text = source.slice(span);
    let first = text.chars().next().unwrap_or(' ');
    let is_closed = text.len() > 1 && text.ends_with(first);
    let literal_fault = || literal::fault(text);
    match first {
        '{' => Diagnostic { span: Span { end: span.start + 2, ..span }, ..error("this comment is never closed") }
            .here("it opens here")
            .advise("end it with `-}`; comments nest, so each `{-` needs its own"),
        '"' | '\'' => match is_closed.then(literal_fault).flatten() {
            Some(Fault::Escape(after)) if after != ' ' => {
                error(&format!("{} is not an escape", quote(&format!("\\{after}"))))
                    .advise("write `\\\\` for a backslash; the escapes include `\\n`, `\\t`, `\\\"` and `\\955`")
            }
            _ if first == '"' && text.trim_end().ends_with('\\') => error("a string cannot go on to the next line")
                .advise("end it with `\"`, and join the next part with `++`"),
            _ if first == '"' => error("this string is never closed")
                .advise("end it with `\"` on the same line; `\\n` makes a line break"),
            _ => error("single quotes hold exactly one character")
                .advise("write a `Char` as `'a'`, and a `String` as `\"abc\"`"),
        },
        '0'..='9' if text.contains('.') => error("MinHS has whole numbers only")
            .here("not an `Int`")
            .advise("there are no fractions; `/` on `Int` drops the remainder"),
        '0'..='9' if text.len() <= limits::NUMBER_DIGITS => {
            error("this is not how MinHS writes a number").advise("write plain digits, or `0x` or `0o` and digits")
        }
        '0'..='9' => {
            let message =
                format!("this number is too large: the limit is {} digits", with_commas(limits::NUMBER_DIGITS));
            Diagnostic::new(Code::Limit, source, span, message)
        }
        '`' => error("backquotes go round one name").advise("write ``a `div` b``; an operator such as `+` needs none"),
        _ => match typeset(first) {
            Some(Typeset { name, plain }) => error(&format!("`{first}` is {name}, which is not part of MinHS"))
                .here("perhaps pasted from slides or a word processor")
                .advise(format!("write `{}` instead", plain.join("` for a comment, or `")))
                .fix("write plain characters", plain_characters(source, item)),
            None if is_hidden(first) => {
                error(&format!("the invisible character U+{:04X} is not part of MinHS", first as u32))
            }
            None => error(&format!("the character `{first}` (U+{:04X}) is not part of MinHS", first as u32)),
        },
    }
}

/// Puts plain characters in the place of all the typeset ones in an item.
fn plain_characters(source: &Source, item: &[Lexeme]) -> Vec<Edit> {
    let invalid = item.iter().filter(|lexeme| lexeme.token == Token::Invalid);
    let plain = |lexeme: &Lexeme| {
        let &[plain] = typeset(source.slice(lexeme.span).chars().next()?)?.plain else {
            return None;
        };
        Some(Edit::replace(lexeme.span, if plain == "not" { "not " } else { plain }))
    };
    invalid.filter_map(plain).collect()
}

/// The constructs that are open at the end of some tokens: each one's first token, and the one it needs next.
fn unfinished(read: &[Lexeme]) -> Vec<(Lexeme, Token)> {
    let mut open: Vec<(Lexeme, Token)> = Vec::new();
    for &lexeme in read.iter().filter(|lexeme| !lexeme.is_implied()) {
        let awaited = open.last().map(|(_, awaited)| *awaited);
        let needs = match lexeme.token {
            token
                if Some(token) == awaited
                    || (token == Token::Dot && awaited == Some(Token::Arrow)) =>
            {
                if let Some((opener, Token::Then)) = open.pop() {
                    open.push((opener, Token::Else));
                }
                continue;
            }
            Token::OpenRound => Token::CloseRound,
            Token::OpenSquare => Token::CloseSquare,
            Token::OpenBlock => Token::CloseBlock,
            Token::If => Token::Then,
            Token::Case => Token::Of,
            Token::Let | Token::LetRec => Token::In,
            Token::Lambda => Token::Arrow,
            Token::Recfun => Token::Equals,
            _ => continue,
        };
        open.push((lexeme, needs));
    }
    open
}

fn spelling(token: Token) -> &'static str {
    match token {
        Token::CloseRound => "`)`",
        Token::CloseSquare => "`]`",
        Token::CloseBlock => "`}`",
        Token::Then => "`then`",
        Token::Else => "`else`",
        Token::Of => "`of`",
        Token::In => "`in`",
        Token::Arrow => "`->`",
        Token::Dot => "`.`",
        Token::HasType => "`::`",
        Token::Tilde => "`~`",
        Token::Becomes => "`:=`",
        _ => "`=`",
    }
}

/// Puts into words why the parser stopped.
pub fn explain(source: &Source, item: &[Lexeme], stuck: Stuck) -> Diagnostic {
    let (read, unread) = item.split_at(stuck.at);
    let previous = read.iter().rev().find(|lexeme| !lexeme.is_implied());
    let found = unread.iter().find(|lexeme| !lexeme.is_implied());
    // An implied `;` stands for a line break or a `;`. What comes after it is another item's business.
    let found = found.filter(|_| {
        unread
            .iter()
            .take_while(|lexeme| lexeme.is_implied())
            .all(|lexeme| lexeme.token != Token::Semicolon)
    });
    let text = |lexeme: &Lexeme| quote(source.slice(lexeme.span));
    let end = previous
        .map_or_else(|| Span::new(0..source.text().trim_end().len()), |previous| previous.span)
        .after();
    let span = found.map_or(end, |found| found.span);
    let error = |message: String| Diagnostic::new(Code::Syntax, source, span, message);
    let site = site::ErrorSite::new(source, item, stuck, span);
    if let Some(error) = site
        .foreign_keyword()
        .or_else(|| site.in_declaration())
        .or_else(|| site.in_signature())
        .or_else(|| site.wrong_sign())
    {
        return error;
    }
    let instead =
        found.map_or("but it ends here".to_string(), |found| format!("but found {}", text(found)));
    let open = unfinished(read).pop();

    if previous.is_none_or(|previous| !previous.token.can_end_item()) {
        let phrase = match previous.map(|previous| previous.token) {
            Some(Token::Of) => "an alternative, such as `[] -> 0`,",
            Some(Token::Let | Token::LetRec | Token::Where) => "a definition, such as `x = 1`,",
            Some(Token::Recfun) => "the function's name",
            Some(Token::Forall) => "a type variable",
            _ if stuck.wants(Wanted::Expression) => "an expression",
            _ if stuck.wants(Wanted::Type) => "a type",
            _ if stuck.wants(Wanted::Pattern) => "a pattern",
            _ if stuck.expects(Token::Capital) => "a name with a capital letter",
            _ if stuck.expects(Token::OpenSquare) => "a substitution, such as `[a := Int]`,",
            _ => "a name",
        };
        let after = previous.map_or(String::new(), |previous| format!(" after {}", text(previous)));
        let mut report = error(format!("expected {phrase}{after}, {instead}").replace(",,", ","));
        report = report.here(if found.is_some() { "unexpected" } else { "unfinished" });
        return match open.filter(|(opener, _)| opener.token.opens() && found.is_none()) {
            Some((opener, _)) => {
                report.label(opener.span, format!("this {} is still open", text(&opener)))
            }
            None => report,
        };
    }

    let lacks_sign =
        |sign| stuck.expects(sign) && open.is_none_or(|(_, awaited)| !stuck.expects(awaited));
    let closes_block =
        stuck.expects(Token::CloseBlock) && open.is_some_and(|(_, awaited)| awaited == Token::In);
    match (open, found) {
        (Some((opener, awaited)), _) if stuck.expects(awaited) || closes_block => {
            let message = match (opener.token.opens(), found) {
                (true, None) => format!("this {} is unclosed", text(&opener)),
                (true, Some(_)) => format!(
                    "expected {} to close the {}, {instead}",
                    spelling(awaited),
                    text(&opener)
                ),
                (false, None) => {
                    format!("this {} is unfinished: it has no {}", text(&opener), spelling(awaited))
                }
                (false, Some(_)) => {
                    format!("this {} needs {} next, {instead}", text(&opener), spelling(awaited))
                }
            };
            let mut report = error(message)
                .here(format!("expected {}", spelling(awaited)))
                .label(opener.span, "it starts here");
            if found.is_none() && opener.token.opens() {
                report.span = opener.span;
            }
            report.maybe_advise(
                (awaited == Token::Else)
                    .then_some("an `if` is an expression, so it needs a value either way"),
            )
        }
        (_, Some(found)) if found.token.closes() && !stuck.expects(Token::Arrow) => {
            error(format!("this {} closes nothing", text(found)))
                .here("no matching bracket is open")
        }
        (_, Some(found))
            if matches!(found.token, Token::Then | Token::Else | Token::Of | Token::In)
                && !stuck.wants(Wanted::Pattern)
                && !stuck.expects(Token::Equals) =>
        {
            let opener = match found.token {
                Token::Of => "case",
                Token::In => "let",
                _ => "if",
            };
            error(format!("this {} has no `{opener}` before it", text(found))).here("unexpected")
        }
        _ => {
            let signs = [
                Token::Tilde,
                Token::Becomes,
                Token::Equals,
                Token::Arrow,
                Token::Dot,
                Token::HasType,
            ];
            let is_optional = |sign| {
                (sign == Token::Arrow && stuck.expects(Token::Star))
                    || (sign == Token::HasType
                        && [Wanted::Argument, Wanted::Pattern, Wanted::Type]
                            .iter()
                            .any(|&it| stuck.wants(it)))
            };
            match signs.into_iter().find(|&sign| lacks_sign(sign) && !is_optional(sign)) {
                Some(sign) => error(format!("expected {}, {instead}", spelling(sign)))
                    .here(format!("expected {}", spelling(sign))),
                None => match found {
                    Some(found) => error(format!("{} cannot stand here", text(found)))
                        .here("what comes before is already complete")
                        .maybe_advise(found.starts_line.then_some(
                            "if it starts a new item, line it up with the others of its block",
                        )),
                    None if stuck.at < item.len() && stuck.wants(Wanted::Expression) => {
                        error("expected one expression, but this `;` starts another".into())
                    }
                    None => error("this is unfinished".into()).here("it ends here"),
                },
            }
        }
    }
}
