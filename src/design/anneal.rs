//! One chain of simulated annealing over exchanges of a single point.
//!
//! A change in one factor changes few of a row's terms, so it is judged from that sparse difference.
//! Only an accepted change costs a full update.

use pulp::{Arch, Simd, WithSimd};
use rand::RngExt;

use super::{
    Task,
    criterion::Forms,
    form::{Form, Padded, Sparse, add_two},
    neighbours::Neighbours,
};
use crate::base::{
    dense::{self, Matrix},
    random::Random,
};

/// The accepted changes after which the inverse is worked out afresh, against drift.
const REFRESH_EVERY: usize = 2000;
/// The changes tried on one row before the next has its turn.
pub const TRIES: usize = 16;

pub struct Chain<'a> {
    task: &'a Task,
    /// The candidates' rows.
    rows: &'a Padded,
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
        rows: &'a Padded,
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
            inverse: Form::of(&Matrix::zeros(1, 1)),
            linear: None,
            accepted: 0,
            height: 0.0,
        };
        chain.refresh().map(|()| chain)
    }

    fn refresh(&mut self) -> Option<()> {
        let (information, judge) = (self.task.information(&self.chosen)?, &self.task.judge);
        let factor = information.factor();
        self.inverse = Form::of(&factor.inverse());
        self.linear = judge
            .influence(factor)
            .map(|influence| Form::of(&dense::product(&influence, &influence.transpose())))
            .zip(judge.loss(factor));
        self.accepted = 0;
        Some(())
    }

    /// Tries some changes to each row. A change is accepted with probability `gain^(1/temperature)`.
    /// None if round-off has led to a singular design.
    pub fn sweep(&mut self, temperature: f64, random: &mut Random) -> Option<()> {
        Arch::new().dispatch(Sweep { chain: self, temperature, random })
    }

    #[inline(always)]
    fn try_each_row<S: Simd>(&mut self, simd: S, temperature: f64, random: &mut Random) -> Option<()> {
        let (rows, neighbours) = (self.rows, self.neighbours);
        let all = &neighbours.all_terms;
        let (mut values, mut scratch) = (vec![0.0; all.len()], [(); 4].map(|()| rows.get(0).to_vec()));
        // A loss moves by 1/p of what det M does, so its gains are judged on that finer scale.
        let temperature = if self.linear.is_some() { temperature / all.len() as f64 } else { temperature };
        for place in 0..self.chosen.len() {
            if self.accepted >= REFRESH_EVERY {
                self.refresh()?;
            }
            let row = rows.get(self.chosen[place]);
            self.inverse.face(simd, row, all);
            if let Some((form, _)) = &mut self.linear {
                form.face(simd, row, all);
            }
            for _ in 0..TRIES {
                let current = self.chosen[place];
                let Some((next, terms)) = neighbours.propose(current, random) else { continue };
                if next == current || self.barred.as_ref().is_some_and(|barred| barred[next]) {
                    continue;
                }
                let (coming, going) = (rows.get(next), rows.get(current));
                for (value, &term) in values.iter_mut().zip(terms) {
                    *value = coming[term] - going[term];
                }
                let change = Sparse { terms, values: &values[..terms.len()] };
                let (forms, mut linear) = (self.inverse.forms(simd, change, coming), None);
                if let Some((form, loss)) = &mut self.linear {
                    linear = Some((form.forms(simd, change, coming), *loss));
                }
                let (gain, luck) = (forms.gain(linear), random.random::<f64>());
                // ln(gain) is at most gain - 1, and ln(u) at least 1 - 1/u, which settles most tries cheaply.
                if luck * (gain - 1.0) > temperature * (luck - 1.0) && gain.ln() > temperature * luck.ln() {
                    self.exchange(simd, coming, change, forms, linear.map(|(forms, _)| forms), &mut scratch);
                    self.record(place, next, forms.ratio(), gain);
                }
            }
        }
        Some(())
    }

    /// Woodbury's identity for both rows at once: with `U = M⁻¹[x xᵢ]`, the inverse loses `U S U'`.
    #[inline(always)]
    fn exchange<S: Simd>(
        &mut self,
        simd: S,
        row: &[f64],
        change: Sparse,
        forms: Forms,
        linear: Option<Forms>,
        [coming, going, first, second]: &mut [Vec<f64>; 4],
    ) {
        let ratio = forms.ratio();
        let [s00, s01, s11] =
            [(1.0 - forms.going) / ratio, forms.cross / ratio, (-1.0 - forms.coming) / ratio];
        self.inverse.look_ahead(simd, change);
        coming.copy_from_slice(&self.inverse.coming_image);
        going.copy_from_slice(&self.inverse.image);
        // The columns of -U S.
        for (column, [a, b]) in [(&mut *first, [s00, s01]), (&mut *second, [s01, s11])] {
            column.fill(0.0);
            add_two(simd, column, (-a, coming), (-b, going));
        }
        self.inverse.add(simd, [first, coming, second, going], row);
        if let (Some((form, _)), Some(other)) = (&mut self.linear, linear) {
            form.look_ahead(simd, change);
            coming.copy_from_slice(&form.coming_image);
            going.copy_from_slice(&form.image);
            add_two(simd, coming, (other.coming / 2.0, first), (other.cross / 2.0, second));
            add_two(simd, going, (other.cross / 2.0, first), (other.going / 2.0, second));
            form.add(simd, [first, coming, second, going], row);
            form.add(simd, [coming, first, going, second], row);
        }
    }

    fn record(&mut self, place: usize, next: usize, ratio: f64, gain: f64) {
        if let Some((_, loss)) = &mut self.linear {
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

/// A closure would not be inlined into the code for each instruction set.
struct Sweep<'a, 'b> {
    chain: &'a mut Chain<'b>,
    temperature: f64,
    random: &'a mut Random,
}

impl WithSimd for Sweep<'_, '_> {
    type Output = Option<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Option<()> {
        self.chain.try_each_row(simd, self.temperature, self.random)
    }
}
