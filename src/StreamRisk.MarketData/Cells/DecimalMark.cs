namespace StreamRisk.MarketData.Cells;

internal enum DecimalMark { Point, Comma }
