//! Ordered decision diagrams over the opaque predicates.
//!
//! The predicates are independent, so every leaf is reached under some reading of them. A diagram may
//! be thousands of tests deep, so it is a flat list and nothing here recurses.

use hashbrown::HashMap;

use crate::datatypes::Algebra;

#[derive(Clone, Debug)]
pub(in crate::datatypes) struct Diagram<L> {
    root: Edge,
    tests: Vec<Test>,
    leaves: Vec<L>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Edge {
    Leaf(u32),
    Test(u32),
}

/// Only greater predicates are tested below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Test {
    predicate: u32,
    /// Where to go if the predicate fails, and where if it holds.
    branches: [Edge; 2],
}

impl<L: PartialEq> Diagram<L> {
    pub fn constant(leaf: L) -> Self {
        Self { root: Edge::Leaf(0), tests: Vec::new(), leaves: vec![leaf] }
    }

    pub fn leaves(&self) -> &[L] {
        &self.leaves
    }

    /// The same tests with other leaves, one for each of the present ones.
    pub fn with_leaves<M>(&self, leaves: impl Iterator<Item = M>) -> Diagram<M> {
        Diagram { root: self.root, tests: self.tests.clone(), leaves: leaves.collect() }
    }

    pub fn combine(&self, other: &Self, operation: impl Fn(&L, &L) -> L) -> Self {
        let mut result = Self { root: Edge::Leaf(0), tests: Vec::new(), leaves: Vec::new() };
        let (mut done, mut shared) = (HashMap::new(), HashMap::new());
        let mut waiting = vec![(self.root, other.root)];
        while let Some(&(left, right)) = waiting.last() {
            result.root = if let (Edge::Leaf(left), Edge::Leaf(right)) = (left, right) {
                result.add_leaf(operation(&self.leaves[left as usize], &other.leaves[right as usize]))
            } else {
                let predicate = self.predicate(left).min(other.predicate(right));
                let pairs = [0, 1].map(|way| (self.follow(left, predicate, way), other.follow(right, predicate, way)));
                if let Some(&open) = pairs.iter().find(|&pair| !done.contains_key(pair)) {
                    waiting.push(open);
                    continue;
                }
                result.add_test(Test { predicate, branches: pairs.map(|pair| done[&pair]) }, &mut shared)
            };
            done.insert((left, right), result.root);
            waiting.pop();
        }
        result
    }

    /// The predicate that is tested at the end of the edge. A leaf comes after all of them.
    fn predicate(&self, edge: Edge) -> u32 {
        match edge {
            Edge::Leaf(_) => u32::MAX,
            Edge::Test(test) => self.tests[test as usize].predicate,
        }
    }

    fn follow(&self, edge: Edge, predicate: u32, way: usize) -> Edge {
        match edge {
            Edge::Test(test) if self.predicate(edge) == predicate => self.tests[test as usize].branches[way],
            _ => edge,
        }
    }

    fn add_leaf(&mut self, leaf: L) -> Edge {
        let index = self.leaves.iter().position(|known| *known == leaf).unwrap_or_else(|| {
            self.leaves.push(leaf);
            self.leaves.len() - 1
        });
        Edge::Leaf(index as u32)
    }

    fn add_test(&mut self, test: Test, shared: &mut HashMap<Test, Edge>) -> Edge {
        if test.branches[0] == test.branches[1] {
            return test.branches[0];
        }
        *shared.entry(test).or_insert_with(|| {
            self.tests.push(test);
            Edge::Test(self.tests.len() as u32 - 1)
        })
    }
}

impl<L: Algebra> Diagram<L> {
    pub fn of_predicate(predicate: u32) -> Self {
        let test = Test { predicate, branches: [Edge::Leaf(0), Edge::Leaf(1)] };
        Self { root: Edge::Test(0), tests: vec![test], leaves: vec![L::uniform(false), L::uniform(true)] }
    }
}

impl<L: Algebra + PartialEq> Algebra for Diagram<L> {
    fn uniform(is_full: bool) -> Self {
        Self::constant(L::uniform(is_full))
    }

    fn and(&self, other: &Self) -> Self {
        self.combine(other, L::and)
    }

    fn not(&self) -> Self {
        self.with_leaves(self.leaves.iter().map(L::not))
    }
}
