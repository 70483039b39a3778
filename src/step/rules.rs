//! The reduction rules, one function each. A redex is a term whose operands are values, written
//! `v`.
//!
//! A redex that no rule fits is stuck, which is what types are there to prevent.

use std::slice;

use super::kind::{DefinitionId, LocalGroup, Primitive, TermKind, Variable};
use super::lambda::made_up_lambda;
use super::primitive::{number, truth};
use super::reducer::{OrStop, Reducer, Stop};
use super::term::Term;
use crate::types::environment::{CONS, NIL};

/// The name of a rule.
pub type RuleName = &'static str;

/// The rule that applies to a redex, and what it makes of it.
pub type Reduction = OrStop<(RuleName, Term)>;

impl Reducer<'_> {
    /// Applies the rule that fits a redex.
    pub fn reduce(&mut self, redex: &Term) -> Reduction {
        self.spend(2)?;
        match (&redex.kind, &redex.parts[..]) {
            (TermKind::Operation(primitive), operands) => self.primitive(*primitive, operands),
            (TermKind::Negate, [operand]) => negate(operand),
            (TermKind::Logical(operator), [left, right]) => logical(*operator, left, right),
            (TermKind::If, [condition, then, otherwise]) => if_(condition, then, otherwise),
            (TermKind::Apply { .. } | TermKind::Range(..), _) => self.application(redex),
            (TermKind::Let { .. }, [value, pattern, body]) => self.let_(pattern, value, body),
            (TermKind::Define(group), _) => self.letrec(group, redex),
            (TermKind::Case, [value, alternatives @ ..]) => self.case(value, alternatives),
            (TermKind::Defined(name, _), _) => self.name(*name),
            (TermKind::Annotated(_), [value]) => annotation(value),
            (TermKind::Filter, [condition, rest]) => filter(condition, rest),
            (TermKind::Generator, [list, pattern, rest]) => self.generator(pattern, list, rest),
            _ => Err(Stop::Stuck),
        }
    }

    /// ```text
    ///   n is the sum of n₁ and n₂
    /// ───────────────────────────── Plus, and so for each primitive
    ///        n₁ + n₂  ↦  n
    /// ```
    fn primitive(&mut self, primitive: Primitive, operands: &[Term]) -> Reduction {
        Ok((primitive.rule(), self.operate(primitive, operands)?))
    }

    fn application(&mut self, redex: &Term) -> Reduction {
        let (function, arguments) = self.callee(redex);
        match &function.kind {
            TermKind::Lambda(_) => self.beta(&function, &arguments),
            TermKind::Recfun(name) => self.recfun(name, &function, &arguments),
            TermKind::Defined(name, _) => self.call(*name, &arguments),
            TermKind::Section => section(&function.parts[0], &arguments[0], &function.parts[1]),
            // Only a `recfun x = …` whose value turned out to be one of these gets here.
            TermKind::Primitive(_) | TermKind::Constructor(_) => {
                Ok(("Name", function.apply(arguments)))
            }
            _ => Err(Stop::Stuck),
        }
    }

    /// ```text
    /// ─────────────────────────── Beta
    ///  (\x -> e) v  ↦  e[x := v]
    /// ```
    fn beta(&mut self, lambda: &Term, arguments: &[Term]) -> Reduction {
        let (bindings, body) = self.select(None, &lambda.parts, arguments)?;
        Ok(("Beta", self.substitute(&body, &bindings)))
    }

    /// ```text
    /// ─────────────────────────────────────────────────────── Recfun
    ///  (recfun f x = e) v  ↦  e[x := v, f := recfun f x = e]
    /// ```
    fn recfun(&mut self, name: &Variable, function: &Term, arguments: &[Term]) -> Reduction {
        let (mut bindings, body) = self.select(Some(&name.name), &function.parts, arguments)?;
        bindings.push((name.clone(), function.clone()));
        Ok(("Recfun", self.substitute(&body, &bindings)))
    }

    /// ```text
    ///  f p₁ … pₙ = e  is the first equation of f that matches, with θ
    /// ──────────────────────────────────────────────────────────────── Call
    ///                       f v₁ … vₙ  ↦  e θ
    /// ```
    fn call(&mut self, function: DefinitionId, arguments: &[Term]) -> Reduction {
        let equations = self.unfold(function)?;
        let name = self.definitions[function].name.clone();
        let (bindings, body) = self.select(Some(&name), &equations.parts, arguments)?;
        Ok(("Call", self.substitute(&body, &bindings)))
    }

    /// ```text
    ///      p matches v, with θ
    /// ──────────────────────────── Let
    ///   let p = v in e  ↦  e θ
    /// ```
    fn let_(&mut self, pattern: &Term, value: &Term, body: &Term) -> Reduction {
        let bindings = self.bind(pattern, value)?;
        Ok(("Let", self.substitute(body, &bindings)))
    }

    /// The definitions move to the front of the line, where they stay for as long as they are
    /// mentioned.
    ///
    /// ```text
    /// ──────────────────────────────────────────────────── LetRec
    ///  E[letrec f x = b in e]  ↦  letrec f x = b in E[e]
    /// ```
    fn letrec(&mut self, group: &LocalGroup, block: &Term) -> Reduction {
        let rule = if group.is_recursive { "LetRec" } else { "Let" };
        Ok((rule, self.define(group, block, Vec::new())))
    }

    /// ```text
    ///  p -> e  is the first alternative that matches v, with θ
    /// ───────────────────────────────────────────────────────── Case
    ///              case v of …; p -> e; …  ↦  e θ
    /// ```
    fn case(&mut self, value: &Term, alternatives: &[Term]) -> Reduction {
        let (bindings, body) = self.select(None, alternatives, slice::from_ref(value))?;
        Ok(("Case", self.substitute(&body, &bindings)))
    }

    /// A value is computed once, so from then on `e` is that value.
    ///
    /// ```text
    ///  x = e  is a definition
    /// ──────────────────────── Name
    ///         x  ↦  e
    /// ```
    fn name(&mut self, name: DefinitionId) -> Reduction {
        match self.definitions[name].value.clone() {
            Some(value) => Ok(("Name", value)),
            None => Ok(("Name", self.start_value(name)?)),
        }
    }

    /// ```text
    /// ───────────────────────── Generator
    ///  [e | p <- [], Q]  ↦  []
    ///
    ///    p matches v, with θ; or else the first list is left out
    /// ──────────────────────────────────────────────────────────── Generator
    ///  [e | p <- v : vs, Q]  ↦  [e | Q] θ ++ [e | p <- vs, Q]
    /// ```
    fn generator(&mut self, pattern: &Term, list: &Term, rest: &Term) -> Reduction {
        let list = self.unroll(list);
        let (first, others) = match (&list.kind, &list.parts[..]) {
            (TermKind::Data(constructor), []) if constructor.id == NIL => {
                return Ok(("Generator", Term::nil()));
            }
            (TermKind::Data(constructor), [first, others]) if constructor.id == CONS => {
                (first, others)
            }
            _ => return Err(Stop::Stuck),
        };
        let later = Term::new(TermKind::Generator, [others.clone(), pattern.clone(), rest.clone()]);
        let mut bindings = Vec::new();
        if !self.matches(slice::from_ref(pattern), slice::from_ref(first), &mut bindings)? {
            return Ok(("Generator", later));
        }
        let earlier = self.substitute(rest, &bindings);
        Ok(("Generator", self.append(earlier, later)))
    }

    /// `earlier ++ later`, where `[e] ++ later` is `e : later`.
    fn append(&mut self, earlier: Term, later: Term) -> Term {
        if let TermKind::Data(_) = earlier.kind {
            return Term::cons(earlier.parts[0].clone(), later);
        }
        if let Some(append) = self.library("++") {
            return append.between(earlier, later);
        }
        // Without the prelude there is no `++`, but comprehensions still have `concatMap`.
        let concat_map = self.library("concatMap").expect("generators need it");
        concat_map.apply([made_up_lambda(["x"], |[x]| x), Term::list(vec![earlier, later])])
    }
}

/// ```text
/// ─────────────── Negate
///  -(-n)  ↦  n
/// ```
fn negate(operand: &Term) -> Reduction {
    Ok(("Negate", Term::int(-number(operand)?)))
}

/// ```text
/// ────────────────── And    ─────────────────────── And    and the other way round for Or
///  True && e  ↦  e           False && e  ↦  False
/// ```
fn logical(operator: Primitive, left: &Term, right: &Term) -> Reduction {
    let is_decided = truth(left)? == (operator == Primitive::Or);
    Ok((operator.rule(), if is_decided { left } else { right }.clone()))
}

/// ```text
/// ───────────────────────────── IfTrue    ────────────────────────────── IfFalse
///  if True then a else b  ↦  a             if False then a else b  ↦  b
/// ```
fn if_(condition: &Term, then: &Term, otherwise: &Term) -> Reduction {
    Ok(if truth(condition)? { ("IfTrue", then.clone()) } else { ("IfFalse", otherwise.clone()) })
}

/// ```text
/// ─────────────────────── Section
///  (+ v₂) v₁  ↦  v₁ + v₂
/// ```
fn section(operator: &Term, left: &Term, right: &Term) -> Reduction {
    Ok(("Section", operator.clone().between(left.clone(), right.clone())))
}

/// ```text
/// ──────────────── Annotation
///  (v :: T)  ↦  v
/// ```
fn annotation(value: &Term) -> Reduction {
    Ok(("Annotation", value.clone()))
}

/// ```text
/// ─────────────────────────── Filter    ─────────────────────── Filter
///  [e | True, Q]  ↦  [e | Q]             [e | False, Q]  ↦  []
/// ```
fn filter(condition: &Term, rest: &Term) -> Reduction {
    Ok(("Filter", if truth(condition)? { rest.clone() } else { Term::nil() }))
}
