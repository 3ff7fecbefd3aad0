//! The active challenge: turn your head, in an order that the server picks.
//!
//! The eyes and the corners of the mouth lie nearly in one plane, and the nose stands out of it. Turn
//! a photo, and the nose keeps its place among them; turn a head, and it moves.

use rand::{RngExt, SeedableRng, rngs::StdRng};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::face::{Face, MATCH};
use crate::geometry::Point;

pub const TURNS: usize = 4;
/// How far the nose must move, in half distances between the eyes: about fifteen degrees.
const LEAST_SHIFT: f32 = 0.25;
/// A turned head is less like the selfie than a second selfie would be.
const SAME_PERSON: f32 = MATCH - 0.07;

/// To the person's own left or right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum Turn {
    Left,
    Right,
}

impl Turn {
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
        }
    }
}

/// One of the fourteen orders that have both turns in them.
pub fn challenge(seed: [u8; 32]) -> [Turn; TURNS] {
    let order = StdRng::from_seed(seed).random_range(1..(1 << TURNS) - 1);
    std::array::from_fn(|at| {
        if order >> at & 1 == 1 {
            Turn::Left
        } else {
            Turn::Right
        }
    })
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Judgement {
    /// How many of the turns were made as asked.
    pub passed: usize,
    pub evidence: String,
}

impl Judgement {
    pub fn is_live(&self) -> bool {
        self.passed == TURNS
    }
}

/// `frames` has the face, if any, in the unmirrored frame that was taken at each turn.
pub fn judge(selfie: &Face, frames: &[Option<Face>], turns: [Turn; TURNS]) -> Judgement {
    let fault = |at: usize| {
        let Some(Some(face)) = frames.get(at) else {
            return Some("shows no face");
        };
        // A camera sees the person's left on its right.
        let towards = if turns[at] == Turn::Left { 1.0 } else { -1.0 };
        let shift = (nose(&face.landmarks) - nose(&selfie.landmarks)) * towards;
        if face.people > 1 {
            Some("shows more than one person")
        } else if face.vector.similarity(&selfie.vector) < SAME_PERSON {
            Some("does not show the person of the selfie")
        } else if shift <= -LEAST_SHIFT {
            Some("shows a turn the other way")
        } else if shift >= LEAST_SHIFT {
            None
        } else {
            Some("does not move as a solid head does")
        }
    };
    let faults: Vec<String> = (0..TURNS)
        .filter_map(|at| Some(format!("Frame {} {}.", at + 1, fault(at)?)))
        .collect();
    let asked = turns.map(Turn::as_str).join(", ");
    let evidence = match faults.is_empty() {
        true => format!("One person turned their head as asked: {asked}."),
        false => format!("Asked to turn {asked}. {}", faults.join(" ")),
    };
    Judgement {
        passed: TURNS - faults.len(),
        evidence,
    }
}

/// How far the nose stands to the right of the line from between the eyes to the middle of the
/// mouth. Tilting, turning or scaling a flat picture does not change this.
pub(crate) fn nose(&[left_eye, right_eye, nose, left_lip, right_lip]: &[Point; 5]) -> f32 {
    let (eyes, mouth) = ((left_eye + right_eye) * 0.5, (left_lip + right_lip) * 0.5);
    let (across, down) = ((right_eye - left_eye) * 0.5, mouth - eyes);
    (nose - eyes).cross(down) / across.cross(down)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::Turn::{Left, Right};
    use super::*;
    use crate::Place;
    use crate::face::Vector;

    const ORDER: [Turn; TURNS] = [Left, Right, Right, Left];

    /// A head in millimetres, 400 from the camera, whose nose stands out so far.
    fn seen(person: usize, nose_depth: f32, degrees: f32) -> Face {
        let points = [
            (-32.0, 0.0, 0.0),
            (32.0, 0.0, 0.0),
            (0.0, 38.0, nose_depth),
            (-25.0, 70.0, 0.0),
            (25.0, 70.0, 0.0),
        ];
        let (sin, cos) = degrees.to_radians().sin_cos();
        Face {
            vector: Vector::new((0..128).map(|at| f32::from(at == person)).collect()).unwrap(),
            score: 1.0,
            place: Place([[0.0; 2]; 4]),
            people: 1,
            landmarks: points.map(|(x, y, z): (f32, f32, f32)| {
                Point::new(x * cos + z * sin, y) * (400.0 / (400.0 + x * sin - z * cos))
            }),
        }
    }

    fn performed(person: usize, nose_depth: f32, degrees: [f32; TURNS]) -> Judgement {
        judge(
            &seen(0, nose_depth, 0.0),
            &degrees.map(|degrees| Some(seen(person, nose_depth, degrees))),
            ORDER,
        )
    }

    #[test]
    fn only_one_solid_head_in_the_right_order_is_live() {
        let asked = [25.0, -25.0, -25.0, 25.0];
        assert!(performed(0, 28.0, asked).is_live());
        assert_eq!(
            performed(0, 0.0, asked.map(|degrees| degrees * 2.0)).passed,
            0,
            "a flat photo"
        );
        assert_eq!(performed(1, 28.0, asked).passed, 0, "someone else");
        assert_eq!(
            performed(0, 28.0, [25.0, -25.0, 25.0, -25.0]).passed,
            2,
            "another order"
        );
        assert_eq!(
            judge(&seen(0, 28.0, 0.0), &[], ORDER).passed,
            0,
            "no frames"
        );
    }

    #[test]
    fn every_challenge_has_both_turns() {
        let orders: HashSet<_> = (0..=255)
            .map(|seed| challenge([seed; 32]).map(Turn::as_str))
            .collect();
        assert_eq!(orders.len(), 14);
        assert!(
            orders
                .iter()
                .all(|order| order.contains(&"left") && order.contains(&"right"))
        );
    }
}
