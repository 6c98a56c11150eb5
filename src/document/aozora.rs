//! The texts of Aozora Bunko: the body, without ruby, notes, the legend and the colophon.

use std::ops::Range;

use super::kind::Kind;
use super::prose::ProseBuilder;
use super::records::Records;
use crate::sentence::Counting;
use crate::tokenize::lines::{is_blank, readable};

const NOTE: &str = "［＃";
/// Stands for a character that Shift_JIS lacks, which the note after it describes.
const MISSING: char = '※';
const MOST_TITLE_LINES: usize = 12;
/// What seems a legend or a colophon, and goes on for longer, is text after all.
const MOST_HELD_LINES: usize = 300;
const LONGEST_MARK: usize = 2000;

fn is_rule(line: &str) -> bool {
    line.trim().len() >= 20 && line.trim().bytes().all(|byte| byte == b'-')
}

fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_MARK)]
}

/// The length of the ruby that starts at byte `at`. Other text uses the same brackets for titles, so
/// unless its base is marked, ruby is kana after something that is not.
fn ruby_length(line: &str, at: usize, has_marked_base: bool) -> Option<usize> {
    let (ruby, _) = near(&line[at..]).strip_prefix('《')?.split_once('》')?;
    let is_kana = |c| matches!(c, 'ぁ'..='ヿ' | '／' | '″' | '＼' | '＝' | ' ' | '　');
    let is_base =
        |c: char| (c.is_alphanumeric() && !('ぁ'..='ん').contains(&c)) || "※］〕＃〆".contains(c);
    let is_ruby = has_marked_base || (line[..at].ends_with(is_base) && ruby.chars().all(is_kana));
    is_ruby.then_some(ruby.len() + "《》".len())
}

/// The length of the note that `text` starts with. It may quote another.
fn note_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    near(text).match_indices(['［', '］']).take_while(|_| text.starts_with(NOTE)).find_map(
        |(at, bracket)| {
            depth += if bracket == "［" { 1 } else { -1 };
            (depth == 0).then_some(at + bracket.len())
        },
    )
}

/// The character that a note gives as `U+…`.
fn described(note: &str) -> Option<char> {
    let digits = note.split_once("U+")?.1.split(|c: char| !c.is_ascii_hexdigit()).next()?;
    char::from_u32(u32::from_str_radix(digits, 16).ok()?).filter(|c| !c.is_control())
}

pub fn has_ruby(text: &str) -> bool {
    let is_hiragana =
        |at: usize| text[at + '《'.len_utf8()..].starts_with(|c| ('ぁ'..='ん').contains(&c));
    text.match_indices('《').any(|(at, _)| {
        text[..at].ends_with(|c| matches!(c, '一'..='鿿' | '々'))
            && ruby_length(text, at, false).is_some()
            && is_hiragana(at)
    })
}

/// A corpus of other text may quote a line with ruby, so those must be many.
pub fn is_aozora(lines: &[String]) -> bool {
    let marked = lines.iter().filter(|line| has_ruby(line) || line.contains(NOTE)).count();
    lines.iter().any(|line| {
        line.starts_with("【テキスト中に現れる記号について】") || line.starts_with("底本：")
    }) || (marked > 0 && 10 * marked >= lines.len())
}

fn read_body(bytes: &[u8], number: u64, records: &mut Records) {
    let (line, mut builder) = (readable(bytes), ProseBuilder::new(bytes, number, Counting::ByLine));
    let line = line.trim_end_matches(['\r', '\n']);
    let (mut kept, mut has_marked_base) = (0, false);
    for (at, mark) in line.match_indices(['｜', '《', '［', MISSING]) {
        let after = at + mark.len();
        let (length, character) = match mark {
            _ if at < kept => continue,
            "｜" => {
                has_marked_base =
                    near(&line[after..]).split('｜').next().is_some_and(|base| base.contains('《'));
                (has_marked_base.then_some(mark.len()), None)
            }
            "《" => (ruby_length(line, at, std::mem::take(&mut has_marked_base)), None),
            "［" => (note_length(&line[at..]), None),
            _ => {
                let note = note_length(&line[after..]).map(|length| &line[after..after + length]);
                (
                    note.map(|note| mark.len() + note.len()),
                    note.map(|note| described(note).unwrap_or(MISSING)),
                )
            }
        };
        let Some(Range { start, end }) = length.map(|length| at..at + length) else { continue };
        builder.keep(kept..start);
        if let Some(character) = character {
            builder.replace(start..end, character.to_string().as_bytes());
        }
        kept = end;
    }
    builder.keep(kept..line.len());
    records.push(builder.end_paragraph());
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    /// The title and the author, if a legend follows.
    #[default]
    Head,
    Legend,
    Body,
    Colophon,
}

/// Works that were joined into one file are a document each.
#[derive(Default)]
pub struct Aozora {
    part: Part,
    /// Lines of which it is not yet known whether they are text, with their numbers.
    held: Vec<(Vec<u8>, u64)>,
}

impl Aozora {
    fn open(&self, has_legend: bool, records: &mut Records) {
        let lines = self.held.iter().map(|(line, _)| String::from_utf8_lossy(line));
        let head = Vec::from_iter(lines.take_while(|line| !is_blank(line) && !is_rule(line)));
        let named = [("title", head.first()), ("author", head.last().filter(|_| head.len() > 1))];
        let fields = named
            .into_iter()
            .filter_map(|(name, line)| Some((name, line.filter(|_| has_legend)?.trim())));
        records.open_file(&Vec::from_iter(fields));
    }

    /// What has been held is text.
    fn release(&mut self, records: &mut Records) {
        if matches!(self.part, Part::Head | Part::Legend) {
            self.open(false, records);
        }
        self.held.drain(..).for_each(|(line, number)| read_body(&line, number, records));
        self.part = Part::Body;
    }
}

impl Kind for Aozora {
    fn read_line(
        &mut self,
        bytes: &[u8],
        number: u64,
        records: &mut Records,
    ) -> Result<(), String> {
        let line = readable(bytes);
        match self.part {
            Part::Head if self.held.is_empty() && is_blank(&line) => return Ok(()),
            Part::Head if is_rule(&line) => self.part = Part::Legend,
            Part::Legend
                if is_rule(&line)
                    && self.held.iter().any(|(line, _)| readable(line).contains('：')) =>
            {
                self.open(true, records);
                (self.part, self.held) = (Part::Body, Vec::new());
                return Ok(());
            }
            Part::Head | Part::Body
                if line.starts_with("底本：") || line.starts_with("［＃本文終わり］") =>
            {
                self.release(records);
                self.part = Part::Colophon;
            }
            Part::Colophon if line.contains("青空文庫") && line.contains("で作られました") =>
            {
                *self = Self::default();
                return Ok(());
            }
            _ => {}
        }
        self.held.push((bytes.into(), number));
        let most = match self.part {
            Part::Head => MOST_TITLE_LINES,
            Part::Legend | Part::Colophon => MOST_HELD_LINES,
            Part::Body => 0,
        };
        if self.held.len() > most {
            self.release(records);
        }
        Ok(())
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        if self.part != Part::Colophon && !self.held.is_empty() {
            self.release(records);
        }
        Ok(())
    }
}
