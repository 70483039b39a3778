//! Scheme. Its text is parsed as nested lists, and each list is the form that it starts with.
//!
//! Several parameters or arguments are one tuple, but the prelude's functions take them in turn.

use chumsky::prelude::*;
use rustc_hash::FxHashMap;

use super::languages::SCHEME;
use super::library;
use super::question::Names;
use super::rule::{Builder, Combine, Rule, literal, negated, sign, touching};
use super::terms::Block;
use super::types::{simple_type, symbol};
use super::words::is_among;
use crate::diagnostic::words::{count, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// The words that start a special form, with an example of each.
const FORMS: [(&str, &str); 6] = [
    ("lambda λ", "`(lambda (x y) e)`"),
    ("if", "`(if c a b)`"),
    ("let let* letrec", "as in `(let ((x a) (y b)) e)`"),
    ("cond", "`(cond (c a) (else b))`"),
    ("begin", "`(begin a b)`"),
    ("define", "`(define x e)` or `(define (f x) e)`, and only at the top"),
];

/// A piece of Scheme text.
#[derive(Clone)]
enum Datum {
    Symbol(Name),
    Literal(Literal),
    /// `: T`, after a variable or some parameters.
    Type(TypeExprId),
    List(Items),
    /// `'d`, as a list of the one datum.
    Quoted(Items),
}

/// The items of a list. Lists nest as deeply as the text does, so dropping them may need stack.
#[derive(Clone)]
struct Items(Vec<Node<Datum>>);

impl Drop for Items {
    fn drop(&mut self) {
        deeper(|| self.0.clear());
    }
}

fn name_of(datum: &Node<Datum>) -> Option<Node<Name>> {
    let Datum::Symbol(name) = &datum.kind else { return None };
    Some(Node::new(name.clone(), datum.span))
}

fn items_of(datum: &Node<Datum>) -> Option<&[Node<Datum>]> {
    if let Datum::List(Items(items)) = &datum.kind { Some(items) } else { None }
}

/// A whole term: its definitions, and then its bare expressions.
pub fn term<'t>(names: &'t dyn Names) -> Rule<'t, Vec<Block>> {
    let datum = recursive(|datum| {
        let items = datum.clone().many().map(Items);
        let list = items.clone().between("(", ")").or(items.between("[", "]"));
        let kind = choice((
            literal().or(touching().ignore_then(negated()).after("-")).map(Datum::Literal),
            list.map(Datum::List),
            datum.after("'").map(|datum| Datum::Quoted(Items(vec![datum]))),
            simple_type(names).map(Datum::Type).after(":"),
            symbol().map(|name| Datum::Symbol(name.kind)),
        ));
        kind.build(|_, kind, span| Node::new(kind, span))
    });
    // Only a list can follow another datum, or any row of words would be Scheme.
    let later = sign("(").rewind().ignore_then(datum.clone()).many();
    datum.then(later).build(|builder, (first, later), _| {
        let data: Vec<_> = [first].into_iter().chain(later).collect();
        let assumed = builder.tree.assumptions.iter();
        let bound = assumed.map(|&it| (builder.tree.binders[it].name.clone(), 1)).collect();
        let blocks = Translator { builder, names, bound }.top_level(&data);
        blocks.unwrap_or_else(|error| {
            builder.refusal = Some(error);
            Vec::new()
        })
    })
}

type Read<T> = Result<T, Diagnostic>;
/// A variable, and its type if it is given one.
type Variable = (Node<Name>, Option<TypeExprId>);

/// The head and the body of `(define head body)`.
fn definition(datum: &Node<Datum>) -> Option<(&Node<Datum>, &[Node<Datum>])> {
    let [keyword, head, body @ ..] = items_of(datum)? else { return None };
    (name_of(keyword)?.kind == "define").then_some((head, body))
}

/// The name and the parameters in the head `(f x y)`, as opposed to `(x : T)`.
fn function_head(head: &Node<Datum>) -> Option<(&Node<Datum>, &[Node<Datum>])> {
    let is_typed = |rest: &[Node<Datum>]| matches!(rest, [Node { kind: Datum::Type(_), .. }]);
    items_of(head)?.split_first().filter(|(_, rest)| !is_typed(rest))
}

struct Translator<'a> {
    builder: &'a mut Builder,
    names: &'a dyn Names,
    /// How many times the text round here binds each name. A bound name is never a keyword.
    bound: FxHashMap<Name, usize>,
}

impl Translator<'_> {
    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, &self.builder.tree.source, span, message)
    }

    fn add(&mut self, kind: Expr, span: Span) -> Read<ExprId> {
        Ok(self.builder.tree.add(kind, span))
    }

    /// The name that a datum is, unless the text binds it. Otherwise the empty name.
    fn free_name(&self, datum: &Node<Datum>) -> Name {
        let is_free = |name: &Name| self.bound.get(name).is_none_or(|&count| count == 0);
        name_of(datum).map(|name| name.kind).filter(is_free).unwrap_or_default()
    }

    fn enter(&mut self, variables: &[Variable]) {
        for (name, _) in variables {
            *self.bound.entry(name.kind.clone()).or_default() += 1;
        }
    }

    fn leave(&mut self, variables: &[Variable]) {
        for (name, _) in variables {
            *self.bound.entry(name.kind.clone()).or_default() -= 1;
        }
    }

    fn top_level(&mut self, data: &[Node<Datum>]) -> Read<Vec<Block>> {
        let heads = data.iter().filter_map(definition).map(|(head, _)| head);
        let variables = self.variables(heads.map(|it| function_head(it).map_or(it, |it| it.0)))?;
        self.enter(&variables);

        let mut blocks = vec![Block { bindings: Vec::new(), is_recursive: true }];
        let mut variables = variables.into_iter();
        for datum in data {
            let Some((head, body)) = definition(datum) else {
                let expr = self.expr(datum)?;
                blocks.push(self.builder.bare(expr));
                continue;
            };
            let value = match function_head(head) {
                Some((_, parameters)) => self.lambda(parameters, body, datum.span)?,
                None => self.body(body, datum.span)?,
            };
            blocks[0]
                .bindings
                .extend(variables.next().map(|it| self.define(it, value, datum.span)));
        }
        Ok(blocks)
    }

    fn define(&mut self, (name, type_): Variable, value: ExprId, span: Span) -> BindingId {
        let value = self.builder.annotated(value, type_);
        self.builder.tree.define(name, value, span)
    }

    fn expr(&mut self, datum: &Node<Datum>) -> Read<ExprId> {
        let free = self.free_name(datum);
        match &datum.kind {
            Datum::Literal(literal) => self.add(Expr::Literal(literal.clone()), datum.span),
            Datum::Symbol(_) if is_operator(&free) => Ok(self.builder.on_pair(&free, datum.span)),
            Datum::Symbol(name) => Ok(self.builder.variable(name, datum.span)),
            Datum::Quoted(Items(quoted)) => self.constant(&quoted[0]),
            Datum::List(Items(items)) => deeper(|| self.list(items, datum.span)),
            Datum::Type(_) => {
                Err(self.error(datum.span, "in Scheme, a type follows a variable or parameters"))
            }
        }
    }

    /// An expression in which a lone operator takes its operands in turn, as the prelude expects.
    fn curried(&mut self, datum: &Node<Datum>) -> Read<ExprId> {
        match &datum.kind {
            Datum::Symbol(name) => Ok(self.builder.variable(name, datum.span)),
            _ => self.expr(datum),
        }
    }

    fn each(
        &mut self,
        data: &[Node<Datum>],
        read: fn(&mut Self, &Node<Datum>) -> Read<ExprId>,
    ) -> Read<Vec<ExprId>> {
        data.iter().map(|datum| read(self, datum)).collect()
    }

    /// What follows a quote.
    fn constant(&mut self, datum: &Node<Datum>) -> Read<ExprId> {
        match &datum.kind {
            Datum::List(Items(items)) => {
                let elements = deeper(|| self.each(items, Self::constant))?;
                self.add(Expr::List(elements), datum.span)
            }
            Datum::Symbol(name) if !name.starts_with('#') => {
                Err(self.error(datum.span, "MinHS has no symbols, so a name cannot be quoted"))
            }
            _ => self.expr(datum),
        }
    }

    fn list(&mut self, items: &[Node<Datum>], span: Span) -> Read<ExprId> {
        let Some((head, rest)) = items.split_first() else {
            return self.add(Expr::List(vec![]), span);
        };
        let keyword = self.free_name(head);
        let form = FORMS.iter().find(|(keywords, _)| is_among(&keyword, keywords));
        let Some((_, usage)) = form.filter(|_| !self.names.has_value(&keyword)) else {
            return self.call(head, rest, span);
        };
        let expr = match (keyword.as_str(), rest.first().and_then(items_of), rest) {
            ("lambda" | "λ", Some(parameters), [_, body @ ..]) if !body.is_empty() => {
                Some(self.lambda(parameters, body, span)?)
            }
            ("let" | "let*" | "letrec", Some(bindings), [_, body @ ..]) => {
                self.let_(&keyword, bindings, body, span)?
            }
            ("begin", ..) => Some(self.body(rest, span)?),
            ("cond", ..) => self.cond(rest, span)?,
            ("if", _, [_, _, _]) => {
                let parts = self.each(rest, Self::expr)?;
                Some(self.add(Expr::If(parts[0], [parts[1], parts[2]]), span)?)
            }
            _ => None,
        };
        let message = || format!("in Scheme, {} is written {usage}", quote(&keyword));
        expr.ok_or_else(|| self.error(head.span, message()))
    }

    fn call(&mut self, head: &Node<Datum>, arguments: &[Node<Datum>], span: Span) -> Read<ExprId> {
        if let Datum::Literal(_) = head.kind {
            return Err(self.error(head.span, "in Scheme, a list starts with a function"));
        }
        if let Some([keyword, parameters, ..]) = items_of(head)
            && is_among(&self.free_name(keyword), "lambda λ")
            && let Some(parameters) = items_of(parameters).filter(|it| it.len() != arguments.len())
        {
            let (takes, given) = (count(parameters.len(), "argument"), arguments.len());
            let message = format!("this function takes {takes}, but is given {given}");
            return Err(Diagnostic::new(
                Code::Arity,
                &self.builder.tree.source,
                head.span,
                message,
            ));
        }

        let name = self.free_name(head);
        let is_curried =
            self.names.is_curried(&name) || library::look_up(&SCHEME, &name, self.names).is_some();
        let read = if is_curried && name != "cons" { Self::curried } else { Self::expr };
        let mut arguments = self.each(arguments, read)?;
        let operator = match (name.as_str(), &arguments[..]) {
            ("list", _) if !self.names.has_value("list") => {
                return self.add(Expr::List(arguments), span);
            }
            ("-", &[only]) => return self.add(Expr::Negate(only), span),
            ("and", [_, _, ..]) => "&&",
            ("or", [_, _, ..]) => "||",
            ("+" | "-" | "*" | "/", [_, _, ..]) => &name,
            (_, [_, _]) if is_operator(&name) => &name,
            _ => {
                if arguments.is_empty() || !is_curried {
                    let outer = |at: Option<&ExprId>| {
                        at.map_or(span, |&it| self.builder.tree.exprs[it].outer)
                    };
                    let all = outer(arguments.first()).to(outer(arguments.last()));
                    arguments = vec![self.builder.tuple(arguments, all)];
                }
                let function = self.curried(head)?;
                return self.add(Expr::Apply(function, arguments), span);
            }
        };
        arguments[1..].iter().try_fold(arguments[0], |left, &right| {
            let operator = self.builder.variable(operator, head.span);
            self.add(Expr::Binary(operator, [left, right]), span)
        })
    }

    /// Variables that are being bound, each written `x` or `(x : T)`.
    fn variables<'d>(&self, data: impl Iterator<Item = &'d Node<Datum>>) -> Read<Vec<Variable>> {
        let variable = |datum: &Node<Datum>| {
            let (name, type_) = match items_of(datum) {
                Some([name, Node { kind: Datum::Type(type_), .. }]) => (name, Some(*type_)),
                _ => (datum, None),
            };
            let name = name_of(name).filter(|name| !is_symbolic(&name.kind));
            Ok((name.ok_or_else(|| self.error(datum.span, "expected a variable"))?, type_))
        };
        data.map(variable).collect()
    }

    fn lambda(
        &mut self,
        parameters: &[Node<Datum>],
        body: &[Node<Datum>],
        span: Span,
    ) -> Read<ExprId> {
        let variables = self.variables(parameters.iter())?;
        self.enter(&variables);
        let body = self.body(body, span)?;
        self.leave(&variables);

        let pattern = |(name, type_)| {
            let variable = self.builder.tree.variable_pattern(name);
            self.builder.annotated_pattern(variable, type_)
        };
        let patterns = variables.into_iter().map(pattern).collect();
        let all = parameters.iter().map(|it| it.span).reduce(Span::to).unwrap_or(span);
        let tuple = self.builder.tuple_pattern(patterns, all);
        Ok(self.builder.lambda(vec![tuple], body, span))
    }

    /// Expressions of which the last is the result, perhaps with its type in front.
    fn body(&mut self, data: &[Node<Datum>], span: Span) -> Read<ExprId> {
        let (type_, data) = match data {
            [Node { kind: Datum::Type(type_), .. }, rest @ ..] => (Some(*type_), rest),
            _ => (None, data),
        };
        let all = data.iter().map(|it| it.span).reduce(Span::to);
        let all =
            all.ok_or_else(|| self.error(span, "this has no expression to give it a value"))?;
        let exprs = self.each(data, Self::expr)?;
        let sequence = self.builder.sequence(exprs, all);
        Ok(self.builder.annotated(sequence, type_))
    }

    /// A `let`, `let*` or `letrec`, unless its bindings are malformed.
    fn let_(
        &mut self,
        keyword: &str,
        data: &[Node<Datum>],
        body: &[Node<Datum>],
        span: Span,
    ) -> Read<Option<ExprId>> {
        let Some(parts) = split_each(data) else { return Ok(None) };
        let variables = self.variables(parts.iter().map(|(name, ..)| *name))?;
        let mut bindings = Vec::new();
        if keyword == "letrec" {
            self.enter(&variables);
        }
        for (variable, &(_, value, span)) in variables.iter().zip(&parts) {
            let value = self.body(value, span)?;
            bindings.push(self.define(variable.clone(), value, span));
            if keyword == "let*" {
                self.enter(std::slice::from_ref(variable));
            }
        }
        let block = if keyword == "let" {
            self.enter(&variables);
            self.builder.parallel(bindings)
        } else {
            Block { bindings, is_recursive: keyword == "letrec" }
        };
        let body = self.body(body, span)?;
        self.leave(&variables);
        Ok(Some(self.builder.nest(vec![block], body, span)))
    }

    /// A `cond`, if it ends in `else`.
    fn cond(&mut self, data: &[Node<Datum>], span: Span) -> Read<Option<ExprId>> {
        let mut clauses = split_each(data).unwrap_or_default();
        let last = clauses.pop().filter(|(test, ..)| self.free_name(test) == "else");
        let Some((_, last, _)) = last else { return Ok(None) };
        let mut rest = self.body(last, span)?;
        for (test, result, start) in clauses.into_iter().rev() {
            let kind = Expr::If(self.expr(test)?, [self.body(result, start)?, rest]);
            rest = self.add(kind, start.to(span))?;
        }
        Ok(Some(rest))
    }
}

fn is_operator(name: &str) -> bool {
    !name.is_empty() && is_symbolic(name) && !name.starts_with('#')
}

/// The first item of a list, the others, and its span.
type Split<'d> = (&'d Node<Datum>, &'d [Node<Datum>], Span);

/// Splits each of some lists, unless one of them is empty or is not a list.
fn split_each(data: &[Node<Datum>]) -> Option<Vec<Split<'_>>> {
    let split =
        |datum| items_of(datum)?.split_first().map(|(first, rest)| (first, rest, datum.span));
    data.iter().map(split).collect()
}
