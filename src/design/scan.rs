//! Passes over every candidate's row of the design matrix, with threads and vector instructions.
//!
//! The instruction set is chosen at run time. Each candidate's result is computed on its own, so it
//! is the same on any number of threads.

use std::sync::Arc;

use pulp::{Arch, Simd, WithSimd};
use rayon::prelude::*;

use super::table::{PointTable, TILE};
use crate::base::dense::{self, Factor, Matrix};

/// The multiplications that are worth handing to another thread.
const WORK_PER_TASK: usize = 1 << 19;

/// The model's row for each candidate. A model of plain variables reads the candidates' own memory.
#[derive(Clone)]
pub struct ModelRows {
    table: Arc<PointTable>,
    columns: Vec<usize>,
}

impl ModelRows {
    pub fn new(table: Arc<PointTable>, columns: Vec<usize>) -> Self {
        Self { table, columns }
    }

    /// Rows that are all of a table's columns.
    pub fn whole(table: PointTable) -> Self {
        Self { columns: (0..table.width()).collect(), table: Arc::new(table) }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn terms(&self) -> usize {
        self.columns.len()
    }

    pub fn row(&self, index: usize) -> Vec<f64> {
        self.columns.iter().map(|&column| self.table.value(index, column)).collect()
    }

    pub fn copy_row(&self, index: usize, row: &mut [f64]) {
        row.iter_mut()
            .zip(&self.columns)
            .for_each(|(value, &column)| *value = self.table.value(index, column));
    }

    /// The factor of the information matrix of all the rows together.
    pub fn factor(&self) -> Factor {
        let (terms, block) = (self.terms(), 1024 + 4 * self.terms());
        let of_block = |first: usize| {
            let rows = block.min(self.len() - first);
            Factor::of_rows(Matrix::from_fn(rows, terms, |i, j| self.table.value(first + i, self.columns[j])))
        };
        let blocks: Vec<_> = (0..self.len()).into_par_iter().step_by(block).map(of_block).collect();
        let stacked = |i: usize, j: usize| blocks[i / terms].triangle()[(i % terms, j)];
        Factor::of_rows(Matrix::from_fn(blocks.len() * terms, terms, stacked))
    }

    /// `f (R'R)⁻¹ f'` for each row `f`.
    pub fn leverages(&self, factor: &Factor) -> Vec<f64> {
        let mut leverages = vec![0.0; self.len()];
        self.in_parallel(&mut leverages, self.terms().pow(2) / 2, |first_tile, results| {
            Arch::new().dispatch(Whitening { rows: self, factor, first_tile, results });
        });
        leverages
    }

    /// Replaces each of `values` by `combine` of it and its row's dot products with `vectors`.
    pub fn sweep<const K: usize>(
        &self,
        vectors: [&[f64]; K],
        values: &mut [f64],
        combine: impl Fn(f64, [f64; K]) -> f64 + Sync,
    ) {
        self.in_parallel(values, K * self.terms(), |first_tile, values| {
            Arch::new().dispatch(Sweep { rows: self, vectors, first_tile, values, combine: &combine });
        });
    }

    /// Each row's dot product with a vector.
    pub fn dots(&self, vector: &[f64]) -> Vec<f64> {
        let mut dots = vec![0.0; self.len()];
        self.sweep([vector], &mut dots, |_, [dot]| dot);
        dots
    }

    /// `‖fA‖²` for each row `f`.
    pub fn squared_lengths(&self, matrix: &Matrix) -> Vec<f64> {
        let (mut lengths, zeros) = (vec![0.0; self.len()], vec![0.0; self.terms()]);
        for first in (0..matrix.ncols()).step_by(4) {
            let columns = [0, 1, 2, 3].map(|more| {
                if first + more < matrix.ncols() { dense::column(matrix, first + more) } else { &zeros }
            });
            self.sweep(columns, &mut lengths, |sum, [a, b, c, d]| sum + a * a + b * b + c * c + d * d);
        }
        lengths
    }

    fn in_parallel(&self, values: &mut [f64], work_per_row: usize, task: impl Fn(usize, &mut [f64]) + Sync) {
        let tiles = (WORK_PER_TASK / TILE / work_per_row.max(1)).max(1);
        if values.len() <= tiles * TILE {
            return task(0, values);
        }
        values.par_chunks_mut(tiles * TILE).enumerate().for_each(|(number, part)| task(number * tiles, part));
    }
}

/// Forward substitution on many rows at once.
struct Whitening<'a> {
    rows: &'a ModelRows,
    factor: &'a Factor,
    first_tile: usize,
    results: &'a mut [f64],
}

impl WithSimd for Whitening<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        /// Enough independent sums to keep the multipliers busy, and few enough for the registers.
        const SUMS: usize = 8;
        let zeros = [simd.splat_f64s(0.0); SUMS];
        let mut whitened = vec![zeros; self.rows.terms()];
        for (number, results) in self.results.chunks_mut(TILE).enumerate() {
            let tile = self.rows.table.tile(self.first_tile + number);
            let mut totals = [0.0; TILE];
            for (part, totals) in
                S::as_mut_simd_f64s(&mut totals).0.as_chunks_mut::<SUMS>().0.iter_mut().enumerate()
            {
                for (j, &column) in self.rows.columns.iter().enumerate() {
                    let weights = dense::column(self.factor.triangle(), j);
                    let mut sums = S::as_simd_f64s(&tile[column]).0.as_chunks::<SUMS>().0[part];
                    for (earlier, &weight) in whitened[..j].iter().zip(weights) {
                        let weight = simd.splat_f64s(-weight);
                        for i in 0..SUMS {
                            sums[i] = simd.mul_add_e_f64s(weight, earlier[i], sums[i]);
                        }
                    }
                    let scale = simd.splat_f64s(weights[j].recip());
                    for i in 0..SUMS {
                        sums[i] = simd.mul_f64s(sums[i], scale);
                        totals[i] = simd.mul_add_e_f64s(sums[i], sums[i], totals[i]);
                    }
                    whitened[j] = sums;
                }
            }
            results.copy_from_slice(&totals[..results.len()]);
        }
    }
}

struct Sweep<'a, const K: usize, F> {
    rows: &'a ModelRows,
    vectors: [&'a [f64]; K],
    first_tile: usize,
    values: &'a mut [f64],
    combine: &'a F,
}

impl<const K: usize, F: Fn(f64, [f64; K]) -> f64> WithSimd for Sweep<'_, K, F> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for (number, values) in self.values.chunks_mut(TILE).enumerate() {
            let tile = self.rows.table.tile(self.first_tile + number);
            let mut dots = [[0.0; TILE]; K];
            for (j, &column) in self.rows.columns.iter().enumerate() {
                for (dots, vector) in dots.iter_mut().zip(self.vectors) {
                    let weight = simd.splat_f64s(vector[j]);
                    for (dot, &entry) in
                        S::as_mut_simd_f64s(dots).0.iter_mut().zip(S::as_simd_f64s(&tile[column]).0)
                    {
                        *dot = simd.mul_add_e_f64s(weight, entry, *dot);
                    }
                }
            }
            for (lane, value) in values.iter_mut().enumerate().take(TILE) {
                *value = (self.combine)(*value, std::array::from_fn(|k| dots[k][lane]));
            }
        }
    }
}
