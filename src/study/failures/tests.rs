use super::study_failures;
use crate::model::Scenario;
use crate::result::Status;
use crate::solver::{Settings, solve};

#[test]
fn an_interrupted_study_has_a_plan_and_a_true_bound_for_every_node() {
    let text =
        "radio { range = 1.5 m }\nnodes grid 3 x 2 { spacing = 1 }\nsessions all { to = n1 }";
    let (scenario, settings) = (Scenario::parse(text).unwrap(), Settings::default());
    let result = solve(&scenario, &settings).unwrap();
    let whole = study_failures(&scenario, &result, &settings, &|_, _| {}).unwrap();
    settings.interrupt.trigger();
    let cut_short = study_failures(&scenario, &result, &settings, &|_, _| {}).unwrap();

    assert_eq!((cut_short.failures.len(), cut_short.replans().count()), (6, 5));
    assert!(cut_short.replans().any(|(_, new)| new.status == Status::Interrupted));
    for (outage, rough) in cut_short.replans() {
        let (_, best) = whole.replans().find(|(same, _)| same.lost == outage.lost).unwrap();
        assert!(rough.utility.unwrap() <= best.upper_bound.unwrap());
        assert!(best.utility.unwrap() <= rough.upper_bound.unwrap());
    }
}
