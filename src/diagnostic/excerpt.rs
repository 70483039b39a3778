//! The part of a source that a diagnostic quotes, made safe to print.
//!
//! ariadne prints a line whole, passes control characters through and panics on a span out of
//! range. It is only ever shown an excerpt, which rules out all three.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::source::{Source, Span};

/// A line longer than this many bytes is cropped.
const LONG_LINE: usize = 160;
/// Bytes kept on each side of a label's ends in a cropped line.
const MARGIN: usize = 30;

/// The text with control characters, other than line breaks and tabs, made visible.
pub fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// Whether a terminal would obey this character, or reorder text for it, rather than show it.
pub fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn visible(c: char) -> char {
    if is_hidden(c) && c != '\n' && c != '\t' { char::REPLACEMENT_CHARACTER } else { c }
}

/// The labelled lines of a source. The others are left empty, so that they keep their numbers.
pub struct Excerpt {
    /// The cropped, printable lines.
    pub text: String,
    /// Where the first line of each span lies in `text`, in characters.
    pub ranges: Vec<Range<usize>>,
}

impl Excerpt {
    /// Quotes the lines on which `spans` start.
    pub fn new(source: &Source, spans: &[Span]) -> Excerpt {
        let mut lines: BTreeMap<(usize, Span), Vec<usize>> = BTreeMap::new();
        for (index, span) in spans.iter().enumerate() {
            lines.entry(source.line_at(span.start)).or_default().push(index);
        }
        let mut text: Vec<char> = Vec::new();
        let mut ranges = vec![0..0; spans.len()];
        let mut current = 1;
        for ((number, line), indices) in lines {
            text.extend(std::iter::repeat_n('\n', number - current));
            current = number;
            let within = |offset: u32| (offset.min(line.end) - line.start) as usize;
            let marks: Vec<usize> =
                indices.iter().flat_map(|&i| [spans[i].start, spans[i].end]).map(within).collect();
            let moved = crop(source.slice(line), &marks, &mut text);
            for (&index, ends) in indices.iter().zip(moved.chunks(2)) {
                ranges[index] = ends[0]..ends[1].max(ends[0] + 1);
            }
        }
        Excerpt { text: text.into_iter().collect(), ranges }
    }
}

/// Appends the parts of `line` near `marks` to `out`, and returns where each mark went.
fn crop(line: &str, marks: &[usize], out: &mut Vec<char>) -> Vec<usize> {
    let mut moved = vec![out.len(); marks.len()];
    let mut in_gap = false;
    // The extra space gives a mark at the end of the line something to point at.
    for (at, c) in line.char_indices().chain([(line.len(), ' ')]) {
        let kept = line.len() <= LONG_LINE || marks.iter().any(|mark| mark.abs_diff(at) <= MARGIN);
        if kept {
            for (_, place) in marks.iter().zip(&mut moved).filter(|(mark, _)| **mark == at) {
                *place = out.len();
            }
            out.push(visible(c));
        } else if !in_gap {
            out.push('…');
        }
        in_gap = !kept;
    }
    moved
}
