"use strict";
(() => {
  const byId = (id) => document.getElementById(id);
  const problem = JSON.parse(byId("problem").textContent);
  const list = byId("order");
  const entries = problem.jobs.map((job) => {
    const item = document.createElement("li");
    const button = item.appendChild(document.createElement("button"));
    button.type = "button";
    button.textContent = job.name;
    button.classList.toggle("enforcer", job.enforcer);
    return { job, item, button };
  });
  let order = [];
  let held = null;

  function evaluate() {
    let time = 0;
    let cost = problem.isSum ? 0 : -Infinity;
    const bars = order.map(({ job }) => {
      const start = Math.max(time, job.r);
      const isFixed = job.a === 0 || job.b === 0;
      time = start + (isFixed ? job.a : job.a * problem.base ** (problem.direction * job.b * (start - job.r)));
      if (!problem.isSum) cost = Math.max(cost, time - job.d);
      else if (job.w !== 0) cost += job.w * time;
      return { job, start, end: time };
    });
    return { bars, cost };
  }

  function drawTimeline(bars) {
    // A job that is stretched enormously runs off the edge, so that the others stay visible.
    const normal = bars.reduce((end, { job }) => Math.max(end, job.r) + job.a, 0);
    const span = Math.min(bars.at(-1).end, 2 * normal) || 1;
    const timeline = byId("timeline");
    timeline.replaceChildren();
    for (const { job, start, end } of bars.filter((bar) => bar.start <= span)) {
      const box = timeline.appendChild(document.createElement("div"));
      box.style.left = `min(${(100 * start) / span}%, 100% - 3px)`;
      box.style.width = `${(100 * (Math.min(end, span) - start)) / span}%`;
      box.classList.toggle("enforcer", job.enforcer);
      box.textContent = job.name;
      if (box.scrollWidth > box.clientWidth) box.textContent = "";
    }
  }

  function show() {
    const { bars, cost } = evaluate();
    drawTimeline(bars);
    byId("cost").textContent = Number.isFinite(cost) ? `\u2248 ${Number(cost.toPrecision(12))}` : "too large to show";
    const cell = ({ job }) => (/[",]/.test(job.name) ? `"${job.name.replaceAll('"', '""')}"` : job.name);
    byId("sequence").textContent = order.map(cell).join(",");
  }

  function arrange(newOrder) {
    order = newOrder;
    list.replaceChildren(...order.map(({ item }) => item));
    show();
  }

  function move(entry, position) {
    if (position < 0 || position >= order.length || order[position] === entry) return;
    const others = order.filter((other) => other !== entry);
    arrange([...others.slice(0, position), entry, ...others.slice(position)]);
    entry.button.focus({ preventScroll: true });
  }

  function release() {
    held?.button.classList.remove("held");
    held = null;
  }

  for (const entry of entries) {
    entry.button.addEventListener("keydown", (event) => {
      const here = order.indexOf(entry);
      const position = { ArrowLeft: here - 1, ArrowRight: here + 1, Home: 0, End: order.length - 1 }[event.key];
      if (position === undefined) return;
      event.preventDefault();
      move(entry, position);
    });
    entry.button.addEventListener("pointerdown", () => {
      held = entry;
      entry.button.classList.add("held");
    });
  }
  document.addEventListener("pointermove", (event) => {
    if (held === null) return;
    const under = document.elementFromPoint(event.clientX, event.clientY);
    move(held, order.findIndex(({ button }) => button === under));
  });
  document.addEventListener("pointerup", release);
  document.addEventListener("pointercancel", release);
  window.addEventListener("resize", show);
  byId("reset").addEventListener("click", () => arrange(entries));
  byId("symbol").textContent = problem.symbol;
  arrange(entries);
})();
