use orograph_query::Thing;

/// What lies in the middle of a view whose space moves past the camera, as hyperbolic space does. It may be on the way
/// from one thing to another. No thing stands for the view's own middle.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Pivot {
    start: Option<Thing>,
    /// The things that it has set off for, and how far it has come. A second leg begins where the first was left.
    legs: [(Option<Thing>, f32); 2],
}

impl Pivot {
    /// At rest on a thing.
    pub fn on(thing: Option<Thing>) -> Self {
        Self { start: thing, ..Self::default() }
    }

    /// The thing that it is nearest to.
    pub fn thing(self) -> Option<Thing> {
        self.legs
            .into_iter()
            .fold(self.start, |nearest, (thing, share)| if share > 0.5 { thing } else { nearest })
    }

    /// After a share of the way to the thing of another.
    pub fn towards(self, other: Self, share: f32) -> Self {
        let (leg, [first, second]) = ((other.thing(), share), self.legs);
        match () {
            () if share <= 0.0 || self == other => self,
            () if share >= 1.0 => other,
            () if first.1 == 0.0 => Self { legs: [leg, second], ..self },
            () if second.1 == 0.0 => Self { legs: [first, leg], ..self },
            () => Self { start: if first.1 > 0.5 { first.0 } else { self.start }, legs: [second, leg] },
        }
    }

    /// Where it started, and each thing that it has set off for with the share of the way that is done.
    pub fn legs(self) -> (Option<Thing>, [(Option<Thing>, f32); 2]) {
        (self.start, self.legs)
    }
}
