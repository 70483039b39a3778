//! Matching values against patterns, and choosing among clauses.

use super::kind::TermKind;
use super::reducer::{OrStop, Reducer, Stop};
use super::term::{Bindings, Term};
use crate::diagnostic::words::quote;
use crate::stack::deeper;
use crate::syntax::tree::standalone;
use crate::types::environment::TRUE;

impl Reducer<'_> {
    /// Whether each value matches its pattern, trying from the left and adding to `bindings`. A
    /// pattern of the wrong type is stuck.
    pub fn matches(
        &mut self,
        patterns: &[Term],
        values: &[Term],
        bindings: &mut Bindings,
    ) -> OrStop<bool> {
        let mut pending: Vec<(&Term, Term)> =
            patterns.iter().zip(values.iter().cloned()).rev().collect();
        while let Some((pattern, whole)) = pending.pop() {
            self.work += 1;
            let value = self.unroll(&whole);
            match (&pattern.kind, &value.kind) {
                (TermKind::Wildcard, _) => {}
                (TermKind::Bind(_) | TermKind::Annotated(_), _) => {
                    if let TermKind::Bind(variable) = &pattern.kind {
                        bindings.push((variable.clone(), whole.clone()));
                    }
                    pending.extend(pattern.parts.first().map(|inner| (inner, whole)));
                }
                (TermKind::Int(ours), TermKind::Int(theirs)) if ours == theirs => {}
                (TermKind::Char(ours), TermKind::Char(theirs)) if ours == theirs => {}
                (TermKind::Data(ours), TermKind::Data(theirs))
                    if ours.id == theirs.id && pattern.parts.len() == ours.arity =>
                {
                    pending.extend(pattern.parts.iter().zip(value.parts.iter().cloned()).rev());
                }
                (TermKind::Int(_), TermKind::Int(_)) | (TermKind::Char(_), TermKind::Char(_)) => {
                    return Ok(false);
                }
                (TermKind::Data(ours), TermKind::Data(theirs))
                    if ours.id != theirs.id && self.are_of_one_type(ours, theirs) =>
                {
                    return Ok(false);
                }
                _ => return Err(Stop::Stuck),
            }
        }
        Ok(true)
    }

    /// The body of the first clause whose patterns match, and the values of their variables. Its
    /// guards become `if`s, and after the last `else` is what the later clauses make of the same
    /// values.
    pub fn select(
        &mut self,
        function: Option<&str>,
        clauses: &[Term],
        values: &[Term],
    ) -> OrStop<(Bindings, Term)> {
        for (index, clause) in clauses.iter().enumerate() {
            let mut bindings = Vec::new();
            if !self.matches(clause.before_body(), values, &mut bindings)? {
                continue;
            }
            if !clause.body().ends_in_guards() {
                return Ok((bindings, clause.body().clone()));
            }

            let later = &clauses[index + 1..];
            let rest = match deeper(|| self.select(function, later, values)) {
                Ok((bindings, body)) => self.substitute(&body, &bindings),
                Err(Stop::Error(message)) => Term::error(&message),
                Err(Stop::Stuck) => as_case(later, values),
                Err(stop) => return Err(stop),
            };
            return Ok((bindings, self.or_else(clause.body(), rest)));
        }
        Err(self.no_match(function, values))
    }

    /// The values of the variables of a pattern that must match.
    pub fn bind(&mut self, pattern: &Term, value: &Term) -> OrStop<Bindings> {
        let mut bindings = Vec::new();
        let values = std::slice::from_ref(value);
        let matches = self.matches(std::slice::from_ref(pattern), values, &mut bindings)?;
        if matches { Ok(bindings) } else { Err(self.no_match(None, values)) }
    }

    /// The error for values that nothing matches.
    fn no_match(&mut self, function: Option<&str>, values: &[Term]) -> Stop {
        let mut words: Vec<String> =
            values.iter().take(10).map(|it| self.preview(it, values.len() > 1)).collect();
        if let Some(function) = function
            && values.len() > 1
        {
            words.insert(0, standalone(function));
        }
        Stop::Error(format!("no case matches {}", quote(&words.join(" "))))
    }

    /// Turns the guards at the end of a body into `if c then e else …`, with `rest` for when they
    /// all fail.
    pub fn or_else(&mut self, body: &Term, rest: Term) -> Term {
        self.work += body.parts.len();
        if !matches!(body.kind, TermKind::Guards) {
            return body.with(body.parts.len() - 1, deeper(|| self.or_else(body.body(), rest)));
        }
        body.parts.chunks(2).rfold(rest, |rest, guard| match &guard[0].kind {
            TermKind::Data(constructor) if constructor.id == TRUE => guard[1].clone(),
            TermKind::Defined(id, _)
                if self.definitions[*id].is_library
                    && self.definitions[*id].name == "otherwise" =>
            {
                guard[1].clone()
            }
            _ => Term::new(TermKind::If, [guard[0].clone(), guard[1].clone(), rest]),
        })
    }
}

/// `case (v1, v2) of (p1, p2) -> e; …`
fn as_case(clauses: &[Term], values: &[Term]) -> Term {
    let alternative = |it: &Term| {
        Term::new(TermKind::Clause, [Term::tuple(it.before_body().to_vec()), it.body().clone()])
    };
    let parts =
        std::iter::once(Term::tuple(values.to_vec())).chain(clauses.iter().map(alternative));
    Term::new(TermKind::Case, Vec::from_iter(parts))
}
