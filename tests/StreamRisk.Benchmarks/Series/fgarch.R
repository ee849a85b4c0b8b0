# Usage: fgarch.R RETURNS
# Prints the least CPU seconds of three fits of GARCH(1,1)-t, and the log likelihood.
args <- commandArgs(trailingOnly = TRUE)
stopifnot(length(args) == 1)
suppressPackageStartupMessages(library(fGarch))

r <- scan(args[1], quiet = TRUE)
seconds <- Inf
for (run in 1:3) {
  time <- system.time(fit <- garchFit(~ garch(1, 1), r, cond.dist = "std", trace = FALSE))
  seconds <- min(seconds, time[["user.self"]] + time[["sys.self"]])
}
cat(seconds, format(-fit@fit$llh[[1]], digits = 12), "\n")
