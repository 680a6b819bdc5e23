//! Markdown tables, and the text of the figures in them.

use crate::measure::{Comparison, Cost, Measurement};

/// Prints a section that holds one table. The first row is its heading.
pub fn print(title: &str, rows: &[Vec<String>]) {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    println!("\n## {title}\n");
    for (index, row) in rows.iter().enumerate() {
        let widths = (0..row.len()).filter_map(width);
        let cells = row.iter().zip(widths.clone());
        let cells: String = cells.map(|(cell, w)| format!(" {cell:w$} |")).collect();
        println!("|{cells}");
        if index == 0 {
            let rule: String = widths.map(|w| "-".repeat(w + 2) + "|").collect();
            println!("|{rule}");
        }
    }
}

/// Prints named comparisons of two runs each, whose columns are headed `base` and `other`.
pub fn print_comparisons(title: &str, [base, other]: [&str; 2], rows: &[(&str, Comparison)]) {
    let mut table = vec![vec![
        "program".to_owned(),
        format!("time, {base}"),
        format!("time, {other}"),
        "ratio".to_owned(),
        format!("memory, {base}"),
        format!("memory, {other}"),
        "ratio".to_owned(),
    ]];
    table.extend(rows.iter().map(|&(name, pair)| {
        vec![
            name.to_owned(),
            time(pair.base),
            time(pair.other),
            time_ratio(pair),
            memory(pair.base),
            memory(pair.other),
            memory_ratio(pair),
        ]
    }));
    print(title, &table);
}

pub fn time(measurement: Measurement) -> String {
    figure(measurement, |cost| match cost.seconds {
        ..0.1 => format!("{:.1} ms", cost.seconds * 1000.0),
        _ => format!("{:.2} s", cost.seconds),
    })
}

pub fn memory(measurement: Measurement) -> String {
    figure(measurement, |cost| format!("{:.1} MB", cost.peak_mb))
}

pub fn time_ratio(pair: Comparison) -> String {
    bounded(pair.other, pair.time_ratio())
}

pub fn memory_ratio(pair: Comparison) -> String {
    bounded(pair.other, pair.memory_ratio())
}

pub fn ratio(ratio: Option<f64>) -> String {
    ratio.map_or("none".to_owned(), |ratio| format!("{ratio:.2}x"))
}

fn bounded(other: Measurement, value: Option<f64>) -> String {
    match (other, value) {
        (Measurement::Unfinished(_), Some(_)) => format!("over {}", ratio(value)),
        _ => ratio(value),
    }
}

fn figure(measurement: Measurement, show: impl Fn(Cost) -> String) -> String {
    match measurement {
        Measurement::Finished(cost) => show(cost),
        Measurement::Unfinished(cost) => format!("over {}", show(cost)),
        Measurement::Failed => "FAILED".to_owned(),
    }
}
