//! Runs the real binaries through real pipes.

use std::io::{Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};

pub const GOLD: &str = include_str!("../data/gold.knp");
pub const TRAPS: &str = include_str!("../data/traps.knp");
pub const MECAB: &str = include_str!("../../examples/sentences.mecab");
pub const IPADIC: &str = include_str!("../data/sentence.ipadic");
pub const PARSE: &str = "featurize | sr-parse | comp-parse";

pub struct Outcome {
    /// The last failing stage's, or 0.
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.stdout).unwrap()
    }
}

/// A bash command line that finds the binaries under test first.
pub fn shell(script: &str) -> Command {
    let binaries = Path::new(env!("CARGO_BIN_EXE_featurize")).parent().unwrap();
    let mut command = Command::new("bash");
    command.args(["-o", "pipefail", "-c", script]).env_remove("KAKARI_MODEL");
    command.env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()));
    command
}

/// A folder for a test's files, in which its commands run.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    pub fn run(&self, script: &str, input: impl AsRef<[u8]>) -> Outcome {
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_ref()).unwrap();
        stdin.rewind().unwrap();
        let output = shell(script).current_dir(&self.0).stdin(Stdio::from(stdin)).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        Outcome { status: output.status.code().unwrap(), stdout: output.stdout, stderr }
    }

    #[track_caller]
    pub fn bytes(&self, script: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
        let outcome = self.run(script, input);
        assert_eq!(outcome.status, 0, "`{script}` failed: {}", outcome.stderr);
        outcome.stdout
    }

    #[track_caller]
    pub fn text(&self, script: &str, input: impl AsRef<[u8]>) -> String {
        String::from_utf8(self.bytes(script, input)).unwrap()
    }
}

pub fn run(script: &str, input: impl AsRef<[u8]>) -> Outcome {
    Folder::new().run(script, input)
}

#[track_caller]
pub fn bytes(script: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
    Folder::new().bytes(script, input)
}

#[track_caller]
pub fn text(script: &str, input: impl AsRef<[u8]>) -> String {
    Folder::new().text(script, input)
}

pub fn json_lines(text: &str) -> Vec<serde_json::Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// A lattice of one-word bunsetsu, from words and links such as `("猫", "1D")`.
pub fn lattice(bunsetsu: &[(&str, &str)]) -> String {
    let lines = bunsetsu.iter().enumerate().map(|(index, (word, link))| {
        format!("* {index} {link}\n{word}\t名詞,普通名詞,*,*,{word},*,*\n")
    });
    lines.collect::<String>() + "EOS\n"
}

#[track_caller]
pub fn assert_fails(outcome: &Outcome, message: &str) {
    assert_eq!(outcome.status, 1, "{}", outcome.stderr);
    assert!(outcome.stderr.contains(message), "`{message}` is not in: {}", outcome.stderr);
}

/// A CoNLL sentence from words such as `cat/2/nsubj`, or bare ones, between spaces.
pub fn conll(words: &str) -> String {
    let row = |(index, word): (usize, &str)| {
        let mut parts = word.split('/');
        let [form, head, label] = [(); 3].map(|()| parts.next().unwrap_or("_"));
        format!("{}\t{form}\t_\tX\t_\t_\t{head}\t{label}\t_\t_\n", index + 1)
    };
    words.split(' ').enumerate().map(row).collect::<String>() + "\n"
}

/// Checks a JSON line of `sem-parse`'s: one tree, no crossing, and no case filled twice.
#[track_caller]
pub fn assert_well_formed(line: &serde_json::Value) {
    let units = line["units"].as_array().unwrap();
    let heads: Vec<_> = units[..units.len() - 1]
        .iter()
        .map(|unit| unit["head"].as_u64().unwrap() as usize)
        .collect();
    let mut slots = std::collections::HashSet::new();
    for (unit, &head) in heads.iter().enumerate() {
        assert!(unit < head && heads[unit..head].iter().all(|&inner| inner <= head), "{line}");
        if let Some(label) = units[unit]["label"].as_str() {
            assert!(
                slots.insert(label.strip_prefix("rel:").map_or((head, label), |case| (unit, case))),
                "{line}"
            );
        }
    }
}

/// The command for MeCab with a dictionary, unless that is not installed and may be skipped.
pub fn mecab_with(dictionary: &str) -> Option<String> {
    let command = format!("'{}/scripts/tokenize' {dictionary}", env!("CARGO_MANIFEST_DIR"));
    if run(&command, "").status == 0 || std::env::var_os("KAKARI_REQUIRE_MECAB").is_some() {
        return Some(command);
    }
    // Not `eprintln!`, which the test harness hides.
    let _ = writeln!(std::io::stderr(), "skipped MeCab with {dictionary}: it is not installed");
    None
}

/// A folder of samples in the layouts of other tools.
pub fn tools() -> Folder {
    let folder = Folder::new();
    folder.bytes(&format!("cp '{}'/tests/data/tools/* .", env!("CARGO_MANIFEST_DIR")), "");
    folder
}

impl Folder {
    /// The output of a command that succeeds without a warning.
    #[track_caller]
    pub fn quietly(&self, script: &str, input: impl AsRef<[u8]>) -> String {
        let outcome = self.run(script, input);
        assert_eq!((outcome.status, &*outcome.stderr), (0, ""), "{script}");
        outcome.text().into()
    }
}

#[track_caller]
pub fn assert_warns(outcome: &Outcome, message: &str) {
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    assert_eq!(outcome.stderr.matches(message).count(), 1, "`{message}` in: {}", outcome.stderr);
}

/// A folder of small corpora and documents.
pub fn documents() -> Folder {
    let folder = Folder::new();
    folder.bytes(&format!("cp '{}'/tests/data/documents/* .", env!("CARGO_MANIFEST_DIR")), "");
    folder
}
