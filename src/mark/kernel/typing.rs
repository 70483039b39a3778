//! The typing rules of `docs/rules.md`, one function each.
//!
//! A function is given the context and the type of the conclusion, and asks for the premises that
//! its rule needs. Where a rule has a type that is not in its conclusion, that is an unknown.

use std::rc::Rc;

use super::premises::{Assumed, Check, Context, Follows, Line};
use super::rule_names::{APPLICATION, is_among, is_pattern_rule};
use super::terms::{Form, Term};
use super::types::{Scheme, Type};
use crate::diagnostic::words::quote;
use crate::stack::deeper;
use crate::syntax::literal::Literal;
use crate::syntax::tree::Name;

/// The variables of a pattern, with their types.
type Bound = Vec<(Name, Type)>;

impl Check<'_> {
    /// Checks `Γ ⊢ term : type_` by the rule for the term's form.
    pub fn rule(&mut self, context: &Context, term: &Term, type_: &Type) -> Follows {
        if let Some(alternative) =
            term.alternative.as_ref().filter(|_| self.reading.takes_alternative)
        {
            return self.rule(context, alternative, type_);
        }
        match (&term.form, &term.parts[..]) {
            (Form::Literal(literal), []) => self.has_form(term, type_, &literal_type(literal)),
            (Form::Unit, []) => self.has_form(term, type_, &Type::base("()")),
            (Form::Variable { name, outside, .. }, []) => {
                self.variable(context, term, name, outside, type_)
            }
            (Form::Constructor(_, scheme), []) => self.instance(term, scheme, type_),
            (Form::Apply, [function, argument]) => {
                self.application(context, function, argument, type_)
            }
            (Form::Section, [operator, right]) => {
                self.section(context, term, operator, right, type_)
            }
            (Form::Negate, [operand]) => self.negation(context, term, operand, type_),
            (Form::Lambda, [parameter, body]) => self.lambda(context, term, parameter, body, type_),
            (Form::Recfun, [name, value]) => self.recfun(context, term, name, value, type_),
            (Form::Let, [target, value, body]) => self.let_(context, target, value, body, type_),
            (Form::Letrec, [definitions @ .., body]) => {
                self.letrec(context, definitions, body, type_)
            }
            (Form::If, [condition, then, otherwise]) => {
                self.if_(context, condition, [then, otherwise], type_)
            }
            (Form::Case, [subject, alternatives @ ..]) => {
                self.case(context, subject, alternatives, type_)
            }
            (Form::Guards, guards) => self.guards(context, guards, type_),
            (Form::Pair, [left, right]) => self.pair(context, term, left, right, type_),
            (Form::List | Form::Element, _) => {
                let element = self.unifier.unknown();
                self.list(context, term, &element, type_)
            }
            (Form::Range(element), _) => self.list(context, term, element, type_),
            (Form::Comprehension, [qualifiers]) => {
                self.comprehension(context, term, qualifiers, type_)
            }
            (Form::Generator, [pattern, list, rest]) => {
                self.generator(context, pattern, list, rest, type_)
            }
            (Form::Filter, _) => self.guards(context, &term.parts, type_),
            (Form::Annotated(signature), [inner]) => {
                self.signature(context, term, inner, signature, type_)
            }
            _ => self.wrong(format!("does not apply: {} is not an expression", term.quoted())),
        }
    }

    /// Asks for the premise `Γ ⊢ term : type_`.
    fn premise(&mut self, context: &Context, term: &Term, type_: &Type) -> Follows {
        match self.take(context, term)? {
            Some(line) => self.has_type(line, type_),
            None => self.without_line(context, term, type_),
        }
    }

    /// Asks for a premise `Γ ⊢ term : σ`, and returns the body of σ with new variables.
    fn premise_of_any_scheme(&mut self, context: &Context, term: &Term) -> Follows<Type> {
        if let Some(line) = self.take(context, term)? {
            return Ok(self.unifier.skolemise(&line.judgement.scheme));
        }
        let type_ = self.unifier.unknown();
        self.without_line(context, term, &type_)?;
        Ok(type_)
    }

    /// A term has no line. If it is only implied, as `f a` is by `f a b`, its rule is used here.
    fn without_line(&mut self, context: &Context, term: &Term, type_: &Type) -> Follows {
        if !term.is_implied {
            self.missing.push(term.quoted());
            return Ok(());
        }
        let (missing, unused) = (self.missing.len(), self.unused.len());
        deeper(|| self.rule(context, term, type_))?;
        // If none of its parts has a line either, one line for the whole of it would do.
        if self.unused.len() == unused {
            self.missing.truncate(missing + 1);
        }
        Ok(())
    }

    /// ```text
    ///  x : ∀a… T ∈ Γ
    /// ──────────────────── Var, with Inst inside it or not
    ///  Γ ⊢ x : T[a := A…]
    /// ```
    fn variable(
        &mut self,
        context: &Context,
        term: &Term,
        name: &Name,
        outside: &Option<Scheme>,
        type_: &Type,
    ) -> Follows {
        let Some(scheme) = self.look_up(context, name) else {
            return match outside {
                Some(scheme) => self.instance(term, scheme, type_),
                None => self.wrong(format!("needs {} to be in the context", quote(name))),
            };
        };
        let found = self.show(type_);
        let instance = self.unifier.instantiate(&scheme);
        if self.unifier.unify(&instance, type_) {
            return Ok(());
        }
        let needed = if scheme.is_polymorphic() { "an instance of the scheme" } else { "the type" };
        let hint = self.hint_on_fixed_variables(&scheme, type_);
        self.wrong(format!(
            "needs {needed} that the context gives {}, and {found} is not that{hint}",
            quote(name)
        ))
    }

    /// Words to add if a type would be an instance of a scheme that quantified all its variables.
    pub fn hint_on_fixed_variables(&mut self, scheme: &Scheme, type_: &Type) -> &'static str {
        let closed = Scheme::new(scheme.body.variables(), scheme.body.clone());
        let instance = self.unifier.instantiate(&closed);
        if self.unifier.unify(&instance, type_) {
            ": only a variable under `forall` can be replaced"
        } else {
            ""
        }
    }

    /// ```text
    ///  C : ∀a… T is declared
    /// ─────────────────────── Con, and Var for a name from the prelude
    ///   Γ ⊢ C : T[a := A…]
    /// ```
    fn instance(&mut self, term: &Term, scheme: &Scheme, type_: &Type) -> Follows {
        let found = self.show(type_);
        let instance = self.unifier.instantiate(scheme);
        if self.unifier.unify(&instance, type_) {
            return Ok(());
        }
        self.wrong(format!(
            "needs an instance of the type of {}, and {found} is not one",
            term.quoted()
        ))
    }

    /// ```text
    ///  Γ ⊢ f : A → B    Γ ⊢ e : A
    /// ──────────────────────────── App
    ///         Γ ⊢ f e : B
    /// ```
    fn application(
        &mut self,
        context: &Context,
        function: &Term,
        argument: &Term,
        type_: &Type,
    ) -> Follows {
        let parameter = self.unifier.unknown();
        let arrow = Type::function(&parameter, type_);
        match self.take(context, function)? {
            Some(line) => self.has_type(line, &arrow)?,
            None if self.is_part_of_rule(function) => self.rule(context, function, &arrow)?,
            None => self.without_line(context, function, &arrow)?,
        }
        self.premise(context, argument, &parameter)
    }

    /// Whether a function needs no premise, because the line's rule is that function's own. Courses
    /// have such rules for constructors and for a few primitives, such as Inl and T-Fst.
    fn is_part_of_rule(&self, function: &Term) -> bool {
        match &function.form {
            _ if is_among(self.key, APPLICATION) => false,
            Form::Constructor(..) => true,
            Form::Variable { name, outside: Some(_), .. } => {
                !self.key.is_empty() || is_among(name, "fst snd iszero fix")
            }
            _ => false,
        }
    }

    /// ```text
    ///  Γ ⊢ (⊕) : A → B → T    Γ ⊢ e : B
    /// ────────────────────────────────── Section
    ///          Γ ⊢ (⊕ e) : A → T
    /// ```
    fn section(
        &mut self,
        context: &Context,
        term: &Term,
        operator: &Term,
        right: &Term,
        type_: &Type,
    ) -> Follows {
        let [a, b, t] = [(); 3].map(|()| self.unifier.unknown());
        self.has_form(term, type_, &Type::function(&a, &t))?;
        self.premise(context, operator, &Type::function(&a, &Type::function(&b, &t)))?;
        self.premise(context, right, &b)
    }

    /// ```text
    ///  Γ ⊢ e : Int
    /// ────────────── Neg
    ///  Γ ⊢ -e : Int
    /// ```
    fn negation(
        &mut self,
        context: &Context,
        term: &Term,
        operand: &Term,
        type_: &Type,
    ) -> Follows {
        self.has_form(term, type_, &Type::base("Int"))?;
        self.premise(context, operand, type_)
    }

    /// ```text
    ///   Γ, x : A ⊢ e : B
    /// ──────────────────── Lam
    ///  Γ ⊢ λx. e : A → B
    /// ```
    fn lambda(
        &mut self,
        context: &Context,
        term: &Term,
        parameter: &Term,
        body: &Term,
        type_: &Type,
    ) -> Follows {
        let [a, b] = [(); 2].map(|()| self.unifier.unknown());
        self.has_form(term, type_, &Type::function(&a, &b))?;
        self.under_pattern(context, parameter, &a, body, &b)
    }

    /// ```text
    ///  Γ, f : A → B, x : A ⊢ e : B           Γ, f : σ ⊢ λx. e : σ
    /// ───────────────────────────── Recfun  ──────────────────────────── with a signature
    ///  Γ ⊢ recfun f x = e : A → B            Γ ⊢ recfun f :: σ x = e : σ
    /// ```
    fn recfun(
        &mut self,
        context: &Context,
        term: &Term,
        name: &Term,
        value: &Term,
        type_: &Type,
    ) -> Follows {
        if let Some((name, signature)) = self.polymorphic_signature(name) {
            let inner = context.with([(name, Assumed::Exactly(signature.clone()))]);
            return self.signature(&inner, term, value, &signature, type_);
        }
        let itself = self.pattern(name, type_)?;
        self.premise(&context.with_types(&itself), value, type_)
    }

    /// ```text
    ///  Γ ⊢ e₁ : A    Γ, x : ∀a… A ⊢ e₂ : T    no a is free in Γ
    /// ────────────────────────────────────────────────────────── Let, with Gen inside it or not
    ///                 Γ ⊢ let x = e₁ in e₂ : T
    /// ```
    fn let_(
        &mut self,
        context: &Context,
        target: &Term,
        value: &Term,
        body: &Term,
        type_: &Type,
    ) -> Follows {
        let a = self.premise_of_any_scheme(context, value)?;
        let variables = self.pattern(target, &a)?;
        let signature = self.polymorphic_signature(target).map(|(_, signature)| signature);
        self.body_of_let(context, signature, &variables, body, type_)?;
        self.line_for_pattern(&context.with_types(&variables), target, &a)
    }

    /// ```text
    ///  each Γ, x₁ : A₁, … ⊢ eᵢ : Aᵢ    Γ, x₁ : ∀a… A₁, … ⊢ e : T    no a is free in Γ
    /// ──────────────────────────────────────────────────────────────────────────────── Letrec
    ///                       Γ ⊢ letrec x₁ = e₁; … in e : T
    /// ```
    ///
    /// A name with a signature has that scheme in the definitions too.
    fn letrec(
        &mut self,
        context: &Context,
        definitions: &[Rc<Term>],
        body: &Term,
        type_: &Type,
    ) -> Follows {
        let (targets, values) = definitions.split_at(definitions.len() / 2);
        let types: Vec<Type> = targets.iter().map(|_| self.unifier.unknown()).collect();
        let signatures: Vec<_> = targets.iter().map(|it| self.polymorphic_signature(it)).collect();
        let mut variables = Bound::new();
        for index in (0..targets.len()).filter(|&index| signatures[index].is_none()) {
            variables.extend(self.pattern(&targets[index], &types[index])?);
        }
        let declared = signatures.iter().flatten().cloned();
        let outer = context.with(declared.map(|(name, it)| (name, Assumed::Exactly(it))));

        let inner = outer.with_types(&variables);
        for (index, value) in values.iter().enumerate() {
            match &signatures[index] {
                Some((_, signature)) => self.premise_at_scheme(&inner, value, signature)?,
                None => self.premise(&inner, value, &types[index])?,
            }
        }
        self.body_of_let(&outer, None, &variables, body, type_)
    }

    /// `Γ, x : ∀a… A, … ⊢ body : T`, where `variables` has each `x : A`. The student chooses what
    /// to quantify, unless there is a signature.
    fn body_of_let(
        &mut self,
        context: &Context,
        signature: Option<Scheme>,
        variables: &Bound,
        body: &Term,
        type_: &Type,
    ) -> Follows {
        let first = self.chosen.len();
        self.chosen.resize(first + variables.len(), None);
        let chosen = (first..)
            .zip(variables)
            .map(|(index, (name, _))| (name.clone(), Assumed::Chosen(index)));
        self.premise(&context.with(chosen), body, type_)?;

        for (index, (name, a)) in (first..).zip(variables) {
            let Some(scheme) = self.chosen[index].clone() else { continue };
            match &signature {
                Some(signature) if !self.unifier.same_scheme(signature, &scheme) => {
                    return self
                        .wrong(format!("needs {} to have its signature's scheme", quote(name)));
                }
                None if scheme.is_polymorphic() && !self.course.generalises => {
                    return self
                        .wrong(format!("cannot generalise {} in this exercise", quote(name)));
                }
                _ => self.generalises(context, &quote(name), a, &scheme)?,
            }
        }
        Ok(())
    }

    /// ```text
    ///  Γ ⊢ c : Bool    Γ ⊢ a : T    Γ ⊢ b : T
    /// ──────────────────────────────────────── If
    ///       Γ ⊢ if c then a else b : T
    /// ```
    fn if_(
        &mut self,
        context: &Context,
        condition: &Term,
        [a, b]: [&Term; 2],
        type_: &Type,
    ) -> Follows {
        self.premise(context, condition, &Type::base("Bool"))?;
        self.premise(context, a, type_)?;
        self.premise(context, b, type_)
    }

    /// ```text
    ///  Γ ⊢ e : A    each pᵢ : A, binding Γᵢ    each Γ, Γᵢ ⊢ eᵢ : T
    /// ───────────────────────────────────────────────────────────── Case
    ///               Γ ⊢ case e of p₁ → e₁; … : T
    /// ```
    fn case(
        &mut self,
        context: &Context,
        subject: &Term,
        alternatives: &[Rc<Term>],
        type_: &Type,
    ) -> Follows {
        let a = self.unifier.unknown();
        self.premise(context, subject, &a)?;
        for [pattern, result] in alternatives.as_chunks().0 {
            self.under_pattern(context, pattern, &a, result, type_)?;
        }
        Ok(())
    }

    /// ```text
    ///  each Γ ⊢ cᵢ : Bool    each Γ ⊢ eᵢ : T
    /// ─────────────────────────────────────── Guards, and a condition in a comprehension
    ///         Γ ⊢ | c₁ → e₁ | … : T
    /// ```
    fn guards(&mut self, context: &Context, guards: &[Rc<Term>], type_: &Type) -> Follows {
        for [condition, result] in guards.as_chunks().0 {
            self.premise(context, condition, &Type::base("Bool"))?;
            self.premise(context, result, type_)?;
        }
        Ok(())
    }

    /// ```text
    ///  Γ ⊢ a : A    Γ ⊢ b : B
    /// ──────────────────────── Pair
    ///    Γ ⊢ (a, b) : A × B
    /// ```
    fn pair(
        &mut self,
        context: &Context,
        term: &Term,
        left: &Term,
        right: &Term,
        type_: &Type,
    ) -> Follows {
        let [a, b] = [(); 2].map(|()| self.unifier.unknown());
        self.has_form(term, type_, &Type::pair(&a, &b))?;
        self.premise(context, left, &a)?;
        self.premise(context, right, &b)
    }

    /// ```text
    ///   each Γ ⊢ eᵢ : A
    /// ─────────────────── List, and Range, which fixes A
    ///  Γ ⊢ [e₁, …] : [A]
    /// ```
    fn list(&mut self, context: &Context, term: &Term, element: &Type, type_: &Type) -> Follows {
        self.has_form(term, type_, &Type::list(element))?;
        term.parts.iter().try_for_each(|part| self.premise(context, part, element))
    }

    /// ```text
    ///  each qᵢ leads from Δᵢ₋₁ to Δᵢ    Δₙ ⊢ e : A
    /// ───────────────────────────────────────────── Comp
    ///         Δ₀ ⊢ [e | q₁, …, qₙ] : [A]
    /// ```
    fn comprehension(
        &mut self,
        context: &Context,
        term: &Term,
        qualifiers: &Term,
        type_: &Type,
    ) -> Follows {
        let element = self.unifier.unknown();
        self.has_form(term, type_, &Type::list(&element))?;
        self.rule(context, qualifiers, type_)
    }

    /// ```text
    ///  Γ ⊢ l : [A]    p : A, binding Γₚ    Γ, Γₚ ⊢ [e | Q] : T
    /// ───────────────────────────────────────────────────────── a generator of Comp
    ///                 Γ ⊢ [e | p <- l, Q] : T
    /// ```
    fn generator(
        &mut self,
        context: &Context,
        pattern: &Term,
        list: &Term,
        rest: &Term,
        type_: &Type,
    ) -> Follows {
        let a = self.unifier.unknown();
        self.premise(context, list, &Type::list(&a))?;
        self.under_pattern(context, pattern, &a, rest, type_)
    }

    /// ```text
    ///      Γ ⊢ e : σ
    /// ────────────────── Sig, with Gen above it and Inst below it, or inside it
    ///  Γ ⊢ (e :: σ) : σ
    /// ```
    fn signature(
        &mut self,
        context: &Context,
        term: &Term,
        inner: &Term,
        signature: &Scheme,
        type_: &Type,
    ) -> Follows {
        let signature = self.unifier.fill_blanks(signature);
        self.premise_at_scheme(context, inner, &signature)?;
        self.instance(term, &signature, type_)
    }

    /// Asks for `Γ ⊢ term : σ`, or for a premise from which Gen would give that.
    fn premise_at_scheme(&mut self, context: &Context, term: &Term, scheme: &Scheme) -> Follows {
        if !scheme.is_polymorphic() {
            return self.premise(context, term, &scheme.body);
        }
        let type_ = self.premise_of_any_scheme(context, term)?;
        self.generalises(context, &term.quoted(), &type_, scheme)
    }

    /// The name that a definition binds and its signature, if that has a `forall`.
    fn polymorphic_signature(&mut self, target: &Term) -> Option<(Name, Scheme)> {
        let Form::Annotated(signature) = &target.form else { return None };
        let Form::Binder { name, .. } = &target.parts[0].form else { return None };
        signature.is_polymorphic().then(|| (name.clone(), self.unifier.fill_blanks(signature)))
    }

    /// `p : A, binding Γₚ` and `Γ, Γₚ ⊢ body : T`
    fn under_pattern(
        &mut self,
        context: &Context,
        pattern: &Term,
        a: &Type,
        body: &Term,
        type_: &Type,
    ) -> Follows {
        let inner = context.with_types(&self.pattern(pattern, a)?);
        self.premise(&inner, body, type_)?;
        self.line_for_pattern(&inner, pattern, a)
    }

    /// A pattern needs no line of its own, but if it has one, that must be right.
    fn line_for_pattern(&mut self, context: &Context, pattern: &Term, type_: &Type) -> Follows {
        let is_about_it =
            |line: &Line| is_pattern_rule(line.key) && pattern.is_same(&line.judgement.term);
        match self.take_first(context, is_about_it)? {
            Some(line) => self.has_type(line, type_),
            None => Ok(()),
        }
    }

    /// The variables of a pattern that matches values of some type.
    pub fn pattern(&mut self, pattern: &Term, type_: &Type) -> Follows<Bound> {
        let expected = self.show(type_);
        let mut variables = Bound::new();
        if !self.matches(pattern, type_, &mut variables) {
            let pattern = pattern.descendants().find(|it| it.written.is_some()).unwrap_or(pattern);
            return self.wrong(format!(
                "needs {} to have the type {expected} here, and it cannot",
                pattern.quoted()
            ));
        }
        Ok(variables)
    }

    /// ```text
    ///                          C : A₁ → … → Aₙ → T, instantiated    each pᵢ : Aᵢ
    /// ────────────────────    ─────────────────────────────────────────────────── Pat
    ///  x : T, binding x : T              C p₁ … pₙ : T, binding all theirs
    /// ```
    fn matches(&mut self, pattern: &Term, type_: &Type, variables: &mut Bound) -> bool {
        let [a, b] = [(); 2].map(|()| self.unifier.unknown());
        // The type of the pattern, and that of each of its parts.
        let (own, of_parts) = match &pattern.form {
            Form::Binder { name, .. } | Form::Variable { name, .. } => {
                variables.push((name.clone(), type_.clone()));
                return true;
            }
            Form::Hole | Form::As => (a.clone(), vec![a; pattern.parts.len()]),
            Form::Literal(literal) => (literal_type(literal), Vec::new()),
            Form::Negate => (Type::base("Int"), vec![Type::base("Int")]),
            Form::Unit => (Type::base("()"), Vec::new()),
            Form::Constructor(_, scheme) => (self.unifier.instantiate(scheme), Vec::new()),
            Form::Apply => (b.clone(), vec![Type::function(&a, &b), a]),
            Form::Pair => (Type::pair(&a, &b), vec![a, b]),
            Form::List => (Type::list(&a), vec![a; pattern.parts.len()]),
            // A signature with a `forall` is compared with the name's scheme, by Let.
            Form::Annotated(signature) if signature.is_polymorphic() => (a.clone(), vec![a]),
            Form::Annotated(annotation) => {
                (self.unifier.fill_blanks(annotation).body, vec![type_.clone()])
            }
            _ => return false,
        };
        let mut parts = pattern.parts.iter().zip(&of_parts);
        self.unifier.unify(&own, type_)
            && parts.all(|(part, type_)| deeper(|| self.matches(part, type_, variables)))
    }
}

fn literal_type(literal: &Literal) -> Type {
    match literal {
        Literal::Int(_) => Type::base("Int"),
        Literal::Char(_) => Type::base("Char"),
        Literal::Text(_) => Type::list(&Type::base("Char")),
    }
}
