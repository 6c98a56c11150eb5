//! The texts of Aozora Bunko: the body of each work, without its heading, its legend and its colophon.

mod marks;

pub use self::marks::has_ruby;
use self::marks::{NOTE, read_body};
use super::kind::Kind;
use super::omissions::Omission;
use super::records::Records;
use crate::tokenize::lines::{is_blank, readable};

const MOST_TITLE_LINES: usize = 12;
const LONGEST_NAME: usize = 25;
/// What seems a legend or a colophon, and goes on for longer, is text after all.
const MOST_HELD_LINES: usize = 300;

fn is_rule(line: &str) -> bool {
    line.trim().len() >= 20 && line.trim().bytes().all(|byte| byte == b'-')
}

/// Prose can start with 底本： too, but a colophon goes on with a title in brackets.
fn names_source(line: &str) -> bool {
    line.starts_with("［＃本文終わり］")
        || line.strip_prefix("底本：").is_some_and(|title| title.starts_with(['「', '『']))
}

fn is_credit(line: &str) -> bool {
    let starts =
        ["底本の親本：", "初出：", "入力：", "校正：", "翻訳：", "青空文庫", "このファイルは"];
    starts.iter().any(|start| line.starts_with(start))
}

/// Whether a line that follows the start of a colophon is surely in it.
fn is_of_colophon(line: &str) -> bool {
    let is_date = line.trim_start().starts_with(char::is_numeric)
        && ["発行", "作成", "公開", "修正", "刷", "号"]
            .iter()
            .any(|end| line.trim_end().ends_with(end));
    names_source(line) || is_credit(line) || is_date || line.starts_with(['※', '＊'])
}

/// A corpus of other text may quote a line with ruby, so those must be many.
pub fn is_aozora(lines: &[String]) -> bool {
    let marked = lines.iter().filter(|line| has_ruby(line) || line.contains(NOTE)).count();
    let has = |start: &str| lines.iter().any(|line| line.starts_with(start));
    has("【テキスト中に現れる記号について】")
        || lines.iter().any(|line| names_source(line))
        || (has("底本：") && lines.iter().any(|line| is_credit(line)))
        || (marked > 0 && 10 * marked >= lines.len())
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    /// Perhaps the title and the author.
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
    has_legend: bool,
    /// Lines of which it is not yet known whether they are text, with their numbers.
    held: Vec<(Vec<u8>, u64)>,
}

impl Aozora {
    fn held_lines(&self) -> Vec<String> {
        self.held.iter().map(|(line, _)| String::from_utf8_lossy(line).trim_end().into()).collect()
    }

    /// Starts a work, and takes its heading out of the held lines. Without a legend, that must look like one.
    fn open(&mut self, records: &mut Records) {
        let lines = self.held_lines();
        let head =
            &lines[..lines.iter().take_while(|line| !is_blank(line) && !is_rule(line)).count()];
        let is_name = |line: &String| {
            line.chars().count() <= LONGEST_NAME
                && !line.contains(['。', '、', '「', '《', 'を', 'が'])
                && !line.starts_with('　')
        };
        let is_heading = (2..=5).contains(&head.len())
            && lines.len() > head.len() + 1
            && head.last().is_some_and(is_name)
            && !head.iter().any(|line| line.ends_with('。'));
        let Some((title, names)) = head.split_first().filter(|_| self.has_legend || is_heading)
        else {
            return records.open_file(&[]);
        };
        let is_helper = |name: &&String| name.ends_with(['訳', '編']) || name.ends_with("校訂");
        let author = names.iter().rfind(|name| !is_helper(name)).map(String::as_str);
        let translator = names.iter().rev().find_map(|name| name.strip_suffix('訳'));
        let fields = [("title", Some(&**title)), ("author", author), ("translator", translator)];
        records.open_file(&Vec::from_iter(
            fields.into_iter().filter_map(|(name, own)| Some((name, own?.trim()))),
        ));
        records.leave_out(Omission::Title);
        self.held.drain(..head.len());
    }

    /// What has been held is text.
    fn release(&mut self, records: &mut Records) {
        if matches!(self.part, Part::Head | Part::Legend) {
            self.open(records);
        }
        for (line, number) in self.held.drain(..) {
            read_body(&line, number, self.has_legend, records);
        }
        self.part = Part::Body;
    }

    /// Whatever has been held after the colophon's last line starts another work.
    fn end_colophon(&mut self, records: &mut Records) {
        let lines = self.held_lines();
        if !names_source(&lines[0]) && !lines.iter().any(|line| is_credit(line)) {
            return self.release(records);
        }
        records.leave_out(Omission::Colophon);
        let length = lines.iter().rposition(|line| is_of_colophon(line)).map_or(1, |last| last + 1);
        for (line, number) in std::mem::take(self).held.split_off(length) {
            self.take(&line, number, records);
        }
    }

    fn take(&mut self, bytes: &[u8], number: u64, records: &mut Records) {
        let line = readable(bytes);
        let is_in_legend = || self.held_lines().iter().any(|line| line.contains('：'));
        match self.part {
            Part::Head if self.held.is_empty() && is_blank(&line) => return,
            Part::Head if is_rule(&line) => self.part = Part::Legend,
            Part::Legend if is_rule(&line) && is_in_legend() => {
                self.held
                    .truncate(self.held_lines().iter().take_while(|line| !is_rule(line)).count());
                self.has_legend = true;
                records.leave_out(Omission::Legend);
                return self.release(records);
            }
            Part::Head | Part::Body if line.starts_with("底本：") || names_source(&line) => {
                self.release(records);
                self.part = Part::Colophon;
            }
            Part::Colophon if is_rule(&line) => {
                self.end_colophon(records);
                return self.take(bytes, number, records);
            }
            _ => {}
        }
        self.held.push((bytes.into(), number));
        let is_last_credit = line.starts_with("このファイルは") && line.contains("青空文庫");
        match (self.part, self.held.len()) {
            (Part::Colophon, count) if is_last_credit || count > MOST_HELD_LINES => {
                self.end_colophon(records)
            }
            (Part::Head, ..=MOST_TITLE_LINES)
            | (Part::Legend | Part::Colophon, ..=MOST_HELD_LINES) => {}
            _ => self.release(records),
        }
    }
}

impl Kind for Aozora {
    fn read_line(&mut self, line: &[u8], number: u64, records: &mut Records) -> Result<(), String> {
        self.take(line, number, records);
        Ok(())
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        while self.part == Part::Colophon {
            self.end_colophon(records);
        }
        if !self.held.is_empty() {
            self.release(records);
        }
        Ok(())
    }
}
