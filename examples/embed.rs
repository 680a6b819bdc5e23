//! Runs Scheme from Rust: `cargo run --example embed`.

use leval::{Error, Interpreter};

fn main() -> Result<(), Error> {
    let mut scheme = Interpreter::builder().sandbox(true).max_steps(1_000_000).build();

    scheme.define_function("(ones-in n)", |arguments| {
        Ok(i64::from(arguments[0].to::<i64>()?.count_ones()).into())
    })?;

    // The list is infinite, and only what the loop asks for is computed.
    let sparse = scheme.eval("(filter (lambda (p) (= (ones-in p) 3)) primes)")?;
    for prime in scheme.elements(sparse).take(10) {
        let prime: i64 = prime?.to()?;
        println!("{prime:3} = {prime:b}");
    }

    if let Err(error) = scheme.eval_named("oops.scm", "(ones-in 'seven)") {
        println!("{error:#}");
    }
    Ok(())
}
