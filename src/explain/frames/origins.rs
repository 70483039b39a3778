//! Where the two types of a clash came into an equation.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::Span;
use crate::syntax::tree::Tree;
use crate::syntax::walk::Part;
use crate::types::infer::{Equation, Reason};
use crate::types::store::{Store, Type};
use crate::types::unify::Clash;

/// The step at which each unknown stopped being one.
#[derive(Default)]
pub struct Origins {
    steps: FxHashMap<Type, Span>,
    /// The unknowns that equations have mentioned, and that still stand for an unknown.
    open: FxHashSet<Type>,
}

/// A part of one side of an equation, and the place that put it there.
type Traced = (Span, Type);

impl Origins {
    /// Notes an equation that is about to be solved.
    pub fn before(&mut self, store: &Store, equation: Equation) {
        self.open.extend(
            [equation.needed, equation.found].into_iter().flat_map(|side| store.variables(side)),
        );
    }

    /// Notes that a step has solved its equation.
    pub fn after(&mut self, store: &Store, step: Span) {
        self.steps.extend(
            self.open.extract_if(|&it| store.head(it).is_some()).map(|unknown| (unknown, step)),
        );
    }

    /// The two types that clash in an equation of some step, each with its origin.
    pub fn of_clash(
        &self,
        tree: &Tree,
        store: &Store,
        equation: Equation,
        step: Span,
        clash: Clash,
    ) -> Vec<Traced> {
        let needer = match equation.reason {
            Reason::Argument(call, _) if let Some(function) = tree.exprs[call].kind.function() => {
                tree.span(Part::Expr(function))
            }
            _ => step,
        };
        let places = [needer, tree.span(equation.place)];
        // Whatever a solved unknown stands for came from the step that solved it. If that is this very equation, it
        // came from the other side.
        let trace = |side: usize, (origin, type_): Traced| match self.steps.get(&type_) {
            Some(&solver) if solver != step => (solver, store.resolve(type_)),
            None if self.open.contains(&type_) && store.head(type_).is_some() => {
                (places[1 - side], store.resolve(type_))
            }
            _ => (origin, store.resolve(type_)),
        };
        let (Clash::Different(one, other) | Clash::Infinite(one, other)) = clash else {
            return Vec::new();
        };
        let clashing = [one, other].map(|type_| store.resolve(type_));
        let (mut pending, mut seen) = (
            vec![[(places[0], equation.needed), (places[1], equation.found)]],
            FxHashSet::default(),
        );
        while let Some([left, right]) = pending.pop() {
            let (left, right) = (trace(0, left), trace(1, right));
            if [left.1, right.1] == clashing || [right.1, left.1] == clashing {
                // The arrow round an argument's type is the call's own.
                let is_of_call = matches!(equation.reason, Reason::Argument(..))
                    && right.1 == store.resolve(equation.found);
                return vec![left, if is_of_call { (step, right.1) } else { right }];
            }
            if let (Some((_, ours)), Some((_, theirs))) =
                (store.as_applied(left.1), store.as_applied(right.1))
                && seen.insert((left.1, right.1))
            {
                pending.extend(
                    ours.iter()
                        .zip(theirs)
                        .rev()
                        .map(|(&ours, &theirs)| [(left.0, ours), (right.0, theirs)]),
                );
            }
        }
        Vec::new()
    }
}
