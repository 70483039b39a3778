//! The words of ML and the lambda calculus, made into the tokens that MinHS has for the same things.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::abstract_syntax;
use super::words::{LOOK_AHEAD, Words};
use crate::source::Span;
use crate::syntax::token::{Lexeme, Token};
use crate::syntax::tree::Name;

/// The words that are keywords unless something binds them, the token for each, and its name if it has one.
const KEYWORDS: &[(&[&str], Token, &str)] = &[
    (&["true"], Token::Capital, "True"),
    (&["false"], Token::Capital, "False"),
    (&["fun", "fn", "lambda", "function"], Token::Lambda, ""),
    (&["match"], Token::Case, ""),
    (&["with"], Token::Of, ""),
    (&["andalso"], Token::Operator, "&&"),
    (&["orelse"], Token::Operator, "||"),
    (&["inl"], Token::Capital, "Inl"),
    (&["inr"], Token::Capital, "Inr"),
    (&["Some", "SOME"], Token::Capital, "Just"),
    (&["None", "NONE"], Token::Capital, "Nothing"),
];

/// The words that only ML has, so that the signs beside them have ML's meanings.
const ML: [&str; 4] = ["fun", "fn", "function", "match"];

/// Whether a word is a keyword of ML or the lambda calculus, unless something binds it.
pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|(words, ..)| words.contains(&word))
}

/// The tokens of a term, with MinHS's keywords in place of any others, and whether the term is ML.
pub fn translate(words: &mut Words, range: Range<usize>) -> (Vec<Lexeme>, bool) {
    let mut term = Term::new(words, range.clone());
    range.for_each(|at| term.take(at));
    let Term { out, respelt, mut extra_brackets, is_ml, .. } = term;
    words.respelt.extend(respelt);
    let with_brackets = |(at, lexeme): (usize, Lexeme)| {
        let bracket = Lexeme { token: Token::OpenRound, starts_line: false, ..lexeme };
        std::iter::once(lexeme).chain(extra_brackets.remove(&at).then_some(bracket))
    };
    (out.into_iter().enumerate().flat_map(with_brackets).collect(), is_ml)
}

/// A term that is being rewritten.
struct Term<'w, 'a> {
    words: &'w Words<'a>,
    /// The position after its last token.
    end: usize,
    mentioned: FxHashSet<&'a str>,
    /// The keywords that nothing binds.
    free: FxHashSet<&'a str>,
    /// The names that are variables of a pattern.
    matched: FxHashSet<&'a str>,
    /// The names that stand where only a type can.
    type_variables: FxHashSet<&'a str>,
    has_rec: bool,
    is_ml: bool,
    /// The brackets that have a comma directly in them.
    has_comma: FxHashSet<usize>,
    out: Vec<Lexeme>,
    respelt: Vec<(Span, Name)>,
    /// The brackets and keywords that are still open, with their positions in `out` and in the question.
    open: Vec<(Token, usize, usize)>,
    /// The brackets in `out` that need a second.
    extra_brackets: FxHashSet<usize>,
    /// The word that began the parameters that are being read, if any are.
    lambda: Option<&'a str>,
    /// Whether a definition waits for its `=`.
    in_head: bool,
}

impl<'w, 'a> Term<'w, 'a> {
    fn new(words: &'w Words<'a>, range: Range<usize>) -> Self {
        let mentioned: FxHashSet<&str> = range.clone().map(|at| words.text_at(at)).collect();
        let could_be = |word: &&str| {
            is_keyword(word) || abstract_syntax::is_keyword(word) || ["o", "unit"].contains(word)
        };
        let names = || (0..words.lexemes.len()).filter(|&at| words.token(at) == Some(Token::Name));
        let matched: FxHashSet<&str> =
            names().filter(|&at| words.is_in_pattern(at)).map(|at| words.text_at(at)).collect();
        let is_free =
            |word: &&str| !words.binds(word) && !words.declares(word) && !matched.contains(word);
        // Where every lambda has a dot, an arrow belongs to a type.
        let has_term_arrows = ["\\", "case", "fun", "fn", "function", "match"]
            .iter()
            .any(|word| mentioned.contains(word));
        let is_in_type = |&at: &usize| {
            let [before, after] = [at.wrapping_sub(1), at + 1].map(|it| words.token(it));
            let is_beside_arrow = before == Some(Token::Arrow) || after == Some(Token::Arrow);
            if range.contains(&at) {
                is_beside_arrow && !has_term_arrows
            } else {
                is_beside_arrow || before == Some(Token::Colon)
            }
        };
        let type_variables = names().filter(is_in_type).map(|at| words.text_at(at)).collect();
        let mut free: FxHashSet<&str> =
            mentioned.iter().copied().filter(could_be).filter(is_free).collect();
        if range.clone().any(|at| words.declares_function(at)) {
            free.insert("fun");
        }
        let has_rec = range.clone().any(|at| words.is_rec(at));
        let is_ml = has_rec || ML.iter().any(|word| free.contains(word));
        let (mut has_comma, mut brackets) = (FxHashSet::default(), Vec::new());
        for at in range.clone() {
            match words.lexemes[at].token {
                token if token.opens() => brackets.push(at),
                token if token.closes() => _ = brackets.pop(),
                Token::Comma => has_comma.extend(brackets.last().copied()),
                _ => {}
            }
        }
        let (out, respelt, open, extra_brackets) = Default::default();
        let (lambda, in_head, end) = (None, true, range.end);
        Term {
            words,
            end,
            mentioned,
            free,
            matched,
            type_variables,
            has_rec,
            is_ml,
            has_comma,
            out,
            respelt,
            open,
            extra_brackets,
            lambda,
            in_head,
        }
    }

    fn inside(&self) -> Option<Token> {
        self.open.last().map(|open| open.0)
    }

    fn previous(&self) -> Option<Token> {
        self.out.last().map(|last| last.token)
    }

    /// Passes on the token at a position as none, one or several of MinHS's.
    fn take(&mut self, at: usize) {
        let (lexeme, text) = (self.words.lexemes[at], self.words.text_at(at));
        self.in_head |= lexeme.starts_line && self.previous().is_some_and(Token::can_end_item);
        self.in_head |= text == "and" && self.starts_head(at);
        let is_free = self.free.contains(text);
        let tokens: &[Token] = match (lexeme.token, text) {
            _ if self.words.is_rec(at)
                && let Some(keyword) = self.out.last_mut() =>
            {
                keyword.token = Token::LetRec;
                return;
            }
            _ if is_free && self.words.declares_function(at) => &[Token::LetRec],
            (Token::Bar, _) if self.is_ml && self.previous() == Some(Token::Of) => return,
            (Token::Name, "function") if is_free => {
                let fresh = (0..).map(|primes| format!("arg{}", "'".repeat(primes)));
                let name = fresh
                    .into_iter()
                    .find(|name| !self.mentioned.contains(name.as_str()))
                    .unwrap_or_default();
                self.respelt.push((lexeme.span, name.into()));
                &[Token::Lambda, Token::Name, Token::Dot, Token::Case, Token::Name, Token::Of]
            }
            (Token::Name, "unit") if is_free && self.is_operand_place() => {
                &[Token::OpenRound, Token::CloseRound]
            }
            (Token::Colon, _) if self.ends_bracketed_function() => {
                self.extra_brackets.extend(self.open.last().map(|open| open.1));
                self.out.push(Lexeme { token: Token::CloseRound, ..lexeme });
                &[Token::HasType]
            }
            _ => {
                let (token, name) = self.single(at);
                self.respelt.extend((!name.is_empty()).then(|| (lexeme.span, name.into())));
                &[token]
            }
        };
        for (index, &token) in tokens.iter().enumerate() {
            self.follow(at, token);
            self.out.push(Lexeme {
                token,
                starts_line: lexeme.starts_line && index == 0,
                ..lexeme
            });
        }
    }

    /// The one token, and its name, for the token at a position.
    fn single(&self, at: usize) -> (Token, &'static str) {
        let (words, text, inside) = (self.words, self.words.text_at(at), self.inside());
        let is_word = matches!(words.lexemes[at].token, Token::Name | Token::Capital);
        let (is_free, is_ml) = (is_word && self.free.contains(text), self.is_ml);
        let keyword = KEYWORDS.iter().find(|(words, ..)| is_free && words.contains(&text));
        let rest = || at + 1..words.rest_of_phrase(at + 1).end.min(self.end);
        let has_operand = words.token(at + 1).is_some_and(|next| next.is_atom() || next.opens());
        let is_between_operands =
            || self.previous().is_some_and(Token::can_end_item) && has_operand;
        match (words.lexemes[at].token, text) {
            (Token::Name, "with") if inside != Some(Token::Case) => (Token::Name, ""),
            _ if let Some(&(_, token, name)) = keyword => (token, name),
            (Token::Name, "mod" | "div") if is_between_operands() && self.is_division(at) => {
                (Token::Backquoted, "")
            }
            (Token::Name, "o") if is_ml && is_free && is_between_operands() => {
                (Token::Operator, ".")
            }
            (Token::Name, "and") if self.has_rec && self.starts_head(at) => (Token::Semicolon, ""),
            (Token::Capital, _) if is_free && (has_operand || self.is_operand_place()) => {
                (Token::Abstract, "")
            }
            (Token::Bar, _) if is_ml || self.free.contains("inl") => (Token::Semicolon, ""),
            // OCaml's `[1, 2; 3, 4]` is a list of pairs, so it is left for the parser to refuse.
            (Token::Semicolon, _)
                if self.open.last().is_some_and(|open| {
                    open.0 == Token::OpenSquare && !self.has_comma.contains(&open.2)
                }) =>
            {
                (Token::Comma, "")
            }
            (Token::Equals, _)
                if (!self.in_head && self.is_foreign())
                    || matches!(inside, Some(Token::If | Token::OpenRound)) =>
            {
                (Token::Operator, "==")
            }
            (Token::Arrow, "=>" | "⇒")
                if self.lambda.is_some() && (is_ml || !self.has_colon_since_lambda()) =>
            {
                (Token::Dot, "")
            }
            (Token::At, _) if is_ml => (Token::Operator, "++"),
            (Token::HasType, _) if !words.is_type(rest()) && (is_ml || self.is_list(rest())) => {
                (Token::Colon, ":")
            }
            (Token::Colon, _) if words.is_type(rest()) || self.gives_a_type(rest()) => {
                (Token::HasType, "")
            }
            (token, _) => (token, ""),
        }
    }

    /// Whether the term has anything that MinHS would not write, so that a second `=` is no slip.
    fn is_foreign(&self) -> bool {
        self.is_ml || self.mentioned.contains("λ") || self.mentioned.contains(":")
    }

    /// Whether a word is followed by the left side of a definition.
    fn starts_head(&self, at: usize) -> bool {
        self.words.token(self.words.rest_of_phrase(at).end) == Some(Token::Equals)
            && self.inside() != Some(Token::If)
    }

    /// Whether a `div` or a `mod` between operands is ML's operator, and not an argument as in `flip mod 2`.
    fn is_division(&self, at: usize) -> bool {
        let is_own = |name: &str| self.words.is_local(name) || self.matched.contains(name);
        let before = self.words.text_at(at - 1);
        !is_own(self.words.text_at(at))
            && (is_own(before) || !self.words.names.has_value(before))
            && (self.is_ml || self.words.token(at + 1) == Some(Token::Int))
    }

    /// Whether some tokens have a sign or a name in them that belongs to a type.
    fn has_type_parts(&self, mut range: Range<usize>) -> bool {
        range.any(|at| {
            self.words.token(at) == Some(Token::Arrow)
                || self.type_variables.contains(self.words.text_at(at))
        })
    }

    /// Whether what follows a `::` is a list rather than a type.
    fn is_list(&self, rest: Range<usize>) -> bool {
        let has_blank = rest.clone().any(|at| self.words.token(at) == Some(Token::Underscore));
        !rest.is_empty()
            && !has_blank
            && !self.has_type_parts(rest.clone())
            && self.words.is_value(rest)
    }

    /// Whether a colon gives a type although what follows could be a list: in ML, or as in `λ(f : a → b)`.
    fn gives_a_type(&self, rest: Range<usize>) -> bool {
        let is_in_bracket = self.inside() == Some(Token::OpenRound);
        (self.is_ml && (is_in_bracket || (self.in_head && self.lambda.is_none())))
            || (is_in_bracket && self.lambda == Some("λ") && self.has_type_parts(rest))
    }

    /// Whether a name here is a value, and not a type.
    fn is_operand_place(&self) -> bool {
        let is_boundary = |token: Token| {
            matches!(token, Token::Colon | Token::HasType | Token::Dot | Token::Equals)
                || token.is_keyword()
        };
        let mut depth = 0;
        let mut earlier = self.out.iter().rev().take(LOOK_AHEAD).filter(|it| {
            depth = (depth + i32::from(it.token.closes()) - i32::from(it.token.opens())).max(0);
            depth == 0
        });
        earlier
            .find(|it| is_boundary(it.token))
            .is_none_or(|it| !matches!(it.token, Token::Colon | Token::HasType))
    }

    /// Whether this is the colon of OCaml's `(fun x -> e : t)`, which gives the type of the whole function.
    fn ends_bracketed_function(&self) -> bool {
        let starts_function = |at: usize| {
            ["fun", "function"]
                .iter()
                .any(|word| self.free.contains(word) && self.words.text_at(at) == *word)
        };
        self.lambda.is_none()
            && self
                .open
                .last()
                .is_some_and(|&(token, _, at)| token == Token::OpenRound && starts_function(at + 1))
    }

    /// Whether the latest lambda has a parameter with a type, so that an arrow is part of that.
    fn has_colon_since_lambda(&self) -> bool {
        let mut parameters =
            self.out.iter().rev().take(LOOK_AHEAD).take_while(|it| it.token != Token::Lambda);
        let mut depth = 0;
        parameters.any(|it| {
            depth += i32::from(it.token.closes()) - i32::from(it.token.opens());
            depth <= 0 && matches!(it.token, Token::Colon | Token::HasType)
        })
    }

    /// Keeps track of what is open.
    fn follow(&mut self, at: usize, token: Token) {
        use Token::*;
        match token {
            Let | LetRec | Recfun | Where | Semicolon | Bar | OpenBlock => self.in_head = true,
            Equals | Lambda | In | Then | Of => self.in_head = false,
            _ => {}
        }
        match token {
            Lambda => self.lambda = Some(self.words.text_at(at)),
            Dot => self.lambda = None,
            Arrow if self.lambda.is_some() && !self.has_colon_since_lambda() => self.lambda = None,
            Then | Of | In => _ = self.open.pop(),
            Equals if self.inside() == Some(Recfun) => _ = self.open.pop(),
            If | Case | Let | LetRec | Recfun | OpenRound | OpenSquare | OpenBlock => {
                self.open.push((token, self.out.len(), at))
            }
            _ if token.closes() => _ = self.open.pop(),
            _ => {}
        }
    }
}
