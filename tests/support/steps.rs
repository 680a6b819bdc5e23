//! Gives the steps that `:reduce` prints back to leval.

use super::command::leval;
use super::replies::replies;

/// Asserts that each whole step has the value of its input.
/// Gives the number of steps that were evaluated.
pub fn check_steps(strategy: &str, inputs: &[String]) -> usize {
    let run =
        |text: String| replies(&leval([strategy, "--max-steps=300000"]).stdin(text).run().stdout);
    let reduced = run(inputs.iter().map(|input| format!(":reduce {input}\n")).collect());
    let (mut typed, mut wanted) = (String::new(), Vec::new());
    for (input, reply) in inputs.iter().zip(&reduced) {
        typed.extend([input, "\n"]);
        wanted.push(None);
        // A procedure prints its source, which substitution changes.
        let value = reply.value.as_ref().filter(|it| !it.contains("procedure") && *it != "ok\n");
        let is_whole = |step: &&str| !step.contains("...") && !step.starts_with(';');
        for step in reply.printed.lines().filter(is_whole).filter(|_| value.is_some()) {
            typed.extend([step, "\n"]);
            wanted.push(Some((input, step, value)));
        }
    }
    let found = run(typed);
    assert_eq!((reduced.len(), found.len()), (inputs.len(), wanted.len()), "{inputs:?}");
    for (wanted, reply) in wanted.iter().zip(found) {
        if let Some((input, step, value)) = wanted {
            assert_eq!(
                reply.value.as_ref(),
                *value,
                "{strategy} {input}\n{step}\n{:?}",
                reply.error
            );
        }
    }
    wanted.iter().flatten().count()
}
