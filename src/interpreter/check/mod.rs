//! Checking a whole tree: its `data` declarations, then each group of definitions, with blame for those that fail.

pub mod trust;

use std::borrow::Cow;

use crate::blame::{self, Budget, Input};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::source::Span;
use crate::syntax::groups::{Group, is_declared};
use crate::syntax::tree::{BinderId, Target, Tree};
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Engine, Observer, Problem, top_level_groups};
use crate::types::{NewVariable, coverage, data};
use crate::unlike::{self, Program};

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
    pub assumed: Option<NewVariable>,
    /// Whether messages write `∀ → ×`.
    pub unicode: bool,
}

impl<'s> Check<'_, 's> {
    /// Checks everything, and reports each independent problem.
    pub fn run(self, observer: &mut dyn Observer) -> Checked<'s> {
        self.run_with(observer, |input, problems| blame::diagnose(input, problems, &blame::FITTED))
    }

    /// The same, but each error only marks the place where the checker noticed it. It has no words.
    pub fn run_without_blame(self, observer: &mut dyn Observer) -> Checked<'s> {
        self.run_with(observer, |input, problems| {
            let tree = &*input.tree;
            let mark = |code, part| Diagnostic::new(code, &tree.source, tree.span(part), "");
            let unexplained = |problem| match problem {
                Problem::Failure(failure) => mark(Code::Mismatch, failure.equation.place),
                Problem::Unbound(part) => mark(Code::Unbound, part),
                Problem::Fields(pattern, _) => mark(Code::Arity, Part::Pattern(pattern)),
                Problem::Hole(hole, _) => mark(Code::Hole, Part::Expr(hole)),
                Problem::Plain(error) => error,
            };
            problems.into_iter().map(unexplained).collect()
        })
    }

    /// The same, with `diagnose` in place of blame.
    pub fn run_with(
        self,
        observer: &mut dyn Observer,
        diagnose: impl FnMut(Input, Vec<Problem>) -> Vec<Diagnostic>,
    ) -> Checked<'s> {
        let Check { tree, env, outer, assumed, unicode } = self;
        env.store.allow_for(tree);
        let mut diagnostics = Vec::new();
        let declared = data::declare(tree, env, outer, &mut diagnostics);
        let mut scope = Cow::Borrowed(outer);
        if !tree.data.is_empty() {
            scope.to_mut().extend(&declared);
        }
        let context = Context::new(tree, env);
        let groups = top_level_groups(tree, env.let_rule);
        let (sound, budget) = (vec![None; tree.bindings.len()], Budget::default());
        let mut run = Run {
            tree,
            env,
            scope: &scope,
            context,
            groups: &groups,
            sound,
            assumed,
            budget,
            unicode,
        };
        diagnostics.extend(run.declare(observer));
        let (reports, misread) = run.groups(observer, diagnose);
        diagnostics.extend(reports);

        let Run { context, sound, .. } = run;
        let is_well_typed = tree.top.iter().all(|binding| sound[binding.index()].is_some());
        if diagnostics.is_empty() && tree.broken.is_empty() && is_well_typed {
            diagnostics = coverage::check(tree, env, &scope);
            diagnostics.extend(unlike::other_readings(Program {
                tree,
                env,
                scope: &scope,
                context: &context,
                groups: &groups,
                assumed,
            }));
        }
        diagnostics.splice(..0, unlike::arrow_comments(tree, &scope));
        diagnostics.splice(..0, blame::other_languages(tree));
        let definitions = trust::definitions(tree, &scope, &groups, &sound, misread);
        Checked { context, declared, scope, definitions, diagnostics }
    }
}

/// A check of the definitions of a tree, under way. Its fields are those of blame's [`Input`].
struct Run<'a> {
    tree: &'a mut Tree,
    env: &'a mut Environment,
    scope: &'a Scope,
    context: Context,
    groups: &'a [Group],
    sound: Vec<Option<usize>>,
    assumed: Option<NewVariable>,
    budget: Budget,
    unicode: bool,
}

impl Run<'_> {
    /// Puts the signatures in the context, and reports the faults of those that have no definition.
    fn declare(&mut self, observer: &mut dyn Observer) -> Vec<Diagnostic> {
        let mut engine = Engine::new(self.tree, self.scope, self.env, &mut self.context, observer);
        engine.declare(&self.tree.top);
        if self.assumed.is_none() {
            engine.declare_assumptions();
        }
        engine.problems.into_iter().filter_map(Problem::into_plain).collect()
    }

    /// Checks each group. Returns the errors in the order of the text, and the written types that could not be read.
    fn groups(
        &mut self,
        observer: &mut dyn Observer,
        mut diagnose: impl FnMut(Input, Vec<Problem>) -> Vec<Diagnostic>,
    ) -> (Vec<Diagnostic>, Vec<Span>) {
        let (mut reports, mut misread) = (Vec::new(), Vec::new());
        for (index, group) in self.groups.iter().enumerate() {
            let problems = self.infer(group, observer);
            let place = |problem: &Problem| {
                if let Problem::Plain(error) = problem { Some(error.span) } else { None }
            };
            misread.extend(problems.iter().filter_map(place));
            let errors = match too_large(self.tree, self.env, &self.context, group) {
                Some(error) => vec![error],
                None if problems.is_empty() && self.is_whole(group) => {
                    group
                        .members
                        .iter()
                        .for_each(|member| self.sound[member.index()] = Some(index));
                    continue;
                }
                None => diagnose(self.input(index), problems),
            };
            reports.extend(errors.into_iter().map(|error| (group.members[0], error)));
            if self.env.store.is_exhausted() {
                break;
            }
            self.forget(group);
        }
        reports.sort_by_key(|(binding, _)| self.tree.bindings[*binding].span());
        (reports.into_iter().map(|(_, report)| report).collect(), misread)
    }

    fn infer(&mut self, group: &Group, observer: &mut dyn Observer) -> Vec<Problem> {
        let mut engine = Engine::new(self.tree, self.scope, self.env, &mut self.context, observer);
        if let Some(free) = self.assumed {
            engine.assume_context(free, None);
        }
        engine.group(&group.members, group.is_recursive);
        engine.problems
    }

    /// Whether all the clauses of a group could be read.
    fn is_whole(&self, group: &Group) -> bool {
        let tree = &*self.tree;
        let mut binders = group.members.iter().flat_map(|&member| tree.bindings[member].binders());
        tree.broken.is_empty()
            || binders.all(|&binder| !tree.broken.contains(&tree.binders[binder].name))
    }

    /// What blame needs to know of the group that failed.
    fn input(&mut self, failed: usize) -> Input<'_> {
        let Run { tree, env, scope, context, groups, sound, assumed, budget, unicode } = self;
        let (groups, assumed, unicode) = (*groups, *assumed, *unicode);
        Input { tree, env, scope, context, groups, failed, sound, assumed, budget, unicode }
    }

    /// Lets what failed be used at any type, so that nothing follows from its failure.
    fn forget(&mut self, group: &Group) {
        for &member in group.members.iter().filter(|&&member| !is_declared(self.tree, member)) {
            self.tree.bindings[member]
                .binders()
                .iter()
                .for_each(|&binder| self.context.forget(binder));
        }
    }
}

/// Refuses a group whose types are past the limits.
fn too_large(
    tree: &Tree,
    env: &mut Environment,
    context: &Context,
    group: &Group,
) -> Option<Diagnostic> {
    let advice = "a type can double in size with each `let`; no real program needs one like this";
    if env.store.is_exhausted() {
        let message =
            "the types in this definition grow too large: checking it reached the limit on work";
        let first = &tree.bindings[group.members[0]];
        let span =
            first.binders().first().map_or(first.span(), |&binder| tree.binders[binder].span);
        return Some(Diagnostic::new(Code::Limit, &tree.source, span, message).advise(advice));
    }
    let mut binders = group.members.iter().flat_map(|&member| tree.bindings[member].binders());
    let binder = &tree.binders
        [*binders.find(|&&binder| env.store.size(context.get(binder).body) > limits::TYPE_SIZE)?];
    let is_bare = matches!(tree.bindings[group.members[0]].target, Target::Bare(_));
    let subject = if is_bare { "this expression".into() } else { quote(&binder.name) };
    let message = format!(
        "the type of {subject} is too large: the limit is {} parts",
        with_commas(limits::TYPE_SIZE)
    );
    Some(Diagnostic::new(Code::Limit, &tree.source, binder.span, message).advise(advice))
}
