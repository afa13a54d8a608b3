//! The papers' worked examples, row by row, against an independent implementation's figures.

use serde_json::Value;

use crate::support::{assert_close, json, repository};

fn cases() -> Vec<Value> {
    serde_json::from_str(include_str!("../data/papers.json")).unwrap()
}

fn assert_matches(report: &Value, case: &Value) {
    let (rows, expected) = (report["iterations"].as_array().unwrap(), case["iterations"].as_array().unwrap());
    assert_eq!(rows.len(), expected.len(), "{}", case["name"]);
    for (number, (row, expected)) in (1..).zip(rows.iter().zip(expected)) {
        for (field, value) in expected.as_object().unwrap() {
            assert_close(&row[field], value, &format!("{}, row {number}, {field}", case["name"]));
        }
    }
    assert_close(&report["best"]["objective"], &case["best_objective"], "the best objective");
    assert_close(&report["reference"]["objective"], &case["optimum"], "the optimum");
}

#[test]
fn every_case_without_a_hand_pick_matches_row_by_row() {
    let is_line_search =
        |case: &Value| ["qcia", "mqcia", "elimination"].contains(&case["args"][1].as_str().unwrap());
    let cases: Vec<_> =
        cases().into_iter().filter(|case| case["by_hand"].is_null() && is_line_search(case)).collect();
    assert_eq!(cases.len(), 13);
    for case in cases {
        let problem = repository(&case["problem"].as_str().unwrap().replace("problems", "assets/examples"));
        let flags = case["args"].as_array().unwrap().iter().map(|flag| flag.as_str().unwrap());
        assert_matches(
            &json(&["run", &problem, "--detail"].into_iter().chain(flags).collect::<Vec<_>>()),
            &case,
        );
    }
}
