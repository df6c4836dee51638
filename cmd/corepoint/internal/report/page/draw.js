// What all figures share. Text enters the page only through append and textContent, and so is never markup.

const record = JSON.parse(document.getElementById("record").textContent);
const find = selector => document.querySelector(selector);
const [blue, orange, green, red, purple, pale, ink, card, rule] =
  ["blue", "orange", "green", "red", "purple", "pale", "ink", "card", "rule"].map(name => `var(--${name})`);

function attach(parent, element, attributes = {}, text = "") {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(text);
  return parent.appendChild(element);
}
const html = (parent, tag, ...rest) => attach(parent, document.createElement(tag), ...rest);
const svg = (parent, tag, ...rest) => attach(parent, document.createElementNS("http://www.w3.org/2000/svg", tag), ...rest);

const canvas = (parent, width, height, label) =>
  svg(parent, "svg", { width: "100%", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });

const line = (parent, [x1, y1], [x2, y2], stroke, width, more = {}) =>
  svg(parent, "line", { x1, y1, x2, y2, stroke, "stroke-width": width, "stroke-linecap": "round", ...more });

const dot = (parent, [cx, cy], r, fill, more = {}) => svg(parent, "circle", { cx, cy, r, fill, ...more });

function legend(parent, entries) {
  const row = html(parent, "div", { class: "legend" });
  for (const [colour, text, shape = "disc"] of entries) {
    const entry = html(row, "span");
    html(entry, "i", { class: shape, style: `color: ${colour}` });
    entry.append(text);
  }
}

// readout describes the place that is nearest to the pointer, which also serves a finger.
function readout(picture, places, hint, describe) {
  const text = html(picture.parentNode, "p", { class: "readout" }, hint);
  const ring = dot(picture, [0, 0], 10, "none", { stroke: ink, "stroke-width": 1.5, visibility: "hidden" });
  picture.onpointermove = picture.onpointerdown = event => {
    const box = picture.getBoundingClientRect();
    const distances = places.map(([x, y]) => Math.hypot(x - event.clientX + box.left, y - event.clientY + box.top));
    const nearest = distances.indexOf(Math.min(...distances));
    attach(picture, ring, { cx: places[nearest][0], cy: places[nearest][1], visibility: "visible" });
    text.textContent = describe(nearest);
  };
}

// figure draws a section now, and again whenever its width changes. The drawing returns its caption.
function figure(section, draw) {
  const area = find(`${section} .figure`);
  let width;
  const redraw = () => {
    width = area.clientWidth;
    area.replaceChildren();
    find(`${section} .caption`).textContent = draw(area, Math.max(width, 200));
  };
  redraw();
  new ResizeObserver(() => area.clientWidth === width || requestAnimationFrame(redraw)).observe(area);
  return redraw;
}

function spell(value, digits = 7) {
  if (value === null) return "none";
  const size = Math.abs(value);
  if (size >= 1e12 || size < 1e-5 && size > 0) return Number(value.toPrecision(digits)).toExponential();
  return (value + 0).toLocaleString("en", { maximumSignificantDigits: digits });
}
const percent = share => `${spell(100 * share, 3)}%`;
const duration = (seconds, digits = 3) => seconds < 1 ? `${spell(1000 * seconds, digits)} ms` : `${spell(seconds, digits)} s`;
const counted = (count, unit) => `${spell(count)} ${unit}${count === 1 ? "" : "s"}`;
const gapOf = (bound, objective) =>
  bound === null || objective === null ? null : Math.abs(objective - bound) / Math.abs(objective || 1);

// ticks returns about count round numbers from low to high.
function ticks(low, high, count) {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map(factor => factor * power).find(step => step >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(14)));
}
