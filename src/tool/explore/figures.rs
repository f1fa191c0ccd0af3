//! The plots of a report. Each shows one core, the focus, among cores that differ from it in one or
//! two options.

use rayon::prelude::*;

use super::exploration::Exploration;
use super::measure::{Accuracy, InputNoise, PositionError, Sqnr, measure, noise_ratio};
use super::point::{Point, by_cost};
use super::space::Axis;
use crate::config::Config;
use crate::error::Result;
use crate::numeric::Arithmetic;
use crate::tool::report::{Figure, HeatMap, Plot, Series, Style};

const MOST_CURVES: usize = 6;
const MOST_CELLS: usize = 16;
const MOST_POSITIONS: usize = 512;

struct Plots<'a> {
    exploration: &'a Exploration,
    focus: &'a Point,
    sqnr: Sqnr,
    target_db: Option<f64>,
}

pub(crate) fn figures(
    exploration: &Exploration,
    points: &[Point],
    focus: &Point,
    sqnr: Sqnr,
    target_db: Option<f64>,
) -> Result<Vec<Figure>> {
    let plots = Plots { exploration, focus, sqnr, target_db };
    if !exploration.stimulus.has_samples() {
        return Ok(vec![plots.front(points)]);
    }
    Ok(vec![
        plots.front(points),
        plots.by_width()?,
        plots.heat_map()?,
        plots.by_level()?,
        plots.by_position()?,
    ])
}

fn figure(
    title: &str,
    caption: impl ToString,
    [x_label, y_label]: [&str; 2],
    series: Vec<Series>,
) -> Figure {
    let svg = Plot { x_label, y_label, decades: false, series }.svg();
    Figure { title: title.to_owned(), caption: caption.to_string(), svg }
}

/// At most `most` of the values, at equal steps.
fn thinned(values: &[String], most: usize) -> Vec<String> {
    values.iter().step_by(values.len().div_ceil(most)).cloned().collect()
}

/// An option's name as an axis shows it.
fn in_bits(option: &str) -> String {
    match option {
        "width" => "input width, bits".to_owned(),
        "fraction-bits" | "guard-bits" => option.replace('-', " "),
        _ => option.replace('-', " ") + ", bits",
    }
}

impl Plots<'_> {
    /// Adds the target, if there is one, as a line across the other series.
    fn with_target(&self, mut series: Vec<Series>) -> Vec<Series> {
        let across = || series.iter().flat_map(|series| &series.points).map(|point| point.0);
        if let (Some(target), Some(low), Some(high)) =
            (self.target_db, across().reduce(f64::min), across().reduce(f64::max))
        {
            let margin = if low == high { 1.0 } else { 0.0 };
            let ends = [(low - margin, target), (high + margin, target)];
            series.push(Series::new(format!("target, {target} dB"), 0, Style::Target, ends));
        }
        series
    }

    fn sqnr_label(&self) -> String {
        format!("{}, dB", self.sqnr.label())
    }

    fn front(&self, points: &[Point]) -> Figure {
        let alike = points.iter().filter(|point| point.task == self.focus.task);
        let mut front: Vec<&Point> = alike.clone().filter(|point| point.on_front).collect();
        front.sort_by(|one, other| by_cost(one, other));
        let place = |point: &Point| (point.total_cost, point.sqnr_db);
        let series = vec![
            Series::new("measured", 0, Style::Cloud, alike.map(place)),
            Series::new("Pareto front", 0, Style::Marked, front.into_iter().map(place)),
            Series::new("this core", 1, Style::Rings, [place(self.focus)]),
        ];
        figure(
            "SQNR against cost",
            "No measured core is both cheaper and more accurate than one on the Pareto front.",
            ["estimated cost, weighted sum of resources", &self.sqnr_label()],
            self.with_target(series),
        )
    }

    /// The values that an option was swept over, or else those near the focus's.
    fn axis(&self, option: &str) -> Axis {
        let config = &self.focus.config;
        let near = |bits: u32, reach: u32, [least, most]: [u32; 2]| {
            bits.saturating_sub(reach).max(least)..=(bits + reach).min(most)
        };
        let values = match option {
            "width" => near(config.width, 4, [4, 32]),
            "twiddle-width" => near(config.twiddle_bits(), 4, [4, 34]),
            _ => near(config.fraction_bits.clamp(2, 6), 2, [0, 8]),
        };
        self.exploration.space.axis(option).cloned().unwrap_or_else(|| Axis::new(option, values))
    }

    /// The focus with some options changed.
    fn config(&self, changes: &[(&str, &str)]) -> Result<Config> {
        let mut options = self.focus.config.options();
        changes.iter().try_for_each(|(option, value)| options.set(option, value))?;
        Config::new(&options)
    }

    /// The noise that the plotted SQNR counts beside the core's own, over the signal's power.
    fn input_noise(&self, width: &str) -> Result<f64> {
        if self.sqnr == Sqnr::Core {
            return Ok(0.0);
        }
        let (config, level) = (self.config(&[("width", width)])?, self.focus.task.level_dbfs);
        let input = InputNoise::of(&config, &self.exploration.stimulus, level)?;
        Ok(input.error_power / input.signal_power)
    }

    fn measure(
        &self,
        changes: &[(&str, &str)],
        level: Option<f64>,
    ) -> Result<(Accuracy, Vec<PositionError>)> {
        measure(&Arithmetic::new(&self.config(changes)?), &self.exploration.stimulus, level)
    }

    /// Each pair of values, row by row.
    fn grid(&self, columns: &Axis, rows: &Axis) -> Result<Vec<Accuracy>> {
        let cell = |place: usize| {
            let (row, column) = (place / columns.values.len(), place % columns.values.len());
            let changes =
                [(&*columns.option, &*columns.values[column]), (&*rows.option, &*rows.values[row])];
            Ok(self.measure(&changes, self.focus.task.level_dbfs)?.0)
        };
        (0..rows.values.len() * columns.values.len()).into_par_iter().map(cell).collect()
    }

    fn by_width(&self) -> Result<Figure> {
        let (mut widths, mut fractions) = (self.axis("width"), self.axis("fraction-bits"));
        widths.values.sort_by_key(|width| width.parse::<u32>().ok());
        fractions.values = thinned(&fractions.values, MOST_CURVES);
        let grid = self.grid(&widths, &fractions)?;
        let input_noise = widths.values.iter().map(|width| self.input_noise(width));
        let input_noise = input_noise.collect::<Result<Vec<_>>>()?;
        let bits = || widths.values.iter().map(|width| width.parse().unwrap_or(f64::NAN));
        let predicted = |(cell, input): (&Accuracy, &f64)| {
            -10.0 * libm::log10(cell.predicted_sqnr_db.map_or(0.0, noise_ratio) + input)
        };
        let mut series = Vec::new();
        let rows = fractions.values.iter().zip(grid.chunks(widths.values.len()));
        for (colour, (fraction_bits, row)) in rows.enumerate() {
            let name =
                format!("{}{fraction_bits}", if colour == 0 { "fraction bits: " } else { "" });
            let measured = row.iter().map(|cell| cell.sqnr(self.sqnr));
            series.push(Series::new(name, colour, Style::Marked, bits().zip(measured)));
            let name = if colour + 1 == fractions.values.len() { "predicted" } else { "" };
            let predicted = row.iter().zip(&input_noise).map(predicted);
            series.push(Series::new(name, colour, Style::Dashed, bits().zip(predicted)));
        }
        let config = &self.focus.config;
        let describe = |bits: Option<u32>| {
            bits.map_or("that follow the input width".to_owned(), |bits| format!("of {bits} bits"))
        };
        let caption = format!(
            "With twiddles {} and outputs {}. Where the curves flatten, one of these is the limit.",
            describe(config.twiddle_width),
            describe(config.output_width)
        );
        let labels = [&*in_bits("width"), &*self.sqnr_label()];
        Ok(figure("SQNR against input width", caption, labels, self.with_target(series)))
    }

    fn heat_map(&self) -> Result<Figure> {
        const NUMBER_OPTIONS: [&str; 5] =
            ["width", "twiddle-width", "fraction-bits", "output-width", "guard-bits"];
        let mut options = NUMBER_OPTIONS;
        options.sort_by_key(|option| {
            std::cmp::Reverse(self.exploration.space.axis(option).map(|axis| axis.values.len()))
        });
        let [columns, rows] = [options[0], options[1]].map(|option| {
            let axis = self.axis(option);
            Axis { values: thinned(&axis.values, MOST_CELLS), ..axis }
        });
        let sqnr = |cell: &Accuracy| Some(cell.sqnr(self.sqnr)).filter(|sqnr| sqnr.is_finite());
        let values = self.grid(&columns, &rows)?.iter().map(sqnr).collect();
        let map = HeatMap {
            x_label: &in_bits(&columns.option),
            y_label: &in_bits(&rows.option),
            columns: &columns.values,
            rows: &rows.values,
            values,
            target: self.target_db,
        };
        let outlined =
            if self.target_db.is_some() { " Outlined cells meet the target." } else { "" };
        Ok(Figure {
            title: format!("SQNR against --{} and --{}", columns.option, rows.option),
            caption: format!(
                "{} in dB, with the other options as in this core.{outlined}",
                self.sqnr.label()
            ),
            svg: map.svg(),
        })
    }

    fn by_position(&self) -> Result<Figure> {
        let (accuracy, positions) = self.measure(&[], self.focus.task.level_dbfs)?;
        let group = positions.len().div_ceil(MOST_POSITIONS);
        let curve = |error: fn(&PositionError) -> f64| {
            let worst =
                move |errors: &[PositionError]| errors.iter().map(error).fold(0.0, f64::max);
            positions
                .chunks(group)
                .enumerate()
                .map(move |(place, errors)| ((place * group) as f64, worst(errors)))
        };
        let chance =
            [0, positions.len() - 1].map(|position| (position as f64, accuracy.bias_by_chance_lsb));
        let series = vec![
            Series::new("RMS", 0, Style::Line, curve(|error| error.mean_square.sqrt())),
            Series::new(
                "bias",
                1,
                Style::Line,
                curve(|error| error.mean.re.abs().max(error.mean.im.abs())),
            ),
            Series::new("largest bias expected by chance", 0, Style::Dashed, chance),
        ];
        let caption = format!(
            "This core, over {} frames. More --frames reveal a smaller bias.",
            accuracy.frames
        );
        Ok(figure(
            "Error by output position",
            caption,
            ["position in the output frame, samples", "error, output LSBs"],
            series,
        ))
    }

    fn by_level(&self) -> Result<Figure> {
        let swept = &self.exploration.space.levels_dbfs;
        let levels: Vec<f64> = if swept.len() > 2 {
            swept.clone()
        } else {
            (-21..=0).map(|step| f64::from(2 * step)).collect()
        };
        let measured =
            levels.par_iter().map(|&level| Ok((level, self.measure(&[], Some(level))?.0)));
        let measured = measured.collect::<Result<Vec<_>>>()?;
        let curve = |sqnr: fn(&Accuracy) -> Option<f64>| {
            measured.iter().filter_map(move |(level, cell)| Some((*level, sqnr(cell)?)))
        };
        let series = vec![
            Series::new("of the core", 0, Style::Marked, curve(|cell| cell.sqnr_db)),
            Series::new("with input", 1, Style::Marked, curve(|cell| cell.sqnr_with_input_db)),
            Series::new("predicted", 0, Style::Dashed, curve(|cell| cell.predicted_sqnr_db)),
        ];
        let caption = "This core. Where a curve falls, clipping at the input or overflow inside outweighs rounding.";
        Ok(figure(
            "SQNR against level",
            caption,
            ["RMS per component, dBFS", "SQNR, dB"],
            self.with_target(series),
        ))
    }
}
