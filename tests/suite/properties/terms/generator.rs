//! Makes a random term of a given type, by choosing a typing rule and reading it backwards.

use fastrand::Rng;

use super::syntax::{Binding, Pattern, Program, Qualifier, Term};
use super::types::{BOOL, Constructor, Data, Scheme, Substitution, Type, function, list};

/// Names of the prelude that a variable may take. Terms call some of them, and the others are what
/// an implementation might use for a range, a comprehension, a minus sign or a failed match.
const SHADOWED: [&str; 10] =
    ["not", "fst", "id", "const", "map", "enumFromTo", "concatMap", "negate", "otherwise", "error"];

/// The names for `data` types, each with those for its constructors. Some are the prelude's.
const DATA_NAMES: [(&str, [&str; 3]); 3] = [
    ("Tree", ["Leaf", "Node", "LT"]),
    ("Maybe", ["Just", "Nothing", "Perhaps"]),
    ("Shape", ["Dot", "Line", "Box"]),
];

/// Names with their schemes, innermost last.
type Scope = Vec<(String, Scheme)>;

fn apply(function: Term, arguments: impl Into<Vec<Term>>) -> Term {
    let arguments = arguments.into();
    if arguments.is_empty() { function } else { Term::Apply(function.into(), arguments) }
}

fn var(name: &str) -> Term {
    Term::Var(name.into())
}

/// The functions of the prelude that terms call. `not` and `fst` come first.
fn prelude() -> Scope {
    let [a, b] = &["a", "b"].map(|name| Type::Var(name.into()));
    let entry = |name: &str, parameters: &[&Type], result: &Type| {
        let parameters = parameters.iter().copied().cloned().collect();
        let variables = vec!["a".into(), "b".into()];
        (name.into(), Scheme { variables, parameters, result: result.clone() })
    };
    vec![
        entry("not", &[&BOOL], &BOOL),
        entry("fst", &[&Type::Data("*", vec![a.clone(), b.clone()])], a),
        entry("id", &[a], a),
        entry("const", &[a, b], a),
        entry("map", &[&Type::Function([a.clone(), b.clone()].into()), &list(a)], &list(b)),
    ]
}

/// A type variable of a polymorphic function whose body is being made.
struct TypeVariable {
    name: String,
    /// Whether a signature binds it, so that signatures inside the body can mention it.
    is_written: bool,
}

/// Makes random types, terms and programs.
pub struct Generator {
    /// The source of every choice.
    pub random: Rng,
    /// One term in this many is of the wrong type on purpose, if any is.
    pub slip_rate: Option<u32>,
    /// Whether terms may allocate enough to make the collector run.
    pub makes_garbage: bool,
    writes_signatures: bool,
    /// The variables that a term may use.
    scope: Scope,
    /// For each of these, some variable in `scope` has exactly that type.
    type_variables: Vec<TypeVariable>,
    data: Vec<Data>,
    /// The prelude's names that no variable has taken yet. Each is taken at most once, so one
    /// variable of a term never hides another.
    unshadowed: Vec<&'static str>,
    /// How many fresh names have been made.
    names: usize,
}

impl Generator {
    /// A generator whose choices all follow from the seed. Its terms have no signatures, and take
    /// only `not` and `fst` from the prelude.
    pub fn new(seed: u64) -> Generator {
        Generator {
            random: Rng::with_seed(seed),
            slip_rate: None,
            makes_garbage: false,
            writes_signatures: false,
            scope: prelude()[..2].to_vec(),
            type_variables: Vec::new(),
            data: Data::built_in(),
            unshadowed: Vec::new(),
            names: 0,
        }
    }

    /// A generator whose terms also have signatures, call more of the prelude and shadow it.
    pub fn full(seed: u64) -> Generator {
        Generator {
            writes_signatures: true,
            scope: prelude(),
            unshadowed: SHADOWED.into(),
            ..Generator::new(seed)
        }
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    fn fresh_name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    /// A name for a variable, which may be one of the prelude's.
    fn name(&mut self) -> String {
        if self.unshadowed.is_empty() || !self.one_in(4) {
            return self.fresh_name();
        }
        let index = self.random.usize(..self.unshadowed.len());
        self.unshadowed.swap_remove(index).into()
    }

    /// A type that nests at most `depth` deep.
    pub fn type_(&mut self, depth: u32, with_functions: bool) -> Type {
        let choice = self.random.u8(..if depth == 0 { 3 } else { 7 + u8::from(with_functions) });
        match choice {
            0 => match self.random.choice(&self.type_variables) {
                Some(variable) => Type::Var(variable.name.clone()),
                None => Type::Int,
            },
            1 => Type::Int,
            2 => BOOL,
            3..7 => {
                let data = self.random.choice(&self.data).unwrap();
                let (name, arity) = (data.name, data.parameters.len());
                let arguments = (0..arity).map(|_| self.type_(depth - 1, with_functions));
                Type::Data(name, arguments.collect())
            }
            _ => Type::Function([(); 2].map(|()| self.type_(depth - 1, true)).into()),
        }
    }

    /// Does some work with more type variables in scope.
    fn with_type_variables<T>(
        &mut self,
        names: &[String],
        is_written: bool,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.type_variables.len();
        let variables = names.iter().map(|name| TypeVariable { name: name.clone(), is_written });
        self.type_variables.extend(variables);
        let result = work(self);
        self.type_variables.truncate(outer);
        result
    }

    /// Decides whether to write a scheme down. It cannot be written if it has a free variable that
    /// no signature binds.
    fn signature(&mut self, scheme: &Scheme) -> Option<Scheme> {
        let is_bound = |name: &String| {
            scheme.variables.contains(name)
                || self.type_variables.iter().any(|it| it.is_written && it.name == *name)
        };
        let can_write = self.writes_signatures && scheme.body().all_variables(&is_bound);
        (can_write && self.random.bool()).then(|| scheme.clone())
    }

    fn constructors(&self, name: &str, arguments: &[Type]) -> Vec<Constructor> {
        self.data.iter().find(|data| data.name == name).unwrap().constructors_at(arguments)
    }

    /// A program whose `main` has no function in its value.
    pub fn program(&mut self, depth: u32) -> Program {
        let built_in = self.data.len();
        for (name, constructors) in DATA_NAMES {
            if !self.one_in(3) {
                self.declare(name, constructors);
            }
        }

        // A definition hides the prelude's name throughout the file, even above itself.
        let names: Vec<String> = (0..self.random.u8(1..4)).map(|_| self.name()).collect();
        self.scope.retain(|(name, _)| !names.contains(name));
        let mut functions = Vec::new();
        let mut schemes = Vec::new();
        for name in names {
            let (function, scheme) = self.polymorphic_function(&name, depth - 1);
            functions.push(function);
            self.scope.push((name.clone(), scheme.clone()));
            schemes.push((name, scheme));
        }
        self.random.shuffle(&mut functions);

        let type_ = self.type_(2, false);
        let main = self.uses(&schemes, &type_, depth);
        Program { types: self.data[built_in..].to_vec(), functions, schemes, main }
    }

    /// Adds a `data` type. It may be recursive, and need not be so at its own parameters.
    fn declare(&mut self, name: &'static str, constructors: [&'static str; 3]) {
        let parameters: Vec<String> = (0..self.random.u8(..3)).map(|_| self.fresh_name()).collect();
        let count = self.random.usize(1..=3);
        let constructors = self.with_type_variables(&parameters, true, |this| {
            let mut declared = Vec::new();
            for &constructor in &constructors[..count] {
                let mut fields: Vec<Type> =
                    (0..this.random.u8(..3)).map(|_| this.type_(1, false)).collect();
                if !declared.is_empty() && this.random.bool() {
                    let arguments = parameters.iter().map(|_| this.type_(0, false)).collect();
                    fields.push(Type::Data(name, arguments));
                }
                declared.push((constructor, fields));
            }
            declared
        });
        self.data.push(Data { name, parameters, constructors });
    }

    /// A term that may also use these variables.
    fn within(&mut self, variables: &[(String, Scheme)], type_: &Type, depth: u32) -> Term {
        self.with_variables(variables, |this| this.term(type_, depth))
    }

    fn with_variables(
        &mut self,
        variables: &[(String, Scheme)],
        make: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let outer = self.scope.clone();
        self.scope.retain(|(name, _)| variables.iter().all(|(new, _)| new != name));
        self.scope.extend_from_slice(variables);
        let term = make(self);
        self.scope = outer;
        term
    }

    fn terms(&mut self, types: &[Type], depth: u32) -> Vec<Term> {
        types.iter().map(|type_| self.term(type_, depth)).collect()
    }

    /// A term of this type that always ends, though perhaps in a division by zero.
    pub fn term(&mut self, type_: &Type, depth: u32) -> Term {
        if self.slip_rate.is_some_and(|rate| self.one_in(rate)) {
            return var(&self.random.choice(&self.scope).unwrap().0);
        }
        if (depth == 0 || self.one_in(5))
            && let Some(variable) = self.variable(type_)
        {
            return variable;
        }
        let Some(inner) = depth.checked_sub(1) else { return self.introduction(type_, 0) };
        let other = self.type_(2, true);
        match self.random.u8(..15) {
            0 => self.let_(&other, type_, inner),
            1 => {
                let parts = [&BOOL, type_, type_].map(|part| self.term(part, inner));
                Term::If(parts.into())
            }
            2 => {
                let parameters: Vec<Type> =
                    (0..self.random.u8(1..4)).map(|_| self.type_(1, true)).collect();
                let function = self.term(&function(&parameters, type_), inner);
                apply(function, self.terms(&parameters, inner))
            }
            3 => self.case(&other, type_, inner),
            4 => self.loops(&other, type_, inner),
            5 => self.polymorphic_let(type_, inner),
            6 | 7 if let Some(call) = self.call(type_, inner) => call,
            8 if self.signature(&type_.into()).is_some() => {
                Term::Annotated(self.term(type_, inner).into(), type_.clone())
            }
            9 if self.makes_garbage && self.one_in(3) => {
                Term::Churn(self.term(type_, inner).into())
            }
            _ => self.introduction(type_, inner),
        }
    }

    /// A variable that can be used at this type, if there is one.
    fn variable(&mut self, type_: &Type) -> Option<Term> {
        let fits = |(_, scheme): &&(String, Scheme)| {
            scheme.body().matches(type_, &scheme.variables, &mut Substitution::new())
        };
        let fitting: Vec<_> = self.scope.iter().filter(fits).collect();
        self.random.choice(fitting).map(|(name, _)| var(name))
    }

    /// A call of a named function that can give this type, if there is one.
    fn call(&mut self, type_: &Type, depth: u32) -> Option<Term> {
        let mut fitting = Vec::new();
        for (name, scheme) in &self.scope {
            let mut found = Substitution::new();
            if !scheme.parameters.is_empty()
                && scheme.result.matches(type_, &scheme.variables, &mut found)
            {
                fitting.push((name.clone(), scheme.clone(), found));
            }
        }
        let (name, scheme, found) = self.random.choice(fitting)?;
        let instance = self.instantiate(&scheme, found);
        Some(apply(var(&name), self.terms(&instance.parameters, depth)))
    }

    /// Replaces the variables of a scheme: some as `chosen` says, and the rest at random.
    fn instantiate(&mut self, scheme: &Scheme, mut chosen: Substitution) -> Scheme {
        for variable in &scheme.variables {
            chosen.entry(variable.clone()).or_insert_with(|| self.type_(1, true));
        }
        Scheme {
            variables: Vec::new(),
            parameters: scheme.parameters.iter().map(|it| it.substituted(&chosen)).collect(),
            result: scheme.result.substituted(&chosen),
        }
    }

    /// A term that builds a value of this type directly: a literal, an operation or a constructor.
    fn introduction(&mut self, type_: &Type, depth: u32) -> Term {
        const NUMBERS: [i64; 10] =
            [1, 2, -3, 7, 5, 0, (1 << 62) - 1, -(1 << 62), i64::MAX, 1 << 31];
        let is_leaf = depth == 0;
        match type_ {
            Type::Var(_) => self.variable(type_).unwrap(),
            Type::Int if is_leaf => Term::Int(self.random.choice(NUMBERS).unwrap().into()),
            Type::Int => self.operation(&["+", "-", "*", "+", "-", "/", "%"], type_, depth),
            Type::Data("Bool", _) if !is_leaf && self.one_in(3) => {
                self.operation(&["&&", "||"], type_, depth)
            }
            Type::Data("Bool", _) if !is_leaf => {
                self.operation(&["==", "/=", "<", "<=", ">", ">="], &Type::Int, depth)
            }
            Type::Data("[]", element) if element[0] == Type::Int && self.one_in(3) => {
                let first = self.random.i8(-2..3);
                let step = self.random.choice([1, 2, -1, -3]).unwrap();
                Term::Range(first, (step != 1).then_some(first + step), self.random.i8(-3..4))
            }
            Type::Data("[]", element) if !is_leaf && self.random.bool() => {
                self.comprehension(&element[0], depth - 1)
            }
            Type::Data(name, arguments) => {
                let mut constructors = self.constructors(name, arguments);
                // The later constructors of other types may be recursive.
                if is_leaf && !matches!(*name, "Bool" | "+") {
                    constructors.truncate(1);
                }
                let (constructor, fields) = self.random.choice(constructors).unwrap();
                apply(Term::Constructor(constructor), self.terms(&fields, depth))
            }
            Type::Function(_) => self.lambda(type_, depth),
        }
    }

    fn operation(&mut self, signs: &[&'static str], operand: &Type, depth: u32) -> Term {
        let sign = self.random.choice(signs).unwrap();
        Term::Operator(sign, [self.term(operand, depth), self.term(operand, depth)].into())
    }

    fn lambda(&mut self, type_: &Type, depth: u32) -> Term {
        let most = self.random.usize(1..=3);
        let mut parameters = Scope::new();
        let mut result = type_;
        while let Type::Function(sides) = result
            && parameters.len() < most
        {
            parameters.push((self.name(), (&sides[0]).into()));
            result = &sides[1];
        }
        Term::Lambda(names_in(&parameters), self.within(&parameters, result, depth).into())
    }

    /// A `let` that binds a variable at the one type `bound`.
    fn let_(&mut self, bound: &Type, type_: &Type, depth: u32) -> Term {
        let binding = Binding {
            name: self.name(),
            signature: self.signature(&bound.into()),
            parameters: Vec::new(),
            body: self.term(bound, depth),
        };
        let body = self.within(&[(binding.name.clone(), bound.into())], type_, depth);
        Term::Let(binding.into(), body.into())
    }

    /// A `let` whose function is used at several types.
    fn polymorphic_let(&mut self, type_: &Type, depth: u32) -> Term {
        let name = self.name();
        let (function, scheme) = self.polymorphic_function(&name, depth);
        let bound = [(name, scheme)];
        let twice = [bound.clone(), bound.clone()].concat();
        let body = self.with_variables(&bound, |this| this.uses(&twice, type_, depth));
        Term::Let(function.into(), body.into())
    }

    /// A term that calls each of some functions at random types, and may then use the results.
    fn uses(&mut self, functions: &[(String, Scheme)], type_: &Type, depth: u32) -> Term {
        let [(function, scheme), rest @ ..] = functions else { return self.term(type_, depth) };
        let instance = self.instantiate(scheme, Substitution::new());
        let call = apply(var(function), self.terms(&instance.parameters, 0));
        let name = self.fresh_name();
        let result = [(name.clone(), (&instance.result).into())];
        let body = self.with_variables(&result, |this| this.uses(rest, type_, depth));
        let binding = Binding { name, signature: None, parameters: Vec::new(), body: call };
        Term::Let(binding.into(), body.into())
    }

    /// A function with one or two type variables of its own, and its scheme. It has a parameter of
    /// each, or its body might need a value of that type and have none. Its type may also mention
    /// the variables of the functions round it, which must not be generalised with its own.
    fn polymorphic_function(&mut self, name: &str, depth: u32) -> (Binding, Scheme) {
        let variables: Vec<String> = (0..self.random.u8(1..3)).map(|_| self.fresh_name()).collect();
        let scheme = self.with_type_variables(&variables, false, |this| {
            let mut parameters: Vec<Type> = variables.iter().cloned().map(Type::Var).collect();
            parameters.extend((0..this.random.u8(..3)).map(|_| this.type_(1, true)));
            this.random.shuffle(&mut parameters);
            Scheme { variables: variables.clone(), parameters, result: this.type_(1, true) }
        });

        let signature = self.signature(&scheme);
        let parameters: Scope =
            scheme.parameters.iter().map(|type_| (self.name(), type_.into())).collect();
        let body = self.with_type_variables(&variables, signature.is_some(), |this| {
            this.within(&parameters, &scheme.result, depth)
        });
        (Binding { name: name.into(), signature, parameters: names_in(&parameters), body }, scheme)
    }

    /// A pattern of this type. Its variables are added to `bound`.
    fn pattern(&mut self, type_: &Type, bound: &mut Scope) -> Pattern {
        match type_ {
            Type::Int if self.random.bool() => Pattern::Int(self.random.i64(-3..3)),
            Type::Data(name, arguments) if !self.one_in(3) => {
                let constructors = self.constructors(name, arguments);
                let (constructor, fields) = self.random.choice(constructors).unwrap();
                let fields = fields.iter().map(|field| self.pattern(field, bound));
                Pattern::Constructor(constructor, fields.collect())
            }
            _ => {
                let name = self.name();
                bound.push((name.clone(), type_.into()));
                Pattern::Var(name)
            }
        }
    }

    fn case(&mut self, subject: &Type, type_: &Type, depth: u32) -> Term {
        let mut alternatives = Vec::new();
        for _ in 0..self.random.u8(1..3) {
            let mut bound = Scope::new();
            let pattern = self.pattern(subject, &mut bound);
            let guard = self.random.bool().then(|| self.within(&bound, &BOOL, depth));
            alternatives.push((pattern, guard, self.within(&bound, type_, depth)));
        }
        alternatives.push((Pattern::Var("_".into()), None, self.term(type_, depth)));
        Term::Case(self.term(subject, depth).into(), alternatives)
    }

    fn comprehension(&mut self, element: &Type, depth: u32) -> Term {
        let mut qualifiers = Vec::new();
        let mut bound = Scope::new();
        for _ in 0..self.random.u8(1..4) {
            let type_ = self.type_(1, false);
            qualifiers.push(match self.random.u8(..4) {
                0 => Qualifier::Guard(self.within(&bound, &BOOL, depth)),
                1 => {
                    let value = self.within(&bound, &type_, depth);
                    let name = self.name();
                    bound.push((name.clone(), (&type_).into()));
                    Qualifier::Let(name, value)
                }
                _ => {
                    let drawn = self.within(&bound, &list(&type_), depth.max(1));
                    Qualifier::Generator(self.pattern(&type_, &mut bound), drawn)
                }
            });
        }
        Term::Comprehension(self.within(&bound, element, depth).into(), qualifiers)
    }

    /// A `letrec` of one or two functions that count down: by tail calls, under `Cons`, or with
    /// work left after the call. With signatures they are polymorphic in their first two
    /// parameters, and call one another at other types. Without, those are of the type `state`.
    fn loops(&mut self, state: &Type, type_: &Type, depth: u32) -> Term {
        let scheme_at = |variables, state: &Type| {
            let parameters = vec![state.clone(), state.clone(), Type::Int];
            Scheme { variables, parameters, result: type_.clone() }
        };
        let variable = self.fresh_name();
        let signature = self.signature(&scheme_at(vec![variable.clone()], &Type::Var(variable)));
        let scheme = signature.clone().unwrap_or_else(|| scheme_at(Vec::new(), state));

        let names: Vec<String> = (0..self.random.u8(1..3)).map(|_| self.fresh_name()).collect();
        let mut functions = Vec::new();
        for (name, next) in names.iter().zip(names.iter().rev()) {
            let parameters: Scope =
                scheme.parameters.iter().map(|type_| (self.name(), type_.into())).collect();
            let body = self.with_type_variables(&scheme.variables, true, |this| {
                this.with_variables(&parameters, |this| {
                    this.countdown(&parameters[2].0, next, &scheme, depth.saturating_sub(1))
                })
            });
            functions.push(Binding {
                name: name.clone(),
                signature: signature.clone(),
                parameters: names_in(&parameters),
                body,
            });
        }

        let count = Term::Int(self.random.u8(..4).into());
        let start = apply(var(&names[0]), [self.term(state, depth), self.term(state, 0), count]);
        Term::LetRec(functions, start.into())
    }

    /// `if counter < 1 then … else … (next … … (counter - 1))`, where `next` has this scheme.
    fn countdown(&mut self, counter: &str, next: &str, scheme: &Scheme, depth: u32) -> Term {
        let and_one = |sign| Term::Operator(sign, [var(counter), Term::Int(1.into())].into());
        let instance = self.instantiate(scheme, Substitution::new());
        let mut arguments = self.terms(&instance.parameters[..2], depth);
        arguments.push(and_one("-"));
        let call = apply(var(next), arguments);
        let step = match &scheme.result {
            Type::Data("[]", element) => {
                apply(Term::Constructor("Cons"), [self.term(&element[0], depth), call])
            }
            Type::Int => Term::Operator("+", [self.term(&Type::Int, depth), call].into()),
            _ => call,
        };
        Term::If([and_one("<"), self.term(&scheme.result, depth), step].into())
    }
}

fn names_in(scope: &Scope) -> Vec<String> {
    scope.iter().map(|(name, _)| name.clone()).collect()
}
