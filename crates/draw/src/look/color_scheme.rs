//! The palettes that nodes and edges can be coloured from.

use colorous::Gradient;
use orograph_stage::choice;

use crate::color::{Ramp, Rgb};
use crate::look::palette::CATEGORIES;

choice! {
    /// The colours for categories, or for numbers.
    ColorScheme {
        /// Okabe and Ito's colours for categories, which colour-blind eyes tell apart, and plasma for numbers.
        Auto = "auto",
        /// Tableau's colours for categories.
        Tableau = "tableau",
        /// ColorBrewer's dark colours for categories.
        Dark = "dark",
        /// ColorBrewer's soft colours for categories.
        Soft = "soft",
        /// From blue through pink to yellow.
        Plasma = "plasma",
        /// From purple through green to yellow.
        Viridis = "viridis",
        /// From blue to yellow, and the same to colour-blind eyes.
        Cividis = "cividis",
        /// From pale to dark blue.
        Blues = "blues",
        /// From yellow to dark red.
        Heat = "heat",
        /// From blue through white to red, for values on both sides of a middle.
        Diverging = "diverging",
    }
}

#[doc(hidden)]
impl ColorScheme {
    /// Its gradient, and the places in that of the lowest and the highest value. A pale end would vanish on the land.
    fn gradient(self) -> Option<(Gradient, [f64; 2])> {
        match self {
            Self::Auto | Self::Tableau | Self::Dark | Self::Soft => None,
            Self::Plasma => Some((colorous::PLASMA, [0.0, 1.0])),
            Self::Viridis => Some((colorous::VIRIDIS, [0.0, 1.0])),
            Self::Cividis => Some((colorous::CIVIDIS, [0.0, 1.0])),
            Self::Blues => Some((colorous::BLUES, [0.25, 1.0])),
            Self::Heat => Some((colorous::YELLOW_ORANGE_RED, [0.15, 1.0])),
            Self::Diverging => Some((colorous::RED_BLUE, [1.0, 0.0])),
        }
    }

    /// Whether it is made for numbers.
    pub fn is_ramp(self) -> bool {
        self.gradient().is_some()
    }

    /// Its colours for numbers. A scheme for categories has the usual ones.
    pub fn ramp(self) -> Ramp {
        match self.gradient() {
            None | Some((_, [0.0, 1.0])) => {
                Ramp::sampled(self.gradient().map_or(colorous::PLASMA, |own| own.0))
            }
            Some((gradient, [low, high])) => Ramp::even(&std::array::from_fn::<_, 33, _>(|step| {
                Rgb(gradient.eval_continuous(low + (high - low) * step as f64 / 32.0).into_array())
            })),
        }
    }

    /// Its colours for categories. Those of a ramp start with its ends, so that the commonest differ most.
    pub fn categories(self) -> [Rgb; 8] {
        let listed =
            |colors: &[colorous::Color]| std::array::from_fn(|place| Rgb(colors[place].into_array()));
        match self {
            Self::Auto => CATEGORIES,
            Self::Tableau => listed(&colorous::TABLEAU10),
            // The eighth of both is a grey, which stands for no value here.
            Self::Dark => listed(&[&colorous::DARK2[..7], &[colorous::PAIRED[1]]].concat()),
            Self::Soft => listed(&[&colorous::SET2[..7], &[colorous::SET3[9]]].concat()),
            _ => {
                let ramp = self.ramp();
                [0.0, 7.0, 4.0, 2.0, 6.0, 3.0, 1.0, 5.0].map(|step| ramp.at(step / 7.0))
            }
        }
    }
}
