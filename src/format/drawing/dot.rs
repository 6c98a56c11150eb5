//! Graphviz's DOT: one graph a sentence, with an edge from each dependent to its head.

use super::diagram::{Diagram, Drawable};
use crate::format::bytes::print::push_line;
use crate::format::definition::{Context, DocumentComments, Format, Writer};
use crate::format::unparsed;
use crate::sentence::Sentence;

pub static DOT: Format = Format {
    name: "dot",
    reader: None,
    writer: Some(Writer {
        bunsetsu: Some(write),
        words: Some(write),
        tags: Some(write),
        needs_bunsetsu: false,
        documents: DocumentComments::Plain,
        ..Writer::new("A graph for Graphviz", unparsed::write_cause)
    }),
};

/// Graphviz reads entities and backslash escapes in a label, so both are escaped.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace(char::is_control, " ")
}

fn write<K: Drawable>(out: &mut Vec<u8>, sentence: &Sentence<'_, K>, _: &Context) {
    let Diagram { nodes, arcs } = K::diagram(sentence);
    push_line(
        out,
        &format!(
            "digraph line{} {{\n  rankdir=BT; node [shape=box, style=rounded];",
            sentence.line()
        ),
    );
    for (index, node) in nodes.iter().enumerate() {
        let note =
            if node.note.is_empty() { String::new() } else { format!("\\n{}", escape(&node.note)) };
        push_line(out, &format!("  {index} [label=\"{}{note}\"];", escape(&node.text)));
    }
    for arc in arcs {
        let style = if arc.is_doubtful() { ", style=dashed" } else { "" };
        push_line(
            out,
            &format!(
                "  {} -> {} [label=\"{}\"{style}];",
                arc.dependent,
                arc.head,
                escape(&arc.label)
            ),
        );
    }
    push_line(out, "}");
}
