//! Which steps of a run get a line in a derivation.
//!
//! Every expression does. So does a whole pattern, unless it is just a variable, or is that of a
//! top-level definition. A definition, or a part of a pattern, has no line: what it does counts as
//! done by the line that it is under.

use crate::explain::run::{Action, Context, Run, Step, Subject, WrittenType};
use crate::explain::written::WrittenSubstitution;
use crate::syntax::tree::{BinderId, BindingId, Tree};
use crate::syntax::walk::Part;

/// Something that happens directly under a line.
pub enum Item<'r> {
    /// A step with a line of its own, and the binding that it is the value of, if it is one.
    Premise(&'r Step, Option<BindingId>),
    /// Any other action.
    Action(&'r Action),
}

/// What happens under the line for a step, in order. With no step, what happens under no line.
pub fn items<'r>(run: &'r Run, line: Option<&'r Step>) -> Vec<Item<'r>> {
    let patterns_have_lines = line.is_some_and(|line| !is_pattern(line));
    let has_line = |step: &Step| match step.subject {
        Subject::Part(Part::Expr(_)) => true,
        Subject::Part(Part::Pattern(_)) => patterns_have_lines && !step.is_trivial,
        Subject::Definition(_) | Subject::PartialCall(..) => false,
    };

    let mut items = Vec::new();
    let entries = line.map_or(&run.top, |line| &line.entries);
    let mut pending: Vec<_> = entries.iter().rev().map(|entry| (entry, None)).collect();
    while let Some((entry, binding)) = pending.pop() {
        let Action::Infer(step) = entry.action else {
            items.push(Item::Action(&entry.action));
            continue;
        };
        let step = &run.steps[step];
        if has_line(step) {
            items.push(Item::Premise(step, binding));
        } else {
            let binding = if let Subject::Definition(id) = step.subject { Some(id) } else { None };
            pending.extend(step.entries.iter().rev().map(|entry| (entry, binding)));
        }
    }
    items
}

fn is_pattern(step: &Step) -> bool {
    matches!(step.subject, Subject::Part(Part::Pattern(_)))
}

/// How a step that has a line ended.
pub struct Ending<'r> {
    /// The context for its line. That of a pattern has the pattern's own variables.
    pub context: &'r Context,
    /// Its type.
    pub type_: &'r WrittenType,
    /// What was solved during it.
    pub substitution: &'r WrittenSubstitution,
}

/// How a step ended, unless inference failed inside it.
pub fn ending(step: &Step) -> Option<Ending<'_>> {
    let last = step.entries.last()?;
    let Action::Conclude(type_, substitution) = &last.action else { return None };
    let context = if is_pattern(step) { &last.context } else { &step.context };
    Some(Ending { context, type_, substitution })
}

/// Whether a variable is printed in the contexts of the derivation for the definition `top`. Other
/// top-level names are left out unless `top` uses them.
pub fn is_relevant(tree: &Tree, top: BindingId, binder: BinderId) -> bool {
    tree.binders[binder].binding.is_none_or(|binding| {
        !tree.top.contains(&binding) || tree.bindings[top].uses.contains(&binding)
    })
}
