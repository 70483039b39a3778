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
        Slip { source, places, words: words.into() }
    };
    rows.map(slip).collect()
}
