// The page's side of the worker: a queue of requests, and Stop.

// Work that has not ended by then is cut off, with its worker.
const PATIENCE_MS = 4000;
const STOPPED = { error: "Stopped, so this is undecided.", isStopped: true };

export class Python extends EventTarget {
  #worker = null;
  #waiting = [];
  #running = null;
  isReady = false;

  get isBusy() {
    return Boolean(this.#running) || this.#waiting.length > 0;
  }

  start() {
    this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.onerror = () => this.#drop({ error: "Python could not be started. Reload the page to try again." });
    this.#changed();
  }

  // It never rejects: a reply that is no answer has an `error`. Only what a user waits for has `onNews`.
  ask(request, onNews) {
    return new Promise((resolve) => {
      this.#waiting.push({ request, onNews, resolve });
      if (!this.#worker) this.start();
      this.#next();
    });
  }

  stop() {
    const unwanted = this.#waiting.filter(({ onNews }) => onNews);
    this.#waiting = this.#waiting.filter(({ onNews }) => !onNews);
    for (const { resolve } of unwanted) resolve(STOPPED);
    const running = this.#running;
    if (running && (running.onNews || !unwanted.length)) {
      URL.revokeObjectURL(running.flag);
      setTimeout(() => this.#running === running && this.#drop(STOPPED), PATIENCE_MS);
    }
    this.#changed();
  }

  #receive({ isReady, news, reply, failure }) {
    if (failure) return this.#drop({ error: failure });
    if (news) return this.#running?.onNews?.(news);
    if (isReady) this.isReady = true;
    else this.#finish(reply);
    this.#next();
  }

  #next() {
    if (this.isReady && !this.#running && this.#waiting.length) {
      const flag = URL.createObjectURL(new Blob(["go on"]));
      this.#running = { ...this.#waiting.shift(), flag };
      this.#worker.postMessage({ request: this.#running.request, flag });
    }
    this.#changed();
  }

  #finish(reply) {
    URL.revokeObjectURL(this.#running.flag);
    this.#running.resolve(reply);
    this.#running = null;
  }

  #drop(reply) {
    this.#worker?.terminate();
    this.#worker = null;
    this.isReady = false;
    if (this.#running) this.#finish(reply);
    if (reply.isStopped) return this.start();
    for (const { resolve } of this.#waiting.splice(0)) resolve(reply);
    this.#changed(reply.error);
  }

  #changed(failure) {
    this.dispatchEvent(new CustomEvent("change", { detail: failure }));
  }
}

export const python = new Python();
