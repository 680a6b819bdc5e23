//! A picture as an SVG document.

use std::fmt::{self, Write};

use super::{Ink, Label, Picture, Point, Sheet, Stroke, corners, visible_part};

/// Coordinates are whole numbers, with this many to a pixel.
const STEPS: u32 = 10;
const CHARACTER: (u32, u32) = (8 * STEPS, 16 * STEPS);
const PAINTING: (u32, u32) = (512 * STEPS, 512 * STEPS);
const PLOT: (u32, u32) = (640 * STEPS, 400 * STEPS);

impl Picture {
    pub fn svg(&self) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.write_svg(&mut text);
        text
    }

    fn write_svg(&self, text: &mut String) -> fmt::Result {
        let size @ (width, height) = if let Picture::Plot(_) = self { PLOT } else { PAINTING };
        let drawing = self.drawing(Sheet { size, character: CHARACTER });
        let place = |[x, y]: Point| {
            [x * f64::from(width), (1.0 - y) * f64::from(height)].map(|it| it.round() as i64)
        };
        writeln!(
            text,
            "<svg xmlns='http://www.w3.org/2000/svg' width='{}' height='{}' \
             viewBox='0 0 {width} {height}' stroke-width='{STEPS}' stroke-linecap='round' \
             font-family='sans-serif' font-size='{}'>\n\
             <rect width='{width}' height='{height}' fill='#ffffff'/>",
            width / STEPS,
            height / STEPS,
            13 * STEPS
        )?;
        for run in drawing.strokes.chunk_by(|one, next| ink(one).is_some() && ink(one) == ink(next))
        {
            match run[0] {
                Stroke::Line(_, _, Ink((red, green, blue), _)) => {
                    write!(text, "<path fill='none' stroke='#{red:02x}{green:02x}{blue:02x}' d='")?
                }
                // Smoothed edges would leave seams between the cells of a shading.
                Stroke::Fill(_, grey) => write!(
                    text,
                    "<path fill='#{grey:02x}{grey:02x}{grey:02x}' shape-rendering='crispEdges' d='"
                )?,
            }
            for stroke in run {
                let points = match *stroke {
                    Stroke::Line(from, to, _) => visible_part(from, to).map_or(vec![], Vec::from),
                    Stroke::Fill(shape, _) => corners(shape).into(),
                };
                for (index, [x, y]) in points.into_iter().map(place).enumerate() {
                    write!(text, "{}{x} {y}", if index == 0 { 'M' } else { 'L' })?;
                }
            }
            text.push_str("'/>\n");
        }
        // A label holds a number or leval's own words, so it has nothing to escape.
        for Label { text: label, at, overhang } in &drawing.labels {
            let ([x, y], anchor) =
                (place(*at), ["start", "middle", "end"][(overhang * 2.0) as usize]);
            writeln!(
                text,
                "<text x='{x}' y='{y}' dy='.35em' text-anchor='{anchor}'>{label}</text>"
            )?;
        }
        text.write_str("</svg>\n")
    }
}

fn ink(stroke: &Stroke) -> Option<Ink> {
    if let Stroke::Line(_, _, ink) = stroke { Some(*ink) } else { None }
}
