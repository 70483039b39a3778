//! The marker's kernel shares no code with the checker, so each tests the other: the kernel must
//! pass every derivation that `derive` prints, and refuse each one once it has been spoilt.

use std::collections::BTreeSet;

use minhs::Interpreter;
use minhs::internal::Blanks;
use serde_json::Value;

use super::seeds;
use super::terms::Generator;
use crate::marking::{faults, mark, solve};
use crate::support::{ask_json, minhs};

/// A line of a derivation.
#[derive(Clone)]
struct Line {
    depth: usize,
    rule: String,
    /// Each name with its scheme.
    context: Vec<(String, String)>,
    expression: String,
    type_: String,
}

impl Line {
    fn statement(&self) -> String {
        let context: Vec<_> =
            self.context.iter().map(|(name, it)| format!("{name} :: {it}")).collect();
        format!("{} |- ({}) :: {}", context.join(", "), self.expression, self.type_)
    }
}

/// The lines that `derive` prints for a term, each before its premises.
fn derive(term: &str) -> Vec<Line> {
    let text = |field: &Value| field.as_str().unwrap().to_string();
    let json = ask_json("derive", term);
    let mut pending = vec![(0, &json["derivation"])];
    let mut lines = Vec::new();
    while let Some((depth, node)) = pending.pop() {
        let context = node["context"].as_array().unwrap().iter();
        lines.push(Line {
            depth,
            rule: text(&node["rule"]),
            context: context.map(|it| (text(&it["name"]), text(&it["type"]))).collect(),
            expression: text(&node["expression"]),
            type_: text(&node["type"]),
        });
        pending.extend(node["premises"].as_array().unwrap().iter().rev().map(|it| (depth + 1, it)));
    }
    lines
}

/// The marks for some lines, as the answer to `:derive term`.
fn marks(interpreter: &mut Interpreter, term: &str, lines: &[Line]) -> Value {
    let mut sheet = format!(":derive {term}\n");
    for line in lines {
        sheet += &format!("{}{}  {}\n", "  ".repeat(line.depth + 1), line.rule, line.statement());
    }
    let mut marked = mark(interpreter, &sheet).remove(0);
    marked["sheet"] = sheet.into();
    marked
}

/// Terms with polymorphism, signatures and shadowing, which few random terms have.
const CHOSEN: [&str; 12] = [
    r"\x -> let k = \y -> x in \x -> (k x, k k)",
    r"\f x -> let y = f x; i z = z in (i y, i 1)",
    "recfun f x y = f y x",
    "recfun f f = f",
    "letrec a x = b x; b y = a y; c = (a, b) in c",
    "f 1 where f n | n > k = n | otherwise = k where k = 2",
    r"\(x :: a) (y :: b) -> let (p, x) = (x + 1, y) in (p, x, (), (+ 1), [])",
    "let f :: a -> a; f x = let { g :: b -> b; g y = y } in g x in (f 1, (f :: Bool -> Bool))",
    r"\x -> let y :: _; y = x in (recfun r :: (forall a. a -> Int) z = r (z, z)) y",
    r"\x -> [(x, k x, k y) | x <- [x], let k z = z; (x, y) = (x, ['a' .. 'z']), (_, Just 1) <- []]",
    "k :: forall a. a -> t, n :: Int |- (k n, k k) : t * t",
    r"x :: a |- \y -> (x, y) : forall b c. b -> a * b",
];

fn random_terms(count: u64) -> impl Iterator<Item = String> {
    seeds(count).map(|seed| {
        let mut generator = Generator::new(seed);
        let type_ = generator.type_(2, true);
        generator.term(&type_, 2).to_string()
    })
}

#[test]
fn every_line_of_a_derivation_follows_by_its_rule() {
    let mut interpreter = Interpreter::new();
    let mut rules = BTreeSet::new();
    for term in random_terms(40).chain(CHOSEN.map(String::from)) {
        let lines = derive(&term);
        let marked = marks(&mut interpreter, &term, &lines);
        let sheet = marked["sheet"].as_str().unwrap();
        assert_eq!(
            marked["verdict"],
            "correct",
            "{sheet}{} {:?}",
            marked["message"],
            faults(&marked)
        );
        rules.extend(lines.into_iter().map(|line| line.rule));
    }
    assert_eq!(
        Vec::from_iter(rules).join(" "),
        "App Case Comp Con Gen Guards If Inl Inr Inst Lam Let Letrec List Lit Neg Pair Pat Range \
         Recfun Section Sig Unit Var"
    );
}

/// A way to spoil a derivation at one line. It says whether it could be used there.
type Slip = fn(&mut Vec<Line>, usize) -> bool;

/// `Ordering` is a type that no term here has.
const SLIPS: [(&str, Slip); 8] = [
    ("a wrong type", |lines, at| {
        lines[at].type_ = "Ordering".into();
        true
    }),
    ("a wrong assumption", |lines, at| {
        lines[at].context.last_mut().map(|(_, type_)| *type_ = "Ordering".into()).is_some()
    }),
    ("a lost assumption", |lines, at| lines[at].context.pop().is_some()),
    ("a wrong rule", |lines, at| {
        lines[at].rule = if lines[at].rule == "If" { "Lam" } else { "If" }.into();
        true
    }),
    ("a wrong premise", |lines, at| {
        lines[at].expression = "LT".into();
        true
    }),
    ("a lost premise", |lines, at| {
        let is_leaf = lines.get(at + 1).is_none_or(|next| next.depth <= lines[at].depth);
        let is_needed = lines[at].rule == "Var"
            && !lines[at].expression.starts_with('(')
            && lines[at].expression != "fst";
        is_leaf && is_needed && lines.remove(at).depth > 0
    }),
    ("generalising a variable of the context", |lines, at| {
        let is_variable = |type_: &&String| type_.len() == 1;
        let line = lines[at].clone();
        let free = line.context.iter().map(|(_, type_)| type_).find(is_variable);
        let Some(free) = free.filter(|&free| line.type_ == *free) else { return false };
        for premise in lines[at + 1..].iter_mut().take_while(|it| it.depth > line.depth) {
            premise.depth += 2;
        }
        // Gen and then Inst leave the type as it was, so only the side condition can object.
        let general = Line {
            depth: line.depth + 1,
            rule: "Gen".into(),
            type_: format!("forall {free}. {free}"),
            ..line.clone()
        };
        lines[at].depth += 2;
        lines.splice(at..at, [Line { rule: "Inst".into(), ..line }, general]);
        true
    }),
    ("instantiating a lambda-bound name", |lines, at| {
        // The name's type is a variable in every context, but Int where the name is used.
        let Line { expression: name, type_, .. } = lines[at].clone();
        let is_bound = lines[at].rule == "Var" && lines[at].context.iter().any(|it| it.0 == name);
        for (own, scheme) in lines.iter_mut().flat_map(|line| &mut line.context) {
            if *own == name {
                *scheme = "other".into();
            }
        }
        is_bound && !type_.starts_with("forall")
    }),
];

#[test]
fn no_spoilt_derivation_is_passed() {
    let mut interpreter = Interpreter::new();
    let mut used = BTreeSet::new();
    let terms = random_terms(8).chain(CHOSEN[..4].iter().map(ToString::to_string));
    for (seed, term) in (0..).zip(terms) {
        let mut random = fastrand::Rng::with_seed(seed);
        let lines = derive(&term);
        for (name, slip) in SLIPS {
            let spoil = |_| {
                let mut spoilt = lines.clone();
                slip(&mut spoilt, random.usize(..lines.len())).then_some(spoilt)
            };
            let Some(spoilt) = (0..50).find_map(spoil) else { continue };
            let marked = marks(&mut interpreter, &term, &spoilt);
            let sheet = marked["sheet"].as_str().unwrap();
            assert!(
                ["wrong", "incomplete"].map(Value::from).contains(&marked["verdict"]),
                "{name}\n{sheet}"
            );
            if name.starts_with("a ") {
                assert_eq!(faults(&marked).len(), 1, "{name}\n{sheet}{:?}", faults(&marked));
            }
            used.insert(name);
        }
    }
    assert_eq!(used.len(), SLIPS.len());
}

/// A type with few variables, so that equations often share one, and often fail the occurs check.
fn random_type(random: &mut fastrand::Rng, depth: usize) -> String {
    match random.usize(..if depth == 0 { 5 } else { 9 }) {
        leaf @ 0..5 => ["p", "q", "r", "s", "Int"][leaf].into(),
        5 => format!("[{}]", random_type(random, depth - 1)),
        _ => format!("({} -> {})", random_type(random, depth - 1), random_type(random, depth - 1)),
    }
}

#[test]
fn the_marker_and_the_checker_agree_on_which_substitutions_unify() {
    let mut interpreter = Interpreter::new();
    let mut seen = BTreeSet::new();
    for seed in seeds(40) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let equations = format!("{} ~ {}", random_type(random, 2), random_type(random, 2));
        let model =
            solve(&mut interpreter, &format!(":unify --working {equations}"), Blanks::default());
        let checker = ask_json("unify", &equations);
        assert_eq!(model.ends_with("no unifier\n"), checker["mgu"].is_null(), "{model}");

        // A student who misses the occurs check, or a clash, still writes down a substitution.
        let steps = checker["steps"].as_array().unwrap();
        let last = &steps[steps.len() - 1];
        let solved =
            steps.iter().filter(|it| it["rule"] == "Eliminate" || it["rule"] == "Occurs check");
        let entries: Vec<_> =
            solved.map(|it| format!("{} := {}", it["left"], it["right"])).collect();
        let sheet = format!(":unify {equations}\n  [{}]", entries.join(", ").replace('"', ""));
        let expected = if checker["mgu"].is_null() { "wrong" } else { "correct" };
        assert_eq!(mark(&mut interpreter, &sheet)[0]["verdict"], expected, "{sheet}");
        seen.insert(last["rule"].to_string());
    }
    assert!(
        ["Eliminate", "Clash", "Occurs check"].iter().all(|it| seen.contains(&format!("{it:?}")))
    );
}

#[test]
fn a_reduction_that_captures_a_name_is_wrong() {
    let mut interpreter = Interpreter::new();
    for name in ["succ", "not", "id", "fst"] {
        let model = solve(
            &mut interpreter,
            &format!(":step (\\x -> \\{name} -> (x, {name})) {name}"),
            Blanks::default(),
        );
        let captured = model.replace('\'', "");
        assert_ne!(captured, model);
        assert_eq!(mark(&mut interpreter, &captured)[0]["verdict"], "wrong", "{captured}");
    }
}

#[test]
fn every_line_reads_back_and_holds_on_its_own() {
    let more = [
        crate::views::EVERY_FORM,
        "letrec d :: [a] -> Int; d l = case l of [] -> 0; _ : t -> e t; e l = d l \
         in (d [1], e [True])",
    ];
    for term in CHOSEN.iter().chain(&more) {
        let lines = derive(term).into_iter().filter(|line| line.rule != "Pat");
        let all: Vec<String> = lines.map(|line| format!(":judge {}\n", line.statement())).collect();
        let ending = minhs(&[], all.concat());
        let verdicts = ending
            .out
            .lines()
            .filter(|line| line.starts_with("holds") || line.starts_with("does not"));
        let wrong: Vec<_> = verdicts.zip(&all).filter(|(verdict, _)| *verdict != "holds").collect();
        assert!(ending.status == 0 && wrong.is_empty(), "{term}\n{wrong:?}\n{}", ending.err);
    }
}
