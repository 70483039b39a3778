//! Robinson's unification. Where a textbook returns a substitution, this links each unknown to its
//! solution, so that every type that mentions the unknown sees the solution at once.

use super::budget::OutOfBudget;
use super::store::{Level, Shape, Store, Type};

/// Why two types have no unifier.
#[derive(Clone, Copy, Debug)]
pub enum Clash {
    /// Two corresponding parts differ, the left type's and the right's: `Int` and `Bool` in
    /// `[Int] ~ [Bool]`.
    Different(Type, Type),
    /// The occurs check failed for this unknown and this type: `a` and `[a]` in `a ~ [a]`.
    Infinite(Type, Type),
    /// This variable of a signature would have to equal a type from outside that signature, as in
    /// `\x -> (x :: a)`.
    Escape(Type),
}

impl Store {
    /// Makes two types equal by their most general unifier. If they have none, nothing changes.
    pub fn unify(&mut self, left: Type, right: Type) -> Result<(), Clash> {
        self.all_or_nothing(|store| store.equate(left, right))
    }

    /// ```text
    ///          T ~ T           Delete     there is nothing to do
    ///          α ~ T           Eliminate  α := T
    ///          T ~ α           Orient     α ~ T
    ///  C S1 … Sn ~ C T1 … Tn   Decompose  S1 ~ T1, …, Sn ~ Tn
    ///  C S1 … Sn ~ D T1 … Tm   Clash      there is no unifier
    /// ```
    fn equate(&mut self, left: Type, right: Type) -> Result<(), Halt> {
        let (left, right) = (self.find(left), self.find(right));
        // Where either could stand for the other, the older stays, so a trace keeps its names.
        let (older, newer) =
            if left.index() < right.index() { (left, right) } else { (right, left) };
        match (self.nodes[left].shape, self.nodes[right].shape) {
            _ if left == right => Ok(()),
            (Shape::Unknown(_), Shape::Unknown(_)) => self.solve(newer, older),
            (Shape::Unknown(_), _) => self.solve(left, right),
            (_, Shape::Unknown(_)) => self.solve(right, left),
            (Shape::Apply(head, ours), Shape::Apply(other, theirs)) if head == other => {
                self.each_pair_of_arguments(ours, theirs, Store::equate)?;
                // If these two meet again, Delete applies, so shared parts are compared only once.
                self.link(newer, older);
                Ok(())
            }
            _ => Err(Clash::Different(left, right).into()),
        }
    }

    /// `α := T`, provided that `α` does not occur in `T`.
    fn solve(&mut self, unknown: Type, solution: Type) -> Result<(), Halt> {
        self.start_walk();
        if self.occurs(unknown, solution)? {
            return Err(Clash::Infinite(unknown, solution).into());
        }
        self.lower_level(solution, self.nodes[unknown].level)?;
        self.link(unknown, solution);
        Ok(())
    }

    /// The occurs check: whether `unknown` is somewhere inside `type_`.
    fn occurs(&mut self, unknown: Type, type_: Type) -> Result<bool, Halt> {
        let type_ = self.find(type_);
        let Shape::Apply(_, arguments) = self.nodes[type_].shape else {
            return Ok(type_ == unknown);
        };
        let mut is_found = false;
        if self.may_contain(type_, unknown) && self.is_first_visit(type_) {
            self.each_argument::<Halt>(arguments, |store, argument| {
                is_found = is_found || store.occurs(unknown, argument)?;
                Ok(())
            })?;
            // Unknowns inside it may have been solved, and a lower level lets later walks skip it.
            self.set_level(type_, self.deepest_level(arguments));
        }
        Ok(is_found)
    }

    /// Brings the variables of a solution out to the level of the unknown that it solves. Whatever
    /// part of the context mentioned that unknown now mentions them, so a `let` inside that part
    /// must not generalise them.
    fn lower_level(&mut self, type_: Type, level: Level) -> Result<(), Halt> {
        let type_ = self.find(type_);
        match self.nodes[type_].shape {
            _ if self.nodes[type_].level <= level => {}
            Shape::Rigid(_) => return Err(Clash::Escape(type_).into()),
            Shape::Apply(_, arguments) => {
                self.each_argument(arguments, |store, part| store.lower_level(part, level))?;
                self.set_level(type_, self.deepest_level(arguments));
            }
            _ => self.set_level(type_, level),
        }
        Ok(())
    }

    /// Whether two types have a unifier. Nothing changes either way.
    pub fn unifiable(&mut self, left: Type, right: Type) -> Result<(), Clash> {
        self.unify(left, right).inspect(|()| self.undo())
    }

    /// The step Eliminate alone, for the views that unify one step at a time.
    pub fn eliminate(&mut self, unknown: Type, solution: Type) -> Result<(), Clash> {
        self.all_or_nothing(|store| store.solve(store.resolve(unknown), store.resolve(solution)))
    }

    /// Runs a unification, and takes it back unless it gets to its end. One that runs out of
    /// budget is no clash: it is left out, and [`Store::is_exhausted`] tells the caller.
    fn all_or_nothing(
        &mut self,
        unification: impl FnOnce(&mut Store) -> Result<(), Halt>,
    ) -> Result<(), Clash> {
        self.trail.clear();
        self.spend(1);
        match unification(self).inspect_err(|_| self.undo()) {
            Ok(()) | Err(Halt::OutOfBudget) => Ok(()),
            Err(Halt::Clash(clash)) => Err(clash),
        }
    }
}

/// Why a unification did not get to its end.
enum Halt {
    Clash(Clash),
    OutOfBudget,
}

impl From<Clash> for Halt {
    fn from(clash: Clash) -> Halt {
        Halt::Clash(clash)
    }
}

impl From<OutOfBudget> for Halt {
    fn from(_: OutOfBudget) -> Halt {
        Halt::OutOfBudget
    }
}
