// Turns cells and lanes into pixels, and draws the boxes and arrows of one step.

/** @typedef {{ x: number, y: number }} Point */
/** @typedef {{ gutter: number, start: number }} Track Where a row or a column starts, and the gutter before it. */

/** The room round the variables in the global frame, and above them for its name. */
const PADDING = 10;
const GLOBAL_HEADING = 8;
const COLUMN_GAP = 32;
/** The room between the last lane of a gutter and the next box, which is for an arrow's head. */
const HEAD_ROOM = 16;
const CORNER = 7;
/** The room between a thunk on a frame's line and the frame's edge. */
const SEAT_MARGIN = 6;

/**
 * @param {number[]} sizes Of each row or column.
 * @param {(index: number) => number} gap The size of the gutter before one.
 * @param {number} from
 * @returns {Track[]} With one more at the end, for the last gutter.
 */
function tracks(sizes, gap, from) {
  let gutter = from;
  return [...sizes, 0].map((size, index) => {
    const track = { gutter, start: gutter + gap(index) };
    gutter = track.start + size;
    return track;
  });
}

/**
 * @param {Rectangle} area
 * @param {Port} port
 * @param {number} inset How far inside the box to go.
 * @returns {Point}
 */
function pointAt({ x, y, width, height }, { side, offset }, inset) {
  if (side === "top" || side === "bottom") return { x: x + offset, y: side === "top" ? y + inset : y + height - inset };
  return { x: side === "left" ? x + inset : x + width - inset, y: y + offset };
}

/**
 * Rounded corners tell a bend from a crossing.
 * @param {Point[]} points
 */
function roundedPath(points) {
  const parts = points.map((corner, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return `${before ? "L" : "M"}${corner.x} ${corner.y}`;
    const [into, out] = [before, after].map(({ x, y }) => {
      const share = Math.min(0.5, CORNER / Math.hypot(x - corner.x, y - corner.y));
      return `${corner.x + (x - corner.x) * share} ${corner.y + (y - corner.y) * share}`;
    });
    return `L${into}Q${corner.x} ${corner.y} ${out}`;
  });
  return parts.join("");
}

/** @param {Box} box */
const tooltip = ({ label, detail, slots }) =>
  [`${label} ${detail}`.trim(), ...slots.filter((slot) => slot.name).map((slot) => `${slot.name} = ${slot.text}`)].join("\n");

class Picture {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    this.looks = data.boxes.map(lookOf);
    this.moments = survey(data, this.looks);
    const places = [...new Set(this.moments.flatMap((moment) => moment.places))];
    this.fitSeatedThunks();
    const grid = layOut(places);
    const { routes, lanes } = new Router(grid, places.flatMap((place) => place.links.filter((link) => !link.to?.seat)));
    this.routes = routes;

    this.widths = range(0, grid.end.column).map((column) => (column ? 0 : 2 * SIDE));
    for (const { column, largest } of places.filter((place) => !place.seat)) this.widths[Math.max(0, column)] = Math.max(this.widths[Math.max(0, column)], largest.width);
    const room = (/** @type {"row" | "column"} */ axis, /** @type {number} */ index) => HEAD_ROOM + LANE * (lanes[axis][index]?.rows.length ?? 0);
    /** The gutters from which an arrow points up, so that their lanes start lower. */
    this.lowered = new Set([...routes.values()].flatMap(({ legs, entry }) => (entry.side === "bottom" ? [legs.at(-1)?.gutter] : [])));
    const rowGap = (/** @type {number} */ index) => Math.max(ROW_GAP, room("row", index) + LANE * Number(this.lowered.has(index)));
    this.rows = tracks(Array(grid.end.row).fill(SIDE), rowGap, GLOBAL_HEADING);
    const sizes = this.widths.map((width, column) => width + (column ? 0 : PADDING));
    this.columns = tracks(sizes, (index) => (index ? Math.max(COLUMN_GAP, room("column", index) + 4) : PADDING), 0);

    this.definitionTops = this.listDefinitions(places);
    const bottom = [...this.definitionTops.values()].reduce((most, top) => Math.max(most, top + LINE + PADDING), this.rows[grid.end.row].start);
    /** @type {Rectangle} It is as tall as the picture will ever be. */
    this.global = { x: 0, y: 0, width: this.columns[1].gutter, height: bottom };
    /** @type {Rectangle} */
    this.extent = { ...this.global, width: this.columns[grid.end.column].start };
  }

  /** Gives the thunks that are inside frames their smaller look, and the frames room for them. */
  fitSeatedThunks() {
    this.moments.forEach(({ places }, time) => {
      places.forEach(({ seat }, index) => {
        if (!seat) return;
        const box = this.data.steps[time].boxes[index];
        this.looks[box] = seatedLook(this.data.boxes[box]);
        seat.from.largest.width = Math.max(seat.from.largest.width, widthWith(seat.name, this.looks[box]));
      });
    });
  }

  /**
   * Finds a line of the global frame for each top-level procedure, where no variable ever is.
   * @param {Place[]} places
   */
  listDefinitions(places) {
    const rows = new Set(places.filter((place) => place.column === 0).map((place) => place.row));
    const variables = [...rows].map((row) => this.rows[row].start);
    /** @type {{ top: number, life: bigint }[]} */
    const lines = [];
    const definitions = places.filter((place) => place.shape === "definition");
    return new Map(definitions.map((place) => {
      let line = lines.find(({ life }) => !(life & place.life));
      if (!line) {
        let top = (lines.at(-1)?.top ?? GLOBAL_HEADING) + LINE;
        while (variables.some((start) => start < top + LINE && top < start + SIDE + 4)) top += 4;
        lines.push((line = { top, life: 0n }));
      }
      line.life |= place.life;
      return [place, line.top];
    }));
  }

  /**
   * @param {Place} place
   * @param {{ width: number, height: number }} size What the box needs at this step.
   * @returns {Rectangle}
   */
  areaOf(place, { width, height }) {
    if (place.seat) {
      const frame = this.areaOf(place.seat.from, place.seat.from.largest);
      return { x: frame.x + frame.width - SEAT_MARGIN - width, y: frame.y + lineMiddle(place.seat.slot) - height / 2, width, height };
    }
    const top = this.definitionTops.get(place);
    if (top !== undefined) return { x: PADDING, y: top, width, height };
    const steady = place.shape === "variable" ? this.widths[0] : place.shape === "frame" ? place.largest.width : width;
    return { x: this.columns[place.column].start, y: this.rows[place.row].start, width: steady, height };
  }

  /**
   * @param {Link} link
   * @param {Rectangle} from
   * @param {Rectangle} to
   * @param {boolean} isSeated Whether `from` is a thunk inside the frame that the route starts at.
   */
  pathOf(link, from, to, isSeated) {
    const { exit, legs, entry } = /** @type {Route} */ (this.routes.get(link));
    const start = isSeated ? { ...exit, offset: from.height / 2 } : exit;
    const points = [pointAt(from, start, isSeated || link.slot === ENVIRONMENT ? 0 : MIDDLE)];
    for (const { axis, gutter, lane } of legs) {
      const [last, shift] = [points[points.length - 1], LANE * (lane + 1 + Number(axis === "row" && this.lowered.has(gutter)))];
      points.push(axis === "row" ? { ...last, y: this.rows[gutter].gutter + shift } : { ...last, x: this.columns[gutter].gutter + shift + 4 });
    }
    const [last, end] = [points[points.length - 1], pointAt(to, entry, -1)];
    if (!link.to || legs.length === 0) points.push(entry.side === "top" ? end : { ...end, y: last.y });
    else points.push(legs[legs.length - 1].axis === "row" ? { ...last, x: end.x } : { ...last, y: end.y }, end);
    return points;
  }

  /**
   * Gives the drawing, the area that it takes, and that of the box which the step is about.
   * @param {number} time The index of a step.
   */
  draw(time) {
    const [step, { places, links }] = [this.data.steps[time], this.moments[time]];
    const boxes = step.boxes.map((index) => this.data.boxes[index]);
    const areas = places.map((place, index) => this.areaOf(place, this.looks[step.boxes[index]]));
    const ids = new Set(boxes.map((box) => box.id));
    const groups = boxes.map((box, index) => {
      const parts = this.looks[step.boxes[index]].draw(areas[index], (slot) => ids.has(slot.to ?? ""));
      if (box.id === step.focus) parts.unshift(Object.assign(/** @type {SVGElement} */ (parts[0].cloneNode()), { id: "halo" }));
      const classes = ["box", box.shape, box.id === step.environment ? "current" : "", places[index].seat ? "seated" : ""].join(" ");
      return svgElement("g", { class: classes, "data-id": box.id }, svgElement("title", {}, tooltip(box)), ...parts);
    });
    // A thunk that has run gives its line back to the frame, which may have set the variable since.
    const isOnLine = (/** @type {Link} */ seat) => !places.includes(seat.from) || (seat.life >> BigInt(time)) & 1n;
    const seated = places.flatMap(({ seat }, index) => (seat && isOnLine(seat) ? [groups[index]] : []));
    const paths = links.map(({ link, from, to }) => this.pathOf(link, areas[from], areas[to] ?? this.global, !!places[from].seat));
    const arrows = links.map(({ link, from, to }, index) => {
      const kind = link.slot === ENVIRONMENT || places[from].seat ? "environment" : "pointer";
      const isLit = [step.focus, step.environment].includes(boxes[from].id) || boxes[from].shape === "running";
      const ends = { "data-from": boxes[from].id, "data-to": boxes[to]?.id ?? "global" };
      return svgElement("path", { class: `arrow ${kind}${isLit ? " lit" : ""}`, d: roundedPath(paths[index]), ...ends });
    });
    const globalFrame = svgElement(
      "g",
      { id: "global", class: step.environment === "global" ? "frame current" : "frame" },
      svgElement("rect", { class: "outline", ...this.global, rx: 4 }),
      caption("heading", PADDING, 16, "global"),
    );
    const corners = [...areas.map(({ x, y, width, height }) => ({ x: x + width, y: y + height })), ...paths.flat()];
    const farthest = (/** @type {keyof Point} */ axis) => corners.reduce((most, corner) => Math.max(most, corner[axis]), 3 * SIDE);
    const indexOf = (/** @type {string | null} */ id) => boxes.findIndex((box) => box.id === id);
    return {
      drawing: [globalFrame, ...groups.filter((_, index) => !places[index].seat), ...seated, ...arrows],
      /** @type {Rectangle} */
      area: { x: 0, y: 0, width: Math.max(this.global.width, farthest("x")), height: farthest("y") },
      /** @type {Rectangle | undefined} */
      focus: areas[indexOf(step.focus)] ?? areas[indexOf(step.environment)],
    };
  }
}
