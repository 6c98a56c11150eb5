//! The arc-eager transition system (Nivre 2003). A configuration is a few words that point into a
//! shared store, so a beam can copy it in constant time.

use crate::classifier::Keys;
use crate::feature::{ConfigurationAtoms, NO_WORD, Subtree, WordViews};
use crate::sentence::WordLink;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Shift,
    Reduce,
    LeftArc,
    RightArc,
}

pub const ACTIONS: [Action; 4] = [Action::Shift, Action::Reduce, Action::LeftArc, Action::RightArc];

impl Action {
    pub fn makes_arc(self) -> bool {
        matches!(self, Self::LeftArc | Self::RightArc)
    }
}

#[derive(Clone, Copy)]
struct Stacked {
    subtree: Subtree,
    below: usize,
}

#[derive(Clone, Copy)]
struct Arc {
    dependent: usize,
    link: WordLink,
    previous: Option<usize>,
}

/// Every stack entry and arc of one sentence's configurations. Entry 0 is the blank bottom.
#[derive(Default)]
pub struct Store {
    stacked: Vec<Stacked>,
    arcs: Vec<Arc>,
}

#[derive(Clone, Copy)]
pub struct Configuration {
    top: usize,
    /// The first word of the buffer, with its left dependents.
    front: Subtree,
    last_arc: Option<usize>,
}

impl Configuration {
    pub fn next_word(&self) -> usize {
        self.front.word
    }

    pub fn is_final(&self, words: &WordViews) -> bool {
        self.front.word >= words.len()
    }
}

impl Store {
    /// Forgets the last sentence, and gives the configuration after the first, forced, shift.
    pub fn start(&mut self) -> Configuration {
        self.stacked.clear();
        self.arcs.clear();
        self.stacked.push(Stacked { subtree: Subtree::leaf(NO_WORD), below: 0 });
        self.apply(
            Configuration { top: 0, front: Subtree::leaf(0), last_arc: None },
            Action::Shift,
            0,
        )
    }

    /// The stack from its top down.
    pub fn stack(&self, configuration: &Configuration) -> impl Iterator<Item = &Subtree> {
        let entries = std::iter::successors(Some(configuration.top), |&entry| {
            Some(self.stacked[entry].below)
        });
        entries.take_while(|&entry| entry != 0).map(|entry| &self.stacked[entry].subtree)
    }

    pub fn legal(&self, configuration: &Configuration) -> impl Iterator<Item = Action> + use<> {
        let (is_stacked, has_head) =
            (configuration.top != 0, self.stacked[configuration.top].subtree.has_head());
        let is_legal = [true, has_head, is_stacked && !has_head, is_stacked];
        ACTIONS.into_iter().filter(move |&action| is_legal[action as usize])
    }

    /// The head and the dependent that an arc-making action would join.
    pub fn arc(&self, configuration: &Configuration, action: Action) -> (usize, usize) {
        let (top, next) = (self.stacked[configuration.top].subtree.word, configuration.front.word);
        if action == Action::LeftArc { (next, top) } else { (top, next) }
    }

    #[inline(always)]
    pub fn atoms(&self, words: &WordViews, configuration: &Configuration) -> ConfigurationAtoms {
        let s0 = &self.stacked[configuration.top];
        let s1 = &self.stacked[s0.below];
        let stack = [&s0.subtree, &s1.subtree, &self.stacked[s1.below].subtree];
        ConfigurationAtoms::new(words, stack, &configuration.front)
    }

    #[inline]
    pub fn keys(&self, words: &WordViews, configuration: &Configuration) -> Keys {
        ConfigurationAtoms::keys(
            words,
            &self.stacked[configuration.top].subtree,
            &configuration.front,
        )
    }

    fn push(&mut self, subtree: Subtree, below: usize) -> usize {
        self.stacked.push(Stacked { subtree, below });
        self.stacked.len() - 1
    }

    /// `label` is that of the arc, if the action makes one.
    pub fn apply(&mut self, mut next: Configuration, action: Action, label: u32) -> Configuration {
        if action.makes_arc() {
            let (head, dependent) = self.arc(&next, action);
            self.arcs.push(Arc {
                dependent,
                link: WordLink::to_word(head, label, 0.0),
                previous: next.last_arc,
            });
            next.last_arc = Some(self.arcs.len() - 1);
        }
        let Stacked { subtree: mut top, below } = self.stacked[next.top];
        match action {
            Action::Reduce => next.top = below,
            Action::LeftArc => {
                next.front.left.add(top.word, label);
                next.top = below;
            }
            Action::RightArc | Action::Shift => {
                if action == Action::RightArc {
                    top.right.add(next.front.word, label);
                    next.front.label = label + 1;
                    next.top = self.push(top, below);
                }
                next.top = self.push(next.front, next.top);
                next.front = Subtree::leaf(next.front.word + 1);
            }
        }
        next
    }

    /// Writes a configuration's arcs into `links`, and leaves the other words open.
    pub fn write_links(&self, configuration: &Configuration, links: &mut [WordLink]) {
        links.fill(WordLink::OPEN);
        for arc in std::iter::successors(configuration.last_arc, |&arc| self.arcs[arc].previous) {
            links[self.arcs[arc].dependent] = self.arcs[arc].link;
        }
    }
}
