//! Characters and lines from elsewhere that show before parsing, and the MinHS for them.

use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::token::{Lexeme, Token, tokens};

/// OCaml's `let rec f`, which MinHS would read as a function called `rec`. It may be one, if it is used.
pub fn let_rec(source: &Source, item: &[Lexeme]) -> Option<Diagnostic> {
    let is_rec =
        |lexeme: &Lexeme| lexeme.token == Token::Name && source.slice(lexeme.span) == "rec";
    let is_let_rec =
        |w: &&[Lexeme]| w[0].token == Token::Let && is_rec(&w[2]) && w[3].token == Token::Name;
    let first = item.windows(4).find(is_let_rec)?;
    let is_never_used = item.iter().filter(|lexeme| is_rec(lexeme)).count()
        == item.windows(4).filter(is_let_rec).count();
    is_never_used.then(|| {
        let error = Diagnostic::new(
            Code::Syntax,
            source,
            first[0].span.to(first[2].span),
            "`let rec` is one word in MinHS",
        );
        error
            .advise(format!(
                "write `letrec {}`; at the top level, just leave out `let rec`",
                source.slice(first[3].span)
            ))
            .fix(
                "write `letrec`",
                item.windows(4)
                    .filter(is_let_rec)
                    .map(|it| Edit::replace(it[0].span.to(it[2].span), "letrec")),
            )
    })
}

/// A line of Haskell such as `class Shape a`, which MinHS would read as a clause or a call of `class`.
/// It may be one, if the word is used elsewhere.
pub fn declaration(source: &Source, item: &[Lexeme]) -> Option<Diagnostic> {
    const LONGEST_SEARCHED: usize = 50_000;
    let [keyword, subject, ..] = item else { return None };
    let (word, name) = (source.slice(keyword.span), source.slice(subject.span));
    let (message, advice) = match word {
        _ if subject.token != Token::Capital && name != "qualified" => return None,
        "class" | "instance" => {
            ("MinHS has no type classes", "`eq`, `compare` and `show` work at every type")
        }
        "Data" => ("`data` has a small letter", "write `data`"),
        _ => return None,
    };
    let is_mid_line = |span: Span| {
        source.text()[..span.start as usize].trim_end_matches([' ', '\t']).ends_with(|c| c != '\n')
    };
    let is_used = || {
        source.text().len() < LONGEST_SEARCHED
            && tokens(source.text())
                .any(|(_, span)| source.slice(span) == word && is_mid_line(span))
    };
    let error = (!is_used())
        .then(|| Diagnostic::new(Code::Syntax, source, keyword.span, message).advise(advice))?;
    Some(if advice == "write `data`" {
        error.fix(advice, [Edit::replace(keyword.span, "data")])
    } else {
        error
    })
}
