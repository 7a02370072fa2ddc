use crate::Control;

/// The value of any setting, apart from its section.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// On or off.
    Flag(bool),
    /// A whole number.
    Count(u32),
    /// A number.
    Number(f32),
    /// Free text, or the name of a choice.
    Text(String),
    /// Several texts.
    List(Vec<String>),
}

impl Control<'_> {
    /// A copy of the value.
    pub fn value(&self) -> Value {
        match self {
            Self::Flag(flag) => Value::Flag(**flag),
            Self::Number(number, _) => Value::Number(**number),
            Self::Count(count, _) => Value::Count(**count),
            Self::Choice(choice) => Value::Text(choice.name().into()),
            Self::Text(text) => Value::Text((*text).clone()),
            Self::List(list) => Value::List(list.items().into()),
        }
    }

    /// Takes a value. The error says what would have been accepted.
    pub fn assign(&mut self, value: &Value) -> Result<(), String> {
        match (self, value) {
            (Self::List(list), Value::List(items)) => list.set_items(items.clone()),
            (control, Value::List(_)) => return Err(control.accepts()),
            (control, Value::Flag(flag)) => control.set(&flag.to_string())?,
            (control, Value::Count(count)) => control.set(&count.to_string())?,
            (control, Value::Number(number)) => control.set(&number.to_string())?,
            (control, Value::Text(text)) => control.set(text)?,
        }
        Ok(())
    }
}
