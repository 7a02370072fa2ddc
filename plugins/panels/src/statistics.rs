//! The figures of the whole graph or of what passes the filter, how they are measured, and the degree distribution.

use bevy_egui::egui::{self, Align2, FontId, Label, RichText, Sense, Ui, pos2, vec2};
use orograph_measure::{Estimate, Measure, MeasureSettings, Quantity};
use orograph_query::{Statistic, Statistics};
use orograph_stage::{StageError, counted, grouped};

use crate::deferred::Deferred;
use crate::measuring::{Basis, Question, basis_of, value_text};
use crate::panel_context::PanelContext;
use crate::{controls, theme, widgets};

/// The paths of a graph of more pairs than this are measured only on request.
const MOST_PAIRS_UNASKED: usize = 2_000_000;

#[derive(Default)]
pub struct StatisticsTab {
    /// Of what is measured and, if that is filtered, of the whole graph.
    statistics: Deferred<(Basis, [Vec<Statistic>; 2]), Result<[Statistics; 2], StageError>>,
    wants_paths: bool,
}

impl StatisticsTab {
    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let (scene, network) = (panel.scene, panel.network());
        let is_filtered = network.statistics_mask(scene.filter()).is_some();
        ui.small(match () {
            () if is_filtered => "Of what passes the filter; in grey, of all",
            () if network.source.is_some() => "Of the graph on show",
            () => "Of the whole graph",
        });
        let slow = [Measure::Clustering.into(), Quantity::PathLengths]
            .map(|quantity| Question(quantity, is_filtered));
        let may_measure_paths = self.wants_paths || network.adjacency.pair_count() <= MOST_PAIRS_UNASKED;
        slow[..1 + usize::from(may_measure_paths)].iter().for_each(|&question| _ = panel.measured(question));
        // A figure joins the others once its slow part is known.
        let wanted = [is_filtered, false].map(|is_filtered| {
            let is_known = |quantity: Quantity| Question(quantity, is_filtered).known(scene).is_some();
            Vec::from_iter(Statistic::usual(network.graph, is_filtered).filter(|own| match own {
                Statistic::Clustering | Statistic::MeanClustering => is_known(Measure::Clustering.into()),
                _ => !own.needs_paths() || is_known(Quantity::PathLengths),
            }))
        });
        let answer = self.statistics.ask_about(
            (basis_of(scene), wanted.clone()),
            scene,
            panel.state.spawner,
            move |survey, progress| {
                let (network, [own, of_whole]) = (survey.network(), wanted);
                let before = if is_filtered {
                    network.statistics(&of_whole, None, progress).unwrap_or_default()
                } else {
                    Statistics::default()
                };
                Ok([network.statistics(&own, survey.filter().filter(|_| is_filtered), progress)?, before])
            },
        );
        let is_current = answer.is_some();
        match self.statistics.latest() {
            None => _ = ui.weak("Counting"),
            Some(Err(error)) => crate::messages::error(ui, error),
            // Figures of another filter or method are greyed until the new ones are there.
            Some(Ok(statistics)) => {
                _ = ui.add_enabled_ui(is_current, |ui| figures(ui, statistics, &scene.settings.measures))
            }
        }
        let is_waiting = (!may_measure_paths && slow[1].known(scene).is_none())
            || slow.iter().any(|&own| panel.measuring.is_stopped(own));
        if is_waiting
            && widgets::clicked(
                ui,
                "Measure the rest",
                "The diameter and the clustering; this may take a minute",
            )
        {
            self.wants_paths = true;
            slow.into_iter().for_each(|own| panel.measuring.resume(own));
        }
        widgets::subheading(ui, "How all measures are taken");
        let is_weighted =
            !network.graph.weights.is_empty() || network.graph.edges.len() > network.adjacency.pair_count();
        let rows = [
            (scene.filter().is_some(), ("Of what is left", "measures.filtered")),
            (!network.graph.directed.is_empty(), ("Directed", "measures.directed")),
            (is_weighted, ("Weighted", "measures.weighted")),
            (panel.settings.measures.weighted, ("Edge length", "measures.length")),
            (true, ("Sample size", "measures.samples")),
        ];
        controls::rows(
            ui,
            panel,
            &Vec::from_iter(rows.into_iter().filter(|(applies, _)| *applies).map(|(_, row)| row)),
        );
    }
}

fn figure_text(value: f64, estimate: Option<Estimate>) -> String {
    match value {
        _ if value.is_nan() => "undefined".into(),
        0.0.. if value.fract() == 0.0 && estimate.is_none() => grouped(value as usize),
        _ => value_text(value, estimate),
    }
}

fn figures(ui: &mut Ui, [statistics, before]: &[Statistics; 2], settings: &MeasureSettings) {
    let mut text = String::new();
    ui.spacing_mut().item_spacing.y = 0.0;
    for &(statistic, value, estimate) in &statistics.figures {
        let (name, note) = (
            controls::title(
                &statistic.name().replace("self_", "self-").replace("clusters", "top-level clusters"),
            ),
            Estimate::mark(estimate, &statistic.note(settings)),
        );
        let values = |ui: &mut Ui| {
            let shown = figure_text(value, estimate);
            ui.add(Label::new(&shown).selectable(true));
            let earlier = before
                .figures
                .iter()
                .find(|figure| figure.0 == statistic)
                .map(|figure| figure_text(figure.1, figure.2));
            if let Some(earlier) = earlier.filter(|earlier| *earlier != shown) {
                ui.label(RichText::new(earlier + " →").small().weak());
            }
        };
        let (label, _) = egui::Sides::new().height(16.0).show(ui, |ui| ui.weak(&name), values);
        if !note.is_empty() {
            label.on_hover_text(&note);
        }
        text += &format!("{name}\t{value}\t{note}\n");
    }
    if let Some(estimate) = statistics.figures.iter().find_map(|figure| figure.2) {
        ui.small(format!("≈ from a {estimate}; the diameter is at least that"));
    }
    widgets::subheading(ui, "Number of nodes by degree");
    degree_plot(ui, &statistics.degrees);
    ui.add_space(4.0);
    if widgets::clicked(ui, "Copy", "These figures in full, each with its definition") {
        ui.ctx().copy_text(text);
    }
}

/// A dot for each degree, on logarithmic axes. Nodes with no neighbour are left out.
fn degree_plot(ui: &mut Ui, degrees: &[(u32, usize)]) {
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), 116.0), Sense::hover());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::WidgetType::Other, true, "Plot of the degree distribution")
    });
    let points = degrees
        .iter()
        .filter(|(degree, _)| *degree > 0)
        .map(|&(degree, count)| vec2(degree as f32, count as f32));
    let decades = points.clone().fold(vec2(10.0, 10.0), egui::Vec2::max);
    let (decades, plot) = (
        vec2(decades.x.log10(), decades.y.log10()),
        egui::Rect::from_min_max(area.min + vec2(30.0, 8.0), area.max - vec2(12.0, 18.0)),
    );
    let place = |point: egui::Vec2| {
        plot.lerp_inside(vec2(point.x.log10() / decades.x, 1.0 - point.y.log10() / decades.y))
    };
    let (painter, weak, font) =
        (ui.painter(), ui.visuals().weak_text_color(), FontId::proportional(theme::SMALL));
    for (power, name) in (0..).zip(["1", "10", "100", "1k", "10k", "100k", "1M", "10M"]) {
        let (at, line) = (place(egui::Vec2::splat(10f32.powi(power))), (0.5, weak.gamma_multiply(0.4)));
        if power as f32 <= decades.x {
            painter.vline(at.x, plot.y_range(), line);
            painter.text(pos2(at.x, plot.bottom() + 4.0), Align2::CENTER_TOP, name, font.clone(), weak);
        }
        if power as f32 <= decades.y {
            painter.hline(plot.x_range(), at.y, line);
            painter.text(pos2(plot.left() - 5.0, at.y), Align2::RIGHT_CENTER, name, font.clone(), weak);
        }
    }
    points
        .clone()
        .for_each(|point| _ = painter.circle_filled(place(point), 1.8, ui.visuals().hyperlink_color));
    let nearest = response
        .hover_pos()
        .and_then(|at| points.min_by(|&a, &b| place(a).distance(at).total_cmp(&place(b).distance(at))));
    if let Some(point) = nearest {
        painter.circle_stroke(place(point), 4.0, (1.2, theme::accent()));
        response.on_hover_text(format!(
            "{} with {}",
            counted(point.y as usize, "node"),
            counted(point.x as usize, "neighbour")
        ));
    }
}
