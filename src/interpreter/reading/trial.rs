//! Inferring the types of a reading, only to find out whether it is the right one.

use std::borrow::Cow;

use crate::syntax::groups::Group;
use crate::syntax::tree::Tree;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Engine, Observer, Problem};
use crate::types::{NewVariable, data};

/// Does some work with the types that a tree declares in scope, and then forgets them.
pub fn with_types_of<T>(
    tree: &Tree,
    env: &mut Environment,
    outer: &Scope,
    work: impl FnOnce(&mut Environment, &Scope) -> T,
) -> T {
    let mark = env.mark();
    env.store.allow_for(tree);
    let mut scope = Cow::Borrowed(outer);
    if !tree.data.is_empty() {
        scope.to_mut().extend(&data::declare(tree, env, outer, &mut Vec::new()));
    }
    let result = work(env, &scope);
    env.release(mark);
    result
}

/// Infers one top-level group, and returns its first problem.
pub fn infer(
    tree: &Tree,
    group: &Group,
    env: &mut Environment,
    scope: &Scope,
    context: &mut Context,
    observer: &mut dyn Observer,
) -> Result<(), Problem> {
    let mut engine = Engine::new(tree, scope, env, context, observer);
    engine.assume_context(NewVariable::NamedUnknown, None);
    engine.declare(&group.members);
    engine.group(&group.members, group.is_recursive);
    engine.problems.into_iter().next().map_or(Ok(()), Err)
}
