//! Curves with axes. `plotters` lays them out, and what it draws is gathered as strokes.

use std::convert::Infallible;
use std::error::Error;
use std::ops::Range;

use plotters::prelude::{ChartBuilder, IntoDrawingArea, LineSeries, RGBColor};
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};

use super::{Drawing, Ink, Label, Point, Sheet, Stroke};

/// Blue, red, green, purple, orange and cyan.
const INKS: [Ink; 6] = [
    Ink((0x1f, 0x5f, 0xc4), 34),
    Ink((0xd0, 0x34, 0x2c), 31),
    Ink((0x2a, 0x8c, 0x3c), 32),
    Ink((0x8e, 0x44, 0xad), 35),
    Ink((0xd9, 0x82, 0x00), 33),
    Ink((0x14, 0x9e, 0xb0), 36),
];

/// A point further out than this leaves a gap, as one that is not finite does.
const FURTHEST: f64 = 1e300;

#[derive(Default)]
pub struct Plot {
    /// In the units of the data, one curve after another. Each says whether it starts a curve.
    points: Vec<(Point, bool)>,
    /// How many elements were read of the lists that may have had more.
    pub cut_after: Option<usize>,
}

/// `plotters` cannot find ticks for a very narrow or a very wide range. So it is given the data in
/// a unit, a power of ten, in which the range is between 1 and 10 wide.
struct Axis {
    range: Range<f64>,
    power: i32,
}

impl Axis {
    fn around(values: impl Iterator<Item = f64> + Clone) -> Self {
        let mut low = values.clone().reduce(f64::min).unwrap_or(0.0);
        let mut high = values.reduce(f64::max).unwrap_or(1.0);
        let size = low.abs().max(high.abs());
        if high - low <= (size * 1e-9).max(1.0 / FURTHEST) {
            let margin = if size > 1.0 / FURTHEST { size / 10.0 } else { 1.0 };
            (low, high) = (low - margin, high + margin);
        }
        let power = (high - low).log10().floor() as i32;
        let unit = Self { range: 0.0..1.0, power };
        // Scaling may round 0.3 to just under its tick.
        Self { range: unit.scaled(low)..unit.scaled(high) + 1e-9, power }
    }

    fn scaled(&self, value: f64) -> f64 {
        value / 10_f64.powi(self.power)
    }

    fn label(&self, tick: f64) -> String {
        match format!("{tick:.2}e{}", self.power).parse().unwrap_or(tick) {
            0.0 => "0".into(),
            value if (1e-4..1e7).contains(&value.abs()) => value.to_string(),
            value => format!("{value:e}"),
        }
    }

    /// No tick's label is longer.
    fn label_width(&self) -> u32 {
        let ticks = (self.range.start * 2.0).ceil() as i64..=(self.range.end * 2.0).floor() as i64;
        ticks.map(|half| self.label(half as f64 / 2.0).len() as u32).max().unwrap_or_default() + 1
    }
}

fn is_drawn(point: &Point) -> bool {
    point.iter().all(|part| part.abs() <= FURTHEST)
}

impl Plot {
    pub fn push(&mut self, point: Point, starts_curve: bool) {
        self.points.push((point, starts_curve));
    }

    pub(super) fn points(&self) -> usize {
        self.points.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.points.capacity() * size_of::<(Point, bool)>()
    }

    pub(super) fn lay_out(&self, sheet: Sheet) -> Drawing {
        let mut drawing = Drawing::default();
        // The only errors are the backend's, and that has none.
        let _ = self.draw(Gatherer { sheet, drawing: &mut drawing });
        drawing.labels.extend(self.cut_after.map(|count| Label {
            text: format!("first {count} elements"),
            at: [0.5, 1.0 - 0.6 * f64::from(sheet.character.1) / f64::from(sheet.size.1)],
            overhang: 0.5,
        }));
        drawing
    }

    fn draw(&self, backend: Gatherer<'_>) -> Result<(), Box<dyn Error>> {
        let Sheet { size, character: (across, down) } = backend.sheet;
        let points = self.points.iter().map(|(point, _)| point).filter(|point| is_drawn(point));
        let [x, y] = [0, 1].map(|i| Axis::around(points.clone().map(move |point| point[i])));
        let (area, tick) = (backend.into_drawing_area(), across.div_ceil(2));
        let left = (y.label_width() + 1) * across;
        let mut chart = ChartBuilder::on(&area)
            .margin_top(down * 3 / 2)
            .margin_right(3 * across)
            .x_label_area_size(2 * down)
            .y_label_area_size(left.min(size.0 / 2))
            .build_cartesian_2d(x.range.clone(), y.range.clone())?;
        let room = size.0.saturating_sub(left) / across / (x.label_width() + 3);
        chart
            .configure_mesh()
            .disable_mesh()
            .set_all_tick_mark_size(tick)
            .x_labels(room.clamp(2, 11) as usize)
            .y_labels(8)
            .x_label_formatter(&|tick| x.label(*tick))
            .y_label_formatter(&|tick| y.label(*tick))
            .draw()?;
        let curves = self.points.chunk_by(|_, (_, starts_curve)| !starts_curve);
        for (curve, Ink((red, green, blue), _)) in curves.zip(INKS.iter().cycle()) {
            for run in curve.split(|(point, _)| !is_drawn(point)) {
                // The first point stands twice, so that a lone one is a dot.
                let points = run.first().into_iter().chain(run);
                let points = points.map(|(point, _)| (x.scaled(point[0]), y.scaled(point[1])));
                let colour = RGBColor(*red, *green, *blue);
                chart.draw_series(LineSeries::new(points, colour))?;
            }
        }
        Ok(())
    }
}

struct Gatherer<'a> {
    sheet: Sheet,
    drawing: &'a mut Drawing,
}

type Drawn<T = ()> = Result<T, DrawingErrorKind<Infallible>>;

impl Gatherer<'_> {
    fn point(&self, (x, y): BackendCoord) -> Point {
        let part = |at: i32, whole: u32| (f64::from(at) + 0.5) / f64::from(whole);
        [part(x, self.sheet.size.0), 1.0 - part(y, self.sheet.size.1)]
    }
}

impl DrawingBackend for Gatherer<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.sheet.size
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, at: BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_line(at, at, &colour)
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        let ink = INKS.into_iter().find(|ink| ink.0 == style.color().rgb).unwrap_or(Ink::PLAIN);
        let line = Stroke::Line(self.point(from), self.point(to), ink);
        self.drawing.strokes.push(line);
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        (x, y): BackendCoord,
    ) -> Drawn {
        let half_line = self.sheet.character.1 as i32 / 2;
        let y = match style.anchor().v_pos {
            VPos::Top => y + half_line,
            VPos::Center => y,
            VPos::Bottom => y - half_line,
        };
        let overhang = match style.anchor().h_pos {
            HPos::Left => 0.0,
            HPos::Center => 0.5,
            HPos::Right => 1.0,
        };
        let label = Label { text: text.into(), at: self.point((x, y)), overhang };
        self.drawing.labels.push(label);
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(&self, text: &str, _: &S) -> Drawn<(u32, u32)> {
        Ok((text.len() as u32 * self.sheet.character.0, self.sheet.character.1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: &[f64]) -> Vec<String> {
        let points = values.iter().enumerate().map(|(x, y)| ([x as f64, *y], x == 0)).collect();
        let sheet = Sheet { size: (160, 72), character: (2, 4) };
        let labels = Plot { points, cut_after: None }.lay_out(sheet).labels;
        labels.into_iter().filter(|label| label.overhang == 1.0).map(|label| label.text).collect()
    }

    #[test]
    fn ticks_are_round_numbers_at_any_scale() {
        assert_eq!(labels(&[0.0, 0.3]), ["0", "0.05", "0.1", "0.15", "0.2", "0.25", "0.3"]);
        assert!(labels(&[-1e-200, 1e-200]).contains(&"5e-201".into()));
        assert!(labels(&[-1e300, 1e300, f64::MAX, f64::NAN]).contains(&"5e299".into()));
    }

    #[test]
    fn a_flat_or_empty_curve_has_an_axis_too() {
        for values in [&[][..], &[0.0], &[7.0, 7.0], &[1.0, 1.0 + 1e-15], &[0.0, 5e-324]] {
            assert!((2..=8).contains(&labels(values).len()), "{values:?}");
        }
    }
}
