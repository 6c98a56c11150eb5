//! Divides two tokenisations of a sentence into groups of tokens that match.

use super::edit::{cheapest_edits, shared_subsequence, shared_substring};
use super::spelling::Spelling;
use crate::sentence::Group;

/// Refills `groups` so that they cover both sides in order. Equal text takes linear time.
pub fn align_tokens(from: &Spelling, to: &Spelling, groups: &mut Vec<Group>) {
    groups.clear();
    Aligner { from, to, groups }
        .align(Group { from: 0..from.token_count(), to: 0..to.token_count() });
}

/// From 0 to 1: the share of their characters that the two have in common once aligned.
pub fn similarity(from: &Spelling, to: &Spelling) -> f32 {
    let length = |text: &str| text.chars().count();
    let mut groups = Vec::new();
    align_tokens(from, to, &mut groups);
    let shared = |group: Group| match (from.stretch(group.from), to.stretch(group.to)) {
        (a, b) if a == b => length(a),
        (a, b) => shared_subsequence(a, b),
    };
    let shared: usize = groups.into_iter().map(shared).sum();
    2.0 * shared as f32 / (length(from.text()) + length(to.text())).max(1) as f32
}

struct Aligner<'a> {
    from: &'a Spelling,
    to: &'a Spelling,
    groups: &'a mut Vec<Group>,
}

/// The fewest tokens of each side whose lengths add up alike. White space that only one side has
/// makes a group by itself.
fn balance(
    mut from: impl Iterator<Item = usize>,
    mut to: impl Iterator<Item = usize>,
) -> Option<(usize, usize)> {
    let (mut from_length, mut to_length) = match (from.next(), to.next()) {
        (Some(0), Some(0)) => return Some((1, 1)),
        (Some(0), _) => return Some((1, 0)),
        (_, Some(0)) => return Some((0, 1)),
        (from, to) => (from?, to?),
    };
    let mut counts = (1, 1);
    while from_length != to_length {
        if from_length < to_length {
            (from_length, counts.0) = (from_length + from.next()?, counts.0 + 1);
        } else {
            (to_length, counts.1) = (to_length + to.next()?, counts.1 + 1);
        }
    }
    Some(counts)
}

impl Aligner<'_> {
    fn is_same(&self, group: &Group) -> bool {
        self.from.stretch(group.from.clone()) == self.to.stretch(group.to.clone())
    }

    fn lengths(
        spelling: &Spelling,
        tokens: std::ops::Range<usize>,
    ) -> impl DoubleEndedIterator<Item = usize> {
        tokens.map(|token| spelling.start(token + 1) - spelling.start(token))
    }

    /// Takes from the front of `rest` a group whose two sides spell the same.
    fn peel_first(&self, rest: &mut Group) -> Option<Group> {
        let (a, b) = balance(
            Self::lengths(self.from, rest.from.clone()),
            Self::lengths(self.to, rest.to.clone()),
        )?;
        let group = Group {
            from: rest.from.start..rest.from.start + a,
            to: rest.to.start..rest.to.start + b,
        };
        self.is_same(&group).then(|| {
            (rest.from.start, rest.to.start) = (group.from.end, group.to.end);
            group
        })
    }

    fn peel_last(&self, rest: &mut Group) -> Option<Group> {
        let (from, to) =
            (Self::lengths(self.from, rest.from.clone()), Self::lengths(self.to, rest.to.clone()));
        let (a, b) = balance(from.rev(), to.rev())?;
        let group =
            Group { from: rest.from.end - a..rest.from.end, to: rest.to.end - b..rest.to.end };
        self.is_same(&group).then(|| {
            (rest.from.end, rest.to.end) = (group.from.start, group.to.start);
            group
        })
    }

    fn align(&mut self, mut rest: Group) {
        while let Some(group) = self.peel_first(&mut rest) {
            self.groups.push(group);
        }
        let tail: Vec<_> = std::iter::from_fn(|| self.peel_last(&mut rest)).collect();
        if rest.from.is_empty() || rest.to.is_empty() {
            let Group { from, to } = rest;
            self.groups.extend(
                from.clone().map(|token| Group { from: token..token + 1, to: to.start..to.start }),
            );
            self.groups
                .extend(to.map(|token| Group { from: from.end..from.end, to: token..token + 1 }));
        } else {
            self.align_by_edits(&rest);
        }
        self.groups.extend(tail.into_iter().rev());
    }

    /// Tokens that the cheapest edit leaves unchanged are anchors; what lies between them is
    /// aligned afresh, since its two sides may well spell the same.
    fn align_by_edits(&mut self, within: &Group) {
        let edits = cheapest_edits(self.from, self.to, within);
        let is_anchor = |edit: &&Group| edit.from.len() == edit.to.len() && self.is_same(edit);
        let anchors: Vec<_> = edits.iter().filter(is_anchor).collect();
        if anchors.is_empty() {
            return self.gather(edits);
        }
        let (mut from, mut to) = (within.from.start, within.to.start);
        for anchor in anchors {
            self.align(Group { from: from..anchor.from.start, to: to..anchor.to.start });
            self.groups.push(anchor.clone());
            (from, to) = (anchor.from.end, anchor.to.end);
        }
        self.align(Group { from: from..within.from.end, to: to..within.to.end });
    }

    /// How much of a lone token is found on the other side of a group.
    fn affinity(&self, lone: &Group, group: &Group) -> usize {
        let (token, other) = match (lone.from.is_empty(), lone.to.is_empty()) {
            _ if group.from.is_empty() || group.to.is_empty() => return 0,
            (false, true) => (self.from.token(lone.from.start), self.to.stretch(group.to.clone())),
            (true, false) => (self.to.token(lone.to.start), self.from.stretch(group.from.clone())),
            _ => return 0,
        };
        shared_substring(token, other)
    }

    /// Joins each inserted or deleted token to the substitution beside it that it is part of.
    fn gather(&mut self, edits: Vec<Group>) {
        let join = |a: &Group, b: &Group| Group {
            from: a.from.start..b.from.end,
            to: a.to.start..b.to.end,
        };
        let mut gathered: Vec<Group> = Vec::new();
        for (index, edit) in edits.iter().enumerate() {
            let forward = edits.get(index + 1).map_or(0, |next| self.affinity(edit, next));
            let mut group = edit.clone();
            if let Some(last) = gathered.pop_if(|last| self.affinity(edit, last) >= forward.max(1))
            {
                group = join(&last, &group);
            }
            while let Some(lone) = gathered.pop_if(|lone| self.affinity(lone, &group) > 0) {
                group = join(&lone, &group);
            }
            gathered.push(group);
        }
        self.groups.extend(gathered);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn sizes(from: &str, to: &str) -> Vec<(usize, usize)> {
        let (from, to) = (Spelling::of_tokens(from.split(' ')), Spelling::of_tokens(to.split(' ')));
        let mut groups = Vec::new();
        align_tokens(&from, &to, &mut groups);
        let mut end = (0, 0);
        for group in &groups {
            assert_eq!((group.from.start, group.to.start), end);
            end = (group.from.end, group.to.end);
        }
        assert_eq!(end, (from.token_count(), to.token_count()));
        groups.iter().map(|group| (group.from.len(), group.to.len())).collect()
    }

    #[test]
    fn the_same_text_is_grouped_where_the_boundaries_meet() {
        assert_eq!(sizes("I can't go", "I ca n't go"), [(1, 1), (1, 2), (1, 1)]);
        assert_eq!(sizes("学生 と して ab c", "学生 として a bc"), [(1, 1), (2, 1), (2, 2)]);
    }

    #[test]
    fn habits_of_spelling_are_no_difference() {
        let from = Spelling::of_tokens("-LRB- `` Ａｂ ’s '' 　 ｶﾞｽ -- -RRB-".split(' '));
        assert_eq!(from.text(), "(''ab's''ガス--)");
        assert_eq!(sizes("a 　 b", "a b"), [(1, 1), (1, 0), (1, 1)]);
    }

    #[test]
    fn different_text_is_grouped_by_the_cheapest_edit() {
        assert_eq!(sizes("the colour red", "the color red"), [(1, 1); 3]);
        assert_eq!(sizes("I won't go", "I will not go"), [(1, 1), (1, 2), (1, 1)]);
        assert_eq!(sizes("LEFT-WALL it rains", "it rains ."), [(1, 0), (1, 1), (1, 1), (0, 1)]);
        assert_eq!(sizes("x a ab c b y", "z a a bc b w"), [(1, 1), (1, 1), (2, 2), (1, 1), (1, 1)]);
    }

    #[test]
    fn a_long_sentence_is_aligned_within_the_band() {
        let middle: String = (0..5000).map(|n| format!(" w{n}")).collect();
        let sizes = sizes(&format!("x extra{middle} p"), &format!("y{middle} q"));
        assert_eq!(sizes.iter().filter(|&&size| size != (1, 1)).collect::<Vec<_>>(), [&(1, 0)]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(1000))]

        #[test]
        fn the_groups_cover_any_two_sides_in_order(from in "[abcあ ]{0,200}", to in "[abあ ]{0,30}") {
            prop_assert!(!sizes(&from, &to).contains(&(0, 0)));
            prop_assert!(!sizes(&to, &from).contains(&(0, 0)));
        }
    }
}
