//! Going from a name to its definition, and to its other mentions.

use super::document::Document;
use super::mentions::{Mentions, Role, Symbol};
use super::reading::Reading;
use crate::source::{Source, Span};

/// Where a name is defined.
#[derive(Clone, Debug)]
pub struct Location {
    /// The text that defines it, unless that is the document itself.
    pub elsewhere: Option<Source>,
    /// The name in that text.
    pub span: Span,
}

/// One mention of a name in a document.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    /// The name.
    pub span: Span,
    /// Whether it is a use, rather than a part of the definition or its signature.
    pub is_use: bool,
}

impl Document {
    /// Where the name at an offset is defined. A built-in name, such as `Int`, has no such place.
    pub fn definition(&mut self, offset: u32) -> Option<Location> {
        let typed = self.typed();
        let symbol = &typed.mentions.at(offset)?.symbol;
        if let Some(span) = typed.mentions.definition_of(symbol) {
            return Some(Location { elsewhere: None, span });
        }

        let origin = typed.origin(symbol)?;
        let span = match symbol {
            // A constructor's origin is its type's, so its own place must be looked for.
            Symbol::Constructor(_) => {
                Mentions::of(&Reading::new(&origin.source, typed.scope)).definition_of(symbol)?
            }
            _ => origin.span,
        };
        Some(Location { elsewhere: Some(origin.source.clone()), span })
    }

    /// Every mention in the document of what the name at an offset means.
    pub fn references(&mut self, offset: u32) -> Vec<Reference> {
        let mentions = self.typed().mentions;
        let Some(mention) = mentions.at(offset) else { return Vec::new() };
        let others = mentions.of_symbol(&mention.symbol);
        others.map(|it| Reference { span: it.span, is_use: it.role == Role::Use }).collect()
    }
}
