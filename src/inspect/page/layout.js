// Gives every box a cell of a grid. It looks at the whole recording at once, so a box keeps its
// cell for life, and a thunk waits just where its value is going to be.

/** @import { Box, PageData } from "./data.js" */

/**
 * A box, together with the thunk that turned into it.
 * @typedef {object} Place
 * @property {number} first The steps between which it is in the picture.
 * @property {number} last
 * @property {boolean} isVariable
 * @property {boolean} anchored Whether a variable, a pair or an object has pointed to it.
 * @property {Set<Place>} onward Where its cdr, or a variable's pointer, ever led.
 * @property {Set<Place>} downward Where its other pointers ever led.
 * @property {number} row
 * @property {number} column
 */

/** Boxes that belong to no list fill rows of this length. */
const LOOSE_COLUMNS = 4;

/**
 * @param {PageData} data
 * @returns {Place[][]} For each step, the place of each of its boxes.
 */
export function layOut(data) {
  const places = survey(data);
  const grid = new Grid();
  const all = [...new Set(places.flat())];
  /** @param {Set<Place>} some */
  const unplaced = (some) => [...some].filter((it) => it.row < 0);

  /**
   * Lays a list along a row, and what its elements point to under them.
   * @param {Place} head
   * @param {number} column
   */
  function placeTree(head, column) {
    const work = [{ head, row: 0, column }];
    for (const job of work) {
      if (job.head.row >= 0) continue;
      /** @type {Place[]} */
      const chain = [];
      for (let link = job.head; link; link = unplaced(link.onward)[0]) {
        link.row = job.row;
        chain.push(link);
      }
      grid.claim(chain, job.row, job.column, job.head === head);
      for (const link of chain) {
        for (const below of [...unplaced(link.downward), ...unplaced(link.onward)]) {
          work.push({ head: below, row: link.row + 1, column: Math.max(link.column, 1) });
        }
      }
    }
  }

  for (const variable of all.filter((place) => place.isVariable)) placeTree(variable, 0);
  const structures = all.filter((place) => place.onward.size + place.downward.size > 0);
  for (const head of [...structures.filter((it) => !it.anchored), ...structures]) placeTree(head, 1);
  for (const place of all) if (place.row < 0) grid.claimLoose(place);
  return places;
}

/**
 * Finds when each box is seen and where it points. Gives the places of each step's boxes.
 * @param {PageData} data
 */
function survey(data) {
  /** @type {Map<string, Place>} */
  const homes = new Map();
  return data.steps.map((step, time) => {
    const boxes = step.boxes.map((index) => data.boxes[index]);
    const places = boxes.map((box) => Object.assign(settle(box, homes, time), { last: time }));
    boxes.forEach((box, index) => {
      if (box.number !== null) return;
      box.slots.forEach(({ to }, position) => {
        const target = homes.get(to ?? "");
        if (target?.last !== time) return;
        const isOnward = box.shape !== "object" && position === box.slots.length - 1;
        places[index][isOnward ? "onward" : "downward"].add(target);
        target.anchored = true;
      });
    });
    return places;
  });
}

/**
 * A box's place at this time. A value takes over from its thunk. It moves only if it was made
 * elsewhere, and nothing has pointed to it there.
 * @param {Box} box
 * @param {Map<string, Place>} homes
 * @param {number} time
 */
function settle(box, homes, time) {
  let place = homes.get(box.id);
  for (const thunk of box.was) {
    const vacated = homes.get(thunk);
    homes.delete(thunk);
    if (!place || (vacated?.anchored && !place.anchored)) place = vacated;
  }
  const links = { onward: new Set(), downward: new Set(), anchored: false };
  place ??= { first: time, last: time, isVariable: box.shape === "variable", ...links, row: -1, column: -1 };
  homes.set(box.id, place);
  return place;
}

/** Which cells are taken, and when. Boxes that are never seen together may share one. */
class Grid {
  /** @type {{ first: number, last: number, from: number, to: number, loose: boolean }[][]} */
  rows = [];

  /**
   * @param {number} row
   * @param {{ first: number, last: number }} time
   */
  claimsDuring(row, { first, last }) {
    return (this.rows[row] ??= []).filter((claim) => claim.first <= last && first <= claim.last);
  }

  /**
   * Puts a chain in the first row from `row` on that has room.
   * @param {Place[]} chain
   * @param {number} row
   * @param {number} column
   * @param {boolean} alone Whether it wants the row to itself.
   */
  claim(chain, row, column, alone) {
    const first = chain.reduce((least, link) => Math.min(least, link.first), Infinity);
    const last = chain.reduce((most, link) => Math.max(most, link.last), 0);
    const [from, to] = alone ? [0, Infinity] : [column, column + chain.length - 1];
    while (this.claimsDuring(row, { first, last }).some((it) => it.from <= to && from <= it.to)) row++;
    this.rows[row].push({ first, last, from, to, loose: false });
    chain.forEach((link, index) => Object.assign(link, { row, column: column + index }));
  }

  /**
   * Keeps out of the rows of lists, where it would be mistaken for an element.
   * @param {Place} place
   */
  claimLoose(place) {
    for (let row = 0; ; row++) {
      const claims = this.claimsDuring(row, place);
      for (let column = 1; column <= LOOSE_COLUMNS; column++) {
        if (claims.some((claim) => !claim.loose || claim.from === column)) continue;
        this.rows[row].push({ first: place.first, last: place.last, from: column, to: column, loose: true });
        Object.assign(place, { row, column });
        return;
      }
    }
  }
}
