//! From types as they are written to types in the store.

use rustc_hash::FxHashMap;

use super::annotation_errors as errors;
use super::environment::{DataType, Environment, Scope};
use super::store::{GENERIC, Level, Type};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::tree::{DataDeclaration, Name, Node, Tree, TypeExpr, TypeExprId};

/// What a type variable means where it is first met.
#[derive(Clone, Copy, PartialEq)]
pub enum NewVariable {
    /// A rigid variable, which stands for every type, as in the signature `f :: a -> a`.
    Rigid,
    /// An unknown, as in the pattern `(x :: a)`.
    Unknown,
    /// An unknown that keeps its name, as in the assumption `x :: a |- e`.
    NamedUnknown,
    /// An error, as in `data Box = Box a`.
    Forbidden,
}

/// Turns written types into types in the store.
pub struct TypeReader<'a> {
    tree: &'a Tree,
    scope: &'a Scope,
    level: Level,
    /// What a variable that is not in `known` means.
    pub fresh: NewVariable,
    /// The variables in scope. Each new one is added as it is met.
    pub known: FxHashMap<Name, Type>,
    /// What was wrong. Each faulty part is read as an unknown, so that no other error follows.
    pub errors: Vec<Diagnostic>,
}

impl<'a> TypeReader<'a> {
    /// A reader that makes its variables at `level`.
    pub fn new(tree: &'a Tree, scope: &'a Scope, level: Level, fresh: NewVariable) -> Self {
        TypeReader { tree, scope, level, fresh, known: FxHashMap::default(), errors: Vec::new() }
    }

    /// A reader for the types in a declaration, which may mention only its `parameters`.
    pub(super) fn for_declaration(
        tree: &'a Tree,
        scope: &'a Scope,
        declaration: &DataDeclaration,
        parameters: &[Type],
    ) -> Self {
        let mut reader = TypeReader::new(tree, scope, GENERIC, NewVariable::Forbidden);
        for (name, &parameter) in declaration.parameters.iter().zip(parameters) {
            reader.known.insert(name.kind.clone(), parameter);
        }
        reader
    }

    /// Reads a type that may start with `forall`. Returns the variables that the `forall` binds,
    /// made rigid at `level`, and the type under it.
    pub fn quantified(
        &mut self,
        env: &mut Environment,
        mut written: TypeExprId,
        level: Level,
    ) -> (Vec<(Name, Type)>, Type) {
        let mut bound = Vec::new();
        while let TypeExpr::Forall(names, body) = &self.tree.types[written].kind {
            bound.extend(names.iter().map(|name| (name.clone(), env.store.rigid(name, level))));
            written = *body;
        }
        let mut shadowed = Vec::new();
        for (name, variable) in &bound {
            shadowed.push((name, self.known.insert(name.clone(), *variable)));
        }
        let body = self.read(env, written);
        for (name, outer) in shadowed.into_iter().rev() {
            match outer {
                Some(outer) => self.known.insert(name.clone(), outer),
                None => self.known.remove(name),
            };
        }
        (bound, body)
    }

    /// Reads a type that has no `forall`.
    pub fn read(&mut self, env: &mut Environment, written: TypeExprId) -> Type {
        let (tree, scope) = (self.tree, self.scope);
        let Node { kind, span, .. } = &tree.types[written];
        let read = match kind {
            TypeExpr::Wildcard if self.fresh == NewVariable::Forbidden => {
                Err(errors::blank_in_declaration(tree, *span))
            }
            TypeExpr::Wildcard => Ok(env.store.unknown(self.level)),
            TypeExpr::Var(name) => self.variable(env, name, *span),
            TypeExpr::Apply(name, arguments) => {
                let read = |&argument: &TypeExprId| deeper(|| self.read(env, argument));
                let arguments: Vec<_> = arguments.iter().map(read).collect();
                self.applied(env, name, &arguments, *span)
            }
            TypeExpr::Forall(..) => Err(errors::inner_forall(tree, *span)),
        };
        read.unwrap_or_else(|error| {
            if !matches!(kind, TypeExpr::Apply(name, _) if scope.is_broken(tree, name)) {
                self.errors.push(error);
            }
            env.store.unknown(self.level)
        })
    }

    fn variable(
        &mut self,
        env: &mut Environment,
        name: &Name,
        span: Span,
    ) -> Result<Type, Diagnostic> {
        if let Some(&known) = self.known.get(name) {
            return Ok(known);
        }
        // Even a forbidden variable is introduced, so that it is reported only once.
        let variable = self.introduce(env, name);
        if self.fresh == NewVariable::Forbidden {
            return Err(errors::not_a_parameter(self.tree, self.scope, name, span));
        }
        Ok(variable)
    }

    /// Makes a new variable, and puts it in scope.
    pub fn introduce(&mut self, env: &mut Environment, name: &Name) -> Type {
        let variable = match self.fresh {
            NewVariable::Rigid => env.store.rigid(name, self.level),
            NewVariable::Unknown => env.store.unknown(self.level),
            NewVariable::NamedUnknown => env.store.named_unknown(name, self.level),
            NewVariable::Forbidden => env.store.unknown(GENERIC),
        };
        self.known.insert(name.clone(), variable);
        variable
    }

    /// A type constructor with its arguments. A synonym is replaced by what it stands for.
    fn applied(
        &mut self,
        env: &mut Environment,
        name: &Name,
        arguments: &[Type],
        span: Span,
    ) -> Result<Type, Diagnostic> {
        let Some(&head) = self.scope.types.get(name) else {
            return Err(errors::undeclared(
                self.tree,
                self.scope,
                env,
                name,
                arguments.len(),
                span,
            ));
        };
        let DataType { parameters, expansion, .. } = &env.data[head];
        if parameters.len() != arguments.len() {
            let (wanted, given) = (parameters.len(), arguments.len());
            let in_declaration = (self.fresh == NewVariable::Forbidden)
                .then(|| self.known.keys().min().map_or("Int", Name::as_str));
            return Err(errors::wrong_count(self.tree, name, wanted, given, in_declaration, span));
        }
        Ok(match *expansion {
            // What a faulty synonym stands for is not known.
            Some(_) if self.scope.is_broken(self.tree, name) => env.store.unknown(self.level),
            Some(expansion) => env.store.substitute(expansion, parameters, arguments),
            None => env.store.apply(head, arguments),
        })
    }
}
