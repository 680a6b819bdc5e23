//! Reads the `;@` lines of a check file, which say how to load, judge and mark a submission.

use super::transcript::{Flaw, comment_lines, names_in};
use crate::base::source::BAD_BYTE;
use crate::base::source::spelling::is_blank;

const DIRECTIVES: &str = "file, tests, forbid, group, points, within, ignore-output and hidden";

pub struct Directives {
    /// What to load from each submission.
    pub file: Option<String>,
    pub tested: Vec<String>,
    pub forbidden: Vec<String>,
    /// The first has no name, and holds what comes before any `;@ group`.
    pub groups: Vec<Group>,
}

#[derive(Default)]
pub struct Group {
    pub name: Option<String>,
    pub line: usize,
    pub points: Option<f64>,
    pub leniency: Leniency,
    pub is_hidden: bool,
}

/// How a reply may differ from the one that is expected.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Leniency {
    pub within: Option<f64>,
    pub ignores_output: bool,
}

impl Directives {
    /// `unfit` are the directives that can mean nothing in this kind of file.
    pub fn parse(text: &str, unfit: &[&str]) -> Result<Self, Flaw> {
        let (tested, forbidden, groups) = (Vec::new(), Vec::new(), vec![Group::default()]);
        let mut all = Self { file: None, tested, forbidden, groups };
        let mut given = Vec::new();
        for (line, comment) in comment_lines(text) {
            let Some(words) = comment.strip_prefix(";@") else { continue };
            let words = without_remark(words).trim_matches(is_blank);
            if words.contains(BAD_BYTE) {
                return Err(Flaw::not_utf8(line, "this directive"));
            }
            let (word, operand) = words.split_once(is_blank).unwrap_or((words, ""));
            let word = word.to_lowercase();
            let problem = match &*word {
                word if unfit.contains(&word) => {
                    Some(format!("`;@ {word}` applies only to replies that follow `;=>`"))
                }
                "points" | "within" if given.contains(&(all.groups.len(), word.clone())) => {
                    Some(format!("this is a second `;@ {word}` line; start a new `;@ group` first"))
                }
                word => all.obey(word, operand.trim_matches(is_blank), line).err(),
            };
            if let Some(problem) = problem {
                return Err(Flaw::new(line, problem));
            }
            given.push((all.groups.len(), word));
        }
        Ok(all)
    }

    fn obey(&mut self, word: &str, operand: &str, line: usize) -> Result<(), String> {
        let malformed = |what: &str| format!("`;@ {word}` takes {what}");
        let amount = |example: &str| {
            let number = operand.parse::<f64>().ok().filter(|it| it.is_finite() && *it >= 0.0);
            number.map(f64::abs).ok_or_else(|| malformed(&format!("one number, such as {example}")))
        };
        let switch = || operand.is_empty().then_some(true).ok_or_else(|| malformed("nothing more"));
        let names = || {
            let names = names_in(operand);
            let are_names = !names.is_empty() && !operand.contains(['(', ')', '"', '\'', ';']);
            are_names.then_some(names).ok_or_else(|| malformed("names, with spaces between them"))
        };
        let last = self.groups.len() - 1;
        match word {
            "file" if self.file.is_some() => return Err("this is a second `;@ file` line".into()),
            "file" => {
                let name = operand.trim_matches('"').trim_start_matches("./");
                if name.split('/').any(|part| part.is_empty() || part == "..") {
                    return Err(malformed("the name of a file, such as hw.scm"));
                }
                self.file = Some(name.into());
            }
            "tests" => self.tested.extend(names()?),
            "forbid" => self.forbidden.extend(names()?),
            "group" if operand.is_empty() => return Err(malformed("a name")),
            "group" if self.groups.iter().any(|it| it.name.as_deref() == Some(operand)) => {
                return Err(format!("there is a group called {operand} already"));
            }
            "group" => {
                let name = Some(operand.into());
                self.groups.push(Group { name, line, points: None, ..self.groups[0] });
            }
            "points" => self.groups[last].points = Some(amount("2")?),
            "within" => self.groups[last].leniency.within = Some(amount("1e-6")?),
            "ignore-output" => self.groups[last].leniency.ignores_output = switch()?,
            "hidden" => self.groups[last].is_hidden = switch()?,
            _ => return Err(format!("`;@ {word}` is no directive; there are {DIRECTIVES}")),
        }
        Ok(())
    }

    /// The index of the group that a line lies in.
    pub fn group_at(&self, line: usize) -> usize {
        self.groups.partition_point(|group| group.line <= line) - 1
    }
}

/// A semicolon after a space starts a remark.
fn without_remark(words: &str) -> &str {
    let mut semicolons = words.match_indices(';').map(|(at, _)| at);
    semicolons.find(|&at| words[..at].ends_with(is_blank)).map_or(words, |at| &words[..at])
}
