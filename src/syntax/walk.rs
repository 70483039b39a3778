//! Going over a tree without caring what each node is.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::tree::*;
use crate::source::Span;

/// An expression or a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// An expression.
    Expr(ExprId),
    /// A pattern.
    Pattern(PatternId),
}

impl Part {
    /// The expression, if it is one.
    pub fn as_expr(self) -> Option<ExprId> {
        if let Part::Expr(expr) = self { Some(expr) } else { None }
    }
}

impl Pattern {
    /// The patterns directly inside this one.
    pub fn children(&self) -> &[PatternId] {
        match self {
            Pattern::Wildcard | Pattern::Var(_) | Pattern::Literal(_) => &[],
            Pattern::Constructor(_, parts)
            | Pattern::Tuple(parts)
            | Pattern::List(parts)
            | Pattern::Anything(parts) => parts,
            Pattern::As(_, inner) | Pattern::Annotated(inner, _) => std::slice::from_ref(inner),
        }
    }
}

impl Clause {
    /// Its patterns, then its body.
    pub fn parts(&self) -> impl Iterator<Item = Part> {
        self.patterns.iter().map(|&pattern| Part::Pattern(pattern)).chain([Part::Expr(self.body)])
    }
}

impl Binding {
    /// The patterns and bodies of its clauses, after its own pattern if it has one.
    pub fn parts(&self) -> impl Iterator<Item = Part> {
        let own = match self.target {
            Target::Pattern(pattern, _) => Some(Part::Pattern(pattern)),
            _ => None,
        };
        own.into_iter().chain(self.clauses.iter().flat_map(Clause::parts))
    }
}

impl Qualifier {
    /// The variables that it binds.
    pub fn binders(&self, tree: &Tree) -> Vec<BinderId> {
        match self {
            Qualifier::Generator(pattern, _) => tree.binders_in(&[*pattern]),
            Qualifier::Guard(_) => Vec::new(),
            Qualifier::Let(block) => {
                block.iter().flat_map(|&id| tree.bindings[id].binders()).copied().collect()
            }
        }
    }

    /// Its parts, in the order that they are checked: a generator's list comes before its pattern.
    pub fn parts(&self, tree: &Tree) -> Vec<Part> {
        match self {
            Qualifier::Generator(pattern, list) => vec![Part::Expr(*list), Part::Pattern(*pattern)],
            Qualifier::Guard(condition) => vec![Part::Expr(*condition)],
            Qualifier::Let(block) => {
                block.iter().flat_map(|&binding| tree.bindings[binding].parts()).collect()
            }
        }
    }
}

impl Expr {
    /// The function of a call, or the operator of an operation or a section.
    pub fn function(&self) -> Option<ExprId> {
        match *self {
            Expr::Apply(function, _) | Expr::Binary(function, _) => Some(function),
            Expr::LeftSection(operator, _) | Expr::RightSection(operator, _) => Some(operator),
            _ => None,
        }
    }

    /// The `let` blocks directly in it: its own if it is a `let`, or those of a comprehension.
    pub fn plain_blocks(&self) -> impl Iterator<Item = &[BindingId]> {
        let (own, qualifiers) = match self {
            Expr::Let(block, _) => (Some(&block[..]), &[][..]),
            Expr::Comprehension(_, qualifiers) => (None, &qualifiers[..]),
            _ => (None, &[][..]),
        };
        let blocks = qualifiers
            .iter()
            .filter_map(|it| if let Qualifier::Let(block) = it { Some(&block[..]) } else { None });
        own.into_iter().chain(blocks)
    }
}

impl Tree {
    /// Where a part stands.
    pub fn span(&self, part: Part) -> Span {
        match part {
            Part::Expr(expr) => self.exprs[expr].span,
            Part::Pattern(pattern) => self.patterns[pattern].span,
        }
    }

    /// Calls `visit` on each part directly inside `part`.
    pub fn for_each_child(&self, part: Part, mut visit: impl FnMut(Part)) {
        self.visit_children(part, &mut visit);
    }

    /// The same with a `dyn` visitor, so that this is compiled once rather than for each caller.
    fn visit_children(&self, part: Part, visit: &mut dyn FnMut(Part)) {
        let expr = match part {
            Part::Expr(expr) => &self.exprs[expr].kind,
            Part::Pattern(pattern) => {
                let children = self.patterns[pattern].kind.children();
                return children.iter().copied().map(Part::Pattern).for_each(visit);
            }
        };
        let mut exprs = |exprs: &[ExprId]| exprs.iter().for_each(|&child| visit(Part::Expr(child)));
        match expr {
            Expr::Literal(_) | Expr::Var(..) | Expr::Constructor(_) => {}
            Expr::Hole | Expr::Anything => {}
            Expr::Apply(function, arguments) => {
                exprs(&[*function]);
                exprs(arguments);
            }
            Expr::Binary(operator, [left, right]) => exprs(&[*left, *operator, *right]),
            Expr::LeftSection(operator, left) => exprs(&[*left, *operator]),
            Expr::RightSection(operator, right) => exprs(&[*operator, *right]),
            Expr::Negate(inner) | Expr::Annotated(inner, _) => exprs(&[*inner]),
            Expr::If(condition, [then, otherwise]) => exprs(&[*condition, *then, *otherwise]),
            Expr::Guards(guards) => {
                for &(condition, result) in guards {
                    exprs(&[condition, result]);
                }
            }
            Expr::Tuple(parts) | Expr::List(parts) | Expr::Range(parts, _) => exprs(parts),
            Expr::Comprehension(element, qualifiers) => {
                let parts = qualifiers.iter().flat_map(|qualifier| qualifier.parts(self));
                parts.chain([Part::Expr(*element)]).for_each(visit);
            }
            Expr::Lambda(clause) => clause.parts().for_each(visit),
            Expr::Recfun(binding) => self.bindings[*binding].parts().for_each(visit),
            Expr::Let(block, body) | Expr::LetRec(block, body) | Expr::Where(block, body) => {
                let parts = block.iter().flat_map(|&binding| self.bindings[binding].parts());
                parts.chain([Part::Expr(*body)]).for_each(visit);
            }
            Expr::Case(subject, clauses) => {
                exprs(&[*subject]);
                clauses.iter().flat_map(Clause::parts).for_each(visit);
            }
        }
    }

    /// The parts directly inside `part`.
    pub fn children(&self, part: Part) -> Vec<Part> {
        let mut children = Vec::new();
        self.for_each_child(part, |child| children.push(child));
        children
    }

    /// The roots and everything inside them, each part before its children.
    pub fn descendants(&self, roots: impl IntoIterator<Item = Part>) -> impl Iterator<Item = Part> {
        let mut pending = Vec::from_iter(roots);
        pending.reverse();
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            let first_child = pending.len();
            self.for_each_child(part, |child| pending.push(child));
            pending[first_child..].reverse();
            Some(part)
        })
    }

    /// Every signature and annotation in the bindings, in the order of the text.
    pub fn annotations(&self) -> Vec<TypeExprId> {
        let roots = self.top.iter().flat_map(|&binding| self.bindings[binding].parts());
        let annotation = |part| match part {
            Part::Expr(expr) if let Expr::Annotated(_, type_) = self.exprs[expr].kind => {
                Some(type_)
            }
            Part::Pattern(pattern)
                if let Pattern::Annotated(_, type_) = self.patterns[pattern].kind =>
            {
                Some(type_)
            }
            _ => None,
        };
        let signatures =
            self.binders.iter().filter_map(|(_, binder)| binder.binding.and(binder.signature));
        let mut all: Vec<_> =
            self.descendants(roots).filter_map(annotation).chain(signatures).collect();
        all.sort_by_key(|&type_| self.types[type_].span);
        all
    }

    /// A written type and everything inside it, parents first. Each part comes with whether it is a
    /// name that a `forall` binds.
    pub fn parts_of_type(&self, root: TypeExprId) -> Vec<(TypeExprId, bool)> {
        let mut pending = vec![root];
        let mut parts = Vec::new();
        let mut bound = FxHashSet::default();
        while let Some(part) = pending.pop() {
            let kind = &self.types[part].kind;
            let is_bound = match kind {
                TypeExpr::Var(name) | TypeExpr::Apply(name, _) => bound.contains(name),
                TypeExpr::Wildcard | TypeExpr::Forall(..) => false,
            };
            parts.push((part, is_bound));
            match kind {
                TypeExpr::Apply(_, arguments) => pending.extend(arguments.iter().rev()),
                TypeExpr::Forall(names, body) => {
                    bound.extend(names);
                    pending.push(*body);
                }
                _ => {}
            }
        }
        parts
    }

    /// The variables in scope at a place, innermost first, without those that are shadowed.
    pub fn visible_at(&self, place: Span) -> Vec<BinderId> {
        let scopes = self.binders.iter().map(|(id, binder)| (id, binder.scope));
        let mut visible: Vec<_> = scopes.filter(|(_, scope)| scope.contains(place)).collect();
        // In `[x + 1 | x <- xs]`, the `x` is also in scope in the element, which comes before it.
        for (_, node) in self.exprs.iter() {
            if let Expr::Comprehension(element, qualifiers) = &node.kind
                && let scope = self.exprs[*element].outer
                && scope.contains(place)
            {
                let binders = qualifiers.iter().flat_map(|qualifier| qualifier.binders(self));
                visible.extend(binders.map(|binder| (binder, scope)));
            }
        }
        visible.sort_by_key(|&(id, scope)| {
            (Reverse(scope.start), scope.end, Reverse(self.binders[id].span.start))
        });
        let mut seen = FxHashSet::default();
        let innermost_first = visible.into_iter().map(|(id, _)| id);
        innermost_first.filter(|&id| seen.insert(&self.binders[id].name)).collect()
    }

    /// The variables that some patterns bind, from left to right.
    pub fn binders_in(&self, patterns: &[PatternId]) -> Vec<BinderId> {
        let (mut binders, mut pending) = (Vec::new(), Vec::new());
        for &root in patterns {
            let mut next = Some(root);
            while let Some(pattern) = next {
                let kind = &self.patterns[pattern].kind;
                if let Pattern::Var(binder) | Pattern::As(binder, _) = *kind {
                    binders.push(binder);
                }
                pending.extend(kind.children().iter().rev());
                next = pending.pop();
            }
        }
        binders
    }
}
