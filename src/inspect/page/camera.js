// Which part of the picture is on the screen: zoom, pan and fit.

/** The screen pixels that are kept clear round what is brought into view. */
const MARGIN = 12;
const ZOOM_LIMITS = { least: 0.02, most: 4 };
/** Per pixel of the root font, how large the picture gets by itself. */
const LARGEST_SCALE = 0.09;

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** A picture that does not fit at this scale is panned. Its text is then of 14 pixels, or more in a large window. */
const readableScale = () => Math.max(1, rem() / 18);

class Camera {
  scale = 1;
  /** Where the picture's corner is on the canvas. */
  corner = { x: MARGIN, y: MARGIN };
  /** Whether the reader has chosen the scale. */
  isZoomed = false;
  /** @type {Map<number, { x: number, y: number }>} The fingers, or the mouse, that are down. */
  touches = new Map();

  /**
   * @param {HTMLElement} canvas
   * @param {Element} scene
   */
  constructor(canvas, scene) {
    this.canvas = canvas;
    this.scene = scene;
    canvas.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      this.touches.set(event.pointerId, this.pointOf(event));
    });
    canvas.addEventListener("pointermove", (event) => this.onDrag(event));
    canvas.addEventListener("lostpointercapture", (event) => this.touches.delete(event.pointerId));
  }

  /**
   * The scale at which an area would just fit.
   * @param {Rectangle} area
   */
  scaleFor({ width, height }) {
    const fitting = Math.min((this.canvas.clientWidth - 2 * MARGIN) / width, (this.canvas.clientHeight - 2 * MARGIN) / height);
    return clamp(fitting, ZOOM_LIMITS.least, LARGEST_SCALE * rem());
  }

  /**
   * Picks one scale for the whole recording, so that nothing jumps as the picture grows.
   * @param {Rectangle} extent
   */
  start(extent) {
    if (!this.isZoomed) this.scale = Math.max(this.scaleFor(extent), readableScale());
  }

  /** @param {Rectangle} area */
  fit(area) {
    this.isZoomed = true;
    this.scale = this.scaleFor(area);
    this.pan(MARGIN - this.corner.x, MARGIN - this.corner.y);
  }

  /**
   * Pans no further than it takes to bring the whole picture into view, or failing that, its focus.
   * @param {Rectangle} whole
   * @param {Rectangle | undefined} focus
   */
  follow(whole, focus) {
    /** @type {(axis: "x" | "y", side: "width" | "height", room: number) => number} */
    const shift = (axis, side, room) => {
      const area = whole[side] * this.scale <= room - 2 * MARGIN + 1 ? whole : focus;
      if (!area) return 0;
      const start = this.corner[axis] + area[axis] * this.scale;
      const margin = area === whole ? MARGIN : 3 * MARGIN;
      // Going back stops at the picture's edge, which is as far as there is anything to see.
      if (start < margin) return Math.max(0, Math.min(margin - start, MARGIN - this.corner[axis]));
      return clamp(room - margin - start - area[side] * this.scale, margin - start, 0);
    };
    this.pan(shift("x", "width", this.canvas.clientWidth), shift("y", "height", this.canvas.clientHeight));
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.corner = { x: this.corner.x + right, y: this.corner.y + down };
    this.scene.setAttribute("transform", `translate(${this.corner.x} ${this.corner.y}) scale(${this.scale})`);
  }

  /**
   * @param {number} factor
   * @param {{ x: number, y: number }} fixed The point of the canvas that stays put.
   */
  zoom(factor, fixed = { x: this.canvas.clientWidth / 2, y: this.canvas.clientHeight / 2 }) {
    const before = this.scale;
    this.isZoomed = true;
    this.scale = clamp(before * factor, ZOOM_LIMITS.least, ZOOM_LIMITS.most);
    const growth = this.scale / before - 1;
    this.pan((this.corner.x - fixed.x) * growth, (this.corner.y - fixed.y) * growth);
  }

  /** @param {MouseEvent} event */
  pointOf({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  /**
   * A pinch on a touchpad also arrives as the wheel with Control.
   * @param {WheelEvent} event
   */
  onWheel(event) {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : rem();
    if (event.ctrlKey || event.metaKey) this.zoom(2 ** (-clamp(event.deltaY * unit, -30, 30) / 100), this.pointOf(event));
    else this.pan(-event.deltaX * unit, -event.deltaY * unit);
  }

  /** @param {PointerEvent} event */
  onDrag(event) {
    const [before, now] = [this.touches.get(event.pointerId), this.pointOf(event)];
    if (!before) return;
    const other = [...this.touches.values()].find((touch) => touch !== before);
    this.touches.set(event.pointerId, now);
    if (!other) return this.pan(now.x - before.x, now.y - before.y);
    const [was, is] = [before, now].map(({ x, y }) => Math.max(1, Math.hypot(x - other.x, y - other.y)));
    this.zoom(is / was, other);
  }
}
