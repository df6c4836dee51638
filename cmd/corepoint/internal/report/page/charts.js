
// The bounds, the time and the tree.

// A small run is plotted against its rounds, or its nodes, since its milliseconds say nothing.
const smallRun = 100, stepCount = record.moments.at(-1)?.round ?? 0;
const stepUnit = stepCount === 0 && !record.walk || stepCount > smallRun ? null : record.walk ? "node" : "round";

// stepChart draws series of [time, value] that hold their value until the next one. Values beyond the axis are clipped.
function stepChart(area, width, height, title, axis, series) {
  const picture = canvas(area, width, height, title);
  const left = 12 + 7 * Math.max(6, ...axis.ticks.map(tick => axis.label(tick).length)), right = width - 22, top = 8, bottom = height - (stepUnit ? 36 : 22);
  const start = stepUnit ? 0 : record.moments[0].seconds; // reading is left out
  const span = stepUnit ? Math.max(stepCount, 1) : Math.max(record.seconds - start, 1e-6);
  const x = time => left + (right - left) * Math.min(1, (time - start) / span);
  const y = value => bottom + (top - bottom) * Math.max(0, Math.min(1, (value - axis.low) / (axis.high - axis.low)));
  for (const tick of axis.ticks) {
    line(picture, [left, y(tick)], [right, y(tick)], rule, 1);
    svg(picture, "text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, axis.label(tick));
  }
  line(picture, [left, bottom], [right, bottom], pale, 1);
  for (const tick of ticks(start, start + span, stepUnit ? Math.min(span, (right - left) / 32) : (right - left) / 64)) {
    line(picture, [x(tick), bottom], [x(tick), bottom + 4], pale, 1);
    svg(picture, "text", { x: x(tick), y: bottom + 17, "text-anchor": "middle" }, stepUnit ? tick : duration(tick, 6));
  }
  if (stepUnit) svg(picture, "text", { x: (left + right) / 2, y: height - 3, "text-anchor": "middle" }, `${stepUnit}s`);
  for (const [colour, points] of series.filter(([, points]) => points.length)) {
    const steps = points.map(([time, value], k) => k ? `H${x(time)}V${y(value)}` : `M${x(time)} ${y(value)}`);
    svg(picture, "path", { d: `${steps.join("")}H${right}`, fill: "none", stroke: colour, "stroke-width": 2.2, "stroke-linejoin": "round" });
    dot(picture, [right, y(points.at(-1)[1])], 3.5, colour);
  }
}

function drawBounds(area, width) {
  const follow = value => record.moments.map(moment => [stepUnit ? moment.round : moment.seconds, value(moment)]).filter(point => point[1] !== null);
  const bounds = follow(moment => moment.bound), objectives = follow(moment => moment.objective);
  const values = [...bounds, ...objectives].map(point => point[1]);
  if (values.length === 0) return "There was neither a bound nor a solution.";

  // A wild first value would flatten all the rest.
  const final = values.at(-1), reach = 2 * Math.abs(final) || Infinity;
  const near = values.filter(value => Math.abs(value - final) <= reach);
  const low = Math.min(...near), high = Math.max(...near), margin = Math.max(0.06 * (high - low), 1e-6 * Math.abs(final)) || 1;
  const axis = { low: low - margin, high: high + margin, ticks: ticks(low - margin, high + margin, 6), label: tick => spell(tick, 9) };
  legend(area, [[orange, "Best solution"], [blue, "Bound"]]);
  stepChart(area, width, 200, "The bound and the best solution", axis, [[orange, objectives], [blue, bounds]]);

  const floor = -7, gaps = follow(moment => gapOf(moment.bound, moment.objective)).map(([time, gap]) => [time, Math.log10(gap)]);
  if (gaps.length > 0) {
    legend(area, [[green, "Gap between them, on a logarithmic scale"]]);
    const axis = { low: floor, high: 0.5, ticks: [0, -2, -4, -6], label: tick => percent(10 ** tick) };
    stepChart(area, width, 130, "The gap", axis, [[green, gaps]]);
  }
  return (objectives.length ? "The optimum lies between the two lines." : "No solution was found.") + (near.length < values.length ? " Early values that are far off are drawn at the edge." : "");
}

function drawTime(area) {
  const shares = [...record.shares].sort((a, b) => b.seconds - a.seconds), bars = html(area, "div", { class: "bars" });
  const total = shares.reduce((sum, share) => sum + share.seconds, 0);
  for (const { title, seconds } of shares) {
    const share = seconds / (total || 1);
    html(bars, "span", {}, title);
    html(html(bars, "span", { class: "track" }), "i", { style: `width: ${100 * share}%` });
    html(bars, "span", { class: "value" }, `${duration(seconds)} · ${Math.round(100 * share)}%`);
  }
  return `${duration(total)} of wall time in all.`
    + (record.walk ? "" : " Choosing cuts includes filling a pool or running a network. The tree search leaves out the subproblems and heuristics that it calls.");
}

// layOutTree gives each leaf a column, down branches to the left, and centres each parent over its children.
function layOutTree(nodes) {
  const children = nodes.map(() => []), cells = [];
  nodes.forEach((node, k) => children[node.parent]?.[node.up ? "push" : "unshift"](k));
  let leaves = 0;
  const visit = (k, depth) => {
    const below = children[k].map(child => visit(child, depth + 1));
    cells[k] = [below.length ? (below[0] + below.at(-1)) / 2 : leaves++, depth];
    return cells[k][0];
  };
  nodes.forEach((node, k) => node.parent < 0 && visit(k, 0));
  return { cells, leaves, depth: Math.max(...cells.map(cell => cell[1])) };
}

function drawTree(area, width) {
  const nodes = record.tree.nodes ?? [], total = record.tree.total;
  if (record.nodes > 0 && nodes.length === 0) return "The textbook method solves the master anew in each round, and those searches are not drawn.";
  if (nodes.length === 0) return "There is no tree: the solve ended before any branching.";
  const colours = { branched: blue, pruned: pale, integer: green };
  legend(area, [[blue, "Branched"], [pale, "Pruned: nothing better here"], [green, "Integer optimum"]]);

  const { cells, leaves, depth } = layOutTree(nodes), margin = 14;
  const across = Math.min(190, (width - 2 * margin) / leaves), down = Math.min(52, 440 / Math.max(depth, 1));
  const places = cells.map(([column, row]) => [width / 2 + across * (column - (leaves - 1) / 2), margin + down * row]);
  const picture = canvas(area, width, down * depth + 2 * margin, "The search tree");
  const radius = Math.max(1.6, Math.min(6, across / 2.5, down / 3));
  nodes.forEach((node, k) => node.parent < 0 || line(picture, places[node.parent], places[k], pale, Math.min(1.2, radius / 3)));
  nodes.forEach((node, k) => {
    dot(picture, places[k], node.outcome === "integer" ? Math.max(radius, 4) : radius, colours[node.outcome], { class: "node" });
    if (node.branch && down > 30 && 7 * node.branch.length < across) {
      svg(picture, "text", { x: places[k][0], y: places[k][1] - 12, "text-anchor": "middle", class: "name" }, node.branch);
    }
  });
  readout(picture, places, "Point at a node, or tap it.", k => {
    const { parent, branch, outcome, bound } = nodes[k];
    const origin = parent < 0 ? "a root" : `node ${parent + 1} with ${branch}`;
    return `Node ${k + 1}, ${origin}: ${outcome}${outcome === "pruned" ? "" : `, bound ${spell(bound)}`}.`;
  });

  const roots = nodes.filter(node => node.parent < 0).length;
  return [
    nodes.length < total ? `The first ${spell(nodes.length)} of ${spell(total)} nodes.` : `${counted(total, "node")}.`,
    roots > 1 && (record.walk ? `The search began ${roots} times.` : `The master was searched ${roots} times, each with its own tree.`),
    depth > 0 && "A left branch rounds its variable down, and a right branch up.",
  ].filter(Boolean).join(" ");
}

if (stepUnit) find("#bounds h2").textContent = `Bounds, ${stepUnit} by ${stepUnit}`;
figure("#bounds", drawBounds);
figure("#time", drawTime);
figure("#tree", drawTree);

// drawCurve draws the least cost that was found for each number of hubs.
function drawCurve(area, width) {
  const curve = record.curve, costs = curve.map(point => point[1]), height = 240;
  const low = Math.min(...costs), high = Math.max(...costs), margin = 0.08 * (high - low || high) || 1;
  const marks = ticks(Math.max(0, low - margin), high + margin, 6), [fewest, most] = [curve[0][0], curve.at(-1)[0]];
  const left = 12 + 7 * Math.max(...marks.map(tick => spell(tick).length)), right = width - 8, bottom = height - 38;
  const x = hubs => left + 14 + (right - left - 28) * (hubs - fewest) / (most - fewest);
  const y = cost => bottom - (bottom - 8) * (cost - low + margin) / (high - low + 2 * margin);
  const picture = canvas(area, width, height, "The cost against the number of hubs");
  for (const tick of marks) {
    line(picture, [left, y(tick)], [right, y(tick)], rule, 1);
    svg(picture, "text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, spell(tick));
  }
  for (const hubs of ticks(fewest, most, Math.min(most - fewest, (right - left) / 30))) {
    svg(picture, "text", { x: x(hubs), y: bottom + 16, "text-anchor": "middle" }, hubs);
  }
  svg(picture, "text", { x: (left + right) / 2, y: height - 3, "text-anchor": "middle" }, "Hubs");
  const places = curve.map(([hubs, cost]) => [x(hubs), y(cost)]), cheapest = costs.indexOf(low);
  svg(picture, "polyline", { points: places.join(" "), fill: "none", stroke: blue, "stroke-width": 2.2 });
  places.forEach((place, k) => dot(picture, place, k === cheapest ? 6 : 4, k === cheapest ? orange : blue, { class: "count" }));
  return "The axis of cost does not start at 0. The rest of the page shows the cheapest plan, which is marked.";
}

if (record.curve?.length > 1) {
  find("#curve").hidden = false;
  figure("#curve", drawCurve);
}
