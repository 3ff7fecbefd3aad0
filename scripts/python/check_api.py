"""Schemathesis against a new demo: `check_api.py COUNTERSIGN MODELS [ARGUMENT…]`."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from api_seeds import Account

# These would make the server contact an address that Schemathesis or a setting chose.
OUTBOUND = (
    "POST /api/v1/merchant/webhooks$|POST .*/watchlists/refresh$|PUT .*/watchlist-publishers/"
)
# These run last, so that the others still find something to work on.
REMOVING = "DELETE |POST .*/(close|delete|disable|discard|erase|withdraw|merge-reports)$"
CHECKS = [
    "not_a_server_error",
    "status_is_described",
    "content_type_conformance",
    "response_schema_conformance",
]
# With no setting and no proxy, the server knows no provider and every call stays on loopback.
BARE = {"PATH": os.environ["PATH"], "PYTHONDONTWRITEBYTECODE": "1"}


class Receiver(BaseHTTPRequestHandler):
    """The only webhook endpoint that the demo is given."""

    def do_POST(self) -> None:
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response(204)
        self.end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        """Deliveries are routine."""


@contextmanager
def serve_demo(binary: str, models: str, folder: Path) -> Iterator[dict[str, Any]]:
    """Gives the contents of demo.json, and afterwards shows the errors that the server logged."""
    # Under root, PostgreSQL runs as another user, who must be able to pass through.
    folder.chmod(0o711)
    log, credentials = folder / "server.log", folder / "data/demo.json"
    command = [binary, "serve", "--demo", "--data", "data", "--listen", "127.0.0.1:0"]
    command += ["--models", models, "--rate-per-key", "0", "--rate-per-address", "0"]
    with log.open("w") as output:
        server = subprocess.Popen(command, cwd=folder, env=BARE, stdout=output, stderr=output)
    try:
        while "is ready at" not in log.read_text():
            if server.poll() is not None:
                sys.exit(f"error: the demo did not start\n{log.read_text()}")
            time.sleep(0.2)
        yield json.loads(credentials.read_text())
    finally:
        server.terminate()
        server.wait()
        for line in log.read_text().splitlines():
            if "ERROR" in line or "panicked" in line:
                print(f"server: {line}")


def passes(account: Account, names: str, folder: Path, receiver: str, more: list[str]) -> bool:
    """Runs Schemathesis on the operations whose method and path match `names`."""
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{account.url}/openapi.json"]
    command += ["--url", account.url, "--max-redirects", "0", "--checks", ",".join(CHECKS)]
    command += ["--include-name-regex", f"^(?!{OUTBOUND})(?:{names})"]
    command += ["--phases", "fuzzing", "--max-examples", "20", "--no-shrink"]
    command += ["--generation-database", "none", "--suppress-health-check", "all"]
    command += ["--warnings", "off"]
    for name, value in account.headers.items():
        command += ["--header", f"{name}: {value}"]
    settings = {
        "SCHEMATHESIS_HOOKS": "api_hooks",
        "PYTHONPATH": str(Path(__file__).resolve().parent),
        "ACCOUNT": json.dumps([account.url, account.tenant, account.key]),
        "RECEIVER": receiver,
    }
    run = subprocess.run([*command, *more], cwd=folder, env=BARE | settings, check=False)
    # With a dead key every reply is a well-formed 401, and the run would prove nothing.
    account.call("GET", "/api/v1/api-keys")
    return run.returncode == 0


def print_coverage(calls: Path) -> None:
    replies = [line.split(" ", 1) for line in calls.read_text().splitlines()]
    called = {name for _, name in replies}
    refused = called - {name for status, name in replies if status.startswith("2")}
    print(f"{len(replies):,} calls to {len(called)} operations. {len(refused)} gave no 2xx:")
    print("".join(f"  {name}\n" for name in sorted(refused)), end="")


def check(demo: dict[str, Any], folder: Path, more: list[str]) -> bool:
    receiver = ThreadingHTTPServer(("127.0.0.1", 0), Receiver)
    threading.Thread(target=receiver.serve_forever, daemon=True).start()
    accounts = [
        Account(demo["url"], holder["tenantId"], holder["apiKey"])
        for holder in (demo["merchants"][0], demo["operator"])
    ]
    results = [
        passes(account, names, folder, f"http://127.0.0.1:{receiver.server_port}/", more)
        for names in (f"(?!{REMOVING})", REMOVING)
        for account in accounts
    ]
    print_coverage(folder / "calls.txt")
    return all(results)


if __name__ == "__main__":
    _, program, model_folder, *arguments = sys.argv
    with (
        tempfile.TemporaryDirectory() as home,
        serve_demo(program, model_folder, Path(home)) as started,
    ):
        is_sound = check(started, Path(home), arguments)
    sys.exit(0 if is_sound else "error: Schemathesis found the faults above")
