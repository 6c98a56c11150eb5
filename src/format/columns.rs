//! CoNLL-2000: a word, its POS and perhaps its chunk tag on each line, between spaces.

use super::conll::push_row;
use crate::sentence::{Fields, Sentence, Span, is_chunk_tag};

/// The POS is the sub-POS, like XPOS in CoNLL-U, and the chunk tag is the rest.
#[inline]
pub fn token_fields(text: &str, line: Span) -> Option<Fields> {
    let (bytes, end, mut at) = (text.as_bytes(), line.end as usize, line.start as usize);
    let [surface, subpos, rest, more] = [(); 4].map(|()| {
        let run = |from: usize, is_space| {
            bytes[from..end]
                .iter()
                .take_while(|byte| byte.is_ascii_whitespace() == is_space)
                .count()
        };
        let start = at + run(at, true);
        at = start + run(start, false);
        Span::new(start, at)
    });
    let none = Span { start: subpos.start, end: subpos.start };
    let fits =
        !subpos.is_empty() && more.is_empty() && (rest.is_empty() || is_chunk_tag(rest.of(text)));
    fits.then_some(Fields {
        surface,
        reading: none,
        lemma: surface,
        pos: none,
        subpos,
        conjugation_type: none,
        conjugation_form: none,
        rest,
    })
}

const PENN_TAGS: &str = "CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP \
                         SYM TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB -LRB- -RRB- -X-";

/// Whether a file's first line is in columns, rather than a short sentence of plain text.
pub fn starts_as_columns(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line);
    let Some(fields) = token_fields(&line, Span::new(0, line.len())) else { return false };
    let (word, pos, chunk) =
        (fields.surface.of(&line), fields.subpos.of(&line), fields.rest.of(&line));
    let is_mark = |text: &str| text.chars().all(|c| c.is_ascii_punctuation());
    chunk.len() > 1 || PENN_TAGS.split(' ').any(|tag| tag == pos) || (is_mark(word) && is_mark(pos))
}

/// Writes the columns as CoNLL rows, with the chunk tag in MISC if there is room for it.
pub fn write_as_conll(out: &mut Vec<u8>, sentence: &Sentence<'_>, is_conllu: bool) {
    let text = &sentence.batch.text;
    for (fields, number) in sentence.fields().iter().zip(1..) {
        let chunk = Some(fields.rest.of(text)).filter(|chunk| is_conllu && !chunk.is_empty());
        let (id, misc) =
            (u32::to_string(&number), chunk.map_or("_".into(), |chunk| format!("Chunk={chunk}")));
        let row = [
            &id,
            fields.surface.of(text),
            "_",
            "_",
            fields.subpos.of(text),
            "_",
            "_",
            "_",
            "_",
            &misc,
        ];
        push_row(out, row, None);
    }
    out.push(b'\n');
}

/// Writes `[NP The cat] [VP sat] .`
pub fn write_text(out: &mut Vec<u8>, sentence: &Sentence<'_>) {
    let text = &sentence.batch.text;
    let mut words: Vec<String> =
        sentence.fields().iter().map(|fields| fields.surface.of(text).into()).collect();
    for chunk in
        crate::sentence::chunks(sentence.fields().iter().map(|fields| fields.rest.of(text)))
    {
        words[chunk.words.start].insert_str(0, &format!("[{} ", chunk.kind));
        words[chunk.words.end - 1].push(']');
    }
    super::markup::push_line(out, &words.join(" "));
}
