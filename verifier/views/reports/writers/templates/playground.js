(() => {
  const byId = (id) => document.getElementById(id);
  const add = (parent, tag, properties = {}) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  const problem = JSON.parse(byId("problem").textContent, revived);
  const { jobs, steps, machines, threshold } = problem;
  const labelOf = (step) => jobs[step.job].name + (step.number ? `:${step.number}` : "");
  let held = null;
  let refused = "";
  let followed = null;
  let firstSpan = null;
  let span = null;
  let firstSequence = null;

  function addLane(parent, name) {
    const lane = add(parent, "div", { className: "lane" });
    if (name) add(lane, "span", { textContent: name });
    return lane;
  }

  // A row is the order on a machine, or the order of a job's steps. Its list holds that order.
  function addRow(name, description, own, machine) {
    const lane = addLane(byId("order"), name);
    const list = add(lane, "ol", { ariaLabel: description });
    lane.classList.toggle("of-job", !machine);
    const chips = own.map((step) => {
      const item = add(list, "li");
      const button = add(item, "button", { type: "button", textContent: labelOf(step) });
      button.classList.toggle("enforcer", jobs[step.job].enforcer);
      if (jobs[step.job].size) button.dataset.size = jobs[step.job].size;
      return { step, item, button };
    });
    return { machine, lane, list, chips };
  }

  const nameOf = (machine) => (machines.length > 1 ? `M${machine}` : "");
  const routeOf = (j) => steps.filter((step) => step.job === j);
  const machineRows = machines.map((k) => addRow(nameOf(k), `Machine ${k}`, steps.filter((step) => step.machine === k), k));
  const jobRows = jobs.map(({ name }, j) =>
    problem.isOpen && routeOf(j).length > 1 ? addRow(`Job ${name}`, `The steps of job ${name}`, routeOf(j), null) : null,
  );
  const rows = [...machineRows, ...jobRows.filter(Boolean)];
  const chips = rows.flatMap((row) => row.chips);
  const tracks = machines.map((k) => add(addLane(byId("timeline"), nameOf(k)), "div", { className: "track" }));
  const axis = add(addLane(byId("timeline"), nameOf(1) && "time"), "div", { id: "axis" });
  const rowOf = (chip) => rows.find(({ list }) => list === chip.item.parentNode);
  const orderOf = (row) => [...row.list.children].map((item) => chips.find((chip) => chip.item === item).step);

  const place = (moment) => `${(100 * moment) / span}%`;

  function drawAxis() {
    const room = Math.max(2, axis.clientWidth / (24 + 9 * digits(Number(span.toPrecision(2))).length));
    const unit = 10 ** Math.floor(Math.log10(span / room));
    const gap = [1, 2, 5, 10].map((k) => k * unit).find((each) => span / each <= room);
    axis.replaceChildren();
    for (let k = 0; k * gap <= span; k++) {
      const tick = add(axis, "span", { textContent: digits(k * gap) });
      tick.style.left = place(k * gap);
      if (tick.offsetLeft + tick.offsetWidth > axis.clientWidth) tick.remove();
    }
  }

  function drawTimeline(runs, isWhole, laneOf, isLate) {
    const bars = runs.filter(({ end }) => isKnown(end)).map(({ step, start, end }) => ({ step, start: middle(start), end: middle(end) }));
    const last = Math.max(0, ...bars.map(({ end }) => end).filter(Number.isFinite));
    const limit = problem.isThresholdAMoment && threshold ? middle(threshold) : NaN;
    // The scale stays while a step is held, or the order fits. A job that is stretched enormously runs off the edge.
    firstSpan ??= 1.1 * (limit > last && limit < 2 * last ? limit : last) || 1;
    span = isWhole && !held ? Math.min(Math.max(firstSpan, last), 4 * firstSpan) : (span ?? firstSpan);
    for (const track of tracks) {
      track.replaceChildren();
      if (limit >= 0 && limit <= span) add(track, "i").style.left = place(limit);
    }
    for (const { step, start, end } of bars.filter((bar) => bar.start <= span)) {
      const box = add(tracks[laneOf(step)], "div", { textContent: jobs[step.job].size || labelOf(step) });
      box.style.left = `min(${place(start)}, 100% - 3px)`;
      box.style.width = place(Math.min(end, span) - start);
      box.classList.toggle("enforcer", jobs[step.job].enforcer);
      box.classList.toggle("late", isLate(step));
      box.classList.toggle("followed", step.job === followed);
      if (box.scrollWidth > box.clientWidth) box.textContent = "";
    }
    drawAxis();
  }

  function entry(step, machine) {
    const { name } = jobs[step.job];
    // In an open shop, a bare name such as "x@1" would be read as a place for the job "x".
    const needsMachine = machines.length > 1 || (problem.isOpen && name.includes("@"));
    const text = name + (problem.isOpen && step.number ? `@${machine}/${step.number}` : needsMachine ? `@${machine}` : "");
    return /[",\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }

  function showCommand(sequence) {
    // Double quotes suit every shell, but only around plain words.
    const isPlain = /^[\p{L}\p{N}_@\/,.:+-]*$/u.test(sequence);
    for (const quote of document.querySelectorAll("#command .quote")) quote.textContent = isPlain ? '"' : "'";
    byId("sequence").textContent = sequence.replaceAll("'", "'\\''");
    byId("shell").hidden = isPlain;
  }

  function standing({ cost, missed, doubtful }, isFirst) {
    if (!cost) return "";
    if (missed.length) return "This order does not count, as it misses a deadline.";
    if (!threshold) return "";
    const sign = compare(cost, threshold);
    if (sign > 0) return `This order misses the threshold${Number.isFinite(cost.high) ? `. The excess is ${written(minus(cost, threshold))}` : ""}.`;
    // The first order was judged exactly when the page was written.
    const isMet = isFirst ? problem.isMet : sign !== null && !doubtful.length ? true : null;
    if (isMet !== null) return `This order ${isMet ? "meets" : "misses"} the threshold.`;
    return "This page cannot tell whether this order meets the threshold: it is too close. The command below can.";
  }

  // No part ever shrinks, as the page would then scroll under the pointer.
  const keptOpen = [...rows.map(({ list }) => list), byId("outcome")];
  function keepHeights() {
    for (const part of keptOpen) part.style.minHeight = `${part.getBoundingClientRect().height}px`;
  }

  function show(refusal = "") {
    const lanes = machineRows.map(orderOf);
    const routes = jobRows.map((row, j) => (row ? orderOf(row) : routeOf(j)));
    const outcome = evaluate(problem, lanes, routes);
    const { runs, cost, circle = [], faulty, late = [], missed = [], doubtful = [] } = outcome;
    const laneOf = (step) => lanes.findIndex((lane) => lane.includes(step));
    const isLate = (step) => step === routes[step.job].at(-1) && [...late, ...missed].includes(jobs[step.job]);
    const names = (some) => some.map(({ name }) => name).join(", ");
    const sequence = circle.length ? "" : runs.map(({ step }) => entry(step, machines[laneOf(step)])).join(",");
    firstSequence ??= sequence;
    refused = refusal;
    drawTimeline(runs, Boolean(cost), laneOf, isLate);
    for (const { step, button } of chips) {
      button.classList.toggle("late", isLate(step));
      button.classList.toggle("stuck", circle.includes(step));
    }
    byId("cost").textContent = cost ? written(cost) : circle.length ? "none" : "not known";
    byId("standing").textContent = standing(outcome, sequence === firstSequence);
    byId("remarks").textContent = [
      refusal,
      circle.length && `These steps wait for each other in a circle, so none can start: ${[...circle, circle[0]].map(labelOf).join(" waits for ")}.`,
      faulty && `${labelOf(faulty.step)} ${faulty.fault}.`,
      missed.length && `After the deadline: ${names(missed)}.`,
      doubtful.length && `Too close to the deadline for this page to tell: ${names(doubtful)}.`,
      late.length && `Late: ${names(late)}.`,
    ].filter(Boolean).join(" ");
    byId("exact").hidden = circle.length + missed.length > 0;
    showCommand(sequence);
    keepHeights();
  }

  function move(chip, row, position) {
    const home = rowOf(chip);
    if (!row || position < 0) return;
    if (row !== home && !(row.machine && home.machine)) return;
    if (row !== home && chip.step.on !== null) {
      show(`${labelOf(chip.step)} has to run on machine ${chip.step.on}.`);
      return;
    }
    // The others move around it: a chip that left the page would lose the finger that holds it.
    const others = [...row.list.children].filter((item) => item !== chip.item);
    if (row !== home) row.list.append(chip.item);
    chip.item.before(...others.slice(0, position));
    chip.item.after(...others.slice(position));
    chip.button.focus({ preventScroll: true });
    show();
  }

  function release() {
    if (held === null) return;
    held.button.classList.remove("held");
    held = null;
    show(refused);
  }

  for (const chip of chips) {
    chip.button.addEventListener("keydown", (event) => {
      const row = rowOf(chip);
      const here = [...row.list.children].indexOf(chip.item);
      const beside = (offset) => rows[rows.indexOf(row) + offset];
      const target = {
        ArrowLeft: [row, here - 1],
        ArrowRight: [row, here + 1],
        Home: [row, 0],
        End: [row, steps.length],
        ArrowUp: [beside(-1), here],
        ArrowDown: [beside(1), here],
      }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      move(chip, ...target);
    });
    chip.button.addEventListener("pointerdown", () => {
      held = chip;
      chip.button.classList.add("held");
    });
    chip.button.addEventListener("focus", () => {
      followed = chip.step.job;
      show();
    });
  }
  document.addEventListener("pointermove", (event) => {
    if (held === null) return;
    const under = document.elementFromPoint(event.clientX, event.clientY);
    const row = rows.find(({ lane }) => lane.contains(under));
    if (!row) return;
    // Back in its own row, a step is no longer refused.
    if (row === rowOf(held) && refused) show();
    if (held.item.contains(under)) return;
    const position = [...row.list.children].findIndex((item) => item.contains(under));
    if (position >= 0) move(held, row, position);
    else if (row !== rowOf(held)) move(held, row, steps.length);
  });
  document.addEventListener("pointerup", release);
  document.addEventListener("pointercancel", release);
  window.addEventListener("resize", () => {
    for (const part of keptOpen) part.style.minHeight = "";
    show();
  });
  byId("reset").addEventListener("click", () => {
    for (const row of rows) row.list.append(...row.chips.map(({ item }) => item));
    show();
  });
  if (threshold) byId("threshold").textContent = written(threshold);
  // All steps are equally wide, so that moving one never breaks a row at another place.
  byId("order").style.setProperty("--step", `${Math.max(...chips.map(({ button }) => button.offsetWidth)) + 1}px`);
  show();
})();
