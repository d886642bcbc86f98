# Solves the model of simulate.c with deSolve, once with the model in R and once in C. For each, it takes the loosest tolerance at
# which a method is as accurate as asked, and gives the time of the fastest method. Reads JSON on stdin.
library(deSolve)
given <- jsonlite::fromJSON(file("stdin"))
dyn.load(given$library)
ages <- given$ages; places <- given$places; n <- ages * places
people <- matrix(given$people, ages); contacts <- matrix(given$contacts, ages, byrow = TRUE)
first <- c(people - given$seeds, rep(0, n), given$seeds, rep(0, 2 * n))
rpar <- as.double(c(ages, places, length(given$rate), given$transmission, given$contacts, given$people, given$from, given$to, given$rate))
travel <- Matrix::sparseMatrix(as.integer(given$from) + 1, as.integer(given$to) + 1, x = as.double(given$rate), dims = c(places, places))
travel <- travel - Matrix::Diagonal(x = Matrix::rowSums(travel))
moved <- if (length(given$rate)) function(x) as.vector(matrix(x, ages) %*% travel) else function(x) 0

inR <- function(t, y, parms) {
  S <- y[1:n]; E <- y[n + 1:n]; I <- y[2 * n + 1:n]; R <- y[3 * n + 1:n]
  infection <- given$transmission * (1 + 0.2 * cos(2 * pi * t / 365)) * as.vector(contacts %*% (I / people)) * S
  list(c(R / 200 - infection + moved(S), infection - E / 2 + moved(E), E / 2 - I / 4 + moved(I), I / 4 - R / 200 + moved(R), E / 2))
}
solve <- function(language, method, tolerance) {
  model <- if (language == "R") list(func = inR) else list(func = "derivs", dllname = "simulate", initfunc = NULL, rpar = rpar)
  out <- do.call(ode, c(list(y = first, times = 0:given$days, parms = NULL, method = method, rtol = tolerance, atol = tolerance * 1e-5), model))
  out[seq(11, given$days + 1, 10), 1 + 2 * n + 1:n]
}
exact <- solve("C", "ode45", 1e-12)
errorOf <- function(infectious) max(abs(infectious - exact) / (exact + 1e-3))
ours <- errorOf(given$infectious)
# lsoda would hold a full Jacobian of the large model.
methods <- c("adams", "ode45", if (n < 100) "lsoda")
loosest <- sapply(methods, function(method) {
  for (tolerance in 10^seq(-5, -12, -0.5)) if (errorOf(solve("C", method, tolerance)) <= ours) break
  tolerance
})
seconds <- sapply(c("R", "C"), function(language) {
  repeats <- if (n > 100) 1 else if (language == "R") 5 else 50
  min(sapply(methods, function(method) median(replicate(3, system.time(for (k in 1:repeats) solve(language, method, loosest[method]))[["elapsed"]] / repeats))))
})
cat(jsonlite::toJSON(list(error = ours, inR = seconds[["R"]], inC = seconds[["C"]]), auto_unbox = TRUE, digits = NA))
