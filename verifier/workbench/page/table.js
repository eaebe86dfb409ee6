// The table: its editor, its errors, its typeset form, and what can take its place.
import { abandon } from "./activity.js";
import { showAssignment } from "./assignment.js";
import { button, byId, download, element, mention, showPage } from "./dom.js";
import { Editor } from "./editor.js";
import { showInstance, trials } from "./instances.js";
import { catalogue } from "./known.json";
import { python } from "./python.js";
import { reviews } from "./reviewing.js";
import { selectTab } from "./tabs.js";
import { earlier, firstTable, replace, subject, titleOf, update, work } from "./work.js";

const PAUSE_MS = 250;
const holder = byId("construction");
const menu = byId("catalogue");
const editor = new Editor(byId("editor"), work.table, (table) => {
  update({ table });
  menu.selectedIndex = 0;
  changed();
});
let timer;
let isTypesetting = false;

export function changed() {
  for (const outcome of [reviews, trials]) outcome.noteChange();
  holder.ariaBusy = true;
  clearTimeout(timer);
  timer = setTimeout(typeset, PAUSE_MS);
}

async function typeset() {
  if (isTypesetting) return;
  const asked = subject();
  isTypesetting = true;
  const { page, error, span } = await python.ask({ kind: "construction", work: asked });
  isTypesetting = false;
  if (JSON.stringify(asked) !== JSON.stringify(subject())) return typeset();
  const line = editor.mark(error, span);
  const place = line && button(`Line ${line}`, () => editor.goTo(span), "quiet");
  byId("fault").replaceChildren(...(error ? [element("p", { className: "fault" }, place, error)] : []));
  holder.ariaBusy = false;
  holder.classList.toggle("is-stale", Boolean(error));
  if (page) showPage(holder, page);
}

function forgetConstruction() {
  holder.replaceChildren(element("p", { className: "invitation" }, "The construction is typeset here, once Python has read the table."));
}

export function open(next) {
  abandon();
  if (replace(next)) mention("Your earlier table is kept, at the top of the catalogue.");
  editor.text = work.table;
  for (const outcome of [reviews, trials]) outcome.clear();
  showInstance();
  forgetConstruction();
  showAssignment();
  selectTab(work.assignment ? "assignment" : "construction");
  fillMenu();
  changed();
}

function fillMenu() {
  const own = earlier().map((old) => ({ group: "Your earlier work", title: titleOf(old.table), chosen: old }));
  const known = catalogue.map(({ group, name, title, table }) => ({ group, name, title, chosen: { table } }));
  const option = ({ name, title, chosen }) => element("option", { value: name ?? "earlier", chosen }, title);
  const groups = [...Map.groupBy([...own, ...known], ({ group }) => group)];
  menu.replaceChildren(menu.options[0], ...groups.map(([label, entries]) => element("optgroup", { label }, ...entries.map(option))));
  menu.selectedIndex = 0;
}

menu.onchange = () => {
  const { chosen } = menu.selectedOptions[0];
  const place = menu.value;
  if (!chosen) return;
  open(chosen);
  // The arrow keys then go on from here.
  if (place !== "earlier") menu.value = place;
};
byId("save").onclick = () => download("table.toml", work.table);
byId("leave").onclick = () => open({ ...work, assignment: "" });
fillMenu();
showAssignment();
// The page comes with the first table typeset.
if (work.table !== firstTable) {
  forgetConstruction();
  changed();
}
