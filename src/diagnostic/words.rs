//! Small pieces of English that many messages share.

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

/// The one candidate that `word` is a mere slip of the fingers for, if there is exactly one.
///
/// `lenght` is such a slip for `length`. But `sum2`, `xs'`, `item` and `takeL` are near to `sum`,
/// `xs`, `items` and `takeR` on purpose: each may be a name that its author has yet to define.
pub fn surely_meant<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let mut slips = candidates.into_iter().filter(|candidate| is_slip_for(word, candidate));
    let first = slips.next()?;
    slips.all(|other| other == first).then_some(first)
}

fn is_slip_for(word: &str, meant: &str) -> bool {
    if word.eq_ignore_ascii_case(meant) {
        // `Error` may be a constructor that has yet to be declared, and not the function `error`.
        let loses_capital =
            word.starts_with(char::is_uppercase) && meant.starts_with(char::is_lowercase);
        return word != meant && word.len() >= 3 && !loses_capital;
    }
    // What is left of each, once the start and the end that they share are taken off.
    let (word, meant) = (word.as_bytes(), meant.as_bytes());
    let start = word.iter().zip(meant).take_while(|(ours, theirs)| ours == theirs).count();
    let ends = word[start..].iter().rev().zip(meant[start..].iter().rev());
    let end = ends.take_while(|(ours, theirs)| ours == theirs).count();
    let (typed, wanted) = (&word[start..word.len() - end], &meant[start..meant.len() - end]);
    if !typed.iter().chain(wanted).all(u8::is_ascii_lowercase) {
        return false;
    }
    match (typed, wanted) {
        ([a, b], [c, d]) => a == d && b == c && word.len() >= 4,
        ([letter], []) | ([], [letter]) => {
            let is_plural = end == 0 && *letter == b's';
            word.len() >= 5 && start > 0 && !is_plural
        }
        // Another letter in a short word makes another word, as in `subTree` for `sumTree`.
        ([_], [_]) => {
            let before = word[..start].iter().rev().take_while(|it| it.is_ascii_lowercase());
            let after = word[start..].iter().take_while(|it| it.is_ascii_lowercase());
            before.count() + after.count() >= 6 && start > 0 && end > 0
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_slip_of_the_fingers_is_surely_another_name() {
        let names =
            ["length", "sum", "items", "takeR", "Just", "filter", "filler", "reverse", "sumTree"];
        for (word, meant) in
            [("lenght", "length"), ("lengt", "length"), ("just", "Just"), ("langth", "length")]
        {
            assert_eq!(surely_meant(word, names), Some(meant));
        }
        for word in
            ["sum2", "sun", "item", "takeL", "filer", "reverse'", "lengths", "Sum", "subTree"]
        {
            assert_eq!(surely_meant(word, names), None, "{word}");
        }
    }
}
