//! Reads `slips.txt`, for the test of it and for fitting the score.

use std::ops::Range;

/// A program with one slip.
pub struct Slip {
    /// Its text.
    pub source: String,
    /// Where blame would be fair.
    pub places: Vec<Range<usize>>,
    /// What the report must say.
    #[allow(dead_code, reason = "fitting looks only at places")]
    pub words: String,
    /// Its text after the fix that it must be offered first, if it must.
    pub fixed: Option<String>,
}

/// Every slip in the table.
pub fn slips() -> Vec<Slip> {
    let rows = include_str!("slips.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(" ==> "));
    let slip = |(marked, words): (&str, &str)| {
        let (mut source, mut places, mut open) = (String::new(), Vec::new(), Vec::new());
        for c in marked.chars() {
            match c {
                '«' => open.push(source.len()),
                '»' => places.push(open.pop().expect("each » has its «")..source.len()),
                '⏎' => source.push('\n'),
                _ => source.push(c),
            }
        }
        let (words, fix) = words
            .split_once(" FIX ")
            .map_or((words, None), |(words, fix)| (words, fix.split_once(" ⇒ ")));
        let fixed = fix.map(|(old, new)| {
            let (old, new) = (&old.replace('⏎', "\n"), new.replace('⏎', "\n"));
            let at = source.rfind(old).unwrap_or_else(|| panic!("{old} is not in {source}"));
            format!("{}{new}{}", &source[..at], &source[at + old.len()..])
        });
        Slip { source, places, words: words.into(), fixed }
    };
    rows.map(slip).collect()
}
