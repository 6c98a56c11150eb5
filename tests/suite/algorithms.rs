//! The other bunsetsu parsers, their combination, `--stats` and `dep-eval --against`.

use crate::common::*;

const ALGORITHMS: [&str; 4] = ["bilateral", "sassano", "relative", "cascade"];

#[test]
fn each_algorithm_learns_its_corpus_and_runs_in_the_same_pipeline() {
    let corpus = text("dep-convert --to kyoto", GOLD).replacen("* 0 1D\n弟", "* 0 4A\n弟", 1);
    let settings = ALGORITHMS.map(|name| format!("--algorithm {name}"));
    for flags in settings.iter().map(String::as_str).chain([
        "--conjunctions all",
        "--no-dynamic a,B,C",
        "--linear-only",
    ]) {
        let folder =
            Folder::new().with("m", bytes(&format!("train-stream {flags}"), corpus.repeat(3)));
        assert_eq!(
            folder.text(&format!("export KAKARI_MODEL=m; {PARSE}"), &corpus),
            corpus,
            "{flags}"
        );
    }
}

#[test]
fn stats_show_which_pass_does_the_work() {
    // Of the 10 links, shift-reduce asks about none that ends at a last bunsetsu.
    let stats = |algorithm: &str| {
        let script = format!(
            "train-stream --algorithm {algorithm} g g g > m 2> /dev/null; export KAKARI_MODEL=m
             sr-parse --stats g > s; comp-parse -j2 --stats s"
        );
        Folder::new().with("g", GOLD).run(&script, "").stderr
    };
    assert_eq!(
        stats("sassano"),
        "sr-parse: sentences=4 calls=8 decided=10 deferred=0\ncomp-parse: sentences=4 calls=0 decided=0 deferred=0\n"
    );
    assert_eq!(
        stats("relative"),
        "sr-parse: sentences=4 calls=0 decided=0 deferred=10\ncomp-parse: sentences=4 calls=16 decided=10 deferred=0\n"
    );
    let words = run("sr-parse --stats", conll("a b c")).stderr;
    assert!(
        words.contains("sr-parse: sentences=1 calls=") && !words.contains("calls=0"),
        "{words}"
    );
}

#[test]
fn a_kind_of_pair_that_was_always_linked_is_not_scored() {
    let chain = lattice(&[("一", "1D"), ("二", "2D"), ("三", "-1D")]);
    let stats = |corpus: &str, flags: &str| {
        let script = format!("train-stream {flags} > m 2> /dev/null; comp-parse -m m --stats g");
        let outcome = Folder::new().with("g", &chain).run(&script, corpus);
        outcome.stderr.split(' ').find(|word| word.starts_with("calls=")).unwrap().to_owned()
    };
    assert_eq!(stats(&chain.repeat(25), ""), "calls=0");
    assert_eq!(stats(&chain.repeat(24), ""), "calls=1");
    assert_eq!(stats(&chain.repeat(25), "--linear-only"), "calls=1");
    assert_eq!(stats(&chain.replace("1D", "1P").repeat(25), ""), "calls=1");
}

#[test]
fn a_kind_of_dynamic_feature_leaves_the_model_when_it_is_switched_off() {
    let atoms = [("A", "sibling_cases"), ("B", "child_signature"), ("C", "grandparent_tag")];
    for (kind, _) in atoms {
        let model = bytes(&format!("train-stream --algorithm cascade --no-dynamic {kind}"), GOLD);
        let model = String::from_utf8_lossy(&model);
        // The labels' own templates come last, and keep theirs.
        let parser = model.split_once("dep.signature\ndep.particles\n").unwrap().0;
        assert!(
            atoms.iter().all(|&(other, atom)| parser.contains(atom) == (other != kind)),
            "{kind}"
        );
    }
}

#[test]
fn a_combination_keeps_short_links_and_settles_crossings_by_its_rule() {
    let tree = |heads: [&str; 4]| {
        lattice(&[
            ("一", heads[0]),
            ("二", heads[1]),
            ("三", heads[2]),
            ("四", heads[3]),
            ("五", "-1D"),
        ])
    };
    let folder = Folder::new()
        .with(
            "first",
            bytes("train-stream --algorithm sassano", tree(["4D", "3D", "3D", "4D"]).repeat(9)),
        )
        .with(
            "relative",
            bytes("train-stream --algorithm relative", tree(["2D", "2D", "4D", "4D"]).repeat(9)),
        );
    let combined = |flags: &str| {
        let script =
            format!("sr-parse -m first | comp-parse -m relative --combine {flags} --to text");
        let outcome = folder.run(&script, tree(["-1D"; 4]));
        assert_eq!(outcome.stderr, "");
        outcome.text().to_owned()
    };
    assert_eq!(combined("0"), "0:一→2D 1:二→2D 2:三→4D 3:四→4D 4:五\n");
    assert_eq!(combined("1"), "0:一→2D 1:二→2D 2:三→3D 3:四→4D 4:五\n");
    // The first parser's 1→3 crosses the relative model's 0→2.
    assert_eq!(combined("2 --crossing relative"), combined("1"));
    assert!(combined("2 --crossing first").ends_with("1:二→3D 2:三→3D 3:四→4D 4:五\n"));
    assert_eq!(combined("9"), "0:一→4D 1:二→3D 2:三→3D 3:四→4D 4:五\n");

    assert_fails(&folder.run("comp-parse -m relative --combine 1", GOLD), "put sr-parse in front");
    assert_fails(&run("sr-parse | comp-parse --combine 1", GOLD), "--algorithm relative");
}

#[test]
fn two_systems_are_tested_against_each_other() {
    let [right, wrong] =
        ["2D", "1D"].map(|head| lattice(&[("一", head), ("二", "2D"), ("三", "-1D")]));
    let folder = Folder::new()
        .with("gold", right.repeat(10))
        .with("other", right.clone() + &wrong.repeat(9));
    let system = wrong.clone() + &right.repeat(9);
    let against =
        &json_lines(&folder.text("dep-eval gold --json --against other", &system))[0]["against"];
    assert_eq!(
        (&against["arcs"]["only_system"], &against["arcs"]["only_other"]),
        (&9.into(), &1.into())
    );
    assert!((against["arcs"]["p"].as_f64().unwrap() - 22.0 / 1024.0).abs() < 1e-9);
    assert!(
        folder
            .text("dep-eval gold --against other", &system)
            .contains("the system is significantly better")
    );
    assert!(
        folder
            .text("dep-eval gold other --against other", "")
            .contains("do not differ significantly")
    );
    assert_fails(
        &folder.run("dep-eval gold gold --against -", &right),
        "the --against file ends before",
    );
}
