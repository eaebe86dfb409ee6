// Light or dark: as the system has it, until the button is pressed.
import { byId } from "./dom.js";
import { store, stored } from "./work.js";

const system = matchMedia("(prefers-color-scheme: dark)");
let chosen = stored("isDark");
const isDark = () => chosen ?? system.matches;

function apply() {
  document.documentElement.dataset.theme = isDark() ? "dark" : "light";
  byId("theme").setAttribute("aria-pressed", isDark());
}

byId("theme").onclick = () => {
  chosen = !isDark() === system.matches ? null : !isDark();
  store("isDark", chosen);
  apply();
};
system.onchange = apply;
apply();
