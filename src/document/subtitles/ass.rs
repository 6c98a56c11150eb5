//! Finds the cues of ASS and SSA.

use super::cues::{Cue, milliseconds};
use crate::document::omissions::Omission;
use crate::document::records::Records;

pub const FIRST_LINE: &str = "[Script Info]";

/// The names of an event's fields. The text is always the last.
pub struct Ass(Vec<String>);

fn names(format: &str) -> Vec<String> {
    format.split(',').map(|name| name.trim().to_ascii_lowercase()).collect()
}

impl Default for Ass {
    fn default() -> Self {
        Self(names("Layer,Start,End,Style,Name,MarginL,MarginR,MarginV,Effect,Text"))
    }
}

/// The text before the code that turns letters into the outline of a picture, and after the one that ends it.
fn without_drawing(text: &str) -> Option<[&str; 2]> {
    let is_drawing = |rest: &str| rest.starts_with(|c| matches!(c, '1'..='9'));
    let (start, _) = text.match_indices("\\p").find(|(at, _)| is_drawing(&text[at + 2..]))?;
    let end = text[start..].find("\\p0").and_then(|at| text[..start + at].rfind('{'));
    Some([
        &text[..text[..start].rfind('{')?],
        &text[end.filter(|&end| end > start).unwrap_or(text.len())..],
    ])
}

impl Ass {
    fn cue(&self, source: &str, event: &str, records: &Records) -> Cue {
        let values = Vec::from_iter(event.splitn(self.0.len(), ','));
        let value =
            |name: &str| Some(values.get(self.0.iter().position(|own| own == name)?)?.trim());
        let time = |name| value(name).and_then(milliseconds);
        let speaker = value("name").or(value("actor")).filter(|name| !name.is_empty());
        let mut cue = Cue {
            times: time("start").zip(time("end")),
            speaker: speaker.map(String::from),
            lines: Vec::new(),
        };
        let text = values[values.len() - 1];
        let parts = without_drawing(text).inspect(|_| records.leave_out(Omission::Picture));
        let lines =
            parts.unwrap_or([text, &text[..0]]).into_iter().flat_map(|part| part.split("\\N"));
        lines.flat_map(|line| line.split("\\n")).for_each(|line| cue.add_line(source, line));
        cue
    }

    pub fn cues(&mut self, source: &str, records: &Records) -> Vec<Cue> {
        let mut cues = Vec::new();
        for (kind, rest) in source.lines().filter_map(|line| line.trim_start().split_once(':')) {
            match kind {
                "Format" if rest.trim_end().ends_with("Text") => self.0 = names(rest),
                "Dialogue" => cues.push(self.cue(source, rest, records)),
                "Comment" => records.leave_out(Omission::Comment),
                _ => {}
            }
        }
        cues
    }
}
