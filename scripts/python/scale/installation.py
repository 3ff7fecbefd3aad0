"""A demo with a crowd in it, on its private cluster with PostgreSQL's default settings."""

import json
import os
import re
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .client import Client

LOG_LINE = re.compile(r"^\d{4}-\d\d-\d\d [\d:.]+ \S+ \[\d+\] (\w+):  ", re.MULTILINE)
PARAMETER = re.compile(r"\$(\d+) = (NULL|'(?:[^']|'')*')")
# In force only while the crowd is loaded.
HASTE = {
    "fsync": "off",
    "full_page_writes": "off",
    "wal_level": "minimal",
    "max_wal_senders": "0",
    "max_wal_size": "4GB",
    "shared_buffers": "2GB",
    "autovacuum": "off",
}

# Its text, and each parameter as a literal.
Statement = tuple[str, dict[str, str]]


class Installation:
    def __init__(self, binary: str, cache: Path, people: int) -> None:
        self.binary, self.people = binary, people
        self.data, self.models = cache / "bench" / str(people), cache / "models"
        self.connection = ["-h", str(self.data / "postgres"), "-U", "countersign", "postgres"]

    def load(self) -> None:
        if (self.data / "loaded").exists():
            return
        print(f"Loading {self.people:,} people into {self.data}")
        shutil.rmtree(self.data, ignore_errors=True)
        with self.serving():
            # Or the log would leave out the parameters of a statement.
            self.sql("alter role countersign set log_error_verbosity = 'default'")
            # The demo's watchlist has left a delayed sweep, which would screen the crowd.
            self.sql("delete from graphile_worker._private_jobs")
            self.sql(*(f"alter system set {name} = '{value}'" for name, value in HASTE.items()))
        self.command("crowd", str(self.people))
        (self.data / "postgres/data/postgresql.auto.conf").write_text("")
        os.sync()
        (self.data / "loaded").touch()

    def command(self, *words: str) -> None:
        subprocess.run([self.binary, *words, "--data", str(self.data)], check=True)

    @contextmanager
    def serving(self, *, models: bool = False) -> Iterator[None]:
        flags = ["--listen", "127.0.0.1:0", "--rate-per-key", "0", "--rate-per-address", "0"]
        flags += ["--data", str(self.data), "--models", str(self.models) if models else "off"]
        command = [self.binary, "serve", "--demo", "--log", "off", *flags]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout and "is ready" in server.stdout.readline(), "no server started"
                self.pid, self.demo = server.pid, json.loads((self.data / "demo.json").read_text())
                self.await_jobs()
                yield
            finally:
                server.terminate()

    @contextmanager
    def retiring(self) -> Iterator[None]:
        """Deletes the namesakes that merchants make meanwhile, which would skew a search."""
        since = self.sql("select now()")
        try:
            yield
        finally:
            self.sql(
                f"""update identities set deleted_at = now(), search = ''
                    where created_at >= '{since}' and deleted_at is null
                      and tenant_id <> (select id from tenants where is_operator)"""
            )

    def await_jobs(self) -> None:
        # The margin keeps a sweep in sight as one batch hands over to the next.
        due = "run_at <= now() + interval '5 seconds' and attempts < max_attempts"
        while self.sql(f"select 1 from graphile_worker.jobs where {due} limit 1"):
            time.sleep(0.5)

    def client(self, who: str) -> Client:
        """`who` is "staff", or the "large" or the "small" merchant."""
        large, small = self.demo["merchants"]
        access = {"staff": self.demo["operator"], "large": large, "small": small}[who]
        return Client(self.demo["url"], access["tenantId"], access["apiKey"])

    def browser(self) -> Client:
        """An administrator, who is signed in."""
        client = self.client("staff")
        logins = self.demo["logins"]
        client.sign_in(next(login["email"] for login in logins if login["role"] == "admin"))
        return client

    def sql(self, *statements: str) -> str:
        commands = [part for statement in statements for part in ("-c", statement)]
        psql = ["psql", "-XqAt", "-v", "ON_ERROR_STOP=1", *commands, *self.connection]
        return subprocess.run(psql, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()

    def megabytes(self, measure: str) -> float:
        """Of the server alone: "VmRSS" now, or "VmHWM" at its peak."""
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.split(f"{measure}:")[1].split()[0]) * 1024 / 1e6

    @contextmanager
    def logging(self) -> Iterator[None]:
        self.sql("alter system set log_statement = 'all'", "select pg_reload_conf(), pg_sleep(0.2)")
        try:
            yield
        finally:
            self.sql("alter system reset log_statement", "select pg_reload_conf(), pg_sleep(0.2)")

    def statements(self, call: Callable[[], object]) -> list[Statement]:
        """Needs `logging`. Of a few tries the shortest counts, which no upkeep fell into."""
        tries = []
        with (self.data / "postgres.log").open() as log:
            for _ in range(4):
                log.seek(0, 2)
                call()
                tries.append(parse_log(log.read()))
        return min(tries, key=len)


def parse_log(text: str) -> list[Statement]:
    statements: list[Statement] = []
    parts = LOG_LINE.split(text)
    for level, message in zip(parts[1::2], parts[2::2], strict=True):
        if level == "LOG" and message.startswith(("execute ", "statement: ")):
            statements.append((message.split(": ", 1)[1].strip(), {}))
        elif level == "DETAIL" and statements:
            statements[-1][1].update(PARAMETER.findall(message))
    return statements
