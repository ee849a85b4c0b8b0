// What the dashboards share: the data source, variables, annotations and links.
import * as dashboard from "@grafana/grafana-foundation-sdk/dashboard";

export const datasource = { type: "prometheus", uid: "${datasource}" };

// A name is a user's text. Grafana's own escaping spoils one kind of quote or the other, and a raw string of PromQL needs none.
export const UNIVERSE = "universe=`${universe:raw}`";
export const BOOK = UNIVERSE + ", book=`${book:raw}`";
export const FIGURE = `${BOOK}, confidence="$confidence", horizon="$horizon"`;

const { AlphabeticalAsc, AlphabeticalDesc, NumericalAsc } = dashboard.VariableSort;

/**
 * @param {string} label
 * @param {string} series
 * @param {dashboard.VariableSort} sort The first value is the one selected.
 */
const valuesOf = (label, series, sort) =>
  new dashboard.QueryVariableBuilder(label)
    .label(label[0].toUpperCase() + label.slice(1))
    .datasource(datasource)
    .query(`label_values(${series}, ${label})`)
    .refresh(dashboard.VariableRefresh.OnTimeRangeChanged)
    .sort(sort);

const universe = valuesOf("universe", "streamrisk_market_open", AlphabeticalAsc);
const book = valuesOf("book", `streamrisk_book_incomplete{${UNIVERSE}}`, AlphabeticalAsc);
export const confidence = valuesOf("confidence", `streamrisk_var{${UNIVERSE}}`, AlphabeticalDesc);
export const horizon = valuesOf("horizon", `streamrisk_var{${UNIVERSE}}`, NumericalAsc).label("Horizon, in bars");

/**
 * @param {string} name
 * @param {string} colour
 * @param {string} expr
 * @param {string} title
 */
export const annotation = (name, colour, expr, title) =>
  new dashboard.AnnotationQueryBuilder().name(name).datasource(datasource).enable(true).iconColor(colour).expr(expr).titleFormat(title).step("15s");

export const exceptions = annotation(
  "VaR exceptions",
  "orange",
  `sum by (book) (increase(streamrisk_breaches_total{${BOOK}, kind="var-exception", confidence="$confidence"}[$__rate_interval])) > 0`,
  "VaR exception in {{book}}",
);

/**
 * @param {string} uid
 * @param {string} title
 * @param {string} description
 */
export const frame = (uid, title, description) =>
  new dashboard.DashboardBuilder(`StreamRisk: ${title}`)
    .uid(`streamrisk-${uid}`)
    .description(description)
    .tags(["streamrisk"])
    .refresh("5s")
    .time({ from: "now-30m", to: "now" })
    .tooltip(dashboard.DashboardCursorSync.Crosshair)
    .link(new dashboard.DashboardLinkBuilder("StreamRisk").type(dashboard.DashboardLinkType.Dashboards).tags(["streamrisk"]).includeVars(true).keepTime(true))
    .withVariable(new dashboard.DatasourceVariableBuilder("datasource").label("Data source").type("prometheus"))
    .withVariable(universe)
    .withVariable(book)
    .annotation(
      annotation("Limit breaches", "red", `max by (book, measure) (streamrisk_breach_open{${BOOK}, kind="limit"})`, "{{book}} is over its {{measure}} limit"),
    );

/** @param {string} title */
export const row = (title) => new dashboard.RowBuilder(title);
