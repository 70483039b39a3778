//! The context Γ.

use crate::syntax::tree::{BinderId, Tree};
use crate::types::environment::Environment;
use crate::types::scheme::Scheme;

/// The scheme of each variable of a tree. Each use of a variable is already linked to its binder,
/// so nothing is ever shadowed or removed: one table serves for all the Γs of a derivation.
pub struct Context {
    schemes: Vec<Scheme>,
    /// `forall a. a`, for a variable that has not been reached or whose definition is ill typed.
    anything: Scheme,
}

impl Context {
    /// A context in which every variable of `tree` still has every type.
    pub fn new(tree: &Tree, env: &mut Environment) -> Context {
        let anything = env.store.anything();
        Context { schemes: vec![anything; tree.binders.len()], anything }
    }

    /// A copy, in which the variables that have since been added to `tree` have every type.
    pub fn extended(&self, tree: &Tree) -> Context {
        let mut schemes = self.schemes.clone();
        schemes.resize(tree.binders.len(), self.anything);
        Context { schemes, ..*self }
    }

    /// The scheme of a variable.
    pub fn get(&self, binder: BinderId) -> Scheme {
        self.schemes[binder.index()]
    }

    /// Gives a variable a scheme.
    pub fn set(&mut self, binder: BinderId, scheme: Scheme) {
        self.schemes[binder.index()] = scheme;
    }

    /// Lets a variable have every type again.
    pub fn forget(&mut self, binder: BinderId) {
        self.set(binder, self.anything);
    }
}
