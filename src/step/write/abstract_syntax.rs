//! Terms as the course writes them in its machines: `Apply (Recfun (f.x. Plus x 1)) 2`.

use num_bigint::Sign;

use super::data::Cells;
use super::{BRIEF, Written, too_deep, too_large};
use crate::diagnostic::words::shorten;
use crate::limits;
use crate::stack::deeper;
use crate::step::form::{Constructor, Form};
use crate::step::program::{OrStop, Program, Stop};
use crate::step::term::Term;
use crate::syntax::literal::Literal;
use crate::syntax::tree::{Name, standalone};
use crate::types::environment::{CONS, MAKE_PAIR, NIL};

/// Writes terms, frames and environments into a string.
pub struct AbstractSyntax<'w, 'a> {
    program: &'w Program<'a>,
    text: String,
    /// How many more levels there may be.
    levels: usize,
    stop: Option<Stop>,
}

impl<'w, 'a> AbstractSyntax<'w, 'a> {
    /// A writer that has written nothing.
    pub fn new(program: &'w Program<'a>) -> Self {
        AbstractSyntax { program, text: String::new(), levels: program.most_levels(), stop: None }
    }

    /// A term on its own, cut short if it is long.
    pub fn brief(term: &Term, program: &Program) -> String {
        let mut out = AbstractSyntax::new(program);
        out.term(term);
        shorten(&out.text, BRIEF)
    }

    /// What has been written.
    pub fn finish(self) -> OrStop<Written> {
        self.stop.map_or(Ok(Written { text: self.text, redex: None }), Err)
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
        deeper(|| self.form(term));
        self.levels += 1;
    }

    fn form(&mut self, term: &Term) {
        if let Some(word) = self.word(term) {
            return self.put(&word);
        }
        match (&term.form, &term.parts[..]) {
            (Form::Int(number), _) => self.put(&number.to_string()),
            (Form::Closure, [function, environment @ ..]) => {
                self.put("⟨⟨");
                environment.iter().for_each(|environment| self.around("", environment, ", "));
                self.function(function);
                self.put("⟩⟩");
            }
            (Form::Lambda(_) | Form::Recfun(_), _) => {
                self.put(if let Form::Lambda(_) = term.form { "Lam (" } else { "Recfun (" });
                self.function(term);
                self.put(")");
            }
            (Form::Clause, _) => self.binding(term.before_body(), term.body()),
            (Form::Let { .. } | Form::Generator, [value, pattern, body]) => {
                let clause = Term::new(Form::Clause, [pattern.clone(), body.clone()]);
                self.node(
                    if let Form::Generator = term.form { "Generator" } else { "Let" },
                    &[value.clone(), clause],
                )
            }
            (Form::Define(group), _) => {
                self.put("LetRec");
                for (variable, definition) in group.variables.iter().zip(&term.parts) {
                    self.around(&format!(" ({} = ", standalone(&variable.name)), definition, ")");
                }
                self.node("", std::slice::from_ref(term.body()));
            }
            (Form::Fix(variable), [body]) => {
                self.around(&format!("Recfun ({}. ", variable.name), body, ")")
            }
            (Form::Cycle(id), [body]) => {
                self.around(&format!("Recfun ({}. ", self.program.definitions[*id].name), body, ")")
            }
            (Form::Annotated(type_), [inner]) => self.around("", inner, &format!(" :: {type_}")),
            (Form::Bind(variable), [inner]) => {
                self.around(&format!("{}@(", variable.name), inner, ")")
            }
            (Form::Extend(variable), [value, rest]) => {
                self.around(&format!("{} = ", standalone(&variable.name)), value, ", ");
                self.term(rest);
            }
            (form, parts) => self.node(&operator(form), parts),
        }
    }

    /// The text of a term that never needs brackets, unless it is a closure.
    fn word(&self, term: &Term) -> Option<String> {
        Some(match &term.form {
            Form::Int(number) if number.sign() != Sign::Minus => number.to_string(),
            Form::Char(c) => Literal::Char(*c).to_string(),
            Form::Data(Constructor { id: CONS | NIL, .. })
                if term.parts.first().is_none_or(|first| matches!(first.form, Form::Char(_)))
                    && let cells = Cells::of(term, limits::TERM_SIZE)
                    && let Some(string) = cells.string().filter(|_| cells.are_all()) =>
            {
                string.to_string()
            }
            Form::Knot => return self.word(&term.parts[0]),
            _ if !term.parts.is_empty() => return None,
            Form::Var(variable) | Form::Bind(variable) => standalone(&variable.name),
            Form::Defined(id, _) => standalone(&self.program.definitions[*id].name),
            Form::Int(_) => return None,
            form => operator(form).into(),
        })
    }

    fn around(&mut self, before: &str, term: &Term, after: &str) {
        self.put(before);
        self.term(term);
        self.put(after);
    }

    fn operand(&mut self, term: &Term) {
        let is_word = matches!(term.form, Form::Closure) || self.word(term).is_some();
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
    fn function(&mut self, function: &Term) {
        if let Form::Recfun(variable) = &function.form {
            self.put(&format!("{}.", standalone(&variable.name)));
        }
        for (index, clause) in function.parts.iter().enumerate() {
            self.around(if index > 0 { " | " } else { "" }, clause, "");
        }
    }

    /// `x.y. e`
    fn binding(&mut self, patterns: &[Term], body: &Term) {
        for pattern in patterns {
            self.operand(pattern);
            self.put(".");
        }
        self.around(" ", body, "");
    }
}

/// The word that a form starts with.
fn operator(form: &Form) -> Name {
    Name::new_static(match form {
        Form::Data(it) | Form::Constructor(it) => match it.id {
            NIL => "Nil",
            CONS => "Cons",
            MAKE_PAIR => "Pair",
            _ => return it.name.clone(),
        },
        Form::Unbound(name) => return name.clone(),
        Form::Primitive(primitive) | Form::Operation(primitive) | Form::Logical(primitive) => {
            primitive.rule()
        }
        Form::Apply { .. } => "Apply",
        Form::Negate => "Negate",
        Form::If => "If",
        Form::Case => "Case",
        Form::Guards => "Guards",
        Form::Range(..) => "Range",
        Form::Filter => "Filter",
        Form::Empty => "•",
        Form::Hole => "□",
        _ => "_",
    })
}
