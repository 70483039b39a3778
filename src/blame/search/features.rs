//! What the score may know of a suspect. Nothing here looks at how a variable is spelled.

use rustc_hash::FxHashMap;

use super::recheck::{Cut, Rechecker};
use super::roles::Role;
use super::suspects::{Baseline, Suspect};
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::head::{BOOL, CHAR, FUNCTION, INT, LIST, PAIR};
use crate::types::store::{Store, Type};
use crate::types::unify::Clash;

/// Pairs of facts that get a weight together as well as apart.
const PAIRS: &[(&str, &str)] = &[
    ("kind", "role"),
    ("kind", "cut"),
    ("kind", "inference"),
    ("kind", "suspect-children"),
    ("kind", "needs"),
    ("role", "cut"),
    ("role", "inference"),
    ("role", "parent-cut"),
    ("role", "suspect-siblings"),
    ("role", "has"),
    ("role", "needs"),
    ("role", "parent-role"),
    ("has", "needs"),
    ("kind", "clash"),
    ("inference", "failed-at"),
];

/// The outermost constructor of a type, coarsely.
pub fn sort(store: &Store, type_: Type) -> &'static str {
    match store.as_applied(type_) {
        None => "unknown",
        Some((INT, _)) => "int",
        Some((BOOL, _)) => "bool",
        Some((LIST, &[element])) if store.head(element) == Some(CHAR) => "string",
        Some((LIST, _)) => "list",
        Some((PAIR, _)) => "pair",
        Some((FUNCTION, _)) => "function",
        Some(_) => "other",
    }
}

/// The features of each suspect, as `fact=value` or two of those joined by `&`.
pub fn describe(checker: &Rechecker, baseline: &Baseline, suspects: &[Suspect]) -> Vec<Vec<String>> {
    let mut evidence = Evidence {
        checker,
        baseline,
        suspects,
        by_part: FxHashMap::default(),
        children: FxHashMap::default(),
        uses: FxHashMap::default(),
    };
    for suspect in suspects {
        evidence.by_part.insert(suspect.part, suspect);
        *evidence.children.entry(checker.parents.of(suspect.part)).or_default() += 1;
    }
    let members = checker.region.iter().flat_map(|(group, _)| &group.members);
    for part in checker.tree().descendants(members.flat_map(|&member| checker.tree().bindings[member].parts())) {
        if let Some(binder) = evidence.binder(part) {
            let (all, suspected) = evidence.uses.entry(binder).or_default();
            (*all, *suspected) = (*all + 1, *suspected + usize::from(evidence.by_part.contains_key(&part)));
        }
    }
    let features = |(index, suspect)| {
        let facts = evidence.facts(index, suspect);
        let value = |wanted: &str| facts.iter().find(|(fact, _)| *fact == wanted).map(|(_, value)| value);
        let pairs = PAIRS
            .iter()
            .filter_map(|(first, second)| Some(format!("{first}={}&{second}={}", value(first)?, value(second)?)));
        facts.iter().map(|(fact, value)| format!("{fact}={value}")).chain(pairs).collect()
    };
    suspects.iter().enumerate().map(features).collect()
}

/// The first label whose bound a number is within, or the last label.
fn bucket(number: usize, bounds: &[(usize, &'static str)], beyond: &'static str) -> &'static str {
    bounds.iter().find(|(bound, _)| number <= *bound).map_or(beyond, |(_, label)| label)
}

fn few(number: usize) -> &'static str {
    bucket(number, &[(0, "0"), (1, "1"), (2, "2")], "3+")
}

fn yes_or_no(holds: bool) -> &'static str {
    if holds { "yes" } else { "no" }
}

fn cut_name(cut: Cut) -> &'static str {
    match cut {
        Cut::Result => "result",
        Cut::Rule => "rule",
        Cut::Whole => "whole",
    }
}

struct Evidence<'a> {
    checker: &'a Rechecker<'a>,
    baseline: &'a Baseline,
    suspects: &'a [Suspect],
    by_part: FxHashMap<Part, &'a Suspect>,
    /// How many children of each part are suspects.
    children: FxHashMap<Option<Part>, usize>,
    /// For each variable, how many uses it has and how many of them are suspects.
    uses: FxHashMap<BinderId, (usize, usize)>,
}

impl Evidence<'_> {
    fn facts(&self, index: usize, suspect: &Suspect) -> Vec<(&'static str, &'static str)> {
        let (tree, parents, part) = (self.checker.tree(), &self.checker.parents, suspect.part);
        let parent = parents.of(part);
        let suspect_children = |part| self.children.get(&part).copied().unwrap_or(0);
        let fewest_left = self
            .suspects
            .iter()
            .filter(|other| suspect_children(Some(other.part)) == 0)
            .map(|other| other.failures_left)
            .min();
        let size = tree.descendants([part]).take(40).count();
        let mut facts = vec![
            ("kind", self.kind(part)),
            ("role", self.role(part)),
            ("parent-role", parent.map_or("none", |parent| self.role(parent))),
            ("size", bucket(size, &[(1, "1"), (3, "2-3"), (6, "4-6"), (12, "7-12"), (30, "13-30")], "31+")),
            ("fixes-all", yes_or_no(suspect.failures_left == 0)),
            ("fixes-most", yes_or_no(Some(suspect.failures_left) <= fewest_left)),
            ("cut", cut_name(suspect.least_cut)),
            (
                "parent-cut",
                parent.and_then(|parent| self.by_part.get(&parent)).map_or("none", |parent| cut_name(parent.least_cut)),
            ),
            ("suspect-children", few(suspect_children(Some(part)))),
            ("suspect-siblings", few(suspect_children(parent) - 1)),
            ("in-failed-definition", yes_or_no(self.checker.is_in_failed_group(part))),
            ("inference", self.relation_to_failure(part)),
            ("clash", if matches!(self.baseline.first.clash, Clash::Infinite(..)) { "infinite" } else { "different" }),
            (
                "failed-at",
                match self.kind(self.baseline.first.equation.place) {
                    "number" | "text" | "constructor" => "constant",
                    "library-call" | "arithmetic" | "operation" => "computation",
                    _ => "other",
                },
            ),
            ("has", suspect.sorts[0]),
            ("needs", suspect.sorts[1]),
            ("arrows", ["fewer", "same", "more"][(suspect.surplus_arrows.signum() + 1) as usize]),
            ("later-suspects", bucket(self.suspects.len() - 1 - index, &[(0, "0"), (2, "1-2"), (6, "3-6")], "7+")),
            ("in-local-function", yes_or_no(self.is_in_local_function(part))),
        ];
        if let Some((all, suspected)) = self.binder(part).and_then(|binder| self.uses.get(&binder)) {
            facts.extend([("uses", few(*all)), ("innocent-uses", few(all - suspected))]);
        }
        if let Some(binding) = self.nearest_binding(part).filter(|binding| binding.arity() > 0) {
            let parameters = tree.binders_in(&binding.clauses[0].patterns);
            facts.push((
                "unused-parameters",
                few(parameters.iter().filter(|&&binder| !tree.binders[binder].is_used).count()),
            ));
        }
        facts.extend(suspect.repair.as_ref().map(|repair| ("repair", repair.name)));
        let of_parent = parent.and_then(|parent| self.by_part.get(&parent)).and_then(|parent| parent.repair.as_ref());
        facts.extend(of_parent.map(|repair| {
            (if repair.moves.contains(&part) { "moved-by-repair" } else { "beside-repair" }, repair.name)
        }));
        facts
    }

    fn binder(&self, part: Part) -> Option<BinderId> {
        match self.checker.tree().exprs[part.as_expr()?].kind {
            Expr::Var(_, binder) => binder,
            _ => None,
        }
    }

    fn nearest_binding(&self, part: Part) -> Option<&Binding> {
        self.checker.parents.enclosing_bindings(part).next().map(|binding| &self.checker.tree().bindings[binding])
    }

    fn is_in_local_function(&self, part: Part) -> bool {
        self.checker.parents.enclosing_bindings(part).nth(1).is_some()
            && self.nearest_binding(part).is_some_and(|binding| binding.arity() > 0)
    }

    fn relation_to_failure(&self, part: Part) -> &'static str {
        let (tree, parents, failed) = (self.checker.tree(), &self.checker.parents, self.baseline.first.equation.place);
        let (ours, theirs) = (tree.span(part), tree.span(failed));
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

    /// What a variable stands for.
    fn variable(&self, part: Part) -> &'static str {
        let Some(binder) = self.binder(part) else { return "library-name" };
        let tree = self.checker.tree();
        match tree.binders[binder].binding {
            None => "parameter",
            Some(binding) if self.checker.parents.enclosing_bindings(part).any(|around| around == binding) => {
                "recursive-name"
            }
            Some(binding) if tree.binders[binder].scope.start == 0 && tree.bindings[binding].arity() > 0 => {
                "top-level-function"
            }
            Some(binding) if tree.bindings[binding].arity() > 0 => "local-function",
            Some(binding)
                if matches!(
                    tree.exprs[tree.bindings[binding].clauses[0].body].kind,
                    Expr::Recfun(_) | Expr::Lambda(_)
                ) =>
            {
                "local-function"
            }
            Some(binding) if matches!(tree.bindings[binding].target, Target::Pattern(..)) => "destructured-name",
            Some(_) => "named-value",
        }
    }

    fn operator(&self, operator: ExprId) -> usize {
        match self.checker.tree().name_of(operator).map_or("", |name| name) {
            ":" => 0,
            "++" => 1,
            "+" | "-" | "*" | "/" | "%" => 2,
            _ => 3,
        }
    }

    fn kind(&self, part: Part) -> &'static str {
        let Part::Expr(expr) = part else { return "pattern" };
        match &self.checker.tree().exprs[expr].kind {
            Expr::Literal(Literal::Int(_)) => "number",
            Expr::Literal(_) => "text",
            Expr::Var(..) => self.variable(part),
            Expr::Constructor(_) => "constructor",
            Expr::Apply(function, _) => match self.kind(Part::Expr(*function)) {
                "recursive-name" => "recursive-call",
                "library-name" | "constructor" => "library-call",
                "top-level-function" | "local-function" => "own-call",
                _ => "unknown-call",
            },
            Expr::Binary(operator, _) => ["cons", "append", "arithmetic", "operation"][self.operator(*operator)],
            Expr::Recfun(_) => "recfun",
            Expr::Lambda(_) | Expr::LeftSection(..) | Expr::RightSection(..) => "lambda",
            Expr::Let(..) | Expr::LetRec(..) | Expr::Where(..) => "let",
            Expr::If(..) | Expr::Guards(_) => "if",
            Expr::Case(..) => "case",
            Expr::List(elements) if elements.is_empty() => "nil",
            Expr::List(_) | Expr::Range(..) | Expr::Comprehension(..) => "list",
            Expr::Tuple(_) => "tuple",
            Expr::Negate(_) => "arithmetic",
            Expr::Annotated(..) | Expr::Hole | Expr::Anything => "other",
        }
    }

    fn role(&self, part: Part) -> &'static str {
        match self.checker.parents.role(part) {
            Role::Function(_) | Role::Operator => "function",
            Role::Argument(_, _, 1) => "only-argument",
            Role::Argument(_, 0, _) => "first-argument",
            Role::Argument(_, index, count) if index + 1 == count => "last-argument",
            Role::Argument(..) => "middle-argument",
            Role::Operand(operator, side) => {
                [["cons-head", "cons-tail"], ["append-left", "append-right"], ["arithmetic-operand"; 2], ["operand"; 2]]
                    [self.operator(operator)][side]
            }
            Role::Number => "arithmetic-operand",
            Role::Condition | Role::Guard => "condition",
            Role::Branch(0, _) => "first-branch",
            Role::Branch(..) => "later-branch",
            Role::Subject | Role::Generator => "subject",
            Role::Element(..) => "element",
            Role::Component(0) => "first-component",
            Role::Component(_) => "later-component",
            Role::Definition(..) if self.checker.parents.of(part).is_none() => "top-level-body",
            Role::Definition(binding, _) if self.checker.tree().bindings[binding].arity() > 0 => "function-body",
            Role::Definition(..) | Role::Annotated(_) => "bound-value",
            Role::LambdaBody => "function-body",
            Role::BlockBody => "block-body",
            Role::Parameter(_) | Role::Destructuring(_) => "binding-pattern",
            Role::Alternative(_) | Role::Drawn(_) | Role::Subpattern => "case-pattern",
        }
    }
}
