//! The grammar of types, and of the contexts, equations and substitutions that are made of them.
//!
//! It is one grammar for every notation. What the names in a type mean is left to `type_names`.

use chumsky::prelude::*;

use super::question::{Names, Pairs};
use super::rule::{Builder, Combine, Rule, chain, same_line, sign, touching, word};
use super::type_names::{is_base_type, is_capital_variable};
use super::words::{Kind, Word, is_among};
use crate::diagnostic::is_hidden;
use crate::diagnostic::words::quote;
use crate::source::Span;
use crate::syntax::fixity::Grouping;
use crate::syntax::grammar::UNIVERSAL_CLASSES;
use crate::syntax::precedence::Link;
use crate::syntax::tree::*;

/// The type constructors that ML writes after their argument.
const POSTFIX: &str = "list listof option array ref set tree";

/// The name that MinHS has for a type constructor.
fn constructor(word: &Word) -> Name {
    match word.text.as_str() {
        "list" | "listof" => "[]".into(),
        "option" => "Maybe".into(),
        name if word.is(POSTFIX) => (name[..1].to_uppercase() + &name[1..]).into(),
        name => name.into(),
    }
}

/// A type that can be an argument as it stands, and the types between its brackets, if any.
type Atom = (TypeExprId, Vec<TypeExprId>);

fn atom<'t>(whole: Rule<'t, TypeExprId>) -> Rule<'t, Atom> {
    let starts_type = word(|word| word.kind != Kind::Sign || word.is("( [ _"));
    let operator = sign("+ - * / < > <= >=").then(starts_type.not()).ignored();
    let truth_value = sign("#").then(word(|word| word.kind == Kind::Name)).ignored();
    // `T+` and `T#t` are the variables for the types of `+` and `#t`.
    let subscripted =
        sign("T").then(touching()).then(operator.or(truth_value)).build(|builder, _, span| {
            builder.is_plain = false;
            TypeExpr::Var(builder.tree.source.slice(span).into())
        });
    let constant = word(|word| word.is_capital() || word.is("0 1"));
    let leaf = choice((
        subscripted,
        constant.map(|word| TypeExpr::Apply(word.text.clone(), vec![])).boxed(),
        variable().map(|word| TypeExpr::Var(word.text.clone())).boxed(),
        sign("_").to(TypeExpr::Wildcard).boxed(),
    ));

    let square = whole.clone().series(",").between("[", "]").build(|builder, parts, span| {
        (builder.type_(TypeExpr::Apply("[]".into(), parts.clone()), span), parts)
    });
    let round = whole.list(",").between("(", ")").build(|builder, parts, span| {
        let product =
            parts.iter().copied().rev().reduce(|right, left| join(builder, "*", left, right));
        let whole =
            product.unwrap_or_else(|| builder.type_(TypeExpr::Apply("()".into(), vec![]), span));
        builder.tree.types[whole].outer = span;
        (whole, parts)
    });
    let leaf = leaf.build(|builder, kind, span| (builder.type_(kind, span), Vec::new()));
    choice((leaf, square, round)).boxed()
}

fn variable<'t>() -> Rule<'t, &'t Word> {
    word(|word| matches!(word.kind, Kind::Name | Kind::TypeVariable) && !word.is("forall"))
}

fn join(builder: &mut Builder, sign: &str, left: TypeExprId, right: TypeExprId) -> TypeExprId {
    let span = builder.tree.types[left].outer.to(builder.tree.types[right].outer);
    builder.type_(TypeExpr::Apply(sign.into(), vec![left, right]), span)
}

/// `Maybe a`, `Map[A, B]`, `list(A)`, `int list`, or an atom.
fn applied<'t>(whole: Rule<'t, TypeExprId>, names: &'t dyn Names) -> Rule<'t, TypeExprId> {
    let atom = atom(whole);
    // These words come after a type, in an equation or a term, so none of them is an argument.
    let ends_type = sign("and as in end then else of with val fun andalso orelse");
    let argument = same_line().then(ends_type.not()).ignore_then(atom.clone());

    // In `X list` and `Int list` the capital is the argument, but in `Maybe list` it is not.
    let is_whole_type = |word: &Word| is_capital_variable(&word.text) || is_base_type(&word.text);
    let head = word(move |word| word.is_capital() || word.is(POSTFIX));
    let head = word(is_whole_type).then(sign(POSTFIX)).not().ignore_then(head);
    let prefix = group((head, touching().or_not(), argument.some())).build(
        move |builder, (head, touches, arguments), span| {
            let is_call = touches.is_some() && !names.has_type(&head.text);
            let has_one = head.is("List Option") || head.is(POSTFIX);
            let arguments = match &arguments[..] {
                [(_, parts)] if is_call && (parts.len() > 1 || has_one && parts.len() == 1) => {
                    builder.is_plain = false;
                    parts.clone()
                }
                _ => arguments.iter().map(|(argument, _)| *argument).collect(),
            };
            builder.is_plain &= head.is_capital();
            builder.type_(TypeExpr::Apply(constructor(head), arguments), span)
        },
    );

    let operand = sign(POSTFIX).then(sign(POSTFIX)).not().ignore_then(prefix);
    let operand = operand.or(atom.map(|(type_, _)| type_));
    operand.then(sign(POSTFIX).many()).build(|builder, (mut type_, suffixes), span| {
        for suffix in suffixes {
            builder.is_plain = false;
            let kind = TypeExpr::Apply(constructor(suffix), vec![type_]);
            type_ = builder.type_(kind, span.to(suffix.span));
        }
        type_
    })
}

/// Any type. `arrows` are the signs of a function, since in ML `=>` ends a type.
pub fn type_<'t>(names: &'t dyn Names, arrows: &'static str) -> Rule<'t, TypeExprId> {
    let fixity = move |word: &Word| {
        let level = [arrows, "+", "*"].iter().position(|signs| word.is(signs))?;
        Some((level as u8, Grouping::Right))
    };
    let operation = |builder: &mut Builder, link: Link<TypeExprId, &Word>, right| match link {
        Link::Infix(left, sign) if sign.is("=>") && is_constraint(builder, left) => right,
        Link::Infix(left, sign) if sign.is("=>") => {
            builder.is_plain = false;
            join(builder, "->", left, right)
        }
        Link::Infix(left, sign) => join(builder, &sign.text, left, right),
        Link::Prefix(_) => right,
    };
    let rule = recursive(|whole| {
        let bound = variable().then_ignore(sign(",").or_not()).some();
        let bound = bound.clone().or(bound.between("{", "}"));
        let quantifier = bound.after("forall").then_ignore(sign(".").or(sign("(").rewind()));
        let body = chain(applied(whole.boxed(), names), fixity, "", operation);
        quantifier
            .many()
            .then(body)
            .build(|builder, (bound, body), span| quantify(builder, bound.concat(), body, span))
    });
    rule.boxed()
}

/// Whether what stands before a `=>` is a context of classes. `Eq`, `Ord` and `Show` hold of every
/// type, so they can be left out. The others are refused.
fn is_constraint(builder: &mut Builder, before: TypeExprId) -> bool {
    let mut has_class = false;
    for (part, _) in builder.tree.parts_of_type(before) {
        let Node { kind, span, .. } = builder.tree.types[part].clone();
        let TypeExpr::Apply(name, arguments) = kind else { continue };
        has_class |= arguments.len() == 1 && UNIVERSAL_CLASSES.contains(&name.as_str());
        if arguments.len() == 1
            && is_among(&name, "Num Integral Fractional Enum Read Functor Monad")
        {
            let text = quote(builder.tree.source.slice(span));
            builder.refuse(span, format!("{text} is a constraint, and MinHS has no type classes"));
        }
    }
    has_class
}

/// Adds `forall bound. body`. `∀αβ.` binds `α` and `β`, unless the body has a variable `αβ`.
fn quantify(builder: &mut Builder, bound: Vec<&Word>, body: TypeExprId, span: Span) -> TypeExprId {
    if bound.is_empty() {
        return body;
    }
    let mut names: Vec<Name> = bound.iter().map(|word| word.text.clone()).collect();
    if let [only] = &names[..]
        && only.chars().all(|letter| ('α'..='ω').contains(&letter))
        && !builder.tree.source.slice(builder.tree.types[body].outer).contains(only.as_str())
    {
        builder.is_plain &= only.chars().count() == 1;
        names = only.chars().map(|letter| letter.to_string().into()).collect();
    }
    builder.type_(TypeExpr::Forall(names, body), span)
}

/// A type that stands on its own, rather than in a term.
pub fn outer_type<'t>(names: &'t dyn Names) -> Rule<'t, TypeExprId> {
    type_(names, "-> =>")
}

/// A type that is one word, or is in brackets.
pub fn simple_type<'t>(names: &'t dyn Names) -> Rule<'t, TypeExprId> {
    atom(outer_type(names)).map(|(type_, _)| type_).boxed()
}

/// Words with no space between them, which Scheme takes for one name: `list-length`, `#t`.
pub fn symbol<'t>() -> Rule<'t, Node<Name>> {
    // The views print a name as it is, so it may have nothing that a terminal would obey.
    let part =
        |word: &Word| !word.is("( ) [ ] { } , ; : :: := ' |-") && !word.text.contains(is_hidden);
    let first = word(move |word| part(word) && matches!(word.kind, Kind::Name | Kind::Sign));
    first.then(touching().ignore_then(word(part)).many()).build(|_, (first, rest), span| {
        let mut name = first.text.to_string();
        name.extend(rest.iter().map(|word| word.text.as_str()));
        // The name must print as one MinHS name.
        if first.kind == Kind::Name {
            name = name.replace('-', "_").replace('!', "'");
        }
        Node::new(name.into(), span)
    })
}

/// The entries of a context.
type Entries = Vec<(Node<Name>, TypeExprId)>;

fn entries<'t>(names: &'t dyn Names) -> Rule<'t, Entries> {
    // OCaml writes a scheme as `'a . 'a -> 'a`.
    let bound = word(|word| word.kind == Kind::TypeVariable).some().then_ignore(sign("."));
    let scheme = bound.or_not().then(outer_type(names)).build(|builder, (bound, body), span| {
        quantify(builder, bound.unwrap_or_default(), body, span)
    });
    let entry = symbol().or(symbol().between("(", ")")).then(scheme.after(": :: :=")).boxed();
    entry.clone().or(entry.between("(", ")")).list(", ;")
}

fn bracketed<'t, T: 't>(rule: Rule<'t, T>) -> Rule<'t, T> {
    let brackets = [("{", "}"), ("[", "]"), ("(", ")")];
    choice(brackets.map(|(open, close)| rule.clone().between(open, close))).boxed()
}

/// `x : T, y : U`, bare or in one or more pairs of brackets.
pub fn context<'t>(names: &'t dyn Names) -> Rule<'t, Entries> {
    let entries = entries(names);
    let joined = bracketed(entries.clone()).then_ignore(sign(", ○ ∘").or_not()).some();
    // A centred dot, which is spelt `*`, is the empty context too.
    let empty = sign("∅ *").then(sign(",").ignored().or(end())).or_not();
    empty.ignore_then(joined.then_ignore(end()).map(|all| all.concat()).or(entries)).boxed()
}

/// Some equations, or two types or two contexts to unify.
pub fn equations<'t>(names: &'t dyn Names) -> Rule<'t, Pairs> {
    let side = outer_type(names);
    let number = word(|word| word.kind == Kind::Literal);
    let label = number.clone().between("(", ")").or(number.then_ignore(sign(". )")));
    let equation = label.or_not().ignore_then(side.clone()).then(side.clone().after("~ = =="));
    let several = equation.lines(", ; && and");

    let types = side.clone().then(side.after(", and")).map(|pair| vec![pair]);
    let context = bracketed(entries(names));
    let contexts = context.clone().then(context.after("~ = , and")).build(pair_contexts);
    let two = contexts.or(types).build(|builder, pairs, _| {
        builder.is_plain = false;
        pairs
    });
    let inside = several.clone().or(two.clone()).boxed();
    let call = inside.clone().between("(", ")").after("Unify unify mgu MGU");
    let whole = [call, inside.between("{", "}"), several, two];
    choice(whole.map(|form| form.then_ignore(end()))).boxed()
}

/// The equations that give each variable the same type in two contexts.
fn pair_contexts(builder: &mut Builder, (left, right): (Entries, Entries), _: Span) -> Pairs {
    let mut partner = |name: &Node<Name>, others: &Entries| {
        let found = others.iter().find(|(other, _)| other.kind == name.kind);
        if found.is_none() {
            let why = "so no substitution makes them equal";
            let text = quote(&name.kind);
            builder.refuse(name.span, format!("only one of the two contexts has {text}, {why}"));
        }
        found.map(|(_, type_)| *type_)
    };
    for (name, _) in &right {
        partner(name, &left);
    }
    left.iter().filter_map(|(name, type_)| Some((*type_, partner(name, &right)?))).collect()
}

/// Substitutions in the order that they act, and the type that they act on, if there is one.
pub fn substitutions<'t>(names: &'t dyn Names) -> Rule<'t, (Vec<Pairs>, Option<TypeExprId>)> {
    let type_ = outer_type(names);
    let pair = group((type_.clone(), sign(":= = /"), type_.clone()));
    let pair = pair.build(|builder, (left, sign, right), _| {
        builder.is_plain &= !sign.is("/");
        (left, right)
    });
    let one = pair.clone().list(",");
    let one = one.clone().between("[", "]").or(one.between("{", "}"));
    let several = one.then(sign("○ ∘ . ;").or_not()).some();
    let several = several.clone().or(several.between("(", ")")).boxed();

    // The substitution nearest the type acts first. `○`, or no sign, goes from left to right.
    let before = several.clone().then(type_.clone().or_not()).build(|builder, (all, type_), _| {
        let ring = all.iter().find_map(|(_, sign)| sign.filter(|sign| sign.is("∘")));
        builder.is_plain &= all.iter().all(|(_, sign)| sign.is_none());
        let mut all: Vec<Pairs> = all.into_iter().map(|(pairs, _)| pairs).collect();
        match (ring, type_) {
            (Some(ring), None) => builder.refuse(
                ring.span,
                "lectures differ on which side of `∘` acts first: \
                 leave it out, and write the substitution that acts first on the left",
            ),
            (Some(_), Some(_)) => all.reverse(),
            (None, _) => {}
        }
        (all, type_)
    });
    let after = type_.then_ignore(sign("○ ∘ .").or_not()).then(several);
    let after = after.build(|builder, (type_, all), _| {
        builder.is_plain = false;
        (all.into_iter().map(|(pairs, _)| pairs).collect(), Some(type_))
    });
    let bare = pair.series(",").map(|pairs| (vec![pairs], None));
    choice((before, after, bare)).boxed()
}
