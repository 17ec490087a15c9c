//! The polynomial that some figures follow exactly.

use num_rational::Ratio;

type Fraction = Ratio<i128>;

/// The points that must agree with a polynomial beyond those that determine it.
const SPARE: usize = 2;
/// With sizes up to 60, this also keeps every fraction within range.
const MAX_DEGREE: usize = 4;

pub(super) struct Polynomial {
    /// From the constant up.
    coefficients: Vec<Fraction>,
}

impl Polynomial {
    /// The simplest that the last of `points` follow, and how many of them do. Their x must rise.
    pub(super) fn fitting(points: &[(u64, u64)]) -> Option<(Self, usize)> {
        let fit = |degree: usize| {
            let found = Self::through(&points[points.len().checked_sub(degree + 1)?..]);
            let agreeing =
                points.iter().rev().take_while(|&&(x, y)| found.at(x) == whole(y)).count();
            (agreeing > degree + SPARE).then_some((found, agreeing))
        };
        (0..=MAX_DEGREE).find_map(fit)
    }

    /// By Newton's divided differences.
    fn through(points: &[(u64, u64)]) -> Self {
        let mut differences = Vec::from_iter(points.iter().map(|&(_, y)| whole(y)));
        for order in 1..points.len() {
            for at in (order..points.len()).rev() {
                let span = whole(points[at].0 - points[at - order].0);
                differences[at] = (differences[at] - differences[at - 1]) / span;
            }
        }
        let mut coefficients = Vec::new();
        for (&(x, _), difference) in points.iter().zip(differences).rev() {
            coefficients.insert(0, difference);
            for power in 1..coefficients.len() {
                coefficients[power - 1] = coefficients[power - 1] - coefficients[power] * whole(x);
            }
        }
        Self { coefficients }
    }

    fn at(&self, x: u64) -> Fraction {
        self.coefficients.iter().rev().fold(whole(0), |sum, term| sum * whole(x) + term)
    }

    /// Over a common denominator, as in `(3n^2 - 5n - 2)/2`.
    pub(super) fn formula(&self) -> String {
        let scale = self.coefficients.iter().fold(1, |scale, term| scale * (term * scale).denom());
        let mut terms = Vec::new();
        for (power, term) in self.coefficients.iter().enumerate().rev() {
            let factor = (term * scale).to_integer();
            let is_implied = factor.abs() == 1 && power > 0;
            let size = if is_implied { String::new() } else { factor.abs().to_string() };
            let unknown = if power < 2 { "n".repeat(power) } else { format!("n^{power}") };
            let sign =
                [[" + ", " - "], ["", "-"]][usize::from(terms.is_empty())][usize::from(factor < 0)];
            terms.extend((factor != 0).then(|| format!("{sign}{size}{unknown}")));
        }
        match (terms.concat(), scale) {
            (sum, _) if sum.is_empty() => "0".into(),
            (sum, 1) => sum,
            (sum, _) => format!("({sum})/{scale}"),
        }
    }
}

fn whole(number: u64) -> Fraction {
    i128::from(number).into()
}
