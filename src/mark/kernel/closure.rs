//! What follows from a set of equations between types.
//!
//! Besides the laws of equality there is one: `A → B = C → D` just when `A = C` and `B = D`, and so
//! for each constructor. Every rule of unification keeps what follows exactly as it was, so this
//! can check a line that skips any number of steps, in any order. It also works for equations with
//! no unifier, of which everything would follow if only their solutions were compared.

use rustc_hash::{FxHashMap, FxHashSet};

use super::types::Type;
use crate::syntax::tree::Name;

/// The parts of some types, sorted into classes of those that must be equal.
pub struct Closure<'a> {
    numbers: FxHashMap<&'a Type, usize>,
    /// Each part that is not a variable.
    nodes: Vec<Node<'a>>,
    /// For each part, the number of the part that represents its class.
    classes: Vec<usize>,
}

struct Node<'a> {
    number: usize,
    constructor: &'a Name,
    arguments: Vec<usize>,
}

impl<'a> Closure<'a> {
    /// The closure of the `given` equations, ready to be asked about the `others` too.
    pub fn new(given: &'a [(Type, Type)], others: &'a [(Type, Type)]) -> Closure<'a> {
        let mut numbers = FxHashMap::default();
        for part in
            given.iter().chain(others).flat_map(|(left, right)| left.parts().chain(right.parts()))
        {
            let next = numbers.len();
            numbers.entry(part).or_insert(next);
        }
        let node = |(part, &number): (&&'a Type, &usize)| {
            let Type::Applied(constructor, arguments) = part else { return None };
            Some(Node {
                number,
                constructor,
                arguments: arguments.iter().map(|it| numbers[it]).collect(),
            })
        };
        let nodes = numbers.iter().filter_map(node).collect();
        let mut closure = Closure { classes: (0..numbers.len()).collect(), nodes, numbers };

        let mut equal: Vec<_> =
            given.iter().map(|(a, b)| (closure.numbers[a], closure.numbers[b])).collect();
        while !equal.is_empty() {
            for (one, other) in equal {
                closure.merge(one, other);
            }
            equal = closure.consequences();
        }
        closure
    }

    /// Whether one of the equations that it was made with follows from the given ones.
    pub fn implies(&self, (left, right): &(Type, Type)) -> bool {
        self.classes[self.numbers[left]] == self.classes[self.numbers[right]]
    }

    /// Whether the given equations have a unifier: no class has two constructors, and none would
    /// have to contain itself.
    pub fn has_unifier(&self) -> bool {
        let mut shapes: FxHashMap<usize, &Node> = FxHashMap::default();
        for node in &self.nodes {
            if shapes.entry(self.classes[node.number]).or_insert(node).constructor
                != node.constructor
            {
                return false;
            }
        }
        // A class is finite if its arguments are. Whatever is never found to be is on a cycle.
        loop {
            let in_doubt: FxHashSet<usize> = shapes.keys().copied().collect();
            shapes.retain(|_, node| {
                node.arguments.iter().any(|&it| in_doubt.contains(&self.classes[it]))
            });
            if shapes.len() == in_doubt.len() {
                return shapes.is_empty();
            }
        }
    }

    fn merge(&mut self, one: usize, other: usize) {
        let (kept, dropped) = (self.classes[one], self.classes[other]);
        for class in self.classes.iter_mut().filter(|class| **class == dropped) {
            *class = kept;
        }
    }

    /// The pairs of parts that one use of the law makes equal, and that are not yet in one class.
    fn consequences(&self) -> Vec<(usize, usize)> {
        let mut equal = Vec::new();
        let mut by_class = FxHashMap::default();
        let mut by_arguments = FxHashMap::default();
        for node in &self.nodes {
            // Equal types with one constructor have equal arguments.
            let peer: &Node =
                by_class.entry((self.classes[node.number], node.constructor)).or_insert(node);
            equal.extend(peer.arguments.iter().copied().zip(node.arguments.iter().copied()));

            // Types with one constructor and equal arguments are equal.
            let arguments: Vec<usize> = node.arguments.iter().map(|&it| self.classes[it]).collect();
            let peer = *by_arguments.entry((node.constructor, arguments)).or_insert(node.number);
            equal.push((peer, node.number));
        }
        equal.retain(|&(one, other)| self.classes[one] != self.classes[other]);
        equal
    }
}
