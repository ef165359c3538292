//! Each option's share of duels won, as a bar from the even mark.

use super::palette::Palette;
use super::shapes::{Figure, GRID, INK, Pen, Style, WIDTH, clipped, horizontal, vertical};
use crate::study::report::assessment::Assessment;
use crate::study::wording::percent;

const LEFT: f64 = 160.0;
const RIGHT: f64 = WIDTH - 50.0;
const TOP: f64 = 28.0;
const ROW: f64 = 16.0;

pub(super) fn figure(assessment: &Assessment<'_>, subject: &str) -> Option<Figure> {
    let rows =
        assessment.main.part_rankings().map(|ranking| ranking.options.len() + 1).reduce(|a, b| a + b)?;
    let mut figure = Figure::new(
        "choices".to_owned(),
        format!("{subject}: effect of each design choice"),
        "An option right of the middle usually beats the others when all else is equal.",
    );
    let x = |share: f64| LEFT + share * (RIGHT - LEFT);
    let bottom = TOP + ROW * (rows as f64 + 0.5);
    let ticks = [0.0, 0.25, 0.5, 0.75, 1.0];
    figure.draw(Pen::solid(GRID, 1.0), ticks.map(|share| vertical(x(share), TOP + ROW / 2.0, bottom)));
    for share in ticks {
        figure.label(x(share), bottom + 15.0, percent(share), Style::Centered);
    }
    figure.label(
        x(0.5),
        bottom + 33.0,
        format!("Duels won, by {}", assessment.main.clock.unit()),
        Style::Centered,
    );

    let mut y = TOP;
    for ranking in assessment.main.part_rankings() {
        y += ROW;
        figure.label(4.0, y, ranking.choice.title(), Style::Bold);
        let palette = Palette::new(ranking.choice, assessment.variants);
        for option in &ranking.options {
            y += ROW;
            figure.label(14.0, y, clipped(&option.name, 22), Style::Left);
            figure.label(WIDTH - 6.0, y, option.won.map_or("no duel".to_owned(), percent), Style::Right);
            if let Some(won) = option.won {
                let pen = Pen { dashes: "none", ..palette.pen(&option.name, ROW - 5.0) };
                figure.draw(pen, [horizontal(y - 4.0, x(0.5), x(won))]);
            }
        }
    }
    figure.draw(
        Pen::solid(INK, 1.0),
        [vertical(x(0.5), TOP + ROW / 2.0, bottom), horizontal(bottom, LEFT, RIGHT)],
    );
    figure.height = bottom + 42.0;
    Some(figure)
}
