//! A request as it has been read.

use regex::Regex;

use super::feature::{Feature, Units};

/// What the label of an argument starts with.
pub const ENHANCED: &str = "E:";

/// A node's place among the names of its request.
pub type Name = usize;

#[derive(Clone, Debug)]
pub enum Value {
    Text(String),
    Pattern(Regex),
}

impl Value {
    pub fn is_enhanced(&self) -> bool {
        match self {
            Self::Text(text) => text.starts_with(ENHANCED),
            Self::Pattern(pattern) => {
                pattern.as_str().trim_start_matches("^(?:").starts_with(ENHANCED)
            }
        }
    }
}

#[derive(Clone, Debug)]
pub enum Test {
    Present,
    Absent,
    Among(Vec<Value>),
    /// It must be there all the same.
    NotAmong(Vec<Value>),
}

impl Test {
    /// `values` are all that the feature has, which for a bunsetsu's link are its case and its type.
    pub fn passes<'a>(&self, mut values: impl Iterator<Item = &'a str> + Clone) -> bool {
        let is_among = |listed: &[Value], own: &str| {
            listed.iter().any(|value| match value {
                Value::Text(text) => text == own,
                Value::Pattern(pattern) => pattern.is_match(own),
            })
        };
        match self {
            Self::Present => values.next().is_some(),
            Self::Absent => values.next().is_none(),
            Self::Among(listed) => values.any(|own| is_among(listed, own)),
            Self::NotAmong(listed) => {
                values.clone().next().is_some() && !values.any(|own| is_among(listed, own))
            }
        }
    }
}

/// Which of less, equal and greater pass.
#[derive(Clone, Copy, Debug)]
pub struct Comparison(pub [bool; 3]);

impl Comparison {
    pub const EQUAL: Self = Self([false, true, false]);
    pub const GREATER: Self = Self([false, false, true]);

    pub fn passes(self, left: i64, right: i64) -> bool {
        self.0[(left.cmp(&right) as i8 + 1) as usize]
    }
}

#[derive(Clone, Debug)]
pub enum Clause {
    /// One of the lists must pass whole. An empty one only names the node.
    Node(Name, Vec<Vec<(Feature, Test)>>),
    Link {
        head: Name,
        dependent: Name,
    },
    /// A link of which some labels are those of arguments. An end that is `None` is any node.
    Argument {
        head: Option<Name>,
        dependent: Option<Name>,
        labels: Vec<Value>,
    },
    /// Some dependent has a label that passes.
    HasDependent(Name, Test),
    HasHead(Name),
    Dominates {
        ancestor: Name,
        descendant: Name,
    },
    /// Of the second node's place less the first's.
    Distance {
        from: Name,
        to: Name,
        is_signed: bool,
        comparison: Comparison,
        number: i64,
    },
    /// Both must have their features.
    Agree {
        left: (Name, Feature),
        right: (Name, Feature),
        are_equal: bool,
    },
    Meta(String, Test),
}

impl Clause {
    pub fn names(&self) -> [Option<Name>; 2] {
        match *self {
            Self::Node(name, _) | Self::HasDependent(name, _) | Self::HasHead(name) => {
                [Some(name), None]
            }
            Self::Link { head: a, dependent: b }
            | Self::Dominates { ancestor: a, descendant: b }
            | Self::Distance { from: a, to: b, .. }
            | Self::Agree { left: (a, _), right: (b, _), .. } => [Some(a), Some(b)],
            Self::Argument { head, dependent, .. } => [head, dependent],
            Self::Meta(..) => [None, None],
        }
    }
}

#[derive(Clone, Debug)]
pub struct NamedLink {
    pub name: String,
    pub dependent: Name,
    /// If it may be an argument, its head and its labels.
    pub argument: Option<(Option<Name>, Vec<Value>)>,
}

/// A `with` or a `without`.
#[derive(Clone, Debug)]
pub struct Filter {
    pub clauses: Vec<Clause>,
    pub is_wanted: bool,
}

/// One request, of those that `or` joins.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Those of the pattern. Each filter numbers its own on from these.
    pub nodes: Vec<String>,
    pub links: Vec<NamedLink>,
    pub pattern: Vec<Clause>,
    pub filters: Vec<Filter>,
    /// What it names that only one kind of unit has, as it is written.
    pub signs: Vec<(Units, String)>,
}
