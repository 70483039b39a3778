//! Which binding of a tree stands inside which.

use std::cmp::Reverse;

use crate::source::Span;
use crate::syntax::tree::{BinderId, Binding, BindingId, Tree};
use crate::syntax::walk::Part;

/// The parts and bindings of a program. A tree's arenas also hold what the parser tried and gave
/// up, so these lists are the ones to search.
pub struct Nesting {
    /// Every expression and pattern, each before those inside it.
    pub parts: Vec<Part>,
    /// Every binding, in the order of the text.
    pub bindings: Vec<BindingId>,
    /// The span of each binding, by its index.
    spans: Vec<Span>,
    /// The binding that each binding stands in, by its index.
    parents: Vec<Option<BindingId>>,
}

impl Nesting {
    /// Walks a tree from its top-level bindings.
    pub fn of(tree: &Tree) -> Nesting {
        let roots = tree.top.iter().flat_map(|&top| tree.bindings[top].parts());
        let parts: Vec<Part> = tree.descendants(roots).collect();

        let mut is_reached = vec![false; tree.exprs.len()];
        for expr in parts.iter().filter_map(|part| part.as_expr()) {
            is_reached[expr.index()] = true;
        }
        let reached = tree.bindings.iter().filter(|(_, it)| is_reached[it.clauses[0].body.index()]);
        let mut bindings: Vec<BindingId> = reached.map(|(id, _)| id).collect();

        // Of two bindings that start together, the outer one was built last.
        let spans: Vec<Span> = tree.bindings.iter().map(|(_, binding)| binding.span()).collect();
        bindings.sort_by_key(|id| (spans[id.index()].start, Reverse(id.index())));

        let mut parents = vec![None; spans.len()];
        let mut open: Vec<BindingId> = Vec::new();
        for &id in &bindings {
            while open.last().is_some_and(|outer| !spans[outer.index()].contains(spans[id.index()]))
            {
                open.pop();
            }
            parents[id.index()] = open.last().copied();
            open.push(id);
        }
        Nesting { parts, bindings, spans, parents }
    }

    /// The binding that a binding stands in, unless it is at the top level.
    pub fn parent(&self, binding: BindingId) -> Option<BindingId> {
        self.parents[binding.index()]
    }

    /// The bindings that a place stands in, innermost first.
    pub fn bindings_round(&self, place: Span) -> impl Iterator<Item = BindingId> {
        let span = |id: BindingId| self.spans[id.index()];
        let started = self.bindings.partition_point(|&id| span(id).start <= place.start);
        std::iter::successors(self.bindings[..started].last().copied(), |&id| self.parent(id))
            .skip_while(move |&id| !span(id).contains(place))
    }

    /// The top-level binding that a place stands in.
    pub fn top_round(&self, place: Span) -> Option<BindingId> {
        self.bindings_round(place).last()
    }

    /// The variables that the bindings define, and those that have only a signature.
    pub fn defined(&self, tree: &Tree) -> impl Iterator<Item = BinderId> {
        let named = self.bindings.iter().map(|&id| &tree.bindings[id]).filter(|it| !it.is_bare());
        named.flat_map(Binding::binders).chain(&tree.assumptions).copied()
    }
}
