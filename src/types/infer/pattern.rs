//! The typing rules for patterns, and for the clauses made of them.

use super::expr::literal_type;
use super::{Engine, Event, Problem, Reason};
use crate::stack::deeper;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::store::Type;

impl Engine<'_> {
    /// The type of a function defined by clauses. `known` is a binding and the type it must have,
    /// which is passed down to the clauses so that a fault is noticed where it is.
    pub(super) fn function(
        &mut self,
        clauses: &[Clause],
        known: Option<(BindingId, Type)>,
    ) -> Type {
        let mut parameters = vec![None; clauses[0].patterns.len()];
        let result = match known {
            Some((binding, type_)) if !parameters.is_empty() => {
                let unknowns: Vec<_> = parameters
                    .iter_mut()
                    .map(|parameter| *parameter.insert(self.fresh()))
                    .collect();
                let result = self.fresh();
                let shape = self.env.store.curried(&unknowns, result);
                self.require(type_, shape, Part::Expr(clauses[0].body), Reason::Shape(binding));
                Some(result)
            }
            _ => known.map(|(_, type_)| type_),
        };
        let result = self.clauses(clauses, &mut parameters, result);
        parameters
            .into_iter()
            .flatten()
            .rfold(result, |result, parameter| self.env.store.function(parameter, result))
    }

    /// The patterns in each column have one type, and so do the bodies. Returns that of the bodies.
    pub(super) fn clauses(
        &mut self,
        clauses: &[Clause],
        columns: &mut [Option<Type>],
        mut result: Option<Type>,
    ) -> Type {
        for clause in clauses {
            let found = self.with_own_type_variables(|this| {
                columns
                    .iter_mut()
                    .zip(&clause.patterns)
                    .for_each(|(column, &pattern)| this.pattern_in(column, pattern));
                this.infer(clause.body)
            });
            self.agree(&mut result, found, Part::Expr(clause.body));
        }
        result.unwrap_or_else(|| self.fresh())
    }

    /// Infers a pattern that must have a type, if that is known yet. A plain variable just takes the type.
    pub(super) fn pattern_in(&mut self, shared: &mut Option<Type>, pattern: PatternId) {
        match (*shared, &self.tree.patterns[pattern].kind) {
            (Some(type_), Pattern::Var(binder)) => self.assume(*binder, type_),
            (Some(_), Pattern::Wildcard) => {}
            _ => {
                let found = self.pattern(pattern);
                self.agree(shared, found, Part::Pattern(pattern));
            }
        }
    }

    /// The type of the values that a pattern can match. Its variables enter the context, monomorphic.
    pub(super) fn pattern(&mut self, pattern: PatternId) -> Type {
        self.tell(Event::Enter(Part::Pattern(pattern)));
        let type_ = deeper(|| match &self.tree.patterns[pattern].kind {
            Pattern::Wildcard => self.fresh(),
            Pattern::Var(binder) => {
                let type_ = self.fresh();
                self.assume(*binder, type_);
                type_
            }
            Pattern::Literal(literal) => literal_type(literal),
            Pattern::Constructor(name, fields) => self.constructor_pattern(pattern, name, fields),
            Pattern::Tuple(parts) => {
                let types: Vec<_> = parts.iter().map(|&part| self.pattern(part)).collect();
                self.env.store.tuple(&types)
            }
            Pattern::List(elements) => {
                let mut shared = None;
                elements.iter().for_each(|&element| self.pattern_in(&mut shared, element));
                let element = shared.unwrap_or_else(|| self.fresh());
                self.env.store.list(element)
            }
            Pattern::As(binder, inner) => {
                let type_ = self.pattern(*inner);
                self.assume(*binder, type_);
                type_
            }
            Pattern::Annotated(inner, written) => {
                let type_ = self.pattern_annotation(*written);
                self.pattern_in(&mut Some(type_), *inner);
                type_
            }
            Pattern::Anything(parts) => self.any_pattern(parts),
        });
        self.observer.conclude(self.env, Part::Pattern(pattern), type_, self.level)
    }

    /// ```text
    ///  C : T1 → … → Tn → R, instantiated     each pᵢ : Tᵢ
    /// ────────────────────────────────────────────────────
    ///                   C p1 … pn : R
    /// ```
    fn constructor_pattern(
        &mut self,
        pattern: PatternId,
        name: &Name,
        fields: &[PatternId],
    ) -> Type {
        let Some(constructor) = self.look_up(&self.scope.constructors, name) else {
            self.unbound(Part::Pattern(pattern));
            return self.any_pattern(fields);
        };
        let declared = self.env.constructors[constructor].fields.len();
        if declared != fields.len() {
            self.problems.push(Problem::Fields(pattern, declared));
            self.tell(Event::Refused(Part::Pattern(pattern), "has the wrong number of fields"));
            return self.any_pattern(fields);
        }
        let mut type_ = self.constructor(Part::Pattern(pattern), name);
        for &field in fields {
            let (field_type, rest) = self
                .env
                .store
                .as_function(type_)
                .expect("a constructor has an arrow for each field");
            self.pattern_in(&mut Some(field_type), field);
            type_ = rest;
        }
        type_
    }

    fn any_pattern(&mut self, parts: &[PatternId]) -> Type {
        parts.iter().for_each(|&part| _ = self.pattern(part));
        self.fresh()
    }
}
