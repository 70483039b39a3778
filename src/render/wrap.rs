//! Breaks a long line where a person would. Each space has a cost, and a line ends at the cheapest
//! space that fits: after a comma, say, rather than inside brackets.

use unicode_width::UnicodeWidthChar;

use super::page::{Face, Line};
use crate::syntax::scan;

/// How far the lines after the first are indented.
const HANG: usize = 2;

/// What it costs to break between two words that are not inside brackets. Each bracket costs more
/// than any of these.
fn cost(face: Face, before: &str, after: &str) -> usize {
    let is_code = face == Face::Code;
    match after {
        "|-" | "⊢" | "≻" | "≺" => 0,
        _ if before == "▷" || before == "◦" => 1,
        "|" if !is_code => 0,
        _ if !is_code && (before.ends_with(',') || before.is_empty() || after.is_empty()) => 1,
        "~" | "::" | ":" if !is_code => 2,
        _ if face == Face::Words => 5,
        _ if before.ends_with([',', ';']) || (is_code && ["in", "where"].contains(&after)) => 3,
        "then" | "else" | "|" | "::" if is_code => 4,
        _ if is_code && ["=", "->", "of"].contains(&before) => 5,
        _ if !is_code && (before == ":=" || before.ends_with('.')) => 3,
        "->" | "→" if !is_code => 4,
        _ if after.starts_with(|c: char| c.is_ascii_punctuation() && !"([\\\"'".contains(c))
            || after == "×" =>
        {
            6
        }
        _ => 8,
    }
}

/// Whether each character is in a string or a character literal, where a space is no place to break
/// and a bracket does not count.
fn quoted(chars: &[(Face, char)]) -> Vec<bool> {
    let mut is_quoted = Vec::with_capacity(chars.len());
    for run in chars.chunk_by(|ours, theirs| ours.0 == theirs.0) {
        let text: String = run.iter().map(|&(_, c)| c).collect();
        let mut literals = scan::quoted(if run[0].0 == Face::Code { &text } else { "" }).peekable();
        for (at, _) in text.char_indices() {
            while literals.next_if(|literal| literal.range().end <= at).is_some() {}
            is_quoted.push(literals.peek().is_some_and(|literal| literal.range().contains(&at)));
        }
    }
    is_quoted
}

/// The cost of breaking at each character. Only a space has one.
fn break_costs(chars: &[(Face, char)]) -> Vec<Option<usize>> {
    let word = |letters: &mut dyn Iterator<Item = &(Face, char)>| {
        letters.map(|it| it.1).take_while(|&c| c != ' ').take(8).collect::<String>()
    };
    let is_quoted = quoted(chars);
    let mut costs = vec![None; chars.len()];
    let mut depth = 0usize;
    for (at, &(face, c)) in chars.iter().enumerate().filter(|(at, _)| !is_quoted[*at]) {
        match c {
            '(' | '[' | '{' | '⟨' => depth += 1,
            ')' | ']' | '}' | '⟩' => depth = depth.saturating_sub(1),
            ' ' => {
                let before: String = word(&mut chars[..at].iter().rev()).chars().rev().collect();
                let after = word(&mut chars[at + 1..].iter());
                costs[at] = Some(10 * depth + cost(face, &before, &after));
            }
            _ => {}
        }
    }
    costs
}

/// Breaks a line into lines of at most `room` columns. Only a word that is wider than that sticks
/// out.
pub fn wrap(line: &Line, room: usize) -> Vec<Line> {
    if line.width() <= room {
        return vec![line.clone()];
    }
    let chars: Vec<(Face, char)> =
        line.0.iter().flat_map(|(face, text)| text.chars().map(|c| (*face, c))).collect();
    let unmarked = Vec::from_iter(
        chars.iter().map(|&(face, c)| (if face == Face::Redex { Face::Code } else { face }, c)),
    );
    let costs = break_costs(&unmarked);

    let mut lines = Vec::new();
    let mut start = 0;
    while start < chars.len() {
        let hang = if lines.is_empty() { 0 } else { HANG };
        let room = room.saturating_sub(hang);
        let mut used = 0;
        let overflows = |&at: &usize| {
            used += chars[at].1.width().unwrap_or(0);
            used > room
        };
        let end = (start..chars.len()).find(overflows).map_or(chars.len(), |limit| {
            // A break near the start of the line is a last resort, however cheap it is.
            let candidates = (start + 1..=limit)
                .rev()
                .filter_map(|at| Some(((at - start < room / 6, costs[at]?), at)));
            let best = candidates.min_by_key(|(rank, _)| *rank).map(|(_, at)| at);
            best.or_else(|| (limit + 1..chars.len()).find(|&at| costs[at].is_some()))
                .unwrap_or(chars.len())
        });
        let pieces = chars[start..end].chunk_by(|ours, theirs| ours.0 == theirs.0);
        let indented = Line::default().words(" ".repeat(hang));
        lines.push(pieces.fold(indented, |line, piece| {
            line.add(piece[0].0, piece.iter().map(|it| it.1).collect::<String>())
        }));
        start = (end..chars.len()).find(|&at| chars[at].1 != ' ').unwrap_or(chars.len());
    }
    lines
}

/// Breaks `term :: type`. Unless the term is short, the type starts a line of its own.
pub fn wrap_result(line: &Line, room: usize) -> Vec<Line> {
    let starts_type = |text: &str| text.starts_with(" :: ") || text.starts_with(" : ");
    let Some(colons) =
        line.0.iter().rposition(|(face, text)| *face == Face::Type && starts_type(text))
    else {
        return wrap(line, room);
    };
    let term = Line(line.0[..colons].to_vec());
    let type_ = Line::default().words(" ").then(Line(line.0[colons..].to_vec()));
    if line.width() <= room || term.width() < room / 4 {
        wrap(line, room)
    } else {
        [wrap(&term, room), wrap(&type_, room)].concat()
    }
}
