//! A blocking client that sends exactly what a test says, and follows no redirect.

use std::{
    io::{Read, Write},
    net::TcpStream,
    time::Duration,
};

use serde_json::Value;
use url::form_urlencoded;

pub const JSON: &str = "application/json";
pub const FORM: &str = "application/x-www-form-urlencoded";

#[derive(Clone)]
pub struct Client {
    origin: String,
    headers: Vec<(&'static str, String)>,
}

pub struct Reply {
    pub status: u16,
    pub body: Vec<u8>,
    head: String,
}

impl Client {
    pub fn new(origin: &str) -> Self {
        Self {
            origin: origin.into(),
            headers: Vec::new(),
        }
    }

    pub fn without(&self, name: &str) -> Self {
        let mut client = self.clone();
        client.headers.retain(|(known, _)| *known != name);
        client
    }

    pub fn with(&self, name: &'static str, value: &str) -> Self {
        let mut client = self.without(name);
        client.headers.push((name, value.into()));
        client
    }

    pub fn with_key(&self, key: &Value) -> Self {
        self.with("authorization", &format!("Bearer {}", text(key)))
    }

    /// A program that holds a key and names its tenant, both as `demo.json` gives them.
    pub fn with_account(&self, account: &Value) -> Self {
        self.with_key(&account["apiKey"])
            .with("x-tenant-id", text(&account["tenantId"]))
    }

    /// A browser that holds this cookie and is on one of our pages.
    pub fn with_cookie(&self, name: &str, value: &Value) -> Self {
        self.with("cookie", &format!("{name}={}", text(value)))
            .on_our_pages()
    }

    pub fn on_our_pages(&self) -> Self {
        self.with("origin", &self.origin)
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        let found = self.headers.iter().find(|(known, _)| *known == name);
        found.map(|(_, value)| value.as_str())
    }

    /// `target` is a path or a URL of the server.
    pub fn path_of<'a>(&self, target: &'a str) -> &'a str {
        target.strip_prefix(&self.origin).unwrap_or(target)
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, JSON, b"")
    }

    pub fn list(&self, path: &str, query: impl ToString) -> Reply {
        self.get(&format!(
            "{path}?{}",
            encode(&[("query", &query.to_string())])
        ))
    }

    pub fn post(&self, path: &str, body: Value) -> Reply {
        self.send("POST", path, JSON, body.to_string().as_bytes())
    }

    pub fn put(&self, path: &str, body: Value) -> Reply {
        self.send("PUT", path, JSON, body.to_string().as_bytes())
    }

    pub fn patch(&self, path: &str, body: Value) -> Reply {
        self.send("PATCH", path, JSON, body.to_string().as_bytes())
    }

    pub fn delete(&self, path: &str) -> Reply {
        self.send("DELETE", path, JSON, b"")
    }

    pub fn submit(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        self.send("POST", path, FORM, encode(fields).as_bytes())
    }

    pub fn upload(&self, path: &str, fields: &[(&str, &str)], files: &[(&str, &[u8])]) -> Reply {
        const EDGE: &str = "edge-7f3a9c41d2e8";
        let texts = fields
            .iter()
            .map(|(name, value)| (name, "", value.as_bytes()));
        let files = files
            .iter()
            .map(|(name, bytes)| (name, "; filename=\"picture.jpg\"", *bytes));
        let mut body = Vec::new();
        for (name, file_name, content) in texts.chain(files) {
            let head = format!(
                "--{EDGE}\r\nContent-Disposition: form-data; name=\"{name}\"{file_name}\r\n\r\n"
            );
            body.extend_from_slice(&[head.as_bytes(), content, b"\r\n"].concat());
        }
        body.extend_from_slice(format!("--{EDGE}--\r\n").as_bytes());
        self.send(
            "POST",
            path,
            &format!("multipart/form-data; boundary={EDGE}"),
            &body,
        )
    }

    /// Speaks HTTP/1.0, whose replies are never chunked. `target` is a path or a URL of the server.
    pub fn send(&self, method: &str, target: &str, content_type: &str, body: &[u8]) -> Reply {
        let framing = format!("HTTP/1.0\r\ncontent-length: {}", body.len());
        self.exchange(method, target, content_type, &framing, [body])
    }

    /// Sends chunks of spaces until the server hangs up, or a gigabyte has gone.
    pub fn post_without_end(&self, path: &str, content_type: &str) -> Reply {
        let chunk = format!("10000\r\n{}\r\n", " ".repeat(0x10000));
        let chunks = std::iter::repeat_n(chunk.as_bytes(), 16 * 1024);
        let framing = "HTTP/1.1\r\nconnection: close\r\ntransfer-encoding: chunked";
        self.exchange("POST", path, content_type, framing, chunks)
    }

    /// Posts a form and reads no reply. Dropping the connection hangs up.
    pub fn start_form(&self, path: &str, fields: &[(&str, &str)]) -> TcpStream {
        let body = encode(fields);
        let framing = format!("HTTP/1.1\r\ncontent-length: {}", body.len());
        let (mut stream, head) = self.connect("POST", path, FORM, &framing);
        stream.write_all((head + &body).as_bytes()).unwrap();
        stream
    }

    /// Gives the head to send. `framing` is the version, and the headers that say where the body ends.
    fn connect(
        &self,
        method: &str,
        path: &str,
        content_type: &str,
        framing: &str,
    ) -> (TcpStream, String) {
        let host = self.origin.strip_prefix("http://").unwrap();
        let headers: String = self
            .headers
            .iter()
            .map(|(name, value)| format!("{name}: {value}\r\n"))
            .collect();
        let head = format!(
            "{method} {path} {framing}\r\nhost: {host}\r\ncontent-type: {content_type}\r\n{headers}\r\n"
        );
        (TcpStream::connect(host).unwrap(), head)
    }

    fn exchange<'a>(
        &self,
        method: &str,
        target: &str,
        content_type: &str,
        framing: &str,
        body: impl IntoIterator<Item = &'a [u8]>,
    ) -> Reply {
        let path = self.path_of(target);
        let (mut stream, head) = self.connect(method, path, content_type, framing);
        stream
            .set_read_timeout(Some(Duration::from_secs(120)))
            .unwrap();
        // A server that refuses early may hang up on the rest of the body. Its reply still counts.
        let mut pieces = body.into_iter();
        let sent = stream
            .write_all(&[head.as_bytes(), pieces.next().unwrap_or_default()].concat())
            .and_then(|()| pieces.try_for_each(|piece| stream.write_all(piece)));
        let mut bytes = Vec::new();
        let received = stream.read_to_end(&mut bytes);
        let Some(end) = bytes.windows(4).position(|window| window == b"\r\n\r\n") else {
            panic!("no reply to {method} {path}: {sent:?}, {received:?}");
        };
        let head = String::from_utf8_lossy(&bytes[..end]).into_owned();
        let status = head.split(' ').nth(1).unwrap().parse().unwrap();
        Reply {
            status,
            head,
            body: bytes[end + 4..].to_vec(),
        }
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> &str {
        self.headers(name).first().unwrap_or(&"")
    }

    pub fn headers(&self, name: &str) -> Vec<&str> {
        let headers = self.head.lines().filter_map(|line| line.split_once(": "));
        let named = headers.filter(|(known, _)| *known == name);
        named.map(|(_, value)| value).collect()
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    pub fn expect(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{:.600}", self.text());
        self
    }

    #[track_caller]
    pub fn json(self, status: u16) -> Value {
        serde_json::from_slice(&self.expect(status).body).unwrap()
    }
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    let Some(text) = value.as_str() else {
        panic!("{value} is not a string")
    };
    text
}

pub fn encode(fields: &[(&str, &str)]) -> String {
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(fields)
        .finish()
}
