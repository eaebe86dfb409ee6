// Start the page: Python, links and the keys that work everywhere.
import "./theme.js";
import "./files.js";
import { stop } from "./activity.js";
import { byId, element, notify } from "./dom.js";
import { hasWork, linkTo, workInLink } from "./link.js";
import { python } from "./python.js";
import { review } from "./reviewing.js";
import { open } from "./table.js";
import { work } from "./work.js";

async function followLink() {
  if (!hasWork()) return;
  try {
    open(await workInLink());
  } catch (error) {
    notify(error.message);
  }
  // Or else a reload would put the link's table back in place of the edited one.
  history.replaceState(null, "", location.pathname + location.search);
}

async function share() {
  try {
    const value = await linkTo(work);
    const field = element("input", { value, readOnly: true, ariaLabel: "The link" });
    const isCopied = await navigator.clipboard?.writeText(value).then(() => true, () => false);
    notify(`${isCopied ? "The link is copied" : "Copy this link"}. It holds the work itself, so nothing was uploaded.`, field);
    field.select();
  } catch (error) {
    notify(error.message);
  }
}

addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    if (event.target === byId("instance")) byId("instance-form").requestSubmit();
    else review();
  } else if (event.key === "Escape" && !event.defaultPrevented) {
    if (byId("notice").hasChildNodes()) byId("notice").replaceChildren();
    else if (!byId("stop").hidden) stop();
  }
});
addEventListener("hashchange", followLink);
byId("share").onclick = share;
python.start();
followLink();
