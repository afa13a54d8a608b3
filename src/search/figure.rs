//! The matrices behind a step, named so that they can be shown.

use crate::{
    base::dense::Matrix,
    design::{Design, Model},
};

pub struct Figure {
    pub title: String,
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    pub values: Matrix,
}

impl Figure {
    /// A matrix with a row and a column for each of a model's terms.
    pub fn square(title: impl Into<String>, model: &Model, values: Matrix) -> Self {
        Self { title: title.into(), rows: model.names(), columns: model.names(), values }
    }

    /// Numbered rows of one value for each of a model's terms.
    pub fn numbered(title: &str, noun: &str, model: &Model, rows: &[Vec<f64>]) -> Self {
        Self {
            title: title.into(),
            rows: (1..=rows.len()).map(|number| format!("{noun} {number}")).collect(),
            columns: model.names(),
            values: Matrix::from_fn(rows.len(), model.size(), |i, j| rows[i][j]),
        }
    }

    pub fn of_design(design: &Design) -> Vec<Self> {
        let (model, factor) = (design.model(), design.information().factor());
        vec![
            Self::square("M = X′X", model, factor.matrix()),
            Self::square("The inverse of M", model, factor.inverse()),
        ]
    }
}

/// The groups' information matrices, averaged as `Σ Hₖ Mₖ Hₖ`.
#[derive(Clone)]
pub struct Blend {
    /// The diagonal of each `Hₖ`.
    pub weights: Vec<Vec<f64>>,
    pub average: Matrix,
}

impl Blend {
    /// Scales `weights` so that, for each term, their `power`s sum to 1 over the groups.
    pub fn new(groups: &[Design], mut weights: Vec<Vec<f64>>, power: i32) -> Self {
        let terms = weights.first().map_or(0, Vec::len);
        for j in 0..terms {
            let total =
                weights.iter().map(|group| group[j].powi(power)).sum::<f64>().powf(1.0 / f64::from(power));
            weights.iter_mut().for_each(|group| group[j] /= total);
        }
        let mut average = Matrix::zeros(terms, terms);
        for (group, weights) in groups.iter().zip(&weights) {
            average += group
                .information()
                .factor()
                .matrix()
                .map_with_location(|i, j, entry| weights[i] * entry * weights[j]);
        }
        Self { weights, average }
    }

    pub fn figures(&self, noun: &str, model: &Model) -> [Figure; 2] {
        [
            Figure::numbered("The weights, each row the diagonal of H", noun, model, &self.weights),
            Figure::square("The average information matrix", model, self.average.clone()),
        ]
    }
}
