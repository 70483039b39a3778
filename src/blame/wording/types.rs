//! The two types of a conflict, written so that the difference shows.

use crate::blame::search::conflict::Conflict;
use crate::blame::search::kinds::Sort;
use crate::blame::search::recheck::Rechecker;
use crate::diagnostic::words::quote;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::head::{FUNCTION, LIST, PAIR, SUM};
use crate::types::print::TypePrinter;
use crate::types::store::Type;
use crate::types::unify::Clash;

/// Types longer than this have the parts that agree left out.
const LONG_TYPE: usize = 48;

/// What a type is, without the details that may have come from another place: "`Int`", "a list".
pub fn in_words(checker: &Rechecker, type_: Type, place: Part) -> String {
    let env = &*checker.program.env;
    match env.store.head(type_) {
        _ if place.as_expr().is_some() && Sort::of(&env.store, type_) == Sort::String => {
            "`String`".into()
        }
        Some(LIST) => "a list".into(),
        Some(PAIR) => "a pair".into(),
        Some(SUM) => "a sum".into(),
        Some(FUNCTION) => "a function".into(),
        Some(head) => quote(&env.data[head].name),
        None => "a type variable".into(),
    }
}

/// Writes the types of one conflict, with one name for each variable.
pub struct Writer<'a> {
    env: &'a Environment,
    conflict: &'a Conflict,
    printer: TypePrinter,
}

impl<'a> Writer<'a> {
    /// A writer that keeps the user's own names for their variables.
    pub fn new(env: &'a Environment, conflict: &'a Conflict, unicode: bool) -> Writer<'a> {
        let mut printer = TypePrinter::new(unicode).within(3 * LONG_TYPE);
        printer.reserve(env, conflict.needed);
        printer.reserve(env, conflict.found);
        Writer { env, conflict, printer }
    }

    /// A type in backquotes.
    pub fn quoted(&mut self, type_: Type) -> String {
        format!("`{}`", self.printer.type_(self.env, type_))
    }

    /// The found and the needed type. In long ones, what agrees is left out.
    pub fn both(&mut self) -> [String; 2] {
        let Conflict { found, needed, clash, .. } = *self.conflict;
        let full = [found, needed].map(|type_| self.quoted(type_));
        let Clash::Different(needed_part, found_part) = clash else { return full };
        if let Some([theirs, ours]) = self.namesakes() {
            let is_whole = self.env.store.resolve(found) == self.env.store.resolve(found_part);
            let name = self
                .env
                .store
                .head(found_part)
                .map(|head| format!("with {} ", quote(&self.env.data[head].name)));
            let name = name.filter(|_| !is_whole).unwrap_or_default();
            return [
                format!("{} ({name}{ours})", full[0]),
                format!("{} ({name}{theirs})", full[1]),
            ];
        }
        if full.iter().all(|text| text.len() <= LONG_TYPE) {
            return full;
        }
        self.elide_beside(found, found_part, &mut 500);
        self.elide_beside(needed, needed_part, &mut 500);
        let short = [found, needed].map(|type_| self.quoted(type_));
        self.printer.elided.clear();
        if short[0] == short[1] { full } else { short }
    }

    /// Has the printer write `…` for the parts of `type_` that are off the path down to `target`.
    /// Returns whether `target` is in `type_`.
    fn elide_beside(&mut self, type_: Type, target: Type, fuel: &mut usize) -> bool {
        let store = &self.env.store;
        *fuel = fuel.saturating_sub(1);
        if store.resolve(type_) == store.resolve(target) {
            return true;
        }
        let Some((_, parts)) = store.as_applied(type_).filter(|_| *fuel > 0) else { return false };
        let Some(&on_way) = parts.iter().find(|&&part| self.elide_beside(part, target, fuel))
        else {
            return false;
        };
        let is_compound = |part: Type| {
            store.as_applied(part).is_some_and(|(head, parts)| head != LIST && !parts.is_empty())
        };
        let beside = parts
            .iter()
            .map(|&part| store.resolve(part))
            .filter(|&part| part != store.resolve(on_way));
        self.printer.elided.extend(beside.filter(|&part| is_compound(part)));
        true
    }

    /// Points out the part that differs, where the eye would have to hunt for it.
    pub fn difference(&mut self) -> String {
        let Conflict { found, needed, clash: Clash::Different(needed_part, found_part), .. } =
            *self.conflict
        else {
            return String::new();
        };
        let store = &self.env.store;
        let [has, wants] = [found_part, needed_part].map(|part| self.quoted(part));
        let is_buried = store.resolve(found) != store.resolve(found_part)
            && self.quoted(found).len() + self.quoted(needed).len() > 30;
        if is_buried && has != wants && self.namesakes().is_none() {
            format!(", with {has} where {wants} is needed")
        } else {
            String::new()
        }
    }

    /// Where the needed and the found type are declared, if they are two types with one name.
    fn namesakes(&self) -> Option<[String; 2]> {
        let Clash::Different(left, right) = self.conflict.clash else { return None };
        let (left, right) = (
            &self.env.data[self.env.store.head(left)?],
            &self.env.data[self.env.store.head(right)?],
        );
        (left.name == right.name).then(|| {
            [left, right].map(|data| match &data.origin {
                Some(origin) => {
                    format!(
                        "from {}:{}",
                        origin.source.name(),
                        origin.source.position(origin.span.start).0
                    )
                }
                None => "built in".into(),
            })
        })
    }

    /// Why the two types differ, if writing them does not show it.
    pub fn explanation(&mut self) -> Option<String> {
        match self.conflict.clash {
            Clash::Infinite(unknown, whole) if self.env.store.is_unknown(unknown) => {
                let [unknown, whole] = [unknown, whole].map(|type_| self.quoted(type_));
                Some(format!(
                    "{unknown} would have to equal {whole}, and no type can contain itself"
                ))
            }
            Clash::Different(left, _) if self.namesakes().is_some() => {
                let name = quote(&self.env.data[self.env.store.head(left)?].name);
                Some(format!(
                    "there are two types called {name}; a new declaration makes a new type"
                ))
            }
            _ => None,
        }
    }
}
