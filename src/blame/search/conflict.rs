//! A clash of types, as seen from the part that is blamed for it.

use super::cuts::{self, Cut, as_call};
use super::probe::{Probe, clash_between, level_out};
use super::recheck::Rechecker;
use super::roles::Role;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{Equation, Failure, Observer, Reason};
use crate::types::store::{Shape, Type};
use crate::types::unify::Clash;

/// Two types that should have been one.
#[derive(Clone, Copy)]
pub struct Conflict {
    /// The part that is blamed. It is `place`, or the call or list that `place` is in, or the
    /// function that it is given to.
    pub blamed: Part,
    /// The part that has the wrong type.
    pub place: Part,
    /// Its type.
    pub found: Type,
    /// The type needed there.
    pub needed: Type,
    /// Where inside them they differ.
    pub clash: Clash,
    /// What has the wrong type, if it is not simply the part.
    pub subject: Option<Subject>,
}

/// Something other than an expression that can have the wrong type.
#[derive(Clone, Copy)]
pub enum Subject {
    /// A binding, as its clauses define it.
    Clauses(BindingId),
    /// A function that has had this many arguments. The place is the next, which is one too many.
    Applied(ExprId, usize),
}

impl Conflict {
    /// The conflict where inference failed.
    pub fn of(env: &mut Environment, tree: &Tree, failure: &Failure) -> Conflict {
        let Equation { needed, found, place, reason } = failure.equation;
        let store = &mut env.store;
        // Later equations may have solved the unknown that would have contained itself.
        let clash = match failure.clash {
            Clash::Infinite(..) => clash_between(store, needed, found).unwrap_or(failure.clash),
            other => other,
        };
        let whole = Conflict { blamed: place, place, found, needed, clash, subject: None };
        let (call, index) = match reason {
            Reason::Shape(binding) => {
                return Conflict { subject: Some(Subject::Clauses(binding)), ..whole };
            }
            Reason::Argument(call, index) => (call, index),
            _ => return whole,
        };
        let Some(function) = tree.exprs[call].kind.function() else { return whole };
        // An argument's equation is between two function types. Their parameters say it plainer.
        let skipped = usize::from(matches!(tree.exprs[call].kind, Expr::RightSection(..)));
        let parameter = |type_| store.arrows(type_).nth(skipped);
        match (parameter(needed), parameter(found)) {
            (Some((needed, _)), Some((found, _))) => Conflict { needed, found, ..whole },
            _ => whole.of_function(function, index),
        }
    }

    /// The same conflict seen from the function, which is no longer one after `used` arguments.
    /// What was needed and what was found change places.
    fn of_function(self, function: ExprId, used: usize) -> Conflict {
        let clash = match self.clash {
            Clash::Different(left, right) => Clash::Different(right, left),
            other => other,
        };
        let turned = Conflict { found: self.needed, needed: self.found, clash, ..self };
        match used {
            0 => Conflict { blamed: Part::Expr(function), place: Part::Expr(function), ..turned },
            _ => Conflict { subject: Some(Subject::Applied(function, used)), ..turned },
        }
    }

    /// The signature's variable that is involved, if one is.
    pub fn rigid(&self, env: &Environment) -> Option<Type> {
        match self.clash {
            Clash::Escape(variable) => Some(variable),
            Clash::Different(left, right) => [left, right]
                .into_iter()
                .find(|&side| matches!(env.store.shape(side), Shape::Rigid(_))),
            Clash::Infinite(..) => None,
        }
    }
}

/// A search for the conflict at one suspect.
#[derive(Clone, Copy)]
pub struct Inquiry {
    /// The suspect.
    pub part: Part,
    /// The least cut of it that helps.
    pub least_cut: Cut,
    /// How many failures there are without any cut.
    pub failures: usize,
    /// Whether to record where the types came from.
    pub traces: bool,
}

impl Inquiry {
    /// The conflict, and the probe that saw it. There is none if it is deep inside the part.
    pub fn run(&self, checker: &mut Rechecker) -> Option<(Conflict, Probe)> {
        let call = checker
            .parents
            .of(self.part)
            .filter(|_| matches!(checker.parents.role(self.part), Role::Function(_)));
        let is_call =
            self.part.as_expr().is_some_and(|expr| as_call(checker.tree(), expr).is_some());
        match self.least_cut {
            // A function that does not fit its call is best described by the argument at fault.
            Cut::Result => call
                .and_then(|call| self.in_call(checker, call))
                .or_else(|| self.with_context(checker)),
            Cut::Rule if is_call => self.in_call(checker, self.part),
            Cut::Rule => self.among_children(checker),
            Cut::Whole => None,
        }
    }

    /// Runs the checker with a cut at `at`, and looks for a conflict among the types of some parts.
    fn probe(
        &self,
        checker: &mut Rechecker,
        (at, cut): (Part, Cut),
        parts: impl Fn(Part) -> Vec<Part>,
        look: impl Fn(&mut Environment, &[Type], &mut Probe) -> Option<Conflict>,
    ) -> Option<(Conflict, Probe)> {
        let (mut replacement, inside) = cuts::cut(checker.program.tree, at, cut);
        let (tree, parts) = (checker.tree(), parts(inside));
        let is_inferred = |&binding: &BindingId| {
            tree.bindings[binding].binders().iter().all(|&it| tree.binders[it].signature.is_none())
        };
        let enclosing: Vec<BindingId> =
            checker.parents.enclosing_bindings(at).filter(is_inferred).collect();
        // Generalising a definition hides from its body what its uses need of it. So if there is
        // no conflict at first, the definitions round the part are left monomorphic.
        let attempts = [Some(&[][..]), Some(&enclosing[..]).filter(|it| !it.is_empty())];
        attempts.into_iter().flatten().find_map(|monomorphic| {
            let mut probe = Probe::on(&parts).tracing(self.traces);
            probe.monomorphic.extend(monomorphic);
            let failures =
                checker.with(&mut replacement, |checker| checker.run(Some(at), &mut probe));
            let types: Vec<Type> =
                parts.iter().map(|&part| probe.type_of(part)).collect::<Option<_>>()?;
            if failures.len() >= self.failures {
                return None;
            }
            level_out(&mut checker.program.env.store, &types);
            Some((look(checker.program.env, &types, &mut probe)?, probe))
        })
    }

    /// A conflict between the type of the part and the one that its place needs.
    fn with_context(&self, checker: &mut Rechecker) -> Option<(Conflict, Probe)> {
        let part = self.part;
        let look = |env: &mut Environment, types: &[Type], _: &mut Probe| {
            let (found, needed) = (types[0], types[1]);
            let clash = env.store.unifiable(needed, found).err()?;
            Some(Conflict { blamed: part, place: part, found, needed, clash, subject: None })
        };
        self.probe(checker, (part, Cut::Result), |inside| vec![inside, part], look)
    }

    /// A conflict between a function and one of its arguments. Each is checked alone, and then the
    /// function is applied to one argument after another.
    fn in_call(&self, checker: &mut Rechecker, call: Part) -> Option<(Conflict, Probe)> {
        let (function, arguments) = as_call(checker.tree(), call.as_expr()?)?;
        let parts: Vec<Part> =
            [&[function], arguments].concat().into_iter().map(Part::Expr).collect();
        let look = |env: &mut Environment, types: &[Type], probe: &mut Probe| {
            let mut rest = types[0];
            for (index, (&place, &found)) in parts[1..].iter().zip(&types[1..]).enumerate() {
                let result = env.store.anything().body;
                let applied = env.store.function(found, result);
                let equation =
                    Equation { needed: rest, found: applied, place, reason: Reason::Context };
                if let Err(clash) = probe.solve(env, equation) {
                    let whole = Conflict {
                        blamed: self.part,
                        place,
                        found: applied,
                        needed: rest,
                        clash,
                        subject: None,
                    };
                    return Some(match env.store.as_function(rest) {
                        Some((needed, _)) => Conflict { found, needed, ..whole },
                        None => {
                            Conflict { blamed: self.part, ..whole.of_function(function, index) }
                        }
                    });
                }
                rest = result;
            }
            None
        };
        self.probe(checker, (call, Cut::Rule), |_| parts.clone(), look)
    }

    /// A conflict between two elements of a list, or the two branches of an `if`.
    fn among_children(&self, checker: &mut Rechecker) -> Option<(Conflict, Probe)> {
        let mut probe = Probe::default().tracing(self.traces);
        let failure = *checker.run(None, &mut probe).first()?;
        let place = failure.equation.place;
        let has_sibling = matches!(
            checker.parents.role(place),
            Role::Element(_, Some(_)) | Role::Branch(_, Some(_))
        );
        if checker.parents.of(place) != Some(self.part) || !has_sibling {
            return None;
        }
        let conflict = Conflict::of(checker.program.env, checker.program.tree, &failure);
        Some((Conflict { blamed: self.part, ..conflict }, probe))
    }
}
