//! What `:info`, `:browse` and completion say about the names in scope.

use super::state::Interpreter;
use crate::diagnostic::printable;
use crate::source::Source;
use crate::syntax::fixity::{self, Fixity};
use crate::syntax::scan::Comments;
use crate::syntax::tree::{Name, is_symbolic};
use crate::types::environment::{Environment, GlobalId, Origin, Scope};
use crate::types::head::{DataId, FUNCTION, LIST, PAIR, SUM};
use crate::types::print::TypePrinter;

/// A line of `:browse`: a declaration or a signature, and its doc comment.
pub type Listing = (String, Option<String>);

/// Finds doc comments. It lexes each source once, however many of its names are asked about.
#[derive(Default)]
pub struct Docs {
    lexed: Vec<(Source, Comments)>,
}

impl Docs {
    /// The comment above a definition's signature, or else above the definition.
    pub fn of(&mut self, Origin { source, span, signature, .. }: &Origin) -> Option<String> {
        signature.iter().chain([span]).find_map(|place| self.above(source, place.start))
    }

    /// The words of the comments directly above the line that holds an offset.
    pub fn above(&mut self, source: &Source, offset: u32) -> Option<String> {
        let known = self.lexed.iter().position(|(lexed, _)| lexed.is(source));
        let index = known.unwrap_or_else(|| {
            self.lexed.push((source.clone(), Comments::of(source.text())));
            self.lexed.len() - 1
        });
        let (_, line) = source.line_at(offset);
        let comments = self.lexed[index].1.above(source.text(), line.start);

        let lines: Vec<&str> = comments
            .iter()
            .flat_map(|&comment| without_delimiters(source.slice(comment)).lines())
            .map(|line| line.trim_start_matches(['-', ' ', '|']).trim_end())
            .filter(|line| !line.is_empty())
            .collect();
        (!lines.is_empty()).then(|| printable(&lines.join(" ")))
    }
}

fn without_delimiters(comment: &str) -> &str {
    comment.strip_prefix("{-").and_then(|rest| rest.strip_suffix("-}")).unwrap_or(comment)
}

/// The lines that follow a name in `:info`: its doc comment, and where it is defined.
fn doc_and_place(origin: Option<&Origin>) -> String {
    let Some(origin) = origin else { return "\n  Built in.".into() };
    let doc = Docs::default().of(origin).map_or(String::new(), |doc| format!("\n  {doc}"));
    let (line, _) = origin.source.line_at(origin.span.start);
    format!("{doc}\n  Defined at {}:{line}.", printable(origin.source.name()))
}

/// A fixity as it is declared, such as `infixl 6 <+>`.
fn fixity_line(name: &str, fixity: Fixity) -> String {
    let quote = if is_symbolic(name) { "" } else { "`" };
    format!("{} {quote}{name}{quote}", fixity::declaration(fixity))
}

/// The fixity declarations of a scope, in the order of their names.
pub(super) fn fixity_lines(scope: &Scope) -> Vec<String> {
    let mut fixities = Vec::from_iter(&scope.vocabulary.fixities);
    fixities.sort_by_key(|(name, _)| *name);
    fixities.into_iter().map(|(name, fixity)| fixity_line(name, *fixity)).collect()
}

impl Environment {
    /// A type as it is declared: `data Maybe a = Nothing | Just a`, or `type Two a = a * a`.
    pub fn declaration(&self, id: DataId, mut printer: TypePrinter) -> String {
        let data = &self.data[id];
        let mut words = vec![data.name.to_string()];
        words.extend(data.parameters.iter().map(|&it| printer.variable(self, it).to_string()));
        let head = match id {
            LIST => "[a]".into(),
            PAIR | SUM | FUNCTION => format!("a {} b", data.name),
            _ => words.join(" "),
        };

        if let Some(expansion) = data.expansion {
            if data.name == "String" {
                printer.spell_out_string();
            }
            return format!("type {head} = {}", printer.type_(self, expansion));
        }

        let mut text = format!("data {head}");
        for (index, &constructor) in data.constructors.iter().enumerate() {
            let constructor = &self.constructors[constructor];
            text += &format!(" {} {}", if index == 0 { '=' } else { '|' }, constructor.name);
            for &field in &constructor.fields {
                text += &format!(" {}", printer.argument(self, field));
            }
        }
        text
    }
}

impl Interpreter {
    /// The declaration of a type.
    pub(super) fn declaration(&self, id: DataId) -> String {
        self.env.declaration(id, self.printer(None))
    }

    /// `name :: type`, with the type cut to `width` characters.
    pub(super) fn signature(&self, global: GlobalId, width: Option<usize>) -> String {
        let global = &self.env.globals[global];
        self.definition(&global.name, global.scheme, width).to_string()
    }

    /// The type, doc comment, place and fixity of everything that has this name.
    pub(crate) fn info(&self, name: &str, width: Option<usize>) -> Option<String> {
        let Interpreter { env, scope, .. } = self;
        let inside_brackets = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let name = inside_brackets.filter(|it| !it.is_empty()).unwrap_or(name).trim_matches('`');

        let mut paragraphs = Vec::new();
        if let Some(&global) = scope.values.get(name) {
            let origin = Some(&env.globals[global].origin);
            paragraphs.push(self.signature(global, width) + &doc_and_place(origin));
        }
        if let Some(&constructor) = scope.constructors.get(name) {
            let constructor = &env.constructors[constructor];
            paragraphs.push(format!(
                "{}\n  A constructor of `{}`.{}",
                self.definition(&name.into(), constructor.scheme, width),
                self.declaration(constructor.data),
                doc_and_place(env.data[constructor.data].origin.as_ref())
            ));
        }
        let built_in_fixity = fixity::built_in(name).filter(|_| !paragraphs.is_empty());

        // `+` and `*` name types too, but whoever asks about them means the functions.
        if let Some(&data) = scope.types.get(name)
            && !scope.values.contains_key(name)
        {
            paragraphs
                .push(self.declaration(data) + &doc_and_place(env.data[data].origin.as_ref()));
        }
        if let Some(fixity) = scope.vocabulary.fixities.get(name).copied().or(built_in_fixity) {
            paragraphs.push(fixity_line(name, fixity));
        }
        (!paragraphs.is_empty()).then(|| paragraphs.join("\n"))
    }

    /// The types, fixities and definitions that the user has put in scope.
    pub(crate) fn browse_own(&self, width: Option<usize>) -> Vec<Listing> {
        let mut own = self.scope.clone();
        own.types.retain(|name, id| self.base.types.get(name) != Some(id));
        own.values.retain(|name, id| self.base.values.get(name) != Some(id) && name != "it");
        self.browse(&own, width)
    }

    /// Those of the prelude that are not shadowed.
    pub(crate) fn browse_prelude(&self, width: Option<usize>) -> Vec<Listing> {
        let mut prelude = self.base.clone();
        prelude.types.retain(|name, id| self.scope.types.get(name) == Some(id));
        prelude.values.retain(|name, id| self.scope.values.get(name) == Some(id));
        self.browse(&prelude, width)
    }

    fn browse(&self, names: &Scope, width: Option<usize>) -> Vec<Listing> {
        let mut docs = Docs::default();
        let mut listings = Vec::new();

        let mut types: Vec<DataId> = names.types.values().copied().collect();
        types.sort_by_key(|data| data.index());
        for data in types {
            if let Some(origin) = &self.env.data[data].origin {
                listings.push((self.declaration(data), docs.of(origin)));
            }
        }

        listings.extend(fixity_lines(names).into_iter().map(|line| (line, None)));

        let mut values: Vec<GlobalId> = names.values.values().copied().collect();
        values.sort_by_key(|&global| self.env.globals[global].serial);
        for global in values {
            let doc = docs.of(&self.env.globals[global].origin);
            listings.push((self.signature(global, width), doc));
        }
        listings
    }

    /// Every name in scope that is not an operator, in alphabetical order.
    pub(crate) fn names(&self) -> Vec<String> {
        let Scope { values, constructors, types, .. } = &self.scope;
        let all = values.keys().chain(constructors.keys()).chain(types.keys());
        let mut names: Vec<String> =
            all.filter(|name| !is_symbolic(name)).map(Name::to_string).collect();
        names.sort();
        names.dedup();
        names
    }
}
