//! Building lazy values, matching them against patterns, and handing them to the stepper's
//! primitives.

use std::rc::Rc;

use super::heap::{Computation, LazyScope, LazyValue, Thunk, ThunkId};
use super::run::{Lazily, LazyRun};
use crate::step::kind::{ConstructorRef, Primitive, TermKind};
use crate::step::lambda::made_up_lambda;
use crate::step::term::Term;
use crate::syntax::literal::Literal;
use crate::syntax::tree::{Pattern, PatternId};
use crate::types::environment::{CONS, ConstructorId, NIL};

impl<'a> LazyRun<'a> {
    /// Cells of two fields nested to the right, as in a tuple or a list.
    pub fn cells(
        &mut self,
        id: ConstructorId,
        firsts: &[ThunkId],
        mut rest: ThunkId,
    ) -> Lazily<LazyValue<'a>> {
        self.spend(firsts.len())?;
        for &first in firsts.iter().rev() {
            rest = self.ready(LazyValue::Data(id, [first, rest].into()));
        }
        self.force(rest)
    }

    /// A list of these elements.
    pub fn list(&mut self, elements: &[ThunkId]) -> Lazily<LazyValue<'a>> {
        let nil = self.ready(LazyValue::Data(NIL, Rc::default()));
        self.cells(CONS, elements, nil)
    }

    /// The value of a literal.
    pub fn literal(&mut self, literal: &Literal) -> Lazily<LazyValue<'a>> {
        match literal {
            Literal::Int(number) => self.lazy_value(Term::int(number.clone())),
            Literal::Char(c) => self.lazy_value(Term::leaf(TermKind::Char(*c))),
            Literal::Text(text) => {
                self.spend(2 * text.len())?;
                self.lazy_value(Term::string(text))
            }
        }
    }

    /// The result of a primitive. Its operands are evaluated in full.
    pub fn operate(
        &mut self,
        primitive: Primitive,
        operands: Vec<LazyValue<'a>>,
    ) -> Lazily<LazyValue<'a>> {
        let operands = operands.into_iter().map(|operand| self.in_full(operand));
        let operands = operands.collect::<Lazily<Vec<Term>>>()?;
        let result = self.reducer.operate(primitive, &operands)?;
        self.lazy_value(result)
    }

    /// A number, a character, a string or a constructor with no fields, as a lazy value.
    fn lazy_value(&mut self, term: Term) -> Lazily<LazyValue<'a>> {
        match &term.kind {
            TermKind::Data(it) if it.arity == 0 => Ok(LazyValue::Data(it.id, Rc::default())),
            TermKind::Data(_) => {
                let mut characters = Vec::new();
                let mut string = &term;
                while let [first, rest] = &string.parts[..] {
                    characters.push(self.ready(LazyValue::Scalar(first.clone())));
                    string = rest;
                }
                self.list(&characters)
            }
            _ => {
                self.spend(term.size / 64)?;
                Ok(LazyValue::Scalar(term))
            }
        }
    }

    /// Evaluates every part of a value, as printing it would.
    pub fn in_full(&mut self, mut value: LazyValue<'a>) -> Lazily<Term> {
        // A long list must not be a deep recursion, so each last field is followed by a loop.
        let mut unfinished = Vec::new();
        let innermost = loop {
            match value {
                LazyValue::Scalar(term) => break term,
                LazyValue::Function(..) => break made_up_lambda(["x"], |[x]| x),
                LazyValue::Data(id, fields) => {
                    self.spend(2)?;
                    let name = self.reducer.outer.env.constructors[id].name.clone();
                    let kind = TermKind::Data(ConstructorRef { id, name, arity: fields.len() });
                    let Some((&last, firsts)) = fields.split_last() else { break Term::leaf(kind) };
                    let mut parts = Vec::new();
                    for &field in firsts {
                        let field = self.force(field)?;
                        parts.push(self.nested(|this| this.in_full(field))?);
                    }
                    unfinished.push((kind, parts));
                    value = self.force(last)?;
                }
            }
        };
        Ok(unfinished.into_iter().rfold(innermost, |last, (kind, mut parts)| {
            parts.push(last);
            Term::new(kind, parts)
        }))
    }

    /// Whether each thunk matches its pattern, trying from the left.
    pub fn all_match(
        &mut self,
        patterns: &[PatternId],
        thunks: &[ThunkId],
        scope: &mut LazyScope<'a>,
    ) -> Lazily<bool> {
        for (&pattern, &thunk) in patterns.iter().zip(thunks) {
            if !self.matches(pattern, thunk, scope)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a thunk matches a pattern, whose variables it adds to `scope`. Only what the pattern
    /// looks at is evaluated.
    pub fn matches(
        &mut self,
        pattern: PatternId,
        thunk: ThunkId,
        scope: &mut LazyScope<'a>,
    ) -> Lazily<bool> {
        self.spend(1)?;
        self.nested(|this| match &scope.tree().patterns[pattern].kind {
            Pattern::Wildcard | Pattern::Anything(_) => Ok(true),
            Pattern::Var(binder) => {
                this.heap.bind(*binder, thunk, scope);
                Ok(true)
            }
            Pattern::As(binder, inner) => {
                this.heap.bind(*binder, thunk, scope);
                this.matches(*inner, thunk, scope)
            }
            Pattern::Annotated(inner, _) => this.matches(*inner, thunk, scope),
            Pattern::Literal(literal) => {
                let wanted = this.literal(literal)?;
                let wanted = this.ready(wanted);
                this.equals(wanted, thunk)
            }
            Pattern::Constructor(name, fields) => {
                let wanted = scope.unit.meanings.constructors[name].id;
                if this.is_newtype(wanted) {
                    let field = this.heap.add(Thunk::Delayed(Computation::Select(thunk, 0)));
                    return this.all_match(fields, &[field], scope);
                }
                match this.force(thunk)? {
                    LazyValue::Data(id, values) if id == wanted => {
                        this.all_match(fields, &values, scope)
                    }
                    _ => Ok(false),
                }
            }
            Pattern::Tuple(parts) => match parts.split_last() {
                Some((&last, firsts)) => match this.match_cells(firsts, thunk, scope)? {
                    Some(rest) => this.matches(last, rest, scope),
                    None => Ok(false),
                },
                None => this.force(thunk).map(|_| true),
            },
            Pattern::List(elements) => match this.match_cells(elements, thunk, scope)? {
                Some(rest) => Ok(this.fields(rest)?.is_empty()),
                None => Ok(false),
            },
        })
    }

    /// Matches the first fields of cells nested to the right, and gives the thunk that follows
    /// them.
    fn match_cells(
        &mut self,
        firsts: &[PatternId],
        mut rest: ThunkId,
        scope: &mut LazyScope<'a>,
    ) -> Lazily<Option<ThunkId>> {
        for &pattern in firsts {
            match self.fields(rest)?[..] {
                [first, more] if self.matches(pattern, first, scope)? => rest = more,
                _ => return Ok(None),
            }
        }
        Ok(Some(rest))
    }

    /// Whether a thunk has the value of a literal. A string is evaluated only up to the first
    /// difference.
    fn equals(&mut self, mut literal: ThunkId, mut thunk: ThunkId) -> Lazily<bool> {
        loop {
            match (self.force(literal)?, self.force(thunk)?) {
                (LazyValue::Scalar(left), LazyValue::Scalar(right)) => {
                    return Ok(match (&left.kind, &right.kind) {
                        (TermKind::Int(left), TermKind::Int(right)) => left == right,
                        (TermKind::Char(left), TermKind::Char(right)) => left == right,
                        _ => false,
                    });
                }
                (LazyValue::Data(CONS, left), LazyValue::Data(CONS, right))
                    if self.equals(left[0], right[0])? =>
                {
                    literal = left[1];
                    thunk = right[1];
                }
                (LazyValue::Data(NIL, _), LazyValue::Data(NIL, _)) => return Ok(true),
                _ => return Ok(false),
            }
        }
    }

    /// Whether a constructor is a `newtype`'s. In Haskell, matching one evaluates nothing, which is
    /// what lets parser combinators be recursive.
    fn is_newtype(&self, id: ConstructorId) -> bool {
        let env = &self.reducer.outer.env;
        let origin = env.data[env.constructors[id].data].origin.as_ref();
        origin.is_some_and(|origin| {
            origin.source.text()[..origin.span.range().start].trim_end().ends_with("newtype")
        })
    }
}
