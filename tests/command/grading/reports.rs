//! What a student gets back, and the times in a JUnit report.

use serde_json::{Value, json};

use crate::support::folder::Folder;

const CHECKS: &str = ";@ group Open\n;@ points 3\n(f 1)\n;=> 1\n(f 2)\n;=> 2\n\
                      ;@ group Closed\n;@ hidden\n;@ points 2\n(f 777777)\n;=> 888888\n";
const CODE: &str = "(car 0)\n(define (f n) (if (> n 9) (error \"\x1b[2J\" n) 1))";

fn is_secret_kept(text: &str) -> bool {
    !text.contains("777777") && !text.contains("888888") && !text.contains('\x1b')
}

/// The name, the score, the most that can be scored and the visibility of each entry.
fn entries(results: &str) -> Value {
    let results: Value = serde_json::from_str(results).unwrap();
    assert!(results["execution_time"].is_f64() && results["output"].is_string(), "{results}");
    let entry = |it: &Value| json!([it["name"], it["score"], it["max_score"], it["visibility"]]);
    results["tests"].as_array().unwrap().iter().map(entry).collect()
}

#[test]
fn feedback_is_one_file_a_student_with_nothing_hidden_in_it() {
    let folder = Folder::with(&[("checks.scm", CHECKS), ("in/ann.scm", CODE), ("in/bo/a.txt", "")]);
    for _ in 0..2 {
        let outcome = folder.leval("--test checks.scm --submissions in --feedback in/out");
        assert_eq!((outcome.stdout.lines().count(), &*outcome.stderr), (3, ""));
    }
    let text = folder.read("in/out/ann.scm.txt");
    for part in ["1.5 of 5 points", "while loading ann.scm:1", "(f 2)", "Closed (hidden): failed"] {
        assert!(text.contains(part) && is_secret_kept(&text), "{part}\n{text}");
    }
    assert_eq!(folder.read("in/out/bo.txt").matches("no Scheme file").count(), 1);

    folder.write("notes/bo.txt", "my notes");
    let outcome = folder.leval("--test checks.scm --submissions in --feedback notes");
    assert!(outcome.stderr.contains("bo.txt") && folder.path("notes/ann.scm.txt").exists());
    assert_eq!(folder.read("notes/bo.txt"), "my notes");
    assert_eq!(folder.leval("--test checks.scm --submissions in --feedback in").status(), Some(2));
}

#[test]
fn gradescope_gets_an_entry_for_each_group_or_else_each_check() {
    let folder = Folder::with(&[
        ("checks.scm", &format!(";@ file hw.scm\n{CHECKS}")),
        ("plain.scm", "(f 1)\n;=> 1\n(f 2)\n;=> 2"),
        ("hidden.scm", ";@ hidden\n;@ points 3\n(f 1)\n;=> 1\n(f 777777)\n;=> 888888"),
        ("class/ann/hw.scm", CODE),
        ("class/ann/more.scm", "1"),
    ]);
    let results = |arguments| folder.leval(&format!("--test --format gradescope {arguments}"));
    let groups = json!([["Open", 1.5, 3.0, "visible"], ["Closed", 0.0, 2.0, "after_published"]]);
    for given in ["-l class/ann/hw.scm", "--submissions class", "--submissions class/ann"] {
        let text = results(format!("checks.scm {given}")).stdout;
        assert_eq!(entries(&text), groups);
        assert!(is_secret_kept(&text) && text.contains("hw.scm:1: Not a pair"), "{text}");
    }
    assert_eq!(
        entries(&results("plain.scm -l class/ann/hw.scm".into()).stdout),
        json!([
            ["plain.scm:1: (f 1)", 1.0, 1.0, "visible"],
            ["plain.scm:3: (f 2)", 0.0, 1.0, "visible"]
        ])
    );
    let hidden = results("hidden.scm -l class/ann/hw.scm".into()).stdout;
    assert_eq!(entries(&hidden)[0], json!(["Hidden check 1", 1.5, 1.5, "after_published"]));
    assert!(is_secret_kept(&hidden), "{hidden}");
    folder.write("class/bo/hw.scm", CODE);
    assert_eq!(results("checks.scm --submissions class".into()).status(), Some(2));
}

#[cfg(unix)]
#[test]
fn the_example_autograder_writes_its_results() {
    let example = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/autograder");
    let folder = Folder::with(&[("submission/notes.txt", "")]);
    folder.write("source/checks.scm", std::fs::read(example.join("checks.scm")).unwrap());
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_leval"), folder.path("source/leval")).unwrap();
    let run = |script| {
        let mut command = std::process::Command::new(example.join(script));
        command.env("AUTOGRADER", folder.path("")).output().unwrap().status.code()
    };
    let scores = || {
        assert_eq!(run("run_autograder"), Some(0));
        let entries = entries(&folder.read("results/results.json"));
        [0, 1].map(|index| entries[index][1].as_f64().unwrap())
    };
    assert_eq!(run("setup.sh"), Some(0));
    assert_eq!(scores(), [0.0, 0.0]);
    folder.write("submission/src/hw.scm", "(load \"sum.scm\")");
    let sum =
        "(define (digit-sum n) (if (< n 10) n (+ (modulo n 10) (digit-sum (quotient n 10)))))";
    folder.write("submission/src/sum.scm", sum);
    assert_eq!(scores(), [3.0, 1.0]);
    folder.write("source/checks.scm", ";@ broken");
    assert_eq!(run("run_autograder"), Some(2));
    assert!(folder.read("results/results.json").contains("did not run"));
}

#[test]
fn junit_gives_the_time_of_each_part() {
    let folder = Folder::with(&[("t.scm", "(let on () (on))\n;=> 1")]);
    let xml = folder.leval("--test t.scm --format junit --timeout 0.2").stdout;
    let times = xml.split(" time=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let times: Vec<f64> = times.map(|time| time.parse().unwrap()).collect();
    assert!(times.len() == 3 && times.iter().all(|time| *time > 0.0), "{xml}");
}
