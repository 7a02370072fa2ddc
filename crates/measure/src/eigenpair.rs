//! The leading eigenvector of a matrix that has no negative entry.

use orograph_stage::{Cancelled, Progress};

use crate::arcs::Arcs;
use crate::measure::Estimate;

/// An iteration ends when the residual is this share of the eigenvalue.
const TOLERANCE: f64 = 1e-12;
const MOST_ROUNDS: u64 = 20_000;
/// The work that takes about a minute, in arcs. A round passes over them three times, and often over the nodes.
const BUDGET: u64 = 55_000_000_000;

/// A vector, and why it is not exact, if it is not.
pub type Eigenvector = (Vec<f64>, Option<Estimate>);

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_scaled(sum: &mut [f64], factor: f64, vector: &[f64]) {
    sum.iter_mut().zip(vector).for_each(|(sum, part)| *sum += factor * part);
}

/// Makes the length 1, and returns what it was.
fn normalise(vector: &mut [f64]) -> f64 {
    let largest = vector.iter().fold(f64::MIN_POSITIVE, |largest, part| largest.max(part.abs()));
    let length = largest * vector.iter().map(|part| (part / largest).powi(2)).sum::<f64>().sqrt();
    vector.iter_mut().for_each(|part| *part /= length.max(f64::MIN_POSITIVE));
    length
}

/// Improves a vector until it is an eigenvector. `improve` gets it, its image, its eigenvalue and its residual.
fn iterate(
    arcs: &Arcs,
    times: &impl Fn(&[f64]) -> Vec<f64>,
    progress: &Progress,
    mut improve: impl FnMut(Vec<f64>, Vec<f64>, f64, Vec<f64>) -> Vec<f64>,
) -> Result<Eigenvector, Cancelled> {
    let rounds = ((BUDGET / (3 * arcs.heads.len() + 50 * arcs.node_count() + 1) as u64).min(MOST_ROUNDS)
        as usize)
        .max(100);
    progress.begin("Finding the eigenvector", rounds as u64);
    let mut vector = vec![1.0; arcs.node_count()];
    for _ in 0..rounds {
        progress.advance(1)?;
        normalise(&mut vector);
        let image = times(&vector);
        let (value, mut residual) = (dot(&vector, &image), image.clone());
        add_scaled(&mut residual, -value, &vector);
        if normalise(&mut residual) <= TOLERANCE * value {
            return Ok((vector, None));
        }
        vector = improve(vector, image, value, residual);
    }
    Ok((vector, Some(Estimate::Unconverged(rounds))))
}

/// Knyazev's LOBPCG with one vector: each round takes the best mix of the vector, its residual and the last step. It needs about
/// the square root of the rounds of power iteration, which would take minutes on a lattice.
pub fn of_symmetric(
    arcs: &Arcs,
    times: impl Fn(&[f64]) -> Vec<f64>,
    progress: &Progress,
) -> Result<Eigenvector, Cancelled> {
    let mut step = None;
    iterate(arcs, &times, progress, |vector, image, _, residual| {
        let (mut basis, mut images) = (vec![vector], vec![image]);
        for mut next in [residual].into_iter().chain(step.take()) {
            normalise(&mut next);
            for known in basis.iter().chain(&basis) {
                let overlap = dot(known, &next);
                add_scaled(&mut next, -overlap, known);
            }
            if normalise(&mut next) > 1e-6 {
                images.push(times(&next));
                basis.push(next);
            }
        }
        let entry = |row: usize, column: usize| {
            images.get(row.max(column)).map_or(0.0, |image| dot(&basis[row.min(column)], image))
        };
        let mix =
            leading_of_three(std::array::from_fn(|row| std::array::from_fn(|column| entry(row, column))));
        let mut taken = vec![0.0; basis[0].len()];
        basis.iter().zip(mix).skip(1).for_each(|(part, share)| add_scaled(&mut taken, share, part));
        let mut vector = taken.clone();
        add_scaled(&mut vector, mix[0], &basis[0]);
        step = Some(taken);
        vector
    })
}

/// Power iteration, shifted so that it converges on a periodic graph too.
pub fn of_any(arcs: &Arcs, progress: &Progress) -> Result<Eigenvector, Cancelled> {
    iterate(arcs, &|vector: &[f64]| arcs.times(vector), progress, |vector, mut image, value, _| {
        add_scaled(&mut image, 0.5 * value, &vector);
        image
    })
}

/// The eigenvector of the greatest eigenvalue of a small symmetric matrix, by Jacobi's rotations.
fn leading_of_three(mut matrix: [[f64; 3]; 3]) -> [f64; 3] {
    let mut vectors = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for (p, q) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(24) {
        if matrix[p][q] == 0.0 {
            continue;
        }
        let (sin, cos) = (0.5 * (2.0 * matrix[p][q] / (matrix[q][q] - matrix[p][p])).atan()).sin_cos();
        let rotate = |row: &mut [f64; 3]| {
            (row[p], row[q]) = (cos * row[p] - sin * row[q], sin * row[p] + cos * row[q])
        };
        matrix.iter_mut().chain(&mut vectors).for_each(rotate);
        matrix = std::array::from_fn(|row| matrix.map(|other| other[row]));
        matrix.iter_mut().for_each(rotate);
    }
    let greatest =
        (1..3).fold(0, |best, place| if matrix[place][place] > matrix[best][best] { place } else { best });
    vectors.map(|row| row[greatest])
}
