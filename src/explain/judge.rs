//! `judge`: whether a typing statement `Γ |- e :: T` is true.

use serde::Serialize;

use super::results::{note_named_unknowns, solutions, solutions_line};
use super::unifier;
use super::viewer::{Outcome, Shown, Verdict, Viewer};
use super::written::why_not;
use crate::diagnostic::{Code, Diagnostic, printable, to_json};
use crate::syntax::notation::Question;
use crate::syntax::tree::{Tree, TypeExprId, standalone};
use crate::types::NewVariable;
use crate::types::environment::Environment;
use crate::types::infer::{Context, Engine, Equation, Event, Observer, Problem};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{GENERIC, OUTERMOST, Type};
use crate::types::unify::Clash;

/// How a claimed type stands to the principal type.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Finding {
    /// It is the principal type, perhaps with other names for its variables.
    Principal,
    /// It is a less general type.
    Instance,
    /// It is no type of the expression.
    NoInstance,
    /// The expression has no type at all.
    IllTyped,
}

#[derive(Serialize)]
struct Json {
    holds: bool,
    finding: Finding,
    /// The claimed type, if the statement holds.
    #[serde(rename = "type")]
    type_: Option<String>,
    principal: Option<String>,
    /// If the statement holds: the assumptions that it does not need.
    unused: Vec<String>,
    diagnostics: serde_json::Value,
}

/// What `judge` has to say.
struct Ruling {
    finding: Finding,
    /// The sentences under "holds" or "does not hold".
    reasons: Vec<String>,
    claimed: Option<String>,
    principal: Option<String>,
    unused: Vec<String>,
}

/// Notes the variables of annotations, to say what they had to be.
struct ClaimObserver {
    named: Vec<Type>,
    printer: TypePrinter,
}

impl Observer for ClaimObserver {
    fn see(&mut self, env: &Environment, event: Event) {
        note_named_unknowns(env, &mut self.printer, event, &mut self.named);
    }

    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        // A claim that fails must leave the principal type as it was.
        env.store.unifiable(equation.needed, equation.found)?;
        unifier::unify(&mut env.store, (equation.needed, equation.found)).map(drop)
    }
}

impl Viewer<'_> {
    /// The verdict on a statement. `diagnostics` are the checker's, for its expression alone.
    pub fn judge(
        &mut self,
        question: &Question,
        claim: TypeExprId,
        diagnostics: &[Diagnostic],
    ) -> Outcome {
        let Ruling { finding, reasons, claimed, principal, unused } =
            match diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
                Some(error) => ill_typed(error),
                None => self.compare_with_claim(&question.tree, claim)?,
            };
        let holds = matches!(finding, Finding::Principal | Finding::Instance);
        let (verdict, headline) =
            if holds { (Verdict::Holds, "holds") } else { (Verdict::DoesNotHold, "does not hold") };
        let type_ = claimed.filter(|_| holds);
        let json =
            Json { holds, finding, type_, principal, unused, diagnostics: to_json(diagnostics) };
        Ok(Shown { output: self.say(format!("{headline}\n{}", reasons.join("\n")), json), verdict })
    }

    fn compare_with_claim(&mut self, tree: &Tree, claim: TypeExprId) -> Outcome<Ruling> {
        let binding = &tree.bindings[tree.top[0]];
        self.env.store.allow_for(tree);
        let mut context = Context::new(tree, self.env);
        let mut observer = ClaimObserver { named: Vec::new(), printer: self.printer() };
        let mut engine = Engine::new(tree, self.scope, self.env, &mut context, &mut observer);
        let claimed =
            engine.assume_context(NewVariable::Rigid, Some(claim)).expect("there is a claim");
        engine.group(&tree.top, false);
        if !engine.problems.is_empty() {
            return Err(engine.problems.into_iter().filter_map(Problem::into_plain).collect());
        }
        engine.claim(binding, claimed);
        let clash = match engine.problems.pop() {
            Some(Problem::Failure(failure)) => Some(failure.clash),
            _ => None,
        };

        let claimed = self.env.store.generalise(claimed, OUTERMOST);
        self.within_limit(&tree.source, &[claimed.body])?;
        let principal = context.get(binding.binders()[0]);
        let assumed: Vec<Type> = tree.assumptions.iter().map(|&it| context.get(it).body).collect();
        let mut ruling = self.ruling(principal, claimed, &assumed, clash);
        if clash.is_none() {
            let solutions = solutions(self.env, &mut observer.printer, &observer.named);
            ruling.reasons.extend(solutions_line(&solutions).map(|line| line.plain()));
            let assumptions = tree.assumptions.iter().map(|&binder| &tree.binders[binder]);
            ruling.unused =
                assumptions.filter(|it| !it.is_used).map(|it| standalone(&it.name)).collect();
            if !ruling.unused.is_empty() {
                ruling.reasons.push(format!("unused: {}", ruling.unused.join(", ")));
            }
        }
        Ok(ruling)
    }

    /// Says how the claimed type stands to the principal one. `assumed` has the context's types.
    fn ruling(
        &self,
        principal: Scheme,
        claimed: Scheme,
        assumed: &[Type],
        clash: Option<Clash>,
    ) -> Ruling {
        let store = &self.env.store;
        let free_in = |types: &[Type]| -> Vec<Type> {
            let variables = types.iter().flat_map(|&type_| store.variables(type_));
            variables.filter(|&variable| store.level(variable) != GENERIC).collect()
        };
        let free = free_in(&[claimed.body, principal.body]);
        let is_same_but_for = |fixed: &[Type]| {
            self.canonical(principal.body, fixed) == self.canonical(claimed.body, fixed)
        };
        // A variable of the claim can be renamed unless the rest of the statement mentions it.
        let mentioned_elsewhere = free_in(&[assumed, &[principal.body]].concat());
        let is_exact = is_same_but_for(&free);
        let is_renaming = clash.is_none() && is_same_but_for(&mentioned_elsewhere);

        let mut printer = self.printer_keeping(&free);
        let claim = printer.closed_scheme(self.env, claimed);
        let type_ = if is_renaming {
            self.printer_keeping(&free_in(&[principal.body])).closed_scheme(self.env, principal)
        } else {
            printer.closed_scheme(self.env, principal)
        };
        printer.numbered = true;
        let is_too_general = claimed.is_polymorphic()
            && !principal.is_polymorphic()
            && store.level(principal.body) == OUTERMOST;
        let reason = match clash {
            None if is_exact => format!("the principal type is `{type_}`, as claimed"),
            None if is_renaming => format!(
                "the principal type is `{type_}`, and `{claim}` is that type, up to renaming"
            ),
            None => format!("the principal type is `{type_}`, and `{claim}` is an instance of it"),
            Some(_) if is_too_general => format!(
                "the type is `{type_}`, not `{claim}`; a variable that the statement mentions \
                 elsewhere cannot be generalised"
            ),
            Some(_) if !principal.is_polymorphic() => {
                format!("the type is `{type_}`, not `{claim}`")
            }
            Some(clash) => {
                let why = why_not(self.env, &mut printer, clash).plain();
                format!(
                    "the principal type is `{type_}`, and `{claim}` is no instance of it: {why}"
                )
            }
        };
        let finding = match clash {
            Some(_) => Finding::NoInstance,
            None if is_exact || is_renaming => Finding::Principal,
            None => Finding::Instance,
        };
        Ruling {
            finding,
            reasons: vec![reason],
            claimed: Some(claim),
            principal: Some(type_),
            unused: Vec::new(),
        }
    }

    /// A printer in which these variables have their names, so that no other variable takes one.
    fn printer_keeping(&self, variables: &[Type]) -> TypePrinter {
        let mut printer = TypePrinter::new(self.unicode);
        for &variable in variables {
            printer.variable(self.env, variable);
        }
        printer
    }

    /// A text that two types share if they differ only in the names of variables not in `fixed`.
    fn canonical(&self, type_: Type, fixed: &[Type]) -> String {
        let mut printer = self.printer_keeping(fixed);
        let variables = self.env.store.variables(type_);
        let others: Vec<Type> =
            variables.into_iter().filter(|&it| !printer.has_named(it)).collect();
        for (number, variable) in others.into_iter().enumerate() {
            printer.set_name(variable, format!("#{number}").into());
        }
        printer.type_(self.env, type_)
    }
}

fn ill_typed(error: &Diagnostic) -> Ruling {
    let hint = if error.code == Code::Unbound { ", and no assumption gives it a type" } else { "" };
    let message = printable(&error.message);
    Ruling {
        finding: Finding::IllTyped,
        reasons: vec![format!(
            "under these assumptions the expression has no type: {message}{hint}"
        )],
        claimed: None,
        principal: None,
        unused: Vec::new(),
    }
}
