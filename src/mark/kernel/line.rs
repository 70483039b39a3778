//! Checks one line of a derivation: chooses its rule, and accounts for every premise.

use super::fault::Fault;
use super::premises::{Check, Context, Course, Follows, Line, Reading};
use super::rule_names::{
    GENERALISATION, INSTANTIATION, RuleFor, is_among, is_pattern_rule, is_typing_rule,
};
use super::terms::{Form, Judgement};
use super::types::Scheme;
use super::unifier::Unifier;
use crate::diagnostic::words::quote;

/// The rule that a line uses.
#[derive(Clone, Copy)]
enum Rule {
    /// The one for the form of its term.
    OfForm,
    Inst,
    Gen,
    Pat,
}

/// Whether a line follows from its premises. `excused` more premises are marked themselves, and
/// each of those is taken to be whatever the rule needs.
pub fn check_line(line: Line, premises: &[Line], excused: usize, course: Course) -> Follows {
    let term = &line.judgement.term;
    let of_form = RuleFor::term(term);
    let rule = choose_rule(line, premises, excused);
    let own_title = match rule {
        Rule::OfForm => of_form.title,
        Rule::Inst => "Inst",
        Rule::Gen => "Gen",
        Rule::Pat => "Pat",
    };
    let given_title = line.rule.filter(|_| is_typing_rule(line.key));
    if let (Rule::OfForm, Some(name)) = (rule, given_title)
        && !of_form.is_called(line.key)
    {
        let (term, subject) = (term.quoted(), of_form.subject);
        return Err(Fault::Wrong(format!("{name} is not the rule for {term}, which is {subject}")));
    }

    // The line is right if it is under any reading. Otherwise the fault to report is that of the
    // reading that got furthest.
    let mut faults = Vec::new();
    for choices in 0..8 {
        let [is_reversed, takes_alternative, takes_whole] = [1, 2, 4].map(|bit| choices & bit != 0);
        let mut check = Check {
            title: given_title.unwrap_or(own_title),
            key: line.key,
            course,
            reading: Reading { takes_whole, takes_alternative, is_reversed },
            unifier: Unifier::default(),
            unused: premises.to_vec(),
            missing: Vec::new(),
            chosen: Vec::new(),
        };
        match check.line(line.judgement, rule, excused) {
            Ok(()) => return Ok(()),
            Err(fault) => {
                faults.push((matches!(fault, Fault::Wrong(_)), check.unused.len(), fault))
            }
        }
    }
    let furthest = faults.into_iter().min_by_key(|&(is_wrong, unused, _)| (is_wrong, unused));
    furthest.map_or(Ok(()), |(_, _, fault)| Err(fault))
}

/// A line with no name uses Inst or Gen if its one premise is about the same term.
fn choose_rule(line: Line, premises: &[Line], excused: usize) -> Rule {
    let Judgement { term, scheme, .. } = line.judgement;
    match premises {
        _ if is_among(line.key, INSTANTIATION) => Rule::Inst,
        _ if is_among(line.key, GENERALISATION) => Rule::Gen,
        _ if is_pattern_rule(line.key) => Rule::Pat,
        _ if is_typing_rule(line.key) => Rule::OfForm,
        [only] if term.is_same(&only.judgement.term) => {
            let gains_variables = scheme.bound.len() > only.judgement.scheme.bound.len();
            if gains_variables { Rule::Gen } else { Rule::Inst }
        }
        [] if excused == 1 && scheme.is_polymorphic() => Rule::Gen,
        _ => Rule::OfForm,
    }
}

impl Check<'_> {
    fn line(&mut self, judgement: &Judgement, rule: Rule, excused: usize) -> Follows {
        if self.reading.is_reversed {
            self.unused.reverse();
        }
        let context = Context::of(&judgement.context);
        match rule {
            Rule::OfForm => self.by_form(&context, judgement)?,
            Rule::Inst => self.inst(&context, judgement)?,
            Rule::Gen => self.gen_(&context, judgement)?,
            Rule::Pat => self.pat(judgement)?,
        }

        let lacking = self.missing.get(excused..).unwrap_or_default();
        if let Some(extra) = self.unused.iter().min_by_key(|line| line.number) {
            let (number, about) = (extra.number, extra.judgement.term.quoted());
            return self.wrong(match lacking.first() {
                Some(needed) => {
                    format!("needs a premise about {needed}, and line {number} is about {about}")
                }
                None => format!("has no use for line {number}, which is about {about}"),
            });
        }
        let title = self.title;
        match &self.missing[..] {
            _ if lacking.is_empty() => Ok(()),
            [only] => Err(Fault::Incomplete(format!("{title} needs a premise about {only}"))),
            all if excused == 0 => Err(Fault::Incomplete(format!(
                "{title} needs premises about {}",
                all.join(" and ")
            ))),
            _ => Err(Fault::Incomplete(format!("{title} needs another premise"))),
        }
    }

    /// Only a name, or a term with a signature, has a scheme without the help of Gen.
    fn by_form(
        &mut self,
        context: &Context,
        Judgement { term, scheme, .. }: &Judgement,
    ) -> Follows {
        let may_have_scheme = match &term.form {
            Form::Variable { .. } | Form::Constructor(..) | Form::Annotated(_) => true,
            Form::Recfun => matches!(term.parts[0].form, Form::Annotated(_)),
            Form::List => term.parts.is_empty(),
            _ => false,
        };
        if scheme.is_polymorphic() && !may_have_scheme {
            return self.wrong(
                "gives a type with no `forall`: to add one takes a line of its own, by Gen".into(),
            );
        }
        let type_ = self.unifier.skolemise(scheme);
        self.rule(context, term, &type_)
    }

    /// The premise of Inst or Gen, which has the same context and term.
    fn same_term(
        &mut self,
        context: &Context,
        judgement: &Judgement,
    ) -> Follows<Option<(usize, Scheme)>> {
        let premise = self.take(context, &judgement.term)?;
        if premise.is_none() {
            self.missing.push(judgement.term.quoted());
        }
        Ok(premise.map(|line| (line.number, line.judgement.scheme.clone())))
    }

    /// ```text
    ///    Γ ⊢ e : ∀a… T
    /// ──────────────────── Inst
    ///  Γ ⊢ e : T[a := A…]
    /// ```
    fn inst(&mut self, context: &Context, judgement: &Judgement) -> Follows {
        let Some((number, general)) = self.same_term(context, judgement)? else { return Ok(()) };
        let type_ = self.unifier.skolemise(&judgement.scheme);
        let instance = self.unifier.instantiate(&general);
        if self.unifier.unify(&instance, &type_) {
            return Ok(());
        }
        let hint = self.hint_on_fixed_variables(&general, &type_);
        let [general, special] = [&general, &judgement.scheme].map(|it| self.show_scheme(it));
        self.wrong(format!(
            "needs an instance of {general}, from line {number}, and {special} is not one{hint}"
        ))
    }

    /// ```text
    ///  Γ ⊢ e : T    no a is free in Γ
    /// ──────────────────────────────── Gen
    ///          Γ ⊢ e : ∀a… T
    /// ```
    fn gen_(&mut self, context: &Context, judgement: &Judgement) -> Follows {
        let Some((_, special)) = self.same_term(context, judgement)? else { return Ok(()) };
        let type_ = self.unifier.skolemise(&special);
        self.generalises(context, &judgement.term.quoted(), &type_, &judgement.scheme)
    }

    /// ```text
    ///  p has the type A, given its variables' types in Γ
    /// ─────────────────────────────────────────────────── Pat
    ///                      Γ ⊢ p : A
    /// ```
    fn pat(&mut self, Judgement { context, term, scheme }: &Judgement) -> Follows {
        let type_ = self.unifier.skolemise(scheme);
        for (name, needed) in self.pattern(term, &type_)? {
            let shown = self.show(&needed);
            let assumed = context.get(&name).filter(|it| !it.is_polymorphic());
            if !assumed.is_some_and(|it| self.unifier.unify(&it.body, &needed)) {
                return self
                    .wrong(format!("needs the context to give {} the type {shown}", quote(&name)));
            }
        }
        Ok(())
    }
}
