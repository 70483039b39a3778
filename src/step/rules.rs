//! The reduction rules, one function each. A redex is a term whose operands are values, written `v`.
//!
//! A redex that no rule fits is stuck, which is what types are there to prevent.

use super::form::{DefinitionId, Form, Group, Primitive, Variable};
use super::primitive::{number, truth};
use super::program::{OrStop, Program, Stop};
use super::term::Term;
use super::translate::made_up_lambda;
use crate::types::environment::{CONS, NIL};

/// The name of a rule.
pub type Rule = &'static str;

/// The rule that applies to a redex, and what it makes of it.
pub type Reduction = OrStop<(Rule, Term)>;

impl Program<'_> {
    /// `redex ↦ e`
    pub fn reduce(&mut self, redex: &Term) -> Reduction {
        self.spend(2)?;
        match (&redex.form, &redex.parts[..]) {
            (Form::Operation(primitive), operands) => self.primitive(*primitive, operands),
            (Form::Negate, [operand]) => negate(operand),
            (Form::Logical(operator), [left, right]) => logical(*operator, left, right),
            (Form::If, [condition, then, otherwise]) => if_(condition, then, otherwise),
            (Form::Apply { .. } | Form::Range(..), _) => self.application(redex),
            (Form::Let { .. }, [value, pattern, body]) => self.let_(pattern, value, body),
            (Form::Define(group), _) => self.letrec(group, redex),
            (Form::Case, [value, alternatives @ ..]) => self.case(value, alternatives),
            (Form::Defined(name, _), _) => self.name(*name),
            (Form::Annotated(_), [value]) => annotation(value),
            (Form::Filter, [condition, rest]) => filter(condition, rest),
            (Form::Generator, [list, pattern, rest]) => self.generator(pattern, list, rest),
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
        match &function.form {
            Form::Lambda(_) => self.beta(&function, &arguments),
            Form::Recfun(name) => self.recfun(name, &function, &arguments),
            Form::Defined(name, _) => self.call(*name, &arguments),
            Form::Section => section(&function.parts[0], &arguments[0], &function.parts[1]),
            // What is left of a cyclic value that turned out to be one of these.
            Form::Primitive(_) | Form::Constructor(_) => Ok(("Name", function.apply(arguments))),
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
        let (equations, name) = (self.unfold(function)?, self.definitions[function].name.clone());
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

    /// The definitions move to the front of the line, where they stay for as long as they are mentioned.
    ///
    /// ```text
    /// ──────────────────────────────────────────────────── LetRec
    ///  E[letrec f x = b in e]  ↦  letrec f x = b in E[e]
    /// ```
    fn letrec(&mut self, group: &Group, block: &Term) -> Reduction {
        Ok((
            if group.is_recursive { "LetRec" } else { "Let" },
            self.define(group, block, Vec::new()),
        ))
    }

    /// ```text
    ///  p -> e  is the first alternative that matches v, with θ
    /// ───────────────────────────────────────────────────────── Case
    ///              case v of …; p -> e; …  ↦  e θ
    /// ```
    fn case(&mut self, value: &Term, alternatives: &[Term]) -> Reduction {
        let (bindings, body) = self.select(None, alternatives, std::slice::from_ref(value))?;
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
        let value = self.definitions[name].value.clone();
        Ok(("Name", value.map_or_else(|| self.start_value(name), Ok)?))
    }

    /// ```text
    ///                                          p matches v, with θ; or else the first list is left out
    /// ───────────────────────── Generator   ────────────────────────────────────────────────────────────── Generator
    ///  [e | p <- [], Q]  ↦  []               [e | p <- v : vs, Q]  ↦  [e | Q] θ ++ [e | p <- vs, Q]
    /// ```
    fn generator(&mut self, pattern: &Term, list: &Term, rest: &Term) -> Reduction {
        let (list, mut bindings) = (self.unroll(list), Vec::new());
        let (first, others) = match (&list.form, &list.parts[..]) {
            (Form::Data(constructor), []) if constructor.id == NIL => {
                return Ok(("Generator", Term::nil()));
            }
            (Form::Data(constructor), [first, others]) if constructor.id == CONS => (first, others),
            _ => return Err(Stop::Stuck),
        };
        let later = Term::new(Form::Generator, [others.clone(), pattern.clone(), rest.clone()]);
        if !self.matches(
            std::slice::from_ref(pattern),
            std::slice::from_ref(first),
            &mut bindings,
        )? {
            return Ok(("Generator", later));
        }
        let earlier = self.substitute(rest, &bindings);
        Ok(("Generator", self.append(earlier, later)))
    }

    /// `earlier ++ later`, where `[e] ++ later` is `e : later`.
    fn append(&mut self, earlier: Term, later: Term) -> Term {
        if let Form::Data(_) = earlier.form {
            return Term::cons(earlier.parts[0].clone(), later);
        }
        match self.library("++").ok_or_else(|| self.library("concatMap")) {
            Ok(append) => append.between(earlier, later),
            Err(join) => join
                .expect("generators need it")
                .apply([made_up_lambda(["x"], |[x]| x), Term::list(vec![earlier, later])]),
        }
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
