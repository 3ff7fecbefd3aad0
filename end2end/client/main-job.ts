// Compiled and run by tests/client.spec.ts, which generates api.ts from /openapi.json.
import { readFile } from "node:fs/promises";
import createClient from "openapi-fetch";
import type { paths } from "./api.js";

const IDENTITY = "/api/v1/merchant/identity";
const [baseUrl, merchantKey, operatorKey, picture] = process.argv.slice(2);

function connect(key: string | undefined) {
  return createClient<paths>({ baseUrl, headers: { authorization: `Bearer ${key}` } });
}

function accepted<T>(reply: { data?: T; error?: { message: string } }): T {
  if (reply.data === undefined) throw new Error(reply.error?.message);
  return reply.data;
}

const [merchant, reviewer] = [connect(merchantKey), connect(operatorKey)];

const { requestId } = accepted(
  await merchant.POST(`${IDENTITY}/verification/initiate`, {
    body: {
      name: "Imogen Tarrant",
      emailAddress: "imogen.tarrant@example.com",
      mode: "in-person",
      verificationRequests: [{ type: "identity", required: true }],
    },
  }),
);

const { resultId } = accepted(
  await merchant.POST(`${IDENTITY}/requests/{requestId}/documents`, {
    params: { path: { requestId } },
    body: { documentType: "passport", front: new Blob([await readFile(picture!)]) },
    bodySerializer(body) {
      const form = new FormData();
      for (const [name, part] of Object.entries(body)) form.set(name, part);
      return form;
    },
  }),
);

accepted(
  await reviewer.POST(`${IDENTITY}/report/decision`, {
    body: {
      requestId: resultId,
      status: "cleared",
      decision: { firstName: "Imogen", lastName: "Tarrant", idNumber: "TS0000001" },
    },
  }),
);

const report = accepted(
  await merchant.GET(`${IDENTITY}/report/{reportId}`, { params: { path: { reportId: resultId } } }),
);
if ("type" in report) throw new Error("This is a proof, and an ID was sent.");
const { records } = accepted(
  await merchant.GET(`${IDENTITY}/requests`, {
    params: { query: { query: JSON.stringify({ keywords: "imogen tarrant" }) } },
  }),
);

console.log(
  JSON.stringify({
    status: report.status,
    lastName: report.personalInfo.biography?.lastName,
    idNumber: report.documentInfo.idNumber,
    requests: records.map((request) => request.status),
  }),
);
