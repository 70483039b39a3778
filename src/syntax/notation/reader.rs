//! Reading a question in one notation: cutting it into context, term and type, and parsing each.

use chumsky::Parser;

use super::words::Words;
use super::{
    Form, Notation, Pairs, Question, Request, datum, functions, grammar, keywords, scheme, signs,
    summary, type_names, unread,
};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::grammar::{self as minhs, BoxedRule, Builder, Rule, Shared};
use crate::syntax::layout::Indentation;
use crate::syntax::parse::{Failure, Input, Signatures, read_items, run};
use crate::syntax::resolve::resolve;
use crate::syntax::token::{Lexeme, Token};
use crate::syntax::tree::*;

/// One attempt at a question.
pub struct Reader<'a> {
    words: Words<'a>,
    notation: Notation,
    request: Request<'a>,
    tree: Tree,
    /// Whether the term has turned out to be ML.
    is_ml: bool,
}

impl<'a> Reader<'a> {
    /// An attempt to read some tokens in a notation.
    pub fn new(
        source: &'a Source,
        lexemes: &[Lexeme],
        notation: Notation,
        request: Request<'a>,
    ) -> Reader<'a> {
        let mut words = Words::new(source, lexemes, request.names);
        if notation != Notation::Minhs {
            signs::translate(&mut words, request.form, notation);
        }
        let mut tree = Tree { vocabulary: request.names.vocabulary(), ..Tree::new(source) };
        tree.conventions.scopes_annotations = notation != Notation::Minhs;
        Reader { words, notation, request, tree, is_ml: false }
    }

    /// The question, with its names resolved.
    pub fn read(mut self) -> Result<Question, Failure> {
        if self.notation != Notation::Minhs
            && let Some(error) = unread::find(&self.words)
        {
            return Err(error.into());
        }
        let (mut type_, mut equations, mut substitutions) = (None, Vec::new(), Vec::new());
        match self.request.form {
            Form::Equations => equations = self.equations()?,
            Form::Substitutions => (substitutions, type_) = self.substitutions()?,
            _ => type_ = self.judgement()?,
        }
        let has = |token| self.words.lexemes.iter().any(|it| it.token == token);
        let signs = super::Signs {
            lambda: self.tree.source.text().contains('λ'),
            colon: has(Token::Colon)
                && !has(Token::HasType)
                && (type_.is_some() || has(Token::Turnstile) || self.notation != Notation::Minhs),
        };
        let Reader { tree, notation, request, is_ml, .. } = self;
        let mut question = Question {
            tree,
            type_,
            equations,
            substitutions,
            notation,
            signs,
            reading: None,
            brackets_functions: false,
        };
        let assumed = if notation == Notation::Minhs {
            Vec::new()
        } else {
            functions::provide(&mut question.tree, request, is_ml)
        };
        Failure::unless_empty(resolve(&mut question.tree))?;
        let found = type_names::interpret(&mut question, request)?;
        if notation != Notation::Minhs {
            question.reading = Some(summary::describe(&question, &found, &assumed));
        }
        question.tree.conventions.spellings = found.spellings;
        Ok(question)
    }

    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, &self.tree.source, span, message)
    }

    fn builder<'t>(&self) -> Builder<'t> {
        Builder::respelling(self.tree.clone(), self.words.respelt.clone())
    }

    /// Parses all of some tokens. The tree changes only if that succeeds.
    fn parse<'t, T>(&mut self, rule: impl Rule<'t, T>, input: &'t Input) -> Result<T, Failure> {
        let mut state = chumsky::extra::SimpleState(self.builder());
        let read =
            run(&rule, input, input.all(), &mut state).map_err(|failure| self.reworded(failure))?;
        Failure::unless_empty(state.0.diagnostics)?;
        self.tree = state.0.tree;
        Ok(read)
    }

    /// The advice that goes with a syntax error is about MinHS, so it would mislead in any other notation.
    fn reworded(&self, failure: Failure) -> Failure {
        let Some(found) = failure.stuck_at.filter(|_| self.notation != Notation::Minhs) else {
            return failure;
        };
        let notation =
            if self.notation == Notation::Scheme { "Scheme" } else { "a lecture's notation" };
        let what = match self.tree.source.slice(found) {
            "" => "it is unfinished".into(),
            text => format!("{} cannot stand here", quote(text)),
        };
        let error =
            self.error(found, format!("this cannot be read as MinHS or as {notation}: {what}"));
        Failure { diagnostics: vec![error.here("reading stopped here")], ..failure }
    }

    fn types<'t>(&self) -> BoxedRule<'t, TypeExprId> {
        if self.notation == Notation::Minhs { minhs::scheme().boxed() } else { grammar::type_() }
    }

    fn rules<'t>(&self) -> Shared<'t> {
        if self.notation == Notation::Minhs { Shared::minhs() } else { grammar::terms() }
    }

    fn equations(&mut self) -> Result<Pairs, Failure> {
        let input = Input::flat(&self.words.lexemes);
        let is_contexts =
            self.words.lexemes.iter().any(|it| matches!(it.token, Token::Colon | Token::HasType));
        if self.notation == Notation::Minhs || !is_contexts {
            return self.parse(minhs::equations(self.types()), &input);
        }
        let [left, right] = self.parse(grammar::two_contexts(), &input)?;
        let partner = |(name, _): &(Node<Name>, _), others: &[(Node<Name>, TypeExprId)]| {
            let message = || {
                format!(
                    "only one of the two contexts has {}, so no substitution makes them equal",
                    quote(&name.kind)
                )
            };
            let found = others.iter().find(|(other, _)| other.kind == name.kind);
            found
                .map(|(_, type_)| *type_)
                .ok_or_else(|| Failure::from(self.error(name.span, message())))
        };
        right.iter().try_for_each(|entry| partner(entry, &left).map(drop))?;
        left.iter().map(|entry| Ok((entry.1, partner(entry, &right)?))).collect()
    }

    fn substitutions(&mut self) -> Result<(Vec<Pairs>, Option<TypeExprId>), Failure> {
        let input = Input::flat(&self.words.lexemes);
        if self.notation == Notation::Minhs {
            return self.parse(minhs::substitutions(), &input);
        }
        let (mut before, type_, after) = self.parse(grammar::substitutions(), &input)?;
        // `○` goes from left to right. `∘` is composition of functions in some lectures, and `○` in others.
        let ring = self.words.lexemes.iter().find(|it| self.words.text(it) == "∘");
        match (ring, type_) {
            (Some(ring), None) => {
                let error =
                    self.error(ring.span, "lectures differ on which side of `∘` acts first");
                return Err(error
                    .advise("leave it out, and write the substitution that acts first on the left")
                    .into());
            }
            (Some(ring), Some(type_)) if ring.span < self.tree.types[type_].span => {
                before.reverse()
            }
            _ => {}
        }
        Ok(([before, after].concat(), type_))
    }

    /// `Γ |- e : T`, with whichever parts it has. Returns `T`.
    fn judgement(&mut self) -> Result<Option<TypeExprId>, Failure> {
        let turnstile = self.words.turnstile();
        if let Some(turnstile) = turnstile {
            self.context(turnstile)?;
        }
        let (start, end) = (turnstile.map_or(0, |at| at + 1), self.words.lexemes.len());
        let Some(colon) = self.colon_of_claim(start) else {
            if self.request.form == Form::Statement {
                let end =
                    self.words.lexemes.last().map_or(Span::default(), |lexeme| lexeme.span.after());
                let error = self
                    .error(end, "this statement claims no type")
                    .here("expected `::` and a type");
                return Err(error
                    .advise("a statement looks like `x :: Int |- x + 1 :: Int`")
                    .into());
            }
            return self.term(start..end, turnstile.is_none()).map(|()| None);
        };
        let (before, claim) = (self.tree.clone(), Input::flat(&self.words.lexemes[colon + 1..]));
        let stated = self
            .parse(self.types(), &claim)
            .and_then(|claim| self.term(start..colon, false).map(|()| claim));
        match stated {
            Ok(claim) => Ok(self.settle(claim)),
            Err(failure) if self.request.form == Form::Statement => Err(failure),
            // The colon was the term's own, as in `fun x : int -> x`.
            Err(failure) => {
                self.tree = before;
                self.term(start..end, turnstile.is_none())
                    .map(|()| None)
                    .map_err(|other| failure.furthest(other))
            }
        }
    }

    /// The claim, if it is one. `: □` claims nothing, and a command that takes no claim sees a signature.
    fn settle(&mut self, claim: TypeExprId) -> Option<TypeExprId> {
        match (self.request.form, &self.tree.types[claim].kind) {
            (Form::Statement, _) => Some(claim),
            (_, TypeExpr::Wildcard) => None,
            (Form::TermOrStatement, _) => Some(claim),
            _ => {
                let clause = &mut self.tree.bindings[self.tree.top[0]].clauses[0];
                clause.span = clause.span.to(self.tree.types[claim].outer);
                clause.body = self
                    .tree
                    .exprs
                    .add(Node::new(Expr::Annotated(clause.body, claim), clause.span));
                None
            }
        }
    }

    /// The colon that parts the term which starts at `start` from the type claimed for it.
    fn colon_of_claim(&self, start: usize) -> Option<usize> {
        let lexemes = &self.words.lexemes;
        let mut outermost = self.words.outermost(start..lexemes.len());
        outermost.retain(|&at| matches!(lexemes[at].token, Token::Colon | Token::HasType));
        let colon = *outermost.last()?;
        let is_claim = match (self.request.form, lexemes[colon].token) {
            (Form::Statement, _) => true,
            // With no `|-` in front, `\x -> x :: T` is MinHS, and gives the type of `x`.
            (Form::TermOrStatement, Token::HasType) if start > 0 => true,
            (_, Token::HasType) => false,
            (Form::Expression | Form::Term, _) if self.notation == Notation::Minhs => false,
            _ => {
                self.words.is_type(colon + 1..lexemes.len())
                    || (start > 0 && !self.words.is_value(colon + 1..lexemes.len()))
            }
        };
        is_claim.then_some(colon)
    }

    fn context(&mut self, end: usize) -> Result<(), Failure> {
        let mut lexemes = &self.words.lexemes[..end];
        if let [first, rest @ ..] = lexemes
            && rest.first().is_none_or(|next| next.token == Token::Comma)
        {
            match self.words.text(first) {
                "∅" | "Ø" | "ø" | "·" | "•" => lexemes = rest.get(1..).unwrap_or(rest),
                name if name.starts_with(['Γ', 'Δ']) => {
                    let error = self.error(
                        first.span,
                        format!("{} stands for assumptions that are not given", quote(name)),
                    );
                    return Err(error
                        .advise("write them out, as in `x : Int, f : a -> a |- …`, or leave it out")
                        .into());
                }
                _ => {}
            }
        }
        let input = Input::flat(lexemes);
        let rule = if self.notation == Notation::Minhs {
            minhs::assumptions().boxed()
        } else {
            grammar::context()
        };
        for (name, signature) in self.parse(rule, &input)? {
            self.tree.assume(name, signature);
        }
        Ok(())
    }

    /// An expression, or definitions if `may_define`.
    fn term(&mut self, range: std::ops::Range<usize>, may_define: bool) -> Result<(), Failure> {
        let may_define =
            may_define && matches!(self.request.form, Form::Term | Form::TermOrStatement);
        if self.notation == Notation::Scheme {
            let input = Input::flat(&self.words.lexemes[range]);
            let data = self.parse(datum::data(grammar::type_()), &input)?;
            return Ok(scheme::translate(&data, &mut self.tree, self.request.names, may_define)?);
        }
        let lexemes;
        (lexemes, self.is_ml) = match self.notation {
            Notation::Minhs => (self.words.lexemes[range].to_vec(), false),
            _ => keywords::translate(&mut self.words, range),
        };
        let input = Input::whole(&lexemes);
        match self.parse(minhs::question(&self.rules()), &input) {
            Ok(body) => {
                let binding = self.tree.bare(body);
                self.tree.top.push(binding);
                Ok(())
            }
            Err(failure) if may_define => {
                self.definitions(&lexemes).map_err(|other| failure.furthest(other))
            }
            Err(failure) => Err(failure),
        }
    }

    fn definitions(&mut self, lexemes: &[Lexeme]) -> Result<(), Failure> {
        let input = Input::program(&self.tree.source, lexemes, Indentation::Matters);
        let (parsed, failure) =
            read_items(self.builder(), &self.rules(), &input, Signatures::NeedDefinitions);
        if let Some(failure) = failure {
            return Err(self.reworded(failure));
        }
        Failure::unless_empty(parsed.diagnostics)?;
        if parsed.tree.top.iter().all(|&binding| parsed.tree.bindings[binding].is_bare()) {
            let error = self.error(Span::default(), "there is no expression or definition here");
            return Err(Failure { reached: 0, ..error.into() });
        }
        self.tree = parsed.tree;
        Ok(())
    }
}
