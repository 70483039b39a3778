//! The two types that clash at a blamed part, and the places that they came from.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::blame::search::conflict::Conflict;
use crate::blame::search::recheck::{Cut, Rechecker};
use crate::blame::search::roles::Role;
use crate::blame::search::suspects::Watch;
use crate::diagnostic::words::quote;
use crate::source::Span;
use crate::syntax::tree::{BindingId, Expr, Target};
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{Equation, Observer, Reason};
use crate::types::print::TypePrinter;
use crate::types::store::{Level, Store, Type};
use crate::types::unify::Clash;

/// Remembers which equation solved each unknown.
#[derive(Default)]
struct Provenance {
    watch: Watch,
    solved: FxHashMap<Type, (Type, Equation)>,
    monomorphic: FxHashSet<BindingId>,
}

impl Observer for Provenance {
    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        env.store.unify(equation.needed, equation.found)?;
        self.solved.extend(env.store.just_solved().map(|unknown| (unknown, (env.store.resolve(unknown), equation))));
        Ok(())
    }

    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, level: Level) -> Type {
        self.watch.conclude(env, part, type_, level)
    }

    fn generalises(&self, binding: BindingId) -> bool {
        !self.monomorphic.contains(&binding)
    }
}

impl Provenance {
    /// The equations that made `type_` what it is, down to its part `target`, the most decisive last.
    fn history(&self, store: &Store, mut type_: Type, target: Type, fuel: &mut usize) -> Option<Vec<Equation>> {
        *fuel = fuel.checked_sub(1)?;
        let mut equations = Vec::new();
        while let Some(&(solution, equation)) = self.solved.get(&type_) {
            equations.push(equation);
            type_ = solution;
        }
        if store.resolve(type_) != store.resolve(target) {
            equations
                .extend(store.as_applied(type_)?.1.iter().find_map(|&part| self.history(store, part, target, fuel))?);
        }
        Some(equations)
    }
}

/// What clashes at a part, with labels for where the types came from. If the part has no clash of its own,
/// because the trouble is inside it or far from it, this is the clash where inference failed.
pub fn conflict_at(checker: &mut Rechecker, part: Part) -> (Conflict, Vec<(Span, String)>) {
    // Generalising a definition hides from its body what its uses need of it.
    let enclosing = checker.parents.enclosing_bindings(part);
    let is_inferred = |&binding: &BindingId| {
        checker.tree().bindings[binding]
            .binders()
            .iter()
            .all(|&binder| checker.tree().binders[binder].signature.is_none())
    };
    let enclosing: FxHashSet<BindingId> = enclosing.filter(is_inferred).collect();
    let failures = checker.run(None, &mut ());
    let (failures_before, failed) = (failures.len(), failures[0].equation.place);
    // What is wrong with a call is plainer said of its argument or its result than of the whole function.
    let call = checker.parents.of(part).filter(|_| matches!(checker.parents.role(part), Role::Function(_)));
    let is_in_call = call.is_some_and(|call| call == failed || checker.parents.of(failed) == Some(call));
    for monomorphic in [FxHashSet::default(), enclosing].into_iter().filter(|_| !is_in_call) {
        let (cut, inside) = checker.cut(part, Cut::Result);
        let mut provenance = Provenance { watch: Watch::on(&[inside, part]), monomorphic, ..Provenance::default() };
        let failures = checker.with(cut, |checker| checker.run(Some(part), &mut provenance));
        if let (Some(found), Some(needed)) = (provenance.watch.type_of(inside), provenance.watch.type_of(part))
            && failures.len() < failures_before
            && let Err(clash) = checker.input.env.store.unifiable(needed, found)
        {
            let conflict = Conflict { place: part, found, needed, clash, subject: None };
            let labels = labels(checker, &provenance, &conflict);
            return (conflict, labels);
        }
    }
    let mut provenance = Provenance::default();
    let failure = checker.run(None, &mut provenance)[0];
    let conflict = Conflict::of(checker.input.env, checker.input.tree, &failure);
    let labels = labels(checker, &provenance, &conflict);
    (conflict, labels)
}

fn labels(checker: &Rechecker, provenance: &Provenance, conflict: &Conflict) -> Vec<(Span, String)> {
    let (tree, env) = (checker.tree(), &*checker.input.env);
    let (Clash::Different(needed_part, found_part), None) = (conflict.clash, conflict.subject) else {
        return Vec::new();
    };
    let blamed = tree.span(conflict.place);
    let origin = |whole, part| {
        let equations = provenance.history(&env.store, whole, part, &mut 200)?;
        let place = equations.last().filter(|equation| !matches!(equation.reason, Reason::Shape(_)))?.place;
        let place = match (place, checker.parents.role(place)) {
            // A pattern binding's equation is placed on its value, but it is the pattern that asks.
            (_, Role::Definition(binding, _))
                if let Target::Pattern(pattern, _) = tree.bindings[binding].target
                    && whole == conflict.needed =>
            {
                Part::Pattern(pattern)
            }
            (Part::Expr(expr), _) => Part::Expr(tree.result_of(expr)),
            _ => place,
        };
        let is_apart = !blamed.contains(tree.span(place)) && !tree.span(place).contains(blamed);
        let mut printer = TypePrinter::new(checker.input.unicode).within(40);
        let is_plain = env.store.variables(part).is_empty();
        let text = if is_plain { quote(&printer.type_(env, part)) } else { super::mismatch::sort_in_words(env, part) };
        (is_apart && env.store.head(part).is_some()).then_some((place, text))
    };
    let variable = |part: Part| match &tree.exprs[part.as_expr()?].kind {
        Expr::Var(name, Some(binder)) => Some((name, *binder)),
        _ => None,
    };
    let found = origin(conflict.found, found_part).map(|(place, text)| match variable(place) {
        Some((name, _))
            if variable(place) == variable(conflict.place)
                && env.store.resolve(conflict.found) == env.store.resolve(found_part) =>
        {
            (tree.span(place), format!("{} is {text} because of how it is used here", quote(name)))
        }
        _ => (tree.span(place), format!("the {} comes from here", text.trim_start_matches("a "))),
    });
    let needed = origin(conflict.needed, needed_part)
        .map(|(place, text)| (tree.span(place), format!("{text} is needed because of this")));
    // That a function is called needs no pointing out.
    found
        .into_iter()
        .chain(needed.filter(|_| !matches!(checker.parents.role(conflict.place), Role::Function(_))))
        .collect()
}
