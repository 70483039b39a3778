//! A *phrase* is an expression made of calls, operators, tuples and lists, seen as the row of words
//! that the user typed. Repairs work on words and not on the tree, because a small mistake can
//! change the whole shape of the tree: `f n - 1` and `f (n - 1)` differ by two words.

use std::ops::Range;

use crate::diagnostic::Edit;
use crate::source::Span;
use crate::syntax::scan::tokens_in;
use crate::syntax::token::Token;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// What a word is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    /// A name or a constant. A `let`, a lambda or the like is one operand too, however long it is.
    Operand,
    /// An infix operator or a minus sign.
    Operator,
    /// `(` or `[`
    Open,
    /// `)` or `]`
    Close,
    /// `,`
    Comma,
}

/// A word of a phrase.
#[derive(Clone)]
pub struct Word {
    /// What it is for.
    pub class: Class,
    /// Its text.
    pub text: Name,
    /// Its place, unless a repair has made it up.
    pub span: Option<Span>,
    /// What an operand or an operator means.
    pub meaning: Option<Expr>,
    /// Its node, if that can be used as it is.
    pub node: Option<ExprId>,
}

impl Word {
    /// A bracket or a comma.
    pub fn punctuation(text: &str) -> Option<Word> {
        let class = match text {
            "(" | "[" => Class::Open,
            ")" | "]" => Class::Close,
            "," => Class::Comma,
            _ => return None,
        };
        Some(Word { class, text: text.into(), span: None, meaning: None, node: None })
    }

    /// A word that a repair puts in.
    pub fn new(class: Class, text: impl Into<Name>, meaning: Expr) -> Word {
        Word { class, text: text.into(), span: None, meaning: Some(meaning), node: None }
    }

    /// The variable of the program that it names.
    pub fn binder(&self) -> Option<BinderId> {
        if let Some(Expr::Var(_, binder)) = self.meaning { binder } else { None }
    }

    /// Whether a repair has made it up.
    pub fn is_new(&self) -> bool {
        self.span.is_none()
    }

    /// Whether it is a *gap*, which stands for an operand that is still to be chosen.
    pub fn is_gap(&self) -> bool {
        self.is_new() && matches!(self.meaning, Some(Expr::Anything))
    }
}

/// Words to put in the place of some others.
#[derive(Clone)]
pub struct Splice {
    /// The positions of those that go.
    pub range: Range<usize>,
    /// Those that come.
    pub words: Vec<Word>,
}

/// The words of an expression.
pub struct Phrase {
    /// The expression.
    pub root: ExprId,
    /// Its words, in order.
    pub words: Vec<Word>,
    /// The span of each.
    spans: Vec<Span>,
}

/// Whether a phrase sees the words inside an expression, rather than taking it as one word.
pub fn is_transparent(tree: &Tree, expr: ExprId) -> bool {
    match &tree.exprs[expr].kind {
        Expr::Apply(function, _) => !matches!(tree.exprs[*function].kind, Expr::Anything),
        Expr::Binary(..) | Expr::Negate(_) | Expr::LeftSection(..) | Expr::RightSection(..) => true,
        Expr::Tuple(parts) | Expr::List(parts) => !parts.is_empty(),
        _ => false,
    }
}

impl Phrase {
    /// The words of an expression. `None` if its text is not plain MinHS.
    pub fn of(tree: &Tree, root: ExprId) -> Option<Phrase> {
        let mut phrase = Phrase { root, words: Vec::new(), spans: Vec::new() };
        let Span { start: mut at, end } = tree.exprs[root].outer;
        let mut pending = vec![(root, Class::Operand)];
        while let Some((expr, class)) = pending.pop() {
            let Node { kind, span, .. } = &tree.exprs[expr];
            if is_transparent(tree, expr) {
                let operator = kind.function().filter(|_| !matches!(kind, Expr::Apply(..)));
                let class =
                    |child| if Some(child) == operator { Class::Operator } else { Class::Operand };
                let children =
                    tree.children(Part::Expr(expr)).into_iter().filter_map(Part::as_expr);
                pending.extend(children.rev().map(|child| (child, class(child))));
            } else {
                phrase.add_between(tree, at, span.start)?;
                let word = Word::new(class, tree.source.slice(*span), kind.clone());
                phrase.add(Word { node: Some(expr).filter(|&it| it != root), ..word }, *span);
                at = span.end;
            }
        }
        phrase.add_between(tree, at, end)?;
        Some(phrase)
    }

    fn add(&mut self, word: Word, span: Span) {
        self.words.push(Word { span: Some(span), ..word });
        self.spans.push(span);
    }

    /// Adds the brackets, commas and minus signs between two offsets. They have no nodes.
    fn add_between(&mut self, tree: &Tree, start: u32, end: u32) -> Option<()> {
        let between = Some(Span { start, end }).filter(|_| start <= end)?;
        let tokens = tokens_in(tree.source.text(), between);
        for (token, span) in tokens.filter(|(token, _)| *token != Token::Comment) {
            let word = match token {
                Token::Minus => Word::new(Class::Operator, "-", Expr::Var("-".into(), None)),
                _ => Word::punctuation(tree.source.slice(span))?,
            };
            self.add(word, span);
        }
        Some(())
    }

    /// The positions of the words in a span.
    pub fn range(&self, span: Span) -> Range<usize> {
        self.spans.partition_point(|it| it.start < span.start)
            ..self.spans.partition_point(|it| it.end <= span.end)
    }

    /// Whether the word at a position has no space between it and the next.
    pub fn touches_next(&self, position: usize) -> bool {
        self.spans.get(position..position + 2).is_some_and(|pair| pair[0].end == pair[1].start)
    }

    /// The words after some splices, which must be in order.
    pub fn spliced<'a>(&'a self, splices: &'a [Splice]) -> Vec<&'a Word> {
        let mut words = Vec::with_capacity(self.words.len() + 4);
        let mut at = 0;
        for splice in splices {
            words.extend(self.words[at..splice.range.start].iter().chain(&splice.words));
            at = splice.range.end;
        }
        words.extend(&self.words[at..]);
        words
    }

    /// The edits that make some splices, which must be in order.
    pub fn edits(&self, text: &str, splices: &[Splice]) -> Vec<Edit> {
        // Splices that follow one another on one line make one edit.
        let is_run = |first: &Splice, second: &Splice| {
            let at = second.range.start;
            let is_close = || {
                text[self.spans[at - 1].end as usize..self.spans[at].start as usize]
                    .trim_matches(' ')
                    .is_empty()
            };
            first.range.end == at
                && (first.range.is_empty() || second.range.is_empty() || is_close())
        };
        let runs = splices.chunk_by(is_run);
        let edit = |run: &[Splice]| {
            let words: Vec<&Word> = run.iter().flat_map(|splice| &splice.words).collect();
            self.edit(text, run[0].range.start..run[run.len() - 1].range.end, &words)
        };
        runs.map(edit).collect()
    }

    /// The edit that puts `words` in the place of those in `range`. The spaces on either side are
    /// set anew, but line breaks and comments stay where they are.
    fn edit(&self, text: &str, range: Range<usize>, words: &[&Word]) -> Edit {
        let left = range.start.checked_sub(1);
        let right = Some(range.end).filter(|&it| it < self.words.len());
        let mut span = match (range.is_empty(), left, right) {
            (false, ..) => self.spans[range.start].to(self.spans[range.end - 1]),
            (true, Some(left), _)
                if right.is_none() || matches!(words[0].class, Class::Close | Class::Comma) =>
            {
                self.spans[left].after()
            }
            _ => Span { end: self.spans[range.start].start, ..self.spans[range.start] },
        };
        let is_blank = |from: u32, to: u32| {
            text[from as usize..to as usize].trim_matches([' ', '\t']).is_empty()
        };
        let left = left.filter(|&it| is_blank(self.spans[it].end, span.start));
        let right = right.filter(|&it| is_blank(span.end, self.spans[it].start));
        span.start = left.map_or(span.start, |it| self.spans[it].end);
        span.end = right.map_or(span.end, |it| self.spans[it].start);

        let (left, right) = (left.map(|it| &self.words[it]), right.map(|it| &self.words[it]));
        let row: Vec<&Word> = left.into_iter().chain(words.iter().copied()).chain(right).collect();
        let mut new = String::new();
        for (index, word) in row.iter().enumerate() {
            new += if index > 0 { self.space(text, row[index - 1], word) } else { "" };
            let is_neighbour =
                (index == 0 && left.is_some()) || (index + 1 == row.len() && right.is_some());
            new += if is_neighbour { "" } else { &word.text };
        }
        Edit::replace(span, new).trimmed(text)
    }

    /// What goes between two words: what was there, if they stood together before.
    fn space<'t>(&self, text: &'t str, first: &Word, second: &Word) -> &'t str {
        if let (Some(Span { end: start, .. }), Some(Span { start: end, .. })) =
            (first.span, second.span)
            && start <= end
            && self.range(Span { start, end }).is_empty()
        {
            return &text[start as usize..end as usize];
        }
        let is_tight =
            first.class == Class::Open || matches!(second.class, Class::Close | Class::Comma);
        if is_tight { "" } else { " " }
    }
}
