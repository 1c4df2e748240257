const PatienceMilliseconds = 20_000;

export class ApiError extends Error {
  /** The status is 0 when no answer came. */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Addresses are relative, so that the dashboard works under any prefix of a proxy. */
export async function request(method, path, { body, token, type = 'application/yaml' } = {}) {
  const headers = { 'X-Requested-With': 'dashboard', 'Content-Type': type };
  if (token) headers.Authorization = `Bearer ${token}`;
  let response, text;
  try {
    response = await fetch(path, { method, headers, body, cache: 'no-store', signal: method === 'GET' ? AbortSignal.timeout(PatienceMilliseconds) : null });
    text = await response.text();
  } catch {
    throw new ApiError(0, 'The server does not answer.');
  }
  const answer = text && response.headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : null;
  if (!response.ok) throw new ApiError(response.status, answer?.detail ?? `The server answers with HTTP ${response.status}.`);
  return answer;
}

export const get = path => request('GET', path);
export const post = (path, value) => request('POST', path, { body: JSON.stringify(value), type: 'application/json' });
export const submitStudy = text => request('POST', 'api/studies', { body: text });
