//! Which choices of a search each conclusion rests on, for backjumping.
//!
//! A reason is a node of a graph whose leaves are choices, so joining two takes constant time. The
//! choices are listed only when a clash asks for them. Reasons are dropped in the reverse order of
//! their making, like the conclusions that hold them.

use super::{IdVec, id};

id!(
    /// A set of choices. The default is the empty set.
    Why
);

impl Why {
    pub const CERTAIN: Self = Self(0);
}

#[derive(Clone, Copy)]
enum Node {
    Choice(u32),
    Both(Why, Why),
}

#[derive(Clone)]
pub(crate) struct Reasons {
    /// Each node with the number of the last listing that came by.
    nodes: IdVec<Why, (Node, u64)>,
    listings: u64,
}

impl Default for Reasons {
    fn default() -> Self {
        Self { nodes: vec![(Node::Both(Why::CERTAIN, Why::CERTAIN), 0)].into(), listings: 0 }
    }
}

impl Reasons {
    pub fn choice(&mut self, level: usize) -> Why {
        self.nodes.push((Node::Choice(level as u32), 0))
    }

    #[inline]
    pub fn both(&mut self, one: Why, other: Why) -> Why {
        match (one, other) {
            (Why::CERTAIN, only) | (only, Why::CERTAIN) => only,
            _ if one == other => one,
            _ => self.nodes.push((Node::Both(one, other), 0)),
        }
    }

    pub fn all(&mut self, whys: impl IntoIterator<Item = Why>) -> Why {
        whys.into_iter().fold(Why::CERTAIN, |all, why| self.both(all, why))
    }

    /// The level of each choice in the set, with the reason that is that choice alone, in rising order.
    pub fn choices(&mut self, why: Why) -> Vec<(usize, Why)> {
        self.listings += 1;
        let (mut found, mut waiting) = (Vec::new(), vec![why]);
        while let Some(why) = waiting.pop() {
            let (node, seen) = &mut self.nodes[why];
            match *node {
                _ if std::mem::replace(seen, self.listings) == self.listings => {}
                Node::Choice(level) => found.push((level as usize, why)),
                Node::Both(one, other) => waiting.extend([one, other]),
            }
        }
        found.sort_unstable();
        found
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.nodes.truncate(len.max(1));
    }
}
