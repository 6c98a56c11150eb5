//! Mends a finished tree where it breaks the guidelines of Universal Dependencies.

use super::guidelines::{Relation, Slot, Tag};
use crate::sentence::WordLink;

/// Each mend takes time in proportion to the sentence.
const MOST_MENDS: usize = 30;

enum Fault {
    /// The word needs another label.
    Label(usize),
    /// The word hangs on a function word.
    Dependent(usize),
    /// The two fill one slot of their head.
    Rivals(usize, usize),
}

/// Gives the labels that a word's link could have in a tree, each with its score, the best first.
pub trait Ranker: FnMut(&[WordLink], usize) -> Vec<(u32, i32)> {}

impl<F: FnMut(&[WordLink], usize) -> Vec<(u32, i32)>> Ranker for F {}

/// Scratch space.
#[derive(Default)]
pub struct Conformer {
    names: Vec<String>,
    relations: Vec<Relation>,
    tags: Vec<Tag>,
    /// For each head, the word in each of its slots.
    filled: Vec<[Option<usize>; 2]>,
}

impl Conformer {
    fn expect(&mut self, names: &[String]) {
        if self.names != names {
            self.relations = names.iter().map(|name| Relation::of(name)).collect();
            names.clone_into(&mut self.names);
        }
    }

    fn relation(&self, link: WordLink) -> Relation {
        self.relations.get(link.label() as usize).copied().unwrap_or_else(|| Relation::of(""))
    }

    /// Whether a relation suits a word's tag and its head's. A fixed expression is not of its first word's class.
    fn suits_tags(&self, links: &[WordLink], word: usize, own: Relation) -> bool {
        let is_fixed_to_it =
            |next: &WordLink| next.head() == Some(word) && self.relation(*next).is_fixed;
        let is_too_nominal =
            |head: usize| self.relation(links[head]).is_too_nominal_for(self.tags[head], own);
        (own.suits(self.tags[word]) || links.get(word + 1).is_some_and(is_fixed_to_it))
            && !links[word].head().is_some_and(is_too_nominal)
    }

    fn fault(&mut self, links: &[WordLink], is_settled: impl Fn(usize) -> bool) -> Option<Fault> {
        self.filled.clear();
        self.filled.resize(links.len(), [None; 2]);
        for (word, &link) in links.iter().enumerate() {
            let (Some(head), own) = (link.head(), self.relation(link)) else { continue };
            let rival = own.slot.and_then(|slot| self.filled[head][slot as usize].replace(word));
            match rival {
                Some(rival) if !is_settled(rival) || !is_settled(word) => {
                    return Some(Fault::Rivals(rival, word));
                }
                _ if is_settled(word) => {}
                _ if !self.suits_tags(links, word, own) => return Some(Fault::Label(word)),
                _ if !self.relation(links[head]).may_head(own) => {
                    return Some(Fault::Dependent(word));
                }
                _ => {}
            }
        }
        None
    }

    /// The best label that the tags and a word's siblings allow, and how much worse it is than the best of all. With
    /// `heads_all`, it must also allow the word's dependents.
    fn best_allowed(
        &self,
        rank: &mut impl Ranker,
        links: &[WordLink],
        word: usize,
        heads_all: bool,
    ) -> Option<(u32, i32)> {
        let siblings = || {
            (0..links.len())
                .filter(|&other| other != word && links[other].head() == links[word].head())
        };
        let is_taken = [Slot::Subject, Slot::Object]
            .map(|slot| siblings().any(|other| self.relation(links[other]).slot == Some(slot)));
        let dependents =
            Vec::from_iter(links.iter().filter(|link| heads_all && link.head() == Some(word)));
        let ranked = rank(links, word);
        let &(label, score) = ranked.iter().find(|&&(label, _)| {
            let own = self.relations[label as usize];
            self.suits_tags(links, word, own)
                && own.slot.is_none_or(|slot| !is_taken[slot as usize])
                && !own.is_outer_subject
                && dependents.iter().all(|&&link| own.may_head(self.relation(link)))
        })?;
        Some((label, ranked[0].1 - score))
    }

    /// The label that makes the first of two subjects an outer one, if a copula lies between them.
    fn outer_label(&self, links: &[WordLink], first: usize, second: usize) -> Option<u32> {
        let is_copula =
            |link: &WordLink| link.head() == links[first].head() && self.relation(*link).is_copula;
        let name =
            self.names.get(links[first].label() as usize)?.split(':').next()?.to_owned() + ":outer";
        let label = self.names.iter().position(|known| *known == name)?;
        links[first..second].iter().any(is_copula).then_some(label as u32)
    }

    /// Hangs a word on its head's head, with those of its siblings that would then be crossed.
    fn lift(links: &mut [WordLink], word: usize, is_kept: impl Fn(usize) -> bool) -> Vec<usize> {
        let Some((head, higher)) =
            links[word].head().and_then(|head| Some((head, links[head].head()?)))
        else {
            return Vec::new();
        };
        let outwards = if word < head { 0..word + 1 } else { word..links.len() };
        let lifted = Vec::from_iter(
            outwards.filter(|&own| links[own].head() == Some(head) && !is_kept(own)),
        );
        for &own in &lifted {
            links[own] = WordLink::to_word(higher, links[own].label(), links[own].score);
        }
        lifted
    }

    /// A verb has no object beside a clause, so in `"Go," said Ann` the noun is its subject. It follows
    /// [`Self::mend`], and is apart from it because released models must keep their trees.
    pub fn find_speakers(&self, links: &mut [WordLink], keeps: impl Fn(usize) -> bool) {
        for clause in 0..links.len() {
            let is_quoted =
                |&verb: &usize| verb > clause && self.relation(links[clause]).is_complement;
            let Some(verb) = links[clause].head().filter(is_quoted) else { continue };
            let filler = |slot| {
                let fills = |own: &WordLink| {
                    own.head() == Some(verb) && self.relation(*own).slot == Some(slot)
                };
                links.iter().position(fills)
            };
            let speaker = filler(Slot::Object).filter(|&own| own > verb && !keeps(own));
            if let (Some(word), None) = (speaker, filler(Slot::Subject))
                && let Some(label) = self.names.iter().position(|name| name == "nsubj")
            {
                links[word] = links[word].with_label(label as u32);
            }
        }
    }

    /// Takes the names of the labels, and the hash of each word's UPOS. The links of the words that it `keeps` stay as they are.
    pub fn mend(
        &mut self,
        (names, tags): (&[String], impl Iterator<Item = u32>),
        links: &mut [WordLink],
        keeps: impl Fn(usize) -> bool,
        mut rank: impl Ranker,
    ) {
        self.expect(names);
        self.tags.clear();
        self.tags.extend(tags.map(Tag::of));
        let mut hopeless = Vec::new();
        for _ in 0..MOST_MENDS {
            let Some(fault) = self.fault(links, |word| keeps(word) || hopeless.contains(&word))
            else {
                return;
            };
            let mut relabel =
                |rank: &mut _, links: &mut [WordLink], word: usize, heads_all| match self
                    .best_allowed(rank, links, word, heads_all)
                {
                    Some((label, _)) => links[word] = links[word].with_label(label),
                    None => hopeless.push(word),
                };
            match fault {
                Fault::Label(word) => relabel(&mut rank, links, word, false),
                Fault::Dependent(word) => {
                    // A subject shows that an auxiliary stands for a whole clause.
                    let head = links[word].head().unwrap_or(word);
                    let is_clause = self.relation(links[word]).slot == Some(Slot::Subject)
                        && !keeps(head)
                        && self.best_allowed(&mut rank, links, head, true).is_some();
                    if is_clause {
                        relabel(&mut rank, links, head, true);
                        continue;
                    }
                    for own in Self::lift(links, word, &keeps) {
                        relabel(&mut rank, links, own, false);
                    }
                }
                Fault::Rivals(first, second) => match self.outer_label(links, first, second) {
                    Some(label) if !keeps(first) => links[first] = links[first].with_label(label),
                    _ => {
                        let loss = |&word: &usize| {
                            self.best_allowed(&mut rank, links, word, false)
                                .map_or(i32::MAX, |best| best.1)
                        };
                        let loser = [first, second]
                            .into_iter()
                            .filter(|&word| !keeps(word))
                            .min_by_key(loss);
                        relabel(&mut rank, links, loser.unwrap_or(first), false);
                    }
                },
            }
        }
    }
}
