//! Lowering recursive bindings. A recursive value becomes a *thunk*: a closure with no parameters,
//! whose first field keeps its result.

use super::call::{Argument, Callee};
use super::clause::{Prefix, wrap};
use super::{Location, Lowerer, Position, SlotContents};
use crate::eval::program::TopLevel;
use crate::eval::value::{Tag, Value};
use crate::eval::walker::assign::let_;
use crate::eval::walker::data::construct;
use crate::eval::walker::recursive;
use crate::eval::walker::subtree::{Subtree, constant, local};
use crate::syntax::tree::*;

impl Lowerer<'_> {
    /// Adds the code for bindings that use one another. The values among them are computed in
    /// order, except that one which another needs sooner is computed then.
    pub(super) fn recursive_group(
        &mut self,
        members: &[BindingId],
        prefixes: &mut Vec<Prefix>,
        at: Position,
    ) -> Position {
        if let [only] = members
            && self.arity(*only) > 0
        {
            return self.local_function(*only, prefixes, at);
        }

        let tags: Vec<Tag> = members.iter().map(|&member| self.new_tag(member)).collect();
        for ((slot, &member), &tag) in (at.free..).zip(members).zip(&tags) {
            let binding = &self.tree.bindings[member];
            let arity = self.arity(member);
            for (field, &binder) in (0..).zip(binding.binders()) {
                let field = matches!(binding.target, Target::Pattern(..)).then_some(field);
                let contents = if arity > 0 {
                    SlotContents::Closure(tag, arity)
                } else {
                    SlotContents::Thunk(field)
                };
                self.set_slot(binder, slot, contents);
            }
        }
        let closures = members
            .iter()
            .zip(tags)
            .map(|(&member, tag)| (tag, self.binding(member, tag)))
            .collect();
        prefixes.push(Box::new(move |then| recursive::closures(at.free, closures, then)));

        let at = at.above(members.len());
        for &member in members {
            if self.arity(member) > 0 {
                continue;
            }
            let binder = self.tree.bindings[member].binders()[0];
            let forced = self.force(binder, self.tree.binders[binder].span, at);
            prefixes.push(self.assign(at.free, forced, None));
        }
        at
    }

    /// Lowers `recfun x = e`. Such a value may be a field of its own constructors, as in
    /// `recfun ones = Cons 1 ones`. Each of those mentions is a *knot*: it is left blank while the
    /// value is built, and then pointed back at the value.
    pub(super) fn recursive_value(&mut self, id: BindingId, at: Position) -> Subtree {
        let binding = &self.tree.bindings[id];
        let binder = binding.binders()[0];
        let body = binding.clauses[0].body;
        let mut prefixes = Vec::new();
        if self.arity(id) > 0 {
            self.local_function(id, &mut prefixes, at);
            return match self.location(binder) {
                Location::Static(TopLevel::Function(tag, _)) => constant(Value::bare(tag)),
                _ => wrap(prefixes, local(at.free)),
            };
        }

        let tag = self.new_tag(id);
        self.set_slot(binder, at.free, SlotContents::Thunk(None));
        let mut paths = Vec::new();
        self.find_knots(body, binder, &mut Vec::new(), &mut paths);
        let fields = self.define(tag, 0, vec![binder], 1, |this, at| {
            let value = this.expr(body, at.inner());
            this.assign(at.free, value, None)(recursive::knot(at.free, paths))
        });
        let site = self.site(self.tree.binders[binder].span);
        let_(at.free, construct(tag, fields, at.free), recursive::force(at.free, site))
    }

    /// Finds the mentions of `binder` that are inside nothing but constructors, and adds the path
    /// of field indices to each to `paths`. `path` leads to `expr`.
    fn find_knots(
        &mut self,
        expr: ExprId,
        binder: BinderId,
        path: &mut Vec<u32>,
        paths: &mut Vec<Vec<u32>>,
    ) {
        const DEEPEST: usize = 64;
        if let Expr::Var(_, Some(mentioned)) = self.tree.exprs[expr].kind
            && mentioned == binder
            && !path.is_empty()
        {
            self.knots.insert(expr);
            paths.push(path.clone());
        }
        let mut head = expr;
        while let Expr::Apply(function, _) | Expr::Binary(function, _) = self.tree.exprs[head].kind
        {
            head = function;
        }
        if path.len() < DEEPEST
            && matches!(self.tree.exprs[head].kind, Expr::Constructor(_))
            && let (Callee::Constructor(_), fields) = self.spine(expr)
        {
            for (index, field) in (0..).zip(fields) {
                let Argument::Expr(field) = field else { continue };
                path.push(index);
                self.find_knots(field, binder, path, paths);
                path.pop();
            }
        }
    }
}
