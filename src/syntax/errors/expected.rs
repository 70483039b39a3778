//! The error when no known slip fits: what was being read, and what it needed next.

use super::site::ErrorSite;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::grammar::Wanted;
use crate::syntax::token::Lexeme;
use crate::syntax::token::Token::{self, *};

/// A construct that has begun and not ended, such as an `if` that has had its `then`.
#[derive(Clone, Copy)]
struct Unfinished {
    /// Its first token.
    opener: Lexeme,
    /// The token that it needs next.
    awaited: Token,
}

/// Says what the parser was waiting for.
pub fn explain(site: &ErrorSite) -> Diagnostic {
    let stuck = site.stuck;
    let open = innermost_unfinished(&site.item[..stuck.at]);
    if site.last_read.is_none_or(|last| !last.token.can_end_item()) {
        return missing_phrase(site, open);
    }
    // The block of a `let` has to close before its `in` can come.
    let is_awaited = |open: &Unfinished| {
        stuck.expects(open.awaited) || (open.awaited == In && stuck.expects(CloseBlock))
    };
    match open.filter(is_awaited) {
        Some(open) => missing_end(site, open),
        None => stray_end(site).or_else(|| missing_sign(site)).unwrap_or_else(|| surplus(site)),
    }
}

/// The last construct that is still open at the end of some tokens.
fn innermost_unfinished(read: &[Lexeme]) -> Option<Unfinished> {
    let mut open: Vec<Unfinished> = Vec::new();
    for &lexeme in read.iter().filter(|lexeme| !lexeme.is_implied()) {
        let ends = |it: &mut Unfinished| {
            it.awaited == lexeme.token || (it.awaited == Arrow && lexeme.token == Dot)
        };
        if let Some(ended) = open.pop_if(ends) {
            if ended.awaited == Then {
                open.push(Unfinished { awaited: Else, ..ended });
            }
            continue;
        }
        let awaited = match lexeme.token {
            OpenRound => CloseRound,
            OpenSquare => CloseSquare,
            OpenBlock => CloseBlock,
            If => Then,
            Case => Of,
            Let | LetRec => In,
            Lambda => Arrow,
            Recfun => Equals,
            _ => continue,
        };
        open.push(Unfinished { opener: lexeme, awaited });
    }
    open.pop()
}

/// Something has to follow the last token, and does not: `1 +`.
fn missing_phrase(site: &ErrorSite, open: Option<Unfinished>) -> Diagnostic {
    let stuck = site.stuck;
    let phrase = match site.last_read.map(|last| last.token) {
        Some(Of) => "an alternative, such as `[] -> 0`,",
        Some(Let | LetRec | Where) => "a definition, such as `x = 1`,",
        Some(Recfun) => "the function's name",
        Some(Forall) => "a type variable",
        _ if stuck.wants(Wanted::Expression) => "an expression",
        _ if stuck.wants(Wanted::Type) => "a type",
        _ if stuck.wants(Wanted::Pattern) => "a pattern",
        _ if stuck.expects(Capital) => "a name with a capital letter",
        _ => "a name",
    };
    let message = match site.last_read {
        Some(last) => format!("expected {phrase} after {}, {}", text(site, last), instead(site)),
        None => format!("expected {}, {}", phrase.trim_end_matches(','), instead(site)),
    };
    if site.found.is_some() {
        return error(site, message).here("unexpected");
    }
    let report = error(site, message).here("unfinished");
    match open.map(|open| open.opener).filter(|opener| opener.token.opens()) {
        Some(opener) => {
            report.label(opener.span, format!("this {} is still open", text(site, opener)))
        }
        None => report,
    }
}

/// A construct lacks its next bracket or keyword: `if a then b`.
fn missing_end(site: &ErrorSite, Unfinished { opener, awaited }: Unfinished) -> Diagnostic {
    let start = text(site, opener);
    let end = spelling(awaited);
    let is_unclosed = opener.token.opens() && site.found.is_none();
    let message = match site.found {
        None if is_unclosed => format!("this {start} is unclosed"),
        None => format!("this {start} is unfinished: it has no {end}"),
        Some(_) if opener.token.opens() => {
            format!("expected {end} to close the {start}, {}", instead(site))
        }
        Some(_) => format!("this {start} needs {end} next, {}", instead(site)),
    };
    let mut report =
        error(site, message).here(format!("expected {end}")).label(opener.span, "it starts here");
    if is_unclosed {
        report.span = opener.span;
    }
    let advice = "an `if` is an expression, so it needs a value either way";
    report.maybe_advise((awaited == Else).then_some(advice))
}

/// A bracket or a keyword continues a construct that never began: `f x)`.
fn stray_end(site: &ErrorSite) -> Option<Diagnostic> {
    let (stuck, found) = (site.stuck, site.found?);
    if found.token.closes() && !stuck.expects(Arrow) {
        let message = format!("this {} closes nothing", text(site, found));
        return Some(error(site, message).here("no matching bracket is open"));
    }
    let opener = match found.token {
        _ if stuck.wants(Wanted::Pattern) || stuck.expects(Equals) => return None,
        Of => "case",
        In => "let",
        Then | Else => "if",
        _ => return None,
    };
    let message = format!("this {} has no `{opener}` before it", text(site, found));
    Some(error(site, message).here("unexpected"))
}

/// A sign such as `=` has to come next.
fn missing_sign(site: &ErrorSite) -> Option<Diagnostic> {
    let stuck = site.stuck;
    let could_go_on =
        [Wanted::Argument, Wanted::Pattern, Wanted::Type].into_iter().any(|it| stuck.wants(it));
    // A type may go on with `->`, an expression with `::`, and a module's name with a dot.
    let is_needed = |sign| match sign {
        Arrow => !stuck.expects(Star),
        HasType => !could_go_on,
        Dot => !stuck.expects(OpenRound),
        _ => true,
    };
    let signs = [Equals, Arrow, Dot, HasType];
    let sign = spelling(signs.into_iter().find(|&sign| stuck.expects(sign) && is_needed(sign))?);
    let message = format!("expected {sign}, {}", instead(site));
    Some(error(site, message).here(format!("expected {sign}")))
}

/// What has been read is whole, and more follows.
fn surplus(site: &ErrorSite) -> Diagnostic {
    match site.found {
        Some(found) => {
            let advice = "if it starts a new item, line it up with the others of its block";
            error(site, format!("{} cannot stand here", text(site, found)))
                .here("what comes before is already complete")
                .maybe_advise(found.starts_line.then_some(advice))
        }
        None if site.stuck.at < site.item.len() && site.stuck.wants(Wanted::Expression) => {
            error(site, "expected one expression, but this `;` starts another".into())
        }
        None => error(site, "this is unfinished".into()).here("it ends here"),
    }
}

fn error(site: &ErrorSite, message: String) -> Diagnostic {
    Diagnostic::new(Code::Syntax, site.source, site.span, message)
}

fn text(site: &ErrorSite, lexeme: Lexeme) -> String {
    quote(site.source.slice(lexeme.span))
}

/// The end of a message that begins "expected …".
fn instead(site: &ErrorSite) -> String {
    site.found.map_or("but it ends here".into(), |found| format!("but found {}", text(site, found)))
}

/// A token that can be awaited, in backquotes.
fn spelling(token: Token) -> &'static str {
    match token {
        CloseRound => "`)`",
        CloseSquare => "`]`",
        CloseBlock => "`}`",
        Then => "`then`",
        Else => "`else`",
        Of => "`of`",
        In => "`in`",
        Arrow => "`->`",
        Dot => "`.`",
        HasType => "`::`",
        _ => "`=`",
    }
}
