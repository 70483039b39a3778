//! Finds the two places in a term that the two types of a clash came from. In `\x -> (not x, x +
//! 1)` the `Bool` comes from `not x`, where the type of `x` was solved, and the `Int` from `+`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::Span;
use crate::syntax::tree::Tree;
use crate::syntax::walk::Part;
use crate::types::infer::{Equation, Reason};
use crate::types::store::{Store, Type};
use crate::types::unify::Clash;

/// Remembers where each unknown was solved.
#[derive(Default)]
pub struct Origins {
    /// The step that solved each unknown as a type that is no variable.
    solved_at: FxHashMap<Type, Span>,
    /// The unknowns that equations have mentioned, and that still stand for an unknown.
    unsolved: FxHashSet<Type>,
}

/// A part of one side of an equation, and the place that put it there.
#[derive(Clone, Copy)]
pub struct Traced {
    /// The place.
    pub place: Span,
    /// The part.
    pub type_: Type,
}

impl Origins {
    /// Notes an equation that is about to be solved.
    pub fn before_solving(&mut self, store: &Store, equation: Equation) {
        for side in [equation.needed, equation.found] {
            self.unsolved.extend(store.variables(side));
        }
    }

    /// Notes that the step at a place has solved its equation.
    pub fn after_solving(&mut self, store: &Store, step: Span) {
        for unknown in self.unsolved.extract_if(|&it| store.head(it).is_some()) {
            self.solved_at.insert(unknown, step);
        }
    }

    /// The two types that clash in an equation of the step at a place, each with its origin.
    pub fn of_clash(
        &self,
        tree: &Tree,
        store: &Store,
        equation: Equation,
        step: Span,
        clash: Clash,
    ) -> Vec<Traced> {
        let (Clash::Different(one, other) | Clash::Infinite(one, other)) = clash else {
            return Vec::new();
        };
        let clashing = [one, other].map(|type_| store.resolve(type_));
        let needed_at = match equation.reason {
            Reason::Argument(call, _) if let Some(function) = tree.exprs[call].kind.function() => {
                tree.span(Part::Expr(function))
            }
            _ => step,
        };
        let found_at = tree.span(equation.place);

        // What a solved unknown stands for came from the step that solved it. If this very equation
        // solved it, it came from the other side.
        let follow = |Traced { place, type_ }, other_side| {
            let place = match self.solved_at.get(&type_) {
                Some(&solver) if solver != step => solver,
                None if self.unsolved.contains(&type_) && store.head(type_).is_some() => other_side,
                _ => place,
            };
            Traced { place, type_: store.resolve(type_) }
        };

        // Walk down both sides together until the clashing pair is met.
        let needed = Traced { place: needed_at, type_: equation.needed };
        let found = Traced { place: found_at, type_: equation.found };
        let mut pending = vec![(needed, found)];
        let mut seen = FxHashSet::default();
        while let Some((left, right)) = pending.pop() {
            let left = follow(left, found_at);
            let mut right = follow(right, needed_at);
            if [left.type_, right.type_] == clashing || [right.type_, left.type_] == clashing {
                // In `f ~ argument -> result`, the arrow comes from the call, not the argument.
                if matches!(equation.reason, Reason::Argument(..))
                    && right.type_ == store.resolve(equation.found)
                {
                    right.place = step;
                }
                return [left, right]
                    .map(|it| Traced { place: signature_or_self(tree, it.place), ..it })
                    .into();
            }
            if let Some((_, lefts)) = store.as_applied(left.type_)
                && let Some((_, rights)) = store.as_applied(right.type_)
                && seen.insert((left.type_, right.type_))
            {
                for (&ours, &theirs) in lefts.iter().zip(rights).rev() {
                    pending
                        .push((Traced { type_: ours, ..left }, Traced { type_: theirs, ..right }));
                }
            }
        }
        Vec::new()
    }
}

/// If a place is a whole definition with a signature: that signature, which is where whatever the
/// definition demands of its parts comes from. Any other place stays as it is.
fn signature_or_self(tree: &Tree, place: Span) -> Span {
    let definition = tree.bindings.iter().find(|(_, it)| it.span() == place && !it.is_bare());
    let signature = definition.and_then(|(_, it)| tree.binders[*it.binders().first()?].signature);
    signature.map_or(place, |signature| tree.types[signature].span)
}
