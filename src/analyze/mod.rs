//! The core language to an executable tree.

use crate::fault::Fault;
use crate::heap::{Code, Heap};
use crate::meter::Meter;
use crate::options::Options;
use crate::syntax::core::{Core, ExpressionId};

pub fn analyze<'h>(
    _heap: Heap<'h>,
    _core: &Core<'h>,
    _root: ExpressionId,
    _options: &Options,
    _meter: &Meter,
) -> Result<Code<'h>, Fault> {
    Err(Fault::general("no analyzer"))
}
