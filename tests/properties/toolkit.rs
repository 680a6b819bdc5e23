//! Each list procedure of `(leval)` gives what a plain model gives, and forces no more.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::check;
use crate::launch::launch;

const MODELS: &str = include_str!("toolkit.scm");

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    format!("({})", items.join(" "))
}

#[test]
fn the_list_procedures_agree_with_their_models() {
    let numbers = || vec(0..8, 0..7).prop_map(list);
    let inputs = (0..14, 1..4, numbers(), numbers(), vec(numbers(), 0..5).prop_map(list));
    check(30, inputs, |(count, size, xs, ys, rows)| {
        let program = format!("{MODELS}(compare-all {count} {size} '{xs} '{ys} '{rows})");
        for strategy in ["--lazy", "--strict"] {
            let finished = launch(&[strategy, "-"], &program);
            prop_assert_eq!(&finished.stdout, "agreed", "{} {}", strategy, finished.summary());
        }
        Ok(())
    });
}
