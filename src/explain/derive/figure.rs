//! Writes judgements as lines to draw. A long context, substitution or set of equations is given a
//! short name, such as `Γ1`, which a legend explains.

use rustc_hash::FxHashMap;

use super::judgement::Judgement;
use crate::explain::signs::Signs;
use crate::explain::written::Typing;
use crate::render::page::{Face, Line};
use crate::render::proof::{Figure, Proof};
use crate::stack::deeper;

/// Derivations to draw, with a name for whatever is longer than `longest` characters.
pub fn draft(roots: &[Judgement], longest: usize, unicode: bool, signs: Signs) -> Figure {
    let mut drafter = Drafter {
        longest,
        turnstile: if unicode { "⊢ " } else { "|- " },
        signs,
        contexts: Abbreviations::new('Γ'),
        substitutions: Abbreviations::new('S'),
        constraints: Abbreviations::new('C'),
    };
    let proofs = roots.iter().map(|root| drafter.proof(root).0).collect();
    let all = [&drafter.contexts, &drafter.substitutions, &drafter.constraints];
    let legend = all.into_iter().flat_map(Abbreviations::legend).map(|line| drafter.respelt(line));
    Figure { proofs, legend: legend.collect() }
}

/// The names that start with one letter, and what each stands for.
struct Abbreviations {
    letter: char,
    /// The number of each name, by the text that it stands for.
    numbers: FxHashMap<String, usize>,
    meanings: Vec<Line>,
}

impl Abbreviations {
    fn new(letter: char) -> Abbreviations {
        Abbreviations { letter, numbers: FxHashMap::default(), meanings: Vec::new() }
    }

    fn name(&self, number: usize) -> Line {
        Line::default().type_(format!("{}{number}", self.letter))
    }

    /// The name that a line has been given, if any.
    fn known(&self, line: &Line) -> Option<Line> {
        self.numbers.get(&line.plain()).map(|&number| self.name(number))
    }

    /// The name for a line. If it is new, the legend explains it as `meaning`.
    fn name_for(&mut self, line: &Line, meaning: Line) -> Line {
        self.known(line).unwrap_or_else(|| {
            self.meanings.push(meaning);
            self.numbers.insert(line.plain(), self.meanings.len());
            self.name(self.meanings.len())
        })
    }

    fn legend(&self) -> impl Iterator<Item = Line> {
        let line =
            |(number, meaning): (_, &Line)| self.name(number).type_(" = ").then(meaning.clone());
        (1..).zip(&self.meanings).map(line)
    }
}

struct Drafter {
    longest: usize,
    turnstile: &'static str,
    signs: Signs,
    contexts: Abbreviations,
    substitutions: Abbreviations,
    constraints: Abbreviations,
}

fn written_out(context: &[Typing]) -> Line {
    Line::list(context.iter().map(Typing::line))
}

impl Drafter {
    /// The drawing for a judgement. By constraints, also its set `C`, as equations and names.
    fn proof(&mut self, judgement: &Judgement) -> (Proof, Vec<Line>) {
        let Judgement { rule, context, expression, type_, work, premises, .. } = judgement;
        let written = written_out(context);
        let is_named = written.width() > self.longest;
        let context = if is_named { self.name_context(context, &written) } else { written };

        let (mut premises, inherited): (Vec<Proof>, Vec<Vec<Line>>) =
            premises.0.iter().map(|premise| deeper(|| self.proof(premise))).unzip();
        for (position, remark) in work.remarks.iter().rev() {
            premises.insert(*position, Proof::remark(self.respelt(remark.clone())));
        }

        let substitution = work.substitution.as_ref().filter(|it| !it.is_empty()).map(|it| {
            let line = it.line();
            if line.width() > self.longest {
                self.substitutions.name_for(&line, it.line())
            } else {
                line
            }
        });
        let before_turnstile = match (substitution, context.width()) {
            (None, 0) => Line::default(),
            (None, _) => context.type_(" "),
            (Some(substitution), 0) => substitution.type_(" "),
            (Some(substitution), _) if is_named => substitution.type_(" ").then(context).type_(" "),
            (Some(substitution), _) => substitution.type_(" (").then(context).type_(") "),
        };
        let mut conclusion =
            before_turnstile.type_(self.turnstile).then(Line::typing(expression, type_));

        let mut constraints = Vec::new();
        if let Some(own) = &work.equations {
            constraints =
                self.constraints(inherited, own.iter().map(|it| it.line(Face::Type)).collect());
            let set = Line::list(constraints.clone());
            let set = if constraints.is_empty() { set.type_("{}") } else { set };
            conclusion = conclusion.type_(" | ").then(set);
        }
        (Proof { rule: rule.name(), conclusion: self.respelt(conclusion), premises }, constraints)
    }

    /// The name for a context. One that adds a little to a named one is explained as `Γ1, x :: T`.
    fn name_context(&mut self, context: &[Typing], written: &Line) -> Line {
        const MOST_ADDED: usize = 4;
        let as_extension = |known| {
            let (start, added) = context.split_at(known);
            Some(Line::list([self.contexts.known(&written_out(start))?, written_out(added)]))
        };
        let extension = (1..context.len()).rev().take(MOST_ADDED).find_map(as_extension);
        self.contexts.name_for(written, extension.unwrap_or_else(|| written.clone()))
    }

    /// The union of the premises' sets and a line's own equations, or a name for it. A set that is
    /// only passed down from one premise gets no second name.
    fn constraints(&mut self, inherited: Vec<Vec<Line>>, own: Vec<Line>) -> Vec<Line> {
        let is_new = !own.is_empty() || inherited.iter().filter(|set| !set.is_empty()).count() > 1;
        let union = [inherited.concat(), own].concat();
        let written = Line::list(union.clone());
        if is_new && written.width() > self.longest {
            return vec![self.constraints.name_for(&written, written.clone())];
        }
        union
    }

    fn respelt(&self, mut line: Line) -> Line {
        self.signs.respell(&mut line);
        line
    }
}
