use std::borrow::Cow;

use crate::Texts;

/// One attribute of all nodes or of all edges.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// The name that the file gave it.
    pub name: String,
    /// One value for each node or edge.
    pub values: Values,
}

/// The typed values of a [`Column`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Values {
    /// Numbers. NaN stands for a missing value.
    Numbers(Vec<f64>),
    /// Text. The empty string stands for a missing value.
    Texts(Texts),
    /// True or false.
    Flags(Vec<Option<bool>>),
}

impl Column {
    /// A named column.
    pub fn new(name: impl Into<String>, values: Values) -> Self {
        Self { name: name.into(), values }
    }

    /// The values, if they are numbers.
    pub fn numbers(&self) -> Option<&[f64]> {
        match &self.values {
            Values::Numbers(numbers) => Some(numbers),
            _ => None,
        }
    }

    /// The value of a row as text, empty if it is missing.
    pub fn text(&self, row: usize) -> Cow<'_, str> {
        match &self.values {
            Values::Numbers(numbers) if numbers[row].is_nan() => "".into(),
            Values::Numbers(numbers) => numbers[row].to_string().into(),
            Values::Texts(texts) => texts.get(row).into(),
            Values::Flags(flags) => flags[row].map_or("", |flag| if flag { "true" } else { "false" }).into(),
        }
    }

    /// The name of the type of its values.
    pub fn kind(&self) -> &'static str {
        match self.values {
            Values::Numbers(_) => "number",
            Values::Texts(_) => "text",
            Values::Flags(_) => "flag",
        }
    }

    /// A column of the given rows, in the given order.
    pub(crate) fn select(&self, rows: &[u32]) -> Self {
        let rows = rows.iter().map(|&row| row as usize);
        let values = match &self.values {
            Values::Numbers(numbers) => Values::Numbers(rows.map(|row| numbers[row]).collect()),
            Values::Texts(texts) => Values::Texts(rows.map(|row| texts.get(row)).collect()),
            Values::Flags(flags) => Values::Flags(rows.map(|row| flags[row]).collect()),
        };
        Self::new(&self.name, values)
    }
}
