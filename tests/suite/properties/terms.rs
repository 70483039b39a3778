//! A small language of its own, and random terms of it that are well typed by construction.

use std::fmt;

use fastrand::Rng;
use num_bigint::BigInt;

/// A type with no variables.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Bool,
    List(Box<Type>),
    Pair(Box<[Type; 2]>),
    Sum(Box<[Type; 2]>),
    Function(Box<[Type; 2]>),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Var(String),
    Int(i64),
    Constructor(&'static str, Vec<Pattern>),
}

/// A pattern, a guard and a result.
pub type Alternative = (Pattern, Option<Term>, Term);

#[derive(Clone, Debug)]
pub enum Qualifier {
    Generator(Pattern, Term),
    Guard(Term),
    Let(String, Term),
}

#[derive(Clone, Debug)]
pub enum Term {
    Int(BigInt),
    Var(String),
    Constructor(&'static str),
    Apply(Box<Term>, Vec<Term>),
    Operator(&'static str, Box<[Term; 2]>),
    Lambda(Vec<String>, Box<Term>),
    Let(String, Box<[Term; 2]>),
    /// Functions that may call one another, and the body.
    LetRec(Vec<(String, Vec<String>, Term)>, Box<Term>),
    If(Box<[Term; 3]>),
    Case(Box<Term>, Vec<Alternative>),
    /// The first element, the second if the step is not 1, and the limit.
    Range(i8, Option<i8>, i8),
    Comprehension(Box<Term>, Vec<Qualifier>),
    /// The term, after making enough garbage that the collector runs.
    Churn(Box<Term>),
}

fn spaced(items: &[impl fmt::Display]) -> String {
    items.iter().map(|item| format!(" {item}")).collect()
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Int | Type::Bool => write!(out, "{self:?}"),
            Type::List(element) => write!(out, "[{element}]"),
            Type::Pair(parts) => write!(out, "({} * {})", parts[0], parts[1]),
            Type::Sum(parts) => write!(out, "({} + {})", parts[0], parts[1]),
            Type::Function(parts) => write!(out, "({} -> {})", parts[0], parts[1]),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Pattern::Var(name) => write!(out, "{name}"),
            Pattern::Int(number) => write!(out, "({number})"),
            Pattern::Constructor(name, fields) => write!(out, "({name}{})", spaced(fields)),
        }
    }
}

impl fmt::Display for Qualifier {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Qualifier::Generator(pattern, list) => write!(out, "{pattern} <- {list}"),
            Qualifier::Guard(condition) => write!(out, "{condition}"),
            Qualifier::Let(name, value) => write!(out, "let {name} = {value}"),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Int(number) => write!(out, "({number})"),
            Term::Var(name) => write!(out, "{name}"),
            Term::Constructor(name) => write!(out, "{name}"),
            Term::Apply(function, arguments) => write!(out, "({function}{})", spaced(arguments)),
            Term::Operator(sign, operands) => {
                write!(out, "({} {sign} {})", operands[0], operands[1])
            }
            Term::Lambda(parameters, body) => write!(out, "(\\{} -> {body})", parameters.join(" ")),
            Term::Let(name, parts) => write!(out, "(let {name} = {} in {})", parts[0], parts[1]),
            Term::LetRec(functions, body) => {
                let functions: String = functions
                    .iter()
                    .map(|(name, parameters, body)| {
                        format!("{name}{} = {body}; ", spaced(parameters))
                    })
                    .collect();
                write!(out, "(letrec {functions}in {body})")
            }
            Term::If(parts) => write!(out, "(if {} then {} else {})", parts[0], parts[1], parts[2]),
            Term::Case(subject, alternatives) => {
                let guard = |guard: &Option<Term>| {
                    guard.as_ref().map_or(String::new(), |guard| format!(" | {guard}"))
                };
                let alternatives: String = alternatives
                    .iter()
                    .map(|(pattern, test, result)| {
                        format!("{pattern}{} -> {result}; ", guard(test))
                    })
                    .collect();
                write!(out, "(case {subject} of {alternatives})")
            }
            Term::Range(first, None, last) => write!(out, "[{first} .. {last}]"),
            Term::Range(first, Some(next), last) => write!(out, "[{first}, {next} .. {last}]"),
            Term::Comprehension(element, qualifiers) => {
                write!(
                    out,
                    "[{element} | {}]",
                    Vec::from_iter(qualifiers.iter().map(Qualifier::to_string)).join(", ")
                )
            }
            Term::Churn(inner) => {
                write!(out, "(let _ = length (show (7 ^ 40000)) + succ 0 in {inner})")
            }
        }
    }
}

fn function(parameters: &[Type], result: &Type) -> Type {
    parameters.iter().rfold(result.clone(), |result, parameter| {
        Type::Function([parameter.clone(), result].into())
    })
}

fn apply(function: Term, arguments: impl Into<Vec<Term>>) -> Term {
    Term::Apply(function.into(), arguments.into())
}

fn var(name: &str) -> Term {
    Term::Var(name.into())
}

/// Makes random types and terms.
pub struct Generator {
    pub random: Rng,
    /// One term in this many is of the wrong type on purpose, if any is.
    pub slip_rate: Option<u32>,
    /// Whether terms may allocate enough to make the collector run.
    pub makes_garbage: bool,
    /// The variables that a term may use, with their types.
    scope: Vec<(String, Type)>,
    /// How many variables have been named.
    names: usize,
}

impl Generator {
    /// A generator whose choices all follow from the seed.
    pub fn new(seed: u64) -> Generator {
        Generator {
            random: Rng::with_seed(seed),
            slip_rate: None,
            makes_garbage: false,
            /// The variables that a term may use, with their types.
            scope: Vec::new(),
            names: 0,
        }
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    /// A type that nests at most `depth` deep.
    pub fn type_(&mut self, depth: u32, with_functions: bool) -> Type {
        let choice = self.random.u8(..if depth == 0 { 3 } else { 6 + u8::from(with_functions) });
        let mut part = || self.type_(depth - 1, with_functions);
        match choice {
            0 | 1 => Type::Int,
            2 => Type::Bool,
            3 => Type::List(part().into()),
            4 => Type::Pair([part(), part()].into()),
            5 => Type::Sum([part(), part()].into()),
            _ => Type::Function([part(), part()].into()),
        }
    }

    /// A term that may also use these variables.
    fn within(
        &mut self,
        variables: impl IntoIterator<Item = (String, Type)>,
        type_: &Type,
        depth: u32,
    ) -> Term {
        let outer = self.scope.len();
        self.scope.extend(variables);
        let term = self.term(type_, depth);
        self.scope.truncate(outer);
        term
    }

    /// A term of this type that always ends, though perhaps in a division by zero.
    pub fn term(&mut self, type_: &Type, depth: u32) -> Term {
        if let Some(rate) = self.slip_rate.filter(|&rate| self.random.u32(..rate) == 0) {
            let any = self.random.choice(&self.scope).map(|(name, _)| var(name));
            return any.unwrap_or(Term::Int(rate.into()));
        }
        let fitting: Vec<Term> =
            self.scope.iter().filter(|(_, own)| own == type_).map(|(name, _)| var(name)).collect();
        if (depth == 0 || self.random.u8(..5) == 0)
            && let Some(variable) = self.random.choice(fitting)
        {
            return variable;
        }
        let Some(inner) = depth.checked_sub(1) else { return self.introduction(type_, 0) };
        let (other, name) = (self.type_(2, true), self.name());
        match self.random.u8(..12) {
            0 => Term::Let(
                name.clone(),
                [self.term(&other, inner), self.within([(name, other)], type_, inner)].into(),
            ),
            1 => Term::If(
                [self.term(&Type::Bool, inner), self.term(type_, inner), self.term(type_, inner)]
                    .into(),
            ),
            2 => {
                let parameters: Vec<Type> =
                    (0..self.random.u8(1..4)).map(|_| self.type_(1, true)).collect();
                apply(
                    self.term(&function(&parameters, type_), inner),
                    parameters.iter().map(|it| self.term(it, inner)).collect::<Vec<_>>(),
                )
            }
            3 => self.case(&other, type_, inner),
            4 => self.loops(&other, type_, inner),
            // One function at two types.
            5 => {
                let first = Term::Lambda(vec!["a".into(), "b".into()], var("a").into());
                let second =
                    apply(var(&name), [self.term(&other, inner), self.term(&Type::Bool, 0)]);
                Term::Let(
                    name.clone(),
                    [first, apply(var(&name), [self.term(type_, inner), second])].into(),
                )
            }
            6 => apply(var("fst"), [self.term(&Type::Pair([type_.clone(), other].into()), inner)]),
            7 if self.makes_garbage && self.random.u8(..3) == 0 => {
                Term::Churn(self.term(type_, inner).into())
            }
            _ => self.introduction(type_, inner),
        }
    }

    /// A term that builds a value of this type directly: a literal, an operation or a constructor.
    fn introduction(&mut self, type_: &Type, depth: u32) -> Term {
        let (is_leaf, pick) = (depth == 0, self.random.usize(..60));
        let mut operator = |signs: &[&'static str], operand| {
            Term::Operator(
                signs[pick % signs.len()],
                [self.term(operand, depth), self.term(operand, depth)].into(),
            )
        };
        match type_ {
            Type::Int if is_leaf => Term::Int(
                [1, 2, -3, 7, 5, 0, (1 << 62) - 1, -(1 << 62), i64::MAX, 1 << 31][pick % 10].into(),
            ),
            Type::Int => operator(&["+", "-", "*", "+", "-", "/", "%"], &Type::Int),
            Type::Bool if is_leaf => Term::Constructor(["True", "False"][pick % 2]),
            Type::Bool if pick < 15 => operator(&["&&", "||"], &Type::Bool),
            Type::Bool if pick < 25 => apply(var("not"), [self.term(type_, depth)]),
            Type::Bool => operator(&["==", "/=", "<", "<=", ">", ">="], &Type::Int),
            Type::List(element) if **element == Type::Int && pick % 3 == 0 => {
                let (first, step) = (self.random.i8(-2..3), [1, 2, -1, -3][pick % 4]);
                Term::Range(first, (step != 1).then_some(first + step), self.random.i8(-3..4))
            }
            Type::List(_) if is_leaf => Term::Constructor("Nil"),
            Type::List(element) if pick < 25 => self.comprehension(element, depth - 1),
            Type::List(element) => apply(
                Term::Constructor("Cons"),
                [self.term(element, depth), self.term(type_, depth)],
            ),
            Type::Pair(parts) => apply(
                Term::Constructor("Pair"),
                parts.each_ref().map(|part| self.term(part, depth)),
            ),
            Type::Sum(parts) => apply(
                Term::Constructor(["Inl", "Inr"][pick % 2]),
                [self.term(&parts[pick % 2], depth)],
            ),
            Type::Function(_) => {
                let (mut parameters, mut result) = (Vec::new(), type_);
                while let Type::Function(parts) = result
                    && parameters.len() <= pick % 3
                {
                    parameters.push((self.name(), parts[0].clone()));
                    result = &parts[1];
                }
                Term::Lambda(
                    parameters.iter().map(|(name, _)| name.clone()).collect(),
                    self.within(parameters, result, depth).into(),
                )
            }
        }
    }

    /// A pattern of this type. Its variables are added to `bound`.
    fn pattern(&mut self, type_: &Type, bound: &mut Vec<(String, Type)>) -> Pattern {
        let side = self.random.usize(..2);
        match type_ {
            Type::Int if self.random.bool() => Pattern::Int(self.random.i64(-3..3)),
            Type::Bool if self.random.bool() => {
                Pattern::Constructor(["True", "False"][side], vec![])
            }
            Type::List(_) if self.random.u8(..4) == 0 => Pattern::Constructor("Nil", vec![]),
            Type::List(element) if side == 0 => Pattern::Constructor(
                "Cons",
                vec![self.pattern(element, bound), self.pattern(type_, bound)],
            ),
            Type::Pair(parts) => Pattern::Constructor(
                "Pair",
                parts.iter().map(|part| self.pattern(part, bound)).collect(),
            ),
            Type::Sum(parts) => {
                Pattern::Constructor(["Inl", "Inr"][side], vec![self.pattern(&parts[side], bound)])
            }
            _ => {
                bound.push((self.name(), type_.clone()));
                Pattern::Var(bound[bound.len() - 1].0.clone())
            }
        }
    }

    fn case(&mut self, subject: &Type, type_: &Type, depth: u32) -> Term {
        let mut alternatives = Vec::new();
        for _ in 0..self.random.u8(1..3) {
            let mut bound = Vec::new();
            let pattern = self.pattern(subject, &mut bound);
            let guard = self.random.bool().then(|| self.within(bound.clone(), &Type::Bool, depth));
            alternatives.push((pattern, guard, self.within(bound, type_, depth)));
        }
        alternatives.push((Pattern::Var("_".into()), None, self.term(type_, depth)));
        Term::Case(self.term(subject, depth).into(), alternatives)
    }

    fn comprehension(&mut self, element: &Type, depth: u32) -> Term {
        let (mut qualifiers, mut bound) = (Vec::new(), Vec::new());
        for _ in 0..self.random.u8(1..4) {
            let (type_, name) = (self.type_(1, false), self.name());
            qualifiers.push(match self.random.u8(..4) {
                0 => Qualifier::Guard(self.within(bound.clone(), &Type::Bool, depth)),
                1 => {
                    let value = self.within(bound.clone(), &type_, depth);
                    bound.push((name.clone(), type_));
                    Qualifier::Let(name, value)
                }
                _ => {
                    let list =
                        self.within(bound.clone(), &Type::List(type_.clone().into()), depth.max(1));
                    Qualifier::Generator(self.pattern(&type_, &mut bound), list)
                }
            });
        }
        Term::Comprehension(self.within(bound, element, depth).into(), qualifiers)
    }

    /// A `letrec` of one or two functions that count down: by tail calls, under `Cons`, or with
    /// work left after the call.
    fn loops(&mut self, state: &Type, type_: &Type, depth: u32) -> Term {
        let names: Vec<String> = (0..self.random.u8(1..3)).map(|_| self.name()).collect();
        let mut functions = Vec::new();
        for (name, next) in names.iter().zip(names.iter().rev()) {
            let parameters = [
                (self.name(), state.clone()),
                (self.name(), state.clone()),
                (self.name(), Type::Int),
            ];
            let mut within =
                |type_| self.within(parameters.clone(), type_, depth.saturating_sub(1));
            let counter = |sign, number: i32| {
                Term::Operator(sign, [var(&parameters[2].0), Term::Int(number.into())].into())
            };
            let (base, call) =
                (within(type_), apply(var(next), [within(state), within(state), counter("-", 1)]));
            let step = match type_ {
                Type::List(element) => apply(Term::Constructor("Cons"), [within(element), call]),
                Type::Int => Term::Operator("+", [within(type_), call].into()),
                _ => call,
            };
            functions.push((
                name.clone(),
                parameters.clone().map(|(name, _)| name).to_vec(),
                Term::If([counter("<", 1), base, step].into()),
            ));
        }
        Term::LetRec(
            functions,
            apply(
                var(&names[0]),
                [
                    self.term(state, depth),
                    self.term(state, 0),
                    Term::Int(self.random.u8(..4).into()),
                ],
            )
            .into(),
        )
    }
}
