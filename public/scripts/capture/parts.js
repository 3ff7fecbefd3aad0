// The elements that the server draws for these scripts, in `app/src/islands/camera.rs`.

/**
 * @template {Element} Kind
 * @param {ParentNode} whole
 * @param {string} selector
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function part(whole, selector, kind) {
  const found = whole.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${selector}.`);
  return found;
}
