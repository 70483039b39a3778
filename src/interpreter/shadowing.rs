//! What to tell the user when a name comes to mean something else at the prompt.

use super::state::Interpreter;
use crate::diagnostic::words::{count, quote};
use crate::syntax::tree::{Clause, Expr, Name, Target, standalone};
use crate::syntax::walk::Part;
use crate::syntax::{Signatures, parse_program_with};
use crate::types::environment::{GlobalId, Scope};

/// How many names a note lists.
const MOST_LISTED: usize = 6;

/// "`a`, `b` and `c`", and the ending of a verb that agrees with it.
fn listed(names: &[&Name]) -> (String, &'static str) {
    let mut words: Vec<_> =
        names.iter().take(MOST_LISTED).map(|name| quote(&standalone(name))).collect();
    words
        .extend((names.len() > MOST_LISTED).then(|| format!("{} more", names.len() - MOST_LISTED)));
    match words.pop().unwrap_or_default() {
        only if words.is_empty() => (only, "s"),
        last => (format!("{} and {last}", words.join(", ")), ""),
    }
}

impl Interpreter {
    /// Notes on what some new names are about to shadow. `extends` says that the entry has the old clauses too.
    pub(super) fn notes_on_shadowing(&self, new: &Scope, extends: bool) -> Vec<String> {
        let mut pairs: Vec<_> = new
            .values
            .iter()
            .filter_map(|(name, new)| Some((name, *self.scope.values.get(name)?, *new)))
            .collect();
        pairs.sort_by_key(|&(.., new)| self.env.globals[new].serial);
        let mut notes = Vec::new();
        if let [(name, old, new)] = pairs[..] {
            notes.extend(
                Some(old)
                    .filter(|old| !extends && self.base.values.get(name) != Some(old))
                    .and_then(|old| self.dropped_clauses(old, new)),
            );
        }
        let is_kept = |(name, global): &(&Name, &GlobalId)| {
            *name != "it"
                && !new.values.contains_key(*name)
                && self.base.values.get(*name) != Some(global)
        };
        let kept: Vec<_> = self
            .scope
            .values
            .iter()
            .take_while(|_| !pairs.is_empty())
            .filter(is_kept)
            .map(|(_, global)| *global)
            .collect();
        for (name, old, _) in pairs.into_iter().take(MOST_LISTED) {
            let mut users = self.runtime.users_of(old, &kept);
            users.sort_by_key(|&user| self.env.globals[user].serial);
            let (names, s) =
                listed(&Vec::from_iter(users.iter().map(|&user| &self.env.globals[user].name)));
            notes.extend(
                (!users.is_empty()).then(|| {
                    format!("({names} still use{s} the old {})", quote(&standalone(name)))
                }),
            );
        }
        notes
    }

    /// The note for a function that is replaced by what looks like one more of its clauses.
    fn dropped_clauses(&self, old: GlobalId, new: GlobalId) -> Option<String> {
        let ((new_heads, _), (old_heads, is_choosy)) = (self.heads(new)?, self.heads(old)?);
        let drops = new_heads.len() < old_heads.len()
            || (is_choosy && new_heads.len() == 1 && new_heads != old_heads);
        drops.then(|| {
            let (name, clauses) = (quote(&standalone(&self.env.globals[old].name)), count(old_heads.len(), "earlier clause"));
            format!("(this replaces {name} and drops its {clauses}; enter clauses one straight after another, or between `:{{` and `:}}`)")
        })
    }

    /// The patterns of each clause of a function, and whether the first clause has any but variables, or has guards.
    fn heads(&self, global: GlobalId) -> Option<(Vec<Vec<String>>, bool)> {
        let origin = &self.env.globals[global].origin;
        let tree =
            parse_program_with(&origin.source, Signatures::MayStandAlone, &self.scope.fixities)
                .tree;
        let mut bindings =
            tree.top.iter().map(|&binding| &tree.bindings[binding]).filter(|it| it.arity() > 0);
        let clauses = &bindings
            .find(|it| matches!(it.target, Target::Name(own) if tree.binders[own].span == origin.span))?
            .clauses;
        let guard = |body| {
            if let Expr::Guards(guards) = &tree.exprs[tree.result_of(body)].kind {
                guards.first()
            } else {
                None
            }
        };
        let head = |clause: &Clause| {
            let parts = clause
                .patterns
                .iter()
                .map(|&it| Part::Pattern(it))
                .chain(guard(clause.body).map(|it| Part::Expr(it.0)));
            parts.map(|part| tree.one_line(part, 200)).collect()
        };
        let is_choosy = guard(clauses[0].body).is_some()
            || !clauses[0].patterns.iter().all(|&it| tree.always_matches(it));
        Some((clauses.iter().map(head).collect(), is_choosy))
    }

    /// A note for each loaded file that has names which something typed at the prompt shadows.
    pub(crate) fn notes_on_files(&self) -> Vec<String> {
        let has =
            |scope: &Scope, name| scope.values.contains_key(name) || scope.types.contains_key(name);
        let is_typed = |name| {
            self.layers
                .iter()
                .rev()
                .find(|it| has(&it.names, name))
                .is_some_and(|it| it.file.is_none())
        };
        let mut notes = Vec::new();
        for (layer, (path, _)) in
            self.layers.iter().filter_map(|layer| Some((layer, layer.file.as_ref()?)))
        {
            let mut names: Vec<_> = layer
                .names
                .values
                .keys()
                .chain(layer.names.types.keys())
                .filter(|name| is_typed(*name))
                .collect();
            names.sort();
            let ((list, s), path) = (listed(&names), path.display());
            notes.extend((!names.is_empty()).then(|| {
                format!("(the {list} that you typed still shadow{s} {path}; `:load {path}` brings back its own)")
            }));
        }
        notes
    }
}
