//! Takes a line of an answer apart: its comment, its blanks, and the name of its rule.

use crate::syntax::scan;
use crate::syntax::token::{Token, tokens};

/// A text without the characters that word processors and PDFs put in place of plain ones. Those
/// inside a string with plain quotes are meant, so they stay.
pub fn with_plain_characters(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut copied = 0;
    for (_, string) in tokens(text).filter(|(token, _)| matches!(token, Token::Text | Token::Char))
    {
        plain.extend(text[copied..string.range().start].chars().map(plain_character));
        plain += &text[string.range()];
        copied = string.range().end;
    }
    plain.extend(text[copied..].chars().map(plain_character));
    plain
}

fn plain_character(c: char) -> char {
    match c {
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        '–' | '−' => '-',
        _ if c.is_whitespace() && c != '\t' => ' ',
        _ => c,
    }
}

/// A line up to its `--` comment, if it has one. The arrow `-->` is no comment.
pub fn without_comment(line: &str) -> &str {
    let is_remark = |text: &str| text.starts_with("--") && !text.starts_with("-->");
    let comment = scan::quoted(line).find(|span| is_remark(&line[span.range()]));
    comment.map_or(line, |comment| line[..comment.range().start].trim_end())
}

/// Whether a line only closes a brace, as in CoPL's derivations, or is a fence of Markdown.
pub fn is_only_punctuation(line: &str) -> bool {
    line.chars().all(|c| "}; ".contains(c)) || line.starts_with("```") || line.starts_with("~~~")
}

/// Whether a line has a `?` that stands for something left out. `?1` and `null?` are names.
pub fn has_blank(line: &str) -> bool {
    let is_quoted = scan::is_quoted(line);
    line.match_indices(['?', '□']).any(|(at, mark)| {
        let ends_name = line[..at].ends_with(|c: char| c.is_alphanumeric() || "_'<".contains(c));
        let starts_name = line[at + mark.len()..].starts_with(char::is_alphanumeric);
        !ends_name && !starts_name && !is_quoted(at)
    })
}

/// Whether a line starts with one of some phrases, in any case. A reason may follow.
pub fn says(line: &str, phrases: &[&str]) -> bool {
    let line = line.to_lowercase();
    let is_whole =
        |rest: &str| !rest.starts_with(|c: char| c.is_alphanumeric() || "_'".contains(c));
    phrases.iter().any(|phrase| line.strip_prefix(phrase).is_some_and(is_whole))
}

/// The words of a text that are made of letters and digits.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The name of a rule in lower case, without a prefix such as `T-`, and with only its letters and
/// digits: `letrec` for `T-Let-Rec`.
pub fn rule_key(name: &str) -> String {
    let name = name.trim_start_matches(['(', '[']).to_lowercase();
    let bare = ["t-", "t_", "e-", "e_", "u-"].iter().find_map(|prefix| name.strip_prefix(prefix));
    bare.unwrap_or(&name).chars().filter(|c| c.is_alphanumeric()).collect()
}

/// A line, and the name of its rule.
pub struct Named<'a> {
    /// The name as it was written, if there is one.
    pub rule: Option<&'a str>,
    /// The rest of the line.
    pub rest: &'a str,
}

/// A word at the start of a line, which may or may not be the name of a rule.
pub struct FirstWord<'a> {
    /// The word, with any brackets round it.
    pub word: &'a str,
    /// Whether a tab or several spaces come after it.
    pub stands_apart: bool,
    /// What follows it. This is never empty.
    pub rest: &'a str,
}

/// Takes the name of a rule off a line: from its end, as in `… by T-App`, or else from its start,
/// if `is_first_name` says that the first word is one. A last word such as `(App)` or `T-App` needs no
/// `by`, if `is_last_name` says that it can be nothing else.
pub fn split_rule<'a>(
    line: &'a str,
    is_first_name: impl Fn(&FirstWord) -> bool,
    is_last_name: impl Fn(&str) -> bool,
) -> Named<'a> {
    let is_name_character = |c: char| c.is_alphanumeric() || "-_'∀→".contains(c);
    let is_word = |word: &str| {
        let inside = word.trim_start_matches(['(', '[']).trim_end_matches([')', ']', ':']);
        inside.starts_with(|c: char| c.is_alphabetic() || "∀→".contains(c))
            && inside.chars().all(is_name_character)
    };

    if let Some((at, _)) =
        line.rmatch_indices("by ").find(|(at, _)| line[..*at].ends_with([' ', '\t']))
    {
        // CoPL opens a brace after the name, for the premises.
        let name = line[at + "by ".len()..].trim_end_matches(['{', '}', ';', ' ']).trim_start();
        if name.split(' ').count() <= 2 && name.split(' ').all(is_word) {
            return Named { rule: Some(name), rest: line[..at].trim_end() };
        }
    }

    if let Some((rest, last)) = line.rsplit_once([' ', '\t'])
        && last.starts_with(['(', '[']) == last.ends_with([')', ']'])
        && is_word(last)
        && is_last_name(last)
        // In `λβ. f β`, the last word is a variable.
        && !words(last).all(|word| rest.contains(word))
    {
        return Named { rule: Some(last), rest: rest.trim_end() };
    }

    const TWO_WORDS: &str = "occurs check";
    let end = if says(line, &[TWO_WORDS]) { Some(TWO_WORDS.len()) } else { line.find([' ', '\t']) };
    if let Some((word, gap)) = end.and_then(|end| line.split_at_checked(end))
        && !gap.is_empty()
        && word.split(' ').all(is_word)
    {
        let rest = gap.trim_start_matches([':', ' ', '\t']);
        let rest = if gap.starts_with(':') { rest } else { gap.trim_start() };
        let stands_apart = gap.starts_with(['\t']) || gap.starts_with("  ");
        if !rest.is_empty() && is_first_name(&FirstWord { word, stands_apart, rest }) {
            return Named { rule: Some(word.trim_end_matches(':')), rest };
        }
    }
    Named { rule: None, rest: line }
}

impl FirstWord<'_> {
    /// Whether it is the name of a rule, on a line of types or of a term, which could also start
    /// with a word. `is_known` says whether minhs has a rule of that name, and `has_meaning`
    /// whether a word means something in the exercise, as `Just` does.
    pub fn is_rule(&self, is_known: bool, has_meaning: impl Fn(&str) -> bool) -> bool {
        let is_whole = self.word.starts_with(['(', '[']) == self.word.ends_with([')', ']']);
        if !is_whole || words(self.word).all(has_meaning) {
            return is_whole && is_known && self.stands_apart;
        }
        let bare = self.word.trim_start_matches(['(', '[']);
        let is_capitalised =
            bare.starts_with(char::is_uppercase) && words(bare).any(|it| it.len() > 2);
        let precedes_sign = self.rest.starts_with(['-', '→', '~', '=', '*', '×', '+', ',', ':']);
        is_known || (is_capitalised && (self.stands_apart || !precedes_sign))
    }
}
