// Pages are built from nodes and never from markup, so what users write stays text.

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value != null) node.setAttribute(name, value === true ? '' : value);
  }
  node.append(...present(children));
  return node;
}

const present = children => children.flat(Infinity).filter(child => child !== false && child != null);

export const html = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) => build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
export const byId = id => document.getElementById(id);

/** Shows a message in its element, or hides the element when there is none. */
export function tell(id, message) {
  const element = byId(id);
  element.hidden = !message;
  if (element.textContent !== (message ?? '')) element.textContent = message ?? '';
}

/** Changes only what differs, so that focus, selection and scrolling survive each refresh. */
export function update(parent, children) {
  const wanted = present(children);
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
  wanted.forEach((next, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(next);
    else if (old.nodeName !== next.nodeName) old.replaceWith(next);
    else if (old.nodeType === Node.TEXT_NODE) old.data === next.data || (old.data = next.data);
    else if (!old.isEqualNode(next)) updateElement(old, next);
  });
}

function updateElement(old, next) {
  for (const name of old.getAttributeNames()) {
    if (!next.hasAttribute(name) && name !== 'open') old.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (old.getAttribute(name) !== value && name !== 'open') old.setAttribute(name, value);
  }
  update(old, [...next.childNodes]);
}
