//! Graphviz's DOT: one graph a sentence, with an edge from each dependent to its head.

use super::diagram::Diagram;
use super::markup::push_line;
use crate::sentence::Sentence;

/// Graphviz reads entities and backslash escapes in a label, so both are disarmed.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace(char::is_control, " ")
}

pub fn write(out: &mut Vec<u8>, sentence: &Sentence<'_>) {
    let Diagram { nodes, arcs } = Diagram::of(sentence);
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
