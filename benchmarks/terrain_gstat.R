# Ordinary kriging as a gstat user would do it: the best-fitting variogram and 32 neighbours.
# Arguments: pairs of files. The first holds x, y, z and the second x, y, as rows of doubles.
# Beside the second it writes mean, variance and the seconds taken.
suppressMessages({library(sp); library(gstat)})

read_rows <- function(path, names) {
  values <- readBin(path, "double", file.size(path) / 8)
  frame <- setNames(as.data.frame(matrix(values, ncol = length(names), byrow = TRUE)), names)
  coordinates(frame) <- ~ x + y
  frame
}

fit_model <- function(points) {
  set.seed(1)
  sample <- points[sample(length(points), min(length(points), 10000)), ]
  empirical <- variogram(z ~ 1, sample)
  suppressWarnings(fit.variogram(empirical, vgm(c("Exp", "Sph", "Mat")), fit.kappa = TRUE))
}

files <- matrix(commandArgs(trailingOnly = TRUE), nrow = 2)
for (job in seq_len(ncol(files))) {
  points <- remove.duplicates(read_rows(files[1, job], c("x", "y", "z")))
  places <- read_rows(files[2, job], c("x", "y"))
  result <- tryCatch({
    seconds <- system.time(
      kriged <- krige(z ~ 1, points, places, fit_model(points), nmax = 32, debug.level = 0)
    )[["elapsed"]]
    c(kriged$var1.pred, kriged$var1.var, seconds)
  }, error = function(problem) rep(NaN, 2 * length(places) + 1))
  writeBin(result, paste0(files[2, job], ".out"))
}
