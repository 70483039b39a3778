//! Signs that a question is not in the notation that it could be read in.

use super::grammar::postfix_constructor;
use super::type_names::{base_type, is_capital_variable};
use super::words::Words;
use super::{
    Form, Names, Question, Request, abstract_syntax, functions, keywords, letters, scheme, unread,
};
use crate::syntax::token::Token;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Whether a question that reads as MinHS has a name in it that means something only in a lecture.
pub fn is_foreign(question: &Question, words: &Words, request: Request) -> bool {
    let (tree, parts) = (&question.tree, question.type_parts());
    let is_postfix = |&(part, _): &(TypeExprId, bool)| match &tree.types[part].kind {
        TypeExpr::Apply(name, arguments) => {
            match arguments.last().map(|&last| &tree.types[last].kind) {
                Some(TypeExpr::Var(last)) => {
                    postfix_constructor(last).is_some()
                        && (["Int", "Bool", "Char", "String"].contains(&name.as_str())
                            || is_capital_variable(name))
                }
                _ => {
                    let text = tree.source.slice(tree.types[part].span);
                    (text.starts_with("List[") || text.starts_with("Option["))
                        && !question.has_type(name, request)
                }
            }
        }
        _ => false,
    };
    let is_beside_brackets = request.beside.is_some_and(|other| other.brackets_functions);
    parts.iter().any(|&part| question.base_type_at(part, request).is_some() || is_postfix(&part))
        || question.bare_names(&parts, request).iter().any(|(name, _)| is_capital_variable(name))
        || (is_beside_brackets && request.form == Form::Substitutions)
        || has_keyword(question, request)
        || has_second_name(question, &parts, request)
        || !letters::joined_variables(words).is_empty()
        || !letters::joined_type_variables(words).is_empty()
        || (unread::find(words).is_some()
            && (question.type_.is_some() || free_names(tree, request.names).next().is_some()))
        || applies_a_number(question)
        || free_names(tree, request.names)
            .any(|name| is_type_name(name, request.names) && tree.source.text().contains(':'))
}

/// Whether a question has an undeclared `List a` where it could meet a real list.
fn has_second_name(question: &Question, parts: &[(TypeExprId, bool)], request: Request) -> bool {
    let tree = &question.tree;
    let has = |wanted: &str| {
        let is_wanted = |kind: &TypeExpr| matches!(kind, TypeExpr::Apply(name, it) if name == wanted && it.len() == 1);
        parts.iter().any(|&(part, _)| is_wanted(&tree.types[part].kind))
    };
    let is_built_in =
        |kind: &Expr| matches!(kind, Expr::List(_) | Expr::Constructor(_) | Expr::Var(_, None));
    has("List")
        && !question.has_type("List", request)
        && (has("[]") || tree.exprs.iter().any(|(_, it)| is_built_in(&it.kind)))
}

/// Whether a question that reads as MinHS has typeset letters in a type, or in a name that nothing defines.
pub fn is_typeset(question: &Question, request: Request) -> bool {
    let is_styled = |name: &Name| name.chars().any(letters::is_styled);
    let is_styled_type = |&(part, _): &(TypeExprId, bool)| match &question.tree.types[part].kind {
        TypeExpr::Var(name) | TypeExpr::Apply(name, _) => {
            is_styled(name) && !question.has_type(name, request)
        }
        _ => false,
    };
    free_names(&question.tree, request.names).any(is_styled)
        || question.type_parts().iter().any(is_styled_type)
}

/// Whether a statement has Scheme's `(+ x 3)` for an `x` that it assumes is no function, so that MinHS would refuse it.
fn applies_a_number(question: &Question) -> bool {
    let tree = &question.tree;
    let is_constant = |type_: TypeExprId| matches!(&tree.types[type_].kind, TypeExpr::Apply(_, arguments) if arguments.is_empty());
    let is_number = |expr: ExprId| match tree.exprs[expr].kind {
        Expr::Var(_, Some(binder)) => tree.binders[binder].signature.is_some_and(is_constant),
        Expr::Literal(_) => true,
        _ => false,
    };
    let is_statement = question.type_.is_some() || !tree.assumptions.is_empty();
    is_statement
        && may_be_scheme(question)
        && tree
            .exprs
            .iter()
            .any(|(_, node)| matches!(node.kind, Expr::Apply(function, _) if is_number(function)))
}

/// Whether a term uses a keyword of another notation as a name that nothing defines.
pub fn has_keyword(question: &Question, request: Request) -> bool {
    free_names(&question.tree, request.names).any(|name| {
        keywords::is_keyword(name)
            || functions::is_known(name)
            || abstract_syntax::is_keyword(name)
            || ["define", "cond", "begin", "end", "unit", "#", "=>", "<>"].contains(&name.as_str())
    })
}

/// Whether a name is a keyword in some lecture, read or not, so that a term which does not define it was misread.
pub fn is_foreign_keyword(name: &str) -> bool {
    const UNREAD: [&str; 8] = ["def", "val", "end", "rec", "do", "ref", "as", "raise"];
    keywords::is_keyword(name)
        || abstract_syntax::is_keyword(name)
        || scheme::FORMS.iter().any(|form| form.0 == name)
        || UNREAD.contains(&name)
        || is_symbolic(name)
}

/// Whether a name that stands where a value should is that of a type, as in `(x : Int)`.
fn is_type_name(name: &str, names: &dyn Names) -> bool {
    name.starts_with(char::is_uppercase) && (names.has_type(name) || is_capital_variable(name))
        || base_type(name).is_some()
        || matches!(name.parse(), Ok('α'..='ω'))
}

/// The variables and constructors that nothing defines.
fn free_names<'a>(tree: &'a Tree, names: &'a dyn Names) -> impl Iterator<Item = &'a Name> {
    let roots = tree.top.iter().flat_map(|&binding| tree.bindings[binding].parts());
    let mentioned = tree.descendants(roots).filter_map(|part| match part {
        Part::Expr(expr) => match &tree.exprs[expr].kind {
            Expr::Var(name, None) | Expr::Constructor(name) => Some(name),
            _ => None,
        },
        Part::Pattern(pattern) => match &tree.patterns[pattern].kind {
            Pattern::Constructor(name, _) => Some(name),
            // `(x : int)` would bind `int`, and never use it.
            Pattern::Var(binder)
                if !tree.binders[*binder].is_used
                    && tree.source.text()[..tree.binders[*binder].span.start as usize]
                        .trim_end()
                        .ends_with(':') =>
            {
                Some(&tree.binders[*binder].name)
            }
            _ => None,
        },
    });
    let declared: rustc_hash::FxHashSet<&Name> =
        tree.data.iter().flat_map(|data| &data.constructors).map(|(name, _)| &name.kind).collect();
    mentioned.filter(move |name| !names.has_value(name) && !declared.contains(name))
}

/// Whether some tokens have something in them that only Scheme writes.
pub fn is_scheme(Words { source, lexemes, names, .. }: &Words) -> bool {
    let has = |token| lexemes.iter().any(|lexeme| lexeme.token == token);
    let (has_then, has_in, has_dot) = (has(Token::Then), has(Token::In), has(Token::Dot));
    let turnstile = lexemes.iter().find(|lexeme| lexeme.token == Token::Turnstile);
    lexemes.windows(2).any(|pair| {
        let after = source.text()[pair[1].span.end as usize..].trim_start();
        match (source.slice(pair[0].span), source.slice(pair[1].span)) {
            ("#", "t" | "f" | "true" | "false") => !names.has_value("#"),
            ("'" | "’", "(") => true,
            ("(", "if") => !has_then,
            ("(", "=") => true,
            ("-", _) => {
                after.starts_with(':')
                    && pair[0].span.end == pair[1].span.start
                    && turnstile.is_some_and(|it| pair[1].span < it.span)
            }
            ("(", "let" | "letrec") => !has_in && after.starts_with(['(', '[', '*']),
            ("(", "λ") => !has_dot && after.starts_with('('),
            ("(", word) => {
                scheme::FORMS.iter().any(|(keyword, _)| *keyword == word)
                    && !names.has_value(word)
                    && (word != "lambda" || after.starts_with('('))
            }
            _ => false,
        }
    })
}

/// Whether a term that has a lecture's types round it is better read as Scheme: `(+ x 3)`, or any call beside `[A -> B]`.
pub fn may_be_scheme(question: &Question) -> bool {
    let tree = &question.tree;
    let is_call = |expr: ExprId| matches!(tree.exprs[expr].kind, Expr::Apply(..));
    let mut is_prefix = question.type_parts().iter().any(|&(part, _)| {
        let node = &tree.types[part];
        matches!(&node.kind, TypeExpr::Apply(name, sides) if name == "->" && tree.types[sides[0]].outer.start > node.span.start)
    });
    for (_, node) in tree.exprs.iter() {
        match &node.kind {
            Expr::RightSection(_, operands) | Expr::Negate(operands) => {
                is_prefix |= is_call(*operands)
            }
            Expr::Apply(function, operands) => {
                is_prefix |= operands.len() == 2
                    && tree.name_of(*function).is_some_and(|name| name == "and" || name == "or")
            }
            Expr::Var(..) | Expr::Constructor(_) | Expr::Literal(_) => {}
            _ => return false,
        }
    }
    let is_thunk = |binder: BinderId| {
        let parameter = |type_: TypeExprId| match &tree.types[type_].kind {
            TypeExpr::Apply(name, sides) if name == "->" => Some(tree.type_text(sides[0])),
            _ => None,
        };
        tree.binders[binder]
            .signature
            .and_then(parameter)
            .is_some_and(|parameter| parameter == "()")
    };
    let is_scheme_call = |(id, node): (ExprId, &Node<Expr>)| match node.kind {
        Expr::Var(_, Some(binder)) => node.outer != node.span && is_thunk(binder),
        _ => is_call(id) || matches!(node.kind, Expr::RightSection(..)),
    };
    is_prefix && tree.exprs.iter().any(is_scheme_call)
}
