//! One self-contained page of arc diagrams, in inline SVG.

use std::collections::HashSet;
use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::diagram::{Arc, Diagram, Drawable};
use crate::format::bytes::print::push_line;
use crate::format::definition::{Context, Format, Writer};
use crate::format::documents::document_of;
use crate::format::unparsed::Quoted;
use crate::sentence::{AnySentence, InDocument, Sentence, each_kind};

use crate::format::definition::{DocumentKind, Reader, Reads};

pub static HTML: Format = Format {
    name: "html",
    reader: Some(Reader::new("The text of a web page", Reads::Documents(DocumentKind::Html))),
    writer: Some(Writer {
        bunsetsu: Some(write),
        words: Some(write),
        tags: Some(write),
        needs_bunsetsu: false,
        opening: || header(PARSE_LEGEND),
        closing: FOOTER,
        ..Writer::new("One page of arc diagrams", write_unparsed)
    }),
};

const PAGE_STYLE: &str = "body{font-family:sans-serif;margin:1.5em;color:#1c2430;background:#fff}\
    figure{margin:0 0 1.2em;overflow-x:auto}figcaption,p{color:#5a6472;font-size:13px}";
const DIAGRAM_STYLE: &str = "text{text-anchor:middle;font-size:16px;fill:#1c2430;white-space:pre}\
    .note,g text{font-size:12px;fill:#5a6472}g{color:#2f6db3}.doubtful{color:#c76a00}.wrong{color:#c62828}\
    g text{fill:currentColor;paint-order:stroke;stroke:#fff;stroke-width:4px}\
    path{fill:none;stroke:currentColor;stroke-width:1.5}.doubtful .arc{stroke-dasharray:5 3}\
    .wrong path{stroke-width:2.5}.tip{fill:currentColor}";

/// In pixels: a column of text, the space between nodes, and the height of one level of arcs.
const COLUMN: usize = 9;
const GAP: usize = 18;
const LEVEL: isize = 22;

const PARSE_LEGEND: &str =
    "Each arrow points from a dependent to its head. Dashed ones are doubtful; hover for a score.";
pub const ERROR_LEGEND: &str =
    "Gold arcs are above and the system's below. Those that the other side lacks are red.";

pub fn header(legend: &str) -> String {
    format!(
        "<!doctype html>\n<html>\n<head><meta charset=\"utf-8\"><title>kakari</title><style>{PAGE_STYLE}{DIAGRAM_STYLE}</style></head>\n\
         <body>\n<p>{legend}</p>\n"
    )
}

/// A page that lacks this is from a run that failed.
pub const FOOTER: &str = "<p>End of the sentences.</p>\n</body>\n</html>\n";

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(|c: char| c.is_control() && c != '\n', " ")
}

fn write_unparsed(out: &mut Vec<u8>, quoted: &Quoted<'_>) {
    let document = caption(quoted.sentence.document.as_ref());
    push_line(out, &format!("<p>unparsed: {}</p>", escape(&(quoted.cause.clone() + &document))));
}

/// What follows a sentence's place, if it is of a document.
fn caption(document: Option<&InDocument>) -> String {
    let values = document.into_iter().flat_map(|own| own.document.values());
    values
        .map(|(name, value)| {
            format!(" · {}: {value}", if name == "number" { "document" } else { name })
        })
        .collect()
}

/// Each arc's height: one more than that of any arc within it.
fn levels(diagram: &Diagram) -> Vec<isize> {
    let ends = |arc: &Arc| arc.dependent.min(arc.head)..arc.dependent.max(arc.head);
    let mut order = Vec::from_iter(0..diagram.arcs.len());
    order.sort_by_key(|&index| ends(&diagram.arcs[index]).len());
    let (mut levels, mut gaps) = (vec![0; order.len()], vec![0; diagram.nodes.len()]);
    for index in order {
        let spanned = &mut gaps[ends(&diagram.arcs[index])];
        levels[index] = 1 + spanned.iter().max().unwrap_or(&0);
        spanned.fill(levels[index]);
    }
    levels
}

/// The centre of each node, then the width of them all.
fn centres(diagram: &Diagram) -> Vec<usize> {
    let (mut centres, mut left) = (Vec::new(), 0);
    for node in &diagram.nodes {
        let width = COLUMN * node.text.width().max(node.note.width()).max(4) + GAP;
        centres.push(left + width / 2);
        left += width;
    }
    centres.push(left);
    centres
}

#[derive(Default)]
struct Canvas {
    svg: String,
    width: usize,
    top: isize,
    bottom: isize,
}

impl Canvas {
    fn text(&mut self, x: usize, y: isize, class: &str, text: &str) {
        if !text.is_empty() {
            let _ = write!(
                self.svg,
                "<text x=\"{x}\" y=\"{y}\" class=\"{class}\">{}</text>",
                escape(text)
            );
            (self.top, self.bottom) = (self.top.min(y - 16), self.bottom.max(y + 6));
        }
    }

    fn nodes(&mut self, diagram: &Diagram, y: isize, matched: &[usize]) {
        let centres = centres(diagram);
        for (index, (node, &x)) in diagram.nodes.iter().zip(&centres).enumerate() {
            if matched.contains(&index) {
                let width = COLUMN * node.text.width() + 6;
                let _ = write!(
                    self.svg,
                    "<rect class=\"matched\" x=\"{}\" y=\"{}\" width=\"{width}\" height=\"21\" rx=\"4\" fill=\"#ffe58a\"/>",
                    x - width / 2,
                    y - 16
                );
            }
            self.text(x, y, "unit", &node.text);
            self.text(x, y + 16, "note", &node.note);
        }
        self.width = self.width.max(centres[diagram.nodes.len()]);
    }

    /// Draws the arcs from the line `y`, upwards if `direction` is -1 and downwards if it is 1.
    fn arcs(
        &mut self,
        diagram: &Diagram,
        y: isize,
        direction: isize,
        class_of: impl Fn(&Arc) -> &'static str,
    ) {
        let centres = centres(diagram);
        for (arc, level) in diagram.arcs.iter().zip(levels(diagram)) {
            let (to, side) =
                (centres[arc.head] as isize, if arc.dependent < arc.head { 1 } else { -1 });
            let (from, to) = (centres[arc.dependent] as isize + 11 * side, to - 4 * side);
            let (far, near, bend) =
                (y + direction * level * LEVEL, y + direction * (level * LEVEL - 8), 8 * side);
            let title =
                arc.score.map_or(String::new(), |score| format!("<title>{score:.2}</title>"));
            let _ = write!(
                self.svg,
                "<g class=\"{}\">{title}<path class=\"arc\" d=\"M{from} {y}V{near}Q{from} {far} {} {far}H{}Q{to} {far} {to} {near}V{y}\"/>\
                 <path class=\"tip\" d=\"M{to} {y}l-3 {}h6z\"/>",
                class_of(arc),
                from + bend,
                to - bend,
                6 * direction,
            );
            self.text(from.midpoint(to) as usize, far + 4, "label", &arc.label);
            self.svg += "</g>";
            (self.top, self.bottom) = (self.top.min(far - 4), self.bottom.max(far + 4));
        }
    }

    fn of<K: Drawable>(sentence: &Sentence<'_, K>) -> Self {
        let (diagram, mut canvas) = (K::diagram(sentence), Self::default());
        canvas.nodes(&diagram, 0, &sentence.batch.matched);
        canvas.arcs(&diagram, -19, -1, |arc| if arc.is_doubtful() { "doubtful" } else { "sure" });
        if let Some(arguments) = sentence.arguments() {
            let below = if diagram.nodes.iter().all(|node| node.note.is_empty()) { 8 } else { 24 };
            canvas.arcs(&diagram.of_added(&arguments), below, 1, |_| "added");
        }
        canvas
    }

    fn finish(self) -> String {
        let Self { svg, width, top, bottom } = self;
        let height = bottom - top;
        format!(
            "<svg width=\"{width}\" height=\"{height}\" viewBox=\"0 {top} {width} {height}\">{svg}</svg>"
        )
    }

    fn write(self, out: &mut Vec<u8>, caption: &str) {
        let (place, svg) = (escape(caption), self.finish());
        push_line(out, &format!("<figure><figcaption>{place}</figcaption>{svg}</figure>"));
    }
}

fn write<K: Drawable>(out: &mut Vec<u8>, sentence: &Sentence<'_, K>, _: &Context) {
    Canvas::of(sentence)
        .write(out, &format!("{}{}", sentence.place(), caption(document_of(sentence).as_deref())));
}

/// A sentence's diagram for someone else's page, whose own elements its styles leave alone.
pub fn figure(sentence: &AnySentence<'_>) -> String {
    let rules = DIAGRAM_STYLE
        .split_inclusive('}')
        .map(|rule| format!(".kakari {}", rule.replace(",g", ",.kakari g")));
    format!(
        "<div class=\"kakari\" style=\"overflow-x:auto;background:#fff;font-family:sans-serif;padding:4px\">\
         <style>.kakari svg{{max-width:none}}{}</style>{}</div>",
        String::from_iter(rules),
        each_kind!(AnySentence, sentence, sentence => Canvas::of(sentence)).finish()
    )
}

/// Identifies an arc by the characters at its ends, so that the two sides may be divided
/// differently.
fn identities(diagram: &Diagram) -> impl Fn(&Arc) -> [usize; 4] {
    let mut offsets = vec![0];
    for node in &diagram.nodes {
        offsets.push(
            offsets[offsets.len() - 1] + node.text.chars().filter(|c| !c.is_whitespace()).count(),
        );
    }
    move |arc| [arc.dependent, arc.dependent + 1, arc.head, arc.head + 1].map(|node| offsets[node])
}

/// Draws a gold sentence and a system's analysis of it, if it has one, together.
pub fn write_comparison(
    out: &mut Vec<u8>,
    gold_sentence: &AnySentence<'_>,
    system: Option<&AnySentence<'_>>,
) {
    let diagram =
        |side: &AnySentence<'_>| each_kind!(AnySentence, side, side => Drawable::diagram(side));
    let (gold, system, mut canvas) =
        (diagram(gold_sentence), system.map(diagram).unwrap_or_default(), Canvas::default());
    canvas.nodes(&gold, 0, &[]);
    let row = |diagram: &Diagram| {
        Vec::from_iter(diagram.nodes.iter().map(|node| (node.text.clone(), node.note.clone())))
    };
    let has_notes = |diagram: &Diagram| diagram.nodes.iter().any(|node| !node.note.is_empty());
    let mut below = if has_notes(&gold) { 24 } else { 8 };
    if row(&gold) != row(&system) {
        canvas.nodes(&system, below + 18, &[]);
        below += if has_notes(&system) { 42 } else { 26 };
    }
    for (own, other, y, direction) in [(&gold, &system, -19, -1), (&system, &gold, below, 1)] {
        let (identity, others) =
            (identities(own), HashSet::<_>::from_iter(other.arcs.iter().map(identities(other))));
        canvas.arcs(own, y, direction, |arc| {
            if others.contains(&identity(arc)) { "right" } else { "wrong" }
        });
    }
    canvas.write(out, &gold_sentence.place().to_string());
}
