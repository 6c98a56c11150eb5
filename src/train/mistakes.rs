//! Holds the analyses of an n-best list against the gold that it came with.

use crate::format::given_links;
use crate::sentence::{
    AnySentence, Bunsetsu, Head, Link, Listed, Sentence, Taggable, Task, WordLink, Words, chunks,
};

/// How many mistakes each analysis of a sentence has. `None` if it came with no gold to tell.
pub fn mistakes(task: Task, any: &AnySentence<'_>) -> Option<Vec<f32>> {
    let count = any.listed_scores().len();
    match any {
        AnySentence::Bunsetsu(sentence) => of_bunsetsu(sentence),
        AnySentence::Words(sentence) if task == Task::Parse => of_words(sentence),
        AnySentence::Words(sentence) => of_tags(sentence, count, wrong_tags),
        AnySentence::Tags(sentence) => of_tags(sentence, count, wrong_chunks),
    }
}

fn halves(a: bool, b: bool) -> f32 {
    (f32::from(a) + f32::from(b)) / 2.0
}

fn of_bunsetsu(sentence: &Sentence<'_, Bunsetsu>) -> Option<Vec<f32>> {
    let gold = sentence.gold_links();
    let has_heads = gold.iter().rev().skip(1).all(|link| link.head().is_some());
    let count = |tree: Listed<'_, Link>| {
        tree.items.iter().zip(gold).filter(|(link, gold)| link.head() != gold.head()).count() as f32
    };
    (sentence.has_gold_units() && has_heads).then(|| sentence.list().map(count).collect())
}

fn of_words(sentence: &Sentence<'_, Words>) -> Option<Vec<f32>> {
    let gold = given_links(sentence);
    let count = |tree: Listed<'_, WordLink>| {
        let wrong = tree.items.iter().zip(&gold).map(|(&link, gold)| {
            let is_misplaced = link.head() != gold.word();
            halves(is_misplaced, is_misplaced || sentence.label(link) != gold.label)
        });
        wrong.sum::<f32>()
    };
    gold.iter().all(|link| link.head != Head::Unknown).then(|| sentence.list().map(count).collect())
}

fn of_tags<K: Taggable>(
    sentence: &Sentence<'_, K>,
    analyses: usize,
    count: fn(&[&str], &[&str]) -> f32,
) -> Option<Vec<f32>> {
    let gold =
        sentence.gold_tags().filter(|tags| tags.iter().all(|tag| !matches!(*tag, "" | "_\t_")))?;
    Some((0..analyses).map(|rank| count(&sentence.tags(Some(rank)), &gold)).collect())
}

fn wrong_tags(found: &[&str], gold: &[&str]) -> f32 {
    let differ = |(found, gold): (&&str, &&str)| {
        let columns = found.split_once('\t').zip(gold.split_once('\t'));
        columns.map_or(1.0, |(found, gold)| halves(found.0 != gold.0, found.1 != gold.1))
    };
    found.iter().zip(gold).map(differ).sum()
}

fn wrong_chunks(found: &[&str], gold: &[&str]) -> f32 {
    let [found, gold] = [found, gold].map(|tags| chunks(tags.iter().copied()));
    let right = found.iter().filter(|chunk| gold.contains(chunk)).count();
    (found.len() + gold.len() - 2 * right) as f32 / 2.0
}
