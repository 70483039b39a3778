//! What a lazy run keeps: thunks, the values that they come to, and the variables that name them.

use std::rc::Rc;

use crate::step::kind::Primitive;
use crate::step::sources::SourceUnit;
use crate::step::term::Term;
use crate::syntax::tree::{BinderId, BindingId, Clause, ExprId, Tree};
use crate::types::environment::ConstructorId;

/// An index into [`LazyHeap::thunks`].
pub type ThunkId = usize;

/// An expression, in the tree that it belongs to.
#[derive(Clone, Copy)]
pub struct SourceExpr<'a> {
    /// The file or entry.
    pub unit: &'a SourceUnit,
    /// The expression.
    pub expr: ExprId,
}

/// What the names of an expression mean.
#[derive(Clone, Copy)]
pub struct LazyScope<'a> {
    /// The file or entry that the expression is in.
    pub unit: &'a SourceUnit,
    /// The innermost local variable, as an index into `LazyHeap::variables`.
    innermost: Option<usize>,
    /// Inside the prelude, the call in the user's code that led there.
    pub caller: Option<SourceExpr<'a>>,
}

impl<'a> LazyScope<'a> {
    /// The top level of a unit.
    pub fn top(unit: &'a SourceUnit) -> LazyScope<'a> {
        LazyScope { unit, innermost: None, caller: None }
    }

    /// The tree of the unit.
    pub fn tree(self) -> &'a Tree {
        &self.unit.tree
    }

    /// The user's expression that `expr` is, or else is evaluated for.
    pub fn in_users_code(self, expr: ExprId) -> Option<SourceExpr<'a>> {
        if self.unit.is_library { self.caller } else { Some(SourceExpr { unit: self.unit, expr }) }
    }
}

/// A value whose outermost constructor is known. Its fields may not have been evaluated.
#[derive(Clone)]
pub enum LazyValue<'a> {
    /// A number or a character.
    Scalar(Term),
    /// A constructor with all its fields.
    Data(ConstructorId, Rc<[ThunkId]>),
    /// A function, with the arguments that it has been given so far.
    Function(Rc<LazyFunction<'a>>, Rc<[ThunkId]>),
}

/// Something that can be applied.
pub enum LazyFunction<'a> {
    /// A function that is written in MinHS.
    Clauses(&'a [Clause], LazyScope<'a>),
    /// A constructor, with the number of its fields.
    Constructor(ConstructorId, usize),
    /// A built-in function.
    Primitive(Primitive),
    /// `(operator right)`
    Section { operator: ThunkId, right: ThunkId },
}

/// A computation that has not been done.
#[derive(Clone)]
pub enum Computation<'a> {
    /// Evaluate an expression.
    Evaluate(ExprId, LazyScope<'a>),
    /// Match the value of a pattern binding, and give a tuple of the pattern's variables.
    Match(BindingId, LazyScope<'a>),
    /// Take a field of the value of a thunk.
    Select(ThunkId, usize),
    /// Go on with a comprehension.
    Generate(Rc<Generator<'a>>),
}

/// A generator `p <- list` of a comprehension, part of the way through its list.
#[derive(Clone)]
pub struct Generator<'a> {
    /// The whole comprehension.
    pub comprehension: ExprId,
    /// The generator's position among the qualifiers.
    pub position: usize,
    /// What is left of the list.
    pub list: ThunkId,
    /// The variables of the earlier qualifiers.
    pub scope: LazyScope<'a>,
    /// The generator before this one, which goes on when the list runs out.
    pub outer: Option<Rc<Generator<'a>>>,
}

/// A value that is computed when it is first needed.
pub enum Thunk<'a> {
    /// It has not been needed.
    Delayed(Computation<'a>),
    /// It is being computed.
    Running,
    /// It has been computed.
    Done(LazyValue<'a>),
}

/// A local variable, in a linked list of those in scope.
struct LocalVariable {
    binder: BinderId,
    thunk: ThunkId,
    next: Option<usize>,
}

/// Every thunk and variable of a run. The run is short, so nothing is freed before its end.
#[derive(Default)]
pub struct LazyHeap<'a> {
    /// The thunks, oldest first.
    pub thunks: Vec<Thunk<'a>>,
    variables: Vec<LocalVariable>,
}

impl<'a> LazyHeap<'a> {
    /// Adds a thunk.
    pub fn add(&mut self, thunk: Thunk<'a>) -> ThunkId {
        self.thunks.push(thunk);
        self.thunks.len() - 1
    }

    /// Brings a variable into a scope.
    pub fn bind(&mut self, binder: BinderId, thunk: ThunkId, scope: &mut LazyScope<'a>) {
        self.variables.push(LocalVariable { binder, thunk, next: scope.innermost });
        scope.innermost = Some(self.variables.len() - 1);
    }

    /// The thunk of a local variable, and how many other variables were passed to find it.
    pub fn find(&self, binder: BinderId, scope: LazyScope<'a>) -> Option<(ThunkId, usize)> {
        let at = |index: Option<usize>| index.map(|index| &self.variables[index]);
        let in_scope = std::iter::successors(at(scope.innermost), |variable| at(variable.next));
        let (passed, found) = in_scope.enumerate().find(|(_, it)| it.binder == binder)?;
        Some((found.thunk, passed))
    }
}
