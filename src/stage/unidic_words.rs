//! Makes the words of UD Japanese from tokens with UniDic's tags: those of a model's own tokeniser, or MeCab's.

use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::characters::{is_plain_word, separates_words};
use crate::format::document_of;
use crate::format::running_text::{ENGLISH, JAPANESE};
use crate::model::Tokenizer;
use crate::sentence::tagset::unidic;
use crate::sentence::{
    Batch, Builder, Bunsetsu, Morpheme, Position, Sentence, Span, TagSet, WordToken, Words,
};
use crate::tokenize::japanese::{TokenWorker, UserWords, Written};

pub fn is_no_word(text: &str) -> bool {
    text.chars().all(separates_words)
}

/// Adds the fields of words to one batch. Each gets its XPOS, and is left for a tagger to give its UPOS.
#[derive(Default)]
struct WordFields {
    /// By where a tag lies among the tokens' values.
    tags: FxHashMap<u32, WordToken>,
}

fn tagged(builder: &mut Builder<'_, Words>, pos: &str, levels: &str) -> WordToken {
    let tags = builder.add_value(format!("_\t{pos}-{levels}").trim_end_matches("-*"));
    let (blank, xpos) =
        (Span { end: tags.start + 1, ..tags }, Span { start: tags.start + 2, ..tags });
    WordToken { upos: blank, xpos, feats: blank, ..WordToken::default() }
}

/// CoNLL-U must be in Unicode's composed form, and no field may start or end in a space.
fn tidied(builder: &mut Builder<'_, Words>, field: Span) -> Span {
    let text = field.of(&builder.batch.strings);
    if is_plain_word(text) || (is_nfc(text) && text.trim() == text) {
        return field;
    }
    let composed = String::from_iter(text.trim().nfc());
    builder.add_value(&composed)
}

/// `word` has its form and its lemma as they came.
fn add_word(builder: &mut Builder<'_, Words>, span: Span, mut word: WordToken) {
    let is_own_lemma = word.lemma == word.form;
    word.form = tidied(builder, word.form);
    word.lemma = if is_own_lemma { word.form } else { tidied(builder, word.lemma) };
    let [lemma, xpos] = [word.lemma, word.xpos].map(|field| field.of(&builder.batch.strings));
    if let ("助動詞", "ない" | "ぬ" | "ず") | ("接頭辞", "不" | "反" | "未" | "無" | "非") =
        (xpos, lemma)
    {
        word.feats = builder.add_value("Polarity=Neg");
    }
    // There are no more words than there were tokens.
    let _ = builder.add_token(span, word);
}

impl WordFields {
    fn of(
        &mut self,
        builder: &mut Builder<'_, Words>,
        values: &str,
        token: &Morpheme,
    ) -> WordToken {
        let tag = || tagged(builder, token.pos.of(values), token.subpos.of(values));
        let tags = *self.tags.entry(token.pos.start).or_insert_with(tag);
        WordToken { form: token.surface, lemma: token.lemma, ..tags }
    }
}

/// Fills an empty batch with the words of raw text. White space is no word.
pub fn add_found(words: &mut Batch<Words>, raw: &Batch<Bunsetsu>) {
    words.text.clone_from(&raw.text);
    words.strings.clone_from(&raw.strings);
    words.documents.clone_from(&raw.documents);
    words.jumps.clone_from(&raw.jumps);
    words.tag_set = TagSet::Unidic;
    let (mut builder, mut fields) = (Builder::new(words), WordFields::default());
    for sentence in raw.sentences() {
        for (token, &span) in sentence.tokens().iter().zip(sentence.spans()) {
            if !is_no_word(sentence.value(token.surface)) {
                let word = fields.of(&mut builder, &raw.strings, token);
                add_word(&mut builder, span, word);
            }
        }
        builder.end_sentence(sentence.line(), sentence.offset(), sentence.span().end as usize);
    }
}

/// MeCab's lemma is UniDic's, such as 為る for する, and it has no tags for half-width signs. So where the model's
/// tokeniser finds the same word, those come from there.
fn add_given(
    builder: &mut Builder<'_, Words>,
    given: &Sentence<'_, Bunsetsu>,
    own: Option<Sentence<'_, Bunsetsu>>,
) {
    let start = builder.batch.text.len();
    for token in (0..given.len()).map(|index| given.morpheme(index)) {
        let at = builder.add_text(&token.surface);
        if is_no_word(&token.surface) {
            continue;
        }
        let is_sign = !token.surface.contains(char::is_alphanumeric);
        let same = own.and_then(|own| {
            let index = own.spans().binary_search_by_key(&(at - start), |span| span.start as usize);
            let same = own.morpheme(index.ok()?);
            (same.surface == token.surface && (is_sign || same.pos == token.pos)).then_some(same)
        });
        let tag = same.as_ref().filter(|_| is_sign).unwrap_or(&token);
        let xpos = format!("{}-{}", tag.pos, tag.subpos);
        let (pos, levels) = unidic::fields_of(xpos.trim_end_matches("-*"));
        let lemma = match &same {
            Some(same) => &same.lemma,
            None if token.conjugation_type == "*" => &token.surface,
            None => &token.lemma,
        };
        let [form, lemma] = [&token.surface, lemma].map(|field| builder.add_value(field));
        let word = WordToken { form, lemma, ..tagged(builder, pos, levels) };
        add_word(builder, Span::new(at, at + token.surface.len()), word);
    }
    builder.end_sentence(given.line(), 0, builder.batch.text.len());
}

/// The words of another tokeniser's tokens.
pub fn of_tokens(
    given: &Batch<Bunsetsu>,
    tokenizer: &Tokenizer,
    worker: &mut TokenWorker,
) -> Batch<Words> {
    let (origin, id_prefix) = (&given.origin, given.id_prefix.clone());
    let mut words = Batch { tag_set: TagSet::Unidic, id_prefix, ..Batch::new(origin, &ENGLISH) };
    let (mut builder, mut raw) = (Builder::new(&mut words), Batch::new(origin, &JAPANESE));
    let has_documents = given.sentences().all(|sentence| document_of(&sentence).is_some());
    for sentence in given.sentences() {
        let text = sentence.joined_surfaces();
        if is_no_word(&text) {
            continue;
        }
        raw.reset(origin, &JAPANESE);
        let written = Written { text: &text, start: Position { line: sentence.line(), offset: 0 } };
        let found = worker.add_sentences(tokenizer, &UserWords::default(), &mut raw, &[written]);
        add_given(&mut builder, &sentence, found.ok().map(|()| raw.sentence(0)));
        let document = document_of(&sentence).filter(|_| has_documents);
        builder.batch.documents.extend(document.map(|own| own.into_owned()));
    }
    words
}

/// Refills `tokens` with one sentence's words, for the atoms that only Japanese tokens have.
pub fn as_tokens(words: &Sentence<'_, Words>, tokens: &mut Batch<Bunsetsu>) {
    tokens.reset(&words.batch.origin, &JAPANESE);
    tokens.tag_set = TagSet::Unidic;
    let mut builder = Builder::new(tokens);
    for word in words.tokens() {
        let (pos, levels) = unidic::fields_of(words.value(word.xpos));
        let [pos, subpos, blank] = [pos, levels, "*"].map(|field| builder.add_value(field));
        let tagged = Morpheme {
            pos,
            subpos,
            conjugation_type: blank,
            conjugation_form: blank,
            ..Morpheme::default()
        };
        let form = words.value(word.form);
        let lemma = Some(words.value(word.lemma)).filter(|&lemma| lemma != "_").unwrap_or(form);
        let token = builder.with_words(tagged, [form, lemma, form]);
        let _ = builder.add_token(Span::default(), token);
    }
    builder.end_sentence(words.line(), 0, 0);
}
