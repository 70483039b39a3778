//! What the names in a question's types stand for: `X` and `T1` are variables, and `Number` and `int` are `Int`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Form, Notation, Question, Request};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::tree::*;

/// Other names for the base types. `real` and `float` are constants that MinHS does not have.
const BASE_TYPES: &[(&[&str], &str)] = &[
    (&["int", "Nat", "nat", "Number", "number", "num", "Num", "integer", "ℕ", "ℤ"], "Int"),
    (&["bool", "Boolean", "boolean", "𝔹"], "Bool"),
    (&["char"], "Char"),
    (&["string"], "String"),
    (&["unit", "Unit"], "()"),
    (&["real"], "real"),
    (&["float"], "float"),
];

/// MinHS's name for a base type that lectures call something else.
pub fn base_type(name: &str) -> Option<&'static str> {
    BASE_TYPES.iter().find(|(theirs, _)| theirs.contains(&name)).map(|(_, ours)| *ours)
}

/// Whether a name is a capital with digits, primes, a subscript or `?`, or `T` and one more letter.
pub fn is_capital_variable(name: &str) -> bool {
    let (stem, subscript) = name.split_once('_').unwrap_or((name, "1"));
    let is_mark = |c: char| c.is_numeric() || matches!(c, '\'' | '?' | 'ₐ'..='ₜ' | 'ᵢ' | 'ⱼ');
    let letters = stem.trim_end_matches(is_mark);
    name.starts_with(char::is_uppercase)
        && base_type(name).is_none()
        && !subscript.is_empty()
        && letters.chars().count() <= 1 + usize::from(name.starts_with('T'))
}

/// What was found among the names.
#[derive(Default)]
pub struct Found {
    /// The capitalised names that are variables, in order.
    pub variables: Vec<Name>,
    /// Each base type that has another name here, and the first such name.
    pub spellings: Vec<(Name, Name)>,
    /// Every other name of a base type, after MinHS's.
    pub synonyms: Vec<(Name, Name)>,
    /// The sides of an `a/b` that could have been read the other way round.
    pub unsure_slash: Option<[String; 2]>,
}

impl Question {
    /// The types that belong to the question as a whole, rather than to a part of its term.
    fn outer_types(&self) -> Vec<TypeExprId> {
        let assumed =
            self.tree.assumptions.iter().filter_map(|&binder| self.tree.binders[binder].signature);
        let pairs = self.equations.iter().chain(self.substitutions.iter().flatten());
        assumed.chain(pairs.flat_map(|&(left, right)| [left, right])).chain(self.type_).collect()
    }

    /// Every part of every type, in the order of the text, and whether a `forall` binds its name.
    pub(super) fn type_parts(&self) -> Vec<(TypeExprId, bool)> {
        let mut roots = [self.outer_types(), self.tree.annotations()].concat();
        roots.extend(
            self.tree
                .data
                .iter()
                .flat_map(|data| &data.constructors)
                .flat_map(|(_, fields)| fields),
        );
        roots.extend(self.tree.data.iter().filter_map(|data| data.expansion));
        roots.sort_by_key(|&root| self.tree.types[root].span);
        roots.dedup();
        roots.into_iter().flat_map(|root| self.tree.parts_of_type(root)).collect()
    }

    /// Whether the question or its surroundings declare a type. Its own constants do not count.
    pub(super) fn has_type(&self, name: &str, request: Request) -> bool {
        request.names.has_type(name)
            || self.tree.data.iter().any(|data| !data.is_opaque() && data.name.kind == name)
    }

    /// MinHS's name for the base type that a part names in a lecture's way.
    pub(super) fn base_type_at(
        &self,
        (part, is_bound): (TypeExprId, bool),
        request: Request,
    ) -> Option<(&'static str, Name)> {
        let node = &self.tree.types[part];
        let name = match &node.kind {
            TypeExpr::Var(name) if !self.tree.source.slice(node.span).starts_with('\'') => name,
            TypeExpr::Apply(name, arguments) if arguments.is_empty() => name,
            _ => return None,
        };
        base_type(name)
            .filter(|_| !is_bound && !self.has_type(name, request))
            .map(|ours| (ours, name.clone()))
    }

    /// The undeclared capitalised names that are never given an argument, in order, and whether a `forall` binds each.
    pub(super) fn bare_names(
        &self,
        parts: &[(TypeExprId, bool)],
        request: Request,
    ) -> Vec<(Name, bool)> {
        let constructor = |&(part, is_bound): &(TypeExprId, bool)| match &self.tree.types[part].kind
        {
            TypeExpr::Apply(name, arguments) if name.starts_with(char::is_uppercase) => {
                Some((name, arguments.len(), is_bound))
            }
            _ => None,
        };
        let applied: FxHashSet<&Name> =
            parts.iter().filter_map(constructor).filter(|it| it.1 > 0).map(|it| it.0).collect();
        let bare = parts
            .iter()
            .filter_map(constructor)
            .filter(|(name, ..)| !applied.contains(name) && !self.has_type(name, request));
        bare.map(|(name, _, is_bound)| (name.clone(), is_bound)).collect()
    }
}

/// Gives each name its meaning, and the question its own type variables and constants.
pub fn interpret(question: &mut Question, request: Request) -> Result<Found, Diagnostic> {
    let mut found = if question.notation == Notation::Minhs {
        Found::default()
    } else {
        translate(question, request)
    };
    found.unsure_slash = orient_slashes(question);
    for &(variable, _) in question.substitutions.iter().flatten() {
        let Node { kind, outer, .. } = &question.tree.types[variable];
        if !matches!(kind, TypeExpr::Var(_)) {
            let message = format!(
                "{} is not a type variable, so it cannot be replaced",
                quote(question.tree.source.slice(*outer))
            );
            return Err(Diagnostic::new(Code::Syntax, &question.tree.source, *outer, message));
        }
    }
    declare_constants(question, request);
    if !matches!(request.form, Form::Equations | Form::Substitutions) {
        question.tree.conventions.type_variables = shared_variables(question);
    }
    Ok(found)
}

/// Lectures differ on whether `a/b` replaces `a` or `b`. It replaces `a`, unless the question shows otherwise, as
/// `[Int/a]` and `[c/a, c/b]` do. If it shows nothing, returns the first such pair.
fn orient_slashes(Question { tree, substitutions, .. }: &mut Question) -> Option<[String; 2]> {
    let is_slashed = |&(left, right): &(TypeExprId, TypeExprId)| {
        tree.source
            .slice(tree.types[left].outer.after().to(tree.types[right].outer))
            .trim_start()
            .starts_with('/')
    };
    let could_be_replaced = |side: fn(&(TypeExprId, TypeExprId)) -> TypeExprId| {
        substitutions.iter().all(|pairs| {
            let mut seen = FxHashSet::default();
            let mut sides = pairs.iter().filter(|pair| is_slashed(pair)).map(side);
            sides.all(|it| matches!(&tree.types[it].kind, TypeExpr::Var(name) if seen.insert(name)))
        })
    };
    let [left, right] = [could_be_replaced(|pair| pair.0), could_be_replaced(|pair| pair.1)];
    let mut slashed = substitutions.iter_mut().flatten().filter(|pair| is_slashed(pair));
    if left {
        return slashed
            .next()
            .filter(|_| right)
            .map(|pair| [pair.0, pair.1].map(|side| tree.type_text(side)));
    }
    // If the slashes disagree, each goes the only way that it can.
    let turned =
        slashed.filter(|pair| right || !matches!(tree.types[pair.0].kind, TypeExpr::Var(_)));
    turned.for_each(|pair| *pair = (pair.1, pair.0));
    None
}

/// Rewrites the types of a question that is not plain MinHS.
fn translate(question: &mut Question, request: Request) -> Found {
    let parts = question.type_parts();
    let mut variables = question.bare_names(&parts, request);
    let is_beside_brackets = request.beside.is_some_and(|other| other.brackets_functions);
    let has_capital =
        is_beside_brackets || variables.iter().any(|(name, _)| is_capital_variable(name));
    variables.retain(|(name, is_bound)| {
        *is_bound || is_capital_variable(name) || (has_capital && name.starts_with('T'))
    });
    let has_empty = question.bare_names(&parts, request).iter().any(|(name, _)| name == "Empty");
    let mut seen = FxHashSet::default();
    let variables = variables
        .into_iter()
        .map(|(name, _)| name)
        .filter(|name| seen.insert(name.clone()))
        .collect();

    let mut found = Found { variables, ..Found::default() };
    for &part in &parts {
        let kind = match (question.base_type_at(part, request), &question.tree.types[part.0].kind) {
            (Some((ours, theirs)), _) => {
                found.note(ours.into(), theirs);
                TypeExpr::Apply(ours.into(), vec![])
            }
            (_, TypeExpr::Apply(name, _)) if seen.contains(name) => TypeExpr::Var(name.clone()),
            (_, TypeExpr::Apply(name, arguments)) if !question.has_type(name, request) => {
                match (name.as_str(), arguments.len()) {
                    ("List", 1) => TypeExpr::Apply("[]".into(), arguments.clone()),
                    ("Option", 1) => TypeExpr::Apply("Maybe".into(), arguments.clone()),
                    ("Pair", 2) => TypeExpr::Apply("*".into(), arguments.clone()),
                    ("Empty", 0) => TypeExpr::Apply("()".into(), vec![]),
                    _ => continue,
                }
            }
            _ => continue,
        };
        question.tree.types[part.0].kind = kind;
    }
    let has_number = found.synonyms.iter().any(|(_, theirs)| theirs == "Number");
    question.brackets_functions = has_capital
        || has_number
        || has_empty
        || question.notation == Notation::Scheme
        || calls_a_list(&question.tree);
    // Outer brackets come first, so that `[[A -> B]]` is a list of functions.
    for &(part, _) in parts.iter().filter(|_| question.brackets_functions) {
        if let Some(function) = bracketed_function(&question.tree, part) {
            question.tree.types[part].kind = question.tree.types[function].kind.clone();
        }
    }
    found
}

impl Found {
    fn note(&mut self, ours: Name, theirs: Name) {
        if ours != theirs && self.synonyms.iter().all(|(_, known)| *known != theirs) {
            if self.spellings.iter().all(|(known, _)| *known != ours) {
                self.spellings.push((ours.clone(), theirs.clone()));
            }
            self.synonyms.push((ours, theirs));
        }
    }
}

/// Whether a term calls a variable that is assumed to be `[A -> B]`, which can then only be a function.
fn calls_a_list(tree: &Tree) -> bool {
    tree.exprs.iter().any(|(_, node)| match node.kind {
        Expr::Apply(function, _) if let Expr::Var(_, Some(binder)) = tree.exprs[function].kind => {
            tree.binders[binder]
                .signature
                .is_some_and(|type_| bracketed_function(tree, type_).is_some())
        }
        _ => false,
    })
}

/// The `A -> B` in `[A -> B]`, unless it has brackets of its own.
fn bracketed_function(tree: &Tree, part: TypeExprId) -> Option<TypeExprId> {
    let (TypeExpr::Apply(list, inside), text) =
        (&tree.types[part].kind, tree.source.slice(tree.types[part].span))
    else {
        return None;
    };
    let inner = &tree.types[*inside.first().filter(|_| list == "[]")?];
    let is_bare_function = matches!(&inner.kind, TypeExpr::Apply(name, _) if name == "->")
        && inner.outer == inner.span;
    (is_bare_function && text.starts_with('[') && text.ends_with(']')).then_some(inside[0])
}

/// Declares each type that nothing else does, with no constructors. A MinHS term may not mention a new one.
fn declare_constants(question: &mut Question, request: Request) {
    let outer = || {
        question
            .outer_types()
            .into_iter()
            .flat_map(|root| question.tree.parts_of_type(root))
            .collect()
    };
    let mut seen = FxHashSet::default();
    for (part, _) in
        if question.notation == Notation::Minhs { outer() } else { question.type_parts() }
    {
        let Node { kind: TypeExpr::Apply(name, arguments), span, .. } =
            question.tree.types[part].clone()
        else {
            continue;
        };
        if seen.insert(name.clone()) && !question.has_type(&name, request) {
            let parameters = (0..arguments.len())
                .map(|index| Node::new(format!("a{index}").into(), span))
                .collect();
            question.tree.data.push(DataDeclaration {
                span,
                name: Node::new(name, span),
                parameters,
                constructors: vec![],
                expansion: None,
            });
        }
    }
}

/// The type variables that mean one thing throughout: those of the context and the claim, and in a lecture's
/// notation any other that is mentioned outside the function whose parameter it first describes.
fn shared_variables(question: &Question) -> Vec<Name> {
    let tree = &question.tree;
    let free = |(part, is_bound): (TypeExprId, bool)| match &tree.types[part].kind {
        TypeExpr::Var(name) if !is_bound => Some((name.clone(), tree.types[part].span)),
        _ => None,
    };
    let mut shared: Vec<Name> = question
        .outer_types()
        .into_iter()
        .flat_map(|root| tree.parts_of_type(root))
        .filter_map(free)
        .map(|it| it.0)
        .collect();
    if question.notation != Notation::Minhs && tree.top.len() == 1 {
        let scope = |(_, node): (_, &Node<Pattern>)| match node.kind {
            Pattern::Annotated(inner, type_) => {
                Some((type_, tree.binders[*tree.binders_in(&[inner]).first()?].scope.end))
            }
            _ => None,
        };
        let ends: FxHashMap<TypeExprId, u32> = tree.patterns.iter().filter_map(scope).collect();
        // A definition's signature quantifies its own variables, as it does in MinHS.
        let signatures: FxHashSet<_> =
            tree.binders.iter().filter_map(|(_, binder)| binder.signature).collect();
        let mut reach: FxHashMap<Name, u32> = FxHashMap::default();
        for root in tree.annotations().into_iter().filter(|root| !signatures.contains(root)) {
            for (name, span) in tree.parts_of_type(root).into_iter().filter_map(free) {
                if span.end
                    > *reach.entry(name.clone()).or_insert(ends.get(&root).copied().unwrap_or(0))
                {
                    shared.push(name);
                }
            }
        }
    }
    let mut seen = FxHashSet::default();
    shared.retain(|name| seen.insert(name.clone()));
    shared
}
