//! `-->`, which starts a comment here and is an operator in Haskell.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::scan;
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::Tree;
use crate::types::environment::Scope;

const ARROW: &str = "-->";
/// The most arrows that are warned of.
const MOST_WARNINGS: usize = 100;

/// Warns of each `-->` that stands where an operator could, with code rather than prose after it.
pub fn arrow_comments(tree: &Tree, scope: &Scope) -> Vec<Diagnostic> {
    let text = tree.source.text();
    if !text.contains(ARROW) {
        return Vec::new();
    }
    let bound: FxHashSet<&str> =
        tree.binders.iter().map(|(_, binder)| binder.name.as_str()).collect();
    let is_known = |name: &str| {
        bound.contains(name)
            || scope.values.contains_key(name)
            || scope.constructors.contains_key(name)
    };
    let mut arrows = Vec::new();
    let mut before = Token::Semicolon;
    for (token, span) in tokens(text) {
        let is_at_margin = || text[..span.range().start].ends_with('\n');
        match text[span.range()].strip_prefix(ARROW) {
            _ if token != Token::Comment => before = token,
            Some(rest) if !is_at_margin() && could_be_operator(before, rest, is_known) => {
                arrows.push(Span { end: span.start + ARROW.len() as u32, ..span })
            }
            _ => {}
        }
    }
    let warning = |&arrow: &Span| {
        Diagnostic::new(
            Code::UnlikeHaskell,
            &tree.source,
            arrow,
            "`-->` starts a comment, so the rest of this line is ignored",
        )
        .here("Haskell would read an operator")
        .advise("write `-- >` for a comment; an operator needs another name, such as `==>`")
        .fix("keep its meaning: write `-- >`", [Edit::replace(arrow, "-- >")])
        .fix(
            "give it Haskell's meaning: call the operator `==>`",
            arrows.iter().map(|&it| Edit::replace(it, "==>")),
        )
    };
    arrows.iter().take(MOST_WARNINGS).map(warning).collect()
}

/// Whether an arrow between the token `before` and the text `rest` looks like code: `(-->)`, a
/// definition such as `a --> b = …`, or an operation on names that are in scope.
fn could_be_operator(before: Token, rest: &str, is_known: impl Fn(&str) -> bool) -> bool {
    let words: Vec<_> = scan::words(rest).collect();
    let Some(&(first, _)) = words.first() else { return false };
    let is_code = |&(token, word): &(Token, &str)| match token {
        Token::Name | Token::Capital => is_known(word),
        _ => token != Token::Invalid,
    };
    let defines = words.iter().any(|(token, _)| *token == Token::Equals);
    (before == Token::OpenRound && first == Token::CloseRound)
        || (before.can_end_item()
            && first.can_start_item()
            && (defines || words.iter().all(is_code)))
}
