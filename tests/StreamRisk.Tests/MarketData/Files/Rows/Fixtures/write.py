"""Writes the same three closes of A and B as each of these libraries does. Run it in this folder."""
import datetime
import decimal

import duckdb
import pandas
import polars

days = [datetime.date(2024, 3, day) for day in (13, 14, 15)]
closes = {"A": [1.5, 2.25, 3.1], "B": [None, 5.0, 6.125]}
wide = pandas.DataFrame(closes, index=pandas.DatetimeIndex(days, name="Date").as_unit("ns"))
long = wide.rename_axis(columns="symbol").stack().dropna().rename("close")

wide.to_parquet("pandas-index.parquet")
wide.rename_axis(None).astype("float32").to_parquet("pandas-unnamed-index-float32.parquet", compression="gzip")
wide.tz_localize("America/New_York").to_parquet("pandas-zoned.parquet", data_page_version="2.0")
wide.to_parquet("pandas-int96.parquet", use_deprecated_int96_timestamps=True, compression="brotli")
wide.to_parquet("pandas-fastparquet.parquet", engine="fastparquet")
pandas.concat({"Close": wide, "Open": wide * 2}, axis=1).to_parquet("pandas-fields-by-symbol.parquet")
long.reset_index().astype({"symbol": "category"}).sample(frac=1, random_state=1).to_parquet("pandas-long-shuffled.parquet", row_group_size=2)

polars.DataFrame({"date": days, **closes, "tags": [[1], [], [2, 3]]}).write_parquet("polars-date.parquet")
exact = [decimal.Decimal(str(close)) for close in long]
table = polars.DataFrame({"time": [day for day, _ in long.index], "symbol": [symbol for _, symbol in long.index], "price": exact})
table.with_columns(polars.col("time").cast(polars.Datetime("ms"))).write_parquet("polars-decimal.parquet", compression="lz4")

rows = long.reset_index()
for name, columns in {
    "date": "Date::date as date, symbol, close::decimal(9, 3) as close",
    "timestamp": "Date::timestamp as time, symbol, close::decimal(18, 4) as close",
    "time-of-day": "Date::date as date, '04:00:00'::time as time, symbol, close",
}.items():
    duckdb.sql(f"copy (select {columns} from rows) to 'duckdb-{name}.parquet' (parquet_version v2)")

duckdb.sql("copy (select Date::date as date, symbol, close::decimal(38, 9) as close from rows) to 'duckdb-wide-decimal.parquet'")
