//! Values as `show` and `eval` write them.

use num_bigint::Sign;

use super::form::{Constructor, Form};
use super::program::{OrStop, Program, Stop};
use super::term::Term;
use crate::syntax::literal::Literal;
use crate::types::environment::{CONS, MAKE_PAIR, NIL};
use crate::types::head::CHAR;
use crate::types::store::{GENERIC, Type};

/// A value as text.
#[derive(Default)]
pub struct Shown {
    /// The text.
    pub text: String,
    /// Whether it has an empty string that its line writes as `[]`. Only a type tells the two apart.
    pub has_unmarked_string: bool,
    /// Whether it has an empty list that is written `[]` because its type is not known.
    pub has_unknown_list: bool,
    /// Whether it has a function in it, so that the text is not MinHS.
    pub has_function: bool,
}

enum Task {
    Text(&'static str),
    /// A value, its type if that is known, and whether it needs brackets unless it is one word.
    Value(Term, Option<Type>, bool),
}

impl Program<'_> {
    /// A whole value.
    pub fn show(&mut self, value: &Term, type_: Option<Type>) -> OrStop<Shown> {
        self.show_start(Task::Value(value.clone(), type_, false), usize::MAX)
    }

    /// The start of a value, for a message.
    pub fn glimpse(&mut self, value: &Term, is_argument: bool) -> String {
        const ROOM: usize = 40;
        match self.show_start(Task::Value(value.clone(), None, is_argument), ROOM) {
            Ok(Shown { text, .. }) if text.len() > ROOM => {
                format!("{}…", &text[..text.floor_char_boundary(ROOM)])
            }
            Ok(shown) => shown.text,
            Err(_) => "…".into(),
        }
    }

    fn show_start(&mut self, first: Task, room: usize) -> OrStop<Shown> {
        let (mut shown, mut tasks) = (Shown::default(), vec![first]);
        while let Some(task) = tasks.pop().filter(|_| shown.text.len() <= room) {
            match task {
                Task::Text(text) => shown.text += text,
                Task::Value(value, type_, is_argument) => {
                    let parts = self.show_outside(&value, type_, is_argument, room, &mut shown)?;
                    tasks.extend(parts.into_iter().rev());
                }
            }
        }
        Ok(shown)
    }

    /// Writes the start of a value, and returns the rest of the work.
    fn show_outside(
        &mut self,
        value: &Term,
        type_: Option<Type>,
        is_argument: bool,
        room: usize,
        shown: &mut Shown,
    ) -> OrStop<Vec<Task>> {
        let value = self.finite(value)?;
        match &value.form {
            Form::Int(number) => {
                self.spend(value.size)?;
                let is_bracketed = is_argument && number.sign() == Sign::Minus;
                shown.text +=
                    &if is_bracketed { format!("({number})") } else { number.to_string() };
            }
            Form::Char(c) => shown.text += &Literal::Char(*c).to_string(),
            Form::Data(it) if it.id == NIL => self.show_empty(it, type_, shown),
            Form::Data(it) if it.id == CONS => return self.show_list(&value, type_, room, shown),
            Form::Data(it) => {
                let (is_pair, types) = (it.id == MAKE_PAIR, self.field_types(it, type_));
                let has_brackets = is_pair || (is_argument && it.arity > 0);
                shown.text += if has_brackets { "(" } else { "" };
                shown.text += if is_pair { "" } else { &self.outer.env.constructors[it.id].name };
                let mut tasks = Vec::new();
                for (index, field) in value.parts.iter().enumerate() {
                    tasks.push(Task::Text(if is_pair { ["", ", "][index] } else { " " }));
                    tasks.push(Task::Value(field.clone(), types.get(index).copied(), !is_pair));
                }
                tasks.extend(has_brackets.then_some(Task::Text(")")));
                return Ok(tasks);
            }
            _ => {
                (shown.text, shown.has_function) =
                    (std::mem::take(&mut shown.text) + "<function>", true)
            }
        }
        Ok(Vec::new())
    }

    /// A value with its constructor in view. Any knot that is met leads round a cycle.
    fn finite(&mut self, value: &Term) -> OrStop<Term> {
        self.spend(1)?;
        match value.form {
            Form::Knot => Err(Stop::Error(
                "this value contains itself, so printing it would never end".into(),
            )),
            _ => Ok(self.unroll(value)),
        }
    }

    fn show_empty(&mut self, nil: &Constructor, type_: Option<Type>, shown: &mut Shown) {
        let (store, element) = (&self.outer.env.store, self.element_type(type_));
        let is_string = element.is_some_and(|element| store.head(element) == Some(CHAR));
        let is_any = element
            .is_none_or(|it| store.head(it).is_none() && store.level(store.resolve(it)) == GENERIC);
        shown.has_unmarked_string |= is_string && nil.name != Constructor::EMPTY_STRING;
        shown.has_unknown_list |= is_any;
        shown.text += if is_string { "\"\"" } else { "[]" };
    }

    fn show_list(
        &mut self,
        list: &Term,
        type_: Option<Type>,
        room: usize,
        shown: &mut Shown,
    ) -> OrStop<Vec<Task>> {
        let (mut elements, mut rest) = (Vec::new(), list.clone());
        while matches!(&rest.form, Form::Data(it) if it.id == CONS) && elements.len() <= room {
            elements.push(rest.parts[0].clone());
            rest = self.finite(&rest.parts[1])?;
        }
        let is_proper =
            elements.len() > room || matches!(&rest.form, Form::Data(it) if it.id == NIL);
        let character =
            |element: &Term| if let Form::Char(c) = element.form { Some(c) } else { None };
        if let Some(text) =
            elements.iter().map(character).collect::<Option<String>>().filter(|_| is_proper)
        {
            shown.text += &Literal::Text(text.into()).to_string();
            return Ok(Vec::new());
        }
        // Only an ill-typed list can end in anything but `[]`.
        let [open, comma, close] = if is_proper { ["[", ", ", "]"] } else { ["(", " : ", ")"] };
        elements.extend((!is_proper).then_some(rest));
        let element_type = self.element_type(type_);
        let with_sign = |(index, element)| {
            [
                Task::Text(if index == 0 { open } else { comma }),
                Task::Value(element, element_type, false),
            ]
        };
        Ok(elements
            .into_iter()
            .enumerate()
            .flat_map(with_sign)
            .chain([Task::Text(close)])
            .collect())
    }

    fn element_type(&self, list: Option<Type>) -> Option<Type> {
        self.outer.env.store.as_applied(list?)?.1.first().copied()
    }

    /// The types of a constructor's fields, or none if the type of the whole is not known.
    fn field_types(&mut self, constructor: &Constructor, type_: Option<Type>) -> Vec<Type> {
        let env = &mut *self.outer.env;
        let declared = &env.constructors[constructor.id];
        let Some((_, arguments)) =
            type_.and_then(|it| env.store.as_applied(it)).filter(|it| it.0 == declared.data)
        else {
            return Vec::new();
        };
        let (parameters, arguments) = (&env.data[declared.data].parameters, arguments.to_vec());
        declared
            .fields
            .iter()
            .map(|&field| env.store.substitute(field, parameters, &arguments))
            .collect()
    }
}
