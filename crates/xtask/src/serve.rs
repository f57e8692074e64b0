//! Serves `dist/` to this machine only.

use std::{
    fs::File,
    io,
    net::{Ipv4Addr, TcpListener},
    path::{Component, Path, PathBuf},
};

use anyhow::{Context, Result, anyhow};
use percent_encoding::percent_decode_str;
use tiny_http::{Header, Request, Response, Server};

use crate::{
    dist::{self, Build},
    shell::say,
};

const DEFAULT_PORT: u16 = 8080;

pub fn serve(port: Option<u16>, build: Build) -> Result<()> {
    // Before the build, so that a busy port is reported without a wait.
    let listener = listen(port, DEFAULT_PORT)?;
    let address = listener.local_addr()?;
    dist::dist(build)?;
    let server = Server::from_listener(listener, None).map_err(|error| anyhow!(error))?;
    println!("Twinveil is at http://{address}/ (Ctrl+C stops it)");
    for request in server.incoming_requests() {
        // A stalled download must not hold up the others, and one that is dropped harms nothing.
        std::thread::spawn(|| respond(request));
    }
    Ok(())
}

fn listen(asked: Option<u16>, default: u16) -> Result<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    match asked {
        Some(port) => bind(port)
            .with_context(|| format!("could not use port {port}; choose another with --port")),
        None => Ok(bind(default).or_else(|_| {
            say(&format!("Port {default} is busy, so using a free one"));
            bind(0)
        })?),
    }
}

fn respond(request: Request) -> io::Result<()> {
    let Some(path) = site_path(request.url()).filter(|path| path.is_file()) else {
        return request.respond(Response::from_string("Not found").with_status_code(404));
    };
    let mut response = Response::from_file(File::open(&path)?);
    let headers = [("Content-Type", content_type(&path)), ("Cache-Control", "no-cache")];
    for header in headers.into_iter().flat_map(|(name, value)| Header::from_bytes(name, value)) {
        response.add_header(header);
    }
    request.respond(response)
}

/// The file that an address names, unless it would lie outside the site.
fn site_path(url: &str) -> Option<PathBuf> {
    let decoded = percent_decode_str(url.split('?').next()?).decode_utf8().ok()?;
    let relative = Path::new(match decoded.strip_prefix('/')? {
        "" => "index.html",
        other => other,
    });
    let inside = relative.components().all(|part| matches!(part, Component::Normal(_)));
    inside.then(|| Path::new(dist::FOLDER).join(relative))
}

fn content_type(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("json") => "application/json",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        _ => "text/plain; charset=utf-8",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_name_files_of_the_site() {
        assert_eq!(site_path("/?workers=2"), Some("dist/index.html".into()));
        assert_eq!(site_path("/lesson/a%20b.md"), Some("dist/lesson/a b.md".into()));
    }

    #[test]
    fn no_address_leaves_the_site() {
        for url in ["/../Cargo.toml", "/lesson/%2e%2e/%2e%2e/Cargo.toml", "//Cargo.toml"] {
            assert_eq!(site_path(url), None, "{url}");
        }
    }

    #[test]
    fn a_busy_default_port_gives_way_but_a_busy_chosen_port_is_an_error() {
        let taken = listen(Some(0), 0).unwrap();
        let busy = taken.local_addr().unwrap().port();
        let address = listen(None, busy).unwrap().local_addr().unwrap();
        assert!(address.ip().is_loopback() && address.port() != busy);
        assert!(listen(Some(busy), 0).unwrap_err().to_string().contains("--port"));
    }
}
