namespace StreamRisk.MarketData.Cells;

internal enum DateOrder { Dmy, Mdy, Ymd }
