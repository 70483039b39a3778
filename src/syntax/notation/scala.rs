//! The grammar of the Scala that a lecture on inference uses.
//!
//! Several parameters or arguments are one tuple. The definitions of a block, and those of all the
//! objects and the top level together, may use one another in any order.

use chumsky::prelude::*;

use super::languages::SCALA;
use super::question::Names;
use super::rule::{Builder, Combine, Rule, chain, literal, same_line, sign, word};
use super::terms::Block;
use super::types::outer_type;
use super::words::{Gap, Word};
use crate::source::Span;
use crate::syntax::literal::Literal;
use crate::syntax::precedence::Link;
use crate::syntax::tree::*;

#[derive(Clone, Copy)]
enum Statement {
    Definition(BindingId),
    Expression(ExprId),
}

/// What follows an expression: `(a, b)` or `.length`.
enum Suffix {
    Arguments(ExprId),
    Member(Node<Name>),
}

/// A whole term: its definitions, and then its bare expressions.
pub fn term<'t>(names: &'t dyn Names) -> Rule<'t, Vec<Block>> {
    let annotation = outer_type(names).after(":").or_not().boxed();
    let parameter = name().then(annotation.clone()).build(|builder, (name, type_), _| {
        let variable = builder.tree.variable_pattern(name);
        builder.annotated_pattern(variable, type_)
    });
    let parameters = parameter.list(",").between("(", ")").build(Builder::tuple_pattern);

    let expr = recursive(|expr| expression(expr.bounded(), parameters.clone(), annotation.clone()));
    let statement = statement(expr.bounded(), parameters, annotation);

    let object = lines(statement.clone()).between("{", "}");
    let object = name().after("object").ignore_then(object);
    lines(object.or(statement.map(|it| vec![it])).boxed()).build(|builder, all, _| {
        let (block, exprs) = gather(all.concat());
        [block].into_iter().chain(exprs.into_iter().map(|expr| builder.bare(expr))).collect()
    })
}

fn name<'t>() -> Rule<'t, Node<Name>> {
    word(|word| SCALA.is_name(word)).map(Word::name).boxed()
}

/// Items with a semicolon or a line break between them.
fn lines<'t, T: 't>(item: Rule<'t, T>) -> Rule<'t, Vec<T>> {
    item.lines(";").then_ignore(sign(";").or_not()).boxed()
}

fn gather(statements: Vec<Statement>) -> (Block, Vec<ExprId>) {
    let (mut bindings, mut exprs) = (Vec::new(), Vec::new());
    for statement in statements {
        match statement {
            Statement::Definition(binding) => bindings.push(binding),
            Statement::Expression(expr) => exprs.push(expr),
        }
    }
    (Block { bindings, is_recursive: true }, exprs)
}

/// `def f[A](x: A): A = e`, `val x = e`, or an expression.
fn statement<'t>(
    expr: Rule<'t, ExprId>,
    parameters: Rule<'t, PatternId>,
    annotation: Rule<'t, Option<TypeExprId>>,
) -> Rule<'t, Statement> {
    // `[A]` is the signature `forall A. _`, which leaves all but the variables to be inferred.
    let signature = name().series(",").between("[", "]").build(|builder, names, span| {
        let blank = builder.type_(TypeExpr::Wildcard, span);
        builder.type_(TypeExpr::Forall(names.into_iter().map(|it| it.kind).collect(), blank), span)
    });
    let head = (name().after("def val"), signature.or_not(), parameters.many(), annotation);
    let definition = group(head).then(expr.clone().after("="));
    let definition =
        definition.build(|builder, ((name, signature, patterns, result), body), span| {
            let binder = builder.tree.binder(name);
            builder.tree.binders[binder].signature = signature;
            let body = builder.annotated(body, result);
            builder.tree.binding(Target::Name(binder), Clause { patterns, body, span })
        });
    definition.map(Statement::Definition).or(expr.map(Statement::Expression)).boxed()
}

fn expression<'t>(
    expr: Rule<'t, ExprId>,
    parameters: Rule<'t, PatternId>,
    annotation: Rule<'t, Option<TypeExprId>>,
) -> Rule<'t, ExprId> {
    let statement = statement(expr.clone(), parameters.clone(), annotation.clone());
    let typed = expr.clone().then(annotation);
    let typed = typed.build(|builder, (inner, type_), _| builder.annotated(inner, type_));
    let arguments = typed.list(",").between("(", ")");
    let tuple = arguments.clone().build(|builder, parts, span| {
        let whole = builder.tuple(parts, span);
        builder.tree.exprs[whole].outer = span;
        whole
    });
    let atom = choice((
        literal().expr(Expr::Literal),
        arguments.after("List").expr(Expr::List),
        name().build(|builder, name, span| builder.variable(&name.kind, span)),
        tuple.clone(),
        lines(statement).between("{", "}").build(block),
    ));
    let call = same_line().ignore_then(tuple).map(Suffix::Arguments);
    let member = name()
        .after(".")
        .build(|_, name, span| Suffix::Member(Node::new(format!(".{}", name.kind).into(), span)));
    let suffix = call.or(member).build(|_, suffix, span| (suffix, span));
    let suffixed = atom.then(suffix.many()).build(|builder, (mut expr, suffixes), start| {
        for (suffix, end) in suffixes {
            expr = match suffix {
                Suffix::Arguments(it) => {
                    builder.tree.add(Expr::Apply(expr, vec![it]), start.to(end))
                }
                Suffix::Member(name) => builder.call(name, expr, start.to(end)),
            };
        }
        expr
    });

    let one = name().build(|builder, name, _| builder.tree.variable_pattern(name));
    let lambda = parameters.or(one).then(expr.clone().after("=>"));
    let lambda = lambda.build(|builder, (it, body), span| builder.lambda(vec![it], body, span));
    let condition = expr.clone().between("(", ")").after("if");
    let if_ = group((condition, expr.clone(), expr.after("else")));
    let if_ = if_.expr(|(condition, then, otherwise)| Expr::If(condition, [then, otherwise]));
    // A minus sign at the start of a line starts a statement.
    let fixity =
        |word: &Word| SCALA.fixity(word).filter(|_| word.gap != Gap::Line || !word.is("-"));
    chain(choice((lambda, if_, suffixed)).boxed(), fixity, SCALA.minus, operation)
}

fn operation(builder: &mut Builder, link: Link<ExprId, &Word>, right: ExprId) -> ExprId {
    let is_text =
        |it: ExprId| matches!(builder.tree.exprs[it].kind, Expr::Literal(Literal::Text(_)));
    if let Link::Infix(left, sign) = link
        && sign.is("+")
        && (is_text(left) || is_text(right))
    {
        builder.refuse(sign.span, "minhs reads Scala's `+` only on `Int`: join strings with `++`");
    }
    builder.operation(link, right)
}

/// `{ val x = a; e }`, whose value is that of its last statement.
fn block(builder: &mut Builder, statements: Vec<Statement>, span: Span) -> ExprId {
    let has_value = matches!(statements.last(), Some(Statement::Expression(_)));
    let (block, mut exprs) = gather(statements);
    if !has_value {
        exprs.push(builder.tuple(Vec::new(), span));
    }
    let body = builder.sequence(exprs, span);
    let whole = builder.nest(vec![block], body, span);
    builder.tree.exprs[whole].outer = span;
    whole
}
