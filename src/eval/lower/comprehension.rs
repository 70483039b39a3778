//! Lowering comprehensions. `[e | p <- xs, rest]` is `concatMap f xs`, where `f p = [e | rest]` and
//! `f _ = []`.

use super::call::{Argument, Callee};
use super::clause::{Matching, wrap};
use super::{Lowerer, Position};
use crate::eval::value::{Tag, Value};
use crate::eval::walker::assign::let_;
use crate::eval::walker::data;
use crate::eval::walker::subtree::{Subtree, constant, local};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::tree::{ExprId, PatternId, Qualifier};

impl Lowerer<'_> {
    /// A call of one of the prelude's functions with all its arguments.
    pub(super) fn library_call(
        &mut self,
        name: &str,
        arguments: &[Argument],
        span: Span,
        at: Position,
    ) -> Subtree {
        let callee = Callee::Known(self.program.library[name], arguments.len(), None);
        self.call(callee, arguments, span, at)
    }

    /// Lowers `[element | qualifiers]`.
    pub(super) fn comprehension(
        &mut self,
        element: ExprId,
        qualifiers: &[Qualifier],
        at: Position,
    ) -> Subtree {
        let Some((first, rest)) = qualifiers.split_first() else {
            let fields = [Argument::Expr(element), Argument::Ready(constant(Value::NIL))];
            return self.construct(Tag::CONS, &fields, at);
        };
        deeper(|| match first {
            Qualifier::Generator(pattern, list) => {
                let function = self.for_each_match(*pattern, element, rest, at);
                let arguments = [Argument::Ready(local(at.free)), Argument::Expr(*list)];
                let span = self.tree.exprs[*list].span;
                let call = self.library_call("concatMap", &arguments, span, at.above(1));
                let_(at.free, function, call)
            }
            Qualifier::Guard(condition) => {
                let then = self.comprehension(element, rest, at);
                self.branch(&Argument::Expr(*condition), [then, constant(Value::NIL)], at)
            }
            Qualifier::Let(block) => {
                let mut prefixes = Vec::new();
                let at = block
                    .iter()
                    .fold(at, |at, &binding| self.plain_binding(binding, &mut prefixes, at));
                wrap(prefixes, self.comprehension(element, rest, at))
            }
        })
    }

    /// The closure that a generator applies to each element of its list.
    fn for_each_match(
        &mut self,
        pattern: PatternId,
        element: ExprId,
        rest: &[Qualifier],
        at: Position,
    ) -> Subtree {
        let tag = self.program.add_tag(self.function_name(), 0);
        let fields = self.define(tag, 1, Vec::new(), 0, |this, at| {
            let mut prefixes = Vec::new();
            let otherwise = &constant(Value::NIL);
            let mut matching = Matching { prefixes: &mut prefixes, at, otherwise };
            this.pattern(pattern, 1, &mut matching);
            let at = matching.at;
            wrap(prefixes, this.comprehension(element, rest, at))
        });
        data::construct(tag, fields, at.free)
    }
}
