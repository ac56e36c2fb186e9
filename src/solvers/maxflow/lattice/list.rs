//! A short list that is filled without branches, for work that is done in stages.

/// Up to `N` items.
pub(super) struct List<T, const N: usize> {
    items: [T; N],
    len: u32,
}

impl<T: Copy + Default, const N: usize> Default for List<T, N> {
    fn default() -> Self {
        List { items: [T::default(); N], len: 0 }
    }
}

impl<T: Copy, const N: usize> List<T, N> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    #[inline(always)]
    pub fn items(&self) -> &[T] {
        &self.items[..self.len()]
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// The list must not be full, whether the item is wanted or not.
    #[inline(always)]
    pub fn push_if(&mut self, is_wanted: bool, item: T) {
        self.items[self.len()] = item;
        self.len += u32::from(is_wanted);
    }

    #[inline(always)]
    pub fn retain(&mut self, mut is_wanted: impl FnMut(T) -> bool) {
        let mut kept = 0;
        for index in 0..self.len() {
            let item = self.items[index];
            self.items[kept % N] = item;
            kept += usize::from(is_wanted(item));
        }
        self.len = kept as u32;
    }
}
