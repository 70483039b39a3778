//! The types of the parts that have no typing rule of their own, found from those round them.

use super::analysis::Typed;
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::store::Type;

impl Typed<'_> {
    /// The type of an expression or a pattern, if the checker came to it.
    pub fn type_of(&mut self, part: Part) -> Option<Type> {
        let record = &self.analysis.record;
        record.types.get(&part).copied().or_else(|| match part {
            Part::Pattern(pattern)
                if let Pattern::Var(binder) = self.tree.patterns[pattern].kind =>
            {
                record.schemes.get(&binder).map(|scheme| scheme.body)
            }
            Part::Pattern(pattern) => self.type_of_wildcard(pattern),
            Part::Expr(expr) => self.type_of_introduction(expr),
        })
    }

    /// The type at which a name is used: for the constructor of a pattern, that is not the type of the pattern.
    pub fn instance(&mut self, part: Part) -> Option<Type> {
        match part {
            Part::Pattern(pattern) => self.analysis.record.constructors.get(&pattern).copied(),
            Part::Expr(_) => self.type_of(part),
        }
    }

    /// `f a`, if that much of `f a b` is selected, with its type.
    pub fn partial_application(&mut self, part: Part, selection: Span) -> Option<(Span, Type)> {
        let Expr::Apply(function, arguments) = &self.tree.exprs[part.as_expr()?].kind else {
            return None;
        };
        let outer = |expr: ExprId| self.tree.exprs[expr].outer;
        let last = arguments[..arguments.len() - 1]
            .iter()
            .position(|&it| selection.end <= outer(it).end)?;
        let span = outer(*function).to(outer(arguments[last]));
        let type_ = self.seen_from_outside(*function).filter(|_| span.contains(selection))?;
        Some((span, self.env.store.arrows(type_).nth(last)?.1))
    }

    /// The type that the surroundings of an expression were given.
    pub fn seen_from_outside(&mut self, expr: ExprId) -> Option<Type> {
        self.analysis
            .record
            .needed
            .get(&Part::Expr(expr))
            .copied()
            .unwrap_or_else(|| self.type_of(Part::Expr(expr)))
    }

    fn parent(&self, child: Part) -> Option<Part> {
        let before = self.reading.parts.iter().copied().take_while(|&part| part != child);
        let round = before.filter(|&part| self.tree.span(part).contains(self.tree.span(child)));
        round.last().filter(|&part| self.tree.children(part).contains(&child))
    }

    /// A `_` whose type is known already is given none.
    fn type_of_wildcard(&self, wildcard: PatternId) -> Option<Type> {
        let (tree, store, record) = (self.tree, &self.env.store, &self.analysis.record);
        let position = |patterns: &[PatternId]| patterns.iter().position(|&it| it == wildcard);
        let parameter = |type_: Type, index: usize| {
            store.arrows(type_).nth(index).map(|(parameter, _)| parameter)
        };
        let binding =
            &tree.bindings[self.reading.bindings_round(tree.patterns[wildcard].span).next()?];
        if let Some(index) = binding.clauses.iter().find_map(|clause| position(&clause.patterns)) {
            return parameter(record.schemes.get(binding.binders().first()?)?.body, index);
        }
        let seen = |expr| {
            record
                .needed
                .get(&Part::Expr(expr))
                .copied()
                .unwrap_or(record.types.get(&Part::Expr(expr)).copied())
        };
        let element = |list: Type| store.as_applied(list)?.1.first().copied();
        match self.parent(Part::Pattern(wildcard))? {
            Part::Expr(parent) => match &tree.exprs[parent].kind {
                Expr::Case(subject, _) => seen(*subject),
                Expr::Comprehension(_, qualifiers) => {
                    qualifiers.iter().find_map(|qualifier| match *qualifier {
                        Qualifier::Generator(pattern, list) if pattern == wildcard => {
                            element(seen(list)?)
                        }
                        _ => None,
                    })
                }
                _ => None,
            },
            whole @ Part::Pattern(parent) => match &tree.patterns[parent].kind {
                Pattern::Constructor(_, fields) => {
                    parameter(*record.constructors.get(&parent)?, position(fields)?)
                }
                Pattern::List(_) => element(*record.types.get(&whole)?),
                Pattern::Annotated(..) => record.types.get(&whole).copied(),
                _ => None,
            },
        }
    }

    /// `Pair a b` and `Inl a` have rules of their own, which do not look the constructor up.
    fn type_of_introduction(&mut self, constructor: ExprId) -> Option<Type> {
        let call = self.parent(Part::Expr(constructor))?;
        let Expr::Apply(function, arguments) = &self.tree.exprs[call.as_expr()?].kind else {
            return None;
        };
        let result = *self.analysis.record.types.get(&call).filter(|_| *function == constructor)?;
        let parameters: Vec<Type> =
            arguments.iter().map(|&it| self.seen_from_outside(it)).collect::<Option<_>>()?;
        Some(self.env.store.curried(&parameters, result))
    }
}
