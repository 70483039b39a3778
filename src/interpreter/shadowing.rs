//! What to tell the user when a name comes to mean something else at the prompt.

use super::state::{INPUT, Interpreter};
use crate::diagnostic::words::{count, quote};
use crate::syntax::tree::{Clause, Expr, ExprId, Name, Tree, standalone};
use crate::syntax::walk::Part;
use crate::syntax::{Signatures, parse_program_with};
use crate::types::environment::{GlobalId, Scope};

/// How many names a note lists.
const MOST_LISTED: usize = 6;
/// How many characters of a pattern are compared.
const PATTERN_WIDTH: usize = 200;

/// A name that an entry defines again.
struct Redefinition<'a> {
    name: &'a Name,
    old: GlobalId,
    new: GlobalId,
}

/// The left-hand sides of a function's clauses.
struct Heads {
    /// For each clause, the text of its patterns and of its first guard.
    clauses: Vec<Vec<String>>,
    /// Whether the first clause matches any arguments, as `f x = …` does and `f 0 = …` does not.
    starts_with_catch_all: bool,
}

impl Interpreter {
    /// Notes on the definitions that some new names are about to shadow.
    pub(super) fn notes_on_shadowing(&self, names: &Scope, has_added_clause: bool) -> Vec<String> {
        let mut redefined = Vec::new();
        for (name, &new) in &names.values {
            if let Some(&old) = self.scope.values.get(name) {
                redefined.push(Redefinition { name, old, new });
            }
        }
        if redefined.is_empty() {
            return Vec::new();
        }
        redefined.sort_by_key(|it| self.env.globals[it.new].serial);

        let mut notes = Vec::new();
        if let [only] = &redefined[..]
            && self.is_own(only.old)
            && !has_added_clause
        {
            notes.extend(self.note_on_dropped_clauses(only));
        }

        let mut staying = Vec::new();
        for (name, &global) in &self.scope.values {
            if self.is_own(global) && name != "it" && !names.values.contains_key(name) {
                staying.push(global);
            }
        }
        let listed = redefined.iter().take(MOST_LISTED);
        notes.extend(listed.filter_map(|it| self.note_on_users(it, &staying)));
        notes
    }

    /// Whether a definition was typed at the prompt.
    fn is_typed_in(&self, global: GlobalId) -> bool {
        self.env.globals[global].origin.source.name().starts_with(INPUT)
    }

    /// Whether a definition was typed or loaded, rather than imported or built in.
    fn is_own(&self, global: GlobalId) -> bool {
        let home = self.env.globals[global].origin.source.name();
        let mut files = self.layers.iter().filter_map(|layer| layer.file.as_ref());
        self.is_typed_in(global) || files.any(|file| file.source.name() == home)
    }

    /// The note that names those among some definitions that go on using the old meaning of a name.
    fn note_on_users(&self, redefined: &Redefinition, among: &[GlobalId]) -> Option<String> {
        let globals = &self.env.globals;
        let mut users = self.runtime.users_of(redefined.old, among);
        users.sort_by_key(|&user| globals[user].serial);
        let names: Vec<&Name> = users.iter().map(|&user| &globals[user].name).collect();
        let verb = if names.len() == 1 { "uses" } else { "use" };
        let name = quote(&standalone(redefined.name));
        Some(format!("({} still {verb} the old {name})", list(&names)?))
    }

    /// The note for a function that is replaced by what looks like one more of its clauses.
    fn note_on_dropped_clauses(&self, redefined: &Redefinition) -> Option<String> {
        let new = self.heads(redefined.new)?;
        let old = self.heads(redefined.old)?;
        let is_another_case =
            !old.starts_with_catch_all && new.clauses.len() == 1 && new.clauses != old.clauses;
        (new.clauses.len() < old.clauses.len() || is_another_case).then(|| {
            format!(
                "(this replaces {} and drops its {}; \
                 enter clauses one straight after another, or between `:{{` and `:}}`)",
                quote(&standalone(redefined.name)),
                count(old.clauses.len(), "earlier clause"),
            )
        })
    }

    /// The heads of a definition, if it is a function. They are found by parsing its source again.
    fn heads(&self, global: GlobalId) -> Option<Heads> {
        let origin = &self.env.globals[global].origin;
        let vocabulary = &self.scope.vocabulary;
        let tree = parse_program_with(&origin.source, Signatures::MayStandAlone, vocabulary).tree;
        let function = tree.top.iter().map(|&top| &tree.bindings[top]).find(|binding| {
            binding.arity() > 0 && tree.binders[binding.binders()[0]].span == origin.span
        })?;

        let head = |clause: &Clause| {
            let patterns = clause.patterns.iter().map(|&pattern| Part::Pattern(pattern));
            let parts = patterns.chain(first_guard(&tree, clause).map(Part::Expr));
            parts.map(|part| tree.one_line(part, PATTERN_WIDTH)).collect()
        };
        let first = &function.clauses[0];
        Some(Heads {
            clauses: function.clauses.iter().map(head).collect(),
            starts_with_catch_all: first_guard(&tree, first).is_none()
                && first.patterns.iter().all(|&pattern| tree.always_matches(pattern)),
        })
    }

    /// A note for each loaded file that has names which something typed at the prompt shadows.
    pub(crate) fn notes_on_files(&self) -> Vec<String> {
        let defines =
            |scope: &Scope, name| scope.values.contains_key(name) || scope.types.contains_key(name);
        let was_typed_last = |name| {
            let latest = self.layers.iter().rfind(|layer| defines(&layer.names, name));
            latest.is_some_and(|layer| {
                let value = layer.names.values.get(name);
                layer.file.is_none() && value.is_none_or(|&global| self.is_typed_in(global))
            })
        };

        let mut notes = Vec::new();
        for layer in &self.layers {
            let Some(file) = &layer.file else { continue };
            let all = layer.names.values.keys().chain(layer.names.types.keys());
            let mut names: Vec<&Name> = all.filter(|name| was_typed_last(*name)).collect();
            names.sort();
            if let Some(list) = list(&names) {
                let verb = if names.len() == 1 { "shadows" } else { "shadow" };
                let path = file.path.display();
                notes.push(format!(
                    "(the {list} that you typed still {verb} {path}; \
                     `:load {path}` brings back its own)"
                ));
            }
        }
        notes
    }
}

fn first_guard(tree: &Tree, clause: &Clause) -> Option<ExprId> {
    match &tree.exprs[tree.result_of(clause.body)].kind {
        Expr::Guards(guards) => guards.first().map(|&(condition, _)| condition),
        _ => None,
    }
}

/// Some names in words, such as "`a`, `b` and `c`", unless there are none.
fn list(names: &[&Name]) -> Option<String> {
    let mut words: Vec<String> =
        names.iter().take(MOST_LISTED).map(|name| quote(&standalone(name))).collect();
    if names.len() > MOST_LISTED {
        words.push(format!("{} more", names.len() - MOST_LISTED));
    }
    let last = words.pop()?;
    Some(if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) })
}
