//! The semantic dependency graph, and the constraints on two of its arcs (section 2.1).

/// A case of one predicate, which only one arc may fill.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    pub predicate: usize,
    pub case: usize,
}

/// An arc points rightward.
#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub dependent: usize,
    pub head: usize,
    pub slot: Option<Slot>,
    pub weight: f64,
}

impl Arc {
    /// Whether two arcs cross, or fill the same case.
    #[inline]
    pub fn conflicts_with(&self, other: &Self) -> bool {
        let crosses = |a: &Self, b: &Self| {
            a.dependent < b.dependent && b.dependent < a.head && a.head < b.head
        };
        crosses(self, other)
            || crosses(other, self)
            || (self.slot.is_some() && self.slot == other.slot)
    }
}

/// For each of the sets S1, S2, …, the position of one arc in it.
pub type Choice = Vec<u32>;

/// The arcs in sets by dependent (figure 4, step 1). Each set has its heaviest arc first, and
/// the set with the heaviest arc is the first.
pub struct Sets {
    /// Each with its index in the graph.
    pub sets: Vec<Vec<(Arc, usize)>>,
}

impl Sets {
    /// `None` if a node other than the last has no arc.
    pub fn new(nodes: usize, arcs: &[Arc]) -> Option<Self> {
        let dependents = Some(nodes.saturating_sub(1)).filter(|&count| count <= arcs.len())?;
        let mut sets = vec![Vec::new(); dependents];
        arcs.iter().enumerate().for_each(|(index, arc)| sets[arc.dependent].push((*arc, index)));
        for set in &mut sets {
            set.first()?;
            set.sort_by(|a, b| b.0.weight.total_cmp(&a.0.weight));
        }
        sets.sort_by(|a, b| b[0].0.weight.total_cmp(&a[0].0.weight));
        Some(Self { sets })
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    #[inline]
    pub fn arc(&self, set: usize, position: u32) -> Option<&Arc> {
        self.sets[set].get(position as usize).map(|entry| &entry.0)
    }

    /// The arcs of a choice that has one in each set.
    pub fn chosen(&self, choice: &[u32]) -> impl Iterator<Item = &(Arc, usize)> {
        self.sets.iter().zip(choice).map(|(set, &position)| &set[position as usize])
    }

    pub fn weight(&self, choice: &[u32]) -> f64 {
        self.chosen(choice).fold(0.0, |sum, entry| sum + entry.0.weight)
    }
}
