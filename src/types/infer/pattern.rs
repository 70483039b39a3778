//! The typing rules for patterns, and for the clauses made of them.

use super::engine::Engine;
use super::equation::Reason;
use super::expr::literal_type;
use super::observer::Event;
use super::problem::Problem;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::store::Type;

impl Engine<'_> {
    /// ```text
    ///  in each clause:  each pᵢ : Aᵢ, binding Γᵢ     Γ, Γ1, …, Γn ⊢ e : R
    /// ────────────────────────────────────────────────────────────────────
    ///                 Γ ⊢ f p1 … pn = e : A1 → … → An → R
    /// ```
    pub(super) fn function(&mut self, clauses: &[Clause]) -> Type {
        let mut parameters = vec![None; clauses[0].patterns.len()];
        let result = self.clauses(clauses, &mut parameters, None);
        self.function_type(&parameters, result)
    }

    /// The same rule for a binding whose type is `known`, from its signature or its recursive
    /// calls. The clauses are checked against that type, so an error is noticed in the clause.
    pub(super) fn known_function(&mut self, id: BindingId, known: Type) -> Type {
        let binding = &self.tree.bindings[id];
        let parameters = (0..binding.arity()).map(|_| Some(self.fresh()));
        let mut parameters: Vec<_> = parameters.collect();
        let mut result = known;
        if !parameters.is_empty() {
            result = self.fresh();
            let shape = self.function_type(&parameters, result);
            self.require(known, shape, Part::Expr(binding.clauses[0].body), Reason::Shape(id));
        }
        let result = self.clauses(&binding.clauses, &mut parameters, Some(result));
        self.function_type(&parameters, result)
    }

    /// `A1 → … → An → R`, once the type of each parameter is known.
    fn function_type(&mut self, parameters: &[Option<Type>], result: Type) -> Type {
        let parameters = parameters.iter().flatten();
        parameters.rfold(result, |result, &parameter| self.env.store.function(parameter, result))
    }

    /// The patterns in each column have one type, and so do the bodies. Returns that of the bodies.
    /// A type that is `None` is not known yet, and the first clause decides it.
    pub(super) fn clauses(
        &mut self,
        clauses: &[Clause],
        columns: &mut [Option<Type>],
        mut result: Option<Type>,
    ) -> Type {
        for clause in clauses {
            let found = self.with_own_type_variables(|this| {
                for (column, &pattern) in columns.iter_mut().zip(&clause.patterns) {
                    this.pattern_in(column, pattern);
                }
                this.infer(clause.body)
            });
            self.agree(&mut result, found, Part::Expr(clause.body));
        }
        result.unwrap_or_else(|| self.fresh())
    }

    /// Infers a pattern whose type must agree with `shared`. A variable just takes a known type,
    /// which spares a trace the equation `α ~ T`.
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

    /// The type of the values that a pattern can match. Its variables enter the context, and are
    /// not generalised.
    pub(super) fn pattern(&mut self, pattern: PatternId) -> Type {
        self.by_rule(Part::Pattern(pattern), |this| this.pattern_rule(pattern))
    }

    fn pattern_rule(&mut self, pattern: PatternId) -> Type {
        match &self.tree.patterns[pattern].kind {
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
                for &element in elements {
                    self.pattern_in(&mut shared, element);
                }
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
        }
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
            self.tell(Event::Refused("has the wrong number of fields"));
            return self.any_pattern(fields);
        }
        let mut type_ = self.constructor(Part::Pattern(pattern), name);
        for &field in fields {
            let arrow = self.env.store.as_function(type_);
            let (field_type, rest) = arrow.expect("a constructor has an arrow for each field");
            self.pattern_in(&mut Some(field_type), field);
            type_ = rest;
        }
        type_
    }

    /// A faulty pattern matches any type, but still binds the variables of its parts.
    fn any_pattern(&mut self, parts: &[PatternId]) -> Type {
        for &part in parts {
            self.pattern(part);
        }
        self.fresh()
    }
}
