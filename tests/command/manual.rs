//! Runs the transcripts in the README and the manual, and follows their links.
//!
//! | block | holds |
//! |---|---|
//! | `console` | `$ command` lines for `sh`, each above its output; `\` continues a command |
//! | `leval FLAGS` | one session of the REPL as it appears on screen |
//! | `scheme` | a file for later blocks, if its first line is `;; NAME.scm` |
//!
//! Output is standard output and standard error together, and a line `[...]` stands for any lines.
//! The blocks of a page share a scratch folder with copies of `examples/` and `scheme-lib/`.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs};

use crate::support::command::flags_in_help;
use crate::support::process;
use tempfile::TempDir;
use walkdir::WalkDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const HANG: Duration = Duration::from_secs(180);
const ANY_LINES: &str = "[...]";

struct Block<'p> {
    line: usize,
    /// What follows the opening fence.
    label: &'p str,
    lines: Vec<&'p str>,
}

/// A page's fenced blocks, and the lines outside them.
fn split(page: &str) -> (Vec<Block<'_>>, Vec<&str>) {
    let (mut blocks, mut prose) = (Vec::new(), Vec::new());
    let mut lines = (1..).zip(page.lines());
    while let Some((line, text)) = lines.next() {
        let Some((indent, label)) = text.split_once("```").filter(|it| it.0.trim().is_empty())
        else {
            prose.push(text);
            continue;
        };
        let inside = lines.by_ref().map(|(_, text)| text.strip_prefix(indent).unwrap_or(text));
        blocks.push(Block { line, label, lines: inside.take_while(|it| *it != "```").collect() });
    }
    (blocks, prose)
}

/// A shell command, and what the page says that it prints.
struct Claim<'p> {
    command: String,
    output: Vec<&'p str>,
}

fn console_claims<'p>(block: &Block<'p>) -> Vec<Claim<'p>> {
    let mut claims: Vec<Claim> = Vec::new();
    for &line in &block.lines {
        match (line.strip_prefix("$ "), claims.last_mut()) {
            (Some(command), _) => claims.push(Claim { command: command.into(), output: vec![] }),
            (None, Some(last)) if last.command.ends_with('\\') => last.command.extend(["\n", line]),
            (None, Some(last)) => last.output.push(line),
            (None, None) => panic!("the console block at line {} starts with no `$ `", block.line),
        }
    }
    claims
}

/// A pipe does not echo, so what was typed moves from the output to the command.
fn repl_claim<'p>(block: &Block<'p>) -> Claim<'p> {
    let (mut typed, mut output) = (String::new(), Vec::new());
    let mut lines = block.lines.iter().copied();
    while let Some(line) = lines.next() {
        output.push(line);
        if is_prompt(line) {
            for line in lines.by_ref() {
                typed.extend([line, "\n"]);
                if typed.matches('(').count() <= typed.matches(')').count() {
                    break;
                }
            }
        }
    }
    Claim { command: format!("{} <<'END-OF-INPUT'\n{typed}END-OF-INPUT", block.label), output }
}

fn is_prompt(line: &str) -> bool {
    line.starts_with(";;; ") && line.ends_with("-Eval input:")
}

fn matches(wanted: &[&str], found: &[&str]) -> bool {
    match wanted {
        [] => found.is_empty(),
        [ANY_LINES, rest @ ..] => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        [line, rest @ ..] => found.first() == Some(line) && matches(rest, &found[1..]),
    }
}

fn scratch_folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let visible = ["examples", "scheme-lib"].map(|name| Path::new(ROOT).join(name));
    for entry in visible.iter().flat_map(WalkDir::new).map(Result::unwrap) {
        let copy = folder.path().join(entry.path().strip_prefix(ROOT).unwrap());
        if entry.file_type().is_dir() {
            fs::create_dir(copy).unwrap();
        } else {
            fs::copy(entry.path(), copy).unwrap();
        }
    }
    folder
}

/// Describes the difference, if `claim` is false.
fn refute(claim: &Claim, in_repl: bool, folder: &Path) -> Option<String> {
    let built = Path::new(env!("CARGO_BIN_EXE_leval")).parent().unwrap();
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("exec 2>&1\n{}", claim.command));
    shell.env("PATH", format!("{}:{}", built.display(), env::var("PATH").unwrap()));
    let outcome = process::run(shell.current_dir(folder).stdin(Stdio::null()), HANG).unwrap();
    let mut found: Vec<_> = outcome.stdout.lines().collect();
    // A page leaves out the prompt that meets the end of the input.
    found.pop_if(|last| in_repl && is_prompt(last));
    let holds = outcome.status().is_some() && matches(&claim.output, &found);
    let Claim { command, output } = claim;
    let (wanted, found) = (output.join("\n"), found.join("\n"));
    (!holds).then(|| format!("$ {command}\n-- the page:\n{wanted}\n-- the run:\n{found:.4000}\n"))
}

fn stale_transcripts(page: &str) -> Vec<String> {
    let folder = scratch_folder();
    let mut problems = Vec::new();
    for block in split(page).0 {
        let kind = block.label.split(' ').next().unwrap_or_default();
        let file = block.lines.first().and_then(|line| line.strip_prefix(";; "));
        let claims = match (kind, file) {
            ("console", _) => console_claims(&block),
            ("leval", _) => vec![repl_claim(&block)],
            ("scheme", Some(name)) if name.ends_with(".scm") => {
                fs::write(folder.path().join(name), block.lines.join("\n") + "\n").unwrap();
                continue;
            }
            _ => continue,
        };
        let refuted = claims.iter().filter_map(|it| refute(it, kind == "leval", folder.path()));
        problems.extend(refuted.map(|difference| format!("line {}\n{difference}", block.line)));
    }
    problems
}

/// The anchors that GitHub gives to a page's headings.
fn anchors(page: &str) -> Vec<String> {
    let headings = split(page).1.into_iter().filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let mut title = heading.trim_start_matches('#').trim().to_lowercase();
        title.retain(|c| c.is_alphanumeric() || " -_".contains(c));
        title.replace(' ', "-")
    };
    headings.map(anchor).collect()
}

fn broken_links(page: &str, folder: &Path) -> Vec<String> {
    let leads_somewhere = |target: &str| match target.split_once('#') {
        None => folder.join(target).exists(),
        Some(("", anchor)) => anchors(page).contains(&anchor.into()),
        Some((file, anchor)) => fs::read_to_string(folder.join(file))
            .is_ok_and(|other| anchors(&other).contains(&anchor.into())),
    };
    let outside_code = split(page).1.into_iter().flat_map(|line| line.split('`').step_by(2));
    let links = outside_code.flat_map(|text| text.split("](").skip(1));
    let targets = links.filter_map(|rest| Some(rest.split_once(')')?.0));
    let broken = targets.filter(|target| !target.contains("://") && !leads_somewhere(target));
    broken.map(String::from).collect()
}

/// Fails with every problem that `check` finds, given a page and its folder.
fn check_pages(check: impl Fn(&str, &Path) -> Vec<String>) {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|it| it.unwrap().path());
    let mut pages: Vec<PathBuf> = docs.filter(|it| it.extension() == Some("md".as_ref())).collect();
    pages.push(Path::new(ROOT).join("README.md"));
    let mut report = String::new();
    for path in pages {
        for problem in check(&fs::read_to_string(&path).unwrap(), path.parent().unwrap()) {
            report += &format!("\n{}: {problem}", path.strip_prefix(ROOT).unwrap().display());
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn every_transcript_is_true() {
    check_pages(|page, _| stale_transcripts(page));
}

#[test]
fn every_relative_link_resolves() {
    check_pages(broken_links);
}

#[test]
fn every_flag_is_in_the_manual() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/command-line.md")).unwrap();
    let words: Vec<_> = page.split(|c: char| !c.is_alphanumeric() && c != '-').collect();
    let mut missing = flags_in_help();
    missing.retain(|flag| !words.contains(&flag.as_str()));
    assert!(missing.is_empty(), "docs/command-line.md does not name {missing:?}");
}

#[test]
fn a_stale_transcript_is_caught() {
    let console = |output| format!("```console\n$ leval -e 1 \\\n  -e 2\n{output}```");
    for right in ["1\n2\n", "[...]\n2\n", "1\n[...]\n2\n"] {
        assert_eq!(stale_transcripts(&console(right)), [""; 0]);
    }
    for wrong in ["", "1\n", "1\n3\n", "1\n2\n3\n", "[...]\n1\n"] {
        assert_eq!(stale_transcripts(&console(wrong)).len(), 1, "{wrong}");
    }
    let repl = |sum| {
        format!("```leval --strict\n;;; M-Eval input:\n(+ 1\n 2)\n;;; M-Eval value:\n{sum}\n```")
    };
    assert_eq!(stale_transcripts(&repl(3)), [""; 0]);
    assert_eq!(stale_transcripts(&repl(4)).len(), 1);
}

#[test]
fn a_broken_link_is_caught() {
    let page = "# A title\n[a](LICENSE) [b](gone.md) [c](#a-title) [d](#other) [e](README.md#gone)";
    assert_eq!(broken_links(page, Path::new(ROOT)), ["gone.md", "#other", "README.md#gone"]);
}
