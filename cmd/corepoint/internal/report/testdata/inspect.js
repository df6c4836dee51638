// Uses each page in a frame as a reader would, and leaves what it saw in the body as JSON.

function inspect(frame) {
  const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  const text = selector => all(selector).map(element => element.textContent).join("\n");
  const seen = { stories: [], drawn: [], pictures: [], overflow: 0, broken: false };
  const look = () => {
    seen.overflow = Math.max(seen.overflow, page.documentElement.scrollWidth - page.documentElement.clientWidth);
    seen.broken ||= /NaN|undefined|Infinity|null/.test(page.querySelector("main").innerHTML);
  };
  const slider = page.querySelector("#slider"), next = page.querySelector("#next");
  if (slider.offsetParent) {
    slider.value = 0;
    slider.dispatchEvent(new Event("input"));
    for (let step = 0; step < 12; step++) {
      seen.stories.push(text("#story, .algebra"));
      seen.pictures.push(page.querySelector("#rounds .figure").innerHTML);
      seen.drawn.push(["truth", "tangent", "removed", "classic", "master", "guide", "best", "pivots", "feasible"].filter(kind => all(`#rounds svg .${kind}`).length).join(" "));
      look();
      if (next.disabled) break;
      next.click();
    }
  }
  for (const node of [all("#map .node").at(-1), all("#tree .node").at(-1)].filter(Boolean)) {
    const box = node.getBoundingClientRect();
    node.ownerSVGElement.onpointerdown({ clientX: box.x + box.width / 2, clientY: box.y + box.height / 2 });
  }
  look();
  return {
    ...seen,
    pictures: new Set(seen.pictures).size,
    errors: frame.contentWindow.errors,
    requests: frame.contentWindow.performance.getEntriesByType("resource").length + all("[src], [href]").length,
    injected: all("b:not(.track b), img").length,
    title: text("h1"), answer: text("#answer"), labels: text("main svg text, .bars span"), readout: text(".readout"), captions: text(".caption"),
    mapNodes: all("#map .node").length, trunks: all("#map .trunk").length, treeNodes: all("#tree .node").length,
    tables: text("td"), tours: all("#map .tour").length, counts: all("#curve .count").length, folded: all("details:not([open])").length,
    heading: text("#bounds h2"), curves: all("#bounds path").length, shares: all("#time .track").length,
  };
}

onload = () => document.body.replaceChildren(encodeURIComponent(JSON.stringify([...document.querySelectorAll("iframe")].map(inspect))));
