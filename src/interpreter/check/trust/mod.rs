//! Which types can be trusted in a program that has errors.
//!
//! The checker carries on past an error by letting the faulty part have any type. In
//!
//! ```text
//! bad = not 1
//! user = bad
//! ```
//!
//! it then infers `forall a. a` for `user`, which is false. So doubt spreads from each fault to
//! the bindings round it, and from those to their users. It stops at a signature, because users
//! are checked against the signature and not against the body.

mod nesting;

pub use nesting::Nesting;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::Span;
use crate::syntax::tree::{Binder, BinderId, BindingId, Expr, Node, Tree, TypeExpr};
use crate::types::environment::Scope;

/// The types that may be wrong because of an error.
#[derive(Default)]
pub struct Doubts {
    /// The bindings that hold a fault, or use a name whose type is in doubt.
    bindings: FxHashSet<BindingId>,
    /// The variables whose signatures hold a fault.
    signatures: FxHashSet<BinderId>,
}

impl Doubts {
    /// Spreads doubt from the places where faults were found.
    pub fn new(tree: &Tree, nesting: &Nesting, scope: &Scope, mut faults: Vec<Span>) -> Doubts {
        // A type whose declaration is broken is read as an unknown, so each mention is a fault.
        for (_, written) in tree.types.iter() {
            if matches!(&written.kind, TypeExpr::Apply(name, _) if scope.is_broken(tree, name)) {
                faults.push(written.span);
            }
        }

        let is_faulty = touches_any(&faults);
        let has_faulty_signature = |binder: &BinderId| match tree.binders[*binder] {
            Binder { signature: Some(signature), .. } => is_faulty(tree.types[signature].outer),
            Binder { signature: None, binding, .. } => binding.is_none(),
        };
        let signatures: FxHashSet<_> = nesting.defined(tree).filter(has_faulty_signature).collect();

        let mut uses = uses_of_variables(tree, nesting);
        for &binder in &signatures {
            faults.push(tree.binders[binder].span);
            faults.extend(uses.remove(&binder).unwrap_or_default());
        }
        for &binder in tree.top.iter().flat_map(|&top| tree.bindings[top].binders()) {
            // The definition has lost a clause or a signature that could not be read.
            if tree.broken.contains(&tree.binders[binder].name) {
                faults.push(tree.binders[binder].span);
            }
        }

        let mut bindings = FxHashSet::default();
        while let Some(fault) = faults.pop() {
            for binding in nesting.bindings_round(Span { start: fault.start, end: fault.start }) {
                if !bindings.insert(binding) {
                    break;
                }
                for binder in tree.bindings[binding].binders() {
                    if !tree.has_full_signature(*binder) {
                        faults.extend(uses.remove(binder).unwrap_or_default());
                    }
                }
            }
        }
        Doubts { bindings, signatures }
    }

    /// Whether the types of all the parts of a binding can be trusted.
    pub fn trusts_inside(&self, binding: BindingId) -> bool {
        !self.bindings.contains(&binding)
    }

    /// Whether the scheme of a variable can be trusted: a sound signature states it, or it was
    /// inferred from a binding that is not in doubt.
    pub fn trusts_scheme(&self, tree: &Tree, binder: BinderId) -> bool {
        !self.signatures.contains(&binder)
            && (tree.has_full_signature(binder)
                || tree.binders[binder].binding.is_none_or(|binding| self.trusts_inside(binding)))
    }
}

/// The top-level variables that are well typed and whose schemes can be trusted, in order.
///
/// `sound` is `Some` for each binding that checked. `faults` has the places of other errors, such
/// as a signature that names an unknown type.
pub fn definitions(
    tree: &Tree,
    scope: &Scope,
    sound: &[Option<usize>],
    mut faults: Vec<Span>,
) -> Vec<BinderId> {
    let has_checked = |binding: &&BindingId| sound[binding.index()].is_some();
    let failed = tree.top.iter().filter(|binding| !has_checked(binding));
    faults.extend(failed.map(|&binding| tree.bindings[binding].span()));

    // A program with no error is spared the walk.
    let doubts = if faults.is_empty() && tree.broken.is_empty() && scope.faulty.is_empty() {
        Doubts::default()
    } else {
        Doubts::new(tree, &Nesting::of(tree), scope, faults)
    };

    let checked = tree.top.iter().filter(has_checked).map(|&binding| &tree.bindings[binding]);
    let binders = checked.filter(|binding| !binding.is_bare()).flat_map(|it| it.binders());
    binders.copied().filter(|&binder| doubts.trusts_scheme(tree, binder)).collect()
}

/// Makes a test of whether any of some places starts inside a span, or just at its end.
pub fn touches_any(places: &[Span]) -> impl Fn(Span) -> bool + use<> {
    let mut starts: Vec<u32> = places.iter().map(|place| place.start).collect();
    starts.sort();
    move |span| {
        let first = starts.partition_point(|&start| start < span.start);
        starts.get(first).is_some_and(|&start| start <= span.end)
    }
}

/// The places where each variable is used.
fn uses_of_variables(tree: &Tree, nesting: &Nesting) -> FxHashMap<BinderId, Vec<Span>> {
    let mut uses: FxHashMap<BinderId, Vec<Span>> = FxHashMap::default();
    for expr in nesting.parts.iter().filter_map(|part| part.as_expr()) {
        if let Node { kind: Expr::Var(_, Some(binder)), span, .. } = tree.exprs[expr] {
            uses.entry(binder).or_default().push(span);
        }
    }
    uses
}
