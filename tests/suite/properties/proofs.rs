//! A proof checker for the declarative rules of `docs/rules.md`. It shares no code with minhs: it
//! reads the JSON of a derivation, and checks that each line follows from those above it.

use std::collections::BTreeMap;

use serde_json::Value;

use super::seeds;
use super::terms::Generator;
use crate::support::{ask_json, minhs};

#[derive(Clone, Debug, PartialEq)]
enum Type {
    Variable(String),
    Applied(String, Vec<Type>),
}

#[derive(Clone, Debug, PartialEq)]
struct Scheme(Vec<String>, Type);

fn applied(name: &str, arguments: &[&Type]) -> Type {
    Type::Applied(name.into(), arguments.iter().map(|&argument| argument.clone()).collect())
}

/// Operands joined by the first of some operators, each of which groups to the right. `words` has
/// the next one last.
fn read_type(words: &mut Vec<String>, operators: &[&str]) -> Type {
    let Some((operator, tighter)) = operators.split_first() else {
        return match read_atom(words) {
            Type::Applied(name, mut arguments) if name == "Maybe" && arguments.is_empty() => {
                arguments.push(read_atom(words));
                Type::Applied(name, arguments)
            }
            atom => atom,
        };
    };
    let left = read_type(words, tighter);
    match words.pop_if(|word| word == operator) {
        Some(_) => applied(operator, &[&left, &read_type(words, operators)]),
        None => left,
    }
}

fn read_atom(words: &mut Vec<String>) -> Type {
    match words.pop().unwrap().as_str() {
        "(" if words.pop_if(|word| word == ")").is_some() => applied("()", &[]),
        bracket @ ("(" | "[") => {
            let inner = read_type(words, &["->", "+", "*"]);
            words.pop();
            if bracket == "[" { applied("[]", &[&inner]) } else { inner }
        }
        "String" => applied("[]", &[&applied("Char", &[])]),
        name if name.starts_with(char::is_uppercase) => applied(name, &[]),
        name => Type::Variable(name.into()),
    }
}

fn scheme(text: &Value) -> Scheme {
    let text = text.as_str().unwrap();
    let (bound, body) =
        text.strip_prefix("forall ").and_then(|rest| rest.split_once(". ")).unwrap_or(("", text));
    let spaced =
        "()[]".chars().fold(body.to_string(), |text, c| text.replace(c, &format!(" {c} ")));
    let mut words = spaced.split_whitespace().rev().map(String::from).collect();
    Scheme(
        bound.split_whitespace().map(String::from).collect(),
        read_type(&mut words, &["->", "+", "*"]),
    )
}

impl Type {
    fn mentions(&self, wanted: &str) -> bool {
        match self {
            Type::Variable(name) => name == wanted,
            Type::Applied(_, arguments) => {
                arguments.iter().any(|argument| argument.mentions(wanted))
            }
        }
    }
}

impl Scheme {
    fn has_instance(&self, instance: &Type) -> bool {
        fn fit<'a>(
            bound: &[String],
            general: &'a Type,
            special: &'a Type,
            chosen: &mut BTreeMap<&'a str, &'a Type>,
        ) -> bool {
            match (general, special) {
                (Type::Variable(name), _) if bound.contains(name) => {
                    *chosen.entry(name).or_insert(special) == special
                }
                (Type::Applied(ours, left), Type::Applied(theirs, right)) => {
                    ours == theirs
                        && left
                            .iter()
                            .zip(right)
                            .all(|(left, right)| fit(bound, left, right, chosen))
                }
                _ => general == special,
            }
        }
        fit(&self.0, &self.1, instance, &mut BTreeMap::new())
    }

    /// Whether they differ only in the names of their quantified variables.
    fn is_like(&self, other: &Scheme) -> bool {
        self.0.len() == other.0.len() && self.has_instance(&other.1) && other.has_instance(&self.1)
    }
}

/// One line.
struct Judgement {
    rule: String,
    context: BTreeMap<String, Scheme>,
    expression: String,
    scheme: Scheme,
    premises: Vec<Judgement>,
}

impl Judgement {
    fn new(node: &Value) -> Judgement {
        let text = |field: &Value| field.as_str().unwrap().to_string();
        Judgement {
            rule: text(&node["rule"]),
            context: node["context"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| (text(&it["name"]), scheme(&it["type"])))
                .collect(),
            expression: text(&node["expression"]),
            scheme: scheme(&node["type"]),
            premises: node["premises"].as_array().unwrap().iter().map(Judgement::new).collect(),
        }
    }

    /// Its type, which only Var, Con, Gen and Sig may quantify.
    fn type_(&self) -> &Type {
        assert!(self.scheme.0.is_empty(), "{} is used at a scheme", self.expression);
        &self.scheme.1
    }

    /// Whether its context is that of another line, once these names are put aside.
    fn extends(&self, outer: &Judgement, names: &[&str]) -> bool {
        let others = |line: &Judgement| {
            line.context
                .clone()
                .into_iter()
                .filter(|(name, _)| !names.contains(&name.as_str()))
                .collect::<Vec<_>>()
        };
        others(self) == others(outer)
    }

    fn may_quantify(&self, Scheme(bound, _): &Scheme) -> bool {
        bound.iter().all(|name| {
            self.context
                .values()
                .all(|Scheme(own, body)| own.contains(name) || !body.mentions(name))
        })
    }

    /// The word of the expression at a position.
    fn word(&self, index: usize) -> &str {
        self.expression.split([' ', '\\', '(']).filter(|word| !word.is_empty()).nth(index).unwrap()
    }

    /// Whether the expression has those of its premises in it, in order, and so is made of them.
    fn is_made_of_premises(&self) -> bool {
        let squeezed = |text: &str| text.replace(['(', ')', ' '], "");
        let mut rest = squeezed(&self.expression);
        self.premises.iter().all(|premise| {
            rest.split_once(&squeezed(&premise.expression))
                .map(|it| it.1.to_string())
                .map(|after| rest = after)
                .is_some()
        })
    }

    fn follows(&self, outside: &dyn Fn(&str) -> Scheme) -> bool {
        let [int, bool_] = ["Int", "Bool"].map(|name| applied(name, &[]));
        let keeps_context = self.premises.iter().all(|premise| premise.extends(self, &[]));
        let are_parts = keeps_context && self.is_made_of_premises();
        match (self.rule.as_str(), &self.premises[..]) {
            ("Lit", []) => {
                *self.type_() == int && self.expression.bytes().all(|byte| byte.is_ascii_digit())
            }
            ("Var" | "Con", []) => self.scheme.is_like(
                &self
                    .context
                    .get(&self.expression)
                    .cloned()
                    .unwrap_or_else(|| outside(&self.expression)),
            ),
            ("Inst", [general]) => {
                keeps_context
                    && general.expression == self.expression
                    && general.scheme.has_instance(self.type_())
            }
            ("Gen", [special]) => {
                keeps_context
                    && special.expression == self.expression
                    && *special.type_() == self.scheme.1
                    && self.may_quantify(&self.scheme)
            }
            ("App", [function, argument]) => {
                keeps_context
                    && *function.type_() == applied("->", &[argument.type_(), self.type_()])
            }
            ("Neg", [operand]) => are_parts && [operand.type_(), self.type_()] == [&int; 2],
            ("If", [condition, then, otherwise]) => {
                are_parts
                    && *condition.type_() == bool_
                    && [then.type_(), otherwise.type_()] == [self.type_(); 2]
            }
            ("Pair", [left, right]) => {
                are_parts && *self.type_() == applied("*", &[left.type_(), right.type_()])
            }
            (side @ ("Inl" | "Inr"), [inner]) => {
                are_parts
                    && matches!(self.type_(), Type::Applied(sum, sides) if sum == "+" && sides[usize::from(side == "Inr")] == *inner.type_())
            }
            ("Guards", guards) => {
                keeps_context
                    && guards
                        .chunks(2)
                        .all(|guard| *guard[0].type_() == bool_ && guard[1].type_() == self.type_())
            }
            ("Lam", [body]) => {
                let Scheme(bound, parameter) = &body.context[self.word(0)];
                bound.is_empty()
                    && body.extends(self, &[self.word(0)])
                    && *self.type_() == applied("->", &[parameter, body.type_()])
            }
            ("Recfun", [body]) => {
                let [itself, parameter] = [1, 2].map(|index| &body.context[self.word(index)].1);
                body.extends(self, &[self.word(1), self.word(2)])
                    && itself == self.type_()
                    && *itself == applied("->", &[parameter, body.type_()])
            }
            ("Let", [value, body]) => {
                value.extends(self, &[])
                    && body.extends(self, &[self.word(1)])
                    && body.context[self.word(1)] == value.scheme
                    && body.type_() == self.type_()
            }
            ("Range", bounds) => {
                are_parts
                    && bounds.iter().all(|it| *it.type_() == int)
                    && *self.type_() == applied("[]", &[&int])
            }
            ("Comp", [.., element]) => {
                *self.type_() == applied("[]", &[element.type_()])
                    && self.follows_by_qualifiers(outside)
            }
            ("Letrec", [values @ .., body]) => self.follows_by_letrec(values, body),
            ("Case", [subject, alternatives @ ..]) => {
                subject.extends(self, &[]) && self.follows_by_case(subject, alternatives, outside)
            }
            _ => false,
        }
    }

    /// Whether the premises are those of the qualifiers, each in the context that the earlier ones
    /// leave.
    fn follows_by_qualifiers(&self, outside: &dyn Fn(&str) -> Scheme) -> bool {
        let (mut depth, inside) = (0, &self.expression[1..self.expression.len() - 1]);
        let mut parts: Vec<&str> = inside
            .split(|c| {
                depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
                depth == 0 && c == ','
            })
            .collect();
        // The element is the last premise, and the first qualifier follows it and a bar.
        let element = &self.premises[self.premises.len() - 1];
        parts[0] = parts[0][element.expression.len()..].split_once("| ").unwrap().1;
        let (mut context, mut premises) = (self.context.clone(), self.premises.iter());
        for qualifier in parts.iter().map(|part| part.trim()) {
            let first = premises.next().unwrap();
            let head = qualifier.strip_suffix(&first.expression).map(str::trim);
            let mut holds = first.context == context;
            match head.map(|head| (head.strip_suffix(" <-"), head.strip_prefix("let "))) {
                Some((Some(pattern), _)) => {
                    let Type::Applied(list, drawn) = first.type_() else { return false };
                    holds &= list == "[]";
                    if pattern.starts_with('v') {
                        context.insert(pattern.into(), Scheme(vec![], drawn[0].clone()));
                    } else {
                        let line = premises.next().unwrap();
                        holds &= *line.type_() == drawn[0] && line.is_pattern(first, outside);
                        context = line.context.clone();
                    }
                }
                Some((_, Some(name))) => {
                    _ = context.insert(name.trim_end_matches(" =").into(), first.scheme.clone())
                }
                _ => holds &= head == Some("") && *first.type_() == applied("Bool", &[]),
            }
            if !holds {
                return false;
            }
        }
        premises.len() == 1 && element.context == context
    }

    fn follows_by_letrec(&self, values: &[Judgement], body: &Judgement) -> bool {
        let is_new = |(name, scheme): &(&String, &Scheme)| self.context.get(*name) != Some(scheme);
        let (names, types): (Vec<&str>, Vec<&Scheme>) =
            values[0].context.iter().filter(is_new).map(|(name, it)| (name.as_str(), it)).unzip();
        let is_generalised = |(name, assumed): (&&str, &&Scheme)| {
            body.context[*name].1 == assumed.1 && self.may_quantify(&body.context[*name])
        };
        names.len() == values.len()
            && values.iter().all(|value| {
                value.extends(&values[0], &[])
                    && types.contains(&&Scheme(vec![], value.type_().clone()))
            })
            && names.iter().zip(&types).all(is_generalised)
            && body.extends(self, &names)
            && body.type_() == self.type_()
    }

    fn follows_by_case(
        &self,
        subject: &Judgement,
        mut rest: &[Judgement],
        outside: &dyn Fn(&str) -> Scheme,
    ) -> bool {
        while let [first, later @ ..] = rest {
            let (is_fitting, body, later) = match later {
                [body, later @ ..] if first.rule == "Pat" => (
                    first.type_() == subject.type_()
                        && body.extends(first, &[])
                        && first.is_pattern(self, outside),
                    body,
                    later,
                ),
                // A variable or `_` has no line of its own.
                _ => (
                    first.context.iter().all(|(name, it)| {
                        self.context.get(name) == Some(it)
                            || *it == Scheme(vec![], subject.type_().clone())
                    }),
                    first,
                    later,
                ),
            };
            if !is_fitting || body.type_() != self.type_() {
                return false;
            }
            rest = later;
        }
        true
    }

    /// Whether a pattern adds only variables of its own to the context, and its outermost
    /// constructor makes its type.
    fn is_pattern(&self, case: &Judgement, outside: &dyn Fn(&str) -> Scheme) -> bool {
        let own: Vec<&str> = self.expression.split([' ', '(', ')']).collect();
        let is_made_by = |name| {
            let Scheme(bound, mut result) = outside(name);
            while let Type::Applied(arrow, sides) = &result
                && arrow == "->"
            {
                result = sides[1].clone();
            }
            Scheme(bound, result).has_instance(self.type_())
        };
        self.extends(case, &own)
            && if own[0].starts_with(char::is_uppercase) {
                is_made_by(own[0])
            } else {
                *self.type_() == applied("Int", &[])
            }
    }

    fn check(
        &self,
        outside: &dyn Fn(&str) -> Scheme,
        rules: &mut BTreeMap<String, usize>,
    ) -> Result<(), String> {
        *rules.entry(self.rule.clone()).or_default() += 1;
        if self.rule != "Pat" && !self.follows(outside) {
            return Err(format!(
                "{} does not give {:?} |- {} :: {:?}",
                self.rule, self.context, self.expression, self.scheme
            ));
        }
        self.premises.iter().try_for_each(|premise| premise.check(outside, rules))
    }
}

/// The schemes of the names that random terms take from the language and the prelude.
fn outside(name: &str) -> Scheme {
    scheme(&Value::from(match name {
        "(+)" | "(-)" | "(*)" | "(/)" | "(%)" => "Int -> Int -> Int",
        "(==)" | "(/=)" | "(<)" | "(<=)" | "(>)" | "(>=)" => "Int -> Int -> Bool",
        "(&&)" | "(||)" => "Bool -> Bool -> Bool",
        "True" | "False" => "Bool",
        "not" => "Bool -> Bool",
        "fst" => "forall a b. a * b -> a",
        "Nil" => "forall a. [a]",
        "Cons" => "forall a. a -> [a] -> [a]",
        "Pair" => "forall a b. a -> b -> a * b",
        "Inl" => "forall a b. a -> a + b",
        "Inr" => "forall a b. b -> a + b",
        _ => panic!("`{name}` is in no context"),
    }))
}

#[test]
fn every_line_of_a_derivation_follows_by_its_rule() {
    let mut rules = BTreeMap::new();
    let random = seeds(60).map(|seed| {
        let mut generator = Generator::new(seed);
        let type_ = generator.type_(2, true);
        generator.term(&type_, 2).to_string()
    });
    let chosen = [
        r"\x -> let k = \y -> x in \x -> (k x, k k)",
        "recfun f x y = f y x",
        r"\l -> [(v2 v1, v2 v3) | v1 <- l, let v2 = \y -> y, v2 True, Inl v3 <- Cons (Inl 1) Nil, v4 <- [1, 3 .. v3]]",
        r"letrec a x = b x; b y = a y; c = (a, b) in c",
    ];
    for term in random.chain(chosen.map(String::from)) {
        let root = Judgement::new(&ask_json("derive", &term)["derivation"]);
        assert!(root.context.is_empty(), "{term}");
        assert_eq!(root.check(&outside, &mut rules), Ok(()), "{term}");
    }
    let used: Vec<&str> = rules.keys().map(String::as_str).collect();
    assert_eq!(
        used.join(" "),
        "App Case Comp Con Gen Guards If Inl Inr Inst Lam Let Letrec Lit Neg Pair Pat Range Recfun Var"
    );
}

#[test]
fn the_proof_checker_refuses_a_false_step() {
    let derivation = ask_json("derive", r"\x -> let k = \y -> x in k 1")["derivation"].to_string();
    for (right, wrong) in [
        ("forall b. b -> a", "forall a b. b -> a"),
        ("\"Int -> a\"", "\"Bool -> a\""),
        ("\"Inst\"", "\"Gen\""),
    ] {
        assert!(derivation.contains(right), "{derivation}");
        let forged =
            Judgement::new(&serde_json::from_str(&derivation.replace(right, wrong)).unwrap());
        assert!(
            std::panic::catch_unwind(|| forged.check(&outside, &mut BTreeMap::new()))
                .map_or(true, |it| it.is_err()),
            "{wrong}"
        );
    }
}

/// Each line of a derivation as a statement for `judge`.
fn statements(node: &Value, all: &mut Vec<String>) {
    let text = |field: &Value| field.as_str().unwrap().to_string();
    let context: Vec<_> = node["context"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} :: {}", text(&it["name"]), text(&it["type"])))
        .collect();
    all.extend((node["rule"] != "Pat").then(|| {
        format!(
            ":judge {} |- ({}) :: {}\n",
            context.join(", "),
            text(&node["expression"]),
            text(&node["type"])
        )
    }));
    node["premises"].as_array().unwrap().iter().for_each(|premise| statements(premise, all));
}

#[test]
fn every_line_reads_back_and_holds_on_its_own() {
    let terms = [
        crate::views::EVERY_FORM,
        r"\(x :: a) (y :: b) -> let (p, x) = (x + 1, y) in (p, x, ())",
        r"let f :: a -> a; f x = let { g :: b -> b; g y = y } in g x in (f 1, (f :: Bool -> Bool))",
        r"\x -> let y :: _; y = x in (recfun r :: (forall a. a -> Int) z = r (z, z)) y",
        r"letrec d :: [a] -> Int; d l = case l of [] -> 0; _ : t -> e t; e l = d l in (d [1], e [True])",
        "f 1 where f n | n > k = n | otherwise = k where k = 2",
        "recfun f f = f",
        r"\x -> [(x, k x, k y) | x <- [x], let k z = z; (x, y) = (x, ['a', 'c' .. 'z']), (_, Just 1) <- [], k True]",
        "k :: forall a. a -> t, n :: Int |- (k n, k k) : t * t",
        r"x :: a |- \y -> (x, y) : forall b c. b -> a * b",
    ];
    for term in terms {
        let mut all = Vec::new();
        statements(&ask_json("derive", term)["derivation"], &mut all);
        let ending = minhs(&[], all.concat());
        let verdicts = ending
            .out
            .lines()
            .filter(|line| line.starts_with("holds") || line.starts_with("does not"));
        let wrong: Vec<_> = verdicts.zip(&all).filter(|(verdict, _)| *verdict != "holds").collect();
        assert!(ending.status == 0 && wrong.is_empty(), "{term}\n{wrong:?}\n{}", ending.err);
    }
}
