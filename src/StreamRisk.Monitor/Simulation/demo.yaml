# The demo's books, on a simulated market. None of these symbols is real.
kafka:
  idleAfter: 1s
universes:
  one-day:
    symbols: [BANKS, STOCKS, BONDS]
    bar: 1d
    intraday: 5s
    lateness: 200ms
    refresh: 500ms
    history: closes.csv
    stresses:
      stocks fall 5%: { shocks: { STOCKS: -5% }, conditional: true }
    books:
      fund:
        positions: { BANKS: 50000, STOCKS: 10000, BONDS: 30000 }
        limits: { var: 140000 }
  options-and-bonds:
    symbols: [STOCKS, VOL, Y2, Y5, Y10]
    bar: 1d
    intraday: 5s
    lateness: 200ms
    refresh: 500ms
    history: closes.csv
    model: { name: vine, estimation: mle }
    instruments:
      STOCKS: { options: { style: european, volatility: VOL, rate: govt } }
      VOL: { type: volatility, unit: percent }
      Y2: { type: rate, unit: percent }
      Y5: { type: rate, unit: percent }
      Y10: { type: rate, unit: percent }
      NOTE-2Y: { type: bond, curve: govt, coupon: 0.035, frequency: 2, maturity: <in-2-years> }
      NOTE-5Y: { type: bond, curve: govt, coupon: 0.04, frequency: 2, maturity: <in-5-years> }
      NOTE-10Y: { type: bond, curve: govt, coupon: 0.0425, frequency: 2, maturity: <in-10-years> }
    curves:
      govt: { quotes: par, tenors: { 2Y: Y2, 5Y: Y5, 10Y: Y10 } }
    stresses:
      stocks fall 10%, volatility doubles: { STOCKS: -10%, volatility: +100% }
      volatility up 10 points: { VOL: +10pt }
      yields up 100bp: { govt: 100bp }
      curve steepens: { Y2: -25bp, Y10: 25bp }
      worst ten days: { replay: { from: <fall-began>, to: <fall-ended> } }
    books:
      options:
        positions: { <near-put>: -300, <near-call>: -200, <far-put>: 150, STOCKS: -1500 }
        limits: { var: 250000, vega: 32000, underlyings: { STOCKS: { delta: 4000000 } } }
      rates:
        positions: { NOTE-2Y: -8000000, NOTE-5Y: 5000000, NOTE-10Y: 10000000 }
        limits: { var: 200000, dv01: 12000 }
  simulated:
    symbols: [BANK1, BANK2, TECH1, TECH2, INDEX, BOND, GOLD]
    bar: 1s
    lateness: 200ms
    refresh: 500ms
    history: history.csv
    challengers: [hs, ewma]
    stresses:
      index falls 2%: { shocks: { INDEX: -2% }, conditional: true }
      banks fall 5%: { shocks: { BANK1: -5%, BANK2: -5% } }
    books:
      equities:
        limits: { var: 26000 }
      equities/banks:
        positions: { BANK1: 30000, BANK2: 40000 }
        limits: { var: 15000, loss: 20000 }
      equities/tech:
        positions: { TECH1: 8000, TECH2: 9000 }
        limits: { var: 15000, es: 20000 }
      hedged:
        positions: { TECH1: 6000, BANK1: 20000, INDEX: -5000 }
        limits: { var: 10000 }
      macro:
        positions: { BOND: 50000, GOLD: 6000, INDEX: 1500 }
        limits: { var: 10000 }
