//! Checking a whole tree: its `data` declarations, then each group of definitions, with blame for those that fail.

use std::borrow::Cow;

use crate::blame::{self, Budget, Input};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::syntax::groups::{self, Group, is_declared};
use crate::syntax::tree::{BinderId, BindingId, Target, Tree};
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Engine, Observer, Problem};
use crate::types::{Variables, coverage, data};

/// What checking found out.
pub struct Checked<'s> {
    /// The scheme of each variable.
    pub context: Context,
    /// The types and constructors that the tree declares.
    pub declared: Scope,
    /// What the names that the tree does not bind mean, those included.
    pub scope: Cow<'s, Scope>,
    /// The top-level variables whose types can be trusted, in order.
    pub definitions: Vec<BinderId>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// One check of one tree.
pub struct Check<'a, 's> {
    /// The program. If it is ill typed, blame leaves holes in it.
    pub tree: &'a mut Tree,
    /// Where its types go.
    pub env: &'a mut Environment,
    /// What is in scope round it.
    pub outer: &'s Scope,
    /// What the free variables of assumptions mean, if the tree is `Γ |- e`.
    pub assumed: Option<Variables>,
    /// Whether messages write `∀ → ×`.
    pub unicode: bool,
}

impl<'s> Check<'_, 's> {
    /// Checks everything, and reports each independent problem.
    pub fn run(self, observer: &mut impl Observer) -> Checked<'s> {
        self.run_with(observer, blame::diagnose)
    }

    /// The same, with `diagnose` in place of blame.
    pub fn run_with(
        self,
        observer: &mut impl Observer,
        mut diagnose: impl FnMut(Input, Vec<Problem>) -> Vec<Diagnostic>,
    ) -> Checked<'s> {
        let Check { tree, env, outer, assumed, unicode } = self;
        env.store.allow_for(tree);
        let mut diagnostics = Vec::new();
        let declared = data::declare(tree, env, outer, &mut diagnostics);
        let mut scope = Cow::Borrowed(outer);
        if !tree.data.is_empty() {
            scope.to_mut().extend(&declared);
        }
        let mut context = Context::new(tree, env);
        let groups = groups::for_checking(tree, &tree.top);
        let mut budget = Budget::default();
        // Which group each sound binding is in, and whether its type owes anything to an unsound one.
        let (mut sound, mut is_trusted) = (vec![None; tree.bindings.len()], vec![false; tree.bindings.len()]);
        let mut reports: Vec<(BindingId, Diagnostic)> = Vec::new();

        let mut engine = Engine::new(tree, &scope, env, &mut context, observer);
        engine.declare(&tree.top);
        if assumed.is_none() {
            engine.declare_assumptions();
            diagnostics.extend(engine.problems.into_iter().filter_map(Problem::into_plain));
        }
        for (index, group) in groups.iter().enumerate() {
            let mut engine = Engine::new(tree, &scope, env, &mut context, observer);
            if let Some(free) = assumed {
                engine.assume_context(free, None);
            }
            engine.group(&group.members, group.is_recursive);
            let problems = engine.problems;
            let mut binders = group.members.iter().flat_map(|&member| tree.bindings[member].binders());
            let is_whole =
                tree.broken.is_empty() || binders.all(|&binder| !tree.broken.contains(&tree.binders[binder].name));
            let errors = match too_large(tree, env, &context, group) {
                Some(error) => vec![error],
                None if problems.is_empty() && is_whole => {
                    group.members.iter().for_each(|member| sound[member.index()] = Some(index));
                    let relies_on = |used: &BindingId| {
                        is_trusted[used.index()] || is_declared(tree, *used) || sound[used.index()] == Some(index)
                    };
                    let trusted = group
                        .members
                        .iter()
                        .map(|&member| &tree.bindings[member])
                        .all(|it| it.uses.iter().all(relies_on));
                    group
                        .members
                        .iter()
                        .for_each(|&member| is_trusted[member.index()] = trusted || is_declared(tree, member));
                    continue;
                }
                None => {
                    let (groups, context, budget) = (&groups[..=index], &mut context, &mut budget);
                    diagnose(
                        Input { tree, env, scope: &scope, context, groups, sound: &sound, assumed, budget, unicode },
                        problems,
                    )
                }
            };
            reports.extend(errors.into_iter().map(|error| (group.members[0], error)));
            if env.store.is_exhausted() {
                break;
            }
            // What failed may be used at any type, so that nothing follows from its failure.
            for &member in group.members.iter().filter(|&&member| !is_declared(tree, member)) {
                tree.bindings[member].binders().iter().for_each(|&binder| context.forget(binder));
            }
        }
        reports.sort_by_key(|(binding, _)| tree.bindings[*binding].span());
        diagnostics.extend(reports.into_iter().map(|(_, report)| report));
        if diagnostics.is_empty() && tree.broken.is_empty() {
            diagnostics = coverage::check(tree, env, &scope);
        }
        let trusted =
            tree.top.iter().filter(|binding| is_trusted[binding.index()]).map(|&binding| &tree.bindings[binding]);
        let named = trusted.filter(|binding| !matches!(binding.target, Target::Bare(_)));
        let definitions = named.flat_map(|binding| binding.binders()).copied().collect();
        Checked { context, declared, scope, definitions, diagnostics }
    }
}

/// Refuses a group whose types are past the limits.
fn too_large(tree: &Tree, env: &mut Environment, context: &Context, group: &Group) -> Option<Diagnostic> {
    let advice = "a type can double in size with each `let`; no real program needs one like this";
    if env.store.is_exhausted() {
        let message = "the types in this definition grow too large: checking it reached the limit on work";
        let first = &tree.bindings[group.members[0]];
        let span = first.binders().first().map_or(first.span(), |&binder| tree.binders[binder].span);
        return Some(Diagnostic::new(Code::Limit, &tree.source, span, message).advise(advice));
    }
    let mut binders = group.members.iter().flat_map(|&member| tree.bindings[member].binders());
    let binder =
        &tree.binders[*binders.find(|&&binder| env.store.size(context.get(binder).body) > limits::TYPE_SIZE)?];
    let is_bare = matches!(tree.bindings[group.members[0]].target, Target::Bare(_));
    let subject = if is_bare { "this expression".into() } else { quote(&binder.name) };
    let message = format!("the type of {subject} is too large: the limit is {} parts", with_commas(limits::TYPE_SIZE));
    Some(Diagnostic::new(Code::Limit, &tree.source, binder.span, message).advise(advice))
}
