//! Puts valid inputs where cargo-fuzz keeps each target's corpus.

use std::fs;
use std::path::Path;

pub fn write_seeds() {
    for target in kakari::fuzzing::targets() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target.name);
        fs::create_dir_all(&folder).expect("the corpus folder can be made");
        for (number, seed) in target.seeds.iter().enumerate() {
            fs::write(folder.join(format!("seed-{number}")), seed).expect("a seed can be written");
        }
    }
}
