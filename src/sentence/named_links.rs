//! Trees of words, and how one is carried over to another tokenisation of its sentence.

use std::ops::Range;

use super::word_link::WordLink;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Head {
    Word(usize),
    Root,
    Unknown,
}

/// A word's link with its label spelled out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NamedLink<'a> {
    pub head: Head,
    pub label: &'a str,
}

/// The label of a link that no one has given a meaning.
const UNSPECIFIED: &str = "dep";

impl NamedLink<'_> {
    pub const UNKNOWN: Self = Self { head: Head::Unknown, label: "_" };

    pub fn word(self) -> Option<usize> {
        match self.head {
            Head::Word(word) => Some(word),
            Head::Root | Head::Unknown => None,
        }
    }

    /// The link with its label's number in `labels`, to which a new label is added.
    pub fn numbered(self, labels: &mut Vec<String>) -> WordLink {
        match self.head {
            Head::Word(head) => WordLink::to_word(head, label_number(labels, self.label), 0.0),
            Head::Root => WordLink::root(label_number(labels, self.label), 0.0),
            Head::Unknown => WordLink::OPEN,
        }
    }

    fn unspecified(head: usize) -> Self {
        Self { head: Head::Word(head), label: UNSPECIFIED }
    }
}

pub fn label_number(labels: &mut Vec<String>, label: &str) -> u32 {
    let number = labels.iter().position(|known| known == label).unwrap_or(labels.len());
    if number == labels.len() {
        labels.push(label.to_owned());
    }
    number as u32
}

/// Tokens of two tokenisations that spell the same stretch of text. Either side may be empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub from: Range<usize>,
    pub to: Range<usize>,
}

/// Each word's distance from the top of its tree, or else the words of a cycle.
pub fn depths(links: &[NamedLink<'_>]) -> Result<Vec<usize>, Vec<usize>> {
    const ON_PATH: usize = usize::MAX;
    let (mut depths, mut path) = (vec![0; links.len()], Vec::new());
    for start in 0..links.len() {
        let mut next = Some(start);
        while let Some(word) = next.filter(|&word| depths[word] == 0) {
            depths[word] = ON_PATH;
            path.push(word);
            next = links[word].word();
        }
        let mut depth = next.map_or(0, |word| depths[word]);
        if depth == ON_PATH {
            return Err(path.into_iter().skip_while(|&word| Some(word) != next).collect());
        }
        while let Some(word) = path.pop() {
            depth += 1;
            depths[word] = depth;
        }
    }
    Ok(depths)
}

/// Whether every head that is known is a word of the sentence, and no links form a cycle.
pub fn is_forest(links: &[NamedLink<'_>]) -> bool {
    links.iter().all(|link| link.word().is_none_or(|word| word < links.len()))
        && depths(links).is_ok()
}

/// Gives the `to` side of the groups the tree of their `from` side, which must be a forest.
///
/// The rightmost token of a group heads the others, and takes the link of the rightmost `from`
/// token that points outside the group. Where that would close a cycle, it takes the link of the
/// one nearest the root. The result has one root unless some heads were unknown.
pub fn carry_links<'a>(links: &[NamedLink<'a>], groups: &[Group]) -> Vec<NamedLink<'a>> {
    let matched = || groups.iter().filter(|group| !group.from.is_empty() && !group.to.is_empty());
    let mut image = vec![None; links.len()];
    for group in matched() {
        image[group.from.clone()].fill(Some(group.to.end - 1));
    }
    // A link to a word that has no image passes on to that word's head.
    let carried = |word: usize| {
        let mut link = links[word];
        while let Some(head) = link.word() {
            match image[head] {
                Some(image) => return NamedLink { head: Head::Word(image), ..link },
                None => link.head = links[head].head,
            }
        }
        link
    };

    let length = groups.last().map_or(0, |group| group.to.end);
    let anchor = matched().next().map_or(0, |group| group.to.end - 1);
    // A token that matches nothing hangs on the one before it, or at the start on the first match.
    let unmatched = |word: usize| match word.cmp(&anchor) {
        std::cmp::Ordering::Less => NamedLink::unspecified(anchor),
        std::cmp::Ordering::Equal => NamedLink { head: Head::Root, label: "root" },
        std::cmp::Ordering::Greater => NamedLink::unspecified(word - 1),
    };
    let mut result: Vec<_> = (0..length).map(unmatched).collect();
    let mut sources = vec![0..0; length];
    for group in matched() {
        let head = group.to.end - 1;
        result[group.to.clone()].fill(NamedLink::unspecified(head));
        let mut outward =
            group.from.clone().rev().map(carried).filter(|link| link.word() != Some(head));
        result[head] = outward.next().expect("a forest leads out of any group");
        sources[head] = group.from.clone();
    }
    while let Err(cycle) = depths(&result) {
        let depths = depths(links).expect("the links are a forest");
        for head in cycle {
            let highest = sources[head].clone().min_by_key(|&word| depths[word]);
            result[head] = carried(highest.expect("only matched tokens are heads"));
        }
    }
    join_roots(&mut result, links);
    result
}

/// Hangs any further roots on the first.
fn join_roots<'a>(result: &mut [NamedLink<'a>], original: &[NamedLink<'a>]) {
    let is_root = |link: &NamedLink<'_>| link.head == Head::Root;
    let Some(root) = result.iter().position(is_root) else { return };
    result[root].label =
        original.iter().find(|link| is_root(link)).map_or("root", |link| link.label);
    for link in result[root + 1..].iter_mut().filter(|link| is_root(link)) {
        *link = NamedLink::unspecified(root);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Heads as CoNLL numbers them.
    fn carry(heads: &[usize], sizes: &[(usize, usize)]) -> Vec<usize> {
        let link = |head: &usize| NamedLink {
            head: head.checked_sub(1).map_or(Head::Root, Head::Word),
            label: "x",
        };
        let links: Vec<_> = heads.iter().map(link).collect();
        let (mut from, mut to) = (0, 0);
        let mut group = |&(a, b): &(usize, usize)| {
            (from, to) = (from + a, to + b);
            Group { from: from - a..from, to: to - b..to }
        };
        let result = carry_links(&links, &sizes.iter().map(&mut group).collect::<Vec<_>>());
        assert!(is_forest(&result));
        result.iter().map(|link| link.word().map_or(0, |word| word + 1)).collect()
    }

    #[test]
    fn the_rules_of_the_slides() {
        assert_eq!(carry(&[2, 0, 2], &[(1, 1), (1, 3), (1, 1)]), [4, 4, 4, 0, 4]);
        // Words 2 and 3 both point outside; 3 is the rightmost.
        assert_eq!(carry(&[0, 1, 4, 1], &[(1, 1), (2, 1), (1, 1)]), [0, 3, 1]);
    }

    #[test]
    fn a_merge_that_would_close_a_cycle_takes_its_highest_word() {
        assert_eq!(carry(&[0, 3, 1], &[(2, 1), (1, 1)]), [0, 1]);
    }

    #[test]
    fn lost_and_extra_tokens_are_bridged() {
        assert_eq!(carry(&[2, 3, 0], &[(1, 1), (1, 0), (1, 1)]), [2, 0]);
        assert_eq!(carry(&[2, 0, 2], &[(1, 1), (1, 0), (1, 1)]), [0, 1]);
        assert_eq!(carry(&[2, 0], &[(0, 1), (1, 1), (0, 1), (1, 1)]), [2, 4, 2, 0]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn any_forest_and_grouping_give_one_tree(seed: u64, sizes in prop::collection::vec((0..4_usize, 0..4_usize), 1..9)) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut order = Vec::from_iter(0..sizes.iter().map(|size| size.0).sum());
            rng.shuffle(&mut order);
            let mut heads = vec![0; order.len()];
            for (placed, &word) in order.iter().enumerate().skip(1) {
                heads[word] = if rng.u8(..8) == 0 { 0 } else { order[rng.usize(..placed)] + 1 };
            }
            let result = carry(&heads, &sizes);
            prop_assert_eq!(result.iter().filter(|&&head| head == 0).count(), result.len().min(1));
        }
    }
}
