"""Ids and valid values from a running demo, without which most calls would be a 400 or a 404."""

import json
import uuid
from dataclasses import dataclass
from typing import Any

import requests

V1, CIS = "/api/v1", "/api/cis/v1"
IDENTITY = f"{V1}/merchant/identity"


@dataclass
class Account:
    url: str
    tenant: str
    key: str

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.key}", "X-Tenant-Id": self.tenant}

    def send(self, method: str, path: str, **content: Any) -> Any:
        with requests.Session() as session:
            session.trust_env = False
            return session.request(method, self.url + path, headers=self.headers, **content)

    def call(self, method: str, path: str, **content: Any) -> Any:
        reply = self.send(method, path, **content)
        reply.raise_for_status()
        return reply.json()

    def column(self, path: str, field: str, under: str = "records") -> list[Any]:
        """One field of each record of a list. Empty if this key may not read the list."""
        reply = self.send("GET", path)
        return [] if reply.status_code == 403 else [row[field] for row in reply.json()[under]]


@dataclass
class Seed:
    """Values, or functions that make one, for the field `name` of the paths that hold `under`."""

    under: str
    name: str
    values: list[Any]
    # The operation needs the field, although its schema cannot say so.
    is_needed: bool = False


def new_email() -> str:
    return f"{uuid.uuid4().hex}@example.com"


def gather(account: Account, receiver: str) -> list[Seed]:
    """The first seed that fits a field counts."""
    return [*verification(account), *identities(account), *administration(account, receiver)]


def verification(account: Account) -> list[Seed]:
    def ids(path: str, field: str = "_id", **filters: list[str]) -> list[Any]:
        query = json.dumps({"pageSize": 100, "filters": filters})
        return account.column(f"{IDENTITY}/{path}?query={query}", field)

    def at_the_counter() -> Any:
        asked = {"name": "Sam Sample", "emailAddress": new_email(), "mode": "in-person"}
        body = asked | {"verificationRequests": kinds}
        return account.call("POST", f"{IDENTITY}/verification/initiate", json=body)["requestId"]

    kinds = [{"type": "identity"}]
    order = {"idType": "voterId", "worn": True}
    made = account.call("POST", f"{IDENTITY}/id-generator/generate-text", json=order)
    picture = account.send("GET", made["frontImageUrl"].removeprefix(account.url)).content
    people = b"name,email\nSam Sample,sam@example.com\n"
    batch = account.call("POST", f"{IDENTITY}/request-batches", files={"file": people})
    reports, trns = ids("results"), ids("trn/results")
    waiting = ids("results", status=["submitted", "flagged", "processing"])
    licences = ids("results", "documentNumber", status=["cleared"], documentType=["driverLicence"])
    return [
        Seed("/initiate", "verificationRequests", [kinds]),
        Seed("/verification/initiate", "emailAddress", [new_email], is_needed=True),
        Seed("/documents", "requestId", [at_the_counter]),
        Seed("/request-batches", "file", [people]),
        *(Seed("", name, [picture]) for name in ("front", "back", "selfie", "still", "file")),
        Seed("", "batchId", [batch["id"]]),
        Seed("/trn/", "requestId", trns),
        Seed("/trn/", "reportId", trns),
        Seed("/report/decision", "requestId", waiting),
        Seed("/report/{reportId}/check", "reportId", waiting),
        Seed("/overturn", "reportId", ids("results", status=["cleared"])),
        Seed("", "findingsVersion", [None]),
        Seed("", "decision", [{"firstName": "Sam"}]),
        Seed("/merge-reports", "faceToMerge", waiting, is_needed=True),
        *(Seed("", name, [None]) for name in ("faceMatches", "facesToDelete")),
        Seed("/request-meeting", "requestId", reports),
        Seed("", "requestId", ids("requests")),
        Seed("", "reportId", reports),
        Seed("", "resultId", ids("authentication/results")),
        Seed("/report/public/", "id", reports),
        Seed("/meetings/{id}/", "id", ids("meetings")),
        Seed("/meetings/", "id", ids("meetings", "reportId")),
        Seed("/original-user/", "userId", ids("requests", "userId")),
        Seed("", "recoverySessionId", ids("recovery-sessions", "recoverySessionId")),
        Seed("", "identityVerificationId", ids("recovery-sessions", "identityVerificationId")),
        Seed("", "resolutionType", ["different_user", "new_device_verified"]),
        Seed("", "referenceNumber", [one for one in ids("requests", "referenceNumber") if one]),
        Seed("/ticket-retrieval/", "driverLicenceNumber", licences, is_needed=True),
        Seed("", "identityVerificationResultId", [None]),
        Seed("/trn/validate", "trn", ["id-check", "900-111-222"]),
        Seed("/send-sms", "phoneNumber", ["+18765550123"], is_needed=True),
        Seed("/dashboard/", "documentType", ["id", "trn"]),
        Seed("", "category", ["recentlyVerified", "verified", "processing", "expired"]),
        Seed("", "idType", ["passport", "driverLicence", "voterId", "trn", "residencePermit"]),
        Seed("", "caseId", account.column(f"{V1}/queue", "id") + reports[:5]),
    ]


def identities(account: Account) -> list[Seed]:
    person = {"type": "INDIVIDUAL", "email": new_email(), "firstName": "Sam"}
    own = account.call("POST", f"{CIS}/identities", json=person)["identityId"]

    def add(kind: str, body: dict[str, str], field: str) -> Any:
        return account.call("POST", f"{CIS}/identities/{own}/{kind}", json=body)[field]

    address = {"type": "PRIMARY", "street1": "1 Sample Row", "city": "Kingston", "country": "JM"}
    phone = {"type": "MOBILE", "number": "+18765550123"}
    factor = {"kind": "EMAIL_OTP", "handle": new_email()}
    event = {"eventType": "scope_set", "scopeDimension": "account_id", "scopeValues": []}
    barred = b"full_name\nMarigold Hollyhock\n"
    return [
        *(Seed(under, "identityId", [own]) for under in ("/addresses", "/phones")),
        Seed("", "identityId", account.column(f"{CIS}/identities?limit=50", "identityId", "items")),
        Seed("", "addressId", [add("addresses", address, "addressId")]),
        Seed("", "phoneId", [add("phones", phone, "phoneId")]),
        Seed("", "factorId", [add("factors", factor, "id")]),
        Seed("", "hitId", account.column(f"{CIS}/hits", "hitId")),
        Seed("", "watchlistId", account.column(f"{CIS}/watchlists", "id", "lists")),
        Seed("/watchlists", "files", [[barred]]),
        *(Seed("/addresses", name, [value], is_needed=True) for name, value in address.items()),
        *(Seed("/phones", name, [value], is_needed=True) for name, value in phone.items()),
        Seed("", "firstName", ["Sam", "Marigold"]),
        Seed("", "lastName", ["Sample", "Hollyhock"]),
        Seed("", "dateOfBirth", ["1990-01-31"]),
        Seed("", "metadata", [{"crmId": "1042"}]),
        Seed("", "email", [new_email]),
        Seed("", "handle", [new_email]),
        *(Seed("/identity-events", name, [value], is_needed=True) for name, value in event.items()),
        Seed("", "workspace_id", [account.tenant]),
    ]


def administration(account: Account, receiver: str) -> list[Seed]:
    def spare_key() -> Any:
        body = {"name": "Spare", "privileges": ["identities:read"]}
        return account.call("POST", f"{V1}/api-keys", json=body)["key"]["id"]

    hooks = f"{V1}/merchant/webhooks"
    if not account.column(hooks, "id"):
        account.call("POST", hooks, json={"url": receiver})
    registers = account.column(f"{V1}/registers", "imports")
    lists = "queue requests results trns identities hits events audit outbox team watchlists"
    return [
        Seed("/api-keys/", "keyId", [spare_key]),
        Seed("", "webhookId", account.column(hooks, "id")),
        Seed("", "deliveryId", account.column(f"{hooks}/deliveries", "id")),
        Seed("", "userId", account.column(f"{V1}/users", "id")),
        Seed("", "tenantId", account.column(f"{V1}/tenants", "id") or [account.tenant]),
        Seed("", "viewId", account.column(f"{V1}/views", "id")),
        Seed("", "ruleId", account.column(f"{V1}/review/rules", "id", "rules")),
        Seed("", "importId", [one["id"] for imports in registers for one in imports]),
        Seed("/registers/", "files", [b"licence,ticket,status,fine\n900111222,T1,unpaid,40\n"]),
        Seed("/reasons/", "code", account.column(f"{V1}/review/reasons", "code", "reasons")),
        Seed("/retention/", "kind", account.column(f"{V1}/retention", "kind")),
        *(Seed("", name, [30]) for name in ("serviceMinutes", "claimMinutes")),
        Seed("", "mostTries", [5]),
        Seed("", "list", [*lists.split()]),
        Seed("", "name", ["Sam Sample"]),
    ]
