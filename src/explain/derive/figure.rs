//! Judgements as lines to draw. A long context, substitution or set of equations gets a name.

use rustc_hash::FxHashMap;

use super::{Derivations, Judgement};
use crate::explain::Rules;
use crate::render::page::Line;
use crate::render::proof::{Proof, Sheet};
use crate::stack::deeper;

/// The names that start with one letter, and what each stands for.
struct Names {
    letter: char,
    /// The number of each name, by the text that it stands for.
    numbers: FxHashMap<String, usize>,
    meanings: Vec<Line>,
}

impl Names {
    fn new(letter: char) -> Names {
        Names { letter, numbers: FxHashMap::default(), meanings: Vec::new() }
    }

    fn name(&self, number: usize) -> Line {
        Line::default().type_(format!("{}{number}", self.letter))
    }

    fn known(&self, line: &Line) -> Option<Line> {
        self.numbers.get(&line.plain()).map(|&number| self.name(number))
    }

    /// The name for a line. A new one is explained as `meaning`.
    fn name_for(&mut self, line: &Line, meaning: Line) -> Line {
        self.known(line).unwrap_or_else(|| {
            self.meanings.push(meaning);
            self.numbers.insert(line.plain(), self.meanings.len());
            self.name(self.meanings.len())
        })
    }

    fn legend(&self) -> impl Iterator<Item = Line> {
        (1..)
            .zip(&self.meanings)
            .map(|(number, meaning)| self.name(number).type_(" = ").then(meaning.clone()))
    }
}

struct Drafter<'a> {
    judgements: &'a [Judgement],
    rules: Rules,
    longest: usize,
    turnstile: &'static str,
    contexts: Names,
    substitutions: Names,
    constraints: Names,
}

/// Derivations to draw, with a name for whatever is longer than `longest` characters.
pub fn draft(derivations: &Derivations, rules: Rules, longest: usize, unicode: bool) -> Sheet {
    let [contexts, substitutions, constraints] = ['Γ', 'S', 'C'].map(Names::new);
    let turnstile = if unicode { "⊢ " } else { "|- " };
    let mut drafter = Drafter {
        judgements: &derivations.judgements,
        rules,
        longest,
        turnstile,
        contexts,
        substitutions,
        constraints,
    };
    let proofs = derivations.roots.iter().map(|&root| drafter.proof(root).0).collect();
    let legend = [&drafter.contexts, &drafter.substitutions, &drafter.constraints]
        .into_iter()
        .flat_map(Names::legend)
        .collect();
    Sheet { proofs, legend }
}

fn entries(context: &[(String, String)]) -> Line {
    Line::list(
        context
            .iter()
            .map(|(name, type_)| Line::default().code(name).type_(format!(" :: {type_}"))),
    )
}

impl Drafter<'_> {
    /// A context, or its name. One that adds a little to a named one is explained in terms of that.
    fn context(&mut self, context: &[(String, String)]) -> (Line, bool) {
        const MOST_ADDED: usize = 4;
        let line = entries(context);
        if line.width() <= self.longest {
            return (line, false);
        }
        let extended = (1..context.len()).rev().take(MOST_ADDED).find_map(|known| {
            Some(Line::list([
                self.contexts.known(&entries(&context[..known]))?,
                entries(&context[known..]),
            ]))
        });
        (self.contexts.name_for(&line, extended.unwrap_or_else(|| line.clone())), true)
    }

    /// The drawing for a judgement, and the equations or names of sets that it needs.
    fn proof(&mut self, index: usize) -> (Proof, Vec<Line>) {
        let Judgement {
            rule,
            context,
            expression,
            type_,
            premises,
            substitution,
            equations,
            remarks,
            ..
        } = &self.judgements[index];
        let (context, is_named) = self.context(context);
        let (mut premises, needed): (Vec<Proof>, Vec<Vec<Line>>) =
            premises.iter().map(|&premise| deeper(|| self.proof(premise))).unzip();
        for (after, remark) in remarks.iter().rev() {
            premises.insert(*after, Proof::remark(remark.clone()));
        }

        let substitution = substitution.as_ref().map(|it| {
            if it.width() > self.longest {
                self.substitutions.name_for(it, it.clone())
            } else {
                it.clone()
            }
        });
        let mut conclusion = match (substitution, context.width()) {
            (None, 0) => Line::default(),
            (None, _) => context.type_(" "),
            (Some(substitution), 0) => substitution.type_(" "),
            (Some(substitution), _) if is_named => substitution.type_(" ").then(context).type_(" "),
            (Some(substitution), _) => substitution.type_(" (").then(context).type_(") "),
        };
        conclusion =
            conclusion.type_(self.turnstile).code(expression).type_(format!(" :: {type_}"));

        let is_new = !equations.is_empty() || needed.iter().filter(|it| !it.is_empty()).count() > 1;
        let mut needed = [needed.concat(), equations.clone()].concat();
        let all = Line::list(needed.clone());
        if is_new && all.width() > self.longest {
            needed = vec![self.constraints.name_for(&all, all.clone())];
        }
        if self.rules == Rules::Constraints {
            conclusion = conclusion.type_(" | ").then(if needed.is_empty() {
                Line::default().type_("{}")
            } else {
                Line::list(needed.clone())
            });
        }
        (Proof { rule, conclusion, premises }, needed)
    }
}
