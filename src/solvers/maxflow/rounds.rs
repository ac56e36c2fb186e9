//! What push-relabel is in either layout: rounds of a global relabelling and of local work.
//!
//! A label is at most the distance from its vertex to a deficit, and excess moves to lower
//! labels. A global relabelling makes the labels exact, and sets aside for good the vertices that
//! reach no deficit. Unlike the methods that follow trees, both parts know long in advance which
//! memory they will need.
//!
//! A. V. Goldberg and R. E. Tarjan, "A new approach to the maximum-flow problem", Journal of the
//! ACM 35, 1988. B. V. Cherkassky and A. V. Goldberg, "On implementing the push-relabel method
//! for the maximum flow problem", Algorithmica 19, 1997.

use crate::base::control::{Control, Halt};

/// What a global relabelling found of the excesses that can still reach a deficit.
#[derive(Clone, Copy)]
pub(super) struct Survey {
    pub excesses: usize,
    /// The highest of their labels.
    pub distance: usize,
    /// What it took to find out.
    pub steps: usize,
}

pub(super) trait PushRelabel {
    fn relabel_globally(&mut self, control: &mut Control) -> Result<Survey, Halt>;

    /// Works for about as long as a relabelling of these `steps` took, and says whether it ran
    /// out of excess that can move.
    fn discharge(&mut self, steps: usize, control: &mut Control) -> Result<bool, Halt>;
}

#[derive(Clone, Copy)]
pub(super) enum Outcome {
    /// No excess can reach a deficit.
    Drained,
    /// With the first survey.
    Unfinished(Survey),
    Untried,
}

/// Runs while `allowance` grants more rounds. That is shown the first survey, and the number of
/// excesses if that has stalled: if three rounds have not lessened it by a tenth.
pub(super) fn run(
    method: &mut dyn PushRelabel,
    allowance: impl Fn(Survey, Option<usize>) -> usize,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let first = method.relabel_globally(control)?;
    let (mut survey, mut earlier, mut stalled, mut rounds) = (first, [usize::MAX; 3], None, 0);
    while rounds < allowance(first, stalled) {
        if rounds > 0 {
            survey = method.relabel_globally(control)?;
        }
        let before = std::mem::replace(&mut earlier[rounds % 3], survey.excesses);
        stalled = Some(survey.excesses).filter(|&now| now > before - before / 10);
        if method.discharge(survey.steps, control)? {
            return Ok(Outcome::Drained);
        }
        rounds += 1;
    }
    Ok(if rounds == 0 { Outcome::Untried } else { Outcome::Unfinished(first) })
}
