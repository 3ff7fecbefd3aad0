//! The memory budget that all uploads share, and each sender's and tenant's part of it. Memory is reserved as the
//! bytes arrive, so that a slow or idle sender holds little.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use axum::{extract::Request, middleware::Next, response::Response};
use countersign::kernel::ids::TenantId;

use super::Sender;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Holder {
    Everyone,
    Tenant(TenantId),
    Sender(Sender),
}

impl Holder {
    fn most_bytes(&self) -> usize {
        let megabytes = match self {
            Self::Everyone => 400,
            Self::Tenant(_) => 300,
            // The files of a watchlist.
            Self::Sender(Sender::Member(..)) => 210,
            // Three pictures.
            Self::Sender(Sender::Customer(..)) => 80,
            Self::Sender(Sender::Strangers) => 20,
        };
        megabytes << 20
    }
}

/// The bytes that each holder has at present.
#[derive(Default)]
struct Ledger(Mutex<HashMap<Holder, usize>>);

static LEDGER: LazyLock<Arc<Ledger>> = LazyLock::new(Arc::default);

tokio::task_local! {
    static RESERVATION: Arc<Reservation>;
}

/// Keeps a request's reservation until it is answered, since its files stay in memory that long.
pub async fn keep_reservation(request: Request, next: Next) -> Response {
    RESERVATION.scope(Arc::default(), next.run(request)).await
}

/// The part of the budget that one request has reserved.
pub(super) struct Reservation {
    ledger: Arc<Ledger>,
    own: Mutex<Own>,
}

#[derive(Default)]
struct Own {
    holders: Vec<Holder>,
    taken: usize,
    ran_out: bool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Reservation {
    /// The current request's reservation, or a new one outside [`keep_reservation`]. A request has one body.
    pub fn current(sender: Sender) -> Arc<Self> {
        let reservation = RESERVATION.try_with(Arc::clone).unwrap_or_default();
        reservation.count_against(sender);
        reservation
    }

    fn count_against(&self, sender: Sender) {
        let tenant = match sender {
            Sender::Member(tenant, _) | Sender::Customer(tenant, _) => Some(Holder::Tenant(tenant)),
            Sender::Strangers => None,
        };
        let holders = [Holder::Everyone, Holder::Sender(sender)].into_iter();
        lock(&self.own).holders = holders.chain(tenant).collect();
    }

    pub fn take(&self, bytes: usize) -> Result<(), axum::Error> {
        let (mut own, mut ledger) = (lock(&self.own), lock(&self.ledger.0));
        let is_over =
            |holder| ledger.get(holder).unwrap_or(&0) + bytes > Holder::most_bytes(holder);
        if own.holders.iter().any(is_over) {
            own.ran_out = true;
            return Err(axum::Error::new("no room for the upload"));
        }
        for holder in &own.holders {
            *ledger.entry(holder.clone()).or_default() += bytes;
        }
        own.taken += bytes;
        Ok(())
    }

    /// For bytes that were taken, and are now thrown away.
    pub fn give_back(&self, bytes: usize) {
        let (mut own, mut ledger) = (lock(&self.own), lock(&self.ledger.0));
        let bytes = bytes.min(own.taken);
        own.taken -= bytes;
        for holder in &own.holders {
            match ledger.get_mut(holder) {
                Some(held) if *held > bytes => *held -= bytes,
                _ => drop(ledger.remove(holder)),
            }
        }
    }

    pub fn ran_out(&self) -> bool {
        lock(&self.own).ran_out
    }
}

impl Default for Reservation {
    fn default() -> Self {
        Self {
            ledger: LEDGER.clone(),
            own: Mutex::default(),
        }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.give_back(usize::MAX);
    }
}

#[cfg(test)]
mod tests {
    use countersign::platform::media::picture::MAX_BYTES;
    use countersign::platform::retry_after;

    use super::*;
    use crate::upload::{
        read_from,
        tests::{customer, form},
    };

    const END: &str = "\r\n--edge--\r\n";

    fn reservation(ledger: &Arc<Ledger>, sender: Sender) -> Arc<Reservation> {
        let reservation = Reservation {
            ledger: ledger.clone(),
            own: Mutex::default(),
        };
        reservation.count_against(sender);
        Arc::new(reservation)
    }

    #[test]
    fn neither_a_customer_nor_a_tenant_can_take_all_the_room() {
        let (ledger, mut held) = (Arc::default(), Vec::new());
        let (bank, shop) = (customer("ann"), customer("bo"));
        let Sender::Customer(tenant, _) = bank else {
            panic!("she is a customer");
        };
        let mut take = |sender: &Sender, megabytes: usize| {
            let reservation = reservation(&ledger, sender.clone());
            held.push(reservation.clone());
            reservation.take(megabytes << 20).is_ok()
        };
        assert!(take(&bank, 75) && !take(&bank, 25));
        let others =
            ["b", "c", "d", "e"].map(|link| take(&Sender::Customer(tenant, link.into()), 75));
        assert_eq!(others, [true, true, true, false]);
        assert!(take(&Sender::Strangers, 20) && !take(&Sender::Strangers, 1));
        assert!(take(&shop, 80) && !take(&customer("cy"), 1));
        drop(held);
        assert!(lock(&ledger.0).is_empty());
    }

    #[tokio::test]
    async fn an_upload_that_finds_no_room_is_told_when_to_come_back() {
        let (ledger, ann) = (Arc::default(), customer("ann"));
        let first = reservation(&ledger, ann.clone());
        first.take((80 << 20) - 1000).unwrap();
        let second = reservation(&ledger, ann.clone());
        let second = RESERVATION.scope(second, read_from(Ok(ann), form(2000, END)));
        let (refused, wait) = retry_after::watch(second).await;
        assert_eq!((refused.err().unwrap().status(), wait), (503, Some(2)));
    }

    #[tokio::test]
    async fn a_file_that_is_too_large_or_a_strangers_keeps_no_room() {
        let stranger = Err(countersign::Error::Unauthenticated);
        for (sender, size, status) in [
            (Ok(customer("ann")), MAX_BYTES + 1, 413),
            (stranger, 50_000, 401),
        ] {
            let reservation = reservation(&Arc::default(), Sender::Strangers);
            let upload = RESERVATION.scope(reservation.clone(), read_from(sender, form(size, END)));
            let upload = upload.await.unwrap();
            assert_eq!(upload.fields.get("action"), "upload");
            assert_eq!(upload.files.unwrap_err().status(), status);
            assert!((1..1000).contains(&lock(&reservation.own).taken));
        }
    }
}
