
// Graphs with two axes, and the convex geometry that is drawn in them.
// A function is [constant, slope, ...]. As a half-plane, it holds where it is at most 0.

const valueOf = (f, point) => point.reduce((sum, x, k) => sum + f[k + 1] * x, f[0]);
const minus = (f, g) => f.map((number, k) => number - g[k]);
const negated = f => f.map(number => -number);
const cornersOf = ([[left, right], [bottom, top]]) => [[left, bottom], [right, bottom], [right, top], [left, top]];

// clip returns the part of a convex polygon, or of a segment, that lies in all the half-planes.
function clip(polygon, halfPlanes) {
  return halfPlanes.reduce((points, f) => points.flatMap((from, k) => {
    const to = points[(k + 1) % points.length], here = valueOf(f, from), there = valueOf(f, to);
    const crossing = here * there < 0 ? [from.map((x, axis) => x + (to[axis] - x) * here / (here - there))] : [];
    return here <= 0 ? [from, ...crossing] : crossing;
  }), polygon);
}

// borderOf returns the ends of the line f = 0 within a convex polygon, or nothing.
function borderOf(f, polygon) {
  const ends = polygon.flatMap((from, k) => {
    const to = polygon[(k + 1) % polygon.length], here = valueOf(f, from), there = valueOf(f, to);
    if (here === 0) return [from];
    return here * there < 0 ? [from.map((x, axis) => x + (to[axis] - x) * here / (here - there))] : [];
  });
  return ends.length > 1 ? [ends[0], ends.at(-1)] : [];
}

const shortened = (text, most) => text.length > most ? `${text.slice(0, Math.max(most - 1, 1))}…` : text;

// Graph maps a box of values to a picture, and draws its axes. Whatever is drawn later must lie within the box.
class Graph {
  constructor(area, width, height, title, box, { across, up, integer = [], marks }) {
    const [[low, high], [least, most]] = box, step = (axis, count) => integer[axis] ? Math.max(1, Math.min(count, box[axis][1] - box[axis][0])) : count;
    const upTicks = ticks(least, most, step(1, height / 45)), label = tick => spell(tick, 9);
    const left = 20 + 7 * Math.max(1, ...upTicks.map(tick => label(tick).length)), right = width - 16, top = 28, bottom = height - (across ? 44 : 28);
    this.box = box;
    this.corners = cornersOf(box);
    this.place = ([x, y]) => [left + (right - left) * (x - low) / (high - low), bottom + (top - bottom) * (y - least) / (most - least)];
    this.picture = canvas(area, width, height, title);
    this.limits = { left, right, top, bottom };
    for (const tick of upTicks) {
      const y = this.place([low, tick])[1];
      line(this.picture, [left - 4, y], [right, y], rule, 1);
      svg(this.picture, "text", { x: left - 10, y: y + 4, "text-anchor": "end" }, label(tick));
    }
    line(this.picture, [left, bottom], [right, bottom], pale, 1);
    const room = 24 + 7 * Math.max(spell(low, 3).length, spell(high, 3).length);
    for (const [tick, text, anchor] of marks ?? ticks(low, high, step(0, (right - left) / room)).map(tick => [tick, label(tick), "middle"])) {
      const x = this.place([tick, least])[0];
      line(this.picture, [x, bottom], [x, bottom + 5], pale, 1);
      svg(this.picture, "text", { x, y: bottom + 20, "text-anchor": anchor }, text);
    }
    svg(this.picture, "text", { x: 2, y: 13, class: "name" }, shortened(up, width / 8));
    if (across) svg(this.picture, "text", { x: (left + right) / 2, y: height - 5, "text-anchor": "middle", class: "name" }, shortened(across, width / 9));
  }

  path(points, stroke, width, more = {}) {
    if (points.length < 2) return;
    const style = { fill: "none", stroke, "stroke-width": width, "stroke-linejoin": "round", "stroke-linecap": "round" };
    svg(this.picture, "polyline", { points: points.map(this.place).join(" "), ...style, ...more });
  }

  fill(polygon, fill, opacity, more = {}) {
    if (polygon.length > 1) svg(this.picture, "polygon", { points: polygon.map(this.place).join(" "), fill, "fill-opacity": opacity, ...more });
  }

  // mark draws a point as a disc, a ring or a diamond. One that is beyond the box is drawn at its edge.
  mark(point, shape, colour, kind = "past") {
    const [x, y] = this.place(point.map((value, axis) => Math.max(this.box[axis][0], Math.min(value, this.box[axis][1]))));
    const outline = { stroke: card, "stroke-width": 1.5, class: kind };
    if (shape === "ring") dot(this.picture, [x, y], 8.5, "none", { stroke: colour, "stroke-width": 2.5, class: kind });
    else if (shape === "diamond") svg(this.picture, "path", { d: `M${x} ${y - 8}l8 8l-8 8l-8 -8z`, fill: colour, ...outline });
    else dot(this.picture, [x, y], shape === "speck" ? 3.5 : 6, colour, outline);
  }

  // write puts a name near a point, and keeps it within the picture.
  write(point, text) {
    const [x, y] = this.place(point), { left, right, top, bottom } = this.limits, name = shortened(text, 16), half = 3.6 * name.length;
    const at = { x: Math.max(left + half, Math.min(x, right - half)), y: Math.max(top + 10, Math.min(y - 6, bottom - 4)) };
    svg(this.picture, "text", { ...at, "text-anchor": "middle", class: "name" }, name);
  }

  // lattice marks the integer points of a small box, and more darkly those that pass a test.
  lattice(integer, passes) {
    const [columns, rows] = this.box.map(([low, high]) => Array.from({ length: Math.min(99, Math.floor(high) - Math.ceil(low) + 1) }, (_, k) => Math.ceil(low) + k));
    if (!integer.every(Boolean) || Math.max(columns.length, rows.length) > 30) return;
    for (const point of columns.flatMap(x => rows.map(y => [x, y]))) {
      dot(this.picture, this.place(point), passes(point) ? 2.2 : 1.3, passes(point) ? ink : pale, { class: "lattice" });
    }
  }
}

// meets reports whether a point lies in all the half-planes, but for rounding.
const meets = (halfPlanes, point) => halfPlanes.every(f => valueOf(f, point) <= 1e-7 * f.reduce((sum, number) => sum + Math.abs(number), 0));

// formula adds a line of algebra. A true minus sign stays with its term where a hyphen would not.
const formula = (parent, text) => html(parent, "span", { class: "cut" }, text.replaceAll(" -\u00a0", " −\u00a0"));

// stepper sets the slider up for a number of steps. The drawing gets the step, and returns its caption.
function stepper(count, first, name, draw) {
  const slider = find("#slider"), previous = find("#previous"), next = find("#next");
  slider.max = count - 1;
  slider.value = first;
  slider.oninput = figure("#rounds", (area, width) => {
    const chosen = slider.valueAsNumber;
    previous.disabled = chosen === 0;
    next.disabled = chosen === count - 1;
    slider.setAttribute("aria-valuetext", name(chosen));
    return draw(area, width, chosen);
  });
  previous.onclick = () => { slider.stepDown(); slider.oninput(); };
  next.onclick = () => { slider.stepUp(); slider.oninput(); };
}

function withoutSteps(reason) {
  find("#rounds .controls").hidden = find("#story").hidden = true;
  find("#rounds .caption").textContent = reason;
}
