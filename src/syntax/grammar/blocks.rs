//! Gathers the clauses and signatures of a block into its bindings.

use rustc_hash::FxHashMap;

use super::builder::Builder;
use crate::diagnostic::words::{count, nearest, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::tree::*;

/// A signature with no definition is compared with this many binders, for a misspelling.
const BINDERS_COMPARED: usize = 2000;
/// After this many errors no more misspellings are looked for, so that the search stays linear.
const ERRORS_ADVISED: usize = 100;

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
    /// A `data` declaration or a synonym. It is boxed because it is large and rare.
    Data(Box<DataDeclaration>),
    /// A bare expression.
    Bare(ExprId),
}

/// Which of a block's bindings each of them sees.
#[derive(Clone, Copy, PartialEq)]
pub enum Scoping {
    /// Only the earlier ones, as in `let`. A name may be bound again.
    Sequential,
    /// All of them, as in `letrec`, `where` and the top level.
    Recursive,
}

/// The bindings of a block.
pub struct Gathered {
    /// In the order that they were written.
    pub bindings: Vec<BindingId>,
    /// The signatures of names that the block does not define.
    pub lone_signatures: Vec<(Node<Name>, TypeExprId)>,
}

impl Builder<'_> {
    /// Gathers the items of a local block, where every signature needs a definition.
    pub(super) fn local_block(&mut self, items: Vec<Item>, scoping: Scoping) -> Vec<BindingId> {
        let gathered = self.gather(items, scoping);
        for (name, _) in &gathered.lone_signatures {
            self.report_missing_definition(name);
        }
        gathered.bindings
    }

    /// Joins adjacent clauses into functions, and gives signatures to their binders.
    pub fn gather(&mut self, items: Vec<Item>, scoping: Scoping) -> Gathered {
        let mut bindings = Vec::new();
        let mut signatures = Vec::new();
        // The binding whose clause was the last item.
        let mut above = None;
        for item in items {
            match (item, above.take()) {
                (
                    Item::Clause(Head::Function(name, None, patterns), body, span),
                    Some(function),
                ) if !patterns.is_empty() && self.is_function_named(function, &name.kind) => {
                    self.add_clause(function, &name, Clause { patterns, body, span });
                    above = Some(function);
                }
                (Item::Clause(head, body, span), _) => {
                    let binding = self.binding(head, body, span);
                    bindings.push(binding);
                    above = Some(binding);
                }
                (Item::Signature(names, type_), _) => {
                    signatures.extend(names.into_iter().map(|name| (name, type_)))
                }
                (Item::Data(declaration), _) => self.tree.data.push(*declaration),
                (Item::Bare(body), _) => bindings.push(self.tree.bare(body)),
            }
        }
        let lone_signatures = self.attach_all(signatures, &bindings, scoping);
        Gathered { bindings, lone_signatures }
    }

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

    /// The head of `a <+> b = …`. Spaced as `f -1` or `f !x`, it is surely meant to define `f`.
    pub(super) fn infix_head(
        &mut self,
        left: PatternId,
        operator: Node<Name>,
        right: PatternId,
    ) -> Head {
        let before = &self.tree.patterns[left];
        let after = self.tree.patterns[right].outer;
        let looks_prefix = before.outer.end < operator.span.start
            && operator.span.end == after.start
            && matches!(operator.kind.as_str(), "-" | "!" | "~");
        let (Pattern::Var(function), true) = (&before.kind, looks_prefix) else {
            return Head::Function(operator, None, vec![left, right]);
        };

        let name = Node::new(self.tree.binders[*function].name.clone(), before.span);
        let message = format!("this would define the operator {}", quote(&operator.kind));
        let advice = match operator.kind.as_str() {
            "-" => "a negative pattern needs brackets, as in `f (-1)`",
            _ => "leave it out; every parameter is strict",
        };
        let error = self.error(Code::Syntax, operator.span.to(after), message).advise(advice);
        self.diagnostics.push(error);
        Head::Function(name, None, vec![right])
    }

    fn is_function_named(&self, binding: BindingId, name: &Name) -> bool {
        let binding = &self.tree.bindings[binding];
        let Target::Name(binder) = binding.target else { return false };
        binding.arity() > 0 && self.tree.binders[binder].name == *name
    }

    /// Adds a later clause to a function, unless it has another number of parameters.
    fn add_clause(&mut self, function: BindingId, name: &Node<Name>, clause: Clause) {
        if clause.patterns.len() == self.tree.bindings[function].arity() {
            self.tree.bindings[function].clauses.push(clause);
        } else if self.tree.broken.insert(name.kind.clone()) {
            let error = self.unequal_clauses(&self.tree.bindings[function], name, &clause.patterns);
            self.diagnostics.push(error);
        }
    }

    /// The error for a later clause, called `name`, whose parameters are too many or too few.
    fn unequal_clauses(
        &self,
        function: &Binding,
        name: &Node<Name>,
        later: &[PatternId],
    ) -> Diagnostic {
        let first = &function.clauses[0].patterns[..];
        let first_name = self.tree.binders[function.binders()[0]].span;
        let longer = if later.len() > first.len() { later } else { first };
        let unbracketed = self.constructor_and_fields(longer, later.len().abs_diff(first.len()));

        let message =
            format!("the clauses of {} have different numbers of parameters", quote(&name.kind));
        let blame = |span, parameters: &[PatternId]| {
            let label = format!("this one has {}", count(parameters.len(), "parameter"));
            self.error(Code::Arity, span, message).here(label)
        };
        // People forget a parameter far more often than they add one.
        let blames_first =
            function.clauses.len() == 1 && first.len() < later.len() && unbracketed.is_none();
        let error = if blames_first {
            blame(first_name, first).label(name.span, format!("the next has {}", later.len()))
        } else {
            blame(name.span, later).label(first_name, format!("the first has {}", first.len()))
        };
        error.maybe_advise(unbracketed.map(|span| {
            format!(
                "if a constructor is given its fields, they are one parameter, \
                 and need brackets: {}",
                quote(&format!("({})", self.tree.source.slice(span)))
            )
        }))
    }

    /// The last run of parameters that could be a constructor and that many fields: `Just x`.
    fn constructor_and_fields(&self, parameters: &[PatternId], fields: usize) -> Option<Span> {
        let patterns = &self.tree.patterns;
        let may_take_fields = |pattern: PatternId| match &patterns[pattern].kind {
            Pattern::Constructor(name, given) => {
                given.is_empty() && !["True", "False", "Nothing", "Nil"].contains(&name.as_str())
            }
            _ => false,
        };
        let run = parameters.windows(1 + fields).rfind(|run| may_take_fields(run[0]))?;
        Some(patterns[run[0]].outer.to(patterns[run[fields]].outer))
    }

    /// Gives each signature to the binder of its name, and returns those that found none.
    fn attach_all(
        &mut self,
        mut signatures: Vec<(Node<Name>, TypeExprId)>,
        bindings: &[BindingId],
        scoping: Scoping,
    ) -> Vec<(Node<Name>, TypeExprId)> {
        if signatures.is_empty() {
            return signatures;
        }
        let mut defined: FxHashMap<Name, Vec<BinderId>> = FxHashMap::default();
        let named = bindings.iter().map(|&id| &self.tree.bindings[id]).filter(|it| !it.is_bare());
        for &binder in named.flat_map(Binding::binders) {
            defined.entry(self.tree.binders[binder].name.clone()).or_default().push(binder);
        }
        signatures.retain(|(name, type_)| {
            let Some(binders) = defined.get(&name.kind) else { return true };
            // Where a name may be bound again, a signature belongs to the next binding of it.
            let next = binders.partition_point(|&binder| {
                scoping == Scoping::Sequential && self.tree.binders[binder].span < name.span
            });
            self.attach(name, *type_, binders[next.min(binders.len() - 1)]);
            false
        });
        signatures
    }

    fn attach(&mut self, name: &Node<Name>, signature: TypeExprId, binder: BinderId) {
        let first = *self.tree.binders[binder].signature.get_or_insert(signature);
        if first != signature {
            let message = format!("{} has two signatures", quote(&name.kind));
            let error = self
                .error(Code::Duplicate, name.span, message)
                .here("one is here")
                .label(self.tree.types[first].span, "and this is the other");
            self.diagnostics.push(error);
        }
    }

    /// Reports a signature that has no definition, unless its definition could not be read.
    pub fn report_missing_definition(&mut self, name: &Node<Name>) {
        if !self.tree.broken.insert(name.kind.clone()) {
            return;
        }
        let compared = if self.diagnostics.len() < ERRORS_ADVISED { BINDERS_COMPARED } else { 0 };
        let recent = self.tree.binders.iter().rev().take(compared).map(|(_, binder)| binder);
        let unsigned = recent.filter(|it| it.binding.is_some() && it.signature.is_none());
        let advice = match nearest(&name.kind, unsigned.map(|binder| binder.name.as_str())) {
            Some(near) => format!("did you mean {}?", quote(near)),
            None => format!("add a line that starts `{} … =`", standalone(&name.kind)),
        };
        let message = format!("{} has a signature but no definition", quote(&name.kind));
        let error = self
            .error(Code::Unbound, name.span, message)
            .here("nothing in this block defines it")
            .advise(advice);
        self.diagnostics.push(error);
    }
}
