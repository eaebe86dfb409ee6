// The Review tab.
import { opening } from "./activity.js";
import { button, byId, element, notify } from "./dom.js";
import { typed, tryInstance } from "./instances.js";
import { Outcome, command, made } from "./outcome.js";
import { openTab } from "./tabs.js";
import { subject } from "./work.js";

export const reviews = new Outcome(byId("review-outcome"));
let isRunning = false;

function sayOfCoq() {
  notify("A browser cannot run Coq, so Coq has not checked this file. This does:", element("code", {}, "python -m verifier prove table.toml --coq proof.v"));
}

function extras(work, { hasProof, canHint, counterexample, canCertify }) {
  const files = [];
  if (hasProof) {
    files.push(made("Proof in LaTeX", "proof.tex", { kind: "fragment", work }), made("Coq", "proof.v", { kind: "coq", work }, sayOfCoq));
  }
  if (canCertify) files.push(made("Certificate", "certificate.json", { kind: "certificate", work, instance: typed(counterexample) }));
  const open = () => {
    tryInstance(counterexample);
    byId("instance-tab").focus();
  };
  return {
    files,
    action: element(
      "div",
      { className: "row" },
      canHint && button("Suggest a repair", () => review({ hints: true })),
      counterexample && button("Open the counterexample", open, "primary"),
    ),
    footer: command("A browser has one core and no Coq. For a faster hunt, or for Coq's check, download the table and run", "review table.toml --coq proof.v"),
  };
}

export async function review({ hints = false } = {}) {
  openTab("review");
  if (isRunning) return;
  byId("review").ariaDisabled = isRunning = true;
  await opening;
  openTab("review");
  const work = subject();
  await reviews.run({ kind: "review", work, hints, instances: Number(byId("instances").value) }, "review", (verdict) => extras(work, verdict));
  byId("review").ariaDisabled = isRunning = false;
}

byId("review").onclick = () => review();
