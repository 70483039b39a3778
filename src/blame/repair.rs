//! Repairs: small rewrites of a suspect that people often need. One is offered only if it checks.

use super::lab::{Lab, Replacement};
use super::situation::{Parents, Role};
use super::suspects::{Baseline, Suspect, Watch};
use crate::diagnostic::words::{count, ordinal, quote};
use crate::syntax::fixity::APPLICATION;
use crate::syntax::literal::Literal;
use crate::syntax::print::{ATOM, Printer};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::print::TypePrinter;

/// Calls with more arguments than this are not rearranged.
const MOST_ARGUMENTS: usize = 6;
/// The longest rewritten code that is shown.
const WIDTH: usize = 90;

/// A rewrite that checks.
pub struct Repair {
    /// Its kind, as a feature.
    pub name: &'static str,
    /// What to tell the user.
    pub advice: String,
    /// The children that it moves, wraps or removes.
    pub moves: Vec<Part>,
}

/// A rewrite to try.
struct Attempt {
    name: &'static str,
    why: String,
    rewritten: Expr,
    moves: Vec<ExprId>,
    /// An argument that it makes up, whose type is reported in place of the code.
    gap: Option<ExprId>,
}

/// The suspect whose repair to offer: the blamed one, or one just round it or just inside it.
pub fn best_near<'a>(ranked: &'a [Suspect], parents: &Parents) -> Option<&'a Suspect> {
    let blamed = ranked[0].part;
    let is_near = |other: Part| {
        other == blamed
            || parents.of(other) == Some(blamed)
            || super::ancestors(parents, blamed).take(2).any(|around| around == other)
    };
    // Almost anything can be wrapped or padded into checking, so a rearrangement is the better guess.
    let doubt = |suspect: &Suspect| match suspect.repair.as_ref()?.name {
        _ if suspect.failures_left > ranked[0].failures_left => None,
        "cons-in-list" => Some(0),
        _ if !is_near(suspect.part) => None,
        "negative-argument" => Some(0),
        "add-argument" | "drop-argument" => Some(2),
        "wrap-in-list" | "unwrap-list" | "show" | "multiply" => Some(3),
        _ => Some(1),
    };
    ranked
        .iter()
        .filter_map(|suspect| Some((doubt(suspect)?, suspect)))
        .min_by_key(|(doubt, _)| *doubt)
        .map(|(_, suspect)| suspect)
}

/// The first rewrite of a suspect that removes as many failures as a hole does.
pub fn find(lab: &mut Lab, baseline: &Baseline, suspect: &Suspect) -> Option<Repair> {
    let place = match suspect.part {
        _ if lab.is_spent() => return None,
        Part::Expr(place) => place,
        Part::Pattern(pattern) => return square_round_cons(lab, baseline, pattern),
    };
    let attempts = Workshop { lab, place, attempts: Vec::new() }.attempts(suspect);
    let demanded = demanded_precedence(lab, place);
    attempts.into_iter().find_map(|Attempt { name, why, rewritten, moves, gap }| {
        lab.with(Replacement::Expr(place, rewritten), |lab| {
            let mut watch = Watch::on(&[suspect.part, Part::Expr(gap.unwrap_or(place))]);
            let failures = (!lab.is_spent()).then(|| lab.run(Some(suspect.part), &mut watch))?;
            // `min 4 - 1` checks as `min (4 - 1)` too, but only because nothing asks for its other argument.
            let is_function = watch.type_of(suspect.part).is_some_and(|type_| lab.case.env.store.arity(type_) > 0);
            let only_hides_it = name == "add-brackets" && is_function && suspect.sorts[1] != "function";
            (baseline.is_mended_by(&failures) && failures.len() <= suspect.failures_left && !only_hides_it).then(|| {
                let advice = match gap.and_then(|gap| watch.type_of(Part::Expr(gap))) {
                    Some(type_) if lab.case.env.store.is_unknown(type_) => why,
                    Some(type_) => format!(
                        "{why}, of type `{}`",
                        TypePrinter::new(lab.case.unicode).within(WIDTH).type_(lab.case.env, type_)
                    ),
                    None => format!(
                        "{why}: {}",
                        code(&Printer::on_one_line(lab.tree(), &(), WIDTH).part(suspect.part, demanded))
                    ),
                };
                Repair { name, advice, moves: moves.into_iter().map(Part::Expr).collect() }
            })
        })
    })
}

/// Code in backquotes, doubled if it has some of its own.
fn code(text: &str) -> String {
    if text.contains('`') { format!("``{text}``") } else { format!("`{text}`") }
}

/// How tightly a rewrite must bind in order to be pasted over the expression as it stands.
fn demanded_precedence(lab: &Lab, place: ExprId) -> u8 {
    let (tree, node) = (lab.tree(), &lab.tree().exprs[place]);
    match lab.parents.role(Part::Expr(place)) {
        _ if node.outer != node.span => 0,
        Role::Argument(..) => ATOM,
        Role::Function(_) | Role::Number => APPLICATION,
        Role::Operand(operator, _) => (tree.fixity(operator).0 + 1).min(tree.precedence(place)),
        _ => 0,
    }
}

/// `[x : xs]` for `(x : xs)`.
fn square_round_cons(lab: &mut Lab, baseline: &Baseline, pattern: PatternId) -> Option<Repair> {
    let Pattern::List(elements) = &lab.tree().patterns[pattern].kind else { return None };
    let [only] = elements[..] else { return None };
    let inner = lab.tree().patterns[only].kind.clone();
    if !matches!(&inner, Pattern::Constructor(name, _) if name == ":") {
        return None;
    }
    let failures = lab.with(Replacement::Pattern(pattern, inner), |lab| lab.run(Some(Part::Pattern(pattern)), &mut ()));
    let advice = format!(
        "square brackets make a list of one element; use round ones: `({})`",
        lab.tree().one_line(Part::Pattern(only), WIDTH)
    );
    baseline.is_mended_by(&failures).then_some(Repair { name: "cons-in-list", advice, moves: Vec::new() })
}

/// Thinks up rewrites of one expression.
struct Workshop<'l, 'a> {
    lab: &'l mut Lab<'a>,
    place: ExprId,
    attempts: Vec<Attempt>,
}

impl Workshop<'_, '_> {
    fn add(&mut self, kind: Expr) -> ExprId {
        self.lab.add(kind, self.place)
    }

    fn kind(&self, expr: ExprId) -> Expr {
        self.lab.tree().exprs[expr].kind.clone()
    }

    fn offer(&mut self, name: &'static str, why: impl Into<String>, rewritten: Expr, moves: &[ExprId]) {
        self.attempts.push(Attempt { name, why: why.into(), rewritten, moves: moves.to_vec(), gap: None });
    }

    /// A name from the prelude, unless the program has a variable of its own that could hide it.
    fn library(&mut self, name: &str) -> Option<ExprId> {
        if name == ":" {
            return Some(self.add(Expr::Constructor(name.into())));
        }
        let (span, case) = (self.lab.tree().exprs[self.place].span, &mut self.lab.case);
        let is_affordable = case.budget.afford(case.tree.binders.len() / 64);
        let is_hidden =
            || case.tree.binders.iter().any(|(_, binder)| binder.name == name && binder.scope.contains(span));
        (is_affordable && case.scope.values.contains_key(name) && !is_hidden())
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
            Expr::List(elements) if let [only] = elements[..] => {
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
        let is_small = self.lab.tree().descendants([Part::Expr(self.place)]).nth(12).is_none();
        if is_small && !matches!(original, Expr::List(_)) {
            let copy = self.add(original);
            match suspect.sorts {
                ["function", _] => {}
                ["int" | "bool", "string"] if let Some(show) = self.library("show") => {
                    self.offer("show", "to turn it into text, use `show`", Expr::Apply(show, vec![copy]), &[]);
                }
                [_, "list" | "string"]
                    if !matches!(self.lab.parents.role(Part::Expr(self.place)), Role::Argument(..)) =>
                {
                    self.offer("wrap-in-list", "to make a list of it, add square brackets", Expr::List(vec![copy]), &[])
                }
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
        self.lab.with(Replacement::Expr(self.place, Expr::Apply(anything, vec![function])), |lab| {
            lab.run(Some(place), &mut watch)
        });
        let type_ = watch.type_of(Part::Expr(function)).filter(|&type_| !self.lab.case.env.store.is_unknown(type_))?;
        Some(self.lab.case.env.store.arity(type_))
    }

    fn call(&mut self, function: ExprId, arguments: &[ExprId]) {
        let name = self.lab.tree().name_of(function).map_or("this function".into(), |name| quote(&standalone(name)));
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
        let symbol = self.lab.tree().name_of(operator).cloned().unwrap_or_default();
        let exprs = &self.lab.tree().exprs;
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
            && self.lab.tree().exprs[left].outer == self.lab.tree().exprs[left].span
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
