// The Assignment tab, which is there only while the work has one.
import { byId, element, showPage } from "./dom.js";
import { fault } from "./outcome.js";
import { python } from "./python.js";
import { subject, work } from "./work.js";

const holder = byId("assignment");

export async function showAssignment() {
  const asked = subject();
  byId("assignment-tab").hidden = !asked.assignment;
  if (!asked.assignment) return;
  holder.replaceChildren(element("p", { className: "invitation" }, "The sheet is shown here, once Python has read it."));
  const { page, error } = await python.ask({ kind: "sheet", work: asked });
  if (asked.assignment !== work.assignment) return;
  if (error) holder.replaceChildren(fault(error));
  else showPage(holder, page);
}
