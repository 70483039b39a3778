//! Compares what a rule needs with the premises that the student wrote.
//!
//! The rules in `typing.rs` are made of the few moves here. The chief one is [`Check::take`], which
//! finds the premise about a term, and checks its context.

use super::fault::Fault;
use super::rule_names::is_pattern_rule;
use super::spelling::Spelling;
use super::terms::{Assumptions, Judgement, Term};
use super::types::{Scheme, Type};
use super::unifier::Unifier;
use crate::diagnostic::words::quote;
use crate::syntax::tree::Name;

/// A line of a derivation.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// Its number in the sheet.
    pub number: usize,
    /// The name that it gives its rule, as written.
    pub rule: Option<&'a str>,
    /// The key of that name, such as `app` for `T-App`. It is empty if there is no name.
    pub key: &'a str,
    /// What it says.
    pub judgement: &'a Judgement,
}

/// What differs from one exercise to another.
#[derive(Clone, Copy)]
pub struct Course<'a> {
    /// How messages write types.
    pub spelling: &'a Spelling,
    /// Whether `let` may generalise.
    pub generalises: bool,
}

/// The choices to make where a line could be read in more than one way.
#[derive(Clone, Copy)]
pub struct Reading {
    /// Whether an abbreviation such as `f a b` is taken whole, even if a premise is about `f a`.
    pub takes_whole: bool,
    /// Whether a term that has an alternative is taken to be that.
    pub takes_alternative: bool,
    /// Whether the last premise about a term is tried first, as in `i i`.
    pub is_reversed: bool,
}

/// What a rule says of a variable in the context of a premise.
#[derive(Clone)]
pub enum Assumed {
    /// It has this scheme.
    Exactly(Scheme),
    /// A `let` binds it, and the student chooses its scheme. This is an index into `chosen`.
    Chosen(usize),
}

/// The context that a rule needs a premise to have.
#[derive(Clone)]
pub struct Context(Vec<(Name, Assumed)>);

impl Context {
    /// The context of a conclusion.
    pub fn of(Assumptions(entries): &Assumptions) -> Context {
        Context(
            entries.iter().map(|(name, it)| (name.clone(), Assumed::Exactly(it.clone()))).collect(),
        )
    }

    /// `Γ, x : σ, …`
    pub fn with(&self, added: impl IntoIterator<Item = (Name, Assumed)>) -> Context {
        let mut entries = self.0.clone();
        for (name, assumed) in added {
            entries.retain(|(earlier, _)| *earlier != name);
            entries.push((name, assumed));
        }
        Context(entries)
    }

    /// `Γ, x : T, …`
    pub fn with_types(&self, added: &[(Name, Type)]) -> Context {
        let assumed = |type_: &Type| Assumed::Exactly(Scheme::monomorphic(type_.clone()));
        self.with(added.iter().map(|(name, type_)| (name.clone(), assumed(type_))))
    }
}

/// The outcome of one move.
pub type Follows<T = ()> = Result<T, Fault>;

/// One attempt to see a line as a use of its rule.
pub struct Check<'a> {
    /// What messages call the rule.
    pub title: &'a str,
    /// The key of the name that the student gave it.
    pub key: &'a str,
    pub course: Course<'a>,
    pub reading: Reading,
    pub unifier: Unifier,
    /// The premises that the rule has not yet asked for.
    pub unused: Vec<Line<'a>>,
    /// The terms that it has asked for in vain.
    pub missing: Vec<String>,
    /// The scheme of each `let`-bound variable, once a premise has shown it.
    pub chosen: Vec<Option<Scheme>>,
}

impl<'a> Check<'a> {
    /// A fault whose sentence starts with the name of the rule.
    pub fn wrong<T>(&self, rest: String) -> Follows<T> {
        Err(Fault::Wrong(format!("{} {rest}", self.title)))
    }

    /// A type for a message, with what is known of its unknowns.
    pub fn show(&self, type_: &Type) -> String {
        self.course.spelling.quoted(&self.unifier.resolve(type_))
    }

    /// A scheme for a message.
    pub fn show_scheme(&self, scheme: &Scheme) -> String {
        quote(&self.course.spelling.scheme(&self.unifier.resolve_scheme(scheme)))
    }

    /// The scheme that a context gives a variable, if it has the variable.
    pub fn look_up(&self, context: &Context, name: &Name) -> Option<Scheme> {
        let (_, assumed) = context.0.iter().find(|(own, _)| own == name)?;
        self.scheme_of(assumed)
    }

    fn scheme_of(&self, assumed: &Assumed) -> Option<Scheme> {
        match assumed {
            Assumed::Exactly(scheme) => Some(self.unifier.resolve_scheme(scheme)),
            Assumed::Chosen(index) => self.chosen[*index].clone(),
        }
    }

    /// Takes the premise about a term, if there is one. It must have this context.
    pub fn take(&mut self, context: &Context, term: &Term) -> Follows<Option<Line<'a>>> {
        if term.is_implied && self.reading.takes_whole {
            return Ok(None);
        }
        self.take_first(context, |line| {
            !is_pattern_rule(line.key) && term.is_same(&line.judgement.term)
        })
    }

    /// Takes the first unused premise of some kind. It must have this context.
    pub fn take_first(
        &mut self,
        context: &Context,
        is_wanted: impl Fn(&Line) -> bool,
    ) -> Follows<Option<Line<'a>>> {
        let Some(position) = self.unused.iter().position(is_wanted) else { return Ok(None) };
        let line = self.unused.remove(position);
        self.has_context(line, context)?;
        Ok(Some(line))
    }

    fn has_context(&mut self, line: Line, needed: &Context) -> Follows {
        let (written, number) = (&line.judgement.context, line.number);
        for (name, assumed) in needed.0.iter().filter(|(name, _)| !Term::is_made_up(name)) {
            let Some(found) = written.get(name) else {
                return self
                    .wrong(format!("needs {} in the context of line {number}", quote(name)));
            };
            let Some(scheme) = self.scheme_of(assumed) else {
                if let Assumed::Chosen(index) = assumed {
                    self.chosen[*index] = Some(found.clone());
                }
                continue;
            };
            if !self.unifier.same_scheme(&scheme, found) {
                let [needed, has] =
                    [&scheme, found].map(|it| quote(&self.course.spelling.assumption(name, it)));
                let gains_forall = found.is_polymorphic() && !scheme.is_polymorphic();
                let hint = if gains_forall {
                    ": only a `let` gives a variable a `forall`, and only in its body"
                } else {
                    ""
                };
                return self.wrong(format!(
                    "needs {needed} in the context of line {number}, which has {has}{hint}"
                ));
            }
        }
        match written.0.iter().find(|(name, _)| needed.0.iter().all(|(own, _)| own != name)) {
            Some((extra, _)) => self.wrong(format!(
                "does not add {} to the context, but line {number} has it",
                quote(extra)
            )),
            None => Ok(()),
        }
    }

    /// Requires that a premise gives its term this type, with no `forall`.
    pub fn has_type(&mut self, line: Line, needed: &Type) -> Follows {
        let Judgement { term, scheme, .. } = line.judgement;
        let (term, number) = (term.quoted(), line.number);
        if scheme.is_polymorphic() {
            return self.wrong(format!(
                "needs a type with no `forall` for {term}, so line {number} must be instantiated \
                 first"
            ));
        }
        let needed = self.unifier.resolve(needed);
        if self.unifier.unify(&needed, &scheme.body) {
            return Ok(());
        }
        let spelling = self.course.spelling;
        let needed = match &needed {
            Type::Applied(arrow, sides)
                if arrow == "->" && matches!(sides[0], Type::Unknown(_)) =>
            {
                format!("be a function whose result is {}", spelling.quoted(&sides[1]))
            }
            _ => format!("have the type {}", spelling.quoted(&needed)),
        };
        let found = spelling.quoted(&scheme.body);
        self.wrong(format!("needs {term} to {needed}, but line {number} gives it the type {found}"))
    }

    /// Requires that the type which the line gives to a term has some form, such as `A → B`.
    pub fn has_form(&mut self, term: &Term, type_: &Type, form: &Type) -> Follows {
        let [type_, form] = [type_, form].map(|it| self.unifier.resolve(it));
        if self.unifier.unify(&type_, &form) {
            return Ok(());
        }
        let is_exact = !form.parts().any(|part| matches!(part, Type::Unknown(_)));
        let [type_, form] = [type_, form].map(|it| self.course.spelling.quoted(&it));
        if is_exact {
            return self.wrong(format!("cannot give {} the type {type_}", term.quoted()));
        }
        self.wrong(format!(
            "gives {} a type of the form {form}, and {type_} is not one",
            term.quoted()
        ))
    }

    /// Requires that a scheme is `∀a… T` for this very `T`, and that no `a` is free in the context.
    /// The scheme may call its variables by other names.
    pub fn generalises(
        &mut self,
        context: &Context,
        subject: &str,
        type_: &Type,
        scheme: &Scheme,
    ) -> Follows {
        let before = self.show(type_);
        let unknowns = self.unifier.unknowns_for(&scheme.bound);
        let has_same_shape = self.unifier.unify(&scheme.body.substitute(&unknowns), type_);
        let quantified: Vec<Type> =
            unknowns.iter().map(|(_, it)| self.unifier.resolve(it)).collect();
        let scheme = self.unifier.resolve_scheme(scheme);
        let is_own_variable = |(index, it): (usize, &Type)| {
            !matches!(it, Type::Applied(..))
                && !quantified[..index].contains(it)
                && !scheme.has_free(it)
        };
        if !has_same_shape || !quantified.iter().enumerate().all(is_own_variable) {
            let after = self.show_scheme(&scheme);
            return self.wrong(format!(
                "may only put `forall` in front of {before}, the type of {subject}, and {after} \
                 is not that"
            ));
        }

        for variable in &quantified {
            for (name, assumed) in &context.0 {
                if let Some(holder) = self.scheme_of(assumed).filter(|it| it.has_free(variable)) {
                    let holder = quote(&self.course.spelling.assumption(name, &holder));
                    let variable = self.show(variable);
                    return self.wrong(format!(
                        "cannot generalise {variable}, because it is free in the context, in \
                         {holder}"
                    ));
                }
            }
        }
        Ok(())
    }
}
