// Lets a Tcl test use the browser. Each line in is a command and its arguments, and each line out
// is "ok" or "error" and the results. Words are percent-encoded.
const { readFileSync } = require('node:fs');
const { basename } = require('node:path');
const { createInterface } = require('node:readline');
const { launch, idle, open, middle, pull } = require('./browser.cjs');

/** @param {Awaited<ReturnType<typeof open>>} tab */
const commandsFor = ({ page, requests, errors }) => ({
  requests: () => requests,
  errors: () => errors,
  texts: (selector) => page.locator(`${selector} >> visible=true`).allTextContents(),
  property: (selector, name) =>
    page.locator(selector).evaluate((element, key) => element[key], name),
  attribute: (selector, name) => page.locator(selector).getAttribute(name),
  box: async (selector) => Object.values(await page.locator(selector).boundingBox()),
  middle: async (selector) => Object.values(await middle(page, selector)),
  click: (selector) => page.click(selector),
  double_click: (selector) => page.dblclick(selector),
  select: async (selector, value) => void (await page.selectOption(selector, { value })),
  pull: (selector, right, down) => pull(page, selector, +right, +down),
  release: () => page.mouse.up(),
  choose: async (path) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click('#choose')]);
    await chooser.setFiles(path);
  },
  drop: async (path) => {
    const dataTransfer = await page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      [basename(path), [...readFileSync(path)]],
    );
    await page.dispatchEvent('#map', 'drop', { dataTransfer });
  },
});

(async () => {
  const browser = await launch();
  const tab = await open(browser, process.argv[2]);
  const commands = commandsFor(tab);
  for await (const line of createInterface({ input: process.stdin })) {
    const [name, ...words] = line.split(' ').map(decodeURIComponent);
    let reply;
    try {
      reply = ['ok', (await commands[name](...words)) ?? []].flat();
      await idle(tab.page);
    } catch (error) {
      reply = ['error', String(error)];
    }
    console.log(reply.map(encodeURIComponent).join(' '));
  }
  await browser.close();
})();
