//! A picture as lines of Braille characters, each of which has two dots by four.

use super::{Ink, Label, Picture, Point, Sheet, Stroke, corners, visible_part};

const DOTS: (u32, u32) = (2, 4);
/// The bit of each dot in a character's code, by row.
const BITS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const NO_DOTS: u32 = 0x2800;

/// The order in which the dots of a square come on as a grey gets darker.
const DITHER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

const LEAST_COLUMNS: usize = 24;
const PAINTING_COLUMNS: usize = 64;
const PLOT_COLUMNS: usize = 78;
const PLOT_ROWS: usize = 18;

/// Rows of dots, the top one first.
struct Grid(Vec<Vec<Option<Ink>>>);

impl Picture {
    /// Each line ends in a line feed, and fits in `columns` unless those are very few.
    pub fn braille(&self, columns: usize, has_colour: bool) -> String {
        let width = |most: usize| columns.saturating_sub(1).clamp(LEAST_COLUMNS, most);
        let (columns, rows) = match self {
            Picture::Painting(_) => (width(PAINTING_COLUMNS), width(PAINTING_COLUMNS) / 2),
            Picture::Plot(_) => (width(PLOT_COLUMNS), PLOT_ROWS),
        };
        let size = (columns as u32 * DOTS.0, rows as u32 * DOTS.1);
        let drawing = self.drawing(Sheet { size, character: DOTS });
        let mut grid = Grid(vec![vec![None; size.0 as usize]; size.1 as usize]);
        for stroke in &drawing.strokes {
            match *stroke {
                Stroke::Line(from, to, ink) => grid.line(from, to, ink),
                Stroke::Fill(shape, grey) => grid.fill(shape, grey),
            }
        }
        let mut cells = grid.characters();
        for Label { text, at, overhang } in &drawing.labels {
            let [x, y] = grid.dot(*at);
            let start = (x / 2).saturating_sub((text.len() as f64 * overhang) as usize);
            let start = start.min(columns.saturating_sub(text.len()));
            for (cell, character) in cells[y / 4][start..].iter_mut().zip(text.chars()) {
                *cell = (character, Ink::PLAIN);
            }
        }
        cells.iter().map(|row| line_of(row, has_colour)).collect()
    }
}

fn line_of(cells: &[(char, Ink)], has_colour: bool) -> String {
    let runs = cells.chunk_by(|one, next| one.1 == next.1).map(|run| {
        let text: String = run.iter().map(|(character, _)| character).collect();
        match run[0].1 {
            ink if ink == Ink::PLAIN || !has_colour => text,
            Ink(_, code) => format!("\x1b[{code}m{text}\x1b[0m"),
        }
    });
    format!("{}\n", runs.collect::<String>().trim_end())
}

impl Grid {
    /// The column and the row of the nearest dot.
    fn dot(&self, [x, y]: Point) -> [usize; 2] {
        [(x, self.0[0].len()), (1.0 - y, self.0.len())]
            .map(|(part, count)| ((part * count as f64) as usize).min(count - 1))
    }

    fn line(&mut self, from: Point, to: Point, ink: Ink) {
        let Some(ends) = visible_part(from, to) else { return };
        let [from, to] = ends.map(|end| self.dot(end));
        let steps = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1])).max(1);
        for step in 0..=steps {
            let [x, y] =
                [0, 1].map(|i| (from[i] * (steps - step) + to[i] * step + steps / 2) / steps);
            self.0[y][x] = Some(ink);
        }
    }

    fn fill(&mut self, shape @ [origin, one, other]: [Point; 3], grey: u8) {
        let dots = corners(shape).map(|corner| self.dot(corner));
        let [columns, rows] = [0, 1].map(|i| {
            let all = dots.iter().map(|dot| dot[i]);
            all.clone().min().unwrap_or_default()..=all.max().unwrap_or_default()
        });
        let cross = |a: Point, b: Point| a[0] * b[1] - a[1] * b[0];
        let (width, height) = (self.0[0].len() as f64, self.0.len() as f64);
        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            let centre = [(x as f64 + 0.5) / width, 1.0 - (y as f64 + 0.5) / height];
            let offset = [centre[0] - origin[0], centre[1] - origin[1]];
            let parts = [cross(offset, other), cross(one, offset)];
            if parts.iter().all(|part| (0.0..=1.0).contains(&(part / cross(one, other)))) {
                self.0[y][x] = (255 - grey > DITHER[y % 4][x % 4] * 16 + 7).then_some(Ink::PLAIN);
            }
        }
    }

    /// A character has one colour, so it takes that of its last coloured dot.
    fn characters(&self) -> Vec<Vec<(char, Ink)>> {
        let character = |rows: &[Vec<Option<Ink>>], left: usize| {
            let (mut code, mut colour) = (0, Ink::PLAIN);
            for (row, bits) in rows.iter().zip(BITS) {
                for (ink, bit) in row[left..].iter().zip(bits) {
                    code |= ink.map_or(0, |_| bit);
                    colour = ink.filter(|ink| *ink != Ink::PLAIN).unwrap_or(colour);
                }
            }
            (char::from_u32(NO_DOTS + code).filter(|_| code != 0).unwrap_or(' '), colour)
        };
        let lefts = (0..self.0[0].len()).step_by(2);
        self.0.chunks(4).map(|rows| lefts.clone().map(|x| character(rows, x)).collect()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::super::Drawing;
    use super::*;

    fn lines(strokes: Vec<Stroke>) -> Vec<String> {
        let text = Picture::Painting(Drawing { strokes, labels: Vec::new() }).braille(25, false);
        text.lines().map(String::from).collect()
    }

    #[test]
    fn the_origin_is_at_the_bottom_left() {
        let lines = lines(vec![Stroke::Line([0.0, 0.0], [1.0, 0.0], Ink::PLAIN)]);
        assert_eq!(lines[..11], [""; 11]);
        assert_eq!(lines[11..], ["⣀".repeat(24)]);
    }

    #[test]
    fn a_later_fill_covers_an_earlier_one() {
        let fill = |left, grey| Stroke::Fill([[left, 0.0], [1.0, 0.0], [0.0, 1.0]], grey);
        assert_eq!(lines(vec![fill(0.0, 0), fill(0.5, 255)]), vec!["⣿".repeat(12); 12]);
    }
}
