//! `sem-parse --from graph`: graphs that another program made, one JSON object a line.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::format::jsonl::json_fault;
use crate::parse::optimum::{Arc, Search, Slot};
use crate::stage::Stats;

#[derive(Deserialize)]
struct Graph {
    nodes: Value,
    arcs: Vec<JsonArc>,
}

#[derive(Deserialize)]
struct JsonArc {
    dependent: usize,
    head: usize,
    weight: f64,
    label: Option<String>,
    #[serde(default)]
    fills: Fills,
}

/// Whose case the label is.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Fills {
    #[default]
    Head,
    Dependent,
    None,
}

fn read(line: &[u8]) -> Result<(usize, Vec<Arc>), String> {
    let graph: Graph = serde_json::from_slice(line)
        .map_err(|error| format!("not a graph: {}", json_fault(&error)))?;
    let count = graph.nodes.as_u64().and_then(|count| count.try_into().ok());
    let nodes = count
        .or(graph.nodes.as_array().map(Vec::len))
        .ok_or("`nodes` is neither a list nor a count")?;
    let mut cases = HashMap::new();
    let arc = |(index, JsonArc { dependent, head, weight, label, fills })| {
        if head <= dependent || head >= nodes {
            return Err(format!("the head of arc {index} is not a later node; nodes count from 0"));
        } else if f64::abs(weight) > 1e15 {
            return Err(format!(
                "the weight of arc {index} is beyond 1e15; scale the weights down"
            ));
        }
        let next = cases.len();
        let case = Option::map(label, |label| *cases.entry(label).or_insert(next));
        let predicate = match fills {
            Fills::Head => Some(head),
            Fills::Dependent => Some(dependent),
            Fills::None => None,
        };
        let slot = predicate.zip(case).map(|(predicate, case)| Slot { predicate, case });
        Ok(Arc { dependent, head, slot, weight })
    };
    Ok((nodes, graph.arcs.into_iter().enumerate().map(arc).collect::<Result<_, _>>()?))
}

/// Appends the line's object, with the best tree added to it.
pub fn solve(
    search: Search,
    line: &[u8],
    out: &mut Vec<u8>,
    stats: &mut Stats,
) -> Result<(), String> {
    let mut object: Map<String, Value> = serde_json::from_slice(line)
        .map_err(|error| format!("not a graph: {}", json_fault(&error)))?;
    let (nodes, arcs) = read(line)?;
    let solution = search.solve(nodes, &arcs);
    stats.sentences += 1;
    stats.note_search(solution.proof, solution.subproblems);
    let (tree, weight) = solution.tree.unzip();
    let tree = tree.map(|tree| Vec::from_iter(tree.iter().map(|&arc| &object["arcs"][arc])));
    let added = [
        ("tree", json!(tree)),
        ("weight", json!(weight)),
        ("search", json!(solution.proof.name())),
        ("subproblems", json!(solution.subproblems)),
    ];
    object.extend(added.map(|(key, value)| (key.to_owned(), value)));
    out.extend(format!("{}\n", Value::Object(object)).bytes());
    Ok(())
}
