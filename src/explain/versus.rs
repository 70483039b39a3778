//! `judge --versus`: which of two statements says more.
//!
//! One statement *implies* another about the same expression if substituting for its type
//! variables, and adding assumptions, makes it that one. So the stronger one assumes less, or
//! claims a more general type.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::renaming::bound_in_order;
use super::substitutions::without_errors;
use super::viewer::{Outcome, Shown, Verdict, Viewer};
use crate::syntax::notation::Question;
use crate::syntax::print::{Decorations, Printer};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{OUTERMOST, Type};
use crate::types::{NewVariable, TypeReader};

/// The level of what a `forall` quantifies.
const INNER: u32 = OUTERMOST + 1;

/// Names each bound variable by its position, and leaves out annotations.
struct Canonical(FxHashMap<BinderId, usize>);

impl Decorations for Canonical {
    fn name(&self, tree: &Tree, binder: BinderId) -> Name {
        self.0.get(&binder).map_or_else(
            || tree.binders[binder].name.clone(),
            |position| format!("v {position}").into(),
        )
    }

    fn annotation(&self, _: &Tree, _: TypeExprId) -> String {
        "_".into()
    }
}

/// A text that two expressions share if they differ only in their annotations and the names of
/// their bound variables.
fn skeleton(tree: &Tree) -> String {
    let bound = bound_in_order(tree).into_iter().filter(|it| !tree.assumptions.contains(it));
    let canonical = Canonical(bound.zip(0..).collect());
    let body = Part::Expr(tree.bindings[tree.top[0]].clauses[0].body);
    Printer::on_one_line(&with_curried_lambdas(tree), &canonical, usize::MAX).part(body, 0)
}

/// A copy of a tree with `\x -> \y -> e` for each `\x y -> e`.
fn with_curried_lambdas(tree: &Tree) -> Tree {
    let mut curried = tree.clone();
    for (id, node) in tree.exprs.iter() {
        let Expr::Lambda(Clause { patterns, body, span }) = &node.kind else { continue };
        let Some((&first, later)) = patterns.split_first() else { continue };
        let lambda =
            |pattern, body| Expr::Lambda(Clause { patterns: vec![pattern], body, span: *span });
        let body = later.iter().rfold(*body, |body, &it| curried.add(lambda(it, body), *span));
        curried.exprs[id].kind = lambda(first, body);
    }
    curried
}

/// The types in a statement.
struct Statement {
    /// Each assumption's name, and its type with what it quantifies left rigid.
    assumptions: Vec<(Name, Type)>,
    annotations: Vec<Type>,
    claim: Type,
    /// Its free variables, in order.
    variables: Vec<(Name, Type)>,
}

/// Whether one statement implies another.
enum Implication {
    /// It does, by the means that this sentence gives.
    Holds(String),
    /// It does not, for the reason that this sentence gives.
    Fails(String),
}

/// Which statement is the stronger.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Comparison {
    First,
    Second,
    Equal,
    Incomparable,
}

#[derive(Serialize)]
struct Json {
    stronger: Comparison,
}

/// An assumption of a statement, as it was written.
struct Assumption {
    /// `x :: Int`, in backquotes.
    text: String,
    is_used: bool,
}

impl Assumption {
    fn find(Question { tree, .. }: &Question, name: &Name) -> Option<Assumption> {
        let binder =
            tree.assumptions.iter().map(|&it| &tree.binders[it]).find(|it| it.name == *name)?;
        let text = format!("`{} :: {}`", standalone(name), tree.type_text(binder.signature?));
        Some(Assumption { text, is_used: binder.is_used })
    }
}

impl Viewer<'_> {
    /// Which statement is the stronger, and why.
    pub fn versus(&mut self, first: &Question, second: &Question) -> Outcome {
        self.env.store.allow_for(&first.tree);
        let (stronger, reasons) = if skeleton(&first.tree) == skeleton(&second.tree) {
            let (stronger, reasons) = self.compare(first, second)?;
            (stronger, reasons.join("\n") + "\nthe second is the one after `--versus`")
        } else {
            (Comparison::Incomparable, "they are about different expressions".into())
        };
        let headline = match stronger {
            Comparison::First => "the first is stronger",
            Comparison::Second => "the second is stronger",
            Comparison::Equal => "they are equally strong",
            Comparison::Incomparable => "they cannot be compared",
        };
        let output = self.say(format!("{headline}\n{reasons}"), Json { stronger });
        Ok(Shown { output, verdict: Verdict::Computed })
    }

    /// Compares two statements about one expression, with a sentence for each direction.
    fn compare(
        &mut self,
        first: &Question,
        second: &Question,
    ) -> Outcome<(Comparison, [String; 2])> {
        use Implication::{Fails, Holds};
        let forward = self.implies([first, second], ["the first", "the second"])?;
        let backward = self.implies([second, first], ["the second", "the first"])?;
        Ok(match (forward, backward) {
            (Holds(forward), Holds(backward)) => (Comparison::Equal, [forward, backward]),
            (Holds(how), Fails(why_not)) => (Comparison::First, [how, why_not]),
            (Fails(why_not), Holds(how)) => (Comparison::Second, [how, why_not]),
            (Fails(forward), Fails(backward)) => (Comparison::Incomparable, [forward, backward]),
        })
    }

    /// Reads the types of a statement. `free` says what its free variables are to be.
    fn statement(&mut self, question: &Question, free: NewVariable) -> Outcome<Statement> {
        let tree = &question.tree;
        let mut reader = TypeReader::new(tree, self.scope, OUTERMOST, free);
        let signatures = tree
            .assumptions
            .iter()
            .filter_map(|&it| Some((tree.binders[it].name.clone(), tree.binders[it].signature?)));
        let assumptions = signatures
            .map(|(name, written)| (name, reader.quantified(self.env, written, INNER).1))
            .collect();
        // A variable that the context does not mention could be generalised, so it may become a
        // quantified one.
        let known = std::mem::take(&mut reader.known);
        without_errors(&mut reader)?;
        let mut reader = TypeReader::new(
            tree,
            self.scope,
            if free == NewVariable::Rigid { OUTERMOST } else { INNER },
            free,
        );
        reader.known = known;
        let claim =
            reader.quantified(self.env, question.type_.expect("a statement has a claim"), INNER).1;
        let annotations = tree
            .annotations()
            .into_iter()
            .map(|written| reader.quantified(self.env, written, INNER).1)
            .collect();
        without_errors(&mut reader)?;
        let mut variables: Vec<_> = reader.known.into_iter().collect();
        variables.sort_by_key(|(_, variable)| variable.index());
        Ok(Statement { assumptions, annotations, claim, variables })
    }

    /// A type whose rigid quantified variables are replaced by fresh unknowns.
    fn instance(&mut self, type_: Type) -> Type {
        let store = &mut self.env.store;
        let has_quantifier = store
            .variables(type_)
            .into_iter()
            .any(|it| store.level(it) == INNER && !store.is_unknown(it));
        let scheme = if has_quantifier {
            store.generalise(type_, OUTERMOST)
        } else {
            Scheme::monomorphic(type_)
        };
        store.instantiate(scheme, INNER)
    }

    /// The type that a name has when a statement does not assume it.
    fn outside(&self, name: &Name) -> Option<Scheme> {
        self.scope.values.get(name).map(|&global| self.env.globals[global].scheme)
    }

    /// Whether the first of two statements implies the second. The sentences call them `this` and
    /// `other`. The variables of the first are unknowns, and unifying finds the substitution.
    fn implies(
        &mut self,
        [premise, goal]: [&Question; 2],
        [this, other]: [&str; 2],
    ) -> Outcome<Implication> {
        let ours = self.statement(premise, NewVariable::NamedUnknown)?;
        let theirs = self.statement(goal, NewVariable::Rigid)?;
        let refuse =
            |why: String| Ok(Implication::Fails(format!("{this} does not imply {other}: {why}")));

        // Whatever this one assumes, the other must provide.
        for (name, needed) in &ours.assumptions {
            let needs = Assumption::find(premise, name).map(|it| it.text).unwrap_or_default();
            let given = match theirs.assumptions.iter().find(|(own, _)| own == name) {
                Some(&(_, given)) => self.instance(given),
                None if let Some(scheme) = self.outside(name) => {
                    self.env.store.instantiate(scheme, INNER)
                }
                None => return refuse(format!("it needs {needs}, which {other} does not assume")),
            };
            if self.env.store.unify(*needed, given).is_err() {
                return refuse(format!(
                    "it needs {needs}, and no substitution gets that from what {other} has"
                ));
            }
        }

        // The other may assume more, unless that changes what a name in the expression means.
        let mut added = Vec::new();
        for (name, _) in &theirs.assumptions {
            if Assumption::find(premise, name).is_none()
                && let Some(Assumption { text, is_used }) = Assumption::find(goal, name)
            {
                if is_used && self.outside(name).is_some() {
                    return refuse(format!(
                        "{text} in {other} hides a definition that {this} relies on"
                    ));
                }
                added.push(text);
            }
        }

        let claim = self.instance(ours.claim);
        if self.env.store.unify(claim, theirs.claim).is_err() {
            let [own, wanted] = [premise, goal]
                .map(|it| it.type_.map_or(String::new(), |claim| it.tree.type_text(claim)));
            let limit =
                if ours.assumptions.is_empty() { "" } else { " that suits the assumptions" };
            return refuse(format!(
                "no substitution{limit} turns its type `{own}` into `{wanted}`"
            ));
        }
        for (&own, &wanted) in ours.annotations.iter().zip(&theirs.annotations) {
            let own = self.instance(own);
            if self.env.store.unify(own, wanted).is_err() {
                return refuse("the types written in their expressions differ".into());
            }
        }

        let mut means = Vec::from_iter(self.substitution_used(&ours));
        if !added.is_empty() {
            means.push(format!("adding {}", added.join(", ")));
        }
        Ok(Implication::Holds(if means.is_empty() {
            format!("{this} implies {other} as it stands")
        } else {
            format!("{this} implies {other}, by {}", means.join(" and "))
        }))
    }

    /// In words, what the variables of a statement have been solved as, leaving out `a := a`.
    fn substitution_used(&self, statement: &Statement) -> Option<String> {
        let mut printer = TypePrinter::new(self.unicode);
        let mut entries = Vec::new();
        for (name, variable) in &statement.variables {
            if !self.env.store.is_unknown(*variable) {
                let type_ = printer.type_(self.env, *variable);
                entries.extend((*name != type_).then(|| format!("{name} := {type_}")));
            }
        }
        (!entries.is_empty()).then(|| format!("substituting `[{}]`", entries.join(", ")))
    }
}
