// A worker runs one copy of the solver, off the page's thread. The Go program posts the replies itself.

importScripts("wasm_exec.js");

const fail = error => postMessage(JSON.stringify({ error, broken: true }));

async function start(module) {
  const go = new Go(), instance = await WebAssembly.instantiate(module, go.importObject);
  go.run(instance).then(() => fail("The solver has crashed, perhaps for want of memory.")); // It defines solve, and waits.
}

// policyFor fetches the network of the learned cuts, if the request asks for them.
async function policyFor({ cities, strategy }) {
  if (!cities || !strategy.cuts.startsWith("learned")) return null;
  const name = `${cities.routing}.${strategy.cuts}.packed`, response = await fetch(name);
  if (!response.ok) throw new Error(`${name}: the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

let started;
onmessage = async ({ data: { module, request } }) => {
  try {
    await (started ??= start(module));
    solve(request, await policyFor(JSON.parse(request)));
  } catch (error) {
    fail(`The solver failed: ${error.message}`);
  }
};
