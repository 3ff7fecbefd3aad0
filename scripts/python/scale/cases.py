"""The calls that are timed. One with several paths takes them in turn."""

from collections.abc import Iterator
from datetime import date, timedelta
from urllib.parse import urlencode

from .client import IDENTITIES, VERIFICATION, Client, listed

REQUESTS, RESULTS = f"{VERIFICATION}/requests", f"{VERIFICATION}/results"
TRNS, DASHBOARD = f"{VERIFICATION}/trn/results", f"{VERIFICATION}/dashboard/summary"
SORTS = {
    REQUESTS: "createdAt expiresAt name originator status outcome",
    RESULTS: "createdAt submittedAt clearedAt name status documentType documentNumber "
    "uniqueIdNumber",
    TRNS: "createdAt updatedAt clearedAt name status documentType documentNumber",
}
STATUSES = {REQUESTS: "pending denied", RESULTS: "cleared flagged expired", TRNS: "cleared"}
OUTCOMES = {REQUESTS: "verified review expired"}

# Its group, its name and its paths.
Case = tuple[str, str, list[str]]


def days_ago(days: int) -> str:
    return str(date.today() - timedelta(days))


def of_list(path: str) -> Iterator[Case]:
    name = path.removeprefix(f"{VERIFICATION}/")
    filters: dict[str, dict[str, object]] = {
        **{status: {"status": [status]} for status in STATUSES[path].split()},
        **{one: {"outcome": [one]} for one in OUTCOMES.get(path, "").split()},
        "a month": {"createdAt_start": days_ago(130), "createdAt_end": days_ago(100)},
        "a year": {"createdAt_start": days_ago(365)},
        **({"passports": {"documentType": ["passport"]}} if path == RESULTS else {}),
    }
    for label, chosen in filters.items():
        yield "filter", f"{name}, {label}", [listed(path, filters=chosen)]
    for field in SORTS[path].split():
        orders = [{"sortField": field, "sortOrder": order} for order in ("asc", "desc")]
        yield "sort", f"{name} by {field}", [listed(path, **order) for order in orders]
        both = [listed(path, filters=one, **order) for one in filters.values() for order in orders]
        yield "filter and sort", f"{name} by {field}, each filter", both
    yield "sort", f"{name}, page 40", [listed(path, page=40)]


def searches(client: Client, rows: list[dict[str, str]]) -> Iterator[Case]:
    names = [row["name"] for row in rows]
    people = [row["displayName"] for row in client.get(f"{IDENTITIES}?offset=200")["items"]]
    for group, last in [("search, whole name", 0), ("search, one word", 1)]:
        own, asked = ([" ".join(one.split()[last:]) for one in all] for all in (people, names))
        yield group, "identities", [f"{IDENTITIES}?{urlencode({'query': one})}" for one in own]
        yield group, "requests", [listed(REQUESTS, keywords=one) for one in asked]
        yield group, "results", [listed(RESULTS, keywords=one) for one in asked]
        yield group, "search box", [f"/api/v1/search?{urlencode({'keywords': w})}" for w in asked]


def of(client: Client, is_staff: bool) -> Iterator[Case]:
    rows = client.get(listed(RESULTS, page=8, filters={"status": ["cleared"]}))["records"]
    feed = f"/api/workspaces/{client.tenant}/identity-events"
    yield "dashboard", "dashboard", [DASHBOARD]
    yield "attention", "needs attention", ["/api/v1/attention"]
    yield "customer", "customer", [f"/api/v1/customers/{row['_id']}" for row in rows]
    yield "report", "report", [f"{VERIFICATION}/report/{row['_id']}" for row in rows]
    for path in [REQUESTS, RESULTS, TRNS] if is_staff else [REQUESTS, RESULTS]:
        yield from of_list(path)
    for query in ["", "status=FROZEN", "type=DEVELOPER", "status=ACTIVE&type=INDIVIDUAL"]:
        yield "filter", f"identities, {query or 'all'}", [f"{IDENTITIES}?limit=25&{query}"]
    audit = [{}, {"action": ["request.extended"]}, {"createdAt_start": days_ago(365)}]
    yield "filter", "audit log", [listed("/api/v1/audit", filters=one) for one in audit]
    yield from searches(client, rows)
    if is_staff:
        lanes = [{}, {"lane": ["free"]}, {"lane": ["overdue"]}, {"kind": ["id"]}]
        yield "queue", "queue", [listed("/api/v1/queue", filters=lane) for lane in lanes]
        yield "queue", "queue counts", ["/api/v1/queue/counts"]
    else:
        for query in ["", "type=factor_failed", f"to={days_ago(100)}"]:
            yield "event feed", f"events, {query.split('=')[0] or 'all'}", [f"{feed}?{query}"]
    yield "charts", "insights, 30 days", ["/api/v1/insights"]


def pages(client: Client) -> dict[str, tuple[str, str]]:
    """Each console page, with the JSON route for the same rows."""
    report = client.get(listed(RESULTS, page=8, filters={"status": ["cleared"]}))["records"][0]
    by_name = {"sortField": "name", "sortOrder": "asc"}
    return {
        "dashboard": ("/", DASHBOARD),
        "queue": ("/queue", listed("/api/v1/queue")),
        "requests": ("/identity/requests", listed(REQUESTS)),
        "results": ("/identity/results", listed(RESULTS)),
        "results by name": (f"/identity/results?{urlencode(by_name)}", listed(RESULTS, **by_name)),
        "identities": ("/identities", f"{IDENTITIES}?limit=25"),
        "audit log": ("/settings/audit", listed("/api/v1/audit")),
        "report": (
            f"/identity/report/{report['_id']}/details",
            f"{VERIFICATION}/report/{report['_id']}",
        ),
    }
