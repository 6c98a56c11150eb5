//! The best trees in which no links cross (Eisner 1996). A tree is each word's head, and the root is
//! its own.

/// Words from the first to the last, which are all below one of those two.
#[derive(Clone, Copy)]
enum Item {
    Sentence,
    /// Takes the head, and the far end.
    Complete(usize, usize),
    /// Takes the head, and the dependent that is linked to it.
    Linked(usize, usize),
}

/// A tree that leaves another at one choice, and makes the best of all after that.
#[derive(Clone, Copy)]
struct Detour {
    loss: i32,
    /// The tree that it leaves, by its rank.
    from: usize,
    /// How many choices come before.
    place: usize,
    split: usize,
}

#[derive(Default)]
pub struct Chart {
    length: usize,
    /// The best scores of complete items whose head is their first word, and whose head is their last.
    /// Each is kept under both its ends, so that every sum runs along two rows.
    rightward: Vec<i32>,
    leftward: Vec<i32>,
    /// By head, and then by dependent. A word's own place has its score as the root.
    linked: Vec<i32>,
}

#[inline(always)]
fn best_sum(first: &[i32], second: &[i32]) -> i32 {
    first.iter().zip(second).fold(i32::MIN, |best, (a, b)| best.max(a + b))
}

/// Whether some heads are such a tree.
pub fn is_tree(heads: &[usize]) -> bool {
    // Arc-standard transitions, which take in a word once it has all its dependents.
    let mut waiting = vec![0; heads.len()];
    heads.iter().enumerate().for_each(|(word, &head)| waiting[head] += usize::from(head != word));
    let mut stack = Vec::with_capacity(heads.len());
    for word in 0..heads.len() {
        stack.push(word);
        while let [.., left, right] = stack[..] {
            let is_taken = |word: usize, head| heads[word] == head && waiting[word] == 0;
            let head = match () {
                () if is_taken(left, right) => right,
                () if is_taken(right, left) => left,
                () => break,
            };
            waiting[head] -= 1;
            stack.truncate(stack.len() - 2);
            stack.push(head);
        }
    }
    matches!(stack[..], [root] if heads[root] == root)
}

impl Chart {
    /// `score` takes a word and its head.
    #[inline(always)]
    pub fn fill(&mut self, length: usize, score: impl Fn(usize, usize) -> i32) {
        let Self { rightward, leftward, linked, .. } = self;
        for table in [&mut *rightward, leftward, linked] {
            table.clear();
            table.resize(length * length, 0);
        }
        self.length = length;
        for last in 0..length {
            linked[last * length + last] = score(last, last);
            for first in (0..last).rev() {
                // Where the rows of the two ends reach the first word.
                let (start, end, span) =
                    (first * length + first, last * length + first, last - first);
                let halves = best_sum(&rightward[start..][..span], &leftward[end + 1..][..span]);
                (linked[start + span], linked[end]) =
                    (halves + score(last, first), halves + score(first, last));
                let right = best_sum(&linked[start + 1..][..span], &rightward[end + 1..][..span]);
                let left = best_sum(&leftward[start..][..span], &linked[end..][..span]);
                (rightward[start + span], rightward[end]) = (right, right);
                (leftward[start + span], leftward[end]) = (left, left);
            }
        }
    }

    fn score(&self, item: Item) -> i32 {
        match item {
            Item::Complete(head, end) if head < end => self.rightward[head * self.length + end],
            Item::Complete(head, end) => self.leftward[head * self.length + end],
            Item::Linked(head, word) => self.linked[head * self.length + word],
            Item::Sentence => 0,
        }
    }

    fn splits(&self, item: Item) -> std::ops::Range<usize> {
        match item {
            Item::Sentence => 0..self.length,
            Item::Complete(head, end) if head < end => head + 1..end + 1,
            Item::Complete(head, end) | Item::Linked(head, end) => head.min(end)..head.max(end),
        }
    }

    fn parts(&self, item: Item, at: usize) -> [Item; 2] {
        match item {
            Item::Sentence => [Item::Complete(at, 0), Item::Complete(at, self.length - 1)],
            Item::Complete(head, end) => [Item::Linked(head, at), Item::Complete(at, end)],
            Item::Linked(a, b) => [Item::Complete(a.min(b), at), Item::Complete(a.max(b), at + 1)],
        }
    }

    /// The tree of the best choices but for some detours, which are in order. `visit` is told of each
    /// other choice after those: its place, its split and what it loses.
    fn follow(
        &self,
        mut detours: &[Detour],
        mut visit: Option<impl FnMut(usize, usize, i32)>,
    ) -> Vec<usize> {
        let (mut heads, mut items, mut place) = (vec![0; self.length], vec![Item::Sentence], 0);
        while let Some(item) = items.pop() {
            let score = |at: usize| {
                let root =
                    if let Item::Sentence = item { self.score(Item::Linked(at, at)) } else { 0 };
                root + self.parts(item, at).map(|part| self.score(part)).iter().sum::<i32>()
            };
            let Some(mut split) = self.splits(item).max_by_key(|&at| score(at)) else { continue };
            match (detours.first(), &mut visit) {
                (Some(detour), _) if detour.place == place => {
                    (split, detours) = (detour.split, &detours[1..])
                }
                (None, Some(visit)) => {
                    let others = self.splits(item).filter(|&at| at != split);
                    others.for_each(|at| visit(place, at, score(split) - score(at)));
                }
                _ => {}
            }
            match item {
                Item::Sentence => heads[split] = split,
                Item::Linked(head, word) => heads[word] = head,
                Item::Complete(..) => {}
            }
            items.extend(self.parts(item, split));
            place += 1;
        }
        heads
    }

    pub fn best_tree(&self) -> Vec<usize> {
        self.follow(&[], None::<fn(usize, usize, i32)>)
    }

    /// At most so many, in order.
    pub fn best_trees(&self, count: usize) -> Vec<Vec<usize>> {
        let (mut paths, mut trees, mut open) = (vec![Vec::<Detour>::new()], Vec::new(), Vec::new());
        loop {
            let (from, path) = (trees.len(), &paths[trees.len()]);
            let lost = path.last().map_or(0, |last| last.loss);
            let note =
                |place, split, loss| open.push(Detour { loss: lost + loss, from, place, split });
            trees.push(self.follow(path, Some(note)));
            open.sort_by_key(|detour| detour.loss);
            open.truncate(count.saturating_sub(trees.len()));
            if open.is_empty() {
                return trees;
            }
            let next = open.remove(0);
            paths.push([&paths[next.from][..], &[next]].concat());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By the definition: one root, no cycle, and each word between a word and its head is below that head.
    fn is_well_formed(heads: &[usize]) -> bool {
        let is_below = |word, head| {
            std::iter::successors(Some(word), |&own| Some(heads[own]))
                .take(9)
                .any(|own| own == head)
        };
        let roots = Vec::from_iter((0..heads.len()).filter(|&word| heads[word] == word));
        roots.len() == 1
            && heads.iter().enumerate().all(|(word, &head)| {
                is_below(word, roots[0])
                    && (word.min(head)..word.max(head)).all(|own| is_below(own, head))
            })
    }

    #[test]
    fn the_trees_come_in_the_order_that_brute_force_gives() {
        let (mut rng, mut chart) = (fastrand::Rng::with_seed(1), Chart::default());
        for length in [1_usize, 2, 3, 4, 5, 5, 6] {
            let scores = Vec::from_iter((0..length * length).map(|_| rng.i32(-999..999)));
            let total = |heads: &Vec<usize>| {
                (0..length).map(|word| scores[word * length + heads[word]]).sum::<i32>()
            };
            let digits = |number: usize| {
                Vec::from_iter((0..length as u32).map(|place| number / length.pow(place) % length))
            };
            let all = (0..length.pow(length as u32)).map(digits);
            let all =
                all.inspect(|heads| assert_eq!(is_tree(heads), is_well_formed(heads), "{heads:?}"));
            let mut expected =
                Vec::from_iter(all.filter(|heads| is_tree(heads)).map(|heads| -total(&heads)));
            expected.sort_unstable();
            expected.truncate(40);
            chart.fill(length, |word, head| scores[word * length + head]);
            let found = chart.best_trees(40);
            assert!(found.iter().all(|heads| is_tree(heads)) && found[0] == chart.best_tree());
            assert_eq!(Vec::from_iter(found.iter().map(|heads| -total(heads))), expected);
        }
    }
}
