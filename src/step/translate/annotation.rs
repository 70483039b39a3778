//! Which written types a term keeps. Evaluation needs none, and to leave one out only makes a type more general.
//!
//! Those of the question are kept, unless substitution could change what their variables mean. A definition that is
//! unfolded keeps only the signatures that polymorphic recursion may need.

use std::rc::Rc;

use super::Translator;
use crate::syntax::tree::{BinderId, Name, TypeExpr, TypeExprId};

impl Translator<'_, '_> {
    fn is_question(&self) -> bool {
        std::ptr::eq(self.unit, self.program.outer.question) && self.tree.data.is_empty()
    }

    /// The variables of a type, each with whether its own `forall` binds it.
    fn type_variables(&self, type_: TypeExprId) -> impl Iterator<Item = (&Name, bool)> {
        self.tree.parts_of_type(type_).into_iter().filter_map(|(part, is_bound)| {
            match &self.tree.types[part].kind {
                TypeExpr::Var(name) => Some((name, is_bound)),
                TypeExpr::Apply(name, _)
                    if is_bound || self.tree.conventions.type_variables.contains(name) =>
                {
                    Some((name, is_bound))
                }
                _ => None,
            }
        })
    }

    /// The text of a type whose variables are all its own. It has no `forall`, which would scope over other terms.
    fn closed(&self, type_: TypeExprId) -> Option<String> {
        let tree = self.tree;
        let quantifies = |kind: &TypeExpr, name: &Name| matches!(kind, TypeExpr::Forall(names, _) if names.contains(name));
        let is_own = |(name, is_bound): (&Name, bool)| {
            let may_be_outer = || {
                tree.conventions.type_variables.contains(name)
                    || tree.types.iter().any(|(_, it)| quantifies(&it.kind, name))
            };
            name.starts_with(char::is_lowercase) && (is_bound || !may_be_outer())
        };
        let body =
            if let TypeExpr::Forall(_, body) = tree.types[type_].kind { body } else { type_ };
        self.type_variables(type_).all(is_own).then(|| tree.type_text(body))
    }

    /// The `T` of `e :: T`.
    pub(super) fn annotation(&self, type_: TypeExprId) -> Option<String> {
        self.is_question().then(|| self.closed(type_))?
    }

    /// The `T` of `(p :: T)`. A variable in it would be shared with any term that is moved under it.
    pub(super) fn pattern_annotation(&self, type_: TypeExprId) -> Option<String> {
        (self.is_question() && self.type_variables(type_).next().is_none())
            .then(|| self.tree.type_text(type_))
    }

    /// The signature of a variable.
    pub(super) fn signature(&self, binder: BinderId) -> Option<Rc<str>> {
        let (type_, binding) =
            self.tree.binders[binder].signature.zip(self.tree.binders[binder].binding)?;
        let may_be_needed = || {
            !self.unit.is_library
                && !self.tree.bindings[binding].uses.is_empty()
                && self.type_variables(type_).next().is_some()
        };
        (self.is_question() || may_be_needed()).then(|| self.closed(type_))?.map(Rc::from)
    }
}
