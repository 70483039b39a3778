//! The prelude. Start-up reads only its signatures; a definition is read and lowered when a program first needs it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::check::{Check, Checked};
use crate::eval::{Runtime, Unit};
use crate::source::{Source, Span};
use crate::syntax::parse_parts;
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::{Elements, Expr, Name, Tree};
use crate::types::environment::{Environment, Origin, Scope};

const TEXT: &str = include_str!("../../prelude.mhs");
/// The heading at which the primitives end.
const END_OF_PRIMITIVES: &str = "---- Functions";
/// What a generator stands for.
const GENERATOR: &str = "concatMap";

/// What is left to read of the prelude.
pub struct Prelude {
    source: Source,
    /// The lines of each definition that has not been lowered.
    waiting: FxHashMap<Name, Range<usize>>,
}

/// Each line that declares a type or gives a signature, and the lines of the definition under it.
fn outline(text: &str) -> Vec<(Range<usize>, Range<usize>)> {
    let (mut items, mut start): (Vec<(Range<usize>, Range<usize>)>, _) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let end = start + line.len();
        match line.split_once(' ') {
            None | Some(("--" | "----", _)) => {}
            Some((first, rest)) if matches!(first, "data" | "type") || rest.starts_with(":: ") => {
                items.push((start..end, end..end))
            }
            Some(_) => {
                items.last_mut().into_iter().for_each(|(_, definition)| definition.end = end)
            }
        }
        start = end;
    }
    items
}

impl Prelude {
    /// Puts the names of the whole prelude in scope, or only those of its first section.
    pub fn declare(
        is_whole: bool,
        env: &mut Environment,
        scope: &mut Scope,
        runtime: &mut Runtime,
    ) -> Prelude {
        let text = TEXT.split(END_OF_PRIMITIVES).next().filter(|_| !is_whole).unwrap_or(TEXT);
        let (source, items) = (Source::new("prelude.mhs", text), outline(text));
        let mut tree = parse_parts(&source, items.iter().map(|(line, _)| line.clone()));
        let check = Check { tree: &mut tree, env, outer: scope, assumed: None, unicode: false };
        let Checked { context, declared, .. } = check.run(&mut ());
        scope.extend(&declared);

        let (mut waiting, mut primitives) = (FxHashMap::default(), Vec::new());
        for id in std::mem::take(&mut tree.assumptions) {
            let binder = &tree.binders[id];
            let (line, definition) =
                &items[items.partition_point(|(line, _)| line.end <= binder.span.range().start)];
            // A definition starts as its signature does.
            let (name, offset) =
                (binder.span.range(), if definition.is_empty() { 0 } else { line.len() });
            let (span, signature) = (
                Span::new(name.start + offset..name.end + offset),
                binder.signature.map(|it| tree.types[it].span),
            );
            let global = env.add_global(
                binder.name.clone(),
                context.get(id),
                Origin { source: source.clone(), span, signature },
            );
            scope.values.insert(binder.name.clone(), global);
            if definition.is_empty() {
                tree.assumptions.push(id);
                primitives.push((id, global));
            } else {
                waiting.insert(binder.name.clone(), definition.clone());
            }
        }
        runtime.define(Unit {
            tree: &tree,
            env,
            scope,
            globals: &primitives,
            shown: &FxHashMap::default(),
            is_library: true,
        });
        Prelude { source, waiting }
    }

    /// Lowers the definitions that a tree needs. `scope` is the prelude's own.
    pub fn provide(
        &mut self,
        user: &Tree,
        env: &Environment,
        scope: &Scope,
        runtime: &mut Runtime,
    ) {
        let mut lines = self.take(user.exprs.iter().filter_map(|(_, node)| match &node.kind {
            Expr::Var(name, None) => Some(name.as_str()),
            Expr::Range(bounds, elements) => Some(elements.function(bounds.len())),
            Expr::Comprehension(..) => Some(GENERATOR),
            _ => None,
        }));
        if lines.is_empty() {
            return;
        }
        lines.sort_by_key(|lines| lines.start);
        let tree = &parse_parts(&self.source, lines);
        let binders = tree.top.iter().flat_map(|&binding| tree.bindings[binding].binders());
        let globals: &Vec<_> =
            &binders.map(|&binder| (binder, scope.values[&tree.binders[binder].name])).collect();
        runtime.define(Unit {
            tree,
            env,
            scope,
            globals,
            shown: &FxHashMap::default(),
            is_library: true,
        });
    }

    /// The lines of the waiting definitions of some names, and of every word in those. They wait no longer.
    fn take<'a>(&mut self, names: impl Iterator<Item = &'a str>) -> Vec<Range<usize>> {
        let (mut taken, mut next): (Vec<_>, _) =
            (names.filter_map(|name| self.waiting.remove(name)).collect(), 0);
        while let Some(lines) = taken.get(next) {
            let text = &TEXT[lines.clone()];
            for (token, span) in tokens(text) {
                let words = match text[span.range()].trim_matches('`') {
                    _ if token == Token::UpTo => {
                        &[2, 3].map(|bounds| Elements::Ints.function(bounds))[..]
                    }
                    "<-" => &[GENERATOR],
                    word => &[word],
                };
                taken.extend(words.iter().filter_map(|&word| self.waiting.remove(word)));
            }
            next += 1;
        }
        taken
    }
}
