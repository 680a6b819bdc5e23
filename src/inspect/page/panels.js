// The stack, the output, and the steps of the substitution model. An empty panel is folded away.

/** @param {Step} step */
function showStack({ stack, depth }) {
  const items = stack.map(({ name, expression, need }) => {
    const reason = need ? [" ", element("span.need", need)] : [];
    return element(need ? "li.running" : "li.call", element("b", name), " ", element("code", ...unbroken(expression)), ...reason);
  });
  if (depth > stack.length) items.push(element("li", `and ${depth - stack.length} more`));
  byId("stack").replaceChildren(...items);
}

// eslint-disable-next-line no-control-regex
const COLOUR_CODE = /\x1b\[[\d;]*m/g;

/**
 * @param {Uint8Array} output
 * @param {number} printed How many of its bytes have been printed by now.
 * @param {boolean} showsRest Whether the rest came after the last step.
 */
function showOutput(output, printed, showsRest) {
  const [early, late] = [output.subarray(0, printed), output.subarray(showsRest ? printed : Infinity)];
  const text = (/** @type {Uint8Array} */ bytes) => decoder.decode(bytes).replace(COLOUR_CODE, "");
  byId("output").textContent = text(early);
  if (late.length > 0) byId("output").append(element("div.note", "After the last step:"), text(late));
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
function showRewrites(rewrites, { rewrites: { start, end } }) {
  const list = byId("rewrites");
  // The first only repeats the form.
  byId("rewrites-panel").hidden = end - start < 2 && !rewrites.slice(start, end).some(({ note }) => note);
  if (start !== firstListed) list.replaceChildren();
  firstListed = start;
  while (list.childElementCount > end - start) list.lastElementChild?.remove();
  list.append(...rewrites.slice(start + list.childElementCount, end).map(rewriteItem));
  // The latest may be taller than the panel, and then its changing part matters most.
  const changing = list.lastElementChild?.querySelector("mark");
  list.scrollTop = Math.min(list.scrollHeight, changing ? changing.offsetTop - changing.clientHeight - 4 : Infinity);
}
