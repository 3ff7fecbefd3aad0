//! The way out of the operator's network: its proxy, and the certificate authorities that it trusts besides the usual.
//!
//! These hold for the whole process, so they are installed once, before any client is made.

use std::{
    path::{Path, PathBuf},
    sync::{LazyLock, OnceLock},
};

use hyper_util::client::proxy::matcher::{Intercept, Matcher};
use object_store::{ClientOptions, aws::AmazonS3Builder};
use reqwest::{ClientBuilder, NoProxy, Proxy};
use rustls::{
    RootCertStore,
    pki_types::{CertificateDer, pem::PemObject},
};
use url::Url;

use crate::{Error, Result};

/// The proxy's URL may hold a password, so it has no `Debug`.
#[derive(Default)]
pub struct Network {
    proxy: Option<Url>,
    /// The hosts that are called directly, as in `NO_PROXY`.
    no_proxy: String,
    ca_file: Option<PathBuf>,
    pub(crate) roots: Vec<CertificateDer<'static>>,
}

/// A name that is reserved never to resolve.
pub(super) const NOWHERE: &str = "http://countersign.invalid";

static INSTALLED: OnceLock<Network> = OnceLock::new();

pub(crate) fn current() -> &'static Network {
    static PLAIN: LazyLock<Network> = LazyLock::new(Network::default);
    INSTALLED.get().unwrap_or(&PLAIN)
}

impl Network {
    /// `ca_file` holds one or more certificates in PEM.
    pub fn new(
        proxy: Option<&str>,
        no_proxy: Option<&str>,
        ca_file: Option<&Path>,
    ) -> Result<Self> {
        let parse = |text| {
            let url = Url::parse(text).ok().filter(|url| url.scheme() == "http");
            let advice =
                "--proxy must look like http://host:3128 or http://user:password@host:3128.";
            url.ok_or_else(|| Error::invalid("proxy", advice))
        };
        Ok(Self {
            proxy: proxy.map(parse).transpose()?,
            no_proxy: no_proxy.unwrap_or_default().into(),
            ca_file: ca_file.map(Into::into),
            roots: ca_file.map(read_roots).transpose()?.unwrap_or_default(),
        })
    }

    /// Only the first call in a process counts.
    pub fn install(self) {
        let _ = INSTALLED.set(self);
    }

    /// That of the installed settings.
    pub fn ca_file() -> Option<&'static Path> {
        current().ca_file.as_deref()
    }

    /// The proxy that was set.
    pub(crate) fn proxy(&self) -> Option<Intercept> {
        let rules = Matcher::builder().all(self.proxy.as_ref()?.to_string());
        rules.build().intercept(&NOWHERE.parse().ok()?)
    }

    /// The proxy that was set, unless it is not for this URL.
    pub(crate) fn proxy_for(&self, url: &Url) -> Option<Intercept> {
        let rules = Matcher::builder().all(self.proxy.as_ref()?.to_string());
        intercept(&rules.no(self.no_proxy.clone()).build(), url)
    }

    /// Like [`Self::proxy_for`], but without a proxy of our own it follows `HTTPS_PROXY`, as calls to providers do.
    pub(crate) fn provider_proxy_for(&self, url: &Url) -> Option<Intercept> {
        match self.proxy {
            Some(_) => self.proxy_for(url),
            None => intercept(&Matcher::from_env(), url),
        }
    }

    pub(super) fn apply_to_client(&self, client: ClientBuilder) -> ClientBuilder {
        // Neither can fail: both were read when the settings were made.
        let roots = self
            .roots
            .iter()
            .flat_map(|root| reqwest::Certificate::from_der(root));
        let proxies = self.proxy.iter().flat_map(|url| Proxy::all(url.as_str()));
        proxies.fold(client.tls_certs_merge(roots), |client, proxy| {
            client.proxy(proxy.no_proxy(NoProxy::from_string(&self.no_proxy)))
        })
    }

    pub(crate) fn apply_to_bucket(&self, mut bucket: AmazonS3Builder) -> Result<AmazonS3Builder> {
        if !self.roots.is_empty() {
            let mut options = ClientOptions::new();
            for root in &self.roots {
                options = options.with_root_certificate(object_store::Certificate::from_der(root)?);
            }
            bucket = bucket.with_client_options(options);
        }
        Ok(match &self.proxy {
            Some(url) => bucket
                .with_proxy_url(url.as_str())
                .with_proxy_excludes(&self.no_proxy),
            None => bucket,
        })
    }
}

fn intercept(rules: &Matcher, url: &Url) -> Option<Intercept> {
    rules.intercept(&url.origin().ascii_serialization().parse().ok()?)
}

fn read_roots(file: &Path) -> Result<Vec<CertificateDer<'static>>> {
    let refuse = |cause: String| {
        let file = file.display();
        let message = format!(
            "--ca-file {file}: {cause}. Name a file that has the authority's certificate in PEM."
        );
        Error::invalid("ca_file", message)
    };
    let pem = std::fs::read(file).map_err(|error| refuse(error.to_string()))?;
    // An editor may add a byte-order mark.
    let pem = pem.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&pem);
    let roots: Result<Vec<_>, _> = CertificateDer::pem_slice_iter(pem).collect();
    let roots = roots.map_err(|error| refuse(error.to_string()))?;
    match RootCertStore::empty().add_parsable_certificates(roots.clone()) {
        (0, 0) => Err(refuse("it holds no certificate".into())),
        (_, 0) => Ok(roots),
        _ => Err(refuse("a certificate in it is damaged".into())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_proxy_is_for_every_host_but_those_listed() {
        let network =
            Network::new(Some("http://proxy:3128"), Some(".corp, 10.0.0.0/8"), None).unwrap();
        let is_proxied = |url: &str| network.proxy_for(&url.parse().unwrap()).is_some();
        let urls = [
            "https://u:p@hooks.example/a",
            "http://hooks.example",
            "https://hooks.corp",
            "http://10.1.2.3:81",
        ];
        assert_eq!(urls.map(is_proxied), [true, true, false, false]);
    }

    #[test]
    fn a_proxy_or_a_file_that_cannot_work_is_refused_by_its_flag() {
        let refusal = |proxy, file: Option<&str>| {
            Network::new(proxy, None, file.map(Path::new))
                .err()
                .unwrap()
                .to_string()
        };
        assert!(refusal(Some("proxy:3128"), None).contains("--proxy"));
        assert!(refusal(None, Some("no-such.pem")).contains("--ca-file no-such.pem"));
        assert!(refusal(None, Some("Cargo.toml")).contains("holds no certificate"));
    }
}
