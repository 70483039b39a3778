//! Counts over the types of some definitions. They tell a natural type, such as `[a] -> [a]`, from
//! one that a program has only by accident, such as `[[a]] -> b`.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHasher};

use super::kinds::Sort;
use crate::blame::trial::Program;
use crate::syntax::tree::BindingId;
use crate::types::head::{FUNCTION, LIST};
use crate::types::store::{Store, Type};

/// No more parts of a type than this are counted.
const MOST_PARTS: usize = 100;

/// The counts, summed over all the types.
#[derive(Clone, Copy, Default)]
pub struct TypeMeasures {
    /// It is the same for types that differ only in the names of their variables.
    pub hash: u64,
    /// Constructors and variables.
    pub size: i32,
    /// Different variables.
    pub variables: i32,
    /// Variables that occur once, and so stand for something that is ignored or never made.
    pub lone_variables: i32,
    /// List types.
    pub lists: i32,
    /// Lists of lists, other than lists of strings.
    pub nested_lists: i32,
    /// Function types.
    pub arrows: i32,
    /// Arguments that a definition takes beyond the parameters that it is written with.
    pub unwritten_parameters: i32,
    /// Definitions whose result is a variable that no parameter mentions.
    pub free_results: i32,
}

impl TypeMeasures {
    /// Measures the types that some bindings have in the present trial.
    pub fn of(program: &Program, bindings: impl IntoIterator<Item = BindingId>) -> TypeMeasures {
        let mut measures = TypeMeasures::default();
        for binding in bindings {
            let binding = &program.tree.bindings[binding];
            for &binder in binding.binders() {
                let type_ = program.context.get(binder).body;
                measures.add(&program.env.store, type_, binding.arity());
            }
        }
        measures
    }

    fn add(&mut self, store: &Store, type_: Type, parameters: usize) {
        let mut pending = vec![type_];
        let mut occurrences: Vec<(Type, i32)> = Vec::new();
        let mut hasher = FxHasher::default();
        for _ in 0..MOST_PARTS {
            let Some(part) = pending.pop().map(|part| store.resolve(part)) else { break };
            self.size += 1;
            if let Some((head, parts)) = store.as_applied(part) {
                self.lists += i32::from(head == LIST);
                self.nested_lists +=
                    i32::from(head == LIST && Sort::of(store, parts[0]) == Sort::List);
                self.arrows += i32::from(head == FUNCTION);
                head.hash(&mut hasher);
                pending.extend(parts);
            } else {
                let index = occurrences.iter().position(|it| it.0 == part).unwrap_or_else(|| {
                    occurrences.push((part, 0));
                    occurrences.len() - 1
                });
                occurrences[index].1 += 1;
                (!index).hash(&mut hasher);
            }
        }
        let result = store.resolve(store.arrows(type_).last().map_or(type_, |(_, result)| result));
        self.hash = FxBuildHasher.hash_one((self.hash, hasher.finish()));
        self.variables += occurrences.len() as i32;
        self.lone_variables += occurrences.iter().filter(|(_, count)| *count == 1).count() as i32;
        self.unwritten_parameters += store.arity(type_) as i32 - parameters as i32;
        self.free_results += i32::from(occurrences.contains(&(result, 1)));
    }
}
