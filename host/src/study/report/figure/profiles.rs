//! The paper's five plots of performance profiles.

use super::palette::{DISTINCT, Palette};
use super::shapes::{Figure, GRID, INK, Pen, Style, WIDTH, clipped, horizontal, vertical};
use crate::study::report::assessment::Assessment;
use crate::study::report::choices::Choice;
use crate::study::stats::{Profile, profiles};
use crate::study::wording::{grouped, percent};

const LEFT: f64 = 58.0;
const RIGHT: f64 = WIDTH - 22.0;
const TOP: f64 = 32.0;
const BOTTOM: f64 = 282.0;
const LEGEND_TOP: f64 = BOTTOM + 58.0;
const LEGEND_ROW: f64 = 17.0;
/// The longest legend entry that fits half the width.
const HALF_LINE: usize = 27;

/// With more curves than this, those of one colour hide those of another.
const CROWD: usize = 12;

/// Variants that share a pen and a line of the legend.
struct Series {
    name: String,
    variants: Vec<usize>,
    pen: Pen,
}

pub(super) fn figures(assessment: &Assessment<'_>, subject: &str) -> Vec<Figure> {
    let plot = Plot::new(assessment);
    let mut all = Figure::new(
        "profiles".to_owned(),
        format!("{subject}: all variants"),
        "Each curve is a variant's profile: the share of instances that it solves within some multiple of the \
         fastest variant's time to success. Higher and further left is better. The height at the right edge is the \
         share that it solves at all.",
    );
    plot.draw(&mut all, &by_dominance(assessment), false);
    let with_means = assessment.leaders().len() > CROWD;
    let by_choice = Choice::PARTS.map(|choice| {
        let mut figure = Figure::new(
            format!("profiles-by-{}", choice.key()),
            format!("{subject}: Pareto set by {}", choice.title()),
            "",
        );
        plot.draw(&mut figure, &by_option(assessment, choice), with_means);
        figure
    });
    [all].into_iter().chain(by_choice).collect()
}

fn by_dominance(assessment: &Assessment<'_>) -> Vec<Series> {
    let (leaders, rest) = assessment.order.split_at(assessment.leaders().len());
    let dotted = Pen {
        color: "#8c959f",
        width: 0.7,
        opacity: if rest.len() > 50 { 0.55 } else { 1.0 },
        dashes: "1 2",
    };
    let series = |name: String, variants: &[usize], pen| Series { name, variants: variants.to_vec(), pen };
    vec![
        series(
            format!("{}, recommended", assessment.name_of(assessment.recommended())),
            &[assessment.recommended()],
            Pen::solid("#000000", 2.8),
        ),
        series(
            format!("Pareto set ({})", leaders.len()),
            leaders,
            crowded(Pen::solid("#57606a", 1.0), leaders.len()),
        ),
        series(format!("dominated ({})", rest.len()), rest, dotted),
    ]
}

fn by_option(assessment: &Assessment<'_>, choice: Choice) -> Vec<Series> {
    let mut options = choice.options(assessment.variants, &Vec::from_iter(assessment.main.times.variants()));
    options
        .iter_mut()
        .for_each(|(_, variants)| variants.retain(|&variant| assessment.main.pareto.contains(variant)));
    // Among few options a count of 0 is news. Many need the room.
    if options.len() > DISTINCT {
        options.retain(|(_, variants)| !variants.is_empty());
        options.sort_by_key(|(_, variants)| std::cmp::Reverse(variants.len()));
    }
    let palette = Palette::new(choice, assessment.variants);
    let series = options.into_iter().map(|(name, variants)| {
        let pen = crowded(palette.pen(&name, 1.0), assessment.leaders().len());
        Series { name: format!("{name} ({})", variants.len()), variants, pen }
    });
    series.collect()
}

/// The more curves there are, the lighter each is drawn.
fn crowded(pen: Pen, curves: usize) -> Pen {
    let (width, opacity) = match curves {
        0..=CROWD => (1.6, 0.9),
        curves if curves <= 5 * CROWD => (1.1, 0.7),
        _ => (0.8, 0.5),
    };
    Pen { width, opacity, ..pen }
}

/// The axes and curves that the five figures share.
struct Plot {
    profiles: Vec<Profile>,
    instances: usize,
    /// The factors on the logarithmic axis, from 1 to its end.
    ticks: Vec<u64>,
    /// Where the other axis ends, in tenths of the instances.
    tenths: usize,
}

impl Plot {
    fn new(assessment: &Assessment<'_>) -> Self {
        let profiles = profiles(&assessment.main.times);
        let largest =
            profiles.iter().filter_map(|Profile(factors)| factors.last().copied()).fold(1.5, f64::max);
        let steps: &[u64] = if largest < 1_000.0 { &[1, 2, 5] } else { &[1] };
        let mut ticks = Vec::new();
        for tick in (0..19).flat_map(|power| steps.iter().map(move |step| step * 10_u64.pow(power))) {
            ticks.push(tick);
            if tick as f64 > largest {
                break;
            }
        }
        let instances = assessment.outcomes.len();
        let most_solved = profiles.iter().map(|Profile(factors)| factors.len()).max().unwrap_or(0);
        let tenths = (10 * most_solved).div_ceil(instances).max(1).next_multiple_of(2);
        Self { profiles, instances, ticks, tenths }
    }

    fn x(&self, factor: f64) -> f64 {
        let end = self.ticks[self.ticks.len() - 1] as f64;
        LEFT + (RIGHT - LEFT) * (factor.ln() / end.ln()).min(1.0)
    }

    fn y(&self, share: f64) -> f64 {
        BOTTOM - (BOTTOM - TOP) * share * 10.0 / self.tenths as f64
    }

    /// The mean profile of some variants, from where it leaves the axis.
    fn curve(&self, variants: &[usize]) -> String {
        let factors = variants.iter().flat_map(|&variant| &self.profiles[variant].0);
        // In half points: finer steps could not be seen, and would only make the file larger.
        let mut places: Vec<u32> = factors.map(|&factor| (2.0 * self.x(factor)).round() as u32).collect();
        places.sort_unstable();
        let (mut path, mut solved) = (String::new(), 0);
        for step in places.chunk_by(|a, b| a == b) {
            let x = f64::from(step[0]) / 2.0;
            path += &if solved == 0 { format!("M{x} {BOTTOM}") } else { format!("H{x}") };
            solved += step.len();
            path += &format!("V{:.1}", self.y(solved as f64 / (variants.len() * self.instances) as f64));
        }
        if solved == 0 { horizontal(BOTTOM, LEFT, RIGHT) } else { format!("{path}H{RIGHT}") }
    }

    /// The first series lies on top.
    fn draw(&self, figure: &mut Figure, series: &[Series], with_means: bool) {
        self.draw_axes(figure);
        let drawn = || series.iter().rev().filter(|series| !series.variants.is_empty());
        for Series { pen, variants, .. } in drawn() {
            let pen = if with_means { Pen { width: 0.6, opacity: pen.opacity / 2.5, ..*pen } } else { *pen };
            figure.draw(pen, variants.chunks(1).map(|variant| self.curve(variant)));
        }
        draw_legend(figure, series);
        if with_means {
            for Series { pen, variants, .. } in drawn() {
                figure.draw(Pen { width: 2.0, opacity: 1.0, ..*pen }, [self.curve(variants)]);
            }
            let key = "Thin: each variant. Thick: the mean of an option's variants.";
            figure.label(14.0, figure.height + 10.0, key, Style::Left);
            figure.height += LEGEND_ROW + 2.0;
        }
    }

    fn draw_axes(&self, figure: &mut Figure) {
        let shares =
            (0..=self.tenths).step_by(if self.tenths > 6 { 2 } else { 1 }).map(|tenths| tenths as f64 / 10.0);
        let across = shares.clone().map(|share| horizontal(self.y(share), LEFT - 4.0, RIGHT));
        let down = self.ticks.iter().map(|&tick| vertical(self.x(tick as f64), TOP, BOTTOM + 4.0));
        figure.draw(Pen::solid(GRID, 1.0), down.chain(across));
        figure.draw(Pen::solid(INK, 1.0), [vertical(LEFT, TOP, BOTTOM), horizontal(BOTTOM, LEFT, RIGHT)]);
        for share in shares {
            figure.label(LEFT - 7.0, self.y(share) + 4.0, percent(share), Style::Right);
        }
        for &tick in &self.ticks {
            let text = if tick <= 10_000 { grouped(tick) } else { format!("{tick:e}") };
            figure.label(self.x(tick as f64), BOTTOM + 18.0, text, Style::Centered);
        }
        let middle = (LEFT + RIGHT) / 2.0;
        figure.label(
            middle,
            BOTTOM + 36.0,
            "Time to success ÷ the fastest variant's (log scale)",
            Style::Centered,
        );
        figure.label(13.0, (TOP + BOTTOM) / 2.0, "Instances solved within that factor", Style::Upright);
    }
}

fn draw_legend(figure: &mut Figure, series: &[Series]) {
    let columns = if series.iter().all(|series| series.name.chars().count() <= HALF_LINE) { 2 } else { 1 };
    let rows = series.len().div_ceil(columns);
    for (place, Series { name, pen, .. }) in series.iter().enumerate() {
        let (x, y) =
            (14.0 + (place / rows) as f64 * WIDTH / 2.0, LEGEND_TOP + (place % rows) as f64 * LEGEND_ROW);
        figure.draw(Pen { width: 2.5, opacity: 1.0, ..*pen }, [horizontal(y - 4.0, x, x + 24.0)]);
        figure.label(x + 30.0, y, clipped(name, 70), Style::Left);
    }
    figure.height = LEGEND_TOP + rows as f64 * LEGEND_ROW - 6.0;
}
