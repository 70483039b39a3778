//! A text that is parsed despite its syntax errors, and ways to find what stands at a place in it.

use crate::interpreter::trust::Nesting;
use crate::source::{Source, Span};
use crate::syntax::mend::{Mended, parse_mended};
use crate::syntax::token::{Lexeme, Token};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Scope;

/// A tree, with the tokens that it was made of and the repairs that it needed.
pub struct Reading {
    /// The program.
    pub tree: Tree,
    /// Its parts and bindings.
    pub nesting: Nesting,
    /// Its tokens.
    pub lexemes: Vec<Lexeme>,
    /// The repairs: the span of each token that was skipped, and an empty span for each one added.
    pub mends: Vec<Span>,
    /// The places of the errors that no repair removes, such as a name that is defined twice.
    pub errors: Vec<Span>,
}

impl Reading {
    /// Parses a text, whatever is wrong with it. `outer` has the fixities that it imports.
    pub fn new(source: &Source, outer: &Scope) -> Reading {
        let Mended { tree, diagnostics, lexemes, mends } = parse_mended(source, &outer.vocabulary);
        let errors = diagnostics.iter().filter(|it| it.is_error()).map(|it| it.span).collect();
        Reading { nesting: Nesting::of(&tree), tree, lexemes, mends, errors }
    }

    /// The span of a part, with any brackets round it.
    pub fn outer(&self, part: Part) -> Span {
        match part {
            Part::Expr(expr) => self.tree.exprs[expr].outer,
            Part::Pattern(pattern) => self.tree.patterns[pattern].outer,
        }
    }

    /// The smallest expression or pattern that holds a place.
    pub fn part_round(&self, place: Span) -> Option<Part> {
        self.nesting.parts.iter().copied().rfind(|&part| self.outer(part).contains(place))
    }

    /// How many tokens start before an offset.
    pub fn tokens_before(&self, offset: u32) -> usize {
        self.lexemes.partition_point(|lexeme| lexeme.span.start < offset)
    }

    /// The tokens that start in a span.
    pub fn tokens_in(&self, span: Span) -> &[Lexeme] {
        &self.lexemes[self.tokens_before(span.start)..self.tokens_before(span.end.max(span.start))]
    }

    /// The name that a token spells and its span: for `` `div` `` that is `div`, and for `×`, `*`.
    pub fn name_in(&self, lexeme: &Lexeme) -> (&str, Span) {
        let Span { start, end } = lexeme.span;
        let span = match lexeme.token {
            Token::Star => return ("*", lexeme.span),
            Token::Backquoted => Span { start: start + 1, end: end - 1 },
            _ => lexeme.span,
        };
        (self.tree.source.slice(span), span)
    }

    /// An empty span at the start of a place, moved onto the code of its line if it is outside it.
    pub fn start_of_code(&self, place: Span) -> Span {
        let line = self.tokens_in(self.tree.source.line_at(place.start).1);
        let start = match (line.first(), line.last()) {
            (Some(first), Some(last)) => place.start.clamp(first.span.start, last.span.end),
            _ => place.start,
        };
        Span { start, end: start }
    }

    /// The `f, (+) ::` in front of the type of a signature.
    pub fn names_before(&self, signature: TypeExprId) -> Span {
        let end = self.tree.types[signature].outer.start;
        let mut before = &self.lexemes[..self.tokens_before(end)];
        // Each turn goes back over `::` or a comma, and over the name in front of that.
        while let [rest @ .., name, sign] = before
            && matches!(sign.token, Token::HasType | Token::Comma)
        {
            let rest_of_operator = if name.token == Token::CloseRound { 2 } else { 0 };
            before = &rest[..rest.len().saturating_sub(rest_of_operator)];
        }
        let start = self.lexemes.get(before.len()).map_or(end, |first| first.span.start.min(end));
        Span { start, end }
    }

    /// The whole signature of a variable, `f :: T`, if it has one.
    pub fn signature_of(&self, binder: BinderId) -> Option<Span> {
        let signature = self.tree.binders[binder].signature?;
        Some(self.names_before(signature).to(self.tree.types[signature].outer))
    }

    /// A constructor in a `data` declaration, with its fields.
    pub fn constructor_span(&self, name: &Node<Name>, fields: &[TypeExprId]) -> Span {
        fields.last().map_or(name.span, |&last| name.span.to(self.tree.types[last].outer))
    }

    /// The written types that are not inside other types.
    pub fn written_types(&self) -> Vec<TypeExprId> {
        let tree = &self.tree;
        let mut types = Vec::new();
        for data in &tree.data {
            types.extend(data.constructors.iter().flat_map(|(_, fields)| fields));
            types.extend(data.expansion);
        }
        for &part in &self.nesting.parts {
            match part {
                Part::Expr(it) if let Expr::Annotated(_, type_) = tree.exprs[it].kind => {
                    types.push(type_);
                }
                Part::Pattern(it) if let Pattern::Annotated(_, type_) = tree.patterns[it].kind => {
                    types.push(type_);
                }
                _ => {}
            }
        }
        types.extend(self.nesting.defined(tree).filter_map(|it| tree.binders[it].signature));
        types
    }
}
