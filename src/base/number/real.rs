//! The elementary functions on floats.
//!
//! A system's own library nearly always gives the nearest float. What Rust supplies for a browser
//! often does not, so that `(exp 1)` would end in another digit there.

macro_rules! functions {
    ($($name:ident = $nearest:ident ($first:ident $(, $second:ident)?);)*) => {$(
        pub fn $name($first: f64 $(, $second: f64)?) -> f64 {
            #[cfg(all(target_family = "wasm", target_os = "unknown"))]
            return pxfm::$nearest($first $(, $second)?);
            #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
            return $first.$name($($second)?);
        }
    )*};
}

functions! {
    exp = f_exp(x);
    ln = f_log(x);
    log2 = f_log2(x);
    log10 = f_log10(x);
    powf = f_pow(base, power);
    sin = f_sin(x);
    cos = f_cos(x);
    tan = f_tan(x);
    asin = f_asin(x);
    acos = f_acos(x);
    atan = f_atan(x);
    atan2 = f_atan2(y, x);
}
