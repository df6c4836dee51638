
// A model that is solved whole: the pivots of an LP, or the cuts at the root of a MIP.

const walk = record.walk, steps = walk?.steps ?? [];
const sidesOf = rows => (rows ?? []).flatMap(row => row.sides ?? []);

// drawRegion draws the rows of a model with two variables, and returns its graph and its polygon.
function drawRegion(area, width, cuts) {
  const { names, integer, box, rows, bounds } = walk.region, pad = ([low, high]) => [low - 0.04 * (high - low), high + 0.04 * (high - low)];
  const side = Math.min(width, 640), graph = new Graph(html(area, "div", { class: "region" }), side, Math.max(280, 0.7 * side), "The rows and the steps", box.map(pad), {
    across: names[0], up: names[1], integer,
  });
  const limits = [...bounds ?? [], ...sidesOf(rows)], polygon = clip(graph.corners, [...limits, ...cuts]);
  graph.fill(polygon, blue, 0.14, { class: "feasible" });
  graph.lattice(integer, point => meets(limits, point));
  (bounds ?? []).forEach(f => graph.path(borderOf(f, graph.corners), pale, 1.2));
  sidesOf(rows).forEach(f => graph.path(borderOf(f, graph.corners), ink, 1.5, { class: "row" }));
  (rows?.length <= 8 ? rows : []).forEach((row, k) => {
    const [from, to] = row.sides ? borderOf(row.sides[0], graph.corners).sort((a, b) => a[0] - b[0]) : [], share = k % 2 ? 0.82 : 0.18;
    if (from) graph.write(from.map((x, axis) => x + share * (to[axis] - x)), row.name);
  });
  return { graph, polygon };
}

// markStep marks a step's point, with the line on which the objective has the same value.
function markStep(graph, point) {
  const { cost, best } = walk.region;
  if (point) graph.path(borderOf([-valueOf(cost, point), cost[1], cost[2]], graph.corners), orange, 1.5, dashes);
  if (best) graph.mark(best, "ring", green, "best");
  if (point) graph.mark(point, "disc", orange, "vertex");
}

function tellStep(heading, text, lines = []) {
  const story = find("#story");
  story.replaceChildren();
  html(story, "strong", {}, heading);
  story.append(` ${text}`);
  lines.forEach(line => formula(story, line));
}

const spellPoint = point => point ? ` The point is ${point.map((value, j) => `${walk.region.names[j]}\u00a0=\u00a0${spell(value, 5)}`).join(", ")}.` : "";
const bestLegend = () => walk.region.best ? [[green, "Solution", "ring"]] : [];

function drawPivot(area, width, chosen) {
  const step = steps[chosen];
  tellStep(chosen === 0 ? "Start." : `Step ${chosen} of ${walk.total}.`, step.text + spellPoint(step.point));
  legend(area, [[blue, "Points that meet all rows", "area"], [orange, "Basic solution"], [orange, "Same objective", "dashed"], ...bestLegend()]);
  const { graph } = drawRegion(area, width, []), path = steps.slice(0, chosen + 1).map(step => step.point).filter(Boolean);
  graph.path(path, orange, 3, { class: "pivots" });
  path.forEach(point => graph.mark(point, "speck", orange));
  markStep(graph, step.point);
  return "Each basic solution lies where two lines cross. The primal simplex walks along the region's edge, and the dual simplex comes to it from outside."
    + (steps.length <= walk.total ? ` The slider holds the first ${steps.length - 1} pivots.` : "");
}

function drawRootCuts(area, width, chosen) {
  const step = steps[chosen], cuts = step.cuts ?? [], more = step.count - cuts.length, lines = [...cuts.map(cut => cut.name), ...more > 0 ? [`and ${more} more`] : []];
  const text = chosen === 0 ? `It gives the bound ${spell(step.bound)}.` : `The root gains ${counted(step.count, "cut")}, and its bound is ${spell(step.bound)}.`;
  tellStep(chosen === 0 ? "The relaxation." : `Round ${chosen} of ${steps.length - 1}.`, text + spellPoint(step.point), lines);
  const caption = steps.length === 1 ? "No cuts were made at the root." : walk.region ? "A cut removes the fractional optimum, and no solution." : "These are the cuts at the root, in the variables that presolve has left.";
  if (!walk.region) return caption;
  legend(area, [[blue, "The relaxation", "area"], ...chosen > 0 ? [[red, "Removed by the new cuts", "area"]] : [], [orange, "Its optimum"], [orange, "Same objective", "dashed"], ...bestLegend()]);
  const earlier = steps.slice(0, chosen).flatMap(step => sidesOf(step.cuts)), { graph, polygon } = drawRegion(area, width, earlier);
  earlier.forEach(f => graph.path(borderOf(f, graph.corners), red, 1, { opacity: 0.5 }));
  for (const f of sidesOf(cuts)) {
    graph.fill(clip(polygon, [negated(f)]), red, 0.35, { class: "removed" });
    graph.path(borderOf(f, graph.corners), red, 2.2, { class: "tangent" });
  }
  if (chosen > 0) graph.mark(steps[chosen - 1].point, "speck", orange);
  markStep(graph, step.point);
  return caption;
}

if (walk) {
  const pivoting = walk.unit !== "cut";
  find("#rounds h2").textContent = pivoting ? "Pivot by pivot" : "Cuts at the root";
  find("#previous").ariaLabel = "Previous step";
  find("#next").ariaLabel = "Next step";
  find("#slider").ariaLabel = "Step";
  find("#bounds").hidden = find("#tree").hidden = pivoting;
  if (steps.length > 0) stepper(steps.length, pivoting ? steps.length - 1 : 1, chosen => `Step ${chosen}`, pivoting ? drawPivot : drawRootCuts);
  else withoutSteps(pivoting ? "Pivots are drawn for an LP with two variables. For any other model, --trace tells the steps in words." : "The solve ended before its first LP.");
  if (steps.length === 1) find("#rounds .controls").hidden = true;
}
