//! `judge --versus`: which of two statements says more.
//!
//! One statement *implies* another about the same expression if substituting for its type variables, and adding
//! assumptions, makes it that one. So the stronger one assumes less, or claims a more general type.

use rustc_hash::FxHashMap;

use super::Viewer;
use super::equations::without_errors;
use crate::diagnostic::Diagnostic;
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

/// A text that two expressions share if they differ only in their annotations and the names of their bound variables.
fn skeleton(tree: &Tree) -> String {
    let mut bound: Vec<_> = tree
        .binders
        .iter()
        .filter(|(id, it)| it.scope != Default::default() && !tree.assumptions.contains(id))
        .collect();
    bound.sort_by_key(|(_, binder)| binder.span);
    let canonical = Canonical(bound.into_iter().map(|(id, _)| id).zip(0..).collect());
    let text = Printer::on_one_line(tree, &canonical, usize::MAX)
        .part(Part::Expr(tree.bindings[tree.top[0]].clauses[0].body), 0);
    text.replace(" -> \\", " ")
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

/// How one statement implies another, or why it does not.
type Implication = Result<String, String>;

impl Viewer<'_> {
    /// Which statement is the stronger, and why.
    pub fn versus(
        &mut self,
        first: &Question,
        second: &Question,
    ) -> Result<String, Vec<Diagnostic>> {
        self.env.store.allow_for(&first.tree);
        if skeleton(&first.tree) != skeleton(&second.tree) {
            return Ok("they cannot be compared\nthey are about different expressions\n".into());
        }
        let forward = self.implies([first, second], ["the first", "the second"])?;
        let backward = self.implies([second, first], ["the second", "the first"])?;
        let (verdict, reasons) = match (forward, backward) {
            (Ok(forward), Ok(backward)) => ("they are equally strong", [forward, backward]),
            (Ok(how), Err(why_not)) => ("the first is stronger", [how, why_not]),
            (Err(why_not), Ok(how)) => ("the second is stronger", [how, why_not]),
            (Err(forward), Err(backward)) => ("they cannot be compared", [forward, backward]),
        };
        Ok(format!("{verdict}\n{}\nthe second is the one after `--versus`\n", reasons.join("\n")))
    }

    fn statement(
        &mut self,
        question: &Question,
        free: NewVariable,
    ) -> Result<Statement, Vec<Diagnostic>> {
        let tree = &question.tree;
        let mut reader = TypeReader::new(tree, self.scope, OUTERMOST, free);
        let signatures = tree
            .assumptions
            .iter()
            .filter_map(|&it| Some((tree.binders[it].name.clone(), tree.binders[it].signature?)));
        let assumptions = signatures
            .map(|(name, written)| (name, reader.quantified(self.env, written, INNER).1))
            .collect();
        // A variable that the context does not mention could be generalised, so it may become a quantified one.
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

    fn implies(
        &mut self,
        questions: [&Question; 2],
        [this, other]: [&str; 2],
    ) -> Result<Implication, Vec<Diagnostic>> {
        let (ours, theirs) = (
            self.statement(questions[0], NewVariable::NamedUnknown)?,
            self.statement(questions[1], NewVariable::Rigid)?,
        );
        let written = |index: usize, name: &Name| {
            let tree = &questions[index].tree;
            let binder = tree
                .assumptions
                .iter()
                .map(|&binder| &tree.binders[binder])
                .find(|binder| binder.name == *name)?;
            Some((
                format!("`{} :: {}`", standalone(name), tree.type_text(binder.signature?)),
                binder.is_used,
            ))
        };
        let refuse = |why: String| Ok(Err(format!("{this} does not imply {other}: {why}")));
        for (name, needed) in &ours.assumptions {
            let assumption = written(0, name).unwrap_or_default().0;
            let given = match theirs.assumptions.iter().find(|(own, _)| own == name) {
                Some(&(_, given)) => self.instance(given),
                None if let Some(scheme) = self.outside(name) => {
                    self.env.store.instantiate(scheme, INNER)
                }
                None => {
                    return refuse(format!("it needs {assumption}, which {other} does not assume"));
                }
            };
            if self.env.store.unify(*needed, given).is_err() {
                return refuse(format!(
                    "it needs {assumption}, and no substitution gets that from what {other} has"
                ));
            }
        }
        let added = theirs
            .assumptions
            .iter()
            .map(|(name, _)| name)
            .filter(|name| written(0, name).is_none());
        let added: Vec<_> = added
            .filter_map(|name| Some((written(1, name)?, self.outside(name).is_some())))
            .collect();
        if let Some(((assumption, _), _)) =
            added.iter().find(|((_, is_used), hides)| *is_used && *hides)
        {
            return refuse(format!(
                "{assumption} in {other} hides a definition that {this} relies on"
            ));
        }
        let claim = self.instance(ours.claim);
        if self.env.store.unify(claim, theirs.claim).is_err() {
            let [own, wanted] = questions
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
        let mut means = self.substitution_used(&ours);
        means.extend((!added.is_empty()).then(|| {
            format!(
                "adding {}",
                added.iter().map(|it| it.0.0.as_str()).collect::<Vec<_>>().join(", ")
            )
        }));
        Ok(Ok(if means.is_empty() {
            format!("{this} implies {other} as it stands")
        } else {
            format!("{this} implies {other}, by {}", means.join(" and "))
        }))
    }

    /// In words, what the variables of a statement have been made, unless each only has its own name.
    fn substitution_used(&self, statement: &Statement) -> Vec<String> {
        let mut printer = TypePrinter::new(self.unicode);
        let solved = statement
            .variables
            .iter()
            .filter(|(_, variable)| !self.env.store.is_unknown(*variable));
        let entries = solved
            .map(|(name, variable)| (name, printer.type_(self.env, *variable)))
            .filter(|(name, type_)| name.as_str() != type_);
        let entries: Vec<String> =
            entries.map(|(name, type_)| format!("{name} := {type_}")).collect();
        Vec::from_iter(
            (!entries.is_empty()).then(|| format!("substituting `[{}]`", entries.join(", "))),
        )
    }
}
