// Reads what is typed into the forms. What could be misread is refused.
import { signed } from "./format.js";

/**
 * Reads "AIG 500, BAC -200". A comma must be followed by a symbol, so that "AIG 1,000" is refused and not read as 1.
 * @param {string} text @param {string} example @param {string} units the ones allowed, as a pattern
 */
function parts(text, example, units) {
  const pattern = new RegExp(String.raw`^(.*[^\s:=])[\s:=]+([+-]?(?:\d+\.?\d*|\.\d+))\s*(${units})?$`, "i");
  return text.split(/[,;]/).map(piece => piece.trim().replace("−", "-")).filter(Boolean).map(part => {
    const match = pattern.exec(part);
    if (!match) throw new Error(`"${part}" is not a symbol and a number. Write, for example: ${example}`);
    return { name: match[1], size: Number(match[2]), unit: match[3]?.toLowerCase().slice(0, 2) };
  });
}

/** @param {[string, number][]} entries */
const summed = entries =>
  Object.fromEntries([...Map.groupBy(entries, ([name]) => name)].map(([name, same]) => [name, same.reduce((sum, [, size]) => sum + size, 0)]));

/** @param {string} text @param {string} example */
export const readTrades = (text, example) => summed(parts(text, example, "").map(({ name, size }) => [name, size]));

/**
 * Reads "SPX -5, VIX 10pt, US10Y 100bp". A bare number is a percentage.
 * @param {string} text @param {string} example @param {string[]} rates the symbols for which it would be ambiguous
 */
export function readMoves(text, example, rates) {
  const moves = parts(text, example, "%|bps?|pts?");
  const doubtful = moves.find(({ name, unit }) => rates.includes(name) && unit !== "bp");
  if (doubtful) throw new Error(`${doubtful.name} is a rate, which is shifted in basis points. Write a rise of 1% as: ${doubtful.name} 100bp`);
  const isShift = (/** @type {typeof moves[0]} */ { unit }) => unit === "bp" || unit === "pt";
  return {
    shocks: summed(moves.filter(move => !isShift(move)).map(({ name, size }) => [name, size / 100])),
    shifts: summed(moves.filter(isShift).map(({ name, size, unit }) => [name, size / (unit === "bp" ? 10_000 : 100)])),
    words: moves.map(({ name, size, unit }) => `${name} ${signed(size)}${unit ?? "%"}`),
  };
}
