//! Serves `dist/` to this machine only.

use std::{
    convert::Infallible,
    fs, future, io,
    net::{Ipv4Addr, TcpListener},
    path::{Component, Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, Result};
use http_body_util::Full;
use hyper::{
    Request, Response, StatusCode,
    body::Bytes,
    header::{CACHE_CONTROL, CONTENT_TYPE, HeaderValue},
    server::conn::http1,
    service::service_fn,
};
use hyper_util::rt::TokioIo;
use percent_encoding::percent_decode_str;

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
    println!("Twinveil is at http://{address}/ (Ctrl+C stops it)");
    match answer_for_ever(listener, Path::new(dist::FOLDER))? {}
}

/// Each connection is a task of its own, so none waits for another to close.
fn answer_for_ever(listener: TcpListener, folder: &'static Path) -> io::Result<Infallible> {
    listener.set_nonblocking(true)?;
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                // As when no file descriptor is free, until some connection closes.
                tokio::time::sleep(Duration::from_millis(50)).await;
                continue;
            };
            stream.set_nodelay(true).ok();
            let service = service_fn(|request: Request<_>| {
                future::ready(Ok::<_, Infallible>(respond(folder, request.uri().path())))
            });
            tokio::spawn(http1::Builder::new().serve_connection(TokioIo::new(stream), service));
        }
    })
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

fn respond(folder: &Path, url: &str) -> Response<Full<Bytes>> {
    let file = site_path(url).and_then(|path| Some((fs::read(folder.join(&path)).ok()?, path)));
    let (status, content, kind) = match file {
        Some((content, path)) => (StatusCode::OK, content, content_type(&path)),
        None => (StatusCode::NOT_FOUND, b"Not found".to_vec(), "text/plain"),
    };
    let mut response = Response::new(Full::from(content));
    *response.status_mut() = status;
    for (name, value) in [(CONTENT_TYPE, kind), (CACHE_CONTROL, "no-cache")] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// The file that an address names, unless it would lie outside the site.
fn site_path(url: &str) -> Option<PathBuf> {
    let decoded = percent_decode_str(url.split('?').next()?).decode_utf8().ok()?;
    let relative = Path::new(match decoded.strip_prefix('/')? {
        "" => "index.html",
        other => other,
    });
    let inside = relative.components().all(|part| matches!(part, Component::Normal(_)));
    inside.then(|| relative.to_owned())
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
    use std::{
        io::{BufRead, BufReader, Read, Write},
        net::TcpStream,
        sync::Barrier,
        thread,
    };

    use super::*;

    /// The status line and body of the answer to one request.
    fn get(connection: &mut BufReader<TcpStream>, url: &str) -> io::Result<(String, Vec<u8>)> {
        connection
            .get_mut()
            .write_all(format!("GET {url} HTTP/1.1\r\nHost: a\r\n\r\n").as_bytes())?;
        let mut head = Vec::new();
        while head.last().is_none_or(|line: &String| !line.is_empty()) {
            head.push(connection.lines().next().ok_or(io::ErrorKind::UnexpectedEof)??);
        }
        let length = head.iter().find_map(|line| line.strip_prefix("content-length: "));
        let mut body = vec![0; length.map_or(0, |digits| digits.parse().unwrap())];
        connection.read_exact(&mut body)?;
        Ok((head.swap_remove(0), body))
    }

    #[test]
    fn many_connections_opened_at_once_and_kept_alive_are_all_answered() {
        const CLIENTS: usize = 64;
        let listener = listen(Some(0), 0).unwrap();
        let address = listener.local_addr().unwrap();
        thread::spawn(|| answer_for_ever(listener, Path::new("src")));
        let _silent = TcpStream::connect(address).unwrap();

        let together = Barrier::new(CLIENTS);
        let client = || {
            together.wait();
            let stream = TcpStream::connect(address)?;
            // Only so that a fault fails the test instead of hanging it.
            stream.set_read_timeout(Some(Duration::from_secs(120)))?;
            let mut connection = BufReader::new(stream);
            let answers = [get(&mut connection, "/missing")?, get(&mut connection, "/serve.rs")?];
            io::Result::Ok((connection, answers))
        };
        // No connection closes until every client has its answers.
        let finished: Vec<_> = thread::scope(|scope| {
            let clients: Vec<_> = (0..CLIENTS).map(|_| scope.spawn(client)).collect();
            clients.into_iter().map(|client| client.join().unwrap().unwrap()).collect()
        });
        for (_, [missing, found]) in finished {
            assert_eq!(missing.0, "HTTP/1.1 404 Not Found");
            assert_eq!(found, ("HTTP/1.1 200 OK".to_owned(), include_bytes!("serve.rs").to_vec()));
        }
    }

    #[test]
    fn addresses_name_files_of_the_site() {
        assert_eq!(site_path("/?workers=2"), Some("index.html".into()));
        assert_eq!(site_path("/lesson/a%20b.md"), Some("lesson/a b.md".into()));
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
