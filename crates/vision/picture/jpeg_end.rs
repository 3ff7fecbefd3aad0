//! Tells a JPEG file that only lacks its end marker from one that was cut off.
//!
//! Some phones write data of their own in the marker's place. Decoders cannot be asked, since they invent
//! the pixels that a file lacks.

use std::borrow::Cow;

use jpeg_decoder::Decoder;

const START_OF_SCAN: u8 = 0xDA;
const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];
/// A byte of ones, as a scan writes it. No Huffman code is all ones, so a decoder that reads on into these fails.
const ONES: [u8; 2] = [0xFF, 0x00];
const COEFFICIENTS: usize = 64;

/// The file with an end marker, or `None` if pixels are missing.
pub fn whole(bytes: &[u8]) -> Option<Cow<'_, [u8]>> {
    let (scans, rest) = bytes.split_at(end_of_scans(bytes)?);
    if rest.starts_with(&END_OF_IMAGE) {
        return Some(bytes.into());
    }
    // A download that stopped may leave zeros, which decode as pixels. They count only if the last is needed.
    let zeros = scans.iter().rev().take_while(|&&byte| byte == 0).count();
    let without = |count: usize| closed(&scans[..scans.len() - count]);
    let file = match zeros {
        0 | 1 => without(0),
        _ => without(zeros - 1).or_else(|| without(0).filter(|_| without(1).is_none())),
    };
    file.map(Cow::Owned)
}

/// Where the end marker is, or else where the last scan that the picture needs ends.
fn end_of_scans(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut coefficients_due) = (2, usize::MAX);
    while coefficients_due > 0 {
        let (marker, length) = match *bytes.get(at..)? {
            [0xFF, 0xD9, ..] => break,
            [0xFF, marker @ 0xC0..=0xFE, high, low, ..] => {
                (marker, u16::from_be_bytes([high, low]))
            }
            _ => {
                at += 1;
                continue;
            }
        };
        // Segments are skipped by their length, because an embedded thumbnail has markers of its own.
        let segment = bytes.get(at + 4..at + 2 + usize::from(length))?;
        at += 2 + usize::from(length);
        match (marker, segment) {
            (0xC0..=0xC2, &[_, _, _, _, _, channels, ..]) => {
                coefficients_due = COEFFICIENTS * usize::from(channels);
            }
            (START_OF_SCAN, &[channels, .., first, last, bits]) => {
                at += length_of_scan(&bytes[at..]);
                // A progressive file sends each coefficient in several scans, and its lowest bit last.
                if bits & 0x0F == 0 {
                    let band = (usize::from(last) + 1).saturating_sub(first.into());
                    coefficients_due =
                        coefficients_due.saturating_sub(band * usize::from(channels));
                }
            }
            _ => {}
        }
    }
    Some(at)
}

/// Up to the first marker that is not a restart. The file may end halfway through that marker.
fn length_of_scan(data: &[u8]) -> usize {
    let is_marker = |pair: &[u8]| pair[0] == 0xFF && !matches!(pair[1], 0 | 0xD0..=0xD7 | 0xFF);
    let cut_marker = usize::from(data.last() == Some(&0xFF));
    data.windows(2)
        .position(is_marker)
        .unwrap_or(data.len() - cut_marker)
}

/// The scans with an end marker, if they reach the last pixel.
fn closed(scans: &[u8]) -> Option<Vec<u8>> {
    let mut file = [scans, &ONES.repeat(64), &END_OF_IMAGE].concat();
    let mut decoder = Decoder::new(file.as_slice());
    // The smallest scale still reads every code.
    decoder.scale(1, 1).ok()?;
    decoder.decode().ok()?;
    file.splice(scans.len().., END_OF_IMAGE);
    Some(file)
}
