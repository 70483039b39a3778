//! The type of any expression or pattern.
//!
//! Most were recorded by the checker. The few that have no typing rule of their own, such as `_`,
//! are worked out from the parts round them.

use super::analysis::Typed;
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::store::Type;

impl Typed<'_> {
    /// The type of an expression or a pattern, if the checker reached it.
    pub fn type_of(&mut self, part: Part) -> Option<Type> {
        let record = self.record;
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

    /// The type at which a name is used. In the pattern `Just 1`, that is `Int -> Maybe Int`.
    pub fn instance(&mut self, part: Part) -> Option<Type> {
        match part {
            Part::Pattern(pattern) => self.record.constructors.get(&pattern).copied(),
            Part::Expr(_) => self.type_of(part),
        }
    }

    /// The span and the type of `f a`, if only that much of `f a b` is selected.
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
        let part = Part::Expr(expr);
        self.record.needed.get(&part).copied().unwrap_or_else(|| self.type_of(part))
    }

    fn parent(&self, child: Part) -> Option<Part> {
        let before = self.nesting.parts.iter().copied().take_while(|&part| part != child);
        let round = before.filter(|&part| self.tree.span(part).contains(self.tree.span(child)));
        round.last().filter(|&part| self.tree.children(part).contains(&child))
    }

    /// The type of a `_`, taken from the function, `case`, generator or pattern that holds it.
    fn type_of_wildcard(&self, wildcard: PatternId) -> Option<Type> {
        let Typed { tree, record, .. } = *self;
        let store = &self.env.store;
        let position = |patterns: &[PatternId]| patterns.iter().position(|&it| it == wildcard);
        let parameter = |function: Type, index: usize| Some(store.arrows(function).nth(index)?.0);
        let element = |list: Type| store.as_applied(list)?.1.first().copied();

        let binding = self.nesting.bindings_round(tree.patterns[wildcard].span).next()?;
        let binding = &tree.bindings[binding];
        if let Some(index) = binding.clauses.iter().find_map(|clause| position(&clause.patterns)) {
            return parameter(record.schemes.get(binding.binders().first()?)?.body, index);
        }

        match self.parent(Part::Pattern(wildcard))? {
            Part::Expr(parent) => match &tree.exprs[parent].kind {
                Expr::Case(subject, _) => record.seen_from_outside(Part::Expr(*subject)),
                Expr::Comprehension(_, qualifiers) => {
                    let list = qualifiers.iter().find_map(|qualifier| match *qualifier {
                        Qualifier::Generator(pattern, list) if pattern == wildcard => Some(list),
                        _ => None,
                    })?;
                    element(record.seen_from_outside(Part::Expr(list))?)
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

    /// The type of the constructor in `Pair a b` or `Inl a`. These calls have typing rules of their
    /// own, so the checker never looks the constructor up.
    fn type_of_introduction(&mut self, constructor: ExprId) -> Option<Type> {
        let call = self.parent(Part::Expr(constructor))?;
        let Expr::Apply(function, arguments) = &self.tree.exprs[call.as_expr()?].kind else {
            return None;
        };
        let result = *self.record.types.get(&call).filter(|_| *function == constructor)?;
        let parameters: Vec<Type> =
            arguments.iter().map(|&it| self.seen_from_outside(it)).collect::<Option<_>>()?;
        Some(self.env.store.curried(&parameters, result))
    }
}
