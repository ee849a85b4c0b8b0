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
