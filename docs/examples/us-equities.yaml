universes:
  us:
    symbols: [AIG, BAC, IBM, SPY]
    bar: 1m
    calendar: XNYS
    books:
      long: { positions: { AIG: 5000, BAC: 18000, IBM: 1400, SPY: 1500 } }
      long-short: { positions: { AIG: 10000, BAC: -25000, IBM: 1000, SPY: -2000 } }
