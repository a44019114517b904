// The page's elements. All text goes in as text, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id @param {new () => T} type @returns {T}
 */
export function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/** @param {string} id */
export function element(id) {
  return typed(id, HTMLElement);
}

/** A row of buttons, of which one at most is pressed. */
export class Choice {
  #buttons;
  value = '';

  /** @param {string} id @param {(value: string) => void} chosen */
  constructor(id, chosen) {
    this.#buttons = element(id).querySelectorAll('button');
    for (const button of this.#buttons) {
      button.onclick = () => {
        this.press(button.value);
        chosen(button.value);
      };
    }
  }

  /** @param {string} value */
  press(value) {
    this.value = value;
    for (const button of this.#buttons) {
      button.setAttribute('aria-pressed', String(button.value === value));
    }
  }
}

const ROLES = /** @type {const} */ (['lon', 'lat', 'time', 'label']);

/** @param {string[]} names @param {import('./columns.js').Columns} columns */
export function showColumns(names, columns) {
  for (const role of ROLES) {
    const select = typed(role, HTMLSelectElement);
    select.replaceChildren(new Option('none', ''), ...names.map((name) => new Option(name, name)));
    select.value = columns[role];
  }
  typed('skip', HTMLInputElement).checked = columns.skip;
}

/** @returns {import('./columns.js').Columns} */
export function chosenColumns() {
  const [lon, lat, time, label] = ROLES.map((role) => typed(role, HTMLSelectElement).value);
  return { lon, lat, time, label, skip: typed('skip', HTMLInputElement).checked };
}

/** @param {unknown} error or null for none */
export function showError(error) {
  element('error').hidden = error === null;
  element('error').textContent = error instanceof Error ? error.message : String(error ?? '');
}

/** @param {string} sample */
export function showCredit(sample) {
  for (const credit of document.querySelectorAll('span')) {
    if (credit.dataset.credit) credit.hidden = !credit.dataset.credit.split(' ').includes(sample);
  }
}

export const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const small = new Intl.NumberFormat('en', { maximumSignificantDigits: 4 });

/** @param {string} id @param {number | null} value @param {string} text */
function showFigure(id, value, text) {
  const figure = typed(id, HTMLDataElement);
  figure.value = String(value ?? '');
  figure.textContent = text;
}

/** @param {import('./dataset.js').Answer} answer */
export function showAnswer({ count, km2, milliseconds, query }) {
  showFigure('count', count, whole.format(count));
  showFigure('area', km2, km2 === null ? '–' : (km2 < 1000 ? small : whole).format(km2));
  // Browsers blur their clocks by a tenth of a millisecond or more.
  showFigure('took', milliseconds, milliseconds < 0.05 ? '< 0.1' : milliseconds.toFixed(1));
  element('query').textContent = query;
}

/** Resolves once the browser has had its turn to paint. */
export function painted() {
  return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}
