// The tabs of the right-hand sheet, with the arrow keys that tabs usually have.
import { byId } from "./dom.js";

const tabs = [...document.querySelectorAll("[role=tab]")];

function select(chosen) {
  for (const tab of tabs) {
    tab.setAttribute("aria-selected", tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
  }
}

export const selectTab = (name) => select(byId(`${name}-tab`));

// On a phone the sheet lies below the editor, and has to be brought into view.
export function openTab(name) {
  selectTab(name);
  byId(`${name}-panel`).scrollTop = 0;
  byId("sheet").scrollIntoView({ block: "start" });
}

for (const tab of tabs) {
  tab.onclick = () => select(tab);
  tab.onkeydown = (event) => {
    const shown = tabs.filter(({ hidden }) => !hidden);
    const at = shown.indexOf(tab);
    const place = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (place === undefined) return;
    event.preventDefault();
    const next = shown.at(place % shown.length);
    select(next);
    next.focus();
  };
}
