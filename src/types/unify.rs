//! Robinson's unification, in place.

use super::store::{Level, Shape, Slot, Store, Type};
use crate::stack::deeper;

/// Why two types have no unifier.
#[derive(Clone, Copy, Debug)]
pub enum Clash {
    /// Somewhere inside, these two differ: first the part of the left type, then of the right.
    Different(Type, Type),
    /// This unknown would have to contain itself, as part of this type.
    Infinite(Type, Type),
    /// This rigid variable would be known outside the signature that introduces it.
    Escape(Type),
}

impl Store {
    /// Makes two types equal, or changes nothing.
    pub fn unify(&mut self, left: Type, right: Type) -> Result<(), Clash> {
        self.trail.clear();
        self.equate(left, right).inspect_err(|_| self.undo())
    }

    /// Whether two types could be made equal. Changes nothing.
    pub fn unifiable(&mut self, left: Type, right: Type) -> Result<(), Clash> {
        self.unify(left, right).inspect(|()| self.undo())
    }

    /// The unknowns that the last unification solved: the domain of its unifier.
    pub fn just_solved(&self) -> impl Iterator<Item = Type> {
        let was_unknown = |(_, old): &&(Type, Slot)| matches!(old.shape, Shape::Unknown(_));
        let mut solved: Vec<Type> =
            self.trail.iter().filter(was_unknown).map(|(type_, _)| *type_).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        solved.retain(|&type_| self.resolve(type_) != type_ && seen.insert(type_));
        solved.into_iter()
    }

    /// Solves one unknown as a type, or changes nothing.
    pub fn eliminate(&mut self, unknown: Type, solution: Type) -> Result<(), Clash> {
        self.trail.clear();
        self.solve(self.resolve(unknown), self.resolve(solution)).inspect_err(|_| self.undo())
    }

    fn equate(&mut self, left: Type, right: Type) -> Result<(), Clash> {
        let (left, right) = (self.shorten_path(left), self.shorten_path(right));
        // Newer nodes link to older ones, so that the names in a trace stay put and `release` is safe.
        let (older, newer) =
            if left.index() < right.index() { (left, right) } else { (right, left) };
        self.spend();
        match (self.slots[left].shape, self.slots[right].shape) {
            _ if left == right || self.watch.has_stopped() => Ok(()),
            (Shape::Unknown(_), Shape::Unknown(_)) => self.solve(newer, older),
            (Shape::Unknown(_), _) => self.solve(left, right),
            (_, Shape::Unknown(_)) => self.solve(right, left),
            (Shape::Apply(head, ours), Shape::Apply(other, theirs)) if head == other => {
                let mut pairs = ours.positions().zip(theirs.positions());
                deeper(|| {
                    pairs.try_for_each(|(ours, theirs)| {
                        self.equate(self.type_at(ours), self.type_at(theirs))
                    })
                })?;
                // Linking them means that structure they share is compared only once.
                self.link(newer, older);
                Ok(())
            }
            _ => Err(Clash::Different(left, right)),
        }
    }

    fn solve(&mut self, unknown: Type, solution: Type) -> Result<(), Clash> {
        let level = self.slots[unknown].level;
        // A type cannot contain an unknown that is newer than both it and every solution so far. That is so for the
        // result of each application, which keeps a call with many arguments from taking quadratic time.
        let is_out_of_reach = solution.index().max(self.newest_solution) < unknown.index();
        if !is_out_of_reach || self.slots[solution].level > level {
            self.start_walk();
            let clash = |culprit| {
                if culprit == unknown {
                    Clash::Infinite(unknown, solution)
                } else {
                    Clash::Escape(culprit)
                }
            };
            self.absorb(solution, unknown, level).map_err(clash)?;
        }
        self.newest_solution = self.newest_solution.max(solution.index());
        self.link(unknown, solution);
        Ok(())
    }

    /// A walk that the watch has cut short may have missed an occurrence, so then nothing is linked.
    fn link(&mut self, type_: Type, equal: Type) {
        if !self.watch.has_stopped() {
            self.overwrite(type_).shape = Shape::Link(equal);
        }
    }

    /// The occurs check. On the way it brings `part` out to the level of `unknown`: whatever
    /// context mentions `unknown` is about to mention `part` too. Fails with the variable at fault.
    fn absorb(&mut self, part: Type, unknown: Type, level: Level) -> Result<(), Type> {
        let part = self.shorten_path(part);
        let slot = self.slots[part];
        if slot.level < level || !self.visit(part) {
            return Ok(());
        }
        let new_level = match slot.shape {
            _ if part == unknown => return Err(part),
            Shape::Rigid(_) if slot.level > level => return Err(part),
            Shape::Apply(_, arguments) => {
                deeper(|| {
                    arguments
                        .positions()
                        .try_for_each(|at| self.absorb(self.type_at(at), unknown, level))
                })?;
                self.deepest_level(arguments)
            }
            _ => level,
        };
        if new_level != slot.level {
            self.overwrite(part).level = new_level;
        }
        Ok(())
    }

    /// Like `resolve`, but also points every link on the way straight at the answer.
    #[inline(always)]
    fn shorten_path(&mut self, mut type_: Type) -> Type {
        let root = self.resolve(type_);
        while let Shape::Link(next) = self.slots[type_].shape
            && next != root
        {
            self.overwrite(type_).shape = Shape::Link(root);
            type_ = next;
        }
        root
    }

    fn overwrite(&mut self, type_: Type) -> &mut Slot {
        self.trail.push((type_, self.slots[type_]));
        &mut self.slots[type_]
    }

    fn undo(&mut self) {
        while let Some((type_, old)) = self.trail.pop() {
            self.slots[type_] = old;
        }
    }
}
