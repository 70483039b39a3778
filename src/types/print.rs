//! Types as text that can be pasted back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::{Environment, Scope};
use super::head::{DataId, FUNCTION, LIST, PAIR, STRING, SUM};
use super::scheme::Scheme;
use super::store::Type;
use crate::diagnostic::words::shorten;
use crate::stack::deeper;
use crate::syntax::print::Tightness;
use crate::syntax::tree::Name;

/// The bytes that most types fit in.
const USUAL_LENGTH: usize = 64;

/// Writes types. All that one printer writes shares one naming of variables.
#[derive(Clone, Default)]
pub struct TypePrinter {
    /// Whether to write `∀ → ×`.
    pub unicode: bool,
    /// Whether unknowns are `?1`, `?2` rather than letters.
    pub numbered: bool,
    /// The most characters to write for one type.
    pub width: Option<usize>,
    /// Parts to write as `…`.
    pub elided: FxHashSet<Type>,
    /// Type constructors whose names mean something else where the text will stand.
    shadowed: FxHashSet<DataId>,
    /// The name of each variable that has been written.
    names: FxHashMap<Type, Name>,
    /// Those names, as a set.
    taken: FxHashSet<Name>,
    letters_used: usize,
    numbers_used: usize,
}

impl TypePrinter {
    /// A printer that names variables `a`, `b`, … and writes types in full.
    pub fn new(unicode: bool) -> TypePrinter {
        TypePrinter { unicode, ..TypePrinter::default() }
    }

    /// The same printer, cutting each type to `width` characters.
    pub fn within(self, width: usize) -> TypePrinter {
        TypePrinter { width: Some(width), ..self }
    }

    /// Gives the user's own variables in a type their names, before any letter can take them.
    pub fn reserve(&mut self, env: &Environment, type_: Type) {
        for variable in env.store.variables(type_) {
            if env.store.name(variable).is_some() {
                self.variable(env, variable);
            }
        }
    }

    /// Whether a variable has been given its name yet.
    pub fn has_named(&self, variable: Type) -> bool {
        self.names.contains_key(&variable)
    }

    /// Fixes what a variable is written as.
    pub fn set_name(&mut self, variable: Type, name: Name) {
        self.taken.insert(name.clone());
        self.names.insert(variable, name);
    }

    /// The name of a variable. Links are not followed, so a solved unknown keeps the name it had.
    pub fn variable(&mut self, env: &Environment, variable: Type) -> Name {
        if let Some(name) = self.names.get(&variable) {
            return name.clone();
        }
        let name = match env.store.name(variable) {
            Some(own) => self.first_free(own),
            None if self.numbered => self.next_unknown(),
            None => self.next_letter(),
        };
        self.set_name(variable, name.clone());
        name
    }

    /// The first of `a`, `a1`, `a2`, … that no variable is called, if `wanted` is `a`.
    pub fn first_free(&self, wanted: &Name) -> Name {
        let numbered = (1..).map(|number| Name::from(format!("{wanted}{number}")));
        std::iter::once(wanted.clone())
            .chain(numbered)
            .find(|name| !self.taken.contains(name))
            .unwrap_or_default()
    }

    fn next_letter(&mut self) -> Name {
        loop {
            let name = nth_name("abcdefghijklmnopqrstuvwxyz", self.letters_used);
            self.letters_used += 1;
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }

    fn next_unknown(&mut self) -> Name {
        loop {
            self.numbers_used += 1;
            let name = match self.unicode {
                true => nth_name("αβγδεζηθικμνξπρστυφχψω", self.numbers_used - 1),
                false => format!("?{}", self.numbers_used).into(),
            };
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }

    /// `a * b -> a`
    pub fn type_(&mut self, env: &Environment, type_: Type) -> String {
        self.at(env, type_, Tightness::Function)
    }

    /// A type in brackets, unless it can be an argument without.
    pub fn argument(&mut self, env: &Environment, type_: Type) -> String {
        self.at(env, type_, Tightness::Atom)
    }

    fn at(&mut self, env: &Environment, type_: Type, needed: Tightness) -> String {
        let mut out = String::with_capacity(USUAL_LENGTH);
        self.write(env, type_, needed, &mut out);
        self.cut(&mut out, 0);
        out
    }

    /// Cuts what has been written since `start` to the width.
    fn cut(&self, out: &mut String, start: usize) {
        if let Some(width) = self.width.filter(|&width| out.len() - start > width) {
            out.replace_range(start.., &shorten(&out[start..], width));
        }
    }

    /// Gives letters to the quantified variables of a scheme that have no name yet.
    pub fn name_quantified(&mut self, env: &Environment, scheme: Scheme) {
        let quantified = env.store.types(scheme.quantified);
        for &own in quantified.iter().filter(|&&variable| env.store.name(variable).is_some()) {
            self.variable(env, own);
        }
        for &variable in quantified {
            if !self.names.contains_key(&variable) {
                let letter = self.next_letter();
                self.set_name(variable, letter);
            }
        }
    }

    /// `forall a b. a * b -> a`
    pub fn scheme(&mut self, env: &Environment, scheme: Scheme) -> String {
        if !scheme.is_polymorphic() {
            return self.type_(env, scheme.body);
        }
        self.name_quantified(env, scheme);
        let mut out = String::with_capacity(USUAL_LENGTH);
        out.push_str(self.forall());
        for variable in env.store.types(scheme.quantified) {
            out.extend([&self.names[variable], " "]);
        }
        out.pop();
        self.cut(&mut out, self.forall().len());
        out + ". " + &self.type_(env, scheme.body)
    }

    /// The quantifier, ready for its first variable.
    pub fn forall(&self) -> &'static str {
        if self.unicode { "∀" } else { "forall " }
    }

    /// Like `scheme`, but the quantified variables are named afresh from `a`, and those names are
    /// free again afterwards. So a context reads `f :: forall a. a, g :: forall a. [a]`.
    pub fn closed_scheme(&mut self, env: &Environment, scheme: Scheme) -> String {
        let quantified = env.store.types(scheme.quantified);
        let letters_used = std::mem::take(&mut self.letters_used);
        let hidden: Vec<_> = quantified.iter().map(|variable| self.forget(*variable)).collect();
        let text = self.scheme(env, scheme);
        for (&variable, hidden) in quantified.iter().zip(hidden) {
            self.forget(variable);
            if let Some(name) = hidden {
                self.set_name(variable, name);
            }
        }
        self.letters_used = letters_used;
        text
    }

    /// Like `scheme`, for a local signature: a free variable that has no name yet is written `_`,
    /// and the quantified ones are named afresh from `a`.
    pub fn scheme_with_blanks(&mut self, env: &Environment, scheme: Scheme) -> String {
        let is_blank = |variable: &Type| {
            !self.names.contains_key(variable)
                && !env.store.types(scheme.quantified).contains(variable)
        };
        let blanks: Vec<Type> =
            env.store.variables(scheme.body).into_iter().filter(is_blank).collect();
        for &blank in &blanks {
            self.set_name(blank, "_".into());
        }
        self.letters_used = 0;
        let text = self.scheme(env, scheme);
        for blank in blanks {
            self.forget(blank);
        }
        text
    }

    /// From now on, writes `_` for a type whose name means something else in `scope`.
    pub fn hide_shadowed(&mut self, env: &Environment, scope: &Scope) {
        self.shadowed = env
            .data
            .iter()
            .filter(|(id, data)| scope.types.get(&data.name) != Some(id))
            .map(|(id, _)| id)
            .collect();
    }

    /// From now on, writes `[Char]` rather than `String`.
    pub fn spell_out_string(&mut self) {
        self.shadowed.insert(STRING);
    }

    /// Whether a type is to be written as `String`, the one synonym that is printed.
    fn is_written_as_string(&self, env: &Environment, type_: Type) -> bool {
        env.is_string(type_) && !self.shadowed.contains(&STRING) && !env.is_string_redefined()
    }

    /// Frees the name of a variable, and returns it.
    pub fn forget(&mut self, variable: Type) -> Option<Name> {
        self.names.remove(&variable).inspect(|name| _ = self.taken.remove(name))
    }

    fn write(&mut self, env: &Environment, type_: Type, needed: Tightness, out: &mut String) {
        let type_ = env.store.resolve(type_);
        // A character has at most four bytes, so the rest would be cut off anyway.
        if self.width.is_some_and(|width| out.len() / 4 > width) {
            return;
        }
        if self.elided.contains(&type_) {
            return out.push('…');
        }
        let Some((head, arguments)) = env.store.as_applied(type_) else {
            return out.push_str(&self.variable(env, type_));
        };
        if self.shadowed.contains(&head) {
            return out.push('_');
        }
        let tightness = match head {
            FUNCTION => Tightness::Function,
            PAIR | SUM => Tightness::SumOrProduct,
            _ if head == LIST || arguments.is_empty() => Tightness::Atom,
            _ => Tightness::Applied,
        };
        if tightness < needed {
            out.push('(');
        }
        deeper(|| match (head, arguments) {
            (FUNCTION, &[parameter, result]) => {
                self.write(env, parameter, Tightness::SumOrProduct, out);
                out.push_str(if self.unicode { " → " } else { " -> " });
                self.write(env, result, Tightness::Function, out);
            }
            (PAIR | SUM, &[left, right]) => {
                self.write(env, left, Tightness::Applied, out);
                let times = if self.unicode { " × " } else { " * " };
                out.push_str(if head == SUM { " + " } else { times });
                self.write(env, right, Tightness::Applied, out);
            }
            _ if self.is_written_as_string(env, type_) => out.push_str(&env.data[STRING].name),
            (LIST, &[element]) => {
                out.push('[');
                self.write(env, element, Tightness::Function, out);
                out.push(']');
            }
            _ => {
                out.push_str(&env.data[head].name);
                for &argument in arguments {
                    out.push(' ');
                    self.write(env, argument, Tightness::Atom, out);
                }
            }
        });
        if tightness < needed {
            out.push(')');
        }
    }
}

/// The name at an index in the series `a`, …, `z`, `a1`, …, `z1`, `a2`, ….
fn nth_name(alphabet: &str, index: usize) -> Name {
    let letters = alphabet.chars().count();
    let letter = alphabet.chars().skip(index % letters).take(1);
    match index / letters {
        0 => letter.collect(),
        round => letter.chain(round.to_string().chars()).collect(),
    }
}
