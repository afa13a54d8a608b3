//! Saving, replaying and verifying.

use crate::support::{Folder, files_in, json};

fn saved() -> (Folder, String) {
    let folder = Folder::new();
    folder.run(&["run", "paint", "--save", "paint.ron"]).ends(0);
    let text = folder.read("paint.ron");
    (folder, text)
}

#[test]
fn every_shipped_session_verifies() {
    for session in files_in("sessions") {
        assert_eq!(json(&["replay", &session, "--verify"])["verified"], true, "{session}");
    }
}

#[test]
fn a_replay_prints_what_the_run_printed() {
    let mut replayed = saved().0.json(&["replay", "paint.ron", "--detail"]);
    assert_eq!(replayed.as_object_mut().unwrap().remove("runs").unwrap(), 1);
    assert_eq!(replayed, json(&["run", "paint", "--detail"]));
}

#[test]
fn an_edited_result_is_shown_as_stored_and_fails_to_verify() {
    let (folder, text) = saved();
    for (from, to, cause) in [
        ("value: 20.84", "value: 20.94", "iteration 2: the value"),
        ("status: \"worse\"", "status: \"optimal\"", "the status"),
    ] {
        folder.write("edited.ron", text.replacen(from, to, 1));
        folder
            .run(&["replay", "edited.ron"])
            .ends(0)
            .prints(to.rsplit([' ', '"']).find(|word| !word.is_empty()).unwrap());
        folder.run(&["replay", "edited.ron", "--verify"]).ends(1).says(cause);
    }
}

#[test]
fn a_damaged_or_newer_session_gets_a_clear_error_and_is_not_overwritten() {
    let (folder, text) = saved();
    let faults = [
        (text[..text.len() / 2].to_owned(), "cut short"),
        (text.replace("version: 1", "version: 99"), "version 99"),
        (text.replace("row: 5", "row: 50"), "no row 50"),
    ];
    for (number, (content, cause)) in faults.into_iter().enumerate() {
        folder.write("bad.ron", &content).run(&["replay", "bad.ron"]).ends(2).says(cause);
        if number < 2 {
            folder.run(&["run", "kite", "--save", "bad.ron"]).ends(2).says("--force");
            assert_eq!(folder.read("bad.ron"), content);
        }
    }
}
