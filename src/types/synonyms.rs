//! `type` synonyms. Each is expanded where it is read, so inference never meets one.

use rustc_hash::FxHashMap;

use super::annotation::TypeReader;
use super::environment::{Environment, Scope};
use super::head::DataId;
use super::store::UNIT_TYPE;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::tree::{DataDeclaration, Name, Node, Tree, TypeExpr};

/// Works out what each synonym of a tree stands for. `ids` has one id for each of the tree's
/// declarations. A synonym that has an error is added to the scope's faulty names.
pub fn expand(
    tree: &Tree,
    ids: &[DataId],
    env: &mut Environment,
    scope: &mut Scope,
) -> Vec<Diagnostic> {
    let synonyms = ids.iter().zip(&tree.data).filter(|(_, data)| data.expansion.is_some());
    let synonyms = synonyms.map(|(&id, data)| (id, (data, Progress::Waiting))).collect();
    let mut expander = Expander { tree, env, scope, synonyms, errors: Vec::new() };
    for &id in ids {
        expander.visit(id, Span::default());
    }
    expander.errors
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    Started,
    Done,
}

/// A depth-first search, which expands each synonym after those that it mentions.
struct Expander<'a> {
    tree: &'a Tree,
    env: &'a mut Environment,
    scope: &'a mut Scope,
    synonyms: FxHashMap<DataId, (&'a DataDeclaration, Progress)>,
    errors: Vec<Diagnostic>,
}

impl Expander<'_> {
    /// Expands a type that is mentioned at `place`, if it is a synonym that is still waiting.
    fn visit(&mut self, id: DataId, place: Span) {
        match self.synonyms.get(&id) {
            Some(&(declaration, Progress::Waiting)) => {
                self.synonyms.insert(id, (declaration, Progress::Started));
                // A placeholder, so that a circular mention is still seen to be of a synonym.
                self.env.data[id].expansion = Some(UNIT_TYPE);
                deeper(|| self.read(id, declaration));
                self.synonyms.insert(id, (declaration, Progress::Done));
            }
            Some(&(declaration, Progress::Started)) => self.report_circle(&declaration.name, place),
            Some((_, Progress::Done)) | None => {}
        }
    }

    fn report_circle(&mut self, name: &Node<Name>, place: Span) {
        let Node { kind: name, span, .. } = name;
        if !self.scope.faulty.insert(name.clone()) {
            return;
        }
        let message = format!("the synonym {} contains itself, so it would never end", quote(name));
        let error = Diagnostic::new(Code::InfiniteType, &self.tree.source, place, message)
            .here("used here")
            .label(*span, "while this is being expanded")
            .advise(format!("only `data` makes a recursive type: write `data {name} = {name} …`"));
        self.errors.push(error);
    }

    fn read(&mut self, id: DataId, declaration: &DataDeclaration) {
        let Some(written) = declaration.expansion else { return };
        let tree = self.tree;
        let mut mentions_faulty_type = false;
        for (part, _) in tree.parts_of_type(written) {
            let TypeExpr::Apply(name, _) = &tree.types[part].kind else { continue };
            if let Some(&other) = self.scope.types.get(name) {
                self.visit(other, tree.types[part].span);
            }
            mentions_faulty_type |= self.scope.is_broken(tree, name);
        }

        let parameters = &self.env.data[id].parameters;
        let mut reader = TypeReader::for_declaration(tree, self.scope, declaration, parameters);
        let expansion = reader.read(self.env, written);
        self.env.data[id].expansion = Some(expansion);

        let name = &declaration.name;
        let mut errors = reader.errors;
        if self.env.store.size(expansion) > limits::TYPE_SIZE {
            let (quoted, limit) = (quote(&name.kind), with_commas(limits::TYPE_SIZE));
            let message = format!("the type {quoted} is too large: the limit is {limit} parts");
            errors.push(Diagnostic::new(Code::Limit, &tree.source, name.span, message));
        }
        if mentions_faulty_type || !errors.is_empty() {
            self.scope.faulty.insert(name.kind.clone());
        }
        self.errors.extend(errors);
    }
}
