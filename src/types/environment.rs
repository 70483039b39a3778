//! What has been defined so far, and which of it each name means.

use rustc_hash::{FxHashMap, FxHashSet};

use super::head::{BOOL, CHAR, DataId, Head, INT, LIST, STRING, UNIT};
use super::scheme::Scheme;
use super::store::{self, CHAR_TYPE, GENERIC, OUTERMOST, STRING_TYPE, Store, Type};
use crate::arena::{Arena, Id};
use crate::source::{Source, Span};
use crate::syntax::tree::{Binder, BinderId, Name, Tree, Vocabulary};

/// A data constructor.
pub type ConstructorId = Id<Constructor>;
/// A top-level value.
pub type GlobalId = Id<Global>;

/// `False`
pub const FALSE: ConstructorId = Id::new(0);
/// `True`
pub const TRUE: ConstructorId = Id::new(1);
/// The value `()`.
pub const MAKE_UNIT: ConstructorId = Id::new(2);
/// `[]`
pub const NIL: ConstructorId = Id::new(3);
/// `(:)`
pub const CONS: ConstructorId = Id::new(4);
/// `Pair`
pub const MAKE_PAIR: ConstructorId = Id::new(5);

/// Where something was defined.
#[derive(Clone, Debug)]
pub struct Origin {
    /// The file or entry.
    pub source: Source,
    /// The name being defined.
    pub span: Span,
    /// Its signature, if it has one.
    pub signature: Option<Span>,
}

impl Origin {
    /// Where a variable of a tree is defined.
    pub fn of(tree: &Tree, binder: BinderId) -> Origin {
        let Binder { span, signature, .. } = tree.binders[binder];
        let signature = signature.map(|written| tree.types[written].span);
        Origin { source: tree.source.clone(), span, signature }
    }
}

/// A type constructor with its data constructors.
#[derive(Debug)]
pub struct DataType {
    /// Its name.
    pub name: Name,
    /// A generic variable for each argument that it takes.
    pub parameters: Vec<Type>,
    /// In the order declared.
    pub constructors: Vec<ConstructorId>,
    /// If it is a synonym, what it stands for in terms of its parameters. A synonym is replaced by
    /// this as it is read, so it is never the head of a type.
    pub expansion: Option<Type>,
    /// Its declaration, unless it is built in.
    pub origin: Option<Origin>,
}

/// A data constructor.
#[derive(Debug)]
pub struct Constructor {
    /// Its name.
    pub name: Name,
    /// The type that it makes.
    pub data: DataId,
    /// The types of its fields, in terms of that type's parameters.
    pub fields: Vec<Type>,
    /// Its type as a function.
    pub scheme: Scheme,
}

/// A top-level value.
#[derive(Debug)]
pub struct Global {
    /// Its name.
    pub name: Name,
    /// Its type.
    pub scheme: Scheme,
    /// Its definition.
    pub origin: Origin,
    /// How many values were defined before it. Its id cannot tell, since freed ids are used again.
    pub serial: usize,
}

/// What each name refers to. Shadowing a name changes the scope, but the old definition stays in
/// the environment for whatever already uses it.
#[derive(Clone, Default)]
pub struct Scope {
    /// Variables and operators.
    pub values: FxHashMap<Name, GlobalId>,
    /// Data constructors.
    pub constructors: FxHashMap<Name, ConstructorId>,
    /// Type constructors and synonyms.
    pub types: FxHashMap<Name, DataId>,
    /// What the parser needs to know of these names.
    pub vocabulary: Vocabulary,
    /// The types and constructors whose declarations have an error that has been reported.
    pub faulty: FxHashSet<Name>,
}

impl Scope {
    /// Adds the names of `later`, which shadow those already here.
    pub fn extend(&mut self, later: &Scope) {
        self.values.extend(later.values.iter().map(|(name, id)| (name.clone(), *id)));
        self.constructors.extend(later.constructors.iter().map(|(name, id)| (name.clone(), *id)));
        self.types.extend(later.types.iter().map(|(name, id)| (name.clone(), *id)));
        self.vocabulary.extend(&later.vocabulary);
        self.faulty.extend(later.faulty.iter().cloned());
    }

    /// Whether the definition of a name has an error that has been reported: either `tree` could
    /// not read it, or it is a faulty declaration. Such a name has any type, and is no new error.
    pub fn is_broken(&self, tree: &Tree, name: &str) -> bool {
        tree.broken.contains(name) || self.faulty.contains(name)
    }
}

/// Which typing rule `let` and the top level follow.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LetRule {
    /// Hindley–Milner's: a definition may be used at many types.
    #[default]
    Generalising,
    /// That of the simply typed lambda calculus, for `--monomorphic`: a definition has one type.
    Monomorphic,
}

/// Every type, constructor and top-level value that has been defined and not freed.
#[derive(Default)]
pub struct Environment {
    /// The types themselves.
    pub store: Store,
    /// Type constructors.
    pub data: Arena<DataType, Head>,
    /// Data constructors.
    pub constructors: Arena<Constructor>,
    /// Top-level values.
    pub globals: Arena<Global>,
    /// The rule that checking follows at present.
    pub let_rule: LetRule,
    /// The first type that a program has called `String`.
    own_string: Option<DataId>,
    /// The ids of freed globals, to be used again.
    pub(super) vacant: Vec<GlobalId>,
    globals_defined: usize,
}

/// How full an environment was at some moment, for [`Environment::release`] to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    store: store::Mark,
    data: usize,
    constructors: usize,
}

impl Environment {
    /// The types that the language's own syntax needs, and a scope that names them.
    pub fn with_builtins() -> (Environment, Scope) {
        let mut env = Environment::default();
        let mut scope = Scope::default();
        // Everything is made in the order that constants such as `INT_TYPE` and `LIST` rely on.
        for head in [INT, CHAR, BOOL, UNIT] {
            env.store.apply(head, &[]);
        }
        env.store.list(CHAR_TYPE);
        let [a, b] = [(); 2].map(|()| env.store.unknown(GENERIC));
        let list = env.store.list(a);
        // A constructor is given as its spellings, then the types of its fields.
        let mut declare = |name: &str, parameters: &[Type], constructors: &[(&[&str], &[Type])]| {
            let data = env.add_data(name.into(), parameters.to_vec(), None);
            scope.types.insert(name.into(), data);
            for (spellings, fields) in constructors {
                let constructor = env.add_constructor(spellings[0].into(), data, fields.to_vec());
                for &spelling in *spellings {
                    scope.constructors.insert(spelling.into(), constructor);
                }
            }
        };
        declare("Int", &[], &[]);
        declare("Char", &[], &[]);
        declare("Bool", &[], &[(&["False"], &[]), (&["True"], &[])]);
        declare("()", &[], &[(&["()"], &[])]);
        declare("[]", &[a], &[(&["Nil"], &[]), (&["Cons", ":"], &[a, list])]);
        declare("*", &[a, b], &[(&["Pair", ","], &[a, b])]);
        declare("+", &[a, b], &[(&["Inl", "InL", "Left"], &[a]), (&["Inr", "InR", "Right"], &[b])]);
        declare("->", &[a, b], &[]);
        declare("String", &[], &[]);
        env.data[STRING].expansion = Some(STRING_TYPE);
        (env, scope)
    }

    /// Adds a type constructor that has no data constructors yet.
    pub fn add_data(
        &mut self,
        name: Name,
        parameters: Vec<Type>,
        origin: Option<Origin>,
    ) -> DataId {
        if name == "String" && origin.is_some() {
            self.own_string.get_or_insert(DataId::new(self.data.len()));
        }
        let constructors = Vec::new();
        self.data.add(DataType { name, parameters, constructors, expansion: None, origin })
    }

    /// Whether a type is `[Char]`.
    pub fn is_string(&self, type_: Type) -> bool {
        match self.store.as_applied(type_) {
            Some((LIST, &[element])) => self.store.head(element) == Some(CHAR),
            _ => false,
        }
    }

    /// Whether a program has given the name `String` to some type other than `[Char]`.
    pub fn is_string_redefined(&self) -> bool {
        self.own_string
            .is_some_and(|own| !self.data[own].expansion.is_some_and(|it| self.is_string(it)))
    }

    /// Adds a data constructor to a type.
    pub fn add_constructor(
        &mut self,
        name: Name,
        data: DataId,
        fields: Vec<Type>,
    ) -> ConstructorId {
        let result = self.store.apply(data, &self.data[data].parameters);
        let function = self.store.curried(&fields, result);
        let scheme = self.store.generalise(function, OUTERMOST);
        let constructor = self.constructors.add(Constructor { name, data, fields, scheme });
        self.data[data].constructors.push(constructor);
        constructor
    }

    /// Adds a top-level value.
    pub fn add_global(&mut self, name: Name, scheme: Scheme, origin: Origin) -> GlobalId {
        let global = Global { name, scheme, origin, serial: self.globals_defined };
        self.globals_defined += 1;
        let Some(id) = self.vacant.pop() else { return self.globals.add(global) };
        self.globals[id] = global;
        id
    }

    /// How full the environment is now.
    pub fn mark(&self) -> Mark {
        Mark {
            store: self.store.mark(),
            data: self.data.len(),
            constructors: self.constructors.len(),
        }
    }

    /// Forgets every type and constructor made since `mark`.
    pub fn release(&mut self, mark: Mark) {
        self.store.release(mark.store);
        self.data.truncate(mark.data);
        self.own_string.take_if(|own| own.index() >= mark.data);
        self.constructors.truncate(mark.constructors);
    }
}
