//! `judge`: whether a typing statement `Γ |- e :: T` is true.

use super::Viewer;
use super::solver::why_not;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::tree::{Tree, TypeExprId, standalone};
use crate::types::Variables;
use crate::types::infer::{Context, Engine, Problem};
use crate::types::print::TypePrinter;
use crate::types::store::{GENERIC, OUTERMOST};

/// The verdict when the expression has no type at all.
pub fn has_no_type(reason: &Diagnostic) -> String {
    let hint = if reason.code == Code::Unbound { ", and no assumption gives it a type" } else { "" };
    format!(
        "does not hold\nunder these assumptions the expression has no type: {}{hint}\n",
        crate::diagnostic::printable(&reason.message)
    )
}

impl Viewer<'_> {
    /// The verdict on a statement whose expression has some type, and whether it holds.
    pub fn judge(&mut self, tree: &Tree, claim: TypeExprId) -> Result<(String, bool), Vec<Diagnostic>> {
        let question = &tree.bindings[tree.top[0]];
        self.env.store.allow_for(tree);
        let (mut context, observer) = (Context::new(tree, self.env), &mut ());
        let mut engine = Engine::new(tree, self.scope, self.env, &mut context, observer);
        let claimed = engine.assume_context(Variables::Rigid, Some(claim)).expect("there is a claim");
        engine.group(&tree.top, false);
        engine.claim(question, claimed);
        let clash = match engine.problems.pop() {
            Some(Problem::Failure(failure)) => Some(failure.clash),
            Some(other) => return Err(Vec::from_iter(other.into_plain())),
            None => None,
        };
        let mut printer = TypePrinter::new(self.unicode).within(super::TYPE_WIDTH);
        let scheme = context.get(question.binders()[0]);
        let claimed = self.env.store.generalise(claimed, OUTERMOST);
        let variables = [claimed.body, scheme.body].map(|type_| self.env.store.variables(type_)).concat();
        let given: Vec<_> =
            variables.into_iter().filter(|&variable| self.env.store.level(variable) != GENERIC).collect();
        given.iter().for_each(|&variable| _ = printer.variable(self.env, variable));
        let is_too_general = claimed.is_polymorphic() && !scheme.is_polymorphic() && !given.is_empty();
        let [principal, claimed] = [scheme, claimed].map(|scheme| printer.closed_scheme(self.env, scheme));
        printer.numbered = true;
        let mut text = match clash {
            None if principal == claimed => format!("holds\nthe principal type is `{principal}`, as claimed\n"),
            None => format!("holds\nthe principal type is `{principal}`, and `{claimed}` is an instance of it\n"),
            Some(_) if is_too_general => format!(
                "does not hold\nthe type is `{principal}`, and a variable that the context mentions cannot be generalised\n"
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
        };
        let unused = tree.assumptions.iter().map(|&binder| &tree.binders[binder]).filter(|binder| !binder.is_used);
        let unused: Vec<String> = unused.map(|binder| standalone(&binder.name)).collect();
        if clash.is_none() && !unused.is_empty() {
            text += &format!("unused: {}\n", unused.join(", "));
        }
        Ok((text, clash.is_none()))
    }
}
