//! Names that are not in scope because they belong to another language.

use crate::diagnostic::Edit;
use crate::source::Span;
pub use crate::syntax::foreign::{advice, construct, synonym};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// OCaml's pattern `(x :: xs)`, which MinHS reads as `x` with the type `xs`: the advice, and the edit.
pub fn double_colon(tree: &Tree, name: &str, used_at: Span) -> Option<(String, Edit)> {
    tree.patterns.iter().rev().filter(|(_, pattern)| pattern.span < used_at).find_map(|(_, pattern)| {
        match pattern.kind {
            Pattern::Annotated(head, type_) if matches!(&tree.types[type_].kind, TypeExpr::Var(it) if it == name) => {
                let head_text = tree.one_line(Part::Pattern(head), 40);
                let advice = format!("`::` gives a type; to take a list apart, write `({head_text} : {name})`");
                let is_near =
                    tree.binders_in(&[head]).first().is_none_or(|&it| tree.binders[it].scope.contains(used_at));
                is_near.then_some((advice, single_colon(tree, tree.patterns[head].outer, type_)?))
            }
            _ => None,
        }
    })
}

/// Makes `:` of the `::` between something and its type.
pub fn single_colon(tree: &Tree, annotated: Span, type_: TypeExprId) -> Option<Edit> {
    let between =
        tree.source.text().get(annotated.end as usize..tree.types[type_].outer.start as usize)?;
    let start = annotated.end + between.rfind("::")? as u32;
    Some(Edit::replace(Span { start, end: start + 2 }, ":"))
}
