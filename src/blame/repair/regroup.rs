//! Builds the tree for the words of a changed phrase. Hundreds are tried for one mistake, and
//! this is many times quicker than the parser. The gate has the parser read each fix.

use super::phrase::{Class, Word};
use crate::source::Span;
use crate::syntax::fixity::{Grouping, NEGATION};
use crate::syntax::precedence::{Link, group};
use crate::syntax::tree::*;

/// The expression that some words make.
#[derive(Clone, Copy)]
pub struct Regrouped {
    /// All of it.
    pub whole: ExprId,
    /// The gap in it, if there is one.
    pub gap: Option<ExprId>,
}

/// Adds to a tree the expression that some words make, if they make one.
pub fn regroup(tree: &mut Tree, words: &[&Word]) -> Option<Regrouped> {
    let mut reader = Reader { tree, words, at: 0, gap: None };
    let whole = reader.operation()?;
    (reader.at == words.len()).then_some(Regrouped { whole, gap: reader.gap })
}

/// An operand or an operator, with the positions of its first word and of the word after its last.
#[derive(Clone, Copy)]
struct Placed {
    expr: ExprId,
    start: usize,
    end: usize,
}

struct Reader<'a> {
    tree: &'a mut Tree,
    words: &'a [&'a Word],
    at: usize,
    gap: Option<ExprId>,
}

impl Reader<'_> {
    fn class(&self, ahead: usize) -> Option<Class> {
        self.words.get(self.at + ahead).map(|word| word.class)
    }

    fn is_at(&self, text: &str) -> bool {
        self.words.get(self.at).is_some_and(|word| word.text == text)
    }

    /// Adds a node for the words from `start` to here.
    fn add(&mut self, kind: Expr, start: usize) -> ExprId {
        self.add_between(kind, start, self.at)
    }

    /// Adds a node for some words. If its first and last are the user's own, it keeps their span.
    fn add_between(&mut self, kind: Expr, start: usize, end: usize) -> ExprId {
        let ends = self.words[start].span.zip(self.words[end - 1].span);
        let span = ends.map_or(Span::default(), |(first, last)| first.to(last));
        self.tree.exprs.add(Node::new(kind, span))
    }

    fn placed(&mut self, read: fn(&mut Self) -> Option<ExprId>) -> Option<Placed> {
        let start = self.at;
        Some(Placed { expr: read(self)?, start, end: self.at })
    }

    fn leaf(&mut self) -> Option<ExprId> {
        let word = self.words[self.at];
        self.at += 1;
        let leaf = word.node.or_else(|| Some(self.add(word.meaning.clone()?, self.at - 1)))?;
        if word.is_gap() {
            self.gap = Some(leaf);
        }
        Some(leaf)
    }

    /// A chain of operands, operators and minus signs.
    fn operation(&mut self) -> Option<ExprId> {
        let mut links = Vec::new();
        let last = loop {
            while self.is_at("-") {
                links.push((Link::Prefix(self.placed(Self::leaf)?), (NEGATION, Grouping::Left)));
            }
            let operand = self.placed(Self::call)?;
            if self.class(0) != Some(Class::Operator) || self.class(1) == Some(Class::Close) {
                break operand;
            }
            let operator = self.placed(Self::leaf)?;
            links.push((Link::Infix(operand, operator), self.tree.fixity(operator.expr)));
        };
        let grouped = group(links, last, |link, right| {
            let (kind, start) = match link {
                Link::Prefix(sign) => (Expr::Negate(right.expr), sign.start),
                Link::Infix(left, operator) => {
                    (Expr::Binary(operator.expr, [left.expr, right.expr]), left.start)
                }
            };
            Placed { expr: self.add_between(kind, start, right.end), start, end: right.end }
        });
        grouped.clash.is_none().then_some(grouped.whole.expr)
    }

    fn call(&mut self) -> Option<ExprId> {
        let start = self.at;
        let function = self.operand()?;
        let mut arguments = Vec::new();
        while matches!(self.class(0), Some(Class::Operand | Class::Open)) {
            arguments.push(self.operand()?);
        }
        Some(if arguments.is_empty() {
            function
        } else {
            self.add(Expr::Apply(function, arguments), start)
        })
    }

    fn operand(&mut self) -> Option<ExprId> {
        match self.class(0)? {
            Class::Open => self.bracketed(),
            Class::Operand => {
                let leaf = self.leaf()?;
                // A lambda, a `let` or the like would swallow whatever followed it.
                let is_last = matches!(self.class(0), None | Some(Class::Close | Class::Comma));
                (is_last || self.tree.precedence(leaf) > 0).then_some(leaf)
            }
            _ => None,
        }
    }

    /// A list, a tuple, a section, or an expression in round brackets.
    fn bracketed(&mut self) -> Option<ExprId> {
        let start = self.at;
        let is_round = self.is_at("(");
        self.at += 1;
        let is_section = |this: &Self| is_round && this.class(0) == Some(Class::Operator);
        let before = if is_section(self) && !self.is_at("-") { Some(self.leaf()?) } else { None };
        let mut parts = Vec::new();
        while self.class(0)? != Class::Close && (parts.is_empty() || self.is_at(",")) {
            self.at += usize::from(!parts.is_empty());
            parts.push(self.operation()?);
        }
        let after = if is_section(self) { Some(self.leaf()?) } else { None };
        if !self.is_at(if is_round { ")" } else { "]" }) {
            return None;
        }
        self.at += 1;
        let kind = match (before, &parts[..], after) {
            (None, _, None) if !is_round => Expr::List(parts),
            (None, &[only], None) => return Some(only),
            (None, [_, _, ..], None) => Expr::Tuple(parts),
            (Some(operator), &[right], None) => Expr::RightSection(operator, right),
            (None, &[left], Some(operator)) => Expr::LeftSection(operator, left),
            _ => return None,
        };
        Some(self.add(kind, start))
    }
}
