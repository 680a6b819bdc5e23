// Makes the page's elements. Text from the program only ever becomes text nodes.

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {string} name A tag, perhaps with a class after a dot.
 * @param {(Node | string)[]} children
 */
function element(name, ...children) {
  const [tag, className] = name.split(".");
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function svgElement(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.append(...children);
  return made;
}

/**
 * Code that wraps only at its spaces. A browser would also wrap at the hyphens in a name.
 * @param {string} text
 */
const unbroken = (text) => text.split(/(\S+-\S+)/).map((part, index) => (index % 2 ? element("span.word", part) : part));
