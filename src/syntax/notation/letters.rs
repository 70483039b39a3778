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
            ('\\', Some('"' | '\\')) if in_string => {
                typed.extend([Some(c), chars.next()].into_iter().flatten())
            }
            _ if in_string => typed.push(c),
            ('−' | '–', Some('>')) => typed.push('-'),
            ('’' | '‘' | '′', Some(next)) if starts_word && next.is_lowercase() => {
                typed.push('\'')
            }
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
    let (quantified, used): (Vec<_>, Vec<_>) = (1..words.lexemes.len())
        .filter(is_run)
        .partition(|at| words.token(at - 1) == Some(Token::Forall));
    let [quantified, used] = [quantified, used]
        .map(|all| FxHashSet::from_iter(all.into_iter().map(|at| words.text_at(at))));
    &quantified - &used
}

/// Whether a word is likelier to be several variables than one, as `xyz` and `nfx` are, and `xs` and `acc` are not.
fn is_run_of_variables(word: &str) -> bool {
    let is_alphabetical = word.as_bytes().windows(2).all(|pair| pair[0] + 1 == pair[1]);
    let has_no_vowel =
        word.len() <= 4 && !word.contains(['a', 'e', 'i', 'o', 'u']) && !word.ends_with('s');
    word.bytes().all(|letter| letter.is_ascii_lowercase()) && (is_alphabetical || has_no_vowel)
}

/// The positions of the names in a term of the pure lambda calculus, if it uses one that only their letters could bind.
pub fn joined_variables(words: &Words) -> FxHashSet<usize> {
    let start = words.turnstile().map_or(0, |at| at + 1);
    let term = (start..words.lexemes.len()).take_while(|&at| words.token(at) != Some(Token::Colon));
    let (mut places, mut bound) = (FxHashSet::default(), FxHashSet::default());
    for at in term {
        match words.lexemes[at].token {
            Token::Name if !words.names.has_value(words.text_at(at)) => _ = places.insert(at),
            Token::Lambda
                if words.text_at(at) == "λ"
                    && is_run_of_variables(words.text_at(at + 1))
                    && words.token(at + 2) == Some(Token::Dot) =>
            {
                bound.insert(words.text_at(at + 1));
            }
            Token::Dot | Token::OpenRound | Token::CloseRound => {}
            _ => return FxHashSet::default(),
        }
    }
    let letters: FxHashSet<char> = bound.iter().flat_map(|name| name.chars()).collect();
    let assumed: FxHashSet<&str> = (0..start).map(|at| words.text_at(at)).collect();
    let names = || places.iter().map(|&at| words.text_at(at));
    let is_joined = names().flat_map(str::chars).all(|c| letters.contains(&c))
        && names().any(|it| !bound.contains(it) && !assumed.contains(it));
    if is_joined { places } else { FxHashSet::default() }
}

/// Makes a token of each letter in `λxy.xy` and in `∀αβ.`
pub fn split(words: &mut Words) {
    let (joined, joined_types, mut out) =
        (joined_variables(words), joined_type_variables(words), Vec::new());
    for (at, &lexeme) in words.lexemes.iter().enumerate() {
        let text = words.text(&lexeme);
        if !joined.contains(&at) && !joined_types.contains(text) {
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
