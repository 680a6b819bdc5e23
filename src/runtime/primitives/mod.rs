//! The built-in procedures, one file a topic. Names that start with `%` are for the library alone.

mod arguments;
mod arithmetic;
mod bytevectors;
mod characters;
mod checks;
mod complex;
mod dialects;
mod environments;
mod equality;
mod files;
pub mod forcing;
mod hashing;
mod input;
mod mathematics;
mod mit;
mod numbers;
mod objects;
mod output;
mod pairs;
mod pictures;
mod ports;
mod printing;
mod process;
mod promises;
mod records;
mod strings;
mod symbols;
mod vectors;
mod visits;

pub use printing::is_top_level_printer;

use crate::heap::{Heap, Value};
use crate::runtime::effects::Effects;
use crate::runtime::{Behaviour, Primitive, Runtime, Stepper};

/// Each topic's title and its procedures.
pub const TOPICS: &[(&str, &[Primitive])] = &[
    ("Equality", equality::PRIMITIVES),
    ("Pairs and lists", pairs::PRIMITIVES),
    ("Forcing", forcing::PRIMITIVES),
    ("Arithmetic", arithmetic::PRIMITIVES),
    ("Kinds of number", numbers::PRIMITIVES),
    ("Mathematical functions", mathematics::PRIMITIVES),
    ("Complex numbers", complex::PRIMITIVES),
    ("Booleans and symbols", symbols::PRIMITIVES),
    ("Characters", characters::PRIMITIVES),
    ("Strings", strings::PRIMITIVES),
    ("Vectors", vectors::PRIMITIVES),
    ("Bytevectors", bytevectors::PRIMITIVES),
    ("Records", records::PRIMITIVES),
    ("Promises", promises::PRIMITIVES),
    ("Procedures and errors", objects::PRIMITIVES),
    ("Environments", environments::PRIMITIVES),
    ("Names from MIT Scheme and its relatives", dialects::PRIMITIVES),
    ("MIT Scheme", mit::PRIMITIVES),
    ("Pictures", pictures::PRIMITIVES),
    ("Hashing", hashing::PRIMITIVES),
    ("Ports", ports::PRIMITIVES),
    ("Input", input::PRIMITIVES),
    ("Output", output::PRIMITIVES),
    ("Printing", printing::PRIMITIVES),
    ("Files", files::PRIMITIVES),
    ("Time and the process", process::PRIMITIVES),
    ("Checks", checks::PRIMITIVES),
];

/// How many elements a stepped primitive handles before it lets limits and interrupts through.
const STRIDE: usize = 1000;

/// The built-in names that are no primitives, each with its help and its value.
pub fn builtin_values<'h>(
    heap: Heap<'h>,
    runtime: &Runtime,
) -> Vec<(&'static str, &'static str, Value<'h>)> {
    let (user, system) = (runtime.compiler.user(heap).into(), &runtime.system);
    let ports = [
        (
            "current-input-port",
            "Call it for the port that input comes from.",
            &system.current_input,
        ),
        (
            "current-output-port",
            "Call it for the port that output goes to.",
            &system.current_output,
        ),
        (
            "current-error-port",
            "Call it for the port that error messages go to.",
            &system.current_errors,
        ),
    ]
    .map(|(name, help, parameter)| (name, help, parameter.get(heap)));
    let help = "The environment of the program's top level, for eval.";
    ports.into_iter().chain([("user-initial-environment", help, user)]).collect()
}

const fn stepped(
    signature: &'static str,
    help: &'static str,
    effects: Effects,
    start: Stepper,
    step: Stepper,
) -> Primitive {
    Primitive::new(signature, help, effects, Behaviour::Stepped { start, step })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_is_defined_once_and_has_a_sentence_of_help() {
        let mut names = std::collections::HashSet::new();
        for primitive in TOPICS.iter().flat_map(|(_, table)| table.iter()) {
            assert!(names.insert(primitive.name()), "{}", primitive.signature);
            assert!(primitive.help.ends_with('.'), "{}", primitive.signature);
        }
    }

    #[test]
    fn whatever_is_named_for_a_change_says_that_it_makes_one() {
        use crate::heap::Kinds;
        for primitive in TOPICS.iter().flat_map(|(_, table)| table.iter()) {
            let name = primitive.name();
            let is_named_so = name.ends_with('!') && !name.starts_with('!');
            assert_eq!(primitive.effects.changes.meets(Kinds::DATA), is_named_so, "{name}");
        }
    }
}
