//! How a case begins. It goes on as a request of the operator's own.

use sqlx::PgConnection;

use super::{CaseKind, RecoveryRequest, SignInOutcome, devices};
use crate::journeys::browser::{Browser, Use};
use crate::journeys::entries;
use crate::journeys::sessions::{self, Purpose};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{IdentityId, RecoveryId, RequestId};
use crate::kernel::validate::{self, Faults};
use crate::people::events::{self, Context, Event, RiskSignal, RiskSignalName};
use crate::people::identities::{
    self, Customer,
    stored::{Identity, contact_digest},
};
use crate::people::screening::names;
use crate::platform::audit::Action;
use crate::platform::{crypto, locks, retry_after};
use crate::tenancy::accounts::Throttle;
use crate::verification::records::{
    LONGEST_LIFE, Mode, Record, Report, Request, RequestDetails, RequestStatus,
};
use crate::{Actor, Caller, Error, Platform, Result, TenantScope};
use crate::{kernel::language::Language, say};

/// One browser's share. Each case has codes of its own, so this also bounds the guesses at a contact.
const CASES_A_DAY: u32 = 3;

/// The answer is the same whether or not either contact has an account.
pub async fn begin_recovery(
    platform: &Platform,
    caller: &Caller,
    input: RecoveryRequest,
) -> Result<SignInOutcome> {
    let (mut faults, region) = (Faults::default(), &platform.settings.phone_region);
    let name = faults
        .check(validate::line("name", &input.name, 200))
        .unwrap_or_default();
    let old = input.old_contact.filter(|text| !text.trim().is_empty());
    let old = old.and_then(|text| faults.check(Contact::either("oldContact", &text, region)));
    let contact = faults.check(Contact::either("contact", &input.contact, region));
    faults.finish()?;
    let contact =
        contact.ok_or_else(|| Error::internal("a contact passed its check and is absent"))?;
    if let Some(network) = caller.network() {
        Throttle::recoveries_from(platform, &network)
            .admit(platform)
            .await?;
    }

    let mut tx = platform.db.begin().await?;
    let named = match &old {
        Some(old) => claimed(&mut tx, platform, old, &name).await?,
        None => None,
    };
    let holder = identities::holder_of(&mut tx, platform, &contact).await?;
    let (kind, original) = match (named, holder) {
        (Some(original), _) => (CaseKind::LostContact, Some(original)),
        (None, None) if old.is_some() => (CaseKind::LostContact, None),
        (None, holder) => (CaseKind::ContactInUse, holder),
    };
    let request = open(&mut tx, platform, caller, kind, original, name, contact).await?;
    tx.commit().await?;
    Ok(SignInOutcome {
        path: request.path(),
        session: None,
    })
}

/// The account that a contact names: its holder's, unless the name is that of someone who lost it.
async fn claimed(
    conn: &mut PgConnection,
    platform: &Platform,
    contact: &Contact,
    name: &str,
) -> Result<Option<IdentityId>> {
    let earlier = sqlx::query_scalar!(
        "select customer_id from contact_changes where lost_digest = $1 order by position desc",
        contact_digest(platform, contact.as_str())
    );
    let earlier = earlier.fetch_all(&mut *conn).await?;
    let holder = identities::holder_of(conn, platform, contact).await?;
    let mut ids = Vec::from_iter(holder.map(IdentityId::uuid));
    ids.extend(earlier);
    let people = Identity::read(conn, platform, TenantScope::only(platform.operator), &ids).await?;
    let rank = |person: &Identity| {
        (
            !names::compare(name, &person.details.legal_name()).is_match,
            ids.iter().position(|&id| id == person.id.uuid()),
        )
    };
    Ok(people.into_iter().min_by_key(rank).map(|person| person.id))
}

/// For a customer who has just proved their contact on an unknown device, and need not do so again.
pub async fn for_device(
    conn: &mut PgConnection,
    platform: &Platform,
    caller: &Caller,
    original: &Customer,
    contact: Contact,
) -> Result<SignInOutcome> {
    let under_way = sqlx::query!(
        "select c.pending_id, c.request_id from recovery_cases c join requests q on q.id = c.request_id join reports r on r.id = c.report_id
         where c.contact_digest = $1 and c.original_id = $2 and c.device_digest = $3 and c.kind = 'new_device' and c.resolution is null
           and q.status in ('pending', 'awaitingClearance') and (q.expires_at > $4 or r.status not in ('new', 'rejected')) limit 1",
        contact_digest(platform, contact.as_str()),
        original.id.uuid(),
        devices::digest(platform, caller),
        platform.now()
    );
    let request = match under_way.fetch_optional(&mut *conn).await? {
        Some(case) => {
            let pending = identities::peek(conn, platform, case.pending_id.into()).await?;
            Request::load(conn, &pending, case.request_id.into()).await?
        }
        None => {
            let identity = Identity::lock_customer(conn, platform, original.id).await?;
            let name = identity.map_or_else(String::new, |identity| identity.details.legal_name());
            let (kind, claimed) = (CaseKind::NewDevice, Some(original.id));
            let request = open(conn, platform, caller, kind, claimed, name, contact).await?;
            let context = Context {
                tenant: platform.operator,
                conversation: request.id.uuid(),
                contact: Some(original.id),
            };
            let event = Event::RiskSignalRaised(unknown_device());
            events::record(conn, platform, context, event).await?;
            request
        }
    };
    let purpose = Purpose::Request(request.customer.id, request.id);
    let session = sessions::open_session(conn, platform, purpose).await?;
    Ok(SignInOutcome {
        path: request.path(),
        session: Some(session),
    })
}

pub(super) fn unknown_device() -> RiskSignal {
    RiskSignal {
        name: RiskSignalName::UnknownDevice,
        weight: 0.5,
        evidence: None,
    }
}

async fn open(
    conn: &mut PgConnection,
    platform: &Platform,
    caller: &Caller,
    kind: CaseKind,
    original: Option<IdentityId>,
    name: String,
    contact: Contact,
) -> Result<Request> {
    let (now, is_proved) = (platform.now(), kind == CaseKind::NewDevice);
    let digest = contact_digest(platform, contact.as_str());
    locks::hold(conn, &digest).await?;
    // Counted apart, so that a stranger who names a contact cannot use up its owner's sign-ins.
    let opened = sqlx::query_as!(
        Use,
        "select created_at, device_digest, network_digest from recovery_cases
         where contact_digest = $1 and (kind = 'new_device') = $2 and created_at > $3::timestamptz - interval '24 hours' order by created_at desc",
        digest,
        is_proved,
        now
    );
    let opened = opened.fetch_all(&mut *conn).await?;
    let browser = Browser::of(platform, caller, contact.as_str());
    let capped_until = match is_proved {
        // Only the contact's owner gets this far, so nobody else needs a share.
        true => retry_after::daily_cap(
            platform,
            CASES_A_DAY,
            &Vec::from_iter(opened.iter().map(|case| case.created_at)),
        ),
        false => browser.capped_until(platform, CASES_A_DAY, &opened),
    };
    if let Some(until) = capped_until {
        return Err(retry_after::refusal(
            platform,
            until,
            say!("recover-capped"),
        ));
    }
    let customer = identities::create_pending(conn, platform, &name).await?;
    let details = RequestDetails {
        name,
        contact: contact.into(),
        originator: Some("Account recovery".into()),
        link_token: crypto::random_token(),
        language: Language::of_visitor().map(|language| language.tag().into()),
        ..RequestDetails::default()
    };
    let report = details.empty_report();
    let report_id = Report::create(conn, platform, &customer, &report, Actor::Anonymous).await?;
    let request = Request {
        id: RequestId::new(now),
        tenant: platform.operator,
        organisation: platform.operator_name(conn).await?,
        customer,
        identity_id: None,
        report_id,
        promised_report_id: report_id,
        proofs: Vec::new(),
        mode: Mode::Full,
        status: RequestStatus::Pending,
        details,
        created_at: now,
        expires_at: now + LONGEST_LIFE,
    };
    request.insert(conn, platform).await?;
    let id = RecoveryId::new(now);
    sqlx::query!(
        "insert into recovery_cases (id, kind, request_id, report_id, pending_id, original_id, contact_digest, device_digest, created_at, network_digest)
         values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)",
        id.uuid(),
        kind.as_str(),
        request.id.uuid(),
        report_id.uuid(),
        request.customer.id.uuid(),
        original.map(IdentityId::uuid),
        digest,
        browser.device(),
        now,
        browser.network()
    )
    .execute(&mut *conn)
    .await?;
    entries::by_visitor(platform, Action::RecoveryBegun, id)
        .with_detail(kind.label())
        .record(conn, platform)
        .await?;
    Ok(request)
}
