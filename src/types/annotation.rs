//! From types as they are written to types in the store.

use rustc_hash::FxHashMap;

use super::environment::{DataType, Environment, Scope};
use super::store::{GENERIC, Level, Type};
use crate::diagnostic::words::{count, nearest, quote};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::tree::{Name, Tree, TypeExpr, TypeExprId};

/// What a type variable that is not in scope means.
#[derive(Clone, Copy, PartialEq)]
pub enum NewVariable {
    /// A new rigid variable, as in a signature.
    Rigid,
    /// A new unknown, as in the annotation of a pattern.
    Unknown,
    /// A new unknown that keeps its name, as in an assumption.
    NamedUnknown,
    /// An error, as in a `data` declaration.
    Forbidden,
}

/// Reads written types.
pub struct TypeReader<'a> {
    tree: &'a Tree,
    scope: &'a Scope,
    level: Level,
    /// What a variable that is not in `known` means.
    pub fresh: NewVariable,
    /// The variables in scope, which grow as new ones are met.
    pub known: FxHashMap<Name, Type>,
    /// What was wrong. Each faulty part is read as an unknown.
    pub errors: Vec<Diagnostic>,
}

impl<'a> TypeReader<'a> {
    /// A reader that makes its variables at `level`.
    pub fn new(
        tree: &'a Tree,
        scope: &'a Scope,
        level: Level,
        fresh: NewVariable,
    ) -> TypeReader<'a> {
        TypeReader { tree, scope, level, fresh, known: FxHashMap::default(), errors: Vec::new() }
    }

    /// Reads a type that may start with `forall`. Its variables are made rigid at `level`, and returned beside it.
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
        let hidden: Vec<_> = bound
            .iter()
            .map(|(name, variable)| self.known.insert(name.clone(), *variable))
            .collect();
        let body = self.read(env, written);
        for ((name, _), hidden) in bound.iter().zip(hidden).rev() {
            match hidden {
                Some(outer) => self.known.insert(name.clone(), outer),
                None => self.known.remove(name),
            };
        }
        (bound, body)
    }

    /// Reads a type with no `forall`.
    pub fn read(&mut self, env: &mut Environment, written: TypeExprId) -> Type {
        let node = &self.tree.types[written];
        let read = match &node.kind {
            TypeExpr::Wildcard if self.fresh == NewVariable::Forbidden => {
                Err(self.error(Code::Syntax, node.span, "a type in a declaration must be written in full".into()))
            }
            TypeExpr::Wildcard => Ok(env.store.unknown(self.level)),
            TypeExpr::Var(name) => self.variable(env, name, node.span),
            TypeExpr::Apply(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|&argument| deeper(|| self.read(env, argument))).collect();
                self.applied(env, name, &arguments, node.span)
            }
            TypeExpr::Forall(..) => Err(self
                .error(Code::Syntax, node.span, "`forall` can only stand at the front of a signature".into())
                .advise("in Hindley–Milner, only a named definition is polymorphic; a parameter or a field never is")),
        };
        read.unwrap_or_else(|error| {
            let is_broken =
                matches!(&node.kind, TypeExpr::Apply(name, _) if self.scope.is_broken(self.tree, name));
            self.errors.extend(Some(error).filter(|_| !is_broken));
            env.store.unknown(self.level)
        })
    }

    fn error(&self, code: Code, span: Span, message: String) -> Diagnostic {
        Diagnostic::new(code, &self.tree.source, span, message)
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
        let variable = self.introduce(env, name);
        if self.fresh != NewVariable::Forbidden {
            return Ok(variable);
        }
        Err(self.no_parameter(name, span))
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

    fn applied(
        &mut self,
        env: &mut Environment,
        name: &Name,
        arguments: &[Type],
        span: Span,
    ) -> Result<Type, Diagnostic> {
        let head = match self.scope.types.get(name) {
            Some(&head) => head,
            None => return Err(self.undeclared(env, name, arguments.len(), span)),
        };
        let DataType { parameters, expansion, .. } = &env.data[head];
        match *expansion {
            _ if parameters.len() != arguments.len() => {
                Err(self.wrong_count(name, parameters.len(), arguments.len(), span))
            }
            // A faulty synonym says nothing of the type that it stands for.
            Some(_) if self.scope.is_broken(self.tree, name) => Ok(env.store.unknown(self.level)),
            Some(expansion) => Ok(env.store.substitute(expansion, parameters, arguments)),
            None => Ok(env.store.apply(head, arguments)),
        }
    }

    fn wrong_count(&self, name: &str, wanted: usize, given: usize, span: Span) -> Diagnostic {
        let message = format!(
            "the type {} takes {}, but is given {given}",
            quote(name),
            count(wanted, "argument")
        );
        let is_inline = self.tree.source.text()[span.end as usize..].trim_start().starts_with('=');
        self.error(Code::Arity, span, message).advise(match given > wanted {
            true if is_inline => {
                "if parameters follow an inline signature, put the signature in brackets".into()
            }
            true => "an `->` or some brackets may be missing".into(),
            false if self.fresh == NewVariable::Forbidden => {
                let argument = format!(" {}", self.known.keys().min().map_or("Int", Name::as_str));
                format!("write `{name}{}`, in brackets if it is a field", argument.repeat(wanted))
            }
            false => format!(
                "write `{name}{}`, in brackets if it is itself an argument",
                " a".repeat(wanted)
            ),
        })
    }

    /// A variable in a `data` declaration that is not one of its parameters.
    fn no_parameter(&self, name: &str, span: Span) -> Diagnostic {
        let error = self.error(
            Code::Unbound,
            span,
            format!("the type variable {} is not in scope", quote(name)),
        );
        let data =
            self.tree.data.get(self.tree.data.partition_point(|data| data.span.end < span.end));
        let Some(data) = data.filter(|data| data.span.contains(span)) else { return error };
        let types = self.scope.types.keys().map(Name::as_str);
        if let Some(near) = nearest(name, types).filter(|_| name.chars().count() > 1) {
            let roots =
                data.constructors.iter().flat_map(|(_, fields)| fields).chain(&data.expansion);
            let parts = roots
                .flat_map(|&root| self.tree.parts_of_type(root))
                .map(|(part, _)| &self.tree.types[part]);
            let mentions =
                parts.filter(|part| matches!(&part.kind, TypeExpr::Var(it) if it == name));
            let error = error.advise(format!("did you mean the type `{near}`?"));
            return error.fix(
                format!("write `{near}` for {}", quote(name)),
                mentions.map(|it| Edit::replace(it.span, near)),
            );
        }
        let head = data.span.to(data.parameters.last().unwrap_or(&data.name).span);
        let error = error.advise(format!(
            "make it a parameter, as in `{} {name} = …`",
            self.tree.source.slice(head)
        ));
        error
            .fix(format!("make `{name}` a parameter"), [Edit::insert(head.end, format!(" {name}"))])
    }

    /// The error, with a fix that writes another name in the blamed place.
    fn renamed(&self, error: Diagnostic, new: &str) -> Diagnostic {
        let title = format!("write `{new}` for {}", quote(self.tree.source.slice(error.span)));
        let edit = Edit::replace(error.span, new);
        error.fix(title, [edit])
    }

    fn undeclared(
        &self,
        env: &Environment,
        name: &str,
        arguments: usize,
        span: Span,
    ) -> Diagnostic {
        let span = Span { end: span.start + name.len() as u32, ..span };
        let error =
            self.error(Code::Unbound, span, format!("there is no type called {}", quote(name)));
        let made = self
            .scope
            .constructors
            .get(name)
            .map(|&it| env.data[env.constructors[it].data].name.as_str());
        let declared = self.scope.types.keys().map(Name::as_str);
        let (advice, other) = match name {
            _ if let Some(made) = made.filter(|made| made.starts_with(char::is_uppercase)) => (
                format!(
                    "{} is a constructor, which makes a value; its type is `{made}`",
                    quote(name)
                ),
                Some(made),
            ),
            "Left" | "Right" => {
                (format!("{} is a constructor; its type is `Either`", quote(name)), Some("Either"))
            }
            "Nat" | "Number" => ("write `Int`, which is unbounded".into(), Some("Int")),
            "Float" | "Double" => ("MinHS has whole numbers only: `Int`".into(), None),
            "Boolean" => ("write `Bool`".into(), Some("Bool")),
            "Unit" => ("write `()`".into(), Some("()")),
            "List" => ("a list of `a` is written `[a]`".into(), None),
            "Option" => ("write `Maybe`".into(), Some("Maybe")),
            "IO" => (
                "MinHS has no side effects: `main` is a plain value, and running prints it".into(),
                None,
            ),
            _ if let Some(near) = nearest(name, declared) => {
                (format!("did you mean `{near}`?"), Some(near))
            }
            _ => return error,
        };
        let takes = |other: &str| Some(env.data[*self.scope.types.get(other)?].parameters.len());
        match other.filter(|other| takes(other) == Some(arguments)) {
            Some(other) => self.renamed(error.advise(advice), other),
            None => error.advise(advice),
        }
    }
}
