import { type Page, expect } from "@playwright/test";

const HEADER = "trn,first_name,surname,date_of_birth,status\n";

export async function uploadRegister(page: Page, rows: string): Promise<void> {
  await page.goto("/settings/registers");
  await page.getByLabel("TRN register").check();
  const file = { name: "taxpayers.csv", mimeType: "text/csv", buffer: Buffer.from(HEADER + rows) };
  await page.getByLabel("File", { exact: true }).setInputFiles(file);
  await page.getByRole("button", { name: "Upload and preview" }).click();
}

export async function importRegister(page: Page, rows: string): Promise<void> {
  await uploadRegister(page, rows);
  await page.getByRole("button", { name: "Put in force" }).click();
  await expect(page.getByText("The new edition is in force.")).toBeVisible();
}
