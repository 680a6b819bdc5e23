//! What the picture language and `plot` draw with.

use std::cell::RefCell;

use crate::datum::picture::{Drawing, Ink, MOST_STROKES, Picture, Plot, Point, Stroke};
use crate::fault::Fault;
use crate::heap::{Native, Value};
use crate::runtime::effects::{CALCULATES, USES_WORLD};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(%new-painting)", "An empty picture to paint on.", USES_WORLD, |c| {
        Ok(c.heap.native(RefCell::new(Picture::Painting(Drawing::default()))))
    }),
    Primitive::plain("(%new-plot)", "A plot with no curves.", USES_WORLD, |c| {
        Ok(c.heap.native(RefCell::new(Picture::Plot(Plot::default()))))
    }),
    Primitive::plain("(%picture? x)", "Whether x is a picture.", CALCULATES, |c| {
        Ok(c.argument(0).as_native::<RefCell<Picture>>().is_some().into())
    }),
    Primitive::plain("(%paint-line picture x y to-x to-y)", "Adds a line.", USES_WORLD, |c| {
        paint(c, Stroke::Line(place(c, 1)?, place(c, 3)?, Ink::PLAIN))
    }),
    Primitive::plain(
        "(%paint-fill picture x y edge-x edge-y other-x other-y grey)",
        "Adds a filled parallelogram.",
        USES_WORLD,
        |c| paint(c, Stroke::Fill([place(c, 1)?, place(c, 3)?, place(c, 5)?], c.byte(7)?)),
    ),
    Primitive::plain(
        "(%plot-point picture x y first?)",
        "Adds a point to the last curve, or starts a curve with it.",
        USES_WORLD,
        plot_point,
    ),
    Primitive::plain("(%plot-cut picture count)", "Notes that a list was cut.", USES_WORLD, |c| {
        if let Picture::Plot(plot) = &mut *picture(c)?.borrow_mut() {
            plot.cut_after = Some(c.size(1)?);
        }
        Ok(Value::UNSPECIFIED)
    }),
    Primitive::plain("(%picture->svg picture)", "The text of its SVG file.", USES_WORLD, |c| {
        c.new_text(&picture(c)?.borrow().svg())
    }),
];

/// A painter may go outside the picture, but not so far that lines cannot be cut at its border.
const FURTHEST: f64 = 1e9;

impl Native for RefCell<Picture> {
    fn description(&self) -> &'static str {
        "picture"
    }

    fn owned_bytes(&self) -> usize {
        self.borrow().bytes()
    }
}

fn picture<'h>(c: &Context<'_, 'h>) -> Result<&'h RefCell<Picture>, Fault> {
    c.typed(0, "Not a picture", Value::as_native)
}

fn place(c: &Context<'_, '_>, at: usize) -> Result<Point, Fault> {
    let coordinate = |at| match c.real(at)?.to_f64() {
        near if near.abs() <= FURTHEST => Ok(near),
        _ => Err(Fault::general("A coordinate is too far from the picture:")
            .about(c.heap, c.argument(at))),
    };
    Ok([coordinate(at)?, coordinate(at + 1)?])
}

/// Makes a change that adds one stroke, if there is room for that.
fn add<'h>(c: &Context<'_, 'h>, change: impl FnOnce(&mut Picture)) -> Answer<'h> {
    let picture = picture(c)?;
    let (strokes, bytes) = (picture.borrow().strokes(), picture.owned_bytes());
    if strokes >= MOST_STROKES {
        let fault = Fault::general(format!("A picture may have at most {MOST_STROKES} strokes"));
        return Err(fault.help("use a smaller depth of recursion, or plot fewer elements"));
    }
    c.reserve(bytes)?;
    change(&mut picture.borrow_mut());
    c.heap.grew(picture.owned_bytes() - bytes);
    Ok(Value::UNSPECIFIED)
}

fn paint<'h>(c: &Context<'_, 'h>, stroke: Stroke) -> Answer<'h> {
    add(c, |picture| {
        if let Picture::Painting(drawing) = picture {
            drawing.strokes.push(stroke);
        }
    })
}

fn plot_point<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let point = [c.real(1)?.to_f64(), c.real(2)?.to_f64()];
    add(c, |picture| {
        if let Picture::Plot(plot) = picture {
            plot.push(point, c.argument(3).is_true());
        }
    })
}
