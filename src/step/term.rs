//! The terms that are reduced. Unlike a syntax tree, they share their parts, so substituting a value never copies it.

use std::cell::Cell;
use std::ops::{Deref, Range};
use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::form::{Constructor, Form, Primitive, Spelling, Variable};
use crate::stack::deeper;
use crate::types::environment::{CONS, FALSE, MAKE_PAIR, MAKE_UNIT, NIL, TRUE};

/// An expression, a clause or a pattern.
#[derive(Clone)]
pub struct Term(Rc<Node>);

/// A form with its parts, and what is known of the whole without looking inside.
pub struct Node {
    /// What kind of term it is.
    pub form: Form,
    /// The terms directly inside it, as each form lists them.
    pub parts: Vec<Term>,
    /// About how many words it takes to write.
    pub size: usize,
    /// How many more arguments it takes before it is called, if it is a function.
    pub arity: usize,
    /// Whether no reduction is left to make.
    pub is_value: bool,
    /// Whether it is a value to the machines, for which a function must be a closure.
    pub is_machine_value: bool,
    /// Whether a variable that may be free is anywhere in it.
    has_variable: bool,
    /// If it has, it was closed.
    was_substituted: Cell<bool>,
}

/// Values for variables.
pub type Bindings = Vec<(Variable, Term)>;

impl Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Drop for Node {
    /// A list can be a million long, so this does not recurse.
    fn drop(&mut self) {
        while let Some(Term(part)) = self.parts.pop() {
            Rc::into_inner(part)
                .into_iter()
                .for_each(|mut part| self.parts.append(&mut part.parts));
        }
    }
}

impl Term {
    /// A term in its one spelling: a constructor or a primitive with all its arguments is one node, as is `-1`.
    pub fn new(form: Form, parts: impl Into<Vec<Term>>) -> Term {
        let term = Term::exactly(form, parts.into());
        match (&term.form, &term.parts[..]) {
            (Form::Negate, [operand])
                if let Form::Int(number) = &operand.form
                    && number.sign() == Sign::Plus =>
            {
                Term::int(-number)
            }
            (Form::Apply { .. }, [function, _]) if function.arity == 1 => {
                let (head, arguments) = term.spine();
                match &head.form {
                    Form::Constructor(constructor) => {
                        Term::new(Form::Data(constructor.clone()), arguments)
                    }
                    Form::Primitive(primitive) => Term::new(Form::Operation(*primitive), arguments),
                    _ => term,
                }
            }
            _ => term,
        }
    }

    /// A term of just this form.
    pub fn exactly(form: Form, parts: Vec<Term>) -> Term {
        let all = |holds: fn(&Term) -> bool| parts.iter().all(holds);
        let arity = match &form {
            Form::Defined(_, arity) => *arity,
            Form::Primitive(primitive) => primitive.arity(),
            Form::Constructor(constructor) => constructor.arity,
            Form::Lambda(_) | Form::Recfun(_) => parts[0].parts.len() - 1,
            Form::Apply { .. } => parts[0].arity.saturating_sub(1),
            Form::Closure | Form::Cycle(_) => parts[0].arity,
            Form::Section => 1,
            _ => 0,
        };
        let (is_value, is_machine_value) = match &form {
            Form::Int(_) | Form::Char(_) | Form::Knot | Form::Closure => (true, true),
            Form::Defined(..) | Form::Primitive(_) | Form::Constructor(_) => (arity > 0, arity > 0),
            Form::Lambda(_) | Form::Recfun(_) => (true, false),
            Form::Section => (parts[1].is_value, false),
            Form::Apply { .. } if arity == 0 => (false, false),
            Form::Apply { .. } | Form::Data(_) | Form::Cycle(_) => {
                (all(|part| part.is_value), all(|part| part.is_machine_value))
            }
            _ => (false, false),
        };
        let has_variable = match form {
            Form::Var(_) => true,
            Form::Closure => false,
            _ => !all(Term::is_closed),
        };
        let own_size =
            if let Form::Int(number) = &form { 1 + number.bits() as usize / 16 } else { 1 };
        let size = parts.iter().fold(own_size, |size, part| size.saturating_add(part.size));
        let was_substituted = Cell::new(false);
        Term(Rc::new(Node {
            form,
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
    pub fn leaf(form: Form) -> Term {
        Term::exactly(form, Vec::new())
    }

    /// A number.
    pub fn int(number: impl Into<BigInt>) -> Term {
        Term::leaf(Form::Int(number.into()))
    }

    /// `True` or `False`.
    pub fn bool(holds: bool) -> Term {
        let (id, name) = if holds { (TRUE, "True") } else { (FALSE, "False") };
        Term::leaf(Form::Data(Constructor::built_in(id, name, 0)))
    }

    /// `[]`
    pub fn nil() -> Term {
        Term::leaf(Form::Data(Constructor::built_in(NIL, "Nil", 0)))
    }

    /// `first : rest`
    pub fn cons(first: Term, rest: Term) -> Term {
        Term::new(Form::Data(Constructor::built_in(CONS, "Cons", 2)), [first, rest])
    }

    /// `[a, b, c]`
    pub fn list(elements: Vec<Term>) -> Term {
        elements.into_iter().rfold(Term::nil(), |rest, first| Term::cons(first, rest))
    }

    /// `"text"`, which ends in an empty list that is written `""`.
    pub fn string(text: &str) -> Term {
        let end = Term::leaf(Form::Data(Constructor::built_in(NIL, Constructor::EMPTY_STRING, 0)));
        text.chars().rfold(end, |rest, c| Term::cons(Term::leaf(Form::Char(c)), rest))
    }

    /// `()`, `a` or `(a, (b, c))`.
    pub fn tuple(parts: Vec<Term>) -> Term {
        let pair = |second, first| {
            Term::new(Form::Data(Constructor::built_in(MAKE_PAIR, "Pair", 2)), [first, second])
        };
        let unit = || Term::leaf(Form::Data(Constructor::built_in(MAKE_UNIT, "()", 0)));
        parts.into_iter().rev().reduce(pair).unwrap_or_else(unit)
    }

    /// `error "message"`
    pub fn error(message: &str) -> Term {
        Term::new(Form::Operation(Primitive::Error), [Term::string(message)])
    }

    /// `self a b`
    pub fn apply(self, arguments: impl IntoIterator<Item = Term>) -> Term {
        let apply =
            |function, argument| Term::new(Form::Apply { is_infix: false }, [function, argument]);
        arguments.into_iter().fold(self, apply)
    }

    /// `left self right`
    pub fn between(self, left: Term, right: Term) -> Term {
        Term::new(Form::Apply { is_infix: true }, [self.apply([left]), right])
    }

    /// The function of an application, and all its arguments.
    pub fn spine(&self) -> (Term, Vec<Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let (Form::Apply { .. }, [function, argument]) = (&head.form, &head.parts[..]) {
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

    /// All the parts before that: the patterns of a clause, or the definitions of a block.
    pub fn before_body(&self) -> &[Term] {
        &self.parts[..self.parts.len() - 1]
    }

    /// How many parameters its equations have, if it is the function of a definition.
    pub fn parameters(&self) -> usize {
        if let Form::Lambda(Spelling::Equations) = self.form { self.arity } else { 0 }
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
        Term::new(self.form.clone(), self.parts_with(index, part))
    }

    /// Which of its parts are evaluated, from left to right, before it is reduced itself:
    ///
    /// ```text
    /// E ::= □ | E e | v E | E + e | v + E | C v… E e… | if E then e else e | let p = E in e | case E of … | …
    /// ```
    pub fn operands(&self) -> Range<usize> {
        match self.form {
            Form::Apply { .. } | Form::Data(_) | Form::Operation(_) | Form::Range(..) => {
                0..self.parts.len()
            }
            Form::If
            | Form::Case
            | Form::Let { .. }
            | Form::Logical(_)
            | Form::Negate
            | Form::Annotated(_) => 0..1,
            Form::Generator | Form::Filter | Form::Cycle(_) => 0..1,
            Form::Section => 1..2,
            _ => 0..0,
        }
    }

    /// What tells this node from an equal one.
    pub fn address(&self) -> *const Node {
        Rc::as_ptr(&self.0)
    }

    /// `self[x := v]`, adding the nodes that it visits to `work`.
    ///
    /// Nothing can be captured: each variable is known by its binder rather than its name, and the values are
    /// closed. It is for `write` to choose names that say the same.
    pub fn substitute(&self, bindings: &[(Variable, Term)], work: &mut usize) -> Term {
        if self.is_closed() || bindings.is_empty() {
            return self.clone();
        }
        *work += 1 + (self.parts.len() + bindings.len()) / 8;
        if let Form::Var(variable) = &self.form {
            let Some((_, value)) = bindings.iter().find(|(bound, _)| bound.id == variable.id)
            else {
                return self.clone();
            };
            // No later substitution may go inside, where it could meet another copy of its own binder.
            value.was_substituted.set(true);
            return value.clone();
        }
        let parts: Vec<Term> =
            deeper(|| self.parts.iter().map(|part| part.substitute(bindings, work)).collect());
        let is_same =
            parts.iter().zip(&self.parts).all(|(new, old)| new.address() == old.address());
        if is_same { self.clone() } else { Term::new(self.form.clone(), parts) }
    }
}
