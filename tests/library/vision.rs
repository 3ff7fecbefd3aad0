//! The models, on specimens and on the public photos.

use std::{collections::HashMap, path::Path, sync::LazyLock};

use chrono::Utc;
use countersign::platform::media::picture::prepare;
use countersign::vision::{
    CheckName, Fingerprint, Models, RgbImage, Verdict,
    document::{self, FieldName::*, Kind, Reading},
    face::{self, MATCH, SEARCH},
    liveness::{self, Turn},
    picture,
    specimen::{self, Holder, LOOKS, Side},
};
use image::{ImageEncoder, Rgb, imageops};

use crate::specimens::{model_folder, shared};

static MODELS: LazyLock<Models> = LazyLock::new(|| Models::open(&model_folder()).unwrap());

fn holder(kind: Kind, seed: u64) -> Holder {
    Holder::invent(kind, seed, Utc::now().date_naive())
}

fn passport() -> RgbImage {
    specimen::document(Kind::Passport, Side::Front, &holder(Kind::Passport, 1))
}

fn read(pictures: &[RgbImage]) -> Reading {
    let pages: Vec<_> = pictures
        .iter()
        .map(|picture| document::examine(&MODELS, picture).unwrap())
        .collect();
    document::interpret(&pages.iter().collect::<Vec<_>>(), Utc::now().date_naive())
}

fn failed(reading: &Reading) -> Vec<CheckName> {
    reading
        .checks
        .iter()
        .filter(|check| check.status == Verdict::Failed)
        .map(|check| check.name)
        .collect()
}

fn open(path: &Path) -> RgbImage {
    picture::decode(&std::fs::read(path).unwrap()).unwrap()
}

fn rows(path: &Path) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(path)
        .unwrap()
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

#[test]
fn every_kind_of_specimen_is_read_from_a_poor_photo_any_way_round() {
    let kinds = [
        Kind::Passport,
        Kind::DriverLicence,
        Kind::NationalIdCard,
        Kind::VoterId,
        Kind::Trn,
        Kind::Visa,
        Kind::ResidencePermit,
    ];
    for (kind, seed) in kinds.into_iter().zip(40..) {
        let holder = holder(kind, seed).named("Marcia Ann Ellington");
        let photo = |side| {
            let worn = picture::decode(
                &specimen::worn(&specimen::document(kind, side, &holder), seed).unwrap(),
            )
            .unwrap();
            (0..seed % 4).fold(worn, |photo, _| imageops::rotate90(&photo))
        };
        let sides = [Side::Front, Side::Back]
            .into_iter()
            .take(1 + usize::from(specimen::has_back(kind)));
        let reading = read(&sides.map(photo).collect::<Vec<_>>());
        assert_eq!(
            (reading.kind, reading.full_name().as_deref()),
            (Some(kind), Some("MARCIA ANN ELLINGTON"))
        );
        assert_eq!(
            reading.text(IdNumber).unwrap().replace('-', ""),
            holder.number.replace('-', ""),
            "{kind:?}"
        );
        assert_eq!(reading.date(DateOfBirth), Some(holder.born), "{kind:?}");
        assert_eq!(
            reading.date(ExpirationDate),
            (kind != Kind::Trn).then_some(holder.expires),
            "{kind:?}"
        );
        assert_eq!(
            (failed(&reading), reading.is_specimen),
            (vec![], true),
            "{kind:?}"
        );
        if kind == Kind::DriverLicence {
            assert_eq!(
                reading.text(ControlNumber),
                Some(holder.control_number.as_str())
            );
            assert_eq!(
                (reading.date(FirstIssueDate), reading.text(Parish)),
                (Some(holder.first_issued), Some(holder.parish.as_str()))
            );
        }
    }
}

#[test]
fn print_that_was_changed_no_longer_agrees_with_the_zone() {
    let older = Holder {
        born: "1950-01-20".parse().unwrap(),
        ..holder(Kind::Passport, 1)
    };
    let mut forged = passport();
    let print = imageops::crop_imm(
        &specimen::document(Kind::Passport, Side::Front, &older),
        0,
        0,
        1050,
        540,
    )
    .to_image();
    imageops::replace(&mut forged, &print, 0, 0);
    let reading = read(&[forged]);
    assert_eq!(failed(&reading), [CheckName::ZoneAgainstPrint]);
    assert_eq!(reading.fields[&DateOfBirth].offers, ["1950-01-20"]);
}

#[test]
fn blur_glare_and_smallness_each_fail_their_own_check() {
    let mut shining = passport();
    for (x, y, pixel) in shining.enumerate_pixels_mut() {
        let distance = (x as f32 - 800.0).hypot(y as f32 - 230.0);
        pixel.0 = pixel
            .0
            .map(|value| value.saturating_add(((150.0 - distance) * 6.0) as u8));
    }
    assert_eq!(failed(&read(&[shining])), [CheckName::Glare]);
    assert!(failed(&read(&[imageops::fast_blur(&passport(), 3.2)])).contains(&CheckName::Blur));
    assert_eq!(
        failed(&read(&[picture::reduced(&passport(), 380).unwrap()])),
        [CheckName::Size]
    );
}

#[test]
fn a_blank_picture_gives_no_value() {
    for size in [(1, 1), (3000, 2), (800, 600)] {
        let blank = RgbImage::from_pixel(size.0, size.1, Rgb([200; 3]));
        assert!(document::examine(&MODELS, &blank).unwrap().is_blank());
        assert!(face::find(&MODELS, &blank).unwrap().is_none());
    }
}

#[test]
fn one_photo_under_each_exif_orientation_gives_one_verdict() {
    let upright = specimen::selfie(&holder(Kind::Passport, 2), 0.3);
    let known = face::find(&MODELS, &upright).unwrap().unwrap();
    for (tag, undone) in (1..=8).zip([1, 2, 3, 4, 5, 8, 7, 6]) {
        let mut stored = image::DynamicImage::from(upright.clone());
        stored.apply_orientation(image::metadata::Orientation::from_exif(undone).unwrap());
        let mut jpeg = Vec::new();
        let mut encoder = image::codecs::jpeg::JpegEncoder::new(&mut jpeg);
        let exif = [
            b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0".as_slice(),
            &[tag, 0, 0, 0, 0, 0, 0, 0],
        ]
        .concat();
        encoder.set_exif_metadata(exif).unwrap();
        encoder
            .write_image(
                stored.as_bytes(),
                stored.width(),
                stored.height(),
                stored.color().into(),
            )
            .unwrap();
        let kept = picture::decode(&prepare(&jpeg).unwrap().jpeg).unwrap();
        assert!(
            Fingerprint::of(&kept).is_same_picture(&Fingerprint::of(&upright)),
            "orientation {tag}"
        );
        assert!(
            face::find(&MODELS, &kept)
                .unwrap()
                .unwrap()
                .vector
                .similarity(&known.vector)
                > 0.9
        );
    }
}

#[test]
fn a_copy_is_known_again_but_another_persons_card_is_not() {
    let copy = picture::jpeg(&picture::reduced(&passport(), 700).unwrap(), 60).unwrap();
    let other = specimen::document(Kind::Passport, Side::Front, &holder(Kind::Passport, 17));
    let own = Fingerprint::of(&passport());
    assert!(own.is_same_picture(&Fingerprint::of(&picture::decode(&copy).unwrap())));
    assert!(!own.is_same_picture(&Fingerprint::of(&other)));
}

#[test]
fn a_search_tells_the_drawn_faces_apart() {
    let vector = |seed| {
        face::find(
            &MODELS,
            &specimen::selfie(&holder(Kind::Passport, seed), 0.0),
        )
        .unwrap()
        .unwrap()
        .vector
    };
    let vectors: Vec<_> = (0..LOOKS.len() as u64).map(vector).collect();
    for (at, one) in vectors.iter().enumerate() {
        assert!(
            vectors[..at]
                .iter()
                .all(|other| one.similarity(other) < SEARCH),
            "face {at}"
        );
    }
}

#[test]
fn every_drawn_face_can_make_the_head_turns() {
    let turns = [Turn::Left, Turn::Right, Turn::Left, Turn::Right];
    let faults = (0..LOOKS.len() as u64).filter_map(|seed| {
        let seen = |turn| {
            face::find(
                &MODELS,
                &specimen::selfie(&holder(Kind::Passport, seed), turn),
            )
            .unwrap()
        };
        let judgement = liveness::judge(
            &seen(0.0).unwrap(),
            &[1.0, -1.0, 0.85, -0.85].map(seen),
            turns,
        );
        (!judgement.is_live()).then_some((seed, judgement.evidence))
    });
    assert_eq!(faults.collect::<Vec<_>>(), []);
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_labelled_documents_are_read() {
    let folder = shared("documents");
    let mut wrong = Vec::new();
    for label in rows(&folder.join("expected.csv")) {
        let reading = read(&[open(&folder.join(&label["file"]))]);
        let fields = [IdNumber, DateOfBirth, ExpirationDate]
            .map(|name| reading.text(name).unwrap_or_default());
        let is_right = reading.full_name()
            == Some(format!("{} {}", label["givenNames"], label["lastName"]))
            && fields == ["idNumber", "dateOfBirth", "expirationDate"].map(|name| &label[name])
            && (reading.kind == Some(Kind::Visa)) == (label["visa"] == "yes");
        wrong.extend((!is_right).then(|| label["file"].clone()));
    }
    assert!(wrong.len() <= 1, "{wrong:?}");

    assert!(failed(&read(&[open(&folder.join("0_id-esp.png"))])).contains(&CheckName::CheckDigits));
    assert!(read(&[open(&folder.join("pdf-with-none.pdf"))]).is_empty());
    let two_portraits = open(&folder.join("100_pass-cze.jpg"));
    let portrait = document::examine(&MODELS, &two_portraits)
        .unwrap()
        .portrait(&MODELS, &two_portraits)
        .unwrap()
        .unwrap();
    assert!(
        portrait.place.0.iter().all(|[x, _]| *x < 0.4),
        "the large one is on the left"
    );
}

#[test]
#[ignore = "needs ../shared/data"]
fn real_faces_match_their_own_and_no_strangers() {
    let folder = shared("faces");
    let find = |file: &str| {
        face::find(&MODELS, &open(&folder.join(file)))
            .unwrap()
            .unwrap()
    };
    let faces: Vec<_> = rows(&folder.join("people.csv"))
        .into_iter()
        .map(|row| (find(&row["file"]), row))
        .collect();
    for (at, (one, label)) in faces.iter().enumerate() {
        for (other, other_label) in &faces[..at] {
            assert_eq!(
                one.vector.similarity(&other.vector) >= MATCH,
                label["person"] == other_label["person"],
                "{label:?} {other_label:?}"
            );
        }
    }
    assert_eq!(find("couple.jpg").people, 2);
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_real_photo_that_is_turned_before_the_camera_is_not_live() {
    let folder = shared("faces");
    for file in ["img17.jpg", "img20.jpg", "img25.jpg"] {
        let photo = picture::reduced(&open(&folder.join(file)), 400)
            .unwrap_or_else(|| open(&folder.join(file)));
        let (width, height) = (photo.width() as f32, photo.height() as f32);
        let seen = |degrees: f32| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            let turned = RgbImage::from_fn(photo.width(), photo.height(), |x, y| {
                let (x, y) = (x as f32 - width / 2.0, y as f32 - height / 2.0);
                let depth = 600.0 / (600.0 * cos - x * sin);
                imageops::interpolate_bilinear(
                    &photo,
                    x * depth + width / 2.0,
                    y * depth * cos + height / 2.0,
                )
                .unwrap_or(Rgb([0; 3]))
            });
            face::find(&MODELS, &turned).unwrap()
        };
        for degrees in [25.0, -25.0, 45.0, -45.0] {
            let frames = [degrees, -degrees, degrees, -degrees].map(seen);
            let judgement = liveness::judge(
                &seen(0.0).unwrap(),
                &frames,
                [Turn::Left, Turn::Right, Turn::Left, Turn::Right],
            );
            assert!(
                frames.iter().all(Option::is_some) && !judgement.is_live(),
                "{file} at {degrees}"
            );
        }
    }
}
