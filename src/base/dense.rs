//! Blocked factorisations and products of nalgebra matrices, run on faer's kernels.
//!
//! nalgebra's own are unblocked, which is the limit from a few hundred variables up. Work is split
//! in the same places on any number of threads, so the results do not depend on it.

use faer::{
    Accum, MatMut, MatRef, Par,
    dyn_stack::{MemBuffer, MemStack},
    linalg::{
        cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch},
        matmul::{
            matmul,
            triangular::{self, BlockStructure},
        },
        qr::no_pivoting::factor::{qr_in_place, qr_in_place_scratch, recommended_block_size},
        triangular_solve::solve_lower_triangular_in_place,
    },
};
use rayon::prelude::*;

use super::vector::{add_scaled, dot};

/// Stored by columns. Lists of points or walls are kept one to a column.
pub type Matrix = nalgebra::DMatrix<f64>;

/// The columns that one thread takes at a time.
const PANEL: usize = 256;

fn view(matrix: &Matrix) -> MatRef<'_, f64> {
    MatRef::from_column_major_slice(matrix.as_slice(), matrix.nrows(), matrix.ncols())
}

fn view_mut(matrix: &mut Matrix) -> MatMut<'_, f64> {
    let (rows, columns) = matrix.shape();
    MatMut::from_column_major_slice_mut(matrix.as_mut_slice(), rows, columns)
}

/// Runs `work` on each panel of columns, given with the number of its first column.
fn for_each_panel(matrix: &mut Matrix, work: impl Fn(usize, MatMut<'_, f64>) + Sync) {
    let rows = matrix.nrows();
    if rows > 0 {
        matrix.as_mut_slice().par_chunks_mut(rows * PANEL).with_max_len(1).enumerate().for_each(
            |(index, panel)| {
                let columns = panel.len() / rows;
                work(index * PANEL, MatMut::from_column_major_slice_mut(panel, rows, columns));
            },
        );
    }
}

#[inline]
pub fn column(matrix: &Matrix, index: usize) -> &[f64] {
    &matrix.as_slice()[index * matrix.nrows()..][..matrix.nrows()]
}

#[inline]
pub fn column_mut(matrix: &mut Matrix, index: usize) -> &mut [f64] {
    let rows = matrix.nrows();
    &mut matrix.as_mut_slice()[index * rows..][..rows]
}

pub fn columns(matrix: &Matrix) -> impl ExactSizeIterator<Item = &[f64]> {
    (0..matrix.ncols()).map(|index| column(matrix, index))
}

pub fn from_columns<C: AsRef<[f64]>>(rows: usize, columns: impl IntoIterator<Item = C>) -> Matrix {
    let (mut values, mut count) = (Vec::new(), 0);
    for column in columns {
        values.extend_from_slice(column.as_ref());
        count += 1;
    }
    Matrix::from_vec(rows, count, values)
}

/// `A w`: the weighted sum of the columns.
pub fn combine(matrix: &Matrix, weights: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; matrix.nrows()];
    for (column, &weight) in columns(matrix).zip(weights).filter(|(_, weight)| **weight != 0.0) {
        add_scaled(&mut sum, weight, column);
    }
    sum
}

/// `A' v`: each column's dot product with a vector.
pub fn dots(matrix: &Matrix, vector: &[f64]) -> Vec<f64> {
    columns(matrix).map(|column| dot(column, vector)).collect()
}

fn multiply(left: MatRef<'_, f64>, right: &Matrix) -> Matrix {
    let mut result = Matrix::zeros(left.nrows(), right.ncols());
    for_each_panel(&mut result, |first, panel| {
        let right = view(right).subcols(first, panel.ncols());
        matmul(panel, Accum::Replace, left, right, 1.0, Par::Seq);
    });
    result
}

/// `A B`.
pub fn product(a: &Matrix, b: &Matrix) -> Matrix {
    multiply(view(a), b)
}

/// `A' B`.
pub fn inner_products(a: &Matrix, b: &Matrix) -> Matrix {
    multiply(view(a).transpose(), b)
}

/// `A' A`, of which only the lower triangle is sure to be filled in.
pub fn lower_inner_products(a: &Matrix) -> Matrix {
    let mut result = Matrix::zeros(a.ncols(), a.ncols());
    add_to_lower(&mut result, 1.0, view(a).transpose(), view(a));
    result
}

/// `T -= A B'` in the lower triangle. The rest of T is left with no meaning.
pub fn subtract_lower_outer_products(target: &mut Matrix, a: &Matrix, b: &Matrix) {
    add_to_lower(target, -1.0, view(a), view(b).transpose());
}

fn add_to_lower(target: &mut Matrix, factor: f64, left: MatRef<'_, f64>, right: MatRef<'_, f64>) {
    for_each_panel(target, |first, panel| {
        let (rows, right) = (panel.nrows() - first, right.subcols(first, panel.ncols()));
        matmul(
            panel.subrows_mut(first, rows),
            Accum::Add,
            left.subrows(first, rows),
            right,
            factor,
            Par::Seq,
        );
    });
}

/// An upper triangular `R`, standing for the matrix `R'R`.
#[derive(Clone, Debug)]
pub struct Factor(Matrix);

impl Factor {
    /// The factor of `X'X`, from a QR factorisation of `X`. A dependent column leaves a zero, or
    /// next to it, on the diagonal.
    pub fn of_rows(mut x: Matrix) -> Self {
        let (rows, columns) = x.shape();
        if rows > 0 && columns > 0 {
            let block = recommended_block_size::<f64>(rows, columns);
            let mut reflectors = Matrix::zeros(block, rows.min(columns));
            let scratch = qr_in_place_scratch::<f64>(rows, columns, block, Par::Seq, Default::default());
            let mut memory = MemBuffer::new(scratch);
            let stack = MemStack::new(&mut memory);
            qr_in_place(view_mut(&mut x), view_mut(&mut reflectors), Par::Seq, stack, Default::default());
        }
        Self(Matrix::from_fn(columns, columns, |i, j| if i <= j && i < rows { x[(i, j)] } else { 0.0 }))
    }

    /// The factor of `A A' + ridge I`, by Cholesky. It squares the condition number, so it is for
    /// columns that are nearly whitened already.
    pub fn of_columns(a: &Matrix, ridge: f64) -> Option<Self> {
        let size = a.nrows();
        let half_sum = |part: MatRef<'_, f64>| {
            let mut sum = Matrix::zeros(size, size);
            let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
            let target = view_mut(&mut sum);
            triangular::matmul(
                target,
                lower,
                Accum::Replace,
                part,
                full,
                part.transpose(),
                full,
                1.0,
                Par::Seq,
            );
            sum
        };
        let mut gram = if size < PANEL {
            half_sum(view(a))
        } else {
            let (first, second) = view(a).split_at_col(a.ncols() / 2);
            let (first, second) = rayon::join(|| half_sum(first), || half_sum(second));
            first + second
        };
        (0..size).for_each(|i| gram[(i, i)] += ridge);
        let mut memory = MemBuffer::new(cholesky_in_place_scratch::<f64>(size, Par::Seq, Default::default()));
        let stack = MemStack::new(&mut memory);
        cholesky_in_place(view_mut(&mut gram), Default::default(), Par::Seq, stack, Default::default())
            .ok()?;
        gram.fill_upper_triangle(0.0, 1);
        Some(Self(gram.transpose()))
    }

    pub fn size(&self) -> usize {
        self.0.nrows()
    }

    pub fn triangle(&self) -> &Matrix {
        &self.0
    }

    /// `R'⁻¹ v`, whose squared length is `v'(R'R)⁻¹v`.
    pub fn whiten(&self, vector: &[f64]) -> Vec<f64> {
        let mut result = vector.to_vec();
        for (i, column) in columns(&self.0).enumerate() {
            result[i] = (result[i] - dot(&column[..i], &result[..i])) / column[i];
        }
        result
    }

    /// Whitens every column in place.
    pub fn whiten_columns(&self, matrix: &mut Matrix) {
        let lower = view(&self.0).transpose();
        for_each_panel(matrix, |_, panel| solve_lower_triangular_in_place(lower, panel, Par::Seq));
    }

    /// `R⁻¹ v`.
    pub fn back_substitute(&self, mut vector: Vec<f64>) -> Vec<f64> {
        for i in (0..self.size()).rev() {
            let column = column(&self.0, i);
            let value = vector[i] / column[i];
            vector[i] = value;
            add_scaled(&mut vector[..i], -value, &column[..i]);
        }
        vector
    }

    /// `(R'R)⁻¹ v`.
    pub fn solve(&self, vector: &[f64]) -> Vec<f64> {
        self.back_substitute(self.whiten(vector))
    }

    /// `R v`, which undoes [`Self::back_substitute`].
    pub fn apply(&self, vector: &[f64]) -> Vec<f64> {
        combine(&self.0, vector)
    }

    /// The factor that whitens by this one and then by `next`.
    pub fn then(&self, next: &Self) -> Self {
        Self(product(&next.0, &self.0))
    }

    /// `R'R`.
    pub fn matrix(&self) -> Matrix {
        inner_products(&self.0, &self.0)
    }

    /// `(R'R)⁻¹`.
    pub fn inverse(&self) -> Matrix {
        let whitening = self.whitening();
        inner_products(&whitening, &whitening)
    }

    /// `R'⁻¹`.
    pub fn whitening(&self) -> Matrix {
        let mut whitening = Matrix::identity(self.size(), self.size());
        self.whiten_columns(&mut whitening);
        whitening
    }

    /// The first column of `X` that those before it explain. A change of units cannot alter the test.
    pub fn first_dependent(&self) -> Option<usize> {
        let independent = |j: usize| self.0[(j, j)].abs() > 1e-10 * super::vector::norm(column(&self.0, j));
        (0..self.size()).find(|&j| !independent(j))
    }

    pub fn log_det(&self) -> f64 {
        2.0 * (0..self.size()).map(|i| self.0[(i, i)].abs().ln()).sum::<f64>()
    }

    /// Adds `v v'` by Givens rotations.
    pub fn add_row(&mut self, row: &[f64]) {
        let mut rotations: Vec<(f64, f64)> = Vec::with_capacity(row.len());
        for (j, &value) in row.iter().enumerate() {
            let (column, mut spare) = (column_mut(&mut self.0, j), value);
            for (entry, (cos, sin)) in column.iter_mut().zip(&rotations) {
                (*entry, spare) = (cos * *entry + sin * spare, cos * spare - sin * *entry);
            }
            let length = column[j].hypot(spare);
            rotations.push(if length > 0.0 { (column[j] / length, spare / length) } else { (1.0, 0.0) });
            column[j] = length;
        }
    }
}

/// An orthonormal basis that grows by one vector at a time.
#[derive(Clone, Debug, Default)]
pub struct Span(Vec<Vec<f64>>);

impl Span {
    pub fn rank(&self) -> usize {
        self.0.len()
    }

    /// The part of a vector that lies outside the span.
    pub fn residual(&self, vector: &[f64]) -> Vec<f64> {
        let mut rest = vector.to_vec();
        // The second pass removes what round-off left in the first.
        for axis in self.0.iter().chain(&self.0) {
            let overlap = dot(axis, &rest);
            add_scaled(&mut rest, -overlap, axis);
        }
        rest
    }

    pub fn axes(&self) -> impl Iterator<Item = &[f64]> {
        self.0.iter().map(Vec::as_slice)
    }

    /// Shrinks the span to its part at right angles to `normal`, by a Householder reflection.
    pub fn remove(&mut self, normal: &[f64]) {
        let mut mirror =
            super::vector::normalized(&self.axes().map(|axis| dot(axis, normal)).collect::<Vec<_>>());
        let Some(last) = mirror.last_mut() else { return };
        *last += last.signum();
        let (scale, mut image) = (last.abs().recip(), vec![0.0; normal.len()]);
        self.axes().zip(&mirror).for_each(|(axis, &weight)| add_scaled(&mut image, weight, axis));
        self.0.pop();
        self.0.iter_mut().zip(&mirror).for_each(|(axis, weight)| add_scaled(axis, -scale * weight, &image));
    }

    /// Takes in a vector if more than `tolerance` of its length lies outside the span.
    pub fn extend(&mut self, vector: &[f64], tolerance: f64) -> bool {
        let rest = self.residual(vector);
        let new = super::vector::norm(&rest) > tolerance * super::vector::norm(vector);
        if new {
            self.0.push(super::vector::normalized(&rest));
        }
        new
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows() -> Matrix {
        Matrix::from_fn(7, 3, |i, j| ((i * i + 3 * j * i + j) % 5) as f64 - 1.5)
    }

    #[test]
    fn every_way_to_factor_gives_the_same_matrix() {
        let mut grown = Factor::of_rows(rows().rows(0, 2).into());
        columns(&rows().transpose()).skip(2).for_each(|row| grown.add_row(row));
        for factor in [Factor::of_rows(rows()), Factor::of_columns(&rows().transpose(), 0.0).unwrap(), grown]
        {
            let error = factor.triangle().transpose() * factor.triangle() - rows().transpose() * rows();
            assert!(error.norm() < 1e-12);
        }
    }

    #[test]
    fn solving_undoes_multiplying() {
        let solution = Factor::of_rows(rows()).solve(&[1.0, 2.0, 3.0]);
        let back = dots(&rows(), &combine(&rows(), &solution));
        assert!(crate::base::vector::distance(&back, &[1.0, 2.0, 3.0]) < 1e-12);
    }
}
