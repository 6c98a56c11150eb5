//! The arbiter: a slower classifier, of another kind, that is also asked where the weights nearly
//! tie. It answers Sassano's question: does a unit that has refused all nearer heads take this one?
//! For the last unit the answer is always yes, so it is never asked about that one.

/// Turns a margin into log-odds. Fitted to held-out sentences.
pub(super) const SHARPNESS: f32 = 3.0;
/// A margin smaller than this, either way, is a near tie.
const NEAR: f32 = 0.5;
/// The arbiter's share in the verdict.
pub const SHARE: f32 = 0.45;
/// Turns one head's lead over another into a margin.
pub const MARGIN_OF_LEAD: f32 = 0.6;

/// The margin, mixed with the arbiter's log-odds if there are any.
#[inline]
pub fn mix(margin: f32, log_odds: Option<f32>) -> f32 {
    log_odds.map_or(margin, |log_odds| (1.0 - SHARE) * margin + SHARE * log_odds / SHARPNESS)
}

/// Asks the arbiter only if the margin is a near tie.
#[inline]
pub fn settle(margin: f32, log_odds: impl FnOnce() -> Option<f32>) -> f32 {
    mix(margin, (margin.abs() < NEAR).then(log_odds).flatten())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn only_a_near_tie_can_be_overturned() {
        assert_near(settle(0.4, || Some(-3.0)), 0.55 * 0.4 - 0.45);
        assert_near(settle(-0.4, || None), -0.4);
        assert_near(settle(-0.6, || unreachable!()), -0.6);
    }
}
