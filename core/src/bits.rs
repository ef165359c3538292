//! Sets of small numbers, as bits in lent words.

use core::ops::Range;

pub(crate) const WORD_BITS: usize = u64::BITS as usize;

pub(crate) const fn words_for(bits: usize) -> usize {
    bits.div_ceil(WORD_BITS)
}

#[inline]
pub(crate) fn bit(index: usize) -> u64 {
    1 << (index % WORD_BITS)
}

#[inline]
pub(crate) fn assign(words: &mut [u64], index: usize, value: bool) {
    let word = &mut words[index / WORD_BITS];
    *word = *word & !bit(index) | u64::from(value) << (index % WORD_BITS);
}

#[inline]
pub(crate) fn insert(words: &mut [u64], index: usize) {
    words[index / WORD_BITS] |= bit(index);
}

#[inline]
pub(crate) fn contains(words: &[u64], index: usize) -> bool {
    words[index / WORD_BITS] & bit(index) != 0
}

/// The bits of this word that lie in the range, which must overlap it.
#[inline]
pub(crate) fn within(word: usize, range: &Range<usize>) -> u64 {
    let base = word * WORD_BITS;
    u64::MAX << range.start.saturating_sub(base) & u64::MAX >> (base + WORD_BITS).saturating_sub(range.end)
}

/// A bit for each of up to 64 words that is not empty.
#[inline]
pub(crate) fn occupied(words: &[u64]) -> u64 {
    words.iter().rfold(0, |occupied, &word| 2 * occupied + u64::from(word != 0))
}

/// The set bits of one word, lowest first.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    core::iter::from_fn(move || {
        (word != 0).then(|| {
            let lowest = word.trailing_zeros() as usize;
            word &= word - 1;
            lowest
        })
    })
}

/// All members, lowest first.
pub(crate) fn members(words: &[u64]) -> impl Iterator<Item = usize> + Clone {
    words.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |one| index * WORD_BITS + one))
}
