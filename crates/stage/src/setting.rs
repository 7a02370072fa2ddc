//! A setting is declared once, through [`section!`](crate::section), with its title, help, default
//! and range. The flags, the TOML file and the panels all work from the [`Field`]s that this yields.

use std::any::{Any, TypeId};
use std::fmt::Display;
use std::ops::{Deref, RangeInclusive};
use std::str::FromStr;

use crate::SharedList;

/// A group of settings that belongs to one stage.
pub trait Section {
    /// Every setting of the group, in order of declaration.
    fn fields(&mut self) -> Vec<Field<'_>>;
}

/// All settings, for code that lies below the struct that lists them. A section is found by its type.
pub trait Sections {
    /// The section of a type, if there is one.
    fn section(&self, kind: TypeId) -> Option<&dyn Any>;
    /// The section of a type, to change it.
    fn section_mut(&mut self, kind: TypeId) -> Option<&mut dyn Any>;
}

impl dyn Sections + '_ {
    /// The section of type `T`. It is a bug to ask for one that the settings do not list.
    pub fn get<T: Section + 'static>(&self) -> &T {
        self.section(TypeId::of::<T>()).and_then(<dyn Any>::downcast_ref).expect("the section is listed")
    }

    /// The section of type `T`, to change it.
    pub fn get_mut<T: Section + 'static>(&mut self) -> &mut T {
        self.section_mut(TypeId::of::<T>()).and_then(<dyn Any>::downcast_mut).expect("the section is listed")
    }
}

/// One setting, ready to be shown or changed.
#[non_exhaustive]
pub struct Field<'a> {
    /// The name within its section.
    pub key: &'static str,
    /// What the window calls it, in plain words.
    pub title: &'static str,
    /// One line on what it does.
    pub help: &'static str,
    /// The value and what it may be.
    pub control: Control<'a>,
}

impl<'a> Field<'a> {
    /// The field that [`section!`](crate::section) declares.
    pub fn new(key: &'static str, title: &'static str, help: &'static str, control: Control<'a>) -> Self {
        Self { key, title, help: help.trim(), control }
    }
}

/// A setting's value and what it may be.
pub enum Control<'a> {
    /// On or off.
    Flag(&'a mut bool),
    /// A number in a range.
    Number(&'a mut f32, RangeInclusive<f32>),
    /// A whole number in a range.
    Count(&'a mut u32, RangeInclusive<u32>),
    /// One of a few names.
    Choice(&'a mut dyn Choice),
    /// Free text, such as a path or the name of a column.
    Text(&'a mut String),
    /// Several texts, separated by commas on the command line; `\,` is a comma inside one.
    List(&'a mut dyn List),
}

impl Control<'_> {
    /// Sets the value from text. The error says what would have been accepted.
    pub fn set(&mut self, text: &str) -> Result<(), String> {
        let text = text.trim();
        let accepted = match self {
            Self::Flag(flag) => truth_of(text).map(|value| **flag = value).is_some(),
            Self::Number(number, range) => set_within(*number, range, text),
            Self::Count(count, range) => set_within(*count, range, text),
            Self::Choice(choice) => {
                choice.choose(truth_of(text).map_or(text, |is_so| if is_so { "yes" } else { "no" }))
            }
            Self::Text(value) => {
                text.clone_into(value);
                true
            }
            Self::List(list) => {
                let guarded = text.replace("\\,", "\0");
                let items = guarded.split(',').map(str::trim).filter(|item| !item.is_empty());
                list.set_items(items.map(|item| item.replace('\0', ",")).collect());
                true
            }
        };
        if accepted { Ok(()) } else { Err(self.accepts()) }
    }

    /// Whether the value is inside its range.
    pub fn is_valid(&self) -> bool {
        match self {
            Self::Number(number, range) => range.contains(number),
            Self::Count(count, range) => range.contains(count),
            _ => true,
        }
    }

    /// The accepted values, in words.
    pub fn accepts(&self) -> String {
        fn between<T: Display>(kind: &str, range: &RangeInclusive<T>) -> String {
            format!("{kind} from {} to {}", range.start(), range.end())
        }
        match self {
            Self::Flag(_) => "true or false".into(),
            Self::Number(_, range) => between("a number", range),
            Self::Count(_, range) => between("a whole number", range),
            Self::Choice(choice) => format!("one of {}", choice.names().join(", ")),
            Self::Text(_) => "text".into(),
            Self::List(_) => "a list".into(),
        }
    }
}

/// Flags take true and false, and some choices yes and no. Either pair does for both.
fn truth_of(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "true" | "yes" => Some(true),
        "false" | "no" => Some(false),
        _ => None,
    }
}

fn set_within<T: FromStr + PartialOrd>(value: &mut T, range: &RangeInclusive<T>, text: &str) -> bool {
    text.parse().ok().filter(|parsed| range.contains(parsed)).map(|parsed| *value = parsed).is_some()
}

/// An enum whose variants have names. Declare one with [`choice!`](crate::choice).
pub trait Choice {
    /// The name of every variant.
    fn names(&self) -> &'static [&'static str];
    /// One line on every variant.
    fn helps(&self) -> &'static [&'static str];
    /// The name of this variant.
    fn name(&self) -> &'static str;
    /// Becomes the variant of that name, in any letter case, if there is one.
    fn choose(&mut self, name: &str) -> bool;
}

/// The texts of a list setting.
pub trait List {
    /// What it holds.
    fn items(&self) -> &[String];
    /// Replaces that.
    fn set_items(&mut self, items: Vec<String>);

    /// The text from which [`Control::set`] makes this list.
    fn text(&self) -> String {
        self.items().iter().map(|item| item.replace(',', "\\,")).collect::<Vec<_>>().join(", ")
    }
}

impl<T: Deref<Target = [String]> + From<Vec<String>>> List for T {
    fn items(&self) -> &[String] {
        self
    }

    fn set_items(&mut self, items: Vec<String>) {
        *self = items.into();
    }
}

/// A type that a setting can have.
#[doc(hidden)]
pub trait Controlled {
    type Range;
    fn control(&mut self, range: Self::Range) -> Control<'_>;
}

macro_rules! controlled {
    ($($kind:ty, $range:ty, |$value:ident, $limits:pat_param| $control:expr;)*) => {$(
        impl Controlled for $kind {
            type Range = $range;
            fn control(&mut self, $limits: Self::Range) -> Control<'_> {
                let $value = self;
                $control
            }
        }
    )*};
}

controlled! {
    bool, (), |flag, _| Control::Flag(flag);
    f32, RangeInclusive<f32>, |number, range| Control::Number(number, range);
    u32, RangeInclusive<u32>, |count, range| Control::Count(count, range);
    String, (), |text, _| Control::Text(text);
    Vec<String>, (), |list, _| Control::List(list);
    SharedList, (), |list, _| Control::List(list);
}

/// Declares a struct of settings. Each has one line of help, a title, a type, a default and, if it is a
/// number, a range.
#[doc(hidden)]
#[macro_export]
macro_rules! section {
    ($(#[$about:meta])* $name:ident {
        $(#[doc = $help:literal] #[title = $title:literal] $key:ident: $kind:ty = $default:expr $(, $range:expr)?;)*
    }) => {
        $(#[$about])*
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {
            $(#[doc = $help] pub $key: $kind,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($key: $default,)* }
            }
        }

        impl $crate::Section for $name {
            fn fields(&mut self) -> Vec<$crate::Field<'_>> {
                vec![$($crate::Field::new(
                    stringify!($key),
                    $title,
                    $help,
                    $crate::Controlled::control(&mut self.$key, ($($range)?)),
                )),*]
            }
        }
    };
}

/// Declares an enum that a setting can have, with the name that users type for each variant.
#[doc(hidden)]
#[macro_export]
macro_rules! choice {
    ($(#[$about:meta])* $name:ident { $(#[doc = $help:literal] $variant:ident = $text:literal,)* }) => {
        $(#[$about])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = $help] #[serde(rename = $text)] $variant,)*
        }

        impl $name {
            /// The name of every variant.
            pub const NAMES: &[&str] = &[$($text),*];

            /// The variant of that name, in any letter case.
            #[doc(hidden)]
            pub fn named(name: &str) -> Option<Self> {
                [$(Self::$variant),*].into_iter().find(|variant| $crate::Choice::name(variant).eq_ignore_ascii_case(name))
            }
        }

        impl $crate::Choice for $name {
            fn names(&self) -> &'static [&'static str] {
                Self::NAMES
            }

            fn helps(&self) -> &'static [&'static str] {
                const { &[$($help.trim_ascii()),*] }
            }

            fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }

            fn choose(&mut self, name: &str) -> bool {
                Self::named(name).map(|variant| *self = variant).is_some()
            }
        }

        impl $crate::Controlled for $name {
            type Range = ();

            fn control(&mut self, (): ()) -> $crate::Control<'_> {
                $crate::Control::Choice(self)
            }
        }
    };
}
