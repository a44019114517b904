// Times as positions on a slider. ochull alone decides which rows are in a window.

const DATE =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|UTC|([-+]\d\d):?(\d\d)?)?)?$/;

const DAY = 86400e3;

/** A number as it is, a date as milliseconds since 1970, or NaN. @param {string} text */
export function readTime(text) {
  const date = DATE.exec(text);
  if (!date) return text === '' ? NaN : Number(text);
  const [, year, month, day, clock = '00:00', hours = '+00', minutes = '00'] = date;
  return Date.parse(`${year}-${month}-${day}T${clock}${hours}:${minutes}`);
}

/** The span of a column's times. The first decides whether they are dates or numbers. */
export class Span {
  least = Infinity;
  most = -Infinity;
  dates = false;

  /** @param {string} text */
  add(text) {
    const time = readTime(text);
    if (!Number.isFinite(time)) return;
    const isDate = DATE.test(text);
    if (this.least === Infinity) this.dates = isDate;
    if (isDate !== this.dates) return;
    this.least = Math.min(this.least, time);
    this.most = Math.max(this.most, time);
  }

  /** The time at a share of the span, with no more digits than matter. @param {number} share */
  text(share) {
    const length = this.most - this.least;
    const time = this.least + share * length;
    if (!this.dates) {
      return String(+time.toFixed(Math.min(100, Math.max(0, 3 - Math.floor(Math.log10(length))))));
    }
    const size = length > 1000 * DAY ? 10 : length > DAY ? 16 : length > DAY / 72 ? 19 : 23;
    return new Date(time).toISOString().slice(0, size).replace('T', ' ');
  }

  /** @param {number} share */
  sql(share) {
    return this.dates ? `'${this.text(share)}'` : this.text(share);
  }
}
