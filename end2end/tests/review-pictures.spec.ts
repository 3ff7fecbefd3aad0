import type { Locator, Page } from "@playwright/test";
import { Api, IDENTITY } from "../support/api.ts";
import { expectAnalysed, expectLoaded, signIn } from "../support/console.ts";
import { answerLeaveWarning, expect, test } from "../support/fixtures.ts";
import { type Specimen, specimen } from "../support/pictures.ts";

const LAPTOP = { viewport: { width: 1280, height: 800 } };

async function submit(name: string, card: Specimen, documentType: string): Promise<string> {
  const report = await Api.merchant().submit(name, card, undefined, documentType);
  await Api.operator().analysed(report);
  return report;
}

async function open(page: Page, report: string): Promise<void> {
  await page.goto(`/identity/report/${report}/details`);
  await expectAnalysed(page);
}

const picture = (page: Page, name: string) => page.getByRole("img", { name, exact: true });

/** The line of print that says this, on the picture that is shown. */
const printed = (page: Page, text: string) =>
  page.locator(`polygon[data-value="${text}" i]:not(.read):visible`);

/** The parts of the page that are outside the window, or that hide some of their content. */
function cutOff(main: Locator): Promise<string[]> {
  return main.evaluate((main) => {
    const isCut = (part: Element) => {
      const { right, bottom, width } = part.getBoundingClientRect();
      // What is one pixel wide is there for screen readers only.
      if (!part.checkVisibility() || width <= 1 || part.closest("svg, .sr-only")) return false;
      const hides =
        !part.matches("input, select") &&
        getComputedStyle(part).overflow !== "visible" &&
        (part.scrollHeight > part.clientHeight + 1 || part.scrollWidth > part.clientWidth + 1);
      return hides || right > innerWidth || bottom > innerHeight;
    };
    const parts = [document.documentElement, ...main.querySelectorAll("*")];
    return parts.filter(isCut).map((part) => part.outerHTML.slice(0, 120));
  });
}

test("the straightened ID fills a field by a click, and its original is a key away", async ({
  openPage,
}) => {
  const licence = await specimen("Tamara Whyte", "driverLicence");
  const report = await submit("Tamara Whyte", licence, "driverLicence");
  const page = await signIn(await openPage(LAPTOP), "operations");
  const fetched: string[] = [];
  page.on("request", (request) => request.url().includes("/media/") && fetched.push(request.url()));
  await open(page, report);
  const front = picture(page, "Front of ID");

  await test.step("the card, the faces and the crops", async () => {
    await expect(front).toHaveAttribute("src", /crop=document/);
    await expectLoaded(front);
    await page.keyboard.press("o");
    await expect(front).not.toHaveAttribute("src", /crop=/);
    await page.keyboard.press("o");
    await expect(front).toHaveAttribute("src", /crop=document/);

    const faces = [picture(page, "The portrait on the ID"), picture(page, "The customer's face")];
    for (const face of faces) await expectLoaded(face);
    const [portrait, selfie] = await Promise.all(faces.map((face) => face.boundingBox()));
    expect(selfie).toEqual({ ...portrait, x: selfie!.x });

    const lastName = page.locator(".field", { has: page.getByLabel("Last name") });
    await expect(lastName.locator(".field-crop")).toBeVisible();
    expect(fetched, "each picture is fetched once").toEqual([...new Set(fetched)]);
  });

  await test.step("text goes to the field that has the focus", async () => {
    const line2 = page.getByLabel("Address, line 2");
    await line2.focus();
    await printed(page, "WHYTE").click();
    await expect(line2).toHaveValue("WHYTE");
    await page.getByRole("radio", { name: "Back" }).click();
    await expect(line2).toBeFocused();
    await printed(page, "Utopia Specimen Office").click();
    await expect(line2).toHaveValue(/^Utopia Specimen Office$/i);
  });

  await test.step("a date is converted, and said in words", async () => {
    const [issued, first] = [page.getByLabel("Issue date"), page.getByLabel("First issued")];
    const day = await first.inputValue();
    const words = (input: Locator) => page.locator(".field", { has: input }).locator(".date-words");
    await expect(words(first)).toHaveText(/^\d{1,2} [A-Z][a-z]{2} \d{4}$/);
    await issued.focus();
    await printed(page, "Utopia Specimen Office").click();
    await expect(page.getByText("That text holds no date.")).toBeVisible();
    await page.locator(`polygon[data-dates="${day}"]:not(.read):visible`).click();
    await expect(issued).toHaveValue(day);
    await expect(words(issued)).toHaveText(await words(first).innerText());
  });

  await Promise.all([
    answerLeaveWarning(page, "leave"),
    page.getByRole("navigation").getByRole("link", { name: "Results" }).click(),
  ]);

  await test.step("the pictures and the original need no JavaScript", async () => {
    const plain = await openPage({ ...LAPTOP, javaScriptEnabled: false });
    await (await signIn(plain, "operations")).goto(`/identity/report/${report}/details`);
    await plain.getByRole("radio", { name: "Back" }).check();
    await expect(picture(plain, "Back of ID")).toHaveAttribute("src", /crop=document/);
    await plain.getByRole("checkbox", { name: "Original" }).check();
    await expect(picture(plain, "Back of ID")).not.toHaveAttribute("src", /crop=/);
  });
});

test("with failed checks, two banners and six pictures, nothing is cut off and Reject leads", async ({
  openPage,
}) => {
  const licence = await specimen("Garfield Henriques", "driverLicence");
  const reports: string[] = [];
  for (const name of ["Garfield Henriques", "Desmond Powell", "Jerome Samuels"]) {
    reports.push(await submit(name, licence, "driverLicence"));
  }
  const [, merged, primary] = reports;
  await Api.operator().call("POST", `${IDENTITY}/merge-reports`, {
    reportId: primary,
    faceToMerge: merged,
  });
  const page = await signIn(await openPage(LAPTOP), "operations");
  await open(page, primary!);
  const main = page.getByRole("main");

  await expect(main.locator(".callout")).toHaveCount(2);
  await expect(main.locator(".picture-tabs .tab")).toHaveCount(6);
  const titles = ["Front of ID", "Back of ID", "Selfie"];
  for (const [index, title] of [...titles, ...titles.map((own) => `${own} (merged)`)].entries()) {
    await page.keyboard.press(String(index + 1));
    await expect(picture(page, title)).toBeVisible();
    expect(await cutOff(main), title).toEqual([]);
  }
  expect(await page.locator("html").evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
  for (const check of ["Name against the request", "Face match", "Liveness"]) {
    const row = page.getByRole("listitem").filter({ hasText: check });
    await expect(row).toBeInViewport({ ratio: 1 });
  }

  const button = (name: string) => page.getByRole("button", { name, exact: true });
  await expect(button("Clear")).not.toHaveClass(/btn-primary/);
  await expect(button("Reject")).toHaveClass(/btn-danger/);
});
