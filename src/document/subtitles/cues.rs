//! Finds the cues of SRT and WebVTT.

use std::ops::Range;

use crate::document::omissions::Omission;
use crate::document::records::Records;
use crate::document::references::unescaped;
use crate::sentence::Span;

#[derive(Default)]
pub struct Cue {
    /// In milliseconds.
    pub times: Option<(u64, u64)>,
    pub speaker: Option<String>,
    pub lines: Vec<Range<usize>>,
}

impl Cue {
    pub fn add_line(&mut self, source: &str, line: &str) {
        let Span { start, end } = Span::within(source, line.trim_ascii());
        if !unescaped(line).trim().is_empty() {
            self.lines.push(start as usize..end as usize);
        }
    }
}

pub fn milliseconds(time: &str) -> Option<u64> {
    time.contains(':').then_some(())?;
    let add = |seconds: f64, part: &str| {
        Some(60.0 * seconds + part.replace(',', ".").parse::<f64>().ok()?)
    };
    Some((1000.0 * time.trim().split(':').try_fold(0.0, add)?).round() as u64)
}

pub fn timing(line: &str) -> Option<(u64, u64)> {
    let (start, rest) = line.split_once("-->")?;
    let (start, end) =
        (milliseconds(start)?, rest.split_whitespace().next().and_then(milliseconds));
    Some((start, end.unwrap_or(u64::MAX)))
}

pub fn is_number(line: &str) -> bool {
    line.trim_start_matches('\u{feff}').trim().bytes().all(|byte| byte.is_ascii_digit())
}

/// Text that has no times above it is a cue too, unless it is a note.
pub fn cues(source: &str, records: &Records) -> Vec<Cue> {
    let (mut cues, mut lines) = (vec![Cue::default()], source.lines().peekable());
    let (mut follows_blank, mut is_note) = (true, false);
    while let Some(line) = lines.next() {
        let starts_block = std::mem::replace(&mut follows_blank, line.trim().is_empty());
        let cue = cues.last_mut().expect("there is always one");
        let is_name = lines.peek().is_some_and(|next| timing(next).is_some())
            && (is_number(line) || starts_block);
        if let times @ Some(_) = timing(line) {
            cues.push(Cue { times, ..Cue::default() });
            is_note = false;
        } else if follows_blank {
            is_note = false;
        } else if starts_block
            && (cue.times.is_none() || !cue.lines.is_empty())
            && let Some("WEBVTT" | "NOTE" | "STYLE" | "REGION") = line.split_whitespace().next()
        {
            is_note = true;
            if !line.starts_with("WEBVTT") {
                records.leave_out(Omission::Comment);
            }
        } else if !is_name && !is_note {
            cue.add_line(source, line);
        }
    }
    cues.retain(|cue| !cue.lines.is_empty());
    cues
}
