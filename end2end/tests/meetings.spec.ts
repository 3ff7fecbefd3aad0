import { expectFrames, join } from "../support/call.ts";
import { expectLoaded, openTab } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";

test("an agent and a customer see each other, and the agent decides in the call", async ({
  merchant,
  reviewer,
  outbox,
  openLink,
}) => {
  const ivy = person("Ivy", "Chambers");
  const customer = await openLink(await merchant.request(ivy));
  await customer.submitPassport(ivy, await specimen(ivy.name));
  const { page } = reviewer;
  await reviewer.openReport(ivy);
  await page.getByRole("button", { name: "Request a meeting" }).click();
  await page.getByRole("button", { name: "Send the invitation" }).click();
  await expect(page.getByText("The invitation waits in the outbox")).toBeVisible();
  await openTab(page, "Queue", "Meetings");
  const row = page.getByRole("row", { name: ivy.name });
  await expect(row).toContainText("Invited");

  const link = await outbox.newestLink(ivy.email);
  await test.step("a refused camera is explained, and nobody shows as waiting", async () => {
    const storageState = await customer.page.context().storageState();
    const refusing = await openLink(link, { permissions: [], storageState });
    await refusing.press("Check camera and microphone");
    await expect(refusing.page.getByText("The camera or microphone is blocked.")).toBeVisible();
    await expect(row).toContainText("Invited");
  });

  await customer.page.goto(link);
  await join(customer.page);
  await expect(customer.page.getByText("You are in the waiting room.")).toBeVisible();
  await expect(row).toContainText("Under a minute");
  await row.getByRole("link", { name: ivy.name }).click();
  await join(page);
  await expectFrames(page);
  await expectFrames(customer.page);

  await test.step("the call survives a reload, a change of camera and the agent's work", async () => {
    await customer.page.reload();
    await join(customer.page);
    await expectFrames(customer.page);
    await customer.press("Mute");
    await expect(customer.page.getByRole("button", { name: "Unmute" })).toBeVisible();
    // Chromium's second fake camera is a depth camera, which no call can carry, so this goes round to the first.
    await customer.press("Switch camera");
    await customer.press("Switch camera");
    await expect(customer.page.getByRole("button", { name: "Switch camera" })).toBeEnabled();
    await expectFrames(page);
    await page.getByRole("button", { name: "Save a still" }).click();
    await expectLoaded(page.getByAltText("Still from the call"));
    await page.getByRole("button", { name: "Draw a question" }).click();
    await page.getByRole("button", { name: "They do not know" }).click();
    await expect(page.getByText("Wrong", { exact: true })).toBeVisible();
    await page.getByLabel("Only staff see them").fill("Held the passport <b>up</b>.");
    await page.getByRole("button", { name: "Save the notes" }).click();
    await expect(page.getByText("Saved", { exact: true })).toBeVisible();
    await expectFrames(page);
  });

  await page.getByLabel("Only staff see them").fill("Held the passport up, and turned it.");
  await expect(page.getByText("Saved", { exact: true })).toBeHidden();
  const meeting = page.url();
  await reviewer.typeDetails(ivy);
  await reviewer.press("Clear");
  await expect(page).toHaveURL(/\/details$/);
  await expect(reviewer.status).toHaveText("Cleared");
  await expectLoaded(page.getByAltText("Still from the call"));
  await expect(customer.page.getByText("The meeting is over.")).toBeVisible();
  await page.goto(meeting);
  await expect(page.getByLabel("Only staff see them")).toHaveValue(/and turned it\.$/);
});
