//! Renaming.
//!
//! The rename is made on a copy of the text, which is then parsed. It is allowed only if the copy
//! has the same structure, and every name in it still refers to the same definition.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::analysis::Typed;
use super::document::Document;
use super::importers::importers;
use super::mentions::{Mention, Mentions, Role, Symbol};
use super::reading::Reading;
use crate::blame::realigned;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Edit, Fix};
use crate::interpreter::Options;
use crate::source::{Source, Span};
use crate::syntax::scan;
use crate::syntax::token::{Lexeme, Token, lex};
use crate::syntax::tree::is_symbolic;

const MAIN_IS_SPECIAL: &str =
    "running the file prints `main`, so a rename to or from `main` would change what it does";

impl Document {
    /// The span of the name at an offset, or why it cannot be renamed.
    pub fn renamable(&mut self, offset: u32) -> Result<Span, String> {
        Ok(self.mention_to_rename(offset)?.span)
    }

    /// The edits that give the name at an offset a new spelling everywhere, or why that would
    /// change the program.
    pub fn rename(&mut self, offset: u32, new: &str) -> Result<Fix, String> {
        let mention = self.mention_to_rename(offset)?;
        let options = self.interpreter.options().clone();
        let typed = self.typed();
        let source = &typed.tree.source;
        let old = source.slice(mention.span);
        let new = checked_spelling(old, new)?;
        if typed.would_be_main(&mention, new) {
            return Err(MAIN_IS_SPECIAL.into());
        }

        if let Some(unparsed) = typed.unparsed_mention(old).or_else(|| typed.unparsed_mention(new))
        {
            return Err(format!(
                "line {} may mention {} or {}, but cannot be read",
                typed.line_of(unparsed),
                quote(old),
                quote(new)
            ));
        }
        if let Some(doubtful) = typed.doubtful_mention(&mention) {
            return Err(format!(
                "an error leaves it unclear whether the {} on line {} is this one",
                quote(old),
                typed.line_of(doubtful)
            ));
        }

        if typed.can_be_imported(&mention.symbol) {
            refuse_if_used_elsewhere(source, [old, new], &options)?;
        }

        let edits = typed.mentions.of_symbol(&mention.symbol).map(|it| Edit::replace(it.span, new));
        let fix = Fix::new(format!("rename {} to {}", quote(old), quote(new)), edits);
        // Other lines are moved only if the layout needs it.
        typed.keeping_meaning(fix.clone(), new).or_else(|_| {
            let aligned = realigned(source, &fix);
            typed.keeping_meaning(aligned, new)
        })
    }

    fn mention_to_rename(&mut self, offset: u32) -> Result<Mention, String> {
        if self.report.is_none() {
            return Err("the prelude cannot be changed".into());
        }
        let typed = self.typed();
        let mention = typed.mentions.at(offset);
        let mention = mention.ok_or("only a value, a constructor or a type can be renamed")?;
        let name = typed.tree.source.slice(mention.span);
        if typed.mentions.definition_of(&mention.symbol).is_none() {
            Err(format!("{} is not defined in this file", quote(name)))
        } else if typed.would_be_main(mention, name) {
            Err(MAIN_IS_SPECIAL.into())
        } else {
            Ok(mention.clone())
        }
    }
}

/// Only the document is edited. So a rename is refused if a file that imports it has the old name,
/// which would be lost, or the new one, which could be captured.
fn refuse_if_used_elsewhere(
    source: &Source,
    names: [&str; 2],
    options: &Options,
) -> Result<(), String> {
    for importer in importers(source, options) {
        let mut words = scan::words(importer.text()).map(|(_, word)| word.trim_matches('`'));
        if let Some(name) = words.find(|word| names.contains(word)) {
            let file = importer.path().and_then(Path::file_name).unwrap_or_default();
            return Err(format!(
                "{} imports this file and mentions {}, but a rename changes only this file",
                file.display(),
                quote(name)
            ));
        }
    }
    Ok(())
}

/// A new name without its brackets, if it is the same kind of token as the old one.
fn checked_spelling<'a>(old: &str, new: &'a str) -> Result<&'a str, String> {
    let new = new.trim();
    let new = new.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')).unwrap_or(new);
    let token = match lex(new)[..] {
        [only] if only.span.range().len() == new.len() => only.token,
        _ => Token::Invalid,
    };
    if token.is_keyword() {
        return Err(format!("{} is a keyword", quote(new)));
    }

    let (is_right, kind) = if is_symbolic(old) {
        let is_definable = !matches!(token, Token::Colon | Token::Backquoted);
        (token.is_operator() && is_definable, "an operator, such as `<+>`")
    } else if old.starts_with(char::is_uppercase) {
        (token == Token::Capital, "one word that starts with a capital")
    } else {
        (token == Token::Name, "one word that starts with a small letter")
    };
    if is_right { Ok(new) } else { Err(format!("the new name of {} must be {kind}", quote(old))) }
}

impl Typed<'_> {
    fn line_of(&self, span: Span) -> usize {
        self.tree.source.line_at(span.start).0
    }

    /// Whether a symbol that the text defines is one that an `import` of it could bring.
    fn can_be_imported(&self, symbol: &Symbol) -> bool {
        !matches!(symbol, Symbol::Variable(binder) if !self.is_top_level(*binder))
    }

    /// Whether a mention, if it had this name, would mean the `main` that running the file prints.
    fn would_be_main(&self, mention: &Mention, name: &str) -> bool {
        name == "main" && matches!(mention.symbol, Symbol::Variable(it) if self.is_top_level(it))
    }

    /// A place where a name is written in text that the parser skipped.
    fn unparsed_mention(&self, name: &str) -> Option<Span> {
        let Typed { tree, reading, .. } = *self;
        let types = reading.written_types();
        // Type variables, classes and modules are parsed, but they are not among the mentions.
        let is_in_declaration = |span: Span| {
            types.iter().any(|&it| tree.types[it].outer.contains(span))
                || tree.data.iter().any(|it| it.span.contains(span))
                || tree.directives.iter().any(|it| it.span.contains(span))
        };
        let is_unparsed = |lexeme: &&Lexeme| {
            let (text, span) = reading.name_in(lexeme);
            // An unclosed string or comment is one invalid token, which may hide code.
            if lexeme.token == Token::Invalid {
                return has_word(text, name);
            }
            if text != name || self.mentions.at(span.start).is_some_and(|it| it.span == span) {
                return false;
            }
            // Nor is the minus sign of a negation among them.
            let is_skipped = reading.mends.iter().any(|mend| mend.contains(span));
            is_skipped || (name != "-" && !is_in_declaration(span))
        };
        reading.lexemes.iter().find(is_unparsed).map(|lexeme| lexeme.span)
    }

    /// Another mention of the same spelling, which might mean the same but for an error. That is a
    /// second definition, or an unbound name in a definition whose syntax was repaired.
    fn doubtful_mention(&self, renamed: &Mention) -> Option<Span> {
        let Typed { tree, reading, mentions, .. } = *self;
        let has_error = |span: Span| reading.errors.contains(&span);
        let is_the_duplicate = mentions.definition_of(&renamed.symbol).is_some_and(has_error);
        let is_mended =
            |top| reading.mends.iter().any(|&mend| tree.bindings[top].span().contains(mend));

        let is_namesake = |other: &&Mention| {
            other.symbol != renamed.symbol
                && tree.source.slice(other.span) == tree.source.slice(renamed.span)
        };
        let is_doubtful = |other: &&Mention| match other.symbol {
            Symbol::Outer(_) => self.nesting.top_round(other.span).is_some_and(is_mended),
            _ => other.role == Role::Definition && has_error(other.span) && !is_the_duplicate,
        };
        mentions.all.iter().filter(is_namesake).find(is_doubtful).map(|other| other.span)
    }

    /// Passes on the edits of a rename if they keep the program's meaning, or says what changes.
    fn keeping_meaning(&self, fix: Fix, new: &str) -> Result<Fix, String> {
        let source = &self.tree.source;
        let renamed = Reading::new(&source.with_text(fix.apply(source.text())), self.scope);
        let renamed_mentions = Mentions::of(&renamed);
        let before = definitions_of_each(self.mentions);
        let after = definitions_of_each(&renamed_mentions);
        let new = quote(new);

        let has_new_error = renamed.errors.len() > self.reading.errors.len();
        let is_parsed_alike = self.reading.lexemes.len() == renamed.lexemes.len()
            && structure(self.reading, self.mentions) == structure(&renamed, &renamed_mentions);
        if before.len() != after.len() || (!is_parsed_alike && !has_new_error) {
            return Err(format!("with the name {new}, the text would be read differently"));
        }

        let all = &self.mentions.all;
        let changed = (0..all.len()).find(|&index| before[index] != after[index]);
        if has_new_error || changed.is_some_and(|index| all[index].role != Role::Use) {
            return Err(format!("{new} would be defined twice"));
        }
        let Some(changed) = changed else { return Ok(fix) };
        let line = self.line_of(all[changed].span);
        Err(match after[changed] {
            Some(captor) => format!(
                "{} on line {line} would be captured by the {new} on line {}",
                quote(source.slice(all[changed].span)),
                self.line_of(all[captor].span)
            ),
            None => format!("the name on line {line} would no longer be in scope"),
        })
    }
}

/// For each mention, the index of the mention that defines it.
fn definitions_of_each(mentions: &Mentions) -> Vec<Option<usize>> {
    let mut definitions = FxHashMap::default();
    for (index, mention) in mentions.all.iter().enumerate() {
        if mention.role == Role::Definition {
            definitions.entry(&mention.symbol).or_insert(index);
        }
    }
    mentions.all.iter().map(|mention| definitions.get(&mention.symbol).copied()).collect()
}

/// The range of tokens that each part, name and repair covers. A rename must not change these.
fn structure(reading: &Reading, mentions: &Mentions) -> Vec<(usize, usize)> {
    let parts = reading.nesting.parts.iter().map(|&part| reading.tree.span(part));
    let names = mentions.all.iter().map(|mention| mention.span);
    let spans = parts.chain(names).chain(reading.mends.iter().copied());
    spans.map(|span| (reading.tokens_before(span.start), reading.tokens_before(span.end))).collect()
}

/// Whether some text that cannot be lexed has a name in it as a whole word.
fn has_word(text: &str, name: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let is_whole = |at: usize| {
        !text[..at].ends_with(is_letter) && !text[at + name.len()..].starts_with(is_letter)
    };
    text.match_indices(name).any(|(at, _)| is_symbolic(name) || is_whole(at))
}
