//! What each live byte of the pool holds at the end of a block.

use super::Content;
use crate::generator::Set;

#[derive(Default)]
pub struct Leaving {
    /// The bytes that the block names, in rising order.
    named: Vec<(u16, Content)>,
    /// The rest, which hold what they did on entry. They may far outnumber the block's steps.
    passing: Set,
}

impl Leaving {
    pub fn new(named: Vec<(u16, Content)>, passing: Set) -> Leaving {
        Leaving { named, passing }
    }

    pub fn passes(&self, offset: u16) -> bool {
        self.passing.contains(offset.into())
    }

    pub fn content(&self, offset: u16) -> Option<Content> {
        match self.named.binary_search_by_key(&offset, |known| known.0) {
            Ok(at) => Some(self.named[at].1),
            Err(_) => self.passes(offset).then(|| Content::on_entry(offset)),
        }
    }

    /// The bytes that hold a content.
    pub fn holders(&self, content: Content) -> impl Iterator<Item = u16> {
        let passing =
            content.origin().filter(|&it| Content::on_entry(it) == content && self.passes(it));
        self.named
            .iter()
            .filter(move |known| known.1 == content)
            .map(|known| known.0)
            .chain(passing)
    }
}
