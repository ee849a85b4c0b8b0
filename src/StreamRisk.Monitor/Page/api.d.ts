// The parts of the monitor's answers that the page reads.

interface Status {
  simulated: boolean;
  ready: boolean;
  problem?: string;
  /** Present while the monitor replays a file. */
  replay?: { done: boolean };
  universes: UniverseStatus[];
  partitions: PartitionStatus[];
}

interface PartitionStatus {
  topic: string;
  partition: number;
  /** What keeps it from being read. */
  cause?: string;
}

interface UniverseStatus {
  name: string;
  bar: string;
  barSeconds: number;
  served: boolean;
  servedBy?: string;
  books?: string[];
  /** Wall time since its last forecast. */
  quietSeconds?: number;
  marketOpen: boolean;
  /** The latest price behind its forecasts. */
  prices?: { time: string; ageSeconds: number; old: boolean };
  /** Ascending. */
  horizons: { bars: number; name: string }[];
  /** The highest. */
  confidence: number;
  hasBacktest: boolean;
  hasHistory: boolean;
  /** Its symbols that are yields or spreads. */
  rates: string[];
  held?: Hold;
  failure?: string;
}

interface Hold {
  barEnd: string;
  /** Empty if the bar waits for a fit. */
  by: PartitionStatus[];
  seconds: number;
  stalled: boolean;
}

/** One name may stand for a book in each of several universes. */
interface BookKey {
  universe: string;
  book: string;
}

interface Forecast extends BookKey {
  kind: "bar" | "live";
  asOf: string;
  currency: string;
  value?: number;
  pnl?: number;
  dayPnl?: number;
  model: { name: string; version: number; status: string; detail?: string };
  intraday?: { basis: "close" | "today"; through?: string };
  risk: RiskFigure[];
  contributions: { symbol: string; exposure: number; es: number; greeks?: Greeks }[];
  factors?: { kind: string; var: number; es: number }[];
  greeks?: Greeks;
  /** A curve has tenors, and anything else a quantity. */
  underlyings?: { underlying: string; greeks: Greeks; quantity?: number; tenors?: { tenor: string; dv01: number }[] }[];
  notes?: InstrumentNote[];
  staleSymbols: string[];
  pending?: { symbol: string; time: string; price: number; pnl?: number }[];
  incomplete: boolean;
  missingSymbols?: string[];
  children?: { book: string; var: number; es: number }[];
  diversification?: { var: number; es: number };
  limits?: LimitUse[];
  stresses?: StressResult[];
  lossBeyondVar?: boolean;
}

interface Greeks {
  delta: number;
  gamma: number;
  vega: number;
  theta: number;
  dv01: number;
}

interface InstrumentNote {
  symbol: string;
  kind: string;
  text: string;
}

interface RiskFigure {
  horizon: number;
  confidence: number;
  var: number;
  es: number;
  varInterval?: number[];
  esInterval?: number[];
}

interface LimitUse {
  measure: string;
  limit: number;
  observed?: number;
  state: "ok" | "warning" | "breached" | "unknown";
}

interface StressTest {
  shocks?: Record<string, number>;
  shifts?: Record<string, number>;
  volatility?: number;
  conditional?: boolean;
  from?: string;
  to?: string;
}

interface Grid {
  symbols: string[];
  prices: number[];
  volatilities: number[];
  /** A row for each of the prices. */
  pnl: (number | null)[][];
  incomplete: boolean;
  missingSymbols?: string[];
}

interface StressResult {
  name: string;
  conditional: boolean;
  pnl?: number;
  pnlRange?: number[];
  incomplete: boolean;
  missingSymbols?: string[];
}

interface Breach {
  kind: string;
  state: "occurred" | "opened" | "cleared";
  universe: string;
  book?: string;
  time: string;
  confidence?: number;
  horizon?: number;
  measure?: string;
  symbol?: string;
  threshold?: number;
  observed?: number;
  forecastId?: string;
  contributors?: { symbol: string; amount: number }[];
  message?: string;
}

interface ScoredBar {
  time: string;
  var: number;
  es: number;
  pnl: number;
}

interface DayPoint {
  time: string;
  kind: "bar" | "live";
  var: number;
  es: number;
  dayPnl?: number;
}

interface Backtest {
  model?: string;
  periods: ScoredBar[];
  leftOut: string[];
  /** Some of those are options or bonds. */
  leavesOutDerived: boolean;
  /** Why there is none. */
  refusal?: string;
}

interface Models {
  scores: ModelScore[];
  fits: ModelFit[];
}

interface ModelScore {
  model: string;
  challenger: boolean;
  horizon: number;
  confidence: number;
  health?: string;
  reason?: string;
  statistics: {
    bars: number;
    breaches: number;
    expectedBreaches: number;
    kupiec: { pValue: number };
    independence: { pValue: number };
    esRatio: { value?: number };
    pinball?: number;
  };
}

interface ModelFit {
  symbol?: string;
  model: string;
  time: string;
  adopted: boolean;
  reason?: string;
  diagnostics: Record<string, number | undefined>;
}

interface Problem {
  title?: string;
  detail?: string;
}
