// Python, off the page's thread. It answers one request at a time.
import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { info } from "../node_modules/pyodide/pyodide-lock.json";
import { parts } from "./known.json";

const here = (name) => new URL(name, import.meta.url).href;
const tell = (news) => postMessage({ news });
const plainFetch = self.fetch.bind(self);

async function fetched(name) {
  const response = await plainFetch(here(name));
  if (!response.ok) throw new Error(`${name} could not be fetched (${response.status})`);
  return response;
}

// Python cannot wait for a promise, so it gets what it imports late in this way.
function fetchedNow(address) {
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return undefined;
  }
  return request.status === 200 ? new Uint8Array(request.response) : undefined;
}

async function start() {
  const needed = Object.keys(parts).filter((name) => !parts[name].length);
  const archives = Promise.all(needed.map(async (name) => (await fetched(`${name}.zip`)).arrayBuffer()));
  const library = fetched("python.zip").then((response) => response.blob());
  const runtime = fetched("runtime.bin").then(({ body }) => {
    const headers = { "Content-Type": "application/wasm" };
    return new Response(body.pipeThrough(new DecompressionStream("gzip")), { headers });
  });
  // Pyodide asks for these two itself, and would only warn if they did not come.
  const ours = { "pyodide.asm.wasm": runtime, "python_stdlib.zip": library.then((blob) => new Response(blob)) };
  self.fetch = async (address) => ours[String(address).split("/").pop()];
  const loading = loadPyodide({
    indexURL: here("."),
    packageBaseUrl: here("."),
    lockFileContents: { info, packages: {} },
    createPyodideModule,
  });
  const [pyodide, contents] = await Promise.all([loading, archives, ...Object.values(ours)]);
  for (const archive of contents) pyodide.unpackArchive(archive, "zip", { extractDir: pyodide._api.sitePackages });
  pyodide.pyimport("verifier.workbench.inside.fetching").install(pyodide.toPy(parts), (name) => {
    tell({ activity: `Fetching ${name}` });
    return fetchedNow(here(`${name}.zip`));
  });
  return pyodide.pyimport("verifier.workbench.inside.answering").answer;
}

const started = start();
started.then(
  () => postMessage({ isReady: true }),
  (error) => postMessage({ failure: `Python could not be started: ${error.message}. Reload the page to try again.` }),
);

// No message reaches a busy worker, and shared memory needs special headers. So the page gives
// each request the address of a blob, and revokes that to say stop.
self.onmessage = async ({ data: { request, flag } }) => {
  const answer = await started;
  const isWatched = fetchedNow(flag) !== undefined;
  const mustStop = () => isWatched && fetchedNow(flag) === undefined;
  try {
    const reply = answer(JSON.stringify(request), (news) => tell(JSON.parse(news)), mustStop);
    postMessage({ reply: JSON.parse(reply) });
  } catch (error) {
    postMessage({ failure: `Python broke down, which is no verdict: ${error.message}. Try it on the command line.` });
  }
};
