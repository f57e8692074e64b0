//! Turns Trunk's output into a cache-safe site and into a single file.
//!
//! `www/js/assets.js` reads the `data-asset` elements that are written here.

use std::{
    collections::BTreeMap,
    hash::{DefaultHasher, Hash, Hasher},
    ops::Range,
    path::Path,
};

use anyhow::{Context, Result, ensure};
use base64::{Engine, prelude::BASE64_STANDARD};

use crate::shell;

const INDEX: &str = "index.html";

const EDITABLE: &str = "lesson/";

/// What other sites show for a link to the page.
const PREVIEW: &str = "screenshot.png";

/// The page never loads these, so the single file leaves them out.
const HOSTED_ONLY: [&str; 2] = [PREVIEW, "icon.png"];

/// The public address of the site's folder, ready for an attribute.
pub struct Address(String);

impl Address {
    pub fn parse(text: &str) -> Result<Self> {
        let folder = text.trim_end_matches('/');
        let rest = folder.strip_prefix("https://").or_else(|| folder.strip_prefix("http://"));
        let is_foreign = |letter: char| letter.is_whitespace() || "\"<>?#".contains(letter);
        ensure!(
            rest.is_some_and(|rest| !rest.contains(is_foreign)),
            "`{text}` is not the address of a folder, such as https://example.org/twinveil/"
        );
        Ok(Self(format!("{}/", folder.replace('&', "&amp;"))))
    }
}

pub struct Site {
    html: String,
    /// Every other file, by its path relative to the page.
    files: BTreeMap<String, Vec<u8>>,
}

impl Site {
    pub fn read(folder: &Path) -> Result<Self> {
        let mut files = BTreeMap::new();
        read_into(&mut files, folder, "")?;
        let html = String::from_utf8(files.remove(INDEX).context("Trunk wrote no index.html")?)?;
        Ok(Self { html, files })
    }

    pub fn modules(&mut self) -> impl Iterator<Item = (&str, &mut Vec<u8>)> {
        let files = self.files.iter_mut().map(|(path, content)| (path.as_str(), content));
        files.filter(|(path, _)| path.ends_with(".wasm"))
    }

    /// Gives the preview picture the absolute address that other sites need. There is no `og:url`,
    /// since they would link to that, and drop the scenario.
    pub fn place_at(&mut self, Address(folder): &Address) -> Result<()> {
        ensure!(self.html.contains(&reference(PREVIEW)), "{INDEX} does not refer to {PREVIEW}");
        self.html = self.html.replace(&reference(PREVIEW), &format!("\"{folder}{PREVIEW}\""));
        Ok(())
    }

    /// The static site. Whatever must match the page's code is named after its content, so that no
    /// cache or redeploy can mix two builds. The lessons keep their names, to be edited in place.
    pub fn hashed_files(self) -> BTreeMap<String, Vec<u8>> {
        let Self { mut html, files } = self;
        let keeps_name = |path: &str| path.starts_with(EDITABLE) || HOSTED_ONLY.contains(&path);
        let (mut site, code): (BTreeMap<_, _>, BTreeMap<_, _>) =
            files.into_iter().partition(|(path, _)| keeps_name(path));
        let parts: Vec<_> = code.iter().filter(|(path, _)| path.contains('/')).collect();
        let folder = format!("parts-{}", fingerprint(&parts));
        for (path, content) in code {
            let name = match path.rsplit_once('.').filter(|_| !path.contains('/')) {
                Some((stem, extension)) => format!("{stem}-{}.{extension}", fingerprint(&content)),
                None => format!("{folder}/{path}"),
            };
            html = html.replace(&reference(&path), &reference(&name));
            let entry = format!("<link data-asset=\"{path}\" href=\"{name}\">\n");
            // The start-up script reads these before the rest of the page has arrived.
            html.insert_str(html.find("<script").unwrap_or(html.len()), &entry);
            site.insert(name, content);
        }
        site.insert(INDEX.to_owned(), html.into_bytes());
        site
    }

    /// The page with every file inside it. `<html data-single-file>` marks it.
    pub fn single_file(&self) -> Result<String> {
        let mut html = self.html.replacen("<html", "<html data-single-file", 1);
        for (path, content) in &self.files {
            let tag = tag_that_loads(&html, path);
            match (tag, path.rsplit('.').next()) {
                (tag, _) if HOSTED_ONLY.contains(&path.as_str()) => {
                    html.replace_range(tag.unwrap_or_default(), "");
                }
                // The original's closing tag stays.
                (Some(tag), Some("js")) => {
                    let code = str::from_utf8(content)?;
                    ensure!(
                        !code.contains("</script"),
                        "{path} contains `</script`, so cannot be inlined"
                    );
                    html.replace_range(tag, &format!("<script>{code}"));
                }
                (preload, _) => {
                    html.replace_range(preload.unwrap_or_default(), "");
                    let name = path.replace('&', "&amp;").replace('"', "&quot;");
                    let data = BASE64_STANDARD.encode(content);
                    let entry = format!(
                        "<script type=\"text/plain\" data-asset=\"{name}\">{data}</script>\n"
                    );
                    html.insert_str(html.rfind("</body>").unwrap_or(html.len()), &entry);
                }
            }
        }
        Ok(html)
    }
}

pub fn fingerprint(content: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

fn read_into(files: &mut BTreeMap<String, Vec<u8>>, folder: &Path, prefix: &str) -> Result<()> {
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            read_into(files, &entry.path(), &format!("{path}/"))?;
        } else {
            files.insert(path, shell::read(&entry.path())?);
        }
    }
    Ok(())
}

/// How an attribute of the page refers to a file.
fn reference(path: &str) -> String {
    format!("\"./{path}\"")
}

fn tag_that_loads(html: &str, path: &str) -> Option<Range<usize>> {
    let at = html.find(&reference(path))?;
    let tag = html[..at].rfind('<')?..at + html[at..].find('>')? + 1;
    ["<link", "<meta", "<script"]
        .iter()
        .any(|name| html[tag.clone()].starts_with(name))
        .then_some(tag)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn site(worker: &str) -> Site {
        let html = r#"<html><meta property="og:image" content="./screenshot.png"><link rel="preload" href="./page.wasm"><script defer src="./page.js"></script><body></body>"#;
        let files = [
            ("page.js", "go()"),
            ("page.wasm", "abc"),
            ("worker.js", worker),
            ("lesson/1.md", "hi"),
            ("talk/a.js", worker),
            (PREVIEW, "picture"),
        ];
        Site {
            html: html.into(),
            files: files.map(|(path, text)| (path.into(), text.into())).into(),
        }
    }

    #[test]
    fn a_changed_worker_or_script_gets_a_new_name_that_the_page_knows() {
        let (old, new) = (site("old").hashed_files(), site("new").hashed_files());
        let renamed: Vec<_> = new.keys().filter(|path| !old.contains_key(*path)).collect();
        assert_eq!(renamed.len(), 2);
        for (path, name) in ["talk/a.js", "worker.js"].into_iter().zip(renamed) {
            let entry = format!("data-asset=\"{path}\" href=\"{name}\"");
            assert!(str::from_utf8(&new[INDEX]).unwrap().contains(&entry));
        }
    }

    #[test]
    fn lesson_files_keep_their_names() {
        assert_eq!(site("").hashed_files()["lesson/1.md"], b"hi");
    }

    #[test]
    fn the_single_file_holds_everything_and_refers_to_nothing() {
        let html = site("").single_file().unwrap();
        assert!(html.contains("<script>go()</script><body>"));
        assert!(html.contains("data-asset=\"page.wasm\">YWJj<"));
        assert!(html.contains("data-asset=\"lesson/1.md\">aGk=<"));
        assert!(!html.contains("./") && !html.contains(PREVIEW));
    }

    #[test]
    fn a_published_site_names_its_picture_in_full() {
        for address in ["https://example.org/a&b", "https://example.org/a&b/"] {
            let mut site = site("");
            site.place_at(&Address::parse(address).unwrap()).unwrap();
            assert!(site.html.contains("content=\"https://example.org/a&amp;b/screenshot.png\""));
        }
    }

    #[test]
    fn only_a_web_folder_is_an_address() {
        for text in ["example.org", "https://", "https://example.org/#view", "http://a\"b"] {
            assert!(Address::parse(text).is_err(), "{text}");
        }
    }
}
