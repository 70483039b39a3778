//! The layout rule: from indentation and `;` to explicit blocks.
//!
//! Every block leaves here as `{ item ; item }`, and the top level as a list of separate items,
//! so that a syntax error in one leaves the others readable.

use std::num::NonZeroU32;
use std::ops::Range;

use super::token::{Lexeme, Token};

/// Tokens with all blocks made explicit.
#[derive(Default)]
pub struct Laid {
    /// The user's tokens and the implied ones.
    pub lexemes: Vec<Lexeme>,
    /// The top-level items, as ranges of `lexemes`.
    pub items: Vec<Range<usize>>,
}

/// Whether the start of a line can end an item.
#[derive(Clone, Copy, PartialEq)]
pub enum Indentation {
    /// As in Haskell.
    Matters,
    /// As in the course: only `;` separates.
    Ignored,
}

/// Something that has begun and not yet ended.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Open {
    Top,
    /// A `let` block, which lasts until its `in`.
    Let,
    /// A `where` block, or a `let` that has no `in`.
    Bindings,
    Alternatives,
    /// A bracket, inside which indentation means nothing.
    Bracket,
    /// An `if`, a `then` or a `case` that waits for its next keyword, or a bracket that is never closed.
    Waiting(Token),
}

#[derive(Clone, Copy)]
struct Frame {
    open: Open,
    column: u32,
    items: usize,
    /// The nearest frame at or below this one that is not `Waiting`.
    ruler: usize,
}

struct Layout<'a> {
    input: &'a [Lexeme],
    /// For each opening bracket and `let`, the position of its closer or `in`, if that comes.
    closers: Vec<Option<NonZeroU32>>,
    indentation: Indentation,
    stack: Vec<Frame>,
    item_start: usize,
    output: Laid,
}

/// Applies the layout rule.
pub fn lay_out(input: &[Lexeme], indentation: Indentation) -> Laid {
    let column = input.first().map_or(0, |first| first.column);
    let top = Frame { open: Open::Top, column, items: 0, ruler: 0 };
    let closers = find_closers(input);
    let mut layout = Layout {
        input,
        closers,
        indentation,
        stack: vec![top],
        item_start: 0,
        output: Laid::default(),
    };
    layout.output.lexemes.reserve(input.len() + input.len() / 4);
    let (mut after_semicolon, mut after_empty_where) = (false, false);
    for (at, lexeme) in input.iter().enumerate() {
        if lexeme.token == Token::Where && layout.is_empty_where(at) {
            after_empty_where = true;
            continue;
        }
        let opened = !after_empty_where && layout.open_block(at);
        if lexeme.token == Token::Semicolon {
            if after_semicolon && layout.innermost().open == Open::Alternatives {
                layout.pop();
            }
            after_semicolon = true;
            continue;
        }
        if std::mem::take(&mut after_empty_where) {
            layout.close_above(0);
            layout.separate();
        } else if std::mem::take(&mut after_semicolon) {
            layout.after_semicolon(at);
        } else if lexeme.starts_line && at > 0 && !opened && indentation == Indentation::Matters {
            layout.new_line(at);
        }
        layout.take(at);
    }
    layout.close_above(0);
    layout.separate();
    layout.output
}

/// Pairs brackets and `let`s with their closers, so that an unclosed one cannot swallow the file.
fn find_closers(input: &[Lexeme]) -> Vec<Option<NonZeroU32>> {
    let mut closers = vec![None; input.len()];
    let mut unclosed: [Vec<usize>; 4] = Default::default();
    for (at, lexeme) in input.iter().enumerate() {
        let shape = match lexeme.token {
            Token::OpenRound | Token::CloseRound => 0,
            Token::OpenSquare | Token::CloseSquare => 1,
            Token::OpenBlock | Token::CloseBlock => 2,
            Token::Let | Token::LetRec | Token::In => 3,
            _ => continue,
        };
        if !lexeme.token.closes() && lexeme.token != Token::In {
            unclosed[shape].push(at);
        } else if let Some(opener) = unclosed[shape].pop() {
            closers[opener] = NonZeroU32::new(at as u32);
            // A `let` in a comprehension has no `in`, and must not take that of one outside.
            while shape == 1 && unclosed[3].pop_if(|inner| *inner > opener).is_some() {}
        }
    }
    closers
}

impl Layout<'_> {
    fn innermost(&self) -> Frame {
        self.stack[self.stack.len() - 1]
    }

    /// The block or bracket that the frame at `index` stands in.
    fn around(&self, index: usize) -> Frame {
        self.stack[self.stack[index.saturating_sub(1)].ruler]
    }

    fn push(&mut self, open: Open, column: u32) {
        let ruler = if matches!(open, Open::Waiting(_)) {
            self.innermost().ruler
        } else {
            self.stack.len()
        };
        self.stack.push(Frame { open, column, items: 1, ruler });
    }

    fn pop(&mut self) {
        if let Some(Frame { open: Open::Let | Open::Bindings | Open::Alternatives, .. }) =
            self.stack.pop()
        {
            self.imply(Token::CloseBlock);
        }
    }

    fn close_above(&mut self, index: usize) {
        while self.stack.len() > index + 1 {
            self.pop();
        }
    }

    fn imply(&mut self, token: Token) {
        if let Some(&last) = self.output.lexemes.last() {
            self.output.lexemes.push(Lexeme {
                token,
                span: last.span.after(),
                starts_line: false,
                ..last
            });
        }
    }

    /// Ends the current item of the innermost block.
    fn separate(&mut self) {
        let (end, innermost) = (self.output.lexemes.len(), self.stack.len() - 1);
        if innermost == 0 {
            self.output.items.extend(Some(self.item_start..end).filter(|item| !item.is_empty()));
            self.item_start = end;
        } else if self.output.lexemes[end - 1].token != Token::OpenBlock {
            self.stack[innermost].items += 1;
            self.imply(Token::Semicolon);
        }
    }

    /// Whether this `where` is on a line of its own, or after a `module` line, with the next definition at the margin.
    fn is_empty_where(&self, at: usize) -> bool {
        let is_heading = || {
            at >= 2 && self.input[at - 2].starts_line && self.input[at - 1].token == Token::Capital
        };
        self.indentation == Indentation::Matters
            && (self.input[at].starts_line || is_heading())
            && at + 1 < self.input.len()
            && self.starts_top_level_definition(at + 1)
    }

    /// Opens a block if the token at `at` is its first.
    fn open_block(&mut self, at: usize) -> bool {
        let first = self.input[at];
        let open = match at.checked_sub(1).map(|keyword| self.input[keyword].token) {
            _ if first.token == Token::OpenBlock => return false,
            Some(Token::Let | Token::LetRec) if self.closers[at - 1].is_some() => Open::Let,
            Some(Token::Let | Token::LetRec | Token::Where) => Open::Bindings,
            Some(Token::Of) if !self.starts_top_level_definition(at) => Open::Alternatives,
            _ => return false,
        };
        self.imply(Token::OpenBlock);
        self.push(open, first.column.max(self.stack[0].column + u32::from(open == Open::Bindings)));
        true
    }

    /// Passes on a token of the user's, after closing the blocks that it ends.
    fn take(&mut self, at: usize) {
        let lexeme = self.input[at];
        match lexeme.token {
            Token::Then => self.close(Open::Waiting(Token::If)),
            Token::Else => self.close(Open::Waiting(Token::Then)),
            Token::Of => self.close(Open::Waiting(Token::Case)),
            // `let { … }` has no frame to close.
            Token::In
                if at > 0
                    && self.input[at - 1].token == Token::CloseBlock
                    && self.is_explicit_let() =>
            {
                self.pop()
            }
            Token::In => self.close(Open::Let),
            Token::Comma | Token::UpTo => self.close_until(Open::Bracket),
            Token::Bar
                if self.innermost().open == Open::Alternatives
                    && self.starts_qualifiers(at + 1) =>
            {
                self.close_until(Open::Bracket)
            }
            token if token.closes() => self.close(Open::Bracket),
            _ => {}
        }
        self.output.lexemes.push(lexeme);
        let is_before_brace =
            || self.input.get(at + 1).is_some_and(|next| next.token == Token::OpenBlock);
        match lexeme.token {
            Token::If | Token::Then | Token::Case => self.push(Open::Waiting(lexeme.token), 0),
            Token::Let | Token::LetRec if is_before_brace() => {
                self.push(Open::Waiting(Token::Let), 0)
            }
            token if token.opens() && self.closers[at].is_some() => self.push(Open::Bracket, 0),
            token if token.opens() => self.push(Open::Waiting(token), 0),
            _ => {}
        }
    }

    fn is_explicit_let(&self) -> bool {
        self.innermost().open == Open::Waiting(Token::Let)
    }

    fn close_until(&mut self, wanted: Open) {
        loop {
            match self.innermost().open {
                open if open == wanted => return,
                Open::Top | Open::Bracket => return,
                Open::Let | Open::Waiting(Token::OpenRound | Token::OpenSquare)
                    if wanted != Open::Bracket =>
                {
                    return;
                }
                _ => self.pop(),
            }
        }
    }

    fn close(&mut self, wanted: Open) {
        self.close_until(wanted);
        if self.innermost().open == wanted {
            self.pop();
        }
    }

    /// Finds the block whose next item starts at `at`, just after a `;`.
    fn after_semicolon(&mut self, at: usize) {
        use Token::*;
        let first = self.input[at];
        let in_brackets =
            matches!(self.innermost().open, Open::Bracket | Open::Waiting(OpenRound | OpenSquare));
        if matches!(first.token, In | Then | Else | Of | Where | CloseBlock)
            || (!in_brackets && (first.token.closes() || first.token == Comma))
        {
            return;
        }
        let is_alternative = self.starts_alternative(at);
        let column =
            (first.starts_line && self.indentation == Indentation::Matters).then_some(first.column);
        loop {
            let (frame, outer) = (self.innermost(), self.around(self.stack.len() - 1));
            let dedented = column.is_some_and(|column| column < frame.column);
            // A case in the course has two alternatives, and they stay together wherever they stand.
            let belongs_outside = dedented
                && frame.items > 1
                && outer.open == Open::Alternatives
                && column <= Some(outer.column);
            match frame.open {
                Open::Alternatives if !is_alternative || belongs_outside => self.pop(),
                Open::Bindings if is_alternative || dedented => self.pop(),
                Open::Waiting(If | Then | Case | Let) => self.pop(),
                _ => return self.separate(),
            }
        }
    }

    /// Decides whether the line that starts at `at` continues the item above or starts one.
    fn new_line(&mut self, at: usize) {
        let first = self.input[at];
        if matches!(first.token, Token::Where | Token::Bar) {
            return self.close_blocks_right_of(first.column + u32::from(first.token == Token::Bar));
        }
        let touches_next =
            self.input.get(at + 1).is_some_and(|next| next.span.start == first.span.end);
        let can_start =
            first.token.can_start_item() || (first.token == Token::Minus && touches_next);
        if !can_start
            || !(self.input[at - 1].token.can_end_item() || self.starts_top_level_definition(at))
        {
            return;
        }
        let is_alternative = self.starts_alternative(at);
        loop {
            let index = self.innermost().ruler;
            let (block, outer) = (self.stack[index], self.around(index));
            let clear_of_outer = outer.open == Open::Bracket || first.column > outer.column;
            let starts_item = match block.open {
                Open::Bracket => return,
                _ if first.column > block.column => return,
                Open::Let if !self.starts_binding(at) => return,
                Open::Alternatives if first.column == block.column => {
                    is_alternative || clear_of_outer
                }
                Open::Alternatives => {
                    is_alternative && (clear_of_outer || outer.open != Open::Alternatives)
                }
                Open::Bindings => first.column == block.column,
                _ => true,
            };
            if starts_item {
                self.close_above(index);
                if index == 0 {
                    self.stack[0].column = first.column;
                }
                return self.separate();
            }
            self.close_above(index - 1);
        }
    }

    /// Closes the `of` and `where` blocks that start at or to the right of a column.
    fn close_blocks_right_of(&mut self, column: u32) {
        while let Frame { open: Open::Alternatives | Open::Bindings, column: start, .. } =
            self.innermost()
            && start >= column
        {
            self.pop();
        }
    }

    /// The token that ends the left-hand side that starts at `at`: `=`, `->`, `::`, or something that fits none.
    fn end_of_head(&self, at: usize) -> Option<Token> {
        const MOST_LINES: usize = 20;
        let (mut index, mut lines, mut in_guard) = (at, 0, false);
        loop {
            let lexeme = self.input.get(index)?;
            let is_new_line = lexeme.starts_line && index > at;
            let is_next_item =
                is_new_line && lexeme.token.is_atom() && lexeme.column <= self.input[at].column;
            lines += usize::from(is_new_line);
            match lexeme.token {
                _ if lines > MOST_LINES
                    || (is_next_item && self.indentation == Indentation::Matters) =>
                {
                    return None;
                }
                Token::Equals | Token::Arrow | Token::HasType => return Some(lexeme.token),
                Token::Bar => in_guard = true,
                token if !in_guard && (token.is_keyword() || token == Token::Lambda) => {
                    return None;
                }
                token if token.opens() || matches!(token, Token::Let | Token::LetRec) => {
                    index = self.closers[index]?.get() as usize
                }
                token if token.closes() || token == Token::Semicolon => return None,
                _ => {}
            }
            index += 1;
        }
    }

    fn starts_alternative(&self, at: usize) -> bool {
        self.stack.len() > 1 && self.end_of_head(at) == Some(Token::Arrow)
    }

    /// Whether what follows a `|` reaches a `]` before any `->`, so that the `|` is a comprehension's rather than a guard's.
    fn starts_qualifiers(&self, mut at: usize) -> bool {
        while let Some(Lexeme { token, .. }) = self.input.get(at) {
            match token {
                Token::CloseSquare => return true,
                token if token.opens() => {
                    at = self.closers[at].map_or(self.input.len(), |closer| closer.get() as usize)
                }
                Token::Arrow | Token::Equals | Token::Bar | Token::Semicolon => return false,
                token if token.closes() => return false,
                _ => {}
            }
            at += 1;
        }
        false
    }

    fn starts_binding(&self, at: usize) -> bool {
        matches!(self.end_of_head(at), Some(Token::Equals | Token::HasType))
    }

    /// A definition at the left margin starts an item even if the one above is unfinished: that is an error anyway.
    fn starts_top_level_definition(&self, at: usize) -> bool {
        let first = self.input[at];
        first.starts_line
            && first.column <= self.stack[0].column
            && self.input[at - 1].token != Token::Recfun
            && (matches!(first.token, Token::Data | Token::Type | Token::Directive)
                || (first.token == Token::Name && self.starts_binding(at)))
    }
}
