//! Writes results for people and for other programs. What a program printed stays text in each.

use std::io::{self, Write};
use std::time::Duration;

use clap::ValueEnum;
use quick_xml::events::{BytesDecl, BytesText, Event};
use serde::Serialize;
use serde_json::json;
use textwrap::core::display_width;

use super::feedback::gradescope;
use super::marking::{Mark, MarkingScheme, figure, total};
use super::results::{Check, Sheet};
use crate::base::source::visible;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Tap,
    Json,
    Junit,
    Csv,
    Gradescope,
}

pub struct Report<'s> {
    pub sheets: &'s [Sheet],
    /// Whether each sheet is a submission's.
    pub is_grading: bool,
    pub scheme: &'s MarkingScheme,
    pub time: Duration,
}

type Output<'o> = &'o mut dyn Write;

impl Report<'_> {
    pub fn write(&self, format: Format, output: Output<'_>) -> io::Result<()> {
        match format {
            Format::Text if self.is_grading => self.table(output),
            Format::Text => self.text(output),
            Format::Tap => self.tap(output),
            Format::Json => self.json(output),
            Format::Junit => self.junit(output),
            Format::Csv => self.csv(output),
            Format::Gradescope => self.sheets.iter().try_for_each(|sheet| {
                writeln!(output, "{:#}", gradescope(self.scheme, sheet, self.time))
            }),
        }?;
        output.flush()
    }

    fn checks(&self) -> impl Iterator<Item = &Check> {
        self.sheets.iter().flat_map(|sheet| &sheet.checks)
    }

    fn load_problems(&self) -> impl Iterator<Item = &String> {
        self.sheets.iter().flat_map(|sheet| &sheet.load_problems)
    }

    fn passed(&self) -> usize {
        self.sheets.iter().map(Sheet::passed).sum()
    }

    pub fn failed(&self) -> usize {
        self.sheets.iter().map(Sheet::failed).sum()
    }

    fn text(&self, output: Output<'_>) -> io::Result<()> {
        for problem in self.load_problems() {
            writeln!(output, "while loading {}", one_line(problem))?;
        }
        for check in self.checks().filter(|check| !check.passed) {
            writeln!(output, "FAILED {}", one_line(&check.title()))?;
            writeln!(output, "{}", textwrap::indent(&explanation(check), "  "))?;
        }
        writeln!(output, "{} passed, {} failed", self.passed(), self.failed())?;
        for sheet in self.sheets.iter().filter(|_| self.scheme.has_points) {
            let [points, out_of] = total(&self.scheme.marks(sheet)).map(figure);
            writeln!(output, "{points} of {out_of} points")?;
        }
        Ok(())
    }

    /// The heading, and a row for each submission.
    fn grades(&self) -> Vec<Vec<String>> {
        let has_points = self.scheme.has_points;
        let row = |sheet: &Sheet| {
            let name = sheet.submission.clone().unwrap_or_default();
            let [passed, failed] = [sheet.passed(), sheet.failed()].map(|it| it.to_string());
            let mut row = vec![name, passed, failed, sheet.first_failure()];
            if has_points {
                let marks = self.scheme.marks(sheet);
                let groups = marks.iter().filter(|mark| mark.is_listed).map(Mark::points);
                row.extend(groups.chain(total(&marks)).map(figure));
            }
            row
        };
        let points = self.scheme.columns().chain(["points", "out of"]).filter(|_| has_points);
        let heading = ["submission", "passed", "failed", "first failure"].into_iter().chain(points);
        let heading = heading.map(String::from).collect();
        std::iter::once(heading).chain(self.sheets.iter().map(row)).collect()
    }

    fn table(&self, output: Output<'_>) -> io::Result<()> {
        const COLUMNS_OF_TEXT: [usize; 2] = [0, 3];
        let mut rows = self.grades();
        for column in 0..rows[0].len() {
            rows.iter_mut().for_each(|row| row[column] = one_line(&row[column]));
            let width = rows.iter().map(|row| display_width(&row[column])).max().unwrap_or(0);
            for cell in rows.iter_mut().map(|row| &mut row[column]) {
                let at = if COLUMNS_OF_TEXT.contains(&column) { cell.len() } else { 0 };
                cell.insert_str(at, &" ".repeat(width - display_width(cell)));
            }
        }
        rows.iter().try_for_each(|row| writeln!(output, "{}", row.join("  ").trim_end()))
    }

    fn tap(&self, output: Output<'_>) -> io::Result<()> {
        writeln!(output, "TAP version 13\n1..{}", self.checks().count())?;
        for problem in self.load_problems() {
            writeln!(output, "# while loading {}", one_line(problem))?;
        }
        for (number, check) in (1..).zip(self.checks()) {
            let owner = check.submission.as_ref().map(|name| format!("{name}: "));
            let title = one_line(&(owner.unwrap_or_default() + &check.title()));
            // In TAP, `#` starts a directive that excuses a failure. Some parsers ignore `\#`'s escape.
            let title = title.replace('\\', "\\\\").replace('#', "\\x23;");
            writeln!(output, "{}ok {number} - {title}", if check.passed { "" } else { "not " })?;
            if !check.passed {
                writeln!(output, "  ---")?;
                let fields = [&check.expected, &check.actual, &check.details];
                for (name, text) in ["expected", "actual", "details"].into_iter().zip(fields) {
                    // A string of JSON is one of YAML too.
                    writeln!(output, "  {name}: {}", json!(visible(text)))?;
                }
                writeln!(output, "  ...")?;
            }
        }
        Ok(())
    }

    fn json(&self, output: Output<'_>) -> io::Result<()> {
        #[derive(Serialize)]
        struct Whole<'s> {
            passed: usize,
            failed: usize,
            checks: Vec<&'s Check>,
            load_problems: Vec<&'s String>,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            submissions: Vec<serde_json::Value>,
        }
        let graded = self.sheets.iter().filter(|_| self.is_grading).map(|sheet| {
            let mut row = json!({
                "submission": sheet.submission,
                "passed": sheet.passed(),
                "failed": sheet.failed(),
                "first_failure": sheet.first_failure(),
            });
            if self.scheme.has_points {
                let marks = self.scheme.marks(sheet);
                let group = |it: &Mark<'_>| {
                    json!({ "name": it.title, "points": it.points(), "out_of": it.out_of })
                };
                row["groups"] = marks.iter().filter(|it| it.is_listed).map(group).collect();
                [row["points"], row["out_of"]] = total(&marks).map(Into::into);
            }
            row
        });
        let whole = Whole {
            passed: self.passed(),
            failed: self.failed(),
            checks: self.checks().collect(),
            load_problems: self.load_problems().collect(),
            submissions: graded.collect(),
        };
        serde_json::to_writer_pretty(&mut *output, &whole)?;
        writeln!(output)
    }

    fn junit(&self, output: Output<'_>) -> io::Result<()> {
        let mut xml = quick_xml::Writer::new_with_indent(&mut *output, ' ', 2);
        xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        let (tests, failures) = (self.checks().count().to_string(), self.failed().to_string());
        let all = xml.create_element("testsuites");
        all.with_attributes([("tests", &*tests), ("failures", &*failures)])
            .with_attribute(("time", &*seconds(self.time)))
            .write_inner_content(|xml| self.sheets.iter().try_for_each(|it| suite(xml, it)))?;
        writeln!(output)
    }

    fn csv(&self, output: Output<'_>) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(output);
        let mut write = |row: &[&str]| {
            writer.write_record(row.iter().map(|text| cell(text))).map_err(|error| {
                match error.into_kind() {
                    csv::ErrorKind::Io(error) => error,
                    other => io::Error::other(format!("{other:?}")),
                }
            })
        };
        if self.is_grading {
            self.grades()
                .iter()
                .try_for_each(|row| write(&Vec::from_iter(row.iter().map(|it| &**it))))?;
        } else {
            write(&["file", "line", "run", "input", "result", "expected", "actual"])?;
            for it in self.checks() {
                let (line, run) = (it.line.to_string(), it.run.as_deref().unwrap_or_default());
                let result = if it.passed { "passed" } else { "failed" };
                write(&[&it.file, &line, run, &it.input, result, &it.expected, &it.actual])?;
            }
        }
        writer.flush()
    }
}

fn suite(xml: &mut quick_xml::Writer<impl Write>, sheet: &Sheet) -> io::Result<()> {
    let name = one_line(sheet.submission.as_deref().unwrap_or("leval"));
    let (tests, failures) = (sheet.checks.len().to_string(), sheet.failed().to_string());
    let time = seconds(sheet.time);
    let attributes = [
        ("name", &*name),
        ("tests", &tests),
        ("failures", &failures),
        ("errors", "0"),
        ("time", &time),
    ];
    xml.create_element("testsuite").with_attributes(attributes).write_inner_content(|xml| {
        for check in &sheet.checks {
            let class = one_line(check.submission.as_ref().unwrap_or(&check.file));
            let case = xml.create_element("testcase");
            let case = case.with_attribute(("name", &*one_line(&check.title())));
            let case = case.with_attribute(("classname", &*class));
            let case = case.with_attribute(("time", &*seconds(check.time)));
            if check.passed {
                case.write_empty()?;
                continue;
            }
            case.write_inner_content(|xml| {
                let failure = xml.create_element("failure");
                let failure = failure.with_attribute(("message", &*one_line(&check.complaint())));
                failure.write_text_content(BytesText::new(&explanation(check))).map(drop)
            })?;
        }
        if !sheet.load_problems.is_empty() {
            let text = sheet.load_problems.iter().map(|it| format!("while loading {it}\n"));
            let text = text.collect::<String>();
            xml.create_element("system-err").write_text_content(BytesText::new(&visible(&text)))?;
        }
        Ok(())
    })?;
    Ok(())
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}

pub fn explanation(check: &Check) -> String {
    let [expected, actual] = [&check.expected, &check.actual].map(|text| match &**text {
        "" => "(nothing)".into(),
        text => one_line(text),
    });
    let details = visible(&check.details);
    format!("expected: {expected}\nactual:   {actual}\n{details}").trim_end().to_owned() + "\n"
}

pub fn one_line(text: &str) -> String {
    visible(text).replace('\n', "\\n")
}

/// A spreadsheet takes what follows an apostrophe for text.
fn cell(text: &str) -> String {
    let text = one_line(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
