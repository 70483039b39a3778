//! The words that a repair may put in: the program's own names, a few constants, and a fixed few of
//! the prelude's names.

use super::change::{Change, Kind};
use super::phrase::{Class, Word};
use crate::blame::search::kinds::Sort;
use crate::blame::search::recheck::Rechecker;
use crate::blame::trial::Program;
use crate::source::Span;
use crate::syntax::groups::is_declared;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::fit::Fit;
use crate::types::store::Type;

/// How many of the nearest local names are tried. So many top-level ones and constructors are too.
const NEAREST: usize = 16;

/// Constants that start a fold or end a recursion.
const EMPTY_VALUES: &[&str] = &["0", "[]", "\"\""];
/// Functions that people forget to apply.
const CONVERSIONS: &[&str] = &["show", "Just", "concat", "ord", "chr"];
/// The same, but these throw away part of a value. They turn almost anything into something that
/// checks, so they are never offered.
pub const DISCARDING: &[&str] = &["head", "fst", "snd", "length", "sum"];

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

/// Whether a word is the "nothing" of its type. People write one of these for another, as in
/// `total [] = []`, so to exchange them invents no value.
pub fn is_neutral(word: &str) -> bool {
    EMPTY_VALUES.contains(&word) || matches!(word, "False" | "Nothing")
}

/// What is in scope at a phrase.
pub struct InScope {
    /// Where the phrase is.
    place: Span,
    /// The program's variables, innermost first.
    visible: Vec<BinderId>,
    /// The nearest local variables whose types are known when the phrase is checked.
    local: Vec<BinderId>,
    /// The nearest top-level ones.
    top_level: Vec<BinderId>,
}

impl InScope {
    /// The names at a part, if the budget allows a look.
    pub fn at(checker: &mut Rechecker, part: Part) -> Option<InScope> {
        let work = checker.tree().binders.len() / 8 + 2 * checker.tree().top.len();
        if !checker.program.budget.afford(work) {
            return None;
        }
        let tree = checker.tree();
        let place = tree.span(part);
        let visible = tree.visible_at(place);
        let named = visible.iter().copied().filter(|&it| !is_symbolic(&tree.binders[it].name));
        let (mut top_level, local): (Vec<_>, Vec<_>) =
            named.partition(|&it| is_top_level(tree, it));
        top_level.sort_by_key(|&binder| tree.binders[binder].span.start.abs_diff(place.start));
        let nearest = |names: Vec<BinderId>| {
            names.into_iter().filter(|&it| is_ready(checker, part, it)).take(NEAREST).collect()
        };
        Some(InScope { place, local: nearest(local), top_level: nearest(top_level), visible })
    }

    /// A word of the language or the prelude, unless the program hides it. `_` is a gap.
    pub fn word(&self, program: &Program, text: &str) -> Option<Word> {
        let Program { tree, scope, .. } = program;
        let name = text.trim_matches('`');
        let meaning = match text {
            "_" => Expr::Anything,
            "[]" => Expr::List(Vec::new()),
            "\"\"" => Expr::Literal(Literal::Text("".into())),
            _ if let Some(word) = Word::punctuation(text) => return Some(word),
            _ if let Ok(number) = text.parse::<u64>() => Expr::Literal(Literal::Int(number.into())),
            _ if scope.is_broken(tree, name) => return None,
            _ if scope.constructors.contains_key(name) => Expr::Constructor(name.into()),
            _ if self.visible.iter().any(|&it| tree.binders[it].name == name) => return None,
            _ => scope.values.contains_key(name).then(|| Expr::Var(name.into(), None))?,
        };
        let is_operator =
            is_symbolic(text) && matches!(meaning, Expr::Var(..) | Expr::Constructor(_));
        Some(Word::new(if is_operator { Class::Operator } else { Class::Operand }, text, meaning))
    }

    /// The words that might fill the gap of a change. `needed` is the gap's type in this trial.
    pub fn fillers(&self, program: &mut Program, change: &Change, needed: Type) -> Vec<Word> {
        let tree = &*program.tree;
        let top_level = if change.kind == Kind::AddArgument { &[][..] } else { &self.top_level };
        let variable = |&binder: &BinderId| {
            let name = &tree.binders[binder].name;
            Word::new(Class::Operand, name.clone(), Expr::Var(name.clone(), Some(binder)))
        };
        let mut words: Vec<Word> = self.local.iter().chain(top_level).map(variable).collect();
        let others = other_words(program, change, needed);
        words.extend(others.into_iter().filter_map(|text| self.word(program, text)));
        words.retain(|word| self.could_fit(program, word, needed));
        words
    }

    /// A quick test of a word's type, which saves most trials.
    fn could_fit(&self, program: &mut Program, word: &Word, needed: Type) -> bool {
        let Program { tree, env, scope, context, .. } = program;
        let sort = Sort::of(&env.store, needed);
        let scheme = match word.meaning.as_ref().expect("a filler is no bracket") {
            Expr::Var(_, Some(binder)) => match tree.binders[*binder].binding {
                // Inside its own definition, a function's type depends on what fills the gap.
                // A value cannot use itself at all.
                Some(own) if tree.bindings[own].span().contains(self.place) => {
                    let body = &tree.exprs[tree.bindings[own].clauses[0].body].kind;
                    return tree.bindings[own].arity() > 0 || matches!(body, Expr::Lambda(_));
                }
                _ => context.get(*binder),
            },
            Expr::Var(name, None) => env.globals[scope.values[name]].scheme,
            Expr::Constructor(name) => env.constructors[scope.constructors[name]].scheme,
            Expr::Literal(Literal::Int(_)) => return matches!(sort, Sort::Int | Sort::Variable),
            Expr::Literal(_) => return sort == Sort::String,
            _ => return matches!(sort, Sort::List | Sort::Variable),
        };
        env.store.fit(needed, scheme) == Fit::Exactly
    }
}

/// The constants, constructors and names of the prelude that are worth trying for a change.
fn other_words<'a>(program: &'a Program, change: &Change, needed: Type) -> Vec<&'a str> {
    let store = &program.env.store;
    match change.kind {
        Kind::AddFunction => {
            let constructors = program.tree.data.iter().flat_map(|data| &data.constructors);
            let wrappers = constructors.filter(|(_, fields)| fields.len() == 1).take(NEAREST);
            let mut words = [CONVERSIONS, DISCARDING].concat();
            words.extend(wrappers.map(|(name, _)| name.kind.as_str()));
            // `show` would make `<function>` of a function, and put quotes round a character.
            let argument = store.as_function(needed).map(|(argument, _)| Sort::of(store, argument));
            if matches!(argument, Some(Sort::Function | Sort::Char)) {
                words.retain(|word| *word != "show");
            }
            words
        }
        Kind::Replace => {
            let confused = CONFUSED.iter().filter(|names| names.contains(&change.old.as_str()));
            let mut words: Vec<&str> = confused.copied().flatten().copied().collect();
            if !change.old.starts_with(char::is_alphabetic) {
                words.extend(EMPTY_VALUES);
            }
            words
        }
        _ => Vec::new(),
    }
}

fn is_top_level(tree: &Tree, binder: BinderId) -> bool {
    tree.binders[binder].scope.range() == (0..tree.source.text().len())
}

/// Whether a variable could be used at a part without changing the order of checking.
fn is_ready(checker: &Rechecker, part: Part, binder: BinderId) -> bool {
    let tree = checker.tree();
    let Some(binding) = tree.binders[binder].binding else { return true };
    if tree.broken.contains(&tree.binders[binder].name) {
        return false;
    }
    if is_top_level(tree, binder) {
        let sound = checker.program.sound;
        let top = checker.parents.top_of(part);
        let own_group = sound[top.index()].unwrap_or(checker.failed);
        let is_earlier = sound[binding.index()].is_some_and(|group| group < own_group);
        return is_declared(tree, binding) || top == binding || is_earlier;
    }
    // A binding of a `where` is checked before another of that block only if the other uses it.
    let is_in_same_block = |other: &BindingId| {
        let first = tree.bindings[*other].binders().first();
        first.is_some_and(|&it| tree.binders[it].scope == tree.binders[binder].scope)
    };
    let user = checker.parents.enclosing_bindings(part).find(is_in_same_block);
    user.is_none_or(|user| user == binding || tree.bindings[user].uses.contains(&binding))
}
