//! Blocks whose lines are ready graphs, for `sem-parse --from graph`.

use serde_json::json;

use super::block::Block;
use super::recovery::{OnError, Recovery};
use crate::error::{Place, Result};
use crate::parse::optimum::Search;
use crate::stage::Stats;
use crate::stage::ready_graph::solve;

/// Appends the answer to each line of a block.
pub fn solve_block(
    search: Search,
    block: &Block<'_>,
    recovery: &Recovery,
    out: &mut Vec<u8>,
    stats: &mut Stats,
) -> Result<()> {
    let Block::Tokens(block) = block else { unreachable!("graphs are read as JSON lines") };
    for (line, number) in block.lines() {
        let at_line = |cause| Place::line(&block.origin, number).error(cause);
        let solved =
            block.check_length().and_then(|()| solve(search, line, out, stats).map_err(at_line));
        let Err(error) = solved else { continue };
        let (error, source) = (recovery.absorb(error)?, String::from_utf8_lossy(line));
        recovery.count_bad();
        if recovery.on_error == OnError::Pass {
            out.extend(format!("{}\n", json!({"error": error, "source": source})).bytes());
        }
    }
    Ok(())
}
