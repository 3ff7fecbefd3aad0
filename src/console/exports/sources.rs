//! Each list's operation and columns.

use serde::Serialize;
use serde_json::Value;

use super::{ListName, cells::Column, results::with_particulars};
use crate::console::dashboard::{self, Category};
use crate::console::insights;
use crate::journeys::{meetings, recovery, rules};
use crate::kernel::ids::TenantId;
use crate::people::events::{self, Feed, FeedQuery};
use crate::people::screening::{self, lists::list_watchlists};
use crate::people::{identities, registers};
use crate::platform::listing::{LARGEST_PAGE_SIZE, ListQuery, Paged};
use crate::platform::{messaging, webhooks};
use crate::tenancy::accounts;
use crate::verification::{authentications, cases, proofs, reports, requests, trn};
use crate::{Caller, Error, Platform, Result};

const EVENT_FILTERS: [&str; 6] = ["type", "from", "to", "contact", "conversation", "before"];

/// Rows as JSON, and whether more follow.
type Page = (Vec<Value>, bool);

fn whole(rows: Vec<impl Serialize>) -> Result<Page> {
    let rows: Result<_, _> = rows.iter().map(serde_json::to_value).collect();
    Ok((rows.map_err(Error::internal)?, false))
}

fn paged(Paged { records, paging }: Paged<impl Serialize>) -> Result<Page> {
    Ok((whole(records)?.0, paging.current_page < paging.page_count))
}

impl ListName {
    pub(super) async fn page(
        self,
        platform: &Platform,
        caller: &Caller,
        query: ListQuery,
    ) -> Result<Page> {
        match self {
            Self::Queue => paged(cases::list_queue(platform, caller, query).await?),
            Self::Requests => paged(requests::list_requests(platform, caller, query).await?),
            Self::Results => {
                let page = reports::list_reports(platform, caller, query).await?;
                paged(with_particulars(platform, caller.member()?, page).await?)
            }
            Self::Dashboard => {
                let page = dashboard::list_category(platform, caller, query).await?;
                paged(with_particulars(platform, caller.member()?, page).await?)
            }
            Self::Trns => paged(trn::list_trn_reports(platform, caller, query).await?),
            Self::Proofs => paged(proofs::list_proofs(platform, caller, query).await?),
            Self::Authentications => {
                paged(authentications::list_authentications(platform, caller, query).await?)
            }
            Self::Meetings => paged(meetings::list_meetings(platform, caller, query).await?),
            Self::Recoveries => paged(recovery::list_cases(platform, caller, query).await?),
            Self::Hits => paged(screening::list_hits(platform, caller, query).await?),
            Self::Insights => paged(insights::list_insight_rows(platform, caller, query).await?),
            Self::Audit => paged(accounts::list_audit(platform, caller, query).await?),
            Self::Outbox => paged(messaging::list_outbox(platform, caller, query).await?),
            Self::Deliveries => paged(webhooks::list_log(platform, caller, query).await?),
            Self::Merchants => whole(accounts::list_tenants(platform, caller).await?),
            Self::ApiKeys => whole(accounts::list_api_keys(platform, caller).await?),
            Self::Rules => whole(rules::list_rules(platform, caller).await?.rules),
            Self::Webhooks => whole(webhooks::list_webhooks(platform, caller).await?),
            Self::Editions => {
                let all = registers::list_registers(platform, caller).await?;
                let editions: Vec<_> = all.into_iter().flat_map(|one| one.imports).collect();
                whole(editions)
            }
            Self::Watchlists => whole(list_watchlists(platform, caller).await?.lists),
            Self::Team => {
                let tenant = query.choices("tenantId", TenantId::parse)?.pop();
                whole(accounts::list_users(platform, caller, tenant).await?)
            }
            Self::Identities => paged(identities::list_identities(platform, caller, query).await?),
            Self::Events => {
                query.allow_filters(&EVENT_FILTERS)?;
                let pairs = query.filters.keys().flat_map(|name| {
                    let values = query.filter(name).into_iter();
                    values.map(move |value| (name.as_str(), value))
                });
                let feed = FeedQuery {
                    limit: Some(LARGEST_PAGE_SIZE.to_string()),
                    ..FeedQuery::from_pairs(pairs)
                };
                let tenant = caller.member()?.tenant;
                let Feed { events } = events::list_events(platform, caller, tenant, feed).await?;
                let has_more = events.len() == LARGEST_PAGE_SIZE as usize;
                Ok((whole(events)?.0, has_more))
            }
        }
    }

    /// The filter that ends the list at a time, and the field of a row that holds its time.
    pub(super) fn cursor(self, query: &ListQuery) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Requests
            | Self::Results
            | Self::Trns
            | Self::Proofs
            | Self::Authentications
            | Self::Audit
            | Self::Identities
            | Self::Outbox
            | Self::Deliveries => Some(("createdAt_end", "createdAt")),
            Self::Dashboard => match Category::of(query).ok()?.is_dated_by_clearance() {
                true => Some(("until", "clearedAt")),
                false => Some(("until", "createdAt")),
            },
            Self::Events => Some(("before", "occurredAt")),
            _ => None,
        }
    }

    #[rustfmt::skip]
    pub(super) fn columns(self) -> &'static [Column] {
        match self {
            Self::Queue => &[
                ("Id", "/id"), ("Name", "/name"), ("Kind", "/kind"), ("Stage", "/stage"), ("Merchant", "/organisation"),
                ("Opened", "/openedAt"), ("Due", "/dueAt"), ("Escalated", "/isEscalated"), ("Assigned to", "/assignee/name"),
                ("Claimed by", "/claim/by"),
            ],
            Self::Requests => &[
                ("Id", "/_id"), ("Name", "/name"), ("Status", "/status"), ("Reference", "/referenceNumber"),
                ("Originator", "/originator"), ("Mode", "/mode"), ("Merchant", "/organisation"), ("Created", "/createdAt"),
                ("Expires", "/expiresAt"), ("Outcome", "/outcome"), ("Retraction cause", "/retractionCause"), ("Types", "/allTypes"),
            ],
            Self::Results | Self::Dashboard => &[
                ("Id", "/_id"), ("Name", "/name"), ("Status", "/status"), ("Document", "/documentType"),
                ("Number", "/documentNumber"), ("TRN", "/uniqueIdNumber"), ("Merchant", "/organisation"),
                ("Created", "/createdAt"), ("Submitted", "/submittedAt"), ("Cleared", "/clearedAt"), ("Reference", "/references"),
                ("Outcome", "/outcomes"), ("Reviewer", "/reviewer"), ("Reason", "/reason"), ("Country", "/country"), ("Expiry", "/expiry"),
            ],
            Self::Trns => &[
                ("Id", "/_id"), ("Name", "/name"), ("Status", "/status"), ("TRN", "/documentNumber"), ("Document", "/documentType"),
                ("Register", "/validation"), ("Created", "/createdAt"), ("Cleared", "/clearedAt"), ("Register differs", "/differs"),
            ],
            Self::Proofs => &[
                ("Id", "/_id"), ("Name", "/name"), ("Type", "/type"), ("Status", "/status"), ("Required", "/required"),
                ("Request", "/requestId"), ("Reference", "/referenceNumber"), ("Merchant", "/organisation"), ("Created", "/createdAt"),
                ("Submitted", "/submittedAt"), ("Cleared", "/clearedAt"), ("Address", "/stated/line1"), ("Address, line 2", "/stated/line2"),
                ("Town", "/stated/town"), ("Region", "/stated/region"), ("Postal code", "/stated/postalCode"), ("Country", "/stated/country"),
                ("Registration number", "/stated/registrationNumber"), ("Employer", "/stated/employer"), ("Amount", "/stated/amount"),
                ("Institution", "/stated/institution"), ("Qualification", "/stated/title"), ("Year", "/stated/year"),
                ("Referee", "/stated/referee"), ("Referee's organisation", "/stated/organisation"),
            ],
            Self::Authentications => &[
                ("Id", "/_id"), ("Name", "/name"), ("Status", "/status"), ("Document", "/documentType"),
                ("Number", "/documentNumber"), ("Merchant", "/organisation"), ("Created", "/createdAt"),
            ],
            Self::Meetings => &[
                ("Id", "/_id"), ("Name", "/customerName"), ("Status", "/status"), ("Report", "/reportId"), ("Starts", "/startTime"),
                ("Arrived", "/arrivedAt"), ("Attended", "/agentAttended"),
            ],
            Self::Recoveries => &[
                ("Id", "/recoverySessionId"), ("Reference", "/recoveryId"), ("Name", "/name"), ("Kind", "/kind"), ("Status", "/status"),
                ("Resolution", "/resolutionType"), ("Created", "/createdAt"), ("Resolved", "/resolvedAt"),
            ],
            Self::Identities => &[
                ("Id", "/identityId"), ("Name", "/displayName"), ("Email", "/email"), ("Status", "/status"), ("Type", "/type"),
                ("Organisation", "/tenantName"), ("Created", "/createdAt"), ("Verified by", "/importedVerification/verifiedBy"),
                ("Verified on", "/importedVerification/verifiedOn"), ("Phone", "/phone"),
            ],
            Self::Hits => &[
                ("Id", "/hitId"), ("Name", "/name"), ("Status", "/status"), ("List", "/list"), ("Listed name", "/match/matchedName/text"),
                ("Score", "/match/score"), ("Organisation", "/tenantName"), ("Opened", "/openedAt"), ("Decided by", "/decidedBy"),
                ("Decided", "/decidedAt"), ("Category", "/match/category"), ("List version", "/edition/version"), ("Case", "/caseId"),
            ],
            Self::Events => &[
                ("Id", "/id"), ("Occurred", "/occurredAt"), ("Type", "/eventType"), ("Conversation", "/conversationId"),
                ("Principal", "/factorBoundToPrincipal"), ("Factor", "/factorType"), ("Risk signal", "/riskSignalName"),
                ("Weight", "/riskSignalWeight"), ("Scope", "/scopeValues"), ("Evidence", "/evidenceRef"),
            ],
            Self::Insights => &[("Id", "/id"), ("Name", "/name"), ("Kind", "/kind"), ("Status now", "/status"), ("When", "/at")],
            Self::Audit => &[
                ("Id", "/id"), ("When", "/createdAt"), ("Organisation", "/tenantName"), ("By", "/actorName"), ("Action", "/action"),
                ("Subject", "/subjectId"), ("Detail", "/detail"),
            ],
            // Without the subject and the body, which hold codes and links.
            Self::Outbox => &[
                ("Id", "/id"), ("Channel", "/channel"), ("To", "/to"), ("Status", "/status"), ("Attempts", "/attempts"),
                ("Cause", "/cause"), ("Created", "/createdAt"),
            ],
            Self::Deliveries => &[
                ("Id", "/id"), ("Endpoint", "/webhookId"), ("Event", "/event"), ("Request", "/requestId"), ("Identity", "/identityId"),
                ("Status", "/status"), ("Created", "/createdAt"),
            ],
            Self::Team => &[
                ("Id", "/id"), ("Name", "/name"), ("Email", "/email"), ("Roles", "/roles"), ("Status", "/status"),
                ("Created", "/createdAt"), ("Last sign-in", "/lastSignInAt"),
            ],
            Self::Merchants => &[("Id", "/id"), ("Name", "/name"), ("Users", "/userCount"), ("Created", "/createdAt"), ("Closed", "/closedAt")],
            Self::ApiKeys => &[
                ("Id", "/id"), ("Name", "/name"), ("Privileges", "/privileges"), ("Created", "/createdAt"),
                ("Last used", "/lastUsedAt"), ("Revoked", "/revokedAt"), ("Expires", "/expiresAt"),
            ],
            Self::Watchlists => &[
                ("Id", "/id"), ("Name", "/name"), ("Format", "/format"), ("Version", "/version"), ("Entries", "/entries"),
                ("Updated", "/updatedAt"), ("Category", "/category"), ("Published", "/publishedOn"), ("Stale", "/isStale"),
            ],
            Self::Editions => &[
                ("Id", "/id"), ("Register", "/register"), ("File", "/fileName"), ("Status", "/status"), ("Data of", "/asOf"),
                ("Rows", "/rows"), ("Faults", "/faultCount"), ("Imported", "/createdAt"),
            ],
            Self::Rules => &[
                ("Id", "/id"), ("Name", "/name"), ("On", "/isOn"), ("Does", "/effect"), ("Conditions", "/conditions"),
                ("Documents", "/documentTypes"), ("Merchant", "/tenantId"), ("Least similarity", "/leastSimilarity"),
                ("Assigns to", "/userId"), ("Applied", "/applied"), ("Spot checks", "/checked"), ("Wrong", "/wrong"),
                ("Updated", "/updatedAt"), ("Type", "/type"),
            ],
            Self::Webhooks => &[
                ("Id", "/id"), ("URL", "/url"), ("Topics", "/topics"), ("Created", "/createdAt"), ("Disabled", "/disabledAt"),
            ],
        }
    }
}
