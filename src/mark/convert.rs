//! Turns minhs's syntax trees and types into the kernel's, which are much plainer.
//!
//! Abbreviations are taken apart as `docs/rules.md` says: `\x y -> e` becomes `\x -> \y -> e`. The
//! parts that this makes up, here `\y -> e`, are *implied*, and need no line in a derivation.

use std::rc::Rc;

use num_traits::Signed;

use super::kernel::{Assumptions, Fault, Form, Judgement, Scheme, Term, Type};
use crate::diagnostic::words::{count, quote};
use crate::limits::{self, with_commas};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::groups;
use crate::syntax::literal::Literal;
use crate::syntax::notation::{Notation, Pairs, Question};
use crate::syntax::tree::*;
use crate::types::environment::{Environment, Scope};
use crate::types::print::TypePrinter;
use crate::types::{scheme, store};

fn too_large() -> Fault {
    let limit = with_commas(limits::SHEET_TYPE_SIZE);
    Fault::Unreadable(format!("a type is too large: the limit is {limit} parts"))
}

/// Copies types out of the checker's store.
pub struct FromStore<'a> {
    env: &'a Environment,
    scope: &'a Scope,
    /// Gives each variable a name of its own.
    names: TypePrinter,
}

impl<'a> FromStore<'a> {
    /// All that it copies shares one naming of variables.
    pub fn new(env: &'a Environment, scope: &'a Scope) -> FromStore<'a> {
        FromStore { env, scope, names: TypePrinter::new(false) }
    }

    /// Lets the variables that the question names keep their names.
    pub fn reserve_names(&mut self, scheme: scheme::Scheme) {
        self.names.reserve(self.env, scheme.body);
    }

    /// A copy of a scheme.
    pub fn scheme(&mut self, scheme: scheme::Scheme) -> Result<Scheme, Fault> {
        let body = self.type_(scheme.body, &mut { limits::SHEET_TYPE_SIZE })?;
        let quantified = self.env.store.types(scheme.quantified);
        Ok(Scheme::new(quantified.iter().map(|&it| self.names.variable(self.env, it)), body))
    }

    fn type_(&mut self, type_: store::Type, room: &mut usize) -> Result<Type, Fault> {
        *room = room.checked_sub(1).ok_or_else(too_large)?;
        let env = self.env;
        let Some((head, arguments)) = env.store.as_applied(type_) else {
            return Ok(Type::Variable(self.names.variable(env, env.store.resolve(type_))));
        };
        // A type whose name has since been given to another is not the one that a student writes.
        let name = &env.data[head].name;
        let is_shadowed = self.scope.types.get(name).is_some_and(|&current| current != head);
        let name = if is_shadowed { format!("earlier {name}").into() } else { name.clone() };
        let arguments = arguments.iter().map(|&argument| deeper(|| self.type_(argument, room)));
        Ok(Type::Applied(name, arguments.collect::<Result<_, _>>()?))
    }
}

/// Converts the parts of one line, or of the question.
pub struct Converter<'a> {
    read: &'a Question,
    tree: &'a Tree,
    /// The exercise's question.
    asked: &'a Question,
    env: &'a Environment,
    scope: &'a Scope,
    /// Whether `e :: a -> a` claims that `e` has that type for every `a`, as it does in MinHS.
    pub quantifies_signatures: bool,
    /// Whether to keep the types that are written on parameters and definitions.
    pub keeps_signatures: bool,
}

type Converted = Result<Rc<Term>, Fault>;

fn implied(form: Form, parts: impl Into<Vec<Rc<Term>>>) -> Rc<Term> {
    Rc::new(Term { form, parts: parts.into(), written: None, is_implied: true, alternative: None })
}

/// The same term, with no need for a line of its own.
fn needing_no_line(term: Rc<Term>) -> Rc<Term> {
    Rc::new(Term { is_implied: true, ..Rc::unwrap_or_clone(term) })
}

/// The same term, with another way to take it apart.
fn with_alternative(term: Rc<Term>, alternative: Rc<Term>) -> Rc<Term> {
    Rc::new(Term { alternative: Some(alternative), ..Rc::unwrap_or_clone(term) })
}

fn applied(function: Rc<Term>, arguments: Vec<Rc<Term>>) -> Rc<Term> {
    arguments
        .into_iter()
        .fold(function, |function, argument| implied(Form::Apply, [function, argument]))
}

/// `(a, (b, c))`. One part is itself, and none is `()`.
fn tuple(parts: Vec<Rc<Term>>) -> Rc<Term> {
    let nested = parts.into_iter().rev().reduce(|rest, first| implied(Form::Pair, [first, rest]));
    nested.unwrap_or_else(|| implied(Form::Unit, []))
}

fn lambdas(parameters: Vec<Rc<Term>>, body: Rc<Term>) -> Rc<Term> {
    parameters.into_iter().rfold(body, |body, parameter| implied(Form::Lambda, [parameter, body]))
}

/// A parameter that no student can write, and a use of it.
fn made_up_parameter(id: usize) -> (Rc<Term>, Rc<Term>) {
    let name = Term::made_up_name(id);
    let variable = Form::Variable { name: name.clone(), binder: Some(id), outside: None };
    (implied(Form::Binder { name, id }, []), implied(variable, []))
}

/// A definition: what it binds, and its value.
type Definition = (Rc<Term>, Rc<Term>);

fn lets(definitions: Vec<Definition>, body: Rc<Term>) -> Rc<Term> {
    definitions
        .into_iter()
        .rfold(body, |body, (target, value)| implied(Form::Let, [target, value, body]))
}

fn letrec(definitions: &[&Definition], body: Rc<Term>) -> Rc<Term> {
    let targets = definitions.iter().map(|(target, _)| target.clone());
    let values = definitions.iter().map(|(_, value)| value.clone());
    implied(Form::Letrec, Vec::from_iter(targets.chain(values).chain([body])))
}

impl<'a> Converter<'a> {
    /// A converter for `read`, which is the question `asked` or a line of its answer.
    pub fn new(
        read: &'a Question,
        asked: &'a Question,
        env: &'a Environment,
        scope: &'a Scope,
    ) -> Converter<'a> {
        let quantifies_signatures = matches!(asked.notation, Notation::Minhs | Notation::Textbook)
            && asked.tree.conventions.scoped_variables.is_empty();
        Converter {
            read,
            tree: &read.tree,
            asked,
            env,
            scope,
            quantifies_signatures,
            keeps_signatures: true,
        }
    }

    /// The whole line, as `Γ ⊢ e : σ`. If it claims no type, `σ` is a blank.
    pub fn judgement(&self) -> Result<Judgement, Fault> {
        let blank = || Ok(Scheme::monomorphic(Type::Blank));
        let scheme = self.read.type_.map_or_else(blank, |type_| self.scheme(type_))?;
        Ok(Judgement { context: self.context()?, term: self.term()?, scheme })
    }

    /// The assumptions that are written in front of `|-`.
    pub fn context(&self) -> Result<Assumptions, Fault> {
        let mut entries = Vec::new();
        for &binder in self.tree.assumptions.iter().filter(|it| !self.read.library.contains(it)) {
            if let Binder { name, signature: Some(signature), .. } = &self.tree.binders[binder] {
                entries.push((name.clone(), self.scheme(*signature)?));
            }
        }
        Ok(Assumptions::new(entries))
    }

    /// The expression.
    pub fn term(&self) -> Converted {
        match self.tree.top[..] {
            [only] if self.tree.bindings[only].is_bare() => {
                self.expr(self.tree.bindings[only].clauses[0].body)
            }
            _ => Err(Fault::Unreadable(
                "it must be about one expression: write a definition as `let f x = … in f`".into(),
            )),
        }
    }

    /// The sides of equations, or the entries of a substitution.
    pub fn pairs(&self, pairs: &Pairs) -> Result<Vec<(Type, Type)>, Fault> {
        pairs.iter().map(|&(left, right)| Ok((self.type_(left)?, self.type_(right)?))).collect()
    }

    /// A written type, which may have `forall` in front.
    pub fn scheme(&self, mut written: TypeExprId) -> Result<Scheme, Fault> {
        let mut bound = Vec::new();
        while let TypeExpr::Forall(names, body) = &self.tree.types[written].kind {
            bound.extend(names.iter().cloned());
            written = *body;
        }
        Ok(Scheme::new(bound, self.type_(written)?))
    }

    fn type_(&self, written: TypeExprId) -> Result<Type, Fault> {
        let type_ = match &self.tree.types[written].kind {
            TypeExpr::Var(name) => Type::Variable(name.clone()),
            TypeExpr::Wildcard => Type::Blank,
            TypeExpr::Apply(name, arguments) => {
                let arguments = arguments.iter().map(|&argument| deeper(|| self.type_(argument)));
                self.applied_type(name, arguments.collect::<Result<_, _>>()?)?
            }
            TypeExpr::Forall(..) => {
                return Err(Fault::Unreadable(
                    "`forall` can only be at the front of a type".into(),
                ));
            }
        };
        if type_.is_too_large() { Err(too_large()) } else { Ok(type_) }
    }

    /// A type constructor with its arguments. A synonym is replaced by what it stands for.
    fn applied_type(&self, name: &Name, arguments: Vec<Type>) -> Result<Type, Fault> {
        let declared = self.scope.types.get(name).map(|&id| &self.env.data[id]);
        let in_question = || self.asked.tree.data.iter().find(|data| data.name.kind == *name);
        let wanted = declared
            .map(|it| it.parameters.len())
            .or_else(|| Some(in_question()?.parameters.len()));
        match wanted {
            None => return Err(Fault::Unreadable(format!("there is no type {}", quote(name)))),
            Some(wanted) if wanted != arguments.len() => {
                return Err(Fault::Unreadable(format!(
                    "{} takes {}",
                    quote(name),
                    count(wanted, "argument")
                )));
            }
            Some(_) => {}
        }
        let Some((data, expansion)) = declared.and_then(|data| Some((data, data.expansion?)))
        else {
            return Ok(Type::Applied(name.clone(), arguments.into()));
        };
        let mut types = FromStore::new(self.env, self.scope);
        let parameters = data.parameters.iter().map(|&it| types.names.variable(self.env, it));
        let substitution: Vec<(Name, Type)> = parameters.zip(arguments).collect();
        Ok(types.scheme(scheme::Scheme::monomorphic(expansion))?.body.substitute(&substitution))
    }

    /// The scheme that a signature claims. In MinHS it quantifies each variable that the question
    /// does not share among its parts.
    fn signature(&self, written: TypeExprId) -> Result<Scheme, Fault> {
        let Scheme { mut bound, body } = self.scheme(written)?;
        if self.quantifies_signatures {
            let shared = &self.asked.tree.conventions.type_variables;
            bound.extend(body.variables().into_iter().filter(|name| !shared.contains(name)));
        }
        Ok(Scheme::new(bound, body))
    }

    /// The same term, as one that is written at a place, and so needs a line.
    fn written_at(&self, span: Span, term: Rc<Term>) -> Rc<Term> {
        let written = Some((span, self.tree.source.slice(span).into()));
        Rc::new(Term { written, is_implied: false, ..Rc::unwrap_or_clone(term) })
    }

    fn exprs(&self, exprs: &[ExprId]) -> Result<Vec<Rc<Term>>, Fault> {
        exprs.iter().map(|&expr| self.expr(expr)).collect()
    }

    fn expr(&self, id: ExprId) -> Converted {
        let Node { kind, span, .. } = &self.tree.exprs[id];
        let term = self.written_at(*span, deeper(|| self.unplaced_expr(kind))?);
        // Courses have no rule for guards alone, and Scheme's `(f a b)` does not write its tuple.
        let is_of_arguments = matches!(kind, Expr::Tuple(parts) if parts.len() > 1)
            && matches!(self.read.notation, Notation::Scheme | Notation::Scala);
        Ok(if matches!(kind, Expr::Guards(_)) || is_of_arguments {
            needing_no_line(term)
        } else {
            term
        })
    }

    fn unplaced_expr(&self, kind: &Expr) -> Converted {
        let operator = |&expr: &ExprId| self.expr(expr).map(needing_no_line);
        Ok(match kind {
            Expr::Literal(literal) => implied(Form::Literal(literal.clone()), []),
            Expr::Var(name, binder) => self.variable(name, *binder)?,
            Expr::Constructor(name) => self.constructor(name)?,
            Expr::Hole | Expr::Anything => implied(Form::Hole, []),
            Expr::Apply(function, arguments) => {
                applied(self.expr(*function)?, self.exprs(arguments)?)
            }
            Expr::Binary(function, operands) => applied(operator(function)?, self.exprs(operands)?),
            Expr::LeftSection(function, left) => {
                applied(operator(function)?, self.exprs(&[*left])?)
            }
            Expr::RightSection(function, right) => {
                implied(Form::Section, [operator(function)?, self.expr(*right)?])
            }
            Expr::Negate(operand) => {
                let operand = self.expr(*operand)?;
                let is_number = matches!(operand.form, Form::Literal(_));
                implied(Form::Negate, [if is_number { needing_no_line(operand) } else { operand }])
            }
            Expr::Lambda(clause) => self.lambda(clause)?,
            Expr::Recfun(binding) => {
                let (target, value) = self.definition(*binding)?;
                implied(Form::Recfun, [target, value])
            }
            Expr::Let(block, body) => self.plain_block(block, self.expr(*body)?)?,
            Expr::LetRec(block, body) | Expr::Where(block, body) => {
                self.recursive_block(block, self.expr(*body)?)?
            }
            Expr::If(condition, [then, otherwise]) => {
                implied(Form::If, self.exprs(&[*condition, *then, *otherwise])?)
            }
            Expr::Case(subject, alternatives) => self.case(self.expr(*subject)?, alternatives)?,
            Expr::Guards(guards) => {
                let parts: Vec<ExprId> =
                    guards.iter().flat_map(|&(test, result)| [test, result]).collect();
                implied(Form::Guards, self.exprs(&parts)?)
            }
            Expr::Tuple(parts) => tuple(self.exprs(parts)?),
            Expr::List(elements) => implied(Form::List, self.exprs(elements)?),
            Expr::Range(bounds, elements) => {
                let element = Type::base(if *elements == Elements::Chars { "Char" } else { "Int" });
                implied(Form::Range(element), self.exprs(bounds)?)
            }
            Expr::Comprehension(element, qualifiers) => self.comprehension(*element, qualifiers)?,
            Expr::Annotated(inner, type_) => {
                implied(Form::Annotated(self.signature(*type_)?), [self.expr(*inner)?])
            }
        })
    }

    fn variable(&self, name: &Name, binder: Option<BinderId>) -> Converted {
        let outside = match binder {
            Some(binder) if self.read.library.contains(&binder) => {
                self.tree.binders[binder].signature.map(|it| self.scheme(it))
            }
            Some(_) => None,
            None => self.scope.values.get(name).map(|&global| {
                FromStore::new(self.env, self.scope).scheme(self.env.globals[global].scheme)
            }),
        };
        let binder = binder.map(|binder| binder.index());
        Ok(implied(
            Form::Variable { name: name.clone(), binder, outside: outside.transpose()? },
            [],
        ))
    }

    /// A constructor under its first name, so that `Left` and `Inl` are the same.
    fn constructor(&self, name: &Name) -> Converted {
        let Some(&id) = self.scope.constructors.get(name) else {
            return Err(Fault::Unreadable(format!("there is no constructor {}", quote(name))));
        };
        let constructor = &self.env.constructors[id];
        let scheme = FromStore::new(self.env, self.scope).scheme(constructor.scheme)?;
        Ok(implied(Form::Constructor(constructor.name.clone(), scheme), []))
    }

    fn binder(&self, id: BinderId) -> Rc<Term> {
        let Binder { name, span, .. } = &self.tree.binders[id];
        self.written_at(*span, implied(Form::Binder { name: name.clone(), id: id.index() }, []))
    }

    fn patterns(&self, patterns: &[PatternId]) -> Result<Vec<Rc<Term>>, Fault> {
        patterns.iter().map(|&pattern| deeper(|| self.pattern(pattern))).collect()
    }

    fn pattern(&self, id: PatternId) -> Converted {
        let Node { kind, span, .. } = &self.tree.patterns[id];
        let pattern = match kind {
            Pattern::Wildcard | Pattern::Anything(_) => implied(Form::Hole, []),
            Pattern::Var(binder) => self.binder(*binder),
            Pattern::Literal(Literal::Int(number)) if number.is_negative() => {
                implied(Form::Negate, [implied(Form::Literal(Literal::Int(-number)), [])])
            }
            Pattern::Literal(literal) => implied(Form::Literal(literal.clone()), []),
            Pattern::Constructor(name, fields) => {
                applied(self.constructor(name)?, self.patterns(fields)?)
            }
            Pattern::Tuple(parts) => tuple(self.patterns(parts)?),
            Pattern::List(elements) => implied(Form::List, self.patterns(elements)?),
            Pattern::As(binder, inner) => {
                implied(Form::As, [self.binder(*binder), self.pattern(*inner)?])
            }
            Pattern::Annotated(inner, _) if !self.keeps_signatures => self.pattern(*inner)?,
            Pattern::Annotated(inner, type_) => {
                implied(Form::Annotated(self.scheme(*type_)?), [self.pattern(*inner)?])
            }
        };
        Ok(self.written_at(*span, pattern))
    }

    /// A `case`, whose alternatives have a tuple for a pattern if their clauses have several.
    fn case(&self, subject: Rc<Term>, alternatives: &[Clause]) -> Converted {
        let mut parts = vec![subject];
        for Clause { patterns, body, .. } in alternatives {
            parts.extend([tuple(self.patterns(patterns)?), self.expr(*body)?]);
        }
        // `case () of _ | c -> e` is how guards are written on their own.
        let forms: Vec<&Form> = parts.iter().map(|part| &part.form).collect();
        if let [Form::Unit, Form::Hole, Form::Guards] = forms[..] {
            return Ok(parts.remove(2));
        }
        Ok(implied(Form::Case, parts))
    }

    /// A lambda. ML's `function p -> a | q -> b` is read as a lambda round a `case`, with a
    /// parameter that is written nowhere. In its alternative, no context has that parameter.
    fn lambda(&self, clause: &Clause) -> Converted {
        let lambda = self.function(std::slice::from_ref(clause))?;
        let [parameter, body] = &lambda.parts[..] else { return Ok(lambda) };
        let (Form::Binder { name, id }, Some((_, text)), Form::Case) =
            (&parameter.form, &parameter.written, &body.form)
        else {
            return Ok(lambda);
        };
        let is_use =
            |it: &&Term| matches!(it.form, Form::Variable { binder, .. } if binder == Some(*id));
        let is_only_subject =
            is_use(&&*body.parts[0]) && body.descendants().filter(is_use).count() == 1;
        if name == text || !is_only_subject {
            return Ok(lambda);
        }
        let (parameter, variable) =
            made_up_parameter(self.tree.binders.len() + clause.patterns[0].index());
        let case = implied(Form::Case, [&[variable], &body.parts[1..]].concat());
        Ok(with_alternative(lambda.clone(), lambdas(vec![parameter], case)))
    }

    /// The value that some clauses define. `f p = a; f q = b` is `\x -> case x of p -> a; q -> b`.
    fn function(&self, clauses: &[Clause]) -> Converted {
        if let [only] = clauses {
            return Ok(lambdas(self.patterns(&only.patterns)?, self.expr(only.body)?));
        }
        // The first clause's patterns lend their numbers to the new parameters.
        let ids = clauses[0].patterns.iter().map(|it| self.tree.binders.len() + it.index());
        let (parameters, variables) = ids.map(made_up_parameter).unzip();
        Ok(lambdas(parameters, self.case(tuple(variables), clauses)?))
    }

    fn definitions(&self, block: &[BindingId]) -> Result<Vec<Definition>, Fault> {
        block.iter().map(|&binding| self.definition(binding)).collect()
    }

    fn definition(&self, id: BindingId) -> Result<Definition, Fault> {
        let binding = &self.tree.bindings[id];
        let target = match binding.target {
            Target::Pattern(pattern, _) => self.pattern(pattern)?,
            Target::Name(binder) | Target::Bare(binder) => {
                match self.tree.binders[binder].signature.filter(|_| self.keeps_signatures) {
                    Some(it) => {
                        implied(Form::Annotated(self.signature(it)?), [self.binder(binder)])
                    }
                    None => self.binder(binder),
                }
            }
        };
        Ok((target, self.function(&binding.clauses)?))
    }

    /// A `let`. If its definitions do not use one another, the alternative is `let (x, y) = (a,
    /// b)`, in which no value has the others' names in its context, as in Scheme.
    fn plain_block(&self, block: &[BindingId], body: Rc<Term>) -> Converted {
        let definitions = self.definitions(block)?;
        let (targets, values): (Vec<_>, Vec<_>) = definitions.iter().cloned().unzip();
        let [targets, values] = [targets, values].map(tuple);
        let is_target = |wanted| {
            targets
                .descendants()
                .any(|it| matches!(it.form, Form::Binder { id, .. } if id == wanted))
        };
        let uses_target =
            |it: &Term| matches!(it.form, Form::Variable { binder: Some(id), .. } if is_target(id));
        let has_signature = targets.descendants().any(|it| matches!(it.form, Form::Annotated(_)));

        let in_turn = lets(definitions, body.clone());
        if block.len() == 1 || has_signature || values.descendants().any(uses_target) {
            return Ok(in_turn);
        }
        Ok(with_alternative(in_turn, implied(Form::Let, [targets, values, body])))
    }

    /// A `letrec`, with an alternative that has a `let` or a `letrec` for each group of
    /// definitions that use one another.
    fn recursive_block(&self, block: &[BindingId], body: Rc<Term>) -> Converted {
        let mut definitions = self.definitions(block)?;
        // `let rec f = fun x -> e` has one rule in many courses.
        for (_, value) in definitions.iter_mut().filter(|(_, it)| matches!(it.form, Form::Lambda)) {
            *value = needing_no_line(value.clone());
        }
        let those = |members: &[BindingId]| -> Vec<&Definition> {
            let all = block.iter().zip(&definitions);
            all.filter(|(id, _)| members.contains(id)).map(|(_, definition)| definition).collect()
        };

        let mut rest = body.clone();
        let mut members = Vec::new();
        for group in groups::for_evaluation(self.tree, block).into_iter().rev() {
            let own = those(&group.members);
            let in_groups = if group.is_recursive {
                letrec(&own, rest)
            } else {
                lets(own.into_iter().cloned().collect(), rest)
            };
            members.extend(group.members);
            rest = with_alternative(letrec(&those(&members), body.clone()), in_groups);
        }
        Ok(rest)
    }

    fn comprehension(&self, element: ExprId, qualifiers: &[Qualifier]) -> Converted {
        let mut rest = implied(Form::Element, [self.expr(element)?]);
        for qualifier in qualifiers.iter().rev() {
            rest = match qualifier {
                Qualifier::Generator(pattern, list) => {
                    implied(Form::Generator, [self.pattern(*pattern)?, self.expr(*list)?, rest])
                }
                Qualifier::Guard(condition) => {
                    implied(Form::Filter, [self.expr(*condition)?, rest])
                }
                Qualifier::Let(block) => lets(self.definitions(block)?, rest),
            };
        }
        Ok(implied(Form::Comprehension, [rest]))
    }
}
