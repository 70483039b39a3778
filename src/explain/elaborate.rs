//! `elaborate`: the program again, with the signature of every binding and the type of every
//! lambda's parameters filled in.
//!
//! A signature may mention a variable of an enclosing `forall`. Whatever cannot be named where it
//! stands, such as a variable that nothing generalises or a type that has been shadowed, is written
//! `_`.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::diagnostic::printable;
use crate::source::Span;
use crate::syntax::print::{Decorations, Printer};
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Event, Observer};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{Level, Type};

/// A local type with more parts than this is left for inference to find again.
const LARGEST_LOCAL_TYPE: u32 = 2000;

/// What each annotation in an expression or a pattern came to, and the type of each pattern.
#[derive(Default)]
pub struct Annotations {
    written: FxHashMap<TypeExprId, Scheme>,
    patterns: FxHashMap<PatternId, Type>,
}

impl Observer for Annotations {
    fn see(&mut self, _: &Environment, event: Event) {
        if let Event::Annotation(written, scheme) = event {
            self.written.insert(written, scheme);
        }
    }

    fn conclude(&mut self, _: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        if let Part::Pattern(pattern) = part {
            self.patterns.insert(pattern, type_);
        }
        type_
    }
}

/// Something that gets a type written on it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Binder(BinderId),
    Annotation(TypeExprId),
    Parameter(PatternId),
}

struct Signatures(FxHashMap<Holder, String>);

impl Decorations for Signatures {
    fn signature(&self, _: &Tree, binder: BinderId) -> Option<String> {
        self.0.get(&Holder::Binder(binder)).cloned()
    }

    fn annotation(&self, _: &Tree, type_: TypeExprId) -> String {
        self.0.get(&Holder::Annotation(type_)).cloned().unwrap_or_else(|| "_".into())
    }

    fn parameter_type(&self, pattern: PatternId) -> Option<&str> {
        self.0.get(&Holder::Parameter(pattern)).map(String::as_str).filter(|type_| *type_ != "_")
    }
}

/// Each holder with its scheme and the text that its `forall` scopes over, outermost first.
fn holders(
    tree: &Tree,
    context: &Context,
    annotations: &Annotations,
) -> Vec<(Span, Holder, Scheme)> {
    let mut holders = Vec::new();
    for (_, binding) in tree.bindings.iter() {
        let of = |binder: BinderId, span| (span, Holder::Binder(binder), context.get(binder));
        match &binding.target {
            Target::Name(binder) => holders.push(of(*binder, binding.span())),
            Target::Pattern(_, binders) => {
                holders.extend(binders.iter().map(|&binder| of(binder, tree.binders[binder].span)))
            }
            Target::Bare(_) => {}
        }
    }
    let annotation = |span, written| {
        Some((span, Holder::Annotation(written), *annotations.written.get(&written)?))
    };
    let parameter = |&pattern: &PatternId| {
        let Node { kind, span, .. } = &tree.patterns[pattern];
        let type_ = annotations
            .patterns
            .get(&pattern)
            .filter(|_| !matches!(kind, Pattern::Annotated(..)))?;
        Some((*span, Holder::Parameter(pattern), Scheme::monomorphic(*type_)))
    };
    for (_, node) in tree.exprs.iter() {
        match &node.kind {
            Expr::Annotated(_, written) => holders.extend(annotation(node.span, *written)),
            Expr::Lambda(clause) => holders.extend(clause.patterns.iter().filter_map(parameter)),
            _ => {}
        }
    }
    for (_, node) in tree.patterns.iter() {
        if let Pattern::Annotated(_, written) = node.kind {
            holders.extend(annotation(tree.types[written].span, written));
        }
    }
    holders.sort_by_key(|(span, ..)| (span.start, Reverse(span.end)));
    holders
}

/// The text to write on each holder.
fn signatures(
    tree: &Tree,
    env: &mut Environment,
    scope: &Scope,
    holders: Vec<(Span, Holder, Scheme)>,
    unicode: bool,
) -> Signatures {
    let mut printer = TypePrinter::new(unicode);
    printer.hide_shadowed(env, scope);
    // The holders round the current one, each with the variables that its `forall` names.
    let mut open: Vec<(Span, Vec<Type>)> = Vec::new();
    let mut texts = FxHashMap::default();
    for (span, holder, scheme) in holders {
        while let Some((_, variables)) = open.pop_if(|(outer, _)| !outer.contains(span)) {
            for variable in variables {
                printer.forget(variable);
            }
        }
        if (!open.is_empty() || matches!(holder, Holder::Parameter(_)))
            && env.store.size(scheme.body) > LARGEST_LOCAL_TYPE
        {
            texts.insert(holder, "_".into());
            continue;
        }
        let mut own = env.store.types(scheme.quantified).to_vec();
        let mut text = printer.scheme_with_blanks(env, scheme);
        // A signature with a `_` is not used for recursive calls. In a recursive group, two such
        // signatures with a `forall` would have to share their variables, so there they get none.
        let binding =
            if let Holder::Binder(binder) = holder { tree.binders[binder].binding } else { None };
        let may_be_in_group = binding
            .is_some_and(|binding| tree.bindings[binding].uses.iter().any(|&used| used != binding));
        if may_be_in_group && tokens(&text).any(|(token, _)| token == Token::Underscore) {
            for variable in own.drain(..) {
                printer.forget(variable);
            }
            text = printer.scheme_with_blanks(env, Scheme::monomorphic(scheme.body));
        }
        open.push((span, own));
        texts.insert(holder, text);
    }
    Signatures(texts)
}

/// The text of a well-typed program with its signatures. Each comment goes above the item that it
/// was in or before.
pub fn elaborate(
    tree: &Tree,
    env: &mut Environment,
    scope: &Scope,
    context: &Context,
    annotations: Annotations,
    unicode: bool,
) -> String {
    let signatures = signatures(tree, env, scope, holders(tree, context, &annotations), unicode);
    let bindings = tree.top.iter().map(|&id| {
        (tree.bindings[id].span(), Printer::with_layout(tree, &signatures).definition(id))
    });
    let mut items: Vec<(Span, String)> = bindings.collect();
    let quoted: BTreeSet<Span> = tree
        .data
        .iter()
        .map(|it| it.span)
        .chain(tree.directives.iter().map(|it| it.span))
        .collect();
    items.extend(quoted.iter().map(|&span| (span, tree.source.slice(span).replace('\r', ""))));
    items.sort();
    with_comments(tree, items, &quoted)
}

/// Joins the items of a program, with its comments between them. The items at `quoted` are copied
/// from the source, and so have their own comments.
fn with_comments(tree: &Tree, items: Vec<(Span, String)>, quoted: &BTreeSet<Span>) -> String {
    let mut comments = tokens(tree.source.text())
        .filter(|(token, _)| *token == Token::Comment)
        .map(|(_, span)| span)
        .peekable();
    let mut out = String::new();
    let text_end = Span::new(0..tree.source.text().len()).after();
    for (span, text) in items.into_iter().chain([(text_end, String::new())]) {
        let line_end = tree.source.line_at(span.end).1.end;
        while let Some(comment) = comments.next_if(|comment| comment.start <= line_end) {
            let is_quoted_already = span.contains(comment) && quoted.contains(&span);
            let after = &tree.source.text()[comment.end as usize..];
            let stands_apart = comment.end < span.start
                && after.lines().nth(1).is_some_and(|next| next.trim().is_empty());
            if !is_quoted_already {
                out += tree.source.slice(comment).replace('\r', "").trim_end();
                out += if stands_apart { "\n\n" } else { "\n" };
            }
        }
        out += &(text + "\n\n");
    }
    printable(out.trim_end()) + "\n"
}
