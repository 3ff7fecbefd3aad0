import { Api, IDENTITY } from "./api.ts";
import type { Person } from "./people.ts";

export interface Initiated {
  requestId: string;
  resultId: string;
  verificationUrl: string;
}

/** Asks the person to verify. `more` has any other fields of `initiate`. */
export function initiate(who: Person, more: object = {}, api = Api.merchant()): Promise<Initiated> {
  return api.call("POST", `${IDENTITY}/verification/initiate`, {
    name: who.name,
    emailAddress: who.email,
    verificationRequests: [{ type: "identity" }],
    ...more,
  });
}

export async function simulate({ requestId }: Initiated, outcome: string): Promise<void> {
  await Api.merchant().call("POST", `${IDENTITY}/requests/${requestId}/simulate`, { outcome });
}
