//! Figures as SVG: shapes in points, which one template writes out.

mod bars;
mod palette;
mod profiles;

use askama::Template;

use super::assessment::Assessment;

/// Narrow enough that the text can still be read on a phone, or in one column of a paper.
const WIDTH: f64 = 440.0;
const INK: &str = "#1b1f24";
const GRID: &str = "#e1e4e8";

#[derive(Template)]
#[template(path = "figure.svg")]
pub struct Figure {
    /// Names its file.
    pub stem: String,
    pub title: String,
    /// How to read it.
    pub caption: String,
    width: f64,
    height: f64,
    strokes: Vec<Strokes>,
    labels: Vec<Label>,
}

/// Paths that share a pen.
struct Strokes {
    pen: Pen,
    paths: Vec<String>,
}

#[derive(Clone, Copy)]
struct Pen {
    color: &'static str,
    width: f64,
    opacity: f64,
    dashes: &'static str,
}

impl Pen {
    const fn solid(color: &'static str, width: f64) -> Self {
        Self { color, width, opacity: 1.0, dashes: "none" }
    }
}

struct Label {
    x: f64,
    y: f64,
    text: String,
    style: Style,
}

#[derive(Clone, Copy)]
enum Style {
    Left,
    Centered,
    Right,
    Bold,
    /// Centred, reading upwards.
    Upright,
}

impl Figure {
    fn new(stem: String, title: String, caption: &str) -> Self {
        let (strokes, labels) = (Vec::new(), Vec::new());
        let mut figure =
            Self { stem, title, caption: caption.to_owned(), width: WIDTH, height: 0.0, strokes, labels };
        figure.label(4.0, 16.0, figure.title.clone(), Style::Bold);
        figure
    }

    fn draw(&mut self, pen: Pen, paths: impl IntoIterator<Item = String>) {
        self.strokes.push(Strokes { pen, paths: paths.into_iter().collect() });
    }

    /// `y` is the baseline.
    fn label(&mut self, x: f64, y: f64, text: impl Into<String>, style: Style) {
        self.labels.push(Label { x, y, text: text.into(), style });
    }
}

fn horizontal(y: f64, from: f64, to: f64) -> String {
    format!("M{from:.1} {y:.1}H{to:.1}")
}

fn vertical(x: f64, from: f64, to: f64) -> String {
    format!("M{x:.1} {from:.1}V{to:.1}")
}

/// The text, cut to a number of characters.
fn clipped(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.to_owned()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}

/// The figures of one instance set.
pub struct Figures {
    /// The paper's five.
    pub profiles: Vec<Figure>,
    /// None for a single variant.
    pub choices: Option<Figure>,
}

impl Figures {
    pub fn new(assessment: &Assessment<'_>) -> Self {
        let subject = clipped(&assessment.title(), 16);
        Self {
            profiles: profiles::figures(assessment, &subject),
            choices: bars::figure(assessment, &subject),
        }
    }
}
