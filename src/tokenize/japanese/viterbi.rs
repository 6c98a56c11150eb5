//! Finds the best path among the scored words of a sentence, by Viterbi's algorithm.

use std::hint::select_unpredictable;

use super::scoring::Weights;
use crate::model::lexicon::Class;

/// How many paths are kept at each cut. A fixed number spares the branches that no processor can predict.
const BEAM: usize = 4;

/// What the search needs to know of a word.
#[derive(Clone, Copy, Default)]
pub struct Candidate {
    pub start: u32,
    pub end: u32,
    /// All that it adds to a path, but for how it goes with the word before.
    pub score: i32,
    pub front: u16,
    pub back: u16,
}

/// The best path that ends with some word. Path 0 has no words.
#[derive(Clone, Copy, Default)]
struct Path {
    candidate: u32,
    /// What [`Weights::back`] makes of that word's.
    back: u32,
    /// The number of the path before that word.
    previous: u32,
}

/// A path's score and its number, so that one comparison ranks it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ranked(i64);

impl Ranked {
    /// Far below any path, yet safe to add to.
    const NONE: Self = Self::new(-3 << 29, 0);

    const fn new(score: i32, path: u32) -> Self {
        Self((score as i64) << 32 | path as i64)
    }

    fn score(self) -> i32 {
        (self.0 >> 32) as i32
    }

    fn path(self) -> u32 {
        self.0 as u32
    }
}

/// The best of the paths that end at a cut to go before a word with this front, and its score with that.
#[inline(always)]
fn best_before(beam: [Ranked; BEAM], paths: &[Path], weights: &impl Weights, front: u16) -> Ranked {
    let with_pair = |ranked: Ranked| {
        let pair = weights.pair(paths[ranked.path() as usize].back, front);
        Ranked(ranked.0 + (i64::from(pair) << 32))
    };
    beam.into_iter().map(with_pair).fold(Ranked(i64::MIN), Ord::max)
}

#[derive(Default)]
pub struct Viterbi {
    /// In the order of their last words' starts.
    paths: Vec<Path>,
    /// For each letter, the number of the next path whose last word starts there.
    places: Vec<u32>,
    /// For each cut, the best paths that end there, the best first.
    ends: Vec<[Ranked; BEAM]>,
}

impl Viterbi {
    fn make_rows(
        &mut self,
        candidates: &[Candidate],
        (length, edge): (usize, Class),
        weights: &impl Weights,
    ) {
        let Self { paths, places, .. } = self;
        places.clear();
        places.resize(length, 0);
        candidates.iter().for_each(|word| places[word.start as usize] += 1);
        places.iter_mut().fold(1, |next, place| next + std::mem::replace(place, next));
        paths.resize(candidates.len() + 1, Path::default());
        paths[0].back = weights.back(edge.back);
        for (word, candidate) in candidates.iter().zip(0..) {
            let place = &mut places[word.start as usize];
            paths[*place as usize] = Path { candidate, back: weights.back(word.back), previous: 0 };
            *place += 1;
        }
    }

    /// The numbers of the best path's words, from the last to the first. Wherever one of the
    /// candidates ends before `length`, another must start.
    #[inline(never)]
    pub fn best_row(
        &mut self,
        candidates: &[Candidate],
        (length, edge): (usize, Class),
        weights: &impl Weights,
    ) -> impl Iterator<Item = usize> {
        self.make_rows(candidates, (length, edge), weights);
        self.ends.clear();
        self.ends.resize(length + 1, [Ranked::NONE; BEAM]);
        let (paths, ends) = (&mut self.paths[..], &mut self.ends[..]);
        ends[0][0] = Ranked::new(0, 0);
        for path in 1..paths.len() {
            let word = candidates[paths[path].candidate as usize];
            let beam = ends[word.start as usize];
            let before = best_before(beam, paths, weights, word.front);
            paths[path].previous = before.path();
            let score = (before.score() + word.score).clamp(-1 << 30, 1 << 30);
            let is_usable = (beam[0] != Ranked::NONE) & (word.end > 0);
            let mut ranked =
                select_unpredictable(is_usable, Ranked::new(score, path as u32), Ranked::NONE);
            let kept = &mut ends[word.end as usize];
            for place in kept {
                let is_better = ranked > *place;
                (*place, ranked) = (
                    select_unpredictable(is_better, ranked, *place),
                    select_unpredictable(is_better, *place, ranked),
                );
            }
        }
        let mut path = best_before(ends[length], paths, weights, edge.front).path();
        std::iter::from_fn(move || {
            let Path { candidate, previous, .. } = paths[path as usize];
            (std::mem::replace(&mut path, previous) != 0).then_some(candidate as usize)
        })
    }
}
