//! Where each pane goes on a screen of a given size.

use ratatui::layout::{
    Constraint::{Fill, Length},
    Layout, Rect,
};

use super::navigation::View;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Pane {
    #[default]
    Design,
    Candidates,
    History,
    Problem,
}

pub struct Areas {
    pub header: Rect,
    pub body: Rect,
    pub status: Rect,
    pub hints: Rect,
}

impl Areas {
    pub fn of(screen: Rect) -> Self {
        let line = |least_height: u16| Length(u16::from(screen.height >= least_height));
        let [header, body, status, hints] =
            Layout::vertical([line(6), Fill(1), line(8), line(4)]).areas(screen);
        Self { header, body, status, hints }
    }
}

/// The panes that are not hidden, in the order in which Tab visits them.
pub fn unzoomed(body: Rect, _view: &View) -> Vec<(Pane, Rect)> {
    let [left, right] = Layout::horizontal([Fill(1), Fill(1)]).areas(body);
    let [problem, history] = Layout::vertical([Fill(1), Fill(1)]).areas(left);
    let [design, candidates] = Layout::vertical([Fill(1), Fill(1)]).areas(right);
    vec![
        (Pane::Design, design),
        (Pane::Candidates, candidates),
        (Pane::History, history),
        (Pane::Problem, problem),
    ]
}

/// The panes on screen. One that is too small to share shows only the pane in focus.
pub fn panes(body: Rect, view: &View) -> Vec<(Pane, Rect)> {
    if view.zoomed || body.width < 60 || body.height < 12 {
        vec![(view.focus, body)]
    } else {
        unzoomed(body, view)
    }
}

/// The rows of a list that are shown: those around the cursor.
pub fn window(cursor: usize, count: usize, height: usize) -> std::ops::Range<usize> {
    let first = cursor.saturating_sub(height / 2).min(count.saturating_sub(height));
    first..count.min(first + height)
}
