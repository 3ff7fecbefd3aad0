//! What each resolution does.

use sqlx::PgConnection;

use super::{CaseKind, NewAccount, begin::unknown_device, case::Case, contacts, devices};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{IdentityId, MediaId};
use crate::kernel::language::Language;
use crate::people::events::{self, Context, Event, Factor, FactorType};
use crate::people::identities::{
    self, ChangedBy, Customer, IdentityStatus,
    stored::Identity,
    transition::{self, Remarks},
};
use crate::platform::audit::{Action, Entry};
use crate::platform::media::Copies;
use crate::tenancy::branding::Letter;
use crate::verification::analysis::{self, faces};
use crate::verification::gate::Pass;
use crate::verification::records::{Record, ReportStatus, Request, Reviewed};
use crate::verification::reports::{
    clear::Clearance, delete, draft::Draft, duplicates, merge::transfer,
};
use crate::verification::trn::{self, link};
use crate::{Error, Member, Platform, Result};
use crate::{kernel::language::Wording, say};

pub(super) struct Resolver<'a> {
    pub conn: &'a mut PgConnection,
    pub platform: &'a Platform,
    pub member: &'a Member,
    pub case: &'a Case,
    /// The case's report, as corrected.
    pub draft: Draft,
    pub holder: Option<IdentityId>,
    pub contact: Contact,
    /// Pictures whose files are to be deleted after the commit.
    pub discarded: Vec<MediaId>,
}

impl Resolver<'_> {
    pub async fn same_user(&mut self) -> Result<()> {
        let original = self.original().await?;
        self.hand_over(&original).await?;
        let report = &mut self.draft.report;
        delete::delete(self.conn, self.platform, self.member, report).await?;
        // A search for the customer should lead to their account, and not to this withdrawn request.
        let request = self.case.request.uuid();
        sqlx::query!("update requests set search = '' where id = $1", request)
            .execute(&mut *self.conn)
            .await?;
        self.tell(&original, || {
            Letter::new(say!("mail-recovered-subject"), say!("mail-recovered"))
        })
        .await
    }

    pub async fn new_account(&mut self, mut clearance: Clearance<'_>) -> Result<NewAccount> {
        let (platform, pending) = (self.platform, self.draft.report.customer.clone());
        let known = Identity::lock_customer(self.conn, platform, pending.id)
            .await?
            .ok_or_else(|| Error::conflict("The pending customer has been deleted."))?;
        if duplicates::cleared_for_another(self.conn, platform, &self.draft.report).await? {
            return Err(Error::conflict(
                "Another customer was cleared with this document, so it cannot open an account of its own.",
            ));
        }
        self.hand_over(&pending).await?;
        if let Some(trn) = &self.draft.report.details.trn
            && link::is_anothers(self.conn, platform, pending.id, trn).await?
        {
            return Err(Error::conflict(
                "Another customer was verified with this TRN, so it cannot open an account of its own.",
            ));
        }
        if self.case.kind == CaseKind::NewDevice {
            self.drop_holders_name().await?;
        }
        clearance
            .remarks
            .insert(0, "A different person, in a recovery case.".into());
        let cleared_trn = clearance
            .clear(self.conn, platform, &mut self.draft)
            .await?;
        self.approve_request(clearance.pass).await?;
        if let Some(cleared) = &cleared_trn {
            trn::copy_trn_to_reports(self.conn, platform, cleared).await?;
        }
        let mut identity = Identity::lock_customer(self.conn, platform, pending.id)
            .await?
            .unwrap_or(known);
        if identity.status == IdentityStatus::Pending {
            let remarks = Remarks {
                comment: Some("Activated by a recovery case.".into()),
                actor_id: None,
            };
            let (next, by) = (
                IdentityStatus::Active,
                (ChangedBy::Person, self.member.actor),
            );
            transition::advance(self.conn, platform, &mut identity, next, by, remarks).await?;
        }
        self.tell(&pending, || {
            Letter::new(say!("mail-cleared-subject"), say!("mail-own-account"))
        })
        .await?;
        Ok(NewAccount {
            user_id: identity.id,
            first_name: identity.details.first_name,
            last_name: identity.details.last_name,
            status: identity.status.as_str().to_lowercase(),
            contact_type: match self.contact {
                Contact::Email(_) => "email".into(),
                Contact::Phone(_) => "phone".into(),
            },
            new_contact_info: self.contact.as_str().into(),
        })
    }

    pub async fn allow_device(
        &mut self,
        mut clearance: Clearance<'_>,
        copies: &mut Copies,
    ) -> Result<()> {
        let (platform, original) = (self.platform, self.original().await?);

        self.add_device(original.id).await?;
        faces::lock(self.conn).await?;
        self.discarded = transfer::report(
            self.conn,
            platform,
            &mut self.draft.report,
            &original,
            copies,
        )
        .await?;
        if duplicates::cleared_for_another(self.conn, platform, &self.draft.report).await? {
            return Err(Error::conflict(
                "Another customer was cleared with this document, so it cannot vouch for this device.",
            ));
        }
        let report = &mut self.draft.report;
        clearance.answers.keep_on(report);
        report.details.trn = link::verified(self.conn, &original).await?;
        clearance
            .remarks
            .insert(0, "The same person, on a new device.".into());
        let note = clearance.remarks.join(" ");
        clearance
            .pass
            .clear(self.conn, platform, report, clearance.by, Some(&note))
            .await?;
        self.approve_request(clearance.pass).await?;
        self.emit(original.id, Event::RiskSignalResolved(unknown_device()))
            .await?;
        self.emit_device(original.id, Event::FactorAdded).await?;
        self.tell(&original, || {
            Letter::new(
                say!("mail-device-allowed-subject"),
                say!("mail-device-allowed"),
            )
        })
        .await
    }

    pub async fn refuse_device(&mut self) -> Result<()> {
        let (platform, report) = (self.platform, &mut self.draft.report);
        report
            .details
            .set_rejection(Wording::in_each(&platform.settings.languages, || {
                say!("rejection-device")
            }));
        let reason = report.details.rejection_reason.clone();
        let (next, by) = (ReportStatus::Rejected, self.member.actor);
        report
            .advance(self.conn, platform, next, by, reason.as_deref())
            .await?;
        link::close_with(self.conn, platform, report).await?;
        if let Some(mut request) = self.open_request().await? {
            request.withdraw(self.conn, platform).await?;
        }
        let Some(original) = self.case.original else {
            return Ok(());
        };
        self.emit_device(original, Event::FactorFailed).await?;
        let original = identities::peek(self.conn, platform, original).await?;
        self.tell(&original, || {
            Letter::new(
                say!("mail-device-refused-subject"),
                say!("mail-device-refused"),
            )
        })
        .await
    }

    /// A new device's case begins in the name of the account's holder. That name must not stay in another person's
    /// records, where the holder's export and erasure would miss it.
    async fn drop_holders_name(&mut self) -> Result<()> {
        let report = &mut self.draft.report;
        let own = report.details.person.name_or("");
        let mut request = Request::load(self.conn, &report.customer, self.case.request).await?;
        request.rename(self.conn, self.platform, &own).await?;
        analysis::stored::check_name_again(self.conn, report, &own).await?;
        report.details.requested_name = own;
        Ok(())
    }

    async fn original(&mut self) -> Result<Customer> {
        let gone = || Error::conflict("The original account has been deleted.");
        let id = self.case.original.ok_or_else(gone)?;
        let identity = Identity::lock_customer(self.conn, self.platform, id).await?;
        identity.map(Customer::from).ok_or_else(gone)
    }

    /// The proved contact and its device go to `winner`.
    async fn hand_over(&mut self, winner: &Customer) -> Result<()> {
        if self.holder != Some(winner.id) {
            if let Some(loser) = self.holder {
                let loser = identities::peek(self.conn, self.platform, loser).await?;
                contacts::replace(self.conn, self.platform, &loser, None).await?;
                Entry::by(self.member, Action::CustomerContactRemoved, loser.id)
                    .with_detail(format!("Recovery {}.", self.case.id))
                    .record(self.conn, self.platform)
                    .await?;
            }
            contacts::replace(self.conn, self.platform, winner, Some(&self.contact)).await?;
            Entry::by(self.member, Action::CustomerContactGiven, winner.id)
                .with_detail(format!("Recovery {}.", self.case.id))
                .record(self.conn, self.platform)
                .await?;
        }
        self.add_device(winner.id).await
    }

    async fn add_device(&mut self, customer: IdentityId) -> Result<()> {
        let device = self.case.device.as_deref();
        devices::add(self.conn, self.platform, customer, device).await
    }

    async fn open_request(&mut self) -> Result<Option<Request>> {
        let request =
            Request::load(self.conn, &self.draft.report.customer, self.case.request).await?;
        Ok(request.status.is_open().then_some(request))
    }

    async fn approve_request(&mut self, pass: &Pass) -> Result<()> {
        match self.open_request().await? {
            Some(mut request) => pass.approve(self.conn, self.platform, &mut request).await,
            None => Ok(()),
        }
    }

    async fn emit(&mut self, about: IdentityId, event: Event) -> Result<()> {
        let context = Context {
            tenant: self.platform.operator,
            conversation: self.case.request.uuid(),
            contact: Some(about),
        };
        events::record(self.conn, self.platform, context, event)
            .await
            .map(drop)
    }

    async fn emit_device(
        &mut self,
        principal: IdentityId,
        outcome: fn(Factor) -> Event,
    ) -> Result<()> {
        let evidence = format!("recovery:{}", self.case.id.uuid());
        let factor = Factor {
            kind: FactorType::Device,
            principal,
            evidence,
        };
        self.emit(principal, outcome(factor)).await
    }

    /// In the language in which the case was begun, with a link to the customer's own page.
    async fn tell(&mut self, customer: &Customer, write: fn() -> Letter) -> Result<()> {
        let platform = self.platform;
        let request = Request::peek(self.conn, platform, self.case.request).await?;
        let letter = request
            .language(platform)
            .during(write)
            .link(Language::current().in_address(&platform.url("/me")));
        letter
            .send(
                self.conn,
                platform,
                platform.operator,
                &customer.key,
                self.contact.clone(),
            )
            .await
    }
}
