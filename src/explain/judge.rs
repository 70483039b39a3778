//! `judge`: whether a typing statement `Γ |- e :: T` is true.

use serde_json::json;

use super::inference::Named;
use super::solver::why_not;
use super::{Shown, Viewer, to_json, unifier};
use crate::diagnostic::{Code, Diagnostic, printable};
use crate::syntax::notation::Question;
use crate::syntax::tree::{Tree, TypeExprId, standalone};
use crate::types::NewVariable;
use crate::types::environment::Environment;
use crate::types::infer::{Context, Engine, Equation, Event, Observer, Problem};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{GENERIC, OUTERMOST};
use crate::types::unify::Clash;

/// Notes the variables of annotations, to say what they had to be.
struct Annotated(Named, TypePrinter);

impl Observer for Annotated {
    fn see(&mut self, env: &Environment, event: Event) {
        self.0.see(env, &mut self.1, event);
    }

    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        // A claim that fails must leave the principal type as it was.
        env.store.unifiable(equation.needed, equation.found)?;
        unifier::unify(&mut env.store, (equation.needed, equation.found)).map(drop)
    }
}

impl Viewer<'_> {
    /// The verdict on a statement, and whether it holds. `diagnostics` are the checker's, for its expression alone.
    pub fn judge(
        &mut self,
        question: &Question,
        claim: TypeExprId,
        diagnostics: &[Diagnostic],
    ) -> Shown {
        let (text, holds) = match diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            Some(reason) => {
                let hint = if reason.code == Code::Unbound {
                    ", and no assumption gives it a type"
                } else {
                    ""
                };
                (
                    format!(
                        "does not hold\nunder these assumptions the expression has no type: {}{hint}\n",
                        printable(&reason.message)
                    ),
                    false,
                )
            }
            None => self.compare_with_claim(&question.tree, claim)?,
        };
        Ok((self.verdict(text, json!({"type": null, "diagnostics": to_json(diagnostics)})), holds))
    }

    fn compare_with_claim(&mut self, tree: &Tree, claim: TypeExprId) -> Shown {
        let question = &tree.bindings[tree.top[0]];
        self.env.store.allow_for(tree);
        let (mut context, mut observer) =
            (Context::new(tree, self.env), Annotated(Named::default(), self.printer()));
        let mut engine = Engine::new(tree, self.scope, self.env, &mut context, &mut observer);
        let claimed =
            engine.assume_context(NewVariable::Rigid, Some(claim)).expect("there is a claim");
        engine.group(&tree.top, false);
        if !engine.problems.is_empty() {
            return Err(engine.problems.into_iter().filter_map(Problem::into_plain).collect());
        }
        engine.claim(question, claimed);
        let clash = engine.problems.pop().and_then(|problem| {
            if let Problem::Failure(failure) = problem { Some(failure.clash) } else { None }
        });
        let claimed = self.env.store.generalise(claimed, OUTERMOST);
        self.within_limit(&tree.source, &[claimed.body])?;
        let mut text = self.reason(context.get(question.binders()[0]), claimed, clash);
        if clash.is_none() {
            let unused = tree
                .assumptions
                .iter()
                .map(|&binder| &tree.binders[binder])
                .filter(|binder| !binder.is_used);
            let unused: Vec<String> = unused.map(|binder| standalone(&binder.name)).collect();
            text.extend(
                observer.0.solutions(self.env, &mut observer.1).0.map(|line| line.plain() + "\n"),
            );
            text.extend((!unused.is_empty()).then(|| format!("unused: {}\n", unused.join(", "))));
        }
        Ok((text, clash.is_none()))
    }

    /// How the claimed type stands to the principal one.
    fn reason(&self, scheme: Scheme, claimed: Scheme, clash: Option<Clash>) -> String {
        let mut printer = TypePrinter::new(self.unicode);
        let variables =
            [claimed.body, scheme.body].map(|type_| self.env.store.variables(type_)).concat();
        let given: Vec<_> = variables
            .into_iter()
            .filter(|&variable| self.env.store.level(variable) != GENERIC)
            .collect();
        given.iter().for_each(|&variable| _ = printer.variable(self.env, variable));
        let is_too_general = claimed.is_polymorphic()
            && !scheme.is_polymorphic()
            && self.env.store.level(scheme.body) == OUTERMOST;
        let canonical = |scheme: Scheme| {
            let mut printer = printer.clone();
            (1..)
                .zip(self.env.store.types(scheme.quantified))
                .for_each(|(number, &it)| printer.set_name(it, format!("?{number}").into()));
            printer.type_(self.env, scheme.body)
        };
        let is_exact = canonical(scheme) == canonical(claimed);
        let [principal, claimed] =
            [scheme, claimed].map(|scheme| printer.closed_scheme(self.env, scheme));
        printer.numbered = true;
        match clash {
            None if is_exact => format!("holds\nthe principal type is `{principal}`, as claimed\n"),
            None => format!(
                "holds\nthe principal type is `{principal}`, and `{claimed}` is an instance of it\n"
            ),
            Some(_) if is_too_general => format!(
                "does not hold\nthe type is `{principal}`, not `{claimed}`; a variable that the statement mentions elsewhere cannot be generalised\n"
            ),
            Some(_) if !scheme.is_polymorphic() => {
                format!("does not hold\nthe type is `{principal}`, not `{claimed}`\n")
            }
            Some(clash) => {
                let reason = why_not(self.env, &mut printer, clash).plain();
                format!(
                    "does not hold\nthe principal type is `{principal}`, and `{claimed}` is no instance of it: {reason}\n"
                )
            }
        }
    }
}
