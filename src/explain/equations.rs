//! `unify` and `subst`: the two operations on types, apart from any program.

use rustc_hash::FxHashMap;
use serde_json::json;

use super::Viewer;
use super::solver::{Solver, substitution};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::render::page::{Line, Page};
use crate::source::{Source, Span};
use crate::syntax::{parse_equations, parse_substitutions};
use crate::types::store::{GENERIC, OUTERMOST, Type};
use crate::types::{Reader, Variables};

impl Viewer<'_> {
    /// Refuses types that are together too large to print.
    fn within_limit(&mut self, source: &Source, types: &[Type]) -> Result<(), Vec<Diagnostic>> {
        let all = self.env.store.tuple(types);
        if self.env.store.size(all) <= limits::TYPE_SIZE && !self.env.store.is_exhausted() {
            return Ok(());
        }
        let message =
            format!("the answer is too large: the limit on a type is {} parts", with_commas(limits::TYPE_SIZE));
        Err(vec![Diagnostic::new(Code::Limit, source, Span::new(0..source.text().len()), message)])
    }

    /// The steps that unify `T1 ~ T2, T3 ~ T4`, and whether there is a unifier.
    pub fn unify(&mut self, source: &Source) -> Result<(String, bool), Vec<Diagnostic>> {
        let (tree, written) = parse_equations(source)?;
        self.env.store.allow_for(&tree);
        let mut reader = Reader::new(&tree, self.scope, OUTERMOST, Variables::NamedUnknown).inventing();
        let equations: Vec<_> = written
            .into_iter()
            .map(|(left, right)| (reader.read(self.env, left), reader.read(self.env, right)))
            .collect();
        if !reader.errors.is_empty() {
            return Err(reader.errors);
        }
        let (mut solver, mut printer) = (Solver::new(""), self.printer());
        reader.known.into_iter().for_each(|(name, variable)| printer.call(variable, name));
        let is_solved =
            (1..).zip(equations).all(|(label, equation)| solver.solve(self.env, &mut printer, label, equation).is_ok());
        let (conclusion, mgu) = if is_solved {
            self.within_limit(source, &solver.solved)?;
            printer.width = None;
            let (mgu, entries) = substitution(self.env, &mut printer, &solver.solved, |_| false);
            (Line::default().words("mgu: ").then(mgu), Some(entries))
        } else {
            (Line::default().words("no unifier"), None)
        };
        Ok((
            Page { tables: vec![solver.table], conclusion: Some(conclusion) }.render(self.style, json!({"mgu": mgu})),
            is_solved,
        ))
    }

    /// The type that `[a := T] [b := U] V` comes to.
    pub fn subst(&mut self, source: &Source) -> Result<String, Vec<Diagnostic>> {
        let (tree, substitutions, subject) = parse_substitutions(source)?;
        self.env.store.allow_for(&tree);
        let mut reader = Reader::new(&tree, self.scope, GENERIC, Variables::Rigid).inventing();
        // Quantified variables are distinct from any of the same name, so they are neither replaced nor captured.
        let (bound, mut type_) = reader.quantified(self.env, subject, GENERIC);
        for replacements in substitutions {
            let (mut variables, mut types, mut firsts) = (Vec::new(), Vec::new(), FxHashMap::default());
            for (name, written) in replacements {
                let replacement = reader.read(self.env, written);
                let variable =
                    *reader.known.entry(name.kind.clone()).or_insert_with(|| self.env.store.rigid(&name.kind, GENERIC));
                let error = |code, what: &str| {
                    Diagnostic::new(
                        code,
                        source,
                        name.span,
                        format!("this substitution binds {} {what}", quote(&name.kind)),
                    )
                };
                if let Some(first) = firsts.insert(variable, name.span) {
                    reader.errors.push(error(Code::Duplicate, "twice").here("again here").label(first, "first here"));
                } else if self.env.store.variables(replacement).contains(&variable) {
                    let error = error(Code::InfiniteType, "to a type that contains it");
                    reader.errors.push(error.here("the variable").label(tree.types[written].span, "it occurs in this"));
                }
                variables.push(variable);
                types.push(replacement);
            }
            type_ = self.env.store.substitute(type_, &variables, &types);
            self.within_limit(source, &[type_])?;
        }
        let mut printer = self.printer();
        printer.width = None;
        let is_free = |variable: &Type| bound.iter().all(|(_, own)| own != variable);
        self.env
            .store
            .variables(type_)
            .into_iter()
            .filter(is_free)
            .for_each(|free| _ = printer.variable(self.env, free));
        let names: Vec<_> = bound.iter().map(|&(_, variable)| printer.variable(self.env, variable)).collect();
        let quantifier =
            if names.is_empty() { String::new() } else { format!("{}{}. ", printer.forall(), names.join(" ")) };
        if reader.errors.is_empty() {
            Ok(quantifier + &printer.type_(self.env, type_) + "\n")
        } else {
            Err(reader.errors)
        }
    }
}
