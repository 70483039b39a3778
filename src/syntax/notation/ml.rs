//! The grammar of expressions and declarations in Standard ML, OCaml and the lambda calculus.
//!
//! `languages.rs` says which of these forms each language has.

use chumsky::prelude::*;

use super::abstract_syntax;
use super::ml_patterns::Rules;
use super::question::Notation::{Ocaml, Sml, Textbook};
use super::rule::{Builder, Combine, Rule, chain, literal, same_line, sign, touching, word};
use super::terms::Block;
use super::types::outer_type;
use super::words::{Kind, Word};
use crate::diagnostic::words::quote;
use crate::source::Span;
use crate::syntax::tree::*;

/// A clause, after the name that it defines.
type Equation = (Node<Name>, Clause);

/// The rules of one language, with those that refer to one another built once.
struct Grammar<'t> {
    rules: Rules<'t>,
    /// Any expression but `a; b`.
    expr: Rule<'t, ExprId>,
    /// What a function or a `let` gives, which in OCaml may be `a; b`.
    body: Rule<'t, ExprId>,
    pattern: Rule<'t, PatternId>,
    parameter: Rule<'t, PatternId>,
}

/// A whole term: its declarations and bare expressions, in order. Only if `may_define` is
/// `f x = e` a definition, rather than a comparison.
pub fn term<'t>(rules: Rules<'t>, may_define: bool) -> Rule<'t, Vec<Block>> {
    let pattern = rules.pattern();
    let expr = recursive(|expr| Grammar::new(rules, expr.boxed(), pattern.clone()).expr());
    Grammar::new(rules, expr.boxed(), pattern).items(may_define)
}

impl<'t> Grammar<'t> {
    fn new(rules: Rules<'t>, expr: Rule<'t, ExprId>, pattern: Rule<'t, PatternId>) -> Self {
        let expr = expr.bounded();
        let body = match rules.language.has_bare_tuples {
            true => expr.clone().series(";").build(Builder::sequence),
            false => expr.clone(),
        };
        Grammar { rules, expr, body, parameter: rules.parameter(pattern.clone()), pattern }
    }

    /// Declarations and bare expressions. An expression after the first needs a `;` before it.
    fn items(&self, may_define: bool) -> Rule<'t, Vec<Block>> {
        // A `let` is a declaration until it turns out to have an `in`.
        let let_ = self.let_block().then(self.let_body().or_not());
        let let_ = let_.build(|builder, (block, body), span| match body {
            Some(body) => {
                let whole = builder.nest(vec![block], body, span);
                builder.bare(whole)
            }
            None => block,
        });
        let equations = self.clause(0).lines(";").build(functions);
        let equations = equations.only_if(may_define && self.rules.is(Textbook));
        let equation = equations.map(|bindings| Block { bindings, is_recursive: true });
        let declaration = choice((self.declaration(), let_, equation)).boxed();
        let item =
            declaration.clone().or(self.body.clone().build(|builder, it, _| builder.bare(it)));

        let later = sign(";").some().ignore_then(item.clone()).or(declaration).many();
        let items = item.then(later).then_ignore(sign(";").many());
        items.map(|(first, later)| [vec![first], later].concat()).boxed()
    }

    /// Standard ML's `val x = a` and `fun f p = a | f q = b`, each perhaps with `and`.
    fn declaration(&self) -> Rule<'t, Block> {
        let rules = self.rules;
        let values = sign("rec").or_not().then(self.value_binding().series("and"));
        let values = rules.keyword("val").ignore_then(values);
        let values = values.build(|builder, (rec, all), _| block(builder, all, rec.is_some()));
        let functions = self.clause(1).series("|").build(function).series("and").after("fun");
        let functions = functions.map(|bindings| Block { bindings, is_recursive: true });
        values.or(functions.only_if(!rules.is(Ocaml))).boxed()
    }

    /// `f p q : T = e`, with at least so many parameters.
    fn clause(&self, parameters: usize) -> Rule<'t, Equation> {
        let patterns = self.parameter.clone().repeated().at_least(parameters).collect();
        let parts =
            (self.rules.binder(), patterns, self.rules.annotation(), self.body.clone().after("="));
        group(parts).build(|builder, (name, patterns, result, body), span| {
            (name, Clause { patterns, body: builder.annotated(body, result), span })
        })
    }

    fn function_binding(&self) -> Rule<'t, BindingId> {
        self.clause(0).build(|builder, (name, clause), _| builder.function(name, clause))
    }

    /// `x = e` or `(x, y) = e`
    fn value_binding(&self) -> Rule<'t, BindingId> {
        let is_name = self.rules.binder().then(sign("= :")).rewind();
        let pattern = self.rules.typed(self.pattern.clone()).then(self.body.clone().after("="));
        let pattern =
            pattern.build(|builder, (it, body), span| builder.tree.destructure(it, body, span));
        is_name.ignore_then(self.function_binding()).or(pattern).boxed()
    }

    /// `let f x = a and y = b`, or the same with `rec`.
    fn let_block(&self) -> Rule<'t, Block> {
        let rules = self.rules;
        let keyword = sign("let").then(sign("rec")).map(|_| true);
        let keyword = keyword.or(rules.keyword("let letrec").map(|word| word.is("letrec")));
        if rules.is(Ocaml) {
            let bindings = self.function_binding().or(self.value_binding()).series("and");
            return keyword.then(bindings).build(|builder, (rec, all), _| block(builder, all, rec));
        }
        let bindings = self.clause(0).series(";").build(functions);
        let bindings = bindings.or(self.value_binding().map(|binding| vec![binding])).series(";");
        let both = keyword.then(bindings).only_if(rules.is(Textbook));
        both.map(|(is_recursive, all)| Block { bindings: all.concat(), is_recursive }).boxed()
    }

    fn let_body(&self) -> Rule<'t, ExprId> {
        let end = sign("end").only_if(self.rules.is(Textbook)).or_not();
        self.body.clone().after("in").then_ignore(end).boxed()
    }

    /// Operands with operators between them, and then the commas of a bare tuple, or a type.
    fn expr(&self) -> Rule<'t, ExprId> {
        let language = self.rules.language;
        let atom = self.atom();
        let function = self.function();

        // In the lambda calculus, a line that starts `f x =` is the next definition.
        let names = word(move |word| language.is_name(word)).some();
        let next_definition = same_line().not().then(names).then(sign("="));
        let argument =
            next_definition.only_if(self.rules.is(Textbook)).not().ignore_then(atom.clone());
        let last = sign("λ \\").rewind().ignore_then(function.clone()).or_not();
        let application = group((atom.clone(), argument.many(), last));
        let application = application.build(|builder, (function, mut arguments, last), span| {
            arguments.extend(last);
            match arguments.is_empty() {
                true => function,
                false => builder.tree.add(Expr::Apply(function, arguments), span),
            }
        });
        let form = abstract_syntax::form(self.expr.clone(), atom, self.rules.names);
        let operand = choice((
            function,
            form.only_if(self.rules.is(Textbook)),
            application,
            self.open_ended(),
        ));

        let fixity = move |word: &Word| language.fixity(word);
        let operation = chain(operand.boxed(), fixity, language.minus, Builder::operation);
        if language.has_bare_tuples {
            operation.series(",").build(Builder::tuple)
        } else if language.brackets_annotations {
            operation
        } else {
            self.typed(operation)
        }
    }

    fn typed(&self, expr: Rule<'t, ExprId>) -> Rule<'t, ExprId> {
        let both = expr.then(self.rules.annotation());
        both.build(|builder, (inner, type_), _| builder.annotated(inner, type_))
    }

    /// `p -> a | q when c -> b`
    fn arms(&self) -> Rule<'t, Vec<Clause>> {
        let guard = self.rules.keyword("when").ignore_then(self.expr.clone()).or_not();
        let result = self.body.clone().after(self.rules.language.arrows);
        let arm = group((self.pattern.clone(), guard, result));
        let arm = arm.build(|builder, (it, guard, body), span| builder.arm(it, guard, body, span));
        let separators = if self.rules.is(Textbook) { "| ;" } else { "|" };
        sign("|").or_not().ignore_then(arm.series(separators)).boxed()
    }

    /// `λx:T. e`, `fun x y -> e`, `fn p => a | q => b`, `function …`, `fix f. e`, `recfun f x = e`
    fn function(&self) -> Rule<'t, ExprId> {
        let rules = self.rules;
        let name = rules.binder().build(|builder, name, _| builder.tree.variable_pattern(name));
        let type_ = outer_type(rules.names).after(": ::").or_not().boxed();
        let typed =
            name.or(self.parameter.clone()).then(type_.clone()).then_ignore(sign(",").or_not());
        let typed = typed.build(|builder, (it, type_), _| builder.annotated_pattern(it, type_));
        let lambda = rules.keyword("λ \\ lambda").ignore_then(typed.some());
        let lambda = lambda.then(self.expr.clone().after(". -> =>"));
        let fun = self.parameter.clone().some().after("fun").only_if(!rules.is(Sml));
        let fun = fun.then(self.body.clone().after(rules.language.arrows));
        let plain =
            lambda.or(fun).build(|builder, (all, body), span| builder.lambda(all, body, span));

        let fix = group((rules.binder().after("fix"), type_, self.expr.clone().after(".")));
        let fix = fix.only_if(rules.is(Textbook)).build(|builder, (name, type_, body), span| {
            let body = builder.annotated(body, type_);
            builder.tree.define(name, body, span)
        });
        let recfun = rules.keyword("recfun letfun").ignore_then(self.function_binding());
        let by_cases = rules.keyword("fn function").ignore_then(self.arms()).build(by_cases);
        choice((plain, by_cases, fix.or(recfun).expr(Expr::Recfun))).boxed()
    }

    /// The other forms that reach as far to the right as they can.
    fn open_ended(&self) -> Rule<'t, ExprId> {
        let rules = self.rules;
        let after = |keyword| rules.keyword(keyword).ignore_then(self.expr.clone());
        let if_ = group((after("if"), after("then"), after("else")));
        let case = after("case match").then_ignore(rules.keyword("of with")).then(self.arms());
        let let_ = self.let_block().then(self.let_body());
        let raise = rules.keyword("raise").then(self.expr.clone());
        choice((
            if_.expr(|(condition, then, otherwise)| Expr::If(condition, [then, otherwise])),
            case.expr(|(subject, arms)| Expr::Case(subject, arms)),
            let_.build(|builder, (block, body), span| builder.nest(vec![block], body, span)),
            raise.build(|builder, (word, it), span| builder.call(word.name(), it, span)),
        ))
        .boxed()
    }

    /// A variable, a constructor, or a name of the library such as `List.map`, `#1` or `1.5`.
    fn name(&self) -> Rule<'t, ExprId> {
        let (rules, language) = (self.rules, self.rules.language);
        let dot = touching().then(sign(".")).boxed();
        let member = dot.clone().then(touching()).then(word(|word| word.kind == Kind::Name));
        let qualified = word(Word::is_capital).then(member.some()).ignored();
        let real = word(|word| word.kind == Kind::Real).ignored().or(literal().then(dot).ignored());
        let selector = sign("#").then(literal().filter(|it| it.to_string().parse::<u8>().is_ok()));
        let sml = selector.ignored().or(rules.constant().not().then(sign("~")).ignored());
        let spelt = qualified.or(real).only_if(language.is_ml()).or(sml.only_if(rules.is(Sml)));
        let spelt = spelt.build(|builder, (), span| {
            let name = builder.tree.source.slice(span).replace(char::is_whitespace, "");
            builder.variable(&name, span)
        });
        let name = word(move |word| language.is_name(word));
        let name = name.or(rules.operator().between("(", ")").only_if(!rules.is(Sml)));
        spelt.or(name.build(|builder, word, span| builder.variable(&word.text, span))).boxed()
    }

    /// An expression that can be an argument as it stands.
    fn atom(&self) -> Rule<'t, ExprId> {
        let rules = self.rules;
        let op = rules.keyword("op").ignore_then(rules.operator());
        let op = op.build(|builder, operator, span| builder.on_pair(&operator.text, span));
        let separators = rules.language.list_separators;
        let elements = self.expr.clone().list(separators).then_ignore(sign(";").or_not());

        let sequence = self.expr.clone().series(";").build(Builder::sequence);
        let declarations = self.declaration().then_ignore(sign(";").or_not()).many();
        let let_ = declarations.after("let").then(sequence.clone().between("in", "end"));
        let let_ = let_.build(|builder, (blocks, body), span| builder.nest(blocks, body, span));
        let begin = rules.keyword("begin").ignore_then(self.body.clone()).then_ignore(sign("end"));
        choice((
            self.name(),
            rules.constant().expr(Expr::Literal),
            sign("_").expr(|_| Expr::Hole),
            op,
            elements.between("[", "]").expr(Expr::List),
            self.bracketed(sequence),
            let_,
            begin.boxed(),
        ))
        .boxed()
    }

    /// `(e)`, `(a, b)`, `(e : T)`, and in the lambda calculus the sections `(+ e)` and `(e +)`.
    fn bracketed(&self, sequence: Rule<'t, ExprId>) -> Rule<'t, ExprId> {
        let operator = self.rules.operator().only_if(self.rules.is(Textbook));
        let operator = operator.build(|builder, word, span| builder.variable(&word.text, span));
        let right = sign("-").not().ignore_then(operator.clone()).then(self.expr.clone());
        let right = right.expr(|(operator, operand)| Expr::RightSection(operator, operand));
        let parts = right.map(|section| vec![section]).or(self.typed(sequence).list(","));
        parts.then(operator.or_not()).between("(", ")").build(|builder, (parts, operator), span| {
            let mut whole = builder.tuple(parts, span);
            if let Some(operator) = operator {
                whole = builder.tree.add(Expr::LeftSection(operator, whole), span);
            }
            builder.tree.exprs[whole].outer = span;
            whole
        })
    }
}

/// The block of a `let` or a `val`, whose bindings are joined by `and`.
fn block(builder: &mut Builder, bindings: Vec<BindingId>, is_recursive: bool) -> Block {
    if is_recursive { Block { bindings, is_recursive } } else { builder.parallel(bindings) }
}

/// The bindings of some equations. Those in a row with one name are the clauses of a function.
fn functions(builder: &mut Builder, clauses: Vec<Equation>, span: Span) -> Vec<BindingId> {
    let groups = clauses.chunk_by(|a, b| a.0.kind == b.0.kind && !a.1.patterns.is_empty());
    groups.map(|clauses| function(builder, clauses.to_vec(), span)).collect()
}

/// The function that some clauses define.
fn function(builder: &mut Builder, mut clauses: Vec<Equation>, _: Span) -> BindingId {
    let (name, first) = clauses.remove(0);
    let arity = first.patterns.len();
    let binding = builder.function(name.clone(), first);
    for (other, clause) in clauses {
        if other.kind == name.kind && clause.patterns.len() == arity {
            builder.tree.bindings[binding].clauses.push(clause);
        } else {
            let rule = "must have the same name and number of parameters";
            builder.refuse(clause.span, format!("every clause of {} {rule}", quote(&name.kind)));
        }
    }
    binding
}

/// The function that tries some arms on its argument.
fn by_cases(builder: &mut Builder, arms: Vec<Clause>, span: Span) -> ExprId {
    if let [only] = &arms[..]
        && !matches!(builder.tree.exprs[only.body].kind, Expr::Guards(_))
    {
        return builder.lambda(only.patterns.clone(), only.body, span);
    }
    let name = builder.unused_name.clone();
    let keyword = Span { end: arms[0].span.start, ..span };
    let parameter = builder.tree.variable_pattern(Node::new(name.as_str().into(), keyword));
    let subject = builder.variable(&name, keyword);
    let body = builder.tree.add(Expr::Case(subject, arms), span);
    builder.lambda(vec![parameter], body, span)
}
