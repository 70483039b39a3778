//! Reads a question, and then the lines of its answer in the same notation. Whatever the marker
//! needs from the rest of minhs, it gets here.

use rustc_hash::FxHashSet;

use super::convert::{Converter, FromStore};
use super::kernel::{Assumptions, Fault, Scheme, Spelling};
use super::lines;
use super::sheet::Exercise;
use crate::diagnostic::{Code, Diagnostic};
use crate::explain::{self, Rules, Settings, View, Viewer};
use crate::flags;
use crate::interpreter::{Interpreter, Query};
use crate::limits::{self, with_commas};
use crate::render::Style;
use crate::step::{Mode, Outcome, RecordedRun};
use crate::syntax::notation::{Form, Notation, Question, is_base_type};
use crate::syntax::tree::{Name, TypeExpr};

/// How much checking and stepping a sheet has asked for. Each run has a limit of its own, and this
/// keeps a sheet from making very many of them.
#[derive(Default)]
pub struct Effort(usize);

impl Effort {
    /// A run that reaches its limit counts as this many ordinary ones.
    const AT_LIMIT: usize = limits::SHEET_RUNS / 20;

    fn start_run(&mut self) -> Result<(), Fault> {
        self.0 += 1;
        if self.0 <= limits::SHEET_RUNS {
            return Ok(());
        }
        Err(Fault::Unreadable("this sheet has reached the limit on the work of marking it".into()))
    }

    /// The fault for a run that failed with some errors.
    fn refuse(&mut self, errors: Vec<Diagnostic>) -> Fault {
        if errors.iter().any(|error| error.code == Code::Limit) {
            self.0 += Effort::AT_LIMIT;
        }
        unreadable(errors)
    }
}

fn unreadable(errors: Vec<Diagnostic>) -> Fault {
    let first = errors.into_iter().find(Diagnostic::is_error);
    Fault::Unreadable(first.map(|error| error.message).unwrap_or_default())
}

/// Refuses a line that is too long to be anyone's working.
pub fn check_length(text: &str) -> Result<(), Fault> {
    if text.chars().nth(limits::SHEET_LINE).is_none() {
        return Ok(());
    }
    let limit = with_commas(limits::SHEET_LINE);
    Err(Fault::Unreadable(format!("it is too long: the limit on a line is {limit} characters")))
}

/// The most general typing of a question.
pub struct Principal {
    /// Its context, with the variables solved as the term needs them.
    pub context: Assumptions,
    /// Its type.
    pub scheme: Scheme,
}

impl Principal {
    /// Infers a question that is well typed.
    fn of(
        viewer: &mut Viewer,
        Question { tree, library, .. }: &Question,
    ) -> Result<Principal, Fault> {
        let inferred = viewer.infer_quietly(tree);
        let assumed =
            Vec::from_iter(tree.assumptions.iter().copied().filter(|it| !library.contains(it)));
        let result = tree.top.last().and_then(|&last| tree.bindings[last].binders().first());
        let result = *result.ok_or_else(|| Fault::Unreadable("it has no term".into()))?;

        let mut types = FromStore::new(viewer.env, viewer.scope);
        for &binder in assumed.iter().chain([&result]) {
            types.reserve_names(inferred.get(binder));
        }
        let scheme = types.scheme(inferred.get(result))?;
        let mut context = Vec::new();
        for binder in assumed {
            context.push((tree.binders[binder].name.clone(), types.scheme(inferred.get(binder))?));
        }
        Ok(Principal { context: Assumptions::new(context), scheme })
    }
}

/// One exercise's question, and the means to read its answer.
pub struct Reader<'a> {
    minhs: &'a mut Interpreter,
    effort: &'a mut Effort,
    /// The kind of exercise.
    pub view: View,
    /// What its flags ask for.
    pub settings: Settings,
    /// Whether it has `--working`, so that every step must be shown.
    pub needs_working: bool,
    /// The question.
    pub question: Question,
    /// How the question, and the lines read so far, write types.
    pub spelling: Spelling,
}

impl<'a> Reader<'a> {
    /// Reads the question of an exercise.
    pub fn new(
        minhs: &'a mut Interpreter,
        exercise: &Exercise,
        effort: &'a mut Effort,
    ) -> Result<Reader<'a>, Fault> {
        check_length(&exercise.question)?;
        let is_working = |word: &&str| word.trim_end() == "--working";
        let words = || exercise.arguments().split_inclusive([' ', '\t']);
        let needs_working = words().any(|word| is_working(&word));
        let arguments: String = words().filter(|word| !is_working(word)).collect();

        let view = exercise.view;
        let mut query =
            Query { view, settings: Settings::default(), style: Style::PLAIN, echo: None };
        let text = flags::question(&arguments, &mut query).map_err(Fault::Unreadable)?;
        let Settings { rules, second_text, stepping, .. } = &query.settings;
        if *rules != Rules::Declarative
            || second_text.is_some()
            || stepping.mode != Mode::Reductions
        {
            let message = "an exercise cannot have `--rules`, `--answer`, `--calls` or `--machine`";
            return Err(Fault::Unreadable(message.into()));
        }
        let question =
            minhs.read_exercise(&query, without_blank_claim(text)).map_err(unreadable)?;

        let is_ml = matches!(question.notation, Notation::Sml | Notation::Ocaml);
        let mut spelling = Spelling {
            is_ml,
            has_one_colon: is_ml || question.signs.colon || question.signs.lambda,
            is_minhs: question.reading.is_none(),
            ..Spelling::default()
        };
        note_spellings(&mut spelling, &question);
        Ok(Reader {
            minhs,
            effort,
            view,
            settings: query.settings,
            needs_working,
            question,
            spelling,
        })
    }

    /// Reads a line of the answer in the question's notation, or failing that in any other.
    pub fn read(&mut self, text: &str, form: Form) -> Result<Question, Fault> {
        check_length(text)?;
        let line = self.minhs.read_answer(text, form, None, Some(&self.question));
        let line =
            line.or_else(|errors| self.minhs.read_answer(text, form, None, None).or(Err(errors)));
        line.inspect(|line| note_spellings(&mut self.spelling, line)).map_err(unreadable)
    }

    /// Reads an expression that is written in MinHS, whatever the question is written in.
    pub fn read_minhs(&mut self, text: &str) -> Result<Question, Fault> {
        self.minhs
            .read_answer(text, Form::Expression, Some(Notation::Minhs), None)
            .map_err(unreadable)
    }

    /// Reads a line that is a type.
    pub fn read_scheme(&mut self, text: &str) -> Result<Scheme, Fault> {
        let line = self.read(text, Form::Type)?;
        let type_ = line.type_.ok_or_else(|| Fault::Unreadable("a type is needed here".into()))?;
        self.converter(&line).scheme(type_)
    }

    /// Reads a type that minhs has printed, and so that says nothing of how the sheet spells types.
    pub fn read_printed_scheme(&mut self, text: &str) -> Result<Scheme, Fault> {
        let spelling = self.spelling.clone();
        let scheme = self.read_scheme(text);
        self.spelling = spelling;
        scheme
    }

    /// Turns the parts of the question, or of a line, into the kernel's types and terms.
    pub fn converter<'c>(&'c self, read: &'c Question) -> Converter<'c> {
        let (env, scope) = self.minhs.definitions();
        Converter::new(read, &self.question, env, scope)
    }

    /// Whether a word is in the question, or is defined, so that it is not just a rule's name.
    pub fn has_meaning(&self, word: &str) -> bool {
        let (_, scope) = self.minhs.definitions();
        lines::words(self.question.tree.source.text()).any(|own| own == word)
            || scope.values.contains_key(word)
            || scope.constructors.contains_key(word)
            || scope.types.contains_key(word)
    }

    /// Whether a word at the end of a line can only be the name of a rule. `is_known` says whether
    /// minhs has a rule with some key. `(App)` and `T-Int` are names, but `[Int]` is a type, and a
    /// plain `add` may be a variable.
    pub fn is_only_name(&self, word: &str, is_known: impl Fn(&str) -> bool) -> bool {
        let has_prefix = ["T-", "E-", "U-"].iter().any(|prefix| word.contains(prefix));
        let is_marked = word.starts_with(['(', '[']) || word == "β";
        is_known(&lines::rule_key(word))
            && (has_prefix || (is_marked && !lines::words(word).any(|it| self.may_be_code(it))))
    }

    fn may_be_code(&self, word: &str) -> bool {
        self.has_meaning(word) || is_base_type(word) || ["true", "false", "nil"].contains(&word)
    }

    /// The most general typing of the question. It has none if it is ill typed, or is a statement
    /// that does not hold.
    pub fn principal(&mut self) -> Result<Option<Principal>, Fault> {
        self.effort.start_run()?;
        let found = self.minhs.view_if_typed(&self.question, &self.settings, |viewer, question| {
            Ok(Principal::of(viewer, question))
        });
        found.map_err(|errors| self.effort.refuse(errors))?.transpose()
    }

    /// The derivation that `derive` prints for the question, if it has one.
    pub fn derivation(&mut self) -> Result<Option<explain::Judgement>, Fault> {
        let found = self.minhs.view_if_typed(&self.question, &self.settings, |viewer, question| {
            viewer.derivation(question)
        });
        Ok(found.map_err(|errors| self.effort.refuse(errors))?.flatten())
    }

    /// The first steps of evaluating a term.
    pub fn run(&mut self, term: &Question) -> Result<RecordedRun, Fault> {
        self.effort.start_run()?;
        let run = self.minhs.run_for_marking(term, self.settings.stepping);
        let run = run.map_err(|errors| self.effort.refuse(errors))?;
        if let Outcome::Unfinished(_) = run.outcome {
            self.effort.0 += Effort::AT_LIMIT;
        }
        Ok(run)
    }
}

/// `|- e : ?` asks for the type, just as `e` does.
fn without_blank_claim(question: &str) -> &str {
    let before_blank = question.strip_suffix('?').map(str::trim_end);
    before_blank.filter(|it| it.ends_with(':')).map_or(question, |it| it.trim_end_matches(':'))
}

/// Notes how a text writes each type variable and base type, such as `'a` and `int`.
fn note_spellings(spelling: &mut Spelling, read: &Question) {
    let tree = &read.tree;
    let library: FxHashSet<_> = read.library.iter().map(|&it| tree.binders[it].span).collect();
    for (_, node) in tree.types.iter().filter(|(_, node)| !library.contains(&node.span)) {
        let text = tree.source.slice(node.span);
        let name: &Name = match &node.kind {
            TypeExpr::Var(name) => name,
            TypeExpr::Apply(name, arguments) if arguments.is_empty() => name,
            TypeExpr::Apply(name, _) => {
                spelling.is_ml |= name == "[]" && text.ends_with(" list");
                spelling.is_unicode |= name == "->" && text.contains('→');
                continue;
            }
            _ => continue,
        };
        if !text.contains(char::is_whitespace) && !text.is_empty() {
            spelling.names.entry(name.clone()).or_insert_with(|| text.into());
        }
    }
}
