//! Scheme: each list of its text is taken for the form that it starts with.

use rustc_hash::FxHashMap;

use super::Names;
use super::datum::{Datum, Items, items, symbol};
use crate::diagnostic::words::{count, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::tree::*;

/// The words that start a special form, with an example of each.
pub const FORMS: [(&str, &str); 9] = [
    ("lambda", "(lambda (x y) e)"),
    ("λ", "(λ (x y) e)"),
    ("if", "(if c a b)"),
    ("let", "(let ((x a) (y b)) e)"),
    ("let*", "(let* ((x a) (y b)) e)"),
    ("letrec", "(letrec ((f a) (g b)) e)"),
    ("cond", "(cond (c a) (else b))"),
    ("begin", "(begin a b)"),
    ("define", "(define x e)`, and only at the top, as is `(define (f x) e)"),
];

/// Scheme's names for what MinHS calls something else.
const SYNONYMS: [(&str, &str); 11] = [
    ("#t", "True"),
    ("#true", "True"),
    ("true", "True"),
    ("#f", "False"),
    ("#false", "False"),
    ("false", "False"),
    ("=", "=="),
    ("eq?", "eq"),
    ("equal?", "eq"),
    ("empty", "nil"),
    ("empty?", "null?"),
];

type Read<T> = Result<T, Diagnostic>;

/// Adds one expression to a tree, or definitions and expressions if `may_define`.
pub fn translate(
    data: &[Node<Datum>],
    tree: &mut Tree,
    names: &dyn Names,
    may_define: bool,
) -> Read<()> {
    let assumed =
        tree.assumptions.iter().map(|&binder| (tree.binders[binder].name.clone(), 1)).collect();
    let mut translator = Translator { tree, names, bound: assumed, mentions: Vec::new() };
    let definitions: Vec<_> = data.iter().map(definition).collect();
    // Where only an expression may stand, definitions may come before it.
    let is_block =
        !may_define && definitions.iter().position(Option::is_none) == Some(data.len() - 1);
    let definitions: Vec<_> =
        definitions.into_iter().map(|it| it.filter(|_| may_define || is_block)).collect();
    if let ([_, second, ..], true) = (data, definitions.iter().all(Option::is_none)) {
        return Err(translator
            .error(second.span, "expected one Scheme expression, but another starts here".into()));
    }
    definitions.iter().flatten().for_each(|(name, ..)| translator.enter(&name.kind));
    for (datum, definition) in data.iter().zip(definitions) {
        let binding = match definition {
            Some((name, Some(parameters), body)) => {
                let value = translator.lambda(parameters, body, datum.span)?;
                translator.tree.define(name, value, datum.span)
            }
            Some((name, None, value)) => translator.binding(name, value, datum.span)?,
            None if is_block && data.len() > 1 => {
                let (body, block) =
                    (translator.expr(datum)?, std::mem::take(&mut translator.tree.top));
                let whole =
                    translator.tree.add(Expr::LetRec(block, body), data[0].span.to(datum.span));
                translator.tree.bare(whole)
            }
            None => translator.expr(datum).map(|body| translator.tree.bare(body))?,
        };
        translator.tree.top.push(binding);
    }
    Ok(())
}

/// A name, its parameters if it is defined with any, and what follows them.
type Definition<'d> = (Node<Name>, Option<&'d [Node<Datum>]>, &'d [Node<Datum>]);

/// The parts of `(define x e)` or `(define (f x) e)`.
fn definition(datum: &Node<Datum>) -> Option<Definition<'_>> {
    let [keyword, head, rest @ ..] = items(datum)? else { return None };
    symbol(keyword).filter(|keyword| keyword.kind == "define")?;
    match items(head) {
        Some([name, parameters @ ..]) => Some((symbol(name)?, Some(parameters), rest)),
        _ => Some((symbol(head)?, None, rest)),
    }
}

struct Translator<'a> {
    tree: &'a mut Tree,
    names: &'a dyn Names,
    /// How many times the text round here binds each name.
    bound: FxHashMap<Name, usize>,
    /// Every variable read so far.
    mentions: Vec<Name>,
}

impl Translator<'_> {
    fn error(&self, span: Span, message: String) -> Diagnostic {
        Diagnostic::new(Code::Syntax, &self.tree.source, span, message)
    }

    fn is_bound(&self, name: &str) -> bool {
        self.bound.get(name).is_some_and(|&count| count > 0)
    }

    fn has_uncurry(&self) -> bool {
        self.names.has_value("uncurry") && !self.is_bound("uncurry")
    }

    fn enter(&mut self, name: &Name) {
        *self.bound.entry(name.clone()).or_default() += 1;
    }

    fn leave(&mut self, name: &Name) {
        self.bound.entry(name.clone()).and_modify(|count| *count -= 1);
    }

    fn expr(&mut self, datum: &Node<Datum>) -> Read<ExprId> {
        match &datum.kind {
            Datum::Literal(literal) => Ok(*literal),
            Datum::Symbol(name)
                if is_symbolic(name)
                    && !name.starts_with('#')
                    && !self.is_bound(name)
                    && self.has_uncurry() =>
            {
                let [uncurry, operator] =
                    [&"uncurry".into(), name].map(|name| self.name(name, datum.span));
                Ok(self.tree.add(Expr::Apply(uncurry?, vec![operator?]), datum.span))
            }
            Datum::Symbol(name) => self.name(name, datum.span),
            Datum::Quoted(Items(quoted)) => self.constant(&quoted[0]),
            Datum::List(Items(items)) => deeper(|| self.list(items, datum.span)),
            Datum::Type(_) => Err(self.error(
                datum.span,
                "in Scheme, a type follows a variable or a list of parameters".into(),
            )),
        }
    }

    /// An expression in which a lone operator takes its operands in turn, as the prelude's functions expect.
    fn curried(&mut self, datum: &Node<Datum>) -> Read<ExprId> {
        if let Datum::Symbol(name) = &datum.kind {
            self.name(name, datum.span)
        } else {
            self.expr(datum)
        }
    }

    /// Several expressions. A minus sign that touches a number is part of it.
    fn exprs(
        &mut self,
        data: &[Node<Datum>],
        read: fn(&mut Self, &Node<Datum>) -> Read<ExprId>,
    ) -> Read<Vec<ExprId>> {
        let (mut exprs, mut rest) = (Vec::new(), data);
        loop {
            let (expr, length) = match rest {
                [] => return Ok(exprs),
                [sign, Node { kind: Datum::Literal(number), span, .. }, ..]
                    if sign.span.end == span.start && self.tree.source.slice(sign.span) == "-" =>
                {
                    (self.tree.add(Expr::Negate(*number), sign.span.to(*span)), 2)
                }
                [datum, ..] => (read(self, datum)?, 1),
            };
            exprs.push(expr);
            rest = &rest[length..];
        }
    }

    fn name(&mut self, name: &Name, span: Span) -> Read<ExprId> {
        let is_free = !self.is_bound(name) && !self.names.has_value(name);
        let synonym = SYNONYMS
            .iter()
            .find(|(theirs, _)| is_free && theirs == name)
            .map(|(_, ours)| Name::from(*ours));
        let name = synonym.unwrap_or_else(|| name.clone());
        if is_free
            && (name.starts_with('#')
                || name == "else"
                || FORMS.iter().any(|(keyword, _)| *keyword == name))
        {
            return Err(self.error(span, format!("{} cannot stand here in Scheme", quote(&name))));
        }
        self.mentions.push(name.clone());
        let is_constructor = name.starts_with(char::is_uppercase) && !self.is_bound(&name);
        Ok(self.tree.add(
            if is_constructor { Expr::Constructor(name) } else { Expr::Var(name, None) },
            span,
        ))
    }

    /// What follows a quote.
    fn constant(&mut self, datum: &Node<Datum>) -> Read<ExprId> {
        match &datum.kind {
            Datum::List(Items(items)) => {
                let elements = deeper(|| self.exprs(items, Self::constant))?;
                Ok(self.tree.add(Expr::List(elements), datum.span))
            }
            Datum::Symbol(name) if !name.starts_with('#') => Err(self.error(
                datum.span,
                "MinHS has no symbols, so only numbers, strings, truth values and lists can be quoted".into(),
            )),
            _ => self.expr(datum),
        }
    }

    fn list(&mut self, items: &[Node<Datum>], span: Span) -> Read<ExprId> {
        let Some((head, rest)) = items.split_first() else {
            return Ok(self.tree.add(Expr::List(vec![]), span));
        };
        let keyword = symbol(head)
            .map(|name| name.kind)
            .filter(|name| !self.is_bound(name))
            .unwrap_or_default();
        let Some((_, usage)) =
            FORMS.iter().find(|(known, _)| *known == keyword && !self.names.has_value(known))
        else {
            return self.call(head, &keyword, rest, span);
        };
        let malformed =
            self.error(span, format!("in Scheme, {} is written `{usage}`", quote(&keyword)));
        match (keyword.as_str(), rest.first().and_then(self::items)) {
            ("lambda" | "λ", Some(parameters)) if rest.len() > 1 => {
                self.lambda(parameters, &rest[1..], span)
            }
            ("let" | "let*" | "letrec", Some(bindings)) if rest.len() > 1 => {
                self.let_(&keyword, bindings, &rest[1..], span)?.ok_or(malformed)
            }
            ("begin", _) => self.body(rest, span),
            ("cond", _) => self.cond(rest, span)?.ok_or(malformed),
            ("if", _) => match self.exprs(rest, Self::expr)?[..] {
                [condition, then, otherwise] => {
                    Ok(self.tree.add(Expr::If(condition, [then, otherwise]), span))
                }
                _ => Err(malformed),
            },
            _ => Err(malformed),
        }
    }

    /// A call. `name` is that of the function, if it has one that the question does not bind.
    fn call(
        &mut self,
        head: &Node<Datum>,
        name: &str,
        arguments: &[Node<Datum>],
        span: Span,
    ) -> Read<ExprId> {
        let is_the_preludes = name != "cons" && self.names.is_curried(name);
        let arguments =
            self.exprs(arguments, if is_the_preludes { Self::curried } else { Self::expr })?;
        if let Some([keyword, parameters, ..]) = items(head)
            && symbol(keyword).is_some_and(|it| {
                matches!(it.kind.as_str(), "lambda" | "λ") && !self.is_bound(&it.kind)
            })
            && let Some(parameters) = items(parameters).filter(|it| it.len() != arguments.len())
        {
            let message = format!(
                "this function takes {}, but is given {}",
                count(parameters.len(), "argument"),
                arguments.len()
            );
            return Err(Diagnostic::new(Code::Arity, &self.tree.source, head.span, message));
        }
        let operator = match (name, &arguments[..]) {
            ("list", _) if !self.names.has_value(name) => {
                return Ok(self.tree.add(Expr::List(arguments), span));
            }
            ("-", &[only]) => return Ok(self.tree.add(Expr::Negate(only), span)),
            ("and", [_, _, ..]) => Some("&&"),
            ("or", [_, _, ..]) => Some("||"),
            ("+" | "-" | "*" | "/", [_, _, ..]) => Some(name),
            (_, [_, _]) => Some(name).filter(|name| !name.is_empty() && is_symbolic(name)),
            _ => None,
        };
        if let Some(operator) = operator {
            return arguments[1..].iter().try_fold(arguments[0], |left, &right| {
                let operator = self.name(&operator.into(), head.span)?;
                Ok(self.tree.add(Expr::Binary(operator, [left, right]), span))
            });
        }
        let function = self.curried(head)?;
        let is_curried = !name.is_empty()
            && self.tree.name_of(function).is_some_and(|name| self.names.is_curried(name));
        let arguments = match arguments[..] {
            [_] => arguments,
            [_, _, ..] if is_curried => arguments,
            [first, .., last] => {
                vec![self.tree.add(
                    Expr::Tuple(arguments),
                    self.tree.exprs[first].span.to(self.tree.exprs[last].span),
                )]
            }
            [] => vec![self.tree.add(Expr::Tuple(arguments), span)],
        };
        Ok(self.tree.add(Expr::Apply(function, arguments), span))
    }

    /// `x`, or `(x : T)`.
    fn variable(&self, datum: &Node<Datum>) -> Read<(Node<Name>, Option<TypeExprId>)> {
        let variable = match items(datum) {
            Some([name, Node { kind: Datum::Type(type_), .. }]) => {
                symbol(name).map(|name| (name, Some(*type_)))
            }
            _ => symbol(datum).map(|name| (name, None)),
        };
        let variable = variable.filter(|(name, _)| !is_symbolic(&name.kind));
        variable.ok_or_else(|| self.error(datum.span, "expected the name of a variable".into()))
    }

    fn lambda(
        &mut self,
        parameters: &[Node<Datum>],
        body: &[Node<Datum>],
        span: Span,
    ) -> Read<ExprId> {
        let variables = parameters
            .iter()
            .map(|parameter| self.variable(parameter))
            .collect::<Read<Vec<_>>>()?;
        let mut patterns = Vec::new();
        for ((name, type_), parameter) in variables.iter().zip(parameters) {
            self.enter(&name.kind);
            let pattern = self.tree.variable_pattern(name.clone());
            patterns.push(type_.map_or(pattern, |it| {
                self.tree.patterns.add(Node::new(Pattern::Annotated(pattern, it), parameter.span))
            }));
        }
        if patterns.len() != 1 {
            let all = parameters
                .first()
                .zip(parameters.last())
                .map_or(span, |(first, last)| first.span.to(last.span));
            patterns = vec![self.tree.patterns.add(Node::new(Pattern::Tuple(patterns), all))];
        }
        let body = self.body(body, span)?;
        variables.iter().for_each(|(name, _)| self.leave(&name.kind));
        Ok(self.tree.add(Expr::Lambda(Clause { patterns, body, span }), span))
    }

    /// Expressions of which the last is the result, perhaps with its type in front.
    fn body(&mut self, data: &[Node<Datum>], span: Span) -> Read<ExprId> {
        if let [Node { kind: Datum::Type(type_), .. }, rest @ ..] = data {
            let inner = self.body(rest, span)?;
            return Ok(self.tree.add(Expr::Annotated(inner, *type_), self.tree.exprs[inner].span));
        }
        let mut exprs = self.exprs(data, Self::expr)?;
        let last = exprs
            .pop()
            .ok_or_else(|| self.error(span, "this has no expression to give it a value".into()))?;
        let Some(&first) = exprs.first() else { return Ok(last) };
        let ignore = |expr: ExprId| {
            let span = self.tree.exprs[expr].span;
            let pattern = self.tree.patterns.add(Node::new(Pattern::Wildcard, span));
            self.tree.destructure(pattern, expr, span)
        };
        let ignored = exprs.into_iter().map(ignore).collect();
        Ok(self.tree.add(
            Expr::Let(ignored, last),
            self.tree.exprs[first].span.to(self.tree.exprs[last].span),
        ))
    }

    fn binding(&mut self, name: Node<Name>, value: &[Node<Datum>], span: Span) -> Read<BindingId> {
        let value = self.body(value, span)?;
        Ok(self.tree.define(name, value, span))
    }

    /// A block, unless its bindings are malformed.
    fn let_(
        &mut self,
        keyword: &str,
        bindings: &[Node<Datum>],
        body: &[Node<Datum>],
        span: Span,
    ) -> Read<Option<ExprId>> {
        let split = |binding| items(binding)?.split_first().filter(|(_, value)| !value.is_empty());
        let Some(parts) = bindings.iter().map(split).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let names = parts.iter().map(|(name, _)| self.variable(name)).collect::<Read<Vec<_>>>()?;
        names.iter().filter(|_| keyword == "letrec").for_each(|(name, _)| self.enter(&name.kind));
        let (mut values, mut later_mentions) = (Vec::new(), self.mentions.len());
        for (((name, type_), (_, value)), binding) in names.iter().zip(&parts).zip(bindings) {
            let value = self.body(value, binding.span)?;
            values.push(
                type_.map_or(value, |type_| {
                    self.tree.add(Expr::Annotated(value, type_), binding.span)
                }),
            );
            if values.len() == 1 {
                later_mentions = self.mentions.len();
            }
            if keyword == "let*" {
                self.enter(&name.kind);
            }
        }
        // Scheme's `let` binds its variables all at once, which MinHS says with a tuple where it could matter.
        let own: rustc_hash::FxHashSet<&Name> = names.iter().map(|(name, _)| &name.kind).collect();
        let is_parallel = keyword == "let"
            && self.mentions[later_mentions..].iter().any(|name| own.contains(name));
        let block = if is_parallel {
            let all = bindings[0].span.to(bindings[bindings.len() - 1].span);
            let variables =
                names.iter().map(|(name, _)| self.tree.variable_pattern(name.clone())).collect();
            let (pattern, value) = (
                self.tree.patterns.add(Node::new(Pattern::Tuple(variables), all)),
                self.tree.add(Expr::Tuple(values), all),
            );
            vec![self.tree.destructure(pattern, value, all)]
        } else {
            names
                .iter()
                .zip(values)
                .zip(bindings)
                .map(|(((name, _), value), it)| self.tree.define(name.clone(), value, it.span))
                .collect()
        };
        names.iter().filter(|_| keyword == "let").for_each(|(name, _)| self.enter(&name.kind));
        let body = self.body(body, span)?;
        names.iter().for_each(|(name, _)| self.leave(&name.kind));
        Ok(Some(match keyword {
            _ if block.is_empty() => body,
            "letrec" => self.tree.add(Expr::LetRec(block, body), span),
            _ => self.tree.add(Expr::Let(block, body), span),
        }))
    }

    /// A `cond`, if it ends in `else`.
    fn cond(&mut self, clauses: &[Node<Datum>], span: Span) -> Read<Option<ExprId>> {
        let split = |clause| Some((items(clause)?.split_first()?, clause.span));
        let Some(mut clauses) = clauses.iter().map(split).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let is_else = |test: &Node<Datum>| symbol(test).is_some_and(|name| name.kind == "else");
        let Some(((_, last), _)) = clauses.pop().filter(|((test, _), _)| is_else(test)) else {
            return Ok(None);
        };
        let mut rest = self.body(last, span)?;
        for ((test, result), start) in clauses.into_iter().rev() {
            let kind = Expr::If(self.expr(test)?, [self.body(result, start)?, rest]);
            rest = self.tree.add(kind, start.to(span));
        }
        Ok(Some(rest))
    }
}
