// A field's name is the key of a request that it fills.
import { html } from './dom.js';

/** The fields that are filled in, and are meant for this route. */
export function valuesOf(form, route) {
  const values = {};
  for (const { name, value, dataset, type } of form.elements) {
    if (!name || !value.trim() || (dataset.for ?? route) !== route) continue;

    // In YAML the first line's indent counts.
    const text = type === 'textarea' ? value : value.trim();
    values[dataset.key ?? name] = dataset.separator ? split(text, dataset.separator) : text;
  }
  return values;
}

export const split = (text, separator) => text.split(separator).map(item => item.trim()).filter(item => item);
export const option = (value, label = value) => html('option', { value }, label);

/** Fills each list with the server's choices for it. */
export function offer(choices) {
  for (const list of document.querySelectorAll('[data-choices]')) {
    list.append(...choices[list.dataset.choices].map(choice => option(choice)));
  }
}
