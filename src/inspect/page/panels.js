// The panels that are lists: the stack, and the steps of the substitution model.

import { byId, element, unbroken } from "./elements.js";

/** @import { Rewrite, Step } from "./data.js" */

/** @param {Step} step */
export function showStack({ stack, depth }) {
  const items = stack.map(({ name, expression, need }) => {
    const reason = need ? [" ", element("span.need", need)] : [];
    return element(need ? "li.running" : "li.call", element("b", name), " ", element("code", ...unbroken(expression)), ...reason);
  });
  if (depth > stack.length) items.push(element("li", `and ${depth - stack.length} more`));
  byId("stack").replaceChildren(...items);
}

/** @param {Rewrite} rewrite */
function rewriteItem({ pieces, note }) {
  const parts = pieces.map((piece, index) => element(index % 2 ? "mark" : "span", ...unbroken(piece)));
  return element("li", element("code", ...parts), ...(note ? [element("span.note", note)] : []));
}

/** The index of the rewrite that the panel starts with. */
let firstListed = 0;

/**
 * A form can have hundreds, so those that are listed already are left alone.
 * @param {Rewrite[]} rewrites
 * @param {Step} step
 */
export function showRewrites(rewrites, { rewrites: { start, end } }) {
  const list = byId("rewrites");
  if (start !== firstListed) list.replaceChildren();
  firstListed = start;
  while (list.childElementCount > end - start) list.lastElementChild?.remove();
  list.append(...rewrites.slice(start + list.childElementCount, end).map(rewriteItem));
  // The latest may be taller than the panel, and then its changing part matters most.
  const changing = list.lastElementChild?.querySelector("mark");
  list.scrollTop = Math.min(list.scrollHeight, changing ? changing.offsetTop - changing.clientHeight - 4 : Infinity);
}
