//! What the model may know of a suspect. Nothing here depends on how a variable is spelled.

use rustc_hash::FxHashMap;

use super::cuts::{Cut, as_call};
use super::kinds::{kind, role};
use super::recheck::Rechecker;
use super::roles::Role;
use super::suspects::{Baseline, Suspect};
use crate::blame::model::{Facts, Value};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::unify::Clash;

/// Parts are counted no further than this.
const LARGE: usize = 40;

/// The facts of each suspect. They must be in the order of the text.
pub fn describe(checker: &Rechecker, baseline: &Baseline, suspects: &[Suspect]) -> Vec<Facts> {
    let evidence = Evidence::new(checker, baseline, suspects);
    let facts = |(index, suspect)| {
        let shape = evidence.shape(suspect);
        [
            shape,
            evidence.experiments(suspect),
            evidence.rivals(index, suspect),
            evidence.definition(suspect.part),
        ]
        .concat()
    };
    suspects.iter().enumerate().map(facts).collect()
}

/// The binder of a variable that the program defines.
pub fn binder_of(tree: &Tree, part: Part) -> Option<BinderId> {
    if let Expr::Var(_, binder) = tree.exprs[part.as_expr()?].kind { binder } else { None }
}

struct Evidence<'a> {
    checker: &'a Rechecker<'a>,
    tree: &'a Tree,
    baseline: &'a Baseline,
    suspects: &'a [Suspect],
    by_part: FxHashMap<Part, &'a Suspect>,
    /// How many children of each part are suspects.
    children: FxHashMap<Option<Part>, usize>,
    /// For each variable, how many uses it has and how many of them are suspects.
    uses: FxHashMap<BinderId, (usize, usize)>,
    /// For each binding, how many suspects it holds that have none inside them.
    leaves: FxHashMap<Option<BindingId>, usize>,
    /// The fewest failures that one of those leaves.
    fewest_left: usize,
}

impl<'a> Evidence<'a> {
    fn new(
        checker: &'a Rechecker,
        baseline: &'a Baseline,
        suspects: &'a [Suspect],
    ) -> Evidence<'a> {
        let (tree, parents) = (checker.tree(), &checker.parents);
        let by_part: FxHashMap<_, _> =
            suspects.iter().map(|suspect| (suspect.part, suspect)).collect();
        let (mut children, mut uses, mut leaves) =
            (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
        suspects
            .iter()
            .for_each(|suspect| *children.entry(parents.of(suspect.part)).or_default() += 1);
        for (part, binder) in
            checker.parts().filter_map(|part| Some((part, binder_of(tree, part)?)))
        {
            let (all, suspected): &mut (usize, usize) = uses.entry(binder).or_default();
            (*all, *suspected) = (*all + 1, *suspected + usize::from(by_part.contains_key(&part)));
        }
        let mut fewest_left = baseline.count;
        for leaf in suspects.iter().filter(|suspect| !children.contains_key(&Some(suspect.part))) {
            *leaves.entry(parents.enclosing_bindings(leaf.part).next()).or_default() += 1;
            fewest_left = fewest_left.min(leaf.failures_left);
        }
        Evidence { checker, tree, baseline, suspects, by_part, children, uses, leaves, fewest_left }
    }

    /// What it is, and what stands round it and inside it.
    fn shape(&self, &Suspect { part, .. }: &Suspect) -> Facts {
        let (tree, parents) = (self.tree, &self.checker.parents);
        let span = tree.span(part);
        let mut facts: Facts = vec![
            ("kind", kind(tree, part).into()),
            ("role", role(tree, parents, part).into()),
            ("size", tree.descendants([part]).take(LARGE).count().into()),
            ("one-line", (span.end <= tree.source.line_at(span.start).1.end).into()),
        ];
        if let Some(parent) = parents.of(part) {
            facts.push(("parent-kind", kind(tree, parent).into()));
            facts.push(("parent-role", role(tree, parents, parent).into()));
            facts.push(("parent-size", tree.descendants([parent]).take(LARGE).count().into()));
        }
        if let Some((function, arguments)) = part.as_expr().and_then(|expr| as_call(tree, expr)) {
            facts.push(("first-kind", kind(tree, Part::Expr(arguments[0])).into()));
            facts
                .push(("last-kind", kind(tree, Part::Expr(arguments[arguments.len() - 1])).into()));
            facts.extend(
                self.surplus(function, arguments.len())
                    .map(|surplus| ("surplus-arguments", surplus)),
            );
        }
        let call = match parents.role(part) {
            Role::Argument(function, _, given) => Some((function, given)),
            Role::Function(given) => part.as_expr().zip(Some(given)),
            _ => None,
        };
        let surplus = call.and_then(|(function, given)| self.surplus(function, given));
        facts.extend(surplus.map(|surplus| ("call-surplus-arguments", surplus)));
        if let Some((all, suspected)) =
            binder_of(tree, part).and_then(|binder| self.uses.get(&binder))
        {
            facts.extend([("uses", (*all).into()), ("innocent-uses", (all - suspected).into())]);
        }
        facts
    }

    /// How many more arguments a function is given than its definition has parameters, or its type arrows.
    fn surplus(&self, function: ExprId, given: usize) -> Option<Value> {
        let (tree, input) = (self.tree, &self.checker.input);
        let takes = match &tree.exprs[function].kind {
            Expr::Var(_, Some(binder)) => tree.bindings[tree.binders[*binder].binding?].arity(),
            Expr::Var(name, None) => {
                input.env.store.arity(input.env.globals[*input.scope.values.get(name)?].scheme.body)
            }
            Expr::Constructor(name) => {
                input.env.constructors[*input.scope.constructors.get(name)?].fields.len()
            }
            _ => return None,
        };
        Some((given as i32 - takes as i32).into())
    }

    /// What cutting it does, and how it lies to where inference failed.
    fn experiments(&self, suspect: &Suspect) -> Facts {
        let failed = self.baseline.first.equation.place;
        let mut facts: Facts = vec![
            ("failures-left", suspect.failures_left.into()),
            (
                "failures-removed",
                (self.baseline.count as i32 - suspect.failures_left as i32).into(),
            ),
            ("beats-leaves", (self.fewest_left as i32 - suspect.failures_left as i32).into()),
            ("cut", Value::of(suspect.least_cut)),
            ("inference", self.relation_to_failure(suspect.part).into()),
            ("infinite", matches!(self.baseline.first.clash, Clash::Infinite(..)).into()),
            ("failed-kind", kind(self.tree, failed).into()),
            ("failed-role", role(self.tree, &self.checker.parents, failed).into()),
        ];
        if let Some(conflict) = suspect.conflict {
            facts.extend([
                (
                    "conflict",
                    if conflict.place == suspect.part { "own" } else { "argument" }.into(),
                ),
                ("has", Value::of(conflict.sorts[0])),
                ("needs", Value::of(conflict.sorts[1])),
                ("buried", conflict.is_buried.into()),
                ("arrows", conflict.surplus_arrows.into()),
            ]);
            let inner = conflict.inner_sorts.into_iter().flatten().map(Value::of);
            facts.extend(["inner-has", "inner-needs"].into_iter().zip(inner));
        }
        facts
    }

    fn relation_to_failure(&self, part: Part) -> &'static str {
        let (parents, failed) = (&self.checker.parents, self.baseline.first.equation.place);
        let (ours, theirs) = (self.tree.span(part), self.tree.span(failed));
        match () {
            _ if part == failed => "failed-here",
            _ if parents.of(failed) == Some(part) => "failed-at-child",
            _ if ours.contains(theirs) => "failed-inside",
            _ if theirs.contains(ours) => "failed-around",
            _ if parents.of(failed) == parents.of(part) => "failed-at-sibling",
            _ if theirs.start > ours.start => "failed-later",
            _ => "failed-earlier",
        }
    }

    /// How it stands among the other suspects.
    fn rivals(&self, index: usize, suspect: &Suspect) -> Facts {
        let (parents, part) = (&self.checker.parents, suspect.part);
        let suspect_children = |part| self.children.get(&part).copied().unwrap_or(0);
        let parent = parents.of(part).and_then(|parent| self.by_part.get(&parent));
        let sound_round = parents.ancestors(part).take(LARGE).take_while(|around| {
            self.by_part.get(around).is_some_and(|around| around.least_cut == Cut::Result)
        });
        let binding = parents.enclosing_bindings(part).next();
        let mut facts: Facts = vec![
            ("suspect-children", suspect_children(Some(part)).into()),
            ("suspect-siblings", (suspect_children(parents.of(part)) - 1).into()),
            ("sound-ancestors", sound_round.count().into()),
            ("later-suspects", (self.suspects.len() - 1 - index).min(LARGE).into()),
            ("leaves", self.leaves.values().sum::<usize>().min(LARGE).into()),
            (
                "leaves-in-binding",
                self.leaves.get(&binding).copied().unwrap_or(0).min(LARGE).into(),
            ),
        ];
        let is_sole = |part: &Part| self.by_part.get(part).is_some_and(|it| it.beside.is_empty());
        let nearest = std::iter::once(part)
            .chain(parents.ancestors(part))
            .take(LARGE)
            .position(|it| is_sole(&it));
        facts.extend(nearest.map(|depth| ("depth-in-suspect", depth.into())));
        let inside = parents.ancestors(part).find(is_sole).and_then(|it| self.by_part.get(&it));
        if let Some(around) = inside {
            facts.push(("around-kind", kind(self.tree, around.part).into()));
            facts.push(("around-role", role(self.tree, parents, around.part).into()));
            facts.push(("around-cut", Value::of(around.least_cut)));
            facts.extend(around.conflict.into_iter().flat_map(|it| {
                [("around-has", Value::of(it.sorts[0])), ("around-needs", Value::of(it.sorts[1]))]
            }));
            let sole = self.tree.children(around.part).into_iter().filter(is_sole).count();
            facts.push(("around-sole-children", sole.into()));
        }
        if let Some(parent) = parent {
            facts.push(("parent-cut", Value::of(parent.least_cut)));
            facts.push((
                "parent-removes-more",
                (suspect.failures_left > parent.failures_left).into(),
            ));
        }
        facts
    }

    /// The definition that it is in.
    fn definition(&self, part: Part) -> Facts {
        let (tree, parents) = (self.tree, &self.checker.parents);
        let is_unused = |binder: &&BinderId| !tree.binders[**binder].is_used;
        let top = &tree.bindings[parents.top_of(part)];
        let mut facts: Facts = vec![
            ("in-failed-definition", self.checker.is_in_failed_group(part).into()),
            (
                "signed",
                top.binders().iter().any(|&binder| tree.binders[binder].signature.is_some()).into(),
            ),
            ("nesting", parents.enclosing_bindings(part).take(3).count().into()),
        ];
        if let Some(binding) =
            parents.enclosing_bindings(part).next().map(|binding| &tree.bindings[binding])
        {
            let failed = tree.span(self.baseline.first.equation.place);
            let clause =
                binding.clauses.iter().find(|clause| clause.span.contains(tree.span(part)));
            let parameters = clause.map_or(Vec::new(), |clause| tree.binders_in(&clause.patterns));
            facts.extend([
                ("parameters", binding.arity().min(3).into()),
                ("unused-parameters", parameters.iter().filter(is_unused).count().into()),
                ("failed-in-binding", binding.span().contains(failed).into()),
            ]);
        }
        facts
    }
}
