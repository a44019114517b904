// The slider that sets a window of time.
import { create } from 'nouislider';
import { element } from './page.js';
import { Span } from './time.js';

export class TimeSlider {
  #span = new Span();
  #slider = create(element('slider'), {
    start: [0, 1],
    range: { min: 0, max: 1 },
    step: 0.001,
    connect: true,
    behaviour: 'drag-tap',
    animate: false,
    handleAttributes: [{ 'aria-label': 'From' }, { 'aria-label': 'To' }],
  });

  /** @param {() => void} changed */
  constructor(changed) {
    this.#slider.on('slide', () => {
      this.#showEnds();
      changed();
    });
  }

  /** Selects all of a span, or hides the slider if it has no length. @param {Span} span */
  reset(span) {
    this.#span = span;
    this.#slider.reset();
    element('window').hidden = !(span.least < span.most);
    if (span.least < span.most) this.#showEnds();
  }

  /** SQL for the ends. One at the end of the slider is open. @returns {[string, string] | null} */
  get window() {
    const [from, to] = this.#shares;
    if (from === 0 && to === 1) return null;
    return [from === 0 ? 'NULL' : this.#span.sql(from), to === 1 ? 'NULL' : this.#span.sql(to)];
  }

  get #shares() {
    return /** @type {number[]} */ (this.#slider.get(true));
  }

  #showEnds() {
    const [from, to] = this.#shares;
    element('from').textContent = this.#span.text(from);
    element('to').textContent = this.#span.text(to);
  }
}
