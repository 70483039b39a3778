//! The words that a repair may put in: the program's own names, a few constants, and a fixed few of the prelude's.

use super::phrase::{Class, Word};
use crate::blame::search::recheck::{Input, Rechecker};
use crate::syntax::groups::is_declared;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::scheme::Scheme;

/// How many of the nearest local names, and of the nearest top-level ones, are thought of.
const NEAREST: usize = 16;

/// Constants that start a fold or end a recursion.
pub const CONSTANTS: &[&str] = &["0", "[]", "\"\""];

/// Functions that people forget to apply.
pub const CONVERSIONS: &[&str] =
    &["show", "Just", "head", "fst", "snd", "length", "concat", "sum", "ord", "chr"];

/// Names that people take for one another.
const CONFUSED: &[&[&str]] = &[
    &["fst", "snd", "head"],
    &["head", "tail"],
    &["last", "init"],
    &["car", "cdr"],
    &["map", "concatMap", "filter"],
    &["foldl", "foldr"],
    &["zip", "zipWith", "unzip"],
    &["max", "maximum"],
    &["min", "minimum"],
    &["and", "all"],
    &["or", "any"],
    &["not", "negate"],
    &["words", "unwords"],
    &["lines", "unlines"],
    &["ord", "chr"],
    &["take", "takeWhile"],
    &["drop", "dropWhile"],
    &["elem", "lookup"],
    &["curry", "uncurry"],
    &["maybe", "fromMaybe"],
    &["Inl", "Inr"],
    &["0", "[]", "False", "Nothing", "id"],
    &["1", "True"],
];

/// What people write this word for.
pub fn confused_with(word: &str) -> impl Iterator<Item = &'static str> {
    CONFUSED
        .iter()
        .filter(move |names| names.contains(&word))
        .flat_map(|names| names.iter().copied())
}

/// Whether a word is one of the few constants and conversions that are tried everywhere.
pub fn is_common(word: &str) -> bool {
    CONSTANTS.contains(&word) || CONVERSIONS.contains(&word)
}

/// What is in scope at a phrase.
pub struct Names {
    /// The variables of the program, innermost first.
    visible: Vec<BinderId>,
    /// The nearest of them whose types are known when the phrase is checked.
    pub usable: Vec<BinderId>,
}

impl Names {
    /// The names at a part, if the budget allows a look.
    pub fn at(checker: &mut Rechecker, part: Part) -> Option<Names> {
        let work = checker.tree().binders.len() / 8 + 2 * checker.tree().top.len();
        checker.input.budget.afford(work).then_some(())?;
        let (tree, span) = (checker.tree(), checker.tree().span(part));
        let visible = tree.visible_at(span);
        let is_named = |binder: &BinderId| !is_symbolic(&tree.binders[*binder].name);
        let (mut top, local): (Vec<BinderId>, Vec<BinderId>) = visible
            .iter()
            .copied()
            .filter(is_named)
            .partition(|&binder| is_top_level(tree, binder));
        top.sort_by_key(|&binder| tree.binders[binder].span.start.abs_diff(span.start));
        let usable = |names: Vec<BinderId>| {
            names.into_iter().filter(|&it| is_ready(checker, part, it)).take(NEAREST)
        };
        Some(Names { usable: usable(local).chain(usable(top)).collect(), visible })
    }

    /// A word of the language or the prelude, unless the program hides it. `_` is a gap.
    pub fn word(&self, input: &Input, text: &str) -> Option<Word> {
        let name = text.trim_matches('`');
        let meaning = match text {
            "_" => Expr::Anything,
            "[]" => Expr::List(Vec::new()),
            "\"\"" => Expr::Literal(Literal::Text("".into())),
            _ if let Some(word) = Word::punctuation(text) => return Some(word),
            _ if let Ok(number) = text.parse::<u64>() => Expr::Literal(Literal::Int(number.into())),
            _ if input.scope.is_broken(input.tree, name) => return None,
            _ if input.scope.constructors.contains_key(name) => Expr::Constructor(name.into()),
            _ if self.visible.iter().any(|&binder| input.tree.binders[binder].name == name) => {
                return None;
            }
            _ => input.scope.values.contains_key(name).then(|| Expr::Var(name.into(), None))?,
        };
        let is_operator =
            is_symbolic(text) && matches!(meaning, Expr::Var(..) | Expr::Constructor(_));
        Some(Word::new(if is_operator { Class::Operator } else { Class::Operand }, text, meaning))
    }
}

/// The word for a variable of the program.
pub fn variable(tree: &Tree, binder: BinderId) -> Word {
    let name = &tree.binders[binder].name;
    Word::new(Class::Operand, name.clone(), Expr::Var(name.clone(), Some(binder)))
}

/// The scheme that a name had in the last run.
pub fn scheme_of(input: &Input, word: &Word) -> Option<Scheme> {
    match word.meaning.as_ref()? {
        Expr::Var(_, Some(binder)) => Some(input.context.get(*binder)),
        Expr::Var(name, None) => Some(input.env.globals[*input.scope.values.get(name)?].scheme),
        Expr::Constructor(name) => {
            Some(input.env.constructors[*input.scope.constructors.get(name)?].scheme)
        }
        _ => None,
    }
}

fn is_top_level(tree: &Tree, binder: BinderId) -> bool {
    tree.binders[binder].scope.range() == (0..tree.source.text().len())
}

/// Whether a variable could be used at a part without changing the order in which definitions are checked.
fn is_ready(checker: &Rechecker, part: Part, binder: BinderId) -> bool {
    let tree = checker.tree();
    let Some(binding) = tree.binders[binder].binding else { return true };
    let is_sibling = |other: &BindingId| {
        tree.bindings[*other]
            .binders()
            .first()
            .is_some_and(|&it| tree.binders[it].scope == tree.binders[binder].scope)
    };
    let is_used_by =
        |user: BindingId| user == binding || tree.bindings[user].uses.contains(&binding);
    if tree.broken.contains(&tree.binders[binder].name) {
        return false;
    }
    if !is_top_level(tree, binder) {
        return checker.parents.enclosing_bindings(part).find(is_sibling).is_none_or(is_used_by);
    }
    let (top, input) = (checker.parents.top_of(part), &checker.input);
    let own_group = input.sound[top.index()].unwrap_or(input.failed);
    is_declared(tree, binding)
        || top == binding
        || input.sound[binding.index()].is_some_and(|it| it < own_group)
}
