import { type Socket, connect } from "node:net";

/** A multipart body that stops in the middle of its file, on a connection that stays open. */
export class StalledUpload {
  /** What the server has answered so far. */
  reply = "";
  private readonly socket: Socket;

  constructor(url: string, path: string, megabytes: number) {
    const { host, hostname, port } = new URL(url);
    this.socket = connect({ host: hostname, port: Number(port) });
    this.socket.on("data", (chunk) => (this.reply += chunk.toString()));
    // The server may hang up on a body that it does not want.
    this.socket.on("error", () => this.socket.destroy());
    const lines = [
      `POST ${path} HTTP/1.1`,
      `Host: ${host}`,
      `Origin: ${url}`,
      "Content-Type: multipart/form-data; boundary=edge",
      `Content-Length: ${(megabytes + 1) * 2 ** 20}`,
      "",
      "--edge",
      'Content-Disposition: form-data; name="picture"; filename="a.jpg"',
      "\r\n",
    ];
    this.socket.write(lines.join("\r\n"));
    this.socket.write(Buffer.alloc(megabytes * 2 ** 20));
  }

  get isOver(): boolean {
    return this.reply !== "" || this.socket.destroyed;
  }

  close(): void {
    this.socket.destroy();
  }
}
