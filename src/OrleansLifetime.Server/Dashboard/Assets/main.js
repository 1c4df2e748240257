// Signs in, picks the page that the address names, and keeps it fresh. A page has load(), render(width), title and actions, and may have drawn().
import { ApiError, get, request } from './api.js';
import { compose } from './dialogs.js';
import { byId, html, tell, update } from './dom.js';
import { FitPage } from './fit.js';
import { Overview } from './overview.js';
import { card, empty, faint } from './parts.js';
import { StudyPage } from './study.js';

const PauseMilliseconds = 1000;
const LongestPauseMilliseconds = 15_000;

// A study that is slow to summarise is asked for less often: the cores are for computing.
const RestPerWork = 5;

// It outlives a visit to the studies, so that the data and the fit are still there afterwards.
const fitPage = new FitPage(refreshNow);

let page;
let loaded = false;
let session = null;
let refusal = null;
let wake = () => {};
let hurried = false;

function refreshNow() {
  hurried = true;
  wake();
}

const showMessage = (title, ...content) => update(byId('page'), [card(null, empty(title, content))]);

function navigate() {
  const [, id] = location.hash.match(/^#\/studies\/(\w+)$/) ?? [];
  const isFitting = location.hash === '#/fit';
  [page, loaded, refusal] = [isFitting ? fitPage : id ? new StudyPage(id) : new Overview(), false, null];
  document.body.classList.toggle('fitting', isFitting);
  showMessage('Loading…');
  scrollTo(0, 0);
  refreshNow();
}

function draw() {
  if (!loaded) return;
  const style = getComputedStyle(byId('page').firstElementChild);
  update(byId('page'), page.render(byId('page').clientWidth - 2 * (parseFloat(style.paddingLeft) + 1)));
  document.title = `${page.title} · OrleansLifetime`;
  page.drawn?.();
}

function askForToken(asking) {
  const changed = byId('sign-in').hidden === asking;
  byId('sign-in').hidden = !asking;
  byId('menu').hidden = byId('page').hidden = asking;
  document.body.classList.toggle('signed-in', !asking);
  if (asking && changed) {
    [session, loaded, document.title] = [null, false, 'Sign in · OrleansLifetime'];
    showMessage('Loading…');
    byId('token').focus();
  }
}

async function refresh() {
  const asked = page;
  let trouble = null;
  try {
    session ??= await get('dashboard/session');
    byId('sign-out').hidden = !session.hasToken;
    askForToken(false);
    await asked.load();
    loaded ||= asked === page;
    draw();
  } catch (error) {
    if (asked !== page) return;
    trouble = explain(error);
  }
  tell('trouble', trouble ?? refusal);
  byId('page').classList.toggle('stale', trouble != null && loaded);
}

/** Gives the message to show above the page, unless the page itself now tells it. */
function explain(error) {
  if (!(error instanceof ApiError)) console.error(error);
  if (error.status === 401) {
    askForToken(true);
  } else if (error.status === 404) {
    loaded = false;
    showMessage('No such study', faint('It may have been deleted.'), html('a', { href: '#/' }, 'All studies'));
  } else {
    if (!loaded) showMessage('Nothing to show yet', html('a', { href: '#/' }, 'All studies'));
    return `${error.message} Trying again${loaded ? '; what is below may be out of date' : ''}.`;
  }
  return null;
}

async function act(action, element) {
  try {
    refusal = null;
    await action(element);
  } catch (error) {
    refusal = error.message;
  }
  refreshNow();
}

function dispatch({ type, target }) {
  const element = target.closest(type === 'click' ? 'button[data-action]' : 'select[data-action]');
  if (element) act({ compose, ...page.actions }[element.dataset.action], element);
}

async function signIn(event) {
  event.preventDefault();
  const token = byId('token').value.trim();
  try {
    if (!/^[!-~]+$/.test(token)) throw new ApiError(401);
    await request('POST', 'dashboard/session', { token });
    await get('dashboard/session').catch(() => { throw new Error('The token is right, but this browser refuses the cookie that keeps you signed in.'); });
    byId('token').value = '';
    tell('sign-in-error', null);
    refreshNow();
  } catch (error) {
    tell('sign-in-error', error.status === 401 ? 'That is not this server’s token.' : error.message);
  }
}

addEventListener('hashchange', navigate);
addEventListener('resize', draw);
document.addEventListener('visibilitychange', refreshNow);
document.addEventListener('click', dispatch);
document.addEventListener('change', dispatch);
byId('sign-in').addEventListener('submit', signIn);
byId('sign-out').addEventListener('click', () => act(() => request('DELETE', 'dashboard/session')));

navigate();
while (true) {
  const started = performance.now();
  hurried = false;
  if (!document.hidden) await refresh();
  const pause = Math.min(Math.max(PauseMilliseconds, RestPerWork * (performance.now() - started)), LongestPauseMilliseconds);
  await new Promise(resolve => {
    wake = resolve;
    if (hurried || byId('sign-in').hidden) setTimeout(resolve, hurried ? 0 : pause);
  });
}
