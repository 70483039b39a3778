//! The definitions of a text, with their types and places.

use rustc_hash::FxHashMap;

use super::analysis::Typed;
use super::document::Document;
use super::mentions::Symbol;
use crate::source::Span;
use crate::syntax::tree::*;
use crate::types::scheme::Scheme;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A variable that is not known to be a function.
    Value,
    /// A variable whose type is a function type.
    Function,
    /// A data constructor.
    Constructor,
    /// A type.
    Type,
    /// A reserved word.
    Keyword,
}

/// One definition.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Its name, in brackets if it is an operator.
    pub name: String,
    /// What it defines.
    pub kind: Kind,
    /// Its type, if no error puts that in doubt.
    pub type_: Option<String>,
    /// All its text, with a signature that stands just above.
    pub span: Span,
    /// Its name, where that is first written in a clause.
    pub name_span: Span,
    /// Its local definitions, or its constructors.
    pub children: Vec<Definition>,
}

/// Local definitions are listed to this depth.
const DEPTH: usize = 8;

/// The bindings directly inside each binding. Those of the top level are under `None`.
type Children = FxHashMap<Option<BindingId>, Vec<BindingId>>;

impl Document {
    /// The top-level definitions and types, in order, including those with errors.
    pub fn definitions(&mut self) -> Vec<Definition> {
        let typed = self.typed();
        let mut children = Children::default();
        for &binding in &typed.nesting.bindings {
            children.entry(typed.nesting.parent(binding)).or_default().push(binding);
        }

        let mut all = typed.definitions_in(None, &children, DEPTH);
        all.extend(typed.tree.assumptions.iter().map(|&binder| typed.variable(binder, Vec::new())));
        all.extend(typed.tree.data.iter().map(|data| typed.data(data)));
        // A name that was made up to repair a syntax error has an empty span.
        all.retain(|it| it.name_span.start < it.name_span.end);
        all.sort_by_key(|it| it.name_span);
        all
    }
}

impl Typed<'_> {
    /// The kind of a variable that has this scheme.
    pub fn kind(&self, scheme: Option<Scheme>) -> Kind {
        match scheme.and_then(|scheme| self.env.store.as_function(scheme.body)) {
            Some(_) => Kind::Function,
            None => Kind::Value,
        }
    }

    fn definitions_in(
        &self,
        parent: Option<BindingId>,
        children: &Children,
        depth: usize,
    ) -> Vec<Definition> {
        let mut definitions = Vec::new();
        if depth == 0 {
            return definitions;
        }
        for &id in children.get(&parent).into_iter().flatten() {
            let binding = &self.tree.bindings[id];
            // A pattern may bind several names. Its local definitions go under the first.
            let mut locals = self.definitions_in(Some(id), children, depth - 1);
            for &binder in binding.binders() {
                if !binding.is_bare() && !self.tree.binders[binder].name.is_empty() {
                    definitions.push(self.variable(binder, std::mem::take(&mut locals)));
                }
            }
        }
        definitions
    }

    fn variable(&self, id: BinderId, children: Vec<Definition>) -> Definition {
        let binder = &self.tree.binders[id];
        let clauses = binder.binding.map(|binding| self.tree.bindings[binding].span());
        // There is at most a `;` between the two.
        let is_just_above = |above: Span, below: Span| {
            let between = Span { start: above.end, end: below.start };
            above.end <= below.start && self.reading.tokens_in(between).len() <= 1
        };
        let span = match (self.reading.signature_of(id), clauses) {
            (Some(signature), Some(clauses)) if is_just_above(signature, clauses) => {
                signature.to(clauses)
            }
            (signature, clauses) => clauses.or(signature).unwrap_or(binder.span),
        };
        Definition {
            name: standalone(&binder.name),
            kind: self.kind(self.record.schemes.get(&id).copied()),
            type_: self.show_if_certain(id),
            span,
            name_span: binder.span,
            children,
        }
    }

    fn data(&self, data: &DataDeclaration) -> Definition {
        let named = data.constructors.iter().filter(|(name, _)| !name.kind.is_empty());
        Definition {
            name: data.name.kind.to_string(),
            kind: Kind::Type,
            type_: None,
            span: data.span,
            name_span: data.name.span,
            children: named.map(|(name, fields)| self.constructor(name, fields)).collect(),
        }
    }

    fn constructor(&self, name: &Node<Name>, fields: &[TypeExprId]) -> Definition {
        let scheme = self.scheme(&Symbol::Constructor(name.kind.clone()));
        Definition {
            name: name.kind.to_string(),
            kind: Kind::Constructor,
            type_: scheme.map(|scheme| self.printer().scheme(self.env, scheme)),
            span: self.reading.constructor_span(name, fields),
            name_span: name.span,
            children: Vec::new(),
        }
    }
}
