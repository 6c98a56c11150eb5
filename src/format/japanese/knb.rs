//! The KNB corpus's dialect of KNP. A `*` line opens a basic phrase as well as a bunsetsu, so heads
//! count basic phrases, and cases are in `<C用;…>` tags.

use super::markup::phrase_line;
use crate::sentence::{Case, Link};

/// Where a sentence is in the dialect, makes the `links` of its bunsetsu count bunsetsu. `lines` are
/// the sentence's, from its first `*` line.
#[cold]
pub fn mend_links(lines: &str, links: &mut [Link]) {
    let (mut phrases, mut follows_star) = (Vec::new(), false);
    for line in lines.lines().map(str::trim_ascii_end) {
        let [star, plus] = ['*', '+'].map(|mark| phrase_line(line, mark));
        if follows_star && plus.is_some() {
            return;
        }
        follows_star = star.is_some();
        let unit = phrases.last().map_or(0, |&(unit, _)| unit + usize::from(follows_star));
        phrases.extend(star.or(plus).map(|line| (unit, line.link)));
    }
    if phrases.len() == links.len() {
        return;
    }
    // A bunsetsu's link is that of its last basic phrase.
    for &(unit, link) in &phrases {
        let head = link.head().map(|head| phrases.get(head).map_or(head, |phrase| phrase.0));
        if let Some(own) = links.get_mut(unit) {
            *own = Link::new(head, link.kind(), 0.0);
        }
    }
}

/// The cases that a line's tags give to basic phrases of the same sentence, each with that phrase.
pub fn arguments(tags: &str) -> impl Iterator<Item = (Case, usize)> {
    tags.split("<C用;").skip(1).filter_map(|tag| {
        let mut fields = tag.split_once("】;")?.1.split(';');
        let case = Case::named(fields.next()?.trim_end_matches('≒'))?;
        fields.next().filter(|&sentences_back| sentences_back == "0")?;
        Some((case, fields.next()?.parse().ok()?))
    })
}
