//! The typing rules for expressions, one function each.

use super::engine::Engine;
use super::equation::Reason;
use super::introduction::Introduction;
use super::observer::Event;
use super::problem::Problem;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::head::SUM;
use crate::types::store::{BOOL_TYPE, CHAR_TYPE, INT_TYPE, STRING_TYPE, Type};

/// The type of a constant.
pub fn literal_type(literal: &Literal) -> Type {
    match literal {
        Literal::Int(_) => INT_TYPE,
        Literal::Char(_) => CHAR_TYPE,
        Literal::Text(_) => STRING_TYPE,
    }
}

impl Engine<'_> {
    /// W(Γ, e): the most general type of an expression.
    pub(super) fn infer(&mut self, expr: ExprId) -> Type {
        self.by_rule(Part::Expr(expr), |this| this.rule(expr))
    }

    /// Infers an expression whose type must be `needed`.
    pub(super) fn check(&mut self, expr: ExprId, needed: Type) {
        let found = self.infer(expr);
        self.require(needed, found, Part::Expr(expr), Reason::Context);
    }

    /// Chooses the typing rule by the form of the expression.
    fn rule(&mut self, expr: ExprId) -> Type {
        match &self.tree.exprs[expr].kind {
            Expr::Literal(literal) => literal_type(literal),
            Expr::Var(name, binder) => self.variable(expr, name, *binder),
            Expr::Constructor(name) => self.constructor(Part::Expr(expr), name),
            Expr::Hole => self.hole(expr),
            Expr::Anything => self.fresh(),
            Expr::Apply(function, arguments) => {
                match Introduction::at(expr, self.tree, self.env, self.scope) {
                    Some(Introduction::Pair) => self.tuple(arguments),
                    Some(side) => self.injection(side, arguments[0]),
                    None => self.application(expr, *function, arguments),
                }
            }
            Expr::Binary(operator, operands) => self.application(expr, *operator, operands),
            Expr::LeftSection(operator, left) => self.application(expr, *operator, &[*left]),
            Expr::RightSection(operator, right) => self.right_section(expr, *operator, *right),
            Expr::Negate(operand) => self.negation(*operand),
            Expr::Lambda(clause) => self.lambda(clause),
            Expr::Recfun(binding) => self.recfun(*binding),
            Expr::Let(bindings, body) => self.let_(bindings, *body),
            Expr::LetRec(bindings, body) | Expr::Where(bindings, body) => {
                self.letrec(bindings, *body)
            }
            Expr::If(condition, branches) => self.if_(*condition, branches),
            Expr::Case(subject, alternatives) => self.case(*subject, alternatives),
            Expr::Guards(guards) => self.guards(guards),
            Expr::Tuple(parts) => self.tuple(parts),
            Expr::List(elements) => self.list(elements),
            Expr::Range(bounds, elements) => self.range(bounds, *elements),
            Expr::Comprehension(element, qualifiers) => self.comprehension(*element, qualifiers),
            Expr::Annotated(inner, signature) => self.annotated(*inner, *signature),
        }
    }

    /// ```text
    ///  x : ∀a. T  ∈  Γ     α fresh
    /// ───────────────────────────── Var
    ///      Γ ⊢ x : T[a := α]
    /// ```
    fn variable(&mut self, expr: ExprId, name: &Name, binder: Option<BinderId>) -> Type {
        let global =
            || self.look_up(&self.scope.values, name).map(|global| self.env.globals[global].scheme);
        match binder.map(|binder| self.context.get(binder)).or_else(global) {
            Some(scheme) => self.instantiate(scheme),
            None if name.starts_with('_') => self.hole(expr),
            None => self.unbound(Part::Expr(expr)),
        }
    }

    /// A constructor is a variable whose scheme comes from its `data` declaration.
    pub(super) fn constructor(&mut self, place: Part, name: &Name) -> Type {
        match self.look_up(&self.scope.constructors, name) {
            Some(constructor) => self.instantiate(self.env.constructors[constructor].scheme),
            None => self.unbound(place),
        }
    }

    /// ```text
    ///  Γ ⊢ f : F     Γ ⊢ e : A     F ~ A → α     α fresh
    /// ─────────────────────────────────────────────────── App
    ///                    Γ ⊢ f e : α
    /// ```
    fn application(&mut self, call: ExprId, function: ExprId, arguments: &[ExprId]) -> Type {
        let mut type_ = self.infer(function);
        for (index, &argument) in arguments.iter().enumerate() {
            let argument_type = self.infer(argument);
            let result = self.fresh();
            let use_ = self.env.store.function(argument_type, result);
            self.require(type_, use_, Part::Expr(argument), Reason::Argument(call, index));
            type_ = result;
        }
        type_
    }

    /// `(+ e)` is `\x -> x + e`.
    fn right_section(&mut self, call: ExprId, operator: ExprId, right: ExprId) -> Type {
        let (operator_type, right_type) = (self.infer(operator), self.infer(right));
        let (left, result) = (self.fresh(), self.fresh());
        let use_ = self.env.store.curried(&[left, right_type], result);
        self.require(operator_type, use_, Part::Expr(right), Reason::Argument(call, 1));
        self.env.store.function(left, result)
    }

    /// ```text
    ///  Γ, x : α ⊢ e : T     α fresh
    /// ────────────────────────────── Lam
    ///     Γ ⊢ λx. e : α → T
    /// ```
    fn lambda(&mut self, clause: &Clause) -> Type {
        self.function(std::slice::from_ref(clause))
    }

    /// ```text
    ///  Γ, x : α, f : β ⊢ e : T     β ~ α → T     α, β fresh
    /// ────────────────────────────────────────────────────── Recfun
    ///              Γ ⊢ recfun f x = e : α → T
    /// ```
    fn recfun(&mut self, id: BindingId) -> Type {
        let binding = &self.tree.bindings[id];
        let itself = binding.binders()[0];
        if self.tree.binders[itself].signature.is_some() {
            self.recursive_block(&[id]);
            return self.instantiate(self.context.get(itself));
        }
        let Clause { patterns, body, .. } = &binding.clauses[0];
        self.with_own_type_variables(|this| {
            let parameters: Vec<_> =
                patterns.iter().map(|&pattern| this.pattern(pattern)).collect();
            let assumed = this.fresh();
            this.assume(itself, assumed);
            let result = this.infer(*body);
            let found = this.env.store.curried(&parameters, result);
            this.require(assumed, found, Part::Expr(*body), Reason::Shape(id));
            found
        })
    }

    /// ```text
    ///  Γ ⊢ e1 : T1     Γ, x : generalise(Γ, T1) ⊢ e2 : T2
    /// ──────────────────────────────────────────────────── Let
    ///            Γ ⊢ let x = e1 in e2 : T2
    /// ```
    fn let_(&mut self, bindings: &[BindingId], body: ExprId) -> Type {
        for &binding in bindings {
            self.group(&[binding], false);
        }
        self.infer(body)
    }

    /// As `Let`, but each variable is in scope, monomorphic, while its own group is checked.
    fn letrec(&mut self, bindings: &[BindingId], body: ExprId) -> Type {
        self.recursive_block(bindings);
        self.infer(body)
    }

    /// ```text
    ///  Γ ⊢ c : C     C ~ Bool     Γ ⊢ a : A     Γ ⊢ b : B     A ~ B
    /// ────────────────────────────────────────────────────────────── If
    ///                  Γ ⊢ if c then a else b : A
    /// ```
    fn if_(&mut self, condition: ExprId, [then, otherwise]: &[ExprId; 2]) -> Type {
        self.check(condition, BOOL_TYPE);
        let type_ = self.infer(*then);
        self.check(*otherwise, type_);
        type_
    }

    /// ```text
    ///  Γ ⊢ e : S     each pᵢ : S, binding Γᵢ     each Γ, Γᵢ ⊢ eᵢ : T
    /// ─────────────────────────────────────────────────────────────── Case
    ///                Γ ⊢ case e of pᵢ → eᵢ : T
    /// ```
    fn case(&mut self, subject: ExprId, alternatives: &[Clause]) -> Type {
        let subject = self.infer(subject);
        self.clauses(alternatives, &mut [Some(subject)], None)
    }

    /// Every condition is a `Bool`, and every result has the same type.
    fn guards(&mut self, guards: &[(ExprId, ExprId)]) -> Type {
        let mut shared = None;
        for &(condition, result) in guards {
            self.check(condition, BOOL_TYPE);
            let found = self.infer(result);
            self.agree(&mut shared, found, Part::Expr(result));
        }
        shared.unwrap_or_else(|| self.fresh())
    }

    /// ```text
    ///  Γ ⊢ a : A     Γ ⊢ b : B
    /// ───────────────────────── Pair
    ///    Γ ⊢ (a, b) : A × B
    /// ```
    fn tuple(&mut self, parts: &[ExprId]) -> Type {
        let types: Vec<_> = parts.iter().map(|&part| self.infer(part)).collect();
        self.env.store.tuple(&types)
    }

    /// ```text
    ///  Γ ⊢ e : T     α fresh         Γ ⊢ e : T     α fresh
    /// ─────────────────────── Inl   ─────────────────────── Inr
    ///    Γ ⊢ Inl e : T + α             Γ ⊢ Inr e : α + T
    /// ```
    fn injection(&mut self, side: Introduction, inner: ExprId) -> Type {
        let (own, other) = (self.infer(inner), self.fresh());
        let sides = if side == Introduction::Inl { [own, other] } else { [other, own] };
        self.env.store.apply(SUM, &sides)
    }

    /// `-a` takes an integer and gives one.
    fn negation(&mut self, operand: ExprId) -> Type {
        self.check(operand, INT_TYPE);
        INT_TYPE
    }

    /// `e :: T` is `let x :: T = e in x`.
    fn annotated(&mut self, inner: ExprId, signature: TypeExprId) -> Type {
        let scheme = self.against_signature(signature, |this, claimed| this.check(inner, claimed));
        self.instantiate(scheme)
    }

    /// A hole has whatever type its place needs, and reports it.
    fn hole(&mut self, expr: ExprId) -> Type {
        let needed = self.fresh();
        self.problems.push(Problem::Hole(expr, needed));
        self.tell(Event::Refused("is a hole"));
        needed
    }
}
