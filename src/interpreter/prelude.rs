//! Loading the prelude. Reading all of it would take several times as long as the rest of
//! start-up, so only its signatures are read then, and a definition when a program first needs it.
//! The definitions are not checked here; a test checks them against their signatures.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::check::{Check, Checked};
use crate::eval::{CheckedTree, Runtime};
use crate::source::{Source, Span};
use crate::syntax::parse_parts;
use crate::syntax::tree::{BinderId, Expr, Name, Tree};
use crate::types::environment::{Environment, GlobalId, Origin, Scope};

const TEXT: &str = include_str!("../../prelude.mhs");
/// The heading at which the primitives end.
const END_OF_PRIMITIVES: &str = "---- Functions";

/// The part of the prelude that has not been read yet.
pub struct Prelude {
    source: Source,
    /// The bytes of each definition that no program has needed so far.
    unread: FxHashMap<Name, Range<usize>>,
}

/// One entry of the prelude, as ranges of bytes.
struct Entry {
    /// A line that gives a signature or declares a type.
    heading: Range<usize>,
    /// The lines of the definition under it. A primitive or a type has none.
    definition: Range<usize>,
}

/// Cuts the prelude into entries.
fn entries(text: &str) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let end = start + line.len();
        let (first_word, rest) = line.split_once(' ').unwrap_or_default();
        if matches!(first_word, "data" | "type")
            || (!first_word.is_empty() && rest.starts_with(":: "))
        {
            entries.push(Entry { heading: start..end, definition: end..end });
        } else if !line.starts_with("--")
            && !line.trim().is_empty()
            && let Some(entry) = entries.last_mut()
        {
            entry.definition.end = end;
        }
        start = end;
    }
    entries
}

impl Prelude {
    /// Puts the names of the whole prelude in scope, or only those of its first section.
    pub fn declare(
        is_whole: bool,
        env: &mut Environment,
        scope: &mut Scope,
        runtime: &mut Runtime,
    ) -> Prelude {
        let text = match TEXT.split_once(END_OF_PRIMITIVES) {
            Some((primitives, _)) if !is_whole => primitives,
            _ => TEXT,
        };
        let source = Source::new("prelude.mhs", text);
        let entries = entries(text);
        let mut tree = parse_parts(&source, entries.iter().map(|entry| entry.heading.clone()));
        let check = Check { tree: &mut tree, env, outer: scope, assumed: None, unicode: false };
        let Checked { context, declared, .. } = check.run(&mut ());
        scope.extend(&declared);

        let mut unread = FxHashMap::default();
        let mut primitives = Vec::new();
        for &binder in &tree.assumptions {
            let name = &tree.binders[binder].name;
            let mut origin = Origin::of(&tree, binder);
            let written = origin.span.range();
            let Entry { heading, definition } =
                &entries[entries.partition_point(|entry| entry.heading.end <= written.start)];
            if !definition.is_empty() {
                // The name stands at the same column in the definition, one line further down.
                origin.span = Span::new(written.start + heading.len()..written.end + heading.len());
                unread.insert(name.clone(), definition.clone());
            }
            let global = env.add_global(name.clone(), context.get(binder), origin);
            scope.values.insert(name.clone(), global);
            if definition.is_empty() {
                primitives.push((binder, global));
            }
        }
        tree.assumptions = primitives.iter().map(|&(binder, _)| binder).collect();
        define(&tree, &primitives, env, scope, runtime);
        Prelude { source, unread }
    }

    /// Reads the definitions that a program needs, directly or not, and makes them ready to run.
    /// `scope` is the prelude's own.
    pub fn provide(
        &mut self,
        program: &Tree,
        env: &Environment,
        scope: &Scope,
        runtime: &mut Runtime,
    ) {
        let mut needed = self.take_needs_of(program);
        if needed.is_empty() {
            return;
        }
        let mut newest = needed.clone();
        while !newest.is_empty() {
            newest = self.take_needs_of(&self.parse(&mut newest));
            needed.extend(newest.iter().cloned());
        }
        let tree = self.parse(&mut needed);
        let binders = tree.top.iter().flat_map(|&binding| tree.bindings[binding].binders());
        let globals: Vec<_> =
            binders.map(|&binder| (binder, scope.values[&tree.binders[binder].name])).collect();
        define(&tree, &globals, env, scope, runtime);
    }

    fn parse(&self, definitions: &mut [Range<usize>]) -> Tree {
        definitions.sort_by_key(|definition| definition.start);
        parse_parts(&self.source, definitions.iter().cloned())
    }

    /// The unread definitions that a tree uses. From now on they count as read.
    fn take_needs_of(&mut self, tree: &Tree) -> Vec<Range<usize>> {
        let names = tree.exprs.iter().filter_map(|(_, node)| match &node.kind {
            Expr::Var(name, None) => Some(name.as_str()),
            // Ranges and comprehensions are evaluated by calling these.
            Expr::Range(bounds, elements) => Some(elements.function(bounds.len())),
            Expr::Comprehension(..) => Some("concatMap"),
            _ => None,
        });
        names.filter_map(|name| self.unread.remove(name)).collect()
    }
}

/// Makes a part of the prelude ready to run.
fn define(
    tree: &Tree,
    globals: &[(BinderId, GlobalId)],
    env: &Environment,
    scope: &Scope,
    runtime: &mut Runtime,
) {
    let shown = &FxHashMap::default();
    runtime.define(CheckedTree { tree, env, scope, globals, shown, is_library: true });
}
