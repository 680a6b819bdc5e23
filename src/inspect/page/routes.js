// Finds each arrow a way through the gutters between the cells. An arrow has a lane of each gutter
// and a port on each box to itself for as long as it is seen, and keeps them for life.
//
// The short stretches between a box and a lane have no lanes. They keep apart because lanes and
// ports are 8 pixels apart, and those on opposite sides of a gutter are out of step by 4.

/** @typedef {"left" | "right" | "top" | "bottom"} Side */
/** @typedef {{ side: Side, offset: number }} Port */
/** @typedef {{ axis: "row" | "column", gutter: number }} Leg A stretch along the gutter before that row or column. */
/** @typedef {{ exit: Port, legs: (Leg & { lane: number })[], entry: Port }} Route With no legs, it is straight. */

const LANE = 8;
/** @type {Side[]} */
const SIDES = ["left", "top", "bottom", "right"];

/** @type {(place: Place, side: Side) => Leg} */
function legAt({ row, column }, side) {
  if (side === "left" || side === "right") return { axis: "column", gutter: column + Number(side === "right") };
  return { axis: "row", gutter: row + Number(side === "bottom") };
}

/**
 * How far each leg reaches, counting gutters and cells by turns.
 * @param {Link} link
 * @param {Leg[]} legs
 */
function reaches({ from, to }, legs) {
  return legs.map(({ axis }, index) => {
    /** @type {(Leg | Place | null)[]} */
    const neighbours = [legs[index - 1] ?? from, legs[index + 1] ?? to];
    const ends = neighbours.flatMap((end) => {
      if (!end) return [1];
      if ("gutter" in end) return [2 * end.gutter];
      return axis === "row" ? [2 * end.column + 1] : [2 * end.row + 1, 2 * (end.row + spanOf(end)) - 1];
    });
    return { first: Math.min(...ends), last: Math.max(...ends) };
  });
}

class Router {
  /** @type {Map<Link, Route>} */
  routes = new Map();
  /** For each gutter, where each of its lanes is in use. */
  lanes = { row: /** @type {Bookings[]} */ ([]), column: /** @type {Bookings[]} */ ([]) };
  /** @type {Map<Place, Map<string, Life>>} */
  ports = new Map();
  crowded = 0;

  /**
   * @param {Grid} grid
   * @param {Link[]} links
   */
  constructor(grid, links) {
    this.grid = grid;
    for (const link of links) if (link.slot !== ENVIRONMENT) this.take(link.from, slotPort(link), link.life);
    const bent = links.filter((link) => !this.goStraight(link));
    // The longest get the first lanes, so that the arrows out of one frame do not cross.
    const length = (/** @type {Link} */ { from, to }) => Math.abs(from.row - (to ?? from).row);
    for (const link of bent.sort((left, right) => length(right) - length(left))) this.goRound(link);
  }

  /** @type {(place: Place, port: Port, life: Life) => boolean} */
  isOpen(place, { side, offset }, life) {
    return !((this.ports.get(place)?.get(side + offset) ?? 0n) & life);
  }

  /** @type {(place: Place | null, port: Port, life: Life) => void} */
  take(place, { side, offset }, life) {
    if (!place) return;
    const taken = this.ports.get(place) ?? new Map();
    this.ports.set(place, taken.set(side + offset, (taken.get(side + offset) ?? 0n) | life));
  }

  /** @type {(place: Place, side: Side, life: Life) => Port | undefined} */
  openPort(place, side, life) {
    const { row, column, smallest, shape } = place;
    const isTable = shape === "frame" || shape === "object";
    const facesNothing = this.grid.boxes.isFree(row - Number(side === "top"), column - Number(side === "left"), life);
    const middle = facesNothing ? [MIDDLE] : [];
    const across = (/** @type {number} */ first) => range(0, Math.floor((smallest.width - first) / LANE)).map((index) => first + index * LANE);
    const spread = (/** @type {number[]} */ offsets) => [0, 1].flatMap((turn) => offsets.filter((_, index) => index % 2 === turn));
    const betweenLines = range(1, (smallest.height - lineMiddle(0)) / LANE - 1).filter((index) => index % 3);
    const offsets = {
      left: () => [...middle, 8, 32, ...(facesNothing ? [] : [16, 24])].filter((it) => it < 32 || !isTable),
      top: () => [...middle, ...spread(across(32))],
      bottom: () => (place.largest.height > SIDE ? [] : spread(across(36))),
      right: () => (isTable ? [MIDDLE, 4, 12, 28, ...betweenLines.map((index) => lineMiddle(0) + index * LANE)] : [MIDDLE, 12, 28]),
    };
    return offsets[side]().map((offset) => ({ side, offset })).find((port) => this.isOpen(place, port, life));
  }

  /**
   * A port between the usual ones, for a box that has more arrows than those can take.
   * @returns {Port}
   */
  extraPort() {
    this.crowded++;
    return { side: "left", offset: LANE * (1 + (this.crowded % 4)) + 1 + ((this.crowded * Math.SQRT2) % 2) };
  }

  /**
   * Takes the direct way if no box is in it, and says whether it did.
   * @param {Link} link
   */
  goStraight(link) {
    const { from, slot, to, life } = link;
    const { row, column } = to ?? { row: from.row, column: 0 };
    const exit = slot === ENVIRONMENT ? facingPort(link) : slotPort(link);
    /** @type {Port} */
    const entry = { side: exit.side === "bottom" ? "top" : exit.side === "left" ? "right" : "left", offset: exit.offset };
    const between = range(Math.min(column, from.column) + 1, Math.max(column, from.column));
    const isClear =
      exit.side === "bottom"
        ? column === from.column && row > from.row && range(from.row + 1, row).every((it) => this.grid.boxes.isFree(it, column, life))
        : row === from.row && (exit.side === "left" || column > from.column) && between.every((it) => this.grid.boxes.isFree(row, it, life));
    const hasPorts = (slot !== ENVIRONMENT || this.isOpen(from, exit, life)) && (!to || (exit.offset === MIDDLE && this.isOpen(to, entry, life)));
    if (isClear && hasPorts) this.settle(link, exit, [], entry);
    return isClear && hasPorts;
  }

  /**
   * Takes the shortest of the ways that have the fewest bends.
   * @param {Link} link
   */
  goRound(link) {
    const { from, slot, to, life } = link;
    const open = (/** @type {Place} */ place, /** @type {Side[]} */ sides) => sides.flatMap((side) => this.openPort(place, side, life) ?? []);
    const exits = slot === ENVIRONMENT ? open(from, SIDES) : [slotPort(link)];
    if (exits.length === 0) exits.push(this.extraPort());
    /** @type {Port[]} */
    const entries = to ? open(to, SIDES) : [{ side: "right", offset: 0 }];
    // There is always a way to the left side, as no box covers the top gutter or any between columns.
    const { exit, legs, entry } = this.bestWay(link, exits, entries) ?? this.bestWay(link, exits, [this.extraPort()]) ?? {};
    if (!exit || !legs || !entry) throw new Error("an arrow has no way to go");
    this.settle(link, exit, legs, entry);
  }

  /**
   * @param {Link} link
   * @param {Port[]} exits
   * @param {Port[]} entries
   */
  bestWay(link, exits, entries) {
    const { from, to } = link;
    const rows = [from.row, (to ?? from).row];
    const gutters = {
      row: [0, ...range(Math.max(1, Math.min(...rows) - 4), Math.min(Math.max(...rows) + 6, this.grid.end.row + 1))],
      column: [from, to ?? from].flatMap(({ column }) => [column, column + 1]).filter((column) => column > 0),
    };
    let ways = exits.map((exit) => ({ exit, legs: [legAt(from, exit.side)] }));
    for (let bends = 0; bends < 3; bends++) {
      const whole = ways.flatMap(({ exit, legs }) => entries.flatMap((entry) => this.finish(link, exit, legs, entry)));
      const best = whole.sort((left, right) => left.cost - right.cost).find((way) => this.isPassable(link, way.legs));
      if (best) return best;
      ways = ways.flatMap(({ exit, legs }) => {
        /** @type {Leg["axis"]} */
        const axis = legs[legs.length - 1].axis === "row" ? "column" : "row";
        return gutters[axis].map((gutter) => ({ exit, legs: [...legs, { axis, gutter }] }));
      });
    }
    return undefined;
  }

  /**
   * The way that ends `start` at `entry` with at most one more bend, if there is one.
   * @param {Link} link
   * @param {Port} exit
   * @param {Leg[]} start
   * @param {Port} entry
   */
  finish(link, exit, start, entry) {
    const last = start[start.length - 1];
    /** @type {Leg} Any gutter between rows leads to the global frame. */
    const end = link.to ? legAt(link.to, entry.side) : { axis: "row", gutter: last.axis === "row" ? last.gutter : link.from.row };
    if (end.axis === last.axis && end.gutter !== last.gutter) return [];
    const legs = end.axis === last.axis ? start : [...start, end];
    const length = reaches(link, legs).reduce((sum, reach) => sum + reach.last - reach.first, 0);
    // An arrow into the right of a pair would be hard to tell from the one out of its cdr.
    const awkwardness = entry.side === "right" && link.to?.shape === "pair" ? 5 : 0;
    return [{ exit, legs, entry, cost: length + legs.length + awkwardness }];
  }

  /** @type {(link: Link, legs: Leg[]) => boolean} */
  isPassable(link, legs) {
    return reaches(link, legs).every(({ first, last }, index) => {
      const { axis, gutter } = legs[index];
      const passed = axis === "row" ? range(Math.floor(first / 2), Math.ceil(last / 2)) : [];
      return passed.every((column) => this.grid.bridges.isFree(gutter, column, link.life));
    });
  }

  /** @type {(link: Link, exit: Port, legs: Leg[], entry: Port) => void} */
  settle(link, exit, legs, entry) {
    this.take(link.from, exit, link.life);
    this.take(link.to, entry, link.life);
    const inLanes = reaches(link, legs).map(({ first, last }, index) => {
      const lanes = (this.lanes[legs[index].axis][legs[index].gutter] ??= new Bookings());
      const stretch = range(first, last + 1);
      let lane = 0;
      while (!stretch.every((position) => lanes.isFree(lane, position, link.life))) lane++;
      for (const position of stretch) lanes.book(lane, position, link.life);
      return { ...legs[index], lane };
    });
    this.routes.set(link, { exit, legs: inLanes, entry });
  }
}

/**
 * Where an arrow to an environment would start, if it could go straight.
 * @type {(link: Link) => Port}
 */
function facingPort({ from, to }) {
  if (!to) return { side: "left", offset: LANE };
  if (to.column === from.column && from.largest.height === SIDE) return { side: "bottom", offset: MIDDLE };
  return { side: to.column < from.column ? "left" : "right", offset: MIDDLE };
}

/** @type {(link: Link) => Port} */
function slotPort({ from, slot }) {
  if (from.shape === "frame" || from.shape === "object") return { side: "right", offset: lineMiddle(slot) };
  return { side: from.shape === "pair" && slot === CAR ? "bottom" : "right", offset: MIDDLE };
}
