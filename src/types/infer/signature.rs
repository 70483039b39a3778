//! Signatures, annotations and assumptions: where written types meet inference.

use super::engine::{Engine, TypeVariable};
use super::equation::Reason;
use super::observer::Event;
use super::problem::Problem;
use crate::syntax::tree::{BinderId, Binding, BindingId, ExprId, Name, TypeExprId};
use crate::syntax::walk::Part;
use crate::types::annotation::{NewVariable, TypeReader};
use crate::types::scheme::Scheme;
use crate::types::store::{OUTERMOST, Type};

/// A signature with its variables made rigid, as the definition under it must see them.
pub struct Signature {
    /// The type.
    pub type_: Type,
    /// The variables of an explicit `forall`, which scope over the definition.
    scoped: Vec<(Name, Type)>,
}

impl<'a> Engine<'a> {
    /// A reader that knows the type variables in scope, and takes any other as `new` says.
    fn reader(&self, new: NewVariable) -> TypeReader<'a> {
        let mut reader = TypeReader::new(self.tree, self.scope, self.level, new);
        for variable in &self.type_variables {
            if variable.is_quantified || new != NewVariable::Rigid {
                reader.known.insert(variable.name.clone(), variable.type_);
            }
        }
        reader
    }

    /// Notes the errors that a reader has met.
    fn report(&mut self, reader: TypeReader) {
        self.problems.extend(reader.errors.into_iter().map(Problem::Plain));
    }

    fn bring_into_scope(
        &mut self,
        variables: impl IntoIterator<Item = (Name, Type)>,
        is_quantified: bool,
    ) {
        for (name, type_) in variables {
            self.type_variables.push(TypeVariable { name, type_, is_quantified });
        }
    }

    /// Makes an unknown for each type variable that a question scopes over a whole binding.
    pub(super) fn introduce_scoped_variables(&mut self, binding: BindingId) {
        for name in self.tree.conventions.scoped_variables.get(&binding).into_iter().flatten() {
            let variable = self.env.store.named_unknown(name, self.level);
            self.tell(Event::Given(variable));
            self.bring_into_scope([(name.clone(), variable)], true);
        }
    }

    /// Reads a signature at the current level.
    pub(super) fn signature(&mut self, written: TypeExprId) -> Signature {
        let mut reader = self.reader(NewVariable::Rigid);
        let (scoped, type_) = reader.quantified(self.env, written, self.level);
        self.report(reader);
        Signature { type_, scoped }
    }

    /// Runs `check` with the variables of a signature's `forall` in scope.
    pub(super) fn under_signature<T>(
        &mut self,
        signature: &Signature,
        check: impl FnOnce(&mut Self) -> T,
    ) {
        self.with_own_type_variables(|this| {
            this.bring_into_scope(signature.scoped.iter().cloned(), true);
            check(this)
        });
    }

    /// Runs `infer`. The type variables that it brings into scope go out of scope when it ends.
    pub(super) fn with_own_type_variables<T>(&mut self, infer: impl FnOnce(&mut Self) -> T) -> T {
        let outer_variables = self.type_variables.len();
        let result = infer(self);
        self.type_variables.truncate(outer_variables);
        result
    }

    /// Runs `check` on the rigid form of a signature, and returns its scheme. The variables are one
    /// level deeper than the context, so unification notices if one of them escapes into it.
    pub(super) fn against_signature(
        &mut self,
        written: TypeExprId,
        check: impl FnOnce(&mut Self, Type),
    ) -> Scheme {
        let type_ = self.deeper_level(|this| {
            let signature = this.signature(written);
            this.under_signature(&signature, |this| check(this, signature.type_));
            signature.type_
        });
        let scheme = self.env.store.generalise(type_, self.level);
        self.tell(Event::Annotation(written, scheme));
        scheme
    }

    /// Gives a variable the scheme that its signature says. Any error in the signature is reported
    /// later, when the definition is checked against it.
    pub(super) fn declare_binder(&mut self, binder: BinderId) {
        let Some(written) = self.tree.binders[binder].signature else { return };
        self.level += 1;
        let (_, type_) = self.reader(NewVariable::Rigid).quantified(self.env, written, self.level);
        self.level -= 1;
        let scheme = self.env.store.generalise(type_, self.level);
        self.context.set(binder, scheme);
        self.tell(Event::Declare(binder, scheme));
    }

    /// Puts the signatures that have no definition, such as those of primitives, in the context.
    pub fn declare_assumptions(&mut self) {
        for &binder in &self.tree.assumptions {
            if let Some(written) = self.tree.binders[binder].signature {
                let scheme = self.against_signature(written, |_, _| ());
                self.context.set(binder, scheme);
            }
        }
    }

    /// The `T` of `(p :: T)`. Its new variables are unknowns, in scope to the end of the clause.
    pub(super) fn pattern_annotation(&mut self, written: TypeExprId) -> Type {
        let mut reader = self.reader(self.annotation_variables);
        let outer = reader.known.clone();
        let type_ = reader.read(self.env, written);
        let new = reader.known.drain().filter(|(name, _)| !outer.contains_key(name));
        self.bring_into_scope(new, false);
        self.report(reader);
        self.tell(Event::Annotation(written, Scheme::monomorphic(type_)));
        type_
    }

    /// Puts the `Γ` of a question `Γ |- e` in the context. `free` says what its free type variables
    /// are. If the question is `Γ |- e :: T`, returns `T`, which shares those variables.
    pub fn assume_context(&mut self, free: NewVariable, claim: Option<TypeExprId>) -> Option<Type> {
        self.annotation_variables = NewVariable::NamedUnknown;
        let mut reader = self.reader(free);
        for name in &self.tree.conventions.type_variables {
            let variable = reader.introduce(self.env, name);
            self.tell(Event::Given(variable));
        }
        for &binder in &self.tree.assumptions {
            if let Some(written) = self.tree.binders[binder].signature {
                let (_, type_) = reader.quantified(self.env, written, OUTERMOST + 1);
                let scheme = self.env.store.generalise(type_, OUTERMOST);
                self.context.set(binder, scheme);
                self.tell(Event::Declare(binder, scheme));
            }
        }
        let claim = claim.map(|written| reader.quantified(self.env, written, OUTERMOST + 1).1);
        self.bring_into_scope(reader.known.drain(), true);
        self.report(reader);
        claim
    }

    /// Checks an expression against a claimed type, so that its parts get the types that a
    /// derivation of that claim needs.
    pub fn derive(&mut self, expr: ExprId, claimed: Type) {
        self.deeper_level(|this| {
            for &binding in &this.tree.top {
                this.introduce_scoped_variables(binding);
            }
            this.check(expr, claimed);
        });
    }

    /// Requires that a binding which has been checked can be used at the claimed type.
    pub fn claim(&mut self, binding: &Binding, claimed: Type) {
        self.deeper_level(|this| {
            let found = this.instantiate(this.context.get(binding.binders()[0]));
            this.require(claimed, found, Part::Expr(binding.clauses[0].body), Reason::Context);
        });
    }
}
