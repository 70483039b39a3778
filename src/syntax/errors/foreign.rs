//! Syntax from other languages, and the MinHS for it.

use crate::diagnostic::words::{nearest, quote, shorten};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::grammar::{Stuck, Wanted};
use crate::syntax::token::{Lexeme, Token, tokens};

/// The name of a character that typesetting puts in place of a plain one, and the plain one.
pub fn lookalike(c: char) -> Option<(&'static str, &'static str)> {
    Some(match c {
        '“' | '”' | '„' | '″' => ("a curly double quote", "\""),
        '‘' | '’' | '‚' => ("a curly single quote", "'"),
        '′' | '´' => ("a prime", "'"),
        '–' => ("an en dash", "-"),
        '—' => ("an em dash", "--` for a comment, or `-"),
        '−' => ("a typeset minus sign", "-"),
        '‐' | '‑' => ("a typeset hyphen", "-"),
        '…' => ("an ellipsis", ".."),
        '≤' => ("a typeset comparison", "<="),
        '≥' => ("a typeset comparison", ">="),
        '≠' => ("a typeset comparison", "/="),
        '≡' => ("a typeset comparison", "=="),
        '⇒' | '⟶' | '➔' => ("a typeset arrow", "->"),
        '∷' => ("a typeset double colon", "::"),
        '∗' | '⋅' | '·' => ("a typeset multiplication sign", "*"),
        '÷' => ("a division sign", "/"),
        '∘' => ("a composition sign", "."),
        '∼' | '≐' => ("a typeset sign", "~"),
        '∧' => ("a logical and", "&&"),
        '∨' => ("a logical or", "||"),
        '¬' => ("a logical not", "not"),
        _ => return None,
    })
}

/// OCaml's `let rec f`, which MinHS would read as a function called `rec`. It may be one, if it is used.
pub fn let_rec(source: &Source, item: &[Lexeme]) -> Option<Diagnostic> {
    let is_rec = |lexeme: &Lexeme| lexeme.token == Token::Name && source.slice(lexeme.span) == "rec";
    let is_let_rec = |w: &&[Lexeme]| w[0].token == Token::Let && is_rec(&w[2]) && w[3].token == Token::Name;
    let first = item.windows(4).find(is_let_rec)?;
    let is_never_used =
        item.iter().filter(|lexeme| is_rec(lexeme)).count() == item.windows(4).filter(is_let_rec).count();
    is_never_used.then(|| {
        let error =
            Diagnostic::new(Code::Syntax, source, first[0].span.to(first[2].span), "`let rec` is one word in MinHS");
        error.advise(format!(
            "write `letrec {}`; at the top level, just leave out `let rec`",
            source.slice(first[3].span)
        ))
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
        "class" | "instance" => ("MinHS has no type classes", "`eq`, `compare` and `show` work at every type"),
        "Data" => ("`data` has a small letter", "write `data`"),
        _ => return None,
    };
    let is_mid_line =
        |span: Span| source.text()[..span.start as usize].trim_end_matches([' ', '\t']).ends_with(|c| c != '\n');
    let is_used = || {
        source.text().len() < LONGEST_SEARCHED
            && tokens(source.text()).any(|(_, span)| source.slice(span) == word && is_mid_line(span))
    };
    (!is_used()).then(|| Diagnostic::new(Code::Syntax, source, keyword.span, message).advise(advice))
}

/// A message and its advice.
type Explanation = (String, String);

fn explained(message: impl Into<String>, advice: impl Into<String>) -> Option<Explanation> {
    Some((message.into(), advice.into()))
}

/// The error for a place where the parser stuck, if the syntax of another language explains it.
pub fn recognise(source: &Source, item: &[Lexeme], stuck: Stuck, span: Span) -> Option<Diagnostic> {
    let site = ErrorSite { source, item, stuck };
    let (span, (message, advice)) = site.foreign_word().or_else(|| Some((span, site.wrong_sign()?)))?;
    Some(Diagnostic::new(Code::Syntax, source, span, message).advise(advice))
}

struct ErrorSite<'a> {
    source: &'a Source,
    item: &'a [Lexeme],
    stuck: Stuck,
}

impl ErrorSite<'_> {
    fn text(&self, at: usize) -> &str {
        self.item.get(at).map_or("", |lexeme| self.source.slice(lexeme.span))
    }

    fn token(&self, at: usize) -> Option<Token> {
        self.item.get(at).map(|lexeme| lexeme.token)
    }

    /// The nearest token before the error that passes a test and is not inside finished brackets.
    fn earlier(&self, test: impl Fn(Token) -> bool) -> Option<Token> {
        let mut depth = 0;
        self.item[..self.stuck.at].iter().rev().map(|lexeme| lexeme.token).find(|&token| {
            depth += i32::from(token.closes());
            let is_it = depth == 0 && test(token);
            depth = (depth - i32::from(token.opens())).max(0);
            is_it
        })
    }

    /// A keyword of another language, at or before the error, that MinHS took for a name.
    fn foreign_word(&self) -> Option<(Span, Explanation)> {
        let end = self.item.len().min(self.stuck.at + 1);
        let found = self.token(self.stuck.at);
        let at_arrow = matches!(found, Some(Token::Arrow | Token::Bar));
        (0..end).rev().find_map(|at| {
            let word = self.text(at);
            let between =
                || shorten(self.source.slice(self.item[at].span.after().to(self.item[end - 2].span)).trim(), 40);
            let explanation = match word {
                "fun" | "fn" | "lambda" if found == Some(Token::Arrow) => {
                    explained(format!("MinHS has no `{word}`"), format!("a function is written `\\{} -> …`", between()))
                }
                "function" if at_arrow => {
                    explained("MinHS has no `function`", "write `\\x -> case x of …`, or define it by clauses")
                }
                "match" | "switch" if at_arrow || found == Some(Token::OpenBlock) => {
                    explained(format!("MinHS has no `{word}`"), "write `case xs of [] -> …; x : rest -> …`")
                }
                "elif" | "elsif" | "elseif" => explained(format!("MinHS has no `{word}`"), "write `else if`"),
                "and" if found == Some(Token::Equals) && at > 0 && (at + 1..end).all(|i| !self.item[i].starts_line) => {
                    explained(
                        "`and` does not join definitions",
                        "separate them with `;` or a new line; those of a `letrec` see one another",
                    )
                }
                "do" if at > 0 => {
                    explained("MinHS has no `do`", "there are no side effects: `main` is a value, and running prints it")
                }
                "def" | "fn" | "function" if at == 0 => {
                    explained(format!("MinHS has no `{word}`"), "define a function as `f x y = …`")
                }
                "//" | "/*" | "#" => {
                    explained(format!("`{word}` does not start a comment"), "write `-- a comment` or `{- a comment -}`")
                }
                "*" if at > 0
                    && self.source.text()[..self.item[at].span.start as usize].ends_with('(')
                    && self.text(at + 1) != ")" =>
                {
                    let is_comment = self.item[at..]
                        .windows(2)
                        .any(|w| w[0].token == Token::Star && w[1].token == Token::CloseRound);
                    explained("`(*` does not start a comment", "write `-- a comment` or `{- a comment -}`")
                        .filter(|_| is_comment)
                }
                "=>" if self.earlier(|token| token == Token::HasType).is_some() => explained(
                    "MinHS has no type classes",
                    "leave out the constraint and its `=>`; for `Num a` or `Ord a`, use `Int`. A function type has `->`",
                ),
                "=>" => explained("MinHS has no `=>`", "lambdas and alternatives use `->`, as in `\\x -> x`"),
                _ => None,
            };
            Some((self.item[at].span, explanation?))
        })
    }

    /// A sign that another language would have accepted here.
    fn wrong_sign(&self) -> Option<Explanation> {
        use Token::*;
        const CONS: &str = "`::` gives a type; it does not build a list";
        let (stuck, at) = (self.stuck, self.stuck.at);
        let previous = at.checked_sub(1).and_then(|at| self.token(at));
        let bracket = self.earlier(Token::opens);
        let line_start =
            self.item[..at.min(self.item.len())].iter().rposition(|lexeme| lexeme.starts_line).unwrap_or(0);
        let line = line_start..at;
        let is_in_head = |token: Token| !token.is_keyword() && !matches!(token, Equals | Arrow | Bar);
        let line_is_head = line_start > 0
            && bracket.is_none_or(|it| it == OpenBlock)
            && line.clone().all(|i| self.token(i).is_some_and(is_in_head));
        let is_under_guard = self.item[..line_start]
            .iter()
            .any(|it| it.token == Bar && it.starts_line && it.column == self.item[line_start].column);
        match self.token(at)? {
            Equals
                if stuck.expects(Then)
                    || (bracket == Some(OpenRound)
                        && self.item[..at].iter().any(|it| it.token == Equals)
                        && stuck.expects(Comma)) =>
            {
                explained("`=` defines a name; it does not compare", "write `==` to compare two numbers")
            }
            Equals if stuck.expects(Arrow) && stuck.expects(Bar) => {
                explained("an alternative of a `case` uses `->`, not `=`", "write `pattern -> result`")
            }
            Equals if stuck.expects(Arrow) && stuck.expects(Dot) => {
                explained("a lambda uses `->`, not `=`", "write `\\x -> result`")
            }
            Equals if line_is_head && nearest(self.text(line_start), ["where"]).is_some() => {
                explained(format!("{} is not a keyword", quote(self.text(line_start))), "did you mean `where`?")
            }
            Equals | Arrow if line_is_head && is_under_guard => {
                explained("this guard has no `|`", "start the line with `|`")
            }
            Arrow
                if bracket == Some(OpenRound)
                    && stuck.expects(CloseRound)
                    && !stuck.expects(Bar)
                    && self.earlier(|token| token == Lambda).is_none() =>
            {
                explained("a lambda starts with a backslash", "write `\\x -> result`")
            }
            Equals | Arrow if line_is_head && stuck.expects(HasType) && !stuck.expects(Of) => explained(
                "this line was read as part of the one above, because it is indented further",
                "line it up with the other items of its block",
            ),
            Equals if self.token(0) == Some(Name) && self.item[..at].iter().all(|it| it.token.is_atom()) => explained(
                "this is a definition, where an expression is needed",
                "put it in a `let`, as in `let f x = x in f`",
            ),
            In if stuck.expects(Equals) && self.earlier(|token| token.is_operator()).is_some() => explained(
                "this binding has no `=`",
                "write `let name = value in …`, with a space on each side of the `=`",
            ),
            Bar if previous == Some(Equals) => {
                explained("guards come before the `=`", "write `f x | condition = result`")
            }
            Else if previous == Some(Bar) => explained("the last guard is not written `else`", "write `| otherwise`"),
            Equals
                if self.earlier(|token| token == Equals).is_some()
                    && !stuck.expects(Else)
                    && previous?.can_end_item() =>
            {
                explained(
                    "a definition has only one `=`",
                    "write `==` to compare two numbers, or start a new definition on a line of its own",
                )
            }
            Equals
                if previous?.can_end_item() && !stuck.expects(Else) && bracket.is_none() && !stuck.expects(Capital) =>
            {
                let computes = (1..at).find(|&index| ["+", "++", "*"].contains(&self.text(index)));
                let advice = match computes.filter(|_| previous == Some(CloseRound)) {
                    Some(index) => format!(
                        "a pattern is made of constructors, such as `x : xs`, and `{}` is a function",
                        self.text(index)
                    ),
                    None => {
                        "a parameter with parts needs brackets, as in `f (x : xs) = …`; write `==` to compare".into()
                    }
                };
                explained("this cannot be defined: the left of `=` must be a name and its parameters", advice)
            }
            Arrow if stuck.expects(Equals) && self.earlier(|token| token == Bar).is_some() => {
                explained("a guard of a definition uses `=`, not `->`", "write `| condition = result`")
            }
            Semicolon if bracket == Some(OpenSquare) => {
                explained("the elements of a list are separated by commas", "write `[1, 2, 3]`, with `,` for each `;`")
            }
            Comma if stuck.expects(Equals) && self.earlier(|token| token == Bar).is_some() => {
                explained("a guard has one condition", "join conditions with `&&`")
            }
            Comma if self.token(1) == Some(HasType) && bracket.is_none() && stuck.expects(Equals) => explained(
                "the types of parameters are not separated by commas",
                "write `a -> b -> c`, or `(a, b) -> c` for a pair",
            ),
            Comma if stuck.expects(Dot) && stuck.expects(Arrow) => {
                explained("parameters are separated by spaces", "write `\\x y -> …`, or `\\(x, y) -> …` for a pair")
            }
            Bar if previous == Some(OpenBlock) || previous == Some(Semicolon) => explained(
                "the alternatives of a `case` take no `|`",
                "put each on a line of its own, or separate them with `;`",
            ),
            CloseSquare if previous == Some(UpTo) => {
                explained("a range needs an end", "MinHS is strict, so there are no endless lists; write `[1 .. 100]`")
            }
            Operator if self.text(at) == "!" => explained("`!` is not an operator", "write `not`"),
            OpenBlock if at > 0 && self.token(at - 1) == Some(CloseRound) => explained(
                "MinHS has no blocks of statements",
                "define a function as `f x y = …`, with one expression after the `=`",
            ),
            At if !stuck.wants(Wanted::Pattern) => explained("`@` is not an operator", "write `++` to join two lists"),
            HasType | Colon if stuck.expects(Dot) && stuck.expects(Arrow) => {
                explained("a parameter with a type needs brackets", "write `\\(x :: Int) -> …`")
            }
            HasType if stuck.expects(Arrow) => explained(CONS, "write `x : xs`"),
            Int | Char | Text if previous == Some(HasType) => explained(CONS, "write `x : xs`"),
            Int | Char | Text | CloseSquare
                if previous == Some(OpenSquare) && at > 1 && self.token(at - 2) == Some(HasType) =>
            {
                explained(CONS, "write `x : xs`, as in `1 : []`")
            }
            Arrow if self.token(1) == Some(Colon) => {
                explained("a signature has two colons", format!("write `{} :: …`", self.text(0)))
            }
            Of if self.token(0) == Some(Data) => {
                explained("a constructor's fields follow it directly", "write `data T = A Int Bool | B`, without `of`")
            }
            OpenBlock if self.token(0) == Some(Data) => {
                explained("MinHS has no records", "list the fields' types, as in `data Point = Point Int Int`")
            }
            TypeVariable if self.text(at).starts_with('\'') => {
                let inside = self.text(at).trim_matches('\'');
                explained(
                    "single quotes hold exactly one character",
                    format!("a `String` needs double quotes: {}", quote(&format!("\"{inside}\""))),
                )
            }
            token if token.is_keyword() && self.token(at + 1) == Some(Equals) => explained(
                format!("{} is a keyword, so it cannot be a name", quote(self.text(at))),
                "choose another name",
            ),
            _ => None,
        }
    }
}
