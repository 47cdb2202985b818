//! The inclusions between data properties, and which of them are disjoint.
//!
//! What lies above a property is found when it is first asked for, since all closures together can be
//! quadratic in size.

use std::sync::OnceLock;

use hashbrown::HashSet;

#[derive(Clone, Debug)]
pub(crate) struct Properties(Vec<Property>);

#[derive(Clone, Debug, Default)]
struct Property {
    parents: Vec<u32>,
    declared_disjoint: Vec<u32>,
    /// Sorted.
    above: OnceLock<Vec<u32>>,
    /// Those that are declared disjoint from one above.
    excluded: OnceLock<Vec<u32>>,
}

impl Properties {
    /// The properties are `0..count`. An inclusion is a pair of a subproperty and a superproperty.
    pub(crate) fn new(count: usize, inclusions: &[(u32, u32)], disjoint: &[(u32, u32)]) -> Self {
        let mut properties = vec![Property::default(); count];
        for &(sub, sup) in inclusions {
            properties[sub as usize].parents.push(sup);
        }
        for &(first, second) in disjoint {
            properties[first as usize].declared_disjoint.push(second);
            properties[second as usize].declared_disjoint.push(first);
        }
        Self(properties)
    }

    /// Reflexive and transitive.
    pub(crate) fn is_below(&self, sub: u32, sup: u32) -> bool {
        sub == sup || self.above(sub).binary_search(&sup).is_ok()
    }

    /// All that the property is below, itself included, sorted.
    pub(crate) fn above(&self, sub: u32) -> &[u32] {
        self.0[sub as usize].above.get_or_init(|| {
            let (mut seen, mut waiting) = (HashSet::<u32>::from([sub]), vec![sub]);
            while let Some(property) = waiting.pop() {
                waiting.extend(self.0[property as usize].parents.iter().filter(|&&parent| seen.insert(parent)));
            }
            let mut above = Vec::from_iter(seen);
            above.sort_unstable();
            above
        })
    }

    fn excluded(&self, property: u32) -> &[u32] {
        self.0[property as usize].excluded.get_or_init(|| {
            let declared = self.above(property).iter().flat_map(|&above| &self.0[above as usize].declared_disjoint);
            let mut excluded = Vec::from_iter(declared.copied());
            excluded.sort_unstable();
            excluded.dedup();
            excluded
        })
    }

    pub(super) fn has_disjoint(&self, property: u32) -> bool {
        !self.excluded(property).is_empty()
    }

    /// Whether the two can share no value. A property that is disjoint from itself has none.
    pub(super) fn are_disjoint(&self, first: u32, second: u32) -> bool {
        let excluded = self.excluded(first);
        !excluded.is_empty() && self.above(second).iter().any(|above| excluded.binary_search(above).is_ok())
    }
}
