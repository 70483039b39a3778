//! From the clauses and signatures of a block to its bindings.

use rustc_hash::FxHashMap;

use super::builder::Builder;
use crate::diagnostic::Code;
use crate::diagnostic::words::{count, nearest, quote};
use crate::source::Span;
use crate::syntax::tree::*;

/// The left of `=`.
pub enum Head {
    /// A name, its inline signature, and its parameters.
    Function(Node<Name>, Option<TypeExprId>, Vec<PatternId>),
    /// A pattern.
    Pattern(PatternId),
}

/// An item of a block or a file, before clauses and signatures are gathered into bindings.
pub enum Item {
    /// `f, g :: T`
    Signature(Vec<Node<Name>>, TypeExprId),
    /// One equation: its head, its body and its whole text.
    Clause(Head, ExprId, Span),
    /// A `data` declaration.
    Data(DataDeclaration),
    /// A bare expression.
    Bare(ExprId),
}

impl Builder<'_> {
    /// Adds a binding that has one clause so far.
    pub fn binding(&mut self, head: Head, body: ExprId, span: Span) -> BindingId {
        match head {
            Head::Function(name, signature, patterns) => {
                let binder = self.tree.binder(name);
                self.tree.binders[binder].signature = signature;
                self.tree.binding(Target::Name(binder), Clause { patterns, body, span })
            }
            Head::Pattern(pattern) => self.tree.destructure(pattern, body, span),
        }
    }

    /// The head of `a <+> b = …`. Written as `f -1` or `f !x`, it is surely not meant to define the operator.
    pub(super) fn infix_head(
        &mut self,
        left: PatternId,
        operator: Node<Name>,
        right: PatternId,
    ) -> Head {
        let (before, after) = (&self.tree.patterns[left], self.tree.patterns[right].outer);
        let is_prefix = before.outer.end < operator.span.start
            && operator.span.end == after.start
            && matches!(operator.kind.as_str(), "-" | "!" | "~");
        let Pattern::Var(function) = before.kind else {
            return Head::Function(operator, None, vec![left, right]);
        };
        if !is_prefix {
            return Head::Function(operator, None, vec![left, right]);
        }
        let name = Node::new(self.tree.binders[function].name.clone(), before.span);
        let error = self.error(
            Code::Syntax,
            operator.span.to(after),
            format!("this would define the operator {}", quote(&operator.kind)),
        );
        self.diagnostics.push(error.advise(if operator.kind == "-" {
            "a negative pattern needs brackets, as in `f (-1)`"
        } else {
            "leave it out; every parameter is strict"
        }));
        Head::Function(name, None, vec![right])
    }

    /// Adds a clause to the function just above, if it is one of its clauses.
    fn extends(&mut self, above: BindingId, head: &Head, body: ExprId, span: Span) -> bool {
        let binding = &self.tree.bindings[above];
        let (Target::Name(binder), Head::Function(name, None, patterns)) = (&binding.target, head)
        else {
            return false;
        };
        if self.tree.binders[*binder].name != name.kind
            || binding.arity() == 0
            || patterns.is_empty()
        {
            return false;
        }
        if patterns.len() == binding.arity() {
            self.tree.bindings[above].clauses.push(Clause {
                patterns: patterns.clone(),
                body,
                span,
            });
        } else if !self.tree.broken.contains(&name.kind) {
            let is_bare_constructor = |pattern: &PatternId| matches!(&self.tree.patterns[*pattern].kind, Pattern::Constructor(name, fields) if fields.is_empty() && !["True", "False", "Nothing", "Nil"].contains(&name.as_str()));
            let longer = if patterns.len() > binding.arity() {
                patterns
            } else {
                &binding.clauses[0].patterns
            };
            let with_fields = |run: &[PatternId]| {
                self.tree.patterns[run[0]].outer.to(self.tree.patterns[run[run.len() - 1]].outer)
            };
            let runs = longer.windows(patterns.len().abs_diff(binding.arity()) + 1);
            let unbracketed = runs.rev().find(|run| is_bare_constructor(&run[0])).map(with_fields);
            let message = format!(
                "the clauses of {} have different numbers of parameters",
                quote(&name.kind)
            );
            let (first, later) =
                ((self.tree.binders[*binder].span, binding.arity()), (name.span, patterns.len()));
            // People forget a parameter far more often than they add one.
            let blames_first =
                binding.clauses.len() == 1 && first.1 < later.1 && unbracketed.is_none();
            let (blamed, other, which) =
                if blames_first { (first, later, "next") } else { (later, first, "first") };
            let error = self
                .error(Code::Arity, blamed.0, message)
                .here(format!("this one has {}", count(blamed.1, "parameter")));
            let advice = unbracketed.map(|span| {
                let whole = quote(&format!("({})", self.tree.source.slice(span)));
                format!("if a constructor is given its fields, they are one parameter, and need brackets: {whole}")
            });
            self.diagnostics.push(
                error.label(other.0, format!("the {which} has {}", other.1)).maybe_advise(advice),
            );
            self.tree.broken.insert(name.kind.clone());
        }
        true
    }

    /// Gathers the items of a local block into bindings.
    pub(super) fn block(&mut self, items: Vec<Item>, recursive: bool) -> Vec<BindingId> {
        let (bindings, unattached) = self.gather(items, recursive);
        unattached.into_iter().for_each(|(name, _)| self.lacks_definition(&name));
        bindings
    }

    /// Gathers adjacent clauses into functions and gives signatures to their binders. Also returns the
    /// signatures that found none. In a plain `let` a name may be bound again, and each has its own.
    pub fn gather(
        &mut self,
        items: Vec<Item>,
        recursive: bool,
    ) -> (Vec<BindingId>, Vec<(Node<Name>, TypeExprId)>) {
        let mut bindings: Vec<BindingId> = Vec::new();
        let mut signatures = Vec::new();
        let mut above = None;
        for item in items {
            match (item, above.take()) {
                (Item::Clause(head, body, span), Some(id))
                    if self.extends(id, &head, body, span) =>
                {
                    above = Some(id)
                }
                (Item::Clause(head, body, span), _) => {
                    above = Some(self.binding(head, body, span));
                    bindings.extend(above);
                }
                (Item::Signature(names, type_), _) => {
                    signatures.extend(names.into_iter().map(|name| (name, type_)))
                }
                (Item::Data(declaration), _) => self.tree.data.push(declaration),
                (Item::Bare(body), _) => bindings.push(self.tree.bare(body)),
            }
        }
        if !signatures.is_empty() {
            let mut defined: FxHashMap<Name, Vec<BinderId>> = FxHashMap::default();
            let named = bindings
                .iter()
                .map(|&id| &self.tree.bindings[id])
                .filter(|b| !matches!(b.target, Target::Bare(_)));
            for &binder in named.flat_map(Binding::binders) {
                defined.entry(self.tree.binders[binder].name.clone()).or_default().push(binder);
            }
            signatures.retain(|(name, type_)| {
                let Some(binders) = defined.get(&name.kind) else { return true };
                let next = binders.partition_point(|&binder| {
                    !recursive && self.tree.binders[binder].span < name.span
                });
                self.attach(name, *type_, binders[next.min(binders.len() - 1)]);
                false
            });
        }
        (bindings, signatures)
    }

    fn attach(&mut self, name: &Node<Name>, signature: TypeExprId, binder: BinderId) {
        let first = *self.tree.binders[binder].signature.get_or_insert(signature);
        if first != signature {
            let error = self.error(
                Code::Duplicate,
                name.span,
                format!("{} has two signatures", quote(&name.kind)),
            );
            self.diagnostics.push(
                error
                    .here("one is here")
                    .label(self.tree.types[first].span, "and this is the other"),
            );
        }
    }

    /// Reports a signature that has no definition.
    pub fn lacks_definition(&mut self, name: &Node<Name>) {
        if self.tree.broken.insert(name.kind.clone()) {
            let recent = self
                .tree
                .binders
                .iter()
                .rev()
                .take(if self.diagnostics.len() < 100 { 2000 } else { 0 })
                .filter(|(_, binder)| binder.binding.is_some() && binder.signature.is_none());
            let advice = match nearest(&name.kind, recent.map(|(_, binder)| binder.name.as_str())) {
                Some(near) => format!("did you mean {}?", quote(near)),
                None => format!("add a line that starts `{} … =`", standalone(&name.kind)),
            };
            let message = format!("{} has a signature but no definition", quote(&name.kind));
            let error = self
                .error(Code::Unbound, name.span, message)
                .here("nothing in this block defines it");
            self.diagnostics.push(error.advise(advice));
        }
    }
}
