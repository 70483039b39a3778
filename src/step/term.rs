//! The terms that are reduced. Unlike a syntax tree, they share their parts, so substituting a
//! value never copies it.

use std::cell::Cell;
use std::ops::{Deref, Range};
use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use rustc_hash::FxHashMap;

use super::kind::{ConstructorRef, Primitive, Spelling, TermKind, Variable};
use crate::stack::deeper;
use crate::types::environment::{CONS, FALSE, MAKE_PAIR, MAKE_UNIT, NIL, TRUE};

/// An expression, a clause or a pattern.
#[derive(Clone)]
pub struct Term(Rc<TermNode>);

/// A term's kind and parts, with facts about the whole that would otherwise need a walk.
pub struct TermNode {
    /// What kind of term it is.
    pub kind: TermKind,
    /// The terms directly inside it, as each `TermKind` lists them.
    pub parts: Vec<Term>,
    /// About how many words it takes to write.
    pub size: usize,
    /// How many more arguments it takes before it is called, if it is a function.
    pub arity: usize,
    /// Whether no reduction is left to make.
    pub is_value: bool,
    /// Whether it is a value to the machines, for which a function must be a closure.
    pub is_machine_value: bool,
    /// Whether it mentions any variable, not counting those inside closed parts.
    has_variable: bool,
    /// Whether it has been substituted for a variable. Only closed terms are, so from then on
    /// substitution can skip it.
    was_substituted: Cell<bool>,
}

/// Values for variables.
pub type Bindings = Vec<(Variable, Term)>;

/// Values for variables, in a form that is quick to search.
#[derive(Default)]
pub struct Substitution(FxHashMap<usize, Term>);

impl Substitution {
    /// The substitution that some bindings give. If a variable has several, the first counts.
    pub fn of(bindings: &[(Variable, Term)]) -> Substitution {
        Substitution(
            bindings.iter().rev().map(|(variable, value)| (variable.id, value.clone())).collect(),
        )
    }

    /// Gives a variable a value, in place of any that it had.
    pub fn insert(&mut self, variable: &Variable, value: Term) {
        self.0.insert(variable.id, value);
    }
}

impl Deref for Term {
    type Target = TermNode;

    fn deref(&self) -> &TermNode {
        &self.0
    }
}

impl Drop for TermNode {
    /// A list can be a million long, so this does not recurse.
    fn drop(&mut self) {
        while let Some(Term(part)) = self.parts.pop() {
            if let Some(mut part) = Rc::into_inner(part) {
                self.parts.append(&mut part.parts);
            }
        }
    }
}

impl Term {
    /// A term in its normal spelling: a constructor or a primitive with all its arguments becomes
    /// one node, and so does `-1`.
    pub fn new(kind: TermKind, parts: impl Into<Vec<Term>>) -> Term {
        let term = Term::exactly(kind, parts.into());
        match (&term.kind, &term.parts[..]) {
            (TermKind::Negate, [operand])
                if let TermKind::Int(number) = &operand.kind
                    && number.sign() == Sign::Plus =>
            {
                Term::int(-number)
            }
            (TermKind::Apply { .. }, [function, _]) if function.arity == 1 => {
                let (head, arguments) = term.spine();
                match &head.kind {
                    TermKind::Constructor(constructor) => {
                        Term::new(TermKind::Data(constructor.clone()), arguments)
                    }
                    TermKind::Primitive(primitive) => {
                        Term::new(TermKind::Operation(*primitive), arguments)
                    }
                    _ => term,
                }
            }
            _ => term,
        }
    }

    /// A term of exactly this kind, which `new` might have spelt differently.
    pub fn exactly(kind: TermKind, parts: Vec<Term>) -> Term {
        let all = |holds: fn(&Term) -> bool| parts.iter().all(holds);
        let arity = match &kind {
            TermKind::Defined(_, arity) => *arity,
            TermKind::Primitive(primitive) => primitive.arity(),
            TermKind::Constructor(constructor) => constructor.arity,
            TermKind::Lambda(_) | TermKind::Recfun(_) => parts[0].parts.len() - 1,
            TermKind::Apply { .. } => parts[0].arity.saturating_sub(1),
            TermKind::Closure | TermKind::Cycle(_) => parts[0].arity,
            TermKind::Section => 1,
            _ => 0,
        };
        let (is_value, is_machine_value) = match &kind {
            TermKind::Int(_) | TermKind::Char(_) | TermKind::Knot | TermKind::Closure => {
                (true, true)
            }
            TermKind::Defined(..) | TermKind::Primitive(_) | TermKind::Constructor(_) => {
                (arity > 0, arity > 0)
            }
            TermKind::Lambda(_) | TermKind::Recfun(_) => (true, false),
            TermKind::Section => (parts[1].is_value, false),
            TermKind::Apply { .. } if arity == 0 => (false, false),
            TermKind::Apply { .. } | TermKind::Data(_) | TermKind::Cycle(_) => {
                (all(|part| part.is_value), all(|part| part.is_machine_value))
            }
            _ => (false, false),
        };
        let has_variable = match kind {
            TermKind::Var(_) => true,
            TermKind::Closure => false,
            _ => !all(Term::is_closed),
        };
        let own_size =
            if let TermKind::Int(number) = &kind { 1 + number.bits() as usize / 16 } else { 1 };
        let size = parts.iter().fold(own_size, |size, part| size.saturating_add(part.size));
        let was_substituted = Cell::new(false);
        Term(Rc::new(TermNode {
            kind,
            parts,
            size,
            arity,
            is_value,
            is_machine_value,
            has_variable,
            was_substituted,
        }))
    }

    fn is_closed(&self) -> bool {
        !self.has_variable || self.was_substituted()
    }

    /// A term with no parts.
    pub fn leaf(kind: TermKind) -> Term {
        Term::exactly(kind, Vec::new())
    }

    /// A number.
    pub fn int(number: impl Into<BigInt>) -> Term {
        Term::leaf(TermKind::Int(number.into()))
    }

    /// `True` or `False`.
    pub fn bool(holds: bool) -> Term {
        let (id, name) = if holds { (TRUE, "True") } else { (FALSE, "False") };
        Term::leaf(TermKind::Data(ConstructorRef::built_in(id, name, 0)))
    }

    /// `[]`
    pub fn nil() -> Term {
        Term::leaf(TermKind::Data(ConstructorRef::built_in(NIL, "Nil", 0)))
    }

    /// `first : rest`
    pub fn cons(first: Term, rest: Term) -> Term {
        Term::new(TermKind::Data(ConstructorRef::built_in(CONS, "Cons", 2)), [first, rest])
    }

    /// `[a, b, c]`
    pub fn list(elements: Vec<Term>) -> Term {
        elements.into_iter().rfold(Term::nil(), |rest, first| Term::cons(first, rest))
    }

    /// `"text"`, which ends in an empty list that is written `""`.
    pub fn string(text: &str) -> Term {
        let end = Term::leaf(TermKind::Data(ConstructorRef::built_in(
            NIL,
            ConstructorRef::EMPTY_STRING,
            0,
        )));
        text.chars().rfold(end, |rest, c| Term::cons(Term::leaf(TermKind::Char(c)), rest))
    }

    /// `()`, `a` or `(a, (b, c))`.
    pub fn tuple(parts: Vec<Term>) -> Term {
        let pair = |second, first| {
            Term::new(
                TermKind::Data(ConstructorRef::built_in(MAKE_PAIR, "Pair", 2)),
                [first, second],
            )
        };
        let unit = || Term::leaf(TermKind::Data(ConstructorRef::built_in(MAKE_UNIT, "()", 0)));
        parts.into_iter().rev().reduce(pair).unwrap_or_else(unit)
    }

    /// `error "message"`
    pub fn error(message: &str) -> Term {
        Term::new(TermKind::Operation(Primitive::Error), [Term::string(message)])
    }

    /// `self a b`
    pub fn apply(self, arguments: impl IntoIterator<Item = Term>) -> Term {
        let apply = |function, argument| {
            Term::new(TermKind::Apply { is_infix: false }, [function, argument])
        };
        arguments.into_iter().fold(self, apply)
    }

    /// `left self right`
    pub fn between(self, left: Term, right: Term) -> Term {
        Term::new(TermKind::Apply { is_infix: true }, [self.apply([left]), right])
    }

    /// The function of an application, and all its arguments.
    pub fn spine(&self) -> (Term, Vec<Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let (TermKind::Apply { .. }, [function, argument]) = (&head.kind, &head.parts[..]) {
            arguments.push(argument.clone());
            head = function;
        }
        arguments.reverse();
        (head.clone(), arguments)
    }

    /// The body of a clause or a block.
    pub fn body(&self) -> &Term {
        &self.parts[self.parts.len() - 1]
    }

    /// The parts before the body: the patterns of a clause, or the definitions of a block.
    pub fn before_body(&self) -> &[Term] {
        &self.parts[..self.parts.len() - 1]
    }

    /// Whether the body of a clause has guards, perhaps under the bindings of a `where`.
    pub fn ends_in_guards(&self) -> bool {
        let mut term = self;
        while let TermKind::Let { .. } | TermKind::Define(_) = term.kind {
            term = term.body();
        }
        matches!(term.kind, TermKind::Guards)
    }

    /// How many parameters its equations have, if it is the function of a definition.
    pub fn parameters(&self) -> usize {
        if let TermKind::Lambda(Spelling::Equations) = self.kind { self.arity } else { 0 }
    }

    /// Whether it has been put in place of a variable.
    pub fn was_substituted(&self) -> bool {
        self.was_substituted.get()
    }

    /// Its parts, with another in place of one.
    pub fn parts_with(&self, index: usize, part: Term) -> Vec<Term> {
        let mut parts = self.parts.clone();
        parts[index] = part;
        parts
    }

    /// The same term with another part in place of one.
    pub fn with(&self, index: usize, part: Term) -> Term {
        Term::new(self.kind.clone(), self.parts_with(index, part))
    }

    /// Which of its parts are evaluated, from left to right, before it is reduced itself:
    ///
    /// ```text
    /// E ::= □ | E e | v E | E + e | v + E | C v… E e…
    ///     | if E then e else e | let p = E in e | case E of … | …
    /// ```
    pub fn operands(&self) -> Range<usize> {
        match self.kind {
            TermKind::Apply { .. }
            | TermKind::Data(_)
            | TermKind::Operation(_)
            | TermKind::Range(..) => 0..self.parts.len(),
            TermKind::If
            | TermKind::Case
            | TermKind::Let { .. }
            | TermKind::Logical(_)
            | TermKind::Negate
            | TermKind::Annotated(_) => 0..1,
            TermKind::Generator | TermKind::Filter | TermKind::Cycle(_) => 0..1,
            TermKind::Section => 1..2,
            _ => 0..0,
        }
    }

    /// The address of its node, which tells it from an equal term elsewhere.
    pub fn address(&self) -> *const TermNode {
        Rc::as_ptr(&self.0)
    }

    /// `self[x := v]`, adding the nodes that it visits to `work`.
    ///
    /// Nothing can be captured: each variable is known by its binder rather than its name, and the
    /// values are closed. `write` chooses names that keep this meaning.
    pub fn substitute(&self, bindings: &Substitution, work: &mut usize) -> Term {
        if self.is_closed() || bindings.0.is_empty() {
            return self.clone();
        }
        *work += 1 + self.parts.len() / 8;
        if let TermKind::Var(variable) = &self.kind {
            let Some(value) = bindings.0.get(&variable.id) else { return self.clone() };
            // No later substitution may go inside, where it could meet another copy of its own
            // binder.
            value.was_substituted.set(true);
            return value.clone();
        }
        let parts: Vec<Term> =
            deeper(|| self.parts.iter().map(|part| part.substitute(bindings, work)).collect());
        let is_same =
            parts.iter().zip(&self.parts).all(|(new, old)| new.address() == old.address());
        if is_same { self.clone() } else { Term::new(self.kind.clone(), parts) }
    }
}
