//! The small rewrites that people often need, such as swapped arguments or `++` for `+`. `repair.rs` tries them.

use crate::blame::search::recheck::{Rechecker, Replacement};
use crate::blame::search::roles::Role;
use crate::blame::search::suspects::{Suspect, Watch};
use crate::diagnostic::words::{count, ordinal, quote};
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Calls with more arguments than this are not rearranged.
const MOST_ARGUMENTS: usize = 6;

/// A rewrite to try.
pub struct Attempt {
    /// Its kind, as a feature.
    pub name: &'static str,
    /// What it would mean, in words.
    pub why: String,
    /// The expression to put in the place of the suspect.
    pub rewritten: Expr,
    /// The children that it moves, wraps or removes.
    pub moves: Vec<ExprId>,
    /// An argument that it makes up, whose type is reported in place of the code.
    pub gap: Option<ExprId>,
}

/// The rewrites that could apply to a suspect, likeliest first.
pub fn attempts(checker: &mut Rechecker, place: ExprId, suspect: &Suspect) -> Vec<Attempt> {
    Rewriter { checker, place, attempts: Vec::new() }.attempts(suspect)
}

/// Thinks up rewrites of one expression.
struct Rewriter<'l, 'a> {
    checker: &'l mut Rechecker<'a>,
    place: ExprId,
    attempts: Vec<Attempt>,
}

impl Rewriter<'_, '_> {
    fn add(&mut self, kind: Expr) -> ExprId {
        self.checker.add(kind, self.place)
    }

    fn kind(&self, expr: ExprId) -> Expr {
        self.checker.tree().exprs[expr].kind.clone()
    }

    fn offer(&mut self, name: &'static str, why: impl Into<String>, rewritten: Expr, moves: &[ExprId]) {
        self.attempts.push(Attempt { name, why: why.into(), rewritten, moves: moves.to_vec(), gap: None });
    }

    /// A name from the prelude, unless the program has a variable of its own that could hide it.
    fn library(&mut self, name: &str) -> Option<ExprId> {
        if name == ":" || name == "Just" {
            return Some(self.add(Expr::Constructor(name.into())));
        }
        let (span, input) = (self.checker.tree().exprs[self.place].span, &mut self.checker.input);
        let is_affordable = input.budget.afford(input.tree.binders.len() / 64);
        let is_hidden =
            || input.tree.binders.iter().any(|(_, binder)| binder.name == name && binder.scope.contains(span));
        (is_affordable && input.scope.values.contains_key(name) && !is_hidden())
            .then(|| self.add(Expr::Var(name.into(), None)))
    }

    fn attempts(mut self, suspect: &Suspect) -> Vec<Attempt> {
        let original = self.kind(self.place);
        match &original {
            Expr::Apply(function, arguments) if arguments.len() <= MOST_ARGUMENTS => self.call(*function, arguments),
            Expr::Binary(operator, operands) => self.operation(*operator, *operands),
            Expr::Literal(literal) => self.literal(literal),
            Expr::RightSection(operator, right)
                if let Expr::Apply(left, rest) = self.kind(*right)
                    && rest.len() == 1 =>
            {
                self.offer(
                    "other-operator",
                    "an operator stands between its operands",
                    Expr::Binary(*operator, [left, rest[0]]),
                    &[],
                );
            }
            Expr::Tuple(parts) if parts.len() > 1 && suspect.sorts[1] == "list" => {
                self.offer(
                    "other-brackets",
                    "round brackets make a tuple; a list needs square ones",
                    Expr::List(parts.clone()),
                    &[],
                );
            }
            Expr::Tuple(parts) if let [first, second] = parts[..] => {
                self.offer(
                    "swap-parts",
                    "the parts of the pair may be in the wrong order",
                    Expr::Tuple(vec![second, first]),
                    parts,
                );
            }
            Expr::Lambda(clause) if let [first, second] = clause.patterns[..] => {
                let swapped = Expr::Lambda(Clause { patterns: vec![second, first], ..*clause });
                self.offer("swap-parameters", "the parameters may be in the wrong order", swapped, &[]);
            }
            Expr::List(elements) if let [only] = elements[..] => {
                if let Expr::Apply(first, rest) = self.kind(only)
                    && matches!(self.kind(first), Expr::Literal(_))
                {
                    self.offer(
                        "add-commas",
                        "commas separate the elements of a list",
                        Expr::List([vec![first], rest].concat()),
                        &[],
                    );
                }
                self.offer("unwrap-list", "leave out the square brackets", self.kind(only), &[])
            }
            Expr::List(elements) if elements.len() > 1 && suspect.sorts[1] == "pair" => {
                self.offer(
                    "other-brackets",
                    "square brackets make a list; a tuple needs round ones",
                    Expr::Tuple(elements.clone()),
                    &[],
                );
            }
            _ => {}
        }
        let is_small = self.checker.tree().descendants([Part::Expr(self.place)]).nth(12).is_none();
        if is_small && !matches!(original, Expr::List(_)) {
            let copy = self.add(original);
            match suspect.sorts {
                ["function", _] => {}
                ["int" | "bool", "string"] if let Some(show) = self.library("show") => {
                    self.offer("show", "to turn it into text, use `show`", Expr::Apply(show, vec![copy]), &[]);
                }
                [_, "list" | "string"]
                    if !matches!(self.checker.parents.role(Part::Expr(self.place)), Role::Argument(..)) =>
                {
                    self.offer("wrap-in-list", "to make a list of it, add square brackets", Expr::List(vec![copy]), &[])
                }
                [_, "other"] if let Some(just) = self.library("Just") => self.offer(
                    "wrap-in-just",
                    "a value that is there goes in `Just`",
                    Expr::Apply(just, vec![copy]),
                    &[],
                ),
                _ => {}
            }
        }
        self.attempts
    }

    fn literal(&mut self, literal: &Literal) {
        let (why, other) = match literal {
            Literal::Char(c) => {
                ("single quotes make a `Char`; a `String` needs double ones", Literal::Text(c.to_string().into()))
            }
            Literal::Text(text) if let Ok(c) = text.parse() => {
                self.offer(
                    "quotes",
                    "double quotes make a `String`; a `Char` needs single ones",
                    Expr::Literal(Literal::Char(c)),
                    &[],
                );
                let Ok(number) = text.parse::<u64>() else { return };
                ("a number has no quotes", Literal::Int(number.into()))
            }
            Literal::Text(text) if let Ok(number) = text.parse::<u64>() => {
                ("a number has no quotes", Literal::Int(number.into()))
            }
            _ => return,
        };
        self.offer("quotes", why, Expr::Literal(other), &[]);
    }

    /// How many arguments a function takes by its own type, if that is known.
    fn arity(&mut self, function: ExprId) -> Option<usize> {
        // Check the function beside the call instead of in it, so that the arguments do not shape its type.
        let anything = self.add(Expr::Anything);
        let mut watch = Watch::on(&[Part::Expr(function)]);
        let place = Part::Expr(self.place);
        self.checker.with(Replacement::Expr(self.place, Expr::Apply(anything, vec![function])), |checker| {
            checker.run(Some(place), &mut watch)
        });
        let type_ =
            watch.type_of(Part::Expr(function)).filter(|&type_| !self.checker.input.env.store.is_unknown(type_))?;
        Some(self.checker.input.env.store.arity(type_))
    }

    fn call(&mut self, function: ExprId, arguments: &[ExprId]) {
        let name =
            self.checker.tree().name_of(function).map_or("this function".into(), |name| quote(&standalone(name)));
        let (given, arity) = (arguments.len(), self.arity(function));
        let spliced = |range: std::ops::Range<usize>, middle: &[ExprId]| {
            Expr::Apply(function, [&arguments[..range.start], middle, &arguments[range.end..]].concat())
        };
        let pairs = || (0..given).flat_map(|first| (first + 1..given).map(move |last| (first, last)));
        for (index, &argument) in arguments.iter().enumerate().filter(|_| arity.is_none_or(|arity| arity > given)) {
            match self.kind(argument) {
                Expr::Tuple(parts) if parts.len() > 1 => {
                    let why = format!("{name} takes its arguments one after another, not as a tuple");
                    self.offer("spread-tuple", why, spliced(index..index + 1, &parts), &[argument]);
                }
                Expr::Apply(first, rest) if arity.is_some() => {
                    let why = format!("the brackets make one argument of what {name} needs as several");
                    self.offer(
                        "remove-brackets",
                        why,
                        spliced(index..index + 1, &[&[first], &rest[..]].concat()),
                        &[argument],
                    );
                }
                _ => {}
            }
        }
        for (first, last) in pairs().filter(|_| arity.is_some_and(|arity| arity < given)) {
            let run = &arguments[first..=last];
            let (tuple, call) = (self.add(Expr::Tuple(run.to_vec())), self.add(Expr::Apply(run[0], run[1..].to_vec())));
            self.offer(
                "add-brackets",
                "an argument that is itself a call needs brackets",
                spliced(first..last + 1, &[call]),
                run,
            );
            self.offer(
                "make-tuple",
                format!("{name} takes a tuple, not separate arguments"),
                spliced(first..last + 1, &[tuple]),
                run,
            );
        }
        for (first, last) in pairs() {
            let mut swapped = arguments.to_vec();
            swapped.swap(first, last);
            self.offer(
                "swap-arguments",
                "the arguments may be in the wrong order",
                Expr::Apply(function, swapped),
                &[arguments[first], arguments[last]],
            );
        }
        match arity {
            Some(0)
                if let [operator, right] = *arguments
                    && self.checker.tree().name_of(operator).is_some() =>
            {
                self.offer(
                    "backquotes",
                    "between its arguments, a function needs backquotes",
                    Expr::Binary(operator, [function, right]),
                    &[function],
                );
            }
            Some(0)
                if let [argument] = *arguments
                    && let Expr::List(index) = self.kind(argument)
                    && let ([index], Some(at)) = (&index[..], self.library("!!")) =>
            {
                self.offer(
                    "other-operator",
                    "to take an element of a list, write `!!`",
                    Expr::Binary(at, [function, *index]),
                    &[function],
                );
            }
            Some(0) if let ([argument], Some(times)) = (arguments, self.library("*")) => {
                self.offer(
                    "multiply",
                    "to multiply, write `*`",
                    Expr::Binary(times, [function, *argument]),
                    &[function],
                );
            }
            Some(arity) if arity > given => self.missing_arguments(&name, arity, given, spliced),
            Some(arity) if arity < given && arity > 0 => {
                let why = format!("{name} is given too many arguments; with only {}", count(arity, "argument"));
                for first in (0..=arity).rev() {
                    let extra = first..first + given - arity;
                    self.offer("drop-argument", &why, spliced(extra.clone(), &[]), &arguments[extra]);
                }
            }
            _ => {}
        }
    }

    fn missing_arguments(
        &mut self,
        name: &str,
        arity: usize,
        given: usize,
        spliced: impl Fn(std::ops::Range<usize>, &[ExprId]) -> Expr,
    ) {
        let gaps: Vec<ExprId> = (given..arity.min(2 * MOST_ARGUMENTS)).map(|_| self.add(Expr::Anything)).collect();
        for at in (0..=given).rev() {
            let which = if gaps.len() == 1 { "the missing one may be" } else { "the first missing one may be" };
            let why = format!("{name} takes {arity} arguments, but is given only {given}; {which} the {}", ordinal(at));
            self.attempts.push(Attempt {
                name: "add-argument",
                why,
                rewritten: spliced(at..at, &gaps),
                moves: Vec::new(),
                gap: Some(gaps[0]),
            });
        }
    }

    fn operation(&mut self, operator: ExprId, [left, right]: [ExprId; 2]) {
        let symbol = self.checker.tree().name_of(operator).cloned().unwrap_or_default();
        let exprs = &self.checker.tree().exprs;
        let reads_as_sign =
            exprs[operator].span.end == exprs[right].outer.start || !matches!(exprs[left].kind, Expr::Apply(..));
        if symbol == "-" && reads_as_sign {
            let negative = self.add(Expr::Negate(right));
            let rewritten = match self.kind(left) {
                Expr::Apply(function, arguments) => Expr::Apply(function, [arguments, vec![negative]].concat()),
                _ => Expr::Apply(left, vec![negative]),
            };
            self.offer(
                "negative-argument",
                "this is a subtraction; a negative argument needs brackets",
                rewritten,
                &[left],
            );
        }
        let others: &[(&str, &str)] = match symbol.as_str() {
            "+" => &[
                ("++", "`+` adds numbers; `++` joins lists and strings"),
                (":", "`+` adds numbers; `:` puts an element in front of a list"),
            ],
            ":" => &[("++", "`:` puts one element in front of a list; `++` joins two lists")],
            "++" => &[
                (":", "`++` joins two lists; `:` puts one element in front"),
                ("+", "`++` joins lists; `+` adds numbers"),
            ],
            "^" => &[("++", "`^` raises a number to a power; `++` joins strings")],
            "==" => &[("eq", "`==` compares only `Int`; `eq` works at any type")],
            "/=" => &[("neq", "`/=` compares only `Int`; `neq` works at any type")],
            "." => &[("$", "`.` composes two functions; `$` applies one to a value")],
            "$" => &[(".", "`$` applies a function to a value; `.` composes two")],
            _ => &[],
        };
        for (other, why) in others {
            if let Some(other) = self.library(other) {
                self.offer("other-operator", *why, Expr::Binary(other, [left, right]), &[]);
            }
        }
        self.ordering(&symbol, left, right);
        if let (":", Some(append)) = (symbol.as_str(), self.library("++")) {
            let last = self.add(Expr::List(vec![right]));
            self.offer(
                "append-element",
                "`:` adds only at the front; to add at the end, write",
                Expr::Binary(append, [left, last]),
                &[right],
            );
        }
        if !is_symbolic(&symbol) || symbol == "!!" || symbol == "." {
            self.offer(
                "swap-arguments",
                "the two sides may be in the wrong order",
                Expr::Binary(operator, [right, left]),
                &[left, right],
            );
        }
        // `f x + 1` for `f (x + 1)`.
        if let Expr::Apply(function, mut arguments) = self.kind(left)
            && let Some(last) = arguments.pop()
            && self.checker.tree().exprs[left].outer == self.checker.tree().exprs[left].span
        {
            arguments.push(self.add(Expr::Binary(operator, [last, right])));
            self.offer(
                "add-brackets",
                "a call binds tighter than any operator, so this needs brackets",
                Expr::Apply(function, arguments),
                &[left],
            );
        }
    }

    /// `<` and its kin on something other than `Int`.
    fn ordering(&mut self, symbol: &str, left: ExprId, right: ExprId) {
        let (test, outcome) = match symbol {
            "<" => ("eq", "LT"),
            ">" => ("eq", "GT"),
            "<=" => ("neq", "GT"),
            ">=" => ("neq", "LT"),
            _ => return,
        };
        let (Some(compare), Some(test)) = (self.library("compare"), self.library(test)) else { return };
        let operands = [self.add(Expr::Apply(compare, vec![left, right])), self.add(Expr::Constructor(outcome.into()))];
        self.offer(
            "other-operator",
            format!("`{symbol}` compares only `Int`; `compare` works at any type"),
            Expr::Binary(test, operands),
            &[],
        );
    }
}
