//! Disjoint sets of indices.

pub(crate) struct Partition {
    parents: Vec<usize>,
}

impl Partition {
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    fn root(&mut self, mut index: usize) -> usize {
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        index
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a.max(b)] = a.min(b);
    }

    /// The items, in their order, grouped by the set that holds each one's index.
    pub fn groups<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        index: impl Fn(&T) -> usize,
    ) -> Vec<Vec<T>> {
        let mut groups = std::collections::BTreeMap::<usize, Vec<T>>::new();
        for item in items {
            groups.entry(self.root(index(&item))).or_default().push(item);
        }
        groups.into_values().collect()
    }
}
