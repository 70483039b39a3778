//! Unification one rule at a time (Martelli and Montanari). Every view solves by these rules, so
//! they all agree.

use crate::types::environment::Environment;
use crate::types::infer::{Equation, Observer};
use crate::types::store::{Store, Type};
use crate::types::unify::Clash;

/// The two sides of an equation.
pub type Sides = (Type, Type);

/// Types that share their parts can take exponentially many steps. After this many, the checker's
/// own unification does the rest.
const MOST_STEPS: usize = 10_000;

/// What a rule makes of an equation.
pub enum Step {
    /// The sides are the same.
    Delete,
    /// They have one constructor, and these are the equations between its arguments.
    Decompose(Vec<Sides>),
    /// Only the right side is an unknown.
    Orient,
    /// This unknown, which was one of the sides, has been solved as the other.
    Eliminate(Type),
    /// There is no unifier.
    Fail(Clash),
}

impl Step {
    /// Takes the step for an equation.
    pub fn take(store: &mut Store, (left, right): Sides) -> Step {
        let (left, right) = (store.resolve(left), store.resolve(right));
        if is_identical(store, left, right, &mut 200) {
            return Step::Delete;
        }
        match (store.as_applied(left), store.as_applied(right)) {
            _ if store.is_unknown(left) => {
                // Of two unknowns the left one is eliminated, unless only that one has a name from
                // the question.
                let keeps_left = store.is_unknown(right)
                    && store.name(left).is_some()
                    && store.name(right).is_none();
                let (unknown, solution) = if keeps_left { (right, left) } else { (left, right) };
                store
                    .eliminate(unknown, solution)
                    .map_or_else(Step::Fail, |()| Step::Eliminate(unknown))
            }
            _ if store.is_unknown(right) => Step::Orient,
            (Some((head, ours)), Some((other, theirs))) if head == other => {
                Step::Decompose(ours.iter().copied().zip(theirs.iter().copied()).collect())
            }
            _ => Step::Fail(Clash::Different(left, right)),
        }
    }

    /// The name of its rule.
    pub fn rule(&self) -> &'static str {
        match self {
            Step::Delete => "Delete",
            Step::Decompose(_) => "Decompose",
            Step::Orient => "Orient",
            Step::Eliminate(_) => "Eliminate",
            Step::Fail(Clash::Infinite(..)) => "Occurs check",
            Step::Fail(_) => "Clash",
        }
    }

    /// The equations that take the place of the one that it was taken for.
    pub fn replacements(self, (left, right): Sides) -> Result<Vec<Sides>, Clash> {
        match self {
            Step::Delete | Step::Eliminate(_) => Ok(Vec::new()),
            Step::Decompose(arguments) => Ok(arguments),
            Step::Orient => Ok(vec![(right, left)]),
            Step::Fail(clash) => Err(clash),
        }
    }
}

/// Whether two types are written the same. Once it has compared `fuel` parts, it says no.
fn is_identical(store: &Store, left: Type, right: Type, fuel: &mut usize) -> bool {
    *fuel = fuel.saturating_sub(1);
    match (store.as_applied(left), store.as_applied(right)) {
        _ if store.resolve(left) == store.resolve(right) => true,
        (Some((head, ours)), Some((other, theirs))) if head == other && *fuel > 0 => {
            ours.iter().zip(theirs).all(|(&left, &right)| is_identical(store, left, right, fuel))
        }
        _ => false,
    }
}

/// Solves an equation without showing how. Returns the unknowns that it solved, in order.
pub fn unify(store: &mut Store, equation: Sides) -> Result<Vec<Type>, Clash> {
    let mut pending = vec![equation];
    let mut solved = Vec::new();
    let mut steps = 0;
    while let Some(equation) = pending.pop() {
        steps += 1;
        if steps > MOST_STEPS {
            store.unify(equation.0, equation.1)?;
            solved.extend(store.just_solved());
            continue;
        }
        let step = Step::take(store, equation);
        if let Step::Eliminate(unknown) = step {
            solved.push(unknown);
        }
        pending.extend(step.replacements(equation)?.into_iter().rev());
    }
    Ok(solved)
}

/// Solves each equation as the views do, and records nothing.
pub struct Quiet;

impl Observer for Quiet {
    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        unify(&mut env.store, (equation.needed, equation.found)).map(drop)
    }
}
