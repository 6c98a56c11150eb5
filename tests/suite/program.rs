//! The program `kakari`, and the small commands that start it.

use crate::common::*;

const SENTENCE: &str = "猫が鳴く。\n";
const PARSED: &str = "0:猫が→1D 1:鳴く。\n";
/// Puts one command alone in the folder `lone`.
const LONE: &str = "mkdir lone; cp $(which comp-parse) lone";

#[test]
fn alone_it_lists_every_command_that_has_a_binary() {
    let list = text("kakari", "");
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/bin")).unwrap() {
        let name = file.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        if !["kakari", "launcher", "select-templates"].contains(&&*name) {
            assert!(list.contains(&format!("\n  {name} ")), "{name}");
            assert_eq!(
                text(&format!("kakari help {name}"), ""),
                text(&format!("{name} --help"), "")
            );
        }
    }
    let example = list.lines().find_map(|line| line.strip_prefix("Example: ")).unwrap();
    assert!(text(example, "").ends_with("食べた。\nEOS\n"));
}

#[test]
fn it_is_the_command_that_it_is_given_or_named() {
    for script in [
        "kakari featurize | kakari sr-parse | kakari comp-parse",
        "ln -s $(which kakari) comp-parse; ./comp-parse",
        "cp $(which kakari) comp-parse; PATH= ./comp-parse",
    ] {
        assert_eq!(Folder::new().quietly(&format!("{script} --to text"), SENTENCE), PARSED);
    }
    let wrong = run("kakari parse", "");
    assert!(wrong.status == 2 && wrong.stderr.starts_with("kakari: no command is named `parse`"));
    assert_fails(&run("kakari sr-parse --to text missing", ""), "sr-parse: cannot open missing");
}

#[test]
fn a_command_finds_it_beside_itself_or_on_the_path() {
    for script in [
        "lone/comp-parse",
        "ln -s $(which kakari) lone; PATH= lone/comp-parse",
        "ln -s $(which comp-parse) parse; PATH= ./parse",
        "touch lone/kakari; lone/comp-parse",
    ] {
        assert_eq!(text(&format!("{LONE}; {script} --to text"), SENTENCE), PARSED);
    }
}

#[test]
fn a_command_says_what_to_do_if_it_finds_none_or_another_version() {
    for (script, cause) in [
        ("PATH= lone/comp-parse", "cannot find the program `kakari`"),
        ("cp lone/comp-parse lone/kakari; lone/comp-parse", "only a copy of this small command"),
        ("KAKARI_LAUNCHED_AS='comp-parse 0.0.9' kakari", "comp-parse has version 0.0.9, but"),
    ] {
        let Outcome { status, stderr, .. } = run(&format!("{LONE}; {script}"), SENTENCE);
        assert_eq!(status, 127, "{stderr}");
        assert!(
            stderr.contains(cause) && stderr.contains("install all the commands again"),
            "{stderr}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_command_is_one_process_under_its_own_name_that_a_signal_ends() {
    let script = "coproc { exec comp-parse --to text; }; process=$COPROC_PID; \
                  cat >&${COPROC[1]}; read -r <&${COPROC[0]}; cat /proc/$process/comm; \
                  kill $process; wait $process; echo $?";
    assert_eq!(text(script, SENTENCE), "comp-parse\n143\n");
}
