//! From the words of a changed phrase back to a tree. This is many times quicker than the parser, which has the last word.

use super::phrase::{Class, Word};
use crate::source::Span;
use crate::syntax::fixity::{Grouping, NEGATION};
use crate::syntax::tree::*;

/// Adds the expression that some words make, if they make one. Also returns the gap among them, if there is one.
pub fn regroup(tree: &mut Tree, words: &[&Word]) -> Option<(ExprId, Option<ExprId>)> {
    let mut reader = Reader { tree, words, at: 0, gap: None };
    let expr = reader.operation(0)?;
    (reader.at == words.len()).then_some((expr, reader.gap))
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

    /// Adds a node for the words from `start` to here. If they are as they were, so is its span.
    fn add(&mut self, kind: Expr, start: usize) -> ExprId {
        let ends = self.words[start].span.zip(self.words[self.at - 1].span);
        self.tree
            .exprs
            .add(Node::new(kind, ends.map_or(Span::default(), |(first, last)| first.to(last))))
    }

    fn leaf(&mut self) -> Option<ExprId> {
        let word = self.words[self.at];
        self.at += 1;
        let leaf = word.node.or_else(|| Some(self.add(word.meaning.clone()?, self.at - 1)))?;
        self.gap = if word.is_gap() { Some(leaf) } else { self.gap };
        Some(leaf)
    }

    /// Operands joined by operators that bind at least this tightly.
    fn operation(&mut self, least: u8) -> Option<ExprId> {
        let start = self.at;
        let mut left = if self.is_at("-") {
            self.at += 1;
            let operand = self.operation(NEGATION + 1)?;
            self.add(Expr::Negate(operand), start)
        } else {
            self.call()?
        };
        while self.class(0) == Some(Class::Operator) && self.class(1) != Some(Class::Close) {
            let operator = self.leaf()?;
            let (precedence, grouping) = self.tree.fixity(operator);
            if precedence < least {
                self.at -= 1;
                break;
            }
            let right = self.operation(precedence + u8::from(grouping != Grouping::Right))?;
            left = self.add(Expr::Binary(operator, [left, right]), start);
        }
        Some(left)
    }

    fn call(&mut self) -> Option<ExprId> {
        let (start, function, mut arguments) = (self.at, self.operand()?, Vec::new());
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

    fn bracketed(&mut self) -> Option<ExprId> {
        let (start, is_round) = (self.at, self.is_at("("));
        self.at += 1;
        let is_section = |this: &Self| is_round && this.class(0) == Some(Class::Operator);
        let before = if is_section(self) && !self.is_at("-") { Some(self.leaf()?) } else { None };
        let mut parts = Vec::new();
        while self.class(0)? != Class::Close && (parts.is_empty() || self.is_at(",")) {
            self.at += usize::from(!parts.is_empty());
            parts.push(self.operation(0)?);
        }
        let after = if is_section(self) { Some(self.leaf()?) } else { None };
        self.is_at(if is_round { ")" } else { "]" }).then(|| self.at += 1)?;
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
