//! The names that a language has without defining them, such as ML's `hd` and `foldl`.
//!
//! Each line of a file in `libraries/` gives some names and their type, in which `number` is the
//! type that ML's overloading chooses. It may end with what MinHS has for them:
//!
//! ```text
//! hd List.hd : [a] -> a = head           the prelude's `head` has the same type
//! Int.+ Int.- : Int -> Int -> Int = same   it has the same name too, without the module
//! size : String -> Int ~ length          `length` has the same value, but a more general type
//! ```
//!
//! A name becomes the prelude's if it can. Otherwise it becomes an assumption of the question.

use chumsky::extra::SimpleState;
use rustc_hash::FxHashSet;

use super::languages::Language;
use super::question::{Names, Notation};
use super::rule::{self, Builder};
use super::type_scopes::free_variables;
use super::types::outer_type;
use super::words::{is_among, lex};
use crate::source::Source;
use crate::syntax::tree::*;

/// The names that lectures use with any language.
const TEXTBOOK: &str = include_str!("libraries/textbook.txt");

/// What a library says of a name.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    /// Its type.
    pub type_: &'a str,
    /// The MinHS that has the same type and value.
    pub equal: Option<&'a str>,
    /// The MinHS that has the same value.
    pub stand_in: Option<&'a str>,
}

impl<'a> Entry<'a> {
    /// The name of the MinHS constructor that it is, if it is one. `[]` and `()` count.
    pub fn constructor(self) -> Option<&'a str> {
        self.equal.filter(|ours| is_constructor(ours))
    }
}

fn is_constructor(name: &str) -> bool {
    name.starts_with(|c: char| c.is_uppercase() || c == '[' || c == '(')
}

/// Looks a name up in one library. Every real number is looked up as `0.0`.
pub fn find<'a>(library: &'static str, name: &'a str) -> Option<Entry<'a>> {
    let key = if name.starts_with(|c: char| c.is_ascii_digit()) { "0.0" } else { name };
    let mut lines = library.lines().filter(|line| line.contains(key));
    let rest = lines.find_map(|line| line.split_once(" : ").filter(|it| is_among(key, it.0)))?.1;
    let (rest, stand_in) = rest.split_once(" ~ ").map_or((rest, None), |(a, b)| (a, Some(b)));
    let (type_, equal) = rest.split_once(" = ").map_or((rest, None), |(a, b)| (a, Some(b)));
    let equal = if equal == Some("same") { name.rsplit('.').next() } else { equal };
    Some(Entry { type_, equal, stand_in: stand_in.or(equal) })
}

/// What a name that the question does not bind means, unless it has its meaning in MinHS. The
/// user's definitions come first, then the language's names, the prelude's, and the lectures'.
pub fn look_up<'a>(language: &Language, name: &'a str, names: &dyn Names) -> Option<Entry<'a>> {
    if names.is_users(name) {
        return None;
    }
    // `fix f. e` would parse in MinHS, as a composition.
    let is_common = !names.has_value(name) && (name, language.notation) != ("fix", Notation::Minhs);
    find(language.library, name).or_else(|| find(TEXTBOOK, name).filter(|_| is_common))
}

/// Picks the MinHS that will do for an entry, if any will.
pub type Choose = for<'a> fn(Entry<'a>) -> Option<&'a str>;

/// Gives a meaning to each of the `free` names of a tree that its language has. Returns the
/// assumptions that were added for those that did not become MinHS.
pub fn link(
    tree: &mut Tree,
    free: &[ExprId],
    language: &Language,
    names: &dyn Names,
    choose: Choose,
) -> Vec<BinderId> {
    let bound: FxHashSet<Name> = tree.binders.iter().map(|(_, it)| it.name.clone()).collect();
    let (first_assumed, mut assumed) = (tree.assumptions.len(), FxHashSet::default());
    for &expr in free {
        let Some(name) = tree.name_of(expr).cloned() else { continue };
        let is_usable = |ours: &&str| {
            let is_preludes = names.has_value(ours) && !names.is_users(ours);
            is_among(ours, "[] ()") || (is_preludes && (*ours == name || !bound.contains(*ours)))
        };
        let entry = look_up(language, &name, names);
        let ours = entry.map_or(Some(name.as_str()), |entry| choose(entry).filter(is_usable));
        tree.exprs[expr].kind = match ours {
            Some("[]") => Expr::List(vec![]),
            Some("()") => Expr::Tuple(vec![]),
            Some(ours) if is_constructor(ours) || ours == ":" => Expr::Constructor(ours.into()),
            _ => Expr::Var(ours.unwrap_or(&name).into(), None),
        };
        if let (Some(entry), None) = (entry, ours)
            && assumed.insert(name.clone())
        {
            assume(tree, Node::new(name.clone(), tree.exprs[expr].span), entry.type_, names);
        }
    }
    tree.assumptions[first_assumed..].to_vec()
}

/// Adds the assumption that a name has a type, for every choice of the type's variables.
pub fn assume(tree: &mut Tree, name: Node<Name>, type_: &str, names: &dyn Names) {
    let mut words = lex(type_, &[]);
    for word in &mut words {
        word.span = name.span;
        if word.is("number") {
            word.text = "a".into();
        }
    }
    let mut state = SimpleState(Builder::new(Tree::new(&Source::new("", ""))));
    std::mem::swap(&mut state.tree, tree);
    let body = rule::parse(outer_type(names), &words, &mut state).expect("a library's types parse");
    *tree = state.0.tree;

    for (part, _) in tree.parts_of_type(body) {
        if let TypeExpr::Var(constant) = &tree.types[part].kind
            && is_among(constant, "real float exn")
        {
            tree.types[part].kind = TypeExpr::Apply(constant.clone(), vec![]);
        }
    }
    let mut variables = free_variables(tree, [body]);
    variables.sort();
    variables.dedup();
    let scheme = Node::new(TypeExpr::Forall(variables.clone(), body), name.span);
    let signature = if variables.is_empty() { body } else { tree.types.add(scheme) };
    tree.assume(name, signature);
}
