//! Sets of numbers, for liveness and interference.

const WORD_BITS: usize = u64::BITS as usize;

/// A bit set that leaves out its empty words. So a few members cost little however large they are,
/// and many cost little more than a bit each.
#[derive(Clone, Debug, Default)]
pub struct Set {
    /// In rising order of index. None is empty.
    words: Vec<Word>,
}

/// Those members of a set that differ only in their last six bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word {
    pub index: usize,
    pub bits: u64,
}

impl Word {
    pub fn of(member: usize) -> Word {
        Word { index: member / WORD_BITS, bits: 1 << (member % WORD_BITS) }
    }

    fn members(self) -> impl Iterator<Item = usize> {
        let mut rest = self.bits;
        std::iter::from_fn(move || {
            let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(self.index * WORD_BITS + bit)
        })
    }
}

impl Set {
    fn find(&self, index: usize) -> Result<usize, usize> {
        // Sets are mostly built in rising order.
        match self.words.last() {
            Some(last) if last.index == index => Ok(self.words.len() - 1),
            Some(last) if last.index < index => Err(self.words.len()),
            _ => self.words.binary_search_by_key(&index, |word| word.index),
        }
    }

    pub fn contains(&self, member: usize) -> bool {
        let Word { index, bits } = Word::of(member);
        self.find(index).is_ok_and(|at| self.words[at].bits & bits != 0)
    }

    pub fn insert(&mut self, member: usize) {
        self.insert_word(Word::of(member));
    }

    pub(super) fn insert_word(&mut self, word: Word) {
        match self.find(word.index) {
            Ok(at) => self.words[at].bits |= word.bits,
            Err(at) => self.words.insert(at, word),
        }
    }

    pub fn remove(&mut self, member: usize) {
        let Word { index, bits } = Word::of(member);
        if let Ok(at) = self.find(index) {
            self.words[at].bits &= !bits;
            if self.words[at].bits == 0 {
                self.words.remove(at);
            }
        }
    }

    /// Removes the greatest member.
    pub fn pop(&mut self) -> Option<usize> {
        let last = self.words.last()?;
        let member = last.index * WORD_BITS + last.bits.ilog2() as usize;
        self.remove(member);
        Some(member)
    }

    pub fn add(&mut self, other: &Set) {
        let mut words = Vec::with_capacity(self.words.len().max(other.words.len()));
        let mut own = self.words.iter().copied().peekable();
        for &Word { index, bits } in &other.words {
            words.extend(std::iter::from_fn(|| own.next_if(|word| word.index < index)));
            let shared = own.next_if(|word| word.index == index).map_or(0, |word| word.bits);
            words.push(Word { index, bits: bits | shared });
        }
        words.extend(own);
        self.words = words;
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.bits.count_ones() as usize).sum()
    }

    /// In rising order.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.words.iter().flat_map(|word| word.members())
    }

    /// The members that `other` lacks, in rising order.
    pub fn without(&self, other: &Set) -> impl Iterator<Item = usize> {
        let mut others = other.words.iter().peekable();
        self.words.iter().flat_map(move |&Word { index, bits }| {
            while others.next_if(|word| word.index < index).is_some() {}
            let shared = others.next_if(|word| word.index == index).map_or(0, |word| word.bits);
            Word { index, bits: bits & !shared }.members()
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::collection::vec;
    use proptest::proptest;

    use super::Set;

    fn both(changes: &[(bool, usize)]) -> (Set, BTreeSet<usize>) {
        let (mut set, mut model) = (Set::default(), BTreeSet::new());
        for &(inserts, member) in changes {
            if inserts {
                set.insert(member);
                model.insert(member);
            } else {
                set.remove(member);
                model.remove(&member);
            }
        }
        (set, model)
    }

    proptest! {
        #[test]
        fn it_agrees_with_a_tree(
            first in vec((proptest::bool::ANY, 0..400usize), 0..200),
            second in vec((proptest::bool::ANY, 0..400usize), 0..20),
        ) {
            let ((mut large, large_model), (small, small_model)) = (both(&first), both(&second));
            assert_eq!(large.len(), large_model.len());
            assert!((0..400).all(|it| large.contains(it) == large_model.contains(&it)));
            assert!(large.without(&small).eq(large_model.difference(&small_model).copied()));
            assert!(small.without(&large).eq(small_model.difference(&large_model).copied()));
            assert_eq!(large.clone().pop(), large_model.last().copied());
            large.add(&small);
            assert!(large.iter().eq(large_model.union(&small_model).copied()));
        }
    }
}
