import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { type Server, createServer } from "node:https";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { Program, freePort } from "./program.ts";

/** A certificate authority of the test's own, and a certificate that it signed for localhost. */
export interface Authority {
  caFile: string;
  cert: string;
  key: string;
}

export async function newAuthority(folder: string, name: string): Promise<Authority> {
  const at = (file: string) => path.join(folder, `${name}-${file}.pem`);
  const issue = (subject: string, file: string, ...more: string[]) =>
    new Program("openssl", [
      ..."req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2".split(" "),
      ...["-subj", `/CN=${subject}`, "-keyout", at(`${file}-key`), "-out", at(file), ...more],
    ]).succeeds();
  await issue(name, "ca");
  await issue(
    "localhost",
    "server",
    ...["-CA", at("ca"), "-CAkey", at("ca-key")],
    ...["-addext", "subjectAltName=DNS:localhost", "-addext", "basicConstraints=CA:FALSE"],
  );
  const [cert, key] = [
    await readFile(at("server"), "utf8"),
    await readFile(at("server-key"), "utf8"),
  ];
  return { caFile: at("ca"), cert, key };
}

const MAILBOX = "verify@example.com";
const TOKEN = "token for the mailbox";
export const CLIENT_SECRET = "the client's secret";

/** A mail server that demands STARTTLS and XOAUTH2, and an HTTPS server that issues its tokens and takes webhooks. */
export class CompanyServices {
  readonly recipients: string[] = [];
  readonly webhooks: Record<"host" | "path" | "authorization" | "body", string | undefined>[] = [];
  tokensIssued = 0;
  private readonly smtp: SMTPServer;
  private readonly web: Server;

  private constructor({ cert, key }: Authority) {
    this.smtp = new SMTPServer({
      cert,
      key,
      authMethods: ["XOAUTH2"],
      closeTimeout: 100,
      disableReverseLookup: true,
      onAuth: ({ username, accessToken }, _session, done) =>
        username === MAILBOX && accessToken === TOKEN
          ? done(null, { user: username })
          : done(new Error("Wrong token")),
      onData: (mail, { envelope }, done) => {
        this.recipients.push(...envelope.rcptTo.map(({ address }) => address));
        mail.on("end", done).resume();
      },
    });
    // A client that does not trust the certificate hangs up.
    this.smtp.on("error", () => undefined);
    this.web = createServer({ cert, key }, (request, response) => {
      void text(request).then((body) => {
        const { host, authorization } = request.headers;
        if (request.url !== "/token") {
          this.webhooks.push({ host, path: request.url, authorization, body });
          return response.end("A body that nobody reads");
        }
        const form = new URLSearchParams(body);
        if (
          form.get("grant_type") !== "client_credentials" ||
          form.get("client_secret") !== CLIENT_SECRET
        ) {
          return response.writeHead(401).end(JSON.stringify({ error: "invalid_client" }));
        }
        this.tokensIssued += 1;
        return response.end(JSON.stringify({ access_token: TOKEN, expires_in: 3599 }));
      });
    });
  }

  static async start(authority: Authority): Promise<CompanyServices> {
    const services = new CompanyServices(authority);
    await once(services.smtp.listen(0, "127.0.0.1"), "listening");
    await once(services.web.listen(0, "127.0.0.1"), "listening");
    return services;
  }

  get webPort(): number {
    return (this.web.address() as AddressInfo).port;
  }

  /** All but the client's secret. */
  mailFlags(): string[] {
    const { port } = this.smtp.server.address() as AddressInfo;
    return [
      `--smtp-url=smtp://localhost:${port}?tls=required`,
      `--from-address=${MAILBOX}`,
      `--smtp-oauth-token-url=https://localhost:${this.webPort}/token`,
      "--smtp-oauth-client-id=countersign",
    ];
  }

  async stop(): Promise<void> {
    this.web.close().closeAllConnections();
    await new Promise<void>((done) => this.smtp.close(done));
  }
}

/** Tinyproxy on loopback. It wants a password, and prints each tunnel that it is asked for. */
export async function startProxy(folder: string): Promise<{ program: Program; url: string }> {
  const [port, file] = [await freePort(), path.join(folder, "tinyproxy.conf")];
  await writeFile(file, `Port ${port}\nListen 127.0.0.1\nBasicAuth way out\nLogLevel Info\n`);
  const program = new Program("tinyproxy", ["-d", "-c", file]);
  await program.says(/Accepting connections/);
  return { program, url: `http://way:out@127.0.0.1:${port}` };
}
