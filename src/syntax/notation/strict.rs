//! ML's own typing, where it is stricter than that of MinHS.
//!
//! In ML a string is not a list, a triple is not a nested pair, and only a value is generalised.
//! What `#2` and `<` mean there depends on the types that they are used at. So a question is first
//! checked in a strict form, in which `string` is a type of its own and every tuple ends in `()`.
//! A pair is then `a * b * ()` and a triple `a * b * c * ()`, and `#2` is `a * b * rest -> b`.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::library;
use super::question::{Form, Notation, Request};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::words::quote;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// The strict form of a question. Its expressions have the same ids as the draft's.
pub struct Strict {
    /// The tree to check.
    pub tree: Tree,
    /// The term of a statement. Its claim may settle what an operator means, but may be false.
    pub claimed: Option<ExprId>,
    /// The uses of operators such as `<`, each of which must be at just one type.
    pub overloaded: FxHashSet<ExprId>,
    /// The uses of Standard ML's `=` and `<>`, which compare neither functions nor reals.
    pub equalities: FxHashSet<ExprId>,
    /// The uses of `#1`, `#2` and so on.
    pub selectors: FxHashSet<ExprId>,
    /// The bindings that are not values, and so are not generalised.
    pub computed: FxHashSet<BindingId>,
}

/// What checking the strict form found out about the argument of an operator or a selector.
pub enum Finding {
    /// The operand has the type with this name.
    Type(Name),
    /// The tuple has so many parts, if that is known.
    Width(Option<usize>),
}

impl Draft {
    /// The strict form of the question, if it has a term in Standard ML or OCaml.
    pub fn strict(&self, request: Request) -> Option<Strict> {
        if !self.language.is_ml() || self.question.tree.top.is_empty() {
            return None;
        }
        // OCaml's `<` takes any type, but MinHS can evaluate it only on integers.
        let overloads = self.notation() == Notation::Sml || request.form == Form::Expression;
        let mut strict = self.clone();
        let tree = &mut strict.question.tree;
        let (mut overloaded, mut selectors, mut own) =
            (FxHashSet::default(), Vec::new(), Vec::new());
        let mut equalities = FxHashSet::default();
        for (name, expr, entry) in self.mentions(request) {
            if self.notation() == Notation::Sml && matches!(name.as_str(), "=" | "<>") {
                equalities.insert(expr);
            }
            if let Some(number) = self.selector(name) {
                selectors.push((expr, name, number));
            } else if let Some(entry) = entry {
                overloaded.extend((overloads && entry.type_.contains("number")).then_some(expr));
                own.push(expr);
            } else if name != ":" {
                // The types of MinHS's names are not in the strict form, so they say nothing.
                tree.exprs[expr].kind = Expr::Anything;
            }
        }
        library::link(tree, &own, self.language, request.names, |entry| entry.constructor());
        let claimed = self.question.type_.map(|claim| {
            let Clause { body, span, .. } = tree.bindings[tree.top[0]].clauses[0];
            let annotated = tree.add(Expr::Annotated(body, claim), span);
            tree.bindings[tree.top[0]].clauses[0].body = annotated;
            body
        });
        make_strict(tree);
        for &(expr, name, number) in &selectors {
            let before: String = (1..number).map(|index| format!("a{index} * ")).collect();
            let name = Node::new(name.clone(), tree.exprs[expr].span);
            library::assume(tree, name, &format!("{before}b * rest -> b"), request.names);
        }
        strict.complete(request);

        let tree = strict.question.tree;
        let is_computed = |binding: &Binding| {
            !binding.is_bare() && binding.arity() == 0 && !is_value(&tree, binding, self.notation())
        };
        let computed =
            tree.bindings.iter().filter(|(_, it)| is_computed(it)).map(|(id, _)| id).collect();
        let selectors = selectors.into_iter().map(|(expr, ..)| expr).collect();
        Some(Strict { tree, claimed, overloaded, equalities, selectors, computed })
    }

    /// Gives an operator or a selector the meaning that it has at the type that was found.
    pub fn specialise(&mut self, expr: ExprId, finding: Finding) -> Result<(), Diagnostic> {
        let Node { kind: Expr::Var(name, _), span, .. } = self.question.tree.exprs[expr].clone()
        else {
            return Ok(());
        };
        let number = self.selector(&name).unwrap_or(0);
        let tree = &mut self.question.tree;
        tree.exprs[expr].kind = match finding {
            Finding::Type(type_) => {
                let module = match type_.as_str() {
                    "real" => "Real",
                    "string" => "String",
                    other => other,
                };
                let own = format!("{module}.{name}");
                match library::find(self.language.library, &own) {
                    Some(_) => Expr::Var(own.into(), None),
                    None if self.language.notation == Notation::Ocaml => return Ok(()),
                    None => Expr::Var(format!("Int.{name}").into(), None),
                }
            }
            Finding::Width(Some(2)) => return Ok(()),
            Finding::Width(Some(width)) => {
                let part = Node::new(Name::from("part"), span);
                let pattern = |index| match index == number {
                    true => tree.variable_pattern(part.clone()),
                    false => tree.patterns.add(Node::new(Pattern::Wildcard, span)),
                };
                let tuple = Node::new(Pattern::Tuple((1..=width).map(pattern).collect()), span);
                let patterns = vec![tree.patterns.add(tuple)];
                Expr::Lambda(Clause {
                    patterns,
                    body: tree.add(Expr::Var(part.kind, None), span),
                    span,
                })
            }
            Finding::Width(None) => {
                let message = format!("{} needs a tuple whose size is known", quote(&name));
                let advice = "give the tuple a type, as in `(p : int * bool)`, or use a pattern";
                return Err(self.error(span, message).advise(advice));
            }
        };
        Ok(())
    }

    /// Points out where the MinHS for some of ML's types could be taken for other types of ML.
    pub fn note_merged_types(&mut self, has_triple: bool, has_list_of_characters: bool) {
        if has_triple {
            self.notes.push("a * b * c is a * (b * c)".into());
        }
        if has_list_of_characters {
            let spellings = &mut self.question.tree.conventions.spellings;
            spellings.retain(|(ours, _)| ours != "String");
            spellings.push(("String".into(), "[Char]".into()));
            self.notes.retain(|note| note != "string is String");
            self.notes.push("string and char list are both [Char]".into());
        }
    }
}

/// Ends every tuple in `()`, and makes `string` a type of its own.
fn make_strict(tree: &mut Tree) {
    let constant = |name: &str| TypeExpr::Apply(name.into(), vec![]);
    for (id, Node { kind, span, .. }) in tree.types.clone().iter() {
        let TypeExpr::Apply(name, parts) = kind else { continue };
        if name == "String" {
            tree.types[id].kind = constant("string");
        } else if let ("*", &[first, rest]) = (name.as_str(), &parts[..]) {
            let Node { kind, span: inner, outer } = &tree.types[rest];
            if inner != outer || !matches!(kind, TypeExpr::Apply(name, _) if name == "*") {
                let end = tree.types.add(Node::new(constant("()"), *span));
                let last =
                    tree.types.add(Node::new(TypeExpr::Apply("*".into(), vec![rest, end]), *span));
                tree.types[id].kind = TypeExpr::Apply("*".into(), vec![first, last]);
            }
        }
    }
    for (id, Node { kind, span, .. }) in tree.exprs.clone().iter() {
        tree.exprs[id].kind = match kind {
            Expr::Tuple(parts) if !parts.is_empty() => {
                Expr::Tuple([&parts[..], &[tree.add(Expr::Tuple(vec![]), *span)]].concat())
            }
            Expr::Literal(Literal::Text(_)) => {
                let string = tree.types.add(Node::new(constant("string"), *span));
                Expr::Annotated(tree.add(Expr::Anything, *span), string)
            }
            _ => continue,
        };
    }
    for (id, Node { kind, span, .. }) in tree.patterns.clone().iter() {
        let mut add = |kind| tree.patterns.add(Node::new(kind, *span));
        tree.patterns[id].kind = match kind {
            Pattern::Tuple(parts) if !parts.is_empty() => {
                Pattern::Tuple([&parts[..], &[add(Pattern::Tuple(vec![]))]].concat())
            }
            Pattern::Literal(Literal::Text(_)) => {
                let string = tree.types.add(Node::new(constant("string"), *span));
                Pattern::Annotated(add(Pattern::Wildcard), string)
            }
            _ => continue,
        };
    }
}

/// Whether the right side of a binding computes nothing. OCaml allows a `let` of such values too.
fn is_value(tree: &Tree, binding: &Binding, notation: Notation) -> bool {
    let is_constructor = |expr: &ExprId| matches!(tree.exprs[*expr].kind, Expr::Constructor(_));
    let mut pending = vec![binding.clauses[0].body];
    while let Some(expr) = pending.pop() {
        match &tree.exprs[expr].kind {
            Expr::Literal(_) | Expr::Var(..) | Expr::Constructor(_) => {}
            Expr::Lambda(_) | Expr::Anything => {}
            Expr::Annotated(inner, _) | Expr::Negate(inner) => pending.push(*inner),
            Expr::Tuple(parts) | Expr::List(parts) => pending.extend(parts),
            Expr::Apply(function, parts) if is_constructor(function) => pending.extend(parts),
            Expr::Binary(operator, parts) if is_constructor(operator) => pending.extend(parts),
            Expr::Let(block, body) | Expr::LetRec(block, body) if notation == Notation::Ocaml => {
                let values =
                    block.iter().map(|&it| &tree.bindings[it]).filter(|it| it.arity() == 0);
                pending.extend(values.map(|it| it.clauses[0].body).chain([*body]));
            }
            _ => return false,
        }
    }
    true
}
