//! The warning for a chain of operators. It shows each reading, with the brackets that make both
//! languages agree on it.

use super::chains::{Chain, Haskell, Word, our_fixity};
use crate::diagnostic::words::{code, quote, shorten};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::source::Span;
use crate::syntax::fixity::{Grouping, UNDECLARED};
use crate::syntax::precedence::needs_no_brackets;
use crate::syntax::tree::{Tree, is_symbolic};

/// The most characters of a reading that are shown.
const WIDTH: usize = 100;

/// The brackets that a reading needs in either language.
fn brackets(tree: &Tree, reading: &[Word]) -> Vec<Edit> {
    let haskell = Haskell::of(tree);
    let mut edits = Vec::new();
    // The operands so far, each with its outermost word.
    let mut operands: Vec<(Span, Word)> = Vec::new();
    for &word in reading {
        let mut take = |side| {
            let (span, inner) = operands.pop().expect("an operator comes after its operands");
            let is_agreed = || {
                needs_no_brackets(our_fixity(tree, inner), our_fixity(tree, word), side)
                    && needs_no_brackets(haskell.fixity(inner), haskell.fixity(word), side)
            };
            if !matches!(inner, Word::Operand(_)) && !is_agreed() {
                edits.extend([Edit::insert(span.start, "("), Edit::insert(span.end, ")")]);
            }
            span
        };
        let span = match word {
            Word::Operand(operand) => tree.exprs[operand].outer,
            Word::Minus(negation) => tree.exprs[negation].span.to(take(Grouping::Right)),
            Word::Operator(_) => {
                let right = take(Grouping::Right);
                take(Grouping::Left).to(right)
            }
        };
        operands.push((span, word));
    }
    edits
}

/// Some text with edits made, on one line.
fn edited(tree: &Tree, span: Span, edits: &[Edit]) -> String {
    let text = Fix::new("", edits.iter().cloned()).apply_within(&tree.source, span);
    let line = Vec::from_iter(text.as_deref().unwrap_or_default().lines().map(str::trim)).join(" ");
    code(&shorten(&line, WIDTH))
}

/// Why the readings differ.
fn cause(tree: &Tree, chain: &Chain) -> String {
    let haskell = Haskell::of(tree);
    let is_undeclared =
        |word: &&Word| our_fixity(tree, **word) == UNDECLARED && haskell.fixity(**word).0 == 9;
    match chain.ours.iter().find(is_undeclared) {
        Some(&Word::Operator(operator)) => {
            let name = tree.name_of(operator).map_or("", |name| name);
            let subject = if is_symbolic(name) {
                "an operator with no fixity declaration"
            } else {
                "a name in backquotes"
            };
            format!(
                "in MinHS {subject}, such as {}, binds more loosely than `==`; in Haskell it \
                 binds more tightly than `*`",
                quote(name)
            )
        }
        _ if chain.ours.iter().any(|word| matches!(word, Word::Minus(_))) => {
            "in MinHS a minus sign binds more tightly than `*`, `div` and `mod`; in Haskell it \
             binds as `+` does"
                .into()
        }
        _ => "one of these operators has another fixity in Haskell".into(),
    }
}

/// The warning.
pub fn warning(tree: &Tree, chain: &Chain) -> Diagnostic {
    let span = tree.exprs[chain.root].span;
    let [ours, haskells] = [&chain.ours, &chain.haskells].map(|reading| brackets(tree, reading));
    let [our_text, haskells_text] = [&ours, &haskells].map(|edits| edited(tree, span, edits));
    Diagnostic::new(
        Code::UnlikeHaskell,
        &tree.source,
        span,
        format!("this is read as {our_text}, which is not how Haskell reads it"),
    )
    .here(format!("Haskell would read {haskells_text}"))
    .advise(cause(tree, chain))
    .advise("add the brackets that you mean")
    .fix(format!("keep its meaning: write {our_text}"), ours)
    .fix(format!("give it Haskell's meaning: write {haskells_text}"), haskells)
}
