import { randomInt } from "node:crypto";

export interface Person {
  firstName: string;
  lastName: string;
  name: string;
  email: string;
  dateOfBirth: string;
  documentNumber: string;
  reference: string;
}

/** A fictional customer. The serial keeps a repeated test from meeting its own earlier self. */
export function person(firstName: string, lastName: string): Person {
  const serial = randomInt(10_000_000, 100_000_000);
  return {
    firstName,
    lastName,
    name: `${firstName} ${lastName}`,
    email: `customer${serial}@example.com`,
    dateOfBirth: "1974-08-12",
    documentNumber: `L${serial}`,
    reference: `LOAN-${serial}`,
  };
}
