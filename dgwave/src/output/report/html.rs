//! Pieces of the page.

use base64::prelude::{BASE64_STANDARD, Engine};
use dg_io::picture::Picture;
use dg_io::write::names::markup;

pub(super) fn image(picture: &Picture, description: &str) -> String {
    let [width, height] = picture.size();
    let data = BASE64_STANDARD.encode(picture.png());
    format!(
        r#"<img width="{width}" height="{height}" alt="{}" src="data:image/png;base64,{data}">"#,
        markup(description)
    )
}

/// The user's text as markup, cut to at most so many characters.
pub(super) fn text(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        None => markup(text),
        Some((end, _)) => markup(&text[..end]) + "…",
    }
}

/// At most `most` of the numbers below `count`, evenly spread, with the first and the last.
pub(super) fn spread(count: usize, most: usize) -> Vec<usize> {
    let taken = count.min(most);
    (0..taken)
        .map(|i| (i * (count - 1) + (taken - 1) / 2) / (taken - 1).max(1))
        .collect()
}

pub(super) fn section(title: &str, content: String) -> String {
    if content.is_empty() {
        content
    } else {
        format!("<section><h2>{title}</h2>\n{content}</section>\n")
    }
}
