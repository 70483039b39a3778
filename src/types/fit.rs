//! Whether a name would fit a place, asked after inference has ended: of a hole, say, or for
//! completion in an editor.

use rustc_hash::FxHashMap;

use super::scheme::Scheme;
use super::store::{OUTERMOST, Shape, Store, Type};
use crate::stack::deeper;
use crate::syntax::tree::Name;

/// How well a name suits a place, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It has the type that is needed, as `not` has `Bool -> Bool`.
    Exactly,
    /// It has that type once it is given some arguments, as `length` has `Int`.
    WhenApplied,
    /// It does not fit.
    Not,
}

impl Store {
    /// How well a name with this scheme suits a place that needs this type. Nothing is changed.
    pub fn fit(&mut self, needed: Type, scheme: Scheme) -> Fit {
        // By now the variables of `needed` may have been generalised, and the occurs check skips
        // whatever is at a shallower level. So the question is asked of copies, all at one level.
        let mark = self.mark();
        let mut copies = FxHashMap::default();
        let needed = self.copy_to_outermost(needed, &mut copies);
        // The two types share their free variables, but the quantified ones are instantiated.
        copies.retain(|&original, _| self.as_applied(original).is_none());
        for variable in self.types(scheme.quantified).to_vec() {
            copies.insert(variable, self.unknown(OUTERMOST));
        }
        let instance = self.copy_to_outermost(scheme.body, &mut copies);

        let results: Vec<Type> = self.arrows(instance).map(|(_, result)| result).collect();
        let mut fits = |type_| self.unifiable(needed, type_).is_ok() && !self.is_exhausted();
        let fit = if fits(instance) {
            Fit::Exactly
        } else if results.into_iter().any(fits) {
            Fit::WhenApplied
        } else {
            Fit::Not
        };
        self.release(mark);
        fit
    }

    fn copy_to_outermost(&mut self, type_: Type, copies: &mut FxHashMap<Type, Type>) -> Type {
        let type_ = self.resolve(type_);
        if let Some(&copy) = copies.get(&type_) {
            return copy;
        }
        let copy = match self.shape(type_) {
            Shape::Apply(head, arguments) => {
                let copy = |at| deeper(|| self.copy_to_outermost(self.type_at(at), copies));
                let arguments: Vec<Type> = arguments.positions().map(copy).collect();
                self.apply(head, &arguments)
            }
            Shape::Rigid(_) => self.rigid(&Name::default(), OUTERMOST),
            _ => self.unknown(OUTERMOST),
        };
        copies.insert(type_, copy);
        copy
    }
}
