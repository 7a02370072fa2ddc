//! The numbers and flag bits that the shaders share with the CPU. Shaders import them from `orograph::constants`,
//! whose source is [`wgsl`].

macro_rules! constants {
    ($($(#[doc = $help:literal])+ $name:ident: $kind:ident = $value:expr;)*) => {
        $($(#[doc = $help])+ pub const $name: $kind = $value;)*

        /// The name and the value of each.
        pub const ALL: &[(&str, f64)] = &[$((stringify!($name), $name as f64)),*];

        /// The constants as a WGSL module.
        pub fn wgsl() -> String {
            let lines = [$(format!("const {}: {} = {:?};\n", stringify!($name), stringify!($kind), $name)),*];
            format!("#define_import_path orograph::constants\n{}", lines.concat())
        }
    };
}

constants! {
    /// The flag of a dot or line that fades in.
    ENTERS: u32 = 1;
    /// The flag of a dot or line that fades out.
    LEAVES: u32 = 2;
    /// The flag of a dot that stands for a closed cluster.
    IS_RING: u32 = 4;
    /// The flag of a line that has a direction.
    HAS_ARROWHEAD: u32 = 4;
    /// The flag of a line that runs beside one of the opposite direction.
    IS_PAIRED: u32 = 16;
    /// Such a line keeps this far to its right, in points, and half its width more.
    PAIR_GAP_PT: f32 = 1.8;
    /// The flag of a self-loop. Its `lift` is the radius of its node.
    IS_LOOP: u32 = 32;
    /// The radius of a self-loop on screen, as a share of its node's.
    LOOP_RADIUS: f32 = 0.95;
    /// How far its middle is to the left of its node's and above it, in radii of that.
    LOOP_OFFSET: f32 = 1.05;
    /// Its least opacity. It says something of its node, however many edges that has.
    LOOP_OPACITY: f32 = 0.7;
    /// It fades in from this radius of its node in points, up to twice that.
    LOOP_FROM_PT: f32 = 1.6;
    /// The flag of a dot or line that is dimmed while anything is selected.
    IS_DIMMED: u32 = 8;
    /// How much of a region's tint is lost on the peaks.
    PEAK_PALING: f32 = 0.6;
    /// A tint is divided by its brightest channel to this power, so that dark colours do not hide the relief.
    TINT_BRIGHTENING: f32 = 0.8;
    /// The level from which tints get paler.
    PEAK_FROM: f32 = 0.5;
    /// The flag of the last side of a cluster in a list of sides.
    IS_LAST_SIDE: u32 = 1 << 31;
    /// The width of a texture that holds a list.
    LIST_WIDTH: u32 = 8192;
    /// The bins of the sides of cells span this far from the origin along both axes.
    CELL_GRID_EXTENT: f32 = 1.25;
    /// The flag of a selected dot.
    HAS_HALO: u32 = 16;
    /// The bit of the flags from which one byte holds a dot's least radius, or a line's strength.
    BYTE_SHIFT: u32 = 8;
    /// The steps of that byte to a point of radius.
    RADIUS_STEPS: f32 = 4.0;
    /// The steps of that byte to the strength of one edge.
    STRENGTH_STEPS: f32 = 16.0;
    /// The bit of a line's flags from which they hold its random number.
    RANDOM_SHIFT: u32 = 16;

    /// A vertex of a line is at one of this many steps along it. The two steps past the last are its arrowhead.
    LINE_STEPS: u32 = 32;
    /// The bit of a vertex's code from which it holds the number of its line. Below are its step and its side.
    LINE_SHIFT: u32 = 7;

    /// The largest that a dot is drawn, in points, however near it is.
    LARGEST_RADIUS_PT: f32 = 13.0;
    /// A line longer than this on screen, in points, is drawn fainter. So every edge spends nearly the same ink, and
    /// those that only pass through the view do not bury the others.
    FULL_LENGTH_PT: f32 = 40.0;
    /// Lines get no fainter beyond this many full lengths, which is about across the view.
    LONGEST_LINE: f32 = 30.0;
    /// The power by which a line fades with its length.
    LENGTH_FALLOFF: f32 = 0.8;
    /// The power by which a line fades with its distance, beyond the foreground.
    DISTANCE_FALLOFF: f32 = 1.6;
    /// The greatest opacity of an accumulating edge.
    STRONGEST_LINE: f32 = 0.85;
    /// The power of its strength that lowers that limit for a link. Wide and solid, links would be a net over the land.
    HEAVY_LINK_FALLOFF: f32 = -0.35;
    /// A line fades while its ends move out to this many times the half size of the picture.
    OUT_OF_VIEW_REACH: f32 = 1.8;
    /// The share of its opacity that it loses on the way.
    OUT_OF_VIEW_FADING: f32 = 0.9;

    /// How far dots and lines are drawn in front of where they are, as a share of their distance, so that the mesh of the
    /// ground does not cut them where it is a little too high.
    GROUND_TOLERANCE: f32 = 0.012;
    /// The texels of each colour ramp of the ground.
    RAMP_WIDTH: u32 = 1024;
    /// The contour lines from the sea to the highest peak.
    CONTOURS_PER_PEAK: u32 = 20;
    /// One in this many contour lines is heavier.
    INDEX_CONTOUR: u32 = 4;
    /// The bit of a border's colour from which it holds the depth of its cluster.
    DEPTH_SHIFT: u32 = 24;
    /// The level below which the sea is transparent, in a picture that leaves it out.
    OPEN_SEA: f32 = -0.5;
    /// How far up the ramp the colour of a cliff is taken from.
    ROCK_SHIFT: f32 = 0.11;
    /// The slope at which rock begins to show.
    ROCK_FROM: f32 = 0.3;
    /// The slope at which all is rock.
    ROCK_TO: f32 = 1.8;
    /// The level below which the beach has no rock.
    BEACH_FROM: f32 = 0.03;
    /// The level above which the beach no longer hides any.
    BEACH_TO: f32 = 0.25;
    /// How far sunlight wraps around a slope that faces away.
    SUN_WRAP: f32 = 0.15;
    /// Multiplies the sunlight.
    SUN_GAIN: f32 = 0.912;
    /// The share of the sunlight that reaches into a shadow.
    SHADOW_LIGHT: f32 = 0.2;
    /// The share of the skylight that a vertical slope gets.
    SKY_FLOOR: f32 = 0.42;
    /// The share that a slope gains by facing the sky.
    SKY_GAIN: f32 = 0.58;
    /// The x of the direction to the brightest sky, whose y is 1.
    SKY_X: f32 = -0.2;
    /// The z of the direction to the brightest sky.
    SKY_Z: f32 = 0.25;
    /// The brightness above which sunlit land is compressed.
    GLARE_FROM: f32 = 0.65;
    /// The most brightness that is left above that.
    GLARE_RANGE: f32 = 0.35;
    /// How much colour fully dimmed ground loses.
    DIM_GREYING: f32 = 0.4;
    /// How far fully dimmed ground fades into the haze.
    DIM_FADING: f32 = 0.55;
}
