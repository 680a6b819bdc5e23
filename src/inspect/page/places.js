// Reads the whole recording, to find when each box is seen and where it ever points. The layout
// works from that, so a box keeps its place for life, and a thunk waits where its value will be.

/** @typedef {bigint} Life A bit for each step at which something is in the picture. */

/**
 * A box, together with the thunk that turned into it.
 * @typedef {object} Place
 * @property {Box["shape"]} shape The last that it has.
 * @property {Life} life
 * @property {Life} waiting The part of its life for which it is a thunk with no value.
 * @property {{ width: number, height: number }} largest
 * @property {{ width: number, height: number }} smallest
 * @property {Link[]} links
 * @property {Link[]} incoming
 * @property {number} row Both are negative until it has a cell.
 * @property {number} column
 * @property {Link} [seat] For a thunk that is drawn inside a frame, the binding that holds it.
 */

/**
 * An arrow.
 * @typedef {object} Link
 * @property {Place} from
 * @property {number} slot The index of the slot that it leaves, or `ENVIRONMENT`.
 * @property {string} name The slot's.
 * @property {Place | null} to The global frame has no place.
 * @property {Life} life
 */

/** @typedef {{ places: Place[], links: { link: Link, from: number, to: number }[] }} Moment The ends are indexes of places. */

const ENVIRONMENT = -1;

/** @param {{ shape: string }} box */
const isThunk = ({ shape }) => shape === "delayed" || shape === "running" || shape === "forced";

/**
 * @param {PageData} data
 * @param {Look[]} looks One for each of the recording's boxes.
 * @returns {Moment[]} What each step shows.
 */
function survey(data, looks) {
  const homes = findHomes(data);
  const moments = data.steps.map((step, time) => {
    const now = 1n << BigInt(time);
    const boxes = step.boxes.map((index) => data.boxes[index]);
    const places = boxes.map((box) => /** @type {Place} */ (homes.get(box.id)));
    const indexes = new Map(boxes.map((box, index) => [box.id, index]));
    const links = boxes.flatMap((box, from) => {
      const [place, look] = [places[from], looks[step.boxes[from]]];
      place.shape = box.shape;
      if (box.shape === "delayed" || box.shape === "running") place.waiting |= now;
      for (const side of /** @type {const} */ (["width", "height"])) {
        place.largest[side] = Math.max(place.largest[side], look[side]);
        place.smallest[side] = Math.min(place.smallest[side], look[side]);
      }
      return [box.environment, ...box.slots.map((slot) => slot.to)].flatMap((id, position) => {
        const to = id === "global" ? -1 : indexes.get(id ?? "");
        if (to === undefined) return [];
        const link = linkOf(place, ENVIRONMENT + position, box.slots[position - 1]?.name ?? "", places[to] ?? null);
        link.life |= now;
        return [{ link, from, to }];
      });
    });
    return { places, links };
  });
  for (const thunk of [...new Set(homes.values())].filter(belongsToBinding)) seatInFrame(thunk);
  return moments.map(({ places, links }) => ({ places, links: links.filter(({ link }) => link !== link.to?.seat) }));
}

/**
 * Whether a place is a thunk that only one binding ever holds, and holds for as long as it waits.
 * @param {Place} place
 */
function belongsToBinding(place) {
  const [holder, ...others] = place.incoming;
  if (!isThunk(place) || holder?.from.shape !== "frame" || others.length > 0) return false;
  return !(place.waiting & holder.from.life & ~holder.life);
}

/**
 * Such a thunk is drawn on the binding's line, which saves a box and an arrow. The arrow to its
 * environment then starts from the line.
 * @param {Place} thunk
 */
function seatInFrame(thunk) {
  const [seat] = thunk.incoming;
  const { from: frame, slot } = seat;
  if (frame.links.some((link) => link.slot === slot && link.to?.seat && link.to.life & thunk.life)) return;
  thunk.seat = seat;
  frame.life |= thunk.life;
  frame.links.push(...thunk.links.map((link) => Object.assign(link, { from: frame, slot })));
  thunk.links = [];
}

/**
 * @param {Place} from
 * @param {number} slot
 * @param {string} name
 * @param {Place | null} to
 */
function linkOf(from, slot, name, to) {
  const known = from.links.findLast((link) => link.slot === slot && link.to === to);
  if (known) return known;
  const link = { from, slot, name, to, life: 0n };
  from.links.push(link);
  to?.incoming.push(link);
  return link;
}

/**
 * The place of each box. A value shares that of a thunk which gave it, unless they are seen together.
 * @param {PageData} data
 */
function findHomes(data) {
  /** @type {Map<string, Place>} */
  const homes = new Map();
  data.steps.forEach((step, time) => {
    const now = 1n << BigInt(time);
    for (const { id, shape } of step.boxes.map((index) => data.boxes[index])) {
      const place = homes.get(id) ?? newPlace(shape);
      place.life |= now;
      homes.set(id, place);
    }
  });
  const taken = new Set();
  for (const { id, was } of data.boxes) {
    const place = homes.get(id);
    for (const thunk of was) {
      const vacated = homes.get(thunk);
      if (!place || !vacated || taken.has(thunk) || place.life & vacated.life) continue;
      place.life |= vacated.life;
      homes.set(thunk, place);
      taken.add(thunk);
    }
  }
  return homes;
}

/** @type {(shape: Box["shape"]) => Place} */
function newPlace(shape) {
  const sizes = { largest: { width: 0, height: 0 }, smallest: { width: Infinity, height: Infinity } };
  return { shape, life: 0n, waiting: 0n, ...sizes, links: [], incoming: [], row: -1, column: -1 };
}
