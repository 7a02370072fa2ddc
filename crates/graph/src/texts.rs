/// Many strings in one allocation.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    /// The strings of the given rows, in the given order. No strings stay none.
    pub(crate) fn select(&self, rows: &[u32]) -> Self {
        rows.iter().filter(|_| !self.is_empty()).map(|&row| self.get(row as usize)).collect()
    }

    /// Appends a string.
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
    }

    /// The string at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.joined[start..self.ends[index]]
    }

    /// The number of strings.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no strings.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Every string, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }
}

// For Orograph's own crates.
#[doc(hidden)]
impl Texts {
    /// The strings that end at these offsets of one text, unless the offsets do not divide it.
    pub fn from_parts(joined: String, ends: Vec<usize>) -> Option<Self> {
        let divides = ends.is_sorted() && ends.iter().all(|&end| joined.is_char_boundary(end));
        (divides && ends.last().copied().unwrap_or(0) == joined.len()).then_some(Self { joined, ends })
    }

    /// All strings as one text, and the offset at which each ends.
    pub fn parts(&self) -> (&str, &[usize]) {
        (&self.joined, &self.ends)
    }

    /// Removes every string and keeps the allocation.
    pub fn clear(&mut self) {
        self.joined.clear();
        self.ends.clear();
    }
}

impl<T: AsRef<str>> FromIterator<T> for Texts {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut texts = Self::default();
        items.into_iter().for_each(|item| texts.push(item.as_ref()));
        texts
    }
}
