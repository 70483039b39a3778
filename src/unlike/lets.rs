//! A `let` that uses an outer name where Haskell's, which is recursive, would use its own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::early_uses;
use super::trial::Change;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The bindings of such a `let`.
pub struct Block {
    /// The `let` or the comprehension.
    pub owner: ExprId,
    bindings: Vec<BindingId>,
    /// Each use of an outer name, and the variable of the block that Haskell would take it for. The first is reported.
    uses: Vec<(ExprId, BinderId)>,
}

/// Whether a use is in the definition of the very variable that has its name.
fn is_own(tree: &Tree, (used, binder): (ExprId, BinderId)) -> bool {
    tree.binders[binder]
        .binding
        .is_some_and(|it| tree.bindings[it].span().contains(tree.exprs[used].span))
}

/// `let x = x + 1` is how the course gives a name a new value, and in Haskell it has none. A function is another matter.
fn is_worth_a_warning(tree: &Tree, (used, binder): (ExprId, BinderId)) -> bool {
    let is_function = |it: &Binding| {
        it.arity() > 0 || matches!(tree.exprs[it.clauses[0].body].kind, Expr::Lambda(_))
    };
    !is_own(tree, (used, binder))
        || tree.binders[binder].binding.is_some_and(|it| is_function(&tree.bindings[it]))
}

/// The blocks that Haskell accepts, and scopes otherwise.
pub fn find(tree: &Tree) -> Vec<Block> {
    let early_uses = early_uses::find(tree);
    if !early_uses.iter().any(|&it| is_worth_a_warning(tree, it)) {
        return Vec::new();
    }
    let mut by_binder: FxHashMap<BinderId, Vec<_>> = FxHashMap::default();
    early_uses.iter().for_each(|&it| by_binder.entry(it.1).or_default().push(it));
    let blocks = tree
        .exprs
        .iter()
        .flat_map(|(id, node)| node.kind.plain_blocks().map(move |block| (id, block)));
    let block = |(owner, bindings): (ExprId, &[BindingId])| {
        let binders = || bindings.iter().flat_map(|&it| tree.bindings[it].binders());
        let mut uses: Vec<_> =
            binders().filter_map(|it| by_binder.get(it)).flatten().copied().collect();
        uses.sort_by_key(|&it| (!is_worth_a_warning(tree, it), tree.exprs[it.0].span));
        let mut names = FxHashSet::default();
        (is_worth_a_warning(tree, *uses.first()?)
            && binders().all(|&it| names.insert(&tree.binders[it].name)))
        .then(|| Block { owner, bindings: bindings.to_vec(), uses })
    };
    blocks.filter_map(block).collect()
}

impl Block {
    /// The change that makes the block recursive.
    pub fn as_in_haskell(&self, tree: &mut Tree) -> Change {
        let relinked = |&(used, binder): &(ExprId, BinderId)| {
            (used, Expr::Var(tree.binders[binder].name.clone(), Some(binder)))
        };
        let mut exprs: Vec<_> = self.uses.iter().map(relinked).collect();
        let (links, members): (FxHashMap<_, _>, FxHashSet<_>) =
            (self.uses.iter().copied().collect(), self.bindings.iter().collect());
        let sibling = |expr: ExprId| {
            let Expr::Var(_, link) = tree.exprs[expr].kind else { return None };
            tree.binders[links.get(&expr).copied().or(link)?]
                .binding
                .filter(|it| members.contains(it))
        };
        let siblings = |it: BindingId| {
            tree.descendants(tree.bindings[it].parts())
                .filter_map(|it| sibling(it.as_expr()?))
                .collect()
        };
        let uses = self.bindings.iter().map(|&binding| (binding, siblings(binding))).collect();
        exprs.push((self.owner, self.recursive_form(tree)));
        Change { exprs, uses }
    }

    /// `[e | before, let b, after]` becomes `[x | before, x <- letrec b in [e | after]]`.
    fn recursive_form(&self, tree: &mut Tree) -> Expr {
        let Node { kind, span, .. } = tree.exprs[self.owner].clone();
        let (element, mut before) = match kind {
            Expr::Comprehension(element, qualifiers) => (element, qualifiers),
            Expr::Let(_, body) => return Expr::LetRec(self.bindings.clone(), body),
            other => return other,
        };
        let own = before
            .iter()
            .position(|it| matches!(it, Qualifier::Let(block) if *block == self.bindings))
            .unwrap_or(0);
        let after =
            tree.add(Expr::Comprehension(element, before.drain(own..).skip(1).collect()), span);
        let list = tree.add(Expr::LetRec(self.bindings.clone(), after), span);
        let pattern = tree.variable_pattern(Node::new("x".into(), span));
        before.push(Qualifier::Generator(pattern, list));
        Expr::Comprehension(
            tree.add(Expr::Var("x".into(), tree.binders_in(&[pattern]).pop()), span),
            before,
        )
    }

    /// The warning.
    pub fn warning(&self, tree: &Tree) -> Diagnostic {
        let (used, binder) = self.uses[0];
        let (name, defined) = (quote(&tree.binders[binder].name), tree.binders[binder].span);
        let (message, label) = match is_own(tree, self.uses[0]) {
            true => (
                format!("this {name} is the outer one: a `let` function cannot call itself"),
                "Haskell would call this one",
            ),
            false => (
                format!("this {name} is the outer one: a `let` binding cannot see those after it"),
                "Haskell would use this one",
            ),
        };
        Diagnostic::new(Code::UnlikeHaskell, &tree.source, tree.exprs[used].span, message)
            .here(format!("the outer {name}"))
            .label(defined, label)
            .advise(format!(
                "write `letrec` for Haskell's meaning, or rename the inner {name} to keep this one"
            ))
            .fix(format!("keep its meaning: rename the inner {name}"), self.renaming(tree))
            .fix("give it Haskell's meaning: write `letrec`", self.with_letrec(tree))
    }

    /// Where each token of the owner is.
    fn tokens<'a>(&self, tree: &'a Tree) -> impl Iterator<Item = (Token, Span)> + 'a {
        let whole = tree.exprs[self.owner].span;
        let placed =
            move |span: Span| Span { start: whole.start + span.start, end: whole.start + span.end };
        tokens(tree.source.slice(whole)).map(move |(token, span)| (token, placed(span)))
    }

    /// The edits that make the block a `letrec`. A comprehension has none, so there it is bound by a `let`.
    fn with_letrec(&self, tree: &Tree) -> Vec<Edit> {
        let [first, last] =
            [0, self.bindings.len() - 1].map(|index| tree.bindings[self.bindings[index]].span());
        let keyword = self
            .tokens(tree)
            .filter(|(token, span)| *token == Token::Let && span.end <= first.start)
            .last();
        let (keyword, mut edits) = (keyword.map_or(first, |(_, span)| span), Vec::new());
        let mut inserted = "rec".to_string();
        if let Expr::Comprehension(..) = tree.exprs[self.owner].kind {
            let binders = self.bindings.iter().flat_map(|&it| tree.bindings[it].binders());
            let names = Vec::from_iter(binders.map(|&it| standalone(&tree.binders[it].name)));
            let names = if let [only] = &names[..] {
                only.clone()
            } else {
                format!("({})", names.join(", "))
            };
            let next = self
                .tokens(tree)
                .find(|(token, span)| span.start >= last.end && *token != Token::Semicolon);
            let end = next
                .filter(|(token, _)| *token == Token::CloseBlock)
                .map_or(last, |(_, span)| span);
            edits.push(Edit::insert(end.end, format!(" in {names}")));
            inserted = format!(" {names} = letrec");
        }
        // The later lines move with the first, which keeps their layout.
        let breaks = tree.source.slice(keyword.to(last)).match_indices('\n');
        edits.extend(breaks.map(|(at, _)| {
            Edit::insert(keyword.start + at as u32 + 1, " ".repeat(inserted.chars().count()))
        }));
        edits.push(Edit::insert(keyword.end, inserted));
        edits
    }

    /// The edits that give a new name to each variable of the block that shares one with an outer use.
    fn renaming(&self, tree: &Tree) -> Vec<Edit> {
        let (mut edits, mut done) = (Vec::new(), FxHashSet::default());
        for &(_, binder) in
            self.uses.iter().filter(|&&it| is_worth_a_warning(tree, it) && done.insert(it.1))
        {
            let name = tree.binders[binder].name.as_str();
            let mut new = name.to_string();
            while tree.source.text().contains(&new) {
                new.insert(
                    new.trim_end_matches('?').len().max(1),
                    if is_symbolic(name) { '!' } else { '\'' },
                );
            }
            // Every such word means the variable, its signature and its clauses included, unless it is or has another binder.
            let other = |part| {
                match part {
                Part::Expr(it) => {
                    matches!(&tree.exprs[it].kind, Expr::Var(own, link) if own == name && *link != Some(binder))
                        .then(|| tree.exprs[it].span)
                }
                Part::Pattern(_) => None,
            }
            };
            let namesakes = tree
                .binders
                .iter()
                .filter(|(id, it)| it.name == name && *id != binder && it.scope != Span::default());
            let mut others: Vec<_> = tree
                .descendants([Part::Expr(self.owner)])
                .filter_map(other)
                .chain(namesakes.map(|(_, it)| it.span))
                .collect();
            others.sort();
            let is_other = |word: Span| {
                others
                    .get(others.partition_point(|it| it.end < word.end))
                    .is_some_and(|it| it.contains(word))
            };
            let words = self.tokens(tree).map(|(_, span)| (span, tree.source.slice(span)));
            let own =
                words.filter(|(span, text)| text.trim_matches('`') == name && !is_other(*span));
            edits.extend(own.map(|(span, text)| Edit::replace(span, text.replace(name, &new))));
        }
        edits
    }
}
