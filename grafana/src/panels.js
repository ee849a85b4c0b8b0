// The four kinds of panel that the dashboards are made of.
import * as bargauge from "@grafana/grafana-foundation-sdk/bargauge";
import * as common from "@grafana/grafana-foundation-sdk/common";
import * as dashboard from "@grafana/grafana-foundation-sdk/dashboard";
import * as prometheus from "@grafana/grafana-foundation-sdk/prometheus";
import * as stat from "@grafana/grafana-foundation-sdk/stat";
import * as statetimeline from "@grafana/grafana-foundation-sdk/statetimeline";
import * as timeseries from "@grafana/grafana-foundation-sdk/timeseries";
import { datasource } from "./frame.js";

/** Amounts are in the universe's currency, which Grafana cannot know: thousands are grouped, with no sign of a currency. */
export const MONEY = "locale";

/**
 * @typedef {object} Panel
 * @property {string} title
 * @property {string} about
 * @property {Record<string, string>} queries PromQL by legend.
 * @property {number} width Of 24.
 * @property {string} [unit]
 * @property {[colour: string, from: number | null][]} [levels] Ascending, from null.
 * @property {[text: string, colour: string][]} [states] What the values 0, 1, 2 and so on mean.
 */

/**
 * @template {timeseries.PanelBuilder | stat.PanelBuilder | bargauge.PanelBuilder | statetimeline.PanelBuilder} Builder
 * @param {Builder} builder
 * @param {Panel} panel
 * @param {{ height: number, instant: boolean }} shape
 */
function describe(builder, { title, about, queries, width, unit = "none", levels = [["blue", null]], states }, { height, instant }) {
  builder.title(title).description(about).datasource(datasource).unit(unit).span(width).height(height);
  builder.thresholds(new dashboard.ThresholdsConfigBuilder().mode(dashboard.ThresholdsMode.Absolute).steps(levels.map(([color, value]) => ({ color, value }))));
  if (states) {
    const options = Object.fromEntries(states.map(([text, color], index) => [index, { text, color, index }]));
    builder.mappings([{ type: dashboard.MappingType.ValueToText, options }]);
  }

  Object.entries(queries).forEach(([legend, expr], index) => {
    const query = new prometheus.DataqueryBuilder().datasource(datasource).refId("ABCDEFGH"[index]).expr(expr).legendFormat(legend);
    builder.withTarget(instant ? query.instant() : query.range());
  });
  return builder;
}

const palette = () => new dashboard.FieldColorBuilder().mode(dashboard.FieldColorModeId.PaletteClassic);
const latest = () => new common.ReduceDataOptionsBuilder().calcs(["lastNotNull"]);

/** @param {Panel} panel */
export const figure = (panel) =>
  describe(new stat.PanelBuilder(), panel, { height: 4, instant: true }).reduceOptions(latest()).graphMode(common.BigValueGraphMode.None);

/**
 * Grafana drops the legend of a bar that stands alone, unless the panel has a display name. So the legend is given as that too.
 * @param {Panel} panel Of one query.
 */
export const bars = (panel) =>
  describe(new bargauge.PanelBuilder(), panel, { height: 8, instant: true })
    .displayName(Object.keys(panel.queries)[0].replace(/{{(\w+)}}/g, (_, label) => "${__field.labels." + label + "}"))
    .reduceOptions(latest())
    .orientation(common.VizOrientation.Horizontal)
    .displayMode(common.BarGaugeDisplayMode.Basic);

/** @param {Panel} panel */
export const timeline = (panel) =>
  describe(new statetimeline.PanelBuilder(), panel, { height: 8, instant: false })
    .colorScheme(palette())
    .mergeValues(true)
    .legend(new common.VizLegendOptionsBuilder().showLegend(false));

/**
 * A series whose legend ends in "limit" is a dashed red line, and each of the panel's levels a dashed line too.
 * @param {Panel} panel
 */
export const lines = (panel) =>
  describe(new timeseries.PanelBuilder(), panel, { height: 8, instant: false })
    .legend(new common.VizLegendOptionsBuilder().showLegend(true).displayMode(common.LegendDisplayMode.List).placement(common.LegendPlacement.Bottom))
    .tooltip(new common.VizTooltipOptionsBuilder().mode(common.TooltipDisplayMode.Multi).sort(common.SortOrder.Descending))
    .colorScheme(palette())
    .showPoints(common.VisibilityMode.Never)
    .thresholdsStyle(
      new common.GraphThresholdsStyleConfigBuilder().mode(panel.levels ? common.GraphThresholdsStyleMode.Dashed : common.GraphThresholdsStyleMode.Off),
    )
    .overrideByRegexp("/ limit$/", [
      { id: "color", value: { mode: "fixed", fixedColor: "red" } },
      { id: "custom.lineStyle", value: { fill: "dash", dash: [10, 10] } },
    ]);
