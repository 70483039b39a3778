//! `type` synonyms. Each is expanded where it is read, so inference never meets one.

use rustc_hash::FxHashMap;

use super::data::reader_of;
use super::environment::{Environment, Scope};
use super::head::DataId;
use super::store::UNIT_TYPE;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::tree::{DataDeclaration, Tree, TypeExpr};

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    Started,
    Done,
}

struct Expander<'a> {
    tree: &'a Tree,
    env: &'a mut Environment,
    scope: &'a mut Scope,
    /// The tree's synonyms, each with its place among the declarations.
    synonyms: FxHashMap<DataId, (usize, Progress)>,
    errors: Vec<Diagnostic>,
}

/// Gives each synonym of a tree its expansion, after those that it mentions. `ids` has one for each declaration.
pub fn expand(
    tree: &Tree,
    ids: &[DataId],
    env: &mut Environment,
    scope: &mut Scope,
) -> Vec<Diagnostic> {
    let own = ids.iter().enumerate().filter(|(index, _)| tree.data[*index].expansion.is_some());
    let synonyms = own.map(|(index, &id)| (id, (index, Progress::Waiting))).collect();
    let mut expander = Expander { tree, env, scope, synonyms, errors: Vec::new() };
    ids.iter().for_each(|&id| expander.visit(id, Span::default()));
    expander.errors
}

impl Expander<'_> {
    /// Expands a type that is mentioned at `place`, if it is a synonym that has not been.
    fn visit(&mut self, id: DataId, place: Span) {
        match self.synonyms.get(&id) {
            Some(&(index, Progress::Waiting)) => {
                self.synonyms.insert(id, (index, Progress::Started));
                // Until it has its own, any expansion will do to say that it is a synonym.
                self.env.data[id].expansion = Some(UNIT_TYPE);
                deeper(|| self.read(id, &self.tree.data[index].clone()));
                self.synonyms.insert(id, (index, Progress::Done));
            }
            Some(&(index, Progress::Started))
                if self.scope.faulty.insert(self.tree.data[index].name.kind.clone()) =>
            {
                let name = &self.tree.data[index].name;
                let message = format!(
                    "the synonym {} contains itself, so it would never end",
                    quote(&name.kind)
                );
                let error = Diagnostic::new(Code::InfiniteType, &self.tree.source, place, message);
                let error =
                    error.here("used here").label(name.span, "while this is being expanded");
                self.errors.push(error.advise(format!(
                    "only `data` makes a recursive type: write `data {0} = {0} …`",
                    name.kind
                )));
            }
            _ => {}
        }
    }

    fn read(&mut self, id: DataId, declaration: &DataDeclaration) {
        let Some(written) = declaration.expansion else { return };
        let mut is_faulty = false;
        for (part, _) in self.tree.parts_of_type(written) {
            let TypeExpr::Apply(name, _) = self.tree.types[part].kind.clone() else { continue };
            if let Some(&other) = self.scope.types.get(&name) {
                self.visit(other, self.tree.types[part].span);
            }
            is_faulty |= self.scope.is_broken(self.tree, &name);
        }
        let mut reader =
            reader_of(self.tree, self.scope, declaration, &self.env.data[id].parameters);
        let expansion = reader.read(self.env, written);
        let (name, mut errors) = (&declaration.name, reader.errors);
        if self.env.store.size(expansion) > limits::TYPE_SIZE {
            let message = format!(
                "the type {} is too large: the limit is {} parts",
                quote(&name.kind),
                with_commas(limits::TYPE_SIZE)
            );
            errors.push(Diagnostic::new(Code::Limit, &self.tree.source, name.span, message));
        }
        self.env.data[id].expansion = Some(expansion);
        self.scope.faulty.extend((is_faulty || !errors.is_empty()).then(|| name.kind.clone()));
        self.errors.extend(errors);
    }
}
