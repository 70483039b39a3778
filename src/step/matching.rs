//! Matching values against patterns, and choosing among clauses.

use super::form::Form;
use super::program::{OrStop, Program, Stop};
use super::term::{Bindings, Term};
use crate::diagnostic::words::quote;
use crate::stack::deeper;
use crate::syntax::tree::standalone;
use crate::types::environment::TRUE;

impl Term {
    /// Whether the body of a clause has guards, perhaps under the bindings of a `where`.
    pub fn ends_in_guards(&self) -> bool {
        let mut term = self;
        while let Form::Let { .. } | Form::Define(_) = term.form {
            term = term.body();
        }
        matches!(term.form, Form::Guards)
    }
}

impl Program<'_> {
    /// Whether each value matches its pattern, from the left. A pattern of another type is stuck.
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
            match (&pattern.form, &value.form) {
                (Form::Wildcard, _) => {}
                (Form::Bind(_) | Form::Annotated(_), _) => {
                    if let Form::Bind(variable) = &pattern.form {
                        bindings.push((variable.clone(), whole.clone()));
                    }
                    pending.extend(pattern.parts.first().map(|inner| (inner, whole)));
                }
                (Form::Int(ours), Form::Int(theirs)) if ours == theirs => {}
                (Form::Char(ours), Form::Char(theirs)) if ours == theirs => {}
                (Form::Data(ours), Form::Data(theirs))
                    if ours.id == theirs.id && pattern.parts.len() == ours.arity =>
                {
                    pending.extend(pattern.parts.iter().zip(value.parts.iter().cloned()).rev());
                }
                (Form::Int(_), Form::Int(_)) | (Form::Char(_), Form::Char(_)) => return Ok(false),
                (Form::Data(ours), Form::Data(theirs))
                    if ours.id != theirs.id && self.are_of_one_type(ours, theirs) =>
                {
                    return Ok(false);
                }
                _ => return Err(Stop::Stuck),
            }
        }
        Ok(true)
    }

    /// The body of the first clause whose patterns match, and the values of their variables. Its guards become
    /// `if`s, and after the last `else` is what the later clauses make of the same values.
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
            } else if !clause.body().ends_in_guards() {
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
        let (mut bindings, values) = (Vec::new(), std::slice::from_ref(value));
        let matches = self.matches(std::slice::from_ref(pattern), values, &mut bindings)?;
        if matches { Ok(bindings) } else { Err(self.no_match(None, values)) }
    }

    /// The error for values that nothing matches.
    fn no_match(&mut self, function: Option<&str>, values: &[Term]) -> Stop {
        let mut words: Vec<String> =
            values.iter().take(10).map(|it| self.glimpse(it, values.len() > 1)).collect();
        words.splice(..0, function.filter(|_| values.len() > 1).map(standalone));
        Stop::Error(format!("no case matches {}", quote(&words.join(" "))))
    }

    /// A body that ends in guards, with `if c then e else …` for each, and `rest` for when all fail.
    pub fn or_else(&mut self, body: &Term, rest: Term) -> Term {
        self.work += body.parts.len();
        if !matches!(body.form, Form::Guards) {
            return body.with(body.parts.len() - 1, deeper(|| self.or_else(body.body(), rest)));
        }
        body.parts.chunks(2).rfold(rest, |rest, guard| match &guard[0].form {
            Form::Data(constructor) if constructor.id == TRUE => guard[1].clone(),
            Form::Defined(id, _)
                if self.definitions[*id].is_library
                    && self.definitions[*id].name == "otherwise" =>
            {
                guard[1].clone()
            }
            _ => Term::new(Form::If, [guard[0].clone(), guard[1].clone(), rest]),
        })
    }
}

/// `case (v1, v2) of (p1, p2) -> e; …`
fn as_case(clauses: &[Term], values: &[Term]) -> Term {
    let alternative = |it: &Term| {
        Term::new(Form::Clause, [Term::tuple(it.before_body().to_vec()), it.body().clone()])
    };
    let parts =
        std::iter::once(Term::tuple(values.to_vec())).chain(clauses.iter().map(alternative));
    Term::new(Form::Case, Vec::from_iter(parts))
}
