//! Which tag may follow which. Chunks are learned with tags for their ends too, `E` and `S`, which
//! is more accurate, and are written with `B` and `I` alone.

use super::START;
use crate::sentence::{OUTSIDE, Task, chunks};

/// The same chunks, with their ends marked.
pub fn with_ends(tags: &[&str]) -> Vec<String> {
    let mut marked = vec![OUTSIDE.to_owned(); tags.len()];
    for chunk in chunks(tags.iter().copied()) {
        for word in chunk.words.clone() {
            let place = match (word == chunk.words.start, word + 1 == chunk.words.end) {
                (true, true) => 'S',
                (true, false) => 'B',
                (false, true) => 'E',
                (false, false) => 'I',
            };
            marked[word] = format!("{place}-{}", chunk.kind);
        }
    }
    marked
}

/// The chunk that a tag continues and the one that it leaves open, by the number of their type.
#[derive(Clone, Copy, Default)]
struct Joints {
    continues: Option<u16>,
    leaves_open: Option<u16>,
}

#[derive(Default)]
pub struct Scheme {
    joints: Vec<Joints>,
    /// Each tag as it is written.
    pub names: Vec<String>,
}

impl Scheme {
    pub fn new(task: Task, tags: &[String]) -> Self {
        let mut scheme = Self::default();
        for tag in tags {
            let Some((place, kind)) = tag.split_once('-').filter(|_| task == Task::Chunk) else {
                scheme.joints.push(Joints::default());
                scheme.names.push(tag.clone());
                continue;
            };
            let number = tags
                .iter()
                .position(|other| other.get(2..) == Some(kind))
                .map(|first| first as u16);
            let (continues, leaves_open) = (matches!(place, "I" | "E"), matches!(place, "B" | "I"));
            scheme.joints.push(Joints {
                continues: number.filter(|_| continues),
                leaves_open: number.filter(|_| leaves_open),
            });
            scheme.names.push(format!("{}-{kind}", if continues { 'I' } else { 'B' }));
        }
        scheme
    }

    pub fn len(&self) -> usize {
        self.joints.len()
    }

    pub fn is_free(&self) -> bool {
        self.joints.iter().all(|joints| joints.leaves_open.is_none())
    }

    #[inline]
    pub fn allows(&self, previous: u16, next: usize, is_last: bool) -> bool {
        let open =
            if previous == START { None } else { self.joints[usize::from(previous)].leaves_open };
        self.joints[next].continues == open && !(is_last && self.joints[next].leaves_open.is_some())
    }
}
