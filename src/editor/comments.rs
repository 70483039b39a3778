//! Doc comments.

use super::analysis::Typed;
use super::names::Symbol;
use crate::source::Span;
use crate::syntax::token::Token;
use crate::syntax::tree::Binder;
use crate::types::environment::Origin;

impl Typed<'_> {
    /// The comment above a definition or its signature.
    pub fn doc(&self, symbol: &Symbol) -> Option<String> {
        let (env, scope) = (&*self.env, &self.analysis.scope);
        match symbol {
            Symbol::Outer(name) => env.globals[self.global(name)?].origin.doc_comment(),
            Symbol::Type(name) => env.data[*scope.types.get(name)?].origin.as_ref()?.doc_comment(),
            Symbol::Constructor(name) => env.data
                [env.constructors[*scope.constructors.get(name)?].data]
                .origin
                .as_ref()?
                .doc_comment(),
            Symbol::Variable(binder) => {
                let Binder { span, signature, binding, .. } = &self.tree.binders[*binder];
                let heads = signature.map(|it| self.reading.names_before(it)).into_iter();
                let mut heads = heads.chain(binding.map(|it| self.tree.bindings[it].span()));
                // A comment above `f x = let y = …` is about `f`.
                let starts_line = |head: &Span| match &self.reading.lexemes
                    [..=self.reading.tokens_before(head.start)]
                {
                    [.., first] if first.starts_line => true,
                    [.., word, _] => {
                        word.starts_line
                            && matches!(word.token, Token::Let | Token::LetRec | Token::Where)
                    }
                    _ => false,
                };
                let origin =
                    |span| Origin { source: self.tree.source.clone(), span, signature: None };
                (span.start < span.end).then(|| {
                    heads.find_map(|it| origin(Some(it).filter(starts_line)?).doc_comment())
                })?
            }
        }
    }
}
