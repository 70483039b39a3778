//! What the names in a question's types stand for: `X` and `T1` are variables, and `Number` and
//! `int` are `Int`. A name that is declared always keeps its meaning.

use rustc_hash::FxHashSet;

use super::question::{Notation, Pairs, Question, Request};
use super::words::is_among;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::tree::*;

/// The base types, each after its other names. MinHS has no `real` or `float` of its own.
const BASE_TYPES: [(&str, &str); 7] = [
    ("int Nat nat Number number num Num integer ℕ ℤ", "Int"),
    ("bool Boolean boolean 𝔹", "Bool"),
    ("char", "Char"),
    ("string", "String"),
    ("unit Unit 1", "()"),
    ("real", "real"),
    ("float", "float"),
];

/// Whether a name is that of a base type, in MinHS or in a lecture.
pub fn is_base_type(name: &str) -> bool {
    BASE_TYPES.iter().any(|&(theirs, ours)| name == ours || is_among(name, theirs))
}

/// Whether a name is a capital with digits, primes, a subscript or `?`, or `T` and one letter.
pub fn is_capital_variable(name: &str) -> bool {
    let (stem, subscript) = name.split_once('_').unwrap_or((name, "1"));
    let is_mark = |c: char| c.is_numeric() || matches!(c, '\'' | '?' | 'ₐ'..='ₜ' | 'ᵢ' | 'ⱼ');
    let letters = stem.trim_end_matches(is_mark).chars().count();
    name.starts_with(char::is_uppercase)
        && !is_base_type(name)
        && !subscript.is_empty()
        && letters <= 1 + usize::from(name.starts_with('T'))
}

/// Whether a type variable is written with a quote, so that it can be nothing else.
pub fn is_quoted(tree: &Tree, part: TypeExprId) -> bool {
    tree.source.slice(tree.types[part].span).starts_with(['\'', '’', '‘', '′', '?'])
}

/// Whether a type is declared, round the question or in it.
fn is_declared(tree: &Tree, name: &str, request: Request) -> bool {
    request.names.has_type(name) || tree.data.iter().any(|data| data.name.kind == name)
}

/// Gives each name the meaning that it has in a lecture. Returns notes that say what those were.
pub fn interpret(question: &mut Question, request: Request) -> Vec<String> {
    let parts = question.type_parts();
    let Question { tree, style, notation, .. } = question;
    let applied: FxHashSet<Name> = parts
        .iter()
        .filter_map(|&(part, _)| match &tree.types[part].kind {
            TypeExpr::Apply(name, arguments) if !arguments.is_empty() => Some(name.clone()),
            _ => None,
        })
        .collect();
    let is_open = |name: &Name| !applied.contains(name) && !is_declared(tree, name, request);
    let mut open_names = Vec::new();
    for &(part, is_bound) in &parts {
        match &tree.types[part].kind {
            TypeExpr::Var(name) if !is_bound && !is_quoted(tree, part) => {
                open_names.push((part, name.clone(), false));
            }
            TypeExpr::Apply(name, _) if is_open(name) => {
                open_names.push((part, name.clone(), is_bound));
            }
            _ => {}
        }
    }

    let is_constant = |name: &Name| style.constants.contains(name);
    style.has_capital_variables |=
        open_names.iter().any(|(_, name, _)| is_capital_variable(name) && !is_constant(name));

    let is_ml = matches!(notation, Notation::Sml | Notation::Ocaml);
    let (mut variables, mut notes) = (Vec::new(), Vec::new());
    let mut seen = FxHashSet::default();
    for (part, name, is_bound) in open_names {
        let base = BASE_TYPES.iter().find(|(theirs, _)| is_among(&name, theirs));
        let is_variable =
            is_capital_variable(&name) || (style.has_capital_variables && name.starts_with('T'));
        let is_new = seen.insert(name.clone());
        tree.types[part].kind = match base {
            _ if is_constant(&name) => {
                let is_news = is_new && request.beside.is_none();
                notes.extend(is_news.then(|| format!("{name} is a constant")));
                TypeExpr::Apply(name, vec![])
            }
            _ if is_bound || is_variable => {
                variables.extend(is_new.then(|| name.clone()));
                TypeExpr::Var(name)
            }
            Some(&(_, ours)) => {
                if is_new && name != ours {
                    notes.push(format!("{name} is {ours}"));
                    if tree.spelling(ours) == ours {
                        tree.conventions.spellings.push((ours.into(), name));
                    }
                }
                TypeExpr::Apply(ours.into(), vec![])
            }
            None if is_ml && name == "order" => TypeExpr::Apply("Ordering".into(), vec![]),
            // ML's variables have quotes, but a lecture may still write `a` or `t1` beside ML.
            None if is_ml && name.chars().filter(char::is_ascii_lowercase).count() > 2 => {
                TypeExpr::Apply(name, vec![])
            }
            None => continue,
        };
    }
    match &variables[..] {
        [] => {}
        [only] => notes.insert(0, format!("{only} is a type variable")),
        all => notes.insert(0, format!("{} are type variables", all.join(", "))),
    }
    notes
}

/// Whether a question has an undeclared type that can only be meant as a built-in one:
/// `real`, or `List a` beside a term or a real list.
pub fn has_second_name(question: &Question, request: Request) -> bool {
    let (tree, parts) = (&question.tree, question.type_parts());
    let has = |wanted: &str, arity: usize| {
        parts.iter().any(|&(part, _)| {
            matches!(&tree.types[part].kind,
                TypeExpr::Apply(name, arguments) if name == wanted && arguments.len() == arity)
        })
    };
    let is_foreign = |name, arity| has(name, arity) && !is_declared(tree, name, request);
    ["real", "float", "0"].iter().any(|name| is_foreign(name, 0))
        || (is_foreign("List", 1) && (has("[]", 1) || !tree.top.is_empty()))
}

/// Makes `List a`, `Option a`, `Pair a b`, `Empty` and `[A -> B]` the built-in types that they
/// are in a lecture. Returns whether there was an `[A -> B]`.
pub fn translate_compounds(question: &mut Question, request: Request) -> bool {
    let parts = question.type_parts();
    let Question { tree, style, notation, .. } = question;
    let mut is_schemes = *notation == Notation::Scheme
        || style.has_capital_variables
        || tree.spelling("Int") == "Number";
    for &(part, _) in &parts {
        let TypeExpr::Apply(name, arguments) = &tree.types[part].kind else { continue };
        let ours = match (name.as_str(), arguments.len()) {
            _ if is_declared(tree, name, request) => continue,
            ("List", 1) => "[]",
            ("Option", 1) => "Maybe",
            ("Pair", 2) => "*",
            ("Empty", 0) => "()",
            _ => continue,
        };
        is_schemes |= ours == "()";
        tree.types[part].kind = TypeExpr::Apply(ours.into(), arguments.clone());
    }

    // What is called can only be a function.
    is_schemes |= tree.exprs.iter().any(|(_, node)| match node.kind {
        Expr::Apply(function, _) if let Expr::Var(_, Some(binder)) = tree.exprs[function].kind => {
            tree.binders[binder].signature.is_some_and(|it| bracketed_function(tree, it).is_some())
        }
        _ => false,
    });
    let body = tree.top.first().map(|&binding| tree.bindings[binding].clauses[0].body);
    let is_list = body.is_some_and(|body| matches!(tree.exprs[body].kind, Expr::List(_)));
    if request.beside.is_none() {
        style.brackets_functions = is_schemes && (!is_list || *notation == Notation::Scheme);
    }
    let mut has_brackets = false;
    // Outer brackets come first, so that `[[A -> B]]` is a list of functions.
    for &(part, _) in parts.iter().filter(|_| style.brackets_functions) {
        if let Some(function) = bracketed_function(tree, part) {
            tree.types[part].kind = tree.types[function].kind.clone();
            has_brackets = true;
        }
    }
    // The type of a term that is not Scheme may be a list of functions, whatever its variables are.
    style.brackets_functions &= has_brackets || body.is_none() || *notation == Notation::Scheme;
    has_brackets
}

/// The `A -> B` in `[A -> B]`, unless it has brackets of its own.
fn bracketed_function(tree: &Tree, part: TypeExprId) -> Option<TypeExprId> {
    let TypeExpr::Apply(list, inside) = &tree.types[part].kind else { return None };
    let text = tree.source.slice(tree.types[part].span);
    let inner = &tree.types[*inside.first().filter(|_| list == "[]" && inside.len() == 1)?];
    let is_function = matches!(&inner.kind, TypeExpr::Apply(name, _) if name == "->");
    let is_bare = inner.outer == inner.span && text.starts_with('[') && text.ends_with(']');
    (is_function && is_bare).then_some(inside[0])
}

/// Puts the variable first in each pair of the substitutions. Lectures differ on whether `a/b`
/// replaces `a` or `b`. It replaces `a`, unless the question shows otherwise, as `[Int/a]` and
/// `[c/a, c/b]` do. If the question shows nothing, returns a note that says so.
pub fn orient(tree: &Tree, substitutions: &mut [Pairs]) -> Result<Option<String>, Diagnostic> {
    type Pair = (TypeExprId, TypeExprId);
    let is_slashed = |&(left, right): &Pair| {
        let between = tree.types[left].outer.after().to(tree.types[right].outer);
        tree.source.slice(between).trim_start().starts_with('/')
    };
    let variable = |side: TypeExprId| match &tree.types[side].kind {
        TypeExpr::Var(name) => Some(name),
        _ => None,
    };
    let can_replace = |side: fn(&Pair) -> TypeExprId| {
        substitutions.iter().all(|pairs| {
            let mut seen = FxHashSet::default();
            let mut sides = pairs.iter().filter(|pair| is_slashed(pair)).map(side);
            sides.all(|side| variable(side).is_some_and(|name| seen.insert(name)))
        })
    };
    let can_replace_left = can_replace(|pair| pair.0);
    let can_replace_right = can_replace(|pair| pair.1);

    let mut note = None;
    for pair in substitutions.iter_mut().flatten() {
        if is_slashed(pair) && can_replace_left && can_replace_right {
            let [a, b] = [pair.0, pair.1].map(|side| tree.type_text(side));
            let advice = format!("to replace {b}, write {b} := {a}");
            note.get_or_insert(format!("{a}/{b} is taken to replace {a}: {advice}"));
        } else if is_slashed(pair) && (can_replace_right || variable(pair.0).is_none()) {
            *pair = (pair.1, pair.0);
        }
        if variable(pair.0).is_none() {
            let span = tree.types[pair.0].outer;
            let text = quote(tree.source.slice(span));
            let message = format!("{text} is not a type variable, so it cannot be replaced");
            return Err(Diagnostic::new(Code::Syntax, &tree.source, span, message));
        }
    }
    Ok(note)
}

/// Declares each type that nothing else does, with no constructors. A plain MinHS term may not
/// mention a new one, since that is more likely to be a misspelling.
pub fn declare_constants(question: &mut Question, request: Request) {
    let mut parts = question.type_parts();
    let tree = &question.tree;
    if question.notation == Notation::Minhs {
        parts = question.outer_types().into_iter().flat_map(|it| tree.parts_of_type(it)).collect();
    }
    let mut seen: FxHashSet<Name> = tree.data.iter().map(|data| data.name.kind.clone()).collect();
    for (part, _) in parts {
        if let Node { kind: TypeExpr::Apply(name, arguments), span, .. } =
            &question.tree.types[part]
            && !request.names.has_type(name)
            && seen.insert(name.clone())
        {
            let parameter = |index| Node::new(format!("a{index}").into(), *span);
            question.tree.data.push(DataDeclaration {
                span: *span,
                name: Node::new(name.clone(), *span),
                parameters: (0..arguments.len()).map(parameter).collect(),
                constructors: vec![],
                expansion: None,
            });
        }
    }
}
