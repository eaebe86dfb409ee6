// What a user has made, kept in this browser. Nothing that was edited is replaced without a copy.
import { notify } from "./dom.js";
import { catalogue, first } from "./known.json";

const MOST_EARLIER = 20;
// Several workbenches may share a host.
const PLACE = `workbench ${location.pathname.replace(/index\.html$/, "")}`;
const isText = (value) => typeof value === "string";
let hasWarned = false;

// Only the known fields, and only as text, whoever wrote the link or the store.
export function checked(given) {
  if (!isText(given?.table)) return null;
  const problems = Object.fromEntries(Object.entries(given.problems ?? {}).filter(([, text]) => isText(text)));
  const [assignment, instance] = [given.assignment, given.instance].map((text) => (isText(text) ? text : ""));
  return { table: given.table.replace(/\r\n?/g, "\n"), problems, assignment, instance };
}

export function stored(key) {
  try {
    return JSON.parse(localStorage.getItem(`${PLACE} ${key}`));
  } catch {
    return null;
  }
}

export function store(key, value) {
  try {
    localStorage.setItem(`${PLACE} ${key}`, JSON.stringify(value));
  } catch {
    if (!hasWarned) notify("This browser will not keep your work. Download the table before you leave.");
    hasWarned = true;
  }
}

export const earlier = () => [stored("earlier")].flat().map(checked).filter(Boolean);

function setAside(old) {
  if (!old?.table.trim() || catalogue.some(({ table }) => table === old.table)) return false;
  store("earlier", [old, ...earlier().filter(({ table }) => table !== old.table)].slice(0, MOST_EARLIER));
  return true;
}

export const firstTable = catalogue.find(({ name }) => name === first).table;
export const work = checked(stored("work")) ?? checked({ table: firstTable });

export function update(changes) {
  // Another tab may have saved its own work meanwhile.
  const saved = checked(stored("work"));
  if (saved?.table !== work.table) setAside(saved);
  store("work", Object.assign(work, changes));
}

// It says whether there was work to set aside.
export function replace(next) {
  const isKept = next.table !== work.table && setAside(work);
  update(checked(next));
  return isKept;
}

// All that a verdict depends on.
export const subject = () => ({ table: work.table, problems: work.problems, assignment: work.assignment });
export const titleOf = (table) => table.match(/^\s*name\s*=\s*["'](.*?)["']/m)?.[1].slice(0, 60) || "Untitled";
