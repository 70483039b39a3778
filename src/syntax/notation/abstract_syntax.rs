//! Abstract syntax, as in `(Apply (Recfun (f.x. x)) (Num 1))`. `Pair`, `InL` and `InR` are
//! constructors of MinHS already.

use chumsky::prelude::*;

use super::question::Names;
use super::rule::{Builder, Combine, Rule, sign, word};
use super::words::{Kind, Word, is_among};
use crate::source::Span;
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

/// The keywords for each form, and an example of what follows one.
const FORMS: &[(&str, Makes, &str)] = &[
    ("Num Lit Var", Makes::Itself, "x"),
    ("Apply App", Makes::Apply, "f e"),
    ("If", Makes::If, "c a b"),
    ("Plus Add", Makes::Operator("+"), "a b"),
    ("Minus Sub", Makes::Operator("-"), "a b"),
    ("Times Mul Mult", Makes::Operator("*"), "a b"),
    ("Quot Div", Makes::Operator("/"), "a b"),
    ("Rem", Makes::Operator("%"), "a b"),
    ("Eq", Makes::Operator("=="), "a b"),
    ("NotEq", Makes::Operator("/="), "a b"),
    ("Less", Makes::Operator("<"), "a b"),
    ("LessEq LEq Leq", Makes::Operator("<="), "a b"),
    ("Greater", Makes::Operator(">"), "a b"),
    ("GreaterEq GEq Geq", Makes::Operator(">="), "a b"),
    ("And", Makes::Operator("&&"), "a b"),
    ("Or", Makes::Operator("||"), "a b"),
    ("Not", Makes::Call("not"), "e"),
    ("Fst", Makes::Call("fst"), "e"),
    ("Snd", Makes::Call("snd"), "e"),
    ("Lam Lambda", Makes::Lambda, "(x. e)"),
    ("Recfun Letfun Fun", Makes::Recfun, "(f.x. e)"),
    ("Let", Makes::Let, "a (x. b)"),
    ("Case", Makes::Case, "e (x. a) (y. b)"),
];

fn find(name: &str) -> Option<(Makes, &'static str)> {
    let form = FORMS.iter().find(|(keywords, ..)| is_among(name, keywords));
    form.map(|&(_, makes, usage)| (makes, usage))
}

/// Whether a name is a keyword of abstract syntax.
pub fn is_keyword(name: &str) -> bool {
    find(name).is_some()
}

/// An argument: the variables that it binds, and the expression.
type Argument = (Vec<Node<Name>>, ExprId);

/// A keyword that is not in scope as a constructor, with its arguments.
pub fn form<'t>(
    expr: Rule<'t, ExprId>,
    atom: Rule<'t, ExprId>,
    names: &'t dyn Names,
) -> Rule<'t, ExprId> {
    let binder = word(|word| word.kind == Kind::Name).map(Word::name).then_ignore(sign("."));
    let abstraction = binder.clone().some().then(expr).between("(", ")");
    let plain = binder.after("(").not().ignore_then(atom).map(|expr| (Vec::new(), expr));
    let keyword =
        word(|word| word.is_capital() && is_keyword(&word.text) && !names.has_value(&word.text));
    keyword.then(abstraction.or(plain).many()).build(|builder, (keyword, arguments), span| {
        let (makes, usage) = find(&keyword.text).expect("the word is a keyword");
        build(builder, makes, keyword.span, &arguments, span).unwrap_or_else(|| {
            let name = &keyword.text;
            builder.refuse(span, format!("`{name}` is written `({name} {usage})`"));
            builder.tree.add(Expr::Anything, span)
        })
    })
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
    let mut clause = |name: &Node<Name>, body| Clause {
        patterns: vec![builder.tree.variable_pattern(name.clone())],
        body,
        span,
    };
    let kind = match (makes, &binders[..]) {
        (Makes::Itself, [[]]) => return Some(parts[0]),
        (Makes::Apply, [[], []]) => Expr::Apply(parts[0], vec![parts[1]]),
        (Makes::If, [[], [], []]) => Expr::If(parts[0], [parts[1], parts[2]]),
        (Makes::Operator(name), [[], []]) => {
            Expr::Binary(builder.variable(name, keyword), [parts[0], parts[1]])
        }
        (Makes::Call(name), [[]]) => Expr::Apply(builder.variable(name, keyword), parts),
        (Makes::Lambda, [[x]]) => Expr::Lambda(clause(x, parts[0])),
        (Makes::Recfun, [[f, x]]) => {
            let clause = clause(x, parts[0]);
            Expr::Recfun(builder.function(f.clone(), clause))
        }
        (Makes::Let, [[], [x]]) => {
            let value = builder.tree.exprs[parts[0]].outer;
            Expr::Let(vec![builder.tree.define(x.clone(), parts[0], value)], parts[1])
        }
        (Makes::Case, [[], [x], [y]]) => {
            let sides = [("Inl", x, parts[1]), ("Inr", y, parts[2])];
            let alternatives = sides.map(|(side, name, body)| {
                let fields = vec![builder.tree.variable_pattern(name.clone())];
                let pattern = builder.pattern(Pattern::Constructor(side.into(), fields), name.span);
                let span = name.span.to(builder.tree.exprs[body].outer);
                Clause { patterns: vec![pattern], body, span }
            });
            Expr::Case(parts[0], alternatives.into())
        }
        _ => return None,
    };
    Some(builder.tree.add(kind, span))
}
