//! Pictures: what `paint` and `plot` make, and how it looks as SVG and in a terminal.

#[cfg(feature = "tools")]
mod braille;
mod plot;
mod svg;

pub use plot::Plot;

use std::borrow::Cow;

/// The most lines and filled shapes in one picture.
pub const MOST_STROKES: usize = 500_000;

/// A place in a picture, whose bottom left corner is (0, 0) and whose top right is (1, 1).
pub type Point = [f64; 2];

/// A colour as red, green and blue, and the number of the nearest that every terminal has.
#[derive(Clone, Copy, PartialEq)]
pub struct Ink((u8, u8, u8), u8);

impl Ink {
    pub const PLAIN: Self = Self((0, 0, 0), 39);
}

#[derive(Clone, Copy)]
pub enum Stroke {
    Line(Point, Point, Ink),
    /// A parallelogram, as a corner and two edges, in a grey from 0 for black to 255 for white.
    Fill([Point; 3], u8),
}

#[derive(Clone)]
struct Label {
    text: String,
    at: Point,
    /// How much of the text lies to the left of that place: 0, a half or 1.
    overhang: f64,
}

/// Later strokes cover earlier ones.
#[derive(Clone, Default)]
pub struct Drawing {
    pub strokes: Vec<Stroke>,
    labels: Vec<Label>,
}

pub enum Picture {
    Painting(Drawing),
    Plot(Plot),
}

/// What a picture is laid out on, in the smallest steps that can be told apart there.
#[derive(Clone, Copy)]
struct Sheet {
    size: (u32, u32),
    /// The room that a character takes.
    character: (u32, u32),
}

impl Picture {
    pub fn strokes(&self) -> usize {
        match self {
            Picture::Painting(drawing) => drawing.strokes.len(),
            Picture::Plot(plot) => plot.points(),
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Picture::Painting(drawing) => drawing.strokes.capacity() * size_of::<Stroke>(),
            Picture::Plot(plot) => plot.bytes(),
        }
    }

    fn drawing(&self, sheet: Sheet) -> Cow<'_, Drawing> {
        match self {
            Picture::Painting(drawing) => Cow::Borrowed(drawing),
            Picture::Plot(plot) => Cow::Owned(plot.lay_out(sheet)),
        }
    }
}

/// The part of a line that lies in the picture.
fn visible_part(from: Point, to: Point) -> Option<[Point; 2]> {
    /// A line along the border stays, whichever way its ends were rounded.
    const SLACK: f64 = 1e-9;
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for (start, end) in from.into_iter().zip(to) {
        // With no change along this axis, both crossings are infinitely far away.
        let [low, high] = [-SLACK, 1.0 + SLACK].map(|border| (border - start) / (end - start));
        (enters, leaves) = (enters.max(low.min(high)), leaves.min(low.max(high)));
    }
    let point = |part: f64| [0, 1].map(|i| (from[i] + part * (to[i] - from[i])).clamp(0.0, 1.0));
    (enters <= leaves).then(|| [point(enters), point(leaves)])
}

fn corners([origin, one, other]: [Point; 3]) -> [Point; 4] {
    let corner = |(a, b): (f64, f64)| [0, 1].map(|i| origin[i] + a * one[i] + b * other[i]);
    [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(corner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_cut_at_the_border() {
        let cut = |from, to| visible_part(from, to).map(|it| it.map(|p| p.map(|x| x as f32)));
        assert_eq!(cut([-1.0, 0.5], [3.0, 0.5]), Some([[0.0, 0.5], [1.0, 0.5]]));
        assert_eq!(cut([0.0, 0.0], [0.0, 1.0]), Some([[0.0, 0.0], [0.0, 1.0]]));
        assert_eq!(cut([2.0, 0.0], [2.0, 1.0]), None);
        assert_eq!(cut([0.0, 3.0], [3.0, 0.0]), None);
    }
}
