//! Plots as SVG.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

type Drawn = Result<(), Box<dyn std::error::Error>>;

const SIZE: (u32, u32) = (600, 400);
const FONT: (&str, i32) = ("sans-serif", 17);
const SMALL_FONT: (&str, i32) = ("sans-serif", 16);
/// Okabe and Ito's colours, which stay apart for the colour-blind.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
const TARGET: RGBColor = RGBColor(190, 0, 30);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// A line with a dot on each point.
    Marked,
    Line,
    Dashed,
    /// Small grey dots.
    Cloud,
    Rings,
    /// A limit that results are held to.
    Target,
    /// Upper bounds.
    Triangles,
}

pub(crate) struct Series {
    /// Shown in the legend, unless it is empty.
    pub name: String,
    pub colour: usize,
    pub style: Style,
    pub points: Vec<(f64, f64)>,
}

impl Series {
    pub fn new(
        name: impl ToString,
        colour: usize,
        style: Style,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let points = points.into_iter().filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        Self { name: name.to_string(), colour, style, points }
    }
}

pub(crate) struct Plot<'a> {
    pub x_label: &'a str,
    pub y_label: &'a str,
    /// Whether each y is the logarithm of what the axis shows.
    pub decades: bool,
    pub series: Vec<Series>,
}

fn svg(draw: impl FnOnce(&DrawingArea<SVGBackend, Shift>) -> Drawn) -> String {
    let mut text = String::new();
    {
        let area = SVGBackend::with_string(&mut text, SIZE).into_drawing_area();
        let drawn = area.fill(&WHITE).map_err(Into::into).and_then(|()| draw(&area));
        drawn.expect("drawing into a string cannot fail");
    }
    text
}

fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) =
        values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    if low > high {
        0.0..1.0
    } else if high - low < 1e-9 {
        low - 1.0..high + 1.0
    } else {
        low..high
    }
}

fn padded(range: Range<f64>) -> Range<f64> {
    let margin = (range.end - range.start) * 0.04;
    range.start - margin..range.end + margin
}

fn tick(value: &f64) -> String {
    ((value * 1e4).round() / 1e4 + 0.0).to_string()
}

fn power_of_ten(exponent: &f64) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |digit: char| digit.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    match tick(exponent) {
        fractional if fractional.contains('.') => String::new(),
        whole => format!("10{}", whole.chars().map(raise).collect::<String>()),
    }
}

impl Plot<'_> {
    pub fn svg(&self) -> String {
        svg(|area| {
            let area = area.split_vertically(self.draw_legend(area)?).1;
            let points = || self.series.iter().flat_map(|series| &series.points);
            let (x, mut y) =
                (span(points().map(|point| point.0)), span(points().map(|point| point.1)));
            if self.decades {
                y = y.start.floor()..y.end.ceil();
            }
            let y_labels = if self.decades { (y.end - y.start) as usize + 2 } else { 8 };
            let mut chart = ChartBuilder::on(&area)
                .margin(8)
                .x_label_area_size(44)
                .y_label_area_size(60)
                .build_cartesian_2d(padded(x), padded(y))?;
            chart
                .configure_mesh()
                .max_light_lines(0)
                .bold_line_style(BLACK.mix(0.1))
                .label_style(FONT)
                .x_desc(self.x_label)
                .y_desc(self.y_label)
                .x_labels(9)
                .y_labels(y_labels)
                .x_label_formatter(&tick)
                .y_label_formatter(if self.decades { &power_of_ten } else { &tick })
                .draw()?;
            for series in &self.series {
                let pixels = series.points.iter().map(|point| chart.backend_coord(point));
                let top = area.get_base_pixel().1;
                series.draw(&area, pixels.map(|(x, y)| (x, y - top)).collect())?;
            }
            Ok(())
        })
    }

    /// Draws the legend above the plot, where it hides nothing, and returns its height.
    fn draw_legend(
        &self,
        area: &DrawingArea<SVGBackend, Shift>,
    ) -> Result<i32, Box<dyn std::error::Error>> {
        const LEFT: i32 = 68;
        let (mut x, mut y) = (LEFT, 12);
        let style = TextStyle::from(SMALL_FONT).pos(Pos::new(HPos::Left, VPos::Center));
        for series in
            self.series.iter().filter(|series| !series.name.is_empty() && !series.points.is_empty())
        {
            let letters =
                series.name.chars().map(|letter| if letter.is_uppercase() { 10 } else { 7 });
            let width = 44 + letters.sum::<i32>();
            if x + width > SIZE.0 as i32 + 10 {
                (x, y) = (LEFT, y + 18);
            }
            let is_line =
                matches!(series.style, Style::Marked | Style::Line | Style::Dashed | Style::Target);
            series
                .draw(area, if is_line { vec![(x, y), (x + 22, y)] } else { vec![(x + 11, y)] })?;
            area.draw_text(&series.name, &style, (x + 29, y))?;
            x += width;
        }
        Ok(y + 6)
    }
}

impl Series {
    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>, mut pixels: Vec<(i32, i32)>) -> Drawn {
        let colour = COLOURS[self.colour % COLOURS.len()];
        match self.style {
            Style::Marked | Style::Line => {
                area.draw(&PathElement::new(pixels.clone(), colour.stroke_width(2)))?
            }
            Style::Dashed => area.draw(&DashedPathElement::new(
                pixels.clone(),
                6,
                5,
                BLACK.mix(0.7).stroke_width(1),
            ))?,
            Style::Target => {
                area.draw(&DashedPathElement::new(pixels.clone(), 10, 4, TARGET.stroke_width(2)))?
            }
            // A large sweep has more points than the plot has pixels.
            _ => {
                pixels.sort_unstable();
                pixels.dedup();
            }
        }
        for pixel in pixels {
            match self.style {
                Style::Marked => area.draw(&Circle::new(pixel, 3, colour.filled()))?,
                Style::Cloud => area.draw(&Circle::new(pixel, 2, BLACK.mix(0.2).filled()))?,
                Style::Rings => area.draw(&Circle::new(pixel, 7, colour.stroke_width(2)))?,
                Style::Triangles => {
                    let (x, y) = pixel;
                    area.draw(&Polygon::new(
                        [(x - 5, y - 4), (x + 5, y - 4), (x, y + 5)],
                        colour.filled(),
                    ))?;
                }
                Style::Line | Style::Dashed | Style::Target => {}
            }
        }
        Ok(())
    }
}

/// A value for each pair of two options.
pub(crate) struct HeatMap<'a> {
    pub x_label: &'a str,
    pub y_label: &'a str,
    pub columns: &'a [String],
    pub rows: &'a [String],
    /// Row by row. None is drawn as infinite.
    pub values: Vec<Option<f64>>,
    /// Cells with at least this value are outlined.
    pub target: Option<f64>,
}

impl HeatMap<'_> {
    pub fn svg(&self) -> String {
        svg(|area| {
            let (left, bottom) = (76, SIZE.1 as i32 - 52);
            let width = (SIZE.0 as i32 - left - 8) / self.columns.len() as i32;
            let height = (bottom - 8) / self.rows.len() as i32;
            let centred = |font: (&'static str, i32)| {
                TextStyle::from(font).pos(Pos::new(HPos::Center, VPos::Center))
            };
            let decimals = usize::from(self.columns.len() <= 10);
            let range = span(self.values.iter().flatten().copied());
            for (place, value) in self.values.iter().enumerate() {
                let x = left + width * (place % self.columns.len()) as i32;
                let y = bottom - height * (place / self.columns.len()) as i32;
                let share =
                    value.map_or(1.0, |value| (value - range.start) / (range.end - range.start));
                let blend = |light: f64, dark: f64| (light + (dark - light) * share) as u8;
                let fill = RGBColor(blend(244.0, 0.0), blend(249.0, 74.0), blend(253.0, 135.0));
                area.draw(&Rectangle::new(
                    [(x, y - height), (x + width - 1, y - 1)],
                    fill.filled(),
                ))?;
                if self.target.is_some_and(|target| value.is_none_or(|value| value >= target)) {
                    let corners = [(x + 2, y - height + 2), (x + width - 3, y - 3)];
                    area.draw(&Rectangle::new(corners, COLOURS[4].stroke_width(2)))?;
                }
                let text = value.map_or("∞".to_owned(), |value| format!("{value:.decimals$}"));
                let ink = if share > 0.55 { &WHITE } else { &BLACK };
                area.draw_text(
                    &text,
                    &centred(SMALL_FONT).color(ink),
                    (x + width / 2, y - height / 2),
                )?;
            }
            for (place, column) in (0..).zip(self.columns) {
                area.draw_text(
                    column,
                    &centred(FONT),
                    (left + width * place + width / 2, bottom + 14),
                )?;
            }
            for (place, row) in (0..).zip(self.rows) {
                let style = centred(if row.len() > 5 { ("sans-serif", 12) } else { FONT });
                area.draw_text(row, &style, (left - 26, bottom - height * place - height / 2))?;
            }
            area.draw_text(
                self.x_label,
                &centred(FONT),
                ((left + SIZE.0 as i32) / 2, bottom + 38),
            )?;
            let upright = centred(FONT).transform(FontTransform::Rotate270);
            Ok(area.draw_text(self.y_label, &upright, (12, bottom / 2))?)
        })
    }
}
