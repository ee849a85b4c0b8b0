// The monitor publishes several messages about one thing that happened. Here they are put together again.

/**
 * A breach that lasts. Its opening is missing if that is older than the recent events.
 * @typedef {object} Spell
 * @property {Breach} first
 * @property {Breach} [opened]
 * @property {Breach} [cleared]
 * @property {Spell} [warning] Of a limit: the warning that came with it.
 */

/**
 * One period of one book whose loss passed its VaR.
 * @typedef {object} Overrun
 * @property {Breach} [exception] At the highest confidence that the period's whole loss passed.
 * @property {Breach} [warning] Given while the period ran.
 */

/** @param {Breach} breach */
const subject = ({ universe, book, measure, symbol }) => JSON.stringify([universe, book, measure, symbol]);

/** @param {Breach[]} breaches oldest first */
function pair(breaches) {
  /** @type {Spell[]} */
  const all = [];
  /** @type {Map<string, Spell>} */
  const open = new Map();
  for (const breach of breaches.filter(each => each.state !== "occurred")) {
    const key = breach.kind + subject(breach);
    const spell = open.get(key) ?? { first: breach };
    if (!open.has(key)) all.push(spell);
    if (breach.state === "opened") {
      spell.opened ??= breach;
      open.set(key, spell);
    } else {
      spell.cleared = breach;
      open.delete(key);
    }
  }
  return all;
}

/** They began at one moment, or both last still. @param {Spell} limit @param {Spell} warning */
const goTogether = (limit, warning) =>
  (limit.first.time === warning.first.time && limit.first.state === warning.first.state) || (!limit.cleared && !warning.cleared);

/** Each opening with its clearing, and each limit with its warning. @param {Breach[]} breaches oldest first within each universe */
export function spells(breaches) {
  const all = pair(breaches);
  const limits = Map.groupBy(all.filter(spell => spell.first.kind === "limit"), spell => subject(spell.first));
  const joined = new Set();
  for (const warning of all.filter(spell => spell.first.kind === "limit-warning")) {
    const limit = limits.get(subject(warning.first))?.findLast(each => !each.warning && goTogether(each, warning));
    if (limit) {
      limit.warning = warning;
      joined.add(warning);
    }
  }
  return all.filter(spell => !joined.has(spell));
}

/** @param {Breach[]} breaches @returns {Overrun[]} */
export function overruns(breaches) {
  const occurred = breaches.filter(breach => breach.state === "occurred");
  const periods = Map.groupBy(occurred, ({ universe, book, forecastId, time, horizon }) => JSON.stringify([universe, book, forecastId ?? time, horizon]));
  return [...periods.values()].map(events => ({
    exception: events.filter(each => each.kind === "var-exception").sort((a, b) => (b.confidence ?? 0) - (a.confidence ?? 0))[0],
    warning: events.find(each => each.kind === "var-warning"),
  }));
}
