//! One chain of simulated annealing over exchanges of a single point.
//!
//! A change in one factor changes few of a row's terms, so it is judged from that sparse difference.
//! Only an accepted change costs a full update.

use rand::RngExt;

use super::{Task, criterion::Forms, neighbours::Neighbours};
use crate::base::{
    dense::{self, Matrix},
    random::Random,
    vector::{add_scaled, dot},
};

/// The accepted changes after which the inverse is worked out afresh, against drift.
const REFRESH_EVERY: usize = 1000;

/// A symmetric matrix G, with its product with the row that is being replaced.
struct Form {
    matrix: Matrix,
    image: Vec<f64>,
    going: f64,
}

impl Form {
    fn of(matrix: Matrix) -> Self {
        Self { image: vec![0.0; matrix.nrows()], matrix, going: 0.0 }
    }

    #[inline(always)]
    fn times(&self, terms: impl Iterator<Item = (usize, f64)>, sum: &mut [f64]) {
        for (term, value) in terms {
            add_scaled(sum, value, dense::column(&self.matrix, term));
        }
    }

    #[inline(always)]
    fn face(&mut self, row: &[f64]) {
        let mut image = std::mem::take(&mut self.image);
        image.fill(0.0);
        self.times(row.iter().copied().enumerate().filter(|term| term.1 != 0.0), &mut image);
        (self.going, self.image) = (dot(&image, row), image);
    }

    #[inline(always)]
    fn forms(&self, change: &Difference) -> Forms {
        let (mut linear, mut square) = (0.0, 0.0);
        for &(term, value) in &change.sparse {
            let column = dense::column(&self.matrix, term);
            let inner = if change.is_dense() {
                dot(column, &change.dense)
            } else {
                change.sparse.iter().map(|&(other, by)| by * column[other]).sum()
            };
            (linear, square) = (linear + value * self.image[term], square + value * inner);
        }
        Forms { coming: self.going + 2.0 * linear + square, going: self.going, cross: self.going + linear }
    }

    /// G times the coming row.
    #[inline(always)]
    fn coming_image(&self, change: &Difference) -> Vec<f64> {
        let mut image = self.image.clone();
        self.times(change.sparse.iter().copied(), &mut image);
        image
    }

    /// `G += a b' + c d'`.
    #[inline(always)]
    fn add(&mut self, [a, b, c, d]: [&[f64]; 4]) {
        for term in 0..a.len() {
            let (first, second) = (b[term], d[term]);
            for ((entry, a), c) in dense::column_mut(&mut self.matrix, term).iter_mut().zip(a).zip(c) {
                *entry += first * a + second * c;
            }
        }
    }
}

/// The coming row less the going one.
struct Difference {
    dense: Vec<f64>,
    sparse: Vec<(usize, f64)>,
}

impl Difference {
    #[inline(always)]
    fn set(&mut self, coming: &[f64], going: &[f64]) {
        self.sparse.resize(coming.len(), (0, 0.0));
        let mut count = 0;
        for (term, ((difference, coming), going)) in self.dense.iter_mut().zip(coming).zip(going).enumerate()
        {
            *difference = coming - going;
            self.sparse[count] = (term, *difference);
            count += usize::from(*difference != 0.0);
        }
        self.sparse.truncate(count);
    }

    #[inline(always)]
    fn is_dense(&self) -> bool {
        4 * self.sparse.len() > self.dense.len() + 24
    }
}

pub struct Chain<'a> {
    task: &'a Task,
    /// The candidates' rows, one to a column.
    rows: &'a Matrix,
    neighbours: &'a Neighbours,
    chosen: Vec<usize>,
    barred: Option<Vec<bool>>,
    inverse: Form,
    /// For A and I: `M⁻¹BM⁻¹`, and the loss.
    linear: Option<(Form, f64)>,
    accepted: usize,
    /// The logarithm of the gain since the start, and the best design so far with its own.
    height: f64,
    pub best: (f64, Vec<usize>),
}

impl<'a> Chain<'a> {
    pub fn new(
        task: &'a Task,
        rows: &'a Matrix,
        neighbours: &'a Neighbours,
        chosen: Vec<usize>,
    ) -> Option<Self> {
        let barred = task.barred(task.members(&chosen).iter().map(|member| &member.point));
        let mut chain = Self {
            task,
            rows,
            neighbours,
            best: (0.0, chosen.clone()),
            chosen,
            barred,
            inverse: Form::of(Matrix::zeros(0, 0)),
            linear: None,
            accepted: 0,
            height: 0.0,
        };
        chain.refresh().map(|()| chain)
    }

    fn refresh(&mut self) -> Option<()> {
        let (information, judge) = (self.task.information(&self.chosen)?, &self.task.judge);
        let factor = information.factor();
        self.inverse = Form::of(factor.inverse());
        self.linear = judge
            .influence(factor)
            .map(|influence| Form::of(dense::product(&influence, &influence.transpose())))
            .zip(judge.loss(factor));
        self.accepted = 0;
        Some(())
    }

    /// Tries `tries` changes to each row. A change is accepted with probability `gain^(1/temperature)`.
    #[inline(always)]
    pub fn sweep(&mut self, tries: usize, temperature: f64, random: &mut Random) -> Option<()> {
        let terms = self.rows.nrows();
        let mut change = Difference { dense: vec![0.0; terms], sparse: Vec::new() };
        // A loss moves by 1/p of what det M does, so its gains are judged on that finer scale.
        let temperature = if self.linear.is_some() { temperature / terms as f64 } else { temperature };
        let hopeless = (-12.0 * temperature).exp();
        for place in 0..self.chosen.len() {
            if self.accepted >= REFRESH_EVERY {
                self.refresh()?;
            }
            let row = dense::column(self.rows, self.chosen[place]);
            self.inverse.face(row);
            self.linear.iter_mut().for_each(|(form, _)| form.face(row));
            for _ in 0..tries {
                let current = self.chosen[place];
                let Some(next) = self.neighbours.propose(current, random).filter(|&next| {
                    next != current && self.barred.as_ref().is_none_or(|barred| !barred[next])
                }) else {
                    continue;
                };
                change.set(dense::column(self.rows, next), dense::column(self.rows, current));
                let forms = self.inverse.forms(&change);
                let linear = match &self.linear {
                    Some((form, loss)) => Some((form.forms(&change), *loss)),
                    None => None,
                };
                let gain = forms.gain(linear);
                if gain >= 1.0 || (gain > hopeless && gain.ln() > temperature * random.random::<f64>().ln()) {
                    self.accept(place, next, &change, forms, linear.map(|(forms, _)| forms), gain);
                }
            }
        }
        Some(())
    }

    /// Woodbury's identity for both rows at once: with `U = M⁻¹[x xᵢ]`, the inverse loses `U S U'`.
    #[inline(always)]
    fn accept(
        &mut self,
        place: usize,
        next: usize,
        change: &Difference,
        forms: Forms,
        linear: Option<Forms>,
        gain: f64,
    ) {
        let ratio = forms.ratio();
        let [s00, s01, s11] =
            [1.0 - forms.going, forms.cross, -1.0 - forms.coming].map(|entry| entry / ratio);
        let mix = |a: f64, x: &[f64], b: f64, y: &[f64]| {
            x.iter().zip(y).map(|(x, y)| a * x + b * y).collect::<Vec<_>>()
        };
        let (coming, going) = (self.inverse.coming_image(change), &self.inverse.image.clone());
        // The columns of -U S.
        let (first, second) = (mix(-s00, &coming, -s01, going), mix(-s01, &coming, -s11, going));
        self.inverse.add([&first, &coming, &second, going]);
        let row = dense::column(self.rows, next);
        self.inverse.image = mix(
            1.0 + forms.coming * -s00 + forms.cross * -s01,
            &coming,
            forms.coming * -s01 + forms.cross * -s11,
            going,
        );
        self.inverse.going = dot(&self.inverse.image, row);
        if let (Some((form, loss)), Some(other)) = (&mut self.linear, linear) {
            let mut halves = [form.coming_image(change), form.image.clone()];
            add_scaled(&mut halves[0], 0.5, &mix(other.coming, &first, other.cross, &second));
            add_scaled(&mut halves[1], 0.5, &mix(other.cross, &first, other.going, &second));
            form.add([&first, &halves[0], &second, &halves[1]]);
            form.add([&halves[0], &first, &halves[1], &second]);
            form.face(row);
            *loss /= gain;
        }
        if let Some(barred) = &mut self.barred {
            (barred[self.chosen[place]], barred[next]) = (false, true);
        }
        self.chosen[place] = next;
        self.accepted += if (0.01..100.0).contains(&ratio) { 1 } else { REFRESH_EVERY };
        self.height += gain.ln();
        if self.height > self.best.0 + 1e-7 {
            self.best.0 = self.height;
            self.best.1.clone_from(&self.chosen);
        }
    }
}
