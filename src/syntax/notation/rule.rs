//! The pieces that the notations' chumsky grammars are made of.

use chumsky::extra::{Full, SimpleState};
use chumsky::input::MapExtra;
use chumsky::prelude::*;

use super::words::{Gap, Kind, Word};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::fixity::{Fixity, Grouping};
use crate::syntax::literal::{self, Literal};
use crate::syntax::precedence::{self, Link};
use crate::syntax::tree::*;

type Extra = Full<Cheap, SimpleState<Builder>, ()>;

/// A rule of a grammar that yields a `T`. It is boxed, which keeps it quick to compile.
pub type Rule<'t, T> = Boxed<'t, 't, &'t [Word], T, Extra>;

/// The state of a parser.
pub struct Builder {
    /// The tree so far.
    pub tree: Tree,
    /// The first thing that parsed, but that cannot be given a meaning.
    pub refusal: Option<Diagnostic>,
    /// Whether all the types so far are written as MinHS writes them.
    pub is_plain: bool,
    /// A name that the text does not contain, so that binding it hides nothing.
    pub unused_name: String,
    /// How many more times a [`Combine::bounded`] rule may be tried.
    tries_left: usize,
}

impl Builder {
    /// Starts to build on a tree.
    pub fn new(tree: Tree) -> Builder {
        let primes = |after: &str| 1 + after.len() - after.trim_start_matches('\'').len();
        let primes = tree.source.text().split("arg").skip(1).map(primes).max();
        let unused_name = format!("arg{}", "'".repeat(primes.unwrap_or(0)));
        Builder { tree, refusal: None, is_plain: true, unused_name, tries_left: 0 }
    }

    /// Refuses the text, unless it has been refused already.
    pub fn refuse(&mut self, span: Span, message: impl Into<String>) {
        let source = &self.tree.source;
        self.refusal.get_or_insert_with(|| Diagnostic::new(Code::Syntax, source, span, message));
    }

    /// Adds a pattern.
    pub fn pattern(&mut self, kind: Pattern, span: Span) -> PatternId {
        self.tree.patterns.add(Node::new(kind, span))
    }

    /// Adds a type.
    pub fn type_(&mut self, kind: TypeExpr, span: Span) -> TypeExprId {
        self.tree.types.add(Node::new(kind, span))
    }
}

/// Parses all of some words. If that fails, returns the index of the word where it stopped.
pub fn parse<'t, T>(
    rule: Rule<'t, T>,
    words: &'t [Word],
    state: &mut SimpleState<Builder>,
) -> Result<T, usize> {
    state.tries_left = 8 * (words.len() + 1);
    rule.parse_with_state(words, state).into_result().map_err(|errors| errors[0].span().start)
}

/// Ways to make one rule from another.
pub trait Combine<'t, T: 't>: Parser<'t, &'t [Word], T, Extra> + Sized + 't {
    /// Makes something of what the rule has read, given its span.
    fn build<U: 't>(self, make: impl Fn(&mut Builder, T, Span) -> U + 't) -> Rule<'t, U> {
        let with_span = move |read, extra: &mut MapExtra<'t, '_, &'t [Word], Extra>| {
            let words = extra.slice();
            let ends = words.first().zip(words.last());
            let span = ends.map_or(Span::default(), |(first, last)| first.span.to(last.span));
            make(extra.state(), read, span)
        };
        self.map_with(with_span).boxed()
    }

    /// Makes an expression of what the rule has read.
    fn expr(self, make: impl Fn(T) -> Expr + 't) -> Rule<'t, ExprId> {
        self.build(move |builder, read, span| builder.tree.add(make(read), span))
    }

    /// The rule after a keyword or a sign.
    fn after(self, signs: &'static str) -> Rule<'t, T> {
        sign(signs).ignore_then(self).boxed()
    }

    /// The rule between two keywords or brackets.
    fn between(self, open: &'static str, close: &'static str) -> Rule<'t, T> {
        self.delimited_by(sign(open), sign(close)).boxed()
    }

    /// The rule any number of times.
    fn many(self) -> Rule<'t, Vec<T>> {
        self.repeated().collect().boxed()
    }

    /// The rule once or more.
    fn some(self) -> Rule<'t, Vec<T>> {
        self.repeated().at_least(1).collect().boxed()
    }

    /// The rule any number of times, with a sign between.
    fn list(self, signs: &'static str) -> Rule<'t, Vec<T>> {
        self.separated_by(sign(signs)).collect().boxed()
    }

    /// The rule once or more, with a sign between.
    fn series(self, signs: &'static str) -> Rule<'t, Vec<T>> {
        self.separated_by(sign(signs)).at_least(1).collect().boxed()
    }

    /// The rule once or more, with a sign or a line break between.
    fn lines(self, signs: &'static str) -> Rule<'t, Vec<T>> {
        let separator = sign(signs).ignored().or(same_line().not());
        self.separated_by(separator).at_least(1).collect().boxed()
    }

    /// The rule, if the language has it. Otherwise a rule that always fails.
    fn only_if(self, is_allowed: bool) -> Rule<'t, T> {
        word(move |_| is_allowed).rewind().ignore_then(self).boxed()
    }

    /// The rule, with a limit on its tries. In `fn x => a + fn y => b + (`, each function would
    /// try the faulty operand again, and nesting those would take exponential time.
    fn bounded(self) -> Rule<'t, T> {
        let spend = |(), extra: &mut MapExtra<'t, '_, &'t [Word], Extra>| {
            let stop = Cheap::new(extra.span());
            let builder = extra.state();
            builder.tries_left = builder.tries_left.checked_sub(1).ok_or(stop)?;
            Ok(())
        };
        empty().try_map_with(spend).ignore_then(self).boxed()
    }
}

impl<'t, T: 't, P: Parser<'t, &'t [Word], T, Extra> + 't> Combine<'t, T> for P {}

/// A word that passes a test.
pub fn word<'t>(test: impl Fn(&Word) -> bool + 't) -> Rule<'t, &'t Word> {
    any_ref().filter(move |word: &&Word| test(word)).boxed()
}

/// One of some keywords or signs, which are given with spaces between them.
pub fn sign<'t>(choices: &'static str) -> Rule<'t, &'t Word> {
    word(move |word| word.is(choices))
}

/// Reads nothing, and fails unless the next word has no space before it.
pub fn touching<'t>() -> Rule<'t, ()> {
    word(|word| word.gap == Gap::None).ignored().rewind().boxed()
}

/// Reads nothing, and fails unless the next word is on the same line.
pub fn same_line<'t>() -> Rule<'t, ()> {
    word(|word| word.gap != Gap::Line).ignored().rewind().boxed()
}

/// A number, a character or a string.
pub fn literal<'t>() -> Rule<'t, Literal> {
    let value = |word: &Word| literal::read(&word.text).ok();
    let has_value = |word: &Word| literal::fault(&word.text).is_none();
    let read = word(move |word| word.kind == Kind::Literal && has_value(word)).map(value);
    read.filter(Option::is_some).unwrapped().boxed()
}

/// A whole number, with its sign changed.
pub fn negated<'t>() -> Rule<'t, Literal> {
    let negate =
        |it| if let Literal::Int(number) = it { Some(Literal::Int(-number)) } else { None };
    literal().map(negate).filter(Option::is_some).unwrapped().boxed()
}

/// Operands with infix operators between them, and perhaps `minus` signs in front of them.
pub fn chain<'t, T: 't>(
    operand: Rule<'t, T>,
    fixity: impl Fn(&Word) -> Option<Fixity> + Copy + 't,
    minus: &'static str,
    join: impl Fn(&mut Builder, Link<T, &Word>, T) -> T + 't,
) -> Rule<'t, T> {
    const TIGHTEST: Fixity = (u8::MAX, Grouping::Left);
    let signed = sign(minus).many().then(operand).boxed();
    let rest = word(move |word| fixity(word).is_some()).then(signed.clone()).many();
    signed.then(rest).build(move |builder, ((signs, mut last), rest), _| {
        let prefix = |sign| (Link::Prefix(sign), TIGHTEST);
        let mut links: Vec<_> = signs.into_iter().map(prefix).collect();
        for (operator, (signs, operand)) in rest {
            let left = std::mem::replace(&mut last, operand);
            links.push((Link::Infix(left, operator), fixity(operator).unwrap_or(TIGHTEST)));
            links.extend(signs.into_iter().map(prefix));
        }
        let grouped = precedence::group(links, last, |link, right| join(builder, link, right));
        if let Some([first, second]) = grouped.clash {
            let [earlier, later] = [first, second].map(|operator| quote(&operator.text));
            builder
                .refuse(second.span, format!("{later} cannot follow {earlier} without brackets"));
        }
        grouped.whole
    })
}
