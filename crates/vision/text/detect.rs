//! Turns the detector's probability map into one strip for each line of text.

use std::f32::consts::PI;

use crate::geometry::{Point, Strip};
use crate::models::Pixels;
use crate::pyramid::View;
use crate::{Models, Result};

const INK: f32 = 0.3;
const LEAST_MEAN: f32 = 0.5;
/// The detector marks the core of a line; this much of area over perimeter restores the rest.
const UNCLIP: f32 = 1.6;
/// A blob shorter than this many heights cannot show its own direction.
const DIRECTED: f32 = 5.0;

/// The strips in the picture's own pixels. All point the same way, which may be upside down.
pub(crate) fn detect(models: &Models, view: &View) -> Result<Vec<Strip>> {
    let map = models
        .text_detector
        .run(&view.pixels, Pixels::CentredBgr)?
        .swap_remove(0);
    let blobs = blobs(map, view.pixels.width() as usize);
    let own: Vec<Strip> = blobs
        .iter()
        .map(|blob| outline(blob, direction(blob)))
        .collect();
    let common = dominant_angle(&own);
    let strip = |(blob, own): (&Vec<Point>, Strip)| {
        let lean = lean(own.angle, common);
        let angle = if own.aspect() < DIRECTED {
            common
        } else {
            common + lean
        };
        let core = outline(blob, angle);
        let margin = UNCLIP * core.length * core.height / (core.length + core.height);
        Strip {
            centre: view.to_picture(core.centre),
            angle: angle + view.strip.angle,
            length: (core.length + margin) * view.step,
            height: (core.height + margin) * view.step,
        }
    };
    Ok(blobs.iter().zip(own).map(strip).collect())
}

/// The direction that most of the text's length runs in.
pub(crate) fn dominant_angle(strips: &[Strip]) -> f32 {
    let alike = |angle: f32| {
        strips
            .iter()
            .filter(move |strip| strip.aspect() >= 2.0 && lean(strip.angle, angle).abs() < 0.15)
    };
    let support = |angle: f32| alike(angle).map(|strip| strip.length).sum::<f32>();
    let Some(best) = strips
        .iter()
        .map(|strip| strip.angle)
        .max_by(|a, b| support(*a).total_cmp(&support(*b)))
    else {
        return 0.0;
    };
    let shift: f32 = alike(best)
        .map(|strip| lean(strip.angle, best) * strip.length)
        .sum();
    best + shift / support(best).max(1.0)
}

/// From `base` to `angle`, where opposite directions count as one.
pub(crate) fn lean(angle: f32, base: f32) -> f32 {
    (angle - base + PI / 2.0).rem_euclid(PI) - PI / 2.0
}

fn outline(blob: &[Point], angle: f32) -> Strip {
    Strip::around(blob.iter().copied(), angle).grown(0.5, 0.5)
}

/// The principal axis.
fn direction(blob: &[Point]) -> f32 {
    let mean = Point::mean(blob);
    let (mut spread, mut skew) = (0.0, 0.0);
    for offset in blob.iter().map(|&point| point - mean) {
        spread += offset.x * offset.x - offset.y * offset.y;
        skew += 2.0 * offset.x * offset.y;
    }
    f32::atan2(skew, spread) / 2.0
}

fn blobs(mut map: Vec<f32>, width: usize) -> Vec<Vec<Point>> {
    let mut found = Vec::new();
    for seed in 0..map.len() {
        if map[seed] <= INK {
            continue;
        }
        let (mut blob, mut sum, mut open) = (Vec::new(), 0.0, vec![seed]);
        while let Some(at) = open.pop() {
            let Some(value) = map.get_mut(at).filter(|value| **value > INK) else {
                continue;
            };
            sum += std::mem::take(value);
            let (x, y) = (at % width, at / width);
            blob.push(Point::new(x as f32 + 0.5, y as f32 + 0.5));
            open.extend((x > 0).then(|| at - 1));
            open.extend((x + 1 < width).then_some(at + 1));
            open.extend(at.checked_sub(width));
            open.push(at + width);
        }
        if blob.len() >= 12 && sum / blob.len() as f32 >= LEAST_MEAN {
            found.push(blob);
        }
    }
    found
}
