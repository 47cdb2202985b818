//! A read-only map from ids to lists, in two flat arrays.

use std::marker::PhantomData;
use std::ops::Index;

use super::Id;

#[derive(Clone, Debug)]
pub(crate) struct Multimap<K, V> {
    starts: Vec<u32>,
    values: Vec<V>,
    key: PhantomData<K>,
}

impl<K: Id, V: Copy> Multimap<K, V> {
    /// Groups the pairs by their keys, which are below `keys`. Each list keeps the given order.
    pub fn new(keys: usize, pairs: &[(K, V)]) -> Self {
        let mut starts = vec![0u32; keys + 1];
        for (key, _) in pairs {
            starts[key.index()] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut values: Vec<V> = pairs.iter().map(|pair| pair.1).collect();
        for &(key, value) in pairs.iter().rev() {
            starts[key.index()] -= 1;
            values[starts[key.index()] as usize] = value;
        }
        Self { starts, values, key: PhantomData }
    }

    /// Takes the list of each key in turn.
    pub fn from_lists<L: IntoIterator<Item = V>>(lists: impl IntoIterator<Item = L>) -> Self {
        let (mut starts, mut values) = (vec![0], Vec::new());
        for list in lists {
            values.extend(list);
            starts.push(values.len() as u32);
        }
        Self { starts, values, key: PhantomData }
    }

    pub fn key_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (K, V)> {
        K::up_to(self.key_count()).flat_map(|key| self[key].iter().map(move |&value| (key, value)))
    }
}

impl<K: Id, V> Index<K> for Multimap<K, V> {
    type Output = [V];

    fn index(&self, key: K) -> &[V] {
        let bounds = &self.starts[key.index()..key.index() + 2];
        &self.values[bounds[0] as usize..bounds[1] as usize]
    }
}
