//! The plainest evaluator there could be, to hold the tuned one against.

use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;

use super::terms::{Pattern, Qualifier, Term};

#[derive(Clone)]
pub enum Value<'t> {
    Int(BigInt),
    /// A constructor, with the fields that it has been given so far.
    Data(&'t str, Vec<Value<'t>>),
    Closure(&'t [String], &'t Term, Scope<'t>),
}

#[derive(Clone, Default)]
pub struct Scope<'t>(Option<Rc<(Entry<'t>, Scope<'t>)>>);

enum Entry<'t> {
    Value(&'t str, Value<'t>),
    Functions(&'t [(String, Vec<String>, Term)]),
}

impl<'t> Scope<'t> {
    fn with(&self, entry: Entry<'t>) -> Scope<'t> {
        Scope(Some(Rc::new((entry, self.clone()))))
    }

    fn get(&self, wanted: &'t str) -> Value<'t> {
        match self.0.as_deref() {
            Some((Entry::Value(name, value), _)) if *name == wanted => value.clone(),
            Some((Entry::Functions(all), _))
                if let Some((_, parameters, body)) =
                    all.iter().find(|(name, ..)| name == wanted) =>
            {
                Value::Closure(parameters, body, self.clone())
            }
            Some((_, outer)) => outer.get(wanted),
            // `fst` or `not`, which `apply` knows.
            None => Value::Data(wanted, vec![]),
        }
    }
}

fn truth<'t>(holds: bool) -> Value<'t> {
    Value::Data(if holds { "True" } else { "False" }, vec![])
}

fn is_true(value: &Value) -> bool {
    matches!(value, Value::Data("True", _))
}

fn apply<'t>(function: Value<'t>, argument: Value<'t>) -> Option<Value<'t>> {
    match (function, argument) {
        (Value::Data("not", _), argument) => Some(truth(!is_true(&argument))),
        (Value::Data("fst", _), Value::Data(_, parts)) => Some(parts[0].clone()),
        (Value::Data(name, fields), argument) => {
            Some(Value::Data(name, [fields, vec![argument]].concat()))
        }
        (Value::Closure([last], body, scope), argument) => {
            eval(body, &scope.with(Entry::Value(last, argument)))
        }
        (Value::Closure([first, rest @ ..], body, scope), argument) => {
            Some(Value::Closure(rest, body, scope.with(Entry::Value(first, argument))))
        }
        _ => panic!("not a function"),
    }
}

fn bind<'t>(pattern: &'t Pattern, value: &Value<'t>, scope: Scope<'t>) -> Option<Scope<'t>> {
    match (pattern, value) {
        (Pattern::Var(name), _) => Some(scope.with(Entry::Value(name, value.clone()))),
        (Pattern::Int(wanted), Value::Int(number)) if *number == (*wanted).into() => Some(scope),
        (Pattern::Constructor(wanted, parts), Value::Data(name, fields)) if name == wanted => parts
            .iter()
            .zip(fields)
            .try_fold(scope, |scope, (part, field)| bind(part, field, scope)),
        _ => None,
    }
}

fn list(elements: Vec<Value>) -> Value {
    elements
        .into_iter()
        .rfold(Value::Data("Nil", vec![]), |rest, first| Value::Data("Cons", vec![first, rest]))
}

/// Adds the elements of a comprehension.
fn gather<'t>(
    element: &'t Term,
    qualifiers: &'t [Qualifier],
    scope: &Scope<'t>,
    all: &mut Vec<Value<'t>>,
) -> Option<()> {
    match qualifiers {
        [] => all.push(eval(element, scope)?),
        [Qualifier::Guard(condition), rest @ ..] => {
            if is_true(&eval(condition, scope)?) {
                gather(element, rest, scope, all)?
            }
        }
        [Qualifier::Let(name, value), rest @ ..] => {
            gather(element, rest, &scope.with(Entry::Value(name, eval(value, scope)?)), all)?
        }
        [Qualifier::Generator(pattern, list), rest @ ..] => {
            let mut list = eval(list, scope)?;
            while let Value::Data("Cons", cell) = list {
                bind(pattern, &cell[0], scope.clone())
                    .map_or(Some(()), |scope| gather(element, rest, &scope, all))?;
                list = cell[1].clone();
            }
        }
    }
    Some(())
}

/// The value of a term, or `None` if it divides by zero.
pub fn eval<'t>(term: &'t Term, scope: &Scope<'t>) -> Option<Value<'t>> {
    match term {
        Term::Int(number) => Some(Value::Int(number.clone())),
        Term::Var(name) => Some(scope.get(name)),
        Term::Constructor(name) => Some(Value::Data(name, vec![])),
        Term::Apply(function, arguments) => {
            arguments.iter().try_fold(eval(function, scope)?, |function, argument| {
                apply(function, eval(argument, scope)?)
            })
        }
        Term::Lambda(parameters, body) => Some(Value::Closure(parameters, body, scope.clone())),
        Term::Let(name, parts) => {
            eval(&parts[1], &scope.with(Entry::Value(name, eval(&parts[0], scope)?)))
        }
        Term::LetRec(functions, body) => eval(body, &scope.with(Entry::Functions(functions))),
        Term::If(parts) => {
            eval(&parts[if is_true(&eval(&parts[0], scope)?) { 1 } else { 2 }], scope)
        }
        Term::Range(first, next, last) => {
            let step = next.map_or(1, |next| next - first);
            let numbers = (0..)
                .map(|index| first + index * step)
                .take_while(|number| (last - number) * step >= 0);
            Some(list(numbers.map(|number| Value::Int(number.into())).collect()))
        }
        Term::Comprehension(element, qualifiers) => {
            let mut all = Vec::new();
            gather(element, qualifiers, scope, &mut all).map(|()| list(all))
        }
        Term::Churn(inner) => eval(inner, scope),
        Term::Case(subject, alternatives) => {
            let subject = eval(subject, scope)?;
            for (pattern, guard, result) in alternatives {
                if let Some(scope) = bind(pattern, &subject, scope.clone())
                    && guard
                        .as_ref()
                        .map_or(Some(true), |guard| eval(guard, &scope).map(|it| is_true(&it)))?
                {
                    return eval(result, &scope);
                }
            }
            panic!("the last alternative always matches")
        }
        Term::Operator(sign @ ("&&" | "||"), operands) => {
            let left = eval(&operands[0], scope)?;
            if is_true(&left) == (*sign == "||") { Some(left) } else { eval(&operands[1], scope) }
        }
        Term::Operator(sign, operands) => {
            let (Value::Int(a), Value::Int(b)) =
                (eval(&operands[0], scope)?, eval(&operands[1], scope)?)
            else {
                panic!("not numbers")
            };
            Some(match *sign {
                "/" | "%" if b == BigInt::ZERO => return None,
                "+" => Value::Int(a + b),
                "-" => Value::Int(a - b),
                "*" => Value::Int(a * b),
                "/" => Value::Int(a / b),
                "%" => Value::Int(a % b),
                "==" | "/=" => truth((a == b) == (*sign == "==")),
                "<" | ">=" => truth((a < b) == (*sign == "<")),
                _ => truth((a > b) == (*sign == ">")),
            })
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Int(number) => write!(out, "{number}"),
            Value::Data("Nil", _) => write!(out, "[]"),
            Value::Data("Cons", cell) if matches!(cell[1], Value::Data("Nil", _)) => {
                write!(out, "[{}]", cell[0])
            }
            Value::Data("Cons", cell) => write!(out, "[{}, {}", cell[0], &cell[1].to_string()[1..]),
            Value::Data("Pair", parts) => write!(out, "({}, {})", parts[0], parts[1]),
            Value::Data(name, fields) => match fields.first().map(ToString::to_string) {
                Some(field) if field.starts_with(['-', 'I']) => write!(out, "{name} ({field})"),
                Some(field) => write!(out, "{name} {field}"),
                None => write!(out, "{name}"),
            },
            Value::Closure(..) => write!(out, "<function>"),
        }
    }
}
