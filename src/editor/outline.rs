//! The definitions of a text, with their types and places.

use rustc_hash::FxHashMap;

use super::Document;
use super::analysis::Typed;
use super::names::Symbol;
use crate::source::Span;
use crate::syntax::tree::*;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A variable that is not known to be a function.
    Value,
    /// One that is.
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

impl Document {
    /// The top-level definitions and types, in order, broken ones too.
    pub fn definitions(&mut self) -> Vec<Definition> {
        let typed = self.typed();
        let mut blocks: FxHashMap<Option<BindingId>, Vec<BindingId>> = FxHashMap::default();
        typed
            .reading
            .bindings
            .iter()
            .for_each(|&id| blocks.entry(typed.reading.parent(id)).or_default().push(id));
        let mut all = typed.block(&blocks, None, DEPTH);
        all.extend(typed.tree.assumptions.iter().map(|&binder| typed.variable(binder, Vec::new())));
        all.extend(typed.tree.data.iter().map(|data| typed.data(data)));
        all.retain(|it| it.name_span.start < it.name_span.end);
        all.sort_by_key(|it| it.name_span);
        all
    }
}

impl Typed<'_> {
    /// Whether a variable is a function.
    pub fn kind(&self, binder: BinderId) -> Kind {
        let scheme = self.analysis.record.schemes.get(&binder);
        if scheme.is_some_and(|it| self.env.store.as_function(it.body).is_some()) {
            Kind::Function
        } else {
            Kind::Value
        }
    }

    fn block(
        &self,
        blocks: &FxHashMap<Option<BindingId>, Vec<BindingId>>,
        parent: Option<BindingId>,
        depth: usize,
    ) -> Vec<Definition> {
        let mut definitions = Vec::new();
        for &id in blocks.get(&parent).into_iter().flatten().filter(|_| depth > 0) {
            let (binding, mut children) =
                (&self.tree.bindings[id], self.block(blocks, Some(id), depth - 1));
            let named = binding
                .binders()
                .iter()
                .filter(|&&it| !binding.is_bare() && !self.tree.binders[it].name.is_empty());
            definitions
                .extend(named.map(|&binder| self.variable(binder, std::mem::take(&mut children))));
        }
        definitions
    }

    fn variable(&self, binder: BinderId, children: Vec<Definition>) -> Definition {
        let Binder { name, span: name_span, signature, binding, .. } = &self.tree.binders[binder];
        let signature =
            signature.map(|it| self.reading.names_before(it).to(self.tree.types[it].outer));
        let span = match (signature, binding.map(|it| self.tree.bindings[it].span())) {
            (Some(above), Some(span))
                if above.end <= span.start
                    && self
                        .reading
                        .tokens_in(above.after().to(Span { end: span.start, ..span }))
                        .len()
                        < 2 =>
            {
                above.to(span)
            }
            (signature, span) => span.or(signature).unwrap_or(*name_span),
        };
        let type_ = self.settled_type(binder);
        Definition {
            name: standalone(name),
            kind: self.kind(binder),
            type_,
            span,
            name_span: *name_span,
            children,
        }
    }

    /// The type of a definition, if no error puts any of it in doubt.
    pub fn settled_type(&self, binder: BinderId) -> Option<String> {
        let scheme = self.scheme(&Symbol::Variable(binder))?;
        let span = self.tree.binders[binder].span;
        let is_sure = self.is_top_level(binder)
            || self.is_sound_at(span)
            || (self.is_closed(scheme)
                && (self.tree.has_full_signature(binder) || self.stands_alone(binder)));
        is_sure.then(|| self.type_of_variable(binder, &mut self.printer_at(span)))?
    }

    /// Whether a variable has a definition that mentions no local variable from outside itself.
    fn stands_alone(&self, binder: BinderId) -> bool {
        let Some(binding) = self.tree.binders[binder].binding.map(|it| &self.tree.bindings[it])
        else {
            return false;
        };
        self.tree.descendants(binding.parts()).filter_map(|part| part.as_expr()).all(|expr| {
            match self.tree.exprs[expr].kind {
                Expr::Var(_, Some(used)) => {
                    self.is_top_level(used) || binding.span().contains(self.tree.binders[used].span)
                }
                _ => true,
            }
        })
    }

    fn data(&self, data: &DataDeclaration) -> Definition {
        let constructor = |(name, fields): &(Node<Name>, Vec<TypeExprId>)| {
            let scheme = self.scheme(&Symbol::Constructor(name.kind.clone()));
            Definition {
                name: name.kind.to_string(),
                kind: Kind::Constructor,
                type_: scheme.map(|scheme| self.printer().scheme(self.env, scheme)),
                span: fields
                    .last()
                    .map_or(name.span, |&last| name.span.to(self.tree.types[last].outer)),
                name_span: name.span,
                children: Vec::new(),
            }
        };
        let children = data
            .constructors
            .iter()
            .filter(|(name, _)| !name.kind.is_empty())
            .map(constructor)
            .collect();
        let (name, name_span) = (data.name.kind.to_string(), data.name.span);
        Definition { name, kind: Kind::Type, type_: None, span: data.span, name_span, children }
    }
}
