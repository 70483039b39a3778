//! The changes that are worth trying at a call.

use super::change::Kind;
use super::phrase::{Class, Splice, Word};
use super::proposals::{Proposer, at};
use crate::blame::search::roles::Role;
use crate::syntax::print::ATOM;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Each two positions below `count`, the lesser first.
fn pairs_below(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |first| (first + 1..count).map(move |last| (first, last)))
}

impl Proposer<'_> {
    /// The changes to `function arguments`.
    pub(super) fn call(&mut self, function: ExprId, arguments: &[ExprId]) {
        let parts = [&[function], arguments].concat();
        self.regroup_arguments(arguments);
        // `min (3 4)` is two arguments, and not a call of `3`.
        if matches!(self.tree.exprs[function].kind, Expr::Literal(_))
            && matches!(self.checker.parents.role(Part::Expr(self.place)), Role::Argument(..))
        {
            let (outer, inner) = (self.outer(self.place), self.inner(self.place));
            let splices = self.surround(outer.clone(), inner.start - outer.start, "", "");
            self.offer(Kind::RemoveBrackets, &parts, splices);
        }
        self.reorder(&parts);
        self.add_or_drop(&parts);
        self.separate_parts(&parts);
        self.add_map(&parts);
    }

    /// `f a xs` to `map (f a) xs`.
    fn add_map(&mut self, parts: &[ExprId]) {
        let Some((&list, function)) = parts.split_last() else { return };
        let words = self.outer(function[0]).start..self.outer(function[function.len() - 1]).end;
        let (open, close) = if function.len() == 1 { ("map", "") } else { ("map (", ")") };
        self.offer(Kind::AddMap, &[function[0], list], self.surround(words, 0, open, close));
    }

    /// Puts round brackets round some neighbouring expressions.
    fn bracket(&self, run: &[ExprId]) -> Vec<Option<Splice>> {
        self.surround(self.outer(run[0]).start..self.outer(run[run.len() - 1]).end, 0, "(", ")")
    }

    /// Joins neighbouring arguments into one, or splits one into several.
    fn regroup_arguments(&mut self, arguments: &[ExprId]) {
        let given = arguments.len();
        for (first, last) in pairs_below(given) {
            let run = &arguments[first..=last];
            self.offer(Kind::BracketCall, run, self.bracket(run));
            self.offer(Kind::MakeTuple, run, [self.bracket(run), self.separate(run, ",")].concat());
            if run.len() > 2 {
                let nested: Vec<_> =
                    (0..run.len() - 1).flat_map(|start| self.bracket(&run[start..])).collect();
                self.offer(Kind::NestCalls, run, nested);
            }
            for rest in (last + 1..given - 1).map(|start| &arguments[start..]) {
                self.offer(
                    Kind::BracketCall,
                    arguments,
                    [self.bracket(run), self.bracket(rest)].concat(),
                );
            }
        }
        for &argument in arguments {
            let (outer, inner) = (self.outer(argument), self.inner(argument));
            match &self.tree.exprs[argument].kind {
                Expr::Tuple(parts) if parts.len() > 1 => {
                    let mut splices =
                        self.surround(outer.clone(), inner.start - outer.start + 1, "", "");
                    let is_bare = |part: &&ExprId| self.outer(**part) == self.inner(**part);
                    let compound = parts
                        .iter()
                        .filter(is_bare)
                        .filter(|&&part| self.tree.precedence(part) < ATOM);
                    splices.extend(compound.flat_map(|&part| self.bracket(&[part])));
                    self.offer(
                        Kind::SpreadTuple,
                        &[argument],
                        [splices, self.separate(parts, "")].concat(),
                    );
                }
                Expr::Apply(..) | Expr::Binary(..) => {
                    let splices = self.surround(outer.clone(), inner.start - outer.start, "", "");
                    self.offer(Kind::RemoveBrackets, &[argument], splices);
                }
                _ => {}
            }
        }
    }

    /// Swaps two parts of a call, or moves one argument past several.
    fn reorder(&mut self, parts: &[ExprId]) {
        for (first, last) in pairs_below(parts.len()) {
            let (ours, theirs) = (parts[first], parts[last]);
            if first > 0 || last == 1 {
                let kind = if first == 0 { Kind::SwapFunction } else { Kind::SwapArguments };
                self.offer(kind, &[ours, theirs], self.swap(ours, theirs));
            }
            if first > 0 && last > first + 1 {
                for (moved, to) in
                    [(ours, self.outer(theirs).end), (theirs, self.outer(ours).start)]
                {
                    let splices =
                        [self.put(self.outer(moved), ""), self.bring(at(to), self.outer(moved))];
                    self.offer(Kind::SwapArguments, &[moved], splices);
                }
            }
        }
    }

    /// Adds or leaves out an argument or a function.
    fn add_or_drop(&mut self, parts: &[ExprId]) {
        for &part in parts.iter().rev() {
            self.offer(Kind::AddArgument, &parts[..1], [self.put(at(self.outer(part).end), "_")]);
        }
        let whole = self.inner(self.place);
        self.offer(Kind::AddFunction, &parts[..1], [self.put(at(whole.start), "_")]);
        // Brackets that held the call are not wanted round what is left of it.
        let outer = self.outer(self.place);
        let is_one_left = parts.len() == 2;
        let keep = |this: &Self, kept: ExprId| {
            [
                this.put(outer.start..this.outer(kept).start, ""),
                this.put(this.outer(kept).end..outer.end, ""),
            ]
        };
        for (index, &part) in parts.iter().enumerate() {
            let kind = if index == 0 { Kind::DropFunction } else { Kind::DropArgument };
            match is_one_left {
                true => self.offer(kind, parts, keep(self, parts[1 - index])),
                false => self.offer(kind, &[part, parts[0]], [self.put(self.outer(part), "")]),
            }
            if index > 0 && index + 1 < parts.len() {
                self.offer(
                    kind,
                    &parts[index..],
                    [self.put(self.outer(part).start..whole.end, "")],
                );
            }
        }
    }

    /// What looks like a call may be several things that lack a comma or an operator between them.
    fn separate_parts(&mut self, parts: &[ExprId]) {
        let takes_commas = self.outer(self.place) != self.inner(self.place)
            || matches!(
                self.checker.parents.role(Part::Expr(self.place)),
                Role::Element(..) | Role::Component(_)
            );
        if takes_commas {
            self.offer(Kind::AddComma, parts, self.separate(parts, ","));
        }
        for pair in parts.windows(2) {
            let faults = [parts[0], pair[0], pair[1]];
            if takes_commas {
                self.offer(Kind::AddComma, &faults, self.separate(pair, ","));
            }
            for operator in ["++", ":", "*", "+", "."] {
                self.offer(Kind::AddOperator, &faults, self.separate(pair, operator));
            }
        }
        for &middle in &parts[1..parts.len() - 1] {
            let sign = match self.tree.name_of(middle).map(Name::as_str) {
                Some("and") => "&&",
                Some("or") => "||",
                _ => continue,
            };
            self.offer(Kind::WordOperator, parts, [self.put(self.outer(middle), sign)]);
        }
        match *parts {
            [_, middle, _]
                if let Some(name) = self.tree.name_of(middle).filter(|name| !is_symbolic(name)) =>
            {
                let word = Word::new(
                    Class::Operator,
                    format!("`{name}`"),
                    self.tree.exprs[middle].kind.clone(),
                );
                self.offer(
                    Kind::Backquotes,
                    parts,
                    [Some(Splice { range: self.outer(middle), words: vec![word] })],
                );
            }
            [_, index]
                if let Expr::List(elements) = &self.tree.exprs[index].kind
                    && let [only] = elements[..] =>
            {
                let (open, close) =
                    if self.tree.precedence(only) == ATOM { ("!!", "") } else { ("!! (", ")") };
                self.offer(Kind::Index, parts, self.surround(self.inner(index), 1, open, close));
            }
            _ => {}
        }
    }
}
