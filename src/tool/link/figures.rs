//! The plots of a link's report.

use libm::log10;

use super::{Scheme, Summary};
use crate::tool::report::{Figure, Plot, Series, Style};

/// The bit-true curve mostly lies on the floating-point one, so it is drawn as rings around it.
fn style(scheme: Scheme) -> Style {
    if scheme.is_bit_true() { Style::Rings } else { Style::Marked }
}

fn figure(title: &str, caption: &str, plot: Plot) -> Figure {
    Figure { title: title.to_owned(), caption: caption.to_owned(), svg: plot.svg() }
}

pub(crate) fn figures(summary: &Summary) -> Vec<Figure> {
    vec![error_rate(summary), papr(summary), evm(summary)]
}

fn error_rate(summary: &Summary) -> Figure {
    let mut series = Vec::new();
    for scheme in summary.schemes {
        let measured = summary.curve(scheme).filter(|point| !point.is_bound);
        let rates = measured.clone().map(|point| (point.ebn0_db, log10(point.ber)));
        series.push(Series::new(scheme.name(), scheme.place(), style(scheme), rates));
        series.extend(measured.map(|point| {
            let ends = [point.ber_low, point.ber_high].map(|rate| (point.ebn0_db, log10(rate)));
            Series::new("", scheme.place(), Style::Line, ends)
        }));
    }
    let floor = summary.ber.iter().map(|point| point.ber).fold(1.0, f64::min) / 3.0;
    let theory = summary.curve(Scheme::Ofdm).filter_map(|point| {
        Some((point.ebn0_db, log10(point.theory.filter(|&rate| rate > floor)?)))
    });
    series.push(Series::new("OFDM, theory", 0, Style::Dashed, theory));
    let bounds = summary
        .ber
        .iter()
        .filter(|point| point.is_bound)
        .map(|point| (point.ebn0_db, log10(point.ber)));
    series.push(Series::new("no errors: upper bound", 3, Style::Triangles, bounds));
    let plot = Plot { x_label: "Eb/N0, dB", y_label: "BER", decades: true, series };
    figure(
        "Bit error rate",
        "Bars are 95% intervals. All schemes see the same bits, channel and noise.",
        plot,
    )
}

fn papr(summary: &Summary) -> Figure {
    let series = summary.papr.iter().map(|papr| {
        let style = if papr.scheme.is_bit_true() { Style::Dashed } else { Style::Line };
        let points = papr.ccdf.iter().map(|&(level, share)| (level, log10(share)));
        Series::new(papr.scheme.name(), papr.scheme.place(), style, points)
    });
    let plot = Plot {
        x_label: "PAPR, dB",
        y_label: "CCDF: P(PAPR > x)",
        decades: true,
        series: series.collect(),
    };
    figure("Peak-to-average power ratio", "Of each transmitted frame, with 4× oversampling.", plot)
}

fn evm(summary: &Summary) -> Figure {
    let series = summary.schemes.map(|scheme| {
        let points = summary.curve(scheme).map(|point| (point.ebn0_db, point.evm_db));
        Series::new(scheme.name(), scheme.place(), style(scheme), points)
    });
    let plot =
        Plot { x_label: "Eb/N0, dB", y_label: "EVM, dB", decades: false, series: series.into() };
    figure(
        "Error vector magnitude",
        "After the equaliser. With zero-forcing, a few deep fades dominate it.",
        plot,
    )
}
