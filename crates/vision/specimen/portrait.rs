//! A drawn face. Each seed gives another, and none is anybody's.

use image::RgbImage;
use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::Frame;
use super::canvas::Canvas;
use crate::geometry::Point;

const BACKDROPS: [u32; 4] = [0xC9D8E8, 0xD0DFCB, 0xE2D6C6, 0xD6CFE2];
const SKINS: [u32; 6] = [0x8D5A3B, 0xC68A5E, 0x6B4430, 0xE3B590, 0xA96F48, 0xEDC7AE];
const HAIRS: [u32; 6] = [0x191413, 0x191413, 0x46302A, 0x8A8789, 0x8A4A24, 0xB9954F];
const SHIRTS: [u32; 6] = [0x3D5A99, 0x3F7D6B, 0xB5654A, 0x6A5A9E, 0x44505F, 0x9E4F6B];
const IRISES: [u32; 4] = [0x2B1A12, 0x4A3018, 0x3F6382, 0x4D6240];
const LIPS: [u32; 4] = [0x9A4F4A, 0x7A3F3C, 0xB0303E, 0xB9766B];
const SHADOW: u32 = 0x2A140C;

/// Measures are in hundredths of the picture's width, from the middle of its top edge.
struct Painter {
    canvas: Canvas,
    unit: f32,
}

impl Painter {
    /// `form` gives the cover from the point's place in the unit circle.
    fn shape(
        &mut self,
        (x, y): (f32, f32),
        (wide, high): (f32, f32),
        colour: u32,
        form: impl Fn(Point) -> f32,
    ) {
        let (centre, unit) = (Point::new(x + 50.0, y) * self.unit, self.unit);
        let frame = Frame {
            x: (centre.x - wide * unit) as u32,
            y: (centre.y - high * unit) as u32,
            width: (2.0 * wide * unit) as u32 + 2,
            height: (2.0 * high * unit) as u32 + 2,
        };
        self.canvas.shade(frame, colour, |at| {
            form(Point::new(
                (at.x - centre.x) / (wide * unit),
                (at.y - centre.y) / (high * unit),
            ))
        });
    }

    fn oval(&mut self, centre: (f32, f32), size: (f32, f32), colour: u32) {
        let sharpness = size.0.min(size.1) * self.unit * 0.7;
        self.shape(centre, size, colour, |at| {
            (1.0 - at.dot(at).sqrt()) * sharpness
        });
    }

    fn glow(&mut self, centre: (f32, f32), size: (f32, f32), colour: u32, strength: f32) {
        self.shape(centre, size, colour, |at| {
            (1.0 - at.dot(at)).max(0.0).powi(2) * strength
        });
    }
}

/// Five wide to six high. As the head turns, what stands further out moves further.
pub fn draw(looks: u64, width: u32, turn: f32) -> RgbImage {
    let mut rng = StdRng::seed_from_u64(looks);
    let mut pick = |colours: &[u32]| colours[rng.random_range(0..colours.len())];
    let [backdrop, skin, hair, shirt, iris, lips] =
        [&BACKDROPS[..], &SKINS, &HAIRS, &SHIRTS, &IRISES, &LIPS].map(&mut pick);
    let mut any = |low: f32, high: f32| rng.random_range(low..high);
    let mut paint = Painter {
        canvas: Canvas::new((width, width * 6 / 5), backdrop),
        unit: width as f32 / 100.0,
    };

    let (head, long) = (any(20.0, 26.0), any(28.0, 33.0));
    let (crown, fall) = (any(12.0, 19.0), any(25.0, 40.0));
    paint.oval(
        (-3.0 * turn, crown + fall),
        (head + any(2.0, 8.0), fall),
        hair,
    );
    paint.oval((0.0, 122.0), (46.0, 30.0), shirt);
    paint.oval((0.0, 86.0), (11.0, 16.0), skin);
    paint.glow((0.0, 84.0), (13.0, 12.0), SHADOW, 0.5);
    for side in [-1.0, 1.0] {
        // The far ear goes behind the head.
        paint.oval(
            (side * (head - 5.0 * (side * turn).max(0.0)), 55.0),
            (3.5, 6.5),
            skin,
        );
    }
    paint.oval((0.0, 54.0), (head, long), skin);
    paint.shape((0.0, 54.0), (head, long), SHADOW, |at| {
        if at.dot(at) < 1.0 {
            at.dot(at).powi(2) * 0.3
        } else {
            0.0
        }
    });
    paint.oval((any(-3.0, 3.0), 27.0), (head * 0.72, any(6.5, 9.5)), hair);

    let (middle, tip) = (turn * 8.0, turn * 15.5);
    let narrowing = 1.0 - 0.25 * turn.abs();
    let (apart, eye, brow, slant) = (
        any(8.5, 12.0) * narrowing,
        (any(3.8, 5.6), any(1.5, 2.9)),
        (any(4.0, 7.5), any(0.6, 2.0)),
        any(-0.5, 0.5),
    );
    let (nose, nose_end, mouth, lip) = (
        any(3.5, 7.5),
        any(59.0, 65.0),
        any(6.0, 11.0) * narrowing,
        any(1.2, 3.6),
    );
    let (mouth_at, socket, cheek, fold) = (
        nose_end + any(6.5, 10.0),
        any(0.1, 0.6),
        any(0.0, 0.4),
        any(-0.3, 0.5),
    );
    paint.glow(
        (middle, mouth_at + 5.0),
        (head * 0.85, 15.0),
        hair,
        any(-1.5, 1.6),
    );
    for side in [-1.0, 1.0] {
        let x = middle + side * apart;
        paint.glow((x, 49.0), (9.0, 6.0), SHADOW, socket);
        paint.glow((x + side * 3.0, 60.0), (8.0, 7.0), 0xFFE2D0, cheek);
        paint.glow(
            (middle + side * (nose + 4.0), nose_end + 3.0),
            (1.6, 7.0),
            SHADOW,
            fold,
        );
        paint.oval((x, 49.5), (eye.0 + 0.6, eye.1 + 0.5), SHADOW);
        paint.oval((x, 50.0), eye, 0xE6DFD8);
        paint.oval((x, 49.8), (2.3, eye.1.min(2.3)), iris);
        paint.oval((x, 49.8), (1.1, 1.1), 0);
        paint.shape((x, 50.0 - brow.0), (7.0, 4.0), hair, |at| {
            let off = (at.y - 0.5 * at.x * at.x - side * slant * at.x + 0.2).abs() * 4.0;
            (brow.1 * (1.0 - at.x * at.x) - off) * 2.0
        });
        paint.glow(
            ((middle + tip) / 2.0 + side * nose * 0.7, nose_end - 6.0),
            (2.4, 9.0),
            SHADOW,
            0.25,
        );
        paint.glow(
            (tip + side * nose * 0.55, nose_end),
            (2.6, 1.7),
            SHADOW,
            0.95,
        );
    }
    paint.glow((tip, nose_end + 0.5), (nose + 2.0, 2.6), SHADOW, 0.4);
    paint.glow((tip, nose_end - 3.5), (nose * 0.7, 4.0), 0xFFEEE0, 0.35);
    paint.oval((middle, mouth_at + 0.3), (mouth, lip), lips);
    let smile = any(-0.1, 0.6);
    paint.shape((middle, mouth_at), (mouth + 0.5, 3.0), SHADOW, |at| {
        (0.22 - (at.y + smile * (at.x * at.x - 0.4)).abs()) * 5.0
    });
    paint.canvas.pixels
}
