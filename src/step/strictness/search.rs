//! Finding what a strict run evaluated too early.
//!
//! Strict evaluation is lazy evaluation that also forces every thunk. So if the lazy run avoids a
//! failure, the failure is under one of the thunks that it left unevaluated. Each is forced in
//! full, in turn, until one fails in the same way.

use super::heap::{Computation, LazyValue, SourceExpr, Thunk, ThunkId};
use super::run::{Lazily, LazyFailure, LazyRun};
use crate::syntax::tree::Name;
use crate::types::environment::{CONS, GlobalId, NIL};

/// How the strict run failed.
#[derive(Clone, Copy, PartialEq)]
pub enum Symptom {
    /// With a run-time error, such as a call of `error`.
    Error,
    /// A value was needed while it was being computed.
    Circular,
    /// It ran out of stack or memory.
    Runaway,
}

/// How well it is known that a lazy run avoids the failure.
#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    /// The lazy run ended without it.
    Sure,
    /// The lazy run was cut short.
    Guess,
}

/// What kind of value an expression has, as far as it affects the rewrite.
pub enum ValueForm {
    /// A function.
    Function,
    /// A function inside this constructor, as in `Parser (\input -> …)`.
    Wrapped(Name),
    /// A list.
    List,
    /// Anything else, or not known.
    Other,
}

/// Something that was evaluated too early.
pub struct Culprit<'a> {
    /// The expression, or the user's call if it is in the prelude. For a circular value, it is the
    /// mention that was needed too soon.
    pub place: SourceExpr<'a>,
    /// Whether it is all of that expression's value that was not needed, or only some part.
    pub is_whole: bool,
    /// The form of its value.
    pub form: ValueForm,
}

/// A thunk that the lazy run left unevaluated.
struct Leftover<'a> {
    thunk: ThunkId,
    place: SourceExpr<'a>,
    is_whole: bool,
}

impl<'a> LazyRun<'a> {
    /// Evaluates a global lazily, and in full. Gives `None` unless that avoids the failure, or may.
    pub fn avoids_failure(&mut self, global: GlobalId, symptom: Symptom) -> Option<Certainty> {
        self.deadline = self.reducer.most_work() / 5 * 2;
        let value = self.global(global).and_then(|thunk| self.force(thunk));
        match value.and_then(|value| self.in_full(value)) {
            Ok(_) => Some(Certainty::Sure),
            // The program has a second fault, but the recursion is not what Haskell would stop at.
            Err(LazyFailure::Error(_) | LazyFailure::NoMatch) if symptom == Symptom::Runaway => {
                Some(Certainty::Sure)
            }
            // The lazy run is caught up in the same recursion.
            Err(LazyFailure::Limit)
                if symptom == Symptom::Runaway && self.visits > self.levels / 8 =>
            {
                None
            }
            Err(LazyFailure::Limit) => Some(Certainty::Guess),
            Err(_) => None,
        }
    }

    /// After `avoids_failure`, what the strict run evaluated too early. It failed with `message`.
    pub fn culprit(&mut self, symptom: Symptom, message: &str) -> Option<Culprit<'a>> {
        let share = self.reducer.most_work() / 20;
        let end = self.reducer.work + 8 * share;
        let mut leftovers = self.leftovers().into_iter();
        while self.reducer.work < end {
            self.deadline = self.reducer.work + share;
            if symptom == Symptom::Circular
                && let Some((place, thunk)) = self.failing_variable
            {
                return Some(Culprit { place, is_whole: true, form: self.form_of(thunk) });
            }

            let Leftover { thunk, place, is_whole } = leftovers.next()?;
            self.visits = 0;
            let is_same_failure = match (symptom, self.force_strictly(thunk)) {
                (_, Err(LazyFailure::GaveUp)) => return None,
                (Symptom::Error, Err(LazyFailure::Error(own))) => own == message,
                (Symptom::Error, Err(LazyFailure::NoMatch)) => {
                    message.starts_with("no case") || message.starts_with("no guard")
                }
                (Symptom::Runaway, Err(LazyFailure::Limit)) => self.visits >= 8,
                _ => false,
            };
            if is_same_failure {
                self.deadline = self.reducer.work + share;
                return Some(Culprit { place, is_whole, form: self.form_of(thunk) });
            }
        }
        None
    }

    /// The thunks that a strict run would have evaluated and the lazy run has not, likeliest first.
    fn leftovers(&self) -> Vec<Leftover<'a>> {
        let mut is_top_level = vec![false; self.heap.thunks.len()];
        for &thunk in self.globals.values() {
            is_top_level[thunk] = true;
        }

        let mut leftovers = Vec::new();
        for (thunk, state) in self.heap.thunks.iter().enumerate() {
            let (expr, scope, is_whole) = match state {
                // MinHS too computes a top-level value only when it is needed.
                _ if is_top_level[thunk] => continue,
                Thunk::Delayed(Computation::Evaluate(expr, scope)) => (*expr, scope, true),
                Thunk::Delayed(Computation::Match(id, scope)) => {
                    (scope.tree().bindings[*id].clauses[0].body, scope, true)
                }
                Thunk::Delayed(Computation::Generate(it)) => (it.comprehension, &it.scope, false),
                _ => continue,
            };
            if let Some(place) = scope.in_users_code(expr) {
                leftovers.push(Leftover {
                    thunk,
                    place,
                    is_whole: is_whole && !scope.unit.is_library,
                });
            }
        }
        leftovers.sort_by_key(|it| (!self.encloses_failure(it.place), !it.is_whole));
        leftovers
    }

    /// Forces a thunk, and every thunk that is made on the way, as a strict run would.
    fn force_strictly(&mut self, thunk: ThunkId) -> Lazily<()> {
        let mut next = self.heap.thunks.len();
        self.force(thunk)?;
        while next < self.heap.thunks.len() {
            self.spend(1)?;
            self.force(next)?;
            next += 1;
        }
        Ok(())
    }

    fn form_of(&mut self, thunk: ThunkId) -> ValueForm {
        match self.force(thunk) {
            Ok(LazyValue::Function(..)) => ValueForm::Function,
            Ok(LazyValue::Data(CONS | NIL, _)) => ValueForm::List,
            Ok(LazyValue::Data(id, fields)) if let [field] = fields[..] => {
                let holds_function = matches!(self.force(field), Ok(LazyValue::Function(..)));
                let env = &self.reducer.outer.env;
                let constructor = &env.constructors[id];
                if holds_function && env.data[constructor.data].constructors.len() == 1 {
                    ValueForm::Wrapped(constructor.name.clone())
                } else {
                    ValueForm::Other
                }
            }
            _ => ValueForm::Other,
        }
    }
}
