//! A program on the Rust API of the first release. scripts/compare-release builds it on that release
//! and on today's code. Add to it, but never change what it does.

use std::error::Error;

use kakari::{Parser, Tree, Unit};

fn assert_bounds<T: Send + 'static>(_: &T) {}

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    assert_bounds(&[Parser::new(), Parser::default()]);
    let mut parser = match arguments.get(1) {
        Some(model) => Parser::with_model(model)?,
        None => Parser::new(),
    };
    let parsed: Result<Vec<Tree>, kakari::Error> =
        parser.parse(&std::fs::read_to_string(&arguments[0])?);
    for tree in parsed? {
        assert_eq!(tree.clone(), tree);
        for Unit { text, head, label, score, .. } in tree.units {
            let fields: (String, Option<usize>, String, f32) = (text, head, label, score);
            println!("{fields:?}");
        }
    }
    Ok(())
}
