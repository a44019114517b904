// The playground in headless Chromium, without a network. CHROMIUM names the program.
const { execFileSync } = require('node:child_process');
const { pathToFileURL } = require('node:url');
const { chromium } = require('playwright-core');

/** @import { Page, BrowserContextOptions } from 'playwright-core' */

function launch() {
  const onPath = () => execFileSync('sh', ['-c', 'command -v chromium']).toString().trim();
  return chromium.launch({ executablePath: process.env.CHROMIUM || onPath() });
}

/** Waits until the page has indexed its points, or has failed to. @param {Page} page */
function idle(page) {
  return page.waitForSelector('body[aria-busy=false]', { timeout: 120e3 });
}

/**
 * Opens the page from a file. Its requests and its uncaught errors are gathered.
 * @param {import('playwright-core').Browser} browser
 * @param {string} path @param {BrowserContextOptions} [options]
 */
async function open(browser, path, options) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 760 },
    offline: true,
    ...options,
  });
  const requests = /** @type {string[]} */ ([]);
  const errors = /** @type {string[]} */ ([]);
  page.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  // What the page's security policy blocks is reported here, and never becomes a request.
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(pathToFileURL(path).href);
  page.setDefaultTimeout(10e3);
  await idle(page);
  return { page, requests, errors };
}

/** @param {Page} page @param {string} selector */
async function middle(page, selector) {
  const box = await page.locator(selector).boundingBox();
  if (!box) throw new Error(`${selector} is not visible`);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

/**
 * Presses the mouse on an element, and moves it without letting go.
 * @param {Page} page @param {string} selector @param {number} right @param {number} down
 */
async function pull(page, selector, right, down) {
  const { x, y } = await middle(page, selector);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 3 });
}

module.exports = { launch, idle, open, middle, pull };
