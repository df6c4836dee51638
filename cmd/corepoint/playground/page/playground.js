// The controls of the page. Text enters it only through textContent and value, and so is never markup.

import { drawCities, markHubs, scatter } from "./cities.js";
import { examples } from "./examples.js";
import { Lane } from "./lane.js";
import { fromLink, toLink } from "./link.js";

const find = id => document.getElementById(id);
const lanes = ["Strategy A", "Strategy B"].map(name => new Lane(name, showScores, stepOthers));
const racing = () => lanes.slice(0, find("race").checked ? 2 : 1);

let hasCities = false; // which editor is open
let seed = 1, places = scatter(20, seed);

function problem() {
  if (!hasCities) return { model: find("model").value };
  return { cities: { seed, routing: find("routing").value, alpha: find("alpha").valueAsNumber, places } };
}

function say(element, text) {
  element.textContent = text;
  element.hidden = !text;
}

function stepOthers(moved, step) {
  for (const lane of racing()) {
    if (lane !== moved) lane.stepTo(step);
  }
}

function showScores() {
  const shown = racing(), body = find("scores").tBodies[0];
  const rows = {
    "": lane => lane.name,
    "Status": lane => lane.reply.status,
    "Best solution": lane => lane.reply.objective,
    "Bound": lane => lane.reply.bound,
    "Rounds": lane => lane.reply.rounds,
    "Nodes": lane => lane.reply.nodes,
    "Milliseconds": lane => lane.reply.millis,
  };
  body.replaceChildren();
  for (const [title, valueOf] of Object.entries(rows)) {
    const row = body.insertRow();
    row.appendChild(document.createElement("th")).textContent = title;
    for (const lane of shown) Object.assign(row.insertCell(), { className: "n", textContent: valueOf(lane) });
  }
  say(find("error"), [...new Set(shown.map(lane => lane.reply.error).filter(Boolean))].join("\n"));
  find("stop").disabled = !shown.some(lane => lane.busy);
  markHubs(find("cities"), shown.find(lane => lane.reply.hubs)?.reply.hubs ?? []);
}

function showControls() {
  find("model-editor").hidden = hasCities;
  find("city-editor").hidden = !hasCities;
  find("choose-model").ariaPressed = !hasCities;
  find("choose-cities").ariaPressed = hasCities;
  find("example").value = Object.keys(examples).find(name => examples[name] === find("model").value) ?? "";
  lanes[1].controls.hidden = !find("race").checked;
  const hasPolicies = hasCities && "learned" in find("routing").selectedOptions[0].dataset;
  for (const lane of lanes) lane.restrict(hasPolicies);
}

function setPlaces(next) {
  places = next;
  find("count").value = places.length;
  drawCities(find("cities"), places, solve);
}

// saveLink puts the state in the address, and reports whether it fits there.
function saveLink() {
  const link = toLink({ ...problem(), strategies: racing().map(lane => lane.strategy) });
  history.replaceState(null, "", link ? `#${link}` : location.pathname);
  say(find("notice"), link ? "" : "This model is too large for a link, so the address does not hold it.");
  return link !== null;
}

function start() {
  showControls();
  if (!find("race").checked) lanes[1].clear();
  for (const lane of racing()) lane.solve(problem());
  showScores();
}

function solve() {
  if (hasCities && !(find("alpha").reportValidity() && find("count").reportValidity())) return;
  start();
  saveLink();
}

function show({ model, cities, strategies }) {
  hasCities = cities !== undefined;
  if (hasCities) {
    seed = cities.seed;
    find("routing").value = cities.routing;
    find("alpha").value = cities.alpha;
    setPlaces(cities.places);
  } else {
    find("model").value = model;
  }
  find("race").checked = strategies.length === 2;
  strategies.forEach((strategy, k) => lanes[k].strategy = strategy);
}

function openLink() {
  const offered = {
    strategy: strategy => lanes[0].offers(strategy),
    routings: [...find("routing").options].map(option => option.value),
    fewestCities: Number(find("count").min),
    mostCities: Number(find("count").max),
  };
  say(find("notice"), "");
  try {
    if (location.hash.length > 1) show(fromLink(location.hash.slice(1), offered));
  } catch (error) {
    say(find("notice"), `This link was refused: ${error.message}.`);
  }
  start();
}

async function share() {
  if (!saveLink()) return;
  try {
    await navigator.clipboard.writeText(location.href);
    find("share").textContent = "Copied";
    setTimeout(() => find("share").textContent = "Copy link", 1500);
  } catch { // Browsers keep the clipboard from pages without HTTPS.
    say(find("notice"), "Copy the link from the address bar.");
  }
}

function chooseEditor(cities) {
  hasCities = cities;
  for (const lane of lanes) {
    lane.clear();
    if (cities && lane.strategy.search === "textbook") lane.strategy = { ...lane.strategy, search: "tree" }; // It is slow on hubs.
  }
  solve();
}

find("choose-model").onclick = () => chooseEditor(false);
find("choose-cities").onclick = () => chooseEditor(true);
find("example").onchange = () => {
  find("model").value = examples[find("example").value] ?? find("model").value;
  solve();
};
find("model").oninput = showControls;
find("model").onkeydown = event => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) solve();
};
find("count").onchange = () => {
  if (!find("count").reportValidity()) return;
  setPlaces(scatter(find("count").valueAsNumber, seed).map((place, i) => places[i] ?? place));
  solve();
};
find("shuffle").onclick = () => {
  seed++;
  setPlaces(scatter(places.length, seed));
  solve();
};
for (const id of ["alpha", "routing", "strategies", "race"]) find(id).onchange = solve;
find("solve").onclick = solve;
find("stop").onclick = () => {
  for (const lane of lanes) lane.stop();
  showScores();
};
find("share").onclick = share;
onhashchange = openLink;

for (const name of Object.keys(examples)) find("example").add(new Option(name));
for (const lane of lanes) {
  find("strategies").append(lane.controls);
  find("lanes").append(lane.view);
}
lanes[1].strategy = { ...lanes[0].strategy, cuts: "papadakos" };
find("model").value = Object.values(examples)[0];
find("alpha").value = 0.6;
setPlaces(places);
openLink();
