use std::io::Cursor;

use image::{
    DynamicImage, ImageEncoder, ImageFormat, Rgb, Rgba, RgbaImage, codecs::jpeg::JpegEncoder,
};

use super::*;

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];
const BLACK: [u8; 3] = [0, 0, 0];
const UPRIGHT: [[u8; 3]; 4] = [RED, GREEN, BLUE, BLACK];
/// The upright quarters, 96 by 64, stored on their side with a rotation to apply.
const HEIC: &[u8] = include_bytes!("quarters.heic");

/// Top left, top right, bottom left, bottom right.
fn quarters(colours: [[u8; 3]; 4], width: u32, height: u32) -> DynamicImage {
    let colour = |x, y| Rgb(colours[(2 * (2 * y / height) + 2 * x / width) as usize]);
    RgbImage::from_fn(width, height, colour).into()
}

fn file(picture: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn one_of_each_format() -> Vec<Vec<u8>> {
    let formats = [ImageFormat::Jpeg, ImageFormat::Png, ImageFormat::WebP];
    let mut files = formats
        .map(|format| file(&quarters(UPRIGHT, 96, 64), format))
        .to_vec();
    files.push(HEIC.to_vec());
    files
}

fn jpeg_with_exif(picture: &DynamicImage, orientation: u8, trailer: &[u8]) -> Vec<u8> {
    let mut exif = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0".to_vec();
    exif.extend([orientation, 0, 0, 0, 0, 0, 0, 0]);
    exif.extend(trailer);
    let mut bytes = Vec::new();
    let mut encoder = JpegEncoder::new(&mut bytes);
    encoder.set_exif_metadata(exif).unwrap();
    picture.write_with_encoder(encoder).unwrap();
    bytes
}

fn read(jpeg: &[u8]) -> RgbImage {
    image::load_from_memory_with_format(jpeg, ImageFormat::Jpeg)
        .unwrap()
        .into_rgb8()
}

fn assert_upright(bytes: &[u8]) {
    let picture = read(&prepare(bytes).unwrap().jpeg);
    assert_eq!(picture.dimensions(), (96, 64));
    let seen = [(24, 16), (72, 16), (24, 48), (72, 48)].map(|(x, y)| {
        picture
            .get_pixel(x, y)
            .0
            .map(|level| if level > 127 { 255 } else { 0 })
    });
    assert_eq!(seen, UPRIGHT);
}

fn refusal_of(bytes: &[u8]) -> String {
    prepare(bytes).err().unwrap().to_string()
}

#[test]
fn every_format_is_recognised_by_content() {
    for bytes in one_of_each_format() {
        assert_upright(&bytes);
    }
}

#[test]
fn all_eight_orientations_come_out_upright() {
    let stored = [
        (1, [RED, GREEN, BLUE, BLACK]),
        (2, [GREEN, RED, BLACK, BLUE]),
        (3, [BLACK, BLUE, GREEN, RED]),
        (4, [BLUE, BLACK, RED, GREEN]),
        (5, [RED, BLUE, GREEN, BLACK]),
        (6, [GREEN, BLACK, RED, BLUE]),
        (7, [BLACK, GREEN, BLUE, RED]),
        (8, [BLUE, RED, BLACK, GREEN]),
    ];
    for (orientation, colours) in stored {
        let (width, height) = if orientation < 5 { (96, 64) } else { (64, 96) };
        assert_upright(&jpeg_with_exif(
            &quarters(colours, width, height),
            orientation,
            b"",
        ));
    }
}

#[test]
fn no_metadata_survives() {
    let mut bytes = jpeg_with_exif(&quarters(UPRIGHT, 96, 64), 1, b"home address");
    bytes.extend(b"home address");
    let picture = prepare(&bytes).unwrap();
    for kept in [picture.jpeg, picture.thumbnail] {
        let text = String::from_utf8_lossy(&kept);
        assert!(!text.contains("Exif") && !text.contains("home address"));
    }
}

#[test]
fn transparency_becomes_white() {
    let clear = RgbaImage::from_pixel(16, 16, Rgba([0, 0, 0, 0]));
    let picture = prepare(&file(&clear.into(), ImageFormat::Png)).unwrap();
    assert!(read(&picture.jpeg).iter().all(|level| *level > 250));
}

#[test]
fn large_pictures_shrink_and_keep_their_shape() {
    for (width, height, kept) in [(3000, 30, 24), (6000, 60, 24), (9000, 1, 1)] {
        let picture = prepare(&file(&quarters(UPRIGHT, width, height), ImageFormat::Png)).unwrap();
        assert_eq!(read(&picture.jpeg).dimensions(), (2400, kept));
        assert_eq!(read(&picture.thumbnail).width(), 320);
    }
}

#[test]
fn oversized_files_are_refused_from_the_header() {
    assert!(matches!(
        prepare(&vec![0; MAX_BYTES + 1]),
        Err(Error::TooLarge(_))
    ));

    let mut bytes = file(&quarters(UPRIGHT, 96, 64), ImageFormat::Jpeg);
    let frame = bytes
        .windows(2)
        .position(|pair| pair == [0xFF, 0xC0])
        .unwrap();
    bytes[frame + 5..frame + 9].copy_from_slice(&[10_001_u16.to_be_bytes(); 2].concat());
    assert!(refusal_of(&bytes).contains("100 megapixels"));
}

#[test]
fn other_files_are_refused_in_plain_words() {
    assert!(refusal_of(b"").contains("No picture arrived"));
    assert!(refusal_of(b"%PDF-1.7").contains("PDF is damaged"));
    assert!(refusal_of(b"<svg></svg>").contains("not a picture"));
    assert!(refusal_of(b"GIF89a\x01\0\x01\0").contains("not a picture"));
}

#[test]
fn cut_off_files_are_refused() {
    let mut files = one_of_each_format();
    files.push(jpeg_with_exif(
        &quarters(UPRIGHT, 96, 64),
        1,
        b"\xFF\xDA\xFF\xD9",
    ));
    for bytes in files {
        // The HEIC file ends in metadata, whose loss harms no pixel.
        let metadata = bytes.windows(4).rposition(|word| word == b"Exif");
        let end = metadata.filter(|_| bytes == HEIC).unwrap_or(bytes.len());
        for length in [20, end / 2, end - 30] {
            assert!(refusal_of(&bytes[..length]).contains("damaged"));
        }
    }
}

#[test]
fn corruption_gives_a_picture_or_a_refusal() {
    let mut seed = 7_u64;
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % limit
    };
    for original in one_of_each_format() {
        for _ in 0..40 {
            let mut bytes = original.clone();
            for _ in 0..3 {
                bytes[below(original.len())] = below(256) as u8;
            }
            match prepare(&bytes) {
                Ok(picture) => assert!(read(&picture.jpeg).width() <= LONG_SIDE),
                Err(error) => assert!(error.to_string().contains("picture"), "{error}"),
            }
        }
    }
}

#[test]
fn a_large_picture_is_reduced_early_and_comes_out_the_same() {
    let large = quarters(UPRIGHT, 4 * LONG_SIDE + 8, 640);
    let (jpeg, png) = (
        file(&large, ImageFormat::Jpeg),
        file(&large, ImageFormat::Png),
    );
    let cost = |file| picture::bytes_to_decode(file, LONG_SIDE);
    assert!(cost(&jpeg) * 15 < cost(&png));
    for (file, size) in [
        (jpeg.clone(), (LONG_SIDE, 160)),
        (png, (LONG_SIDE, 160)),
        (jpeg_with_exif(&large, 5, b""), (160, LONG_SIDE)),
    ] {
        let pixels = read(&prepare(&file).unwrap().jpeg);
        assert_eq!(pixels.dimensions(), size);
        let [red, green, blue] = pixels.get_pixel(size.0 / 4, size.1 / 4).0;
        assert!(red > 240 && green.max(blue) < 15);
    }
}
