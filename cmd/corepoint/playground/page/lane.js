// A lane is one strategy: its controls, its solver, and the report of its last solve.

import { Solver } from "./solver.js";

const copyOf = id => document.getElementById(id).content.firstElementChild.cloneNode(true);

// inFrame runs in the report's frame, which shares nothing with this page. It tells the page the frame's height, and
// the place of the slider, so that two reports step together.
function inFrame() {
  const tellHeight = () => parent.postMessage({ height: document.body.offsetHeight }, "*");
  new ResizeObserver(tellHeight).observe(document.body);
  addEventListener("load", tellHeight); // A frame that is out of sight observes nothing.
  const slider = document.getElementById("slider");
  if (!slider || !slider.oninput) return;
  let place;
  const moveTo = step => {
    slider.value = step;
    slider.dispatchEvent(new Event("input"));
    place = slider.value;
  };
  const tell = () => {
    if (slider.value === place) return;
    place = slider.value;
    parent.postMessage({ step: slider.valueAsNumber }, "*");
  };
  moveTo(0);
  addEventListener("input", tell);
  addEventListener("click", tell);
  addEventListener("message", event => moveTo(event.data.step));
}

const framing = `<style>html { overflow: hidden } body { max-width: none; padding: 0 !important } header, #input { display: none }</style>
<script>(${inFrame})()</script>`;

export class Lane {
  controls = copyOf("strategy");
  view = copyOf("lane");
  reply = {}; // the latest
  #frame = this.view.querySelector("iframe");
  #selects = [...this.controls.querySelectorAll("select")];
  #solver = new Solver(reply => this.#receive(reply));
  #onChange;

  constructor(name, onChange, onStep) {
    this.name = name;
    this.#onChange = onChange;
    this.controls.querySelector("b").textContent = name;
    this.#frame.title = `The report of ${name}`;
    addEventListener("message", ({ source, data }) => {
      if (source !== this.#frame.contentWindow) return;
      this.#frame.ariaBusy = false;
      if (data.height > 0) this.#frame.style.height = `${data.height + 1}px`;
      if (data.step >= 0) onStep(this, data.step);
    });
  }

  get busy() {
    return this.#solver.busy;
  }

  get strategy() {
    return Object.fromEntries(this.#selects.map(select => [select.name, select.value]));
  }

  set strategy(strategy) {
    for (const select of this.#selects) select.value = strategy[select.name];
  }

  offers(strategy) {
    return this.#selects.every(select => [...select.options].some(option => option.value === strategy?.[select.name]));
  }

  // restrict disables what does not apply. The textbook method makes one cut a round, at the master's point.
  restrict(hasPolicies) {
    const [cuts, search, aggregate] = this.#selects, textbook = search.value === "textbook";
    for (const option of cuts.options) {
      option.disabled = !hasPolicies && option.value.startsWith("learned") || textbook && ["deepest", "learned"].includes(option.value);
    }
    if (cuts.selectedOptions[0].disabled) cuts.value = "auto";
    aggregate.disabled = textbook;
    if (textbook) aggregate.value = "sum";
  }

  solve(problem) {
    this.view.classList.add("stale");
    this.reply = { status: "starting" };
    this.#solver.solve({ ...problem, strategy: this.strategy });
  }

  stop() {
    if (!this.busy) return;
    this.#solver.stop();
    this.reply.status = "stopped";
    this.view.hidden = true;
  }

  clear() {
    this.#solver.stop();
    this.reply = {};
    this.view.hidden = true;
  }

  stepTo(step) {
    this.#frame.contentWindow.postMessage({ step }, "*");
  }

  #receive(reply) {
    this.reply = reply;
    if (reply.error) {
      this.reply = { status: "error", error: reply.error };
      this.view.hidden = true;
    } else if (reply.page) {
      this.view.hidden = false;
      this.view.classList.remove("stale");
      this.view.querySelector("h2").textContent = `${this.name}: ${this.#selects.map(select => select.value).join(", ")}`;
      this.view.querySelector("pre").textContent = reply.trace || "There were no steps to tell of.";
      this.#show(reply.page + framing);
    }
    this.#onChange();
  }

  // A new frame, since a new page in the old one would add to the browser's history.
  #show(page) {
    const frame = this.#frame.cloneNode();
    frame.srcdoc = page;
    frame.ariaBusy = true;
    this.#frame.replaceWith(frame);
    this.#frame = frame;
  }
}
