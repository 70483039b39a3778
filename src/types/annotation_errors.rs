//! The reports for mistakes in written types.

use super::environment::{Environment, Scope};
use crate::diagnostic::words::{count, nearest, quote, surely_meant};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::source::Span;
use crate::syntax::scan::tokens_in;
use crate::syntax::token::Token;
use crate::syntax::tree::{Name, Tree, TypeExpr};

/// `data T = T _`
pub fn blank_in_declaration(tree: &Tree, span: Span) -> Diagnostic {
    let message = "a type in a declaration must be written in full";
    Diagnostic::new(Code::Syntax, &tree.source, span, message)
}

/// `f :: (forall a. a -> a) -> Int`
pub fn inner_forall(tree: &Tree, span: Span) -> Diagnostic {
    let message = "`forall` can only stand at the front of a signature";
    Diagnostic::new(Code::Syntax, &tree.source, span, message).advise(
        "in Hindley–Milner, only a named definition is polymorphic; a parameter or a field never \
         is",
    )
}

/// `x :: Maybe`, or `x :: Int Int`. Inside a `data` declaration, `example_field` is an argument
/// that would be in scope there.
pub fn wrong_count(
    tree: &Tree,
    name: &str,
    wanted: usize,
    given: usize,
    example_field: Option<&str>,
    span: Span,
) -> Diagnostic {
    let takes = count(wanted, "argument");
    let message = format!("the type {} takes {takes}, but is given {given}", quote(name));
    let is_inline = tree.source.text()[span.end as usize..].trim_start().starts_with('=');
    let advice = if given > wanted && is_inline {
        "if parameters follow an inline signature, put the signature in brackets".into()
    } else if given > wanted {
        "an `->` or some brackets may be missing".into()
    } else {
        let arguments = format!(" {}", example_field.unwrap_or("a")).repeat(wanted);
        let place = if example_field.is_some() { "a field" } else { "itself an argument" };
        format!("write `{name}{arguments}`, in brackets if it is {place}")
    };
    let error = Diagnostic::new(Code::Arity, &tree.source, span, message).advise(advice);
    if given <= wanted || wanted == 0 {
        return error;
    }

    // `Maybe Box Int` means `Maybe (Box Int)`. The gate refuses this if `Box` takes no argument.
    let last_wanted = tree.types.iter().find_map(|(_, node)| match &node.kind {
        TypeExpr::Apply(_, arguments) if node.span == span => arguments.get(wanted - 1),
        _ => None,
    });
    let Some(&inner) = last_wanted else { return error };
    let inner = Span { start: tree.types[inner].outer.start, ..span };
    let title = format!("write {}", quote(&format!("({})", tree.source.slice(inner))));
    error.certain_fix(title, [Edit::insert(inner.start, "("), Edit::insert(inner.end, ")")])
}

/// `data Box = Box a`, where the variable is not a parameter of the declaration.
pub fn not_a_parameter(tree: &Tree, scope: &Scope, name: &str, span: Span) -> Diagnostic {
    let message = format!("the type variable {} is not in scope", quote(name));
    let error = Diagnostic::new(Code::Unbound, &tree.source, span, message);
    let data = tree.data.get(tree.data.partition_point(|data| data.span.end < span.end));
    let Some(data) = data.filter(|data| data.span.contains(span)) else { return error };

    // `data T = T int` means the type `Int`, and `data T a = T ab` the parameter `a`.
    let types = || scope.types.keys().map(Name::as_str);
    let mut parameters = data.parameters.iter().map(|parameter| parameter.kind.as_str());
    let near_type = nearest(name, types()).filter(|_| name.chars().count() > 1);
    if let Some(near) = near_type.or_else(|| {
        parameters.find(|it| strsim::osa_distance(name, it) == 1 && name.len() != it.len())
    }) {
        let fields = data.constructors.iter().flat_map(|(_, fields)| fields);
        let parts = fields.chain(&data.expansion).flat_map(|&root| tree.parts_of_type(root));
        let edits = parts
            .map(|(part, _)| &tree.types[part])
            .filter(|part| matches!(&part.kind, TypeExpr::Var(variable) if variable == name))
            .map(|mention| Edit::replace(mention.span, near));
        let fix = Fix::new(format!("write `{near}` for {}", quote(name)), edits);
        let certain = surely_meant(name, types()) == Some(near);
        return error.advise(format!("did you mean `{near}`?")).offer(Fix { certain, ..fix });
    }

    let head = data.span.to(data.parameters.last().unwrap_or(&data.name).span);
    error
        .advise(format!("make it a parameter, as in `{} {name} = …`", tree.source.slice(head)))
        .fix(format!("make `{name}` a parameter"), [Edit::insert(head.end, format!(" {name}"))])
}

/// `x :: Boolean`, where no type has that name. `span` covers its `given` arguments too.
pub fn undeclared(
    tree: &Tree,
    scope: &Scope,
    env: &Environment,
    name: &str,
    given: usize,
    span: Span,
) -> Diagnostic {
    if let Some(error) = context_with_wrong_arrow(tree, name, span) {
        return error;
    }
    let span = Span { end: span.start + name.len() as u32, ..span };
    let message = format!("there is no type called {}", quote(name));
    let error = Diagnostic::new(Code::Unbound, &tree.source, span, message);
    let Some((advice, meant)) = guess_type(scope, env, name) else { return error };
    let error = error.advise(advice);
    let takes_as_many = |meant: &&str| {
        scope.types.get(*meant).is_some_and(|&data| env.data[data].parameters.len() == given)
    };
    let Some(meant) = meant.filter(takes_as_many) else { return error };
    let fix =
        Fix::new(format!("write `{meant}` for {}", quote(name)), [Edit::replace(span, meant)]);
    let certain = name == "Boolean"
        || surely_meant(name, scope.types.keys().map(Name::as_str)) == Some(meant);
    error.offer(Fix { certain, ..fix })
}

/// `f :: Eq a -> a -> Bool`, where the constraint at `span` is followed by `->` for `=>`.
fn context_with_wrong_arrow(tree: &Tree, name: &str, span: Span) -> Option<Diagnostic> {
    if !matches!(name, "Eq" | "Ord" | "Show") {
        return None;
    }
    let rest = Span { start: span.end, end: tree.source.line_at(span.end).1.end.max(span.end) };
    let (_, arrow) =
        tokens_in(tree.source.text(), rest).find(|(token, _)| *token == Token::Arrow)?;
    let message = format!("{} is a class, so `=>` must follow it, not `->`", quote(name));
    let error = Diagnostic::new(Code::Syntax, &tree.source, arrow, message)
        .here("this makes it the type of a parameter");
    Some(error.certain_fix("write `=>`", [Edit::replace(arrow, "=>")]))
}

/// Advice on a name that is not a type, and the type that was probably meant, if there is one.
fn guess_type<'a>(
    scope: &'a Scope,
    env: &'a Environment,
    name: &str,
) -> Option<(String, Option<&'a str>)> {
    if let Some(&constructor) = scope.constructors.get(name)
        && let made = env.data[env.constructors[constructor].data].name.as_str()
        && made.starts_with(char::is_uppercase)
    {
        let advice =
            format!("{} is a constructor, which makes a value; its type is `{made}`", quote(name));
        return Some((advice, Some(made)));
    }
    Some(match name {
        "Left" | "Right" => {
            (format!("{} is a constructor; its type is `Either`", quote(name)), Some("Either"))
        }
        "Nat" | "Number" => ("write `Int`, which is unbounded".into(), Some("Int")),
        "Float" | "Double" => ("MinHS has whole numbers only: `Int`".into(), None),
        "Boolean" => ("write `Bool`".into(), Some("Bool")),
        "Unit" => ("write `()`".into(), Some("()")),
        "List" => ("a list of `a` is written `[a]`".into(), None),
        "Option" => ("write `Maybe`".into(), Some("Maybe")),
        "IO" => {
            let advice =
                "MinHS has no side effects: `main` is a plain value, and running prints it";
            (advice.into(), None)
        }
        _ => {
            let near = nearest(name, scope.types.keys().map(Name::as_str))?;
            (format!("did you mean `{near}`?"), Some(near))
        }
    })
}
