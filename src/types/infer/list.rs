//! The typing rules for lists, ranges and comprehensions.

use super::engine::Engine;
use crate::syntax::tree::{Elements, ExprId, Qualifier};
use crate::syntax::walk::Part;
use crate::types::store::{BOOL_TYPE, CHAR_TYPE, INT_TYPE, Type};

impl Engine<'_> {
    /// Every element has the same type.
    pub(super) fn list(&mut self, elements: &[ExprId]) -> Type {
        let mut shared = None;
        for &element in elements {
            let found = self.infer(element);
            self.agree(&mut shared, found, Part::Expr(element));
        }
        let element = shared.unwrap_or_else(|| self.fresh());
        self.env.store.list(element)
    }

    /// ```text
    ///  each Γ ⊢ eᵢ : T     T is Char if some eᵢ is a character, else Int
    /// ─────────────────────────────────────────────────────────────────── Range
    ///                     Γ ⊢ [e1, e2 .. e3] : [T]
    /// ```
    pub(super) fn range(&mut self, bounds: &[ExprId], elements: Elements) -> Type {
        let element = if elements == Elements::Chars { CHAR_TYPE } else { INT_TYPE };
        for &bound in bounds {
            self.check(bound, element);
        }
        self.env.store.list(element)
    }

    /// ```text
    ///  each Γ, Γ1, …, Γᵢ₋₁ ⊢ qᵢ, binding Γᵢ     Γ, Γ1, …, Γn ⊢ e : T
    /// ─────────────────────────────────────────────────────────────── Comp
    ///                  Γ ⊢ [e | q1, …, qn] : [T]
    /// ```
    pub(super) fn comprehension(&mut self, element: ExprId, qualifiers: &[Qualifier]) -> Type {
        let element = self.with_own_type_variables(|this| {
            for qualifier in qualifiers {
                this.qualifier(qualifier);
            }
            this.infer(element)
        });
        self.env.store.list(element)
    }

    /// ```text
    ///  Γ ⊢ e : L     L ~ [α]     p : α, binding Γ'       Γ ⊢ c : Bool
    /// ─────────────────────────────────────────────     ──────────────
    ///            Γ ⊢ p <- e, binding Γ'                     Γ ⊢ c
    ///
    ///                  Γ ⊢ e : T
    /// ─────────────────────────────────────────────
    ///  Γ ⊢ let x = e, binding x : generalise(Γ, T)
    /// ```
    fn qualifier(&mut self, qualifier: &Qualifier) {
        match qualifier {
            Qualifier::Generator(pattern, list) => {
                let element = self.fresh();
                let needed = self.env.store.list(element);
                self.check(*list, needed);
                self.pattern_in(&mut Some(element), *pattern);
            }
            Qualifier::Guard(condition) => self.check(*condition, BOOL_TYPE),
            Qualifier::Let(bindings) => {
                for &binding in bindings {
                    self.group(&[binding], false);
                }
            }
        }
    }
}
