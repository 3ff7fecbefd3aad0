//! A merchant's webhook receiver on loopback. It checks signatures with OpenSSL, not with our code.

use std::{
    collections::HashMap,
    io::{BufRead, BufReader, Read, Write},
    net::TcpListener,
    process::{Command, Stdio},
};

use serde_json::Value;

use crate::app::eventually;

pub struct Receiver(TcpListener);

pub struct Call {
    pub headers: HashMap<String, String>,
    body: Vec<u8>,
}

impl Receiver {
    pub fn new() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        Self(listener)
    }

    pub fn url(&self) -> String {
        format!("http://{}/hook", self.0.local_addr().unwrap())
    }

    /// Waits for the next call and answers it with `status`.
    pub fn answer(&self, status: u16) -> Call {
        let (mut stream, _) = eventually("a webhook arrives", || self.0.accept().ok());
        stream.set_nonblocking(false).unwrap();
        let mut reader = BufReader::new(&stream);
        let headers: HashMap<_, _> = (reader.by_ref().lines().skip(1))
            .map_while(|line| {
                let line = line.unwrap();
                line.split_once(": ")
                    .map(|(name, value)| (name.to_lowercase(), value.to_owned()))
            })
            .collect();
        let mut body = vec![0; headers["content-length"].parse().unwrap()];
        reader.read_exact(&mut body).unwrap();
        write!(
            stream,
            "HTTP/1.1 {status} Answered\r\ncontent-length: 0\r\nconnection: close\r\n\r\n"
        )
        .unwrap();
        Call { headers, body }
    }
}

impl Call {
    /// The event, once both of its signatures are found to be right.
    pub fn verified(&self, secret: &str) -> Value {
        let key = openssl(
            &["base64", "-d", "-A"],
            secret.strip_prefix("whsec_").unwrap().as_bytes(),
        );
        let prefix = format!(
            "{}.{}.",
            self.headers["webhook-id"], self.headers["webhook-timestamp"]
        );
        let standard = openssl(
            &["base64", "-A"],
            &hmac(&key, &[prefix.as_bytes(), &self.body].concat()),
        );
        assert_eq!(
            self.headers["webhook-signature"],
            format!("v1,{}", String::from_utf8_lossy(&standard).trim())
        );
        let of_body = hex(&hmac(secret.as_bytes(), &self.body));
        assert_eq!(
            self.headers["x-webhook-signature"],
            format!("sha256={of_body}")
        );
        serde_json::from_slice(&self.body).unwrap()
    }
}

fn hmac(key: &[u8], message: &[u8]) -> Vec<u8> {
    let key = format!("hexkey:{}", hex(key));
    openssl(
        &[
            "dgst", "-sha256", "-binary", "-mac", "HMAC", "-macopt", &key,
        ],
        message,
    )
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn openssl(arguments: &[&str], input: &[u8]) -> Vec<u8> {
    let mut command = Command::new("openssl");
    let child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn();
    let mut child = child.expect("these tests need the openssl program");
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    output.stdout
}
