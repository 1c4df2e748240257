import { submitStudy } from './api.js';
import { byId, tell } from './dom.js';

const MostFileBytes = 1 << 20;

/** Resolves to whether the user agreed. */
export function ask(title, text, agreement) {
  const dialog = byId('question');
  tell('question-title', title);
  tell('question-text', text);
  tell('confirm', agreement);
  dialog.returnValue = 'no';
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true }));
}

export function compose() {
  tell('composer-error', null);
  byId('composer').showModal();
}

byId('close-composer').addEventListener('click', () => byId('composer').close());
byId('open-file').addEventListener('click', () => byId('study-file').click());

byId('study-file').addEventListener('change', async ({ target }) => {
  const [file] = target.files;
  const fits = file.size <= MostFileBytes;
  if (fits) byId('specification').value = await file.text();
  tell('composer-error', fits ? null : `${file.name} is larger than the 1 MB that a study file may be.`);
  target.value = '';
});

// A refused study stays in the dialog, to be mended.
byId('composer').addEventListener('submit', async event => {
  event.preventDefault();
  byId('submit').disabled = true;
  try {
    const { id } = await submitStudy(byId('specification').value);
    byId('composer').close();
    location.hash = `#/studies/${id}`;
  } catch (error) {
    tell('composer-error', error.message);
  } finally {
    byId('submit').disabled = false;
  }
});
