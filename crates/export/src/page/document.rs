//! The markup of a page. All of the user's text that is not in a block is escaped here.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use html_escape::encode_quoted_attribute as escaped;
use orograph_atlas::Scene;
use orograph_draw::Palette;
use orograph_scene::Key;

use super::account::Account;
use super::block::Block;

const TEMPLATE: &str = include_str!("../../../../assets/web/page.html");
const STYLE: &str = include_str!("../../../../assets/web/page.css");
const SCRIPT: &str = include_str!(concat!(env!("OUT_DIR"), "/viewer.js"));
const RAMP_STOPS: u8 = 16;

/// What the markup says.
pub struct Document<'a> {
    pub scene: &'a Scene,
    pub title: &'a str,
    pub account: &'a Account,
    /// The JPEG for a browser that cannot draw.
    pub still: &'a [u8],
    pub blocks: &'a [Block],
}

impl Document<'_> {
    pub fn html(&self) -> String {
        let (mut html, mut rest) = (String::new(), TEMPLATE);
        // In one pass, so that no text of the user's is taken for a slot.
        while let Some((before, slot, after)) = rest
            .split_once("{{")
            .and_then(|(before, from)| from.split_once("}}").map(|(slot, after)| (before, slot, after)))
        {
            html.extend([before, &self.filling(slot)]);
            rest = after;
        }
        html + rest
    }

    fn filling(&self, slot: &str) -> String {
        let Palette { text, halo, haze, tie: [tie, _], .. } = &self.scene.content.look.above;
        match slot {
            "title" => escaped(self.title).into(),
            "summary" => escaped(&self.account.summary(self.scene)).into(),
            "date" => escaped(self.scene.view_context().date().unwrap_or_default()).into(),
            "contents" => escaped(&self.account.contents()).into(),
            "omissions" => self
                .account
                .omissions
                .iter()
                .map(|omission| format!("<li>{}</li>", escaped(omission)))
                .collect(),
            "legend" => self.scene.content.legend.keys().map(key_html).collect(),
            "version" => env!("CARGO_PKG_VERSION").into(),
            "hash" => env!("VIEWER_HASH").into(),
            "style" => {
                format!(":root {{ --text: {text}; --card: {halo}; --haze: {haze}; --tie: {tie}; }}\n{STYLE}")
            }
            "still" => STANDARD.encode(self.still),
            "blocks" => self.blocks.iter().map(block_html).collect(),
            "script" => SCRIPT.into(),
            _ => unreachable!("the template has no slot `{slot}`"),
        }
    }
}

fn block_html(Block { name, deflated }: &Block) -> String {
    format!("<script type=\"text/plain\" id=\"block:{name}\">{}</script>\n", STANDARD.encode(deflated))
}

fn key_html(key: &Key) -> String {
    let mark = |class: &str, style: String| format!(r#"<i class="{class}" style="{style}"></i>"#);
    let picture: String = match key {
        Key::Swatches { entries, .. } => entries
            .iter()
            .map(|entry| {
                format!(
                    "<span>{}{}</span>",
                    mark("swatch", format!("background: {}", entry.color)),
                    escaped(&entry.text)
                )
            })
            .collect(),
        Key::Scale { ramp, ends: [low, high], .. } => {
            let stops = Vec::from_iter(
                (0..=RAMP_STOPS).map(|stop| ramp.at(f32::from(stop) / f32::from(RAMP_STOPS)).to_string()),
            );
            let bar = mark("ramp", format!("background: linear-gradient(90deg, {})", stops.join(", ")));
            format!("{}{bar}{}", escaped(low), escaped(high))
        }
        Key::Ties { ends, color, .. } => {
            let color = color.map_or("var(--tie)".into(), |own| own.to_string());
            let tie = |(text, height): (&&str, u8)| {
                format!(
                    "<span>{}{text}</span>",
                    mark("tie", format!("background: {color}; height: {height}px"))
                )
            };
            ends.iter().zip([2, 6]).map(tie).collect()
        }
        Key::Remark(_) => String::new(),
    };
    // Only the key to the selection and the path has no title.
    let class = if key.title().is_empty() { "key lit" } else { "key" };
    format!(r#"<div class="{class}">{}<div>{picture}</div></div>"#, escaped(key.title()))
}
