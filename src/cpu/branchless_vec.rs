//! A list that is filled without branching, for conditions that no processor can predict.

use std::ops::Deref;

#[derive(Default)]
pub struct BranchlessVec<T> {
    /// Those past `len` are left over.
    items: Vec<T>,
    len: usize,
}

/// Adds to a list. It is a value of its own, so that its count can stay in a register.
pub struct Filler<'a, T> {
    room: &'a mut [T],
    count: usize,
    len: &'a mut usize,
}

impl<T: Copy + Default> BranchlessVec<T> {
    pub fn clear(&mut self) -> &mut Self {
        self.len = 0;
        self
    }

    /// Makes room for as many items as will be offered.
    #[inline(always)]
    pub fn filler(&mut self, offers: usize) -> Filler<'_, T> {
        if self.items.len() < self.len + offers {
            self.items.resize(self.len + offers, T::default());
        }
        Filler { room: &mut self.items, count: self.len, len: &mut self.len }
    }
}

impl<T: Copy> Filler<'_, T> {
    /// Writes the item in any case, and counts it only if it is wanted.
    #[inline(always)]
    pub fn push_if(&mut self, item: T, is_wanted: bool) {
        self.room[self.count] = item;
        self.count += usize::from(is_wanted);
    }

    /// The same for the first `count` of some items.
    #[inline(always)]
    pub fn push_first<const N: usize>(&mut self, items: [T; N], count: usize) {
        *self.room[self.count..].first_chunk_mut().expect("room was made") = items;
        self.count += count;
    }
}

impl<T> Drop for Filler<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.len = self.count;
    }
}

impl<T> Deref for BranchlessVec<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items[..self.len]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_what_was_wanted_since_it_was_cleared() {
        let mut list = BranchlessVec::default();
        (0..9).for_each(|number| list.filler(1).push_if(number, number % 3 == 1));
        list.filler(3).push_first([10, 11, 12], 2);
        assert_eq!(*list, [1, 4, 7, 10, 11]);
        list.clear().filler(1).push_if(8, false);
        assert!(list.is_empty());
    }
}
