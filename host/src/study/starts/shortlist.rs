//! The five best candidates, of which the heuristics take one at random.

use crate::study::random::Random;

pub const CHOICES: usize = 5;

/// The smallest items offered so far, in ascending order.
pub struct Shortlist<T> {
    items: [T; CHOICES],
    len: usize,
}

impl<T: Copy + Default + Ord> Shortlist<T> {
    pub fn new() -> Self {
        Self { items: [T::default(); CHOICES], len: 0 }
    }

    pub fn of(items: impl Iterator<Item = T>) -> Self {
        let mut shortlist = Self::new();
        items.for_each(|item| shortlist.offer(item));
        shortlist
    }

    /// What an item has to beat, once the list is full.
    #[inline]
    pub fn bar(&self) -> Option<T> {
        (self.len == CHOICES).then_some(self.items[CHOICES - 1])
    }

    #[inline]
    pub fn offer(&mut self, item: T) {
        if self.bar().is_some_and(|bar| bar <= item) {
            return;
        }
        self.len = CHOICES.min(self.len + 1);
        let mut slot = self.len - 1;
        while slot > 0 && item < self.items[slot - 1] {
            self.items[slot] = self.items[slot - 1];
            slot -= 1;
        }
        self.items[slot] = item;
    }

    pub fn items(&self) -> &[T] {
        &self.items[..self.len]
    }

    /// One of the items, of which there must be some.
    pub fn pick(&self, random: &mut Random) -> T {
        self.items[random.index(self.len)]
    }
}
