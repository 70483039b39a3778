//! Which written types a term keeps. Evaluation needs none, and leaving one out only makes the
//! term's type more general.
//!
//! The types in the question are kept, unless substitution could change what their variables mean.
//! A definition that is unfolded keeps only the signatures that polymorphic recursion may need.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Translator;
use crate::syntax::tree::{BinderId, Name, TypeExpr, TypeExprId};

impl Translator<'_, '_> {
    /// Whether the question itself is being translated, and its types can be written at the prompt.
    fn is_question(&self) -> bool {
        std::ptr::eq(self.unit, self.reducer.outer.question) && self.tree.data.is_empty()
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

    /// Whether a type variable of this name could be bound further out: by the question, or by any
    /// `forall` in the source.
    fn may_be_outer(&self, name: &Name) -> bool {
        let quantified = self.quantified.get_or_init(|| {
            let mut quantified = FxHashSet::default();
            for (_, type_) in self.tree.types.iter() {
                if let TypeExpr::Forall(names, _) = &type_.kind {
                    quantified.extend(names);
                }
            }
            quantified
        });
        self.tree.conventions.type_variables.contains(name) || quantified.contains(name)
    }

    /// The text of a type, if none of its variables could be bound further out. Its `forall` is
    /// left off, since that would scope over any term that is substituted under it.
    fn closed(&self, type_: TypeExprId) -> Option<String> {
        let tree = self.tree;
        let is_own = |(name, is_bound): (&Name, bool)| {
            name.starts_with(char::is_lowercase) && (is_bound || !self.may_be_outer(name))
        };
        let body =
            if let TypeExpr::Forall(_, body) = tree.types[type_].kind { body } else { type_ };
        self.type_variables(type_).all(is_own).then(|| tree.type_text(body))
    }

    /// The `T` of `e :: T`, if it is to be kept.
    pub(super) fn annotation(&self, type_: TypeExprId) -> Option<String> {
        self.is_question().then(|| self.closed(type_))?
    }

    /// The `T` of the pattern `(p :: T)`, if it is to be kept. It must have no variable, which
    /// would be shared with any term that is substituted under it.
    pub(super) fn pattern_annotation(&self, type_: TypeExprId) -> Option<String> {
        (self.is_question() && self.type_variables(type_).next().is_none())
            .then(|| self.tree.type_text(type_))
    }

    /// The signature of a variable, if it is to be kept.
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
