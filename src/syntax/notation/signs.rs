//! The signs that typesetting and other languages use, made into the tokens that MinHS has for the same things.

use super::words::Words;
use super::{Form, Notation, letters};
use crate::syntax::token::{Lexeme, Token};

/// Signs, the token for them, and its name if it has one.
const SIGNS: &[(&[&str], Token, &str)] = &[
    (&["∼", "≐", "≟", "≈", "≡", "=?", "?=", "≃"], Token::Tilde, "~"),
    (&["=>", "⇒", "⟶", "⟹", "➔"], Token::Arrow, ""),
    (&["≔", "|->", "⟼"], Token::Becomes, ":="),
    (&["∷"], Token::HasType, ""),
    (&["∶"], Token::Colon, ":"),
    (&["├", "⊦"], Token::Turnstile, ""),
    (&["□", "☐", "?"], Token::Underscore, ""),
    (&["○", "∘", "◦"], Token::Dot, "."),
    (&["∗", "⋅", "·", "⨯"], Token::Star, "*"),
    (&["−", "–"], Token::Minus, "-"),
    (&["⟨"], Token::OpenRound, ""),
    (&["⟩"], Token::CloseRound, ""),
    (&["≤"], Token::Operator, "<="),
    (&["≥"], Token::Operator, ">="),
    (&["≠", "<>"], Token::Operator, "/="),
    (&["∧"], Token::Operator, "&&"),
    (&["∨"], Token::Operator, "||"),
    (&["¬"], Token::Name, "not"),
    (&["'", "’"], Token::Abstract, "'"),
];

/// Rewrites the tokens of a whole question.
pub fn translate(words: &mut Words, form: Form, notation: Notation) {
    join_names(words, notation);
    letters::split(words);
    for at in 0..words.lexemes.len() {
        let (text, span) = (words.text_at(at), words.lexemes[at].span);
        if let Some(&(_, token, name)) = SIGNS.iter().find(|(signs, ..)| signs.contains(&text)) {
            words.lexemes[at].token = token;
            words.respelt.extend((!name.is_empty()).then(|| (span, name.into())));
        }
    }
    complete_quantifiers(words);
    match form {
        Form::Equations => separate_lines(words),
        Form::Substitutions => brace_substitutions(words),
        _ => unfold_declarations(words),
    }
}

/// Standard ML's `let val x = a fun f y = b in e end` is `(let x = a in letrec f y = b in e)`.
fn unfold_declarations(words: &mut Words) {
    let declares = |at: usize| {
        matches!(words.text_at(at), "val" | "fun") && words.token(at + 1) != Some(Token::Equals)
    };
    let starts = |at: usize| words.token(at) == Some(Token::Let) && declares(at + 1);
    let count = |is_counted: &dyn Fn(usize) -> bool| {
        (0..words.lexemes.len()).filter(|&at| is_counted(at)).count()
    };
    let blocks = count(&starts);
    if blocks == 0
        || blocks != count(&|at| words.text_at(at) == "end")
        || words.names.has_value("end")
    {
        return;
    }
    let mut out: Vec<Lexeme> = Vec::new();
    for (at, &lexeme) in words.lexemes.iter().enumerate() {
        let keyword = if words.text_at(at) == "fun" { Token::LetRec } else { Token::Let };
        let tokens = match words.text_at(at) {
            _ if starts(at) => vec![Token::OpenRound],
            _ if declares(at) && at > 0 && starts(at - 1) => vec![keyword],
            _ if declares(at) => vec![Token::In, keyword],
            ";" if declares(at + 1) => vec![],
            "end" => vec![Token::CloseRound],
            _ => vec![lexeme.token],
        };
        out.extend(tokens.into_iter().map(|token| Lexeme { token, ..lexeme }));
    }
    words.lexemes = out;
}

/// Makes one token of `T′`, of `?X`, and in Scheme of `list-length`, `set!` and `#t`.
fn join_names(words: &mut Words, notation: Notation) {
    let mut joined: Vec<Lexeme> = Vec::new();
    for (at, &next) in words.lexemes.iter().enumerate() {
        let Some(last) = joined.last_mut().filter(|last| last.span.end == next.span.start) else {
            joined.push(next);
            continue;
        };
        let is_word = |token| matches!(token, Token::Name | Token::Capital) || token.is_keyword();
        let is_hyphen = || {
            words
                .lexemes
                .get(at + 1)
                .is_some_and(|after| after.span.start == next.span.end && is_word(after.token))
        };
        let token = match (words.source.slice(last.span), words.source.slice(next.span)) {
            (_, "′" | "″" | "’") if matches!(last.token, Token::Name | Token::Capital) => {
                last.token
            }
            ("?", _) if is_word(next.token) => Token::TypeVariable,
            (before, after)
                if notation == Notation::Scheme
                    && match after {
                        "-" => last.token == Token::Name && is_hyphen(),
                        "!" => last.token == Token::Name,
                        "*" => before == "let",
                        _ => {
                            is_word(next.token)
                                && (before == "#"
                                    || (last.token == Token::Name && before.ends_with('-')))
                        }
                    } =>
            {
                Token::Name
            }
            _ => {
                joined.push(next);
                continue;
            }
        };
        *last = Lexeme { token, span: last.span.to(next.span), ..*last };
        let name = words
            .source
            .slice(last.span)
            .replace(['′', '’'], "'")
            .replace('″', "''")
            .replace('-', "_")
            .replace('!', "'");
        words.respelt.insert(last.span, name.into());
    }
    words.lexemes = joined;
}

/// Makes `∀X, Y. T`, `∀{a, b} (T)` and a context's `'a . T` into `∀a b. T`.
fn complete_quantifiers(words: &mut Words) {
    let turnstile = words.turnstile().unwrap_or(0);
    let (mut out, mut is_quantifying) = (Vec::<Lexeme>::new(), false);
    for (at, &lexeme) in words.lexemes.iter().enumerate() {
        let with = |token| Lexeme { token, ..lexeme };
        let after_variables =
            || (at + 1..).map(|next| words.token(next)).find(|it| *it != Some(Token::TypeVariable));
        match lexeme.token {
            Token::Colon if at < turnstile && after_variables() == Some(Some(Token::Dot)) => {
                out.extend([lexeme, with(Token::Forall)])
            }
            Token::Capital if is_quantifying => out.push(with(Token::Name)),
            Token::Comma | Token::OpenBlock | Token::CloseBlock if is_quantifying => {}
            Token::OpenRound if is_quantifying => out.extend([with(Token::Dot), lexeme]),
            _ => out.push(lexeme),
        }
        is_quantifying = match out.last().map(|last| last.token) {
            Some(Token::Name | Token::TypeVariable) => is_quantifying,
            last => last == Some(Token::Forall),
        };
    }
    words.lexemes = out;
}

/// Puts a comma between two equations that only a line break parts, and drops the number in front of one.
fn separate_lines(words: &mut Words) {
    let (mut out, mut has_sign, mut at) = (Vec::<Lexeme>::new(), false, 0);
    while let Some(&(mut lexeme)) = words.lexemes.get(at) {
        match words.text_at(at) {
            "∧" => lexeme.token = Token::Semicolon,
            "==" => lexeme.token = Token::Equals,
            _ => {}
        }
        let numbering = match [0, 1, 2].map(|ahead| words.token(at + ahead)) {
            [Some(Token::Int), Some(Token::Dot | Token::CloseRound), _] => 2,
            [Some(Token::OpenRound), Some(Token::Int), Some(Token::CloseRound)] => 3,
            _ => 0,
        };
        let can_start =
            numbering > 0 || lexeme.token.can_start_item() || lexeme.token == Token::TypeVariable;
        if let Some(&last) = out
            .last()
            .filter(|last| last.token.can_end_item() && has_sign && lexeme.starts_line && can_start)
        {
            out.push(Lexeme { token: Token::Comma, span: last.span.after(), ..last });
            has_sign = false;
        }
        has_sign = (has_sign || matches!(lexeme.token, Token::Tilde | Token::Equals))
            && lexeme.token != Token::Semicolon;
        if numbering > 0 && lexeme.starts_line {
            at += numbering;
        } else {
            out.push(lexeme);
            at += 1;
        }
    }
    words.lexemes = out;
}

/// Puts every substitution in braces, so that a square bracket always belongs to a type.
fn brace_substitutions(words: &mut Words) {
    let is_sign = |at: &usize| matches!(words.lexemes[*at].token, Token::Becomes | Token::Equals);
    if let [first, .., last] = words.lexemes[..]
        && words.outermost(0..words.lexemes.len()).iter().any(is_sign)
    {
        words.lexemes.insert(0, Lexeme { token: Token::OpenBlock, ..first });
        words.lexemes.push(Lexeme { token: Token::CloseBlock, span: last.span.after(), ..last });
    }
    // Each open bracket, and whether it has turned out to hold a substitution.
    let mut open: Vec<(usize, bool)> = Vec::new();
    for at in 0..words.lexemes.len() {
        let token = words.lexemes[at].token;
        if token.opens() {
            open.push((at, words.token(at + 1) == Some(Token::CloseSquare)));
        } else if token.closes() {
            if let Some((start, true)) = open.pop()
                && (words.lexemes[start].token, token) == (Token::OpenSquare, Token::CloseSquare)
            {
                (words.lexemes[start].token, words.lexemes[at].token) =
                    (Token::OpenBlock, Token::CloseBlock);
            }
        } else if matches!(token, Token::Becomes | Token::Equals) || words.text_at(at) == "/" {
            open.last_mut().into_iter().for_each(|(_, is_substitution)| *is_substitution = true);
        }
    }
}
