//! Joins the viewer's modules into the one script that a page can hold inline.
//!
//! They share one scope there, so top-level names must differ, and an import must stand on one line and rename nothing.

use std::io;
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use sha2::{Digest, Sha256};

pub fn script(folder: &Path) -> io::Result<String> {
    let mut script = String::new();
    add("main.js", folder, &mut Vec::new(), &mut script)?;
    if ["</script", "<!--"].iter().any(|ending| script.to_lowercase().contains(ending)) {
        return Err(io::Error::other("the viewer's source would end its script element"));
    }
    Ok(script)
}

/// Adds a module after those that it imports, without its comments and indents.
fn add(name: &str, folder: &Path, added: &mut Vec<String>, script: &mut String) -> io::Result<()> {
    if added.iter().any(|known| known == name) {
        return Ok(());
    }
    added.push(name.into());
    let source = std::fs::read_to_string(folder.join(name))?;
    let mut is_comment = false;
    for line in source.lines().map(str::trim) {
        if is_comment || line.starts_with("/*") {
            // Code may follow a comment that gives its type.
            let code = line.split_once("*/").map(|(_, code)| code);
            is_comment = code.is_none();
            script.extend(code.filter(|code| !code.is_empty()).into_iter().flat_map(|code| [code, "\n"]));
        } else if line.starts_with("import ") {
            let path = line.split('"').nth(1).and_then(|path| path.strip_prefix("./"));
            add(
                path.ok_or_else(|| io::Error::other(format!("{name}: cannot follow `{line}`")))?,
                folder,
                added,
                script,
            )?;
        } else if !line.is_empty() && !line.starts_with("//") {
            script.extend([line.trim_start_matches("export "), "\n"]);
        }
    }
    Ok(())
}

/// How a content security policy names the script.
pub fn hash(script: &str) -> String {
    format!("sha256-{}", STANDARD.encode(Sha256::digest(script)))
}
