//! Letters as print has them: in the italics of mathematics, and run together as in `λxy.xy`.

use rustc_hash::FxHashSet;
use unicode_normalization::char::decompose_compatible;

use super::words::Words;
use crate::source::Span;
use crate::syntax::token::{Lexeme, Token};

/// Whether a letter is another in a different face. Blackboard bold is not, since `𝔹` names a type.
pub fn is_styled(c: char) -> bool {
    matches!(c, '𝐀'..='𝔷' | '𝕬'..='𝟿' | 'ℎ' | 'ﬀ'..='ﬆ')
}

/// A text as it was typed before it was typeset, apart from its strings.
pub fn as_typed(text: &str) -> String {
    let (mut typed, mut in_string, mut chars) = (String::new(), false, text.chars().peekable());
    while let Some(c) = chars.next() {
        let starts_word = !typed.ends_with(|last: char| last.is_alphanumeric() || last == '’');
        match (c, chars.peek()) {
            _ if in_string => typed.push(c),
            ('−' | '–', Some('>')) => typed.push('-'),
            ('’' | '‘' | '′', Some(next)) if starts_word && next.is_lowercase() => typed.push('\''),
            _ if is_styled(c) => decompose_compatible(c, |plain| typed.push(plain)),
            _ => typed.push(c),
        }
        in_string ^= c == '"';
    }
    typed
}

/// The names that are several Greek letters straight after `∀`, and are found nowhere else.
pub fn joined_type_variables<'a>(words: &Words<'a>) -> FxHashSet<&'a str> {
    let is_run = |at: &usize| {
        let name = words.text_at(*at);
        name.chars().nth(1).is_some() && name.chars().all(|c| ('α'..='ω').contains(&c))
    };
    let (quantified, used): (Vec<_>, Vec<_>) =
        (1..words.lexemes.len()).filter(is_run).partition(|at| words.token(at - 1) == Some(Token::Forall));
    let [quantified, used] =
        [quantified, used].map(|all| FxHashSet::from_iter(all.into_iter().map(|at| words.text_at(at))));
    &quantified - &used
}

/// The positions of the names that stand between each `λ` and its dot.
fn parameters<'w>(words: &'w Words) -> impl Iterator<Item = usize> + 'w {
    let lambdas = (0..words.lexemes.len()).filter(|&at| words.text_at(at) == "λ");
    lambdas
        .filter(|at| (words.token(at + 1), words.token(at + 2)) == (Some(Token::Name), Some(Token::Dot)))
        .map(|at| at + 1)
}

/// The names that are several variables. A term has some if it uses a name that only their letters could bind.
pub fn joined_variables<'a>(words: &Words<'a>) -> FxHashSet<&'a str> {
    let bound: FxHashSet<&str> = parameters(words).map(|at| words.text_at(at)).collect();
    let is_run = |name: &&&str| {
        name.chars().all(|c| c.is_ascii_lowercase()) && FxHashSet::from_iter(name.chars()).len() == name.len()
    };
    let letters: FxHashSet<char> = bound.iter().filter(is_run).flat_map(|name| name.chars()).collect();
    let is_pure = words.lexemes.iter().take_while(|it| it.token != Token::Colon).all(|it| {
        matches!(it.token, Token::Name | Token::Dot | Token::OpenRound | Token::CloseRound | Token::Turnstile)
            || words.text(it) == "λ"
    });
    let term = words.lexemes.iter().take_while(|it| it.token != Token::Colon).filter(|it| it.token == Token::Name);
    let names: FxHashSet<&str> = term.map(|it| words.text(it)).filter(|name| !words.names.has_value(name)).collect();
    let is_spelt_by_them = names.iter().all(|name| name.chars().all(|c| letters.contains(&c)));
    if is_pure && is_spelt_by_them && !names.is_subset(&bound) { names } else { FxHashSet::default() }
}

/// Makes a token of each letter in `λxy.xy` and in `∀αβ.`
pub fn split(words: &mut Words) {
    let (joined, joined_types, mut out) = (joined_variables(words), joined_type_variables(words), Vec::new());
    let term_end = words.lexemes.iter().position(|it| it.token == Token::Colon).unwrap_or(words.lexemes.len());
    for (at, &lexeme) in words.lexemes.iter().enumerate() {
        let text = words.text(&lexeme);
        if !((at < term_end && joined.contains(text)) || joined_types.contains(text)) {
            out.push(lexeme);
            continue;
        }
        out.extend(text.char_indices().map(|(offset, letter)| {
            let start = lexeme.span.range().start + offset;
            let span = Span::new(start..start + letter.len_utf8());
            Lexeme { span, starts_line: lexeme.starts_line && offset == 0, ..lexeme }
        }));
    }
    words.lexemes = out;
}
