//! The lists of templates that the trainer's flags make from the built-in ones.

use std::collections::HashSet;

use super::{Decision, Dynamic, Inventory, Templates};

/// With all pairs, every atom also makes a triple with each of these.
const TRIPLE_STEMS: [&str; 8] = [
    "dep.signature head.signature",
    "dep.signature head.kind",
    "dep.signature head.tag",
    "dep.signature distance",
    "dep.signature likeness",
    "dep.particles head.lemma",
    "dep.particles head.stem",
    "dep.particles head.ending",
];
/// Thousands of pairs would outweigh the better templates, so those are repeated.
const SELECTED_REPEATS: usize = 5;
const TRIPLE_REPEATS: usize = 2;

/// The atoms that the first release did not have.
const LATER_ATOMS: [&str; 7] =
    ["dep_meaning", "head_meaning", "dep_group", "head_group", "kinship", "next_kinship", "pause"];

/// The templates less the atoms of the kinds `without`, each once, a line each.
fn distinct(templates: impl IntoIterator<Item: AsRef<str>>, without: &[Dynamic]) -> String {
    let (mut seen, mut list) = (HashSet::new(), String::new());
    for template in templates {
        let mut atoms: Vec<_> = template.as_ref().split(' ').collect();
        atoms.retain(|atom| !without.iter().any(|kind| kind.includes(atom)));
        let line = atoms.join(" ") + "\n";
        if seen.insert(line.clone()) {
            list += &line;
        }
    }
    list
}

fn built_in(list: &str, inventory: &Inventory) -> Templates {
    Templates::parse(list, inventory).expect("the built-in templates are valid")
}

impl Templates {
    /// `all_pairs` adds every pair of atoms, which is the kernel of degree 2 written out.
    pub fn for_links(knows_grandparent: bool, all_pairs: bool, without: &[Dynamic]) -> Self {
        let inventory = Decision::Link.inventory();
        let mut selected = Decision::Link.default_templates().list() + "\n";
        let mut without = without.to_vec();
        if knows_grandparent {
            selected += include_str!("templates/link-grandparent.txt");
        } else {
            without.push(Dynamic::C);
        }
        let selected = distinct(selected.lines(), &without);
        if !all_pairs {
            return built_in(&selected, &inventory);
        }
        let mut atoms = inventory.names.clone();
        atoms.retain(|atom| !without.iter().any(|kind| kind.includes(atom)));
        let pairs_from = |first: usize| {
            let pairs =
                atoms[first + 1..].iter().map(|second| format!("{} {second}\n", atoms[first]));
            format!("{}\n", atoms[first]) + &pairs.collect::<String>()
        };
        let pairs: String = (0..atoms.len()).map(pairs_from).collect();
        let triples = TRIPLE_STEMS.iter().flat_map(|stem| {
            let others = atoms.iter().filter(|&atom| !stem.split(' ').any(|own| own == atom));
            others.map(move |atom| format!("{stem} {atom}\n"))
        });
        let triples = triples.collect::<String>().repeat(TRIPLE_REPEATS);
        built_in(&(selected.repeat(SELECTED_REPEATS) + &pairs + &triples), &inventory)
    }

    /// A decision's built-in list, less some kinds of dynamic feature.
    pub fn without(decision: Decision, kinds: &[Dynamic]) -> Self {
        let list = distinct(decision.default_templates().list().lines(), kinds);
        built_in(&list, &decision.inventory())
    }

    /// A list for pairs of bunsetsu, as the first release would have made it.
    pub fn as_first_released(&self) -> Self {
        let list = self.list();
        let kept =
            list.lines().filter(|line| !line.split(' ').any(|atom| LATER_ATOMS.contains(&atom)));
        built_in(&Vec::from_iter(kept).join("\n"), &Decision::Link.inventory())
    }

    /// The two lists of a tagger of parts of speech, with the templates that need a lexicon, count letters or need clusters.
    pub fn for_pos(has_lexicon: bool, counts_letters: bool, has_clusters: bool) -> [Self; 2] {
        let of_words = [
            include_str!("templates/pos-lexicon.txt"),
            include_str!("templates/pos-letters.txt"),
            include_str!("templates/pos-clusters.txt"),
        ];
        let of_history = [
            "tag1 classes stem_classes\ntag1 classes next_form\ntag1 tag2 classes",
            "tag1 last2",
            "",
        ];
        [(Decision::Pos, of_words), (Decision::PosHistory, of_history)].map(|(decision, more)| {
            let wanted = more
                .into_iter()
                .zip([has_lexicon, counts_letters, has_clusters])
                .filter(|more| more.1);
            let list =
                wanted.fold(decision.default_templates().list(), |list, more| list + "\n" + more.0);
            built_in(&list, &decision.inventory())
        })
    }

    /// The same for Japanese words, whose XPOS is given.
    pub fn for_japanese_pos() -> [Self; 2] {
        [
            built_in(include_str!("templates/pos-japanese.txt"), &Decision::Pos.inventory()),
            built_in("tag1\ntag1 form next_form", &Decision::PosHistory.inventory()),
        ]
    }

    /// The lists for actions, heads and labels of a parser that sees Japanese phrases.
    pub fn for_phrases() -> [Self; 3] {
        let extended = |decision: Decision| {
            let list = decision.default_templates().list();
            let list = list + "\n" + include_str!("templates/head-japanese.txt");
            built_in(&list, &decision.inventory())
        };
        let actions = include_str!("templates/action-japanese.txt");
        [
            built_in(actions, &Decision::Action.inventory()),
            extended(Decision::Head),
            extended(Decision::Label),
        ]
    }

    /// The list for entities among words that have spaces between them.
    pub fn for_entities_of_words() -> Self {
        let list =
            [Decision::Entity.default_list(), include_str!("templates/entity-words.txt")].concat();
        built_in(&list, &Decision::Entity.inventory())
    }

    pub fn first_released_actions() -> Self {
        let list = Decision::Action.default_list();
        built_in(
            list.split("# Since the first release").next().unwrap_or(list),
            &Decision::Action.inventory(),
        )
    }

    /// The baseline that the default templates for actions extend.
    pub fn zhang_nivre() -> Self {
        built_in(include_str!("templates/action-zhang-nivre.txt"), &Decision::Action.inventory())
    }
}
