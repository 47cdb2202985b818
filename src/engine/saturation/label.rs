//! The local branch of a context: all that was derived for it, in order, so that it can be cut back.

use super::contexts::{ContextId, Guess};
use crate::collections::Why;
use crate::normalize::dl::{Fact, Name};
use crate::ontology::RoleId;

/// `H ⊑ ∃R.K`, where the core of the target holds both R and K.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub target: ContextId,
    /// The number of distinct successors that it stands for.
    pub copies: u32,
    pub why: Why,
    /// The size of the target's report when it was last read.
    pub read: Option<[u32; 3]>,
    /// The time at which a link with a larger core, or the parent, took its place.
    pub retired: Option<Time>,
}

/// Grows with every change to the links.
pub(super) type Time = u32;

#[derive(Clone, Copy)]
pub(super) struct Push {
    pub cause: Fact,
    pub role: RoleId,
    pub filler: Fact,
}

/// How far each list was worked through, and what is still to be looked at.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub facts: usize,
    pub read_links: usize,
    pub limited_links: usize,
    pub pushed_links: usize,
    pub pushes: usize,
    pub disjunctions: usize,
    pub guesses: usize,
    pub data: usize,
    /// The first link whose target may ask for something that is there.
    pub asking_link: Option<usize>,
    pub time: Time,
    /// Something that a conjunction may be waiting for has arrived.
    pub woken: bool,
    pub clash: Option<Why>,
    /// Some successor was not yet saturated at all, so the branch proves nothing by being open.
    pub provisional: bool,
}

#[derive(Default)]
pub(super) struct Label {
    pub facts: Vec<Fact>,
    /// A fact that is there, one that is awaited, and their result.
    pub awaiting: Vec<[Fact; 3]>,
    pub links: Vec<Link>,
    pub pushes: Vec<Push>,
    pub disjunctions: Vec<Name>,
    /// The guesses of successors, each with the position of its link.
    pub guesses: Vec<(usize, Guess)>,
    pub data: Vec<Name>,

    /// What the parent is to be told and has not yet been.
    pub exports: Vec<Guess>,
    pub progress: Progress,
}

/// A state that a label can go back to. It is taken only when nothing is left to derive.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub facts: usize,
    lengths: [usize; 7],
    progress: Progress,
}

impl Label {
    pub fn mark(&self) -> Mark {
        let Self { facts, awaiting, links, pushes, disjunctions, guesses, data, exports, progress } = self;
        let lengths =
            [awaiting.len(), links.len(), pushes.len(), disjunctions.len(), guesses.len(), data.len(), exports.len()];
        Mark { facts: facts.len(), lengths, progress: *progress }
    }

    pub fn cut_back(&mut self, mark: &Mark) {
        let [awaiting, links, pushes, disjunctions, guesses, data, exports] = mark.lengths;
        self.facts.truncate(mark.facts);
        self.awaiting.truncate(awaiting);
        self.links.truncate(links);
        self.pushes.truncate(pushes);
        self.disjunctions.truncate(disjunctions);
        self.guesses.truncate(guesses);
        self.data.truncate(data);

        self.exports.truncate(exports);
        if self.progress.time != mark.progress.time {
            self.links.iter_mut().for_each(|link| _ = link.retired.take_if(|time| *time > mark.progress.time));
        }
        self.progress = mark.progress;
    }

    pub fn retire(&mut self, link: usize) {
        self.progress.time += 1;
        self.links[link].retired = Some(self.progress.time);
    }

    pub fn live_links(&self) -> impl Iterator<Item = (usize, &Link)> {
        self.links.iter().enumerate().filter(|(_, link)| link.retired.is_none())
    }
}
