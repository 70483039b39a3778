//! Terms as the course writes them in its machines: `Apply (Recfun (f.x. Plus x 1)) 2`.

use num_bigint::Sign;

use super::abbreviations::Abbreviations;
use super::data::Cells;
use super::line::{BRIEF, too_deep, too_large};
use crate::diagnostic::words::shorten;
use crate::limits;
use crate::stack::deeper;
use crate::step::kind::{ConstructorRef, TermKind};
use crate::step::reducer::{OrStop, Reducer, Stop};
use crate::step::term::Term;
use crate::syntax::literal::Literal;
use crate::syntax::tree::{Name, standalone};
use crate::types::environment::{CONS, MAKE_PAIR, NIL};

/// Writes terms, frames and environments into a string.
pub struct AbstractSyntax<'w, 'a> {
    reducer: &'w Reducer<'a>,
    text: String,
    /// How many more levels of nesting may be written.
    levels: usize,
    /// The limit that was reached, if one was.
    stop: Option<Stop>,
    /// The names for environments and closure bodies, if those are to be abbreviated.
    abbreviations: Option<&'w mut Abbreviations>,
}

impl<'w, 'a> AbstractSyntax<'w, 'a> {
    /// A writer that has written nothing.
    pub fn new(reducer: &'w Reducer<'a>) -> Self {
        let levels = reducer.most_levels();
        AbstractSyntax { reducer, text: String::new(), levels, stop: None, abbreviations: None }
    }

    /// A writer that writes environments and long closure bodies by name.
    pub fn abbreviating(reducer: &'w Reducer<'a>, names: &'w mut Abbreviations) -> Self {
        AbstractSyntax { abbreviations: Some(names), ..AbstractSyntax::new(reducer) }
    }

    /// A term on its own, cut short if it is long.
    pub fn brief(term: &Term, reducer: &Reducer) -> String {
        let mut out = AbstractSyntax::new(reducer);
        out.term(term);
        shorten(&out.text, BRIEF)
    }

    /// Takes what has been written so far, unless it reached a limit.
    pub fn take(&mut self) -> OrStop<String> {
        self.stop.take().map_or(Ok(std::mem::take(&mut self.text)), Err)
    }

    /// Writes some text.
    pub fn put(&mut self, text: &str) {
        self.text += text;
    }

    /// Writes a term with no brackets round it.
    pub fn term(&mut self, term: &Term) {
        if self.levels == 0 || self.text.len() > limits::STEP_BYTES / 2 {
            self.stop.get_or_insert_with(if self.levels == 0 { too_deep } else { too_large });
            return;
        }
        self.levels -= 1;
        deeper(|| self.unchecked_term(term));
        self.levels += 1;
    }

    fn unchecked_term(&mut self, term: &Term) {
        if let Some(word) = self.word(term) {
            return self.put(&word);
        }
        match (&term.kind, &term.parts[..]) {
            (TermKind::Int(number), _) => self.put(&number.to_string()),
            (TermKind::Closure, [function, environment @ ..]) => {
                self.put("⟨⟨");
                for environment in environment {
                    self.around("", environment, ", ");
                }
                self.function(function, true);
                self.put("⟩⟩");
            }
            (TermKind::Lambda(_) | TermKind::Recfun(_), _) => {
                self.put(if let TermKind::Lambda(_) = term.kind { "Lam (" } else { "Recfun (" });
                self.function(term, false);
                self.put(")");
            }
            (TermKind::Clause, _) => {
                self.parameters(term);
                self.term(term.body());
            }
            (TermKind::Let { .. } | TermKind::Generator, [value, pattern, body]) => {
                let clause = Term::new(TermKind::Clause, [pattern.clone(), body.clone()]);
                let operator =
                    if let TermKind::Generator = term.kind { "Generator" } else { "Let" };
                self.node(operator, &[value.clone(), clause])
            }
            (TermKind::Define(group), _) => {
                self.put("LetRec");
                for (variable, definition) in group.variables.iter().zip(&term.parts) {
                    self.around(&format!(" ({} = ", standalone(&variable.name)), definition, ")");
                }
                self.node("", std::slice::from_ref(term.body()));
            }
            (TermKind::Fix(variable), [body]) => {
                self.around(&format!("Recfun ({}. ", variable.name), body, ")")
            }
            (TermKind::Cycle(id), [body]) => {
                self.around(&format!("Recfun ({}. ", self.reducer.definitions[*id].name), body, ")")
            }
            (TermKind::Annotated(type_), [inner]) => {
                self.around("", inner, &format!(" :: {type_}"))
            }
            (TermKind::Bind(variable), [inner]) => {
                self.around(&format!("{}@(", variable.name), inner, ")")
            }
            (TermKind::Extend(_), _) => self.environment(term),
            (kind, parts) => self.node(&operator(kind), parts),
        }
    }

    /// The text of a term that is a single word or literal, and so needs no brackets.
    fn word(&self, term: &Term) -> Option<String> {
        Some(match &term.kind {
            TermKind::Int(number) if number.sign() != Sign::Minus => number.to_string(),
            TermKind::Char(c) => Literal::Char(*c).to_string(),
            TermKind::Data(ConstructorRef { id: CONS | NIL, .. })
                if term
                    .parts
                    .first()
                    .is_none_or(|first| matches!(first.kind, TermKind::Char(_)))
                    && let cells = Cells::of(term, limits::TERM_SIZE)
                    && let Some(string) = cells.string().filter(|_| cells.are_all()) =>
            {
                string.to_string()
            }
            TermKind::Knot => return self.word(&term.parts[0]),
            _ if !term.parts.is_empty() => return None,
            TermKind::Var(variable) | TermKind::Bind(variable) => standalone(&variable.name),
            TermKind::Defined(id, _) => standalone(&self.reducer.definitions[*id].name),
            TermKind::Int(_) => return None,
            kind => operator(kind).into(),
        })
    }

    fn around(&mut self, before: &str, term: &Term, after: &str) {
        self.put(before);
        self.term(term);
        self.put(after);
    }

    fn operand(&mut self, term: &Term) {
        let is_word = matches!(term.kind, TermKind::Closure) || self.word(term).is_some();
        if is_word { self.term(term) } else { self.around("(", term, ")") }
    }

    /// `Plus a b`
    fn node(&mut self, operator: &str, operands: &[Term]) {
        self.put(operator);
        for operand in operands {
            self.put(" ");
            self.operand(operand);
        }
    }

    /// `f.x. e`, with a `|` before each further clause.
    fn function(&mut self, function: &Term, is_closure: bool) {
        if let TermKind::Recfun(variable) = &function.kind {
            self.put(&format!("{}.", standalone(&variable.name)));
        }
        for (index, clause) in function.parts.iter().enumerate() {
            self.put(if index > 0 { " | " } else { "" });
            self.parameters(clause);
            let mut body = self.aside(|this| this.term(clause.body()));
            if is_closure && let Some(names) = &mut self.abbreviations {
                body = names.name_body(body);
            }
            self.put(&body);
        }
    }

    /// The `x.y. ` in front of a clause's body.
    fn parameters(&mut self, clause: &Term) {
        for pattern in clause.before_body() {
            self.operand(pattern);
            self.put(".");
        }
        self.put(" ");
    }

    /// An environment that is not empty: its entries, or a name for them.
    fn environment(&mut self, environment: &Term) {
        let text = self.name_of(environment).unwrap_or_else(|| {
            let entries = self.aside(|this| this.entries(environment));
            match &mut self.abbreviations {
                Some(names) => names.name_environment(environment, &entries),
                None => entries,
            }
        });
        self.put(&text);
    }

    fn name_of(&self, environment: &Term) -> Option<String> {
        self.abbreviations.as_ref()?.of_environment(environment)
    }

    /// `x = v, y = w, η`, down to the empty environment or one that has a name.
    fn entries(&mut self, mut environment: &Term) {
        while let (TermKind::Extend(variable), [value, rest]) =
            (&environment.kind, &environment.parts[..])
            && self.name_of(environment).is_none()
        {
            self.around(&format!("{} = ", standalone(&variable.name)), value, ", ");
            environment = rest;
        }
        self.term(environment);
    }

    /// Returns what `write` writes, and leaves it out of the text.
    fn aside(&mut self, write: impl FnOnce(&mut Self)) -> String {
        let start = self.text.len();
        write(self);
        self.text.split_off(start)
    }
}

/// The word that a term of this kind starts with, such as `Plus`.
fn operator(kind: &TermKind) -> Name {
    Name::new_static(match kind {
        TermKind::Data(it) | TermKind::Constructor(it) => match it.id {
            NIL => "Nil",
            CONS => "Cons",
            MAKE_PAIR => "Pair",
            _ => return it.name.clone(),
        },
        TermKind::Unbound(name) => return name.clone(),
        TermKind::Primitive(primitive)
        | TermKind::Operation(primitive)
        | TermKind::Logical(primitive) => primitive.rule(),
        TermKind::Apply { .. } => "Apply",
        TermKind::Negate => "Negate",
        TermKind::If => "If",
        TermKind::Case => "Case",
        TermKind::Guards => "Guards",
        TermKind::Range(..) => "Range",
        TermKind::Filter => "Filter",
        TermKind::Empty => "•",
        TermKind::Hole => "□",
        _ => "_",
    })
}
