//! A card as a phone sees it: on a desk, at an angle, and now and then badly.

use countersign_vision::RgbImage;
use countersign_vision::document::{self, FieldName::*, Flaw, Kind, Page, Reading};
use countersign_vision::specimen::{self, Holder, Side};
use image::imageops;

use crate::{MODELS, TODAY};

const SIZE: (u32, u32) = (1300, 1500);

struct Pose {
    centre: (f32, f32),
    width: f32,
    degrees: f32,
}

const GOOD: Pose = Pose {
    centre: (650.0, 750.0),
    width: 900.0,
    degrees: 12.0,
};

fn holder() -> Holder {
    Holder::invent(Kind::DriverLicence, 7, TODAY).named("Marcia Ann Ellington")
}

fn side(side: Side) -> RgbImage {
    specimen::document(Kind::DriverLicence, side, &holder())
}

impl Pose {
    /// The point of the card that a point of the photo shows, in fractions of the card. Its top is the farther edge.
    fn on_card(&self, card: &RgbImage, x: f32, y: f32) -> (f32, f32) {
        let (sin, cos) = self.degrees.to_radians().sin_cos();
        let (x, y) = (
            (x - self.centre.0) / self.width,
            (y - self.centre.1) / self.width,
        );
        let (x, y) = (x * cos + y * sin, y * cos - x * sin);
        let (nearness, aspect) = (1.0 + 0.2 * y, card.width() as f32 / card.height() as f32);
        (0.5 + x / nearness, 0.5 + aspect * y / nearness)
    }

    /// The desk has planks, whose edges are as straight as the card's.
    fn photo(&self, card: &RgbImage) -> RgbImage {
        RgbImage::from_fn(SIZE.0, SIZE.1, |x, y| {
            let (across, down) = self.on_card(card, x as f32, y as f32);
            let plank = (x / 170 * 37 % 60) as u8;
            imageops::sample_bilinear(card, across, down)
                .unwrap_or([110 + plank, 80 + plank, 50].into())
        })
    }
}

fn read(photo: &RgbImage) -> (Page, Reading) {
    let page = document::examine(&MODELS, photo).unwrap();
    let reading = document::interpret(&[&page], TODAY);
    (page, reading)
}

fn flaw_of_front(photo: &RgbImage) -> Option<Flaw> {
    let (page, reading) = read(photo);
    document::flaw_in(&page, &reading, Some(true))
}

#[test]
fn a_card_is_outlined_and_read_at_any_angle() {
    let card = side(Side::Front);
    for degrees in [12.0, 65.0, 200.0, 280.0] {
        let pose = Pose { degrees, ..GOOD };
        let (page, reading) = read(&pose.photo(&card));
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
        for ([x, y], (across, down)) in page.outline().unwrap().0.into_iter().zip(corners) {
            let found = pose.on_card(&card, x * SIZE.0 as f32, y * SIZE.1 as f32);
            assert!(
                (found.0 - across).hypot(found.1 - down) < 0.04,
                "{found:?} at {degrees}"
            );
        }
        assert_eq!(
            reading.full_name().unwrap(),
            "MARCIA ANN ELLINGTON",
            "{degrees}"
        );
        assert_eq!(reading.date(DateOfBirth), Some(holder().born), "{degrees}");
        assert_eq!(
            document::flaw_in(&page, &reading, Some(true)),
            None,
            "{degrees}"
        );
    }
}

#[test]
fn each_flaw_that_a_retake_can_cure_is_named() {
    let front = side(Side::Front);
    let flaws = [
        imageops::fast_blur(&GOOD.photo(&front), 3.5),
        Pose {
            width: 260.0,
            ..GOOD
        }
        .photo(&front),
        Pose {
            centre: (1060.0, 750.0),
            ..GOOD
        }
        .photo(&front),
        GOOD.photo(&side(Side::Back)),
        Pose {
            centre: (9000.0, 0.0),
            ..GOOD
        }
        .photo(&front),
    ];
    let expected = [
        Flaw::Blurred,
        Flaw::TooSmall,
        Flaw::CutOff,
        Flaw::WrongSide,
        Flaw::NoDocument,
    ];
    assert_eq!(flaws.each_ref().map(flaw_of_front), expected.map(Some));
}

#[test]
fn what_glare_leaves_of_a_name_is_marked_and_the_customer_is_told() {
    let mut photo = GOOD.photo(&side(Side::Front));
    let [x, y] = read(&photo).1.fields[&LastName].place.0[0];
    let (x, y) = (x * SIZE.0 as f32, y * SIZE.1 as f32);
    for (across, down, pixel) in photo.enumerate_pixels_mut() {
        if (across as f32 - x).hypot(down as f32 - y) < 70.0 {
            *pixel = [255; 3].into();
        }
    }
    let (page, reading) = read(&photo);
    let surname = reading.fields.get(&LastName);
    assert!(
        surname.is_none_or(|field| field.doubt.is_some()),
        "{surname:?}"
    );
    assert_eq!(
        document::flaw_in(&page, &reading, Some(true)),
        Some(Flaw::Glare)
    );
}

#[test]
fn a_sharp_card_whose_fields_cannot_be_read_goes_to_the_reviewer() {
    let mut card = side(Side::Front);
    let (_, reading) = read(&card);
    let paper = *card.get_pixel(card.width() / 2, card.height() - 12);
    for field in reading.fields.values() {
        let [[left, top], _, [right, bottom], _] = field.place.0;
        let (width, height) = (card.width() as f32, card.height() as f32);
        let patch = RgbImage::from_pixel(
            ((right - left) * width) as u32,
            ((bottom - top) * height) as u32,
            paper,
        );
        imageops::replace(
            &mut card,
            &patch,
            (left * width) as i64,
            (top * height) as i64,
        );
    }
    let (page, reading) = read(&GOOD.photo(&card));
    assert_eq!(reading.text(DateOfBirth), None);
    assert_eq!(document::flaw_in(&page, &reading, Some(true)), None);
}
