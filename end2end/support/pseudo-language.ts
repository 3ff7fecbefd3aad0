import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";

/** Arabic, so right to left, in the region that Android and Chromium keep for such a test. */
export const PSEUDO = "ar-XB";

const LOCALES = path.join(import.meta.dirname, "../../locales");
/** One for each of a to z. */
const LETTERS = "صبجدسفغحضخكقمنهطظشذتعثءزوة";
/** Spaces and punctuation do not grow, so whole sentences come to about 40% more. */
const GROWTH = 1.5;
/** Fluent puts these around each variable in a right-to-left language. */
export const ISOLATES = /[\u2068\u2069]/g;

/** Word by word, so that a part of a sentence gives a part of its translation. */
export function pseudo(english: string): string {
  return english.toLowerCase().replace(/[a-z]+/g, (word) => {
    const longer = word.repeat(2).slice(0, Math.round(word.length * GROWTH));
    return longer.replace(/./g, (letter) => LETTERS[letter.charCodeAt(0) - "a".charCodeAt(0)]!);
  });
}

/** Finds the translation of these words, whichever of them came from a variable. */
export function said(english: string): RegExp {
  const signs = [...pseudo(english)].map((sign) => sign.replace(/[.?()]/, "\\$&"));
  return new RegExp(signs.join(`${ISOLATES.source}*`));
}

/** Ids, selectors, the keys of variants and placeables stay as they are. */
function translateLine(line: string): string {
  if (/^#|->$/.test(line)) return line;
  const [, syntax, text] = /^([\w-]+ =|\s*\*?\[\w+\])?(.*)$/.exec(line)!;
  const parts = text!.split(/(\{[^}]*\})/);
  return (syntax ?? "") + parts.map((part, at) => (at % 2 ? part : pseudo(part))).join("");
}

/** Adds the language as an operator would: one file, in the folder that `--languages` names. */
export async function writePseudoLanguage(folder: string): Promise<void> {
  const files = ["en.ftl", "countries/en.ftl"].map((name) => path.join(LOCALES, name));
  const english = await Promise.all(files.map((file) => readFile(file, "utf8")));
  // Without their accents, so that no Latin letter is left in a country's name.
  const lines = english.join("\n").normalize("NFD").replace(/\p{M}/gu, "").split("\n");
  await writeFile(path.join(folder, `${PSEUDO}.ftl`), lines.map(translateLine).join("\n"));
}

/** Links, email addresses (masked ones too) and a time's zone, which read the same in any language. */
const UNTRANSLATABLE = /https?:\/\/\S+|[\w.•*+-]+@[\w.]+|(?<=\d:\d\d )[A-Z]{3,4}\b/g;

/** The texts that have a Latin letter in them, other than in `data`: names, and what people typed. */
export function untranslated(texts: string[], data: string[]): string[] {
  const longestFirst = data.toSorted((one, other) => other.length - one.length);
  return texts.filter((text) => {
    const plain = text.replace(ISOLATES, " ").replace(UNTRANSLATABLE, "");
    return /[a-z]/i.test(longestFirst.reduce((rest, one) => rest.replaceAll(one, ""), plain));
  });
}
