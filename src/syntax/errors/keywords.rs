//! Keywords of other languages, which MinHS took for names or operators.

use super::site::ErrorSite;
use crate::diagnostic::words::shorten;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Source;
use crate::syntax::foreign::{Foreign, lookup};
use crate::syntax::token::Lexeme;
use crate::syntax::token::Token::*;

const COMMENTS: &str = "write `-- a comment` or `{- a comment -}`";

/// The error for the nearest such word, at or before the place where the parser stuck.
pub fn foreign_word(site: &ErrorSite) -> Option<Diagnostic> {
    let end = site.item.len().min(site.stuck.at + 1);
    (0..end).rev().find_map(|at| word_at(site, at, end))
}

/// The error, if the word at a position explains why the parser stuck just before `end`.
fn word_at(site: &ErrorSite, at: usize, end: usize) -> Option<Diagnostic> {
    let word = site.text(at);
    let span = site.item[at].span;
    let found = site.token(site.stuck.at);
    let lacks = |advice: &str| site.error_at(span, format!("MinHS has no `{word}`"), advice);
    let from_table = || match lookup(word)? {
        Foreign::Construct(advice) | Foreign::Keyword(advice) => Some(lacks(advice)),
        _ => None,
    };
    Some(match word {
        "fun" | "fn" | "lambda" if found == Some(Arrow) && site.token(at + 1) != Some(HasType) => {
            let parameters = site.source.slice(span.after().to(site.item[end - 2].span));
            let parameters = shorten(parameters.trim(), 40);
            site.replacing(lacks(&format!("a function is written `\\{parameters} -> …`")), at, "\\")
        }
        "function" if matches!(found, Some(Arrow | Bar)) => from_table()?,
        "match" | "switch" if matches!(found, Some(Arrow | Bar | OpenBlock)) => {
            match (at..end).find(|&index| site.text(index) == "with") {
                Some(with) => from_table()?.certain_fix(
                    "write `case … of`",
                    [Edit::replace(span, "case"), Edit::replace(site.item[with].span, "of")],
                ),
                None => from_table()?,
            }
        }
        "elif" | "elsif" | "elseif" => site.replacing(from_table()?, at, "else if"),
        "for" if found == Some(In) && site.bracket == Some(OpenSquare) => from_table()?,
        "do" if at > 0 => from_table()?,
        "and" if found == Some(Equals) && at > 0 && is_on_one_line(&site.item[at..end]) => {
            let advice =
                "separate them with `;` or a new line; those of a `letrec` see one another";
            site.error_at(span, "`and` does not join definitions", advice)
        }
        "infix" | "infixl" | "infixr" if at > 0 && site.token(at + 1) == Some(Int) => {
            let message = "a fixity can be declared only at the top level";
            site.error_at(span, message, "move it there, with its operator")
        }
        "def" | "fn" | "function" if at == 0 && site.token(1) == Some(Name) => {
            lacks("define a function as `f x y = …`")
        }
        "//" | "/*" | "#" => {
            site.error_at(span, format!("`{word}` does not start a comment"), COMMENTS)
        }
        "*" if is_ml_comment(site, at) => {
            site.error_at(span, "`(*` does not start a comment", COMMENTS)
        }
        "=>" => {
            site.replacing(lacks("lambdas and alternatives use `->`, as in `\\x -> x`"), at, "->")
        }
        _ => return None,
    })
}

fn is_on_one_line(lexemes: &[Lexeme]) -> bool {
    lexemes.iter().skip(1).all(|lexeme| !lexeme.starts_line)
}

/// Whether the star at a position is that of `(* … *)`, and not of the section `(* 2)`.
fn is_ml_comment(site: &ErrorSite, star: usize) -> bool {
    let touches_bracket = star > 0
        && site.token(star - 1) == Some(OpenRound)
        && site.item[star - 1].span.end == site.item[star].span.start;
    let is_end = |pair: &[Lexeme]| pair[0].token == Star && pair[1].token == CloseRound;
    touches_bracket
        && site.token(star + 1) != Some(CloseRound)
        && site.item[star..].windows(2).any(is_end)
}

/// OCaml's `let rec f`, which MinHS would read as a function called `rec`. It may be one, so this
/// is an error only if `rec` is never used.
pub fn let_rec(source: &Source, item: &[Lexeme]) -> Option<Diagnostic> {
    let is_rec = |lexeme: &Lexeme| lexeme.token == Name && source.slice(lexeme.span) == "rec";
    let mut places = Vec::new();
    for four in item.windows(4) {
        // The second token is the `{` that layout implies.
        if four[0].token == Let && is_rec(&four[2]) && four[3].token == Name {
            places.push(four);
        }
    }
    let &first = places.first()?;
    if item.iter().filter(|lexeme| is_rec(lexeme)).count() > places.len() {
        return None;
    }

    let let_rec = |four: &[Lexeme]| four[0].span.to(four[2].span);
    let name = source.slice(first[3].span);
    let error =
        Diagnostic::new(Code::Syntax, source, let_rec(first), "`let rec` is one word in MinHS")
            .advise(format!("write `letrec {name}`; at the top level, just leave out `let rec`"))
            .certain_fix(
                "write `letrec`",
                places.iter().map(|four| Edit::replace(let_rec(four), "letrec")),
            );
    Some(error)
}
