//! Files that end oddly, or use a rare part of their format.

use countersign_vision::RgbImage;
use countersign_vision::picture::{self, Fault};

/// 64 by 48 pixels, with restart markers.
const PROGRESSIVE: &[u8] = include_bytes!("progressive.jpg");
const TRAILER: &[u8] = b"\0\0\x01\x0A\x0E\0\0\0Taken1700000000000";

fn pattern() -> RgbImage {
    RgbImage::from_fn(160, 120, |x, y| {
        [x, 2 * y, x * y * 7].map(|level| level as u8).into()
    })
}

fn jpegs() -> [Vec<u8>; 2] {
    [picture::jpeg(&pattern(), 80).unwrap(), PROGRESSIVE.into()]
}

#[test]
fn a_jpeg_that_lacks_only_its_end_marker_is_read() {
    for file in jpegs() {
        let scans = &file[..file.len() - 2];
        let second_picture = [TRAILER, &file].concat();
        for ending in [&[], &[0xFF][..], TRAILER, &[0; 900], &second_picture] {
            // A short side makes the decoder reduce the picture as it reads.
            for side in [u32::MAX, 24] {
                assert_eq!(
                    picture::decode_within(&[scans, ending].concat(), side).unwrap(),
                    picture::decode_within(&file, side).unwrap()
                );
            }
        }
    }
}

#[test]
fn a_jpeg_that_is_cut_off_anywhere_is_refused() {
    for file in jpegs() {
        let last_scan = file.windows(2).rposition(|pair| pair == [0xFF, 0xDA]);
        for length in (20..file.len() - 8).step_by(37).chain(last_scan) {
            for ending in [&[][..], &[0; 20_000]] {
                let refusal = picture::decode(&[&file[..length], ending].concat()).err();
                assert_eq!(refusal, Some(Fault::Damaged), "{length} of {}", file.len());
            }
        }
        let with_trailer = [&file[..file.len() * 9 / 10], TRAILER].concat();
        assert_eq!(picture::decode(&with_trailer).err(), Some(Fault::Damaged));
    }
}

#[test]
fn a_png_may_lack_its_end_chunk_but_no_more() {
    let file = picture::png(&pattern()).unwrap();
    let without = |count: usize| picture::decode(&file[..file.len() - count]);
    assert_eq!(without(12), Ok(pattern()));
    for count in (17..file.len() - 20).step_by(211) {
        assert_eq!(without(count).err(), Some(Fault::Damaged), "{count}");
    }
}

#[test]
fn a_ten_bit_heic_is_read() {
    let read = picture::decode(include_bytes!("ten-bit-420.heic")).unwrap();
    let levels = read.get_pixel(40, 20).0.into_iter().zip([160, 100, 90]);
    assert!(
        levels
            .map(|(read, drawn)| read.abs_diff(drawn))
            .all(|off| off < 10)
    );
}

#[test]
fn a_sound_file_that_cannot_be_decoded_is_called_unsupported() {
    let mut arithmetic = picture::jpeg(&pattern(), 80).unwrap();
    let frame = arithmetic.windows(2).position(|pair| pair == [0xFF, 0xC0]);
    arithmetic[frame.unwrap() + 1] = 0xC9;
    for file in [include_bytes!("ten-bit-422.heic").as_slice(), &arithmetic] {
        let refusal = picture::decode(file).unwrap_err().to_string();
        assert!(
            refusal.contains("unsupported. Save it as a JPEG"),
            "{refusal}"
        );
    }
}
