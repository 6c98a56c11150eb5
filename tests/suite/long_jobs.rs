//! Folders, and jobs that are stopped and resumed.

use crate::common::*;

fn shards() -> Folder {
    let folder = Folder::new();
    let script = r#"mkdir -p in/b/.git; echo x > in/b/.git/x
        for name in a1 a2 b/a1 c d e; do seq 1500 | sed "s|.*|{\"text\":\"$name の&番で傘を買った。\"}|" > in/$name.jsonl; done"#;
    folder.bytes(script, "");
    folder
}

#[test]
fn a_folder_stands_for_its_files_in_order() {
    let folder = shards().with("plain", "雨だ。\n傘だ。\n");
    let files = folder.quietly("dep-grep 'pattern { X [lemma=傘] }' --keep file --print meta.file,meta.number in plain | sed -n '1~1500p'", "");
    let names = [
        "in/a1.jsonl",
        "in/a2.jsonl",
        "in/b/a1.jsonl",
        "in/c.jsonl",
        "in/d.jsonl",
        "in/e.jsonl",
        "plain",
    ];
    assert_eq!(
        files,
        String::from_iter(
            names.iter().zip(0..).map(|(name, n)| format!("{name}\t{}\n", 1500 * n + 1))
        )
    );
}

#[test]
fn a_job_that_is_killed_at_any_moment_ends_with_the_same_bytes() {
    let (folder, mut rng) = (shards(), fastrand::Rng::with_seed(1));
    let command = "comp-parse --to jsonl in --output-dir";
    let start = std::time::Instant::now();
    folder.quietly(&format!("{command} whole"), "");
    let whole = start.elapsed().as_secs_f64();
    assert_eq!(
        folder.text("comp-parse --to jsonl in/b/a1.jsonl", ""),
        folder.text("cat whole/b/a1.jsonl.jsonl", "")
    );
    for round in 0..3 {
        for jobs in 1..=4 {
            let script = format!(
                "timeout -s KILL {:.3} {command} broken{round} -j{jobs}; true",
                0.001 + rng.f64() * whole / 3.0
            );
            folder.run(&script, "");
        }
        folder.bytes(&format!("{command} broken{round} && diff -r whole broken{round}"), "");
    }
    assert_warns(&folder.run(&format!("{command} whole"), ""), "already: 6 of 6");
}

#[test]
fn a_file_that_fails_is_named_and_the_rest_go_on() {
    let folder = Folder::new()
        .with("a", "猫が魚を食べた。\n")
        .with("b", "雨だ。\n犬\0\n")
        .with("c", "犬が水を飲んだ。\n");
    let command = "dep-grep --preset triples --csv --output-dir out a b c";
    assert_fails(&folder.run(command, ""), "so b has no output");
    assert_eq!(folder.text("ls -A out", ""), "a.csv\nc.csv\n");
    assert_eq!(
        folder.text("cat out/c.csv", ""),
        folder.text("dep-grep --preset triples --csv c", "")
    );
    folder.bytes(&format!("{command} --on-error skip && test -f out/b.csv"), "");
    let alike = "mkdir x y; cp a x; cp a y; featurize --output-dir o x/a y/a; comp-parse o | grep -c EOS; ls o/y";
    assert_eq!(folder.text(alike, ""), "2\na.stream\n");
}

#[test]
fn no_command_writes_over_or_into_its_input() {
    let folder = shards().with("t.knp", GOLD);
    for script in [
        "train-stream t.knp -o ./t.knp",
        "ln -sf t.knp link; train-stream -o link < t.knp",
        "train-stream --dev t.knp --checkpoint t.knp /dev/null -o m",
        "align --tokens t.knp --rejects t.knp /dev/null",
        "dep-grep 'pattern { X [] }' < t.knp >> t.knp",
        "comp-parse t.knp >> t.knp",
        "comp-parse in > in/new",
        "comp-parse in --output-dir in/parsed",
        "touch t.knp.out; comp-parse t.knp t.knp.out --output-dir .",
    ] {
        let outcome = folder.run(script, "");
        assert!(
            outcome.status == 2 && outcome.stderr.contains("input"),
            "{script}: {}",
            outcome.stderr
        );
        assert_eq!(folder.text("cat t.knp", ""), GOLD);
    }
}
