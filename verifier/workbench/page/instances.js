// The Instance tab: one instance, typed or from a file, with both sides drawn.
import { withProgress } from "./activity.js";
import { byId, element, notify } from "./dom.js";
import { Outcome, command, made } from "./outcome.js";
import { openTab } from "./tabs.js";
import { subject, update, work } from "./work.js";

export const trials = new Outcome(byId("instance-outcome"));
export const typed = (text) => ({ name: "instance", text });
const field = byId("instance");

// The product's message names the option that settles a file, such as --k or --layout.
function optionsFor(instance) {
  const options = element("input", { value: instance.options ?? "", placeholder: "--k 3", ariaLabel: "Options for reading it" });
  const onsubmit = (event) => {
    event.preventDefault();
    tryFile({ ...instance, options: options.value });
  };
  return element("form", { className: "row options", onsubmit }, options, element("button", {}, "Try with these options"));
}

export async function tryFile(instance) {
  const work = subject();
  openTab("instance");
  const error = await trials.run({ kind: "verify", work, instance }, "instance", ({ canCertify }) => ({
    files: canCertify ? [made("Certificate", "certificate.json", { kind: "certificate", work, instance })] : [],
    footer: command("The command line has faster solvers, and tries every instance of a file:", "verify table.toml FILE"),
  }));
  if (/ --[a-z]/.test(error)) byId("instance-outcome").append(optionsFor(instance));
}

export function tryInstance(text) {
  update({ instance: (field.value = text) });
  return tryFile(typed(text));
}

async function tryExample(answer) {
  const { text, error } = await withProgress({ kind: "example", work: subject(), answer });
  return error ? notify(error) : tryInstance(text);
}

export function showInstance() {
  field.value = work.instance;
}

field.oninput = () => update({ instance: field.value });
byId("instance-form").onsubmit = (event) => {
  event.preventDefault();
  tryInstance(field.value);
};
byId("example-yes").onclick = () => tryExample("yes");
byId("example-no").onclick = () => tryExample("no");
showInstance();
