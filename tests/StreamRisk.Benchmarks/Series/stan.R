# Usage: stan.R MODEL.stan RETURNS SEED PARAMETER...
# Prints the seconds that Stan spent on warm-up and sampling, then a line of draws for each parameter, chain after chain.
args <- commandArgs(trailingOnly = TRUE)
stopifnot(length(args) >= 4)
suppressPackageStartupMessages(library(rstan))

# Compiling takes a minute, and is no part of the comparison.
cache <- tools::R_user_dir("streamrisk", "cache")
dir.create(cache, recursive = TRUE, showWarnings = FALSE)
compiled <- file.path(cache, paste0(tools::md5sum(args[1]), "-", packageVersion("rstan"), ".rds"))
if (!file.exists(compiled)) {
  # Debian's BH package holds no headers: it leaves Boost to the system.
  boost <- if (dir.exists(system.file("include", "boost", package = "BH"))) NULL else "/usr/include"
  saveRDS(stan_model(args[1], boost_lib = boost), compiled)
}

r <- scan(args[2], quiet = TRUE)
fit <- sampling(readRDS(compiled), list(n = length(r), r = r), chains = 4, iter = 2000, seed = as.integer(args[3]), cores = 1, refresh = 0)
cat(sum(get_elapsed_time(fit)), "\n")
for (name in args[-(1:3)]) {
  cat(as.array(fit)[, , name], "\n")
}
