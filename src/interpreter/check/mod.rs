//! Checking a whole tree: its `data` declarations, and then each group of definitions. Blame looks
//! into the groups that fail. If none does, the tree is searched for things to warn of.

pub mod trust;

use std::borrow::Cow;

use crate::blame::trial::Inferred;
use crate::blame::{self, FailedGroup};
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
use crate::unlike;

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
        self.run_with(observer, |inferred, failed| {
            blame::diagnose(inferred, failed, &blame::FITTED)
        })
    }

    /// The same, but each error only marks the place where inference noticed it, with no words.
    pub fn run_without_blame(self, observer: &mut dyn Observer) -> Checked<'s> {
        self.run_with(observer, |Inferred { tree, .. }, failed| {
            let mark = |code, part| Diagnostic::new(code, &tree.source, tree.span(part), "");
            let unexplained = |problem| match problem {
                Problem::Failure(failure) => mark(Code::Mismatch, failure.equation.place),
                Problem::Unbound(part) => mark(Code::Unbound, part),
                Problem::Fields(pattern, _) => mark(Code::Arity, Part::Pattern(pattern)),
                Problem::Hole(hole, _) => mark(Code::Hole, Part::Expr(hole)),
                Problem::Plain(error) => error,
            };
            failed
                .into_iter()
                .map(|it| it.problems.into_iter().map(unexplained).collect())
                .collect()
        })
    }

    /// The same, with `diagnose` in place of blame. It is called only if some groups fail, and
    /// returns the reports for each of them.
    pub fn run_with(
        self,
        observer: &mut dyn Observer,
        diagnose: impl FnOnce(Inferred, Vec<FailedGroup>) -> Vec<Vec<Diagnostic>>,
    ) -> Checked<'s> {
        let Check { tree, env, outer, assumed, unicode } = self;
        env.store.allow_for(tree);
        let mut diagnostics = Vec::new();
        let declared = data::declare(tree, env, outer, &mut diagnostics);
        let mut scope = Cow::Borrowed(outer);
        if !tree.data.is_empty() {
            scope.to_mut().extend(&declared);
        }

        let groups = top_level_groups(tree, env.let_rule);
        let mut context = Context::new(tree, env);
        let mut inference = Inference { tree, env, scope: &scope, context: &mut context, assumed };
        diagnostics.extend(inference.declare_signatures(observer));
        let Outcome { sound, failed, too_large } = inference.infer_groups(&groups, observer);
        let misread = misread_types(&failed);

        let inferred = Inferred {
            tree,
            env,
            scope: &scope,
            context: &context,
            groups: &groups,
            sound: &sound,
            assumed,
            unicode,
        };
        let mut reports = too_large;
        if !failed.is_empty() {
            let indices: Vec<usize> = failed.iter().map(|group| group.index).collect();
            reports.extend(indices.into_iter().zip(diagnose(inferred, failed)));
        } else if reports.is_empty() && diagnostics.is_empty() && inferred.tree.broken.is_empty() {
            diagnostics = coverage::check(inferred.tree, inferred.env, &scope);
            diagnostics.extend(unlike::other_readings(inferred));
        }
        reports.sort_by_key(|(index, _)| tree.bindings[groups[*index].members[0]].span());
        diagnostics.extend(reports.into_iter().flat_map(|(_, reports)| reports));

        diagnostics.splice(..0, unlike::arrow_comments(tree, &scope));
        diagnostics.splice(..0, blame::other_languages(tree));
        let definitions = trust::definitions(tree, &scope, &sound, misread);
        Checked { context, declared, scope, definitions, diagnostics }
    }
}

/// Inference over the definitions of a tree.
struct Inference<'a> {
    tree: &'a Tree,
    env: &'a mut Environment,
    scope: &'a Scope,
    context: &'a mut Context,
    assumed: Option<NewVariable>,
}

/// How the top-level groups fared.
struct Outcome {
    /// For each binding that is well typed, the index of its group.
    sound: Vec<Option<usize>>,
    failed: Vec<FailedGroup>,
    /// The index of each group whose types are past the limits, with its error.
    too_large: Vec<(usize, Vec<Diagnostic>)>,
}

impl Inference<'_> {
    /// Puts the signatures in the context, and reports the faults of those that have no definition.
    fn declare_signatures(&mut self, observer: &mut dyn Observer) -> Vec<Diagnostic> {
        let mut engine = Engine::new(self.tree, self.scope, self.env, self.context, observer);
        engine.declare(&self.tree.top);
        if self.assumed.is_none() {
            engine.declare_assumptions();
        }
        engine.problems.into_iter().filter_map(Problem::into_plain).collect()
    }

    fn infer_groups(&mut self, groups: &[Group], observer: &mut dyn Observer) -> Outcome {
        let sound = vec![None; self.tree.bindings.len()];
        let mut outcome = Outcome { sound, failed: Vec::new(), too_large: Vec::new() };
        for (index, group) in groups.iter().enumerate() {
            let problems = self.infer(group, observer);
            if let Some(error) = too_large(self.tree, self.env, self.context, group) {
                outcome.too_large.push((index, vec![error]));
            } else if !problems.is_empty() || blame::is_partly_unread(self.tree, &group.members) {
                outcome.failed.push(FailedGroup { index, problems });
            } else {
                for member in &group.members {
                    outcome.sound[member.index()] = Some(index);
                }
                continue;
            }
            self.forget(group);
            if self.env.store.is_exhausted() {
                break;
            }
        }
        outcome
    }

    fn infer(&mut self, group: &Group, observer: &mut dyn Observer) -> Vec<Problem> {
        let mut engine = Engine::new(self.tree, self.scope, self.env, self.context, observer);
        if let Some(free) = self.assumed {
            engine.assume_context(free, None);
        }
        engine.group(&group.members, group.is_recursive);
        engine.problems
    }

    /// Lets what failed be used at any type, so that no other error follows from its failure.
    fn forget(&mut self, group: &Group) {
        for &member in group.members.iter().filter(|&&member| !is_declared(self.tree, member)) {
            for &binder in self.tree.bindings[member].binders() {
                self.context.forget(binder);
            }
        }
    }
}

/// The written types that have errors, and so were read as unknowns.
fn misread_types(failed: &[FailedGroup]) -> Vec<Span> {
    let problems = failed.iter().flat_map(|group| &group.problems);
    let place = |problem: &Problem| match problem {
        Problem::Plain(error) => Some(error.span),
        _ => None,
    };
    problems.filter_map(place).collect()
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
    let is_too_large =
        |binder: &&BinderId| env.store.size(context.get(**binder).body) > limits::TYPE_SIZE;
    let binder = &tree.binders[*binders.find(is_too_large)?];
    let is_bare = matches!(tree.bindings[group.members[0]].target, Target::Bare(_));
    let subject = if is_bare { "this expression".into() } else { quote(&binder.name) };
    let message = format!(
        "the type of {subject} is too large: the limit is {} parts",
        with_commas(limits::TYPE_SIZE)
    );
    Some(Diagnostic::new(Code::Limit, &tree.source, binder.span, message).advise(advice))
}
