
// The cuts of a round: along a line, and in the plane of two variables. The record's costs are minimized.

const landscape = record.landscape, dashes = { "stroke-dasharray": "7 6" };
const tangentsOf = set => set.tangents ?? [], wallsOf = set => set.walls ?? [];
const highestAt = (functions, point) => Math.max(...functions.map(f => valueOf(f, point)));

// envelope returns the corners [t, value] of the highest of some functions, from one t to another.
function envelope(functions, [low, high]) {
  const pieces = functions.map(f => clip([[low], [high]], functions.filter(g => g !== f).map(g => minus(g, f))));
  return pieces.flat().map(([t]) => [t, highestAt(functions, [t])]).sort((a, b) => a[0] - b[0]);
}

// within returns the ends of the part of an interval that some half-lines leave, or nothing.
function within([low, high], walls) {
  const left = clip([[low], [high]], walls).flat();
  return left.length ? [Math.min(...left), Math.max(...left)] : [];
}

function trueCurve(slice) {
  const feasible = within(slice.range, wallsOf(slice.truth));
  return feasible.length ? envelope(tangentsOf(slice.truth), feasible) : [];
}

// costRange holds the true cost and the master's points, unless they are wildly far from the best. It leaves some room
// below for a cut and its classic rival to part.
function costRange(slices) {
  const curve = trueCurve(slices[0]), own = slices.flatMap(slice => tangentsOf(slice.cuts).map(f => [slice, f]));
  const truth = curve.length ? curve.map(point => point[1]) : own.flatMap(([slice, f]) => slice.range.map(t => valueOf(f, [t])));
  const values = [...truth, ...slices.flatMap(slice => [slice.master?.[1], slice.best?.[1]])].filter(Number.isFinite);
  if (values.length === 0) return [0, 1];
  const best = slices[0].best?.[1] ?? Math.min(...values), reach = 20 * Math.abs(best) || Infinity;
  const low = Math.max(Math.min(...values), best - reach), high = Math.min(Math.max(...values), best + reach);
  const margin = Math.max(0.1 * (high - low), 1e-6 * Math.abs(best)) || 1;
  const rivals = slices.flatMap(slice => slice.classic?.length ? [...slice.classic, ...tangentsOf(slice.cuts)].flatMap(f => slice.range.map(t => valueOf(f, [t]))) : []);
  return [Math.max(Math.min(low, ...rivals), low - (slices.length > 2 ? 0.4 : 2) * (high - low)) - margin, high + margin];
}

function sliceEnds(slice, round, roomy) {
  const target = !slice.best ? "the last point" : landscape.optimal ? "the optimum" : "the best solution";
  const start = { master: "the master's point", guide: round.guideKind === "core" ? "the core point" : "the point separated", earlier: "another proposal" }[slice.start];
  const fitted = text => roomy ? text : text.replace("the ", "");
  return { start, target, marks: [[0, fitted(start), "start"], [1, fitted(target), "end"]] };
}

function drawSlice(area, width, chosen) {
  const round = rounds[chosen], slice = round.slice, onAxis = !slice.start, sign = landscape.sign;
  const [low, high] = costRange(onAxis ? rounds.map(round => round.slice).filter(Boolean) : [slice]);
  const ends = onAxis ? {} : sliceEnds(slice, round, width > 380), curve = trueCurve(slice);
  const graph = new Graph(area, width, Math.min(360, Math.max(270, 0.75 * width)), "The true cost and the cuts", [slice.range, sign > 0 ? [low, high] : [-high, -low]], {
    up: sign > 0 ? "Total cost" : "Total objective", across: onAxis && landscape.names[0], integer: onAxis ? landscape.integer : [], marks: ends.marks,
  });
  const shown = ([t, cost]) => [t, sign * cost], inView = [[low, 0, -1], [-high, 0, 1]];
  const stroke = (points, ...style) => points.slice(1).forEach((to, k) => graph.path(clip([points[k], to], inView).map(shown), ...style));
  const whole = f => slice.range.map(t => [t, valueOf(f, [t])]);
  const band = (wall, ...style) => graph.fill(clip(graph.corners, [[-wall[0], -wall[1], 0]]), ...style);

  wallsOf(slice.earlier).forEach(wall => band(wall, orange, 0.1));
  for (const wall of wallsOf(slice.cuts)) {
    band(wall, red, 0.16, { class: "removed" });
    graph.path(borderOf([...wall, 0], graph.corners), red, 2);
  }
  const before = tangentsOf(slice.earlier);
  before.forEach(f => stroke(whole(f), pale, 1, { class: "earlier" }));
  stroke(envelope(before, slice.range), pale, 3.5);
  stroke(curve, ink, 5, { class: "truth", opacity: 0.85 });
  tangentsOf(slice.cuts).forEach(f => stroke(whole(f), blue, 2.5, { class: "tangent" }));
  (slice.classic ?? []).forEach(f => stroke(whole(f), purple, 2.5, { class: "classic", ...dashes }));

  const costAt = t => curve.length && meets(wallsOf(slice.truth), [t]) ? highestAt(tangentsOf(slice.truth), [t]) : null;
  if (slice.master && costAt(slice.master[0]) !== null) {
    stroke([slice.master, [slice.master[0], costAt(slice.master[0])]], blue, 1.5, { "stroke-dasharray": "2 4" });
  }
  if (slice.best) graph.mark(shown(slice.best), "ring", green, "best");
  if (slice.guide) graph.mark(shown([slice.guide[0], costAt(slice.guide[0]) ?? low]), "diamond", orange, "guide");
  if (slice.master) graph.mark(shown(slice.master), "disc", blue, "master");
  return onAxis ? "" : `The slice runs straight from ${ends.start} to ${ends.target}.`;
}

// facet returns the part of a polygon in which a function is the highest of some.
const facet = (f, all, polygon) => clip(polygon, all.filter(g => g !== f).map(g => minus(g, f)));

// shadeCost darkens the plane where the true cost is low, with one layer for each level.
function shadeCost(graph, allowed) {
  const tangents = tangentsOf(landscape.plane.truth), feasible = clip(allowed, wallsOf(landscape.plane.truth)), levels = 9;
  const costs = tangents.flatMap(f => facet(f, tangents, feasible).map(point => valueOf(f, point)));
  const low = Math.min(...costs), high = Math.min(Math.max(...costs), low + (20 * Math.abs(low) || Infinity));
  for (let level = 1; level <= levels && costs.length > 0; level++) {
    const cost = low + (high - low) * (level / levels) ** 2 * (1 + 1e-9);
    const below = clip(feasible, tangents.map(([constant, ...slopes]) => [constant - cost, ...slopes]));
    graph.fill(below, ink, 0.04, { stroke: ink, "stroke-opacity": 0.22, "stroke-width": 0.8, class: "truth" });
  }
}

function drawPlane(area, width, chosen) {
  const { box, rows, floor, best, truth } = landscape.plane, round = rounds[chosen], now = round.plane;
  const graph = new Graph(area, width, Math.min(360, Math.max(270, 0.9 * width)), "The master's two variables", box, {
    across: landscape.names[0], up: landscape.names[1], integer: landscape.integer,
  });
  const past = rounds.slice(0, chosen).filter(round => round.plane && !round.unused).map(round => round.plane), allowed = clip(graph.corners, rows ?? []);
  const oldWalls = past.flatMap(round => wallsOf(round.cuts)), before = [...floor ?? [], ...past.flatMap(round => tangentsOf(round.cuts))];
  const left = clip(allowed, oldWalls), all = [...before, ...tangentsOf(now.cuts)];
  shadeCost(graph, allowed);
  graph.lattice(landscape.integer, point => meets([...rows ?? [], ...wallsOf(truth)], point));
  (rows ?? []).forEach(row => graph.path(borderOf(row, graph.corners), ink, 1.2));
  oldWalls.forEach((wall, k) => {
    graph.fill(clip(allowed, [...oldWalls.slice(0, k), negated(wall)]), orange, 0.1);
    graph.path(borderOf(wall, allowed), red, 1.2, { opacity: 0.6 });
  });
  before.forEach(f => graph.fill(facet(f, all, left), "none", 0, { stroke: blue, "stroke-opacity": 0.45, class: "earlier" }));
  for (const wall of wallsOf(now.cuts)) {
    graph.fill(clip(left, [negated(wall)]), red, 0.2, { class: "removed" });
    graph.path(borderOf(wall, allowed), red, 2.5);
  }
  tangentsOf(now.cuts).forEach(f => graph.fill(facet(f, all, left), blue, 0.2, { stroke: blue, "stroke-width": 2, class: "tangent" }));
  (now.classic ?? []).forEach(f => graph.fill(facet(f, before, left), "none", 0, { stroke: purple, "stroke-width": 2, class: "classic", ...dashes }));
  graph.path(round.slice?.ends ?? [], ink, 1.5, { "stroke-dasharray": "2 4" });
  past.forEach(round => round.point && graph.mark(round.point, "speck", blue));
  if (best) graph.mark(best, "ring", green, "best");
  if (now.guide) graph.mark(now.guide, "diamond", orange, "guide");
  if (now.point) graph.mark(now.point, "disc", blue, "master");
  return "In the plane, darker bands have a better true cost, and each blue outline is the region in which one cut is the tightest.";
}

function cutLegend(area, { slice, plane, guideKind, unused }) {
  const cuts = (plane ?? slice).cuts, hasGuide = plane?.guide ?? slice?.guide;
  legend(area, [
    slice && trueCurve(slice).length > 0 && [ink, "True cost", "line"],
    tangentsOf(cuts).length > 0 && [blue, unused ? "The blocks' cut" : "New cut", "line"],
    (plane?.classic?.length || slice?.classic?.length) && [purple, "Classic cut", "dashed"],
    slice && tangentsOf(slice.earlier).length > 0 && [pale, "What the master knew", "line"],
    wallsOf(cuts).length > 0 && [red, "Removed by the feasibility cut", "area"],
    slice && wallsOf(slice.earlier).length > 0 && [orange, "Removed before", "area faint"],
    (plane?.point ?? slice?.master) && [blue, "Master's point"],
    hasGuide && [orange, { core: "Core point", center: "Central point" }[guideKind] ?? "Point separated", "diamond"],
    (plane ? landscape.plane.best : slice.best) && [green, landscape.optimal ? "Optimum" : "Best solution", "ring"],
  ].filter(Boolean));
}

// drawCuts draws a round's figures, and returns their caption.
function drawCuts(area, chosen) {
  const round = rounds[chosen], { slice, plane } = round;
  if (!slice && !plane) return "";
  cutLegend(area, round);
  const figures = html(area, "div", { class: plane && slice ? "graphs pair" : "graphs" });
  const drawings = [plane && drawPlane, slice && drawSlice].filter(Boolean), panels = drawings.map(() => html(figures, "div"));
  return [
    ...drawings.map((draw, k) => draw(panels[k], Math.max(panels[k].clientWidth, 200), chosen)),
    slice && "Each line is a cut plus the master's own cost.",
    slice && !slice.truth.tangents && !slice.truth.walls && "The true cost is left out, as it would take too long to find.",
    slice?.best && trueCurve(slice).some(([, cost]) => cost < slice.best[1] - 1e-6 * Math.abs(slice.best[1])) && landscape.optimal
      && "The points whose true cost beats the optimum are no solutions: they are fractional, or break a row of the master.",
    slice && slice.truth.walls && "There is no true cost where a block has no solution.",
    landscape.relaxed && "The true cost ignores the blocks' integers, so a cut may pass above it.",
    landscape.parts && "Cuts on several θ are drawn as their sum.",
    slice?.master && slice.master[1] > highestAt(tangentsOf(slice.earlier), slice.master.slice(0, 1)) + 1e-5 * Math.abs(slice.master[1]) + 1e-9 && slice.earlier.tangents
      && "The master knows more than the grey lines show, so its point lies above them.",
  ].filter(Boolean).join(" ");
}
