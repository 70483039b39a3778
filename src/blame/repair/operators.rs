//! The changes that are worth trying at an operator.

use super::change::Kind;
use super::phrase::{Class, Splice, Word};
use super::proposals::{Proposer, at, on};
use crate::syntax::print::ATOM;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// How many operands, on each side of an operator, new brackets may take in.
const REACH: usize = 4;

/// What people may mean when they write an operator by mistake.
fn confused_with(operator: &str) -> &'static [&'static str] {
    match operator {
        "+" => &["++", ":"],
        ":" => &["++", "+"],
        "++" => &[":", "+"],
        "^" | "&&" => &["++"],
        "==" => &["`eq`"],
        "/=" => &["`neq`"],
        "." => &["$"],
        "$" => &["."],
        _ => &[],
    }
}

impl Proposer<'_> {
    /// The changes to `left operator right`.
    pub(super) fn operation(&mut self, operator: ExprId, operands @ [left, right]: [ExprId; 2]) {
        let symbol = self.tree.name_of(operator).cloned().unwrap_or_default();
        let sign = self.inner(operator);
        let whole = self.inner(self.place);
        self.bracket_operation(sign.start, &operands);
        self.other_operators(operator, &operands);
        // Whoever writes an element after a call, as in `rev xs : x`, wants it at the end.
        let may_turn = !(matches!(symbol.as_str(), ":" | "++")
            && matches!(self.tree.exprs[left].kind, Expr::Apply(..)));
        if may_turn {
            self.offer(Kind::SwapOperands, &operands, self.swap(left, right));
        }
        let is_function = match self.tree.exprs[left].kind {
            Expr::Var(_, Some(binder)) => self.tree.binders[binder]
                .binding
                .is_some_and(|it| self.tree.bindings[it].arity() > 0),
            ref other => matches!(other, Expr::Var(..)),
        };
        if is_symbolic(&symbol) && is_function {
            let word = Word::new(
                Class::Operand,
                standalone(&symbol),
                self.tree.exprs[operator].kind.clone(),
            );
            self.offer(
                Kind::BareOperator,
                &operands,
                [Some(Splice { range: sign.clone(), words: vec![word] })],
            );
        }
        self.offer(Kind::DropOperand, &[left], [self.put(whole.start..sign.end, "")]);
        self.offer(Kind::DropOperand, &[right], [self.put(sign.start..whole.end, "")]);
        self.offer(Kind::DropOperator, &operands, [self.put(sign.clone(), "")]);
        match symbol.as_str() {
            ":" | "+" => {
                let (outer, inner) = (self.outer(right), self.inner(right));
                let element = self.surround(outer.clone(), usize::from(outer != inner), "[", "]");
                self.offer(
                    Kind::AppendElement,
                    &operands,
                    [vec![self.put(sign, "++")], element].concat(),
                );
            }
            "++" if may_turn => self.offer(
                Kind::Prepend,
                &operands,
                self.swap(left, right).into_iter().chain([self.put(sign, ":")]),
            ),
            "<" => self.compare(operands, "`eq` LT"),
            ">" => self.compare(operands, "`eq` GT"),
            "<=" => self.compare(operands, "`neq` GT"),
            ">=" => self.compare(operands, "`neq` LT"),
            _ => {}
        }
    }

    /// Writes another operator: here, and also wherever the phrase has this one.
    pub(super) fn other_operators(&mut self, operator: ExprId, operands: &[ExprId]) {
        let symbol = self.tree.name_of(operator).cloned().unwrap_or_default();
        // In ``a `gcd` b == 1``, an `eq` would check only because it groups differently.
        let parent = self.checker.parents.of(Part::Expr(self.place)).and_then(Part::as_expr);
        let is_beside_backquotes = self.outer(self.place) == self.inner(self.place)
            && parent.is_some_and(|it| self.tree.is_backquoted(it));
        for other in
            confused_with(&symbol).iter().filter(|it| !is_beside_backquotes || !it.starts_with('`'))
        {
            self.offer(Kind::OtherOperator, operands, [self.put(self.inner(operator), other)]);
            let words = self.phrase.words.iter().enumerate();
            let everywhere = words.filter(|(_, word)| word.text == symbol);
            let splices: Vec<_> = everywhere.map(|(at, _)| self.put(on(at), other)).collect();
            self.offer(Kind::OtherOperator, operands, splices);
        }
    }

    /// Brackets round an operator and a few operands on each side of it.
    fn bracket_operation(&mut self, sign: usize, operands: &[ExprId; 2]) {
        let words = &self.phrase.words;
        // The positions where a bracket could go, walking away from the operator. `inward` is the
        // bracket that such a walk meets when it enters a group, and `outward` when it leaves one.
        let edges = |positions: &mut dyn Iterator<Item = usize>,
                     inward: Class,
                     outward: Class|
         -> Vec<usize> {
            let mut depth = 0;
            let level = positions.map_while(|at| {
                let class = words[at].class;
                depth += i32::from(class == inward) - i32::from(class == outward);
                (depth > 0 || (depth == 0 && class != Class::Comma)).then_some((at, depth))
            });
            let edges =
                level.filter(|&(at, depth)| depth == 0 && words[at].class != Class::Operator);
            edges.map(|(at, _)| at).take(REACH).collect()
        };
        let starts = edges(&mut (0..sign).rev(), Class::Close, Class::Open);
        let ends = edges(&mut (sign + 1..words.len()), Class::Open, Class::Close);
        let mut faults = operands.to_vec();
        if let Expr::Apply(function, arguments) = &self.tree.exprs[operands[0]].kind {
            faults.extend([*function, arguments[arguments.len() - 1]]);
        }
        faults.extend(self.checker.parents.of(Part::Expr(self.place)).and_then(Part::as_expr));
        // `f x - 1`, spaced like that, is surely meant as a subtraction.
        let may_be_sign = self.phrase.touches_next(sign)
            || !matches!(self.tree.exprs[operands[0]].kind, Expr::Apply(..));
        if let ("-", Some(&end), true) = (words[sign].text.as_str(), ends.first(), may_be_sign) {
            self.offer(Kind::NegativeArgument, &faults, self.surround(sign..end + 1, 0, "(", ")"));
        }
        for &start in &starts {
            for &end in &ends {
                let brackets = self.surround(start..end + 1, 0, "(", ")");
                self.offer(Kind::BracketOperation, &faults, brackets);
            }
        }
    }

    /// Writes `compare left right` and then a test of its result, which works at any type.
    fn compare(&mut self, operands @ [left, right]: [ExprId; 2], test: &str) {
        let (left, right) = (self.outer(left), self.outer(right));
        let is_bare = |operand| {
            self.tree.precedence(operand) < ATOM && self.outer(operand) == self.inner(operand)
        };
        let [first, second] =
            operands.map(|operand| if is_bare(operand) { ("(", ")") } else { ("", "") });
        let splices = [
            self.put(at(left.start), &format!("compare {}", first.0)),
            self.put(left.end..right.start, &format!("{} {}", first.1, second.0)),
            self.put(at(right.end), &format!("{} {test}", second.1)),
        ];
        self.offer(Kind::Compare, &operands, splices);
    }

    /// Lisp's `(+ 1 2)`.
    pub(super) fn prefix_operator(&mut self, operator: ExprId, right: ExprId) {
        if let Expr::Apply(first, _) = self.tree.exprs[right].kind {
            let sign = self.inner(operator);
            let splices = [self.put(sign.clone(), ""), self.bring(at(self.outer(first).end), sign)];
            self.offer(Kind::Infix, &[right, first], splices);
        }
    }
}
