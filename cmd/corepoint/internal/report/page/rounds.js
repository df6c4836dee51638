
// The slider, which steps through the rounds.

const rounds = record.rounds ?? [];
const gainOf = round => round.before === null || round.after === null ? 0 : Math.abs(round.after - round.before);

function guideTitle(round) {
  return {
    center: "Central point, for the first cuts",
    ray: "Point on the unbounded master's ray",
    core: record.predicted ? "Core point, from the prediction" : "Core point",
    separation: record.predicted ? "Point separated, from the prediction" : "Point separated, nearer the core",
    incumbent: "Best solution so far (no core point is used)",
  }[round.guideKind] ?? "No core point is used";
}

function tell(round) {
  const story = find("#story"), gap = gapOf(round.after, round.objective);
  let gain = `The bound stays at ${spell(round.after)}.`;
  if (round.after === null) gain = "There is no bound.";
  else if (round.before === null) gain = `The first bound is ${spell(round.after)}.`;
  else if (gainOf(round) > 0) gain = `The bound gains ${spell(gainOf(round), 4)}, to ${spell(round.after)}.`;
  story.replaceChildren();
  html(story, "strong", {}, `Round ${spell(round.number)} of ${spell(rounds.at(-1).number)}`);
  story.append([
    `${round.searching ? ", in the search," : ""} adds ${round.cuts ? counted(round.cuts, "cut") : "no cut"}.`, round.after !== round.before && round.cause, gain,
    round.objective === null ? "No solution is known." : `The best solution is ${spell(round.objective)}${gap === null ? "" : `, a gap of ${gap < 1e-9 ? "0%" : gap < 1e-6 ? `under ${percent(1e-6)}` : percent(gap)}`}.`,
    round.fixed > 0 && `Elimination has fixed ${counted(round.fixed, "variable")}.`,
  ].filter(Boolean).join(" "));
}

// writeCuts comes below the figure, which then stays where it is from round to round.
function writeCuts(area, round) {
  const lines = html(area, "p", { class: "algebra" });
  const spelled = round.spelled ?? [], more = round.cuts - spelled.length;
  spelled.forEach(cut => formula(lines, `The ${cut}`));
  if (more > 0) formula(lines, `and ${spell(more)} more`);
  if (round.unused) formula(lines, `The master already meets the ${round.unused}`);
  if (round.classic) {
    const why = round.slice.tight ? "The point is degenerate: other duals are optimal too, and classic selection gives the" : "At the master's point, classic selection gives the";
    formula(lines, `${why} ${round.classic}`).classList.add("rival");
  }
}

// drawGains puts a bar for each round's gain under its place on the slider.
function drawGains(chosen) {
  const area = find("#rounds .gains"), width = Math.max(area.clientWidth, 100), height = 46, thumb = 8;
  area.replaceChildren();
  const picture = canvas(area, width, height, "The bound gained in each round");
  const most = Math.max(...rounds.map(gainOf)) || 1, pitch = (width - 2 * thumb) / Math.max(rounds.length - 1, 1);
  const bar = Math.min(14, Math.max(1, 0.7 * pitch));
  rounds.forEach((round, k) => svg(picture, "rect", {
    x: thumb + k * pitch - bar / 2, width: bar, y: (height - 2) * (1 - Math.sqrt(gainOf(round) / most)), height,
    fill: k === chosen ? blue : pale,
  }));
}

function drawMaps(area, round) {
  const panels = html(area, "div", { class: mapWidth > 1.4 * mapHeight ? "panels wide" : "panels" });
  const sides = [[round.point, blue, round.point ? "The master's point" : "The master has no point yet"], [round.guide, orange, guideTitle(round)]];
  for (const [view, colour, title] of sides) {
    const panel = html(panels, "div");
    const width = html(panel, "h3", {}, title).clientWidth;
    drawPoint(panel, Math.max(width, 100), view ?? network.names.map(() => 0), colour, title);
  }
  return "A disc's area shows how far its node is a hub" + (round.guide?.length > network.names.length ? ", and a line leads from each node to the hub that it uses most." : ".");
}

function drawValues(area, round) {
  const names = record.variables ?? [];
  legend(area, [[blue, round.point ? "The master's point" : "The master has no point yet"], [orange, guideTitle(round)]]);
  const columns = html(area, "div", { class: "columns" });
  let bars;
  names.forEach((name, j) => {
    if (j === 0 || names.length > 8 && j === Math.ceil(names.length / 2)) bars = html(columns, "div", { class: "bars" });
    const values = rounds.flatMap(round => [round.point?.[j] ?? 0, round.guide?.[j] ?? 0]);
    const low = Math.min(0, ...values), high = Math.max(low < 0 ? 0 : 1, ...values);
    const at = value => 100 * (value - low) / (high - low), point = round.point?.[j], guide = round.guide?.[j];
    html(bars, "span", {}, name);
    const track = html(bars, "span", { class: "track" });
    if (point) html(track, "i", { style: `left: ${at(Math.min(point, 0))}%; right: ${100 - at(Math.max(point, 0))}%` });
    if (round.guide) html(track, "b", { style: `left: ${at(guide)}%` });
    const brief = value => value === undefined ? "" : spell(Number(value.toFixed(4)), 3);
    html(bars, "span", { class: "value" }, brief(point));
    html(bars, "span", { class: "value guide" }, brief(guide));
  });
  const which = names.length < record.masterSize ? ` Of the master's ${spell(record.masterSize)}, these ${names.length} moved most.` : "";
  return `Each variable has its own scale.${which}`;
}

function drawRound(area, width, chosen) {
  const round = rounds[chosen], captions = [drawCuts(area, chosen)];
  writeCuts(area, round);
  tell(round);
  drawGains(chosen);
  if (!landscape?.names || !captions[0]) captions.push((network ? drawMaps : drawValues)(area, round));
  captions.push("The bars under the slider show the bound gained, by its square root.");
  if (rounds.length < rounds.at(-1).number) captions.push(`The slider holds ${rounds.length} of the rounds.`);
  return captions.filter(Boolean).join(" ");
}

if (rounds.length > 0) {
  const gains = rounds.map(gainOf), telling = Math.max(gains.indexOf(Math.max(...gains)), rounds[0].point ? 0 : 1); // the round that tells most
  stepper(rounds.length, telling, chosen => `Round ${rounds[chosen].number}`, drawRound);
} else if (!record.walk) {
  withoutSteps("The solve ended without a round of cuts.");
}
