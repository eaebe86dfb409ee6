// A verdict in its panel: the word, what can be done with it, and the product's own page.
import { withProgress } from "./activity.js";
import { button, download, element, notify, showPage } from "./dom.js";
import { subject } from "./work.js";

const capitalised = (word) => word[0].toUpperCase() + word.slice(1);
const WORDS = { agree: "The answers agree", disagree: "Refuted by this instance" };

export const badge = (status) => element("strong", { className: `badge ${status}` }, WORDS[status] ?? capitalised(status));
export const fault = (words) => element("p", { className: "fault", role: "alert" }, words);
export const command = (words, line) => element("p", { className: "aside" }, words, element("code", {}, `python -m verifier ${line}`));

// A button for a file that has yet to be made.
export function made(label, name, request, afterwards = () => {}) {
  return button(label, async () => {
    const { text, error } = await withProgress(request);
    if (error) return notify(error);
    download(name, text);
    afterwards();
  });
}

export class Outcome {
  #holder;
  #invitation;
  #about = null;
  #latest = null;
  #stale = element("p", { className: "stale", hidden: true }, "The table has changed since. This verdict is about the earlier one.");

  constructor(holder) {
    this.#holder = holder;
    this.#invitation = [...holder.children];
  }

  clear() {
    this.#latest = this.#about = null;
    this.#holder.replaceChildren(...this.#invitation);
  }

  // A verdict must never seem to be about a table that it has not seen.
  noteChange() {
    this.#stale.hidden = this.#about === null || this.#about === JSON.stringify(subject());
    this.#holder.classList.toggle("is-stale", !this.#stale.hidden);
  }

  // `extras(verdict)` gives the main `action`, further `files`, and a `footer`.
  // If there is no verdict, it gives the reason.
  async run(request, stem, extras) {
    this.#latest = request;
    this.#about = null;
    this.noteChange();
    this.#holder.replaceChildren(element("p", { className: "invitation" }, "Working on it…"));
    const files = element("div", { className: "files" });
    const page = element("div");
    let more;
    const reply = await withProgress(request, (verdict) => {
      if (this.#latest !== request) return;
      more = extras(verdict);
      page.append(element("div", { className: "rv" }, element("p", { className: "verdict" }, verdict.words)));
      more.files.push(button("JSON", () => download(`${stem}.json`, `${verdict.json}\n`)));
      files.append(element("span", {}, "Download"), ...more.files);
      const head = element("div", { className: "outcome", role: "status" }, badge(verdict.status), more.action);
      this.#holder.dataset.status = verdict.status;
      this.#holder.replaceChildren(this.#stale, head, files, page, more.footer);
      this.#about = JSON.stringify(request.work);
      this.noteChange();
    });
    if (this.#latest !== request) return;
    if (!more) {
      this.#holder.replaceChildren(fault(reply.error));
      return reply.error;
    }
    if (reply.error) return page.append(fault(`The verdict stands, but its page was not drawn. ${reply.isStopped ? "" : reply.error}`));
    showPage(page, reply.page);
    const kinds = [["Report", "html", reply.page], ["LaTeX", "tex", reply.latex]];
    files.firstChild.after(...kinds.map(([label, ending, text]) => button(label, () => download(`${stem}.${ending}`, text))));
  }
}
