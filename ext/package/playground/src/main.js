// Joins the controls to the data and the map.
import './style.css';
import { guessColumns } from './columns.js';
import { importCsv, readText } from './csv.js';
import { Dataset } from './dataset.js';
import { Editor } from './editor.js';
import * as page from './page.js';
import { SAMPLES } from './samples.js';
import { TimeSlider } from './slider.js';
import { View } from './view.js';

/** @typedef {Pick<import('./samples.js').Sample, 'name' | 'view'>} Source */

/** @type {{table: import('./csv.js').Table, source: Source} | null} */
let loaded = null;
/** @type {Dataset | null} */
let dataset = null;

const view = new View(page.element('map'));
const editor = new Editor(view.map, redraw);
const slider = new TimeSlider(redraw);
const shapes = new page.Choice('shapes', startShape);
const samples = new page.Choice('samples', loadSample);

/** @param {string} kind */
function startShape(kind) {
  editor.start(kind);
  page.element('hint').textContent = editor.shape.hint;
}

function redraw() {
  if (!dataset) return;
  try {
    const answer = dataset.answer({ region: editor.shape.sql, window: slider.window });
    view.showAnswer(answer);
    page.showAnswer(answer);
    page.showError(null);
  } catch (error) {
    page.showError(error);
  }
}

let queue = Promise.resolve();
let waiting = 0;

/**
 * Runs slow work after any that is under way, with the old answer gone from the page.
 * @param {string} name @param {() => Promise<void> | void} work
 */
function replaceData(name, work) {
  waiting++;
  document.body.setAttribute('aria-busy', 'true');
  queue = queue.then(async () => {
    dataset = null;
    view.clear();
    editor.start('everywhere');
    document.body.classList.remove('ready');
    page.showError(null);
    page.element('status').textContent = `${name}: indexing…`;
    await page.painted();
    try {
      await work();
    } catch (error) {
      page.element('status').textContent = name;
      page.showError(error);
    }
    document.body.setAttribute('aria-busy', String(--waiting > 0));
  });
}

function index() {
  if (!loaded) return;
  const { table, source } = loaded;
  dataset = new Dataset(table.db, page.chosenColumns());
  const { points, skipped, setup, span } = dataset;
  const count = `${page.whole.format(points.length / 2)} ${points.length > 2 ? 'points' : 'point'}`;
  const rest = skipped ? `, ${page.whole.format(skipped)} left out` : '';
  page.element('status').textContent = `${source.name}: ${count}${rest}`;
  page.element('setup').textContent = setup;
  document.body.classList.add('ready');
  slider.reset(span);
  view.showPoints(points, source.view);
  startShape(shapes.value);
}

/**
 * @param {Source} source @param {() => Promise<string> | string} read
 * @param {string} shape @param {string} sample its key, or '' for a user's file
 */
function load(source, read, shape, sample) {
  replaceData(source.name, async () => {
    loaded = null;
    samples.press(sample);
    shapes.press(shape);
    page.showCredit(sample);
    page.element('columns').hidden = true;
    const table = await importCsv(await read());
    loaded = { table, source };
    page.showColumns(table.names, guessColumns(table));
    page.element('columns').hidden = sample !== '';
    index();
  });
}

/** @param {string} key */
function loadSample(key) {
  load(SAMPLES[key], SAMPLES[key].csv, SAMPLES[key].shape, key);
}

/** @param {File | undefined} file */
function loadFile(file) {
  if (file) load({ name: file.name }, () => readText(file), 'box', '');
}

const picker = page.typed('file', HTMLInputElement);
page.element('choose').onclick = () => picker.click();
picker.onchange = () => {
  loadFile(picker.files?.[0]);
  picker.value = '';
};
page.element('columns').onchange = () => replaceData(loaded?.source.name ?? '', index);

document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add('dropping');
};
document.ondragleave = () => document.body.classList.remove('dropping');
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove('dropping');
  loadFile(event.dataTransfer?.files[0]);
};

loadSample('cities');
