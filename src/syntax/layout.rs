//! The layout rule: turns indentation and `;` into explicit blocks.
//!
//! Every block leaves here as `{ item ; item }`. The top level leaves as a list of separate items,
//! so that a syntax error in one leaves the others readable.
//!
//! The rule is more forgiving than Haskell's, because the course's programs end items with `;` and
//! are indented anyhow. So it also looks at what a line says: one that cannot start an item
//! continues the item above, and `p -> …` is an alternative wherever it stands.

use std::num::NonZeroU32;
use std::ops::Range;

use super::token::{Lexeme, Token};

/// A head is not looked for over more lines than this, which keeps layout linear.
const LONGEST_HEAD: usize = 20;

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
    /// The top level, which is always open.
    Top,
    /// A `let` block, which lasts until its `in`.
    Let,
    /// A `where` block, or a `let` that has no `in`.
    Bindings,
    /// The block after `of`.
    Alternatives,
    /// A bracket, inside which indentation means nothing.
    Bracket,
    /// An `if`, `then`, `case` or `let { … }` that waits for its next keyword, or a bracket that
    /// is never closed. It has no say in where items start.
    Waiting(Token),
}

/// An entry on the stack of what is open.
#[derive(Clone, Copy)]
struct Frame {
    open: Open,
    /// The column at which the items of a block start.
    column: u32,
    /// Whether a block is past its first item.
    has_several_items: bool,
    /// The index of the nearest frame, at or below this one, that is a block or a bracket.
    block: usize,
}

/// A token that has been dropped, and whose effect depends on the token after it.
#[derive(Clone, Copy, PartialEq)]
enum Dropped {
    Semicolon,
    /// A `where` with no bindings.
    EmptyWhere,
}

struct Layout<'a> {
    input: &'a [Lexeme],
    /// For each opening bracket and `let`, the position of its closer or `in`, if that comes.
    closers: Vec<Option<NonZeroU32>>,
    indentation: Indentation,
    stack: Vec<Frame>,
    dropped: Option<Dropped>,
    /// Where the current top-level item starts in the output.
    item_start: usize,
    output: Laid,
}

/// Applies the layout rule.
pub fn lay_out(input: &[Lexeme], indentation: Indentation) -> Laid {
    let column = input.first().map_or(0, |first| first.column);
    let mut layout = Layout {
        input,
        closers: find_closers(input),
        indentation,
        stack: vec![Frame { open: Open::Top, column, has_several_items: false, block: 0 }],
        dropped: None,
        item_start: 0,
        output: Laid::default(),
    };
    layout.output.lexemes.reserve(input.len() + input.len() / 4);

    let mut may_start_item = true;
    for (at, &lexeme) in input.iter().enumerate() {
        // Most tokens are names and operators in the middle of a line, where layout has no work.
        let is_plain = lexeme.token.is_atom() || lexeme.token.is_operator();
        if is_plain && !may_start_item && !lexeme.starts_line {
            layout.output.lexemes.push(lexeme);
        } else {
            layout.step(at);
            may_start_item = lexeme.token.is_keyword() || lexeme.token == Token::Semicolon;
        }
    }
    layout.close_above(0);
    layout.end_item();
    layout.output
}

/// Pairs brackets and `let`s with their closers, so that an unclosed one cannot swallow the file.
fn find_closers(input: &[Lexeme]) -> Vec<Option<NonZeroU32>> {
    let mut closers = vec![None; input.len()];
    let [mut rounds, mut squares, mut braces, mut lets]: [Vec<usize>; 4] = Default::default();
    for (at, lexeme) in input.iter().enumerate() {
        let mut close = |unclosed: &mut Vec<usize>| {
            let opener = unclosed.pop()?;
            closers[opener] = NonZeroU32::new(at as u32);
            Some(opener)
        };
        match lexeme.token {
            Token::OpenRound => rounds.push(at),
            Token::OpenSquare => squares.push(at),
            Token::OpenBlock => braces.push(at),
            Token::Let | Token::LetRec => lets.push(at),
            Token::CloseRound => _ = close(&mut rounds),
            Token::CloseBlock => _ = close(&mut braces),
            Token::In => _ = close(&mut lets),
            Token::CloseSquare => {
                // A `let` in a comprehension has no `in`, and must not take that of one outside.
                if let Some(opener) = close(&mut squares) {
                    lets.truncate(lets.partition_point(|&inner| inner < opener));
                }
            }
            _ => {}
        }
    }
    closers
}

// What each token does.
impl Layout<'_> {
    /// Starts or ends whatever the token at `at` does, and passes it on.
    fn step(&mut self, at: usize) {
        let lexeme = self.input[at];
        if lexeme.token == Token::Where && self.is_empty_where(at) {
            self.dropped = Some(Dropped::EmptyWhere);
            return;
        }
        let starts_block = self.dropped != Some(Dropped::EmptyWhere) && self.open_block(at);
        if lexeme.token == Token::Semicolon {
            // The course ends a `case` with `;;`.
            if self.dropped.is_some() && self.innermost().open == Open::Alternatives {
                self.pop();
            }
            self.dropped = Some(Dropped::Semicolon);
            return;
        }

        let starts_later_line = lexeme.starts_line && at > 0 && !starts_block;
        match self.dropped.take() {
            Some(Dropped::EmptyWhere) => {
                self.close_above(0);
                self.end_item();
            }
            Some(Dropped::Semicolon) => self.after_semicolon(at),
            None if starts_later_line && self.indentation == Indentation::Matters => {
                self.new_line(at)
            }
            None => {}
        }
        self.close_before(at);
        self.output.lexemes.push(lexeme);
        self.open_after(at);
    }

    /// Opens a block if the token at `at` is its first, and says whether it did.
    fn open_block(&mut self, at: usize) -> bool {
        let first = self.input[at];
        if at == 0 || first.token == Token::OpenBlock {
            return false;
        }
        let open = match self.input[at - 1].token {
            Token::Let | Token::LetRec if self.closers[at - 1].is_some() => Open::Let,
            Token::Let | Token::LetRec | Token::Where => Open::Bindings,
            Token::Of if !self.starts_top_level_definition(at) => Open::Alternatives,
            _ => return false,
        };
        // A `where` block at the margin would take every later definition of the file.
        let leftmost = self.stack[0].column + u32::from(open == Open::Bindings);
        self.imply(Token::OpenBlock);
        self.push(open, first.column.max(leftmost));
        true
    }

    /// Closes what the token at `at` ends, as `then` ends an `if` and any blocks inside that.
    fn close_before(&mut self, at: usize) {
        let innermost = self.innermost().open;
        match self.input[at].token {
            Token::Then => self.close(Open::Waiting(Token::If)),
            Token::Else => self.close(Open::Waiting(Token::Then)),
            Token::Of => self.close(Open::Waiting(Token::Case)),
            Token::In
                if innermost == Open::Waiting(Token::Let)
                    && self.input[at - 1].token == Token::CloseBlock =>
            {
                self.pop()
            }
            Token::In => self.close(Open::Let),
            Token::Comma if self.is_in_signature_names(at) => {}
            Token::Comma | Token::UpTo => self.close_inside(Open::Bracket),
            Token::Bar if innermost == Open::Alternatives && self.starts_qualifiers(at + 1) => {
                self.close_inside(Open::Bracket)
            }
            token if token.closes() => self.close(Open::Bracket),
            _ => {}
        }
    }

    /// Opens what the token at `at` starts, other than a block.
    fn open_after(&mut self, at: usize) {
        let is_before_brace =
            || self.input.get(at + 1).is_some_and(|next| next.token == Token::OpenBlock);
        let open = match self.input[at].token {
            token @ (Token::If | Token::Then | Token::Case) => Open::Waiting(token),
            Token::Let | Token::LetRec if is_before_brace() => Open::Waiting(Token::Let),
            token if token.opens() && self.closers[at].is_some() => Open::Bracket,
            token if token.opens() => Open::Waiting(token),
            _ => return,
        };
        self.push(open, 0);
    }

    /// Finds the block whose next item starts at `at`, just after a `;`.
    fn after_semicolon(&mut self, at: usize) {
        use Token::*;
        let first = self.input[at];
        // The course puts `;` after the last item too. In `[1; 2;]` it stays, to be reported.
        let is_in_brackets =
            matches!(self.innermost().open, Open::Bracket | Open::Waiting(OpenRound | OpenSquare));
        if matches!(first.token, In | Then | Else | Of | Where | CloseBlock)
            || (!is_in_brackets && (first.token.closes() || first.token == Comma))
        {
            return;
        }

        let is_alternative = self.starts_alternative(at);
        let has_column = first.starts_line && self.indentation == Indentation::Matters;
        loop {
            let frame = self.innermost();
            let outer = self.block_around(self.stack.len() - 1);
            let is_dedented = has_column && first.column < frame.column;
            // A `case` of the course has two alternatives, so only a third can belong further out.
            let belongs_outside = is_dedented
                && frame.has_several_items
                && outer.open == Open::Alternatives
                && first.column <= outer.column;
            match frame.open {
                Open::Alternatives if !is_alternative || belongs_outside => self.pop(),
                Open::Bindings if is_alternative || is_dedented => self.pop(),
                Open::Waiting(If | Then | Case | Let) => self.pop(),
                _ => return self.end_item(),
            }
        }
    }

    /// Decides whether the line that starts at `at` continues the item above or starts another.
    fn new_line(&mut self, at: usize) {
        let first = self.input[at];
        match first.token {
            Token::Where => return self.close_blocks_from(first.column),
            // A guard may stand level with the alternative that it belongs to.
            Token::Bar => return self.close_blocks_from(first.column + 1),
            _ => {}
        }
        // `-1` is a pattern, and `- 1` goes on with a subtraction.
        let touches_next =
            self.input.get(at + 1).is_some_and(|next| next.span.start == first.span.end);
        let can_start =
            first.token.can_start_item() || (first.token == Token::Minus && touches_next);
        let above_can_end =
            || self.input[at - 1].token.can_end_item() || self.starts_top_level_definition(at);
        if !can_start || !above_can_end() {
            return;
        }

        // Close blocks, from the innermost outwards, until one takes the line.
        let is_alternative = self.starts_alternative(at);
        loop {
            let index = self.innermost().block;
            let block = self.stack[index];
            let outer = self.block_around(index);
            let is_inside_outer = outer.open == Open::Bracket || first.column > outer.column;
            let starts_item = match block.open {
                Open::Bracket => return,
                _ if first.column > block.column => return,
                Open::Let if !self.starts_binding(at) => return,
                Open::Alternatives if first.column == block.column => {
                    is_alternative || is_inside_outer
                }
                Open::Alternatives => {
                    is_alternative && (is_inside_outer || outer.open != Open::Alternatives)
                }
                Open::Bindings => first.column == block.column,
                _ => true,
            };
            if starts_item {
                self.close_above(index);
                if index == 0 {
                    self.stack[0].column = first.column;
                }
                return self.end_item();
            }
            self.close_above(index - 1);
        }
    }
}

// The stack of what is open.
impl Layout<'_> {
    fn innermost(&self) -> Frame {
        self.stack[self.stack.len() - 1]
    }

    /// The block or bracket that the frame at `index` stands in.
    fn block_around(&self, index: usize) -> Frame {
        self.stack[self.stack[index.saturating_sub(1)].block]
    }

    fn push(&mut self, open: Open, column: u32) {
        let block = match open {
            Open::Waiting(_) => self.innermost().block,
            _ => self.stack.len(),
        };
        self.stack.push(Frame { open, column, has_several_items: false, block });
    }

    /// Closes the innermost frame, with a `}` if it is a block.
    fn pop(&mut self) {
        let closed = self.stack.pop().map(|frame| frame.open);
        if let Some(Open::Let | Open::Bindings | Open::Alternatives) = closed {
            self.imply(Token::CloseBlock);
        }
    }

    fn close_above(&mut self, index: usize) {
        while self.stack.len() > index + 1 {
            self.pop();
        }
    }

    /// Closes all that is inside the innermost `wanted`. So that a stray keyword does little harm,
    /// it never leaves a bracket, and only a bracket or a comma can make it leave a `let`.
    fn close_inside(&mut self, wanted: Open) {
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

    /// Closes the innermost `wanted`, and all that is inside it.
    fn close(&mut self, wanted: Open) {
        self.close_inside(wanted);
        if self.innermost().open == wanted {
            self.pop();
        }
    }

    /// Closes the `of` and `where` blocks whose items start at a column or to its right.
    fn close_blocks_from(&mut self, column: u32) {
        while matches!(self.innermost().open, Open::Alternatives | Open::Bindings)
            && self.innermost().column >= column
        {
            self.pop();
        }
    }

    /// Ends the current item of the innermost block, if it has begun.
    fn end_item(&mut self) {
        let end = self.output.lexemes.len();
        let innermost = self.stack.len() - 1;
        if innermost == 0 {
            if self.item_start < end {
                self.output.items.push(self.item_start..end);
            }
            self.item_start = end;
        } else if self.output.lexemes[end - 1].token != Token::OpenBlock {
            self.stack[innermost].has_several_items = true;
            self.imply(Token::Semicolon);
        }
    }

    /// Puts out a token that the user did not write.
    fn imply(&mut self, token: Token) {
        if let Some(&last) = self.output.lexemes.last() {
            self.output.lexemes.push(last.followed_by(token));
        }
    }
}

// Looking ahead, to see what kind of item a token starts.
impl Layout<'_> {
    /// The sign that ends the head which starts at `at`: `=` or `::` for a binding, and `->` for an
    /// alternative. There is none if the tokens are not a head.
    fn end_of_head(&self, at: usize) -> Option<Token> {
        let mut index = at;
        let mut lines = 0;
        let mut is_in_guard = false;
        loop {
            let lexeme = self.input.get(index)?;
            if lexeme.starts_line && index > at {
                lines += 1;
                let is_next_item = self.indentation == Indentation::Matters
                    && lexeme.token.is_atom()
                    && lexeme.column <= self.input[at].column;
                if is_next_item || lines > LONGEST_HEAD {
                    return None;
                }
            }
            match lexeme.token {
                Token::Equals | Token::Arrow | Token::HasType => return Some(lexeme.token),
                Token::Bar => is_in_guard = true,
                token if !is_in_guard && (token.is_keyword() || token == Token::Lambda) => {
                    return None;
                }
                token if token.opens() || matches!(token, Token::Let | Token::LetRec) => {
                    index = self.closer(index)?
                }
                token if token.closes() || token == Token::Semicolon => return None,
                _ => {}
            }
            index += 1;
        }
    }

    fn closer(&self, opener: usize) -> Option<usize> {
        self.closers[opener].map(|closer| closer.get() as usize)
    }

    fn starts_alternative(&self, at: usize) -> bool {
        self.stack.len() > 1 && self.end_of_head(at) == Some(Token::Arrow)
    }

    fn starts_binding(&self, at: usize) -> bool {
        matches!(self.end_of_head(at), Some(Token::Equals | Token::HasType))
    }

    /// Whether a definition starts at the left margin. It starts an item even if the one above is
    /// unfinished, so that the error stays in that one.
    fn starts_top_level_definition(&self, at: usize) -> bool {
        let first = self.input[at];
        first.starts_line
            && first.column <= self.stack[0].column
            && self.input[at - 1].token != Token::Recfun
            && (matches!(first.token, Token::Data | Token::Type | Token::Directive)
                || (first.token == Token::Name && self.starts_binding(at)))
    }

    /// Whether the tokens after a `|` are the qualifiers of a comprehension and not a guard, as in
    /// `[case x of _ -> 1 | x <- xs]`. They are if a `]` comes before any `->`.
    fn starts_qualifiers(&self, mut at: usize) -> bool {
        while let Some(lexeme) = self.input.get(at) {
            match lexeme.token {
                Token::CloseSquare => return true,
                Token::Arrow | Token::Equals | Token::Bar | Token::Semicolon => return false,
                token if token.closes() => return false,
                token if token.opens() => at = self.closer(at).unwrap_or(self.input.len()),
                _ => {}
            }
            at += 1;
        }
        false
    }

    /// Whether the comma at `at` is that of a local `a, b :: T`. Any other comma ends a block.
    fn is_in_signature_names(&self, at: usize) -> bool {
        use Token::*;
        let ahead = |distance: usize| self.input.get(at + distance).map(|lexeme| lexeme.token);
        let [.., start, name] = &self.output.lexemes[..] else { return false };
        matches!(self.innermost().open, Open::Let | Open::Bindings)
            && matches!((start.token, name.token), (OpenBlock | Semicolon | Comma, Name))
            && matches!((ahead(1), ahead(2)), (Some(Name), Some(Comma | HasType)))
    }

    /// Whether the `where` at `at` has no bindings. It must start its line, or end a line such as
    /// `class C where`, and the next definition must be at the margin.
    fn is_empty_where(&self, at: usize) -> bool {
        let ends_heading =
            at >= 2 && self.input[at - 2].starts_line && self.input[at - 1].token == Token::Capital;
        self.indentation == Indentation::Matters
            && (self.input[at].starts_line || ends_heading)
            && at + 1 < self.input.len()
            && self.starts_top_level_definition(at + 1)
    }
}
