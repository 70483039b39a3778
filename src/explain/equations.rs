//! `unify` and `subst`: the two operations on types, apart from any program.

use rustc_hash::FxHashMap;
use serde_json::json;

use super::solver::{Solver, substitution};
use super::{Shown, Viewer};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::render::page::{Line, Page};
use crate::source::{Source, Span};
use crate::syntax::notation::{Pairs, Question};
use crate::syntax::tree::Tree;
use crate::types::print::TypePrinter;
use crate::types::store::{GENERIC, OUTERMOST, Type};
use crate::types::{NewVariable, TypeReader};

/// Variables, and what each is replaced by.
pub struct Substitution {
    /// The variables, which are generic.
    pub variables: Vec<Type>,
    /// Their replacements.
    pub types: Vec<Type>,
}

/// Fails with a reader's errors, if it has any.
pub fn without_errors(reader: &mut TypeReader) -> Result<(), Vec<Diagnostic>> {
    if reader.errors.is_empty() { Ok(()) } else { Err(std::mem::take(&mut reader.errors)) }
}

impl Viewer<'_> {
    /// Refuses types that are together too large to print.
    pub(super) fn within_limit(
        &mut self,
        source: &Source,
        types: &[Type],
    ) -> Result<(), Vec<Diagnostic>> {
        let all = self.env.store.tuple(types);
        if self.env.store.size(all) <= limits::TYPE_SIZE && !self.env.store.is_exhausted() {
            return Ok(());
        }
        let message = format!(
            "the answer is too large: the limit on a type is {} parts",
            with_commas(limits::TYPE_SIZE)
        );
        Err(vec![Diagnostic::new(Code::Limit, source, Span::new(0..source.text().len()), message)])
    }

    /// Reads pairs of types.
    pub(super) fn pairs(&mut self, reader: &mut TypeReader, pairs: &Pairs) -> Vec<(Type, Type)> {
        pairs
            .iter()
            .map(|&(left, right)| (reader.read(self.env, left), reader.read(self.env, right)))
            .collect()
    }

    /// The steps that unify `T1 ~ T2, T3 ~ T4`, and whether there is a unifier.
    pub fn unify(&mut self, Question { tree, equations, .. }: &Question) -> Shown {
        self.env.store.allow_for(tree);
        let mut reader = TypeReader::new(tree, self.scope, OUTERMOST, NewVariable::NamedUnknown);
        let equations = self.pairs(&mut reader, equations);
        without_errors(&mut reader)?;
        let (mut solver, mut printer) = (Solver::alone(), self.printer());
        reader.known.into_iter().for_each(|(name, variable)| printer.set_name(variable, name));
        let is_solved = solver.solve(self.env, &mut printer, (1..).zip(equations)).is_ok();
        let (conclusion, mgu) = if is_solved {
            self.within_limit(&tree.source, &solver.solved)?;
            printer.width = None;
            let (mgu, entries) = substitution(self.env, &mut printer, &solver.solved, |_| false);
            (Line::default().words("mgu: ").then(mgu), Some(entries))
        } else {
            (Line::default().words("no unifier"), None)
        };
        let page = Page { tables: vec![solver.table], conclusion: vec![conclusion] };
        Ok((page.render(self.style, json!({"mgu": mgu})), is_solved))
    }

    /// Reads one substitution. It may not bind a variable twice, nor, unless `may_recur`, to a type that contains it.
    fn substitution(
        &mut self,
        reader: &mut TypeReader,
        tree: &Tree,
        written: &Pairs,
        may_recur: bool,
    ) -> Substitution {
        let (variables, types): (Vec<Type>, Vec<Type>) =
            self.pairs(reader, written).into_iter().unzip();
        let mut firsts = FxHashMap::default();
        for ((&variable, &type_), &(name, replacement)) in variables.iter().zip(&types).zip(written)
        {
            let span = tree.types[name].span;
            let error = |code, what: &str| {
                Diagnostic::new(
                    code,
                    &tree.source,
                    span,
                    format!("this substitution binds {} {what}", quote(&tree.type_text(name))),
                )
            };
            if let Some(first) = firsts.insert(variable, span) {
                reader.errors.push(
                    error(Code::Duplicate, "twice").here("again here").label(first, "first here"),
                );
            } else if !may_recur
                && type_ != variable
                && self.env.store.variables(type_).contains(&variable)
            {
                let error = error(Code::InfiniteType, "to a type that contains it");
                reader.errors.push(
                    error
                        .here("the variable")
                        .label(tree.types[replacement].span, "it occurs in this"),
                );
            }
        }
        Substitution { variables, types }
    }

    /// The one substitution that does what those of a question do in turn.
    pub(super) fn compose(
        &mut self,
        reader: &mut TypeReader,
        question: &Question,
        may_recur: bool,
    ) -> Result<Substitution, Vec<Diagnostic>> {
        let mut all = Substitution { variables: Vec::new(), types: Vec::new() };
        for written in &question.substitutions {
            let next = self.substitution(reader, &question.tree, written, may_recur);
            without_errors(reader)?;
            all.types.iter_mut().for_each(|type_| {
                *type_ = self.env.store.substitute(*type_, &next.variables, &next.types)
            });
            let new: Vec<_> = next
                .variables
                .into_iter()
                .zip(next.types)
                .filter(|(variable, _)| !all.variables.contains(variable))
                .collect();
            all.variables.extend(new.iter().map(|entry| entry.0));
            all.types.extend(new.iter().map(|entry| entry.1));
            self.within_limit(&question.tree.source, &all.types)?;
        }
        (all.variables, all.types) = all
            .variables
            .into_iter()
            .zip(all.types)
            .filter(|(variable, type_)| variable != type_)
            .unzip();
        Ok(all)
    }

    /// `[a := Int, b := Bool]`
    pub(super) fn entries(
        &self,
        printer: &mut TypePrinter,
        entries: impl IntoIterator<Item = (Type, Type)>,
    ) -> String {
        let entry = |(variable, type_)| {
            format!(
                "{} := {}",
                printer.variable(self.env, variable),
                printer.type_(self.env, type_)
            )
        };
        format!("[{}]", entries.into_iter().map(entry).collect::<Vec<_>>().join(", "))
    }

    /// The type that `[a := T] [b := U] V` comes to, or with no `V` the composition.
    pub fn subst(&mut self, question: &Question) -> Shown {
        self.env.store.allow_for(&question.tree);
        let mut reader = TypeReader::new(&question.tree, self.scope, GENERIC, NewVariable::Rigid);
        // Quantified variables are distinct from any of the same name, so they are neither replaced nor captured.
        let subject = question.type_.map(|subject| reader.quantified(self.env, subject, GENERIC));
        let Substitution { variables, types } = self.compose(&mut reader, question, false)?;
        let mut printer = self.printer();
        printer.width = None;
        let Some((bound, type_)) = subject else {
            return Ok((self.entries(&mut printer, variables.into_iter().zip(types)) + "\n", true));
        };
        let type_ = self.env.store.substitute(type_, &variables, &types);
        self.within_limit(&question.tree.source, &[type_])?;
        let is_free = |variable: &Type| bound.iter().all(|(_, own)| own != variable);
        self.env
            .store
            .variables(type_)
            .into_iter()
            .filter(is_free)
            .for_each(|free| _ = printer.variable(self.env, free));
        let names: Vec<_> =
            bound.iter().map(|&(_, variable)| printer.variable(self.env, variable)).collect();
        let quantifier = if names.is_empty() {
            String::new()
        } else {
            format!("{}{}. ", printer.forall(), names.join(" "))
        };
        Ok((quantifier + &printer.type_(self.env, type_) + "\n", true))
    }
}
