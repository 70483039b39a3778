//! The state of a run of inference, and the moves that the typing rules are made of.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::equation::{Equation, Failure, Reason};
use super::observer::{Event, Observer};
use super::problem::Problem;
use crate::stack::deeper;
use crate::syntax::tree::{BinderId, Name, Tree};
use crate::syntax::walk::Part;
use crate::types::annotation::NewVariable;
use crate::types::environment::{Environment, Scope};
use crate::types::scheme::Scheme;
use crate::types::store::{Level, OUTERMOST, Type};

/// A type variable that is in scope, so that annotations can mention it.
pub(super) struct TypeVariable {
    pub name: Name,
    pub type_: Type,
    /// Whether a `forall` binds it. If not, a pattern's annotation such as `(x :: a)` introduced
    /// it, and then an `a` in a signature is another variable.
    pub is_quantified: bool,
}

/// One run of inference.
pub struct Engine<'a> {
    pub(super) tree: &'a Tree,
    /// What the names that the tree does not bind mean.
    pub(super) scope: &'a Scope,
    pub(super) env: &'a mut Environment,
    pub(super) context: &'a mut Context,
    pub(super) observer: &'a mut dyn Observer,
    /// How many `let`s deep inference is.
    pub(super) level: Level,
    /// The type variables in scope, innermost last.
    pub(super) type_variables: Vec<TypeVariable>,
    /// What a new variable in the annotation of a pattern is. In a question, it keeps its name.
    pub(super) annotation_variables: NewVariable,
    /// What has gone wrong so far, in the order it was noticed.
    pub problems: Vec<Problem>,
}

impl<'a> Engine<'a> {
    /// An engine at the top level of `tree`.
    pub fn new(
        tree: &'a Tree,
        scope: &'a Scope,
        env: &'a mut Environment,
        context: &'a mut Context,
        observer: &'a mut dyn Observer,
    ) -> Self {
        Engine {
            tree,
            scope,
            env,
            context,
            observer,
            level: OUTERMOST,
            type_variables: Vec::new(),
            annotation_variables: NewVariable::Unknown,
            problems: Vec::new(),
        }
    }

    /// Applies the typing rule for an expression or a pattern, with the observer looking on.
    /// Once the budget is spent, no more rules are applied.
    #[inline]
    pub(super) fn by_rule(&mut self, part: Part, rule: impl FnOnce(&mut Self) -> Type) -> Type {
        if self.env.store.is_exhausted() {
            return self.env.store.unknown(self.level);
        }
        self.tell(Event::Enter(part));
        let type_ = deeper(|| rule(self));
        self.observer.conclude(self.env, part, type_, self.level)
    }

    /// Shows a step to the observer.
    #[inline]
    pub(super) fn tell(&mut self, event: Event) {
        self.observer.see(self.env, event);
    }

    /// A new unknown.
    pub(super) fn fresh(&mut self) -> Type {
        let unknown = self.env.store.unknown(self.level);
        self.tell(Event::Fresh(unknown));
        unknown
    }

    /// Adds `binder : type_` to the context, without generalising.
    pub(super) fn assume(&mut self, binder: BinderId, type_: Type) {
        self.context.set(binder, Scheme::monomorphic(type_));
        self.tell(Event::Assume(binder, type_));
    }

    /// The type of one use of a name: its scheme, with fresh unknowns for the quantified variables.
    pub(super) fn instantiate(&mut self, scheme: Scheme) -> Type {
        let instance = self.env.store.instantiate(scheme, self.level);
        self.tell(Event::Instantiate(scheme, instance));
        instance
    }

    /// States that the type `found` at `place` must equal `needed`.
    pub(super) fn require(&mut self, needed: Type, found: Type, place: Part, reason: Reason) {
        let equation = Equation { needed, found, place, reason };
        if !self.env.store.is_exhausted()
            && let Err(clash) = self.observer.solve(self.env, equation)
        {
            self.problems.push(Problem::Failure(Failure { equation, clash }));
        }
    }

    /// States that several things have one type: the first sets it, and each later one must agree.
    pub(super) fn agree(&mut self, shared: &mut Option<Type>, found: Type, place: Part) {
        match *shared {
            Some(needed) => self.require(needed, found, place, Reason::Context),
            None => *shared = Some(found),
        }
    }

    /// Runs `infer` one `let` deeper, so that the unknowns it makes can be generalised afterwards.
    pub(super) fn deeper_level<T>(&mut self, infer: impl FnOnce(&mut Self) -> T) -> T {
        self.tell(Event::Deeper);
        self.level += 1;
        let result = infer(self);
        self.level -= 1;
        self.problems.extend(self.observer.catch_up(self.env).map(Problem::Failure));
        result
    }

    /// Quantifies the unknowns of a variable's type that the context does not mention.
    pub(super) fn generalise(&mut self, binder: BinderId, type_: Type) {
        let scheme = self.env.store.generalise(type_, self.level);
        self.tell(Event::Generalise(binder, scheme));
        self.context.set(binder, scheme);
    }

    /// Looks up a name that the tree does not bind. A definition of it that could not be read still
    /// shadows the outer one.
    pub(super) fn look_up<T: Copy>(&self, table: &FxHashMap<Name, T>, name: &Name) -> Option<T> {
        table.get(name).copied().filter(|_| !self.scope.is_broken(self.tree, name))
    }

    /// Notes a name that is not in scope. It gets an unknown type, so no other error follows.
    pub(super) fn unbound(&mut self, place: Part) -> Type {
        self.problems.push(Problem::Unbound(place));
        self.tell(Event::Refused("is not in the context"));
        self.env.store.unknown(self.level)
    }
}
