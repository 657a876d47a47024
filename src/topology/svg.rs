//! Pictures of plane curves and covers.

use std::fmt::Write;

use super::mesh::Mesh;
use super::text::Text;
use crate::budget::Budget;
use crate::error::{Result, require};
use crate::solve::exclusion::Boxes;

/// The longer side of the frame, and the room around it, in pixels.
const SIZE: f64 = 600.0;
const MARGIN: f64 = 56.0;
/// A box that is thinner than this is stretched.
const LEAST_ASPECT: f64 = 0.25;
/// The pixels that a character of the caption takes at most, as a rule.
const LETTER: f64 = 8.0;
/// Okabe and Ito's colours, which the colour-blind can tell apart.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/// Further components get hues a golden angle apart.
fn colour(component: usize) -> String {
    match COLOURS.get(component) {
        Some(colour) => colour.to_string(),
        None => {
            let channel = |third: f64| {
                let turn = (component as f64 * 0.381966 + third / 3.0).fract();
                (20.0 + 360.0 * (turn - 0.5).abs()) as u8
            };
            format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(1.0), channel(2.0))
        }
    }
}

/// What XML cannot hold at all becomes a space.
fn escaped(text: impl Iterator<Item = char>) -> String {
    text.fold(String::new(), |mut all, c| {
        match c {
            '<' => all.push_str("&lt;"),
            '>' => all.push_str("&gt;"),
            '&' => all.push_str("&amp;"),
            '"' => all.push_str("&quot;"),
            '\'' => all.push_str("&#39;"),
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => all.push(' '),
            _ => all.push(c),
        }
        all
    })
}

/// A few round numbers from `lo` to `hi`, as text.
fn ticks(lo: f64, hi: f64) -> Vec<(f64, String)> {
    let rough = format!("{:.0e}", hi / 5.0 - lo / 5.0);
    let (digit, exponent) = rough.split_once('e').unwrap_or(("1", "0"));
    let factor = match digit {
        "0" | "1" => 1.0,
        "2" | "3" => 2.0,
        _ => 5.0,
    };
    let number = |units: f64| format!("{}e{exponent}", units * factor).parse().unwrap_or(f64::NAN) + 0.0;
    let first = (lo / number(1.0)).floor();
    let mut values = Vec::from_iter((0..12).map(|k| number(first + f64::from(k))).filter(|x| (lo..=hi).contains(x)));
    values.dedup();
    values.into_iter().map(|x| (x, format!("{x:?}").trim_end_matches(".0").to_owned())).collect()
}

struct Picture<'a> {
    text: Text<'a>,
    corners: &'a [f64],
    /// Of the frame.
    size: [f64; 2],
}

impl<'a> Picture<'a> {
    fn new(corners: &'a [f64], title: &str, budget: &'a Budget<'a>) -> Result<Self> {
        require!(corners.len() == 4, "SVG is for two variables, but there are {}", corners.len() / 2);
        let radii = [0, 1].map(|v| corners[2 + v] / 2.0 - corners[v] / 2.0);
        let size = radii.map(|radius| (SIZE * (radius / radii[0].max(radii[1])).max(LEAST_ASPECT)).round());
        let (mut picture, [width, height]) = (Self { text: Text::new(budget)?, corners, size }, size);
        let (whole, centre) = (size.map(|side| side + 2.0 * MARGIN), width / 2.0);
        let shown = (whole[0] / LETTER) as usize - 3;
        let rest = if title.chars().nth(shown).is_some() { "..." } else { "" };
        let _memory = budget.charge_each(title.len(), 12)?;
        picture.text.line(format_args!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"-{MARGIN} -{MARGIN} {0} \
             {1}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#444\">\n<title>{2}</title>\n<rect x=\"-{MARGIN}\" \
             y=\"-{MARGIN}\" width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n<text x=\"{centre}\" y=\"-20\" \
             text-anchor=\"middle\">{3}{rest}</text>\n<rect width=\"{width}\" height=\"{height}\" fill=\"none\" \
             stroke=\"#888\"/>",
            whole[0],
            whole[1],
            escaped(title.chars()),
            escaped(title.chars().take(shown)),
        ))?;
        picture.axes().map(|()| picture)
    }

    fn pixel(&self, v: usize, x: f64) -> f64 {
        let (lo, hi) = (self.corners[v] / 2.0, self.corners[2 + v] / 2.0);
        let part = if lo < hi { (x / 2.0 - lo) / (hi - lo) } else { 0.5 };
        self.size[v] * if v == 0 { part } else { 1.0 - part }
    }

    fn axes(&mut self) -> Result<()> {
        let [width, height] = self.size;
        for v in 0..2 {
            for (x, label) in ticks(self.corners[v], self.corners[2 + v]) {
                let (at, stroke) = (self.pixel(v, x), if x == 0.0 { "#888" } else { "#e8e8e8" });
                let (line, place) = match v {
                    0 => (format!("M{at:.2} 0V{height}"), format!("x=\"{at:.2}\" y=\"{}\"", height + 18.0)),
                    _ => (format!("M0 {at:.2}H{width}"), format!("x=\"-6\" y=\"{:.2}\"", at + 4.0)),
                };
                let anchor = ["middle", "end"][v];
                self.text.line(format_args!(
                    "<path d=\"{line}\" stroke=\"{stroke}\"/><text {place} text-anchor=\"{anchor}\">{label}</text>"
                ))?;
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<String> {
        self.text.line(format_args!("</svg>")).map(|()| self.text.finish())
    }
}

pub(crate) fn of_mesh(mesh: &Mesh, title: &str, budget: &Budget) -> Result<String> {
    require!(mesh.normals.is_none(), "SVG is for curves in two variables, but this is a surface: write OBJ or PLY");
    let mut picture = Picture::new(mesh.corners(), title, budget)?;
    let pixels = |picture: &Picture, vertex: usize| [0, 1].map(|v| picture.pixel(v, mesh.vertex(vertex)[v]));
    picture.text.line(format_args!(
        "<g fill=\"none\" stroke-width=\"2\" stroke-linecap=\"round\" stroke-linejoin=\"round\">"
    ))?;
    for polyline in mesh.polylines() {
        let mut points = String::new();
        for &vertex in polyline {
            budget.spend(200)?;
            let [x, y] = pixels(&picture, vertex as usize);
            write!(points, " {x:.2},{y:.2}").expect("a string takes any text");
        }
        let stroke = colour(mesh.components[polyline[0] as usize] as usize);
        picture.text.line(format_args!("<polyline stroke=\"{stroke}\" points=\"{}\"/>", &points[1..]))?;
    }
    picture.text.line(format_args!("</g>"))?;
    for (vertex, &flags) in mesh.flags.iter().enumerate() {
        let (class, radius, fill, stroke) = match () {
            () if flags & Mesh::UNPROVEN != 0 => ("unproven", 5, "none".into(), "red"),
            () if flags & Mesh::SINGULAR != 0 => ("singular", 4, "black".into(), "white"),
            () if mesh.half_branches[vertex] == 0 => ("point", 3, colour(mesh.components[vertex] as usize), "none"),
            () => continue,
        };
        let [x, y] = pixels(&picture, vertex);
        picture.text.line(format_args!(
            "<circle class=\"{class}\" cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius}\" fill=\"{fill}\" stroke=\"{stroke}\"/>"
        ))?;
    }
    picture.finish()
}

pub(crate) fn of_cover(cover: &Boxes, title: &str, budget: &Budget) -> Result<String> {
    let mut picture = Picture::new(&cover.corners, title, budget)?;
    picture
        .text
        .line(format_args!("<g fill=\"{0}\" fill-opacity=\"0.35\" stroke=\"{0}\" stroke-width=\"0.5\">", COLOURS[0]))?;
    for (lower, upper) in cover.lower().chunks(2).zip(cover.upper().chunks(2)) {
        let [[left, bottom], [right, top]] = [lower, upper].map(|corner| [0, 1].map(|v| picture.pixel(v, corner[v])));
        picture.text.line(format_args!("<path d=\"M{left:.2} {top:.2}H{right:.2}V{bottom:.2}H{left:.2}Z\"/>"))?;
    }
    picture.text.line(format_args!("</g>"))?;
    picture.finish()
}
