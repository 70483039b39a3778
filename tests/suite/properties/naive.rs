//! The plainest evaluator there could be, to hold the tuned one against.

use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;

use super::terms::{Binding, Pattern, Program, Qualifier, Term};

/// What a term evaluates to.
#[derive(Clone)]
pub enum Value<'t> {
    Int(BigInt),
    /// A constructor, with the fields that it has been given so far.
    Data(&'t str, Vec<Value<'t>>),
    Closure(&'t [String], &'t Term, Scope<'t>),
}

/// The variables in scope, innermost first.
#[derive(Clone, Default)]
pub struct Scope<'t>(Option<Rc<(Entry<'t>, Scope<'t>)>>);

enum Entry<'t> {
    Value(&'t str, Value<'t>),
    Functions(&'t [Binding]),
}

impl<'t> Scope<'t> {
    fn with(&self, entry: Entry<'t>) -> Scope<'t> {
        Scope(Some(Rc::new((entry, self.clone()))))
    }

    fn get(&self, wanted: &'t str) -> Value<'t> {
        match self.0.as_deref() {
            Some((Entry::Value(name, value), _)) if *name == wanted => value.clone(),
            Some((Entry::Functions(all), _))
                if let Some(function) = all.iter().find(|it| it.name == wanted) =>
            {
                Value::Closure(&function.parameters, &function.body, self.clone())
            }
            Some((_, outer)) => outer.get(wanted),
            // A function of the prelude, which `apply` knows.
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
        (Value::Data("id", _), argument) => Some(argument),
        (Value::Data("const", given), _) if given.len() == 1 => Some(given[0].clone()),
        (Value::Data("map", given), argument) if given.len() == 1 => {
            let results = elements(&argument).into_iter().map(|it| apply(given[0].clone(), it));
            results.collect::<Option<_>>().map(list)
        }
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

fn elements<'t>(mut list: &Value<'t>) -> Vec<Value<'t>> {
    let mut elements = Vec::new();
    while let Value::Data("Cons", cell) = list {
        elements.push(cell[0].clone());
        list = &cell[1];
    }
    elements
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
            for drawn in elements(&eval(list, scope)?) {
                if let Some(scope) = bind(pattern, &drawn, scope.clone()) {
                    gather(element, rest, &scope, all)?;
                }
            }
        }
    }
    Some(())
}

/// The value of a program's `main`, or `None` if it divides by zero.
pub fn run(program: &Program) -> Option<Value<'_>> {
    eval(&program.main, &Scope::default().with(Entry::Functions(&program.functions)))
}

fn eval<'t>(term: &'t Term, scope: &Scope<'t>) -> Option<Value<'t>> {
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
        Term::Let(binding, body) => {
            let value = match &binding.parameters[..] {
                [] => eval(&binding.body, scope)?,
                parameters => Value::Closure(parameters, &binding.body, scope.clone()),
            };
            eval(body, &scope.with(Entry::Value(&binding.name, value)))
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
        Term::Annotated(inner, _) | Term::Churn(inner) => eval(inner, scope),
        Term::Case(subject, alternatives) => {
            let subject = eval(subject, scope)?;
            for (pattern, guard, result) in alternatives {
                let Some(scope) = bind(pattern, &subject, scope.clone()) else { continue };
                match guard {
                    Some(guard) if !is_true(&eval(guard, &scope)?) => {}
                    _ => return eval(result, &scope),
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
            Value::Data("Nil" | "Cons", _) => {
                let elements: Vec<String> = elements(self).iter().map(Value::to_string).collect();
                write!(out, "[{}]", elements.join(", "))
            }
            Value::Data("Pair", parts) => write!(out, "({}, {})", parts[0], parts[1]),
            Value::Data(name, fields) => {
                write!(out, "{name}")?;
                for field in fields.iter().map(Value::to_string) {
                    let is_bracketed = field.starts_with(['(', '[']);
                    if !is_bracketed && field.contains([' ', '-']) {
                        write!(out, " ({field})")?;
                    } else {
                        write!(out, " {field}")?;
                    }
                }
                Ok(())
            }
            Value::Closure(..) => write!(out, "<function>"),
        }
    }
}
