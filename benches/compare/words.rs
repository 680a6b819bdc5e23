//! Counting the words of a large text, against Python.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::process::Command;

use anyhow::{Context, Result};

use crate::measure::{Answer, Bench, Comparison, Entrant};
use crate::{table, workloads};

const LINES: usize = 820_000;
const WORDS_ON_A_LINE: usize = 12;
const VOCABULARY: usize = 50_000;

const IN_PYTHON: &str = "
import sys
counts = {}
for line in sys.stdin:
    for word in line.split():
        counts[word] = counts.get(word, 0) + 1
commonest = max(counts, key=counts.get)
print(len(counts), commonest, counts[commonest], sep='\\n')
";

pub fn python_is_installed() -> bool {
    Command::new("python3").arg("--version").output().is_ok_and(|it| it.status.success())
}

pub fn compare(bench: &mut Bench) -> Result<Comparison> {
    let text = bench.scratch("words.txt");
    let answer = write_text(BufWriter::new(File::create(&text)?))?;
    let leval = Entrant::leval(&[&workloads::file("words.scm")], &answer).reading(text.clone());
    let mut python = Command::new("python3");
    python.args(["-c", IN_PYTHON]);
    let pair =
        bench.compare("words", leval, Entrant::peer("Python", python, &answer).reading(text))?;
    let figures = [table::time(pair.base), table::time(pair.other), table::time_ratio(pair)];
    let heading = ["leval", "Python", "/ leval"].map(String::from);
    table::print("Counting the words of 54 MB", &[heading.into(), figures.into()]);
    Ok(pair)
}

/// Writes the same text every time, and gives what counting its words must print.
fn write_text(mut file: impl Write) -> Result<Answer> {
    const MODULUS: u64 = (1 << 31) - 1;
    let words: Vec<_> = (0..VOCABULARY).map(word).collect();
    let (mut seed, mut counts) = (1, HashMap::<&str, usize>::new());
    for place in 1..=LINES * WORDS_ON_A_LINE {
        seed = seed * 48271 % MODULUS;
        // A few words are common and most are rare, as in real text.
        let word = &words[(VOCABULARY as f64).powf(seed as f64 / MODULUS as f64) as usize - 1];
        *counts.entry(word).or_default() += 1;
        write!(file, "{word}{}", if place.is_multiple_of(WORDS_ON_A_LINE) { '\n' } else { ' ' })?;
    }
    file.flush()?;
    let (commonest, count) = counts.iter().max_by_key(|(_, count)| **count).context("no words")?;
    Ok(Answer::Output(format!("{}\n{commonest}\n{count}\n", counts.len())))
}

/// The digits of `number` in base 26, with an ending that varies its length.
fn word(number: usize) -> String {
    let rests = std::iter::successors(Some(number), |rest| Some(rest / 26).filter(|it| *it > 0));
    rests
        .map(|rest| char::from(b'a' + (rest % 26) as u8))
        .chain("ation".chars().take(number % 6))
        .collect()
}
