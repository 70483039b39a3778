//! What `:info`, `:browse` and completion say about the names in scope.

use super::state::Interpreter;
use crate::diagnostic::printable;
use crate::source::Source;
use crate::syntax::fixity::{self, Fixity};
use crate::syntax::tree::{Name, is_symbolic};
use crate::types::environment::{Environment, GlobalId, Origin, Scope};
use crate::types::head::{DataId, FUNCTION, LIST, PAIR, SUM};
use crate::types::print::TypePrinter;

/// The comment on the lines directly above the one that holds a byte.
fn comment_above(source: &Source, offset: u32) -> Option<String> {
    let above = &source.text()[..source.line_at(offset).1.start as usize];
    let mut lines: Vec<&str> =
        match above.strip_suffix('\n')?.trim_end_matches([' ', '\r']).strip_suffix("-}") {
            Some(inside) => inside.rsplit_once("{-")?.1.lines().rev().collect(),
            None => {
                above.lines().rev().map_while(|line| line.trim_start().strip_prefix("--")).collect()
            }
        };
    lines.reverse();
    let lines: Vec<&str> = lines
        .into_iter()
        .map(|line| line.trim_start_matches(['-', ' ', '|']).trim_end())
        .filter(|line| !line.is_empty())
        .collect();
    (!lines.is_empty()).then(|| printable(&lines.join(" ")))
}

impl Origin {
    /// The comment above the signature, or else above the definition.
    pub fn doc_comment(&self) -> Option<String> {
        self.signature
            .into_iter()
            .chain([self.span])
            .find_map(|span| comment_above(&self.source, span.start))
    }
}

/// The doc comment and the place of a definition, indented.
fn provenance(origin: Option<&Origin>) -> String {
    let Some(origin) = origin else { return "\n  Built in.".into() };
    let doc = origin.doc_comment().map_or(String::new(), |doc| format!("\n  {doc}"));
    format!(
        "{doc}\n  Defined at {}:{}.",
        printable(origin.source.name()),
        origin.source.position(origin.span.start).0
    )
}

/// `infixl 6 <+>`
fn fixity_line(name: &str, fixity: Fixity) -> String {
    let quote = if is_symbolic(name) { "" } else { "`" };
    format!("{} {quote}{name}{quote}", fixity::declaration(fixity))
}

/// The fixity declarations of a scope, in the order of their names.
pub(super) fn fixity_lines(scope: &Scope) -> Vec<String> {
    let mut fixities = Vec::from_iter(&scope.fixities);
    fixities.sort_by_key(|(name, _)| *name);
    fixities.into_iter().map(|(name, fixity)| fixity_line(name, *fixity)).collect()
}

impl Environment {
    /// `data Maybe a = Nothing | Just a`, `type Two a = a * a`
    pub fn declaration(&self, id: DataId, mut printer: TypePrinter) -> String {
        let env = self;
        let data = &env.data[id];
        data.parameters.iter().for_each(|&parameter| _ = printer.variable(env, parameter));
        let head = match id {
            LIST => "[a]".into(),
            PAIR | SUM | FUNCTION => format!("a {} b", data.name),
            _ => data.parameters.iter().fold(data.name.to_string(), |head, &parameter| {
                head + " " + &printer.variable(env, parameter)
            }),
        };
        if let Some(expansion) = data.expansion {
            if data.name == "String" {
                printer.spell_out_string();
            }
            return format!("type {head} = {}", printer.type_(env, expansion));
        }
        let constructors =
            data.constructors.iter().map(|&constructor| &env.constructors[constructor]).map(
                |constructor| {
                    constructor.fields.iter().fold(constructor.name.to_string(), |text, &field| {
                        text + " " + &printer.argument(env, field)
                    })
                },
            );
        let constructors = constructors.collect::<Vec<_>>().join(" | ");
        if constructors.is_empty() {
            format!("data {head}")
        } else {
            format!("data {head} = {constructors}")
        }
    }
}

impl Interpreter {
    /// The declaration of a type.
    pub(super) fn declaration(&self, id: DataId) -> String {
        self.env.declaration(id, self.printer(None))
    }

    fn signature(&self, global: GlobalId, width: Option<usize>) -> String {
        let global = &self.env.globals[global];
        self.definition(&global.name, global.scheme, width).to_string()
    }

    /// The type, doc comment, place and fixity of everything that has this name.
    pub(crate) fn info(&self, name: &str, width: Option<usize>) -> Option<String> {
        let (env, scope) = (&self.env, &self.scope);
        let name = name
            .strip_prefix('(')
            .and_then(|inside| inside.strip_suffix(')'))
            .filter(|inside| !inside.is_empty())
            .unwrap_or(name)
            .trim_matches('`');
        let value = scope.values.get(name).map(|&global| {
            self.signature(global, width) + &provenance(Some(&env.globals[global].origin))
        });
        let constructor =
            scope.constructors.get(name).map(|&id| &env.constructors[id]).map(|constructor| {
                let signature = self.definition(&name.into(), constructor.scheme, width);
                format!(
                    "{signature}\n  A constructor of `{}`.{}",
                    self.declaration(constructor.data),
                    provenance(env.data[constructor.data].origin.as_ref())
                )
            });
        let type_ = scope
            .types
            .get(name)
            .filter(|_| value.is_none())
            .map(|&data| self.declaration(data) + &provenance(env.data[data].origin.as_ref()));
        let built_in = fixity::built_in(name).filter(|_| value.is_some() || constructor.is_some());
        let fixity =
            scope.fixities.get(name).copied().or(built_in).map(|fixity| fixity_line(name, fixity));
        Some(
            [value, constructor, type_, fixity]
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join("\n"),
        )
        .filter(|text| !text.is_empty())
    }

    /// The types and definitions in scope, each with its doc comment: the user's own, or the prelude's.
    pub(crate) fn browse(&self, own: bool, width: Option<usize>) -> Vec<(String, Option<String>)> {
        let (env, Scope { types, values, .. }) = (&self.env, &self.scope);
        let mut types: Vec<DataId> = types
            .iter()
            .filter(|(name, id)| (self.base.types.get(*name) != Some(id)) == own)
            .map(|(_, id)| *id)
            .collect();
        let is_listed =
            |name: &Name, id| name != "it" && (self.base.values.get(name) != Some(id)) == own;
        let mut values: Vec<GlobalId> =
            values.iter().filter(|(name, id)| is_listed(name, *id)).map(|(_, id)| *id).collect();
        types.sort_by_key(|data| data.index());
        values.sort_by_key(|&global| env.globals[global].serial);
        let types = types.into_iter().filter_map(|data| {
            Some((self.declaration(data), env.data[data].origin.as_ref()?.doc_comment()))
        });
        types
            .chain(
                fixity_lines(if own { &self.scope } else { &self.base })
                    .into_iter()
                    .map(|line| (line, None)),
            )
            .chain(values.into_iter().map(|global| {
                (self.signature(global, width), env.globals[global].origin.doc_comment())
            }))
            .collect()
    }

    /// Every name in scope that is a word, in order.
    pub(crate) fn names(&self) -> Vec<String> {
        let Scope { values, constructors, types, .. } = &self.scope;
        let words = values
            .keys()
            .chain(constructors.keys())
            .chain(types.keys())
            .filter(|name| !is_symbolic(name));
        let mut names: Vec<String> = words.map(Name::to_string).collect();
        names.sort();
        names.dedup();
        names
    }
}
