// Takes a file, and shows how the server reads it.
import { post } from './api.js';
import { byId, html, tell, update } from './dom.js';
import { option, valuesOf } from './fields.js';
import { faint, warningList } from './parts.js';

const TypingMilliseconds = 300;
const form = byId('data-form');
const invitation = byId('data-name').textContent;

/** Null, or the keys of a request that hold the data. */
let source = null;
let latestReading = 0;
let typing;
let isLoading = Promise.resolve();

/** The data and how to read them, as keys of a request; null without any. */
export async function dataKeys() {
  await isLoading;
  return source && { ...source, ...valuesOf(form) };
}

function take(next, name) {
  // Columns that were chosen for another file would be wrong for this one.
  const headerOf = keys => keys?.data?.trimStart().split('\n', 1)[0];
  if (next?.dataBase64 || headerOf(source) !== headerOf(next)) {
    for (const field of form.elements) if (field.name) field.value = '';
  }
  source = next;
  tell('data-name', name ?? invitation);
}

function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(';base64,')[1] ?? '');
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. Is it a folder?`));
    reader.readAsDataURL(file);
  });
}

// As bytes, since only the server knows a text file's encoding.
function takeFile(file) {
  isLoading = base64Of(file).then(
    dataBase64 => {
      byId('data-text').value = '';
      take({ dataBase64, dataName: file.name }, file.name);
      form.dispatchEvent(new Event('input'));
    },
    error => {
      take(null);
      show({ error: error.message });
    });
}

/** While the user types, and not on leaving a field: the page would then shift under the next click. */
export function readSoon() {
  clearTimeout(typing);
  typing = setTimeout(read, TypingMilliseconds);
}

async function read() {
  const mine = ++latestReading;
  const keys = await dataKeys();
  const { regress } = valuesOf(byId('law-form'), 'comparisons');
  const reading = keys ? await post('dashboard/reading', { ...keys, regress }).catch(error => ({ error: error.message })) : {};
  if (mine === latestReading) show(reading);
}

function show({ columns = [], rows = [], notes = [], warnings = [], error }) {
  byId('reading-options').hidden = !source;
  update(byId('reading'), [
    columns.length > 0 && preview(columns, rows, error),
    notes.length > 0 && html('div', { id: 'echo' }, notes.map(note => faint(note))),
    warnings.length > 0 && warningList(warnings),
    error && html('p', { class: 'notice bad' }, error),
  ]);
  for (const select of form.querySelectorAll('select[data-column]')) offerColumns(select, columns);
}

function preview(columns, rows, error) {
  const heading = ({ name, role }) => html('th', { scope: 'col' }, name, !error && html('span', { class: `pill ${role ? 'good' : 'idle'}` }, role ?? 'ignored'));
  return html('div', { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': 'The first rows' },
    html('table', {},
      html('thead', {}, html('tr', {}, columns.map(heading))),
      html('tbody', {}, rows.map(cells => html('tr', {}, cells.map(cell => html('td', {}, cell)))))));
}

function offerColumns(select, columns) {
  const chosen = select.value;
  const isKnown = ['', 'none', 'all'].includes(chosen) || columns.some(column => column.choice === chosen);
  update(select, [
    option('', 'automatic'),
    columns.map(column => option(column.choice, column.name)),
    !isKnown && option(chosen),
    select.name === 'time' ? option('all', 'every number') : option('none'),
  ]);
  select.value = chosen;
}

byId('choose-data').addEventListener('click', () => byId('data-file').click());

byId('data-file').addEventListener('change', ({ target }) => {
  if (target.files.length > 0) takeFile(target.files[0]);
  target.value = '';
});

byId('data-text').addEventListener('input', ({ target }) => {
  take(target.value.trim() ? { data: target.value, dataName: 'data.csv' } : null);
});

form.addEventListener('input', readSoon);
form.addEventListener('submit', event => event.preventDefault());

for (const type of ['dragover', 'dragleave', 'drop', 'paste']) {
  document.addEventListener(type, event => {
    const transfer = event.dataTransfer ?? event.clipboardData;

    // Cells copied from a spreadsheet come as text, and as a picture too.
    const isFile = transfer.types.includes('Files') && !(type === 'paste' && transfer.types.includes('text/plain'));
    if (!isFile || !form.checkVisibility()) return;
    event.preventDefault();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (transfer.files.length > 0) takeFile(transfer.files[0]);
  });
}
