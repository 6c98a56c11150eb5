//! Templates: conjunctions of up to three atoms, each hashed to one row of a weight table.

use super::Decision;
use super::hash::hash;

/// One more than the largest slot that a `u8` can name, so that no slot needs a bounds check.
const SLOTS: usize = 256;
/// The slot of the constant that fills out a template of one atom.
pub(super) const FILLER: u8 = u8::MAX;

/// Atoms' names, with a prefix that may be empty.
pub type Group = (&'static str, &'static [&'static str]);

/// One group for each position, then `more` in the place that is left, if one is.
pub const fn at_positions<const N: usize>(
    positions: &[&'static str],
    names: &'static [&'static str],
    more: Group,
) -> [Group; N] {
    let (mut groups, mut index) = ([more; N], 0);
    while index < positions.len() {
        (groups[index], index) = ((positions[index], names), index + 1);
    }
    groups
}

/// The names of the atoms that one kind of decision offers, in their order.
pub struct Inventory {
    pub names: Vec<String>,
    /// The decision that it is of, unless it was made up.
    pub(super) decision: Option<Decision>,
}

impl Inventory {
    /// Joins groups of names, each with an optional prefix.
    pub fn new<'a>(groups: impl IntoIterator<Item = (&'a str, &'a [&'a str])>) -> Self {
        let qualified = |(prefix, names): (&'a str, &'a [&'a str])| {
            let dot = if prefix.is_empty() { "" } else { "." };
            names.iter().map(move |name| format!("{prefix}{dot}{name}"))
        };
        let names: Vec<_> = groups.into_iter().flat_map(qualified).collect();
        assert!(names.len() < SLOTS);
        Self { names, decision: None }
    }

    pub fn slot(&self, name: &str) -> Result<u8, String> {
        let slot = self.names.iter().position(|known| known == name);
        slot.map(|slot| slot as u8).ok_or_else(|| format!("no atom is named `{name}`"))
    }
}

/// A decision's atoms, each made odd and salted by its slot. The top bits of a product of them
/// are then a good hash of their conjunction, at one multiplication an atom.
pub struct Salted([u32; SLOTS]);

impl Salted {
    #[inline(always)]
    pub(super) fn atom(&self, slot: u8) -> u32 {
        self.0[usize::from(slot)]
    }
}

impl Default for Salted {
    fn default() -> Self {
        Self([0x9e37_79b1; SLOTS])
    }
}

#[derive(Clone)]
pub struct Templates {
    names: Vec<String>,
    salts: Box<[u32; SLOTS]>,
    pairs: Vec<[u8; 2]>,
    triples: Vec<[u8; 3]>,
    /// The decision whose built-in list this is, if it is one.
    default_of: Option<Decision>,
}

fn template_lines(list: &str) -> impl Iterator<Item = &str> {
    list.lines()
        .filter_map(|line| line.split('#').next())
        .map(str::trim)
        .filter(|line| !line.is_empty())
}

impl Templates {
    /// Reads one template a line, as its atoms' names between spaces. `#` starts a comment.
    pub fn parse(list: &str, inventory: &Inventory) -> Result<Self, String> {
        let (mut names, mut pairs, mut triples) = (Vec::new(), Vec::new(), Vec::new());
        for line in template_lines(list) {
            let slots = line.split_whitespace().map(|name| inventory.slot(name));
            match slots.collect::<Result<Vec<_>, _>>()?[..] {
                [a] => pairs.push([a, FILLER]),
                [a, b] => pairs.push([a, b]),
                [a, b, c] => triples.push([a, b, c]),
                _ => return Err(format!("`{line}` has more than three atoms")),
            }
            names.push(line.to_owned());
        }
        if names.is_empty() {
            return Err("there are no templates".into());
        }
        let salts = Box::new(std::array::from_fn(|slot| {
            inventory.names.get(slot).map_or(1, |name| hash(name) | 1)
        }));
        let default_of = inventory
            .decision
            .filter(|decision| template_lines(decision.default_list()).eq(&names));
        Ok(Self { names, salts, pairs, triples, default_of })
    }

    /// The list as [`Templates::parse`] reads it.
    pub fn list(&self) -> String {
        self.names.join("\n")
    }

    #[inline]
    pub fn is_default_of(&self, decision: Decision) -> bool {
        self.default_of == Some(decision)
    }

    pub fn count(&self) -> usize {
        self.names.len()
    }

    #[inline(always)]
    pub fn salt(&self, atoms: &[u32], salted: &mut Salted) {
        for ((slot, atom), salt) in salted.0.iter_mut().zip(atoms).zip(self.salts.iter()) {
            *slot = atom << 1 ^ salt;
        }
    }

    /// Folds the hash of each template's conjunction into `state`: pairs first, then triples.
    #[inline]
    pub fn fold<T>(&self, salted: &Salted, state: T, mut visit: impl FnMut(T, u32) -> T) -> T {
        let atom = |slot| salted.atom(slot);
        let product = |a, b| atom(a).wrapping_mul(atom(b));
        let state = self.pairs.iter().fold(state, |state, &[a, b]| visit(state, product(a, b)));
        let triples = self.triples.iter();
        triples.fold(state, |state, &[a, b, c]| visit(state, product(a, b).wrapping_mul(atom(c))))
    }
}
