//! Coarse kinds of type, expression and role, as the facts name them.

use super::roles::{Parents, Role};
use crate::source::Span;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::head::{BOOL, CHAR, FUNCTION, INT, LIST, PAIR};
use crate::types::store::{Store, Type};

/// The outermost constructor of a type, coarsely.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each is the type that it names")]
pub enum Sort {
    Variable,
    Int,
    Bool,
    Char,
    String,
    List,
    Pair,
    Function,
    Other,
}

impl Sort {
    /// The sort of a type.
    pub fn of(store: &Store, type_: Type) -> Sort {
        match store.as_applied(type_) {
            None => Sort::Variable,
            Some((INT, _)) => Sort::Int,
            Some((BOOL, _)) => Sort::Bool,
            Some((CHAR, _)) => Sort::Char,
            Some((LIST, &[element])) if store.head(element) == Some(CHAR) => Sort::String,
            Some((LIST, _)) => Sort::List,
            Some((PAIR, _)) => Sort::Pair,
            Some((FUNCTION, _)) => Sort::Function,
            Some(_) => Sort::Other,
        }
    }
}

/// What a variable stands for at a place.
pub fn variable_kind(tree: &Tree, binder: Option<BinderId>, place: Span) -> &'static str {
    let Some(binder) = binder.map(|binder| &tree.binders[binder]) else { return "library-name" };
    let Some(binding) = binder.binding.map(|binding| &tree.bindings[binding]) else {
        return "parameter";
    };
    let is_function = binding.arity() > 0
        || matches!(tree.exprs[binding.clauses[0].body].kind, Expr::Recfun(_) | Expr::Lambda(_));
    match binding.target {
        _ if binding.span().contains(place) => "recursive-name",
        _ if is_function && binder.scope.start == 0 => "top-level-function",
        _ if is_function => "local-function",
        Target::Pattern(..) => "destructured-name",
        _ => "named-value",
    }
}

fn operator_index(tree: &Tree, operator: ExprId) -> usize {
    match tree.name_of(operator).map_or("", |name| name) {
        ":" => 0,
        "++" => 1,
        "+" | "-" | "*" | "/" | "%" => 2,
        _ => 3,
    }
}

/// What a part is.
pub fn kind(tree: &Tree, part: Part) -> &'static str {
    let expr = match part {
        Part::Pattern(pattern) if matches!(tree.patterns[pattern].kind, Pattern::Tuple(_)) => {
            return "tuple-pattern";
        }
        Part::Pattern(_) => return "pattern",
        Part::Expr(expr) => &tree.exprs[expr],
    };
    match &expr.kind {
        Expr::Literal(Literal::Int(_)) => "number",
        Expr::Literal(_) => "text",
        Expr::Var(_, binder) => variable_kind(tree, *binder, expr.span),
        Expr::Constructor(_) => "constructor",
        Expr::Apply(function, _) if tree.name_of(*function).is_none() => "unknown-call",
        Expr::Apply(function, _) => match kind(tree, Part::Expr(*function)) {
            "recursive-name" => "recursive-call",
            "library-name" | "constructor" => "library-call",
            "top-level-function" | "local-function" => "own-call",
            _ => "unknown-call",
        },
        Expr::Binary(operator, _) => {
            ["cons", "append", "arithmetic", "operation"][operator_index(tree, *operator)]
        }
        Expr::Recfun(_) => "recfun",
        Expr::Lambda(_) | Expr::LeftSection(..) | Expr::RightSection(..) => "lambda",
        Expr::Let(..) | Expr::LetRec(..) | Expr::Where(..) => "let",
        Expr::If(..) | Expr::Guards(_) => "if",
        Expr::Case(..) => "case",
        Expr::List(elements) if elements.is_empty() => "nil",
        Expr::List(elements) if elements.len() == 1 => "singleton",
        Expr::List(_) | Expr::Range(..) | Expr::Comprehension(..) => "list",
        Expr::Tuple(_) => "tuple",
        Expr::Negate(_) => "arithmetic",
        _ => "other",
    }
}

/// What a part is there for.
pub fn role(tree: &Tree, parents: &Parents, part: Part) -> &'static str {
    match parents.role(part) {
        Role::Function(_) | Role::Operator => "function",
        Role::Argument(_, _, 1) => "only-argument",
        Role::Argument(_, 0, _) => "first-argument",
        Role::Argument(_, index, count) if index + 1 == count => "last-argument",
        Role::Argument(..) => "middle-argument",
        Role::Operand(operator, side) => [
            ["cons-head", "cons-tail"],
            ["append-left", "append-right"],
            ["arithmetic-operand"; 2],
            ["operand"; 2],
        ][operator_index(tree, operator)][side],
        Role::Number => "arithmetic-operand",
        Role::Condition | Role::Guard => "condition",
        Role::Branch(0, _) => "first-branch",
        Role::Branch(..) => "later-branch",
        Role::Subject | Role::Generator => "subject",
        Role::Element(..) => "element",
        Role::Component(0) => "first-component",
        Role::Component(_) => "later-component",
        Role::Definition(binding, 0) if tree.bindings[binding].clauses.len() > 1 => "first-branch",
        Role::Definition(_, 1..) => "later-branch",
        Role::Definition(..) if parents.of(part).is_none() => "top-level-body",
        Role::Definition(binding, _) if tree.bindings[binding].arity() > 0 => "function-body",
        Role::Definition(..) | Role::Annotated(_) => "bound-value",
        Role::LambdaBody => "function-body",
        Role::BlockBody => "block-body",
        Role::Parameter(_) | Role::Destructuring(_) => "binding-pattern",
        Role::Alternative(_) | Role::Drawn(_) | Role::Subpattern => "case-pattern",
        _ => "other",
    }
}
