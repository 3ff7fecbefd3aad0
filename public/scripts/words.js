// What a script says, in the page's language. The server puts it beside the element, from the catalogues in `locales/`.

/**
 * @param {Element} element It, or one around it, has `data-words`.
 * @param {string} name The end of the message's id.
 * @param {Record<string, number>} [values] For its variables.
 */
export function words(element, name, values = {}) {
  const written = element.closest("[data-words]")?.getAttribute("data-words") ?? "{}";
  const text = /** @type {Record<string, string>} */ (JSON.parse(written))[name] ?? name;
  return text.replace(/\{(\w+)\}/g, (_, variable) => String(values[variable]));
}
