//! Small pieces of English that many messages share.

/// What to write in place of Haskell's `do`.
pub const NO_DO: &str = "there are no monads, and so no `do`: name each step with `let`, and take \
                         a `Maybe` apart with `case`. To print a value, make it `main`";

/// How to make `==` and `/=` what they are in Haskell.
pub const EQ_THROUGHOUT: &str = "define `(==) = eq` and `(/=) = neq`, for the whole file";

/// "1 argument", "2 arguments", "no arguments".
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// "1st" for index 0, "2nd" for index 1, and so on.
pub fn ordinal(index: usize) -> String {
    let number = index + 1;
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}

/// The text, cut to at most `width` characters.
pub fn shorten(text: &str, width: usize) -> String {
    match text.chars().nth(width) {
        Some(_) => text.chars().take(width.saturating_sub(1)).chain(['…']).collect(),
        None => text.to_string(),
    }
}

/// Code in backquotes, cut short if it is long.
pub fn quote(code: &str) -> String {
    format!("`{}`", shorten(code.trim_matches('`'), 60))
}

/// Code in backquotes, which are doubled if it has some of its own.
pub fn code(text: &str) -> String {
    match text.contains('`') {
        true if text.starts_with('`') || text.ends_with('`') => format!("`` {text} ``"),
        true => format!("``{text}``"),
        false => format!("`{text}`"),
    }
}

/// The candidate that `word` is most likely a misspelling of. Earlier candidates win ties.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    if length > 64 {
        return None;
    }
    let lower = word.to_lowercase();
    let allowed = if length < 3 { 0 } else { (length / 3).min(3) };
    candidates
        .into_iter()
        .filter(|candidate| {
            *candidate != word && candidate.len().abs_diff(word.len()) <= 2 * allowed
        })
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
