//! Keeping a layout block in one piece when an edit moves its first line.
//!
//! ```text
//! f x = len x + a where a = 1        f x = length x + a where a = 1
//!                       b = 2   →                             b = 2
//! ```

use crate::diagnostic::{Edit, Fix};
use crate::source::{Source, Span};
use crate::syntax::token::{Lexeme, Token, lex};

/// An open `let`, `letrec`, `where` or `of` block.
struct Block {
    /// The column of its first item.
    column: u32,
    /// How many columns that item moves to the right.
    shift: i64,
    /// Whether the `let` that opened it still waits for its `in`.
    awaits_in: bool,
    /// How many brackets were open round it.
    depth: usize,
}

/// The same fix, with edits added that keep the later lines of each block under its first.
/// A line whose indentation the fix changes itself is left as the fix has it.
pub fn realigned(source: &Source, fix: &Fix) -> Fix {
    let old = lex(source.text());
    let new = lex(&fix.apply(source.text()));
    // How far the edits alone move a token. One that is deleted has the place of the next.
    let shift_of = |lexeme: &Lexeme| {
        let start = start_in_fixed_text(fix, lexeme.span.start);
        let moved = new.get(new.partition_point(|it| it.span.start < start));
        moved.map_or(0, |moved| i64::from(moved.column) - i64::from(lexeme.column))
    };

    let mut blocks: Vec<Block> = Vec::new();
    let mut indents = Vec::new();
    let mut depth = 0;
    let mut line_shift = 0;
    for (index, lexeme) in old.iter().enumerate() {
        if lexeme.starts_line {
            blocks.retain(|block| block.column <= lexeme.column);
            line_shift = blocks.last().map_or(0, |block| block.shift);
            if line_shift != 0 {
                match indent(source, fix, lexeme, line_shift) {
                    Some(edit) => indents.push(edit),
                    None => line_shift = 0,
                }
            }
        }
        let keyword = index.checked_sub(1).map(|before| old[before].token);
        let awaits_in = matches!(keyword, Some(Token::Let | Token::LetRec));
        let opens_block = awaits_in || matches!(keyword, Some(Token::Where | Token::Of));
        if opens_block && lexeme.token != Token::OpenBlock {
            let shift = line_shift + shift_of(lexeme);
            blocks.push(Block { column: lexeme.column, shift, awaits_in, depth });
        }
        match lexeme.token {
            Token::In => {
                let own = blocks.iter().rposition(|block| block.awaits_in);
                blocks.truncate(own.unwrap_or(blocks.len()));
            }
            token if token.opens() => depth += 1,
            token if token.closes() => {
                depth = depth.saturating_sub(1);
                while blocks.pop_if(|block| block.depth > depth).is_some() {}
            }
            _ => {}
        }
    }
    let edits = Fix::new("", indents.into_iter().chain(fix.edits.iter().cloned())).edits;
    Fix { edits, ..fix.clone() }
}

/// Where the text that starts at `offset` starts after a fix. What is inserted right in front of
/// it, such as a bracket, counts as part of it.
fn start_in_fixed_text(fix: &Fix, offset: u32) -> u32 {
    let inserted = fix.edits.binary_search_by_key(&offset, |edit| edit.span.start).ok();
    let inserted = inserted.map(|at| &fix.edits[at]).filter(|edit| edit.span.end == offset);
    fix.moved(offset) - inserted.map_or(0, |edit| edit.text.len() as u32)
}

/// The edit that moves the line which `first` starts, unless the fix sets that line's indentation.
fn indent(source: &Source, fix: &Fix, first: &Lexeme, shift: i64) -> Option<Edit> {
    let margin = Span { end: first.span.start, ..source.line_at(first.span.start).1 };
    let next_edit = fix.edits.get(fix.edits.partition_point(|edit| edit.span.end < margin.start));
    if next_edit.is_some_and(|edit| edit.span.start < margin.end) {
        return None;
    }
    let old = source.slice(margin);
    let spaces = (old.len() - old.trim_end_matches(' ').len()) as i64;
    if shift > 0 {
        Some(Edit::insert(margin.end, " ".repeat(shift as usize)))
    } else if spaces >= -shift {
        Some(Edit::delete(Span { start: margin.end - shift.unsigned_abs() as u32, ..margin }))
    } else {
        // Part of a tab must go, so the whole margin is written again as spaces.
        let width = (i64::from(first.column) + shift).max(0) as usize;
        old.trim().is_empty().then(|| Edit::replace(margin, " ".repeat(width)))
    }
}
