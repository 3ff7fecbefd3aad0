"""A webhook receiver, a mail server and an S3 server on loopback, each of which can fall silent."""

import time
from http.server import BaseHTTPRequestHandler
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread


class Service(ThreadingTCPServer):
    daemon_threads, block_on_close, request_queue_size = True, False, 256

    def __init__(self, handler: type[StreamRequestHandler]) -> None:
        super().__init__(("127.0.0.1", 0), handler)
        self.address = f"127.0.0.1:{self.server_address[1]}"
        self.is_silent = False
        # When each call began, and its HTTP method or "SMTP".
        self.calls: list[tuple[float, str]] = []
        # Files by path, or mail by recipient.
        self.kept: dict[str, bytes] = {}
        Thread(target=self.serve_forever, daemon=True).start()

    def answers(self, call: str) -> bool:
        self.calls.append((time.monotonic(), call))
        was_silent = self.is_silent
        while self.is_silent:
            time.sleep(0.1)
        return not was_silent

    def seconds_until(self, call: str, since: float) -> float:
        while not (times := [at for at, seen in self.calls if seen == call and at >= since]):
            assert time.monotonic() < since + 600, f"no {call} came"
            time.sleep(0.01)
        return times[0] - since


class Web(BaseHTTPRequestHandler):
    """Takes any POST, and keeps files as S3 does."""

    server: Service

    def answer(self) -> None:
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if not self.server.answers(self.command):
            return
        if self.command == "PUT":
            self.server.kept[self.path] = body
        content = self.server.kept.get(self.path, b"") if self.command == "GET" else b""
        self.send_response(200)
        self.send_header("ETag", '"1"')
        self.send_header("Last-Modified", self.date_time_string())
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_PUT = do_POST = do_DELETE = answer

    def log_message(self, *_: object) -> None:
        pass


class Mail(StreamRequestHandler):
    server: Service

    def handle(self) -> None:
        if not self.server.answers("SMTP"):
            return
        self.wfile.write(b"220 Ready\r\n")
        recipient = ""
        for line in self.rfile:
            if line.startswith(b"RCPT"):
                recipient = line.decode().split("<")[1].split(">")[0]
            elif line.startswith(b"DATA"):
                self.wfile.write(b"354 Go on\r\n")
                mail = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.kept[recipient] = self.server.kept.get(recipient, b"") + mail
            self.wfile.write(b"221 Bye\r\n" if line.startswith(b"QUIT") else b"250 OK\r\n")
