//! Names unknowns as lectures on Scheme do: `Tx` for the type of the variable `x`, and `T1`, `T2`
//! for the others.

use rustc_hash::FxHashMap;

use super::setup::Setup;
use crate::explain::viewer::Viewer;
use crate::syntax::tree::{BinderId, Name};
use crate::types::environment::Environment;
use crate::types::infer::{Event, Observer};
use crate::types::print::TypePrinter;
use crate::types::store::Type;

/// The names for one run.
pub struct LectureNames {
    /// For each unknown that a rule will make, in order, its name if it is a variable's type.
    to_come: std::vec::IntoIter<Option<Name>>,
    numbers_used: usize,
}

/// Notes which variable each fresh unknown becomes the type of.
#[derive(Default)]
struct Rehearsal {
    fresh: Vec<Type>,
    binders: FxHashMap<Type, BinderId>,
}

impl Observer for Rehearsal {
    fn see(&mut self, _: &Environment, event: Event) {
        match event {
            Event::Fresh(unknown) => self.fresh.push(unknown),
            Event::Assume(binder, type_) => _ = self.binders.entry(type_).or_insert(binder),
            _ => {}
        }
    }
}

impl LectureNames {
    /// An unknown can be in an equation before it is given to a variable. So this runs the checker
    /// once beforehand, which makes the same unknowns in the same order.
    pub fn new(viewer: &mut Viewer, setup: Setup) -> LectureNames {
        let mut rehearsal = Rehearsal::default();
        viewer.check(setup.tree, setup.claim, &mut rehearsal);
        let name = |unknown| {
            let variable = setup.decorations.name(setup.tree, *rehearsal.binders.get(unknown)?);
            variable.chars().all(char::is_alphanumeric).then(|| format!("T{variable}").into())
        };
        let names: Vec<Option<Name>> = rehearsal.fresh.iter().map(name).collect();
        LectureNames { to_come: names.into_iter(), numbers_used: 0 }
    }

    /// Names the next unknown that a rule makes, if it is a variable's type.
    pub fn name_fresh(&mut self, printer: &mut TypePrinter, unknown: Type) {
        if let Some(name) = self.to_come.next().flatten() {
            printer.set_name(unknown, printer.first_free(&name));
        }
    }

    /// Gives the next free number to an unknown that has no name.
    pub fn number(&mut self, printer: &mut TypePrinter, unknown: Type) {
        while !printer.has_named(unknown) {
            self.numbers_used += 1;
            let name = Name::from(format!("T{}", self.numbers_used));
            if printer.first_free(&name) == name {
                printer.set_name(unknown, name);
            }
        }
    }
}
