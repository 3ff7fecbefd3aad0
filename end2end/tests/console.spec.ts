import { expect, test } from "../support/fixtures.ts";
import { demo } from "../support/server.ts";

test("each role signs in at one click and can open every page that it is offered", async ({
  openPage,
}) => {
  const page = await openPage();
  expect(demo().logins).toHaveLength(6);
  for (const { role, email } of demo().logins) {
    await test.step(role, async () => {
      await page.goto("/sign-in");
      await page.getByRole("button", { name: email }).click();
      const links = page.getByRole("navigation", { name: "Main" }).getByRole("link");
      await expect(links.first()).toBeVisible();
      const urls = await links.evaluateAll((all: HTMLAnchorElement[]) => all.map((a) => a.href));

      for (const url of [...urls, "/account"]) {
        const response = await page.goto(url);
        expect(response?.status(), url).toBe(200);
        await expect(page.getByRole("heading", { level: 1 })).toBeVisible();
      }

      await page.getByRole("button", { name: "Sign out", exact: true }).click();
      await expect(page.getByText("You are signed out.")).toBeVisible();
      await page.goto("/account");
      await expect(page).toHaveURL(/\/sign-in/);
    });
  }
});
