// Finding and making elements. Text only ever goes in as text.

export function find<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
  return found;
}

export const byId = (id: string): HTMLElement => find(id, HTMLElement);

export function onClick(id: string, act: () => void): void {
  byId(id).addEventListener("click", () => act());
}

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, text: string, className = ""): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), { textContent: text }, className && { className });
}

export function button(text: string, act: () => void): HTMLButtonElement {
  return Object.assign(element("button", text), { type: "button", onclick: () => act() });
}

/** Shows what has gone wrong with the page itself. An empty text takes it away. */
export function showProblem(text: string): void {
  Object.assign(byId("problem"), { textContent: text, hidden: !text });
}
