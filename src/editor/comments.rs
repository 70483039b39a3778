//! The doc comment of a name.

use super::analysis::Typed;
use super::mentions::Symbol;
use crate::source::Span;
use crate::syntax::token::Token;

impl Typed<'_> {
    /// The comment above a definition's signature, or else above the definition.
    pub fn doc(&mut self, symbol: &Symbol) -> Option<String> {
        let &Symbol::Variable(id) = symbol else {
            let origin = self.origin(symbol)?.clone();
            return self.docs.of(&origin);
        };
        let binder = &self.tree.binders[id];
        if binder.span.start == binder.span.end {
            return None;
        }
        let definition = binder.binding.map(|binding| self.tree.bindings[binding].span());
        for place in [self.reading.signature_of(id), definition].into_iter().flatten() {
            if self.leads_its_line(place)
                && let Some(doc) = self.docs.above(&self.tree.source, place.start)
            {
                return Some(doc);
            }
        }
        None
    }

    /// Whether a definition is the first on its line. A comment above `f x = let y = …` is about
    /// `f` and not `y`, but one above `where y = …` is about `y`.
    fn leads_its_line(&self, definition: Span) -> bool {
        match &self.reading.lexemes[..=self.reading.tokens_before(definition.start)] {
            [.., first] if first.starts_line => true,
            [.., before, _] => {
                before.starts_line
                    && matches!(before.token, Token::Let | Token::LetRec | Token::Where)
            }
            _ => false,
        }
    }
}
