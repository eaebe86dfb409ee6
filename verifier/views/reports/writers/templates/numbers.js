"use strict";
// A number lies between the floats `low` and `high`. While it is a short fraction it is also held
// exactly, as `top / bottom`. So a comparison is right, or else null: never rounded either way.
const LONGEST = 1n << 900n;
// Many times the error of a browser's powers and logarithms.
const SLACK = 2 ** -47;
const UNKNOWN = { low: NaN, high: NaN };

function below(x) {
  if (x === Infinity) return Number.MAX_VALUE / 2;
  const lower = x - Math.abs(x) * SLACK - 32 * Number.MIN_VALUE;
  // A result that underflows keeps its sign, also as -0.
  return 1 / x > 0 ? Math.max(0, lower) : lower;
}
const around = (...ends) => ({ low: below(Math.min(...ends)), high: -below(-Math.max(...ends)) });
const hull = (x, y) => ({ low: Math.min(x.low, y.low), high: Math.max(x.high, y.high) });
const size = (n) => (n < 0n ? -n : n);

// Null if it is too long.
function fraction(top, bottom = 1n) {
  let [common, rest] = [size(top), size(bottom)];
  while (rest) [common, rest] = [rest, common % rest];
  if (bottom < 0n) common = -common;
  [top, bottom] = [top / common, bottom / common];
  if (size(top) > LONGEST || bottom > LONGEST) return null;
  return { ...(top ? around(Number(top) / Number(bottom)) : { low: 0, high: 0 }), top, bottom };
}
const [ZERO, ONE, TWO] = [0n, 1n, 2n].map((n) => fraction(n));
const isExact = (...numbers) => numbers.every((x) => x.bottom);
const isKnown = (x) => x.low <= x.high;
const middle = (x) => (isExact(x) ? Number(x.top) / Number(x.bottom) : x.low / 2 + x.high / 2);

function compare(x, y) {
  if (isExact(x, y)) return Math.sign(Number(x.top * y.bottom - y.top * x.bottom));
  return x.high < y.low ? -1 : x.low > y.high ? 1 : null;
}

const corners = (x, y, operation) => [x.low, x.high].flatMap((p) => [y.low, y.high].map((q) => operation(p, q)));
const negate = (x) => (isExact(x) ? fraction(-x.top, x.bottom) : { low: -x.high, high: -x.low });
const plus = (x, y) =>
  (isExact(x, y) && fraction(x.top * y.bottom + y.top * x.bottom, x.bottom * y.bottom)) || around(x.low + y.low, x.high + y.high);
const minus = (x, y) => plus(x, negate(y));

function times(x, y) {
  if (!isKnown(x) || !isKnown(y)) return UNKNOWN;
  if (x.top === 0n || y.top === 0n) return ZERO;
  return (isExact(x, y) && fraction(x.top * y.top, x.bottom * y.bottom)) || around(...corners(x, y, (p, q) => (p && q ? p * q : 0)));
}

const inverse = (x) => (!compare(x, ZERO) ? UNKNOWN : isExact(x) ? fraction(x.bottom, x.top) : around(1 / x.low, 1 / x.high));
const over = (x, y) => times(x, inverse(y));

function power(x, y) {
  if (!isKnown(x) || !isKnown(y)) return UNKNOWN;
  if (y.bottom === 1n && size(y.top) <= 1024n) {
    let [product, square] = [ONE, y.top < 0n ? inverse(x) : x];
    for (let n = size(y.top); n; n >>= 1n, square = times(square, square)) if (n & 1n) product = times(product, square);
    return product;
  }
  if (compare(x, ONE) === 0 || (x.top === 0n && y.low > 0)) return x;
  return x.low > 0 || (x.low === 0 && y.low > 0) ? around(...corners(x, y, Math.pow)) : UNKNOWN;
}

// A rising function. It is exact where a whole number n gives x back, as `undo(n)`.
const rising = (operation, undo) => (x) => {
  const guess = Math.round(operation(middle(x)));
  const whole = Number.isSafeInteger(guess) && fraction(BigInt(guess));
  if (whole && compare(undo(whole), x) === 0) return whole;
  return operation(x.low) === -Infinity ? UNKNOWN : around(operation(x.low), operation(x.high));
};

function floor(x) {
  if (isExact(x)) return fraction(x.top / x.bottom - BigInt(x.top % x.bottom < 0n));
  const [low, high] = [Math.floor(x.low), Math.floor(x.high)];
  return low === high && Number.isFinite(low) ? (fraction(BigInt(low)) ?? { low, high }) : { low, high };
}

const larger = (x, y) =>
  compare(x, y) === null ? { low: Math.max(x.low, y.low), high: Math.max(x.high, y.high) } : compare(x, y) < 0 ? y : x;
const smaller = (x, y) => negate(larger(negate(x), negate(y)));
// A condition is ONE, ZERO, or between them if it may be either.
const holdsFor = (...signs) => (x, y) =>
  !isKnown(hull(x, y)) ? UNKNOWN : compare(x, y) === null ? hull(ZERO, ONE) : signs.includes(compare(x, y)) ? ONE : ZERO;

const OPERATIONS = {
  "+": plus,
  "-": minus,
  "*": times,
  "/": over,
  "^": power,
  "<": holdsFor(-1),
  "<=": holdsFor(-1, 0),
  ">": holdsFor(1),
  ">=": holdsFor(0, 1),
  "==": holdsFor(0),
  "!=": holdsFor(-1, 1),
  negate,
  ln: rising(Math.log, (n) => (n.top ? UNKNOWN : ONE)),
  log2: rising(Math.log2, (n) => power(TWO, n)),
  exp: rising(Math.exp, (n) => (n.top === 1n ? ZERO : UNKNOWN)),
  sqrt: rising(Math.sqrt, (n) => times(n, n)),
  abs: (x) => larger(larger(x, negate(x)), ZERO),
  min: smaller,
  max: larger,
  floor,
  ceil: (x) => negate(floor(negate(x))),
  mod: (x, y) => minus(x, times(y, floor(over(x, y)))),
  if: (condition, then, otherwise) =>
    isExact(condition) ? (condition.top ? then : otherwise) : isKnown(condition) ? hull(then, otherwise) : UNKNOWN,
};

// For JSON.parse: the page's data gives a number as its ends, and perhaps as a fraction.
const revived = (key, value) => (value?.exact && fraction(...value.exact.map(BigInt))) || value;

const raised = (exponent) => [...exponent].map((digit) => "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"[digit] ?? "\u207b").join("");
const digits = (float, count = 10) =>
  `${Number(float.toPrecision(count))}`.replace(/e\+?(.*)/, (all, exponent) => `\u00b710${raised(exponent)}`).replace("-", "\u2212");

// A short number in full, and any other with a sign that it is rounded.
function written(x) {
  if (x.bottom === 1n && size(x.top) < 10n ** 21n) return `${x.top}`.replace("-", "\u2212");
  if (isExact(x) && 10000n % x.bottom === 0n && Math.abs(middle(x)) < 1e6) return digits(middle(x));
  if (!Number.isFinite(x.high)) return x.low > 1e300 ? "too large to show" : "beyond this page";
  const count = [10, 8, 6, 4, 2].find((each) => x.high - x.low <= 10 ** -each * Math.abs(x.low));
  return count ? `\u2248 ${digits(middle(x), count)}` : `between ${digits(x.low)} and ${digits(x.high)}`;
}
