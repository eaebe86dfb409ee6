// The Certificate tab.
import { withProgress } from "./activity.js";
import { byId, element } from "./dom.js";
import { badge, command, fault } from "./outcome.js";
import { openTab } from "./tabs.js";

export async function check(file) {
  const holder = byId("certificate-outcome");
  openTab("certificate");
  holder.replaceChildren(element("p", { className: "invitation" }, "Checking…"));
  const { status, words, error } = await withProgress({ kind: "check", file });
  if (error) return holder.replaceChildren(fault(error));
  holder.replaceChildren(
    element("div", { className: "outcome", role: "status" }, badge(status), file.name),
    element("pre", {}, words),
    command("It is the same checker as that of", "check FILE"),
  );
}
