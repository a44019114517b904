// Takes the README's picture: node picture.cjs PAGE PNG
const { launch, open, pull } = require('./browser.cjs');

(async () => {
  const browser = await launch();
  const { page } = await open(browser, process.argv[2], {
    viewport: { width: 1200, height: 660 },
    deviceScaleFactor: 1.5,
  });
  // The first queries fill the cache, so the picture is taken after a few.
  for (const down of [4, -4, 4, -4]) {
    await pull(page, '.region', 0, down);
    await page.mouse.up();
  }
  await page.screenshot({ path: process.argv[3] });
  await browser.close();
})();
