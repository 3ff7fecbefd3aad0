//! Faces that are not upright.

use countersign_vision::RgbImage;
use countersign_vision::document::Kind;
use countersign_vision::face::{self, Face, SEARCH};
use countersign_vision::liveness::{self, Turn};
use countersign_vision::specimen::{self, Holder};
use image::imageops;

use crate::{MODELS, TODAY};

const ORDER: [Turn; 4] = [Turn::Left, Turn::Right, Turn::Left, Turn::Right];

/// The drawn face with its head turned, in a picture that is rotated about its centre.
fn seen(person: u64, head_turn: f32, degrees: f32) -> Face {
    let upright = specimen::selfie(&Holder::invent(Kind::Passport, person, TODAY), head_turn);
    let (width, height) = (upright.width() as f32, upright.height() as f32);
    let (sin, cos) = degrees.to_radians().sin_cos();
    let rotated = RgbImage::from_fn(640, 640, |x, y| {
        let (x, y) = (x as f32 - 320.0, y as f32 - 320.0);
        let (x, y) = (
            x * cos + y * sin + width / 2.0,
            y * cos - x * sin + height / 2.0,
        );
        imageops::interpolate_bilinear(&upright, x, y).unwrap_or([128; 3].into())
    });
    face::find(&MODELS, &rotated).unwrap().unwrap()
}

#[test]
fn a_rotated_face_matches_itself_and_no_rotated_stranger() {
    let upright: Vec<Face> = (0..5).map(|person| seen(person, 0.0, 0.0)).collect();
    for degrees in [25.0, 45.0, 90.0, 150.0, 180.0, 270.0] {
        let rotated: Vec<Face> = (0..5).map(|person| seen(person, 0.0, degrees)).collect();
        for (person, face) in rotated.iter().enumerate() {
            let similarity = |other: &Face| face.vector.similarity(&other.vector);
            assert!(similarity(&upright[person]) > 0.85, "{person} at {degrees}");
            assert!(
                rotated[..person]
                    .iter()
                    .all(|other| similarity(other) < SEARCH),
                "{person} at {degrees}"
            );
        }
    }
}

#[test]
fn rotating_the_frames_or_the_selfie_does_not_break_a_head_turn() {
    for (person, (selfie, frames)) in (0..).zip([
        (0.0, [90.0, 180.0, 270.0, 35.0]),
        (180.0, [180.0; 4]),
        (90.0, [0.0, -20.0, 20.0, 135.0]),
    ]) {
        let turns = [1.0, -1.0, 1.0, -1.0].into_iter().zip(frames);
        let frames: Vec<_> = turns
            .map(|(turn, degrees)| Some(seen(person, turn, degrees)))
            .collect();
        let judgement = liveness::judge(&seen(person, 0.0, selfie), &frames, ORDER);
        assert!(judgement.is_live(), "{person}: {}", judgement.evidence);
    }
}

#[test]
fn rotating_a_still_picture_is_no_head_turn() {
    // A head that looks aside would seem to look the other way if it were taken upside down.
    for (person, head_turn) in [(0, 0.0), (1, 0.7)] {
        let selfie = seen(person, head_turn, 0.0);
        for degrees in [20.0, -20.0, 45.0, -45.0, 90.0, 180.0, 270.0] {
            let frames = vec![Some(seen(person, head_turn, degrees)); 4];
            let judgement = liveness::judge(&selfie, &frames, ORDER);
            assert_eq!(judgement.passed, 0, "{person} at {degrees}");
        }
    }
}
