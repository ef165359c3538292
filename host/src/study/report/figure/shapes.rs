//! A figure as shapes in points, which one template writes out.

use askama::Template;

/// Narrow enough that the text can still be read on a phone, or in one column of a paper.
pub const WIDTH: f64 = 440.0;
pub const INK: &str = "#1b1f24";
pub const GRID: &str = "#e1e4e8";

#[derive(Template)]
#[template(path = "figure.svg")]
pub struct Figure {
    /// Names its file.
    pub stem: String,
    pub title: String,
    /// How to read it.
    pub caption: String,
    width: f64,
    pub height: f64,
    strokes: Vec<Strokes>,
    labels: Vec<Label>,
}

/// Paths that share a pen.
struct Strokes {
    pen: Pen,
    paths: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Pen {
    pub color: &'static str,
    pub width: f64,
    pub opacity: f64,
    pub dashes: &'static str,
}

impl Pen {
    pub const fn solid(color: &'static str, width: f64) -> Self {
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
pub enum Style {
    Left,
    Centered,
    Right,
    Bold,
    /// Centred, reading upwards.
    Upright,
}

impl Figure {
    pub fn new(stem: String, title: String, caption: &str) -> Self {
        let (strokes, labels) = (Vec::new(), Vec::new());
        let mut figure =
            Self { stem, title, caption: caption.to_owned(), width: WIDTH, height: 0.0, strokes, labels };
        figure.label(4.0, 16.0, figure.title.clone(), Style::Bold);
        figure
    }

    pub fn draw(&mut self, pen: Pen, paths: impl IntoIterator<Item = String>) {
        self.strokes.push(Strokes { pen, paths: paths.into_iter().collect() });
    }

    /// `y` is the baseline.
    pub fn label(&mut self, x: f64, y: f64, text: impl Into<String>, style: Style) {
        self.labels.push(Label { x, y, text: text.into(), style });
    }
}

pub fn horizontal(y: f64, from: f64, to: f64) -> String {
    format!("M{from:.1} {y:.1}H{to:.1}")
}

pub fn vertical(x: f64, from: f64, to: f64) -> String {
    format!("M{x:.1} {from:.1}V{to:.1}")
}

/// The text, cut to a number of characters.
pub fn clipped(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.to_owned()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}
