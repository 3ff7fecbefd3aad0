//! A connection that we make ourselves, where the HTTP client's own would not do.
//!
//! Through a proxy, the client would send the host's name for the proxy to resolve, past the guard on webhook
//! addresses. Here the proxy is asked for a tunnel to an address, and TLS still checks the name.

use std::{net::SocketAddr, sync::Arc};

use hyper::header::{HOST, PROXY_AUTHORIZATION, USER_AGENT};
use hyper::http::response::Parts;
use hyper_util::{
    client::{
        legacy::connect::{HttpConnector, proxy::Tunnel},
        proxy::matcher::Intercept,
    },
    rt::TokioIo,
};
use reqwest::{Body, Request, Response, StatusCode};
use rustls::{ClientConfig, crypto::CryptoProvider, pki_types::ServerName};
use rustls_platform_verifier::Verifier;
use tokio::{
    io::{AsyncRead, AsyncWrite},
    net::TcpStream,
};
use tokio_rustls::TlsConnector;
use tower_service::Service;
use url::{Position, Url};

use super::{egress, network};

trait Stream: AsyncRead + AsyncWrite + Send + Unpin {}
impl<S: AsyncRead + AsyncWrite + Send + Unpin> Stream for S {}

fn authority(url: &Url) -> String {
    let (host, port) = (url.host_str(), url.port_or_known_default());
    format!("{}:{}", host.unwrap_or_default(), port.unwrap_or(443))
}

/// Connects as a call to a provider would, and sends no key and no data.
pub(crate) async fn try_connecting(url: &Url) -> Result<(), &'static str> {
    let stream = match network::current().provider_proxy_for(url) {
        // A plain call needs no tunnel, and many proxies allow none to its port.
        Some(proxy) if url.scheme() == "http" => {
            let status = ask(&proxy, &url.origin().ascii_serialization()).await;
            return match status.map(|status| status.as_u16()) {
                Err(_) | Ok(407 | 502..=504) => Err(egress::PROXY_FAILED),
                Ok(_) => Ok(()),
            };
        }
        Some(proxy) => tunnel(&proxy, &authority(url)).await?,
        None => TcpStream::connect(authority(url))
            .await
            .map_err(|_| egress::REFUSED)?,
    };
    secure(url, stream).await.map(drop)
}

/// Whether `proxy` is one, and takes its password. It is asked for a name that exists nowhere, so it calls nobody.
pub(crate) async fn try_proxy(proxy: &Intercept) -> Result<(), &'static str> {
    match ask(proxy, network::NOWHERE).await?.as_u16() {
        401 | 407 => Err("It refuses the user name or the password"),
        _ => Ok(()),
    }
}

/// The status that the proxy gives for the head of a page at a plain HTTP origin.
async fn ask(proxy: &Intercept, origin: &str) -> Result<StatusCode, &'static str> {
    let address = proxy
        .uri()
        .to_string()
        .parse()
        .map_err(|_| egress::UNPREPARED)?;
    let stream = TcpStream::connect(authority(&address))
        .await
        .map_err(|_| "It takes no connection")?;
    let mut request = hyper::Request::head(format!("{origin}/"))
        .header(HOST, origin.trim_start_matches("http://"));
    if let Some(credentials) = proxy.basic_auth() {
        request = request.header(PROXY_AUTHORIZATION, credentials);
    }
    let request = request
        .body(Body::default())
        .map_err(|_| egress::UNPREPARED)?;
    let head = exchange(Box::new(stream), request).await;
    Ok(head.map_err(|_| "It does not answer in HTTP")?.status)
}

/// Sends `request` through a tunnel to the first of `addresses` that the proxy reaches. The reply's body is left unread.
pub(super) async fn send_through(
    proxy: &Intercept,
    addresses: &[SocketAddr],
    request: Request,
) -> Result<Response, &'static str> {
    let mut stream = Err(egress::PROXY_FAILED);
    for address in addresses {
        stream = tunnel(proxy, &address.to_string()).await;
        if stream.is_ok() {
            break;
        }
    }
    let url = request.url().clone();
    let stream = secure(&url, stream?).await?;
    let request = in_origin_form(&url, request).ok_or(egress::UNPREPARED)?;
    let head = exchange(stream, request).await?;
    Ok(hyper::Response::from_parts(head, "").into())
}

/// Sends one request, and gives the head of the reply.
async fn exchange(
    stream: Box<dyn Stream>,
    request: hyper::Request<Body>,
) -> Result<Parts, &'static str> {
    let greeted = hyper::client::conn::http1::handshake(TokioIo::new(stream)).await;
    let (mut sender, connection) = greeted.map_err(|_| egress::BROKEN)?;
    let reply = async move {
        let reply = sender.send_request(request).await;
        reply.map(|reply| reply.into_parts().0)
    };
    // The connection ends once the sender and the reply's body are dropped.
    let (reply, _) = tokio::join!(reply, connection);
    reply.map_err(|_| egress::BROKEN)
}

/// As it is sent to the server itself, and not to a proxy.
fn in_origin_form(url: &Url, request: Request) -> Option<hyper::Request<Body>> {
    let mut request = hyper::Request::<Body>::try_from(request).ok()?;
    *request.uri_mut() = url[Position::BeforePath..Position::AfterQuery]
        .parse()
        .ok()?;
    let host = &url[Position::BeforeHost..Position::AfterPort];
    request.headers_mut().insert(HOST, host.parse().ok()?);
    request
        .headers_mut()
        .insert(USER_AGENT, egress::AGENT.parse().ok()?);
    Some(request)
}

/// `to` is a host or an address, with its port.
async fn tunnel(proxy: &Intercept, to: &str) -> Result<TcpStream, &'static str> {
    let mut tunnel = Tunnel::new(proxy.uri().clone(), HttpConnector::new());
    if let Some(credentials) = proxy.basic_auth() {
        tunnel = tunnel.with_auth(credentials.clone());
    }
    let to = format!("https://{to}")
        .parse()
        .map_err(|_| egress::UNPREPARED)?;
    let opened = tunnel.call(to).await;
    opened
        .map(TokioIo::into_inner)
        .map_err(|_| egress::PROXY_FAILED)
}

async fn secure(url: &Url, stream: TcpStream) -> Result<Box<dyn Stream>, &'static str> {
    if url.scheme() != "https" {
        return Ok(Box::new(stream));
    }
    egress::install_cryptography();
    let provider = CryptoProvider::get_default().ok_or(egress::UNPREPARED)?;
    let config = ClientConfig::builder_with_provider(provider.clone());
    let config = config
        .with_safe_default_protocol_versions()
        .map_err(|_| egress::UNPREPARED)?;
    let roots = network::current().roots.iter().cloned();
    let verifier = Verifier::new_with_extra_roots(roots, provider.clone());
    // "Dangerous" only in that the verifier is chosen here. It is the one that the HTTP client uses.
    let config = config
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(verifier.map_err(|_| egress::UNPREPARED)?))
        .with_no_client_auth();
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    let name = ServerName::try_from(host.to_owned()).map_err(|_| egress::UNPREPARED)?;
    match TlsConnector::from(Arc::new(config))
        .connect(name, stream)
        .await
    {
        Ok(stream) => Ok(Box::new(stream)),
        Err(error) if egress::is_about_certificate(&error) => Err(egress::UNTRUSTED),
        Err(_) => Err(egress::BROKEN),
    }
}
