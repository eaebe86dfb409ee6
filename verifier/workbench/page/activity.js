// The line that says what Python is doing, with Review and Stop.
import { byId, notify } from "./dom.js";
import { python } from "./python.js";

// Work that nobody asked for, such as typesetting, is shown only if it takes this long.
const QUIET_MS = 2500;
let asked = 0;
let news = {};
let busySince = null;
let hasFailed = false;

function show() {
  busySince = python.isBusy && python.isReady ? (busySince ?? Date.now()) : null;
  const elapsed = busySince === null ? 0 : Date.now() - busySince;
  const isShown = asked > 0 || elapsed > QUIET_MS;
  const words = python.isReady ? (isShown ? news.activity || "Working" : "Ready") : hasFailed ? "Python is not running" : "Loading Python";
  if (byId("activity").textContent !== words) byId("activity").textContent = words;
  byId("seconds").textContent = isShown && elapsed >= 1000 ? `${Math.floor(elapsed / 1000)} s` : "";
  const bar = byId("progress");
  bar.hidden = !isShown && (python.isReady || hasFailed);
  if (python.isReady && news.share) bar.value = news.share;
  else bar.removeAttribute("value");
  if (!isShown && document.activeElement === byId("stop")) byId("review").focus();
  byId("stop").hidden = !isShown;
  byId("instances").hidden = isShown;
}

export async function withProgress(request, onVerdict = () => {}) {
  asked += 1;
  const reply = await python.ask(request, (latest) => {
    if (!news.isStopping) news = latest;
    if (latest.verdict) onVerdict(latest.verdict);
    show();
  });
  asked -= 1;
  news = {};
  show();
  return reply;
}

// A file that is being opened may take the table's place, so a review waits for it.
export let opening = Promise.resolve();
export function openInTurn(take) {
  opening = opening.then(take).catch((error) => notify(error.message));
}

export function stop() {
  if (asked) news = { activity: "Stopping", isStopping: true };
  python.stop();
}

export const abandon = () => asked && stop();

python.addEventListener("change", ({ detail: failure }) => {
  hasFailed = Boolean(failure);
  if (failure) notify(failure);
  show();
});
byId("stop").onclick = stop;
setInterval(show, 500);
