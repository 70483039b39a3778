//! Abstract syntax, as in `(Apply (Recfun (f.x. x)) (Num 1))`. `Pair`, `InL` and `InR` are MinHS already.

use chumsky::prelude::*;

use crate::diagnostic::Code;
use crate::diagnostic::words::quote;
use crate::source::Span;
use crate::syntax::grammar::{BoxedRule, Builder, Head, here, round, word};
use crate::syntax::token::Token;
use crate::syntax::tree::*;

/// What a keyword makes of its arguments.
#[derive(Clone, Copy)]
enum Makes {
    Itself,
    Apply,
    If,
    Operator(&'static str),
    Call(&'static str),
    Lambda,
    Recfun,
    Let,
    Case,
}

/// The keywords for each form, and what follows one.
const FORMS: &[(&[&str], Makes, &str)] = &[
    (&["Num", "Lit", "Var"], Makes::Itself, "x"),
    (&["Apply", "App"], Makes::Apply, "f e"),
    (&["If"], Makes::If, "c a b"),
    (&["Plus", "Add"], Makes::Operator("+"), "a b"),
    (&["Minus", "Sub"], Makes::Operator("-"), "a b"),
    (&["Times", "Mul", "Mult"], Makes::Operator("*"), "a b"),
    (&["Quot", "Div"], Makes::Operator("/"), "a b"),
    (&["Rem"], Makes::Operator("%"), "a b"),
    (&["NotEq"], Makes::Operator("/="), "a b"),
    (&["Less"], Makes::Operator("<"), "a b"),
    (&["LessEq", "LEq", "Leq"], Makes::Operator("<="), "a b"),
    (&["Greater"], Makes::Operator(">"), "a b"),
    (&["GreaterEq", "GEq", "Geq"], Makes::Operator(">="), "a b"),
    (&["And"], Makes::Operator("&&"), "a b"),
    (&["Or"], Makes::Operator("||"), "a b"),
    (&["Not"], Makes::Call("not"), "e"),
    (&["Eq"], Makes::Operator("=="), "a b"),
    (&["Fst"], Makes::Call("fst"), "e"),
    (&["Snd"], Makes::Call("snd"), "e"),
    (&["Lam", "Lambda"], Makes::Lambda, "(x. e)"),
    (&["Recfun", "Letfun"], Makes::Recfun, "(f.x. e)"),
    (&["Let"], Makes::Let, "a (x. b)"),
    (&["Case"], Makes::Case, "e (x. a) (y. b)"),
];

/// Every keyword.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    FORMS.iter().flat_map(|(keywords, ..)| keywords.iter().copied())
}

/// Whether a name is one.
pub fn is_keyword(name: &str) -> bool {
    keywords().any(|keyword| keyword == name)
}

/// An argument: the variables that it binds, and the expression.
type Argument = (Vec<Node<Name>>, ExprId);

/// A keyword with its arguments.
pub fn form<'t>(expr: BoxedRule<'t, ExprId>, atom: BoxedRule<'t, ExprId>) -> BoxedRule<'t, ExprId> {
    let binder = word(just(Token::Name)).then_ignore(just(Token::Dot)).boxed();
    let abstraction = round(binder.clone().repeated().at_least(1).collect().then(expr));
    let plain =
        just(Token::OpenRound).then(binder).not().ignore_then(atom).map(|expr| (Vec::new(), expr));
    let form = word(just(Token::Abstract))
        .then(abstraction.or(plain).repeated().collect::<Vec<Argument>>());
    form.map_with(|(keyword, arguments), context| {
        let (builder, span) = here(context);
        let Some(&(_, makes, usage)) =
            FORMS.iter().find(|(keywords, ..)| keywords.contains(&keyword.kind.as_str()))
        else {
            return refuse(
                builder,
                keyword.span,
                "a quote belongs to Scheme, and this is not Scheme".into(),
            );
        };
        build(builder, makes, keyword.span, &arguments, span).unwrap_or_else(|| {
            refuse(
                builder,
                span,
                format!("{} is written `({} {usage})`", quote(&keyword.kind), keyword.kind),
            )
        })
    })
    .boxed()
}

fn refuse(builder: &mut Builder, span: Span, message: String) -> ExprId {
    builder.diagnostics.push(builder.error(Code::Syntax, span, message));
    builder.add(Expr::Anything, span)
}

/// The expression, if the arguments are those that the keyword takes.
fn build(
    builder: &mut Builder,
    makes: Makes,
    keyword: Span,
    arguments: &[Argument],
    span: Span,
) -> Option<ExprId> {
    let binders: Vec<&[Node<Name>]> = arguments.iter().map(|(binders, _)| &binders[..]).collect();
    let parts: Vec<ExprId> = arguments.iter().map(|(_, part)| *part).collect();
    let tree = &mut builder.tree;
    let kind = match (makes, &binders[..]) {
        (Makes::Itself, [[]]) => return Some(parts[0]),
        (Makes::Apply, [[], []]) => Expr::Apply(parts[0], vec![parts[1]]),
        (Makes::If, [[], [], []]) => Expr::If(parts[0], [parts[1], parts[2]]),
        (Makes::Operator(name), [[], []]) => {
            Expr::Binary(tree.add(Expr::Var(name.into(), None), keyword), [parts[0], parts[1]])
        }
        (Makes::Call(name), [[]]) => {
            Expr::Apply(tree.add(Expr::Var(name.into(), None), keyword), parts)
        }
        (Makes::Lambda, [[x]]) => Expr::Lambda(Clause {
            patterns: vec![tree.variable_pattern(x.clone())],
            body: parts[0],
            span,
        }),
        (Makes::Recfun, [[f, x]]) => {
            let head = Head::Function(f.clone(), None, vec![tree.variable_pattern(x.clone())]);
            Expr::Recfun(builder.binding(head, parts[0], span))
        }
        (Makes::Let, [[], [x]]) => {
            let value = tree.exprs[parts[0]].outer;
            Expr::Let(
                vec![builder.binding(Head::Function(x.clone(), None, vec![]), parts[0], value)],
                parts[1],
            )
        }
        (Makes::Case, [[], [x], [y]]) => {
            let alternatives =
                [("Inl", x, parts[1]), ("Inr", y, parts[2])].map(|(side, name, body)| {
                    let pattern = Pattern::Constructor(
                        side.into(),
                        vec![tree.variable_pattern(name.clone())],
                    );
                    let patterns = vec![tree.patterns.add(Node::new(pattern, name.span))];
                    Clause { patterns, body, span: name.span.to(tree.exprs[body].outer) }
                });
            Expr::Case(parts[0], alternatives.into())
        }
        _ => return None,
    };
    Some(builder.add(kind, span))
}
