//! Groups a flat chain of operators by their fixities, with Dijkstra's shunting yard.
//!
//! The caller chooses what operands and operators are, and how to build an operation, so
//! expressions, patterns and other languages' readings all go through [`group`].

use super::fixity::{Fixity, Grouping};

/// An operator that lacks only its right operand. The chain `-a + b * c` is the three links `-`,
/// `a +` and `b *`, and then the last operand, `c`.
pub enum Link<Operand, Operator> {
    /// A sign in front of an operand.
    Prefix(Operator),
    /// An operator, after its left operand.
    Infix(Operand, Operator),
}

/// A chain that has been grouped.
pub struct Grouped<Operand, Operator> {
    /// The outermost operation.
    pub whole: Operand,
    /// The first two operators that are equally tight and do not group the same way, as in
    /// `a < b < c`. The chain is then an error, and `whole` groups those two to the left.
    pub clash: Option<[Operator; 2]>,
}

/// Groups a chain. `build` makes an operation of a link and its right operand, innermost first.
pub fn group<Operand, Operator: Clone>(
    links: impl IntoIterator<Item = (Link<Operand, Operator>, Fixity)>,
    last: Operand,
    mut build: impl FnMut(Link<Operand, Operator>, Operand) -> Operand,
) -> Grouped<Operand, Operator> {
    // The links whose right operands may yet grow.
    let mut waiting: Vec<(Link<Operand, Operator>, Fixity)> = Vec::new();
    let mut clash = None;
    for (link, fixity) in links {
        let Link::Infix(mut left, operator) = link else {
            waiting.push((link, fixity));
            continue;
        };
        // An earlier operator takes `left` for itself, unless this one binds more tightly.
        while let Some((earlier, earlier_fixity)) =
            waiting.pop_if(|(_, earlier)| !needs_no_brackets(fixity, *earlier, Grouping::Right))
        {
            if clash.is_none() && !needs_no_brackets(earlier_fixity, fixity, Grouping::Left) {
                let (Link::Prefix(first) | Link::Infix(_, first)) = &earlier;
                clash = Some([first.clone(), operator.clone()]);
            }
            left = build(earlier, left);
        }
        waiting.push((Link::Infix(left, operator), fixity));
    }
    let whole = waiting.into_iter().rfold(last, |right, (link, _)| build(link, right));
    Grouped { whole, clash }
}

/// Whether an operation of the `inner` fixity can stand bare on one `side` of an `outer` operator.
/// `a - b` can on the left of `+`, and cannot on its right.
pub fn needs_no_brackets(inner: Fixity, outer: Fixity, side: Grouping) -> bool {
    let (inner_precedence, grouping) = inner;
    let (outer_precedence, _) = outer;
    inner_precedence > outer_precedence || (inner == outer && grouping == side)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::fixity::{NEGATION, built_in};

    /// A chain with every operation in brackets, and then its clash.
    fn bracketed(chain: &str) -> String {
        let mut links = Vec::new();
        let mut operand = None;
        for word in chain.split(' ') {
            match (built_in(word), operand.take()) {
                (Some(fixity), Some(left)) => links.push((Link::Infix(left, word), fixity)),
                (Some(_), None) => links.push((Link::Prefix(word), (NEGATION, Grouping::Left))),
                (None, _) => operand = Some(word.to_string()),
            }
        }
        let grouped = group(links, operand.unwrap(), |link, right| match link {
            Link::Prefix(sign) => format!("({sign}{right})"),
            Link::Infix(left, operator) => format!("({left} {operator} {right})"),
        });
        grouped.whole + &grouped.clash.map_or(String::new(), |[a, b]| format!(" clash {a} {b}"))
    }

    #[test]
    fn chains_group_by_precedence_and_then_by_side() {
        let rows = [
            ("a", "a"),
            ("a - b - c * d", "((a - b) - (c * d))"),
            ("a : b ++ c", "(a : (b ++ c))"),
            ("- a ^ b * c", "((-(a ^ b)) * c)"),
            ("a ^ - b + c", "((a ^ (-b)) + c)"),
            ("a < b + c == d", "((a < (b + c)) == d) clash < =="),
        ];
        for (chain, expected) in rows {
            assert_eq!(bracketed(chain), expected);
        }
    }
}
