//! The piece of a picture that a field was read from, to show beside that field.

use countersign::platform::media::{MediaLink, Side};
use countersign::verification::reports::ReportView;
use countersign::vision::document::Field;
use leptos::prelude::*;

/// Whether the field was read from this picture.
pub fn is_source(picture: &MediaLink, field: &Field) -> bool {
    !picture.merged && [Side::Front, Side::Back].get(field.page) == Some(&picture.side)
}

/// The browser turns and clips the whole picture, which the page has loaded anyway.
pub fn crop(report: &ReportView, field: &Field) -> Option<AnyView> {
    let mut pictures = report.summary.media.iter();
    let url = pictures
        .find(|picture| is_source(picture, field))?
        .path()
        .to_owned();
    let sizes = &report.internal.as_ref()?.analysis.picture_sizes;
    let [width, height] = sizes.get(field.page)?.map(|side| side as f32);
    let corners = field.place.0.map(|[x, y]| [x * width, y * height]);
    let Upright {
        size: [length, depth],
        matrix,
    } = Upright::of(corners)?;
    let transform = format!("matrix({})", matrix.map(|term| term.to_string()).join(" "));
    let crop = view! {
        <svg class="field-crop" aria-hidden="true" viewBox=format!("0 0 {length} {depth}") preserveAspectRatio="xMinYMid">
            <svg width=length height=depth>
                <image href=url width=width height=height transform=transform />
            </svg>
        </svg>
    };
    Some(crop.into_any())
}

/// The map that lays a line of text level, with its first corner at the origin.
struct Upright {
    size: [f32; 2],
    /// In the order of SVG's `matrix()`.
    matrix: [f32; 6],
}

impl Upright {
    /// `corners` run clockwise from where the text begins. `None` if they enclose nothing.
    fn of([[x, y], right, _, below]: [[f32; 2]; 4]) -> Option<Self> {
        let [along, down] = [right, below].map(|corner| [corner[0] - x, corner[1] - y]);
        let size @ [length, depth] = [along, down].map(|[x, y]| x.hypot(y));
        let area = along[0] * down[1] - along[1] * down[0];
        let [a, c] = [down[1], -down[0]].map(|term| term * length / area);
        let [b, d] = [-along[1], along[0]].map(|term| term * depth / area);
        (area >= 1.0).then_some(Self {
            size,
            matrix: [a, b, c, d, -(a * x + c * y), -(b * x + d * y)],
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_at_any_angle_is_laid_level() {
        let level = [[0.0, 0.0], [200.0, 0.0], [200.0, 30.0], [0.0, 30.0]];
        for degrees in (0..360u16).step_by(15) {
            let (sin, cos) = f32::from(degrees).to_radians().sin_cos();
            let turned = level.map(|[x, y]| [500.0 + x * cos - y * sin, 400.0 + x * sin + y * cos]);
            let [a, b, c, d, e, f] = Upright::of(turned).unwrap().matrix;
            for ([x, y], [to_x, to_y]) in turned.into_iter().zip(level) {
                let miss = (a * x + c * y + e - to_x).hypot(b * x + d * y + f - to_y);
                assert!(miss < 0.01, "{degrees}°: {miss}");
            }
        }
        assert!(Upright::of([[5.0, 5.0]; 4]).is_none());
    }
}
