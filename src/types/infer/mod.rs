//! Algorithm W. `expr.rs`, `list.rs`, `pattern.rs` and `binding.rs` have the typing rules; this file has
//! the four moves that they are made of: `fresh`, `instantiate`, `require` and `generalise`.
//!
//! The substitution that a textbook threads through W lives in the store's links, and the context Γ is
//! a table from binders to schemes. A rule never looks inside a type: it only states equations, which
//! is why an [`Observer`] can take over the solving. Nothing stops at an error: it is noted and left out.

mod binding;
mod expr;
mod introduction;
mod list;
mod observer;
mod pattern;
mod signature;

pub use binding::top_level_groups;
pub use introduction::Introduction;
pub use observer::{Equation, Event, Observer, Reason};

use rustc_hash::FxHashMap;

use super::annotation::NewVariable;
use super::environment::{Environment, Scope};
use super::scheme::Scheme;
use super::store::{Level, OUTERMOST, Type};
use super::unify::Clash;
use crate::diagnostic::Diagnostic;
use crate::syntax::tree::{BinderId, ExprId, Name, PatternId, Tree};
use crate::syntax::walk::Part;

/// An equation that has no solution.
#[derive(Clone, Copy, Debug)]
pub struct Failure {
    /// The equation.
    pub equation: Equation,
    /// What went wrong inside it.
    pub clash: Clash,
}

/// Something that makes a program ill typed.
#[derive(Clone, Debug)]
pub enum Problem {
    /// Unification failed.
    Failure(Failure),
    /// A variable or a constructor is not in scope.
    Unbound(Part),
    /// A pattern does not have the number of fields that its constructor declares.
    Fields(PatternId, usize),
    /// A hole, and the type needed there.
    Hole(ExprId, Type),
    /// A fault that needs no further thought, such as an undeclared type.
    Plain(Diagnostic),
}

impl Problem {
    /// The diagnostic, if the problem already is one.
    pub fn into_plain(self) -> Option<Diagnostic> {
        if let Problem::Plain(diagnostic) = self { Some(diagnostic) } else { None }
    }
}

/// Γ: the scheme of each variable of a tree. Scopes need no tracking, since variables already know their binders.
pub struct Context {
    schemes: Vec<Scheme>,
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

/// A type variable that annotations can mention.
struct TypeVariable {
    name: Name,
    type_: Type,
    /// Signatures see only the variables of a `forall`, not those of pattern annotations.
    is_quantified: bool,
}

/// One run of inference.
pub struct Engine<'a> {
    tree: &'a Tree,
    scope: &'a Scope,
    env: &'a mut Environment,
    context: &'a mut Context,
    observer: &'a mut dyn Observer,
    level: Level,
    type_variables: Vec<TypeVariable>,
    /// What a new variable in the annotation of a pattern is. In a question, it keeps its name.
    annotation_variables: NewVariable,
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

    #[inline]
    fn tell(&mut self, event: Event) {
        self.observer.see(self.env, event);
    }

    /// A new unknown.
    fn fresh(&mut self) -> Type {
        let unknown = self.env.store.unknown(self.level);
        self.tell(Event::Fresh(unknown));
        unknown
    }

    /// Adds `binder : type_` to the context, without generalising.
    fn assume(&mut self, binder: BinderId, type_: Type) {
        self.context.set(binder, Scheme::monomorphic(type_));
        self.tell(Event::Assume(binder, type_));
    }

    /// The type of one use of a name: its scheme, with fresh unknowns for the quantified variables.
    fn instantiate(&mut self, scheme: Scheme) -> Type {
        let instance = self.env.store.instantiate(scheme, self.level);
        self.tell(Event::Instantiate(scheme, instance));
        instance
    }

    /// States that the type `found` at `place` must equal `needed`.
    fn require(&mut self, needed: Type, found: Type, place: Part, reason: Reason) {
        let equation = Equation { needed, found, place, reason };
        if !self.env.store.is_exhausted()
            && let Err(clash) = self.observer.solve(self.env, equation)
        {
            self.problems.push(Problem::Failure(Failure { equation, clash }));
        }
    }

    /// States that several things have one type: the first sets it, and each later one must agree.
    fn agree(&mut self, shared: &mut Option<Type>, found: Type, place: Part) {
        match *shared {
            Some(needed) => self.require(needed, found, place, Reason::Context),
            None => *shared = Some(found),
        }
    }

    /// Runs `infer` one `let` deeper, so that the unknowns it makes can be generalised afterwards.
    fn deeper_level<T>(&mut self, infer: impl FnOnce(&mut Self) -> T) -> T {
        self.tell(Event::Deeper);
        self.level += 1;
        let result = infer(self);
        self.level -= 1;
        self.problems.extend(self.observer.catch_up(self.env).map(Problem::Failure));
        result
    }

    /// Quantifies the unknowns of a variable's type that the context does not mention.
    fn generalise(&mut self, binder: BinderId, type_: Type) {
        let scheme = self.env.store.generalise(type_, self.level);
        self.tell(Event::Generalise(binder, scheme));
        self.context.set(binder, scheme);
    }

    /// What a name means in an outer table, unless the program has a broken definition that hides it.
    fn look_up<T: Copy>(&self, table: &FxHashMap<Name, T>, name: &Name) -> Option<T> {
        table.get(name).copied().filter(|_| !self.scope.is_broken(self.tree, name))
    }

    /// Notes a name that is not in scope, and gives it any type so that nothing follows from it.
    fn unbound(&mut self, place: Part) -> Type {
        self.problems.push(Problem::Unbound(place));
        self.tell(Event::Refused(place, "is not in the context"));
        self.env.store.unknown(self.level)
    }
}
