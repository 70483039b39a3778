//! The grammar of patterns in Standard ML, OCaml and the lambda calculus.

use chumsky::prelude::*;

use super::languages::Language;
use super::library;
use super::question::{Names, Notation};
use super::rule::{Builder, Combine, Rule, literal, negated, sign, touching, word};
use super::types::type_;
use super::words::Word;
use crate::source::Span;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The constructor that stands for OCaml's `p | q`, until its arm makes a guard of it.
const EITHER: &str = "|";

/// Whether a part is a `p | q` that has not become a guard.
pub fn is_either(tree: &Tree, part: Part) -> bool {
    matches!(part, Part::Pattern(pattern) if sides(tree, pattern).is_some())
}

fn sides(tree: &Tree, pattern: PatternId) -> Option<(PatternId, PatternId)> {
    match &tree.patterns[pattern].kind {
        Pattern::Constructor(name, sides) if name == EITHER => Some((sides[0], sides[1])),
        _ => None,
    }
}

/// The rules of a language that patterns and expressions share.
#[derive(Clone, Copy)]
pub struct Rules<'t> {
    /// The language.
    pub language: &'static Language,
    /// What is in scope round the question.
    pub names: &'t dyn Names,
}

impl<'t> Rules<'t> {
    /// Whether the language is this one.
    pub fn is(self, notation: Notation) -> bool {
        self.language.notation == notation
    }

    /// One of some keywords. It fails in a language that lacks the keyword.
    pub fn keyword(self, choices: &'static str) -> Rule<'t, &'t Word> {
        word(move |word| word.is(choices) && word.is(self.language.keywords))
    }

    /// An infix operator.
    pub fn operator(self) -> Rule<'t, &'t Word> {
        word(move |word| self.language.fixity(word).is_some())
    }

    /// A name that is being bound. The lambda calculus may bind any, as in `λtrue. true`.
    pub fn binder(self) -> Rule<'t, Node<Name>> {
        let is_variable = move |word: &Word| match self.constructor(word) {
            Some(_) if self.language.is_ml() => false,
            _ => !(word.is_capital() && self.names.has_value(&word.text)) || self.is(Notation::Sml),
        };
        let name = word(move |word| self.language.is_name(word) && is_variable(word));
        name.or(self.operator().between("(", ")")).map(Word::name).boxed()
    }

    /// `: T`, if that comes next.
    pub fn annotation(self) -> Rule<'t, Option<TypeExprId>> {
        type_(self.names, "->").after(self.language.has_type).or_not().boxed()
    }

    /// A number, a character or a string. Standard ML writes `~1` and `#"c"`.
    pub fn constant(self) -> Rule<'t, Literal> {
        let character = literal().filter(|it| matches!(it, Literal::Text(_))).map(|it| match it {
            Literal::Text(text) => text.parse().ok().map(Literal::Char),
            _ => None,
        });
        let character = touching().ignore_then(character.filter(Option::is_some).unwrapped());
        let sml = character.after("#").or(touching().ignore_then(negated()).after("~"));
        sml.only_if(self.is(Notation::Sml)).or(literal()).boxed()
    }

    /// The MinHS constructor that a name in a pattern is, unless the name is a variable.
    fn constructor(self, word: &Word) -> Option<Name> {
        let name = word.text.as_str();
        let entry = match self.language.notation {
            Notation::Textbook if name == "nil" => return Some("[]".into()),
            Notation::Textbook => library::look_up(self.language, name, self.names),
            _ => library::find(self.language.library, name),
        };
        match entry.and_then(library::Entry::constructor) {
            Some(ours) if !self.names.is_users(name) => Some(ours.into()),
            // In Standard ML a variable may have a capital, as in `fun size L = …`.
            _ if self.is(Notation::Sml) && entry.is_none() && !self.names.is_users(name) => None,
            _ => word.is_capital().then(|| name.into()),
        }
    }

    /// A pattern that can be a parameter as it stands, given the rule for any pattern.
    pub fn parameter(self, whole: Rule<'t, PatternId>) -> Rule<'t, PatternId> {
        let name = word(move |word| self.language.is_name(word));
        let name = name.build(move |builder, word, span| match self.constructor(word).as_deref() {
            Some("[]") => builder.pattern(Pattern::List(vec![]), span),
            Some("()") | None => builder.tree.variable_pattern(word.name()),
            Some(ours) => builder.pattern(Pattern::Constructor(ours.into(), vec![]), span),
        });
        let elements = whole.clone().list(self.language.list_separators);
        let simple = choice((
            self.constant().or(negated().after(self.language.minus)).map(Pattern::Literal),
            sign("_").to(Pattern::Wildcard),
            elements.between("[", "]").map(Pattern::List),
        ));
        let round = self.typed(whole).list(",").between("(", ")").build(|builder, parts, span| {
            let whole = builder.tuple_pattern(parts, span);
            builder.tree.patterns[whole].outer = span;
            whole
        });
        choice((name, simple.build(Builder::pattern), round)).boxed()
    }

    /// A pattern, perhaps with its type.
    pub fn typed(self, pattern: Rule<'t, PatternId>) -> Rule<'t, PatternId> {
        let both = pattern.then(self.annotation());
        both.build(|builder, (inner, type_), _| builder.annotated_pattern(inner, type_))
    }

    /// Any pattern.
    pub fn pattern(self) -> Rule<'t, PatternId> {
        let rule = recursive(|whole| {
            let whole = whole.boxed();
            let parameter = self.parameter(whole.clone());
            let head = word(move |word| word.is_capital() || self.constructor(word).is_some());
            let applied =
                head.then(parameter.clone().some()).build(move |builder, (head, fields), span| {
                    let name = self.constructor(head).unwrap_or(head.text.clone());
                    builder.pattern(Pattern::Constructor(name, fields), span)
                });
            let list = joined(applied.or(parameter).series(self.language.cons), ":");

            let alias = |builder: &mut Builder, name, inner, span| {
                let binder = builder.tree.binder(name);
                builder.pattern(Pattern::As(binder, inner), span)
            };
            if self.language.has_bare_tuples {
                let either =
                    joined(list.series(",").build(Builder::tuple_pattern).series("|"), EITHER);
                either.then(self.binder().after("as").or_not()).build(move |builder, read, span| {
                    match read {
                        (inner, Some(name)) => alias(builder, name, inner, span),
                        (inner, None) => inner,
                    }
                })
            } else {
                let layered = self.binder().then_ignore(self.keyword("as")).then(whole);
                let layered = layered
                    .build(move |builder, (name, inner), span| alias(builder, name, inner, span));
                layered.or(self.typed(list)).boxed()
            }
        });
        rule.boxed()
    }
}

/// Patterns with an infix constructor between them, grouped to the right.
fn joined<'t>(operands: Rule<'t, Vec<PatternId>>, name: &'static str) -> Rule<'t, PatternId> {
    operands.build(move |builder, operands, whole| {
        let joined = operands.into_iter().rev().reduce(|right, left| {
            let span = builder.tree.patterns[left].outer.to(whole);
            builder.pattern(Pattern::Constructor(name.into(), vec![left, right]), span)
        });
        joined.expect("a series is not empty")
    })
}

impl Builder {
    /// Adds the arm `pattern when guard -> body`. MinHS has no `p | q`, so one that binds nothing
    /// becomes a variable, and the guard asks whether that matches `p` or `q`.
    pub fn arm(
        &mut self,
        pattern: PatternId,
        guard: Option<ExprId>,
        body: ExprId,
        span: Span,
    ) -> Clause {
        let (mut tests, mut pending) = (Vec::new(), vec![pattern]);
        while let Some(part) = pending.pop() {
            if sides(&self.tree, part).is_none() {
                pending.extend(self.tree.patterns[part].kind.children());
            } else if self.tree.binders_in(&[part]).is_empty() {
                tests.push(self.test_either(part, tests.len()));
            }
        }
        let guard = tests.into_iter().chain(guard).reduce(|left, right| {
            let and = self.variable("&&", span);
            self.tree.add(Expr::Binary(and, [left, right]), span)
        });
        let guarded = guard.map(|guard| {
            let span = self.tree.span(Part::Expr(guard)).to(span);
            self.tree.add(Expr::Guards(vec![(guard, body)]), span)
        });
        Clause { patterns: vec![pattern], body: guarded.unwrap_or(body), span }
    }

    /// Makes `p | q` a variable `x`, and returns `case x of p -> True; q -> True; _ -> False`.
    fn test_either(&mut self, either: PatternId, number: usize) -> ExprId {
        let span = self.tree.patterns[either].span;
        let (mut outcomes, mut rest) = (Vec::new(), either);
        while let Some((first, others)) = sides(&self.tree, rest) {
            outcomes.push((first, "true"));
            rest = others;
        }
        outcomes.extend([(rest, "true"), (self.pattern(Pattern::Wildcard, span), "false")]);
        let clause = |(pattern, result): (_, &str)| {
            let body = self.variable(result, span);
            Clause { patterns: vec![pattern], body, span }
        };
        let clauses = outcomes.into_iter().map(clause).collect();

        let name = format!("{}{}", self.unused_name, number + 1);
        let binder = self.tree.binder(Node::new(name.as_str().into(), span));
        self.tree.patterns[either].kind = Pattern::Var(binder);
        let subject = self.variable(&name, span);
        self.tree.add(Expr::Case(subject, clauses), span)
    }
}
