//! What each frame says.

use crate::render::page::{Face, Line};
use crate::syntax::tree::Name;

fn words(text: &str) -> Line {
    Line::default().words(text)
}

/// What a rule is about to do. One that has no parts to infer just does it.
pub fn plan(rule: &str) -> Option<&'static str> {
    Some(match rule {
        "Var" | "Con" | "Lit" | "Unit" | "Hole" => return None,
        "App" => "Infer the function and each argument. The function must take that argument.",
        "Lam" => "Give each parameter a type, then infer the body.",
        "Recfun" => "Give the parameter and the function itself a type, then infer the body.",
        "Let" => "Infer each binding, then infer the body with it in the context.",
        "Letrec" => "Infer the bindings, which may use one another, then the body.",
        "Def" => "Infer this definition.",
        "If" => "The condition must be a Bool, and the branches must have one type.",
        "Case" => "Each pattern must have the subject's type, and the results must have one type.",
        "Guards" => "Each condition must be a Bool, and the results must have one type.",
        "Pat" => "Find the type of the values that this pattern can match.",
        "List" => "The elements must have one type.",
        "Sig" => "The expression must have the type that is written for it.",
        _ => "Infer its parts, from left to right.",
    })
}

/// The end of a rule.
pub fn conclusion(rule: &str, type_: String) -> Line {
    words(if plan(rule).is_none() { "Its type is " } else { "So its type is " }).type_(type_)
}

/// A variable enters the context.
pub fn assume(declaration: Line) -> Line {
    words("Assume ").then(declaration)
}

/// A scheme is used.
pub fn instantiate(scheme: String, instance: String) -> Line {
    words("Instantiate ").type_(scheme).words(" with fresh unknowns: ").add(Face::Changed, instance)
}

/// A variable gets its scheme, in which some unknowns are `left`.
pub fn generalise(declaration: Line, left: &[Name], is_switched_off: bool) -> Line {
    match left {
        _ if is_switched_off => words("With generalisation off, assume ").then(declaration),
        [] => words("Generalise: ").then(declaration),
        _ => words("Generalise: ")
            .then(declaration)
            .words(", leaving ")
            .type_(left.join(", "))
            .words(", which the context needs"),
    }
}

/// An equation is solved.
pub fn unifier(substitution: Line, is_empty: bool) -> Line {
    if is_empty {
        words("The two sides are the same already.")
    } else {
        words("The unifier is ").then(substitution)
    }
}

/// An equation has no solution.
pub fn clash(equation: Line, reason: Line) -> Line {
    words("Nothing unifies ").then(equation).words(": ").then(reason)
}

/// A sentence, and the unknowns that have been made for it.
pub fn with_fresh(sentence: Line, fresh: &[Name]) -> Line {
    if fresh.is_empty() {
        sentence
    } else {
        sentence.words(" (").type_(fresh.join(", ")).words(" fresh)")
    }
}
