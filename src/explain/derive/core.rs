//! Rewrites a term with the textbook's forms alone: one argument to a call, one parameter to a
//! lambda, two parts to a tuple, one binding to a `let`, and no parameters on the left of `=`.

use rustc_hash::FxHashSet;

use crate::limits;
use crate::source::Span;
use crate::syntax::groups;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::Introduction;

/// A term in core form, as two trees with the same ids.
pub struct Core {
    /// What is checked: `f a b` is `(f a) b`.
    pub tree: Tree,
    /// How each part is written: `f a b` stays as it is, and there is a new part `f a`.
    pub shown: Tree,
}

struct Rewriter {
    /// The original, and the parts that are added to it.
    shown: Tree,
    /// The expressions whose core form differs from how they are shown, with that form.
    exprs: Vec<(ExprId, Expr)>,
    /// The same for bindings.
    bindings: Vec<(BindingId, Binding)>,
    /// Every name in the original, which a new parameter must not take.
    taken: FxHashSet<Name>,
}

impl Core {
    /// The core form of a question, unless it has more parts than a derivation may have steps.
    pub fn of(tree: &Tree, env: &Environment, scope: &Scope) -> Option<Core> {
        let roots = tree.top.iter().flat_map(|&it| tree.bindings[it].parts());
        if tree.descendants(roots).nth(limits::DERIVATION_STEPS).is_some() {
            return None;
        }
        let mentioned = tree.exprs.iter().filter_map(|(expr, _)| tree.name_of(expr));
        let taken =
            mentioned.chain(tree.binders.iter().map(|(_, binder)| &binder.name)).cloned().collect();
        let mut rewriter =
            Rewriter { shown: tree.clone(), exprs: Vec::new(), bindings: Vec::new(), taken };
        for &binding in &tree.top {
            rewriter.binding(binding, 0);
        }
        // Parts that are added on the way are reached in their turn.
        let mut next = 0;
        while next < rewriter.shown.exprs.len() {
            let expr = ExprId::new(next);
            if Introduction::at(expr, &rewriter.shown, env, scope).is_none() {
                let core = rewriter.expr(expr);
                rewriter.exprs.extend(core.map(|core| (expr, core)));
            }
            next += 1;
        }
        let mut core = rewriter.shown.clone();
        for (expr, kind) in rewriter.exprs {
            core.exprs[expr].kind = kind;
        }
        for (id, binding) in rewriter.bindings {
            core.bindings[id] = binding;
        }
        Some(Core { tree: core, shown: rewriter.shown })
    }
}

impl Rewriter {
    fn span(&self, first: Part, last: ExprId) -> Span {
        self.shown.span(first).to(self.shown.exprs[last].outer)
    }

    /// The core form of an expression in terms of its parts, if it is not that already.
    fn expr(&mut self, id: ExprId) -> Option<Expr> {
        Some(match &self.shown.exprs[id].kind.clone() {
            Expr::Apply(function, arguments)
                if let [first @ .., previous, last] = &arguments[..] =>
            {
                let partial = Expr::Apply(*function, [first, &[*previous]].concat());
                let span = self.span(Part::Expr(*function), *previous);
                Expr::Apply(self.shown.add(partial, span), vec![*last])
            }
            &Expr::Binary(operator, [left, right]) => {
                let span = self.span(Part::Expr(left), operator);
                Expr::Apply(self.shown.add(Expr::Apply(operator, vec![left]), span), vec![right])
            }
            Expr::Lambda(clause) if clause.patterns.len() > 1 => {
                Expr::Lambda(self.with_parameters(clause, 1))
            }
            Expr::Tuple(parts) if let [first, second, .., last] = parts[..] => {
                let span = self.span(Part::Expr(second), last);
                Expr::Tuple(vec![first, self.shown.add(Expr::Tuple(parts[1..].to_vec()), span)])
            }
            &Expr::Recfun(binding) => {
                let itself = self.shown.bindings[binding].binders()[0];
                let has_signature = self.shown.binders[itself].signature.is_some();
                self.binding(binding, usize::from(!has_signature));
                return None;
            }
            Expr::Let(block, body) => {
                self.binding(block[0], 0);
                Expr::Let(vec![block[0]], self.rest_of_block(Expr::Let, &block[1..], *body))
            }
            kind @ Expr::Comprehension(..) => {
                for &binding in kind.plain_blocks().flatten() {
                    self.binding(binding, 0);
                }
                return None;
            }
            Expr::LetRec(block, body) | Expr::Where(block, body) => {
                // Each group of bindings that use one another gets a `letrec` of its own, inside
                // the groups that it uses.
                let first = groups::for_evaluation(&self.shown, block).swap_remove(0);
                let rest: Vec<_> =
                    block.iter().copied().filter(|it| !first.members.contains(it)).collect();
                for &later in &rest {
                    self.shown.bindings[later].uses.retain(|used| !first.members.contains(used));
                }
                for &member in &first.members {
                    self.binding(member, 0);
                }
                let body = self.rest_of_block(Expr::LetRec, &rest, *body);
                if first.is_recursive {
                    Expr::LetRec(first.members, body)
                } else {
                    Expr::Let(first.members, body)
                }
            }
            _ => return None,
        })
    }

    /// The body of a `let`, inside another `let` for the bindings that are left, if there are any.
    fn rest_of_block(
        &mut self,
        form: fn(Vec<BindingId>, ExprId) -> Expr,
        rest: &[BindingId],
        body: ExprId,
    ) -> ExprId {
        let Some(&next) = rest.first() else { return body };
        let (start, end) = (self.shown.bindings[next].span(), self.shown.exprs[body].outer);
        self.shown.add(form(rest.to_vec(), body), start.min(end).to(start.max(end)))
    }

    /// A clause with at most `count` parameters, and a lambda for the others.
    fn with_parameters(&mut self, clause: &Clause, count: usize) -> Clause {
        let (own, later) = clause.patterns.split_at(count.min(clause.patterns.len()));
        let Some(&next) = later.first() else { return clause.clone() };
        let span = self.span(Part::Pattern(next), clause.body);
        let lambda = Expr::Lambda(Clause { patterns: later.to_vec(), body: clause.body, span });
        Clause { patterns: own.to_vec(), body: self.shown.add(lambda, span), span: clause.span }
    }

    /// Leaves a binding with one clause, of at most `count` parameters.
    fn binding(&mut self, id: BindingId, count: usize) {
        let mut binding = self.shown.bindings[id].clone();
        let clause = match &binding.clauses[..] {
            [only] => only.clone(),
            clauses => self.as_case(clauses, binding.span()),
        };
        binding.clauses = vec![self.with_parameters(&clause, count)];
        self.bindings.push((id, binding));
    }

    /// `f p q = a; f r s = b` is `f x y = case (x, y) of (p, q) -> a; (r, s) -> b`.
    fn as_case(&mut self, clauses: &[Clause], span: Span) -> Clause {
        let names = ["x", "y", "z"]
            .map(Name::from)
            .into_iter()
            .chain((1..).map(|number| format!("x{number}").into()));
        let names: Vec<Name> = names
            .filter(|name| !self.taken.contains(name))
            .take(clauses[0].patterns.len())
            .collect();
        let tree = &mut self.shown;
        let patterns: Vec<_> =
            names.into_iter().map(|name| tree.variable_pattern(Node::new(name, span))).collect();
        let binders = tree.binders_in(&patterns);
        let variables: Vec<_> = binders
            .into_iter()
            .map(|it| tree.add(Expr::Var(tree.binders[it].name.clone(), Some(it)), span))
            .collect();
        let subject =
            if let [only] = variables[..] { only } else { tree.add(Expr::Tuple(variables), span) };
        let alternative = |clause: &Clause| match clause.patterns[..] {
            [_] => clause.clone(),
            _ => Clause {
                patterns: vec![
                    tree.patterns
                        .add(Node::new(Pattern::Tuple(clause.patterns.clone()), clause.span)),
                ],
                ..*clause
            },
        };
        let case = Expr::Case(subject, clauses.iter().map(alternative).collect());
        Clause { patterns, body: tree.add(case, span), span }
    }
}
