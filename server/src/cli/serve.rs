//! `countersign serve` and `worker`: start the database, the worker and the listener, and stop them in turn.

use std::{net::SocketAddr, time::Duration};

use anyhow::{Context, Result, bail};
use countersign::operate::cluster::Cluster;
use countersign::operate::{demo, doctor, mode, upkeep, worker};
use countersign::people::screening::lists;
use countersign::platform::{PgConnectOptions, audit};
use countersign::tenancy::accounts;
use countersign::{Platform, Settings};
use tokio::net::TcpListener;

use super::{data_dir, options::Options, stop::Stop, with_cause};
use crate::{AppState, router_with};

/// How long requests and jobs in progress get to finish.
const GRACE: Duration = Duration::from_secs(10);

pub async fn serve(options: Options) -> Result<()> {
    // Listen for signals from the start, so that an early Ctrl-C leaves no database running.
    let stop = Stop::on_signal().context("cannot listen for signals")?;
    let listener = TcpListener::bind(&options.listen).await.with_context(|| {
        format!(
            "cannot listen on {}; choose another --listen",
            options.listen
        )
    })?;
    let _shared = data_dir::share(options.storage.data_dir(options.demo))?;
    let data_dir = data_dir::prepare(options.storage.data_dir(options.demo), options.demo)?;
    let settings = options.settings(data_dir.clone(), listener.local_addr()?)?;

    if let Some(database) = options.storage.database(options.demo)? {
        return run(&options, settings, database, listener, stop).await;
    }
    let cluster = Cluster::start(&data_dir).await.map_err(with_cause)?;
    let outcome = run(&options, settings, cluster.options(), listener, stop).await;
    cluster.stop().await;
    outcome
}

async fn run(
    options: &Options,
    settings: Settings,
    database: PgConnectOptions,
    listener: TcpListener,
    stop: Stop,
) -> Result<()> {
    let platform = open(options, settings, database).await?;
    let demo_logins = if options.demo {
        let filled = demo::fill(&platform, &platform.settings.data_dir).await;
        filled
            .map_err(with_cause)
            .context("cannot fill the demo")?
            .logins
    } else {
        Vec::new()
    };
    let router = router_with(AppState {
        platform: platform.clone(),
        demo_logins: demo_logins.into(),
        trusted_proxies: options.trusted_proxies.as_slice().into(),
    });
    announce(&platform, options.demo).await?;

    let serving = async {
        axum::serve(
            listener,
            router.into_make_service_with_connect_info::<SocketAddr>(),
        )
        .with_graceful_shutdown(stop.clone().requested())
        .await
        .context("the listener failed")
    };
    run_until_stopped(&platform, !options.no_worker, serving, stop.clone()).await
}

pub async fn work(options: Options) -> Result<()> {
    let stop = Stop::on_signal().context("cannot listen for signals")?;
    let (Some(database), Some(_)) = (options.storage.database(options.demo)?, &options.public_url)
    else {
        bail!(
            "a worker needs the servers' --database-url, and their --public-url for the links that it sends"
        );
    };
    let _shared = data_dir::share(options.storage.data_dir(false))?;
    let data_dir = data_dir::prepare(options.storage.data_dir(false), false)?;
    let settings = options.settings(data_dir, ([127, 0, 0, 1], 0).into())?;
    let platform = open(&options, settings, database).await?;
    println!("The worker is ready");
    run_until_stopped(&platform, true, std::future::ready(Ok(())), stop).await
}

async fn open(
    options: &Options,
    settings: Settings,
    database: PgConnectOptions,
) -> Result<Platform> {
    let opening = async {
        let platform = Platform::open(settings, database).await?;
        if let Err(refusal) = mode::confirm_mode(&platform, options.convert_to).await {
            platform.db.close().await;
            return Err(refusal);
        }
        Ok(platform)
    };
    opening
        .await
        .map_err(with_cause)
        .context("cannot open the installation")
}

/// Once a stop is asked for, `serving` and the jobs get [`GRACE`] to finish.
async fn run_until_stopped(
    platform: &Platform,
    runs_jobs: bool,
    serving: impl Future<Output = Result<()>>,
    stop: Stop,
) -> Result<()> {
    lists::refresh_soon(platform).await.map_err(with_cause)?;
    tokio::spawn(doctor::warn_of_connections(platform.clone()));
    let keeping_up = tokio::spawn(upkeep::keep_up(platform.clone()));
    let worker =
        runs_jobs.then(|| tokio::spawn(worker::work(platform.clone(), stop.clone().requested())));
    let working = async {
        match worker {
            Some(worker) => worker
                .await?
                .map_err(with_cause)
                .context("the job worker stopped"),
            None => Ok(()),
        }
    };
    let finishing = async {
        tokio::try_join!(working, serving)?;
        keeping_up.abort();
        audit::extend_chain(platform).await.map_err(with_cause)?;
        // Otherwise the cluster's shutdown would cut open connections, each with a warning.
        platform.db.close().await;
        anyhow::Ok(())
    };
    let overdue = async {
        stop.clone().requested().await;
        tokio::time::sleep(GRACE).await;
    };
    tokio::select! {
        outcome = finishing => outcome?,
        () = overdue => tracing::warn!("stopping with work still in progress"),
    }
    Ok(())
}

/// Printed rather than logged: the set-up link is a credential.
async fn announce(platform: &Platform, is_demo: bool) -> Result<()> {
    let setup_link = accounts::setup_link(platform).await.map_err(with_cause)?;
    println!("Countersign is ready at {}", platform.settings.public_url);
    if !platform.engine.has_models() {
        println!(
            "No models are in use, so pictures are not analysed. `countersign setup` installs them."
        );
    }
    if is_demo {
        let credentials = platform.settings.data_dir.join("demo.json");
        println!(
            "Sign in with one click. The demo's API keys are in {}",
            credentials.display()
        );
    }
    if let Some(link) = setup_link {
        println!("Create the administrator with this link, which works once:\n  {link}");
    }
    Ok(())
}
