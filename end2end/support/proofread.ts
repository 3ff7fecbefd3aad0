import type { Page } from "@playwright/test";
import { PSEUDO, untranslated } from "./pseudo-language.ts";

/** All that the page shows, may show later, or says to a screen reader. It runs in the browser. */
function allTexts(): string[] {
  const texts = [document.title];
  for (const element of document.body.querySelectorAll("*:not(script, style)")) {
    // The switch gives each language's name in that language.
    if (element.matches("nav a[lang]")) continue;
    for (const node of element.childNodes) if (node instanceof Text) texts.push(node.data);
    for (const name of ["title", "aria-label", "alt", "placeholder", "data-question"]) {
      texts.push(element.getAttribute(name) ?? "");
    }
    const forScripts = JSON.parse(element.getAttribute("data-words") ?? "{}") as object;
    texts.push(...Object.values(forScripts).map((text: string) => text.replace(/\{\w+\}/g, "")));
  }
  return texts;
}

/** Text that leaves its box or the screen, and split words that the page has room for. It runs in the browser. */
function misfits(): string[] {
  /** In pixels. A glyph's box may be taller than its line. */
  const SLACK = { across: 1, down: 4 };
  const root = document.documentElement;
  const found = root.scrollWidth > root.clientWidth ? ["the page scrolls sideways"] : [];

  const leaves = (line: DOMRect, element: Element): boolean => {
    const [style, box] = [getComputedStyle(element), element.getBoundingClientRect()];
    const hasEdge =
      style.overflow !== "visible" ||
      style.backgroundColor !== "rgba(0, 0, 0, 0)" ||
      style.borderLeftWidth !== "0px" ||
      element.matches("button, .btn");
    const scrollsDown = /auto|scroll/.test(style.overflowY);
    const across = Math.max(box.left - line.left, line.right - box.right);
    const down = scrollsDown ? 0 : Math.max(box.top - line.top, line.bottom - box.bottom);
    return hasEdge && (across > SLACK.across || down > SLACK.down);
  };

  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  const column = (document.querySelector("main") ?? document.body).clientWidth;
  while (walker.nextNode()) {
    const text = walker.currentNode as Text;
    const parent = text.parentElement!;
    const isForScreenReaders = parent.closest(".sr-only") !== null;
    if (!text.data.trim() || !parent.checkVisibility() || isForScreenReaders) continue;
    const report = (fault: string) => found.push(`${fault}: ${parent.outerHTML.slice(0, 120)}`);

    range.selectNodeContents(text);
    const lines = [...range.getClientRects()].filter(({ width }) => width > 0);
    if (lines.some(({ left, right }) => left < 0 || right > root.clientWidth)) {
      report("off the screen");
    }
    for (let box: Element = parent; box !== document.body; box = box.parentElement!) {
      if (lines.some((line) => leaves(line, box))) report(`out of its ${box.localName}`);
      // A dialog floats free of what is around it.
      if (box.matches("dialog, [popover]")) break;
    }
    for (const word of text.data.matchAll(/\p{Script=Arabic}+/gu)) {
      range.setStart(text, word.index);
      range.setEnd(text, word.index + word[0].length);
      const parts = [...range.getClientRects()];
      const isSplit = parts.some(({ top }) => top !== parts[0]!.top);
      const length = parts.reduce((sum, { width }) => sum + width, 0);
      if (isSplit && length <= column) report("a word is split");
    }
  }
  return found;
}

/** What is wrong with a page that should be in the pseudo-language. `data` may stay in Latin letters. */
export async function proofread(page: Page, data: string[]): Promise<string[]> {
  await page.waitForLoadState();
  const { lang, dir } = await page.evaluate(() => {
    const { lang, dir } = document.documentElement;
    return { lang, dir };
  });
  const english = untranslated(await page.evaluate(allTexts), data);
  return [
    ...(lang === PSEUDO && dir === "rtl" ? [] : [`the page is ${lang}, ${dir}`]),
    ...english.map((text) => `not translated: ${text}`),
    ...(await page.evaluate(misfits)),
  ];
}
