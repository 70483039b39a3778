//! Terms and judgements. A term has only the textbook's forms, and a pattern is a term too.

use std::mem::discriminant;
use std::rc::Rc;

use super::types::{Scheme, Type};
use super::unifier::Unifier;
use crate::diagnostic::words::quote;
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::literal::Literal;
use crate::syntax::tree::Name;

/// `Γ ⊢ e : σ`
pub struct Judgement {
    /// Γ
    pub context: Assumptions,
    /// e
    pub term: Rc<Term>,
    /// σ
    pub scheme: Scheme,
}

/// A context as it was written, without the assumptions that a later one hides.
pub struct Assumptions(pub Vec<(Name, Scheme)>);

impl Assumptions {
    /// The context with these entries, oldest first.
    pub fn new(entries: Vec<(Name, Scheme)>) -> Assumptions {
        let mut visible: Vec<(Name, Scheme)> = Vec::new();
        for (name, scheme) in entries {
            visible.retain(|(earlier, _)| *earlier != name);
            visible.push((name, scheme));
        }
        Assumptions(visible)
    }

    /// The scheme of a variable.
    pub fn get(&self, name: &Name) -> Option<&Scheme> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, scheme)| scheme)
    }
}

/// An expression or a pattern.
#[derive(Clone)]
pub struct Term {
    /// What it is.
    pub form: Form,
    /// Its parts, as `Form` lists them. A pattern comes before whatever is in its scope.
    pub parts: Vec<Rc<Term>>,
    /// Its place and its text, unless it is only part of an abbreviation.
    pub written: Option<(Span, Name)>,
    /// Whether a derivation may leave out its line, and go straight on to its parts.
    pub is_implied: bool,
    /// Another way that courses take the same text apart. A `letrec` may be split into groups, the
    /// definitions of a `let` may be side by side, and ML's `function` may be one rule.
    pub alternative: Option<Rc<Term>>,
}

/// The forms of term. Each comment lists the parts in square brackets.
#[derive(Clone)]
pub enum Form {
    /// `1`, `'c'`, `"text"`
    Literal(Literal),
    /// `x`
    Variable {
        name: Name,
        /// The `id` of its binder, if that is on the same line.
        binder: Option<usize>,
        /// Its scheme in the prelude or a loaded file, for when the context does not have it.
        outside: Option<Scheme>,
    },
    /// `Just`, with its scheme.
    Constructor(Name, Scheme),
    /// `()`
    Unit,
    /// `_`
    Hole,
    /// `f e`: `[f, e]`
    Apply,
    /// `(⊕ e)`: `[⊕, e]`
    Section,
    /// `-e`: `[e]`
    Negate,
    /// `\p -> e`: `[p, e]`
    Lambda,
    /// `recfun f = e`: `[f, e]`
    Recfun,
    /// `let p = a in e`: `[p, a, e]`
    Let,
    /// `letrec p = a; q = b in e`: `[p, q, a, b, e]`
    Letrec,
    /// `if c then a else b`: `[c, a, b]`
    If,
    /// `case e of p -> a; q -> b`: `[e, p, a, q, b]`
    Case,
    /// `| c -> a | d -> b`: `[c, a, d, b]`
    Guards,
    /// `(a, b)`: `[a, b]`
    Pair,
    /// A list of its parts.
    List,
    /// A range of elements of this type, with its bounds as parts.
    Range(Type),
    /// A comprehension. Its one part is a chain of `Generator`, `Filter` and `Let`, then `Element`.
    Comprehension,
    /// `p <- l, …`: `[p, l, …]`
    Generator,
    /// `c, …`: `[c, …]`
    Filter,
    /// The element `e` of a comprehension: `[e]`
    Element,
    /// `e :: σ`, or a name with its signature: `[e]`
    Annotated(Scheme),
    /// A variable in a pattern.
    Binder { name: Name, id: usize },
    /// `x@p`: `[x, p]`
    As,
}

impl Term {
    /// A name for a parameter that an abbreviation stands for. No student can write it.
    pub fn made_up_name(id: usize) -> Name {
        format!("parameter {id}").into()
    }

    /// Whether a name is one of those.
    pub fn is_made_up(name: &str) -> bool {
        name.contains(' ')
    }

    /// How a message refers to it.
    pub fn quoted(&self) -> String {
        self.written.as_ref().map_or("this part".into(), |(_, text)| quote(text))
    }

    /// The term and every term inside it.
    pub fn descendants(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.parts.iter().rev().map(Rc::as_ref));
            Some(term)
        })
    }

    /// The function at the head of a call, as `f` is of `f a b`. Any other term is its own head.
    pub fn head(&self) -> &Term {
        let mut head = self;
        while let Form::Apply = head.form {
            head = &head.parts[0];
        }
        head
    }

    /// Whether two terms differ only in the names of their bound variables.
    pub fn is_same(&self, other: &Term) -> bool {
        self.is_same_given(other, &mut |ours, theirs| Unifier::default().same_scheme(ours, theirs))
    }

    /// The same, with a test of whether two annotations agree.
    pub fn is_same_given(
        &self,
        other: &Term,
        agree: &mut dyn FnMut(&Scheme, &Scheme) -> bool,
    ) -> bool {
        Comparison { binders: Vec::new(), agree }.same(self, other)
    }
}

struct Comparison<'a> {
    /// The binders met so far, each with the one in the same place of the other term.
    binders: Vec<(usize, usize)>,
    agree: &'a mut dyn FnMut(&Scheme, &Scheme) -> bool,
}

impl Comparison<'_> {
    fn same(&mut self, left: &Term, right: &Term) -> bool {
        left.parts.len() == right.parts.len()
            && self.same_form(&left.form, &right.form)
            && left.parts.iter().zip(&right.parts).all(|(a, b)| deeper(|| self.same(a, b)))
    }

    fn same_form(&mut self, left: &Form, right: &Form) -> bool {
        match (left, right) {
            (Form::Literal(ours), Form::Literal(theirs)) => ours == theirs,
            (Form::Constructor(ours, _), Form::Constructor(theirs, _)) => ours == theirs,
            (Form::Annotated(ours), Form::Annotated(theirs)) => (self.agree)(ours, theirs),
            (Form::Binder { id: ours, .. }, Form::Binder { id: theirs, .. }) => {
                self.binders.push((*ours, *theirs));
                true
            }
            (
                Form::Variable { name, binder: ours, .. },
                Form::Variable { name: other, binder: theirs, .. },
            ) => {
                // Either both are bound in the same place, or both are free and have one name.
                let left_place = self.binders.iter().position(|pair| Some(pair.0) == *ours);
                let right_place = self.binders.iter().position(|pair| Some(pair.1) == *theirs);
                left_place == right_place && (left_place.is_some() || name == other)
            }
            // A line about a pattern is read as an expression.
            (Form::Binder { name, .. }, Form::Variable { name: other, .. }) => name == other,
            _ => discriminant(left) == discriminant(right),
        }
    }
}
