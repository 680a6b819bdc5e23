//! What someone who installs `leval` meets first: help, completions, the man page, a wrong call.

use std::process::{Command, Stdio};

use crate::support::command::{flags_in_help, leval};

/// Every way to make `leval` describe itself.
const DESCRIPTIONS: [&[&str]; 4] =
    [&["--help"], &["--version"], &["--man"], &["--completions", "bash"]];

#[track_caller]
fn printed(arguments: &[&str]) -> String {
    let outcome = leval(arguments).run();
    assert_eq!((outcome.status(), &*outcome.stderr), (Some(0), ""), "{arguments:?}");
    outcome.stdout
}

fn print_to(arguments: &[&str], output: impl Into<Stdio>) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leval"));
    let ended = command.args(arguments).stdout(output).output().unwrap();
    (ended.status.code(), String::from_utf8(ended.stderr).unwrap())
}

#[test]
fn the_version_is_that_of_the_package() {
    assert_eq!(printed(&["--version"]), format!("leval {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn help_fits_two_screens_and_ends_in_examples() {
    let help = printed(&["--help"]);
    assert!(help.lines().count() <= 2 * 30, "{help}");
    assert_eq!(help.lines().find(|line| line.chars().count() > 80), None);
    let (_, examples) = help.split_once("\nExamples:\n").unwrap();
    assert!(examples.lines().count() > 1);
    assert!(examples.lines().all(|line| line.starts_with("  leval ")), "{examples}");
}

#[test]
fn completions_and_the_man_page_name_the_flags_that_help_does() {
    let shells = ["bash", "zsh", "fish", "elvish", "powershell"];
    let mut texts = shells.map(|shell| printed(&["--completions", shell])).to_vec();
    texts.push(printed(&["--man"]).replace("\\-", "-"));
    assert!(!texts.concat().contains("stress-collector"), "a hidden flag is offered");
    for flag in flags_in_help() {
        let as_fish_has_it = flag.replacen("--", "-l ", 1);
        for text in &texts {
            assert!(text.contains(&flag) || text.contains(&as_fish_has_it), "{flag} in {text}");
        }
    }
}

#[test]
fn the_man_page_has_the_usual_sections() {
    let page = printed(&["--man"]);
    for start in [".TH leval 1", ".SH NAME", ".SH SYNOPSIS", ".SH \"EXIT STATUS\"", ".SH EXAMPLES"]
    {
        assert!(page.lines().any(|line| line.starts_with(start)), "no {start} in {page}");
    }
}

#[test]
fn a_wrong_call_gets_one_line_and_status_2() {
    let calls: [(&[&str], &str); 9] = [
        (&["--strcit"], "did you mean --strict?"),
        (&["-z"], "see leval --help"),
        (&["-e"], "--eval <EXPR>"),
        (&["--max-memory", "lots"], "such as 500M"),
        (&["--compare", "--trace", "--stats"], "--stats"),
        (&["--completions", "csh"], "bash"),
        (&["--man", "program.scm"], "--man"),
        (&["absent.scm"], "absent.scm"),
        (&["-l", "absent.scm"], "absent.scm"),
    ];
    for (arguments, clue) in calls {
        let outcome = leval(arguments).run();
        let complaint = &outcome.stderr;
        assert_eq!((outcome.status(), &*outcome.stdout), (Some(2), ""), "{arguments:?}");
        assert_eq!(complaint.lines().count(), 1, "{complaint}");
        assert!(complaint.starts_with("error: ") && complaint.contains(clue), "{complaint}");
    }
}

#[test]
fn a_closed_pipe_ends_a_description_quietly() {
    for arguments in DESCRIPTIONS {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(print_to(arguments, writer), (Some(0), String::new()), "{arguments:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_description_that_cannot_be_saved_is_an_error() {
    for arguments in DESCRIPTIONS {
        let (status, complaint) = print_to(arguments, std::fs::File::create("/dev/full").unwrap());
        assert_eq!(status, Some(1), "{arguments:?}");
        assert!(complaint.contains("No space left"), "{complaint}");
    }
}

#[test]
fn the_library_and_the_evaluators_need_no_files() {
    assert_eq!(printed(&["-e", "(list-ref integers 17)"]), "18\n");
    for (file, eval) in
        [("plain", "plain-eval"), ("analyzing", "analyzing-eval"), ("lazy", "actual-value")]
    {
        let program = format!(
            "(load \"evaluators/{file}.scm\") (display ({eval} '(* 6 7) (make-global-environment)))"
        );
        assert!(printed(&["-e", &program]).ends_with("42"), "{file}");
    }
}
