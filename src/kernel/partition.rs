//! Disjoint sets of indices, listed in an order that doesn't depend on how they were joined.

use union_find::{QuickUnionUf, UnionBySize, UnionFind};

pub(crate) struct Partition(QuickUnionUf<UnionBySize>);

impl Partition {
    pub fn new(count: usize) -> Self {
        Self(QuickUnionUf::new(count))
    }

    pub fn join(&mut self, a: usize, b: usize) {
        self.0.union(a, b);
    }

    /// The items, in their order, grouped by the set that holds each one's index. The sets come in
    /// the order of their least indices.
    pub fn groups<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        index: impl Fn(&T) -> usize,
    ) -> Vec<Vec<T>> {
        let mut least = vec![0; self.0.size()];
        (0..least.len()).rev().for_each(|index| least[self.0.find(index)] = index);
        let mut groups = std::collections::BTreeMap::<usize, Vec<T>>::new();
        for item in items {
            groups.entry(least[self.0.find(index(&item))]).or_default().push(item);
        }
        groups.into_values().collect()
    }
}
