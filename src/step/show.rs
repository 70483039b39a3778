//! Values as `show` and `eval` write them.

use num_bigint::Sign;

use super::kind::{ConstructorRef, TermKind};
use super::primitive::character;
use super::reducer::{OrStop, Reducer, Stop};
use super::term::Term;
use crate::syntax::literal::Literal;
use crate::types::environment::{CONS, MAKE_PAIR, NIL};
use crate::types::head::CHAR;
use crate::types::store::{GENERIC, Type};

/// A value as text.
#[derive(Default)]
pub struct ShownValue {
    /// The text.
    pub text: String,
    /// Whether it has an empty string that its term writes as `[]`. Only a type tells the two
    /// apart.
    pub has_unmarked_string: bool,
    /// Whether it has an empty list that is written `[]` because its type is not known.
    pub has_unknown_list: bool,
    /// Whether it has a function in it, so that the text is not MinHS.
    pub has_function: bool,
}

/// Something that is still to be printed. A stack of these takes the place of recursion.
enum ShowTask {
    Text(&'static str),
    /// A value, its type if that is known, and whether it is an argument and so may need brackets.
    Value(Term, Option<Type>, bool),
}

impl Reducer<'_> {
    /// The whole text of a value.
    pub fn show(&mut self, value: &Term, type_: Option<Type>) -> OrStop<ShownValue> {
        self.show_start(ShowTask::Value(value.clone(), type_, false), usize::MAX)
    }

    /// The start of a value, for a message.
    pub fn preview(&mut self, value: &Term, is_argument: bool) -> String {
        const ROOM: usize = 40;
        match self.show_start(ShowTask::Value(value.clone(), None, is_argument), ROOM) {
            Ok(ShownValue { text, .. }) if text.len() > ROOM => {
                format!("{}…", &text[..text.floor_char_boundary(ROOM)])
            }
            Ok(shown) => shown.text,
            Err(_) => "…".into(),
        }
    }

    /// Prints until the text is longer than `room` bytes.
    fn show_start(&mut self, first: ShowTask, room: usize) -> OrStop<ShownValue> {
        let mut shown = ShownValue::default();
        let mut tasks = vec![first];
        while let Some(task) = tasks.pop().filter(|_| shown.text.len() <= room) {
            match task {
                ShowTask::Text(text) => shown.text += text,
                ShowTask::Value(value, type_, is_argument) => {
                    let parts = self.show_outside(&value, type_, is_argument, room, &mut shown)?;
                    tasks.extend(parts.into_iter().rev());
                }
            }
        }
        Ok(shown)
    }

    /// Prints the outermost constructor of a value, and returns the tasks for the rest, in order.
    fn show_outside(
        &mut self,
        value: &Term,
        type_: Option<Type>,
        is_argument: bool,
        room: usize,
        shown: &mut ShownValue,
    ) -> OrStop<Vec<ShowTask>> {
        let value = self.finite(value)?;
        match &value.kind {
            TermKind::Int(number) => {
                self.spend(value.size)?;
                let is_bracketed = is_argument && number.sign() == Sign::Minus;
                shown.text +=
                    &if is_bracketed { format!("({number})") } else { number.to_string() };
            }
            TermKind::Char(c) => shown.text += &Literal::Char(*c).to_string(),
            TermKind::Data(it) if it.id == NIL => self.show_empty(it, type_, shown),
            TermKind::Data(it) if it.id == CONS => {
                return self.show_list(&value, type_, room, shown);
            }
            TermKind::Data(it) => {
                let is_pair = it.id == MAKE_PAIR;
                let types = self.field_types(it, type_);
                let has_brackets = is_pair || (is_argument && it.arity > 0);
                shown.text += if has_brackets { "(" } else { "" };
                shown.text += if is_pair { "" } else { &self.outer.env.constructors[it.id].name };
                let mut tasks = Vec::new();
                for (index, field) in value.parts.iter().enumerate() {
                    tasks.push(ShowTask::Text(if is_pair { ["", ", "][index] } else { " " }));
                    tasks.push(ShowTask::Value(field.clone(), types.get(index).copied(), !is_pair));
                }
                tasks.extend(has_brackets.then_some(ShowTask::Text(")")));
                return Ok(tasks);
            }
            _ => {
                shown.text += "<function>";
                shown.has_function = true;
            }
        }
        Ok(Vec::new())
    }

    /// A value with its outermost constructor in view. A knot means that the value contains itself,
    /// which is an error.
    fn finite(&mut self, value: &Term) -> OrStop<Term> {
        self.spend(1)?;
        match value.kind {
            TermKind::Knot => Err(Stop::Error(
                "this value contains itself, so printing it would never end".into(),
            )),
            _ => Ok(self.unroll(value)),
        }
    }

    fn show_empty(&mut self, nil: &ConstructorRef, type_: Option<Type>, shown: &mut ShownValue) {
        let store = &self.outer.env.store;
        let element = self.element_type(type_);
        let is_string = element.is_some_and(|element| store.head(element) == Some(CHAR));
        let is_any = element
            .is_none_or(|it| store.head(it).is_none() && store.level(store.resolve(it)) == GENERIC);
        shown.has_unmarked_string |= is_string && nil.name != ConstructorRef::EMPTY_STRING;
        shown.has_unknown_list |= is_any;
        shown.text += if is_string { "\"\"" } else { "[]" };
    }

    fn show_list(
        &mut self,
        list: &Term,
        type_: Option<Type>,
        room: usize,
        shown: &mut ShownValue,
    ) -> OrStop<Vec<ShowTask>> {
        let mut elements = Vec::new();
        let mut rest = list.clone();
        while matches!(&rest.kind, TermKind::Data(it) if it.id == CONS) && elements.len() <= room {
            elements.push(rest.parts[0].clone());
            rest = self.finite(&rest.parts[1])?;
        }
        let is_proper =
            elements.len() > room || matches!(&rest.kind, TermKind::Data(it) if it.id == NIL);
        let characters = elements.iter().map(|element| character(element).ok());
        if is_proper && let Some(text) = characters.collect::<Option<String>>() {
            shown.text += &Literal::Text(text.into()).to_string();
            return Ok(Vec::new());
        }

        // Only an ill-typed list can end in anything but `[]`.
        let [open, comma, close] = if is_proper { ["[", ", ", "]"] } else { ["(", " : ", ")"] };
        if !is_proper {
            elements.push(rest);
        }
        let element_type = self.element_type(type_);
        let mut tasks = Vec::new();
        for (index, element) in elements.into_iter().enumerate() {
            tasks.push(ShowTask::Text(if index == 0 { open } else { comma }));
            tasks.push(ShowTask::Value(element, element_type, false));
        }
        tasks.push(ShowTask::Text(close));
        Ok(tasks)
    }

    fn element_type(&self, list: Option<Type>) -> Option<Type> {
        self.outer.env.store.as_applied(list?)?.1.first().copied()
    }

    /// The types of a constructor's fields, or none if the type of the whole is not known.
    fn field_types(&mut self, constructor: &ConstructorRef, type_: Option<Type>) -> Vec<Type> {
        let env = &mut *self.outer.env;
        let declared = &env.constructors[constructor.id];
        let Some((_, arguments)) =
            type_.and_then(|it| env.store.as_applied(it)).filter(|it| it.0 == declared.data)
        else {
            return Vec::new();
        };
        let parameters = &env.data[declared.data].parameters;
        let arguments = arguments.to_vec();
        declared
            .fields
            .iter()
            .map(|&field| env.store.substitute(field, parameters, &arguments))
            .collect()
    }
}
