import { expect } from "@playwright/test";
import { Client } from "./client.ts";
import type { Installation } from "./installation.ts";

export interface Accounts {
  /** In the administrator's session, for reads. */
  admin: Client;
  staff: Client;
  merchant: Client;
  webhookSecret: string;
}

const password = "lantern pebble ninety owls";
const VIEW_REPORTS = "view_identity_verification_report_details";

/** Goes from the first start's link to an administrator, and a merchant with a webhook. */
export async function openAccounts(
  site: Pick<Installation, "url" | "server">,
  webhookUrl: string,
): Promise<Accounts> {
  const url = site.url!;
  async function post<Field extends string>(session: string, path: string, body: object) {
    const reply = await fetch(url + path, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        cookie: `countersign_session=${session}`,
        origin: url,
      },
      body: JSON.stringify(body),
    });
    const text = await reply.text();
    expect(reply.ok, `${path}: ${text}`).toBe(true);
    return JSON.parse(text) as Record<Field, string>;
  }
  const key = async (session: string, ...privileges: string[]) =>
    (await post<"secret">(session, "/api/v1/api-keys", { name: "Load", privileges })).secret;

  const { token: staff } = await post<"token">("", "/rpc/complete_setup", {
    token: await site.server.says(/(?<=\/setup\/)\S+(?=\n)/),
    input: { name: "Ada", email: "ada@example.com", password },
  });
  const tenant = await post<"id">(staff, "/api/v1/tenants", { name: "Harbour" });
  const { link } = await post<"link">(staff, "/api/v1/invitations", {
    name: "Hal",
    email: "hal@example.com",
    roles: ["merchant-admin"],
    tenantId: tenant.id,
  });
  const { token: merchant } = await post<"token">("", "/rpc/accept_invitation", {
    token: link.split("/").at(-1),
    password,
  });
  const webhook = await post<"secret">(merchant, "/api/v1/merchant/webhooks", {
    url: webhookUrl,
    topics: ["decisions", "identities"],
  });
  const staffKey = await key(staff, "decide_identity_verification_reports", VIEW_REPORTS);
  const merchantKey = await key(
    merchant,
    "identities:create",
    "identities:read",
    "identities:write",
    "manage_identity_verification_requests",
    "view_identity_verification_requests_list",
    VIEW_REPORTS,
  );
  return {
    admin: new Client(site, { cookie: `countersign_session=${staff}` }),
    staff: new Client(site, { authorization: `Bearer ${staffKey}` }),
    merchant: new Client(site, {
      authorization: `Bearer ${merchantKey}`,
      "x-tenant-id": tenant.id,
    }),
    webhookSecret: webhook.secret,
  };
}
