// The details of a document: a click on text in its picture fills the field that has the focus, and a
// date is said in words as it changes.

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const EXPIRY = "decision.expirationDate";
/** A press that moves further than this, in pixels, drags the picture and is no click. */
const SLACK = 4;

let pressedAt = { x: 0, y: 0 };

/**
 * As the server says it: "7 Dec 1969".
 *
 * @param {string} date Such as 1969-12-07, or empty.
 */
function inWords(date) {
  const [year, month, day] = date.split("-");
  return date && `${Number(day)} ${MONTHS[Number(month) - 1]} ${year}`;
}

/** @param {Event} event One on the pictures, or else there is no field to fill. */
function fieldToFill({ target }) {
  const field = document.activeElement;
  const isOnPictures = target instanceof Element && target.closest(".picture-tabs");
  const isDetail = field instanceof HTMLInputElement && field.closest(".review-fields");
  return isOnPictures && isDetail ? field : undefined;
}

/**
 * Only an expiry date lies in the future. Where the text can mean several dates, each click takes the next.
 *
 * @param {HTMLInputElement} field
 * @param {string[]} dates
 * @returns {[value: string | undefined, note: string]}
 */
function dateFor(field, dates) {
  const today = new Date().toISOString().slice(0, 10);
  const likely = dates.filter((date) => date > today === (field.name === EXPIRY));
  const choices = likely.length > 0 ? likely : dates;
  const at = choices.indexOf(field.value) + 1;
  const [date, next] = [at, at + 1].map((index) => choices[index % choices.length]);
  if (!date || !next) return [undefined, "That text holds no date."];
  const other = next === date ? "" : ` Click again for ${inWords(next)}.`;
  return [date, `Filled with ${inWords(date)}.${other}`];
}

/**
 * @param {HTMLInputElement} field
 * @param {SVGPolygonElement} mark
 */
function fill(field, mark) {
  const { value: text = "", dates = "" } = mark.dataset;
  const [value, words] =
    field.type === "date"
      ? dateFor(field, dates.split(" ").filter(Boolean))
      : [text, text && `Filled with “${text}”.`];
  if (value) {
    field.value = value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
  const note = mark.closest(".tab-panel")?.querySelector(".fill-note");
  if (note && words) note.textContent = words;
}

// The field keeps the focus while its picture is chosen, enlarged, dragged and clicked.
document.addEventListener("mousedown", (event) => {
  pressedAt = { x: event.clientX, y: event.clientY };
  if (fieldToFill(event)) event.preventDefault();
});

document.addEventListener("click", (event) => {
  const [field, { target, clientX, clientY }] = [fieldToFill(event), event];
  if (!field || !(target instanceof Element)) return;
  const control = target.closest("label")?.control;
  if (control && control !== target) {
    // The label itself would give its control the focus.
    event.preventDefault();
    control.click();
  } else if (target instanceof SVGPolygonElement) {
    if (Math.hypot(clientX - pressedAt.x, clientY - pressedAt.y) <= SLACK) fill(field, target);
  }
});

// Two clicks on a text choose between its dates, and must not zoom as well.
document.addEventListener(
  "dblclick",
  (event) => {
    if (event.target instanceof SVGPolygonElement) event.stopPropagation();
  },
  true,
);

document.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement)) return;
  const words = target.closest(".field")?.querySelector(".date-words");
  if (words) words.textContent = inWords(target.value);
});
