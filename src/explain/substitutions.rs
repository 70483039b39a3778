//! `subst`: reads substitutions, composes them, and applies them to a type.

use rustc_hash::FxHashMap;

use super::viewer::{Outcome, Shown, Verdict, Viewer};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::render::Rendered;
use crate::syntax::notation::{Pairs, Question};
use crate::syntax::tree::{Name, Tree};
use crate::types::print::TypePrinter;
use crate::types::store::{GENERIC, Store, Type};
use crate::types::{NewVariable, TypeReader};

/// Variables, and what each is replaced by.
#[derive(Default)]
pub struct Substitution {
    /// The variables, which are at the level `GENERIC`.
    pub variables: Vec<Type>,
    /// Their replacements.
    pub types: Vec<Type>,
}

impl Substitution {
    /// A type with all the variables replaced at once.
    pub fn apply(&self, store: &mut Store, type_: Type) -> Type {
        store.substitute(type_, &self.variables, &self.types)
    }
}

/// Fails with a reader's errors, if it has any.
pub fn without_errors(reader: &mut TypeReader) -> Outcome<()> {
    if reader.errors.is_empty() { Ok(()) } else { Err(std::mem::take(&mut reader.errors)) }
}

impl Viewer<'_> {
    /// The type that `[a := T] [b := U] V` comes to, or with no `V` the composition.
    pub fn subst(&mut self, question: &Question) -> Outcome {
        self.env.store.allow_for(&question.tree);
        let mut reader = TypeReader::new(&question.tree, self.scope, GENERIC, NewVariable::Rigid);
        // A quantified variable is distinct from any other of the same name, so it is neither
        // replaced nor captured.
        let subject = question.type_.map(|subject| reader.quantified(self.env, subject, GENERIC));
        let substitution = self.compose(&mut reader, question, false)?;
        let mut printer = self.printer();
        printer.width = None;
        let text = match subject {
            None => self.write_substitution(&mut printer, &substitution),
            Some((bound, type_)) => {
                let type_ = substitution.apply(&mut self.env.store, type_);
                self.within_limit(&question.tree.source, &[type_])?;
                self.write_quantified(&mut printer, &bound, type_)
            }
        };
        Ok(Shown { output: Rendered::Text(text + "\n"), verdict: Verdict::Computed })
    }

    /// Reads pairs of types.
    pub(super) fn pairs(&mut self, reader: &mut TypeReader, pairs: &Pairs) -> Vec<(Type, Type)> {
        let read = |&(left, right): &_| (reader.read(self.env, left), reader.read(self.env, right));
        pairs.iter().map(read).collect()
    }

    /// The one substitution that does what those of a question do in turn. Unless `may_recur`, none
    /// may bind a variable to a type that contains it.
    pub(super) fn compose(
        &mut self,
        reader: &mut TypeReader,
        question: &Question,
        may_recur: bool,
    ) -> Outcome<Substitution> {
        let mut all = Substitution::default();
        for written in &question.substitutions {
            let next = self.read_substitution(reader, &question.tree, written, may_recur);
            without_errors(reader)?;
            for type_ in &mut all.types {
                *type_ = next.apply(&mut self.env.store, *type_);
            }
            let earlier = all.variables.len();
            for (variable, type_) in next.variables.into_iter().zip(next.types) {
                if !all.variables[..earlier].contains(&variable) {
                    all.variables.push(variable);
                    all.types.push(type_);
                }
            }
            self.within_limit(&question.tree.source, &all.types)?;
        }
        let entries = all.variables.into_iter().zip(all.types);
        let (variables, types) = entries.filter(|(variable, type_)| variable != type_).unzip();
        Ok(Substitution { variables, types })
    }

    fn read_substitution(
        &mut self,
        reader: &mut TypeReader,
        tree: &Tree,
        written: &Pairs,
        may_recur: bool,
    ) -> Substitution {
        let entries = self.pairs(reader, written);
        let mut first_places = FxHashMap::default();
        for (&(variable, type_), &(name, replacement)) in entries.iter().zip(written) {
            let span = tree.types[name].span;
            let error = |code, how: &str| {
                let message =
                    format!("this substitution binds {} {how}", quote(&tree.type_text(name)));
                Diagnostic::new(code, &tree.source, span, message)
            };
            let recurs =
                || type_ != variable && self.env.store.variables(type_).contains(&variable);
            if let Some(first) = first_places.insert(variable, span) {
                let error = error(Code::Duplicate, "twice").here("again here");
                reader.errors.push(error.label(first, "first here"));
            } else if !may_recur && recurs() {
                let error =
                    error(Code::InfiniteType, "to a type that contains it").here("the variable");
                reader.errors.push(error.label(tree.types[replacement].span, "it occurs in this"));
            }
        }
        let (variables, types) = entries.into_iter().unzip();
        Substitution { variables, types }
    }

    /// `[a := Int, b := Bool]`
    fn write_substitution(&self, printer: &mut TypePrinter, substitution: &Substitution) -> String {
        let entry = |(&variable, &type_)| {
            let variable = printer.variable(self.env, variable);
            format!("{variable} := {}", printer.type_(self.env, type_))
        };
        let entries = substitution.variables.iter().zip(&substitution.types).map(entry);
        format!("[{}]", entries.collect::<Vec<_>>().join(", "))
    }

    /// `forall a. a -> b`. The free variables keep their names, and a bound one gives way.
    fn write_quantified(
        &self,
        printer: &mut TypePrinter,
        bound: &[(Name, Type)],
        type_: Type,
    ) -> String {
        for variable in self.env.store.variables(type_) {
            if bound.iter().all(|&(_, own)| own != variable) {
                printer.variable(self.env, variable);
            }
        }
        let names: Vec<Name> =
            bound.iter().map(|&(_, own)| printer.variable(self.env, own)).collect();
        let body = printer.type_(self.env, type_);
        if names.is_empty() {
            body
        } else {
            format!("{}{}. {body}", printer.forall(), names.join(" "))
        }
    }
}
