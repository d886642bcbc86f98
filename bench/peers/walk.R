# The peer for the default model: Stan with a dense metric, from the smoothed counts. Compiling is not timed.
suppressMessages(library(rstan))
job <- jsonlite::fromJSON(file("stdin"), simplifyDataFrame = FALSE)
model <- stan_model("bench/peers/walk.stan", boost_lib = Sys.getenv("BOOST_INCLUDE", "/usr/include"))

results <- lapply(job, function(series) {
  start <- function() list(growth = 0, logInfections = series$start, strengths = rep(0, 6), logBend = -5.5, logNoise = -2, weights = rep(1, series$data$knots))
  time <- system.time(fit <- suppressWarnings(sampling(
    model, series$data, pars = c("weeklyStep", "noise", "factors", "R"), chains = 2, warmup = 500, iter = 1500,
    init = start, seed = 1, refresh = 0, control = list(metric = "dense_e")
  )))
  draws <- as.array(fit)
  of <- function(statistic) lapply(series$names, function(name) statistic(draws[, , name]))
  list(
    seconds = time[["user.self"]],
    essBulk = min(unlist(of(posterior::ess_bulk))),
    rhat = max(unlist(of(posterior::rhat))),
    mean = of(mean),
    sd = of(sd)
  )
})
cat(jsonlite::toJSON(results, auto_unbox = TRUE, digits = 6))
