//! Subtitles in SRT, WebVTT or ASS: what is said in each cue, and who says it.

mod ass;
mod cues;
mod speech;

use self::ass::Ass;
use self::cues::{Cue, is_number, timing};
use self::speech::{Turn, keep_line, spoken};
use super::kind::Kind;
use super::markup::{Host, Markup};
use super::omissions::Omission;
use super::prose::ProseBuilder;
use super::records::Records;
use crate::sentence::Counting;
use crate::tokenize::lines::readable;

/// A file that has lost its blank lines is still read a piece at a time.
const MOST_HELD_BYTES: usize = 1 << 20;
/// A cue that is shown for no longer only moves the lines up.
const FLASH_MILLISECONDS: u64 = 50;
const SPEAKER: &str = "speaker";

pub fn is_subtitles(lines: &[String]) -> bool {
    match lines {
        [first, ..]
            if first.split([' ', '\t']).next() == Some("WEBVTT")
                || first == ass::FIRST_LINE
                || timing(first).is_some() =>
        {
            true
        }
        [number, second, ..] => is_number(number) && timing(second).is_some(),
        _ => false,
    }
}

/// Gathers lines until a cue has ended, or in wrapped text, a sentence.
#[derive(Default)]
pub struct Subtitles {
    held: Vec<u8>,
    first_line: u64,
    has_begun: bool,
    ass: Option<Ass>,
    /// The last cue's lines and times.
    shown: Vec<String>,
    shown_during: (u64, u64),
    speaker: Option<String>,
}

impl Subtitles {
    /// How many of a cue's first lines are still on the screen from the cue before. People repeat themselves
    /// too, so a cue with nothing new must be a flash, or a second layer of the same one.
    fn repeated_lines(&mut self, cue: &Cue, source: &str) -> usize {
        let lines = Vec::from_iter(cue.lines.iter().map(|line| spoken(&source[line.clone()])));
        let shown = std::mem::replace(&mut self.shown, lines);
        let Some((start, end)) = cue.times else { return 0 };
        let before = std::mem::replace(&mut self.shown_during, (start, end));
        let is_layer = before == (start, end);
        let may_be_all = is_layer || end.saturating_sub(start) <= FLASH_MILLISECONDS;
        let most =
            self.shown.len().saturating_sub(usize::from(!may_be_all)).min(shown.len()).min(4);
        let follows = is_layer || start.abs_diff(before.1) <= FLASH_MILLISECONDS;
        (1..=most)
            .rev()
            .find(|&count| follows && shown.ends_with(&self.shown[..count]))
            .unwrap_or(0)
    }

    fn turn_to(
        &mut self,
        speaker: Option<String>,
        builder: &mut ProseBuilder<'_>,
        records: &mut Records,
    ) {
        records.push(builder.end_paragraph());
        if speaker != self.speaker {
            records.mark(speaker.clone().map(|name| (SPEAKER, name)));
            self.speaker = speaker;
        }
    }

    fn read_cue(
        &mut self,
        cue: &Cue,
        source: &str,
        builder: &mut ProseBuilder<'_>,
        records: &mut Records,
    ) {
        let (repeated, mut markup) = (self.repeated_lines(cue, source), Markup::new(Host::Cue));
        (0..repeated).for_each(|_| records.leave_out(Omission::RepeatedLine));
        for (index, line) in cue.lines.iter().enumerate().skip(repeated) {
            let (is_first, is_last) = (index == repeated, index + 1 == cue.lines.len());
            let Turn { speaker, has_dash, length } =
                Turn::at(&source[line.clone()], is_first, is_last);
            let speaker = speaker.or(cue.speaker.clone());
            let goes_on = !is_first || records.are_wrapped && !builder.is_empty();
            if has_dash || !goes_on || speaker.is_some() && speaker != self.speaker {
                self.turn_to(speaker, builder, records);
            }
            let said = line.start + length..line.end;
            keep_line(builder, &mut markup, source, said, self.ass.is_some(), records);
            builder.join_line();
        }
    }
}

fn ends_sentence(held: &[u8]) -> bool {
    let last = held.trim_ascii_end().rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    spoken(&readable(last)).trim_end_matches(['"', '」']).ends_with(['。', '！', '？', '!', '?'])
}

impl Kind for Subtitles {
    fn read_line(&mut self, line: &[u8], number: u64, records: &mut Records) -> Result<(), String> {
        if line.trim_ascii() == ass::FIRST_LINE.as_bytes() {
            self.finish(records)?;
            self.ass = Some(Ass::default());
        }
        if self.held.is_empty() {
            self.first_line = number;
        }
        self.held.extend_from_slice(line);
        // In YouTube's cues, a line of one space is a line of the text.
        let ends_cue = self.ass.is_some() || matches!(line, b"\n" | b"\r\n");
        let most = if ends_cue { MOST_HELD_BYTES / 2 } else { MOST_HELD_BYTES };
        if self.held.len() > most || ends_cue && (!records.are_wrapped || ends_sentence(&self.held))
        {
            self.finish(records)?;
        }
        Ok(())
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        if !std::mem::replace(&mut self.has_begun, true) {
            records.open_file(&[]);
        }
        let held = std::mem::take(&mut self.held);
        let (source, mut builder) =
            (readable(&held), ProseBuilder::new(&held, self.first_line, Counting::ByLine));
        let cues = match &mut self.ass {
            Some(ass) => ass.cues(&source, records),
            None => cues::cues(&source, records),
        };
        cues.iter().for_each(|cue| self.read_cue(cue, &source, &mut builder, records));
        records.push(builder.end_paragraph());
        Ok(())
    }
}
