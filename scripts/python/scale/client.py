"""One connection to the server. Any reply but the expected one ends the benchmark."""

import json
import secrets
import time
from http.client import HTTPConnection, HTTPResponse
from typing import Any
from urllib.parse import urlencode, urlsplit

VERIFICATION = "/api/v1/merchant/identity"
IDENTITIES = "/api/cis/v1/identities"


def listed(path: str, **query: object) -> str:
    return f"{path}?{urlencode({'query': json.dumps({'pageSize': 25, **query})})}"


class Client:
    def __init__(self, url: str, tenant: str, key: str) -> None:
        self.url, self.tenant = url, tenant
        self.headers = {"Authorization": f"Bearer {key}", "X-Tenant-Id": tenant}
        self.connection = HTTPConnection(urlsplit(url).netloc)

    def open(self, path: str, body: bytes | None = None, kind: str = "") -> HTTPResponse:
        headers = self.headers | ({"Content-Type": kind} if kind else {})
        self.connection.request("GET" if body is None else "POST", path, body, headers)
        reply = self.connection.getresponse()
        assert reply.status < 300, f"{path}: {reply.status} {reply.read()[:300]!r}"
        return reply

    def get(self, path: str) -> Any:
        return json.load(self.open(path))

    def post(self, path: str, body: object) -> Any:
        return json.load(self.open(path, json.dumps(body).encode(), "application/json"))

    def milliseconds(self, path: str) -> float:
        start = time.perf_counter()
        self.open(path).read()
        return (time.perf_counter() - start) * 1000

    def sign_in(self, demo_login: str) -> None:
        form = {"Content-Type": "application/x-www-form-urlencoded"}
        self.connection.request("POST", "/sign-in", urlencode({"demo": demo_login}), form)
        reply = self.connection.getresponse()
        reply.read()
        cookies = (line.split(";")[0] for line in reply.headers.get_all("Set-Cookie", []))
        self.headers = {"Cookie": "; ".join(cookies)}

    def create_identity(self) -> str:
        person = {"type": "INDIVIDUAL", "firstName": "Samara", "lastName": "Quillfeather"}
        email = f"samara.{secrets.token_hex(6)}@example.com"
        return str(self.post(IDENTITIES, person | {"email": email})["identityId"])

    def specimen(self) -> dict[str, bytes]:
        wish = {"idType": "passport", "name": "Sam Sample"}
        drawn = self.post(f"{VERIFICATION}/id-generator/generate-text", wish)
        urls = {side: drawn[f"{side}ImageUrl"] for side in ("front", "selfie")}
        return {side: self.open(url.removeprefix(self.url)).read() for side, url in urls.items()}

    def submit(self, pictures: dict[str, bytes]) -> None:
        """A verification in person, which a job then analyses."""
        wish = {"name": "Sam Sample", "emailAddress": "sam@example.com", "mode": "in-person"}
        asked = {"verificationRequests": [{"type": "identity", "required": True}]}
        request = self.post(f"{VERIFICATION}/verification/initiate", wish | asked)["requestId"]
        line = secrets.token_hex(16)
        fields = {f'"{side}"; filename="{side}.jpg"': jpeg for side, jpeg in pictures.items()}
        parts = [
            f"--{line}\r\nContent-Disposition: form-data; name={name}\r\n\r\n".encode() + content
            for name, content in ({'"documentType"': b"passport"} | fields).items()
        ]
        body = b"\r\n".join([*parts, f"--{line}--\r\n".encode()])
        kind = f"multipart/form-data; boundary={line}"
        self.open(f"{VERIFICATION}/requests/{request}/documents", body, kind).read()
