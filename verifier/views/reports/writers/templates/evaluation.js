function interpret(program, names) {
  const stack = [];
  for (const word of program) {
    if (typeof word !== "string") stack.push(word);
    else if (word in names) stack.push(names[word]);
    else stack.push(OPERATIONS[word](...stack.splice(-OPERATIONS[word].length)));
  }
  return stack[0];
}

// The start that ends the step soonest, of those that are open to it.
function runStep(step, ready, position) {
  const { starts = [], limits = [], until = null } = step.waits[position - 1] ?? step.waits[0] ?? {};
  const options = [ready, ...starts.map((start) => larger(start, ready))].map((start) => {
    const time = interpret(step.time, { t: start, k: fraction(BigInt(position)) });
    return { start, time, end: plus(start, time) };
  });
  const { start } = options.reduce((best, option) => (compare(option.end, best.end) < 0 ? option : best));
  const end = options.map((option) => option.end).reduce(smaller);
  const isApproached = (limit) => compare(limit.end, end) < 0 && (compare(limit.start, ready) ?? 1) >= (limit.isFromLeft ? 1 : 0);
  const faults = [
    [options.some(({ time }) => time.high < 0), "has a negative time here"],
    [!options.every(({ time }) => time.low >= 0), "has a time that this page cannot work out"],
    [until !== null && (compare(options[0].end, until) ?? 1) > 0, "may wait for longer than this page can tell"],
    [limits.some(isApproached), "has no best start here"],
  ];
  const fault = faults.find(([applies]) => applies)?.[1];
  return { step, start, end: fault ? UNKNOWN : end, fault };
}

// Run the steps, given their order on each machine and in each job. Orders may form a circle.
function evaluate(problem, lanes, routes) {
  const runs = new Map();
  const holder = (lists, step) => lists.find((list) => list.includes(step));
  const before = (step) => [lanes, routes].map((lists) => holder(lists, step)).map((list) => list[list.indexOf(step) - 1]);
  const blocker = (step) => before(step).find((other) => other && !runs.has(other));
  const waiting = lanes.flat();
  while (waiting.length > 0) {
    const index = waiting.findIndex((step) => !blocker(step));
    if (index < 0) {
      const path = [waiting[0]];
      while (!path.includes(blocker(path.at(-1)))) path.push(blocker(path.at(-1)));
      return { runs: [...runs.values()], circle: path.slice(path.indexOf(blocker(path.at(-1)))) };
    }
    const [step] = waiting.splice(index, 1);
    const ready = before(step).map((other) => runs.get(other)?.end ?? ZERO).reduce(larger, problem.jobs[step.job].r);
    runs.set(step, runStep(step, ready, holder(lanes, step).indexOf(step) + 1));
  }
  const faulty = [...runs.values()].find((run) => run.fault);
  if (faulty) return { runs: [...runs.values()], faulty };
  const ends = routes.map((route) => runs.get(route.at(-1)).end);
  const terms = problem.jobs.map(({ r, d, w, deadline }, j) => interpret(problem.term, { r, d, w, deadline, C: ends[j] }));
  const ending = (key, sign) => problem.jobs.filter((job, j) => job[key] !== null && compare(ends[j], job[key]) === sign);
  return {
    runs: [...runs.values()],
    cost: terms.reduce(problem.isSum ? plus : larger),
    late: ending("d", 1),
    missed: ending("deadline", 1),
    doubtful: ending("deadline", null),
  };
}
