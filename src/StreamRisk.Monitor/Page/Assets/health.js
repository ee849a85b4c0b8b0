import { html, show } from "./dom.js";
import { amount, basis, fixed, moment, pValue } from "./format.js";
import { badge, note, notice, table, toned } from "./widgets.js";

/** @param {ModelScore} score */
function verdict({ model, challenger, health }) {
  if (model === "intraday") return badge("plain", "within the day");
  if (challenger) return badge("plain", "challenger");
  return health === "healthy" ? badge("good", "healthy") : health === "unhealthy" ? badge("bad", "unhealthy") : badge("plain", "too early to tell");
}

/** @param {{pValue: number}} test */
const p = test => toned(test.pValue < 0.01 ? "bad" : test.pValue < 0.05 ? "warning" : "", pValue(test.pValue));

/** @param {ModelFit[]} fits */
function fitTable(fits) {
  const refused = fits.filter(fit => !fit.adopted);
  const listed = [...refused, ...fits.filter(fit => fit.adopted)].slice(0, 100);
  return html("details", {},
    html("summary", {}, `Latest fits: ${fits.length - refused.length} adopted`, refused.length > 0 && toned("warning", `, ${refused.length} refused`)),
    ...refused.slice(0, 10).map(fit => note(`${fit.symbol ?? fit.model}: ${fit.reason}`)),
    table(["Of", "Model", "Time", "R-hat", "Effective draws", "Divergences", ""], listed.map(fit => [
      fit.symbol ?? "All symbols", fit.model, moment(fit.time), fixed(fit.diagnostics.rhat, 3), fixed(fit.diagnostics.essBulk, 0),
      fixed(fit.diagnostics.divergences, 0),
      fit.adopted ? badge("good", "adopted") : badge("warning", "refused"),
    ])));
}

/** @param {UniverseStatus} universe @param {Models} models */
export function showHealth(universe, { scores: all, fits }) {
  const scores = all.filter(score => score.horizon === universe.horizons[0].bars && score.confidence === universe.confidence)
    .sort((a, b) => Number(a.challenger) - Number(b.challenger));
  show("health",
    html("div", {},
      ...scores.map(score => score.health === "unhealthy" && notice("bad", score.reason)),
      scores.length === 0 ? note(universe.failure ? "Unknown." : "No bar has been scored yet.") : table(
        [`At ${basis(universe)}`, "", "Bars", "Exceptions", "Expected", "Kupiec p", "Christoffersen p", "ES ratio", "Pinball loss"],
        scores.map(score => {
          const { bars, breaches, expectedBreaches, kupiec, independence, esRatio, pinball } = score.statistics;
          return [score.model, verdict(score), fixed(bars, 0), fixed(breaches, 0), fixed(expectedBreaches, 1), p(kupiec), p(independence),
            fixed(esRatio.value, 2), amount(pinball)];
        }))),
    fits.length > 0 && fitTable(fits));
}
