//! A sorted list of the nearest customers, in lent memory.

/// The nearest of the customers offered so far.
pub(crate) struct Closest<'r> {
    customers: &'r mut [u32],
    nearness: &'r mut [f64],
    len: usize,
}

impl<'r> Closest<'r> {
    pub fn new(customers: &'r mut [u32], nearness: &'r mut [f64]) -> Self {
        Self { customers, nearness, len: 0 }
    }

    #[inline]
    pub fn would_take(&self, nearness: f64) -> bool {
        self.len < self.customers.len() || self.nearness.last().is_some_and(|&worst| nearness < worst)
    }

    #[inline]
    pub fn offer(&mut self, customer: u32, nearness: f64) {
        if !self.would_take(nearness) {
            return;
        }
        self.len = self.customers.len().min(self.len + 1);
        let mut rank = self.len - 1;
        while rank > 0 && nearness < self.nearness[rank - 1] {
            self.customers[rank] = self.customers[rank - 1];
            self.nearness[rank] = self.nearness[rank - 1];
            rank -= 1;
        }
        (self.customers[rank], self.nearness[rank]) = (customer, nearness);
    }
}
