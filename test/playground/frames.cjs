// Times drags over the sample of a million points: node frames.cjs PAGE
const { launch, idle, open, middle } = require('./browser.cjs');

const MOVES = 100;

/** In the page: times each move of the pointer, until the frame that shows it has been painted. */
function watchMoves() {
  window.moves = [];
  const channel = new MessageChannel();
  let start = 0;
  channel.port1.onmessage = ({ data }) => {
    const figure = (id) => Number(document.getElementById(id).value);
    window.moves.push({
      redraw: performance.now() - data,
      query: figure('took'),
      count: figure('count'),
    });
  };
  const moved = (event) => {
    if (!event.buttons) return;
    start = performance.now();
    requestAnimationFrame(() => channel.port2.postMessage(start));
  };
  window.addEventListener('pointermove', moved, { capture: true });
}

/** @param {number[]} values @param {number} share */
function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}

/** A clock of the page's own thread, in milliseconds, which other programs do not advance. */
async function threadClock(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  return async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return 1000 * metrics.find(({ name }) => name === 'ThreadTime').value;
  };
}

/** Drags an element round an ellipse, and prints a row of the table. */
async function measure(page, name, selector, width, height) {
  const processorTime = await threadClock(page);
  const { x, y } = await middle(page, selector);
  await page.mouse.move(x, y);
  await page.mouse.down();
  const before = await processorTime();
  for (let i = 1; i <= MOVES; i++) {
    const angle = (2 * Math.PI * i) / MOVES;
    await page.mouse.move(
      x + (width * (1 - Math.cos(angle))) / 2,
      y + (height * Math.sin(angle)) / 2,
    );
  }
  const processor = ((await processorTime()) - before) / MOVES;
  await page.mouse.up();
  const moves = await page.evaluate(() => window.moves.splice(0));
  const of = (key, share) =>
    quantile(
      moves.map((move) => move[key]),
      share,
    );
  const times = [of('query', 0.5), of('redraw', 0.5), of('redraw', 0.95), processor];
  const cells = [
    name,
    of('count', 0.5).toLocaleString('en'),
    ...times.map((ms) => `${ms.toFixed(1)} ms`),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}

(async () => {
  const browser = await launch();
  const { page, errors } = await open(browser, process.argv[2]);
  const start = performance.now();
  await page.click('[value=million]', { timeout: 120e3 });
  await idle(page);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(
    `Chromium ${browser.version()}. ${await page.textContent('#status')}, ready in ${seconds} s\n`,
  );
  console.log('| Drag | Points inside | Query | Redraw | 95th percentile | Processor |');
  console.log('|---|--:|--:|--:|--:|--:|');
  await page.evaluate(watchMoves);
  for (const shape of ['box', 'disc', 'polygon']) {
    await page.click(`[value=${shape}]`);
    await measure(page, `A ${shape}`, '.region', 150, 150);
  }
  await measure(page, 'The slider, with that polygon', '.noUi-handle-upper', -500, 0);
  await page.click('[value=everywhere]');
  await measure(page, 'The slider, over all points', '.noUi-handle-upper', -500, 0);
  await browser.close();
  if (errors.length) throw new Error(errors.join('\n'));
})();
