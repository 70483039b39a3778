//! An observer that notes, while the checker runs, what blame wants to know afterwards.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::tree::BindingId;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{Equation, Observer};
use crate::types::store::{GROUND, Level, Store, Type};
use crate::types::unify::Clash;

/// Records the types of a few parts, and perhaps which equation solved each unknown.
#[derive(Default)]
pub struct Probe {
    types: FxHashMap<Part, Option<Type>>,
    /// Bindings to leave ungeneralised, so that what their uses need reaches their bodies.
    pub monomorphic: FxHashSet<BindingId>,
    /// For each unknown that was solved: its solution, and the equation that gave it.
    solved: Option<FxHashMap<Type, (Type, Equation)>>,
}

impl Probe {
    /// A probe of these parts.
    pub fn on(parts: &[Part]) -> Probe {
        Probe { types: parts.iter().map(|&part| (part, None)).collect(), ..Probe::default() }
    }

    /// The same probe, recording equations if `traces` says so.
    pub fn tracing(self, traces: bool) -> Probe {
        Probe { solved: traces.then(FxHashMap::default), ..self }
    }

    /// Whether it records equations.
    pub fn traces(&self) -> bool {
        self.solved.is_some()
    }

    /// The type of a probed part, if inference reached it.
    pub fn type_of(&self, part: Part) -> Option<Type> {
        *self.types.get(&part)?
    }

    /// The equations that solved the unknowns on the way from `type_` down to a part of it that is
    /// `wanted`. The last is the one that put that part there.
    pub fn history(
        &self,
        store: &Store,
        type_: Type,
        wanted: &dyn Fn(Type) -> bool,
    ) -> Vec<Equation> {
        self.history_within(store, type_, wanted, &mut 200).unwrap_or_default()
    }

    fn history_within(
        &self,
        store: &Store,
        mut type_: Type,
        wanted: &dyn Fn(Type) -> bool,
        fuel: &mut usize,
    ) -> Option<Vec<Equation>> {
        *fuel = fuel.checked_sub(1)?;
        let mut equations = Vec::new();
        while let Some(&(solution, equation)) = self.solved.as_ref()?.get(&type_) {
            equations.push(equation);
            type_ = solution;
        }
        if !wanted(store.resolve(type_)) {
            let parts = store.as_applied(type_)?.1;
            equations.extend(
                parts.iter().find_map(|&part| self.history_within(store, part, wanted, fuel))?,
            );
        }
        Some(equations)
    }
}

impl Observer for Probe {
    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        env.store.unify(equation.needed, equation.found)?;
        if let Some(solved) = &mut self.solved {
            solved.extend(
                env.store
                    .just_solved()
                    .map(|unknown| (unknown, (env.store.resolve(unknown), equation))),
            );
        }
        Ok(())
    }

    fn conclude(&mut self, _: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        if let Some(seen) = self.types.get_mut(&part) {
            *seen = Some(type_);
        }
        type_
    }

    fn generalises(&self, binding: BindingId) -> bool {
        !self.monomorphic.contains(&binding)
    }
}

/// Brings the variables of some types to one level, so that they can be unified after inference has
/// ended. The levels that generalisation leaves could make the occurs check miss a cycle.
pub fn level_out(store: &mut Store, types: &[Type]) {
    let all = store.tuple(types);
    store.generalise(all, GROUND);
}

/// Why two types from a finished run have no unifier, if they have none.
pub fn clash_between(store: &mut Store, needed: Type, found: Type) -> Option<Clash> {
    level_out(store, &[needed, found]);
    store.unifiable(needed, found).err()
}
