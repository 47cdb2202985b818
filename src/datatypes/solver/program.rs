//! The integer program of a group: how many values to use in each way.
//!
//! Each need is a sum that must be reached. Each quota and each cell is a sum that must not be exceeded.

use super::simplex::{self, Inequality};
use super::usages::Usage;
use super::{Bound, Step};

pub(super) struct Program {
    /// What each need still lacks.
    lacking: Vec<u64>,
    /// What is left of each quota, and then of each cell.
    room: Vec<u64>,
    /// The unknowns. Here the costs of a usage include its cell.
    usages: Vec<Usage>,
}

impl Program {
    pub fn new(needs: &[Bound], quotas: &[Bound]) -> Self {
        let numbers = |bounds: &[Bound]| bounds.iter().map(|bound| bound.number).collect();
        Self { lacking: numbers(needs), room: numbers(quotas), usages: Vec::new() }
    }

    pub fn add_cell(&mut self, size: u64, mut usages: Vec<Usage>) {
        usages.iter_mut().for_each(|usage| usage.costs.push(self.room.len()));
        self.room.push(size);
        self.usages.extend(usages);
    }

    pub fn solve<E>(mut self, step: Step<E>) -> Result<bool, E> {
        loop {
            step()?;
            self.drop_useless();
            let serving = self.index(self.lacking.len(), |usage| &usage.serves);
            let mut has_changed = false;
            for (need, usages) in serving.iter().enumerate() {
                let utmost: u64 = usages.iter().map(|&usage| self.utmost(usage).min(self.lacking[need])).sum();
                match usages[..] {
                    _ if utmost < self.lacking[need] => return Ok(false),
                    [only] if self.lacking[need] > 0 => self.spend(only, self.lacking[need]),
                    _ => continue,
                }
                has_changed = true;
            }
            if !has_changed {
                return Ok(self.yields_to_greed(&serving)
                    || simplex::has_integer_solution(&self.rows(&serving), self.usages.len(), step)?);
            }
        }
    }

    fn drop_useless(&mut self) {
        self.usages.retain_mut(|usage| {
            usage.serves.retain(|&need| self.lacking[need] > 0);
            !usage.serves.is_empty() && usage.costs.iter().all(|&cost| self.room[cost] > 0)
        });
    }

    /// For each of so many sums, the usages that are in it.
    fn index(&self, count: usize, sums: impl Fn(&Usage) -> &[usize]) -> Vec<Vec<usize>> {
        let mut index = vec![Vec::new(); count];
        for (place, usage) in self.usages.iter().enumerate() {
            sums(usage).iter().for_each(|&sum| index[sum].push(place));
        }
        index
    }

    fn utmost(&self, usage: usize) -> u64 {
        self.usages[usage].utmost(&self.room)
    }

    fn spend(&mut self, usage: usize, times: u64) {
        self.usages[usage].spend(times, &mut self.lacking, &mut self.room);
    }

    /// Whether it is enough to meet the needs in turn, each by the usages that serve most and cost least.
    fn yields_to_greed(&self, serving: &[Vec<usize>]) -> bool {
        let (mut lacking, mut room) = (self.lacking.clone(), self.room.clone());
        serving.iter().enumerate().all(|(need, usages)| {
            let mut usages = Vec::from_iter(usages.iter().map(|&usage| &self.usages[usage]));
            usages.sort_by_key(|usage| (std::cmp::Reverse(usage.serves.len()), usage.costs.len()));
            for usage in usages {
                usage.spend(usage.utmost(&room).min(lacking[need]), &mut lacking, &mut room);
            }
            lacking[need] == 0
        })
    }

    fn rows(&self, serving: &[Vec<usize>]) -> Vec<Inequality> {
        let costing = self.index(self.room.len(), |usage| &usage.costs);
        let lower = serving.iter().cloned().zip(&self.lacking).map(|row| (row, true));
        let upper = costing.into_iter().zip(&self.room).map(|row| (row, false));
        let rows = lower.chain(upper).map(|((unknowns, &bound), is_lower)| Inequality { unknowns, bound, is_lower });
        rows.filter(|row| !row.unknowns.is_empty()).collect()
    }
}

impl Usage {
    /// How many more values there is room to use in this way.
    fn utmost(&self, room: &[u64]) -> u64 {
        self.costs.iter().map(|&cost| room[cost]).min().unwrap_or(0)
    }

    fn spend(&self, times: u64, lacking: &mut [u64], room: &mut [u64]) {
        self.serves.iter().for_each(|&need| lacking[need] = lacking[need].saturating_sub(times));
        self.costs.iter().for_each(|&cost| room[cost] -= times);
    }
}
