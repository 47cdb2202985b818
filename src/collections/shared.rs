//! A table from sorted sets to values that many threads extend at once.
//!
//! Entries never move and are never removed. The sets of one member are the common ones, so they
//! have fixed ids and are found without a lock.

use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::sync::{Mutex, PoisonError};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::Id;

const SHARDS: usize = 64;

pub(crate) struct SharedTable<I, M, V> {
    singles: Vec<(M, V)>,
    others: boxcar::Vec<(Box<[M]>, V)>,
    shards: Vec<Mutex<HashTable<(u64, u32)>>>,
    hasher: RandomState,
    id: PhantomData<I>,
}

impl<I: Id, M: Id + Hash, V: Default> SharedTable<I, M, V> {
    /// A table for sets of the members below `members`.
    pub fn new(members: usize) -> Self {
        Self {
            singles: M::up_to(members).map(|member| (member, V::default())).collect(),
            others: boxcar::Vec::new(),
            shards: (0..SHARDS).map(|_| Mutex::default()).collect(),
            hasher: RandomState::default(),
            id: PhantomData,
        }
    }

    pub fn single(&self, member: M) -> I {
        I::new(member.index())
    }

    /// The id of a sorted set. A new set starts with the default value.
    pub fn intern(&self, set: &[M]) -> I {
        if let [member] = *set {
            return self.single(member);
        }
        let hash = self.hasher.hash_one(set);
        let shard = &self.shards[(hash >> 40) as usize % SHARDS];
        let mut shard = shard.lock().unwrap_or_else(PoisonError::into_inner);
        let same = |entry: &(u64, u32)| entry.0 == hash && *self.others[entry.1 as usize].0 == *set;
        let entry = shard.entry(hash, same, |entry| entry.0);
        let entry = entry.or_insert_with(|| (hash, self.others.push((set.into(), V::default())) as u32));
        I::new(self.singles.len() + entry.get().1 as usize)
    }

    pub fn set(&self, id: I) -> &[M] {
        match self.singles.get(id.index()) {
            Some(single) => std::slice::from_ref(&single.0),
            None => &self.others[id.index() - self.singles.len()].0,
        }
    }

    pub fn value(&self, id: I) -> &V {
        match self.singles.get(id.index()) {
            Some(single) => &single.1,
            None => &self.others[id.index() - self.singles.len()].1,
        }
    }
}
