//! The speed-ups of all races that have run, as one chart: a row for each race, and a dot for each input.

use std::fmt::Write;
use std::sync::Mutex;

use crate::geometric_mean;

/// The powers of ten at the ends of the axis.
const DECADES: [f64; 2] = [-0.5, 4.5];
const LEFT: f64 = 220.0;
const WIDTH: f64 = 480.0;
const ROW: f64 = 26.0;

static RACES: Mutex<Vec<(&str, Vec<f64>)>> = Mutex::new(Vec::new());

pub fn record(race: &'static str, ratios: &[f64]) {
    let mut races = RACES.lock().expect("there is one thread");
    match races.iter_mut().find(|known| known.0 == race) {
        Some(known) => known.1.extend(ratios),
        None => races.push((race, ratios.to_vec())),
    }
}

pub fn svg() -> Result<String, std::fmt::Error> {
    let races = RACES.lock().expect("there is one thread");
    let x = |ratio: f64| LEFT + WIDTH * ((ratio.log10() - DECADES[0]) / (DECADES[1] - DECADES[0])).clamp(0.0, 1.0);
    let (bottom, mut svg) = (ROW * races.len() as f64 + 10.0, String::new());
    let (width, height) = (LEFT + WIDTH + 10.0, bottom + 44.0);
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif" font-size="13">"#
    )?;
    writeln!(svg, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    for ratio in [1.0, 10.0, 100.0, 1000.0, 10_000.0] {
        let (x, colour) = (x(ratio), if ratio == 1.0 { "black" } else { "gainsboro" });
        writeln!(svg, r#"<path d="M{x:.0} 6V{bottom}" stroke="{colour}"/>"#)?;
        writeln!(svg, r#"<text x="{x:.0}" y="{}" text-anchor="middle">{ratio}x</text>"#, bottom + 16.0)?;
    }
    for (k, (race, ratios)) in races.iter().enumerate() {
        let y = ROW * k as f64 + 20.0;
        writeln!(svg, r#"<text x="{}" y="{}" text-anchor="end">{race}</text>"#, LEFT - 6.0, y + 4.0)?;
        for &ratio in ratios {
            let colour = if ratio < 1.0 { "crimson" } else { "steelblue" };
            writeln!(svg, r#"<circle cx="{:.1}" cy="{y}" r="4.5" fill="{colour}" opacity="0.6"/>"#, x(ratio))?;
        }
        writeln!(
            svg,
            r#"<path d="M{:.1} {}v18" stroke="black" stroke-width="2"/>"#,
            x(geometric_mean(ratios)),
            y - 9.0
        )?;
    }
    let caption = "Speed-up over the peer: a dot for each input, a bar at the geometric mean";
    writeln!(svg, r#"<text x="{}" y="{}" text-anchor="middle">{caption}</text>"#, LEFT + WIDTH / 2.0, bottom + 36.0)?;
    Ok(svg + "</svg>\n")
}
