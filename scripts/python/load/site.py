"""A new installation with its services, and its users."""

import json
import os
import re
import secrets
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

from .services import Mail, Service, Web

VERIFICATION = "/api/v1/merchant/identity"
PASSWORD = "lantern pebble ninety owls"


@dataclass
class Release:
    binary: str
    models: str


@dataclass
class Browser:
    """Each call has a connection of its own, so that threads can share it."""

    host: str
    cookie: str = ""

    def send(self, path: str, body: bytes | None = None, kind: str = "") -> tuple[int, bytes]:
        headers = {"Cookie": self.cookie, "Origin": f"http://{self.host}", "Content-Type": kind}
        connection = HTTPConnection(self.host)
        connection.request("GET" if body is None else "POST", path, body, headers)
        reply = connection.getresponse()
        return reply.status, reply.read()

    def call(self, path: str, body: object = None) -> Any:
        sent = None if body is None else json.dumps(body).encode()
        status, reply = self.send(path, sent, "application/json")
        assert status < 300, f"{path}: {status} {reply[:300]!r}"
        return json.loads(reply)

    def upload(
        self, path: str, texts: dict[str, str], files: dict[str, bytes]
    ) -> tuple[int, bytes]:
        line = secrets.token_hex(16)
        fields = {f'"{name}"': text.encode() for name, text in texts.items()}
        fields |= {f'"{name}"; filename="{name}.csv"': file for name, file in files.items()}
        parts = [
            f"--{line}\r\nContent-Disposition: form-data; name={name}\r\n\r\n".encode() + content
            for name, content in fields.items()
        ]
        body = b"\r\n".join([*parts, f"--{line}--\r\n".encode()])
        return self.send(path, body, f"multipart/form-data; boundary={line}")

    def ask(self, mode: str = "full") -> Any:
        email = f"{secrets.token_hex(6)}@example.com"
        wish = {"name": "Sam Sample", "emailAddress": email, "mode": mode}
        types = {"verificationRequests": [{"type": "identity"}]}
        return self.call(f"{VERIFICATION}/verification/initiate", wish | types) | {"email": email}

    def submit(self, pictures: dict[str, bytes]) -> int:
        """A verification in person. Gives the status of the upload."""
        path = f"{VERIFICATION}/requests/{self.ask('in-person')['requestId']}/documents"
        return self.upload(path, {"documentType": "passport"}, pictures)[0]

    def cause_event(self) -> None:
        person = {"type": "INDIVIDUAL", "firstName": "Samara", "lastName": "Quillfeather"}
        self.call(
            "/api/cis/v1/identities", person | {"email": f"{secrets.token_hex(6)}@example.com"}
        )

    def specimen(self, name: str = "Sam Sample") -> dict[str, bytes]:
        wish = {"idType": "passport", "name": name}
        drawn = self.call(f"{VERIFICATION}/id-generator/generate-text", wish)
        urls = {side: drawn[f"{side}ImageUrl"] for side in ("front", "selfie")}
        return {
            side: self.send(url.removeprefix(f"http://{self.host}"))[1]
            for side, url in urls.items()
        }


@dataclass
class Customer:
    """One who has agreed, and chosen a passport."""

    browser: Browser
    token: str

    def upload(self, picture: bytes) -> tuple[int, float]:
        """Through their page. Gives the status, and the seconds until it came."""
        start, texts = (
            time.monotonic(),
            {"action": "upload", "side": "front", "formKey": secrets.token_hex(16)},
        )
        status, _ = self.browser.upload(f"/verify/{self.token}", texts, {"picture": picture})
        return status, time.monotonic() - start

    def await_advice(self) -> None:
        """Reloads each second, as the page does."""
        while b"Checking your photo" in self.browser.send(f"/verify/{self.token}")[1]:
            time.sleep(1)


class Site:
    def __init__(self, pid: int, data: Path, setup: str, mail: Service, bucket: Service) -> None:
        self.pid, self.data, self.mail, self.bucket = pid, data, mail, bucket
        self.host, token = setup.removeprefix("http://").split("/setup/")
        admin = {"name": "Ada", "email": "ada@example.com", "password": PASSWORD}
        self.admin = self.session("/rpc/complete_setup", {"token": token, "input": admin})

    def session(self, path: str, body: object) -> Browser:
        token = Browser(self.host).call(path, body)["token"]
        return Browser(self.host, f"countersign_session={token}")

    def merchant(self, name: str, receiver: Service | None = None) -> Browser:
        tenant = self.admin.call("/api/v1/tenants", {"name": name})["id"]
        invitee = {"name": name, "email": f"{name}@example.com", "roles": ["merchant-admin"]}
        link = self.admin.call("/api/v1/invitations", invitee | {"tenantId": tenant})["link"]
        joining = {"token": link.split("/")[-1], "password": PASSWORD}
        merchant = self.session("/rpc/accept_invitation", joining)
        if receiver:
            endpoint = {"url": f"http://{receiver.address}/", "topics": ["identities"]}
            merchant.call("/api/v1/merchant/webhooks", endpoint)
        return merchant

    def customer(self, merchant: Browser) -> Customer:
        asked, browser = merchant.ask(), Browser(self.host)
        link = {"token": asked["verificationUrl"].split("/")[-1]}
        browser.call("/rpc/send_code", link)
        while not (code := re.search(rb"(\d{6}) is your", self.mail.kept.get(asked["email"], b""))):
            time.sleep(0.01)
        session = browser.call("/rpc/check_code", link | {"code": code[1].decode()})
        browser.cookie = f"countersign_customer={session}"
        browser.call("/rpc/answer_request", link | {"answer": "consent"})
        browser.call("/rpc/choose_document", link | {"document_type": "passport"})
        return Customer(browser, link["token"])

    def count(self, rows: str) -> int:
        psql = ["psql", "-XqAt", "-h", str(self.data / "postgres"), "-U", "countersign", "postgres"]
        return int(subprocess.check_output([*psql, "-c", f"select count(*) from {rows}"]))

    def await_jobs(self) -> None:
        while self.count("graphile_worker.jobs where run_at <= now()"):
            time.sleep(0.25)

    def megabytes(self) -> float:
        """Resident in the server and in its children that draw PDFs, but not in PostgreSQL."""
        pages = 0
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                if (
                    process.name == str(self.pid)
                    or b"\0draw-pdf\0" in (process / "cmdline").read_bytes()
                ):
                    pages += int((process / "statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


@contextmanager
def serving(release: Release, prefix: Sequence[str] = ()) -> Iterator[Site]:
    """`prefix` is a command that runs the server, and its private database with it."""
    mail, bucket = Service(Mail), Service(Web)
    with tempfile.TemporaryDirectory() as folder:
        # Under root, PostgreSQL runs as another user, who must be able to pass through.
        os.chmod(folder, 0o711)
        flags = f"""--sandbox --log off --listen 127.0.0.1:0 --rate-per-address 0
            --webhook-allowed-ranges 127.0.0.1 --smtp-url smtp://{mail.address}
            --from-address bench@example.com --s3-bucket pictures --s3-access-key a
            --s3-secret-key b --s3-endpoint http://{bucket.address}""".split()
        data = Path(folder) / "data"
        command = [
            *prefix,
            release.binary,
            "serve",
            "--data",
            str(data),
            "--models",
            release.models,
        ]
        with subprocess.Popen([*command, *flags], stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                setup = next(line.strip() for line in server.stdout if "/setup/" in line)
                yield Site(server.pid, data, setup, mail, bucket)
            finally:
                mail.is_silent = bucket.is_silent = False
                server.terminate()
