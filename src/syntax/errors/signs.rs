//! Signs that another language would have accepted, or that are often slips for another sign.

use super::site::{ErrorSite, capitalised, unsure};
use crate::diagnostic::words::{code, quote};
use crate::diagnostic::{Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::grammar::Wanted;
use crate::syntax::scan::words;
use crate::syntax::token::Token::{self, *};

/// A source of more bytes than this is not searched for the constructor that a name may mean.
const LONGEST_SEARCHED: usize = 50_000;

/// The error, if `-->` stands where an alternative or a lambda needs `->`. It starts a comment, so
/// the parser may have stuck on a later line.
pub fn arrow_comment(site: &ErrorSite) -> Option<Diagnostic> {
    let mut arrows = Vec::new();
    // Whether patterns have begun whose `->` has not come.
    let mut awaits_arrow = false;
    let mut has_case = false;
    for (at, lexeme) in site.item.iter().enumerate().filter(|(_, lexeme)| !lexeme.is_implied()) {
        has_case |= lexeme.token == Of;
        awaits_arrow = match lexeme.token {
            Of | Lambda => true,
            Arrow | Equals | Dot => false,
            token if token.is_keyword() => false,
            _ => awaits_arrow || (has_case && lexeme.starts_line),
        };
        let after = site.source.text()[lexeme.span.range().end..].trim_start_matches(' ');
        if awaits_arrow && lexeme.token.can_end_item() && after.starts_with("-->") {
            let start = site.source.text().len() - after.len();
            arrows.push((at, Span::new(start..start + "-->".len())));
        }
    }
    let &(_, first) = arrows.first().filter(|(at, _)| *at < site.stuck.at)?;
    let error = site
        .error_at(first, "`-->` starts a comment, so this line has no `->`", "write `->`")
        .certain_fix("write `->` for `-->`", arrows.iter().map(|&(_, it)| Edit::replace(it, "->")));
    Some(error)
}

/// The error, if the parser stuck at a sign that is a known slip.
pub fn wrong_sign(site: &ErrorSite) -> Option<Diagnostic> {
    match site.token(site.stuck.at)? {
        Equals => equals(site),
        Arrow => arrow(site),
        Bar => bar(site),
        _ => double_colon(site).or_else(|| other_sign(site)),
    }
}

fn equals(site: &ErrorSite) -> Option<Diagnostic> {
    let stuck = site.stuck;
    let read = &site.item[..stuck.at];
    let is_in_brackets_of_body =
        site.bracket == Some(OpenRound) && read.iter().any(|lexeme| lexeme.token == Equals);
    let follows_operand = site.previous?.can_end_item() && !stuck.expects(Else);

    Some(if stuck.expects(Then) || (is_in_brackets_of_body && stuck.expects(Comma)) {
        let advice = "write `==` to compare two numbers";
        site.wrong("`=` defines a name; it does not compare", advice, "==")
    } else if stuck.expects(Arrow) && stuck.expects(Bar) {
        let message = "an alternative of a `case` uses `->`, not `=`";
        site.wrong(message, "write `pattern -> result`", "->")
    } else if stuck.expects(Arrow) && stuck.expects(Dot) {
        site.wrong("a lambda uses `->`, not `=`", "write `\\x -> result`", "->")
    } else if site.token(0) == Some(Name) && read.iter().all(|lexeme| lexeme.token.is_atom()) {
        let advice = "put it in a `let`, as in `let f x = x in f`";
        site.error("this is a definition, where an expression is needed", advice)
    } else if follows_operand && let Some(first) = site.earlier(|token| token == Equals) {
        second_equals(site, first)
    } else if follows_operand && site.bracket.is_none() && !stuck.expects(Capital) {
        variable_with_fields(site).unwrap_or_else(|| not_a_head(site))
    } else {
        return None;
    })
}

/// A clause that has had its `=` already, at the position `first`.
fn second_equals(site: &ErrorSite, first: usize) -> Diagnostic {
    let before_first = site.item[..first]
        .iter()
        .rfind(|it| matches!(it.token, Equals | Bar | Semicolon | OpenBlock));
    let is_in_guard = before_first.is_some_and(|lexeme| lexeme.token == Bar);
    let is_one_line = site.item[first..site.stuck.at].iter().all(|lexeme| !lexeme.starts_line);
    if is_in_guard && is_one_line {
        let message = "`=` ends a guard; it does not compare";
        let error =
            site.error_at(site.item[first].span, message, "write `==` to compare two numbers");
        return site.replacing(error, first, "==");
    }
    let advice =
        "write `==` to compare two numbers, or start a new definition on a line of its own";
    site.error("a definition has only one `=`", advice)
}

/// A parameter such as `(just x)`, whose constructor lacks its capital.
fn variable_with_fields(site: &ErrorSite) -> Option<Diagnostic> {
    let at = (2..site.stuck.at).find(|&at| {
        site.token(at - 1) == Some(OpenRound)
            && site.token(at) == Some(Name)
            && site.item[at + 1].token.is_atom()
    })?;
    let span = site.item[at].span;
    let capital = capitalised(site.text(at));
    let message = format!(
        "only a constructor can have fields in a pattern, and {} is a variable",
        quote(site.text(at))
    );
    let text = site.source.text();
    let is_mentioned = text.len() < LONGEST_SEARCHED && words(text).any(|(_, it)| it == capital);
    Some(if is_mentioned || capital == "Just" {
        let error = site.error_at(span, message, format!("did you mean {}?", quote(&capital)));
        site.replacing(error, at, &capital)
    } else {
        let advice = "a constructor starts with a capital letter; a pair has a comma, \
                      and two parameters have no brackets";
        site.error_at(span, message, advice)
    })
}

/// What stands before an `=` is an expression, and not the head of a definition.
fn not_a_head(site: &ErrorSite) -> Diagnostic {
    let function =
        (1..site.stuck.at).map(|at| site.text(at)).find(|it| ["+", "++", "*"].contains(it));
    let advice = match function.filter(|_| site.previous == Some(CloseRound)) {
        Some(function) => {
            format!(
                "a pattern is made of constructors, such as `x : xs`, \
                 and `{function}` is a function"
            )
        }
        None => "a parameter with parts needs brackets, as in `f (x : xs) = …`; \
                 write `==` to compare"
            .into(),
    };
    site.error("this cannot be defined: the left of `=` must be a name and its parameters", advice)
}

fn arrow(site: &ErrorSite) -> Option<Diagnostic> {
    let stuck = site.stuck;
    let lambda_at = |offset| {
        site.error("a lambda starts with a backslash", "write `\\x -> result`")
            .fix("add `\\`", [Edit::insert(offset, "\\")])
    };
    let could_close = stuck.expects(CloseRound) && !stuck.expects(Bar);

    Some(if site.bracket == Some(OpenRound) && could_close && !site.follows(Lambda) {
        lambda_at(site.item[site.earlier(Token::opens)?].span.end)
    } else if stuck.expects(Equals) && site.follows(Bar) {
        let message = "a guard of a definition uses `=`, not `->`";
        site.wrong(message, "write `| condition = result`", "=")
    } else if stuck.at > 2 && site.previous == Some(Name) && site.text(stuck.at - 2) == "=" {
        lambda_at(site.item[stuck.at - 1].span.start)
    } else if site.token(1) == Some(Colon) {
        let advice = format!("write `{} :: …`", site.text(0));
        let error = site.error_at(site.item[1].span, "a signature has two colons", advice);
        site.replacing(error, 1, "::")
    } else {
        return None;
    })
}

fn bar(site: &ErrorSite) -> Option<Diagnostic> {
    let at = site.stuck.at;
    let line_above = site.item[..at].iter().rfind(|lexeme| lexeme.starts_line);
    let is_under_where =
        site.item[at].starts_line && line_above.is_some_and(|it| it.token == Where);
    Some(match site.previous? {
        Equals => {
            let error =
                site.error("guards come before the `=`", "write `f x | condition = result`");
            site.replacing(error, at - 1, "")
        }
        _ if is_under_where => site.error(
            "a guard cannot follow a `where`",
            "put the `where` after the last guard; every guard can use it",
        ),
        OpenBlock | Semicolon if site.follows(Of) => {
            let advice = "put each on a line of its own, or separate them with `;`";
            site.wrong("the alternatives of a `case` take no `|`", advice, "")
        }
        _ => return None,
    })
}

/// ML's `x :: xs`, or a lecture's `\x : Int -> …`.
fn double_colon(site: &ErrorSite) -> Option<Diagnostic> {
    let stuck = site.stuck;
    let at = stuck.at;
    let cons = |colons: usize, advice: &str| {
        site.replacing(
            site.error("`::` gives a type; it does not build a list", advice),
            colons,
            ":",
        )
    };
    let starts_list_after_colons =
        site.previous == Some(OpenSquare) && at > 1 && site.token(at - 2) == Some(HasType);
    Some(match site.token(at)? {
        HasType | Colon if stuck.expects(Dot) && stuck.expects(Arrow) => {
            site.error("a parameter with a type needs brackets", "write `\\(x :: Int) -> …`")
        }
        HasType if stuck.expects(Arrow) => cons(at, "write `x : xs`"),
        Int | Char | Text if site.previous == Some(HasType) => cons(at - 1, "write `x : xs`"),
        Int | Char | Text | CloseSquare if starts_list_after_colons => {
            cons(at - 2, "write `x : xs`, as in `1 : []`")
        }
        _ => return None,
    })
}

fn other_sign(site: &ErrorSite) -> Option<Diagnostic> {
    let stuck = site.stuck;
    let at = stuck.at;
    // Python's `a if c else b`.
    let is_if_after_value = || {
        let if_ = site.earlier(|token| token == If);
        if_.is_some_and(|if_| if_ > 0 && site.item[if_ - 1].token.can_end_item())
    };
    Some(match site.token(at)? {
        In if stuck.expects(Equals) && site.earlier(Token::is_operator).is_some() => site.error(
            "this binding has no `=`",
            "write `let name = value in …`, with a space on each side of the `=`",
        ),
        Else if site.previous == Some(Bar) => {
            site.wrong("the last guard is not written `else`", "write `| otherwise`", "otherwise")
        }
        Else if !stuck.wants(Wanted::Expression) && is_if_after_value() => {
            site.error("the condition of an `if` comes first", "write `if c then a else b`")
        }
        Operator if site.text(at) == "!" && stuck.wants(Wanted::Expression) => {
            site.wrong("`!` is not an operator", "write `not`", "not ")
        }
        At if !stuck.wants(Wanted::Pattern) => {
            unsure(site.wrong("`@` is not an operator", "write `++` to join two lists", "++"))
        }
        TypeVariable if site.text(at).starts_with('\'') => single_quotes(site),
        token if token.is_keyword() && site.token(at + 1) == Some(Equals) => {
            let message = format!("{} is a keyword, so it cannot be a name", quote(site.text(at)));
            site.error(message, "choose another name")
        }
        _ => return None,
    })
}

/// A word in single quotes: a function between its arguments, or a string.
fn single_quotes(site: &ErrorSite) -> Diagnostic {
    const INFIX: [&str; 9] = ["mod", "div", "rem", "quot", "elem", "eq", "neq", "max", "min"];
    let at = site.stuck.at;
    let word = site.text(at).trim_matches('\'');
    let is_between = site.previous.is_some_and(Token::can_end_item)
        && site.token(at + 1).is_some_and(Token::starts_atom);

    if is_between && (INFIX.contains(&word) || site.previous != Some(Name)) {
        let right = format!("`{word}`");
        let example = code(&format!("a {right} b"));
        let advice = format!("between its arguments, a function needs backquotes: {example}");
        let error = site.wrong("these are single quotes, not backquotes", advice, &right);
        return if INFIX.contains(&word) { error } else { unsure(error) };
    }
    let right = format!("\"{word}\"");
    let advice = format!("a `String` needs double quotes: {}", quote(&right));
    let error = site.wrong("single quotes hold exactly one character", advice, &right);
    // `'a` with no closing quote is more likely an unfinished `'a'`.
    if site.text(at).ends_with('\'') { error } else { unsure(error) }
}
