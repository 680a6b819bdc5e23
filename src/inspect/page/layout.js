// Gives every place a cell of a grid. A list runs along a row, with its elements under it, and a
// frame goes near what it has to do with. Column 0 is the global frame.

/** @typedef {{ row: number, column: number }} Cell */

/** The least room between two rows. */
const ROW_GAP = 24;
/** The picture grows past this many rows and columns only when it must. */
const ROOM = { row: 6, column: 4 };
/** How many cells away from where it would like to be a box looks for room, before it goes down. */
const REACH = 8;
const [CAR, CDR] = [0, 1];

/**
 * How many rows a place takes.
 * @param {Place} place
 */
const spanOf = (place) => Math.ceil((place.largest.height + ROW_GAP) / (SIDE + ROW_GAP));

/** When each cell of a table is in use. Things that are never seen together may share one. */
class Bookings {
  /** @type {Life[][]} */
  rows = [];

  /** @type {(row: number, column: number, life: Life) => boolean} */
  isFree = (row, column, life) => !((this.rows[row]?.[column] ?? 0n) & life);

  /** @type {(row: number, column: number, life: Life) => void} */
  book = (row, column, life) => {
    const cells = (this.rows[row] ??= []);
    cells[column] = (cells[column] ?? 0n) | life;
  };
}

/** @type {(from: number, to: number) => number[]} */
const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, index) => from + index);

class Grid {
  boxes = new Bookings();
  /** The boxes, and the cells that are kept empty for a pointer to come straight down through. */
  reserved = new Bookings();
  /** Where a tall box covers the gutter above a cell. */
  bridges = new Bookings();
  /** @type {Life[]} */
  rowLives = [];
  /** The first row and column past all that are used. */
  end = { row: 0, column: 1 };

  /** @type {(chain: Place[], cell: Cell) => boolean} */
  fits(chain, { row, column }) {
    return chain.every((place, index) => range(row, row + spanOf(place)).every((it) => this.reserved.isFree(it, column + index, place.life)));
  }

  /**
   * Puts a chain side by side, in the first row from `cell` down that has room.
   * @param {Place[]} chain
   * @param {Cell} cell
   */
  put(chain, { row, column }) {
    while (!this.fits(chain, { row, column })) row++;
    chain.forEach((place, index) => {
      Object.assign(place, { row, column: column + index });
      for (const covered of range(row, row + spanOf(place))) {
        const tables = [this.boxes, this.reserved, ...(covered > row ? [this.bridges] : [])];
        for (const table of tables) table.book(covered, place.column, place.life);
        this.rowLives[covered] = (this.rowLives[covered] ?? 0n) | place.life;
      }
      this.end = { row: Math.max(this.end.row, row + spanOf(place)), column: Math.max(this.end.column, place.column + 1) };
    });
  }

  /**
   * The first row under all that is seen during `life`.
   * @param {Life} life
   */
  floor(life) {
    return this.rowLives.findLastIndex((used) => (used ?? 0n) & life) + 1;
  }

  /**
   * The free cell that is nearest to all of `wishes`. With none, frames fill a column at a time.
   * @param {Place[]} chain
   * @param {Cell[]} wishes
   */
  nearest(chain, wishes) {
    const centre = wishes[0] ?? { row: 0, column: 1 };
    const past = (/** @type {keyof Cell} */ axis, /** @type {number} */ end) => Math.max(0, end - Math.max(ROOM[axis], this.end[axis]));
    let best = { cell: centre, cost: Infinity };
    for (const column of range(Math.max(1, centre.column - REACH), centre.column + REACH)) {
      for (const row of range(Math.max(0, centre.row - REACH), centre.row + 2 * REACH)) {
        const distances = wishes.map((wish) => Math.abs(row - wish.row) + 2 * Math.abs(column - wish.column));
        const distance = wishes.length ? distances.reduce((sum, it) => sum + it) / wishes.length : row / 4 + 3 * column;
        const cost = distance + 3 * past("row", row + spanOf(chain[0])) + 4 * past("column", column + chain.length);
        if (cost < best.cost && this.fits(chain, { row, column })) best = { cell: { row, column }, cost };
      }
    }
    return best.cell;
  }
}

/** @param {Place} place */
const isUnplaced = (place) => place.row < 0 && !place.seat;

/** @type {(place: Place, slot: number) => Place[]} */
const targets = (place, slot) => place.links.flatMap((link) => (link.slot === slot && link.to ? [link.to] : []));

/**
 * What a slot points to, with values before the thunks that stood in for them.
 * @type {(place: Place, slot: number) => Place[]}
 */
const valuesFirst = (place, slot) => targets(place, slot).sort((left, right) => Number(isThunk(left)) - Number(isThunk(right)));

/**
 * What belongs just to the right of a place.
 * @param {Place} place
 */
function successor(place) {
  if (place.shape === "variable") return valuesFirst(place, 0).find(isUnplaced);
  if (place.shape === "procedure") return targets(place, ENVIRONMENT).findLast((it) => it.shape === "frame");
  if (place.shape !== "pair") return undefined;
  const [first, ...later] = valuesFirst(place, CDR);
  // A cdr that wanders along another list, like the rear pointer of a queue, does not own it.
  const isShared = (/** @type {Place} */ next) => next.incoming.some((link) => link.from.shape === "pair" && (link.from !== place || link.slot === CAR));
  const wanders = later.some((it) => !isThunk(it)) || targets(place, CAR).includes(first);
  return wanders && isShared(first) ? undefined : first;
}

/**
 * @param {Place} head
 * @returns {Place[]}
 */
function chainFrom(head) {
  const chain = new Set([head]);
  for (const place of chain) {
    const next = successor(place);
    if (next && isUnplaced(next)) chain.add(next);
  }
  return [...chain];
}

/**
 * Places `head` and all the data that hangs from it. The last element of a list is placed first, so
 * that the pointers to the earlier ones come down on its left and cross nothing.
 * @param {Grid} grid
 * @param {Place} head
 * @param {(chain: Place[]) => Cell} where
 */
function placeTree(grid, head, where) {
  /** @typedef {{ head: Place, where: (chain: Place[]) => Cell, above?: Place }} Job */
  /** @type {Job[][]} */
  const [work, leftovers] = [[{ head, where }], []];
  for (let job; (job = work.pop() ?? leftovers.pop()); ) {
    if (!isUnplaced(job.head)) continue;
    const chain = chainFrom(job.head);
    grid.put(chain, job.where(chain));
    if (job.above) for (const row of range(job.above.row + 1, job.head.row)) grid.reserved.book(row, job.above.column, job.head.life & job.above.life);
    for (const place of chain) {
      const { row, column } = place;
      const beside = (/** @type {Place[]} */ chain) => grid.nearest(chain, [{ row, column: column + 1 }]);
      const held = place.links.flatMap((link) => (link.slot !== ENVIRONMENT && link.to && link.to.shape !== "frame" ? [link.to] : []));
      if (place.shape === "pair") {
        for (const car of valuesFirst(place, CAR).reverse()) work.push({ head: car, where: () => ({ row: row + 1, column }), above: place });
      }
      for (const next of held.reverse()) leftovers.push({ head: next, where: beside });
    }
  }
}

/**
 * @param {Place[]} places In the order of their first steps.
 * @returns {Grid}
 */
function layOut(places) {
  const grid = new Grid();
  const floor = (/** @type {Place[]} */ chain) => grid.floor(chain.reduce((life, place) => life | place.life, 0n));
  for (const variable of places.filter((place) => place.shape === "variable")) {
    const shared = variable.links[0]?.to?.row ?? 0;
    placeTree(grid, variable, (chain) => ({ row: chain.length > 1 ? floor(chain) : shared, column: 0 }));
  }
  /** @type {(place: Place) => (chain: Place[]) => Cell} */
  const nearNeighbours = (place) => (chain) => {
    const neighbours = [...place.incoming.map((link) => link.from), ...place.links.map((link) => link.to)];
    const placed = neighbours.flatMap((it) => (it && it.row >= 0 ? [it] : []));
    return grid.nearest(chain, placed.slice(0, REACH));
  };
  const pairs = places.filter((place) => place.shape === "pair");
  const heads = pairs.filter((pair) => pair.incoming.every((link) => link.from.shape !== "pair"));
  // The first column is left for the frames that hold these lists.
  for (const pair of [...heads, ...pairs]) placeTree(grid, pair, (chain) => ({ row: floor(chain), column: 2 }));
  const frames = places.filter((place) => place.shape === "frame");
  for (const place of [...frames, ...places]) if (place.shape !== "definition") placeTree(grid, place, nearNeighbours(place));
  return grid;
}
