//! Whether a name has the type that a place needs.

use rustc_hash::FxHashMap;

use crate::stack::deeper;
use crate::syntax::tree::Name;
use crate::types::scheme::Scheme;
use crate::types::store::{OUTERMOST, Shape, Store, Type};

/// How well a name suits a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It has the type that is needed.
    Exactly,
    /// It has, once it is given arguments.
    WhenApplied,
    /// It has not, or its type is unknown.
    Not,
}

/// How well a scheme suits a type. Both are copied first, since unification must not see generalised variables.
pub fn fit(store: &mut Store, needed: Type, scheme: Scheme) -> Fit {
    let (mark, mut copies) = (store.mark(), FxHashMap::default());
    let needed = copy(store, needed, &mut copies);
    copies.retain(|&original, _| store.as_applied(original).is_none());
    for variable in store.types(scheme.quantified).to_vec() {
        copies.insert(variable, store.unknown(OUTERMOST));
    }
    let instance = copy(store, scheme.body, &mut copies);
    let results: Vec<Type> = store.arrows(instance).map(|(_, result)| result).collect();
    let mut fits = |type_| store.unifiable(needed, type_).is_ok();
    let fit = match fits(instance) {
        true => Fit::Exactly,
        false if results.into_iter().any(fits) => Fit::WhenApplied,
        false => Fit::Not,
    };
    store.release(mark);
    fit
}

fn copy(store: &mut Store, type_: Type, copies: &mut FxHashMap<Type, Type>) -> Type {
    let type_ = store.resolve(type_);
    if let Some(&known) = copies.get(&type_) {
        return known;
    }
    let made = match store.shape(type_) {
        Shape::Apply(head, arguments) => {
            let arguments =
                arguments.positions().map(|at| deeper(|| copy(store, store.type_at(at), copies)));
            let arguments: Vec<Type> = arguments.collect();
            store.apply(head, &arguments)
        }
        Shape::Rigid(_) => store.rigid(&Name::default(), OUTERMOST),
        _ => store.unknown(OUTERMOST),
    };
    copies.insert(type_, made);
    made
}
