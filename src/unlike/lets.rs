//! A `let` that uses an outer name where Haskell's, which is recursive, would use its own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::early_uses;
use crate::blame::trial::Replacement;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::scan::tokens_in;
use crate::syntax::token::Token;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The bindings of such a `let`.
pub struct Block {
    /// The `let` or the comprehension.
    pub owner: ExprId,
    bindings: Vec<BindingId>,
    /// Each use of an outer name, with the variable of the block that Haskell would take it for.
    /// The first is the one that is reported.
    uses: Vec<(ExprId, BinderId)>,
}

/// Whether a use is in the definition of the very variable that has its name.
fn is_own(tree: &Tree, (used, binder): (ExprId, BinderId)) -> bool {
    tree.binders[binder]
        .binding
        .is_some_and(|it| tree.bindings[it].span().contains(tree.exprs[used].span))
}

/// Whether a use deserves a warning. `let x = x + 1` does not: that is how the course gives a name
/// a new value, and in Haskell it would never end. A function that seems to call itself does.
fn is_worth_a_warning(tree: &Tree, (used, binder): (ExprId, BinderId)) -> bool {
    let is_function = |it: &Binding| {
        it.arity() > 0 || matches!(tree.exprs[it.clauses[0].body].kind, Expr::Lambda(_))
    };
    !is_own(tree, (used, binder))
        || tree.binders[binder].binding.is_some_and(|it| is_function(&tree.bindings[it]))
}

/// The blocks that Haskell accepts, and scopes differently.
pub fn find(tree: &Tree) -> Vec<Block> {
    let early_uses = early_uses::find(tree);
    if !early_uses.iter().any(|&it| is_worth_a_warning(tree, it)) {
        return Vec::new();
    }
    let mut by_binder: FxHashMap<BinderId, Vec<_>> = FxHashMap::default();
    for &(used, binder) in &early_uses {
        by_binder.entry(binder).or_default().push((used, binder));
    }
    let blocks = tree
        .exprs
        .iter()
        .flat_map(|(id, node)| node.kind.plain_blocks().map(move |block| (id, block)));
    let block = |(owner, bindings): (ExprId, &[BindingId])| {
        let binders = || bindings.iter().flat_map(|&it| tree.bindings[it].binders());
        let mut uses: Vec<_> =
            binders().filter_map(|it| by_binder.get(it)).flatten().copied().collect();
        uses.sort_by_key(|&it| (!is_worth_a_warning(tree, it), tree.exprs[it.0].span));
        // Haskell refuses a block that binds one name twice.
        let mut names = FxHashSet::default();
        (is_worth_a_warning(tree, *uses.first()?)
            && binders().all(|&it| names.insert(&tree.binders[it].name)))
        .then(|| Block { owner, bindings: bindings.to_vec(), uses })
    };
    blocks.filter_map(block).collect()
}

impl Block {
    /// The change that makes the block recursive.
    pub fn as_in_haskell(&self, tree: &mut Tree) -> Replacement {
        let relinked = |&(used, binder): &(ExprId, BinderId)| {
            Replacement::Expr(used, Expr::Var(tree.binders[binder].name.clone(), Some(binder)))
        };
        let mut changes: Vec<_> = self.uses.iter().map(relinked).collect();

        // A recursive block is checked in order of which of its bindings use which.
        let links: FxHashMap<_, _> = self.uses.iter().copied().collect();
        let members: FxHashSet<_> = self.bindings.iter().collect();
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
        changes.extend(self.bindings.iter().map(|&it| Replacement::Uses(it, siblings(it))));
        changes.push(Replacement::Expr(self.owner, self.recursive_form(tree)));
        Replacement::Several(changes)
    }

    /// The owner with `letrec` for `let`. A comprehension has no `letrec`, so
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
        let name = quote(&tree.binders[binder].name);
        let defined = tree.binders[binder].span;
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
        tokens_in(tree.source.text(), tree.exprs[self.owner].span)
    }

    /// The edits that make the block a `letrec`. In a comprehension, `let f = …` becomes
    /// `let f = letrec f = … in f`.
    fn with_letrec(&self, tree: &Tree) -> Vec<Edit> {
        let [first, last] =
            [0, self.bindings.len() - 1].map(|index| tree.bindings[self.bindings[index]].span());
        let keyword = self
            .tokens(tree)
            .filter(|(token, span)| *token == Token::Let && span.end <= first.start)
            .last();
        let keyword = keyword.map_or(first, |(_, span)| span);
        let mut edits = Vec::new();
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
        edits.push(Edit::insert(keyword.end, inserted));
        edits
    }

    /// The edits that give a new name to each variable of the block that shares its name with an
    /// outer one.
    fn renaming(&self, tree: &Tree) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut done = FxHashSet::default();
        for &(used, binder) in &self.uses {
            if is_worth_a_warning(tree, (used, binder)) && done.insert(binder) {
                edits.extend(self.rename(tree, binder));
            }
        }
        edits
    }

    /// The edits that rename one variable. They go by the tokens, since the tree has no node for
    /// the name in a signature or in a later clause.
    fn rename(&self, tree: &Tree, binder: BinderId) -> Vec<Edit> {
        let name = tree.binders[binder].name.as_str();
        let mut new = name.to_string();
        while tree.source.text().contains(&new) {
            let mark = if is_symbolic(name) { '!' } else { '\'' };
            new.insert(new.trim_end_matches('?').len().max(1), mark);
        }

        // The places where the same spelling means another variable.
        let exprs = tree.descendants([Part::Expr(self.owner)]).filter_map(Part::as_expr);
        let other_uses = exprs.map(|it| &tree.exprs[it]).filter(|node| {
            matches!(&node.kind, Expr::Var(own, link) if own == name && *link != Some(binder))
        });
        let namesakes = tree.binders.iter().filter(|(id, it)| it.name == name && *id != binder);
        let mut others: Vec<Span> =
            other_uses.map(|node| node.span).chain(namesakes.map(|(_, it)| it.span)).collect();
        others.sort();
        let is_other = |word: Span| {
            let next = others.get(others.partition_point(|it| it.end < word.end));
            next.is_some_and(|it| it.contains(word))
        };

        let words = self.tokens(tree).map(|(_, span)| (span, tree.source.slice(span)));
        let own = words.filter(|(span, text)| text.trim_matches('`') == name && !is_other(*span));
        own.map(|(span, text)| Edit::replace(span, text.replace(name, &new))).collect()
    }
}
