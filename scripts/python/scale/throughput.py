"""Calls a second, beside pgbench running the statements that one such call logged."""

import json
import re
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from .client import IDENTITIES, Client
from .installation import Installation, Statement

CONNECTIONS, SECONDS, ROUNDS = "8", "4", 7
# Starts each id that pgbench makes. Its rows do not open, since their seals name other ids.
MARK = "ffffffff"
UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
CREATE = """
wrk.method, wrk.headers["Content-Type"] = "POST", "application/json"
local made = os.time() * 1e6
function request()
  made = made + 1
  return wrk.format(nil, nil, nil, string.format(
    '{"type":"INDIVIDUAL","firstName":"Samara","lastName":"Quillfeather","email":"s.%d@example.com"}',
    made))
end
"""


def varied(literal: str, other: str) -> str:
    """What differs between two calls and must be unique is made from pgbench's variable."""
    if UUID.fullmatch(literal.strip("'")):
        if literal == other:
            # The log leaves out the type, and a literal in a subquery would be taken for text.
            return f"{literal}::uuid"
        return f"('{MARK}' || lpad(to_hex(:n::bigint), 16, '0') || '{literal[25:33]}')::uuid"
    if literal != other and re.fullmatch(r"'\\x[0-9a-f]{64}'", literal):
        return "sha256(int8send(:n::bigint))"
    return literal.strip("'") if re.fullmatch(r"'\d+'", literal) else literal


def script(statements: list[Statement], others: list[Statement]) -> str:
    lines = ["\\set n random(1, 1000000000000000000)"]
    for (text, values), (_, other) in zip(statements, others, strict=True):
        parts = re.split(r"\$(\d+)", text)
        parts[1::2] = [varied(values[number], other[number]) for number in parts[1::2]]
        lines.append("".join(parts) + ";")
    return "\n".join(lines)


def run(command: list[str], flag: str, program: str, rate: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "script")
        file.write_text(program)
        done = subprocess.run(
            [command[0], flag, str(file), *command[1:]], capture_output=True, text=True
        )
    found = re.search(rate, done.stdout)
    is_clean = done.returncode == 0 and not re.search("Non-2xx|Socket errors", done.stdout)
    assert found and is_clean, done.stdout + done.stderr
    return float(found[1])


def wrk(client: Client, path: str, program: str) -> float:
    headers = (f"wrk.headers['{key}'] = {json.dumps(text)}" for key, text in client.headers.items())
    command = ["wrk", "-t1", "-c", CONNECTIONS, "-d", SECONDS, "-T30", client.url + path]
    return run(command, "-s", "\n".join([*headers, program]), r"Requests/sec:\s+([\d.]+)")


def pgbench(installation: Installation, program: str) -> float:
    command = ["pgbench", "-n", "-M", "prepared", "-c", CONNECTIONS, "-T", SECONDS]
    return run([*command, *installation.connection], "-f", program, r"tps = ([\d.]+)")


def measure(_: Installation, large: Installation) -> None:
    print(f"{'calls a second':20} {'server':>8} {'pgbench':>8} ratio")
    with large.serving(), large.retiring():
        client = large.client("large")
        one, page = f"{IDENTITIES}/{client.create_identity()}", f"{IDENTITIES}?limit=25"
        results = "/api/v1/merchant/identity/results"
        works: dict[str, tuple[str, str, Callable[[], object]]] = {
            "page of identities": (page, "", lambda: client.get(page)),
            "page of results": (results, "", lambda: client.get(results)),
            "read an identity": (one, "", lambda: client.get(one)),
            "create an identity": (IDENTITIES, CREATE, client.create_identity),
        }
        for name, (path, program, call) in works.items():
            with large.logging():
                replay = script(large.statements(call), large.statements(call))
            # They alternate, so that a slow moment of the machine falls on both.
            rounds = [(wrk(client, path, program), pgbench(large, replay)) for _ in range(ROUNDS)]
            ours, theirs = map(statistics.median, zip(*rounds, strict=True))
            ratios = [one / other for one, other in rounds]
            spread = f"{statistics.median(ratios):5.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
            print(f"{name:20} {ours:8.0f} {theirs:8.0f} {spread}")


def overload(_: Installation, large: Installation) -> None:
    """Far more callers than the server can serve, each calling again at once."""
    with large.serving():
        client = large.client("large")
        headers = [part for pair in client.headers.items() for part in ("-H", ": ".join(pair))]
        command = ["wrk", "-t1", "-c1000", "-d20", "--timeout", "20", "--latency", *headers]
        subprocess.run([*command, f"{client.url}{IDENTITIES}?limit=25"], check=True)
        print(f"Peak memory: {large.megabytes('VmHWM'):.0f} MB")
