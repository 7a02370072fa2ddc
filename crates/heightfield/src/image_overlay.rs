//! A user's image, such as a map, laid over the land (the thesis, 3.4).

use std::io::Cursor;
use std::sync::Arc;

use glam::{DVec2, Vec2, Vec4};
use image::imageops::{self, FilterType};
use image::{ImageReader, RgbaImage};
use orograph_draw::{LookSettings, Rgb};
use orograph_layout::Layout;
use orograph_stage::StageError;

/// Larger images are scaled down to this, which every graphics device can hold.
const LONGEST_SIDE: u32 = 8192;

/// An image and where it lies.
#[derive(Debug, Clone)]
pub struct ImageOverlay {
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// The sRGB and alpha bytes of the image, top row first, and then of each halving of it.
    pub mipmaps: Vec<Vec<u8>>,
    /// Its lower left and upper right corner in the layout.
    pub corners: [Vec2; 2],
    /// Whether it goes all around the globe, and so goes on past its sides.
    pub wraps: bool,
    /// The bytes of the image's file.
    pub file: Arc<[u8]>,
}

impl ImageOverlay {
    /// Loads `look.image`, if it is set. `stored` stands in for the file.
    pub fn new(
        settings: &LookSettings,
        layout: &Layout,
        stored: Option<&Arc<[u8]>>,
    ) -> Result<Option<Self>, StageError> {
        if settings.image.is_empty() {
            return Ok(None);
        }
        let (corners, wraps) = corners(&settings.image_bounds, layout)?;
        let load = || {
            let file = stored.cloned().map_or_else(|| std::fs::read(&settings.image).map(Arc::from), Ok)?;
            ImageReader::new(Cursor::new(&file)).with_guessed_format()?.decode().map(|image| (image, file))
        };
        let (mut image, file) = load().map_err(|error| {
            StageError::setting(
                "look.image",
                format!("cannot read {}: {error}", settings.image),
                "give the path of a PNG or JPEG file",
            )
        })?;
        if image.width().max(image.height()) > LONGEST_SIDE {
            image = image.resize(LONGEST_SIDE, LONGEST_SIDE, FilterType::Triangle);
        }
        let size = [image.width(), image.height()];
        let halve = |image: &RgbaImage| {
            let (width, height) = image.dimensions();
            (width.max(height) > 1)
                .then(|| imageops::thumbnail(image, (width / 2).max(1), (height / 2).max(1)))
        };
        let mipmaps =
            std::iter::successors(Some(image.into_rgba8()), halve).map(RgbaImage::into_raw).collect();
        Ok(Some(Self { size, mipmaps, corners, wraps, file }))
    }

    /// The light and the alpha of the image at a point of the layout, averaged over about `grain`.
    pub(crate) fn color_at(&self, point: Vec2, grain: f32) -> Vec4 {
        let [low, high] = self.corners;
        let mut place = (point - low) / (high - low);
        place.x = if self.wraps { place.x.rem_euclid(1.0) } else { place.x };
        let halvings =
            ((grain * self.size[0] as f32 / (high.x - low.x)).log2() as usize).min(self.mipmaps.len() - 1);
        let [width, height] = self.size.map(|side| (side >> halvings).max(1));
        let image =
            image::ImageBuffer::<image::Rgba<u8>, _>::from_raw(width, height, &self.mipmaps[halvings][..]);
        let pixel = image.and_then(|image| imageops::sample_bilinear(&image, place.x, 1.0 - place.y));
        pixel.map_or(Vec4::ZERO, |image::Rgba([red, green, blue, alpha])| {
            Rgb([red, green, blue]).linear().extend(f32::from(alpha) / 255.0)
        })
    }
}

/// The corners of the image, and whether it wraps.
fn corners(bounds: &[String], layout: &Layout) -> Result<([Vec2; 2], bool), StageError> {
    let refuse = |problem: &str, remedy: &str| StageError::setting("look.image_bounds", problem, remedy);
    if bounds.is_empty() {
        return Ok(([Vec2::NEG_ONE, Vec2::ONE], false));
    }
    let frame = layout.frame.ok_or_else(|| {
        refuse("only a given layout has coordinates", "add --layout given, or leave the bounds empty")
    })?;
    let malformed = || {
        refuse(
            "these are not the four sides of a box",
            "give west, south, east and north, as in -125,24,-66,50",
        )
    };
    let numbers: Vec<f64> =
        bounds.iter().map(|text| text.parse().map_err(|_| malformed())).collect::<Result<_, _>>()?;
    let [west, south, east, north] = numbers[..] else { return Err(malformed()) };
    let [low, high] = frame.place_box(DVec2::new(west, south), DVec2::new(east, north));
    let wraps = frame.is_geographic() && (east - west - 360.0).abs() < 0.5;
    if low.cmplt(high).all() && (high - low).is_finite() {
        Ok(([low, high], wraps))
    } else {
        Err(malformed())
    }
}
