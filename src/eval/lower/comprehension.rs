//! Lowering comprehensions. `[e | p <- xs, rest]` is `concatMap f xs`, where `f p = [e | rest]` and `f _ = []`.

use super::call::{Callee, Term};
use super::clause::{Matching, wrap};
use super::{At, Lowerer};
use crate::eval::value::{Tag, Value};
use crate::eval::walker::leaf::{constant, local};
use crate::eval::walker::{Code, data, let_};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::tree::{ExprId, PatternId, Qualifier};

impl Lowerer<'_> {
    /// A call of one of the prelude's functions with all its arguments.
    pub(super) fn library_call(
        &mut self,
        name: &str,
        arguments: &[Term],
        span: Span,
        at: At,
    ) -> Code {
        self.call(
            Callee::Known(self.program.library[name], arguments.len(), None),
            arguments,
            span,
            at,
        )
    }

    pub(super) fn comprehension(
        &mut self,
        element: ExprId,
        qualifiers: &[Qualifier],
        at: At,
    ) -> Code {
        let Some((first, rest)) = qualifiers.split_first() else {
            let fields = [Term::Expr(element), Term::Ready(constant(Value::NIL))];
            return data::construct(Tag::CONS, self.row(&fields, at), at.free);
        };
        deeper(|| match first {
            Qualifier::Generator(pattern, list) => {
                let function = self.for_each_match(*pattern, element, rest, at);
                let arguments = [Term::Ready(local(at.free)), Term::Expr(*list)];
                let call = self.library_call(
                    "concatMap",
                    &arguments,
                    self.tree.exprs[*list].span,
                    at.above(1),
                );
                let_(at.free, function, call)
            }
            Qualifier::Guard(condition) => {
                let then = self.comprehension(element, rest, at);
                self.branch(&Term::Expr(*condition), [then, constant(Value::NIL)], at)
            }
            Qualifier::Let(block) => {
                let mut steps = Vec::new();
                let at = block
                    .iter()
                    .fold(at, |at, &binding| self.plain_binding(binding, &mut steps, at));
                wrap(steps, self.comprehension(element, rest, at))
            }
        })
    }

    /// The closure that a generator applies to each element of its list.
    fn for_each_match(
        &mut self,
        pattern: PatternId,
        element: ExprId,
        rest: &[Qualifier],
        at: At,
    ) -> Code {
        let tag = self.program.add_shape(self.function_name(), 0);
        let fields = self.define(tag, 1, Vec::new(), 0, |this, at| {
            let (mut steps, otherwise) = (Vec::new(), &constant(Value::NIL));
            let mut matching = Matching { steps: &mut steps, at, otherwise };
            this.pattern(pattern, 1, &mut matching);
            let at = matching.at;
            wrap(steps, this.comprehension(element, rest, at))
        });
        data::construct(tag, fields, at.free)
    }
}
