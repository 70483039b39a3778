//! Parsing a question in one language: its context, its term and its claim.

use chumsky::extra::SimpleState;

use super::draft::{Draft, parts};
use super::languages::{Grammar, Language};
use super::ml_patterns::{Rules, is_either};
use super::question::{Form, Question, Request, Signs};
use super::rule::{self, Builder, Rule};
use super::terms::Block;
use super::words::{Gap, Kind, Word};
use super::{ml, scala, scheme, types};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::source::{Source, Span};
use crate::syntax::parse::read_term;
use crate::syntax::resolve::resolve;
use crate::syntax::tree::*;

/// Why a question could not be read in one language.
pub struct Stop {
    /// At least one error.
    pub diagnostics: Vec<Diagnostic>,
    /// How many bytes made sense.
    pub reached: u32,
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Stop {
        Stop { reached: error.span.end, diagnostics: vec![error] }
    }
}

/// The positions of the signs that cut the words of `Γ |- e : T` into three.
#[derive(Clone, Copy)]
pub struct Cuts {
    /// That of `|-`, if there is one.
    pub turnstile: Option<usize>,
    /// That of the colon before `T`, if the question is taken to claim a type.
    pub claim: Option<usize>,
}

/// One try at reading a question.
pub struct Reader<'a> {
    source: &'a Source,
    words: &'a [Word],
    language: &'static Language,
    request: Request<'a>,
    state: SimpleState<Builder>,
    definitions: Vec<BindingId>,
}

/// Some words with a space for each line break, so that a type's argument may be on the next line.
fn on_one_line(words: &[Word]) -> Vec<Word> {
    let gap = |word: &Word| if word.gap == Gap::Line { Gap::Space } else { word.gap };
    words.iter().map(|word| Word { gap: gap(word), ..word.clone() }).collect()
}

impl<'a> Reader<'a> {
    /// Gets ready to read the words of a source.
    pub fn new(
        source: &'a Source,
        words: &'a [Word],
        language: &'static Language,
        request: Request<'a>,
    ) -> Reader<'a> {
        let tree = Tree { vocabulary: request.names.vocabulary(), ..Tree::new(source) };
        let state = SimpleState(Builder::new(tree));
        Reader { source, words, language, request, state, definitions: Vec::new() }
    }

    /// Reads the question, with its words cut in one way.
    pub fn read(mut self, cuts: Cuts) -> Result<Draft, Stop> {
        let (words, names) = (self.words, self.request.names);
        let mut question = Question::new(Tree::new(self.source));
        match self.request.form {
            Form::Type => question.type_ = Some(self.parse(types::outer_type(names), words)?),
            Form::Equations => {
                // A line break starts the next equation, if it can.
                let read = self.parse(types::equations(names), words);
                let joined =
                    |stop| self.parse(types::equations(names), &on_one_line(words)).or(Err(stop));
                question.equations = read.or_else(joined)?;
            }
            Form::Substitutions => {
                (question.substitutions, question.type_) =
                    self.parse(types::substitutions(names), &on_one_line(words))?;
            }
            _ => question.type_ = self.statement(cuts)?,
        }
        let is_colon = |word: &&Word| word.is(": ::");
        let context = &words[..cuts.turnstile.unwrap_or(0)];
        let colon = context.iter().find(is_colon).or(cuts.claim.map(|at| &words[at]));
        question.signs = Signs {
            lambda: words.iter().any(|word| word.is("λ")),
            colon: colon.map_or(self.language.has_type == ":", |colon| colon.is(":")),
        };

        let Builder { mut tree, is_plain, .. } = self.state.0;
        if let Some(either) = parts(&tree).find(|&part| is_either(&tree, part)) {
            let message = "minhs reads an or-pattern only in a match, and with no variables";
            let error = Diagnostic::new(Code::Syntax, self.source, tree.span(either), message);
            return Err(error.advise("give each side its own arm").into());
        }
        let diagnostics = resolve(&mut tree);
        if let Some(first) = diagnostics.first() {
            return Err(Stop { reached: first.span.end, diagnostics });
        }
        let question = Question { tree, notation: self.language.notation, ..question };
        Ok(Draft::new(question, self.language, self.definitions, is_plain, self.request)?)
    }

    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, self.source, span, message)
    }

    /// The place just after the last word.
    fn end(&self) -> Span {
        self.words.last().map_or(Span::default(), |last| last.span.after())
    }

    /// Parses all of some words that are a type, or are made of types.
    fn parse<'t, T>(&mut self, rule: Rule<'t, T>, words: &'t [Word]) -> Result<T, Stop> {
        self.parse_in(None, rule, words)
    }

    /// Parses all of some words. A syntax error names the `language`, if there is one.
    fn parse_in<'t, T>(
        &mut self,
        language: Option<&Language>,
        rule: Rule<'t, T>,
        words: &'t [Word],
    ) -> Result<T, Stop> {
        let can_nest = |word: &&Word| match word.kind {
            Kind::Sign => !word.is(") ] } , ~ ="),
            _ => word.is(self.language.keywords),
        };
        if let Some(word) = words.iter().filter(can_nest).nth(limits::NESTING) {
            let limit = with_commas(limits::NESTING);
            let message = format!("this is too large: the limit is {limit} brackets and operators");
            let error = Diagnostic::new(Code::Limit, self.source, word.span, message);
            return Err(Stop { reached: 0, ..error.into() });
        }
        // A refused word may parse as the name of a type, as Scala's `Double` does.
        let is_refused = |word: &Word| {
            word.is_capital() && language.is_some_and(|it| it.refusal(&word.text).is_some())
        };
        let read = rule::parse(rule, words, &mut self.state);
        let read = read.and_then(|read| words.iter().position(is_refused).map_or(Ok(read), Err));
        let read = read.map_err(|at| self.syntax_error(language, words, at))?;
        self.state.refusal.take().map_or(Ok(read), |refusal| Err(refusal.into()))
    }

    fn syntax_error(&self, language: Option<&Language>, words: &[Word], at: usize) -> Stop {
        // The `#` of `#name` is read, and only the name is not.
        let at = if at > 0 && words[at - 1].is("#") { at - 1 } else { at };
        let end = words.last().map_or(self.end(), |last| last.span.after());
        let span = words.get(at).map_or(end, |word| word.span);
        let text = quote(self.source.slice(span));
        let problem = match words.get(at) {
            Some(_) => format!("{text} cannot stand here"),
            None => "it is unfinished".into(),
        };
        let Some(language) = language else {
            let error = self.error(span, format!("this cannot be read: {problem}"));
            return Stop { reached: span.start, ..error.here("reading stopped here").into() };
        };

        let title = language.notation.title();
        if let Some(what) = words.get(at).and_then(|word| language.refusal(&word.text)) {
            let message = format!("{text} cannot be read: minhs does not read {what} in {title}");
            // A refused keyword is a sign of the language, but a refused sign may be a slip.
            let reached = if words[at].kind == Kind::Name { span.end } else { span.start };
            return Stop { reached, ..self.error(span, message).into() };
        }
        let or_minhs = if self.request.notation.is_none() { "MinHS or as " } else { "" };
        let error =
            self.error(span, format!("this cannot be read as {or_minhs}{title}: {problem}"));
        Stop { reached: span.start, ..error.here("reading stopped here").into() }
    }

    /// Reads `Γ |- e : T`, with whichever parts it has. Returns `T`, if it is a claim.
    fn statement(&mut self, cuts: Cuts) -> Result<Option<TypeExprId>, Stop> {
        let (words, form) = (self.words, self.request.form);
        if let Some(turnstile) = cuts.turnstile {
            self.context(&words[..turnstile])?;
        }
        if form == Form::Statement && cuts.claim.is_none() {
            let error = self.error(self.end(), "this statement claims no type");
            let advice = "a statement looks like `x :: Int |- x + 1 :: Int`";
            return Err(error.here("expected `::` and a type").advise(advice).into());
        }
        self.term(cuts)?;
        let Some(colon) = cuts.claim else { return Ok(None) };
        let claim = &on_one_line(&words[colon + 1..]);
        let claim = self.parse(types::outer_type(self.request.names), claim)?;

        // `: □` claims nothing, and a command that takes no claim sees an annotation.
        let is_blank = matches!(self.state.tree.types[claim].kind, TypeExpr::Wildcard);
        if form == Form::Statement || (form == Form::TermOrStatement && !is_blank) {
            return Ok(Some(claim));
        }
        let builder = &mut self.state.0;
        let body = builder.tree.bindings[builder.tree.top[0]].clauses[0].body;
        let annotated = builder.annotated(body, Some(claim).filter(|_| !is_blank));
        builder.tree.top = builder.bare(annotated).bindings;
        builder.is_plain = false;
        Ok(None)
    }

    fn context(&mut self, words: &[Word]) -> Result<(), Stop> {
        if let [first, rest @ ..] = words
            && first.text.starts_with(['Γ', 'Δ'])
            && rest.first().is_none_or(|next| next.is(","))
        {
            let message =
                format!("{} stands for assumptions that are not given", quote(&first.text));
            let advice = "write them out, as in `x : Int, f : a -> a |- …`, or leave it out";
            return Err(self.error(first.span, message).advise(advice).into());
        }
        if !words.is_empty() {
            let words = &on_one_line(words);
            for (name, signature) in self.parse(types::context(self.request.names), words)? {
                self.state.tree.assume(name, signature);
            }
        }
        Ok(())
    }

    /// Reads the term between the cuts, and makes it the top level of the tree.
    fn term(&mut self, cuts: Cuts) -> Result<(), Stop> {
        let (language, names) = (self.language, self.request.names);
        let may_define = matches!(self.request.form, Form::Term | Form::TermOrStatement)
            && cuts.turnstile.is_none()
            && cuts.claim.is_none();
        let first = cuts.turnstile.map_or(0, |at| at + 1);
        let words = &self.words[first..cuts.claim.unwrap_or(self.words.len())];
        let letters;
        let (rule, words) = match language.grammar {
            Grammar::Minhs => return self.minhs_term(cuts, may_define),
            Grammar::Ml => (ml::term(Rules { language, names }, may_define), words),
            Grammar::Letters => {
                letters = self.letters(words);
                (ml::term(Rules { language, names }, false), &letters[..])
            }
            Grammar::Scheme => (scheme::term(names), words),
            Grammar::Scala => (scala::term(names), words),
        };
        let blocks = self.parse_in(Some(language), rule, words)?;
        self.top_level(blocks, may_define)
    }

    fn minhs_term(&mut self, cuts: Cuts, may_define: bool) -> Result<(), Stop> {
        let start = cuts.turnstile.map_or(0, |at| self.words[at].span.range().end);
        let end =
            cuts.claim.map_or(self.source.text().len(), |at| self.words[at].span.range().start);
        let mut tree = std::mem::replace(&mut self.state.tree, Tree::new(self.source));
        tree.conventions.has_typed_parameters = self.language.has_typed_parameters;
        let read = read_term(tree, start..end, may_define);
        self.state.tree =
            read.map_err(|it| Stop { diagnostics: it.diagnostics, reached: it.reached })?;
        Ok(())
    }

    /// The words of a term of the pure lambda calculus, with each name that is not in scope cut
    /// into its letters. Any other term is left as it is.
    fn letters(&self, words: &[Word]) -> Vec<Word> {
        let tree = &self.state.tree;
        let is_pure = words.iter().all(|word| word.kind == Kind::Name || word.is("λ . ( )"));
        let mut letters = Vec::new();
        for word in words {
            let is_known = self.request.names.has_value(&word.text)
                || self.language.reserves(&word.text)
                || tree.assumptions.iter().any(|&it| tree.binders[it].name == word.text);
            if !is_pure || is_known || !word.text.chars().all(char::is_lowercase) {
                letters.push(word.clone());
                continue;
            }
            let places = self.source.slice(word.span).char_indices();
            for (letter, (offset, written)) in word.text.chars().zip(places) {
                let start = word.span.range().start + offset;
                let span = Span::new(start..start + written.len_utf8());
                letters.push(Word { text: letter.to_string().into(), span, ..word.clone() });
            }
        }
        letters
    }

    /// Makes one expression of some blocks. Where only an expression is wanted, definitions may
    /// still come before it.
    fn top_level(&mut self, mut blocks: Vec<Block>, may_define: bool) -> Result<(), Stop> {
        let tree = &self.state.tree;
        let all: Vec<BindingId> = blocks.iter().flat_map(|block| block.bindings.clone()).collect();
        let spans = all.iter().map(|&binding| tree.bindings[binding].span());
        let whole = spans.clone().min().unwrap_or_default().to(spans.max().unwrap_or_default());
        let bare: Vec<&Binding> =
            all.iter().map(|&it| &tree.bindings[it]).filter(|it| it.is_bare()).collect();
        let ends_bare = all.last().is_some_and(|&last| tree.bindings[last].is_bare());

        let body = match bare[..] {
            _ if may_define && bare.len() < all.len() => {
                self.definitions = all;
                self.state.tuple(Vec::new(), whole.after())
            }
            [only] if ends_bare => {
                blocks.pop();
                only.clauses[0].body
            }
            [_, second, ..] => {
                let error =
                    self.error(second.span(), "expected one expression, but this is another");
                return Err(Stop { reached: second.span().start, ..error.into() });
            }
            _ => {
                let error = self.error(whole, "expected an expression, but this is a definition");
                return Err(Stop { reached: whole.start, ..error.into() });
            }
        };
        let nested = self.state.nest(blocks, body, whole);
        self.state.tree.top = self.state.bare(nested).bindings;
        Ok(())
    }
}
