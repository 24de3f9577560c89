//! One link's part of the bound, as a function of its sender's power.

/// `price` · ln(1 + `gain` · q) − `penalty` · q, which is concave.
#[derive(Clone, Copy)]
pub struct Term {
    pub price: f64,
    pub gain: f64,
    /// Above 0.
    pub penalty: f64,
}

impl Term {
    /// Never below the true value.
    #[inline]
    pub fn at(self, power: f64) -> f64 {
        self.price * ln_1p_above(self.gain * power) - self.penalty * power
    }

    #[inline]
    fn slope(self, power: f64) -> f64 {
        self.price * self.gain / (1.0 + self.gain * power) - self.penalty
    }

    #[inline]
    pub fn best_power(self, low: f64, high: f64) -> f64 {
        (self.price / self.penalty - 1.0 / self.gain).max(low).min(high)
    }

    /// An interval that holds all powers from `low` to `high` at which it reaches `needed`, if there are any.
    #[inline]
    pub fn reaching(self, needed: f64, low: f64, high: f64) -> Option<(f64, f64)> {
        let best = self.best_power(low, high);
        if self.at(best) < needed {
            return None;
        }
        // It lies below its tangents, so Newton's steps from an end stop short of the crossing.
        let step = |power: f64| {
            let (short, slope) = (needed - self.at(power), self.slope(power));
            let is_inward = short > 0.0 && slope * (best - power) > 0.0;
            is_inward.then(|| (power + short / slope).max(power.min(best)).min(power.max(best)))
        };
        let inward = |end: f64| match (end != best).then(|| step(end)).flatten() {
            Some(nearer) => step(nearer).unwrap_or(nearer),
            None => end,
        };
        Some((inward(low), inward(high)))
    }
}

/// ln(1 + x) for x ≥ 0, high by less than 5e-9 of itself, and several times faster than the library's.
#[inline]
pub fn ln_1p_above(x: f64) -> f64 {
    // 1 + x = 2^k · m with m near 1, and ln m = 2 artanh(s).
    let bits = (1.0 + x).to_bits() as i64;
    let k = (bits - std::f64::consts::FRAC_1_SQRT_2.to_bits() as i64) >> 52;
    let excess = if k == 0 { x } else { f64::from_bits((bits - (k << 52)) as u64) - 1.0 };
    let s = excess / (2.0 + excess);
    let (t, u) = (s * s, s * s * s * s);
    // |s| < 0.172, so the terms left out are under 2.1e-9 of the sum.
    let series = 2.0 + t * (2.0 / 3.0) + u * (2.0 / 5.0 + t * (2.0 / 7.0) + u * (2.0 / 9.0));
    (k as f64 * std::f64::consts::LN_2 + s * series) * (1.0 + 2.5e-9)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_logarithm_is_just_above_the_true_one() {
        assert_eq!(super::ln_1p_above(0.0), 0.0);
        for step in -60_000..60_000 {
            let x = 1.001_f64.powi(step);
            let excess = super::ln_1p_above(x) / x.ln_1p() - 1.0;
            assert!((0.0..5e-9).contains(&excess), "{x}: {excess}");
        }
    }
}
