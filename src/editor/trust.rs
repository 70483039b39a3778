//! Keeping the errors in a text from passing for facts about its types.

use rustc_hash::{FxHashMap, FxHashSet};

use super::reading::Reading;
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Scope;

/// Says whether a span holds the start of any of some places, or stops just there.
fn touching(places: &[Span]) -> impl Fn(Span) -> bool + use<> {
    let mut starts: Vec<u32> = places.iter().map(|place| place.start).collect();
    starts.sort();
    move |span| {
        starts
            .get(starts.partition_point(|&start| start < span.start))
            .is_some_and(|&it| it <= span.end)
    }
}

/// The parts whose types must not reach their surroundings: those that are blamed, and the expressions that stop or
/// start where the text was mended, since more may belong there. An operand of one word is taken to be complete.
pub fn cuts(reading: &Reading, blamed: &[Span]) -> Vec<Part> {
    let tree = &reading.tree;
    let blamed: FxHashSet<Span> = blamed.iter().copied().collect();
    let mends: FxHashSet<u32> = reading.mends.iter().map(|mend| mend.start).collect();
    let next_word =
        |mend: &Span| reading.lexemes.get(reading.tokens_before(mend.end)).map(|it| it.span.start);
    let mut resumptions: FxHashSet<u32> = reading.mends.iter().filter_map(next_word).collect();
    let (mut cuts, mut complete) = (Vec::new(), FxHashSet::default());
    for &part in &reading.parts {
        let (span, kind) = (tree.span(part), part.as_expr().map(|expr| &tree.exprs[expr].kind));
        let is_open = mends.contains(&span.end) && kind.is_some_and(|kind| !is_bracketed(kind));
        if is_open && let Some(Expr::Apply(..) | Expr::Binary(..)) = kind {
            let is_word = |child: &Part| reading.tokens_in(reading.outer(*child)).len() == 1;
            complete.extend(tree.children(part).into_iter().filter(is_word));
        }
        let resumes = resumptions.remove(&reading.outer(part).start) && kind.is_some();
        if blamed.contains(&span) || resumes || (is_open && !complete.contains(&part)) {
            cuts.push(part);
        }
    }
    cuts
}

/// Whether an expression keeps its kind of type however it goes on.
fn is_bracketed(kind: &Expr) -> bool {
    matches!(kind, Expr::List(_) | Expr::Range(..) | Expr::Comprehension(..) | Expr::Lambda(_))
}

/// Marks the top-level definitions that hold a fault as broken, so that their users may take them at any type, and
/// drops the signatures that were mended, since a bracket that was guessed changes all that they mean.
pub fn quarantine(reading: &mut Reading, faults: &[Span]) {
    let (is_faulty, is_mended) = (touching(faults), touching(&reading.mends));
    for binder in reading.defined().collect::<Vec<_>>() {
        let tree = &mut reading.tree;
        if tree.binders[binder].signature.take_if(|it| is_mended(tree.types[*it].outer)).is_some() {
            tree.broken.insert(tree.binders[binder].name.clone());
        }
    }
    let Tree { top, bindings, binders, types, data, broken, .. } = &mut reading.tree;
    let faulty = top.iter().map(|&id| &bindings[id]).filter(|binding| is_faulty(binding.span()));
    broken.extend(faulty.flat_map(Binding::binders).map(|&binder| binders[binder].name.clone()));
    let is_guessed = |data: &&DataDeclaration| data.expansion.is_some() && is_mended(data.span);
    broken.extend(data.iter().filter(is_guessed).map(|synonym| synonym.name.kind.clone()));
    let constructors = data.iter().flat_map(|data| &data.constructors);
    let span = |(name, fields): &(Node<Name>, Vec<TypeExprId>)| {
        fields.last().map_or(name.span, |&last| name.span.to(types[last].outer))
    };
    broken.extend(constructors.filter(|it| is_mended(span(it))).map(|(name, _)| name.kind.clone()));
}

/// The bindings whose types owe something to a fault, and the variables whose signatures do. A binding is in doubt if
/// it holds a fault, or a use of what is in doubt and has no signature to go by.
pub fn doubts(
    reading: &Reading,
    scope: &Scope,
    mut faults: Vec<Span>,
) -> (FxHashSet<BindingId>, FxHashSet<BinderId>) {
    let tree = &reading.tree;
    let is_broken =
        |kind: &TypeExpr| matches!(kind, TypeExpr::Apply(name, _) if scope.is_broken(tree, name));
    faults.extend(
        tree.types.iter().filter(|(_, node)| is_broken(&node.kind)).map(|(_, node)| node.span),
    );
    let is_faulty = touching(&faults);
    let is_misdeclared = |binder: &BinderId| match tree.binders[*binder] {
        Binder { signature: Some(signature), .. } => is_faulty(tree.types[signature].outer),
        Binder { binding, .. } => binding.is_none(),
    };
    let misdeclared: FxHashSet<BinderId> = reading.defined().filter(is_misdeclared).collect();

    let mut uses: FxHashMap<BinderId, Vec<Span>> = FxHashMap::default();
    for expr in reading.parts.iter().filter_map(|part| part.as_expr()) {
        if let Node { kind: Expr::Var(_, Some(binder)), span, .. } = tree.exprs[expr] {
            uses.entry(binder).or_default().push(span);
        }
    }
    let top = tree.top.iter().flat_map(|&binding| tree.bindings[binding].binders());
    let broken = top.filter(|&&binder| tree.broken.contains(&tree.binders[binder].name));
    faults.extend(broken.chain(&misdeclared).map(|&binder| tree.binders[binder].span));
    faults.extend(misdeclared.iter().filter_map(|binder| uses.remove(binder)).flatten());

    let mut doubtful = FxHashSet::default();
    while let Some(fault) = faults.pop() {
        for binding in reading.bindings_round(Span { end: fault.start, ..fault }) {
            if !doubtful.insert(binding) {
                break;
            }
            let inferred =
                tree.bindings[binding].binders().iter().filter(|&&it| !tree.has_full_signature(it));
            faults.extend(inferred.filter_map(|binder| uses.remove(binder)).flatten());
        }
    }
    (doubtful, misdeclared)
}
