//! A pipeline on one core, whose stages hold their output back while more input is ready.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::common::*;

fn on_one_core(script: &str) -> String {
    let first_core = "$(awk -F '[-,\t]' '/^Cpus_allowed_list/ { print $2 }' /proc/self/status)";
    format!("taskset -c {first_core} bash -o pipefail -c '{script}'")
}

const LINE: &str = "猫が魚を食べた。\n";

#[test]
fn the_output_is_the_same() {
    let input = String::from_iter((0..12_000).map(|number| format!("{number}匹の{LINE}")));
    assert!(text(&on_one_core(PARSE), &input) == text("comp-parse", &input));
}

#[test]
fn whole_sentences_are_answered_while_a_stage_waits_for_the_rest_of_another() {
    let mut command = shell(&on_one_core(&format!("{PARSE} --to text")));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut requests = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for count in [1, 2000, 1] {
        write!(requests, "{}白い", LINE.repeat(count)).unwrap();
        assert_eq!(answers.by_ref().take(count).map(Result::unwrap).count(), count);
    }
    drop(requests);
    assert_eq!(answers.count(), 1);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_file_is_answered_before_a_named_pipe_after_it_is_opened() {
    let script = "mkfifo later; featurize first later | comp-parse --to text | \
                  { read -r answer; cat first > later; wc -l; }";
    assert_eq!(Folder::new().with("first", LINE).text(&on_one_core(script), "").trim(), "1");
}

#[test]
fn the_sentences_before_a_bad_one_are_not_lost() {
    let input = [LINE.repeat(3000).as_bytes(), b"\xff\n"].concat();
    let outcome = run(&on_one_core(&format!("{PARSE} --to text")), input);
    assert_fails(&outcome, "<stdin>:3001");
    assert_eq!(outcome.text().lines().count(), 3000);
}

#[test]
fn a_closed_pipe_ends_the_stages_quietly() {
    let outcome = run(&on_one_core(&format!("{PARSE} | head -n 1")), LINE.repeat(50_000));
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
}

#[test]
fn only_the_pipes_of_streams_are_enlarged() {
    let size =
        "python3 -c 'import fcntl, sys; sys.stdin.buffer.read(); print(fcntl.fcntl(0, 1032))'";
    let size_after =
        |command: &str| text(&format!("{command} | {size}"), LINE).trim().parse::<usize>().unwrap();
    assert_eq!(size_after("comp-parse"), size_after("cat"));
    assert_eq!(size_after("featurize"), size_after("cat").max(256 << 10));
}
